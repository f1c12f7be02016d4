// Attribute exploration: kbase asks about rules that the table suggests, and the
// user accepts each or gives a counterexample.

import { button, count, fill, form, h, heading, submit, textInput } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { chip, showRule, showSet, someOf, titled } from "../shared/names.js";
import { askName, requireName } from "../lib/dialogs.js";
import { KB } from "../lib/kb.js";
import { announce, complain } from "../lib/notices.js";
import { confirmRemoval } from "../lib/removal.js";
import { Task } from "../lib/task.js";

/** The most that the API lists at once. */
const maxAttributes = 100_000;

/** @param {View} view */
export function explore({ kb, signal, watch }) {
  const accepted = new KB(`${kb.name}-rules`);
  const acceptedLink = () => h("a", { href: address(accepted.name) }, h("bdi", {}, accepted.name));
  const asking = new Task(signal);
  const answering = new Task(signal);
  const card = h("section", { class: "card stack", "aria-live": "polite" });
  /** Only its own buttons close it, since it names the question that it answers. */
  const refutation = h("section", { class: "card stack" });

  /** @param {Rule} question */
  async function offerCounterexample(question) {
    /** @type {{attributes: string[]}} */
    const { attributes } = await kb.get("/attributes", { query: { limit: maxAttributes }, signal });
    const has = new Set(question.premise);
    /** @param {string} name */
    function toggle(name) {
      const element = button(titled(name), () => {
        if (!has.delete(name)) has.add(name);
        element.setAttribute("aria-pressed", String(has.has(name)));
      }, { class: "chip", "aria-pressed": "false" });
      return element;
    }
    const name = textInput("The counterexample's name", { placeholder: "Its name", required: true });
    const reject = () => answering.run(async () => {
      const counterexample = { name: requireName(name.value), attributes: [...has] };
      name.readOnly = true;
      await kb.change("/exploration/reject", { rule: question, counterexample }).finally(() => (name.readOnly = false));
      fill(refutation);
      card.querySelector("button")?.focus();
    });
    fill(refutation,
      h("h2", {}, "A counterexample to ", showRule(question)),
      question.premise.length > 0 && h("p", {}, "It has ", showSet(question.premise)),
      h("p", {}, question.conclusion.length > 1 ? "It lacks at least one of " : "It lacks ", showSet(question.conclusion, (name) => chip(name, "derived"))),
      h("p", { class: "muted" }, "Choose all else that it has:"),
      h("div", { class: "repeats" }, showSet(attributes.filter((name) => !has.has(name)), toggle, 200)),
      form(reject, name, submit("Add it to the table"), button("Cancel", () => fill(refutation))));
    name.focus();
  }

  /** @param {Rule} question */
  function showQuestion(question) {
    const { support = 0 } = question;
    const accept = () => answering.run(async () => {
      await kb.change("/exploration/accept", { rule: question });
      await load();
    });
    fill(card,
      h("h2", {}, "Does this always hold?"),
      h("p", { class: "question" }, showRule(question)),
      h("p", { class: "muted" }, support ? `It holds for the ${count(support, "object")} with the left side.` : "No object has the left side yet."),
      h("div", { class: "row" }, button("Yes, always", accept, { class: "primary" }), button("No, I know a counterexample…", () => answering.run(() => offerCounterexample(question)))));
  }

  /**
   * An attribute that was renamed or removed in the table lives on among the accepted rules,
   * and the next answer would put it back. So the user says first what became of it.
   * @param {string[]} names
   */
  function showStrays(names) {
    /** @param {string} name */
    function showStray(name) {
      const rename = () => askName(`What is ${name} called in the table?`, "Rename", "", async (to) => {
        announce(accepted, await accepted.edit([{ op: "rename-attribute", name, to }]), `Renamed ${name} to ${to} in ${accepted.name}.`);
        load();
      });
      const remove = () => confirmRemoval(accepted, { title: `Remove ${name} from ${accepted.name}?`, done: `Removed ${name}.`, edits: [{ op: "purge-attribute", name }], after: load });
      const add = () => kb.edit([{ op: "add-attribute", name }]).then((change) => announce(kb, { ...change, newNames: [] }, `Added ${name}.`), complain);
      return h("div", { class: "row" }, chip(name), button("It was renamed…", rename), button("It was removed…", remove), button("Add it to the table", add));
    }
    fill(card,
      h("h2", {}, "The accepted rules have attributes that the table lacks"),
      h("p", {}, "They are in ", acceptedLink(), ". Say what became of each before you go on."),
      someOf(names, showStray, 10));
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
      /** @param {KB} of */
      const attributesOf = async (of) => /** @type {string[]} */ ((await of.suggest("", maxAttributes, call.signal)).attributes);
      await accepted.refresh();
      const own = new Set(await attributesOf(kb));
      const strays = accepted.fault ? [] : (await attributesOf(accepted)).filter((name) => !own.has(name));
      if (strays.length) return showStrays(strays);
      const { question } = await kb.get("/exploration", call);
      if (question) showQuestion(question);
      else showEnd();
    });
  }

  const undo = () => answering.run(async () => {
    await kb.change("/exploration/undo", {});
    await load();
  });

  watch(load);
  load();
  return [
    heading("Explore", ["Complete the table by answering questions. Each answer is stored at once, so you can stop at any time. Accepted rules go to the knowledge base ",
      acceptedLink(), ", and any that you put there count as known."], button("Undo the last answer", undo)),
    asking.element, card, refutation, answering.element,
  ];
}
