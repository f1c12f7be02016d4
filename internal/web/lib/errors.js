// Explains why something failed.

import { showArgument } from "../shared/argument.js";
import { button, count, fill, h } from "../shared/dom.js";
import { here } from "../shared/links.js";
import { showLabelled, someOf } from "../shared/names.js";
import { respell } from "../shared/spelling.js";
import { Refusal } from "./api.js";
import { runningJobs } from "./jobs.js";
import { worded } from "./wording.js";

/** @param {Impossible} impossible */
function showImpossible({ example, why, others, nonImplication }) {
  const box = h("div", { class: "refusal stack", role: "alert" },
    h("p", { class: "callout bad" }, "Nothing was changed, since that would make ", nonImplication && "the non-implication ", h("b", {}, h("bdi", {}, example)), " impossible",
      others.length > 0 && `, and ${count(others.length, nonImplication ? "other" : "other example")}`, "."),
    showArgument(why));
  // The proof may cite a rule of the refused edit, which has no address.
  for (const link of box.querySelectorAll(`a[href^="${here("rule")}?"]`)) link.replaceWith(...link.childNodes);
  return box;
}

/** @param {string} message of the refusal */
function showNotHorn(message) {
  return h("div", { class: "card stack", role: "alert" },
    h("h2", {}, "This needs Horn rules"),
    h("p", {}, "A Horn rule leaves no choice: ", h("code", {}, "a, b -> c"), " and ", h("code", {}, "a -> not b"), " are Horn, but ",
      h("code", {}, "a -> b or c"), " and ", h("code", {}, "not a -> b"), " are not. What this view shows is defined for Horn rules alone."),
    h("p", { class: "muted" }, "Here ", message.replace(/^.*?, and |; [^;]*$/g, ""), ". Leaving them out changes nothing that is stored."),
    h("div", {}, button("Leave the other rules out", () => dispatchEvent(new Event("horn")), { class: "primary" })));
}

/** @param {Diagnostic[]} errors */
function showSourceErrors(errors) {
  /** @param {Diagnostic} error */
  const show = ({ file, line, column, message }) => h("p", {}, file && [h("code", {}, [file, line, column].filter(Boolean).join(":")), " "], worded(message));
  return h("div", { class: "callout bad stack source-errors", role: "alert" },
    h("b", {}, `The files have ${errors.length === 1 ? "an error" : count(errors.length, "error")}. Nothing can be asked or edited until you have mended ${errors.length === 1 ? "it" : "them"}.`),
    someOf(errors, show, 5));
}

/**
 * Explains an error. Given the input at fault, it also points at the column.
 * @param {unknown} error
 * @param {HTMLInputElement} [input]
 * @returns {HTMLElement}
 */
export function showError(error, input) {
  if (!(error instanceof Refusal)) return h("div", { class: "callout bad", role: "alert" }, error instanceof Error ? error.message : String(error));
  const { code, message, impossible, rules = [], column, diagnostics } = error.problem;
  if (impossible) return showImpossible(impossible);
  if (code === "source" && diagnostics?.length) return showSourceErrors(diagnostics);
  if (code === "not-horn") return showNotHorn(message);
  const box = h("div", { class: "callout bad", role: "alert" }, code === "conflict" && "Nothing was changed: ", worded(message), rules.map((rule) => h("p", {}, showLabelled(rule))));
  if (input && column) {
    const characters = [...input.value];
    const before = characters.slice(0, column - 1).join("");
    box.prepend(h("pre", {}, before, h("mark", {}, characters[column - 1] ?? " "), characters.slice(column).join("")));
    if (input.form?.contains(document.activeElement)) {
      input.focus();
      input.setSelectionRange(before.length, before.length);
    }
  }
  return code === "busy" ? h("div", { class: "stack" }, box, runningJobs()) : box;
}

/**
 * After a text was refused, offers it with its names as they are stored, if that differs.
 * @param {KB} kb
 * @param {HTMLInputElement} input
 */
export function offerRespelled(kb, input) {
  const typed = input.value, offer = h("p", { class: "offer", hidden: true });
  respell(kb, typed).then(({ text }) => {
    const take = () => {
      input.value = text;
      input.focus();
      input.form?.requestSubmit();
    };
    fill(offer, "Did you mean ", button(text, take, { class: "link code" }), "?").hidden = text === typed || input.value !== typed;
  }, () => {}); // the refusal stands without it
  input.addEventListener("input", () => offer.remove(), { once: true });
  return offer;
}
