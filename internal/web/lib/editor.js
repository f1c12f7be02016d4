// Edits one stored rule as text.

import { completing } from "../shared/complete.js";
import { field, submit, textInput } from "../shared/dom.js";
import { ruleName } from "../shared/names.js";
import { readName } from "../shared/spelling.js";
import { formDialog } from "./dialogs.js";
import { announce } from "./notices.js";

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
 * @param {KB} kb
 * @param {Rule} rule
 * @param {(change: Change) => unknown} [saved]
 */
export function editRule(kb, rule, saved) {
  const input = textInput(`The text of ${ruleName(rule)}`, { class: "code", value: rule.text, required: true });
  const label = textInput("Label", { value: rule.label ?? "", placeholder: "None" });
  const note = textInput("Note", { value: rule.note ?? "" });
  async function save() {
    const was = { text: rule.text, label: label.defaultValue, note: note.defaultValue };
    const restated = input.value !== was.text || label.value !== was.label;
    if (!restated && note.value === was.note) return;
    const edit = restated ? { op: "replace", rule: input.value, label: readName(label.value) } : { op: "set-note" };
    const change = await kb.edit([{ ...edit, id: rule.id, note: note.value, was }]);
    announce(kb, { ...change, stillFollow: [] }, `Changed ${ruleName(rule)}.`);
    saved?.(change);
  }
  const content = [field("Rule", completing(kb, input)), field("Label", label), field("Note", note)];
  formDialog({ title: `Edit ${ruleName(rule)}`, content, input, accept: submit("Save"), action: save });
  input.setSelectionRange(input.value.length, input.value.length);
}
