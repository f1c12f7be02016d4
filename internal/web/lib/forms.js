// Shows a table's normal form, and how to split it into higher ones.

import { badge, h } from "../shared/dom.js";
import { chip, showRule, showSet } from "../shared/names.js";

/** @param {Normalization} normalization */
export function showForms({ form, breach, decompositions }) {
  return [
    h("p", {}, "The table is in ", badge(form, breach ? "warn" : "good"), breach && [", and the next form fails at ", showRule(breach)], "."),
    breach && decompositions.filter((split) => split.form !== form).map(({ form, tables, lost }) => [
      h("h3", {}, `Split into ${form}, with keys in colour`),
      tables.map(({ attributes, key }) => showSet(attributes, (name) => chip(name, key.includes(name) ? "derived" : ""))),
      lost.map((rule) => h("p", {}, h("span", { class: "muted" }, "Only a join can enforce "), showRule(rule))),
    ]),
  ];
}
