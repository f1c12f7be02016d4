// The cross table of a context, to tick by pointer or keyboard.

import { button, fill, h, heading, number } from "../shared/dom.js";
import { nameEntry } from "../lib/entry.js";
import { complain } from "../lib/notices.js";
import { Pager, searchInput } from "../lib/pager.js";
import { confirmRemoval } from "../lib/removal.js";

/** Wider tables are narrowed by searching their attributes. */
const maxColumns = 150;

/** @param {View} view */
export function table({ kb, server, signal, watch }) {
  /** The rows of a table's dependencies are evidence from that table, which a tick would forge. */
  const locked = server.readOnly || Boolean(kb.status.dependencies);
  /** The cell that Tab enters the table at. */
  let cursor = { row: 0, column: 0 };
  /** @type {Map<string, {has: boolean, before: boolean}>} the last click on each cell, until the server has answered it */
  const unanswered = new Map();
  const scroller = h("div", { class: "scroll" });

  /**
   * @param {string} name of an object
   * @param {string} attribute
   * @param {string} cell the key of both
   * @param {boolean} has
   */
  async function tick(name, attribute, cell, has) {
    const click = { has, before: unanswered.get(cell)?.before ?? !has };
    unanswered.set(cell, click);
    const stored = await kb.edit([{ op: has ? "tick" : "untick", name, attribute }]).then(() => true, (error) => {
      complain(error, `Not stored: ${name} ${has ? "has" : "lacks"} ${attribute}`);
      return false;
    });
    const last = unanswered.get(cell);
    if (last && stored) last.before = has;
    if (last !== click) return;
    unanswered.delete(cell);
    const box = [...scroller.querySelectorAll("input")].find(({ dataset }) => dataset.key === cell);
    if (box) box.checked = click.before;
    pager.load();
  }

  /**
   * @param {Thing} object
   * @param {string[]} columns
   * @param {number} row
   */
  function showRow({ name, attributes }, columns, row) {
    const has = new Set(attributes);
    const remove = () => confirmRemoval(kb, { title: `Remove ${name}?`, done: `Removed ${name}.`, edits: [{ op: "remove-object", name }] });
    const cells = columns.map((attribute, column) => {
      const cell = JSON.stringify([name, attribute]), checked = unanswered.get(cell)?.has ?? has.has(attribute);
      const box = h("input", { type: "checkbox", checked, tabindex: -1, "data-key": cell, "aria-label": `${name} has ${attribute}` });
      box.onfocus = () => moveCursor(row, column);
      box.onclick = (event) => (locked ? event.preventDefault() : tick(name, attribute, cell, box.checked));
      return h("td", {}, box);
    });
    return h("tr", { onkeydown: (/** @type {KeyboardEvent} */ { key }) => key === "Delete" && !locked && remove() },
      h("th", { scope: "row" }, h("div", {}, h("bdi", { title: name }, name),
        !locked && button("×", remove, { class: "link", tabindex: -1, title: "Remove (Delete)", "aria-label": `Remove ${name}` }))),
      cells);
  }

  /**
   * Makes the nearest cell the table's one tab stop, and returns it.
   * @param {number} row
   * @param {number} column
   */
  function moveCursor(row, column) {
    const rows = scroller.querySelectorAll("tbody tr");
    row = Math.max(0, Math.min(rows.length - 1, row));
    const boxes = rows[row]?.querySelectorAll("input") ?? [];
    column = Math.max(0, Math.min(boxes.length - 1, column));
    cursor = { row, column };
    scroller.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
    boxes[column]?.setAttribute("tabindex", "0");
    return boxes[column];
  }

  scroller.addEventListener("keydown", (event) => {
    /** @type {Record<string, number[]>} */
    const moves = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Home: [0, -maxColumns], End: [0, maxColumns] };
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    moveCursor(cursor.row + move[0], cursor.column + move[1])?.focus();
  });

  const columnSearch = searchInput("Search attributes", () => pager.load());
  const narrowed = h("span", { class: "muted" });
  const pager = new Pager(signal, {
    search: "Search objects",
    tools: [columnSearch, narrowed],
    async fetch(page, call) {
      /** @type {[{objects: Thing[], total: number}, {attributes: string[], total: number}]} */
      const [{ objects, total }, { attributes, total: width }] = await Promise.all([
        kb.get("/objects", { ...call, query: page }),
        kb.get("/attributes", { ...call, query: { search: columnSearch.value.trim(), limit: maxColumns } }),
      ]);
      fill(narrowed, width > maxColumns && `The first ${maxColumns} of ${number(width)} attributes`);
      if (kb.status.objects + kb.status.attributes === 0) {
        return { total, content: h("p", { class: "empty" }, "The table is empty. Add attributes for its columns and objects for its rows, then tick who has what.") };
      }
      fill(scroller, h("table", { class: "cross" },
        h("thead", {}, h("tr", {}, h("th"), attributes.map((name) => h("th", { scope: "col" }, h("bdi", { title: name }, name))))),
        h("tbody", {}, objects.map((object, row) => showRow(object, attributes, row)))));
      moveCursor(cursor.row, cursor.column);
      return { total, content: scroller };
    },
  });

  watch(() => pager.load());
  pager.load();
  return [
    kb.status.dependencies
      ? heading("Agreements", "Each row stands for two rows of the imported table, with a cross in each column where they agree. To change them, import the table again.")
      : heading("Table", "A cross says that the object in its row has the attribute in its column."),
    !locked && h("div", { class: "row top" },
      nameEntry(kb, "object", h("button", {}, "Add object"), () => pager.load(Infinity)), nameEntry(kb, "attribute", h("button", {}, "Add attribute"))),
    pager.element,
  ];
}
