// Picks a set of attributes.

import { completing } from "../shared/complete.js";
import { button, fill, h, textInput } from "../shared/dom.js";
import { spelled } from "../shared/names.js";

export class Picker {
  #chips = h("span", { class: "set" });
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
    this.element = h("div", { class: "row" }, this.#chips, completing(kb, this.input, (name) => this.add(name)));
    this.#show();
  }

  /** @param {string} name */
  add(name) {
    if (!this.names.includes(name)) this.set([...this.names, name]);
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
