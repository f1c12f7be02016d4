"use strict";
(() => {
const modules = {};
modules["shared/dom.js"] = (() => {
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
function fill(element, ...children) {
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
function h(tag, props = {}, ...children) {
  return build(document.createElement(tag), props, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Props} [props]
 * @param {Child[]} children
 */
function svg(tag, props = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), props, children);
}

/** @param {string} id of an element of index.html */
function byId(id) {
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
function button(label, onclick, props = {}) {
  const element = h("button", { type: "button", ...props }, label);
  element.addEventListener("click", () => oneAtATime(element, onclick));
  return element;
}

/** @param {string} label of the button that submits a form */
function submit(label) {
  return h("button", { class: "primary" }, label);
}

/**
 * A row of controls that Enter submits.
 * @param {() => unknown} action
 * @param {Child[]} children
 */
function form(action, ...children) {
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
function oneTabStop(list) {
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
function textInput(label, props = {}) {
  return h("input", { type: "text", "aria-label": label, autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...props });
}

/**
 * Takes text of several lines that is pasted into an input, which would run them together.
 * @param {HTMLInputElement} input
 * @param {(text: string) => void} take
 */
function onPastedLines(input, take) {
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
function listPastedLines(input) {
  onPastedLines(input, (text) => {
    input.setRangeText(text.replace(/[,\s]*[\r\n]\s*/g, ", "), input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
    input.dispatchEvent(new Event("input"));
  });
}

/**
 * @param {string} label
 * @param {Child} control
 */
function field(label, control) {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/**
 * @param {string[][]} options pairs of value and label
 * @param {string | null} chosen
 * @param {Props} [props]
 */
function select(options, chosen, props = {}) {
  return h("select", props, options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));
}

/**
 * @param {Child} title
 * @param {Child} lead what the view is for
 * @param {Child[]} actions
 */
function heading(title, lead, ...actions) {
  return h("header", {}, h("div", {}, h("h1", {}, h("bdi", {}, title)), h("p", { class: "muted" }, lead)), h("div", { class: "row" }, actions));
}

/**
 * @param {Child} text
 * @param {"good" | "bad" | "warn" | "plain"} [tone]
 */
function badge(text, tone = "plain") {
  return h("span", { class: `badge ${tone}` }, text);
}

/**
 * Hands a file to the browser as a download.
 * @param {Blob} content
 * @param {string} filename
 */
function saveFile(content, filename) {
  const link = h("a", { href: URL.createObjectURL(content), download: filename });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Joins items as "a, b and c".
 * @param {Child[]} items
 * @returns {Child}
 */
function joined(items) {
  return items.map((item, i) => [i > 0 && (i === items.length - 1 ? " and " : ", "), item]);
}

/** @param {number | bigint} n */
function number(n) {
  return n.toLocaleString("en");
}

/**
 * @param {number} n
 * @param {string} noun in the singular
 */
function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}
return { fill, h, svg, byId, button, submit, form, oneTabStop, textInput, onPastedLines, listPastedLines, field, select, heading, badge, saveFile, joined, number, count };
})();
modules["shared/prose.js"] = (() => {
// Builds the elements of prose, which arrives rendered as a tree and never as markup.

/**
 * A text, or a tag with its attributes and children. The tag "" is a mere group.
 * @typedef {string | [string, Record<string, string>, ...any[]]} ProseTree
 */

/**
 * @param {ProseTree} tree
 * @returns {Node}
 */
function drawProse(tree, namespace = "http://www.w3.org/1999/xhtml") {
  if (typeof tree === "string") return document.createTextNode(tree);
  const [tag, attributes, ...children] = tree;
  if (tag === "math") namespace = "http://www.w3.org/1998/Math/MathML";
  const node = tag ? document.createElementNS(namespace, tag) : document.createDocumentFragment();
  if (node instanceof Element) for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.map((child) => drawProse(child, namespace)));
  return node;
}
return { drawProse };
})();
modules["site/links.js"] = (() => {
// A published site's shared/links.js. The pages that use it lie in the site's root.

const { drawProse } = modules["shared/prose.js"];

/** @param {SiteItem[]} items */
function byName(items) {
  return new Map(items.map((item) => [item.name, item]));
}

/** @type {Map<string, SiteItem> | undefined} */
let attributes, examples;

/** @param {string} name */
function attribute(name) {
  return /** @type {SiteItem} */ ((attributes ??= byName(kbaseData.attributes)).get(name));
}

/** @param {string} name */
function example(name) {
  return /** @type {SiteItem} */ ((examples ??= byName(kbaseData.witnesses.filter(({ denies }) => !denies))).get(name));
}

/**
 * Returns the name of an item's file, which is also the id of an attribute's row on an example's page.
 * @param {SiteItem} item
 */
function slugOf({ path }) {
  return path.slice(path.indexOf("/") + 1, -".html".length);
}

/**
 * A name without a title is shown as it is, since a reader of a site needs no quotes.
 * @param {SiteItem} item
 */
function titleOf({ title, name }) {
  return drawProse(title ?? name);
}

/** @param {string} name */
function attributeAddress(name) {
  return attribute(name).path;
}

/**
 * @param {string} name
 * @param {string} [trait]
 */
function exampleAddress(name, trait) {
  return example(name).path + (trait ? `#${slugOf(attribute(trait))}` : "");
}

/** @param {Rule} rule whose id is its number in the site's list */
function ruleAddress({ id = 0 }) {
  return kbaseData.rules[id - 1].path;
}

/** @param {string} rule */
function askAddress(rule) {
  return `ask.html?${new URLSearchParams({ q: rule })}`;
}

/** @param {string} name */
function attributeTitle(name) {
  return titleOf(attribute(name));
}

/** @param {string} name */
function exampleTitle(name) {
  return titleOf(example(name));
}
return { slugOf, titleOf, attributeAddress, exampleAddress, ruleAddress, askAddress, attributeTitle, exampleTitle };
})();
modules["shared/syntax.js"] = (() => {
// Writes names and rules in the rule syntax, as the server reads them.

/** Words that can be read as part of the grammar. Quoting a name is never wrong. */
const keyword = /^(true|false|not|or|and|xor|if|then|iff|implies|attributes?|example|dual)$/i;

/** @param {string} name */
function needsQuotes(name) {
  return !/^[\p{L}\p{N}_]+([-=.][\p{L}\p{N}_]+)*$/u.test(name) || keyword.test(name);
}

/** @param {string} name */
function quoted(name) {
  /** @param {string} c */
  const escape = (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const hidden = /[\p{Cc}\u00a0\u061c\u2007\u200b\u200e\u200f\u2028-\u202f\u2060-\u2069\ufeff]/gu;
  return `"${name.replace(/["\\]/g, "\\$&").replace(hidden, escape)}"`;
}

/** @param {string} name */
function writeName(name) {
  return needsQuotes(name) ? quoted(name) : name;
}

/** @param {Literal} literal */
function writeLiteral({ attribute, not }) {
  return `${not ? "not " : ""}${writeName(attribute)}`;
}

/**
 * @param {Partial<Traits>} traits
 * @returns {Literal[]}
 */
function literalsOf({ has = [], lacks = [] }) {
  return [...has.map((attribute) => ({ attribute })), ...lacks.map((attribute) => ({ attribute, not: true }))];
}

/**
 * Returns the premise and the conclusion, each in the order in which it was written.
 * @param {Rule} rule
 */
function sidesOf({ written, premise, premiseNot, conclusion, conclusionNot }) {
  return written ?? [literalsOf({ has: premise, lacks: premiseNot }), literalsOf({ has: conclusion, lacks: conclusionNot })];
}

/**
 * Returns what a rule says, without its label and note. One that kbase sent has its text,
 * so only the questions that a script puts together are written here.
 * @param {Rule} rule
 */
function writeRule(rule) {
  if (rule.text) return rule.text;
  const [premise, conclusion] = sidesOf(rule);
  const left = premise.map(writeLiteral).join(rule.premiseAny ? " or " : ", ") || (rule.premiseAny ? "false" : rule.both ? "true" : "");
  const right = rule.constraint ? "false" : conclusion.map(writeLiteral).join(rule.conclusionAny ? " or " : ", ") || "{}";
  if (rule.group) return `${left && `${left} -> `}${rule.group} of ${right}`;
  return `${left} ${rule.nonImplication ? "-/->" : rule.both ? "<->" : "->"} ${right}`.trim();
}

/**
 * @param {Rule} rule which is no constraint
 * @returns {Rule}
 */
function converseOf(rule) {
  const [premise, conclusion] = sidesOf(rule);
  return {
    premise: rule.conclusion, premiseNot: rule.conclusionNot, premiseAny: rule.conclusionAny,
    conclusion: rule.premise, conclusionNot: rule.premiseNot, conclusionAny: rule.premiseAny,
    written: [conclusion, premise],
  };
}

/** @param {Partial<Pattern>} pattern */
function writePattern(pattern) {
  return [...literalsOf(pattern).map(writeLiteral), ...(pattern.unknown ?? []).map((name) => `?${writeName(name)}`)].join(", ");
}
return { needsQuotes, writeName, writeLiteral, literalsOf, sidesOf, writeRule, converseOf, writePattern };
})();
modules["shared/names.js"] = (() => {
// Shows names, sets and rules. What has no title is shown as it is typed, so that it
// can be copied into any field.

const { button, h, joined, number } = modules["shared/dom.js"];
const { askAddress, attributeAddress, attributeTitle, exampleAddress, exampleTitle, ruleAddress } = modules["site/links.js"];
const { needsQuotes, sidesOf, writeName, writeRule } = modules["shared/syntax.js"];

/** How many names of a set are shown at first, and how many more on request. */
const firstNames = 24, moreNames = 500;

/**
 * Shows an attribute's name, in faint quotes if it needs them.
 * @param {string} name
 */
function spelled(name) {
  const quote = () => h("span", { class: "quote" }, '"');
  return h("bdi", {}, needsQuotes(name) ? [quote(), writeName(name).slice(1, -1), quote()] : name);
}

/**
 * Shows an attribute by its title, if it has one, and tells on request how it is typed.
 * @param {string} name
 */
function titled(name) {
  const title = attributeTitle(name);
  return title ? h("bdi", { title: writeName(name) }, title) : spelled(name);
}

/** @param {string} name */
function attributeLink(name) {
  return h("a", { class: "name", href: attributeAddress(name) }, titled(name));
}

/**
 * @param {string} name
 * @param {string} [trait] the attribute to open it at
 */
function exampleLink(name, trait) {
  return h("a", { href: exampleAddress(name, trait) }, h("bdi", {}, exampleTitle(name) ?? name));
}

/** @param {Rule} rule a stored one */
function ruleName({ label, id, nonImplication }) {
  return label ?? `${nonImplication ? "non-implication" : "rule"} ${id}`;
}

/** @param {Step} step */
function citation(step) {
  return [step.dual && "the dual of ", h("a", { href: ruleAddress(step), title: writeRule(step) }, h("bdi", {}, ruleName(step)))];
}

/**
 * A link to the reason why a rule holds, or does not.
 * @param {Rule} rule
 */
function whyLink(rule, text = "Why?") {
  return h("a", { class: "link", href: askAddress(writeRule(rule)) }, text);
}

/** @param {Literal} literal */
function showLiteral({ attribute, not }) {
  return h("span", {}, not && h("span", { class: "not" }, "not "), attributeLink(attribute));
}

/**
 * @param {string} name of an attribute
 * @param {string} [tone] a class
 */
function chip(name, tone = "") {
  return h("span", { class: `chip ${tone}` }, titled(name));
}

/** @param {string} name */
function objectChip(name) {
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
function someOf(items, show, limit = firstNames, start = 0) {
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
function showSet(names, show = chip, limit) {
  return h("span", { class: "set" }, names.length ? someOf(names, (name) => show(name), limit) : h("span", { class: "muted" }, "the empty set"));
}

/**
 * @param {Literal[]} literals
 * @param {boolean} [any] whether they are joined by "or"
 */
function showLiterals(literals, any = false) {
  const separator = () => (any ? h("span", { class: "keyword" }, " or ") : ", ");
  return someOf(literals, (literal, i) => h("span", {}, i > 0 && separator(), showLiteral(literal)));
}

/** @param {Rule} rule */
function showRule(rule) {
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
function showLabelled(rule) {
  return h("span", {}, rule.label && [h("a", { href: ruleAddress(rule) }, h("bdi", {}, rule.label)), ": "], showRule(rule));
}

/**
 * A row of a list of stored rules.
 * @param {Rule} rule
 * @param {Child} [note]
 */
function ruleRow(rule, note) {
  return h("tr", {},
    h("td", { class: "cited" }, h("a", { href: ruleAddress(rule) }, h("bdi", {}, rule.label ?? String(rule.id)))),
    h("td", {}, showRule(rule), note));
}

/**
 * Lists examples in columns.
 * @param {string[]} names
 * @param {string} [trait] the attribute that each link opens
 */
function showExamples(names, trait, limit = firstNames) {
  return h("div", { class: "index" }, someOf(names, (name) => h("div", {}, exampleLink(name, trait)), limit));
}

/**
 * Shows "a", "both a and b" or "all of a, b and c".
 * @param {Literal[]} literals
 */
function showAll(literals) {
  return [literals.length === 2 && "both ", literals.length > 2 && "all of ", joined(literals.map(showLiteral))];
}
return { spelled, titled, attributeLink, exampleLink, ruleName, citation, whyLink, showLiteral, chip, objectChip, someOf, showSet, showLiterals, showRule, showLabelled, ruleRow, showExamples, showAll };
})();
modules["shared/search.js"] = (() => {
// Matches text as the server's search does: neither letter case nor accents matter.

/** @type {Record<string, string>} letters whose stroke or ligature Unicode does not count as an accent */
const baseLetters = { ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

/** @param {string} text */
function fold(text) {
  return text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/[łøđıßæœ]/g, (letter) => baseLetters[letter]).normalize("NFC");
}

/**
 * Returns a test of whether each word of a search is in one of some texts.
 * @param {string} search
 * @returns {(...texts: string[]) => boolean}
 */
function matcher(search) {
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (...texts) => words.every((word) => texts.some((text) => fold(text).includes(word)));
}
return { fold, matcher };
})();
modules["shared/spelling.js"] = (() => {
// Finds the names in what a person has typed, and the stored names that they stand for.

const { fold } = modules["shared/search.js"];
const { writeName } = modules["shared/syntax.js"];

/** The tokens of the rule syntax: a quoted name, perhaps unfinished, a separator, or a word. */
const typedToken = /"(?:[^"\\]|\\.)*"?|(?:exactly|at most) one of\b|<?->|-\/->|[→↔↛\s,{}?]|(?:(?!<?->|-\/->)[^\s,{}"→↔↛])+/gu;

/** The tokens that are no part of a name. The last kind is a label. */
const typedSeparator = /^(<?->?|-\/-?>?|[→↔↛,{}?]|not|or|.* one of|.*:)$/;

/**
 * Returns a name without the spaces around it, and without its quotes if it has them.
 * @param {string} typed
 */
function readName(typed) {
  const [, inner] = typed.trim().match(/^["“]((?:[^"\\]|\\.)*)["”]$/su) ?? [];
  if (inner === undefined) return typed.trim();
  return inner.replace(/\\(["\\])|\\u([0-9a-f]{4})/gi, (_, sign, code) => sign ?? String.fromCharCode(parseInt(code, 16)));
}

/**
 * Returns where the names are. A name may have spaces, so it runs from one separator to the next.
 * @param {string} text
 * @param {number} [caret] at which "or" may be the start of "orange"
 */
function namesIn(text, caret) {
  /** @type {{start: number, lastWord: number, end: number, not: boolean}[]} */
  const spans = [];
  let continues = false, not = false;
  for (const { 0: token, index: start } of text.matchAll(typedToken)) {
    if (token.startsWith("#")) break;
    const end = start + token.length, quoted = token.startsWith('"'), unfinished = end === caret && /^\w+$/.test(token);
    if (!quoted && !unfinished && typedSeparator.test(token)) [continues, not] = [false, token === "not"];
    else if (token.trim()) {
      const first = continues && !quoted ? spans.pop()?.start : undefined;
      spans.push({ start: first ?? start, lastWord: start, end, not });
      continues = !quoted;
    }
  }
  return spans;
}

/**
 * Returns what may be the name that is being typed at the caret: all its words, and then the last alone.
 * @param {string} text
 * @param {number} caret
 */
function namesAtCaret(text, caret) {
  const span = namesIn(text.slice(0, caret), caret).at(-1);
  if (span?.end !== caret) return [{ start: caret, end: caret, text: "" }];
  const token = [...text.slice(span.lastWord).matchAll(typedToken)][0][0];
  return [...new Set([span.start, span.lastWord])].map((start) => ({ start, end: span.lastWord + token.length, text: text.slice(start, caret).replace(/^"|"$/g, "") }));
}

/**
 * Returns the attribute that has this name or alias, if need be in another case or with other accents.
 * @param {Vocabulary} vocabulary
 * @param {string} name
 * @param {AbortSignal} [signal]
 */
async function storedName(vocabulary, name, signal) {
  const { attributes, details = [] } = await vocabulary.suggest(name, 20, signal);
  /** @param {(spelling: string) => boolean} fits */
  const find = (fits) => attributes.find(fits) ?? details.find(({ aliases }) => aliases.some(fits))?.attribute;
  return find((spelling) => spelling === name) ?? find((spelling) => fold(spelling) === fold(name));
}

/**
 * Writes each name of a rule or a list as it is stored: `compact, not path connected`
 * becomes `Compact, not "Path connected"`. What is like no stored name stays as it is.
 * @param {Vocabulary} vocabulary
 * @param {string} typed
 * @param {AbortSignal} [signal]
 * @returns {Promise<{text: string, literals: Literal[], unknown: Literal[]}>}
 */
async function respell(vocabulary, typed, signal) {
  const spans = namesIn(typed);
  const written = spans.map(({ start, end }) => readName(typed.slice(start, end)));
  const stored = await Promise.all(written.map((name) => storedName(vocabulary, name, signal)));
  const text = spans.reduceRight((text, { start, end }, i) => (stored[i] ? text.slice(0, start) + writeName(stored[i]) + text.slice(end) : text), typed);
  const read = spans.map(({ not }, i) => ({ attribute: stored[i] ?? written[i], not }));
  return { text, literals: read.filter((_, i) => stored[i]), unknown: read.filter((_, i) => !stored[i]) };
}
return { readName, namesAtCaret, storedName, respell };
})();
modules["shared/complete.js"] = (() => {
// Completes attribute names in a text input, as an ARIA combobox. The vocabulary
// does the searching, since a knowledge base may have millions of names.

const { fill, h } = modules["shared/dom.js"];
const { spelled } = modules["shared/names.js"];
const { namesAtCaret, readName } = modules["shared/spelling.js"];
const { writeName } = modules["shared/syntax.js"];

const maxSuggestions = 8;
const negation = /^\s*not\s/;

let suggestionLists = 0;

/**
 * Wraps an input in completion. Tab takes the first suggestion, and Enter the one chosen
 * with the arrow keys. Neither takes one that was made for an earlier text.
 * @param {Vocabulary} vocabulary
 * @param {HTMLInputElement} input
 * @param {(name: string, not: boolean) => void} [pick] if given, the input holds one name, perhaps after "not", and this takes it
 */
function completing(vocabulary, input, pick) {
  const list = h("ul", { id: `suggestions-${++suggestionLists}`, class: "suggestions", role: "listbox", "aria-label": "Attributes", hidden: true });
  /** @type {string[]} */
  let names = [];
  /** @type {Detail[]} */
  let details = [];
  /** Which of the readings of the text at the caret the suggestions are for. */
  let reading = 0;
  let active = -1;
  let searching = new AbortController();
  /** @type {Promise<unknown>} settles when the suggestions are those for the present text */
  let searched = Promise.resolve();

  const readings = () => (pick ? [{ start: 0, end: 0, text: readName(input.value.replace(negation, "")) }] : namesAtCaret(input.value, input.selectionStart ?? 0));

  /** @param {number} index */
  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", String(i === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  /** @param {string} name */
  function showDetail(name) {
    const detail = details.find(({ attribute }) => attribute === name);
    return detail && h("span", { class: "note" }, [...detail.aliases, detail.description?.split("\n")[0]].filter(Boolean).join(" · "));
  }

  /** @param {string[]} found */
  function show(found) {
    searching.abort();
    names = found;
    fill(list, names.map((name, i) => h("li", { id: `${list.id}-${i}`, role: "option", onclick: () => take(name) }, spelled(name), showDetail(name))));
    list.hidden = names.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(-1);
  }

  /** @param {string} name */
  function take(name) {
    show([]);
    if (pick) {
      const not = negation.test(input.value) && !negation.test(name);
      input.value = "";
      pick(name, not);
    } else {
      const { start, end } = readings()[reading] ?? readings()[0];
      input.setRangeText(writeName(name), start, end, "end");
      input.dispatchEvent(new Event("input"));
    }
  }

  /** @param {boolean} asked whether to suggest even before the first letter */
  async function suggest(asked) {
    const candidates = readings();
    if (!candidates[0].text && !asked) return show([]);
    activate(-1);
    searching.abort();
    const { signal } = (searching = new AbortController());
    for (const [i, { start, end, text }] of candidates.entries()) {
      // Typing works without suggestions, so a failure only leaves the list empty.
      const found = await vocabulary.suggest(text, maxSuggestions, signal).catch(() => undefined);
      if (signal.aborted) return;
      if (!found?.attributes.length) continue;
      reading = i;
      details = found.details ?? [];
      const complete = !pick && found.attributes.length === 1 && writeName(found.attributes[0]) === input.value.slice(start, end);
      return show(complete ? [] : found.attributes);
    }
    show([]);
  }

  async function takeFirst() {
    const text = input.value;
    await searched;
    if (input.value === text && names.length > 0) take(names[Math.max(active, 0)]);
  }

  input.addEventListener("input", (event) => event instanceof InputEvent && (searched = suggest(false))); // not after take
  input.addEventListener("blur", () => show([]));
  input.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.isComposing) return;
    if (key === "Enter" && active < 0) return show([]);
    if (list.hidden) {
      if (key !== "ArrowDown") return;
      searched = suggest(true);
    } else if (key === "ArrowDown") activate((active + 1) % names.length);
    else if (key === "ArrowUp") activate((active <= 0 ? names.length : active) - 1);
    else if (key === "Escape") show([]);
    else if (key === "Enter") take(names[active]);
    else if (key === "Tab" && !event.shiftKey) takeFirst();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the input

  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-expanded", "false");
  input.setAttribute("aria-controls", list.id);
  return h("div", { class: "completing grow" }, input, list);
}
return { completing };
})();
modules["shared/viewport.js"] = (() => {
// Pans and zooms a drawing, by pointer, fingers, wheel, buttons and keys.

const { button, h, svg } = modules["shared/dom.js"];

const margin = 16;
const step = 1.3, maxScale = 6;

/** A drawing that would fit only at a much smaller scale opens at this one. */
const legibleScale = 0.75;

class Viewport {
  #content;
  #x = 0;
  #y = 0;
  #scale = 1;
  #minScale = 0.1;
  #moved = false;
  /** @type {Map<number, PointerEvent>} where each pointer that is down was last */
  #pointers = new Map();
  /** Whether the last press became a drag, whose click means nothing. */
  dragged = false;
  /** @type {{x: number, y: number} | "all" | undefined} what must be in sight at first, if not all can be read */
  opensOn;
  /**
   * Given what was pressed, returns what moves it by a distance in the drawing. Without one, a drag pans.
   * @type {(target: Element) => ((dx: number, dy: number) => void) | undefined}
   */
  grab = () => undefined;

  /**
   * @param {string} label
   * @param {SVGGElement} content
   * @param {number} maxFit the largest scale at which the drawing opens
   */
  constructor(label, content, maxFit) {
    this.#content = content;
    this.maxFit = maxFit;
    this.canvas = svg("svg", { tabindex: 0, role: "group", "aria-label": label }, content);
    this.element = h("div", { class: "viewport" }, this.canvas, h("div", { class: "row zoom repeats" },
      button("+", () => this.#zoom(step), { "aria-label": "Zoom in" }),
      button("−", () => this.#zoom(1 / step), { "aria-label": "Zoom out" }),
      button("Fit", () => this.fit())));
    new ResizeObserver(() => this.#moved || this.#open()).observe(this.element);

    this.canvas.addEventListener("pointerdown", (event) => this.#drag(event));
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const { left, top } = this.canvas.getBoundingClientRect();
      this.#zoom(step ** (-Math.max(-120, Math.min(120, event.deltaY)) / 120), event.clientX - left, event.clientY - top);
    }, { passive: false });
    this.element.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
      /** @type {Record<string, () => void>} */
      const keys = {
        "+": () => this.#zoom(step), "=": () => this.#zoom(step), "-": () => this.#zoom(1 / step), f: () => this.fit(),
        ArrowLeft: () => this.#pan(60, 0), ArrowRight: () => this.#pan(-60, 0),
        ArrowUp: () => this.#pan(0, 60), ArrowDown: () => this.#pan(0, -60),
      };
      if (!keys[event.key]) return;
      event.preventDefault();
      keys[event.key]();
    });
  }

  /** Shows the whole drawing if that is legible, and otherwise the middle of its top. */
  #open() {
    this.fit();
    if (this.#scale >= 0.9 * legibleScale || this.opensOn === "all") return;
    this.#zoom(legibleScale / this.#scale);
    this.#pan(0, Math.max(0, margin - this.#y - this.#content.getBBox().y * this.#scale));
    if (this.opensOn) {
      this.#pan(this.element.clientWidth / 2 - this.#x - this.opensOn.x * this.#scale, 0);
      this.reveal(this.opensOn);
    }
    this.#moved = false;
  }

  get isLegible() {
    return this.#scale >= legibleScale / 2;
  }

  /** Shows the whole drawing. */
  fit() {
    const box = this.#content.getBBox();
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || !box.width) return;
    this.#scale = Math.min(this.maxFit, (width - 2 * margin) / box.width, (height - 2 * margin) / box.height);
    this.#minScale = this.#scale / 2;
    this.#x = width / 2 - (box.x + box.width / 2) * this.#scale;
    this.#y = height / 2 - (box.y + box.height / 2) * this.#scale;
    this.#pan(0, 0);
    this.#moved = false;
  }

  /**
   * Puts a point of the drawing in the middle, at a scale that can be read.
   * @param {{x: number, y: number}} point
   */
  centre({ x, y }) {
    this.#scale = Math.max(this.#scale, legibleScale);
    this.#pan(this.element.clientWidth / 2 - this.#x - x * this.#scale, this.element.clientHeight / 2 - this.#y - y * this.#scale);
  }

  /**
   * Pans as little as will bring a point of the drawing into sight.
   * @param {{x: number, y: number}} point
   */
  reveal({ x, y }) {
    /** @type {(at: number, size: number) => number} */
    const shortfall = (at, size) => Math.max(4 * margin, Math.min(size - 4 * margin, at)) - at;
    this.#pan(shortfall(this.#x + x * this.#scale, this.element.clientWidth), shortfall(this.#y + y * this.#scale, this.element.clientHeight));
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  #pan(dx, dy) {
    this.#moved = true;
    this.#x += dx;
    this.#y += dy;
    this.#content.setAttribute("transform", `translate(${this.#x} ${this.#y}) scale(${this.#scale})`);
  }

  /**
   * Zooms, keeping the point (x, y) of the screen where it is.
   * @param {number} factor
   */
  #zoom(factor, x = this.element.clientWidth / 2, y = this.element.clientHeight / 2) {
    const scale = Math.max(this.#minScale, Math.min(maxScale, this.#scale * factor));
    const change = 1 - scale / this.#scale;
    this.#scale = scale;
    this.#pan((x - this.#x) * change, (y - this.#y) * change);
  }

  /** @param {PointerEvent} last */
  #drag(last) {
    if (last.button !== 0) return;
    this.dragged = false;
    const { pointerId } = last;
    this.#pointers.set(pointerId, last);
    const move = this.grab(/** @type {Element} */ (last.target));
    const dragging = new AbortController();
    const { signal } = dragging;
    addEventListener("pointermove", (event) => {
      if (event.pointerId !== pointerId) return;
      const dx = event.clientX - last.clientX, dy = event.clientY - last.clientY;
      // Capturing the pointer swallows the click, so wait until this is surely a drag.
      if (!this.canvas.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < 4) return;
      this.canvas.setPointerCapture(event.pointerId);
      this.dragged = true;
      this.#moved = true;
      const other = [...this.#pointers.values()].find((pointer) => pointer.pointerId !== pointerId);
      if (other) this.#pinch(other, last, event);
      else if (move) move(dx / this.#scale, dy / this.#scale);
      else this.#pan(dx, dy);
      this.#pointers.set(pointerId, (last = event));
    }, { signal });
    /** @param {PointerEvent} event */
    const end = (event) => event.pointerId === pointerId && this.#pointers.delete(pointerId) && dragging.abort();
    addEventListener("pointerup", end, { signal });
    addEventListener("pointercancel", end, { signal });
  }

  /**
   * Zooms about one finger, as another moves towards it or away.
   * @param {PointerEvent} still
   * @param {PointerEvent} from
   * @param {PointerEvent} to
   */
  #pinch(still, from, to) {
    /** @param {PointerEvent} finger */
    const distance = (finger) => Math.max(1, Math.hypot(finger.clientX - still.clientX, finger.clientY - still.clientY));
    const { left, top } = this.canvas.getBoundingClientRect();
    this.#zoom(distance(to) / distance(from), still.clientX - left, still.clientY - top);
  }
}
return { margin, legibleScale, Viewport };
})();
modules["shared/implications.js"] = (() => {
// Brings the diagram of implications to life. kbase has laid it out and drawn it; here it
// can be panned and zoomed, and choosing a box lights up all above and below it.

const { svg } = modules["shared/dom.js"];
const { Viewport } = modules["shared/viewport.js"];

/**
 * Returns a node and all that the steps lead to from it.
 * @param {number} start
 * @param {number[][]} steps by node
 */
function reach(start, steps) {
  const found = new Set([start]);
  for (const node of found) for (const next of steps[node]) found.add(next);
  return found;
}

/**
 * @param {Element} image as `kbase diagram --format svg` writes it. Its content is taken out.
 * @param {(box: number | undefined) => void} [chosen] is told of each choice
 */
function enliven(image, chosen) {
  const boxes = [...image.querySelectorAll(".box")], arrows = [...image.querySelectorAll("[data-from]")];
  const ends = arrows.map((arrow) => ["data-from", "data-to"].map((end) => Number(arrow.getAttribute(end))));
  const [above, below] = [0, 1].map((side) => {
    const steps = boxes.map(() => /** @type {number[]} */ ([]));
    for (const pair of ends) steps[pair[side]].push(pair[1 - side]);
    return steps;
  });
  const centres = boxes.map((box) => {
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(box.querySelector("rect")?.getAttribute(name)));
    return { x: x + width / 2, y: y + height / 2 };
  });
  image.querySelector(".ground")?.remove();
  const font = Object.fromEntries(["font-family", "font-size"].map((name) => [name, image.getAttribute(name) ?? undefined]));
  const drawing = svg("g", { class: "implications", ...font }, [...image.children]);
  const viewport = new Viewport("The diagram. Arrow keys move along its arrows.", drawing, 1.3);
  /** @type {number | undefined} */
  let current;

  /** @param {number | undefined} box */
  function choose(box) {
    current = box;
    const [implied, implying] = [above, below].map((steps) => (box === undefined ? new Set() : reach(box, steps)));
    drawing.classList.toggle("focused", box !== undefined);
    boxes.forEach((element, i) => {
      element.classList.toggle("related", implied.has(i) || implying.has(i));
      element.classList.toggle("chosen", i === box);
    });
    arrows.forEach((arrow, i) => arrow.classList.toggle("related", implied.has(ends[i][0]) || implying.has(ends[i][1])));
    chosen?.(box);
  }

  /** @param {number} box */
  function point(box) {
    choose(box);
    viewport.centre(centres[box]);
  }

  /**
   * Returns the nearest box in an arrow key's direction: along an arrow if that is up or down.
   * @param {number} from
   * @param {string} key
   */
  function neighbour(from, key) {
    const { x, y } = centres[from], side = key === "ArrowLeft" ? -1 : 1;
    const candidates = { ArrowUp: above[from], ArrowDown: below[from] }[key] ?? [...boxes.keys()].filter((i) => side * (centres[i].x - x) > 0);
    /** @param {number} i */
    const distance = (i) => Math.abs(centres[i].x - x) + 8 * Math.abs(centres[i].y - y);
    return candidates.toSorted((a, b) => distance(a) - distance(b))[0] ?? from;
  }

  // A name that is a link leads on only from the chosen box, or no box could be chosen.
  viewport.canvas.addEventListener("click", (event) => {
    const box = boxes.findIndex((box) => box.contains(/** @type {Node} */ (event.target)));
    if (viewport.dragged || (box !== current && event.detail > 0)) event.preventDefault();
    if (viewport.dragged) return;
    if (box >= 0 && !viewport.isLegible) point(box);
    else choose(box < 0 ? undefined : box);
  });
  viewport.canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(undefined);
    if (event.key === "Enter" && current !== undefined) boxes[current].querySelector("a")?.dispatchEvent(new MouseEvent("click"));
    if (!event.key.startsWith("Arrow") || event.shiftKey || boxes.length === 0) return;
    event.preventDefault();
    const next = current === undefined ? 0 : neighbour(current, event.key);
    choose(next);
    viewport.reveal(centres[next]);
  });
  for (const link of drawing.querySelectorAll("a")) link.setAttribute("tabindex", "-1");
  const marked = boxes.findIndex((box) => box.matches(".marked"));
  viewport.opensOn = centres[marked] ?? "all";
  viewport.element.classList.add("repeats");
  return { element: viewport.element, point };
}
return { reach, enliven };
})();
modules["shared/argument.js"] = (() => {
// Shows a proof as numbered lines, each with its justification.

const { button, h, joined, number } = modules["shared/dom.js"];
const { citation, ruleRow, showLiterals, showRule, someOf } = modules["shared/names.js"];
const { literalsOf } = modules["shared/syntax.js"];

/** How many lines are shown at first, and added on request. */
const linesAtOnce = 50;

/** @param {number[]} indices of lines, from 0 */
function lineNumbers(indices) {
  return joined(indices.toSorted((a, b) => a - b).map((i) => String(i + 1)));
}

/**
 * @param {Inference} line
 * @param {Explanation} explanation
 * @returns {Child}
 */
function justification({ kind, from, step = 0, backwards }, { proof = [], stated }) {
  switch (kind) {
    case "given": return stated ? "stated" : "assumed";
    case "case": return ["a case of ", lineNumbers(from)];
    case "cases": return ["in each case of ", lineNumbers(from.slice(0, 1)), ", by ", lineNumbers(from.slice(1))];
    case "supposed": return "supposed, for a contradiction";
    case "contradiction": return ["since supposing ", lineNumbers(from.slice(0, -1)), " leads to ", lineNumbers(from.slice(-1))];
    case "clash": return ["between ", lineNumbers(from)];
    case "rule": return [from.length > 0 && ["from ", lineNumbers(from), " "], "by ", citation(proof[step]), backwards && " backwards",
      ": ", showRule(proof[step].as ?? proof[step])];
  }
}

/**
 * @param {Inference[]} lines
 * @param {Explanation} explanation
 * @param {(step: Step) => Child} [showNote]
 */
function showLines(lines, explanation, showNote) {
  const list = h("ol", { class: "argument" });
  const more = button("", extend, { class: "link" });

  /**
   * @param {Inference} line
   * @param {number} index
   */
  function showLine(line, index) {
    const step = line.kind === "rule" && explanation.proof?.[line.step ?? 0];
    const claim = h("span", { class: "claim" }, line.literals.length ? showLiterals(line.literals, true) : h("span", { class: "not" }, "a contradiction"));
    const body = h("div", {}, claim, " ", h("span", { class: "reason" }, justification(line, explanation), step && showNote?.(step)));
    body.style.setProperty("--depth", String(line.depth ?? 0));
    /** @param {boolean} on */
    const markSources = (on) => () => line.from.forEach((i) => list.children[i].classList.toggle("source", on));
    return h("li", { class: line.kind, onmouseenter: markSources(true), onmouseleave: markSources(false), onfocusin: markSources(true), onfocusout: markSources(false) },
      h("span", { class: "muted" }, `${index + 1}.`), body);
  }

  function extend() {
    const start = list.children.length;
    list.append(...lines.slice(start, start + linesAtOnce).map((line, i) => showLine(line, start + i)));
    more.hidden = list.children.length === lines.length;
    more.textContent = `${number(lines.length - list.children.length)} more lines`;
  }

  extend();
  return h("div", {}, list, more);
}

/**
 * @param {Explanation} explanation of something that follows
 * @param {(step: Step) => Child} [showNote] if each rule is to come with its note
 * @returns {Child}
 */
function showArgument(explanation, showNote) {
  const { argument, proof = [], stated = {} } = explanation;
  if (argument?.tooLong) {
    const traits = literalsOf(stated);
    return [
      h("p", { class: "muted" }, "The proof has too many cases to read. It uses these rules", traits.length > 0 && [", and the stated traits ", showLiterals(traits)], "."),
      h("table", { class: "list" }, someOf(proof, (step) => ruleRow(step, showNote?.(step)), linesAtOnce)),
    ];
  }
  return [
    showLines(argument?.lines ?? [], explanation, showNote),
    argument?.converse?.length ? [h("h3", {}, "And conversely"), showLines(argument.converse, explanation, showNote)] : null,
  ];
}
return { showArgument };
})();
modules["site/answers.js"] = (() => {
// Shows the answers of a published site: verdicts, traits, consequences and matching examples.

const { showArgument } = modules["shared/argument.js"];
const { badge, count, fill, h, number } = modules["shared/dom.js"];
const { exampleLink, showLiteral, showLiterals, showRule, someOf } = modules["shared/names.js"];
const { writeRule } = modules["shared/syntax.js"];
const { askAddress, titleOf } = modules["site/links.js"];

/** @typedef {import("./base.js").Base} Base */

const listedAtOnce = 60;

/**
 * @param {string} heading
 * @param {number} total
 * @param {Child[]} content
 */
function part(heading, total, ...content) {
  return total > 0 && h("section", {}, h("h2", {}, heading, " ", h("span", { class: "count" }, number(total))), content);
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Child} show
 */
function index(items, show) {
  return h("div", { class: "index" }, someOf(items, (item) => h("div", {}, show(item)), listedAtOnce));
}

/**
 * @param {Base} base
 * @param {Witness} witness
 */
function witnessLink(base, { name, path, denies }) {
  if (!denies) return exampleLink(name);
  return h("span", {}, h("a", { href: path }, name || "the non-implication"), ": ", showRule({ ...base.rule(denies), nonImplication: true }));
}

/** @type {(premise: number[], literal?: number) => Statement} one that concludes a literal, or else false */
const implication = (premise, literal) => ({ premise, conclusion: literal === undefined ? [] : [literal], conclusionAny: literal === undefined });

/** @param {Explanation} explanation */
function showProof(explanation) {
  return explanation.proof?.length || explanation.stated ? showArgument(explanation) : h("p", {}, "It holds by logic alone.");
}

/**
 * Shows why a witness has some traits.
 * @param {Base} base
 * @param {Witness} witness
 * @param {number[]} literals
 */
function showTraitsOf(base, witness, literals) {
  const proof = base.prove({ premise: [], conclusion: literals }, witness.stated);
  return proof && showProof(proof);
}

/**
 * @param {Base} base
 * @param {Witness[]} refuting
 * @param {number[][]} breaches
 */
function showRefutation(base, refuting, breaches) {
  if (base.data.context) return part("Counterexamples", refuting.length, index(refuting, (x) => witnessLink(base, x)));
  /** @param {Witness} x */
  const breachOf = (x) => breaches.find((breach) => breach.every((literal) => base.knows(x, literal))) ?? [];
  const reason = h("section", { class: "card stack" });
  /** @param {Witness} x */
  const explain = (x) => fill(reason, h("h2", {}, witnessLink(base, x)), showTraitsOf(base, x, breachOf(x)));
  /** @param {Witness} x */
  const statedParts = (x) => breachOf(x).filter((literal) => x.stated.includes(literal)).length;
  explain(refuting.reduce((best, x) => (statedParts(x) > statedParts(best) ? x : best)));
  /** @param {Witness} x */
  const why = (x) => h("button", { class: "link muted", onclick: () => explain(x).scrollIntoView({ block: "nearest" }) }, "why");
  return [reason, refuting.length > 1 && part("Counterexamples", refuting.length, index(refuting, (x) => [witnessLink(base, x), " ", why(x)]))];
}

/**
 * @param {Base} base
 * @param {number[][]} breaches
 */
function showOpen(base, breaches) {
  if (base.data.context) {
    return h("p", {}, "No object breaks it, but it does not follow: the models of a context are all that its objects have in common, and the set of all attributes.");
  }
  const candidates = base.examples.filter((x) => breaches.some((breach) => breach.some((l) => base.knows(x, l)) && !breach.some((l) => base.knows(x, l ^ 1))));
  return [
    h("p", {}, "The rules do not give it, and no example refutes it."),
    part("Examples that might", candidates.length, index(candidates, (x) => witnessLink(base, x))),
  ];
}

/**
 * @param {Base} base
 * @param {Statement} goal
 */
function showVerdict(base, goal) {
  const answer = base.ask(goal), { verdict, refuting, breaches, proof = [], argument } = answer, rule = base.rule(goal);
  /** @type {(mark: Child, ...reason: Child[]) => Child} */
  const show = (mark, ...reason) => [h("div", { class: "verdict question" }, mark, " ", showRule(rule)), reason];
  if (verdict === "refuted") return show(badge("Refuted", "bad"), showRefutation(base, refuting, breaches));
  if (verdict === "open") return show(badge(base.data.context ? "No" : "Open", "warn"), showOpen(base, breaches));
  if (base.data.context) {
    const having = goal.premiseAny ? [] : base.matching(goal.premise);
    return show(badge("Follows", "good"), h("p", {}, "No object breaks it."), part("Objects that support it", having.length, index(having, (x) => witnessLink(base, x))));
  }
  return show(badge("Follows", "good"), h("section", { class: "card stack" },
    proof.length > 0 && h("h2", {}, `Proof, by ${count(proof.length, "rule")}`),
    argument?.contradiction && !rule.constraint && h("p", { class: "callout warn" }, "The left side is impossible, so everything follows from it."),
    showProof(answer)));
}

/**
 * Shows why nothing has all the literals, if that is so.
 * @param {Base} base
 * @param {number[]} literals
 */
function showImpossible(base, literals) {
  const proof = !base.data.context && base.prove(implication(literals));
  return proof && [
    h("div", { class: "verdict question" }, badge("Impossible", "bad"), " ", h("span", { class: "rule" }, showLiterals(literals.map(base.literal)))),
    h("section", { class: "card stack" }, showProof(proof)),
  ];
}

/**
 * @param {Base} base
 * @param {number[]} given
 */
function showConsequences(base, given) {
  const impossible = showImpossible(base, given);
  if (impossible) return impossible;
  if (base.data.context && base.matching(given).length === 0) return h("p", {}, "No object fits.");
  const following = base.consequences(given);
  /** @type {(heading: string, sign: number) => Child} */
  const list = (heading, sign) => {
    const literals = following.filter((literal) => (literal & 1) === sign);
    return part(heading, literals.length, index(literals, (literal) =>
      [showLiteral(base.literal(literal & ~1)), " ", h("a", { class: "link muted", href: askAddress(writeRule(base.rule(implication(given, literal)))) }, "why")]));
  };
  return [
    h("p", { class: "question rule" }, showLiterals(given.map(base.literal))),
    following.length ? [list("Implies", 0), list("Rules out", 1)] : h("p", {}, "Nothing more follows from it."),
  ];
}

/**
 * @param {Base} base
 * @param {{literals: number[], unknown: number[]}} pattern
 */
function showMatches(base, { literals, unknown }) {
  const found = base.matching(literals, unknown), noun = base.data.context ? "object" : "example";
  const wanted = [...literals.map((l) => showLiteral(base.literal(l))), ...unknown.map((a) => [showLiteral(base.literal(2 * a)), h("span", { class: "keyword" }, " unknown")])];
  const understood = h("p", { class: "question rule" }, wanted.map((shown, i) => [i > 0 && ", ", shown]));
  if (found.length > 0) return [understood, part(`Matching ${noun}s`, found.length, index(found, (x) => witnessLink(base, x)))];
  const unnamed = unknown.length > 0 ? [] : base.matching(literals, [], base.data.witnesses);
  return showImpossible(base, literals) || [
    understood, h("p", {}, `No ${noun} is known to match`, !base.data.context && unknown.length === 0 && ", although the rules allow one", "."),
    unnamed.length > 0 && h("p", {}, "One exists by ", witnessLink(base, unnamed[0]), "."),
  ];
}

/**
 * Shows why an example has or lacks an attribute.
 * @param {Base} base
 * @param {Witness} example
 * @param {number} attribute
 */
function showTrait(base, example, attribute) {
  const literal = [2 * attribute, 2 * attribute + 1].find((l) => base.knows(example, l));
  return [
    h("p", { class: "question rule" }, exampleLink(example.name, base.literal(2 * attribute).attribute), ": ", showLiteral(base.literal(literal ?? 2 * attribute))),
    h("section", { class: "card stack" }, literal === undefined ? h("p", {}, "This is unknown.") : showTraitsOf(base, example, [literal])),
  ];
}

/**
 * Lists all traits of an example, for which its own page may have no room.
 * @param {Base} base
 * @param {Witness} example
 */
function showTraits(base, example) {
  const { attributes, context } = base.data;
  /** @type {(heading: string, fits: (has: number) => boolean, proved?: boolean) => Child} */
  const list = (heading, fits, proved = !context) => {
    const found = attributes.filter((_, a) => fits(2 * a));
    return part(heading, found.length, index(found, (item) => [h("a", { href: item.path }, titleOf(item)), " ",
      proved && h("a", { class: "link muted", href: `ask.html?${new URLSearchParams({ of: example.name, is: item.name })}` }, "why")]));
  };
  return [
    h("p", { class: "question" }, exampleLink(example.name)),
    list("Has", (has) => base.knows(example, has)), list("Lacks", (has) => base.knows(example, has + 1)),
    list("Unknown", (has) => !base.knows(example, has) && !base.knows(example, has + 1), false),
  ];
}
return { part, witnessLink, showVerdict, showConsequences, showMatches, showTrait, showTraits };
})();
modules["site/solver.js"] = (() => {
// Finds a contradiction among literals and clauses, or shows that there is none, and
// keeps the reason for each step so that a proof can be read off.
//
// The literal 2a says "has a", and 2a + 1 "lacks a". What is undecided counts as lacking,
// so only a clause whose negative literals are all false needs a decision, and Horn rules
// need none. A decision that fails becomes a lemma; one that played no part is skipped.

/** How many clauses a question may visit: about a second's work. */
const budget = 10_000_000;

class TooHard extends Error {}

/**
 * One of its literals holds. With `members`, that is only needed if two of those hold.
 * @typedef {object} Clause
 * @property {number[]} literals
 * @property {number[]} [members]
 * @property {number} source the rule that it comes from
 */

/**
 * A step of a proof, which shows that one of its literals holds.
 * @typedef {object} Fact
 * @property {number[]} literals
 * @property {Inference["kind"]} kind
 * @property {Fact[]} from
 * @property {Fact[]} needs the facts on which it rests, outside any scope that it closes
 * @property {number} level of the deepest scope whose assumption it needs
 * @property {number} order in which the facts were found
 * @property {Scope} [scope]
 * @property {number} [source]
 */

/** @typedef {{parent?: Scope, level: number, trail: number, first: number, assumed: Fact[]}} Scope a case or supposition */

/** @typedef {Clause & {open: number, openNegative: number}} Counted with its literals that are not yet false */

/** @param {number} literal */
const isNegative = (literal) => (literal & 1) === 1;

class Solver {
  /** @type {Map<number, Counted[]>} by literal, the clauses that it makes shorter */
  #shortened = new Map();
  /** @type {Map<number, Clause[]>} by literal, the groups that it bears on */
  #groups = new Map();
  /** @type {Clause[]} */
  #units = [];
  /** @type {Counted[]} the clauses without an open negative literal */
  #pending = [];
  /** @type {number[]} to be decided, since a group might not hold if they merely count as lacking */
  #doubtful = [];
  /** @type {Map<number, Fact>} */
  #known = new Map();
  /** @type {number[]} */
  #trail = [];
  #propagated = 0;
  #facts = 0;
  /** @type {Scope | undefined} */
  #scope;
  /** @type {Fact | undefined} */
  contradiction;
  work = 0;

  /** @param {Clause[]} clauses */
  constructor(clauses) {
    /** @type {<T>(map: Map<number, T[]>, literal: number, item: T) => unknown} */
    const enter = (map, literal, item) => map.get(literal)?.push(item) ?? map.set(literal, [item]);
    for (const clause of clauses) {
      const { literals, members, source } = clause;
      if (members) {
        for (const literal of [...members, ...literals.map((l) => l ^ 1)]) {
          enter(this.#groups, literal, clause);
          if (isNegative(literal)) this.#doubtful.push(literal);
        }
        continue;
      }
      const counted = { literals, source, open: literals.length, openNegative: literals.filter(isNegative).length };
      for (const literal of literals) enter(this.#shortened, literal ^ 1, counted);
      if (literals.length < 2) this.#units.push(counted);
      else if (counted.openNegative === 0) this.#pending.push(counted);
    }
  }

  /**
   * Forgets the last question, and takes the literals of the next.
   * @param {number[]} given
   */
  start(given) {
    this.#undo(0);
    this.#scope = undefined;
    this.work = 0;
    this.#assume("given", given, []);
    for (const clause of this.#units) this.#apply(clause);
    this.#propagate();
  }

  /** @param {number} literal */
  known(literal) {
    return this.#known.get(literal);
  }

  /**
   * @param {Fact["kind"]} kind
   * @param {number[]} literals
   * @param {Fact[]} from
   * @returns {Fact}
   */
  fact(kind, literals, from, needs = from) {
    const level = needs.reduce((deepest, fact) => Math.max(deepest, fact.level), 0);
    return { literals, kind, from, needs, level, order: this.#facts++, scope: this.#scope };
  }

  /**
   * Opens a scope in which the literals hold.
   * @param {"case" | "supposed"} kind
   * @param {number[]} literals
   * @param {Fact[]} from
   */
  open(kind, literals, from = []) {
    this.#scope = { parent: this.#scope, level: (this.#scope?.level ?? 0) + 1, trail: this.#trail.length, first: this.#facts, assumed: [] };
    this.#assume(kind, literals, from);
    this.#propagate();
  }

  /** Leaves the innermost scope, and returns it. */
  close() {
    const scope = /** @type {Scope} */ (this.#scope);
    this.#undo(scope.trail);
    this.#scope = scope.parent;
    return scope;
  }

  /**
   * Shows that one of the literals holds, or that what is assumed is contradictory.
   * @param {number[]} literals
   * @returns {Fact | undefined} nothing if there is a model without them
   */
  prove(literals) {
    const direct = literals.map((literal) => this.#known.get(literal)).find(Boolean) ?? this.contradiction;
    if (direct) return direct;
    this.open("supposed", literals.map((literal) => literal ^ 1));
    const contradiction = this.#search();
    const scope = this.close();
    return contradiction && this.#discharge(scope, contradiction);
  }

  /** Decides until there is a model or a contradiction, and ends in the scope in which it began. */
  #search() {
    const outermost = this.#scope;
    for (;;) {
      let { contradiction } = this;
      if (!contradiction) {
        const literal = this.#choose();
        if (literal === undefined) break;
        this.open("supposed", [literal]);
        continue;
      }
      while (contradiction.literals.length === 0) {
        if (this.#scope === outermost) return contradiction;
        contradiction = this.#discharge(this.close(), contradiction);
      }
      this.#learn(contradiction);
      this.#propagate();
    }
    while (this.#scope !== outermost) this.close();
    return undefined;
  }

  /** Returns a literal of the shortest clause that needs a decision. */
  #choose() {
    let best;
    this.#spend(this.#pending.length + this.#doubtful.length);
    for (const clause of this.#pending) {
      if (best && clause.open >= best.open) continue;
      this.#spend(clause.literals.length);
      if (!clause.literals.some((literal) => this.#known.has(literal))) best = clause;
    }
    return (best?.literals ?? this.#doubtful).find((literal) => !this.#known.has(literal) && !this.#known.has(literal ^ 1));
  }

  /**
   * Concludes that something supposed in a closed scope is false. A contradiction that
   * needs no such thing is returned as it is.
   * @param {Scope} scope
   * @param {Fact} contradiction
   */
  #discharge(scope, contradiction) {
    if (contradiction.level < scope.level) return contradiction;
    const reached = new Set([contradiction]);
    for (const fact of reached) if (fact.order >= scope.first) for (const needed of fact.needs) reached.add(needed);
    this.#spend(10 * reached.size);
    const used = scope.assumed.filter((fact) => reached.has(fact));
    const outside = [...reached].filter((fact) => fact.order < scope.first);
    return this.fact("contradiction", used.map((fact) => fact.literals[0] ^ 1), [...used, contradiction], outside);
  }

  /**
   * @param {Fact["kind"]} kind
   * @param {number[]} literals
   * @param {Fact[]} from
   */
  #assume(kind, literals, from) {
    for (const literal of literals) {
      if (this.contradiction || (kind !== "case" && this.#known.has(literal))) continue;
      const fact = this.fact(kind, [literal], from);
      fact.level = this.#scope?.level ?? 0;
      this.#scope?.assumed.push(fact);
      const opposite = this.#known.get(literal ^ 1);
      if (opposite) this.contradiction = this.fact("clash", [], [opposite, fact]);
      else if (!this.#known.has(literal)) this.#learn(fact);
    }
  }

  /** @param {Fact} fact about one literal, which is undecided */
  #learn(fact) {
    this.#known.set(fact.literals[0], fact);
    this.#trail.push(fact.literals[0]);
  }

  /** Goes breadth first, which keeps proofs short. */
  #propagate() {
    while (!this.contradiction && this.#propagated < this.#trail.length) {
      const literal = this.#trail[this.#propagated];
      const clauses = this.#shortened.get(literal) ?? [];
      this.#spend(10 + clauses.length); // before any count changes, so that #undo can put all back
      this.#propagated++;
      for (const clause of clauses) {
        if (!isNegative(literal) && --clause.openNegative === 0) this.#pending.push(clause);
        if (--clause.open < 2) this.#apply(clause);
      }
      for (const group of this.#groups.get(literal) ?? []) this.#applyGroup(group);
    }
  }

  /** @param {Clause} clause which gives its last literal that is not false */
  #apply({ literals, source }) {
    if (this.contradiction || literals.some((literal) => this.#known.has(literal))) return;
    const left = literals.filter((literal) => !this.#known.has(literal ^ 1));
    if (left.length > 1) return;
    const fact = this.fact("rule", left, literals.flatMap((literal) => this.#known.get(literal ^ 1) ?? []));
    fact.source = source;
    this.work += 10;
    if (left.length > 0) this.#learn(fact);
    else this.contradiction = fact;
  }

  /** @param {Clause} group which stands for a clause on each pair of members */
  #applyGroup({ literals, members = [], source }) {
    this.work += members.length;
    const holding = members.filter((member) => this.#known.has(member));
    if (holding.length === 0) return;
    for (const other of holding.length > 1 ? holding : members) {
      if (other !== holding[0]) this.#apply({ literals: [...new Set([...literals, holding[0] ^ 1, other ^ 1])], source });
    }
  }

  /** @param {number} length of the trail to keep */
  #undo(length) {
    while (this.#trail.length > length) {
      const literal = /** @type {number} */ (this.#trail.pop());
      this.#known.delete(literal);
      if (this.#propagated <= this.#trail.length) continue;
      this.#propagated--;
      for (const clause of this.#shortened.get(literal) ?? []) {
        clause.open++;
        if (!isNegative(literal) && clause.openNegative++ === 0) this.#pending.pop();
      }
    }
    this.contradiction = undefined;
  }

  /** @param {number} work */
  #spend(work) {
    if ((this.work += work) > budget) throw new TooHard("This question needs more cases than a page can try.");
  }
}
return { TooHard, Solver };
})();
modules["site/prover.js"] = (() => {
// Proves a statement from rules, with no rule and no stated trait to spare.

const { Solver, TooHard } = modules["site/solver.js"];

/** @typedef {import("./solver.js").Fact} Fact */

/** Nobody reads a proof with more suppositions than this, so only its rules are given. */
const mostScopes = 256;
/** How much work may go into finding rules that a proof can do without. */
const trimmingBudget = 1_000_000;

/**
 * Returns lists of literals, of which one must hold as a whole.
 * @param {Statement} statement
 */
function casesOf({ premise, premiseAny }) {
  return premiseAny ? premise.map((literal) => [literal]) : [premise];
}

/**
 * Returns lists of literals, of each of which one must hold. Of a group's, only "at least one" is among them.
 * @param {Statement} statement
 */
function demandsOf({ conclusion, conclusionAny, group }) {
  if (group) return group === "exactly one" ? [conclusion] : [];
  return conclusionAny ? [conclusion] : conclusion.map((literal) => [literal]);
}

/**
 * Returns all that a question demands, with a group as its pairs.
 * @param {Statement} goal
 */
function goalsOf(goal) {
  const members = goal.group ? goal.conclusion : [];
  return [...demandsOf(goal), ...members.flatMap((a, i) => members.slice(0, i).map((b) => [b ^ 1, a ^ 1]))];
}

/**
 * @param {Statement} s
 * @returns {Statement}
 */
function converseOf(s) {
  return { premise: s.conclusion, premiseAny: s.conclusionAny, conclusion: s.premise, conclusionAny: s.premiseAny };
}

/** @param {Statement} statement */
function directionsOf(statement) {
  return statement.both ? [statement, converseOf(statement)] : [statement];
}

/**
 * Returns each set of literals that breaks a statement.
 * @param {Statement} statement
 */
function breachesOf(statement) {
  return directionsOf(statement).flatMap((way) => casesOf(way).flatMap((holding) => goalsOf(way).map((goal) => [...holding, ...goal.map((l) => l ^ 1)])));
}

/**
 * @param {Statement} rule
 * @param {number} source
 */
function clausesOf(rule, source) {
  /** @type {import("./solver.js").Clause[]} */
  const clauses = [];
  for (const way of directionsOf(rule)) {
    for (const holding of casesOf(way)) {
      const unless = holding.map((literal) => literal ^ 1);
      if (way.group) clauses.push({ literals: unless, members: way.conclusion, source });
      for (const demand of demandsOf(way)) clauses.push({ literals: [...new Set([...unless, ...demand])], source });
    }
  }
  return clauses;
}

/**
 * Returns the facts that a proof of one direction consists of, in order, or nothing if it does not follow.
 * @param {Solver} solver
 * @param {number[]} stated
 * @param {Statement} goal
 */
function argue(solver, stated, goal) {
  const byCases = goal.premiseAny && goal.premise.length !== 1;
  solver.start(byCases ? stated : [...stated, ...goal.premise]);
  const split = byCases ? solver.fact("given", goal.premise, []) : undefined;
  /** @type {Set<Fact>} */
  const facts = new Set();
  for (const literals of goalsOf(goal)) {
    const result = split && !solver.contradiction ? proveByCases(solver, split, literals, facts) : solver.prove(literals);
    if (!result) return undefined;
    facts.add(result);
    if (result.literals.length === 0) break;
  }
  for (const fact of facts) for (const earlier of fact.from) facts.add(earlier);
  return [...facts].sort((a, b) => a.order - b.order);
}

/**
 * @param {Solver} solver
 * @param {Fact} split
 * @param {number[]} literals of which one is to be shown
 * @param {Set<Fact>} facts gains the line that opens each case
 */
function proveByCases(solver, split, literals, facts) {
  if (split.literals.length === 0) return split;
  const ends = [];
  for (const literal of split.literals) {
    solver.open("case", [literal], [split]);
    const end = solver.prove(literals);
    facts.add(solver.close().assumed[0]);
    if (!end) return undefined;
    ends.push(end);
  }
  const shown = new Set(ends.flatMap((end) => end.literals));
  return solver.fact("cases", literals.filter((literal) => shown.has(literal)), [split, ...ends]);
}

/**
 * @param {Solver} solver
 * @param {number[]} stated
 * @param {Statement} goal
 */
function attempt(solver, stated, goal) {
  const halves = [];
  for (const way of directionsOf(goal)) {
    const facts = argue(solver, stated, way);
    if (!facts) return undefined;
    halves.push(facts);
  }
  const facts = halves.flat();
  const given = new Set(facts.flatMap((fact) => (fact.kind === "given" ? fact.literals : [])));
  return { halves, sources: [...new Set(facts.flatMap((fact) => fact.source ?? []))], stated: stated.filter((literal) => given.has(literal)) };
}

class Prover {
  #rules;
  #solver;

  /** @param {Statement[]} rules */
  constructor(rules) {
    this.#rules = rules;
    this.#solver = new Solver(rules.flatMap(clausesOf));
  }

  /**
   * Throws TooHard if it cannot tell.
   * @param {Statement} goal
   * @param {number[]} [stated] literals that hold besides its premise
   */
  prove(goal, stated = []) {
    const proof = attempt(this.#solver, stated, goal);
    return proof && this.#trimmed(proof, goal);
  }

  /**
   * Returns those of the candidates that follow from the given literals.
   * @param {number[]} given
   * @param {number[]} candidates
   */
  following(given, candidates) {
    this.#solver.start(given);
    return candidates.filter((literal) => !this.#solver.known(literal ^ 1) && this.#solver.prove([literal]));
  }

  /**
   * Tries the proof without each of its rules and stated traits in turn.
   * @param {NonNullable<ReturnType<typeof attempt>>} proof
   * @param {Statement} goal
   */
  #trimmed(proof, goal) {
    let work = 0;
    /** @type {(sources: number[], stated: number[]) => void} */
    const tryWith = (sources, stated) => {
      const solver = new Solver(sources.flatMap((source) => clausesOf(this.#rules[source], source)));
      try {
        proof = attempt(solver, stated, goal) ?? proof;
      } catch (error) {
        if (!(error instanceof TooHard)) throw error;
      }
      work += solver.work + 50 * sources.length;
    };
    for (const spare of proof.sources) {
      if (work < trimmingBudget && proof.sources.includes(spare)) tryWith(proof.sources.filter((source) => source !== spare), proof.stated);
    }
    for (const spare of proof.stated) {
      if (work < trimmingBudget && proof.stated.includes(spare)) tryWith(proof.sources, proof.stated.filter((literal) => literal !== spare));
    }
    return proof;
  }

  /**
   * Writes a proof in the shape in which the server sends one.
   * @param {NonNullable<ReturnType<typeof attempt>>} proof
   * @param {(literal: number) => Literal} named
   * @returns {NonNullable<Explanation["argument"]>}
   */
  argument({ halves, sources }, named) {
    if (halves.flat().filter((fact) => fact.kind === "supposed").length > mostScopes) return { lines: [], tooLong: true };
    const stepOf = new Map(sources.map((source, step) => [source, step]));
    const [lines, converse] = halves.map((facts) => {
      const lineOf = new Map(facts.map((fact, line) => [fact, line]));
      const shown = new Set(facts.flatMap((fact) => (fact.kind === "case" || fact.kind === "supposed" ? [fact.scope] : [])));
      return facts.map(({ literals, kind, from, scope, source }) => {
        let depth = 0;
        for (; scope; scope = scope.parent) depth += Number(shown.has(scope));
        const line = { literals: literals.map(named), kind, from: from.map((fact) => lineOf.get(fact) ?? 0), depth };
        return source === undefined ? line : { ...line, step: stepOf.get(source), backwards: this.#isBackwards(source, literals) };
      });
    });
    return { lines, converse, contradiction: lines.at(-1)?.literals.length === 0 };
  }

  /**
   * @param {number} source
   * @param {number[]} literals that the rule gives
   */
  #isBackwards(source, literals) {
    const { premise, conclusion, both, group } = this.#rules[source];
    return literals.some((l) => !conclusion.includes(l) && !(both && premise.includes(l)) && !(group && conclusion.includes(l ^ 1)));
  }
}
return { breachesOf, Prover };
})();
modules["site/question.js"] = (() => {
// Reads a question in the source syntax. Since a reader has no manual at hand, a name may
// also lack its quotes, and the arrow and "not" may be any of their usual signs.

/** What was typed cannot be read. */
class Unreadable extends Error {}

const arrow = String.raw`-/->|↛|<->|<=>|[↔⇔]|->|=>|[→⇒]`;
const token = new RegExp(String.raw`"(?:[^"\\]|\\.)*"?|${arrow}|,|(?:(?!${arrow})[^\s,"])+`, "gu");
const isArrow = new RegExp(`^(?:${arrow})$`, "u");

/**
 * Finds the attribute with a name or alias. Unless it is `exact`, it may guess at case and
 * accents, and throws Unreadable where it would return nothing.
 * @typedef {(name: string, exact?: boolean) => number | undefined} Lookup
 */

/**
 * @param {string[]} tokens
 * @param {string} separator
 */
function split(tokens, separator) {
  /** @type {string[][]} */
  const parts = [[]];
  for (const t of tokens) {
    if (t === separator) parts.push([]);
    else parts[parts.length - 1].push(t);
  }
  return parts;
}

/** @param {string} text */
function tokensOf(text) {
  return [...text.normalize().match(token) ?? []];
}

/** @param {string} text in quotes */
function unquoted(text) {
  try {
    return String(JSON.parse(text));
  } catch {
    throw new Unreadable(text.length > 1 && text.endsWith('"') ? `In ${text}, write each backslash twice.` : `The quotes of ${text} are not closed.`);
  }
}

/**
 * @param {string[]} tokens
 * @param {Lookup} lookUp
 * @returns {number}
 */
function readLiteral(tokens, lookUp) {
  const [first, ...rest] = tokens;
  if (first === undefined) throw new Unreadable("A name is missing.");
  if (first === "not") return readLiteral(rest, lookUp) ^ 1;
  const words = tokens.join(" ");
  if (/^[¬~!]/.test(first) && lookUp(words, true) === undefined) return readLiteral([first.slice(1), ...rest].filter(Boolean), lookUp) ^ 1;
  if (rest.length > 0 && words.includes('"')) throw new Unreadable(`Put a comma between the names in ${words}.`);
  return 2 * Number(lookUp(first.startsWith('"') ? unquoted(first) : words));
}

/**
 * @param {string[]} tokens
 * @param {Lookup} lookUp
 */
function readSide(tokens, lookUp) {
  const words = tokens.join(" ");
  if (["", "true", "{}", "false"].includes(words)) return { literals: [], any: words === "false" };
  const any = tokens.includes("or");
  if (any && tokens.includes(",")) throw new Unreadable('Join a side all by commas or all by "or".');
  return { literals: [...new Set(split(tokens, any ? "or" : ",").map((part) => readLiteral(part, lookUp)))], any };
}

/** @param {string} text */
function hasArrow(text) {
  return tokensOf(text).some((t) => isArrow.test(t));
}

/**
 * Reads a rule. One without an arrow is a fact.
 * @param {string} text
 * @param {Lookup} lookUp
 * @returns {Statement}
 */
function readRule(text, lookUp) {
  const tokens = tokensOf(text);
  const at = tokens.findIndex((t) => isArrow.test(t));
  if (at !== tokens.findLastIndex((t) => isArrow.test(t))) throw new Unreadable("A rule has one arrow.");
  if (["-/->", "↛"].includes(tokens[at])) throw new Unreadable("Ask with ->, and the verdict says whether it is refuted.");
  const both = /^[<↔⇔]/.test(tokens[at] ?? "");
  const right = tokens.slice(at + 1);
  if (right.length === 0) throw new Unreadable("The conclusion is missing.");
  const group = /** @type {const} */ (["exactly one", "at most one"]).find((words) => right.join(" ").startsWith(`${words} of `));
  const premise = readSide(tokens.slice(0, Math.max(at, 0)), lookUp);
  const conclusion = readSide(group ? right.slice(right.indexOf("of") + 1) : right, lookUp);
  if (group && (both || conclusion.any)) throw new Unreadable("A group stands after ->, with commas between its names.");
  return { premise: premise.literals, premiseAny: premise.any, conclusion: conclusion.literals, conclusionAny: conclusion.any, both, group };
}

/**
 * Reads what examples should have and lack, and after a ? what should be unknown of them.
 * @param {string} text
 * @param {Lookup} lookUp
 */
function readPattern(text, lookUp) {
  /** @type {{literals: number[], unknown: number[]}} */
  const pattern = { literals: [], unknown: [] };
  for (const [first, ...rest] of split(tokensOf(text), ",").filter((part) => part.length > 0)) {
    if (first.startsWith("?")) pattern.unknown.push(readLiteral([first.slice(1), ...rest].filter(Boolean), lookUp) >> 1);
    else pattern.literals.push(readLiteral([first, ...rest], lookUp));
  }
  return pattern;
}
return { Unreadable, hasArrow, readRule, readPattern };
})();
modules["site/base.js"] = (() => {
// A published knowledge base, which answers in the shapes in which the server does.

const { fold } = modules["shared/search.js"];
const { Prover, breachesOf } = modules["site/prover.js"];
const { Unreadable } = modules["site/question.js"];

/**
 * Returns a name as a reader might type it: T_2 and T₂ are both "t2".
 * @param {string} text
 */
function simplified(text) {
  return fold(text.normalize("NFKC")).replace(/[_^]/g, "");
}

/**
 * @param {import("../shared/prose.js").ProseTree} tree
 * @returns {string}
 */
function textOf(tree) {
  return typeof tree === "string" ? tree : tree.slice(2).map((child) => textOf(/** @type {any} */ (child))).join("");
}

/** @type {WeakMap<SiteItem, string[]>} */
const spellings = new WeakMap();

/**
 * Returns an item's name, aliases and title, simplified.
 * @param {SiteItem} item
 */
function spellingsOf(item) {
  const found = spellings.get(item) ?? [item.name, ...item.aliases ?? [], textOf(item.title ?? "")].filter(Boolean).map(simplified);
  spellings.set(item, found);
  return found;
}

/**
 * Returns the items with all words of a search in one of their spellings, the closest first.
 * @template {SiteItem} T
 * @param {T[]} items
 * @param {string} search
 */
function named(items, search) {
  const whole = simplified(search).trim(), words = whole.split(/\s+/);
  /** @param {string} spelling */
  const distance = (spelling) => (words.every((word) => spelling.includes(word)) ? spelling.length + (spelling.startsWith(whole) ? 0 : 1000) : Infinity);
  return items.map((item) => ({ item, rank: Math.min(...spellingsOf(item).map(distance)) }))
    .filter(({ rank }) => rank < Infinity).sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** @param {string} word */
function pairsOf(word) {
  return new Set([...` ${word}`].map((c, i, all) => c + (all[i + 1] ?? " ")));
}

class Base {
  /** @type {Prover | undefined} */
  #prover;
  /** @type {Map<string, number>} */
  #numbers = new Map();
  /** @type {Map<Witness, {ends: number[], signs: string[]}>} */
  #runs = new Map();

  /** @param {SiteData} data */
  constructor(data) {
    this.data = data;
    this.examples = data.witnesses.filter(({ denies }) => !denies);
    data.attributes.forEach(({ name, aliases = [] }, a) => [name, ...aliases].forEach((spelling) => this.#numbers.set(spelling, a)));
  }

  get prover() {
    return (this.#prover ??= new Prover([...this.data.rules, ...this.data.duals]));
  }

  /** @type {import("./question.js").Lookup} */
  lookUp = (name, exact) => {
    const found = this.#numbers.get(name);
    if (found !== undefined || exact) return found;
    const { attributes } = this.data, wanted = simplified(name);
    const alike = attributes.filter((attribute) => spellingsOf(attribute).includes(wanted));
    if (alike.length === 1) return this.#numbers.get(alike[0].name);
    const near = (alike.length ? alike : this.#nearest(wanted)).slice(0, 3).map((attribute) => `“${attribute.name}”`).join(" or ");
    const hint = / [+&∧] | and /.test(name) ? " Put commas between names." : near && ` Did you mean ${near}?`;
    throw new Unreadable(`No attribute is called “${name}”.${hint}`);
  };

  /**
   * Returns the attributes that share most pairs of letters with a name.
   * @param {string} name
   */
  #nearest(name) {
    const pairs = pairsOf(name);
    /** @param {string} spelling */
    const likeness = (spelling) => [...pairsOf(spelling)].filter((pair) => pairs.has(pair)).length / Math.max(pairs.size, spelling.length + 1);
    return this.data.attributes.map((item) => ({ item, score: Math.max(...spellingsOf(item).map(likeness)) }))
      .filter(({ score }) => score >= 0.4).sort((a, b) => b.score - a.score).map(({ item }) => item);
  }

  /**
   * For completion.
   * @param {string} text
   * @param {number} limit
   */
  async suggest(text, limit) {
    const found = named(this.data.attributes, text).slice(0, limit);
    return { attributes: found.map(({ name }) => name), details: found.map(({ name, aliases = [] }) => ({ attribute: name, aliases })) };
  }

  /** @type {(literal: number) => Literal} */
  literal = (literal) => ({ attribute: this.data.attributes[literal >> 1].name, not: (literal & 1) === 1 });

  /** @param {number[]} literals */
  traits(literals) {
    /** @param {number} sign */
    const names = (sign) => literals.filter((literal) => (literal & 1) === sign).map((literal) => this.literal(literal).attribute);
    return { has: names(0), lacks: names(1) };
  }

  /**
   * @param {Statement} statement
   * @returns {Rule}
   */
  rule({ premise, conclusion, premiseAny, conclusionAny, both, group }) {
    const left = this.traits(premise), right = this.traits(conclusion), constraint = conclusionAny && conclusion.length === 0;
    return {
      premise: left.has, premiseNot: left.lacks, conclusion: right.has, conclusionNot: right.lacks, constraint,
      premiseAny, conclusionAny, both, group, written: [premise.map(this.literal), conclusion.map(this.literal)],
    };
  }

  /**
   * @param {number} source a rule, or beyond them a dual
   * @returns {Step}
   */
  step(source) {
    const { rules, duals } = this.data, dual = duals[source - rules.length];
    if (dual) return { ...this.step(dual.of), dual: true, as: this.rule(dual) };
    return { ...this.rule(rules[source]), id: source + 1, label: rules[source].name || undefined };
  }

  /**
   * @param {Witness} witness
   * @param {number} literal
   */
  knows(witness, literal) {
    let runs = this.#runs.get(witness);
    if (!runs) {
      let end = 0;
      const all = [...witness.known.matchAll(/(\d*)(\D)/g)];
      this.#runs.set(witness, (runs = { ends: all.map(([, length]) => (end += Number(length || 1))), signs: all.map(([, , sign]) => sign) }));
    }
    let low = 0;
    for (let high = runs.ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (runs.ends[middle] > literal >> 1) high = middle;
      else low = middle + 1;
    }
    return runs.signs[low] === "yn"[literal & 1];
  }

  /**
   * @param {number[]} literals
   * @param {number[]} [unknown] attributes
   */
  matching(literals, unknown = [], among = this.examples) {
    return among.filter((x) => literals.every((literal) => this.knows(x, literal)) && !unknown.some((a) => this.knows(x, 2 * a) || this.knows(x, 2 * a + 1)));
  }

  /**
   * Returns the proof of a statement, or nothing if it does not follow.
   * @param {Statement} goal
   * @param {number[]} [stated] the traits of an example, from which it starts
   * @returns {Explanation | undefined}
   */
  prove(goal, stated) {
    const found = this.prover.prove(goal, stated);
    return found && {
      entailed: true, verdict: "follows", proof: found.sources.map((source) => this.step(source)),
      argument: this.prover.argument(found, this.literal), stated: stated && this.traits(found.stated),
    };
  }

  /**
   * Throws TooHard if it cannot tell.
   * @param {Statement} goal
   * @returns {Explanation & {refuting: Witness[], breaches: number[][]}}
   */
  ask(goal) {
    const breaches = breachesOf(goal);
    const refuting = this.data.witnesses.filter((x) => breaches.some((breach) => breach.every((literal) => this.knows(x, literal))));
    if (refuting.length > 0) return { entailed: false, verdict: "refuted", refuting, breaches };
    const proof = this.data.context ? this.#proveByObjects(breaches) : this.prove(goal);
    return { entailed: false, verdict: "open", ...proof, refuting, breaches };
  }

  /**
   * The models of a context are what its objects have in common, and the set of all
   * attributes. If one fits a breach, the least with its positive literals does.
   * @param {number[][]} breaches
   * @returns {Explanation | undefined}
   */
  #proveByObjects(breaches) {
    const holds = breaches.every((breach) => {
      const objects = this.matching(breach.filter((literal) => (literal & 1) === 0));
      return breach.some((literal) => (literal & 1) === 1 && objects.every((x) => this.knows(x, literal ^ 1)));
    });
    return holds ? { entailed: true, verdict: "follows" } : undefined;
  }

  /**
   * Returns all literals that follow from some, which must be possible. On a context, those that all their objects share.
   * @param {number[]} given
   */
  consequences(given) {
    const own = new Set(given), objects = this.matching(given, [], this.data.witnesses);
    const candidates = Array.from({ length: 2 * this.data.attributes.length }, (_, literal) => literal)
      .filter((literal) => !own.has(literal) && objects.every((x) => this.knows(x, literal)));
    return this.data.context ? candidates : this.prover.following(given, candidates);
  }
}
return { simplified, spellingsOf, named, Base };
})();
modules["site/results.js"] = (() => {
// Searches the names and the prose of a published site.

const { h } = modules["shared/dom.js"];
const { showLiteral, showRule, someOf } = modules["shared/names.js"];
const { part, witnessLink } = modules["site/answers.js"];
const { named, simplified } = modules["site/base.js"];
const { slugOf, titleOf } = modules["site/links.js"];

const resultsAtOnce = 12, excerptLength = 220;

/**
 * Returns the part of a text around the first word found, with all words marked.
 * @param {string} text
 * @param {string[]} words simplified
 */
function excerpt(text, words) {
  const pieces = text.split(/( )/);
  /** @param {string} piece */
  const isFound = (piece) => words.some((word) => simplified(piece).includes(word));
  const first = pieces.findIndex(isFound), start = first < 30 ? 0 : first - 16;
  let length = 0;
  const shown = pieces.slice(start).filter((piece) => (length += piece.length) - piece.length < excerptLength);
  return [start > 0 && "… ", shown.map((piece) => (isFound(piece) ? h("mark", {}, piece) : piece)), start + shown.length < pieces.length && " …"];
}

/**
 * Returns what shows the results of a search.
 * @param {import("./base.js").Base} base
 */
function searcher(base) {
  const { attributes, rules, witnesses } = base.data;
  /** @type {Map<string, {item: SiteItem, show: (href: string) => Child}>} */
  const pages = new Map();
  for (const item of [...attributes, ...base.examples]) pages.set(item.path, { item, show: (href) => h("a", { href }, titleOf(item)) });
  for (const item of witnesses) if (item.denies) pages.set(item.path, { item, show: () => witnessLink(base, item) });
  rules.forEach((item, i) => pages.set(item.path, { item, show: (href) => [h("a", { href }, item.name || `rule ${i + 1}`), ": ", showRule(base.step(i))] }));
  const items = [...pages.values()].map(({ item }) => item);
  const texts = kbaseTexts.map(([text, path, literal]) => ({ text, path, literal, simple: simplified(text) }));

  /**
   * @param {string} path
   * @param {Child} below
   * @param {number} [literal] the stated trait that is meant
   */
  function result(path, below, literal) {
    const anchor = literal === undefined ? "" : `#${slugOf(attributes[literal >> 1])}`;
    return h("li", {}, h("p", {}, pages.get(path)?.show(path + anchor), literal !== undefined && [": ", showLiteral(base.literal(literal))],
      " ", h("span", { class: "badge plain" }, path.slice(0, path.indexOf("/") - 1))), h("p", { class: "muted" }, below));
  }

  /** @type {<T>(heading: string, found: T[], show: (item: T) => Node) => Child} */
  const list = (heading, found, show) => part(heading, found.length, h("ul", { class: "results" }, someOf(found, show, resultsAtOnce)));

  /** @param {string} search */
  return (search) => {
    const whole = simplified(search).trim(), words = whole.split(/\s+/);
    const byName = named(items, search);
    const attribute = base.lookUp(search.trim(), true);
    const mentioning = rules.filter(({ premise, conclusion }) => [...premise, ...conclusion].some((literal) => literal >> 1 === attribute));
    const withWords = texts.filter(({ simple }) => words.every((word) => simple.includes(word)));
    const inProse = [...new Set([...withWords.filter(({ simple }) => simple.includes(whole)), ...withWords])];
    if (byName.length + inProse.length === 0) return h("p", {}, "Nothing was found.");
    return [
      list("By name", byName, ({ path, aliases = [] }) => result(path, aliases.join(", "))),
      list("In the text", inProse, ({ text, path, literal }) => result(path, excerpt(text, words), literal)),
      list("Rules that mention it", mentioning, ({ path }) => result(path, "")),
    ];
  };
}
return { searcher };
})();
modules["site/tools.js"] = (() => {
// Runs those pages of a published site that answer something. The question is in the
// address, so every answer can be linked to.

const { completing } = modules["shared/complete.js"];
const { byId, fill, form, h, submit, textInput } = modules["shared/dom.js"];
const { enliven } = modules["shared/implications.js"];
const { attributeLink } = modules["shared/names.js"];
const { showConsequences, showMatches, showTrait, showTraits, showVerdict } = modules["site/answers.js"];
const { Base } = modules["site/base.js"];
const { Unreadable, hasArrow, readPattern, readRule } = modules["site/question.js"];
const { searcher } = modules["site/results.js"];
const { TooHard } = modules["site/solver.js"];

const tool = byId("tool");
const output = h("div", { class: "stack answer", "aria-live": "polite" });

/** @param {() => Child} answer */
function show(answer) {
  try {
    fill(output, answer());
  } catch (error) {
    if (!(error instanceof Unreadable || error instanceof TooHard)) throw error;
    fill(output, h("p", { class: "callout warn", role: "alert" }, error.message, error instanceof TooHard && " The kbase command can answer it."));
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {Child} control around the input
 * @param {string} action
 * @param {Child} hint
 * @param {(text: string) => Child} answer
 */
function offer(input, control, action, hint, answer) {
  const update = () => show(() => input.value.trim() && answer(input.value));
  const address = () => `?${new URLSearchParams({ q: input.value })}`;
  function restore() {
    input.value = new URLSearchParams(location.search).get("q") ?? "";
    update();
  }
  fill(tool, form(() => {
    if (address() !== location.search) history.pushState(null, "", address());
    update();
  }, control, submit(action)), hint && h("p", { class: "muted hint" }, hint), output);
  if (input.type === "search") {
    input.addEventListener("input", () => {
      history.replaceState(null, "", address());
      update();
    });
  }
  addEventListener("popstate", restore);
  restore();
  if (!input.value) input.focus();
}

/** @param {string} text */
const code = (text) => h("code", {}, text);

/** @param {Base} base */
function ask(base) {
  const parameters = new URLSearchParams(location.search);
  const example = base.examples.find((x) => [x.name, ...x.aliases ?? []].includes(parameters.get("of") ?? ""));
  if (example) {
    const attribute = base.lookUp(parameters.get("is") ?? "", true);
    fill(/** @type {Element} */ (document.querySelector("h1")), attribute === undefined ? "Traits" : "Proof");
    fill(tool, output);
    return show(() => (attribute === undefined ? showTraits(base, example) : showTrait(base, example, attribute)));
  }
  const input = textInput("A rule", { class: "code", placeholder: tool.dataset.sample });
  const hint = ["Write a rule such as ", code("a, not b -> c or d"), ". A list without an arrow shows all that follows from it."];
  offer(input, completing(base, input), "Ask", hint, (text) => {
    const goal = readRule(text, base.lookUp);
    return hasArrow(text) || goal.conclusionAny || goal.group ? showVerdict(base, goal) : showConsequences(base, goal.conclusion);
  });
}

/** @param {Base} base */
function find(base) {
  const input = textInput("What they have and lack", { class: "code", placeholder: tool.dataset.sample });
  const hint = [code("a, not b, ?c"), " finds what has a and lacks b, and of which c is unknown."];
  offer(input, completing(base, input), "Find", hint, (text) => showMatches(base, readPattern(text, base.lookUp)));
}

/** @param {Base} base */
function search(base) {
  const input = textInput("Words to search for", { type: "search", class: "grow" });
  offer(input, input, "Search", "", searcher(base));
}

/** @param {Base} base */
function diagram(base) {
  const image = /** @type {Element} */ (tool.querySelector("svg"));
  const boxOf = new Map([...image.querySelectorAll("[data-name]")].map((text) =>
    [text.getAttribute("data-name"), Number(text.closest(".box")?.getAttribute("data-node"))]));
  const { element, point } = enliven(image);
  const input = textInput("Find an attribute", { placeholder: "Find an attribute" });
  /** @param {string} name */
  function pointAt(name) {
    const box = boxOf.get(name);
    if (box !== undefined) point(box);
    show(() => box === undefined && h("p", {}, attributeLink(name), " is not drawn here."));
  }
  const pickTyped = () => base.suggest(input.value, 1).then(({ attributes }) => attributes.forEach(pointAt));
  fill(tool, form(pickTyped, completing(base, input, pointAt)), output, element);
}

({ ask, find, search, diagram })[/** @type {"ask" | "find" | "search" | "diagram"} */ (tool.dataset.tool)](new Base(kbaseData));
return {  };
})();
})();
