// Imports files that are dropped on the page, chosen or pasted.

import { button, byId, field, fill, h, select, submit, textInput } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { refused, request, survey } from "./api.js";
import { formDialog, requireName } from "./dialogs.js";
import { showDifference, showRemarks, showWarnings } from "./effect.js";
import { KB } from "./kb.js";
import { complain, insist, notify } from "./notices.js";
import { whenTypingPauses } from "./pager.js";
import { keepAccount, readingSettings, showAccount } from "./reading.js";
import { Task } from "./task.js";

/** A preview reads the whole file, so a file of more bytes than this gets none. */
const maxPreviewed = 20e6;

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
 * @param {KB} kb
 * @param {File} file
 * @param {Call} call
 * @returns {Promise<Imported>}
 */
function sendFile(kb, file, call) {
  return request("POST", `${kb.path}/import`, { ...call, query: { ...call.query, name: file.name }, body: file });
}

/**
 * Imports a file, says how it was read, and shows the result.
 * @param {KB} kb
 * @param {File} file
 * @param {Call} call
 */
export async function importFile(kb, file, call) {
  const change = await sendFile(kb, file, { ...call, tooLate: () => insist(`${file.name} was imported into ${kb.name} before that could be cancelled.`) });
  const [reading] = change.files;
  keepAccount(kb, file.name, change);
  (reading.notes.length + reading.warnings.length + change.warnings.length || change.migration ? insist : notify)(
    showAccount(reading, false), showRemarks(change.revision === 1 ? { ...change, newNames: [] } : change));
  if (!location.hash.startsWith(address(kb.name)) || location.hash.startsWith(address(kb.name, "files"))) location.assign(address(kb.name));
  await kb.refresh();
}

/**
 * Asks where a file should go and how to read it, shows what that would store, and imports it.
 * @param {File | string} source a file, or a text that can still be edited
 * @param {KB} [open] the knowledge base on screen
 * @param {string} [preferred] the target that is chosen at first
 * @returns {Promise<KB | undefined>} when the dialog has closed, where the file went
 */
async function offerImport(source, open, preferred = "new") {
  const { server, names: taken } = await survey();
  if (server.readOnly) throw new Error("This server is read-only, so it imports nothing.");
  const text = typeof source === "string" ? h("textarea", { rows: 8, "aria-label": "Text to import", spellcheck: "false", required: true, placeholder: "rain -> wet\nwet, cold -> ice" }, source) : undefined;
  const file = () => (typeof source === "string" ? new File([text?.value ?? ""], "pasted") : source);
  const name = textInput("Name", { required: true, value: taken.length ? freeName(file().name.split(".")[0] || "new", taken) : server.kb });
  const nameField = field("Named", name);
  const target = select([...(server.source && open ? [] : [["new", "A new knowledge base"]]), ...(open ? [["add", `Add to ${open.name}`], ["replace", `Replace ${open.name}`]] : [])], preferred);
  const settings = readingSettings(server);
  const preview = h("div", { class: "stack preview", "aria-live": "polite" });
  /** The state of the knowledge base whose replacement the preview shows. */
  let replaced = open?.status.stamp;

  function destination() {
    if (open && target.value !== "new") return open;
    const wanted = requireName(name.value);
    if (taken.includes(wanted)) throw new Error(`There is a knowledge base named ${wanted} already.`);
    return new KB(wanted);
  }

  /** @type {KB | undefined} */
  let filled;
  /** @param {Call} call */
  async function store(call) {
    previewing.clear();
    const kb = destination();
    const expected = { new: { ifRevision: 0 }, add: { ifStamp: "*" }, replace: { replace: true, ifStamp: replaced } }[target.value];
    await importFile(kb, file(), { ...call, query: { ...settings.query(), ...expected } }).catch(async (error) => {
      if (refused(error, "conflict")) await kb.refresh().then(showPreview);
      throw error;
    });
    filled = kb;
  }

  function showPreview() {
    nameField.hidden = name.disabled = target.value !== "new";
    fill(preview);
    replaced = open?.status.stamp;
    if (file().size === 0 || file().size > maxPreviewed) return previewing.clear();
    previewing.run(async (call) => {
      const replace = target.value === "replace";
      const change = await sendFile(destination(), file(), { ...call, query: { ...settings.query(), replace, dryRun: true } });
      fill(preview, showAccount(change.files[0]), showWarnings(change.warnings), replace && change.effect && showDifference(change.effect, true));
    });
  }

  const results = h("div", { class: "stack" }, preview);
  const { element, signal } = formDialog({
    title: text ? "Paste rules or a table" : `Import ${file().name}`,
    content: [text, h("div", { class: "row" }, field("Into", target), nameField), settings.element, results],
    accept: submit("Import"), action: store, holdsWork: () => Boolean(text?.value),
  });
  const previewing = new Task(signal);
  results.append(previewing.element);
  element.classList.add("large");
  const changed = whenTypingPauses(() => signal.aborted || element.querySelector("form[aria-busy]") || showPreview());
  element.addEventListener("input", changed.start);
  settings.takeAdviceIn(element);
  showPreview();
  if (!text) name.select();
  await new Promise((resolve) => element.addEventListener("close", resolve));
  return filled;
}

/**
 * @param {string} text
 * @param {KB} [open]
 * @param {string} [preferred] the target that is chosen at first
 */
export function offerText(text, open, preferred) {
  return offerImport(text, open, preferred).catch((error) => complain(error, text && h("code", { class: "lines" }, text)));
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
    h("div", { class: "row" }, button("Choose a file…", () => input.click(), { class: "primary" }), button("Paste text…", () => offerText("", open))),
    input);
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
