// Draws a proof in layers, after Sugiyama: a box for each line of its argument, and an
// arrow from a box to those that use it.

import { svg } from "./dom.js";
import { attributeTitle } from "./links.js";
import { ruleName } from "./names.js";
import { writeRule } from "./syntax.js";
import { Viewport } from "./viewport.js";

const boxHeight = 44, layerHeight = 78, gap = 20, maxLabel = 44;

/** Longer proofs are only listed. */
const maxBoxes = 150;

/**
 * A box, or without a label a bend of a line that passes through a layer.
 * @typedef {object} Box
 * @property {string} label
 * @property {string} [caption]
 * @property {string} [title]
 * @property {string} [kind]
 * @property {Box[]} sources
 * @property {Box[]} targets
 * @property {number} layer
 * @property {number} width
 * @property {number} x of the centre
 */

/**
 * @param {Box[]} sources
 * @param {Partial<Box>} fields
 */
function newBox(sources, fields) {
  const layer = Math.max(-1, ...sources.map((source) => source.layer)) + 1;
  /** @type {Box} */
  const box = { label: "", sources, targets: [], layer, width: 0, x: 0, ...fields };
  for (const source of sources) source.targets.push(box);
  return box;
}

/**
 * @param {Inference[]} lines
 * @param {Step[]} proof
 */
function boxesOf(lines, proof) {
  const used = new Set(lines.flatMap(({ from }) => from));
  /** @type {Box[]} */
  const boxes = [];
  lines.forEach(({ literals, kind, from, step = 0 }, i) => {
    const label = literals.map(({ attribute, not }) => `${not ? "not " : ""}${attributeTitle(attribute)?.textContent ?? attribute}`).join(" or ") || "false";
    boxes.push(newBox([...new Set(from)].map((line) => boxes[line]), kind === "given" ? { label, title: label, caption: "given", kind } : {
      label,
      caption: `by ${proof[step].dual ? "the dual of " : ""}${ruleName(proof[step])}`,
      title: writeRule(proof[step]),
      kind: literals.length === 0 ? "false" : used.has(i) ? "step" : "goal",
    }));
  });
  return boxes;
}

/**
 * Puts each box just above its first use, and bends the lines that are still
 * longer than a layer, so that none runs behind a box.
 * @param {Box[]} boxes
 */
function layersOf(boxes) {
  for (const box of boxes.toReversed()) {
    if (box.targets.length) box.layer = Math.min(...box.targets.map((target) => target.layer)) - 1;
  }
  /** @type {Box[][]} */
  const layers = [];
  for (const box of boxes) {
    (layers[box.layer] ??= []).push(box);
    let end = box;
    for (const target of box.targets.splice(0).sort((a, b) => a.layer - b.layer)) {
      while (end.layer < target.layer - 1) {
        end = newBox([end], {});
        (layers[end.layer] ??= []).push(end);
      }
      target.sources[target.sources.indexOf(box)] = end;
      end.targets.push(target);
    }
  }
  return layers;
}

/**
 * Moves each box towards the mean of its neighbours, sweeping down and up.
 * @param {Box[][]} layers
 */
function place(layers) {
  /** @param {Box[]} boxes */
  const mean = (boxes) => boxes.reduce((sum, box) => sum + box.x, 0) / boxes.length;
  for (let sweep = 0; sweep < 9; sweep++) {
    const down = sweep % 2 === 0;
    for (const layer of down ? layers : layers.toReversed()) {
      for (const box of layer) {
        const neighbours = down ? box.sources : box.targets;
        if (neighbours.length) box.x = mean(neighbours);
      }
      layer.sort((a, b) => a.x - b.x);
      const wanted = mean(layer);
      let right = -Infinity;
      for (const box of layer) {
        box.x = Math.max(box.x, right + gap + box.width / 2);
        right = box.x + box.width / 2;
      }
      const drift = mean(layer) - wanted;
      for (const box of layer) box.x -= drift;
    }
  }
}

/**
 * @param {Box} source
 * @param {Box} target
 */
function drawLine(source, target) {
  const top = source.layer * layerHeight + boxHeight, bottom = target.layer * layerHeight, middle = (top + bottom) / 2;
  const end = target.label ? `V${bottom - 1}` : `V${bottom + boxHeight}`;
  return svg("path", {
    class: "line",
    d: `M${source.x} ${top}C${source.x} ${middle} ${target.x} ${middle - 6} ${target.x} ${bottom - 7}${end}`,
    "marker-end": target.label && "url(#arrowhead)",
  });
}

/** @param {Box} box */
function drawBox({ x, layer, width, label, caption, title, kind }) {
  return svg("g", { class: `box ${kind}`, transform: `translate(${x} ${layer * layerHeight})` },
    svg("title", {}, title),
    svg("rect", { x: -width / 2, width, height: boxHeight, rx: 8 }),
    svg("text", { y: 19 }, label),
    svg("text", { y: 35, class: "caption" }, caption));
}

/**
 * Draws a proof that needs no cases and no supposition, if a picture adds to its list.
 * @param {Explanation} explanation
 */
export function drawProof({ argument, proof = [] }) {
  const direct = argument && !argument.converse?.length && argument.lines.every(({ kind }) => kind === "given" || kind === "rule");
  if (!direct || argument.lines.length > maxBoxes) return null;
  const boxes = boxesOf(argument.lines, proof);
  const isChain = boxes.every(({ sources, targets }) => sources.length < 2 && targets.length < 2);
  if (isChain || proof.length < 2) return null;
  const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  ruler.font = `600 13px ${getComputedStyle(document.body).fontFamily}`;
  for (const box of boxes) {
    const characters = [...box.label];
    if (characters.length > maxLabel) box.label = `${characters.slice(0, maxLabel - 1).join("")}…`;
    box.width = Math.max(ruler.measureText(box.label).width, ruler.measureText(box.caption ?? "").width) + 24;
  }
  const layers = layersOf(boxes);
  place(layers);

  const arrowhead = svg("marker", { id: "arrowhead", viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 5, markerHeight: 5, orient: "auto" },
    svg("path", { d: "M0 0 8 4 0 8z" }));
  const lines = layers.flat().map((box) => box.sources.map((source) => drawLine(source, box)));
  const { element } = new Viewport("The proof as a diagram", svg("g", { class: "proof" }, arrowhead, lines, boxes.map(drawBox)), 1);
  element.style.height = `${Math.min(640, layers.length * layerHeight + 30)}px`;
  return element;
}
