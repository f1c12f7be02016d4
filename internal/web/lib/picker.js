// Picks a set of attributes.

import { completing } from "../shared/complete.js";
import { button, fill, form, h, listPastedLines, textInput } from "../shared/dom.js";
import { spelled } from "../shared/names.js";
import { readName, respell, storedName } from "../shared/spelling.js";
import { showError } from "./errors.js";

export class Picker {
  #chips = h("span", { class: "set" });
  #fault = h("div", { class: "stack" });
  #changed;

  /**
   * @param {KB} kb
   * @param {string} label
   * @param {string[]} names picked at first
   * @param {() => void} changed
   */
  constructor(kb, label, names, changed) {
    this.#changed = changed;
    this.names = names;
    this.input = textInput(label, { placeholder: label });
    this.input.addEventListener("keydown", ({ key, repeat }) => {
      if (key === "Backspace" && !repeat && !this.input.value && this.names.length) this.set(this.names.slice(0, -1));
    });
    this.input.addEventListener("input", () => fill(this.#fault));
    listPastedLines(this.input);
    const enter = () => void this.#addTyped(kb).catch((error) => fill(this.#fault, showError(error)));
    this.element = h("div", { class: "stack" }, form(enter, this.#chips, completing(kb, this.input, (name) => this.add(name))), this.#fault);
    this.#show();
  }

  /**
   * Picks each name of the list in the field. Where a single word is no name, it picks the best match.
   * @param {KB} kb
   */
  async #addTyped(kb) {
    const text = this.input.value.trim();
    if (!text) return;
    this.input.value = "";
    let unknown = [text];
    try {
      const whole = await storedName(kb, readName(text));
      const list = whole ? { names: [whole], unknown: [] } : await respell(kb, text);
      if (/(^|,)\s*not\s/.test(text) && !whole) throw new Error("Pick attributes here, without “not”.");
      const best = list.names.length === 0 && list.unknown.length === 1 ? (await kb.suggest(list.unknown[0], 1)).attributes : [];
      this.add(...list.names, ...best);
      unknown = best.length ? [] : list.unknown;
      if (unknown.length) throw new Error(`There is no attribute ${unknown.map((name) => `“${name}”`).join(" or ")}.`);
    } finally {
      this.input.value ||= unknown.join(", ");
    }
  }

  /** @param {string[]} names */
  add(...names) {
    if (names.some((name) => !this.names.includes(name))) this.set([...new Set([...this.names, ...names])]);
  }

  /** @param {string[]} names */
  set(names) {
    this.names = names;
    this.#show();
    this.#changed();
  }

  #show() {
    this.#chips.hidden = this.names.length === 0;
    fill(this.#chips, this.names.map((name) => {
      const remove = () => {
        this.set(this.names.filter((other) => other !== name));
        this.input.focus();
      };
      return button([spelled(name), " ×"], remove, { class: "chip picked", "aria-label": `Remove ${name}` });
    }));
  }
}
