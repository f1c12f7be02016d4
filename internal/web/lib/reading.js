// How a file is to be read, and the account of how it was.

import { button, count, field, fill, h, select, textInput } from "../shared/dom.js";
import { readName } from "../shared/spelling.js";
import { showWarnings } from "./effect.js";
import { fieldNames, worded } from "./wording.js";

const readings = [
  ["", "Rules, or objects with attributes"], ["dependencies", "A table, for its keys and dependencies"],
  ["examples", "Examples, with cells that are yes, no or unknown"], ["cayley", "A Cayley table"], ["homomorphisms", "A Cayley table, for its homomorphisms"],
  ["semilattice", "A semilattice"], ["points", "Points in the plane"], ["graph", "A graph"],
];

const scales = [["", "Detect"], ["nominal", "Nominal"], ["ordinal", "Ordinal"], ["interordinal", "Interordinal"], ["boolean", "Yes or no"], ["skip", "Leave out"]];

/** How many accounts the browser keeps for a knowledge base. */
const maxAccounts = 5;

/**
 * The fields that say how to read a file.
 * @param {Server} server
 */
export function readingSettings(server) {
  /** @type {(name: string, placeholder: string) => HTMLInputElement} */
  const typed = (name, placeholder) => textInput(fieldNames[name], { placeholder });
  /** @type {Record<string, HTMLInputElement | HTMLSelectElement>} by the name of its parameter */
  const controls = {
    as: select(readings, ""),
    format: select([["", "Detect"], ...server.formats.filter((f) => f.readable).map((f) => [f.name, f.name])], ""),
    encoding: typed("encoding", "Such as windows-1251"),
    delimiter: typed("delimiter", "Such as ; or tab"),
    header: typed("header", "yes, no, or its line"),
    objects: typed("objects", "Name, number or none"),
    items: typed("items", "If each row is one item"),
    sheet: typed("sheet", "Name or number"),
    letters: h("input", { type: "checkbox" }),
    complement: h("input", { type: "checkbox" }),
  };
  /** @type {[HTMLInputElement, HTMLSelectElement][]} */
  const columns = [];
  const ofAll = select(scales, "");
  const ofColumns = h("div", { class: "stack" });

  function addColumn(name = "") {
    const column = textInput("Column", { value: name, placeholder: "Its name" }), scale = select(scales, "");
    columns.push([column, scale]);
    ofColumns.append(h("div", { class: "row" }, field("Column", column), field("Its scale", scale)));
    column.focus();
    return scale;
  }

  /** @param {string} name */
  const labelled = (name) => field(fieldNames[name], controls[name]);
  const more = h("details", {}, h("summary", {}, "How to read it"), h("div", { class: "stack" },
    h("div", { class: "settings" }, ["format", "encoding", "delimiter", "header", "objects", "items", "sheet"].map(labelled)),
    h("div", { class: "row" }, field("Scale of all columns", ofAll), button("Scale one column…", () => void addColumn())),
    ofColumns,
    h("label", { class: "row" }, controls.letters, `${fieldNames.letters}, as in AB -> C`),
    h("label", { class: "row" }, controls.complement, fieldNames.complement)));

  /** @param {DOMStringMap} advice */
  function take({ name = "", value = "", column }) {
    const scale = () => (column === "*" ? ofAll : columns.find(([input]) => input.value === column)?.[1] ?? addColumn(column));
    const control = name === "scales" ? scale() : controls[name];
    more.open ||= more.contains(control);
    if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = true;
    else if (value) control.value = value;
    control.focus();
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }

  return {
    element: [h("div", { class: "row" }, labelled("as")), more],

    /** @returns {Call["query"]} */
    query() {
      const chosen = [["*", ofAll.value], ...columns.map(([column, scale]) => [readName(column.value), scale.value])].filter((pair) => pair.every(Boolean));
      const values = Object.entries(controls).map(([name, control]) => [name, control.type === "checkbox" ? control.matches(":checked") : control.value.trim()]);
      return { ...Object.fromEntries(values), scales: chosen.length ? JSON.stringify(Object.fromEntries(chosen)) : "" };
    },

    /**
     * Turns each setting that a message in the dialog recommends into a button that makes it.
     * @param {HTMLElement} dialog
     */
    takeAdviceIn(dialog) {
      new MutationObserver(() => {
        for (const { dataset, textContent, firstChild } of /** @type {NodeListOf<HTMLElement>} */ (dialog.querySelectorAll(".setting[data-name]:not(:has(button))"))) {
          if (dataset.name === "scales" || (dataset.name ?? "") in controls) firstChild?.replaceWith(button(textContent, () => take(dataset), { class: "link" }));
        }
      }).observe(dialog, { childList: true, subtree: true });
    },
  };
}

/**
 * @param {Reading} reading
 * @param {boolean} [withPreview] whether to show the first rules or rows
 */
export function showAccount({ description, kind, rules, objects, examples, attributes, notes, warnings, preview = [] }, withPreview = true) {
  const amounts = [kind === "rules" ? count(rules, "rule") : count(objects, "object"), examples > 0 && count(examples, "example"), count(attributes, "attribute")];
  return [
    h("p", {}, `Read as ${description}: ${amounts.filter(Boolean).join(", ")}.`),
    withPreview && preview.length > 0 && h("pre", { class: "sample" }, preview.join("\n")),
    notes.map((note) => h("p", { class: "muted" }, worded(note))),
    showWarnings(warnings),
  ];
}

/**
 * @param {KB} kb
 * @returns {{file: string, revision: number, reading: Reading}[]} newest first
 */
function accountsOf(kb) {
  return JSON.parse(localStorage.getItem(`imports ${location.pathname} ${kb.name}`) ?? "[]");
}

/**
 * @param {KB} kb
 * @param {string} file
 * @param {Imported} change
 */
export function keepAccount(kb, file, { revision, files: [reading] }) {
  const earlier = accountsOf(kb).filter((account) => account.revision < revision);
  localStorage.setItem(`imports ${location.pathname} ${kb.name}`, JSON.stringify([{ file, revision, reading }, ...earlier].slice(0, maxAccounts)));
}

/**
 * Shows how the last files from this browser were read.
 * @param {KB} kb
 */
export function showAccounts(kb) {
  const element = h("section", { class: "card stack" });
  // The log says whether an account is of this knowledge base, and not of an earlier one of its name.
  Promise.all(accountsOf(kb).filter(({ revision }) => revision <= kb.status.revision).map(async ({ file, revision, reading }) => {
    /** @type {{entries: Entry[]}} */
    const { entries: [entry] } = await kb.get("/log", { query: { offset: kb.status.revision - revision, limit: 1 } });
    return entry?.summary.includes(file) && [h("h2", {}, "How ", h("bdi", {}, file), ` was read, in revision ${revision}`), showAccount(reading)];
  })).then((accounts) => fill(element, accounts), () => {});
  return element;
}
