// A table that was imported for its functional dependencies: its keys, those, and its normal form.

import { fill, h, heading } from "../shared/dom.js";
import { showRule, showSet } from "../shared/names.js";
import { showForms } from "../lib/forms.js";
import { Pager } from "../lib/pager.js";
import { Task } from "../lib/task.js";

/** A wide table can have millions of keys, so the search ends here. */
const stopAfter = 1000;

/** @param {View} view */
export function dependencies({ kb, signal, watch }) {
  const cut = h("span", { class: "muted" });
  const keys = new Pager(signal, {
    size: 10,
    tools: [h("h2", {}, "Keys"), cut],
    async fetch(page, call) {
      /** @type {{sets: string[][], total: number}} */
      const { sets, total } = await kb.get("/keys", { ...call, query: { ...page, stopAfter } });
      cut.textContent = total === stopAfter ? "There may be more." : "Rows that agree on one agree on every column.";
      return { total, content: h("table", { class: "list" }, sets.map((set) => h("tr", {}, h("td", {}, showSet(set))))) };
    },
  });
  const rules = new Pager(signal, {
    size: 10,
    tools: [h("h2", {}, "Dependencies"), h("span", { class: "muted" }, "All others follow from these.")],
    async fetch(page, call) {
      /** @type {{rules: Rule[], total: number}} */
      const { rules, total } = await kb.get("/basis/minimum", { ...call, query: page });
      return { total, content: total ? h("table", { class: "list" }, rules.map((rule) => h("tr", {}, h("td", {}, showRule(rule))))) : h("p", { class: "empty" }, "No column depends on others.") };
    },
  });
  const normalizing = new Task(signal);
  const forms = h("div", { class: "stack" });

  function load() {
    keys.load();
    rules.load();
    fill(forms);
    normalizing.run(async (call) => fill(forms, showForms(await kb.get("/normalize", call))));
  }

  watch(load);
  load();
  return [
    heading("Keys and dependencies", "A dependency a → b says that rows which agree on column a also agree on column b. Rows that the file repeats count as one, so no key tells those apart."),
    h("div", { class: "columns" }, keys.element, rules.element),
    h("section", { class: "card stack" }, h("h2", {}, "Normal form"), forms, normalizing.element),
  ];
}
