// Pick attributes, and see what follows from them.

import { badge, button, count, fill, h, heading } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { showSet, spelled } from "../shared/names.js";
import { writeRule } from "../shared/syntax.js";
import { Picker } from "../lib/picker.js";
import { Task } from "../lib/task.js";

/** How many attributes are offered to choose from, and how many each answer shows at first. */
const shown = 250, firstAnswers = 48;

/** @param {View} view */
export function closure({ kb, signal, parameters, watch, remember }) {
  const picker = new Picker(kb, "Pick an attribute", parameters.getAll("with"), load);
  picker.input.dataset.first = "";
  const task = new Task(signal);
  const follows = h("section", { class: "card stack", "aria-live": "polite" });
  const ruledOut = h("section", { class: "card stack" });
  const rest = h("section", { class: "card stack" });
  /** @type {Set<string> | undefined} the last closure, to tell what is new */
  let before;

  /** @param {Partial<Rule>} conclusion */
  function why(conclusion) {
    return address(kb.name, "ask", { rule: writeRule({ premise: picker.names, conclusion: [], ...conclusion }) });
  }

  /** @param {string[]} excluded */
  function showExcluded(excluded) {
    /** @param {string} name */
    const link = (name) => h("a", { class: "chip excluded", href: why({ conclusionNot: [name] }), title: "Why not?" }, spelled(name));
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
    const link = (name) => h("a", { class: `chip ${fresh.has(name) ? "new" : "derived"}`, href: why({ conclusion: [name] }), title: "Why?" }, spelled(name));
    fill(follows,
      h("div", { class: "row" },
        h("h2", {}, derived.length ? `${count(derived.length, "attribute")} follow${derived.length === 1 ? "s" : ""}` : "Nothing more follows"),
        fresh.size > 0 && badge(`${fresh.size} new`, "good"),
        support !== undefined && !kb.status.dependencies && badge(`${count(support, "object")} ha${support === 1 ? "s" : "ve"} them all`, support ? "plain" : "warn"),
        derived.length > 0 && h("span", { class: "muted" }, "Choose one to see why.")),
      derived.length > 0 && showSet([...new Set([...fresh, ...derived])], link, firstAnswers));
    before = new Set(closed);
  }

  function load() {
    remember({ with: picker.names });
    task.run(async (call) => {
      /** @type {[Closure, {attributes: string[], total: number}]} */
      const [answer, { attributes, total }] = await Promise.all([
        kb.post("/closure", { set: picker.names, excluded: true }, call),
        kb.get("/attributes", { ...call, query: { limit: shown } }),
      ]);
      const excluded = new Set(answer.closure && answer.excluded);
      showExcluded([...excluded]);
      if (!answer.closure) {
        fill(follows, h("p", { class: "callout bad" }, "These cannot go together. ", h("a", { href: why({ constraint: true }) }, "See the conflict")));
        return fill(rest);
      }
      showClosure(answer.closure, answer.support);
      const open = attributes.filter((name) => !before?.has(name) && !excluded.has(name));
      fill(rest, open.length > 0 && [
        h("div", { class: "row" }, h("h2", {}, "Still open"),
          h("span", { class: "muted" }, total > shown ? `Among the first ${shown} attributes. Type above to find the others.` : "Choose one to add it.")),
        showSet(open, (name) => button(spelled(name), () => picker.add(name), { class: "chip" }), shown),
      ]);
      return rest;
    });
  }

  watch(load);
  load();
  return [
    heading("Closure", "Pick attributes, and see what comes with them and what they rule out.", button("Clear", () => picker.set([]))),
    picker.element, task.element, follows, ruledOut, rest,
  ];
}
