// The attributes: add, rename and remove them.

import { button, h, heading, submit } from "../shared/dom.js";
import { attributeAddress } from "../shared/links.js";
import { spelled } from "../shared/names.js";
import { askName } from "../lib/dialogs.js";
import { nameEntry } from "../lib/entry.js";
import { announce } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { confirmRemoval } from "../lib/removal.js";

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
    return h("tr", {}, h("td", {}, h("a", { href: attributeAddress(name) }, spelled(name)), detail && h("span", { class: "note" }, [...detail.aliases, detail.description].filter(Boolean).join(" · "))), h("td", { class: "tight actions" },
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
