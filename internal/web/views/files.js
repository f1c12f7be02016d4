// Import, export, and what is done to a knowledge base as a whole.

import { button, count, field, fill, form, h, heading, joined, select, submit } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { request } from "../lib/api.js";
import { askName, formDialog } from "../lib/dialogs.js";
import { showWarnings } from "../lib/effect.js";
import { dropZone } from "../lib/importer.js";
import { showAccounts } from "../lib/reading.js";
import { Task } from "../lib/task.js";

/** @type {Record<string, string>} the extensions that are not the format's name */
const extensions = { dimacs: "cnf", prolog: "pl", latex: "tex", fimi: "dat", "fimi-numbers": "dat" };

/** @param {View} view */
export function files({ kb, server, signal, parameters, remember, go }) {
  const what = select([
    ["", kb.status.kind === "rules" ? "All that is stored" : "The table"],
    ...(kb.status.examples ? [["deductions", "Every known trait, with its proof"]] : []),
    ["gd", "The Guigues–Duquenne basis"],
    ["direct", "The canonical direct basis"],
    ["irreducible", "The irreducible models, as a table"],
  ], parameters.get("what"), { onchange: offerFormats });
  const format = select([], null);
  const formatField = field("Format", format);
  const warnings = h("div", { class: "stack" });
  const exporting = new Task(signal);

  function offerFormats() {
    formatField.hidden = what.value === "deductions";
    remember({ what: what.value });
    const kind = what.value === "irreducible" ? "context" : what.value ? "rules" : kb.status.kind;
    const fitting = server.formats.filter((f) => f.writable && (f.kind ?? kind) === kind);
    fill(format, fitting.map(({ name, about }) => h("option", { value: name }, `${name}: ${about}`)));
    format.value = kind === "rules" ? "rules" : "cxt";
  }

  const download = () => exporting.run(async (call) => {
    fill(warnings);
    /** @type {Record<string, Call["query"]>} What is stored is exported whole, also while other views leave rules out. */
    const parts = { "": { horn: undefined }, deductions: { deductions: true, horn: undefined, format: undefined }, irreducible: { irreducible: true } };
    const extension = formatField.hidden ? "json" : extensions[format.value] ?? format.value;
    const filename = `${[kb.name, what.value].filter(Boolean).join("-")}.${extension}`;
    const said = await kb.download("/export", { ...call, query: { format: format.value, ...(parts[what.value] ?? { basis: what.value }) } }, filename);
    fill(warnings, showWarnings(said));
  });

  const copy = () => askName(`Copy ${kb.name}`, "Copy", `${kb.name}-copy`, async (to, call) => {
    await kb.post("/copy", { to }, call);
    go(address(to));
  });
  function drop() {
    const { stamp, kind, rules, objects, examples, attributes } = kb.status;
    const held = [kind === "rules" ? count(rules, "rule") : count(objects, "object"), examples > 0 && count(examples, "example"), count(attributes, "attribute")];
    formDialog({
      title: `Delete ${kb.name}?`,
      content: h("p", {}, "It has ", joined(held.filter(Boolean)), ". Its history goes with it, so this cannot be undone."),
      accept: h("button", { class: "danger" }, "Delete"),
      action: () => request("DELETE", kb.path, { query: { ifStamp: stamp } }).then(() => go("#")),
    });
    /** @type {HTMLElement} */ (document.querySelector("dialog .danger + button")).focus();
  }

  offerFormats();
  return [
    heading("Import and export", "Bring in a file from another tool, or take one away."),
    !server.readOnly && dropZone(kb),
    showAccounts(kb),
    h("section", { class: "card stack" },
      h("h2", {}, "Export"), form(download, field("What", what), formatField, submit("Download")), exporting.element, warnings),
    !server.readOnly && !server.source && h("section", { class: "card stack" },
      h("h2", {}, "This knowledge base"), h("div", { class: "row" }, button("Copy…", copy), button("Delete…", drop, { class: "danger" }))),
  ];
}
