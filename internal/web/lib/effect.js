// Says what an edit did: the warnings that the command gives, and what is newly decided.

import { count, h, joined, number } from "../shared/dom.js";
import { askAddress, here } from "../shared/links.js";
import { chip, exampleLink, objectChip, showLabelled, showLiterals, showRule, showSet, someOf, titled, whyLink } from "../shared/names.js";
import { literalsOf, writeName } from "../shared/syntax.js";
import { worded } from "./wording.js";

/** How many changes of each kind are shown at first. */
const shownChanges = 5;

/** @param {string[]} [warnings] */
export function showWarnings(warnings = []) {
  return warnings.map((warning) => h("p", { class: "callout warn" }, worded(warning)));
}

/**
 * Shows what deserves a second look. A new name is one, since it may be a typo.
 * @param {Change} change
 */
export function showRemarks({ newAttributes, newNames, notes, warnings, migration, written = [] }) {
  return [
    written.length > 0 && h("p", { class: "muted" }, "Written to ", written.length > 3 ? count(written.length, "file") : joined(written.map((path) => h("code", {}, path))), "."),
    ...(newNames.length ? [h("p", {}, `${count(newAttributes, "new attribute")}: `, showSet(newNames))] : []),
    ...notes.map((note) => h("p", { class: "muted" }, worded(note))),
    ...showWarnings(warnings),
    migration && showWarnings([`To hold this, the database went from file format ${migration.from} to ${migration.to}, which earlier releases of kbase cannot open. The old file is ${migration.backup}.`]),
  ];
}

/**
 * Shows traits by example, each linked to its proof.
 * @param {ExampleTrait[]} traits
 * @param {string} [implied] an example that need not be named
 */
function showTraits(traits, implied) {
  /** @type {Map<string, ExampleTrait[]>} */
  const byExample = new Map();
  for (const trait of traits) byExample.set(trait.example, [...(byExample.get(trait.example) ?? []), trait]);
  /** @type {(trait: ExampleTrait, index: number) => Node} */
  const show = ({ example, attribute, has }, i) => h(example === implied ? "div" : "span", {}, i > 0 && example !== implied && ", ", !has && h("span", { class: "not" }, "not "),
    h("a", { class: "name", href: here("example", { name: example, trait: attribute }) }, titled(attribute)));
  return someOf([...byExample], ([example, own]) => h("div", {}, example !== implied && [exampleLink(example), ": "], someOf(own, show)), 5);
}

/**
 * Shows what is written about an item, as it is written.
 * @param {Prose} prose
 * @param {string[]} [aliases]
 */
function showAbout({ note, fields = [] }, aliases = []) {
  const lines = [note, ...fields.map(({ key, value }) => `${key}: ${value}`)].filter(Boolean).join("\n");
  const isShort = lines.length < 120 && !lines.includes("\n");
  return [
    aliases.length > 0 && [" aka ", showSet(aliases, objectChip)],
    lines && [" ", isShort ? h("span", { class: "note" }, lines) : h("details", {}, h("summary", {}, "With its prose"), h("pre", {}, lines))],
  ];
}

/** @param {Rule} rule */
function showWritten(rule) {
  return h("div", {}, showLabelled(rule), showAbout(rule));
}

/** @param {StatedTraits} stated */
function showStated({ example, has, lacks, note, fields, aliases }) {
  const literals = literalsOf({ has, lacks });
  return h("span", {}, exampleLink(example), literals.length > 0 && [": ", showLiterals(literals)], showAbout({ note, fields }, aliases));
}

/**
 * Shows the attributes that an edit made impossible, and the traits and open questions that it decided or left undecided.
 * @param {Difference | undefined} effect
 * @param {string} [implied] the example on screen
 * @returns {Child}
 */
