// The artifacts that the file can cache: which are fresh, and building them.

import { badge, button, fill, h, heading, number } from "../shared/dom.js";
import { runningJobs } from "../lib/jobs.js";
import { Task } from "../lib/task.js";

const commonest = ["gd", "direct", "d", "irreducible", "rows", "count"];

/** @param {Artifact} artifact */
function rank({ name }) {
  return commonest.includes(name) ? commonest.indexOf(name) : commonest.length;
}

/** @param {number} bytes */
function size(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** @param {number} seconds */
function duration(seconds) {
  return seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}

/** @param {View} view */
export function artifacts({ kb, server, signal, watch }) {
  const loading = new Task(signal);
  const list = h("table", { class: "list roomy stacking" },
    h("tr", {}, h("th", {}, "Artifact"), ["State", "Items", "Size", "Built in", ""].map((title) => h("th", { class: "tight" }, title))));
  /** @type {Map<string, (artifact: Artifact) => void>} Rows are updated in place, so that a build outlives a reload. */
  const rows = new Map();

  /** @param {Artifact} artifact */
  function addRow({ name, about }) {
    const task = new Task(signal);
    /** @param {string} method */
    const send = (method) => () => task.run(async (call) => show(await kb.call(method, `/cache/${name}`, call)));
    const build = button("Build", send("PUT"), { "aria-label": `Build ${name}` });
    const clear = button("Clear", send("DELETE"), { "aria-label": `Clear ${name}` });
    const cells = [0, 1, 2, 3].map(() => h("td", { class: "tight" }));
    list.append(h("tr", {},
      h("td", { class: "wide" }, h("b", {}, name), h("span", { class: "note" }, about), task.element),
      cells,
      h("td", { class: "tight" }, !server.readOnly && [build, " ", clear])));
    rows.set(name, ({ stored, fresh, count, bytes, seconds }) => {
      fill(cells[0], fresh ? badge("fresh", "good") : stored ? badge("stale", "warn") : badge("not built"));
      [number(count), size(bytes), duration(seconds)].forEach((text, i) => fill(cells[i + 1], stored && text));
      const focused = document.activeElement === build || document.activeElement === clear;
      build.disabled = fresh;
      clear.disabled = !stored;
      if (focused) (fresh ? clear : build).focus();
    });
  }

  /** @param {{artifacts: Artifact[]}} answer */
  function show({ artifacts }) {
    for (const artifact of artifacts.toSorted((a, b) => rank(a) - rank(b))) {
      if (!rows.has(artifact.name)) addRow(artifact);
      rows.get(artifact.name)?.(artifact);
    }
  }

  const load = () => loading.run(async (call) => show(await kb.get("/cache", call)));
  watch(load);
  load();
  return [
    heading("Artifacts", "What kbase derives, it keeps in the file. A stale artifact never answers: it is updated when it is next needed."),
    loading.element,
    runningJobs(load),
    h("section", { class: "card" }, list),
  ];
}
