// The stored rules: add, search, edit and remove them, and see which are redundant.

import { badge, button, count, fill, h, heading, number, onPastedLines, submit, textInput } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { ruleRow } from "../shared/names.js";
import { request } from "../lib/api.js";
import { editableRow, lastRules } from "../lib/editor.js";
import { showEffect } from "../lib/effect.js";
import { entry } from "../lib/entry.js";
import { offerText } from "../lib/importer.js";
import { announce } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { showBrief } from "../lib/rendered.js";
import { Task } from "../lib/task.js";

/** Above this many rules, the redundant ones are looked for only on request. */
const maxUnasked = 20_000;
/** Above this many rules, the effect of adding one is worked out only if there are examples. */
const maxCompared = 2000;
/** The most that the API lists at once. */
const maxMarked = 100_000;

/** @param {View} view */
export function rules({ kb, server, signal, watch }) {
  /** @type {Set<number | undefined>} */
  let redundant = new Set();
  /** @type {Map<number | undefined, HTMLElement>} the marks of the rules on screen, by id */
  let marks = new Map();

  /** @param {Rule} rule */
  function showRow(rule) {
    const mark = badge("redundant", "warn");
    mark.title = "The other rules give this one.";
    mark.hidden = !redundant.has(rule.id);
    marks.set(rule.id, mark);
    return editableRow({ kb, server }, rule, { mark: [" ", mark], saved: showAdded });
  }

  /** New rules go to the end of the list, which may be pages away, so they are also shown here. */
  const added = h("section", { class: "card stack", "aria-live": "polite" });

  /** @param {Change} change */
  async function showAdded(change) {
    const rules = await lastRules(kb, change.added).catch(() => []); // the notice has said that it is stored
    if (!change.changed || kb.status.revision !== change.revision) return;
    fill(added, rules.length > 0 && [h("h2", {}, "Just stored"), h("table", { class: "list" }, rules.map((rule) => ruleRow(rule, showBrief(kb, rule.note))))], showEffect(change.effect));
  }

  const verdict = h("span", { class: "muted" });
  const checking = new Task(signal);
  const findRedundant = () => checking.run(async (call) => {
    fill(verdict);
    /** @type {{rules: Rule[], total: number}} */
    const { rules, total } = await kb.get("/rules", { ...call, query: { redundant: true, limit: maxMarked } });
    redundant = new Set(rules.map(({ id }) => id));
    for (const [id, mark] of marks) mark.hidden = !redundant.has(id);
    fill(verdict, kb.status.rules > 0 && (total ? count(total, "redundant rule") : "No rule is redundant"), total > maxMarked && `; the first ${number(maxMarked)} are marked`);
  });

  const pager = new Pager(signal, {
    search: "Search names, labels and notes",
    tools: verdict,
    async fetch(page, call) {
      const { rules, total } = await kb.get("/rules", { ...call, query: page });
      marks = new Map();
      return { total, content: total ? h("table", { class: "list" }, rules.map(showRow)) : showSyntax() };
    },
  });

  const input = textInput("A new rule", { class: "code", placeholder: "wet, cold -> ice   # a note", "data-first": true });
  const file = textInput("File for new rules", { placeholder: "Beside rules like it", list: "source-files" });
  const files = h("datalist", { id: "source-files" });
  file.addEventListener("focus", () => request("GET", "/source").then((source) => fill(files, source.files.map((/** @type {string} */ value) => h("option", { value }))), () => {}));
  onPastedLines(input, (text) => offerText(text, kb, "add"));

  /** @param {string} rule */
  async function add(rule) {
    const change = await kb.edit([{ op: "add", rule }], { effect: kb.status.examples > 0 || kb.status.rules <= maxCompared, file: file.value.trim() || undefined });
    announce(kb, change, change.added > 1 ? `Added ${count(change.added, "rule")}.` : `Added ${rule.trim()}.`);
    showAdded(change);
  }

  const warning = h("div", { class: "callout warn", hidden: true },
    "These rules contradict each other, so everything follows from them. ",
    h("a", { href: address(kb.name, "ask", { rule: "-> false" }) }, "See the conflict"));

  function load() {
    redundant = new Set();
    fill(added);
    pager.load();
    kb.post("/consistent", {}, { signal }).then(({ consistent }) => (warning.hidden = consistent), () => {});
    if (kb.status.rules <= maxUnasked) return findRedundant();
    checking.clear();
    return fill(verdict, button("Mark redundant rules", findRedundant));
  }
  watch(load);
  load();

  return [
    heading("Rules", "Whatever has all the attributes on the left has those on the right."),
    !server.readOnly && entry(kb, input, submit("Add"), add),
    !server.readOnly && server.source && h("label", { class: "row muted" }, "Write it to the file", file, files),
    added,
    warning,
    checking.element,
    pager.element,
  ];
}

function showSyntax() {
  const forms = [
    ["rain -> wet", "Rain implies wet."],
    ['wet, cold -> "black ice"', "Both together imply it. Quote a name that has spaces."],
    ["ice, summer -> false", "A constraint: these never go together."],
    ["R1: ice -> not warm", "A label to cite the rule by, and a negation."],
    ["wet -> rain or dew", "At least one of them holds."],
    ["rain -> exactly one of drizzle, downpour", "A group. It may also say: at most one of."],
    ["wet -/-> rain", "A non-implication: this is known not to follow."],
    ["-> cold", "A fact: this always holds."],
  ];
  return [
    h("p", { class: "empty" }, "No rules yet. They are written like this:"),
    h("table", { class: "list" }, forms.map(([rule, meaning]) => h("tr", {}, h("td", { class: "code" }, rule), h("td", { class: "muted" }, meaning)))),
  ];
}
