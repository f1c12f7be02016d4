// The lattice of closed sets, or as much of it as can be read.

import { completing } from "../shared/complete.js";
import { button, count, field, fill, form, h, heading, saveFile, select, textInput } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { chip, objectChip, showSet, someOf } from "../shared/names.js";
import { fold } from "../shared/search.js";
import { readName, respell } from "../shared/spelling.js";
import { writeName } from "../shared/syntax.js";
import { legibleScale, margin } from "../shared/viewport.js";
import { refused } from "../lib/api.js";
import { fanOut } from "../lib/fan.js";
import { drawLattice } from "../lib/hasse.js";
import { Task } from "../lib/task.js";

/**
 * Unless a size is chosen, the page tries a node for so many square pixels, and then fewer
 * down to the least. A layout of many more would take seconds, only to be thrown away.
 */
const areaOfNode = 11_000, leastNodes = 6;

/** The most nodes that are fetched for a set's neighbours, or for a given support. */
const maxNodes = 500;

/** @param {View} view */
export function lattice({ kb, signal, parameters, watch, remember }) {
  const isContext = kb.status.kind === "context";
  const limit = select([["", "As can be read"], ...["15", "30", "60", "120", "200", "500"].map((n) => [n, n])], parameters.get("limit"), { onchange: load });
  const minSupport = h("input", { type: "number", min: 0, placeholder: "to fit", value: parameters.get("minSupport") ?? "", onchange: load });
  /** A set in the rule syntax, or empty for the whole lattice. */
  let around = parameters.get("around") ?? "";
  const task = new Task(signal);
  const extent = h("span", { class: "muted grow" });
  const picture = h("div", { class: "beside" });
  const save = button("Save as SVG", () => image && saveFile(image(), `${kb.name}-lattice.svg`));
  /** @type {(() => Blob) | undefined} */
  let image;
  const details = h("aside", { class: "card stack", "aria-live": "polite" });

  /** @type {(name: string) => boolean} chooses the node at which a name is written, if it is in the drawing */
  let pointAt = () => false;
  const sought = textInput("Find in the lattice", { placeholder: isContext ? "Attributes, or an object" : "Attributes", "data-search": true });
  const finding = new Task(signal, sought);
  const find = () => finding.run(async (call) => {
    const name = readName(sought.value);
    if (!name) return centre();
    if (pointAt(name)) return;
    const { literals, unknown } = await respell(kb, sought.value, call.signal);
    const names = literals.map(({ attribute }) => attribute);
    if (unknown.length === 0) return (names.length === 1 && pointAt(names[0])) || centre(names);
    /** @type {{objects: Thing[]}} */
    const { objects } = isContext ? await kb.get("/objects", { ...call, query: { search: name } }) : { objects: [] };
    const object = objects.find((object) => fold(object.name) === fold(name));
    if (!object) throw new Error(`There is no attribute ${isContext ? "or object " : ""}“${unknown[0].attribute}”.`);
    centre(object.attributes);
  });

  /** @param {string[]} [set] or else nothing, to show all */
  function centre(set) {
    around = set ? set.map(writeName).join(", ") || "{}" : "";
    load();
  }

  const showAll = () => button("Show all", () => centre(), { class: "link" });

  function showLegend() {
    fill(details,
      h("h2", {}, "How to read it"),
      h("p", {}, isContext ? "Each node is a concept: some objects, and all that they share." : "Each node is a set to which the rules add nothing."),
      h("p", {}, "A node has the attributes written at it and on the lines that lead up from it", isContext && ", and the objects at it and below it", "."),
      isContext && h("p", {}, "A number in italics counts the objects of its node."),
      h("p", { class: "muted" }, "Choose a node to see it. Drag a node to move it, or the background to pan. Scroll to zoom."));
  }

  /**
   * @param {Lattice} found
   * @param {number} node
   */
  function showNode({ nodes, covers, supports }, node) {
    const { attributes, ownAttributes, objects = [], inconsistent } = nodes[node];
    const support = supports?.[node];
    const steps = covers.filter(([from, to]) => from === node && !nodes[to].inconsistent).map(([, to]) => {
      const gained = nodes[to].attributes.filter((name) => !attributes.includes(name));
      const label = `+ ${gained.slice(0, 3).join(", ")}${gained.length > 3 ? ", …" : ""}`;
      return button(h("bdi", {}, label), () => centre(nodes[to].attributes), { class: "chip" });
    });
    if (inconsistent) return fill(details, h("h2", {}, "false"), h("p", {}, "Every set that the rules exclude ends here."));
    return fill(details,
      h("h2", {}, count(attributes.length, "attribute")),
      showSet(attributes, (name) => chip(name, ownAttributes.includes(name) ? "derived" : "")),
      support !== undefined && h("h2", {}, count(support, "object")),
      objects.length > 0 && showSet(objects, objectChip),
      support !== undefined && support > objects.length && h("p", { class: "muted" }, `The first ${objects.length} are listed.`),
      h("div", { class: "row" },
        button("Show its neighbours", () => centre(attributes)),
        h("a", { class: "link", href: address(kb.name, "closure", { with: attributes }) }, "Closure")),
      steps.length > 0 && [h("h2", {}, "Go one step down"), h("span", { class: "set" }, someOf(steps, (step) => step))]);
  }

  /** Returns the size of the drawing's frame, less its margins. */
  function room() {
    const frame = h("div");
    fill(picture, frame, h("aside"));
    const size = { width: frame.clientWidth - 2 * margin, height: frame.clientHeight - 2 * margin };
    fill(picture);
    return size;
  }

  /** @param {Call} call */
  async function draw(call) {
    const size = room();
    /** @param {Lattice} found */
    const scale = ({ width, height }) => Math.min(size.width / width, size.height / height);
    /** @type {(query: Call["query"]) => Promise<Lattice>} */
    const fetch = (query) => kb.get("/lattice", { ...call, query: { minSupport: minSupport.value, fit: isContext, ...query } });
    const fitting = !limit.value && !minSupport.value;
    const most = Math.max(2 * leastNodes, Math.round((size.width * size.height) / areaOfNode));
    let near = around;
    /** Returns the least closed set, and as many steps below it as can be read. */
    async function fetchTop() {
      near = "{}";
      let top = await fetch({ around: near, limit: maxNodes });
      for (let steps = 2; scale(top) >= legibleScale; steps++) {
        const deeper = await fetch({ around: near, limit: most, steps }).catch((error) => {
          if (!refused(error, "limit")) throw error;
        });
        if (!deeper || scale(deeper) < legibleScale || deeper.nodes.length === top.nodes.length) break;
        top = deeper;
      }
      return top;
    }
    let found = await fetch({ around, limit: limit.value || (fitting && !around ? most : maxNodes) }).catch((error) => {
      if (around || !refused(error, "limit")) throw error;
      return fetchTop();
    });
    if (fitting && !isContext && !near && scale(found) < legibleScale) found = await fetchTop();
    while (fitting && isContext && !near && scale(found) < legibleScale && found.nodes.length > leastNodes) {
      found = await fetch({ limit: Math.max(leastNodes, Math.floor(found.nodes.length * Math.min(0.8, Math.max(0.5, scale(found) / legibleScale)))) });
    }
    // The centre of a neighbourhood is the one node that every line touches, and the least set comes first.
    const middle = around ? found.nodes.findIndex((_, i) => found.covers.every((cover) => cover.includes(i))) : near ? 0 : -1;
    const drawn = middle >= 0 && !limit.value && scale(found) < legibleScale ? fanOut(found, middle, size) : found;
    fill(extent,
      drawn.nodes.length < found.nodes.length && `${drawn.nodes.length} of `,
      count(found.nodes.length, isContext ? "concept" : "closed set"),
      Boolean(found.minSupport) && `, each with at least ${count(found.minSupport ?? 0, "object")}`,
      near && (around ? [", next to one. ", showAll()] : ", near the least: the whole is too large to read here"));
    const showDefault = () => (middle < 0 ? showLegend() : showNode(found, middle));
    const diagram = drawLattice(drawn, (i) => (i === undefined || (drawn !== found && i === 0) ? showDefault() : showNode(drawn, i)));
    showDefault();
    fill(picture, diagram.element, details);
    image = diagram.image;
    pointAt = (name) => {
      const node = drawn.nodes.findIndex(({ ownAttributes, ownObjects = [] }) => [...ownAttributes, ...ownObjects].some((own) => fold(own) === fold(name)));
      if (node >= 0) diagram.point(node);
      return node >= 0;
    };
    save.disabled = false;
  }

  function load() {
    remember({ limit: limit.value, minSupport: minSupport.value, around });
    fill(picture);
    pointAt = () => false;
    save.disabled = true;
    fill(extent, around && showAll());
    queueMicrotask(() => task.run(draw)); // once the view is on screen, and can be measured
  }

  watch(load);
  load();
  return [
    heading("Lattice", "The closed sets, ordered by inclusion: smaller sets above, larger ones below.", save),
    h("div", { class: "row bottom" },
      form(find, field("Find", completing(kb, sought))),
      form(load, field("Most nodes", limit), isContext && field("Least support", minSupport), extent)),
    finding.element, task.element, picture,
  ];
}
