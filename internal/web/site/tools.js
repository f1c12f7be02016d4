// Runs those pages of a published site that answer something. The question is in the
// address, so every answer can be linked to.

import { completing } from "../shared/complete.js";
import { byId, fill, form, h, submit, textInput } from "../shared/dom.js";
import { enliven } from "../shared/implications.js";
import { attributeLink } from "../shared/names.js";
import { showConsequences, showMatches, showTrait, showTraits, showVerdict } from "./answers.js";
import { Base } from "./base.js";
import { Unreadable, hasArrow, readPattern, readRule } from "./question.js";
import { searcher } from "./results.js";
import { TooHard } from "./solver.js";

const tool = byId("tool");
const output = h("div", { class: "stack answer", "aria-live": "polite" });

/** @param {() => Child} answer */
function show(answer) {
  try {
    fill(output, answer());
  } catch (error) {
    if (!(error instanceof Unreadable || error instanceof TooHard)) throw error;
    fill(output, h("p", { class: "callout warn", role: "alert" }, error.message, error instanceof TooHard && " The kbase command can answer it."));
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {Child} control around the input
 * @param {string} action
 * @param {Child} hint
 * @param {(text: string) => Child} answer
 */
function offer(input, control, action, hint, answer) {
  const update = () => show(() => input.value.trim() && answer(input.value));
  const address = () => `?${new URLSearchParams({ q: input.value })}`;
  function restore() {
    input.value = new URLSearchParams(location.search).get("q") ?? "";
    update();
  }
  fill(tool, form(() => {
    if (address() !== location.search) history.pushState(null, "", address());
    update();
  }, control, submit(action)), hint && h("p", { class: "muted hint" }, hint), output);
  if (input.type === "search") {
    input.addEventListener("input", () => {
      history.replaceState(null, "", address());
      update();
    });
  }
  addEventListener("popstate", restore);
  restore();
  if (!input.value) input.focus();
}

/** @param {string} text */
const code = (text) => h("code", {}, text);

/** @param {Base} base */
function ask(base) {
  const parameters = new URLSearchParams(location.search);
  const example = base.examples.find((x) => [x.name, ...x.aliases ?? []].includes(parameters.get("of") ?? ""));
  if (example) {
    const attribute = base.lookUp(parameters.get("is") ?? "", true);
    fill(/** @type {Element} */ (document.querySelector("h1")), attribute === undefined ? "Traits" : "Proof");
    fill(tool, output);
    return show(() => (attribute === undefined ? showTraits(base, example) : showTrait(base, example, attribute)));
  }
  const input = textInput("A rule", { class: "code", placeholder: tool.dataset.sample });
  const hint = ["Write a rule such as ", code("a, not b -> c or d"), ". A list without an arrow shows all that follows from it."];
  offer(input, completing(base, input), "Ask", hint, (text) => {
    const goal = readRule(text, base.lookUp);
    return hasArrow(text) || goal.conclusionAny || goal.group ? showVerdict(base, goal) : showConsequences(base, goal.conclusion);
  });
}

/** @param {Base} base */
function find(base) {
  const input = textInput("What they have and lack", { class: "code", placeholder: tool.dataset.sample });
  const hint = [code("a, not b, ?c"), " finds what has a and lacks b, and of which c is unknown."];
  offer(input, completing(base, input), "Find", hint, (text) => showMatches(base, readPattern(text, base.lookUp)));
}

/** @param {Base} base */
function search(base) {
  const input = textInput("Words to search for", { type: "search", class: "grow" });
  offer(input, input, "Search", "", searcher(base));
}

/** @param {Base} base */
function diagram(base) {
  const image = /** @type {Element} */ (tool.querySelector("svg"));
  const boxOf = new Map([...image.querySelectorAll("[data-name]")].map((text) =>
    [text.getAttribute("data-name"), Number(text.closest(".box")?.getAttribute("data-node"))]));
  const { element, point } = enliven(image);
  const input = textInput("Find an attribute", { placeholder: "Find an attribute" });
  /** @param {string} name */
  function pointAt(name) {
    const box = boxOf.get(name);
    if (box !== undefined) point(box);
    show(() => box === undefined && h("p", {}, attributeLink(name), " is not drawn here."));
  }
  const pickTyped = () => base.suggest(input.value, 1).then(({ attributes }) => attributes.forEach(pointAt));
  fill(tool, form(pickTyped, completing(base, input, pointAt)), output, element);
}

({ ask, find, search, diagram })[/** @type {"ask" | "find" | "search" | "diagram"} */ (tool.dataset.tool)](new Base(kbaseData));
