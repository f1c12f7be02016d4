// What is redundant or odd, each with its reason.

import { showArgument } from "../shared/argument.js";
import { badge, button, count, fill, h, heading, joined, number } from "../shared/dom.js";
import { attributeLink, citation, exampleLink, showLiteral, showLiterals, showRule, someOf } from "../shared/names.js";
import { literalsOf } from "../shared/syntax.js";
import { confirmRemoval } from "../lib/removal.js";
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

/** @param {object} finding which has a place if it is of a source folder */
function showWhere(finding) {
  const { file, line } = /** @type {Partial<Diagnostic>} */ (finding);
  return file && h("p", { class: "muted place" }, h("code", {}, `${file}:${line}`));
}

/** @param {Findings} found */
function showFindings(found) {
  /**
   * @template {Exclude<keyof Findings, "total" | "counts" | "kept" | "truncated">} K
   * @param {K} kind
   * @param {string} title
   * @param {string} meaning
   * @param {(finding: NonNullable<Findings[K]>[number]) => Child} show
   */
  function showKind(kind, title, meaning, show) {
    /** @type {NonNullable<Findings[K]>[number][]} */
    const listed = found[kind] ?? [];
    const total = found.counts[kind];
    return listed.length > 0 && h("section", { class: "card stack" },
      h("div", {}, h("h2", {}, title, " ", badge(number(total))), h("p", { class: "muted" }, meaning, total > listed.length && ` The first ${number(listed.length)} are listed.`)),
      h("div", { class: "findings" }, someOf(listed, (finding) => h("div", {}, show(finding), showWhere(finding)), shown)));
  }
  /** @param {AttributeFinding} finding */
  const showAttributes = ({ attributes, reason }) => [joined(attributes.map(attributeLink)), showReason(reason)];
  return [
    found.total === 0 && h("p", { class: "card empty" }, "Nothing to report: no rule or trait is redundant, and no attribute or example is odd."),
    showKind("contradictions", "Contradictions", "Everything follows from a contradiction, so mend these first.",
      ({ message, example, why }) => (why ? [example && h("p", {}, exampleLink(example), " is impossible."), showArgument(why)] : message)),
    showKind("redundantRules", "Redundant rules", "Each follows from the other rules.",
      (rule) => [citation(rule), ": ", showRule(rule), showReason(rule.reason)]),
    showKind("redundantTraits", "Redundant traits", "Each is stated, and also follows from the other traits of its example.",
      ({ example, attribute, has, reason }) => [exampleLink(example, attribute), ": ", showLiteral({ attribute, not: !has }), showReason(reason)]),
    showKind("equivalentAttributes", "Equivalent attributes", "They imply each other.", showAttributes),
    showKind("impossibleAttributes", "Impossible attributes", "Nothing can have them.", showAttributes),
    showKind("alwaysTrueAttributes", "Attributes that are always true", "Everything has them.", showAttributes),
    showKind("unusedAttributes", "Unused attributes", "No rule and no stated trait mentions them.", showAttributes),
    showKind("indistinguishableExamples", "Examples that cannot be told apart", "They have the same known traits.",
      ({ examples }) => joined(examples.map((name) => exampleLink(name)))),
    showKind("brokenLinks", "Broken links", "No attribute, example or label has the name that they link to.",
      ({ target, in: item }) => [h("code", {}, `[[${target}]]`), " in ", h("bdi", {}, item)]),
    found.kept > 0 && h("p", { class: "muted" }, `Not listed: ${count(found.kept, "finding")} of items that are marked “keep”.`),
  ];
}

/** @param {View} view */
export function lint({ kb, server, signal, watch }) {
  const loading = new Task(signal);
  const findings = h("div", { class: "stack" });

  const remove = () => confirmRemoval(kb, { title: "Remove what is redundant?", verb: "Remove them", done: "Removed what was redundant.", path: "/lint/fix" });
  const fix = button("Remove what is redundant…", remove, { hidden: true });

  const load = () => loading.run(async (call) => {
    /** @type {Findings} */
    const found = await kb.get("/lint", call);
    fix.hidden = found.redundantRules.length + found.redundantTraits.length === 0;
    fill(findings, showFindings(found));
  });

  watch(load);
  load();
  return [
    heading("Lint", "What is redundant or odd, and why. A field “keep”, or a note whose first word is that, exempts its item.", !server.readOnly && fix),
    loading.element, findings,
  ];
}
