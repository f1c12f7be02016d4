// Shows whether a rule follows: its proof, the examples that refute it, or that it is open.

import { showArgument } from "../shared/argument.js";
import { badge, button, count, fill, h } from "../shared/dom.js";
import { here } from "../shared/links.js";
import { chip, exampleLink, objectChip, showAll, showExamples, showLiterals, showRule, showSet, someOf } from "../shared/names.js";
import { drawProof } from "../shared/proof.js";
import { literalsOf, sidesOf, writePattern, writeRule } from "../shared/syntax.js";
import { askName } from "./dialogs.js";
import { announce, complain } from "./notices.js";

/** @param {Answer} answer */
function verdictBadge({ entailed, verdict, object, rule }, isContext = false) {
  if (verdict === "follows") return badge("Follows", "good");
  if (verdict === "refuted") return badge("Refuted", "bad");
  if (verdict === "open") return badge("Open", "warn");
  if (entailed) return badge("Yes", "good");
  return badge(isContext && object === undefined && rule.constraint ? "No, but nothing breaks it" : "No", isContext && object === undefined ? "warn" : "bad");
}

/**
 * @param {KB} kb
 * @param {Answer} answer
 */
function showSupport(kb, { objects = [], total = 0 }) {
  if (kb.status.dependencies) return h("p", {}, "Any two rows of the table that agree on the left side also agree on the right.");
  if (objects.length === 0) return h("p", {}, "No object has everything on the left, so none can contradict it.");
  return [
    h("h2", {}, `${count(total, "object")} support${total === 1 ? "s" : ""} it, and none is against it`),
    showSet(objects, objectChip, 100),
    total > objects.length && h("p", { class: "muted" }, `The first ${objects.length} are listed.`),
  ];
}

/** @param {Answer} answer */
function showProof(answer) {
  const { rule, proof = [], argument } = answer;
  if (proof.length === 0) return h("p", {}, "It needs no rule: it holds by logic alone.");
  const impossible = !rule.constraint && argument?.contradiction;
  return [
    h("h2", {}, `Proof, by ${count(proof.length, "rule")}`),
    impossible && h("p", { class: "callout warn" }, "The left side is impossible, so everything follows from it."),
    showArgument(answer),
    drawProof(answer),
  ];
}

/** @param {Answer} answer */
function showModel({ rule, counterexample = [] }) {
  const has = new Set(counterexample);
  const given = rule.premise.filter((name) => has.has(name));
  const others = counterexample.filter((name) => !given.includes(name));
  const lacks = [...new Set(sidesOf(rule).flat().map(({ attribute }) => attribute))].filter((name) => !has.has(name));
  return h("dl", { class: "keys" },
    given.length > 0 && [h("dt", {}, "It has"), h("dd", {}, showSet(given))],
    others.length > 0 && [h("dt", {}, given.length ? "and also" : "It has"), h("dd", {}, showSet(others, (name) => chip(name, "derived"), 100))],
    lacks.length > 0 && [h("dt", {}, counterexample.length ? "but not" : "It lacks"), h("dd", {}, showSet(lacks, (name) => chip(name, "lacking")))]);
}

/**
 * @param {KB} kb
 * @param {Answer} answer
 */
function showBreakingObject(kb, answer) {
  const { rule, object, objects = [], total = 0, counterexample = [] } = answer;
  if (object !== undefined && kb.status.dependencies) {
    return [h("h2", {}, "A counterexample: ", h("bdi", {}, object)), h("p", {}, "They agree on exactly these columns: ", showSet(counterexample))];
  }
  if (object !== undefined) {
    return [
      h("h2", {}, "A counterexample: ", h("bdi", {}, object)),
      showModel(answer),
      total > 1 && [h("h3", {}, `In all, ${count(total, "object")} break it`), showSet(objects, objectChip)],
    ];
  }
  const [premise] = sidesOf(rule);
  if (rule.constraint && premise.length > 0 && !rule.premiseAny) {
    return [
      h("h2", {}, "No object has ", showAll(premise), ", but a context entails no constraint"),
      h("p", {}, "The set of all attributes counts as a model of every context, even if it is no object. To rule a set out, add the constraint to a knowledge base of rules."),
    ];
  }
  return [
    h("h2", {}, "No object breaks it, but a model does"),
    h("p", {}, "The models of a context are all that its objects can have in common, and the set of all attributes. This one is no object."),
    showModel(answer),
  ];
}

/**
 * Returns the traits of every counterexample to a rule, or nothing if there is a choice.
 * @param {Rule} rule
 * @returns {Traits | undefined}
 */
function breakingTraits({ premise, premiseNot = [], premiseAny, conclusion, conclusionNot = [], conclusionAny, both, group }) {
  if (both || group || premiseAny || (!conclusionAny && conclusion.length + conclusionNot.length > 1)) return undefined;
  return { has: [...premise, ...conclusionNot], lacks: [...premiseNot, ...conclusion] };
}

