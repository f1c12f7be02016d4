// The attributes: add, rename and remove them.

import { button, form, h, heading, submit, textInput } from "../shared/dom.js";
import { attributeAddress } from "../shared/links.js";
import { spelled } from "../shared/names.js";
import { refused } from "../lib/api.js";
import { announce, askName, complain, confirmed } from "../lib/notices.js";
import { Pager } from "../lib/pager.js";
import { Task } from "../lib/task.js";

/** @param {View} view */
export function attributes({ kb, server, signal, watch }) {
  /**
   * @param {string} name
   * @param {Detail} [detail]
   */
  function showRow(name, detail) {
    const rename = () => askName(`Rename ${name}`, "Rename", name, async (to) =>
      announce(kb, await kb.edit({ op: "rename-attribute", name, to }), `Renamed ${name} to ${to}.`));
    /** @param {string} op */
    const removeBy = async (op) => announce(kb, await kb.edit({ op, name }), `Removed ${name}.`);
    const purge = () => confirmed(`Rules mention ${name}`, "It leaves every conclusion, and the rules that assume it are removed. You can undo this.", "Remove it", () => removeBy("purge-attribute"));
    const remove = () => removeBy("remove-attribute").catch((error) => (refused(error, "invalid") ? purge() : complain(error)));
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
  const input = textInput("A new attribute", { placeholder: "A new attribute", class: "grow", required: true });
  const adding = new Task(signal, input);
  const add = () => adding.run(async () => {
    const name = input.value.trim().replace(/^"([^"\\]+)"$/, "$1"); // as the list shows it
    announce(kb, { ...(await kb.edit({ op: "add-attribute", name })), newNames: [] }, `Added ${name}.`);
    input.value = "";
  });

  watch(() => pager.load());
  pager.load();
  return [
    heading("Attributes", "The names that this knowledge base speaks of. Each stays until you remove it, since counts and keys depend on them all."),
    !server.readOnly && h("div", { class: "stack" }, form(add, input, submit("Add")), adding.element),
    pager.element,
  ];
}
