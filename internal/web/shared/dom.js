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

/** @param {Element} element */
function controlsIn(element) {
  return /** @type {HTMLElement[]} */ ([...element.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex]")]);
}

/**
 * Tells a control from the others of its view, and is the same when it is drawn again.
 * @param {Element} control
 */
function identityOf(control) {
  return [control.tagName, control.getAttribute("href"), control.getAttribute("data-key") ?? control.ariaLabel ?? control.textContent].join();
}

/** @type {{within: Element, identity: string, position: number} | undefined} the control that had the focus when a redraw removed it */
let lostFocus;

/**
 * Replaces an element's children, leaving out those that are false or absent. If one had
 * the focus, that goes to the same control among the new ones, or else to the one in its
 * place. It does so too if the element is emptied first, and filled when an answer has come.
 * @template {Element} E
 * @param {E} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const focused = element.isConnected ? document.activeElement : null;
  if (focused && focused !== element && element.contains(focused)) {
    lostFocus = { within: element, identity: identityOf(focused), position: controlsIn(element).findIndex((control) => control === focused) };
  }
  const content = document.createDocumentFragment();
  /** @param {Child} child */
  const add = (child) => {
    if (Array.isArray(child)) child.forEach(add);
    else if (child) content.append(child);
  };
  add(children);
  element.replaceChildren(content);
  if (lostFocus?.within === element && document.activeElement === document.body) {
    const { identity, position } = lostFocus, controls = controlsIn(element);
    const same = [controls[position], ...controls].find((control) => control && identityOf(control) === identity);
    const next = same ?? controls[position] ?? controls.at(-1);
    next?.focus({ preventScroll: true });
    if (next) lostFocus = undefined;
  }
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
 * Runs the action of a control, unless the promise that it returned last is still pending.
 * @param {HTMLElement} control
 * @param {() => unknown} action
 */
function oneAtATime(control, action) {
  if (control.ariaBusy) return;
  const result = action();
  if (!(result instanceof Promise)) return;
  control.ariaBusy = "true";
  result.finally(() => (control.ariaBusy = null));
}

/**
 * @param {Child} label
 * @param {() => unknown} onclick
 * @param {Props} [props]
 */
export function button(label, onclick, props = {}) {
  const element = h("button", { type: "button", ...props }, label);
  element.addEventListener("click", () => oneAtATime(element, onclick));
  return element;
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
    oneAtATime(element, action);
  });
  return element;
}

/**
 * Makes a long list of controls one stop for Tab. The arrow keys move within it.
 * @template {HTMLElement} E
 * @param {E} list
 */
export function oneTabStop(list) {
  /** @param {EventTarget | null} stop */
  const moveStop = (stop) => controlsIn(list).forEach((control) => (control.tabIndex = control === stop ? 0 : -1));
  moveStop(list.querySelector("[aria-pressed=true]") ?? controlsIn(list)[0]);
  list.addEventListener("focusin", ({ target }) => moveStop(target));
  list.addEventListener("keydown", (event) => {
    const controls = controlsIn(list), at = controls.findIndex((control) => control === event.target);
    const next = { ArrowUp: at - 1, ArrowLeft: at - 1, ArrowDown: at + 1, ArrowRight: at + 1, Home: 0, End: controls.length - 1 }[event.key];
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    controls[next]?.focus();
  });
  return list;
}

/**
 * @param {string} label
 * @param {Props} [props]
 */
export function textInput(label, props = {}) {
  return h("input", { type: "text", "aria-label": label, autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...props });
}

/**
 * Takes text of several lines that is pasted into an input, which would run them together.
 * @param {HTMLInputElement} input
 * @param {(text: string) => void} take
 */
export function onPastedLines(input, take) {
  /** @type {(event: Event, text?: string | null) => void} */
  const divert = (event, text) => {
    if (!text || !/[\r\n]/.test(text.trim())) return;
    event.preventDefault();
    take(text.trim());
  };
  input.addEventListener("paste", (event) => divert(event, event.clipboardData?.getData("text")));
  input.addEventListener("drop", (event) => divert(event, event.dataTransfer?.getData("text")));
  input.addEventListener("beforeinput", (event) => divert(event, event.data));
}

/**
 * Makes an input read pasted lines as a list.
 * @param {HTMLInputElement} input
 */
export function listPastedLines(input) {
  onPastedLines(input, (text) => {
    input.setRangeText(text.replace(/[,\s]*[\r\n]\s*/g, ", "), input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
    input.dispatchEvent(new Event("input"));
  });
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
 * @param {Child} title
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