/**
 * Returns the one attribute that a rule concludes about, if it is one.
 * @param {Rule} rule
 */
function soleConclusion(rule) {
  const [, conclusion] = sidesOf(rule);
  return conclusion.length === 1 && !rule.both ? conclusion[0].attribute : undefined;
}

/**
 * Lists the examples that have the premise, and of which the conclusion is unknown.
 * @param {View} view
 * @param {Rule} rule
 */
function showCandidates({ kb, signal }, rule) {
  const element = h("div", { class: "stack" });
  const attribute = soleConclusion(rule);
  if (attribute === undefined || rule.premiseAny) return element;
  kb.post("/search", { has: rule.premise, lacks: rule.premiseNot, unknown: [attribute] }, { signal }).then((/** @type {Matches} */ { examples, total }) => {
    if (total > 0) fill(element, h("h3", {}, `${count(total, "example")} might refute it`), showExamples(examples, attribute));
  }, () => {}); // the verdict stands without them
  return element;
}

/**
 * @param {View} view
 * @param {Rule} rule which does not follow
 */
function offerToSettle({ kb, server }, rule) {
  if (server.readOnly) return null;
  const traits = breakingTraits(rule);
  const add = () => kb.edit([{ op: "add", rule: writeRule(rule) }]).then((change) => announce(kb, change, "Added the rule."), complain);
  const refute = () => askName("Name the counterexample", "Add it", "", async (name) =>
    announce(kb, await kb.edit([{ op: "new-example", name, traits: literalsOf(traits ?? {}) }]), `Stored the example ${name}.`));
  const deny = () => kb.edit([{ op: "add", rule: { ...rule, nonImplication: true } }]).then((change) => announce(kb, change, "Added the non-implication."), complain);
  return h("div", { class: "row" },
    button("It should hold: add it as a rule", add),
    traits && [button("I know a counterexample…", refute), button("It does not hold: record that", deny)]);
}

/** @param {string} citation of a non-implication: its label, or else its text */
function nonImplicationLink(citation) {
  return h("a", { href: citation.includes("-/->") ? here("non-implications") : here("rule", { label: citation }) }, h("bdi", {}, citation));
}

/**
 * @param {string} title
 * @param {Showing} showing
 */
function showSide(title, showing) {
  const literals = literalsOf(showing.traits);
  return literals.length > 0 && h("div", { class: "stack" },
    h("p", {}, title, " ", showLiterals(literals), showing.proof.length === 0 && h("span", { class: "muted" }, ", as is stated of it")),
    showing.proof.length > 0 && showArgument({ entailed: true, ...showing }));
}

/** @param {Answer} answer */
function showRefutation({ rule, examples: all = [], nonImplications = 0, witness }) {
  const traits = breakingTraits(rule), examples = all.slice(0, all.length - nonImplications), cited = all.slice(examples.length);
  const amounts = [examples.length > 0 && count(examples.length, "example"), cited.length > 0 && count(cited.length, "non-implication")].filter(Boolean);
  return [
    h("h2", {}, `${amounts.join(" and ")} refute${all.length === 1 ? "s" : ""} it`),
    examples.length > 0 && showExamples(examples, soleConclusion(rule), 12),
    cited.length > 0 && h("div", { class: "index" }, someOf(cited, (citation) => h("div", {}, nonImplicationLink(citation)), 12)),
    traits && examples.length > 1 && h("p", {}, h("a", { href: here("examples", { q: writePattern(traits) }) }, "Narrow them down")),
    witness && [
      h("h2", { class: "part" }, "Why ", witness.nonImplication ? ["the thing that ", nonImplicationLink(witness.example), " speaks of"] : exampleLink(witness.example), " does"),
      showSide("For the premise:", witness.premise), showSide("Against the conclusion:", witness.against),
    ],
  ];
}

/**
 * @param {View} view
 * @param {Answer} answer
 * @returns {Child}
 */
function showReason(view, answer) {
  const { kb } = view;
  const { rule, entailed, verdict } = answer;
  if (kb.status.kind === "context") return entailed ? showSupport(kb, answer) : showBreakingObject(kb, answer);
  if (entailed) return showProof(answer);
  if (verdict === "refuted") return showRefutation(answer);
  if (verdict === "open") {
    return [
      h("h2", {}, "The rules do not give it, and no example refutes it"),
      showCandidates(view, rule),
      h("details", {}, h("summary", {}, "What a counterexample could look like"), showModel(answer)),
      offerToSettle(view, rule),
    ];
  }
  return [h("h2", {}, "A counterexample"), h("p", { class: "muted" }, "This case obeys every stored rule, and breaks yours."), showModel(answer), offerToSettle(view, rule)];
}

/**
 * @param {View} view
 * @param {Answer} answer
 */
export function showVerdict(view, answer) {
  return [
    h("div", { class: "verdict question" }, verdictBadge(answer, view.kb.status.kind === "context"), " ", showRule(answer.rule)),
    h("section", { class: "card stack" }, showReason(view, answer)),
  ];
}
