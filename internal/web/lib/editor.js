// Edits what is written of a rule, an attribute, an example or a stated trait, with a preview.
//
// It stores only the parts that were changed, and only if nobody else has changed them
// meanwhile. If somebody has, it shows their text, and a second Save replaces that.

import { completing } from "../shared/complete.js";
import { button, field, fill, h, submit, textInput } from "../shared/dom.js";
import { ruleName, ruleRow } from "../shared/names.js";
import { drawProse } from "../shared/prose.js";
import { readName } from "../shared/spelling.js";
import { writeLiteral, writeName } from "../shared/syntax.js";
import { refused } from "./api.js";
import { formDialog } from "./dialogs.js";
import { announce } from "./notices.js";
import { whenTypingPauses } from "./pager.js";
import { removeRule } from "./removal.js";
import { drawRendered, render, showBrief } from "./rendered.js";
import { Task } from "./task.js";

/** @typedef {Prose & {text?: string, label?: string, aliases?: string[]}} Written an item, with those parts that its kind has */
/** @typedef {Record<"text" | "label" | "aliases" | "note" | "fields", string>} Parts as they stand in the editor */

/**
 * @param {Written} written
 * @returns {Parts}
 */
function partsOf({ text = "", label = "", aliases = [], note = "", fields = [] }) {
  return { text, label, aliases: aliases.map(writeName).join(", "), note, fields: fields.map(({ key, value }) => `${key}: ${value}`).join("\n") };
}

/**
 * @param {string} text
 * @returns {Field[]}
 */
function readFields(text) {
  return text.split("\n").filter((line) => line.trim()).map((line) => {
    const [, key, value] = line.match(/^([^:]+):(?:\s(.*))?$/) ?? [];
    if (!key) throw new Error(`Write a field as its key, a colon, a space and its value, such as “ref: ${line.trim()}”.`);
    return { key: key.trim(), value: value?.trim() ?? "" };
  });
}

