// One example: its stated, deduced and unknown traits, the proof of each, and edits of them.

import { showArgument } from "../shared/argument.js";
import { badge, button, count, fill, h, heading, listPastedLines, number, oneTabStop, textInput } from "../shared/dom.js";
import { attributeTitle, exampleAddress, exampleTitle, here } from "../shared/links.js";
import { showLiteral, someOf } from "../shared/names.js";
import { matcher } from "../shared/search.js";
import { literalsOf, writeLiteral } from "../shared/syntax.js";
import { askName } from "../lib/dialogs.js";
import { editExample, proseOfTrait } from "../lib/editor.js";
import { showEffect, showRemarks } from "../lib/effect.js";
import { entry } from "../lib/entry.js";
import { announce, clearNotice, complain, undoButton } from "../lib/notices.js";
import { searchInput } from "../lib/pager.js";
import { confirmRemoval } from "../lib/removal.js";
import { showPlace, showProse } from "../lib/rendered.js";
import { Task } from "../lib/task.js";

/** How many traits each section shows at first. */
const shown = 300;

/** @param {View} view */
export function example(view) {
  const { kb, server, signal, parameters, watch, remember, go } = view;
  const name = parameters.get("name") ?? "";
  /** The attribute whose trait the panel explains. */
  let chosen = parameters.get("trait") ?? "";
  /** @type {Example | undefined} */
  let loaded;

  const loading = new Task(signal);
  const explaining = new Task(signal);
  const title = h("span", {}, exampleTitle(name) ?? name);
  const lead = h("span");
  const about = h("div", { class: "stack" });
  const sections = h("div", { class: "stack" });
  const explanation = h("div", { class: "stack" });
  const outcome = h("div", { class: "stack outcome" });
  const filter = searchInput("Filter traits", showSections);
  const input = textInput("Traits to state", { class: "code", placeholder: "State: a, not b  # a note" });
  listPastedLines(input);
  const panel = h("aside", { class: "card stack panel", tabindex: -1, "aria-label": "The chosen trait", "aria-live": "polite" },
    button("×", close, { class: "link close", "aria-label": "Close" }), explanation, explaining.element, outcome);
  const actions = h("span", { class: "row" });
  const body = h("div", { class: "split", hidden: true },
    h("div", { class: "stack" }, about, h("div", { class: "row top" }, filter, !server.readOnly && entry(kb, input, h("button", {}, "State"), (line) => state(line, line.trim()))), sections),
    panel);
  panel.addEventListener("keydown", ({ key }) => key === "Escape" && close());

  function close() {
    const opener = sections.querySelector("[aria-pressed=true]");
    choose("");
    if (opener instanceof HTMLElement) opener.focus();
  }

  /** @param {string} attribute or nothing */
  function choose(attribute) {
    chosen = attribute;
    remember({ name, trait: chosen });
    for (const trait of sections.querySelectorAll(".trait")) trait.setAttribute("aria-pressed", String(trait.getAttribute("data-key") === chosen));
    fill(outcome);
    fill(explanation);
    explain();
  }

  /**
   * @param {string} title
   * @param {Literal[]} literals
   * @param {boolean} [known]
   */
  function showSection(title, literals, known = true) {
    const matches = matcher(filter.value);
    const kept = literals.filter(({ attribute }) => matches(attribute, attributeTitle(attribute)?.textContent ?? ""))
      .sort((a, b) => Number(a.not ?? false) - Number(b.not ?? false) || a.attribute.localeCompare(b.attribute, "en", { numeric: true }));
    /** @param {Literal} literal */
    const showTrait = ({ attribute, not }) => {
      const [state, sign] = known ? (not ? ["lacks", "✗"] : ["has", "✓"]) : ["unknown", "?"];
      return button([h("span", { class: `sign ${state}` }, sign), " ", h("bdi", {}, attributeTitle(attribute) ?? attribute)], () => {
        choose(attribute);
        panel.focus({ preventScroll: true });
      }, { class: "trait", "data-key": attribute, "aria-label": `${attribute}: ${state}`, "aria-pressed": String(attribute === chosen) });
    };
    return kept.length > 0 && h("section", { class: "card stack" },
      h("h2", {}, title, " ", badge(number(kept.length))), oneTabStop(h("div", { class: "index traits" }, someOf(kept, showTrait, shown))));
  }

  function showSections() {
    if (!loaded) return;
    const stated = new Set([...loaded.stated.has, ...loaded.stated.lacks]);
    /** @param {string[]} names */
    const deduced = (names) => names.filter((attribute) => !stated.has(attribute));
    fill(sections,
      showSection("Stated", literalsOf(loaded.stated)),
      showSection("Deduced: it has", literalsOf({ has: deduced(loaded.has) })),
      showSection("Deduced: it lacks", literalsOf({ lacks: deduced(loaded.lacks) })),
      showSection("Unknown", literalsOf({ has: loaded.unknown }), false));
    if (!sections.firstChild) fill(sections, h("p", { class: "card empty" }, filter.value ? `No trait matches “${filter.value}”.` : "There are no attributes yet."));
  }

  /**
   * States traits, and says in the panel what that decided.
   * @param {string | Literal[]} traits
   * @param {string} text the traits as they are written
   */
  async function state(traits, text) {
    const done = `Stated ${text}.`;
    const change = await kb.edit([{ op: "state", name, traits }], { effect: true, message: `${name}: ${done}` });
    if (signal.aborted) return announce(kb, change, `${name}: ${done}`);
    clearNotice(); // whose Undo is for an earlier edit
    return fill(outcome, change.changed
      ? [h("p", {}, h("b", {}, done), " ", undoButton(kb, change, () => fill(outcome))), showRemarks(change), showEffect(change.effect, name)]
      : [h("p", {}, "Nothing changed: that is stated already."), showRemarks(change)]);
  }

  /**
   * @param {string} label
   * @param {Literal} literal
   */
  function stater(label, literal) {
    const text = writeLiteral(literal);
    return !server.readOnly && button(label, () => {
      panel.focus({ preventScroll: true });
      return state([literal], text).catch((error) => complain(error, `Not stated of ${name}: ${text}`));
    });
  }

  /** @param {Literal} literal a stated trait */
  function retracters(literal) {
    const opposite = { ...literal, not: !literal.not }, retract = { op: "retract", name, traits: [literal] };
    const [text, other] = [literal, opposite].map(writeLiteral);
    const after = () => fill(outcome);
    return !server.readOnly && [
      button("State the opposite", () => confirmRemoval(kb, { title: `State ${other} in the place of ${text}?`, verb: "State it", done: `Stated ${other}.`, edits: [retract, { op: "state", name, traits: [opposite] }], after })),
      button("Retract it", () => confirmRemoval(kb, { title: `Retract ${text}?`, verb: "Retract", done: `Retracted ${text}.`, edits: [retract], after })),
    ];
  }

  /**
   * @param {Example} example
   * @param {Call} call
   * @returns {Promise<Child>}
   */
  async function explainChosen(example, call) {
    const { has, lacks, unknown, stated } = example;
    const attribute = chosen;
    const literal = { attribute, not: lacks.includes(attribute) };
    /** @param {string} kind */
    const head = (kind) => h("h2", {}, showLiteral(literal), " ", badge(kind));
    if (unknown.includes(attribute)) {
      /** @type {{traits: UnknownTrait[]}} */
      const { traits } = await kb.get("/open/traits", { ...call, query: { example: name, search: attribute } });
      const rank = traits.find((trait) => trait.attribute === attribute);
      return [head("unknown"),
        h("p", {}, "The rules and the stated traits decide it neither way."),
        rank && h("p", { class: "muted" }, rank.ifHas + rank.ifLacks === 0
          ? "Neither answer would decide another trait."
          : `Having it would decide ${count(rank.ifHas, "other trait")}, and lacking it ${number(rank.ifLacks)}.`),
        h("div", { class: "row" }, stater("It has it", { attribute }), stater("It lacks it", { attribute, not: true }))];
    }
    if (!literal.not && !has.includes(attribute)) return h("p", {}, "There is no attribute ", h("bdi", {}, attribute), ".");
    if (stated.has.includes(attribute) || stated.lacks.includes(attribute)) {
      const prose = proseOfTrait(example, attribute);
      return [head("stated"),
        prose.note || prose.fields ? showProse(kb, prose) : h("p", { class: "muted" }, "It is stated without a note."),
        showPlace(view, { example: name, attribute }),
        h("div", { class: "row" }, !server.readOnly && button("Edit its note", () => editExample(kb, example, literal)), retracters(literal))];
    }
    return [head("deduced"), showArgument(await kb.post("/example/why", { name, ...literal }, call))];
  }

  function explain() {
    const example = loaded;
    panel.classList.toggle("idle", !chosen);
    if (example && chosen) return explaining.run(async (call) => fill(explanation, await explainChosen(example, call)));
    explaining.clear();
    return fill(explanation, h("p", { class: "muted" }, "Choose a trait to see its proof, or what settling it would decide."));
  }

  const load = () => loading.run(async (call) => {
    /** @type {Example} */
    const example = await kb.get("/example", { ...call, query: { name } }).catch((error) => {
      if (call.signal?.aborted) throw error;
      // What is being typed stays within reach.
      body.hidden = !input.value;
      fill(about);
      fill(sections);
      fill(explanation);
      fill(actions);
      fill(lead, h("a", { href: here("examples") }, "See all examples"));
      throw error;
    });
    if (example.name !== name) return go(exampleAddress(example.name, chosen), true);
    loaded = example;
    fill(title, exampleTitle(name) ?? name);
    fill(about, showProse(kb, { note: example.description, fields: example.fields }), showPlace(view, { example: name }));
    const stated = example.stated.has.length + example.stated.lacks.length;
    const names = [exampleTitle(name) && name, ...example.aliases].filter(Boolean).map((name) => [h("bdi", {}, name), " · "]);
    fill(lead, names, `${number(stated)} stated, ${number(example.has.length + example.lacks.length - stated)} deduced, ${number(example.unknown.length)} unknown`);
    fill(actions, !server.readOnly && [button("Edit", () => editExample(kb, example)), button("Rename…", rename), button("Remove", remove)]);
    const arriving = body.hidden && chosen && !document.activeElement?.matches("input, dialog *");
    body.hidden = false;
    if (arriving) panel.focus({ preventScroll: true });
    showSections();
    explain();
  });

  const rename = () => askName(`Rename ${name}`, "Rename", name, async (to) => {
    announce(kb, await kb.edit([{ op: "rename-example", name, to }]), `Renamed ${name} to ${to}.`);
    go(exampleAddress(to), true);
  });
  const remove = () => confirmRemoval(kb, { title: `Remove ${name}?`, done: `Removed ${name}.`, edits: [{ op: "remove-example", name }], after: () => go(here("examples")) });

  watch(load);
  load();
  return [heading(title, lead, actions), loading.element, body];
}
