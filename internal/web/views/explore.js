// Attribute exploration: kbase asks about rules that the table suggests, and the
// user accepts each or gives a counterexample.

import { button, count, fill, form, h, heading, submit, textInput } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { chip, showRule, showSet, spelled } from "../shared/names.js";
import { Task } from "../lib/task.js";

/** The most that the API lists at once. */
const maxAttributes = 100_000;

/** @param {View} view */
export function explore({ kb, signal, watch }) {
  const rulesName = `${kb.name}-rules`;
  const asking = new Task(signal);
  const answering = new Task(signal);
  const card = h("section", { class: "card stack", "aria-live": "polite" });
  const refutation = h("section", { class: "card stack" });

  /** @param {Rule} question */
  async function offerCounterexample(question) {
    /** @type {{attributes: string[]}} */
    const { attributes } = await kb.get("/attributes", { query: { limit: maxAttributes }, signal });
    const has = new Set(question.premise);
    /** @param {string} name */
    function toggle(name) {
      const element = button(spelled(name), () => {
        if (!has.delete(name)) has.add(name);
        element.setAttribute("aria-pressed", String(has.has(name)));
      }, { class: "chip", "aria-pressed": "false" });
      return element;
    }
    const name = textInput("The counterexample's name", { placeholder: "Its name", required: true });
    const reject = () => answering.run(() =>
      kb.change("/exploration/reject", { rule: question, counterexample: { name: name.value, attributes: [...has] } }));
    fill(refutation,
      h("h2", {}, "A counterexample"),
      question.premise.length > 0 && h("p", {}, "It has ", showSet(question.premise)),
      h("p", {}, question.conclusion.length > 1 ? "It lacks at least one of " : "It lacks ", showSet(question.conclusion, (name) => chip(name, "derived"))),
      h("p", { class: "muted" }, "Choose all else that it has:"),
      showSet(attributes.filter((name) => !has.has(name)), toggle, 200),
      form(reject, name, submit("Add it to the table")));
    name.focus();
  }

  /** @param {Rule} question */
  function showQuestion(question) {
    const { support = 0 } = question;
    const accept = () => answering.run(() => kb.post("/exploration/accept", { rule: question }).then(load));
    const yes = button("Yes, always", accept, { class: "primary" });
    fill(card,
      h("h2", {}, "Does this always hold?"),
      h("p", { class: "question" }, showRule(question)),
      h("p", { class: "muted" }, support ? `It holds for the ${count(support, "object")} with the left side.` : "No object has the left side yet."),
      h("div", { class: "row" }, yes, button("No, I know a counterexample…", () => answering.run(() => offerCounterexample(question)))));
    if (document.activeElement === document.body) yes.focus(); // the answer's button has just gone
  }

  function showEnd() {
    fill(card, kb.status.attributes === 0
      ? h("p", {}, "There is nothing to ask yet. ", h("a", { href: address(kb.name, "table") }, "Add attributes to the table"), ".")
      : [h("h2", {}, "Nothing is left to ask"),
        h("p", {}, "Every rule over these attributes follows from those that you accepted, or has a counterexample in the table."),
        h("p", {}, h("a", { href: address(kb.name, "bases") }, "See the rules that hold"))]);
  }

  function load() {
    return asking.run(async (call) => {
      const { question } = await kb.get("/exploration", call);
      fill(refutation);
      if (question) showQuestion(question);
      else showEnd();
    });
  }

  const undo = () => answering.run(async () => {
    await kb.post("/exploration/undo", {});
    await kb.refresh();
    await load();
  });

  watch(load);
  load();
  return [
    heading("Explore", ["Complete the table by answering questions. Each answer is stored at once, so you can stop at any time. Accepted rules go to ",
      h("b", {}, rulesName), ", and any that you put there count as known."], button("Undo the last answer", undo)),
    asking.element, card, refutation, answering.element,
  ];
}