/** @param {string} text of names with commas between them */
function readNames(text) {
  return (text.match(/(?:"(?:[^"\\]|\\.)*"|[^,])+/g) ?? []).map(readName).filter(Boolean);
}

/**
 * @param {KB} kb
 * @param {object} options
 * @param {string} options.name of the item, for messages
 * @param {Written} options.written
 * @param {() => Promise<[Item, Written]>} options.reread gets the item as it is now
 * @param {Item} options.item
 * @param {(change: Change) => unknown} [options.saved]
 */
function editWritten(kb, { name, item, written, reread, saved }) {
  const isRule = written.text !== undefined;
  const controls = {
    text: textInput(`The text of ${name}`, { class: "code", required: true }),
    label: textInput("Label", { placeholder: "None" }),
    aliases: textInput("Aliases", { placeholder: "Further names, with commas between them" }),
    note: h("textarea", { rows: 15, "aria-label": "Note", placeholder: "Markdown, with $TeX$ and [[links]]" }),
    fields: h("textarea", { rows: 4, "aria-label": "Fields", wrap: "off", spellcheck: "false", placeholder: "title: $T_2$\nref: doi:10.1000/182 Its title" }),
  };
  const names = /** @type {(keyof Parts)[]} */ (Object.keys(controls));
  const typed = () => /** @type {Parts} */ (Object.fromEntries(names.map((part) => [part, controls[part].value])));
  for (const part of names) controls[part].value = partsOf(written)[part];
  const opened = typed();
  /** @param {keyof Parts} part */
  const changed = (part) => controls[part].value !== opened[part];

  /** @returns {Edit[]} */
  function edits() {
    const { text, label, aliases, note, fields } = typed();
    const was = { note: written.note ?? "", fields: written.fields ?? [] };
    if (changed("text") || changed("label")) {
      return [{
        op: "replace", id: item.id, was: { ...was, text: written.text, label: written.label ?? "" },
        rule: changed("text") ? text : written.text, label: changed("label") ? readName(label) : written.label,
        note: changed("note") ? note : was.note, fields: changed("fields") ? readFields(fields) : was.fields,
      }];
    }
    const [before, after] = [opened.aliases, aliases].map(readNames), alias = item.example ? "example-alias" : "alias";
    return [
      ...(changed("note") ? [{ op: "set-prose", item, note, was: { text: written.text, note: was.note } }] : []),
      ...(changed("fields") ? [{ op: "set-fields", item, fields: readFields(fields), was: { text: written.text, fields: was.fields } }] : []),
      ...before.filter((name) => !after.includes(name)).map((name) => ({ op: `remove-${alias}`, alias: name })),
      ...after.filter((name) => !before.includes(name)).map((name) => ({ op: `add-${alias}`, name: item.example ?? item.attribute, alias: name })),
    ];
  }

  const theirs = h("div", { class: "stack" });

  /** @param {unknown} error */
  async function showTheirs(error) {
    const seen = partsOf(written), id = item.id;
    const now = refused(error, "conflict", "unknown-name") ? await reread().catch(() => undefined) : undefined;
    if (!now) throw error;
    [item, written] = now;
    const others = names.filter((part) => partsOf(written)[part] !== seen[part]);
    if (others.length === 0 && item.id === id) throw error;
    fill(theirs, h("div", { class: "callout warn stack", role: "alert" },
      h("p", {}, `Nothing was changed, since ${name} has been edited meanwhile. Save again to put your changes in the place of these.`),
      others.map((part) => h("pre", {}, partsOf(written)[part] || `(no ${part})`)))).scrollIntoView({ block: "nearest" });
  }

  async function save() {
    fill(theirs);
    if (edits().length === 0) return true;
    const change = await kb.edit(edits()).catch((error) => (element.open ? showTheirs(error) : Promise.reject(error)));
    if (!change) return false;
    announce(kb, { ...change, stillFollow: [] }, `Changed ${name}.`);
    saved?.(change);
    return true;
  }

  const preview = h("div", { class: "stack" }), pane = h("div", { class: "stack sample", role: "group", "aria-label": "Preview" }, h("h3", {}, "Preview"), preview);
  const { element, signal } = formDialog({
    title: `Edit ${name}`, accept: submit("Save"), action: save, input: isRule ? controls.text : undefined,
    holdsWork: () => changed("note") || changed("fields"),
    content: [
      isRule && h("div", { class: "row statement" }, field("Rule", completing(kb, controls.text)), field("Label", controls.label)),
      h("div", { class: "columns" },
        h("div", { class: "stack" }, field(isRule || item.traits ? "Note" : "Description", controls.note), field("Fields, one a line", controls.fields),
          written.aliases && field("Aliases", controls.aliases)),
        pane),
      theirs,
    ],
  });
  const previewing = new Task(signal);
  const showPreview = () => previewing.run(async ({ signal }) => {
    const [{ title, content, problems }] = await render(kb, [{ note: controls.note.value, fields: readFields(controls.fields.value) }], { signal });
    fill(preview, title && h("h2", {}, drawProse(title)), drawRendered(content, "a"), problems.map((problem) => h("p", { class: "callout warn" }, problem)));
  });
  pane.append(previewing.element);
  element.classList.add("large");
  const { start } = whenTypingPauses(showPreview);
  for (const control of [controls.note, controls.fields]) control.addEventListener("input", start);
  showPreview();
}

/**
 * Returns the rules or non-implications that were stored last.
 * @param {KB} kb
 * @param {number} n
 * @returns {Promise<Rule[]>}
 */
export async function lastRules(kb, n, nonImplications = false) {
  const [path, total = 0] = nonImplications ? ["/non-implications", kb.status.nonImplications] : ["/rules", kb.status.rules];
  return n ? (await kb.get(path, { query: { offset: Math.max(0, total - n), limit: n } })).rules : [];
}

/**
 * @param {KB} kb
 * @param {Rule} rule
 * @param {(change: Change) => unknown} [saved]
 */
export function editRule(kb, rule, saved) {
  /** @returns {Promise<[Item, Written]>} */
  async function reread() {
    /** @type {Rule} */
    const now = await kb.get("/rule", { query: rule.label ? { label: rule.label } : { id: rule.id } });
    return [{ id: now.id }, now];
  }
  editWritten(kb, { name: ruleName(rule), item: { id: rule.id }, written: rule, reread, saved });
}

/**
 * A row of a list of rules, with what can be done to its rule.
 * @param {Pick<View, "kb" | "server">} view
 * @param {Rule} rule
 * @param {{mark?: Child, saved?: (change: Change) => unknown}} [options]
 */
export function editableRow({ kb, server }, rule, { mark, saved } = {}) {
  const row = ruleRow(rule, [mark, showBrief(kb, rule.note)]), name = ruleName(rule);
  if (server.readOnly) return row;
  row.append(h("td", { class: "tight actions" },
    button("Edit", () => editRule(kb, rule, saved), { class: "link", "aria-label": `Edit ${name}` }),
    button("Remove", () => removeRule(kb, rule), { class: "link", "aria-label": `Remove ${name}` })));
  return row;
}

/**
 * @param {KB} kb
 * @param {Detail} detail
 */
export function editAttribute(kb, detail) {
  const item = { attribute: detail.attribute };
  /** @type {(detail: Detail) => Written} */
  const writtenOf = ({ aliases, description, fields }) => ({ aliases, note: description, fields });
  editWritten(kb, { name: item.attribute, item, written: writtenOf(detail), reread: async () => [item, writtenOf(await kb.get("/attribute", { query: { name: item.attribute } }))] });
}

/**
 * Returns what is written of a stated trait.
 * @param {Example} example
 * @param {string} attribute
 * @returns {Prose}
 */
export function proseOfTrait({ notes = [] }, attribute) {
  const { note, fields } = notes.find(({ has, lacks }) => has.includes(attribute) || lacks.includes(attribute)) ?? {};
  return { note, fields };
}

/**
 * @param {KB} kb
 * @param {Example} example
 * @param {Literal} [trait] a stated one, to edit in the example's place
 */
export function editExample(kb, example, trait) {
  const item = { example: example.name, traits: trait && [trait] };
  /** @type {(example: Example) => Written} */
  const writtenOf = (example) => (trait ? proseOfTrait(example, trait.attribute) : { aliases: example.aliases, note: example.description, fields: example.fields });
  editWritten(kb, {
    name: trait ? `the note on ${writeLiteral(trait)}` : example.name, item, written: writtenOf(example),
    reread: async () => [item, writtenOf(await kb.get("/example", { query: { name: example.name } }))],
  });
}
