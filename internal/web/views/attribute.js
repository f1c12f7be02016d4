// One attribute: its description, its rules, and the examples with and without it.

import { badge, button, fill, h, heading, joined, number, submit, textInput } from "../shared/dom.js";
import { attributeAddress, here } from "../shared/links.js";
import { attributeLink, objectChip, ruleRow, showExamples, showSet } from "../shared/names.js";
import { needsQuotes, writeName, writePattern } from "../shared/syntax.js";
import { formDialog } from "../lib/dialogs.js";
import { announce } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { Task } from "../lib/task.js";

/** How many examples each list shows at first. */
const shown = 6;

/** @param {View} view */
export function attribute({ kb, server, signal, parameters, watch }) {
  const name = parameters.get("name") ?? "";
  const isContext = kb.status.kind === "context";
  const loading = new Task(signal);
  const lead = h("span");
  const facts = h("p", { class: "muted" });
  const groups = h("div", { class: "columns" });
  let description = "";

  const rules = new Pager(signal, {
    size: 25,
    tools: h("h2", {}, "Its rules"),
    async fetch(page, call) {
      const { rules, total } = await kb.get("/rules", { ...call, query: { ...page, attribute: name } });
      return { total, content: total ? h("table", { class: "list" }, rules.map(ruleRow)) : h("p", { class: "empty" }, "No rule mentions it.") };
    },
  });
  const body = h("div", { class: "stack", hidden: true }, facts, groups, !isContext && rules.element);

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
    description = detail.description ?? "";
    fill(lead, description);
    fill(facts,
      needsQuotes(name) && ["In a rule, write ", h("code", {}, writeName(name)), ". "],
      detail.aliases.length > 0 && ["It is also called ", joined(detail.aliases.map((alias) => h("bdi", {}, alias))), ". "],
      detail.dual && ["Its dual is ", attributeLink(detail.dual), ". "],
      "See ", h("a", { href: here("closure", { with: name }) }, "what follows from it"),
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

  function describe() {
    const was = description, input = textInput("Description", { value: was });
    const action = async () => announce(kb, await kb.edit([{ op: "set-description", name, was: { note: was }, description: input.value }]), `Described ${name}.`);
    formDialog({ title: `Describe ${name}`, content: input, accept: submit("Save"), action });
  }

  watch(load);
  load();
  return [heading(name, lead, !server.readOnly && button("Describe…", describe)), loading.element, body];
}
