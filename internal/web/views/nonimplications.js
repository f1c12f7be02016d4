// The stored non-implications: what is known not to follow, with no example named.

import { h, heading, onPastedLines, submit, textInput } from "../shared/dom.js";
import { editableRow } from "../lib/editor.js";
import { entry } from "../lib/entry.js";
import { offerText } from "../lib/importer.js";
import { announce } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";

/** @param {View} view */
export function nonImplications({ kb, server, signal, watch }) {
  const pager = new Pager(signal, {
    search: "Search names, labels and notes",
    async fetch(page, call) {
      /** @type {{rules: Rule[], total: number}} */
      const { rules, total } = await kb.get("/non-implications", { ...call, query: page });
      return { total, content: total ? h("table", { class: "list" }, rules.map((rule) => editableRow({ kb, server }, rule))) : h("p", { class: "empty" }, "None is stored.") };
    },
  });
  const input = textInput("A new non-implication", { class: "code", placeholder: "a, b -/-> c   # why not", "data-first": true });
  onPastedLines(input, (text) => offerText(text, kb, "add"));

  /** @param {string} rule */
  async function add(rule) {
    // A forgotten stroke would store the very opposite.
    if (!/-\/->|↛|=\/=>|\\not\\implies/.test(rule.split(/\s#/)[0])) throw new Error("A non-implication has the arrow -/->.");
    announce(kb, await kb.edit([{ op: "add", rule }]), `Added ${rule.trim()}.`);
  }

  watch(() => pager.load());
  pager.load();
  return [
    heading("Non-implications", "Each says that something has its left side and lacks its right. It refutes rules as an example would."),
    !server.readOnly && entry(kb, input, submit("Add"), add),
    pager.element,
  ];
}
