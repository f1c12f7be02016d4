// Which attributes imply which, as boxes and arrows.

import { completing } from "../shared/complete.js";
import { button, count, fill, form, h, heading, number, saveFile, textInput } from "../shared/dom.js";
import { enliven } from "../shared/implications.js";
import { attributeLink, someOf, whyLink } from "../shared/names.js";
import { drawProse } from "../shared/prose.js";
import { readName, storedName } from "../shared/spelling.js";
import { assumptionPicker, captioned, Picker } from "../lib/picker.js";
import { Task } from "../lib/task.js";

/** @param {View} view */
export function diagram({ kb, signal, parameters, watch, remember }) {
  /** @type {(name: string, label: string) => Picker} */
  const pickerOf = (name, label) => new Picker(kb, label, { has: parameters.getAll(name) }, load);
  const above = pickerOf("above", "Keep what it implies"), below = pickerOf("below", "Keep what implies it"), among = pickerOf("among", "Keep only these");
  const assumed = assumptionPicker(kb, parameters, load);
  const query = () => ({ above: above.text, below: below.text, names: among.text, assume: assumed.text });
  const task = new Task(signal);
  const picture = h("div", { class: "beside" });
  const details = h("aside", { class: "card stack", "aria-live": "polite" });
  /** What is on screen. An edit that leaves it the same does not take the reader's place in it. */
  let drawn = "";

  /** @type {(name: string) => boolean} chooses the box of an attribute, if it has one */
  let pointAt = () => false;
  const sought = textInput("Find in the diagram", { placeholder: "Find an attribute", "data-search": true });
  const finding = new Task(signal, sought);
  /** @param {string} typed */
  const find = (typed) => finding.run(async ({ signal }) => {
    if (!pointAt((await storedName(kb, typed, signal)) ?? "")) throw new Error(`The diagram has no box for “${typed}”.`);
  });

  /** @param {Implications} found */
  function showLegend({ nodes, arrows, tooLarge }) {
    fill(details,
      h("h2", {}, `${number(nodes.length)} ${nodes.length === 1 ? "box" : "boxes"}, ${count(arrows.length, "arrow")}`),
      tooLarge && h("p", { class: "callout warn" }, "That is too many to take in. Choose a box and keep what is above or below it, or assume something."),
      h("p", {}, "Equivalent attributes share a box. An arrow is an implication that passes through no other box, and points up."),
      h("p", {}, "It is dashed if its converse is open, and solid if that is refuted."),
      h("p", { class: "muted" }, "Choose a box to see all that it implies and follows from. Drag to pan, and scroll to zoom."));
  }

  /**
   * @param {Implications} found
   * @param {number} box
   */
  function showBox({ nodes, arrows }, box) {
    const [name] = nodes[box];
    /** @type {(title: string, own: Implications["arrows"], end: "from" | "to") => Child} */
    const neighbours = (title, own, end) => own.length > 0 && h("div", {}, h("h3", {}, title), someOf(own, (arrow) => {
      const converse = { premise: [...assumed.names, nodes[arrow.to][0]], premiseNot: assumed.lacks, conclusion: [nodes[arrow.from][0]] };
      return h("div", {}, attributeLink(nodes[arrow[end]][0]), " ", h("small", {}, whyLink(converse, `converse ${arrow.converse}`)));
    }, 8));
    fill(details,
      h("h2", {}, nodes[box].map((name, i) => [i > 0 && " ↔ ", attributeLink(name)])),
      h("div", { class: "row" }, button("Keep above", () => above.set([{ attribute: name }])), button("Keep below", () => below.set([{ attribute: name }]))),
      neighbours("It implies", arrows.filter(({ from }) => from === box), "to"),
      neighbours("It follows from", arrows.filter(({ to }) => to === box), "from"));
  }

  /** @param {Call} call */
  async function draw(call) {
    /** @type {Implications} */
    const found = await kb.get("/diagram", { ...call, query: { ...query(), format: "elements" } }).catch((error) => {
      if (call.signal?.aborted) throw error;
      drawn = "";
      fill(picture);
      throw error;
    });
    const before = drawn;
    drawn = JSON.stringify(found.elements);
    if (drawn === before) return;
    if (found.nodes.length === 0) return fill(picture, h("p", { class: "card empty" }, "No attribute is left to draw."));
    const image = /** @type {Element} */ (drawProse(found.elements, "http://www.w3.org/2000/svg"));
    const { element, point } = enliven(image, (box) => (box === undefined ? showLegend(found) : showBox(found, box)));
    pointAt = (name) => {
      const box = found.nodes.findIndex((names) => names.includes(name));
      if (box >= 0) point(box);
      return box >= 0;
    };
    showLegend(found);
    return fill(picture, element, details);
  }

  function load() {
    remember({ above: above.names, below: below.names, among: among.names, assume: assumed.names, assumeNot: assumed.lacks });
    task.run(draw);
  }

  const save = () => finding.run(async (call) => {
    const { drawing } = await kb.get("/diagram", { ...call, query: { ...query(), format: "svg" } });
    saveFile(new Blob([drawing], { type: "image/svg+xml" }), `${kb.name}-diagram.svg`);
  });

  watch(load);
  load();
  return [
    heading("Diagram", "Which attributes imply which.", form(() => find(readName(sought.value)), completing(kb, sought, find)), button("Save as SVG", save)),
    h("div", { class: "settings" }, captioned("Above", above.element), captioned("Below", below.element), captioned("Among", among.element), captioned("Assuming", assumed.element)),
    finding.element, task.element, picture,
  ];
}
