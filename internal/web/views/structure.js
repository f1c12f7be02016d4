// The classes that the models are in, and the rules read as functional dependencies.

import { badge, button, fill, h, heading } from "../shared/dom.js";
import { showForms } from "../lib/forms.js";
import { Task } from "../lib/task.js";

/** After this long, the classes that are left are unknown. */
const patience = "20s";

/** @param {Verdict} verdict */
function showVerdict({ class: name, holds, reason }) {
  return h("tr", {},
    h("td", { class: "label" }, name),
    h("td", { class: "tight" }, holds ? badge("yes", "good") : holds === false ? badge("no") : badge("unknown", "warn")),
    h("td", { class: "muted wide" }, reason));
}

/** @param {View} view */
export function structure({ kb, signal, watch }) {
  const classifying = new Task(signal);
  const classes = h("section", { class: "card" });
  const normalizing = new Task(signal);
  const forms = h("div", { class: "stack" });
  const normalize = () => normalizing.run(async (call) => fill(forms, showForms(await kb.get("/normalize", call))));

  function load() {
    classes.hidden = true;
    normalizing.clear();
    fill(forms, h("div", {}, button("Find the normal form", normalize)));
    classifying.run(async (call) => {
      const answer = await kb.get("/classify", { ...call, query: { timeout: patience } });
      fill(classes, h("table", { class: "list stacking" }, answer.classes.map(showVerdict))).hidden = false;
    });
  }

  watch(load);
  load();
  return [
    heading("Structure", "What kind of closure system this is. In a reason, a set stands for its closure, ∧ for meet and ∨ for join."),
    classifying.element, classes,
    h("section", { class: "card stack" }, h("h2", {}, "As functional dependencies"), forms, normalizing.element),
  ];
}
