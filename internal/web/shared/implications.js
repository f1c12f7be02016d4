// Brings the diagram of implications to life. kbase has laid it out and drawn it; here it
// can be panned and zoomed, and choosing a box lights up all above and below it.

import { svg } from "./dom.js";
import { Viewport } from "./viewport.js";

/**
 * Returns a node and all that the steps lead to from it.
 * @param {number} start
 * @param {number[][]} steps by node
 */
export function reach(start, steps) {
  const found = new Set([start]);
  for (const node of found) for (const next of steps[node]) found.add(next);
  return found;
}

/**
 * @param {Element} image as `kbase diagram --format svg` writes it. Its content is taken out.
 * @param {(box: number | undefined) => void} [chosen] is told of each choice
 */
export function enliven(image, chosen) {
  const boxes = [...image.querySelectorAll(".box")], arrows = [...image.querySelectorAll("[data-from]")];
  const ends = arrows.map((arrow) => ["data-from", "data-to"].map((end) => Number(arrow.getAttribute(end))));
  const [above, below] = [0, 1].map((side) => {
    const steps = boxes.map(() => /** @type {number[]} */ ([]));
    for (const pair of ends) steps[pair[side]].push(pair[1 - side]);
    return steps;
  });
  const centres = boxes.map((box) => {
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(box.querySelector("rect")?.getAttribute(name)));
    return { x: x + width / 2, y: y + height / 2 };
  });
  image.querySelector(".ground")?.remove();
  const font = Object.fromEntries(["font-family", "font-size"].map((name) => [name, image.getAttribute(name) ?? undefined]));
  const drawing = svg("g", { class: "implications", ...font }, [...image.children]);
  const viewport = new Viewport("The diagram. Arrow keys move along its arrows.", drawing, 1.3);
  /** @type {number | undefined} */
  let current;

  /** @param {number | undefined} box */
  function choose(box) {
    current = box;
    const [implied, implying] = [above, below].map((steps) => (box === undefined ? new Set() : reach(box, steps)));
    drawing.classList.toggle("focused", box !== undefined);
    boxes.forEach((element, i) => {
      element.classList.toggle("related", implied.has(i) || implying.has(i));
      element.classList.toggle("chosen", i === box);
    });
    arrows.forEach((arrow, i) => arrow.classList.toggle("related", implied.has(ends[i][0]) || implying.has(ends[i][1])));
    chosen?.(box);
  }

  /** @param {number} box */
  function point(box) {
    choose(box);
    viewport.centre(centres[box]);
  }

  /**
   * Returns the nearest box in an arrow key's direction: along an arrow if that is up or down.
   * @param {number} from
   * @param {string} key
   */
  function neighbour(from, key) {
    const { x, y } = centres[from], side = key === "ArrowLeft" ? -1 : 1;
    const candidates = { ArrowUp: above[from], ArrowDown: below[from] }[key] ?? [...boxes.keys()].filter((i) => side * (centres[i].x - x) > 0);
    /** @param {number} i */
    const distance = (i) => Math.abs(centres[i].x - x) + 8 * Math.abs(centres[i].y - y);
    return candidates.toSorted((a, b) => distance(a) - distance(b))[0] ?? from;
  }

  // A name that is a link leads on only from the chosen box, or no box could be chosen.
  viewport.canvas.addEventListener("click", (event) => {
    const box = boxes.findIndex((box) => box.contains(/** @type {Node} */ (event.target)));
    if (viewport.dragged || (box !== current && event.detail > 0)) event.preventDefault();
    if (viewport.dragged) return;
    if (box >= 0 && !viewport.isLegible) point(box);
    else choose(box < 0 ? undefined : box);
  });
  viewport.canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(undefined);
    if (event.key === "Enter" && current !== undefined) boxes[current].querySelector("a")?.dispatchEvent(new MouseEvent("click"));
    if (!event.key.startsWith("Arrow") || event.shiftKey || boxes.length === 0) return;
    event.preventDefault();
    const next = current === undefined ? 0 : neighbour(current, event.key);
    choose(next);
    viewport.reveal(centres[next]);
  });
  for (const link of drawing.querySelectorAll("a")) link.setAttribute("tabindex", "-1");
  const marked = boxes.findIndex((box) => box.matches(".marked"));
  viewport.opensOn = centres[marked] ?? "all";
  viewport.element.classList.add("repeats");
  return { element: viewport.element, point };
}
