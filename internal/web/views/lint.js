// What is redundant or odd, each with its reason.

import { showArgument } from "../shared/argument.js";
import { badge, button, count, fill, h, heading, joined, number } from "../shared/dom.js";
import { attributeLink, citation, exampleLink, showLiteral, showLiterals, showRule, someOf } from "../shared/names.js";
import { literalsOf } from "../shared/syntax.js";
import { announce, confirmed } from "../lib/notices.js";
import { Task } from "../lib/task.js";

/** How many findings of each kind are shown at first. */
const shown = 8;

/** @param {Reason} reason */
function showReason({ rules, stated }) {
  const traits = literalsOf(stated ?? {});
  return h("p", { class: "reason" },
    traits.length > 0 && ["from ", showLiterals(traits), " "],
    rules.length > 0 && ["by ", joined(rules.map(citation))]);
}

/**
 * @template T
 * @param {string} title
 * @param {string} meaning
 * @param {T[]} findings
 * @param {(finding: T) => Child} show
 */
function showKind(title, meaning, findings, show) {
  return findings.length > 0 && h("section", { class: "card stack" },
    h("div", {}, h("h2", {}, title, " ", badge(number(findings.length))), h("p", { class: "muted" }, meaning)),
    h("div", { class: "findings" }, someOf(findings, (finding) => h("div", {}, show(finding)), shown)));
}

/** @param {Findings} found */
function showFindings(found) {
  /** @param {AttributeFinding} finding */
  const showAttributes = ({ attributes, reason }) => [joined(attributes.map(attributeLink)), showReason(reason)];
  return [
    found.total === 0 && h("p", { class: "card empty" }, "Nothing to report: no rule or trait is redundant, and no attribute or example is odd."),
    showKind("Contradictions", "Everything follows from a contradiction, so mend these first.", found.contradictions,
      ({ message, example, why }) => (why ? [example && h("p", {}, exampleLink(example), " is impossible."), showArgument(why)] : message)),
    showKind("Redundant rules", "Each follows from the other rules.", found.redundantRules,
      (rule) => [citation(rule), ": ", showRule(rule), showReason(rule.reason)]),
    showKind("Redundant traits", "Each is stated, and also follows from the other traits of its example.", found.redundantTraits,
      ({ example, attribute, has, reason }) => [exampleLink(example, attribute), ": ", showLiteral({ attribute, not: !has }), showReason(reason)]),
    showKind("Equivalent attributes", "They imply each other.", found.equivalentAttributes, showAttributes),
    showKind("Impossible attributes", "Nothing can have them.", found.impossibleAttributes, showAttributes),
    showKind("Attributes that are always true", "Everything has them.", found.alwaysTrueAttributes, showAttributes),
    showKind("Unused attributes", "No rule and no stated trait mentions them.", found.unusedAttributes, showAttributes),
    showKind("Examples that cannot be told apart", "They have the same known traits.", found.indistinguishableExamples,
      ({ examples }) => joined(examples.map((name) => exampleLink(name)))),
    found.truncated && h("p", { class: "muted" }, `There are ${number(found.total)} findings in all. The first 1,000 of each kind are listed.`),
    found.kept > 0 && h("p", { class: "muted" }, `Not listed: ${count(found.kept, "finding")} with a note that starts with “keep”.`),
  ];
}

/** @param {View} view */
export function lint({ kb, server, signal, watch }) {
  const loading = new Task(signal);
  const planning = new Task(signal);
  const findings = h("div", { class: "stack" });

  const fix = button("Remove what is redundant…", () => planning.run(async (call) => {
    const ifRevision = kb.status.revision;
    /** @type {{removedRules: Rule[], removedTraits: ExampleTrait[]}} */
    const { removedRules, removedTraits } = await kb.post("/lint/fix", { dryRun: true }, call);
    const amount = [count(removedRules.length, "rule"), ...(kb.status.examples ? [count(removedTraits.length, "stated trait")] : [])].join(" and ");
    confirmed(`Remove ${amount}?`, "These can all go together, and everything that follows now will still follow. You can undo this.", "Remove them",
      async () => announce(kb, { ...(await kb.change("/lint/fix", { ifRevision })), stillFollow: [] }, `Removed ${amount}.`));
  }), { hidden: true });

  const load = () => loading.run(async (call) => {
    /** @type {Findings} */
    const found = await kb.get("/lint", call);
    fix.hidden = found.redundantRules.length + found.redundantTraits.length === 0;
    fill(findings, showFindings(found));
  });

  watch(load);
  load();
  return [
    heading("Lint", "What is redundant or odd, and why. A note that starts with “keep” exempts its rule or trait.", !server.readOnly && fix),
    planning.element, loading.element, findings,
  ];
}
