// Pick attributes, and see what follows from them.

import { showArgument } from "../shared/argument.js";
import { badge, button, count, fill, h, heading, joined } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { showLiteral, showLiterals, showSet, titled } from "../shared/names.js";
import { literalsOf, writePattern, writeRule } from "../shared/syntax.js";
import { Picker } from "../lib/picker.js";
import { showBrief } from "../lib/rendered.js";
import { Task } from "../lib/task.js";

/** How many attributes are offered to choose from, and how many each answer shows at first. */
const shown = 250, firstAnswers = 48;

const maxWaysOut = 10;

/** @param {View} view */
export function closure({ kb, signal, parameters, watch, remember }) {
  const ofRules = kb.status.kind === "rules";
  const picker = new Picker(kb, "Pick an attribute", { has: parameters.getAll("with"), lacks: ofRules ? parameters.getAll("without") : undefined }, load);
  picker.input.dataset.first = "";
  const task = new Task(signal);
  const follows = h("section", { class: "card stack", "aria-live": "polite" });
  const ruledOut = h("section", { class: "card stack" });
  const rest = h("section", { class: "card stack" });
  /** @type {Set<string> | undefined} the last closure, to tell what is new */
  let before;

  /** @param {Partial<Rule>} conclusion */
  function why(conclusion) {
    return address(kb.name, "ask", { rule: writeRule({ premise: picker.names, premiseNot: picker.lacks, conclusion: [], ...conclusion }) });
  }

  /** @param {string[]} excluded */
  function showExcluded(excluded) {
    /** @param {string} name */
    const link = (name) => h("a", { class: "chip excluded", href: why({ conclusionNot: [name] }), title: "Why not?" }, titled(name));
    fill(ruledOut, excluded.length > 0 && [
      h("h2", {}, `${count(excluded.length, "attribute")} ${excluded.length === 1 ? "is" : "are"} ruled out`),
      showSet(excluded, link, firstAnswers),
    ]);
  }

  /**
   * @param {string[]} closed
   * @param {number} [support]
   */
  function showClosure(closed, support) {
    const derived = closed.filter((name) => !picker.names.includes(name));
    const fresh = new Set(derived.filter((name) => before && !before.has(name)));
    /** @param {string} name */
    const link = (name) => h("a", { class: `chip ${fresh.has(name) ? "new" : "derived"}`, href: why({ conclusion: [name] }), title: "Why?" }, titled(name));
    fill(follows,
      h("div", { class: "row" },
        h("h2", {}, derived.length ? `${count(derived.length, "attribute")} follow${derived.length === 1 ? "s" : ""}` : "Nothing more follows"),
        fresh.size > 0 && badge(`${fresh.size} new`, "good"),
        support !== undefined && !kb.status.dependencies && badge(`${count(support, "object")} ha${support === 1 ? "s" : "ve"} them all`, support ? "plain" : "warn"),
        derived.length > 0 && h("span", { class: "muted" }, "Choose one to see why.")),
      derived.length > 0 && showSet([...new Set([...fresh, ...derived])], link, firstAnswers));
    before = new Set(closed);
  }

  /** @param {Conflict} explained */
  function showConflict({ conflict, drop, why }) {
    const culprits = literalsOf(conflict);
    /** @param {Traits} traits */
    const wayOut = (traits) => h("tr", {}, h("td", {}, showLiterals(literalsOf(traits))), h("td", { class: "tight" },
      button("Drop", () => picker.set(picker.literals.filter(({ attribute }) => !traits.has.includes(attribute) && !traits.lacks.includes(attribute))),
        { class: "link", "aria-label": `Drop ${writePattern(traits)}` })));
    return [
      h("p", { class: "callout bad" }, culprits.length === 0 ? "The rules contradict each other, whatever is picked."
        : [joined(culprits.map(showLiteral)), culprits.length === 1 ? " is impossible." : " cannot go together."]),
      drop.length > 0 && [h("h2", {}, "Ways out"), h("p", { class: "muted" }, "Dropping the choices of any one row makes the rest possible."), h("table", { class: "list" }, drop.map(wayOut))],
      why && [h("h2", {}, "Why"), showArgument(why, ({ note }) => showBrief(kb, note))],
    ];
  }

  function load() {
    remember({ with: picker.names, without: picker.lacks });
    task.run(async (call) => {
      /** @type {[Closure, {attributes: string[], total: number}]} */
      const [answer, { attributes, total }] = await Promise.all([
        kb.post("/closure", { set: picker.names, lacks: picker.lacks, excluded: true }, call),
        kb.get("/attributes", { ...call, query: { limit: shown } }),
      ]);
      const excluded = new Set(answer.closure && answer.excluded);
      showExcluded([...excluded].filter((name) => !picker.lacks.includes(name)));
      if (!answer.closure) {
        fill(follows, showConflict(await kb.post("/consistent", { set: picker.names, lacks: picker.lacks, explain: true, limit: maxWaysOut }, call)));
        return fill(rest);
      }
      showClosure(answer.closure, answer.support);
      const open = attributes.filter((name) => !before?.has(name) && !excluded.has(name));
      fill(rest, open.length > 0 && [
        h("div", { class: "row" }, h("h2", {}, "Still open"),
          h("span", { class: "muted" }, total > shown ? `Among the first ${shown} attributes. Type above to find the others.` : "Choose one to add it.")),
        showSet(open, (name) => button(titled(name), () => picker.add({ attribute: name }), { class: "chip" }), shown),
      ]);
      return rest;
    });
  }

  watch(load);
  load();
  return [
    heading("Closure", ["Pick attributes, and see what comes with them and what they rule out.", ofRules && [" Type ", h("code", {}, "not a"), " to do without one."]], button("Clear", () => picker.set([]))),
    picker.element, task.element, follows, ruledOut, rest,
  ];
}
