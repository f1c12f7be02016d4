// Shows prose, which the server renders. A text stands as it was written until its
// rendering arrives, and all that one redraw shows is rendered by one request.

import { fill, h } from "../shared/dom.js";
import { drawProse } from "../shared/prose.js";
import { request } from "./api.js";

/** Without any of these, a text is its own rendering. */
const markup = /[$*_`[\]\\<&#|~]|https?:|\n|^\s|^[-+>]|^\d+[.)]/;

/** @type {Map<string, {stamp: string, content: Tree}>} An outdated rendering stands in for the next. */
const renderings = new Map();
const maxRenderings = 2000;

/** @type {{prose: Prose, key: string, element: HTMLElement}[]} */
let waiting = [];

/**
 * @param {KB} kb
 * @param {Prose[]} items
 * @param {Call} [call]
 * @returns {Promise<Rendering[]>}
 */
export async function render(kb, items, call) {
  return (await kb.post("/prose", { items }, call)).items;
}

/**
 * @param {Tree} tree
 * @param {string} [leaving] selects the links that open a new tab
 */
export function drawRendered(tree, leaving = "a:not([href^='#'])") {
  const element = h("div", {}, drawProse(tree));
  for (const link of element.querySelectorAll(leaving)) link.setAttribute("target", "_blank");
  return [...element.childNodes];
}

/** @param {KB} kb */
async function renderWaiting(kb) {
  const batch = waiting, { stamp } = kb.status;
  waiting = [];
  const rendered = await render(kb, batch.map(({ prose }) => prose)).catch(() => []); // the texts can be read as they are
  if (renderings.size > maxRenderings) renderings.clear();
  rendered.forEach(({ content }, i) => {
    const { key, element } = batch[i];
    renderings.set(key, { stamp, content });
    fill(element, drawRendered(content));
  });
}

/**
 * @param {KB} kb
 * @param {Prose} prose
 * @param {HTMLElement} element
 */
function renderInto(kb, { note = "", fields = [] }, element) {
  const key = JSON.stringify([kb.name, note, fields]), known = renderings.get(key);
  fill(element, known ? drawRendered(known.content) : note && h("div", { class: "prose" }, note));
  const needsNoRendering = fields.length === 0 && !markup.test(note);
  if (!needsNoRendering && known?.stamp !== kb.status.stamp && waiting.push({ prose: { note, fields }, key, element }) === 1) queueMicrotask(() => renderWaiting(kb));
  return element;
}

/**
 * Shows an item's note, fields and references.
 * @param {KB} kb
 * @param {Prose} prose
 */
export function showProse(kb, prose) {
  return renderInto(kb, prose, h("div", { class: "stack" }));
}

/**
 * Shows the start of a note, for a list.
 * @param {KB} kb
 * @param {string} [note]
 */
export function showBrief(kb, note = "") {
  const [start] = note.trim().split(/\n\s*\n|\$\$/);
  return start && renderInto(kb, { note: start }, h("div", { class: "brief" }));
}

/**
 * Shows where in a source folder an item is written, if the server works on one.
 * @param {Pick<View, "server" | "signal">} view
 * @param {{rule?: number, attribute?: string, example?: string}} item
 */
export function showPlace({ server, signal }, item) {
  if (!server.source) return null;
  const element = h("p", { class: "muted place" }, "\u00a0");
  request("GET", "/source/place", { query: item, signal }).then(({ file, line }) => fill(element, "Written in ", h("code", {}, `${file}:${line}`)), () => {});
  return element;
}
