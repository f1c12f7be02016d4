// Ask whether a rule holds, and see its proof, what refutes it, or that it is open.

import { completing } from "../shared/complete.js";
import { button, count, fill, form, h, heading, submit, textInput } from "../shared/dom.js";
import { showLabelled } from "../shared/names.js";
import { refused } from "../lib/api.js";
import { offerRespelled } from "../lib/errors.js";
import { confirmRemoval, removalOf } from "../lib/removal.js";
import { Task } from "../lib/task.js";
import { showVerdict } from "../lib/verdict.js";

const maxRepairs = 20;

/** @param {View} view */
export function ask(view) {
  const { kb, server, signal, parameters, watch, remember } = view;
  const input = textInput("A rule to ask about", { class: "code", placeholder: "a, b -> c", value: parameters.get("rule") ?? "", required: true, "data-first": !parameters.has("rule") });
  const task = new Task(signal, input);
  const result = h("div", { class: "stack", "aria-live": "polite" }, h("div", { class: "card empty" },
    "Write a rule as your question, such as ", h("code", {}, "a, b -> c"), ". It may use ", h("code", {}, "not"), ", ", h("code", {}, "or"), " and ", h("code", {}, "<->"),
    ". To ask whether attributes exclude each other, write ", h("code", {}, "a, b -> false"), "."));
  let asked = "";

  /** @param {Rule} rule */
  function offerRepairs(rule) {
    const finding = new Task(signal);
    const list = h("div", {}, button("What would I have to remove to stop this?", () => finding.run(async (call) => {
      /** @type {{repairs: Rule[][]}} */
      const { repairs } = await kb.post("/repair", { rule, limit: maxRepairs }, call);
      fill(list, h("section", { class: "card stack" },
        h("h2", {}, "Ways to stop it"),
        h("p", { class: "muted" }, `Removing the rules of any one row is enough.${repairs.length === maxRepairs ? " There may be more ways." : ""}`),
        h("table", { class: "list" }, repairs.map(showRepair))));
    })));
    return [list, finding.element];
  }

  /** @param {Rule[]} rules */
  function showRepair(rules) {
    const amount = count(rules.length, "rule");
    const remove = () => confirmRemoval(kb, { title: `Remove ${amount}?`, done: `Removed ${amount}.`, edits: rules.map(removalOf) });
    return h("tr", {},
      h("td", {}, h("div", { class: "stack" }, rules.map(showLabelled))),
      !server.readOnly && h("td", { class: "tight" }, button("Remove", remove, { class: "link" })));
  }

  /** @param {string} question */
  function load(question) {
    if (question !== asked) fill(result);
    asked = question;
    if (!question) return;
    remember({ rule: question });
    task.run(async (call) => {
      /** @type {Answer} */
      const answer = await kb.post("/why", { rule: question.replace(/\s*\?\s*$/, "") }, call).catch((error) => {
        if (!call.signal?.aborted) fill(result, refused(error, "syntax", "unknown-name") && offerRespelled(kb, input));
        throw error;
      });
      fill(result, showVerdict(view, answer), Boolean(answer.proof?.length) && offerRepairs(answer.rule));
    });
  }

  watch(() => load(asked));
  load(input.value);
  return [
    heading("Ask", kb.status.examples
      ? "A rule follows from the stored ones, is refuted by an example, or is still open."
      : "Does a rule follow? You get its proof, or a case that breaks it."),
    form(() => load(input.value), completing(kb, input), submit("Ask")),
    task.element,
    result,
  ];
}
