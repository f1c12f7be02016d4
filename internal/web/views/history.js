// The revisions, what each changed, and undo.

import { badge, button, fill, h, heading } from "../shared/dom.js";
import { showDifference } from "../lib/effect.js";
import { complain, notify } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { Task } from "../lib/task.js";

/** How long each list of changes may be. */
const maxChanges = 20;

/** @param {View} view */
export function history({ kb, server, signal, watch }) {
  /** The state whose log is on screen. */
  let ifStamp = "";
  /** @type {Set<number>} the revisions whose changes are shown, which a redraw shows again */
  const unfolded = new Set();
  const undo = button("Undo the last edit", () => kb.change("/undo", { ifStamp }).then(() => notify("Undone."), complain), { disabled: true });

  /** @param {Entry} entry */
  function showRow({ revision, time, summary, undoable }) {
    const task = new Task(signal);
    const changes = h("div");
    const toggle = button("Changes", () => show(!unfolded.delete(revision)), { class: "link", "aria-label": `Changes of revision ${revision}` });
    /** @param {boolean} open */
    function show(open) {
      toggle.ariaExpanded = String(open);
      fill(changes);
      if (!open) return task.clear();
      unfolded.add(revision);
      task.run(async (call) => fill(changes, showDifference(await kb.get("/diff", { ...call, query: { to: revision, limit: maxChanges } }))));
    }
    show(unfolded.has(revision));
    return h("tr", {},
      h("td", { class: "tight muted" }, String(revision)),
      h("td", { class: "wide" }, h("bdi", {}, summary), undoable && [" ", badge("next to undo")], task.element, changes),
      h("td", { class: "tight muted" }, new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })),
      h("td", { class: "tight" }, toggle));
  }

  const pager = new Pager(signal, {
    tools: h("span", { class: "muted" }, "Newest first"),
    async fetch({ offset, limit }, call) {
      const { stamp } = kb.status;
      /** @type {{entries: Entry[]}} */
      const { entries } = await kb.get("/log", { ...call, query: { offset, limit } });
      ifStamp = stamp;
      // A full page may have as many after it as its last revision has before it.
      const later = entries.length === limit ? entries[limit - 1].revision - 1 : 0;
      undo.disabled = offset === 0 && later === 0 && !entries.some(({ undoable }) => undoable);
      return {
        total: entries.length ? offset + entries.length + later : Math.min(offset, kb.status.revision),
        content: entries.length ? h("table", { class: "list stacking log" }, entries.map(showRow)) : h("p", { class: "empty" }, "The log has no entries here."),
      };
    },
  });

  watch(() => pager.load());
  pager.load();
  return [
    heading("History", "Every edit is a revision. Undo makes a new one, and repeated it walks further back.", !server.readOnly && undo),
    pager.element,
  ];
}
