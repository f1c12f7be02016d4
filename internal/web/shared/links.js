// Where items live, and what they are titled. The other shared modules ask this one, so a
// published site puts its own in its place.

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

/**
 * @param {string} _name
 * @returns {Node | undefined}
 */
export function attributeTitle(_name) {
  return undefined;
}

/**
 * @param {string} _name
 * @returns {Node | undefined}
 */
export function exampleTitle(_name) {
  return undefined;
}
