// Shows the answers of a published site: verdicts, traits, consequences and matching examples.

import { showArgument } from "../shared/argument.js";
import { badge, count, fill, h, number } from "../shared/dom.js";
import { exampleLink, showLiteral, showLiterals, showRule, someOf } from "../shared/names.js";
import { writeRule } from "../shared/syntax.js";
import { askAddress, titleOf } from "./links.js";

/** @typedef {import("./base.js").Base} Base */

const listedAtOnce = 60;

/**
 * @param {string} heading
 * @param {number} total
 * @param {Child[]} content
 */
export function part(heading, total, ...content) {
  return total > 0 && h("section", {}, h("h2", {}, heading, " ", h("span", { class: "count" }, number(total))), content);
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Child} show
 */
function index(items, show) {
  return h("div", { class: "index" }, someOf(items, (item) => h("div", {}, show(item)), listedAtOnce));
}

/**
 * @param {Base} base
 * @param {Witness} witness
 */
export function witnessLink(base, { name, path, denies }) {
  if (!denies) return exampleLink(name);
  return h("span", {}, h("a", { href: path }, name || "the non-implication"), ": ", showRule({ ...base.rule(denies), nonImplication: true }));
}

/** @type {(premise: number[], literal?: number) => Statement} one that concludes a literal, or else false */
const implication = (premise, literal) => ({ premise, conclusion: literal === undefined ? [] : [literal], conclusionAny: literal === undefined });

/** @param {Explanation} explanation */
function showProof(explanation) {
  return explanation.proof?.length || explanation.stated ? showArgument(explanation) : h("p", {}, "It holds by logic alone.");
}

/**
 * Shows why a witness has some traits.
 * @param {Base} base
 * @param {Witness} witness
 * @param {number[]} literals
 */
function showTraitsOf(base, witness, literals) {
  const proof = base.prove({ premise: [], conclusion: literals }, witness.stated);
  return proof && showProof(proof);
}

/**
 * @param {Base} base
 * @param {Witness[]} refuting
 * @param {number[][]} breaches
 */
function showRefutation(base, refuting, breaches) {
  if (base.data.context) return part("Counterexamples", refuting.length, index(refuting, (x) => witnessLink(base, x)));
  /** @param {Witness} x */
  const breachOf = (x) => breaches.find((breach) => breach.every((literal) => base.knows(x, literal))) ?? [];
  const reason = h("section", { class: "card stack" });
  /** @param {Witness} x */
  const explain = (x) => fill(reason, h("h2", {}, witnessLink(base, x)), showTraitsOf(base, x, breachOf(x)));
  /** @param {Witness} x */
  const statedParts = (x) => breachOf(x).filter((literal) => x.stated.includes(literal)).length;
  explain(refuting.reduce((best, x) => (statedParts(x) > statedParts(best) ? x : best)));
  /** @param {Witness} x */
  const why = (x) => h("button", { class: "link muted", onclick: () => explain(x).scrollIntoView({ block: "nearest" }) }, "why");
  return [reason, refuting.length > 1 && part("Counterexamples", refuting.length, index(refuting, (x) => [witnessLink(base, x), " ", why(x)]))];
}

/**
 * @param {Base} base
 * @param {number[][]} breaches
 */
function showOpen(base, breaches) {
  if (base.data.context) {
    return h("p", {}, "No object breaks it, but it does not follow: the models of a context are all that its objects have in common, and the set of all attributes.");
  }
  const candidates = base.examples.filter((x) => breaches.some((breach) => breach.some((l) => base.knows(x, l)) && !breach.some((l) => base.knows(x, l ^ 1))));
  return [
    h("p", {}, "The rules do not give it, and no example refutes it."),
    part("Examples that might", candidates.length, index(candidates, (x) => witnessLink(base, x))),
  ];
}

/**
 * @param {Base} base
 * @param {Statement} goal
 */
export function showVerdict(base, goal) {
  const answer = base.ask(goal), { verdict, refuting, breaches, proof = [], argument } = answer, rule = base.rule(goal);
  /** @type {(mark: Child, ...reason: Child[]) => Child} */
  const show = (mark, ...reason) => [h("div", { class: "verdict question" }, mark, " ", showRule(rule)), reason];
  if (verdict === "refuted") return show(badge("Refuted", "bad"), showRefutation(base, refuting, breaches));
  if (verdict === "open") return show(badge(base.data.context ? "No" : "Open", "warn"), showOpen(base, breaches));
  if (base.data.context) {
    const having = goal.premiseAny ? [] : base.matching(goal.premise);
    return show(badge("Follows", "good"), h("p", {}, "No object breaks it."), part("Objects that support it", having.length, index(having, (x) => witnessLink(base, x))));
  }
  return show(badge("Follows", "good"), h("section", { class: "card stack" },
    proof.length > 0 && h("h2", {}, `Proof, by ${count(proof.length, "rule")}`),
    argument?.contradiction && !rule.constraint && h("p", { class: "callout warn" }, "The left side is impossible, so everything follows from it."),
    showProof(answer)));
}

