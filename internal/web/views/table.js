// The cross table of a context, to tick by pointer or keyboard.

import { button, fill, form, h, heading, number, textInput } from "../shared/dom.js";
import { announce, complain } from "../lib/notices.js";
import { Pager, searchInput } from "../lib/pager.js";
import { Task } from "../lib/task.js";

/** Wider tables are narrowed by searching their attributes. */
const maxColumns = 150;

/** @param {View} view */
export function table({ kb, server, signal, watch }) {
  /** The rows of a table's dependencies are evidence from that table, which a tick would forge. */
  const locked = server.readOnly || Boolean(kb.status.dependencies);
  /** The cell that Tab enters the table at. */
  let cursor = { row: 0, column: 0 };
  /** Ticks that the server has yet to answer. Redrawing meanwhile would undo them on screen. */
  let pending = 0;
  const scroller = h("div", { class: "scroll" });

  /**
   * @param {Thing} object
   * @param {string[]} columns
   * @param {number} row
   */
  function showRow({ name, attributes }, columns, row) {
    const has = new Set(attributes);
    const remove = () => kb.edit({ op: "remove-object", name }).then((change) => announce(kb, change, `Removed ${name}.`), complain);
    const cells = columns.map((attribute, column) => {
      const box = h("input", { type: "checkbox", checked: has.has(attribute), tabindex: -1, "aria-label": `${name} has ${attribute}` });
      box.onfocus = () => moveCursor(row, column);
      box.onclick = (event) => {
        if (locked) return event.preventDefault();
        if (!has.delete(attribute)) has.add(attribute);
        pending++;
        kb.edit({ op: "set-object", name, attributes: [...has] }).catch(complain).finally(() => --pending || pager.load());
      };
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
      if (pending) return { total, content: scroller };
      const focused = scroller.contains(document.activeElement);
      fill(scroller, h("table", { class: "cross" },
        h("thead", {}, h("tr", {}, h("th"), attributes.map((name) => h("th", { scope: "col" }, h("bdi", { title: name }, name))))),
        h("tbody", {}, objects.map((object, row) => showRow(object, attributes, row)))));
      const cell = moveCursor(cursor.row, cursor.column);
      if (focused) cell?.focus({ preventScroll: true });
      return { total, content: scroller };
    },
  });

  const adding = new Task(signal);
  /** @param {"object" | "attribute"} what */
  function adder(what) {
    const input = textInput(`A new ${what}`, { placeholder: `A new ${what}`, required: true });
    return form(() => adding.run(async () => {
      const name = input.value;
      announce(kb, { ...(await kb.edit({ op: `add-${what}`, name })), newNames: [] }, `Added ${name}.`);
      input.value = "";
      if (what === "object") await pager.load(Infinity);
    }), input, h("button", {}, `Add ${what}`));
  }

  watch(() => pending || pager.load());
  pager.load();
  return [
    kb.status.dependencies
      ? heading("Agreements", "Each row stands for two rows of the imported table, with a cross in each column where they agree. To change them, import the table again.")
      : heading("Table", "A cross says that the object in its row has the attribute in its column."),
    !locked && h("div", { class: "row" }, adder("object"), adder("attribute")),
    adding.element,
    pager.element,
  ];
}
