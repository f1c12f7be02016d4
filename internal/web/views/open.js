// The open questions, the most telling first.

import { h, heading, number } from "../shared/dom.js";
import { showRule, whyLink } from "../shared/names.js";
import { writeName } from "../shared/syntax.js";
import { Pager } from "../lib/pager.js";
import { Picker } from "../lib/picker.js";

/** @param {View} view */
export function open({ kb, signal, parameters, watch, remember }) {
  const picker = new Picker(kb, "Narrow to an attribute", parameters.getAll("about"), () => {
    remember({ about: picker.names });
    pager.load(0);
  });

  /** @param {OpenQuestion} question */
  function showRow(question) {
    return h("tr", {},
      h("td", {}, showRule(question)),
      h("td", { class: "tight" }, number(question.ifTrue)),
      h("td", { class: "tight" }, number(question.ifFalse)),
      h("td", { class: "tight" }, whyLink(question, "Ask")));
  }

  const pager = new Pager(signal, {
    tools: h("span", { class: "muted" }, "The numbers say how many open questions an answer would settle."),
    async fetch(page, call) {
      const { questions, total } = await kb.get("/open", { ...call, query: { ...page, about: picker.names.map(writeName).join(", ") } });
      const head = h("tr", {}, h("th", {}, "Question"), h("th", { class: "tight" }, "If true"), h("th", { class: "tight" }, "If false"), h("th"));
      return { total, content: total ? h("table", { class: "list" }, head, questions.map(showRow)) : h("p", { class: "empty" }, "Nothing is open here: each such rule follows or is refuted.") };
    },
  });

  watch(() => pager.load());
  pager.load();
  return [
    heading("Open questions", "Rules between two attributes that do not follow, and that no example refutes. Those that settle the most either way come first."),
    picker.element,
    pager.element,
  ];
}
