// Shows names, sets and rules. What has no title is shown as it is typed, so that it
// can be copied into any field.

import { button, h, joined, number } from "./dom.js";
import { askAddress, attributeAddress, attributeTitle, exampleAddress, exampleTitle, ruleAddress } from "./links.js";
import { needsQuotes, sidesOf, writeName, writeRule } from "./syntax.js";

/** How many names of a set are shown at first, and how many more on request. */
const firstNames = 24, moreNames = 500;

/**
 * Shows an attribute's name, in faint quotes if it needs them.
 * @param {string} name
 */
export function spelled(name) {
  const quote = () => h("span", { class: "quote" }, '"');
  return h("bdi", {}, needsQuotes(name) ? [quote(), writeName(name).slice(1, -1), quote()] : name);
}

/**
 * Shows an attribute by its title, if it has one, and tells on request how it is typed.
 * @param {string} name
 */
export function titled(name) {
  const title = attributeTitle(name);
  return title ? h("bdi", { title: writeName(name) }, title) : spelled(name);
}

/** @param {string} name */
export function attributeLink(name) {
  return h("a", { class: "name", href: attributeAddress(name) }, titled(name));
}

/**
 * @param {string} name
 * @param {string} [trait] the attribute to open it at
 */
export function exampleLink(name, trait) {
  return h("a", { href: exampleAddress(name, trait) }, h("bdi", {}, exampleTitle(name) ?? name));
}

/** @param {Rule} rule a stored one */
export function ruleName({ label, id, nonImplication }) {
  return label ?? `${nonImplication ? "non-implication" : "rule"} ${id}`;
}

/** @param {Step} step */
export function citation(step) {
  return [step.dual && "the dual of ", h("a", { href: ruleAddress(step), title: writeRule(step) }, h("bdi", {}, ruleName(step)))];
}

/**
 * A link to the reason why a rule holds, or does not.
 * @param {Rule} rule
 */
export function whyLink(rule, text = "Why?") {
  return h("a", { class: "link", href: askAddress(writeRule(rule)) }, text);
}

/** @param {Literal} literal */
export function showLiteral({ attribute, not }) {
  return h("span", {}, not && h("span", { class: "not" }, "not "), attributeLink(attribute));
}

/**
 * @param {string} name of an attribute
 * @param {string} [tone] a class
 */
export function chip(name, tone = "") {
  return h("span", { class: `chip ${tone}` }, titled(name));
}

/** @param {string} name */
export function objectChip(name) {
  return h("bdi", { class: "chip" }, name);
}

/**
 * Shows the first items of a list, and a button for more.
 * @template T
 * @param {T[]} items
 * @param {(item: T, index: number) => Node} show
 * @param {number} [limit]
 * @returns {Node[]}
 */
export function someOf(items, show, limit = firstNames, start = 0) {
  const end = Math.min(items.length, start + limit);
  const shown = items.slice(start, end).map((item, i) => show(item, start + i));
  if (end === items.length) return shown;
  const more = button(`${number(items.length - end)} more`, () => {
    const next = someOf(items, show, moreNames, end);
    more.replaceWith(...next);
    if (next[0] instanceof HTMLElement) (next[0].querySelector("a") ?? next[0]).focus({ preventScroll: true });
  }, { class: "link more" });
  return [...shown, more];
}

/**
 * @param {string[]} names
 * @param {(name: string) => Node} [show]
 * @param {number} [limit] how many to show at first
 */
export function showSet(names, show = chip, limit) {
  return h("span", { class: "set" }, names.length ? someOf(names, (name) => show(name), limit) : h("span", { class: "muted" }, "the empty set"));
}

/**
 * @param {Literal[]} literals
 * @param {boolean} [any] whether they are joined by "or"
 */
export function showLiterals(literals, any = false) {
  const separator = () => (any ? h("span", { class: "keyword" }, " or ") : ", ");
  return someOf(literals, (literal, i) => h("span", {}, i > 0 && separator(), showLiteral(literal)));
}

/** @param {Rule} rule */
export function showRule(rule) {
  const [premise, conclusion] = sidesOf(rule);
  /** @param {boolean} value */
  const constant = (value) => h("span", { class: value ? "keyword" : "not" }, String(value));
  const [sign, meaning] = rule.nonImplication ? ["↛", "does not imply"] : rule.both ? ["↔", "if and only if"] : ["→", "implies"];
  const isLoneGroup = rule.group && premise.length === 0;
  return h("span", { class: "rule" },
    !isLoneGroup && [
      premise.length ? showLiterals(premise, rule.premiseAny) : constant(!rule.premiseAny),
      " ", h("span", { class: rule.nonImplication ? "arrow denied" : "arrow", role: "img", "aria-label": meaning }, sign), " ",
    ],
    rule.group && h("span", { class: "keyword" }, `${rule.group} of `),
    conclusion.length ? showLiterals(conclusion, rule.conclusionAny) : constant(!rule.constraint));
}

/**
 * Shows a rule after its label, if it has one.
 * @param {Rule} rule
 */
export function showLabelled(rule) {
  return h("span", {}, rule.label && [h("a", { href: ruleAddress(rule) }, h("bdi", {}, rule.label)), ": "], showRule(rule));
}

/**
 * A row of a list of stored rules.
 * @param {Rule} rule
 * @param {Child} [note]
 */
export function ruleRow(rule, note) {
  return h("tr", {},
    h("td", { class: "cited" }, h("a", { href: ruleAddress(rule) }, h("bdi", {}, rule.label ?? String(rule.id)))),
    h("td", {}, showRule(rule), note));
}

/**
 * Lists examples in columns.
 * @param {string[]} names
 * @param {string} [trait] the attribute that each link opens
 */
export function showExamples(names, trait, limit = firstNames) {
  return h("div", { class: "index" }, someOf(names, (name) => h("div", {}, exampleLink(name, trait)), limit));
}

/**
 * Shows "a", "both a and b" or "all of a, b and c".
 * @param {Literal[]} literals
 */
export function showAll(literals) {
  return [literals.length === 2 && "both ", literals.length > 2 && "all of ", joined(literals.map(showLiteral))];
}
