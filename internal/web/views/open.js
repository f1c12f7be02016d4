// The open questions, the most telling first.

import { h, heading, number } from "../shared/dom.js";
import { showRule, whyLink } from "../shared/names.js";
import { sidesOf } from "../shared/syntax.js";
import { Pager } from "../lib/pager.js";
import { assumptionPicker, captioned, Picker } from "../lib/picker.js";

/** @param {View} view */
export function open({ kb, signal, parameters, watch, remember }) {
  const picker = new Picker(kb, "Narrow to an attribute", { has: parameters.getAll("about") }, restart);
  const assumed = assumptionPicker(kb, parameters, restart);
  const signed = h("input", { type: "checkbox", checked: parameters.has("signed"), onchange: restart });

  function restart() {
    remember({ about: picker.names, assume: assumed.names, assumeNot: assumed.lacks, signed: signed.checked ? "yes" : "" });
    pager.load(0);
  }

  /** @param {OpenQuestion} question */
  function showRow(question) {
    const [premise, conclusion] = sidesOf(question);
    const own = premise.filter(({ attribute }) => !assumed.literals.some((literal) => literal.attribute === attribute));
    return h("tr", {},
      h("td", {}, own.length < premise.length && h("span", { class: "muted", title: assumed.text }, "…, "), showRule({ ...question, written: [own, conclusion] })),
      h("td", { class: "tight" }, number(question.ifTrue)),
      h("td", { class: "tight" }, number(question.ifFalse)),
      h("td", { class: "tight" }, whyLink(question, "Ask")));
  }

  const pager = new Pager(signal, {
    tools: h("span", { class: "muted" }, "The numbers say how many open questions an answer would settle."),
    async fetch(page, call) {
      const { questions, total } = await kb.get("/open", { ...call, query: { ...page, about: picker.text, assume: assumed.text, signed: signed.checked } });
      const head = h("tr", {}, h("th", {}, "Question"), h("th", { class: "tight" }, "If true"), h("th", { class: "tight" }, "If false"), h("th"));
      return { total, content: total ? h("table", { class: "list" }, head, questions.map(showRow)) : h("p", { class: "empty" }, "Nothing is open here: each such rule follows or is refuted.") };
    },
  });

  watch(() => pager.load());
  pager.load();
  return [
    heading("Open questions", "Rules between two attributes that do not follow, and that no example refutes. Those that settle the most either way come first."),
    h("div", { class: "settings" }, captioned("About", picker.element), captioned("Assuming", assumed.element)),
    h("label", { class: "row" }, signed, h("span", {}, "Also ask ", h("code", {}, "a -> not b"), " and ", h("code", {}, "not a -> b"))),
    pager.element,
  ];
}
