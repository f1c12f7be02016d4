// Completes attribute names in a text input, as an ARIA combobox. The vocabulary
// does the searching, since a knowledge base may have millions of names.

import { fill, h } from "./dom.js";
import { spelled } from "./names.js";
import { namesAtCaret, readName } from "./spelling.js";
import { writeName } from "./syntax.js";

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
export function completing(vocabulary, input, pick) {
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
