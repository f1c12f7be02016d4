// Edits one stored rule as text.

import { completing } from "../shared/complete.js";
import { button, form, h, submit, textInput } from "../shared/dom.js";
import { ruleName } from "../shared/names.js";
import { writeStored } from "../shared/syntax.js";
import { announce } from "./notices.js";
import { Task } from "./task.js";

/**
 * Returns the rules that were stored last.
 * @param {KB} kb
 * @param {number} n
 * @returns {Promise<Rule[]>}
 */
export async function lastRules(kb, n) {
  return n ? (await kb.get("/rules", { query: { offset: Math.max(0, kb.status.rules - n), limit: n } })).rules : [];
}

/**
 * Puts an editor in the place of an element's content, until it is cancelled.
 * @param {View} view
 * @param {Rule} rule
 * @param {HTMLElement} place
 * @param {HTMLButtonElement} opener
 * @param {(change: Change) => unknown} [saved]
 */
export function editRule({ kb, signal }, rule, place, opener, saved) {
  const before = [...place.childNodes];
  const text = writeStored(rule);
  const input = textInput(`The text of ${ruleName(rule)}`, { class: "code", value: text });
  const task = new Task(signal, input);
  const close = () => {
    place.replaceChildren(...before);
    opener.disabled = false;
    opener.focus();
  };
  const save = () => input.value === text ? close() : task.run(async () => {
    const change = await kb.edit({ op: "remove", id: rule.id }, { op: "add", rule: input.value });
    announce(kb, change, `Replaced ${ruleName(rule)}.`);
    await saved?.(change);
  });
  const editor = form(save, completing(kb, input), submit("Save"), button("Cancel", close));
  editor.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    close();
  });
  place.replaceChildren(h("div", { class: "stack" }, editor, task.element));
  opener.disabled = true;
  input.focus();
  input.setSelectionRange(text.length, text.length);
}
