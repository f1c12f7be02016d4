// The attributes: add, rename and remove them.

import { button, h, heading, submit } from "../shared/dom.js";
import { attributeAddress, attributeTitle } from "../shared/links.js";
import { titled } from "../shared/names.js";
import { writeName } from "../shared/syntax.js";
import { askName } from "../lib/dialogs.js";
import { nameEntry } from "../lib/entry.js";
import { announce } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { confirmRemoval } from "../lib/removal.js";
import { showBrief } from "../lib/rendered.js";

/** @param {View} view */
export function attributes({ kb, server, signal, watch }) {
  /**
   * @param {string} name
   * @param {Detail} [detail]
   */
  function showRow(name, detail) {
    const rename = () => askName(`Rename ${name}`, "Rename", name, async (to) =>
      announce(kb, await kb.edit([{ op: "rename-attribute", name, to }]), `Renamed ${name} to ${to}.`));
    const remove = () => confirmRemoval(kb, { title: `Remove ${name}?`, done: `Removed ${name}.`, edits: [{ op: "purge-attribute", name }] });
    const about = [attributeTitle(name) && writeName(name), ...(detail?.aliases ?? [])].filter(Boolean).join(" · ");
    const cell = h("td", {}, h("a", { href: attributeAddress(name) }, titled(name)), about && h("span", { class: "note" }, about), showBrief(kb, detail?.description));
    return h("tr", {}, cell, h("td", { class: "tight actions" },
      !server.readOnly && [
        button("Rename", rename, { class: "link", "aria-label": `Rename ${name}` }),
        button("Remove", remove, { class: "link", "aria-label": `Remove ${name}` }),
      ]));
  }

  const pager = new Pager(signal, {
    search: "Search attributes",
    async fetch(page, call) {
      /** @type {{attributes: string[], details?: Detail[], total: number}} */
      const { attributes, details, total } = await kb.get("/attributes", { ...call, query: page });
      const rows = attributes.map((name) => showRow(name, details?.find(({ attribute }) => attribute === name)));
      return { total, content: total ? h("table", { class: "list" }, rows) : h("p", { class: "empty" }, "No attributes yet.") };
    },
  });

  watch(() => pager.load());
  pager.load();
  return [
    heading("Attributes", "The names that this knowledge base speaks of. Each stays until you remove it, since counts and keys depend on them all."),
    !server.readOnly && nameEntry(kb, "attribute", submit("Add")),
    pager.element,
  ];
}
