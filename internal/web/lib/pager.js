// Shows a long list a page at a time, so that the browser never holds more.

import { button, fill, h, number, textInput } from "../shared/dom.js";
import { keep, recall } from "./place.js";
import { Task } from "./task.js";

/** How long typing must pause before a search, in milliseconds. */
const pause = 150;

/** An offset past the end of any list. */
const maxOffset = 2 ** 31 - 1;

/** @param {() => void} action to run when start has not been called for a moment */
export function whenTypingPauses(action) {
  let timer = 0;
  const cancel = () => clearTimeout(timer);
  const start = () => {
    cancel();
    timer = setTimeout(action, pause);
  };
  return { start, cancel };
}

/**
 * @param {string} label
 * @param {() => void} changed
 */
export function searchInput(label, changed) {
  return textInput(label, { type: "search", placeholder: label, oninput: whenTypingPauses(changed).start });
}

/** @type {WeakMap<AbortSignal, number>} how many pagers each view has made */
const made = new WeakMap();

export class Pager {
  body = h("div");
  #range = h("span", { class: "muted range" });
  #buttons = [
    button("«", () => this.load(0), { "aria-label": "First page" }),
    button("‹", () => this.load(this.#offset - this.#size), { "aria-label": "Previous page" }),
    button("›", () => this.load(this.#offset + this.#size), { "aria-label": "Next page" }),
    button("»", () => this.load(this.#lastOffset()), { "aria-label": "Last page" }),
  ];
  #offset = 0;
  #total = 0;
  #size;
  #fetch;
  #task;
  #scope;
  #key;
  /** @type {number | undefined} the offset at which the reader left, until the first load */
  #left;

  /**
   * @param {AbortSignal} scope
   * @param {object} options
   * @param {(page: Paging, call: Call) => Promise<{total: number, content: Child}>} options.fetch
   * @param {string} [options.search] the label of a search box, if there is to be one
   * @param {number} [options.size]
   * @param {Child} [options.tools] more controls, beside the search box
   */
  constructor(scope, { fetch, search, size = 50, tools }) {
    this.#fetch = fetch;
    this.#size = size;
    this.#scope = scope;
    this.#task = new Task(scope);
    this.search = search ? searchInput(search, () => this.load(0)) : undefined;
    made.set(scope, (made.get(scope) ?? 0) + 1);
    this.#key = `list ${made.get(scope)}`;
    this.#left = recall(this.#key)?.offset;
    if (this.search) this.search.value = recall(this.#key)?.search ?? "";
    this.element = h("section", { class: "card" },
      h("div", { class: "row toolbar" }, this.search, tools, h("div", { class: "row pages repeats" }, this.#range, this.#buttons)),
      this.#task.element,
      this.body);
    this.clear();
  }

  #lastOffset() {
    return Math.max(0, Math.ceil(this.#total / this.#size) - 1) * this.#size;
  }

  /** Empties the list, when what it shows no longer answers the question. */
  clear() {
    this.#task.clear();
    this.blank();
  }

  /** Empties the list, and lets its work go on. */
  blank() {
    fill(this.body);
    fill(this.#range);
    for (const button of this.#buttons) button.hidden = true;
  }

  /**
   * @param {number} [offset] by default that of the page on screen; Infinity is the last page
   * @returns {Promise<void>}
   */
  load(offset = this.#offset) {
    offset = this.#left ?? offset;
    this.#left = undefined;
    const search = this.search?.value.trim() ?? "";
    if (this.#scope.aborted) return Promise.resolve();
    return this.#task.run(async (call) => {
      const { total, content } = await this.#fetch({ offset: Math.min(offset, maxOffset), limit: this.#size, search }, call);
      this.#total = total;
      if (offset > this.#lastOffset()) return this.load(this.#lastOffset());
      this.#offset = offset;
      keep(this.#key, { offset, search });
      const end = Math.min(total, offset + this.#size);
      this.#range.textContent = total ? `${number(offset + 1)}–${number(end)} of ${number(total)}` : "";
      this.#buttons.forEach((button, i) => {
        button.hidden = total <= this.#size;
        button.disabled = i < 2 ? offset === 0 : end === total;
      });
      if (total === 0 && search) fill(this.body, h("p", { class: "empty" }, `Nothing matches “${search}”.`));
      else if (content !== this.body.firstChild) fill(this.body, content); // which its owner has kept up to date, with its scroll position
    });
  }
}
