// Association rules: those that hold for most objects, though not for all.

import { field, form, h, heading, number } from "../shared/dom.js";
import { showRule, whyLink } from "../shared/names.js";
import { Pager } from "../lib/pager.js";

/** @param {Association} rule */
function showRow(rule) {
  return h("tr", {},
    h("td", {}, showRule(rule)),
    h("td", { class: "tight" }, `${(Math.floor(rule.confidence * 1000) / 10).toFixed(1)}%`),
    h("td", { class: "tight" }, whyLink(rule, `${number(rule.support)} of ${number(rule.cases)}`)));
}

/** @param {View} view */
export function associations({ kb, signal, parameters, watch, remember }) {
  /** @type {(name: string, otherwise: string) => HTMLInputElement} */
  const percentage = (name, otherwise) => h("input", { type: "number", min: 0, max: 100, step: "any", required: true, value: parameters.get(name) ?? otherwise, onchange: load });
  const support = percentage("support", "30");
  const confidence = percentage("confidence", "80");
  const pager = new Pager(signal, {
    search: "Search names",
    tools: [h("h2", {}, "With exceptions"), h("span", { class: "muted" }, "A count leads to them.")],
    async fetch(page, call) {
      const { rules, total } = await kb.get("/associations", { ...call, query: { ...page, minSupport: `${support.value || 0}%`, minConfidence: `${confidence.value || 0}%` } });
      const head = h("tr", {}, h("th", {}, "Rule"), h("th", { class: "tight", colspan: 2 }, "Holds for"));
      return { total, content: total ? h("table", { class: "list" }, head, rules.map(showRow)) : h("p", { class: "empty" }, "No rule with an exception reaches these shares. Try lower ones.") };
    },
  });

  const exact = new Pager(signal, {
    size: 10,
    tools: [h("h2", {}, "Without exception"), h("span", { class: "muted" }, "Every other such rule follows from these.")],
    async fetch(page, call) {
      /** @type {{rules: Rule[], total: number}} */
      const { rules, total } = await kb.get("/basis/gd", { ...call, query: { ...page, minSupport: Number(support.value) ? `${support.value}%` : 1 } });
      const rows = rules.map(({ support = 0, ...rule }) => showRow({ ...rule, support, cases: support, confidence: 1 }));
      return { total, content: total ? h("table", { class: "list" }, rows) : h("p", { class: "empty" }, "No rule with this support holds for every object.") };
    },
  });

  function load() {
    remember({ support: support.value, confidence: confidence.value });
    for (const list of Number(confidence.value) < 100 ? [exact, pager] : [exact]) {
      list.clear();
      list.load(0);
    }
    pager.element.hidden = Number(confidence.value) >= 100;
  }

  watch(load);
  load();
  return [
    heading("Associations", "Rules that hold for most objects. Support is the share of all objects that have both sides, and confidence the share of those with the left side that have the right."),
    form(load, field("Least support, %", support), field("Least confidence, %", confidence)),
    exact.element, pager.element,
  ];
}
