// Draws the line diagram that the server has laid out, and lets its nodes be chosen and moved.

import { svg } from "../shared/dom.js";
import { reach } from "../shared/implications.js";
import { margin, Viewport } from "../shared/viewport.js";

const radius = 6;

/** How far a node stays from the height of its neighbours, so that the order still shows. */
const leastRise = 12;

/** The looks of a saved diagram, which has no style sheet. */
const looks = {
  ".line": { stroke: "#9aa2b1", "stroke-width": "1.4" },
  circle: { fill: "#fff", stroke: "#1b1f29", "stroke-width": "1.4" },
  ".with-attribute": { fill: "#3552cc" },
  ".with-object": { fill: "#1b1f29" },
  text: { "font-family": "Helvetica, Arial, sans-serif", "font-size": "13", "paint-order": "stroke", stroke: "#fff", "stroke-width": "3.5", "stroke-linejoin": "round" },
  "text.attribute": { fill: "#3552cc" },
  "text.object": { fill: "#1b1f29", "font-style": "italic" },
};

/**
 * Returns the whole drawing as it stands, as an SVG file.
 * @param {SVGGElement} drawing
 */
function imageOf(drawing) {
  const box = drawing.getBBox();
  const [x, y, width, height] = [box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin].map(Math.round);
  const copy = /** @type {SVGGElement} */ (drawing.cloneNode(true));
  copy.removeAttribute("transform");
  for (const target of copy.querySelectorAll(".target")) target.remove();
  for (const [selector, attributes] of Object.entries(looks)) {
    for (const element of copy.querySelectorAll(selector)) {
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    }
  }
  const image = svg("svg", { viewBox: `${x} ${y} ${width} ${height}`, width, height }, svg("rect", { x, y, width, height, fill: "#fff" }), copy);
  return new Blob([new XMLSerializer().serializeToString(image)], { type: "image/svg+xml" });
}

/**
 * @param {ClosedSet} node
 * @param {boolean} upper
 */
function half({ x, y }, upper) {
  return svg("path", { class: upper ? "with-attribute" : "with-object", d: `M${x - radius} ${y}a${radius} ${radius} 0 0 ${upper ? 1 : 0} ${2 * radius} 0z` });
}

/**
 * @param {Lattice} lattice
 * @param {(node: number | undefined) => void} chosen is told of each choice
 */
export function drawLattice({ nodes, covers, labels }, chosen) {
  const larger = nodes.map((_, i) => covers.filter(([from]) => from === i).map(([, to]) => to));
  const smaller = nodes.map((_, i) => covers.filter(([, to]) => to === i).map(([from]) => from));
  const places = nodes.map(({ x, y }) => ({ x, y }));
  /** @param {[number, number]} cover */
  const segment = ([a, b]) => `M${places[a].x} ${places[a].y}L${places[b].x} ${places[b].y}`;
  const lines = covers.map((cover) => svg("path", { class: "line", d: segment(cover) }));
  const discs = nodes.map((node, i) => svg("g", { class: "node", "data-node": i },
    svg("circle", { class: "target", cx: node.x, cy: node.y, r: 2.4 * radius }),
    svg("circle", { cx: node.x, cy: node.y, r: radius }),
    node.ownAttributes.length > 0 && half(node, true),
    Boolean(node.ownObjects?.length) && half(node, false)));
  const texts = labels.map(({ node, text, x, y, anchor, objects }) =>
    svg("text", { x, y, "text-anchor": anchor, class: `node ${objects ? "object" : "attribute"}`, "data-node": node }, text));
  const drawing = svg("g", { class: "lattice" }, lines, discs, texts);
  const viewport = new Viewport("The lattice. Arrow keys move along its lines.", drawing, 1.5);
  /** @type {number | undefined} */
  let current;

  /**
   * Moves a node with its labels and lines, but never past the nodes above and below it.
   * @param {number} node
   * @param {number} dx
   * @param {number} dy
   */
  function move(node, dx, dy) {
    const place = places[node];
    const top = Math.max(...smaller[node].map((i) => places[i].y)) + leastRise;
    const bottom = Math.min(...larger[node].map((i) => places[i].y)) - leastRise;
    place.x += dx;
    place.y = Math.max(top, Math.min(bottom, place.y + dy));
    for (const part of drawing.querySelectorAll(`[data-node="${node}"]`)) {
      part.setAttribute("transform", `translate(${place.x - nodes[node].x} ${place.y - nodes[node].y})`);
    }
    covers.forEach((cover, i) => cover.includes(node) && lines[i].setAttribute("d", segment(cover)));
  }

  /** @param {number | undefined} node */
  function choose(node) {
    current = node;
    const [below, above] = [larger, smaller].map((steps) => (node === undefined ? new Set() : reach(node, steps)));
    /** @param {number} i */
    const related = (i) => below.has(i) || above.has(i);
    drawing.classList.toggle("focused", node !== undefined);
    discs.forEach((disc, i) => {
      disc.classList.toggle("related", related(i));
      disc.classList.toggle("chosen", i === node);
    });
    texts.forEach((text, i) => text.classList.toggle("related", related(labels[i].node)));
    lines.forEach((line, i) => line.classList.toggle("related", below.has(covers[i][0]) || above.has(covers[i][1])));
    chosen(node);
  }

  /**
   * Returns the nearest node in an arrow key's direction: along a line if that is
   * up or down, and otherwise at the same height or with a neighbour in common.
   * @param {number} from
   * @param {string} key
   */
  function neighbour(from, key) {
    const { x, y } = nodes[from];
    /** @param {number} i */
    const isSibling = (i) => [smaller, larger].some((steps) => steps[i].some((shared) => steps[from].includes(shared)));
    const side = key === "ArrowLeft" ? -1 : 1;
    const candidates = key === "ArrowUp" ? smaller[from] : key === "ArrowDown" ? larger[from]
      : [...nodes.keys()].filter((i) => (nodes[i].y === y || isSibling(i)) && side * (nodes[i].x - x) > 0);
    return candidates.toSorted((a, b) => Math.abs(nodes[a].x - x) - Math.abs(nodes[b].x - x))[0] ?? from;
  }

  const { canvas } = viewport;
  viewport.grab = (target) => {
    const node = target.closest("[data-node]")?.getAttribute("data-node");
    return node ? (dx, dy) => move(Number(node), dx, dy) : undefined;
  };
  canvas.addEventListener("click", ({ target }) => {
    const node = /** @type {Element} */ (target).closest("[data-node]")?.getAttribute("data-node");
    if (!viewport.dragged) choose(node ? Number(node) : undefined);
  });
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(undefined);
    if (!event.key.startsWith("Arrow") || event.shiftKey || nodes.length === 0) return;
    event.preventDefault();
    if (event.altKey && current !== undefined) {
      /** @type {(less: string, more: string) => number} */
      const along = (less, more) => 10 * (Number(event.key === more) - Number(event.key === less));
      return move(current, along("ArrowLeft", "ArrowRight"), along("ArrowUp", "ArrowDown"));
    }
    point(current === undefined ? 0 : neighbour(current, event.key));
  });
  /** @param {number} node */
  function point(node) {
    choose(node);
    viewport.reveal(places[node]);
  }
  return { element: viewport.element, image: () => imageOf(drawing), point };
}
