// Where items live, and what they are titled. The other shared modules ask this one, so a
// published site puts its own in its place.

import { drawProse } from "./prose.js";

/**
 * @param {string} kb
 * @param {string} [view] by default the first
 * @param {Record<string, string | string[]>} [values] the view's parameters
 */
export function address(kb, view = "", values = {}) {
  const pairs = Object.entries(values).flatMap(([name, value]) => [value].flat().filter(Boolean).map((v) => [name, v]));
  return `#/${encodeURIComponent(kb)}/${view}${pairs.length ? `?${new URLSearchParams(pairs)}` : ""}`;
}

/**
 * Returns the address of a view of the knowledge base on screen.
 * @param {string} view
 * @param {Record<string, string | string[]>} [values]
 */
export function here(view, values) {
  return address(decodeURIComponent(location.hash.split(/[/?]/)[1] ?? ""), view, values);
}

/** @param {string} name */
export function attributeAddress(name) {
  return here("attribute", { name });
}

/**
 * @param {string} name
 * @param {string} [trait] the attribute to open it at
 */
export function exampleAddress(name, trait = "") {
  return here("example", { name, trait });
}

/**
 * A label is preferred to an id, since it outlasts edits of its rule.
 * @param {Rule} rule a stored one
 */
export function ruleAddress({ label, id }) {
  return here("rule", label ? { label } : { id: String(id) });
}

/** @param {string} rule in the rule syntax */
export function askAddress(rule) {
  return here("ask", { rule });
}

/** @type {Record<keyof Titles, Map<string, Tree>>} those of the knowledge base on screen */
let titles = { attributes: new Map(), examples: new Map() };

/** @param {Titles} [rendered] */
export function useTitles(rendered) {
  titles = { attributes: new Map(Object.entries(rendered?.attributes ?? {})), examples: new Map(Object.entries(rendered?.examples ?? {})) };
}

/** @param {string} name */
export function attributeTitle(name) {
  const title = titles.attributes.get(name);
  return title === undefined ? undefined : drawProse(title);
}

/** @param {string} name */
export function exampleTitle(name) {
  const title = titles.examples.get(name);
  return title === undefined ? undefined : drawProse(title);
}
