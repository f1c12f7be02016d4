// The revisions, what each changed, and undo.

import { badge, button, fill, h, heading } from "../shared/dom.js";
import { chip, showLabelled, showRule, showSet } from "../shared/names.js";
import { showEffect, showStated } from "../lib/effect.js";
import { complain, notify } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { Task } from "../lib/task.js";

/** How long each list of changes may be. */
const maxChanges = 20;

/** @param {Thing} object */
function showObject({ name, attributes }) {
  return h("span", {}, h("b", {}, h("bdi", {}, name)), " has ", showSet(attributes));
}

/** @param {Detail} detail */
function showDetail({ attribute, aliases, description, dual }) {
  return h("span", {}, chip(attribute), aliases.length > 0 && [" aka ", showSet(aliases)], dual && [" with the dual ", chip(dual)], description && h("span", { class: "note" }, description));
}

/** @param {Difference} d */
function showDifference(d) {
  /** @type {[string, Node[]][]} */
  const parts = [
    ["Added", [...d.addedRules.map(showLabelled), ...d.addedObjects.map(showObject), ...d.addedStated.map(showStated), ...d.addedDetails.map(showDetail)]],
    ["Removed", [...d.removedRules.map(showLabelled), ...d.removedObjects.map(showObject), ...d.removedStated.map(showStated), ...d.removedDetails.map(showDetail)]],
    ["New attributes", d.addedAttributes.length ? [showSet(d.addedAttributes)] : []],
    ["Removed attributes", d.removedAttributes.length ? [showSet(d.removedAttributes)] : []],
    ["Renamed", d.renamed.map(({ from, to }) => h("span", {}, chip(from), " to ", chip(to)))],
    ["Now follows", d.gained.map(showRule)],
    ["No longer follows", d.lost.map(showRule)],
  ];
  return h("div", { class: "stack difference" },
    h("dl", { class: "keys" }, parts.map(([title, items]) => items.length > 0 && [h("dt", { class: "muted" }, title), h("dd", { class: "stack" }, items)])),
    d.equivalent && h("p", { class: "muted" }, "The same rules follow as before."),
    showEffect(d),
    d.truncated && h("p", { class: "muted" }, `Each list stops at ${maxChanges}.`));
}

/** @param {View} view */
export function history({ kb, server, signal, watch }) {
  const undo = button("Undo the last edit", () => kb.change("/undo", {}).then(() => notify("Undone."), complain), { disabled: true });

  /** @param {Entry} entry */
  function showRow({ revision, time, summary, undoable }) {
    const task = new Task(signal);
    const changes = h("div");
    const toggle = button("Changes", () => {
      const open = toggle.getAttribute("aria-expanded") === "false";
      toggle.setAttribute("aria-expanded", String(open));
      fill(changes);
      if (!open) return task.clear();
      return task.run(async (call) => fill(changes, showDifference(await kb.get("/diff", { ...call, query: { to: revision, limit: maxChanges } }))));
    }, { class: "link", "aria-expanded": "false", "aria-label": `Changes of revision ${revision}` });
    return h("tr", {},
      h("td", { class: "tight muted" }, String(revision)),
      h("td", { class: "wide" }, h("bdi", {}, summary), undoable && [" ", badge("next to undo")], task.element, changes),
      h("td", { class: "tight muted" }, new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })),
      h("td", { class: "tight" }, toggle));
  }

  const pager = new Pager(signal, {
    tools: h("span", { class: "muted" }, "Newest first"),
    async fetch({ offset, limit }, call) {
      /** @type {{entries: Entry[]}} */
      const { entries } = await kb.get("/log", { ...call, query: { offset, limit } });
      // A full page may have as many after it as its last revision has before it.
      const later = entries.length === limit ? entries[limit - 1].revision - 1 : 0;
      undo.disabled = offset === 0 && later === 0 && !entries.some(({ undoable }) => undoable);
      return {
        total: entries.length ? offset + entries.length + later : Math.min(offset, kb.status.revision),
        content: entries.length ? h("table", { class: "list stacking log" }, entries.map(showRow)) : h("p", { class: "empty" }, "The log has no entries here."),
      };
    },
  });

  watch(() => pager.load(0));
  pager.load();
  return [
    heading("History", "Every edit is a revision. Undo makes a new one, and repeated it walks further back.", !server.readOnly && undo),
    pager.element,
  ];
}
