// Builds elements. A string child always becomes a text node, and nothing in
// the page parses markup, so a name cannot be mistaken for HTML.

/**
 * @template {Element} E
 * @param {E} element
 * @param {Props} props attributes, or listeners if their names start with "on"
 * @param {Child[]} children
 */
function build(element, props, children) {
  for (const [name, value] of Object.entries(props)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  return fill(element, children);
}

/**
 * Replaces an element's children, leaving out those that are false or absent.
 * @template {Element} E
 * @param {E} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const content = document.createDocumentFragment();
  /** @param {Child} child */
  const add = (child) => {
    if (Array.isArray(child)) child.forEach(add);
    else if (child) content.append(child);
  };
  add(children);
  element.replaceChildren(content);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Props} [props]
 * @param {Child[]} children
 */
export function h(tag, props = {}, ...children) {
  return build(document.createElement(tag), props, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Props} [props]
 * @param {Child[]} children
 */
export function svg(tag, props = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), props, children);
}

/** @param {string} id of an element of index.html */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {Child} label
 * @param {() => unknown} onclick
 * @param {Props} [props]
 */
export function button(label, onclick, props = {}) {
  return h("button", { type: "button", onclick, ...props }, label);
}

/** @param {string} label of the button that submits a form */
export function submit(label) {
  return h("button", { class: "primary" }, label);
}

/**
 * A row of controls that Enter submits.
 * @param {() => unknown} action
 * @param {Child[]} children
 */
export function form(action, ...children) {
  const element = h("form", { class: "row" }, children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
  return element;
}

/**
 * @param {string} label
 * @param {Props} [props]
 */
export function textInput(label, props = {}) {
  return h("input", { type: "text", "aria-label": label, autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...props });
}

/**
 * @param {string} label
 * @param {Child} control
 */
export function field(label, control) {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/**
 * @param {string[][]} options pairs of value and label
 * @param {string | null} chosen
 * @param {Props} [props]
 */
export function select(options, chosen, props = {}) {
  return h("select", props, options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));
}

/**
 * @param {string} title
 * @param {Child} lead what the view is for
 * @param {Child[]} actions
 */
export function heading(title, lead, ...actions) {
  return h("header", {}, h("div", {}, h("h1", {}, h("bdi", {}, title)), h("p", { class: "muted" }, lead)), h("div", { class: "row" }, actions));
}

/**
 * @param {Child} text
 * @param {"good" | "bad" | "warn" | "plain"} [tone]
 */
export function badge(text, tone = "plain") {
  return h("span", { class: `badge ${tone}` }, text);
}

/**
 * Hands a file to the browser as a download.
 * @param {Blob} content
 * @param {string} filename
 */
export function saveFile(content, filename) {
  const link = h("a", { href: URL.createObjectURL(content), download: filename });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Joins items as "a, b and c".
 * @param {Child[]} items
 * @returns {Child}
 */
export function joined(items) {
  return items.map((item, i) => [i > 0 && (i === items.length - 1 ? " and " : ", "), item]);
}

/** @param {number | bigint} n */
export function number(n) {
  return n.toLocaleString("en");
}

/**
 * @param {number} n
 * @param {string} noun in the singular
 */
export function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}
