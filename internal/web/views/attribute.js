// One attribute: its description, its rules, and the examples with and without it.

import { badge, button, fill, h, heading, joined, number } from "../shared/dom.js";
import { attributeAddress, attributeTitle, here } from "../shared/links.js";
import { attributeLink, objectChip, ruleRow, showExamples, showSet } from "../shared/names.js";
import { needsQuotes, writeName, writePattern } from "../shared/syntax.js";
import { editAttribute } from "../lib/editor.js";
import { Pager } from "../lib/pager.js";
import { showBrief, showPlace, showProse } from "../lib/rendered.js";
import { Task } from "../lib/task.js";

/** How many examples each list shows at first. */
const shown = 6;

/** @param {View} view */
export function attribute(view) {
  const { kb, server, signal, parameters, watch } = view;
  const name = parameters.get("name") ?? "";
  const isContext = kb.status.kind === "context";
  const loading = new Task(signal);
  const title = h("span", {}, attributeTitle(name) ?? name);
  const about = h("div", { class: "stack" });
  const actions = h("span", { class: "row" });
  const facts = h("p", { class: "muted" });
  const groups = h("div", { class: "columns" });

  const rules = new Pager(signal, {
    size: 25,
    tools: h("h2", {}, "Its rules"),
    async fetch(page, call) {
      const { rules, total } = await kb.get("/rules", { ...call, query: { ...page, attribute: name } });
      return { total, content: total ? h("table", { class: "list" }, rules.map((/** @type {Rule} */ rule) => ruleRow(rule, showBrief(kb, rule.note)))) : h("p", { class: "empty" }, "No rule mentions it.") };
    },
  });
  const body = h("div", { class: "stack", hidden: true }, about, facts, groups, !isContext && rules.element);

  /**
   * @param {string} title
   * @param {Partial<Pattern>} pattern
   * @param {Call} call
   */
  async function showGroup(title, pattern, call) {
    /** @type {Matches} */
    const { examples, total, possible } = await kb.post("/search", pattern, call);
    const search = here("examples", { q: writePattern(pattern) });
    const none = pattern.unknown || isContext ? "None." : possible ? "None is known." : ["There can be none. ", h("a", { href: search }, "Why?")];
    return h("section", { class: "card stack" },
      h("h2", {}, title, " ", badge(number(total))),
      total === 0 ? h("p", { class: "muted" }, none) : isContext ? showSet(examples, objectChip) : showExamples(examples.slice(0, shown), name),
      !isContext && total > shown && h("a", { href: search }, `See all ${number(total)}`));
  }

  const load = () => loading.run(async (call) => {
    /** @type {Detail} */
    const detail = await kb.get("/attribute", { ...call, query: { name } }).catch((error) => {
      body.hidden ||= !call.signal?.aborted;
      throw error;
    });
    if (detail.attribute !== name) return location.replace(attributeAddress(detail.attribute));
    fill(title, attributeTitle(name) ?? name);
    fill(about, showProse(kb, { note: detail.description, fields: detail.fields }), showPlace(view, { attribute: name }));
    fill(actions, !server.readOnly && !isContext && button("Edit", () => editAttribute(kb, detail)));
    fill(facts,
      (needsQuotes(name) || attributeTitle(name)) && ["In a rule, write ", h("code", {}, writeName(name)), ". "],
      detail.aliases.length > 0 && ["It is also called ", joined(detail.aliases.map((alias) => h("bdi", {}, alias))), ". "],
      detail.dual && ["Its dual is ", attributeLink(detail.dual), ". "],
      "See ", h("a", { href: here("closure", { with: name }) }, "what follows from it"),
      ", ", h("a", { href: here("diagram", { above: name }) }, "that as a diagram"),
      kb.status.examples > 0 && [", ", h("a", { href: here("open", { about: name }) }, "its open questions")],
      " or ", h("a", { href: here("stems", { of: name }) }, "what gives it"), ".");
    if (!isContext) rules.load();
    const things = isContext ? "Objects" : "Examples";
    const listed = isContext ? !kb.status.dependencies : kb.status.examples > 0;
    fill(groups, listed && await Promise.all([
      showGroup(`${things} with it`, { has: [name] }, call),
      showGroup(`${things} without it`, { lacks: [name] }, call),
      !isContext && showGroup("Unknown", { unknown: [name] }, call),
    ]));
    body.hidden = false;
  });

  watch(load);
  load();
  return [heading(title, null, actions), loading.element, body];
}
