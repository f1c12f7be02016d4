// One stored rule, and whether its converse holds.

import { button, count, fill, h, heading } from "../shared/dom.js";
import { here, ruleAddress } from "../shared/links.js";
import { showExamples, showRule } from "../shared/names.js";
import { converseOf, sidesOf, writeRule } from "../shared/syntax.js";
import { editRule, lastRules } from "../lib/editor.js";
import { removeRule } from "../lib/removal.js";
import { Task } from "../lib/task.js";
import { showVerdict } from "../lib/verdict.js";

/** @param {View} view */
export function rule(view) {
  const { kb, server, signal, parameters, watch, go } = view;
  const query = { label: parameters.get("label") ?? "", id: parameters.get("id") ?? "" };
  const loading = new Task(signal);
  const actions = h("span", { class: "row" });
  const statement = h("section", { class: "card stack" });
  const consequences = h("div", { class: "stack" });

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
  async function goToSuccessor({ added }) {
    const [successor] = await lastRules(kb, added);
    if (successor) go(ruleAddress(successor), true);
  }

  const load = () => loading.run(async (call) => {
    /** @type {Rule} */
    const rule = await kb.get("/rule", { ...call, query }).catch((error) => {
      if (!call.signal?.aborted) [statement, actions, consequences].forEach((part) => fill(part));
      throw error;
    });
    fill(statement, h("p", { class: "question" }, showRule(rule)), rule.note && h("p", { class: "muted" }, rule.note));
    fill(actions, !server.readOnly && [button("Edit", () => editRule(kb, rule, goToSuccessor)), button("Remove", () => removeRule(kb, rule, () => go(here("rules"))))]);
    const [converse, instances] = await Promise.all([showConverse(rule, call), showInstances(rule, call)]);
    fill(consequences, h("h2", { class: "part" }, "Does the converse hold?"), converse, instances);
  });

  watch(load);
  load();
  return [heading(query.label || `Rule ${query.id}`, null, actions), loading.element, statement, consequences];
}