/**
 * Shows why nothing has all the literals, if that is so.
 * @param {Base} base
 * @param {number[]} literals
 */
function showImpossible(base, literals) {
  const proof = !base.data.context && base.prove(implication(literals));
  return proof && [
    h("div", { class: "verdict question" }, badge("Impossible", "bad"), " ", h("span", { class: "rule" }, showLiterals(literals.map(base.literal)))),
    h("section", { class: "card stack" }, showProof(proof)),
  ];
}

/**
 * @param {Base} base
 * @param {number[]} given
 */
export function showConsequences(base, given) {
  const impossible = showImpossible(base, given);
  if (impossible) return impossible;
  if (base.data.context && base.matching(given).length === 0) return h("p", {}, "No object fits.");
  const following = base.consequences(given);
  /** @type {(heading: string, sign: number) => Child} */
  const list = (heading, sign) => {
    const literals = following.filter((literal) => (literal & 1) === sign);
    return part(heading, literals.length, index(literals, (literal) =>
      [showLiteral(base.literal(literal & ~1)), " ", h("a", { class: "link muted", href: askAddress(writeRule(base.rule(implication(given, literal)))) }, "why")]));
  };
  return [
    h("p", { class: "question rule" }, showLiterals(given.map(base.literal))),
    following.length ? [list("Implies", 0), list("Rules out", 1)] : h("p", {}, "Nothing more follows from it."),
  ];
}

/**
 * @param {Base} base
 * @param {{literals: number[], unknown: number[]}} pattern
 */
export function showMatches(base, { literals, unknown }) {
  const found = base.matching(literals, unknown), noun = base.data.context ? "object" : "example";
  const wanted = [...literals.map((l) => showLiteral(base.literal(l))), ...unknown.map((a) => [showLiteral(base.literal(2 * a)), h("span", { class: "keyword" }, " unknown")])];
  const understood = h("p", { class: "question rule" }, wanted.map((shown, i) => [i > 0 && ", ", shown]));
  if (found.length > 0) return [understood, part(`Matching ${noun}s`, found.length, index(found, (x) => witnessLink(base, x)))];
  const unnamed = unknown.length > 0 ? [] : base.matching(literals, [], base.data.witnesses);
  return showImpossible(base, literals) || [
    understood, h("p", {}, `No ${noun} is known to match`, !base.data.context && unknown.length === 0 && ", although the rules allow one", "."),
    unnamed.length > 0 && h("p", {}, "One exists by ", witnessLink(base, unnamed[0]), "."),
  ];
}

/**
 * Shows why an example has or lacks an attribute.
 * @param {Base} base
 * @param {Witness} example
 * @param {number} attribute
 */
export function showTrait(base, example, attribute) {
  const literal = [2 * attribute, 2 * attribute + 1].find((l) => base.knows(example, l));
  return [
    h("p", { class: "question rule" }, exampleLink(example.name, base.literal(2 * attribute).attribute), ": ", showLiteral(base.literal(literal ?? 2 * attribute))),
    h("section", { class: "card stack" }, literal === undefined ? h("p", {}, "This is unknown.") : showTraitsOf(base, example, [literal])),
  ];
}

/**
 * Lists all traits of an example, for which its own page may have no room.
 * @param {Base} base
 * @param {Witness} example
 */
export function showTraits(base, example) {
  const { attributes, context } = base.data;
  /** @type {(heading: string, fits: (has: number) => boolean, proved?: boolean) => Child} */
  const list = (heading, fits, proved = !context) => {
    const found = attributes.filter((_, a) => fits(2 * a));
    return part(heading, found.length, index(found, (item) => [h("a", { href: item.path }, titleOf(item)), " ",
      proved && h("a", { class: "link muted", href: `ask.html?${new URLSearchParams({ of: example.name, is: item.name })}` }, "why")]));
  };
  return [
    h("p", { class: "question" }, exampleLink(example.name)),
    list("Has", (has) => base.knows(example, has)), list("Lacks", (has) => base.knows(example, has + 1)),
    list("Unknown", (has) => !base.knows(example, has) && !base.knows(example, has + 1), false),
  ];
}
