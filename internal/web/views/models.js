// The models: how many there are, the ones that generate the rest, and the keys.

import { field, fill, h, heading, number, select } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { showSet } from "../shared/names.js";
import { Pager } from "../lib/pager.js";
import { Task } from "../lib/task.js";

const kinds = [
  ["", "How many"],
  ["models/irreducible", "Irreducible models", "Every other model is an intersection of these."],
  ["models/maximal", "Maximal models", "The models that cannot grow, short of taking every attribute."],
  ["keys", "Keys", "The minimal sets from which every attribute follows."],
];

/** @param {View} view */
export function models({ kb, signal, parameters, watch, remember }) {
  const kind = select(kinds, parameters.get("list"), { onchange: load });
  const meaning = h("span", { class: "muted" });
  const counting = new Task(signal);
  const figure = h("section", { class: "card stack" });
  const pager = new Pager(signal, {
    search: "Search names",
    tools: meaning,
    async fetch(page, call) {
      /** @type {{sets: string[][], total: number}} */
      const { sets, total } = await kb.get(`/${kind.value}`, { ...call, query: page });
      const rows = sets.map((set) => h("tr", {},
        h("td", {}, showSet(set)),
        h("td", { class: "tight actions" }, h("a", { class: "link", href: address(kb.name, "closure", { with: set }) }, "Closure"))));
      return { total, content: total ? h("table", { class: "list" }, rows) : h("p", { class: "empty" }, "There are none.") };
    },
  });

  /** @param {string} digits */
  function showCount(digits) {
    const short = digits.length > 60 ? [`about ${digits[0]}.${digits.slice(1, 4)} × 10`, h("sup", {}, String(digits.length - 1))] : number(BigInt(digits));
    fill(figure,
      h("p", { class: "figure" }, short, digits === "1" ? " model" : " models"),
      h("p", { class: "muted" }, "among the 2", h("sup", {}, String(kb.status.attributes)), " sets of attributes"),
      digits.length > 60 && h("details", {}, h("summary", {}, "Every digit"), h("pre", {}, digits)));
  }

  function load() {
    remember({ list: kind.value });
    fill(meaning, kinds[kind.selectedIndex][2]);
    fill(figure);
    counting.clear();
    pager.clear();
    pager.element.hidden = !kind.value;
    if (kind.value) pager.load(0);
    else counting.run(async (call) => showCount((await kb.get("/models/count", call)).count));
  }

  watch(load);
  load();
  return [
    heading("Models", "A model is a set of attributes that breaks no rule: a case that is possible."),
    h("div", { class: "row" }, field("Show", kind)),
    counting.element, figure, pager.element,
  ];
}
