// One stored rule or non-implication, and whether its converse holds.

import { button, count, fill, h, heading } from "../shared/dom.js";
import { here, ruleAddress } from "../shared/links.js";
import { showExamples, showRule } from "../shared/names.js";
import { converseOf, sidesOf, writeRule } from "../shared/syntax.js";
import { editRule, lastRules } from "../lib/editor.js";
import { removeRule } from "../lib/removal.js";
import { showBrief, showPlace, showProse } from "../lib/rendered.js";
import { Task } from "../lib/task.js";
import { showVerdict } from "../lib/verdict.js";

/** @param {View} view */
export function rule(view) {
  const { kb, server, signal, parameters, watch, go } = view;
  const query = { label: parameters.get("label") ?? "", id: parameters.get("id") ?? "" };
  const loading = new Task(signal);
  const lead = h("span");
  const actions = h("span", { class: "row" });
  const statement = h("section", { class: "card stack" });
  const consequences = h("div", { class: "stack" });

  /**
   * @param {Rule} rule
   * @param {Call} call
   */
  async function showConverse(rule, call) {
    if (rule.group) return h("p", { class: "muted" }, "A group has no converse.");
    if (rule.both) return h("p", { class: "muted" }, "The rule is stated in both directions, so it is its own converse.");
    if (sidesOf(rule).some((side) => side.length === 0)) return h("p", { class: "muted" }, `The converse of a ${rule.constraint ? "constraint" : "fact"} says nothing.`);
    return showVerdict(view, await kb.post("/why", { rule: writeRule(converseOf(rule)) }, call));
  }

  /**
   * @param {Rule} rule
   * @param {Call} call
   */
  async function showInstances({ premise, premiseNot, premiseAny, constraint, nonImplication }, call) {
    if (!kb.status.examples || premiseAny || constraint || nonImplication) return null;
    /** @type {Matches} */
    const { examples, total } = await kb.post("/search", { has: premise, lacks: premiseNot }, call);
    return h("section", { class: "card stack" },
      h("h2", {}, total ? `It applies to ${count(total, "example")}` : "It applies to no known example"), total > 0 && showExamples(examples, "", 12));
  }

  /**
   * A rule that is replaced gets a new id, and perhaps a new label.
   * @param {Rule} rule
   * @param {Change} change
   */
  async function goToSuccessor(rule, { added, nonImplicationsAdded = 0 }) {
    const [successor] = await lastRules(kb, added || nonImplicationsAdded, added === 0).catch(() => []);
    if (successor && ruleAddress(successor) !== ruleAddress(rule)) go(ruleAddress(successor), true);
  }

  const load = () => loading.run(async (call) => {
    /** @type {Rule} */
    const rule = await kb.get("/rule", { ...call, query }).catch((error) => {
      if (!call.signal?.aborted) [statement, actions, consequences].forEach((part) => fill(part));
      throw error;
    });
    fill(statement, h("p", { class: "question" }, showRule(rule)), showProse(kb, rule), showPlace(view, { rule: rule.id }));
    const title = rule.fields?.find(({ key }) => key === "title");
    fill(lead, rule.nonImplication && "A non-implication: something has its left side and lacks its right.", title && showBrief(kb, title.value));
    fill(actions, !server.readOnly && [
      button("Edit", () => editRule(kb, rule, (change) => goToSuccessor(rule, change))),
      button("Remove", () => removeRule(kb, rule, () => go(here(rule.nonImplication ? "non-implications" : "rules")))),
    ]);
    const [converse, instances] = await Promise.all([showConverse(rule, call), showInstances(rule, call)]);
    fill(consequences, h("h2", { class: "part" }, "Does the converse hold?"), converse, instances);
  });

  watch(load);
  load();
  return [heading(query.label || `Rule ${query.id}`, lead, actions), loading.element, statement, consequences];
}
