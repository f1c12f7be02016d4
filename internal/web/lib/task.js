// Shows work in progress, and why it failed.

import { showArgument } from "../shared/argument.js";
import { button, count, fill, h, number } from "../shared/dom.js";
import { here } from "../shared/links.js";
import { showLabelled } from "../shared/names.js";
import { Refusal, refused } from "./api.js";
import { showWarnings } from "./effect.js";

/** @param {Impossible} impossible */
function showImpossible({ example, why, others }) {
  const box = h("div", { class: "refusal stack", role: "alert" },
    h("p", { class: "callout bad" }, "Nothing was changed, since that would make ", h("b", {}, h("bdi", {}, example)), " impossible",
      others.length > 0 && `, and ${count(others.length, "other example")}`, "."),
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

/**
 * Explains an error. Given the input at fault, it also points at the column.
 * @param {unknown} error
 * @param {HTMLInputElement} [input]
 */
export function showError(error, input) {
  if (error instanceof Refusal && error.problem.impossible) return showImpossible(error.problem.impossible);
  if (error instanceof Refusal && error.problem.code === "not-horn") return showNotHorn(error.message);
  const message = refused(error, "conflict")
    ? "Someone else edited this knowledge base just now, so nothing was changed. The page is up to date again: check, and retry."
    : error instanceof Error ? error.message : String(error);
  const box = h("div", { class: "callout bad", role: "alert" }, message);
  if (error instanceof Refusal) box.append(...(error.problem.rules ?? []).map((rule) => h("p", {}, showLabelled(rule))));
  const column = error instanceof Refusal && error.problem.column;
  if (input && column) {
    const characters = [...input.value];
    const before = characters.slice(0, column - 1).join("");
    box.prepend(h("pre", {}, before, h("mark", {}, characters[column - 1] ?? " "), characters.slice(column).join("")));
    input.focus();
    input.setSelectionRange(before.length, before.length);
  }
  return box;
}

/**
 * A place for one piece of work at a time. It shows a progress bar and a cancel
 * button while the work is a job, and then the warnings, or the error if it fails.
 */
export class Task {
  element = h("div", { class: "task" });
  #running = new AbortController();
  #scope;
  #input;

  /**
   * @param {AbortSignal} scope ends the work, as when the view is left
   * @param {HTMLInputElement} [input] where errors point
   */
  constructor(scope, input) {
    this.#scope = scope;
    this.#input = input;
    input?.addEventListener("input", () => this.#showFault(null));
  }

  /** @param {HTMLElement | null} fault */
  #showFault(fault) {
    fill(this.element, fault);
    this.#input?.setAttribute("aria-invalid", String(fault !== null));
  }

  /** Cancels the work, and shows nothing. */
  clear() {
    this.#running.abort();
    this.#showFault(null);
  }

  /**
   * Runs work in place of what ran before.
   * @param {(call: Call) => Promise<unknown>} work
   * @returns {Promise<void>} which never rejects
   */
  async run(work) {
    this.clear();
    const running = (this.#running = new AbortController());
    const signal = AbortSignal.any([this.#scope, running.signal]);
    const cancel = () => {
      running.abort();
      fill(this.element, h("div", { class: "callout row" }, "Cancelled.", button("Start again", () => this.run(work))));
    };
    const bar = h("progress", { "aria-label": "Progress" });
    const label = h("span", { class: "muted" });
    const meter = h("div", { class: "progress" }, bar, button("Cancel", cancel), label);
    /** @param {Job} job */
    const progress = ({ stage, done, total, seconds }) => {
      if (signal.aborted) return;
      if (!meter.isConnected) fill(this.element, meter);
      if (total) bar.value = done / total;
      else bar.removeAttribute("value");
      const amount = total ? `${number(done)} of ${number(total)}` : number(done);
      label.textContent = `${stage ? `${amount} ${stage}` : "Working"} · ${Math.round(seconds)} s`;
    };
    try {
      /** @type {Set<string>} */
      const warnings = new Set();
      await work({ signal, progress, warn: (said) => said.forEach((warning) => warnings.add(warning)) });
      if (!signal.aborted) fill(this.element, showWarnings([...warnings]));
    } catch (error) {
      if (!signal.aborted) this.#showFault(showError(error, this.#input));
    }
  }
}
