// Imports files that are dropped on the page, chosen or pasted.

import { button, byId, count, field, form, h, select, submit, textInput } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { KB, request, survey } from "./api.js";
import { showRemarks, showWarnings } from "./effect.js";
import { complain, dialog, insist, notify } from "./notices.js";
import { Task } from "./task.js";

const readings = [
  ["", "Rules, or objects with attributes"], ["dependencies", "A table, for its keys and dependencies"],
  ["examples", "Examples, with cells that are yes, no or unknown"], ["cayley", "A Cayley table"],
  ["semilattice", "A semilattice"], ["points", "Points in the plane"], ["graph", "A graph"],
];

/**
 * Returns a name for a new knowledge base: the one wanted, numbered if it is taken.
 * @param {string} wanted
 * @param {string[]} taken
 */
export function freeName(wanted, taken) {
  let name = wanted;
  for (let i = 2; taken.includes(name); i++) name = `${wanted}-${i}`;
  return name;
}

/**
 * Imports a file, says how it was read, and shows the result.
 * @param {KB} kb
 * @param {File} file
 * @param {Call} call
 */
export async function importFile(kb, file, call) {
  /** @type {Change & {files: Reading[]}} */
  const change = await request("POST", `${kb.path}/import`, { ...call, query: { ...call.query, name: file.name }, body: file });
  const [{ description, kind, rules, objects, examples, attributes, notes, warnings }] = change.files;
  const amounts = [kind === "rules" ? count(rules, "rule") : count(objects, "object"), examples > 0 && count(examples, "example"), count(attributes, "attribute")];
  (warnings.length || change.warnings.length || change.migration ? insist : notify)(
    h("p", {}, `Read as ${description}: ${amounts.filter(Boolean).join(", ")}.`),
    notes.map((note) => h("p", { class: "muted" }, note.replace(/; [^;]* `.*/, ""))), // without the API's parameters
    showWarnings(warnings),
    showRemarks(change.revision === 1 ? { ...change, newNames: [] } : change));
  location.assign(address(kb.name));
  await kb.refresh();
}

/**
 * Asks where a file should go and how to read it, and imports it.
 * @param {File} file
 * @param {KB} [open] the knowledge base on screen
 * @param {string} [preferred] the target that is chosen at first
 * @returns {Promise<KB | undefined>} when the dialog has closed, where the file went
 */
async function offerImport(file, open, preferred = "new") {
  const { server, names: taken } = await survey();
  if (server.readOnly) throw new Error("This server is read-only, so it imports nothing.");
  const name = textInput("Name", { required: true, class: "grow", value: taken.length ? freeName(file.name.split(".")[0] || "new", taken) : server.kb });
  const nameField = field("Named", name);
  const targets = [["new", "A new knowledge base"], ...(open ? [["add", `Add to ${open.name}`], ["replace", `Replace ${open.name}`]] : [])];
  const target = select(targets, preferred, { onchange: offerName });
  function offerName() {
    nameField.hidden = name.disabled = target.value !== "new";
  }
  const format = select([["", "Detect"], ...server.formats.filter((f) => f.readable).map((f) => [f.name, f.name])], "");
  const as = select(readings, "");
  const scale = select([["", "Nominal"], ["ordinal", "Ordinal"], ["interordinal", "Interordinal"]], "");
  const objectColumn = textInput("Column of object names", { placeholder: "Detect" });
  const header = select([["", "Detect"], ["yes", "Names the columns"], ["no", "Is data"]], "");
  const letters = h("input", { type: "checkbox" });
  const complement = h("input", { type: "checkbox" });

  /** @type {KB | undefined} */
  let destination;
  const closed = new AbortController();
  const task = new Task(closed.signal);
  const start = () => task.run(async (call) => {
    const isNew = !open || target.value === "new";
    if (isNew && taken.includes(name.value)) throw new Error(`There is a knowledge base named ${name.value} already.`);
    const query = {
      replace: target.value === "replace", format: format.value, as: as.value, scales: scale.value && JSON.stringify({ "*": scale.value }),
      objects: objectColumn.value, header: header.value, letters: letters.checked, complement: complement.checked,
    };
    const kb = isNew ? new KB(name.value) : open;
    await importFile(kb, file, { ...call, query });
    destination = kb;
    element.close();
  });
  const controls = form(start,
    h("div", { class: "row" }, field("Into", target), nameField),
    h("div", { class: "row" }, field("Read as", as)),
    h("details", {}, h("summary", {}, "How to read it"), h("div", { class: "stack" },
      h("div", { class: "row" }, field("Format", format), field("Scale of values", scale)),
      h("div", { class: "row" }, field("First row", header), field("Column of object names", objectColumn)),
      h("label", { class: "row" }, letters, "Each letter is a name, as in AB -> C"),
      h("label", { class: "row" }, complement, "Give each object the attributes that it lacks"))),
    task.element,
    h("div", { class: "row" }, submit("Import"), button("Close", () => element.close())));
  controls.className = "stack";
  const element = dialog(`Import ${file.name}`, controls);
  offerName();
  name.select();
  await new Promise((resolve) => element.addEventListener("close", resolve));
  closed.abort();
  return destination;
}

/**
 * Files that come together are offered to the knowledge base that took the one before.
 * @param {File[]} files
 * @param {KB} [open]
 */
async function offerEach(files, open) {
  /** @type {KB | undefined} */
  let last;
  for (const file of files) {
    try {
      last = (await offerImport(file, last ?? open, last ? "add" : "new")) ?? last;
    } catch (error) {
      complain(error);
    }
  }
}

/**
 * A card that invites a file.
 * @param {KB} [open]
 */
export function dropZone(open) {
  const input = h("input", { type: "file", multiple: true, hidden: true });
  input.addEventListener("change", () => {
    offerEach([...(input.files ?? [])], open);
    input.value = "";
  });
  return h("section", { class: "card stack dropzone" },
    h("h2", {}, "Drop a file anywhere on this page"),
    h("p", { class: "muted" }, "Rules in most notations, a context from ConExp or another tool, a CSV file or a spreadsheet. The format is told by content."),
    h("div", { class: "row" }, button("Choose a file…", () => input.click(), { class: "primary" }), button("Paste text…", () => paste(open))),
    input);
}

/** @param {KB} [open] */
function paste(open) {
  const text = h("textarea", { rows: 10, "aria-label": "Text to import", spellcheck: "false", placeholder: "rain -> wet\nwet, cold -> ice" });
  const next = () => {
    element.close();
    offerEach([new File([text.value], "pasted")], open);
  };
  const element = dialog("Paste rules or a table", text,
    h("div", { class: "row" }, button("Continue", next, { class: "primary" }), button("Cancel", () => element.close())));
}

/**
 * Makes the whole window take dropped files.
 * @param {() => KB | undefined} open
 */
export function acceptDrops(open) {
  const overlay = byId("drop");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    overlay.hidden = false;
  });
  addEventListener("dragleave", ({ relatedTarget }) => (overlay.hidden ||= !relatedTarget));
  addEventListener("drop", (event) => {
    overlay.hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    offerEach([...event.dataTransfer.files], open());
  });
}
