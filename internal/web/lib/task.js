// Shows work in progress, and why it failed.

import { button, fill, h } from "../shared/dom.js";
import { showWarnings } from "./effect.js";
import { showError } from "./errors.js";
import { progressOf } from "./jobs.js";
import { isEditFailure } from "./kb.js";
import { complain } from "./notices.js";

/**
 * A place for one piece of work at a time. It shows a progress bar and a cancel
 * button while the work is a job, and then the warnings, or the error if it fails.
 * An edit that fails after its place has gone is reported in a notice.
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
    const progress = (job) => {
      if (signal.aborted) return;
      if (!meter.isConnected) fill(this.element, meter);
      if (job.total) bar.value = job.done / job.total;
      else bar.removeAttribute("value");
      label.textContent = progressOf(job);
    };
    try {
      /** @type {Set<string>} */
      const warnings = new Set();
      await work({ signal, progress, warn: (said) => said.forEach((warning) => warnings.add(warning)) });
      if (!signal.aborted) fill(this.element, showWarnings([...warnings]));
    } catch (error) {
      if (!signal.aborted) this.#showFault(showError(error, this.#input));
      else if (isEditFailure(error)) complain(error);
    }
  }
}
