// Pans and zooms a drawing, by pointer, fingers, wheel, buttons and keys.

import { button, h, svg } from "./dom.js";

export const margin = 16;
const step = 1.3, maxScale = 6;

/** A drawing that would fit only at a much smaller scale opens at this one. */
export const legibleScale = 0.75;

export class Viewport {
  #content;
  #x = 0;
  #y = 0;
  #scale = 1;
  #minScale = 0.1;
  #moved = false;
  /** @type {Map<number, PointerEvent>} where each pointer that is down was last */
  #pointers = new Map();
  /** Whether the last press became a drag, whose click means nothing. */
  dragged = false;
  /** @type {{x: number, y: number} | "all" | undefined} what must be in sight at first, if not all can be read */
  opensOn;
  /**
   * Given what was pressed, returns what moves it by a distance in the drawing. Without one, a drag pans.
   * @type {(target: Element) => ((dx: number, dy: number) => void) | undefined}
   */
  grab = () => undefined;

  /**
   * @param {string} label
   * @param {SVGGElement} content
   * @param {number} maxFit the largest scale at which the drawing opens
   */
  constructor(label, content, maxFit) {
    this.#content = content;
    this.maxFit = maxFit;
    this.canvas = svg("svg", { tabindex: 0, role: "group", "aria-label": label }, content);
    this.element = h("div", { class: "viewport" }, this.canvas, h("div", { class: "row zoom repeats" },
      button("+", () => this.#zoom(step), { "aria-label": "Zoom in" }),
      button("−", () => this.#zoom(1 / step), { "aria-label": "Zoom out" }),
      button("Fit", () => this.fit())));
    new ResizeObserver(() => this.#moved || this.#open()).observe(this.element);

    this.canvas.addEventListener("pointerdown", (event) => this.#drag(event));
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const { left, top } = this.canvas.getBoundingClientRect();
      this.#zoom(step ** (-Math.max(-120, Math.min(120, event.deltaY)) / 120), event.clientX - left, event.clientY - top);
    }, { passive: false });
    this.element.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
      /** @type {Record<string, () => void>} */
      const keys = {
        "+": () => this.#zoom(step), "=": () => this.#zoom(step), "-": () => this.#zoom(1 / step), f: () => this.fit(),
        ArrowLeft: () => this.#pan(60, 0), ArrowRight: () => this.#pan(-60, 0),
        ArrowUp: () => this.#pan(0, 60), ArrowDown: () => this.#pan(0, -60),
      };
      if (!keys[event.key]) return;
      event.preventDefault();
      keys[event.key]();
    });
  }

  /** Shows the whole drawing if that is legible, and otherwise the middle of its top. */
  #open() {
    this.fit();
    if (this.#scale >= 0.9 * legibleScale || this.opensOn === "all") return;
    this.#zoom(legibleScale / this.#scale);
    this.#pan(0, Math.max(0, margin - this.#y - this.#content.getBBox().y * this.#scale));
    if (this.opensOn) {
      this.#pan(this.element.clientWidth / 2 - this.#x - this.opensOn.x * this.#scale, 0);
      this.reveal(this.opensOn);
    }
    this.#moved = false;
  }

  get isLegible() {
    return this.#scale >= legibleScale / 2;
  }

  /** Shows the whole drawing. */
  fit() {
    const box = this.#content.getBBox();
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || !box.width) return;
    this.#scale = Math.min(this.maxFit, (width - 2 * margin) / box.width, (height - 2 * margin) / box.height);
    this.#minScale = this.#scale / 2;
    this.#x = width / 2 - (box.x + box.width / 2) * this.#scale;
    this.#y = height / 2 - (box.y + box.height / 2) * this.#scale;
    this.#pan(0, 0);
    this.#moved = false;
  }

  /**
   * Puts a point of the drawing in the middle, at a scale that can be read.
   * @param {{x: number, y: number}} point
   */
  centre({ x, y }) {
    this.#scale = Math.max(this.#scale, legibleScale);
    this.#pan(this.element.clientWidth / 2 - this.#x - x * this.#scale, this.element.clientHeight / 2 - this.#y - y * this.#scale);
  }

  /**
   * Pans as little as will bring a point of the drawing into sight.
   * @param {{x: number, y: number}} point
   */
  reveal({ x, y }) {
    /** @type {(at: number, size: number) => number} */
    const shortfall = (at, size) => Math.max(4 * margin, Math.min(size - 4 * margin, at)) - at;
    this.#pan(shortfall(this.#x + x * this.#scale, this.element.clientWidth), shortfall(this.#y + y * this.#scale, this.element.clientHeight));
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  #pan(dx, dy) {
    this.#moved = true;
    this.#x += dx;
    this.#y += dy;
    this.#content.setAttribute("transform", `translate(${this.#x} ${this.#y}) scale(${this.#scale})`);
  }

  /**
   * Zooms, keeping the point (x, y) of the screen where it is.
   * @param {number} factor
   */
  #zoom(factor, x = this.element.clientWidth / 2, y = this.element.clientHeight / 2) {
    const scale = Math.max(this.#minScale, Math.min(maxScale, this.#scale * factor));
    const change = 1 - scale / this.#scale;
    this.#scale = scale;
    this.#pan((x - this.#x) * change, (y - this.#y) * change);
  }

  /** @param {PointerEvent} last */
  #drag(last) {
    if (last.button !== 0) return;
    this.dragged = false;
    const { pointerId } = last;
    this.#pointers.set(pointerId, last);
    const move = this.grab(/** @type {Element} */ (last.target));
    const dragging = new AbortController();
    const { signal } = dragging;
    addEventListener("pointermove", (event) => {
      if (event.pointerId !== pointerId) return;
      const dx = event.clientX - last.clientX, dy = event.clientY - last.clientY;
      // Capturing the pointer swallows the click, so wait until this is surely a drag.
      if (!this.canvas.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < 4) return;
      this.canvas.setPointerCapture(event.pointerId);
      this.dragged = true;
      this.#moved = true;
      const other = [...this.#pointers.values()].find((pointer) => pointer.pointerId !== pointerId);
      if (other) this.#pinch(other, last, event);
      else if (move) move(dx / this.#scale, dy / this.#scale);
      else this.#pan(dx, dy);
      this.#pointers.set(pointerId, (last = event));
    }, { signal });
    /** @param {PointerEvent} event */
    const end = (event) => event.pointerId === pointerId && this.#pointers.delete(pointerId) && dragging.abort();
    addEventListener("pointerup", end, { signal });
    addEventListener("pointercancel", end, { signal });
  }

  /**
   * Zooms about one finger, as another moves towards it or away.
   * @param {PointerEvent} still
   * @param {PointerEvent} from
   * @param {PointerEvent} to
   */
  #pinch(still, from, to) {
    /** @param {PointerEvent} finger */
    const distance = (finger) => Math.max(1, Math.hypot(finger.clientX - still.clientX, finger.clientY - still.clientY));
    const { left, top } = this.canvas.getBoundingClientRect();
    this.#zoom(distance(to) / distance(from), still.clientX - left, still.clientY - top);
  }
}
