// One stored rule, and whether its converse holds.

import { button, count, fill, h, heading } from "../shared/dom.js";
import { here, ruleAddress } from "../shared/links.js";
import { ruleName, showExamples, showRule } from "../shared/names.js";
import { converseOf, sidesOf, writeRule } from "../shared/syntax.js";
import { editRule, lastRules } from "../lib/editor.js";
import { announce, complain } from "../lib/notices.js";
import { Task } from "../lib/task.js";
import { showVerdict } from "../lib/verdict.js";

/** @param {View} view */
export function rule(view) {
  const { kb, server, signal, parameters, watch } = view;
  const query = { label: parameters.get("label") ?? "", id: parameters.get("id") ?? "" };
  const loading = new Task(signal);
  const actions = h("span", { class: "row" });
  const body = h("div", { class: "stack" });

  /**
   * @param {Rule} rule
   * @param {Call} call
   */
  async function showConverse(rule, call) {
    if (rule.both) return h("p", { class: "muted" }, "The rule is stated in both directions, so it is its own converse.");
    if (sidesOf(rule).some((side) => side.length === 0)) return h("p", { class: "muted" }, `The converse of a ${rule.constraint ? "constraint" : "fact"} says nothing.`);
    return showVerdict(view, await kb.post("/why", { rule: writeRule(converseOf(rule)) }, call));
  }

  /**
   * @param {Rule} rule
   * @param {Call} call
   */
  async function showInstances({ premise, premiseNot, premiseAny, constraint }, call) {
    if (!kb.status.examples || premiseAny || constraint) return null;
    /** @type {Matches} */
    const { examples, total } = await kb.post("/search", { has: premise, lacks: premiseNot }, call);
    return h("section", { class: "card stack" },
      h("h2", {}, total ? `It applies to ${count(total, "example")}` : "It applies to no known example"), total > 0 && showExamples(examples, "", 12));
  }

  /**
   * A rule that is replaced gets a new id, and perhaps a new label.
   * @param {Change} change
   */
  async function follow({ added }) {
    const [successor] = await lastRules(kb, added);
    if (successor) location.replace(ruleAddress(successor));
  }

  const load = () => loading.run(async (call) => {
    fill(body);
    fill(actions);
    /** @type {Rule} */
    const rule = await kb.get("/rule", { ...call, query });
    const statement = h("section", { class: "card stack" }, h("p", { class: "question" }, showRule(rule)), rule.note && h("p", { class: "muted" }, rule.note));
    const edit = button("Edit", () => editRule(view, rule, statement, edit, follow));
    const remove = () => kb.edit({ op: "remove", id: rule.id }).then((change) => {
      announce(kb, change, `Removed ${ruleName(rule)}.`);
      location.assign(here("rules"));
    }, complain);
    fill(actions, !server.readOnly && [edit, button("Remove", remove)]);
    fill(body, statement);
    const [converse, instances] = await Promise.all([showConverse(rule, call), showInstances(rule, call)]);
    body.append(h("div", { class: "stack" }, h("h2", { class: "part" }, "Does the converse hold?"), converse, instances));
  });

  watch(load);
  load();
  return [heading(query.label || `Rule ${query.id}`, null, actions), loading.element, body];
}
