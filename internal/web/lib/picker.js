// Picks a set of attributes, and in some places attributes to lack.

import { completing } from "../shared/complete.js";
import { button, fill, form, h, listPastedLines, textInput } from "../shared/dom.js";
import { titled } from "../shared/names.js";
import { readName, respell, storedName } from "../shared/spelling.js";
import { literalsOf, writeLiteral } from "../shared/syntax.js";
import { showError } from "./errors.js";

export class Picker {
  #chips = h("span", { class: "set" });
  #fault = h("div", { class: "stack" });
  #changed;
  #signed;

  /**
   * @param {KB} kb
   * @param {string} label
   * @param {Partial<Traits>} picked at first; if it has a list of what is lacking, "not" can be picked
   * @param {() => void} changed
   */
  constructor(kb, label, picked, changed) {
    this.#changed = changed;
    this.#signed = Boolean(picked.lacks);
    this.literals = literalsOf(picked);
    this.input = textInput(label, { placeholder: label });
    this.input.addEventListener("keydown", ({ key, repeat }) => {
      if (key === "Backspace" && !repeat && !this.input.value && this.literals.length) this.set(this.literals.slice(0, -1));
    });
    this.input.addEventListener("input", () => fill(this.#fault));
    listPastedLines(this.input);
    const enter = () => void this.#addTyped(kb).catch((error) => fill(this.#fault, showError(error)));
    this.element = h("div", { class: "stack" }, form(enter, this.#chips, completing(kb, this.input, (attribute, not) => this.add({ attribute, not }))), this.#fault);
    this.#show();
  }

  get names() {
    return this.literals.filter(({ not }) => !not).map(({ attribute }) => attribute);
  }

  get lacks() {
    return this.literals.filter(({ not }) => not).map(({ attribute }) => attribute);
  }

  /** All that is picked, in the rule syntax. */
  get text() {
    return this.literals.map(writeLiteral).join(", ");
  }

  /**
   * Picks each name of the list in the field. Where a single word is no name, it picks the best match.
   * @param {KB} kb
   */
  async #addTyped(kb) {
    const text = this.input.value.trim();
    if (!text) return;
    this.input.value = "";
    let left = text;
    try {
      const whole = await storedName(kb, readName(text));
      const { literals, unknown } = whole ? { literals: [{ attribute: whole }], unknown: [] } : await respell(kb, text);
      const [best] = literals.length === 0 && unknown.length === 1 ? (await kb.suggest(unknown[0].attribute, 1)).attributes : [];
      if (best) literals.push({ ...unknown.pop(), attribute: best });
      if (!this.add(...literals)) return;
      left = unknown.map(writeLiteral).join(", ");
      if (left) throw new Error(`There is no attribute ${unknown.map(({ attribute }) => `“${attribute}”`).join(" or ")}.`);
    } finally {
      this.input.value ||= left;
    }
  }

  /**
   * @param {Literal[]} literals each in the place of any that is picked of its attribute
   * @returns {boolean} whether they can be picked here
   */
  add(...literals) {
    if (!this.#signed && literals.some(({ not }) => not)) return !fill(this.#fault, h("p", { class: "callout bad", role: "alert" }, "Pick attributes here, without “not”."));
    this.set([...new Map([...this.literals, ...literals].map((literal) => [literal.attribute, literal])).values()]);
    return true;
  }

  /** @param {Literal[]} literals */
  set(literals) {
    this.literals = literals;
    this.#show();
    this.#changed();
  }

  #show() {
    this.#chips.hidden = this.literals.length === 0;
    fill(this.#chips, this.literals.map((literal) => {
      const remove = () => {
        this.set(this.literals.filter((other) => other !== literal));
        this.input.focus();
      };
      return button([literal.not && h("i", {}, "not "), titled(literal.attribute), " ×"], remove, { class: "chip picked", "aria-label": `Remove ${literal.attribute}` });
    }));
  }
}

/**
 * Picks what is added to every premise. The address has it as "assume" and "assumeNot".
 * @param {KB} kb
 * @param {URLSearchParams} parameters
 * @param {() => void} changed
 */
export function assumptionPicker(kb, parameters, changed) {
  return new Picker(kb, "Assume a, or not a", { has: parameters.getAll("assume"), lacks: parameters.getAll("assumeNot") }, changed);
}

/**
 * Like field, for what has several controls, which a label must not wrap.
 * @param {string} caption
 * @param {Child} controls
 */
export function captioned(caption, controls) {
  return h("div", { class: "field", role: "group", "aria-label": caption }, h("span", {}, caption), controls);
}
