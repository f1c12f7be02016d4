// Completes attribute names in a text input, as an ARIA combobox. The server
// does the searching, since a knowledge base may have millions of names.

import { fill, h } from "./dom.js";
import { spelled } from "./names.js";
import { writeName } from "./syntax.js";

const maxSuggestions = 8;

/** The tokens of the rule syntax: a quoted name, perhaps unfinished, a separator, or a word. */
const token = /"(?:[^"\\]|\\.)*"?|<?->|[→↔\s,{}?]|(?:(?!<?->)[^\s,{}"→↔])+/gu;

/** The tokens that are no part of a name. The last kind is a label. */
const separator = /^(<?->?|[→↔,{}?]|not|or|.*:)$/;

let lists = 0;

/**
 * Finds what may be the name that is being typed at the caret: the words since the last
 * separator, as a name may have spaces, and then the last word alone.
 * @param {HTMLInputElement} input
 */
function namesAtCaret({ value, selectionStart }) {
  const caret = selectionStart ?? 0;
  let first = -1;
  for (const { 0: text, index: start } of value.matchAll(token)) {
    if (text.startsWith("#") || start >= caret) break;
    const end = start + text.length;
    const quoted = text.startsWith('"');
    // "or" at the caret may be the start of "orange".
    if (!quoted && separator.test(text) && !(caret === end && /^\w+$/.test(text))) first = -1;
    else if (text.trim()) {
      if (first < 0 || quoted) first = start;
      if (caret <= end) return [...new Set([first, start])].map((start) => ({ start, end, text: value.slice(start, caret).replace(/^"|"$/g, "") }));
      if (quoted) first = -1;
    }
  }
  return [{ start: caret, end: caret, text: "" }];
}

/**
 * Wraps an input in completion. Tab takes the first suggestion, and Enter the
 * one chosen with the arrow keys.
 * @param {KB} kb
 * @param {HTMLInputElement} input
 * @param {(name: string) => void} [pick] if given, the input holds one name and not a rule, and this takes it
 */
export function completing(kb, input, pick) {
  const list = h("ul", { id: `suggestions-${++lists}`, class: "suggestions", role: "listbox", "aria-label": "Attributes", hidden: true });
  /** @type {string[]} */
  let names = [];
  /** @type {Detail[]} */
  let details = [];
  /** The part of the input that the suggestions would replace. */
  let typed = { start: 0, end: 0, text: "" };
  let active = -1;
  let searching = new AbortController();

  /** @param {number} index */
  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", String(i === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  /** @param {string} name */
  function showDetail(name) {
    const detail = details.find(({ attribute }) => attribute === name);
    return detail && h("span", { class: "note" }, [...detail.aliases, detail.description].filter(Boolean).join(" · "));
  }

  /** @param {string[]} found */
  function show(found) {
    searching.abort();
    names = found;
    fill(list, names.map((name, i) => h("li", { id: `${list.id}-${i}`, role: "option", onclick: () => take(name) }, spelled(name), showDetail(name))));
    list.hidden = names.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(pick && names.length ? 0 : -1);
  }

  /** @param {string} name */
  function take(name) {
    show([]);
    if (pick) {
      input.value = "";
      pick(name);
    } else {
      input.setRangeText(writeName(name), typed.start, typed.end, "end");
      input.dispatchEvent(new Event("input"));
    }
  }

  /** @param {boolean} asked whether to suggest even before the first letter */
  async function suggest(asked) {
    const candidates = pick ? [{ start: 0, end: 0, text: input.value.trim() }] : namesAtCaret(input);
    if (!candidates[0].text && !asked) return show([]);
    searching.abort();
    const { signal } = (searching = new AbortController());
    try {
      for (const candidate of candidates) {
        /** @type {{attributes: string[], details?: Detail[]}} */
        const found = await kb.get("/attributes", { query: { search: candidate.text, limit: maxSuggestions }, signal });
        if (found.attributes.length === 0) continue;
        typed = candidate;
        details = found.details ?? [];
        const complete = !pick && found.attributes.length === 1 && writeName(found.attributes[0]) === input.value.slice(typed.start, typed.end);
        return show(complete ? [] : found.attributes);
      }
      show([]);
    } catch {
      // Typing works without suggestions.
    }
  }

  input.addEventListener("input", (event) => event instanceof InputEvent && suggest(false)); // not after take
  input.addEventListener("blur", () => show([]));
  input.addEventListener("keydown", (event) => {
    const { key } = event;
    if (key === "Enter" && active < 0) return show([]);
    if (list.hidden) {
      if (key !== "ArrowDown") return;
      suggest(true);
    } else if (key === "ArrowDown") activate((active + 1) % names.length);
    else if (key === "ArrowUp") activate((active <= 0 ? names.length : active) - 1);
    else if (key === "Escape") show([]);
    else if (key === "Enter" || (key === "Tab" && !event.shiftKey)) take(names[Math.max(active, 0)]);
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