export function showEffect(effect, implied) {
  const { impossibleAttributes: lost = [] } = effect ?? {};
  const impossible = lost.length > 0 && h("p", { class: "callout warn" }, `This makes ${count(lost.length, "attribute")} impossible: `,
    someOf(lost, (name, i) => h("span", {}, i > 0 && ", ", h("a", { href: askAddress(`${writeName(name)} -> false`) }, titled(name)))));
  if (!effect?.summary) return impossible;
  const { summary } = effect;
  /** @type {(title: string, traits: ExampleTrait[], total: number, examples: number) => Child} */
  const traits = (title, listed, total, examples) => total > 0 && h("div", {},
    h("h3", {}, `${count(total, "trait")} ${title}`, !implied && `, of ${count(examples, "example")}`),
    showTraits(listed, implied),
    total > listed.length && h("p", { class: "muted" }, `The first ${number(listed.length)} are listed.`));
  /** @type {(title: string, questions: Rule[], total: number) => Child} */
  const questions = (title, listed, total) => total > 0 && h("details", {},
    h("summary", {}, `${count(total, "question")} ${title}`),
    someOf(listed, (rule) => h("p", {}, showRule(rule), " ", whyLink(rule, "Ask")), 10));
  return [
    impossible,
    summary.traitsGained + summary.traitsLost === 0 && h("p", { class: "muted" }, "The known traits are the same as before."),
    traits("newly decided", effect.traitsGained, summary.traitsGained, summary.examplesGaining),
    traits("no longer known", effect.traitsLost, summary.traitsLost, summary.examplesLosing),
    questions("settled", effect.questionsSettled, summary.questionsSettled),
    questions("reopened", effect.questionsReopened, summary.questionsReopened),
  ];
}

/** @param {Thing} object */
function showObject({ name, attributes }) {
  return h("span", {}, h("b", {}, h("bdi", {}, name)), " has ", showSet(attributes));
}

/** @param {Detail} detail */
function showDetail({ attribute, aliases, description, fields, dual }) {
  return h("span", {}, chip(attribute), dual && [" with the dual ", chip(dual)], showAbout({ note: description, fields }, aliases));
}

/**
 * An example's traits are stored in groups, so the loss of one trait reads as a group that
 * went and another that came. This leaves the traits that are not on both sides.
 * @param {StatedTraits[]} groups
 * @param {StatedTraits[]} others
 */
function netStated(groups, others) {
  /** @param {StatedTraits} group */
  const about = ({ note, fields, aliases }) => JSON.stringify([note, fields, aliases]);
  return groups.flatMap((group) => {
    const alike = others.filter((other) => other.example === group.example && about(other) === about(group));
    const [has, lacks] = /** @type {const} */ (["has", "lacks"]).map((side) => group[side].filter((name) => !alike.some((other) => other[side].includes(name))));
    return alike.length && has.length + lacks.length === 0 ? [] : { ...group, has, lacks };
  });
}

/**
 * @param {Difference} d
 * @param {boolean} [planned] whether the edit is yet to be made
 */
export function showDifference(d, planned = false) {
  /** @type {(verb: string, side: "added" | "removed", other: "added" | "removed") => [string, Node[]][]} */
  const changes = (verb, side, other) => {
    /** @type {(noun: string, shown: Node[], amount?: number) => [string, Node[]]} */
    const part = (noun, shown, amount = shown.length) => [`${verb} ${count(amount, noun)}`, shown];
    const attributes = d[`${side}Attributes`], stated = netStated(d[`${side}Stated`], d[`${other}Stated`]);
    return [
      part("attribute", attributes.length ? [showSet(attributes)] : [], attributes.length),
      part("rule", d[`${side}Rules`].map(showWritten)),
      part("non-implication", d[`${side}NonImplications`].map(showWritten)),
      part("object", d[`${side}Objects`].map(showObject)),
      part("stated trait", stated.filter((group) => literalsOf(group).length).map(showStated), stated.flatMap(literalsOf).length),
      [verb, [...stated.filter((group) => !literalsOf(group).length).map(showStated), ...d[`${side}Details`].map(showDetail)]],
    ];
  };
  /** @type {[string, Node[]][]} */
  const parts = [
    ...changes(planned ? "Removes" : "Removed", "removed", "added"),
    ...changes(planned ? "Adds" : "Added", "added", "removed"),
    ["Renamed", [...d.renamed, ...d.renamedExamples].map(({ from, to }) => h("span", {}, objectChip(from), " to ", objectChip(to)))],
  ];
  /** @type {(title: string, rules: Rule[]) => Child} */
  const meaning = (title, rules) => rules.length > 0 && h("details", { open: rules.flatMap(({ conclusion }) => conclusion).length <= shownChanges },
    h("summary", {}, title), someOf(rules, (rule) => h("p", {}, showRule(rule)), shownChanges));
  return h("div", { class: "stack difference" },
    h("dl", { class: "keys" }, parts.map(([title, items]) => items.length > 0 && [h("dt", { class: "muted" }, title), h("dd", { class: "stack" }, someOf(items, (item) => item, shownChanges))])),
    meaning("Now follows", d.gained), meaning("No longer follows", d.lost),
    d.equivalent && h("p", { class: "muted" }, `The same rules ${planned ? "would follow as now" : "follow as before"}.`),
    showEffect(d),
    d.truncated && h("p", { class: "muted" }, "Some of these lists, and their counts, are cut short."));
}
