// Shows what a removal would do, and then does just that.

import { fill, h } from "../shared/dom.js";
import { ruleName } from "../shared/names.js";
import { refused } from "./api.js";
import { formDialog } from "./dialogs.js";
import { showDifference } from "./effect.js";
import { showError } from "./errors.js";
import { announce } from "./notices.js";
import { Task } from "./task.js";

/** After this long, a removal is offered without its effect. */
const patience = "15s";

/** The refusals of a preview that say nothing against the removal itself. */
const tooDear = ["busy", "limit", "timeout"];

/**
 * @param {KB} kb
 * @param {object} removal
 * @param {string} removal.title a question
 * @param {string} removal.done what the notice says afterwards
 * @param {Edit[]} [removal.edits]
 * @param {string} [removal.path] of a route that removes, in the place of edits
 * @param {string} [removal.verb]
 * @param {() => unknown} [removal.after]
 */
export function confirmRemoval(kb, { title, done, edits, path = "/edits", verb = "Remove", after }) {
  /** The state that the preview is of, and what the preview says. */
  let ifStamp = "", shown = "";
  const effect = h("div", { class: "stack", "aria-live": "polite" }, h("p", { class: "muted" }, "Working out what this would do…"));
  const accept = h("button", { class: "danger", disabled: true }, verb);

  /**
   * @param {Call} call
   * @returns {Promise<boolean>} whether the effect is the one that was on screen
   */
  async function preview(call) {
    await kb.refresh();
    const before = shown, { stamp } = kb.status;
    const content = await kb.post(path, { edits, dryRun: true }, { ...call, query: { timeout: patience } }).then(
      (/** @type {Change} */ change) => h("div", {}, change.changed && change.effect ? showDifference(change.effect, true) : "This would change nothing."),
      (error) => {
        if (refused(error, ...tooDear)) return h("div", { class: "stack" }, h("p", {}, "Its effect cannot be shown now. You can undo it afterwards."), showError(error));
        fill(effect);
        accept.disabled = true;
        throw error;
      });
    [ifStamp, shown] = [stamp, content.textContent ?? ""];
    if (shown !== before) fill(effect, before && h("p", { class: "callout warn" }, "There has been another edit, so nothing was removed. This is what it would do now."), content);
    accept.disabled = false;
    return shown === before;
  }

  /**
   * @param {Call} call
   * @returns {Promise<boolean>}
   */
  async function remove(call) {
    const change = await kb.change(path, { edits, ifStamp }).catch((error) => {
      if (!refused(error, "conflict") || call.signal?.aborted) throw error;
    });
    if (!change) return (await preview(call)) && remove(call);
    const waiting = element.open;
    element.close();
    const notice = announce(kb, edits ? change : { ...change, stillFollow: [] }, done);
    // The control that had the focus has gone with its item.
    if (waiting) /** @type {HTMLElement | null} */ (notice.querySelector(".undo"))?.focus();
    after?.();
    return true;
  }

  const place = h("div");
  const { element, signal } = formDialog({ title, content: [effect, place], accept, action: remove });
  addEventListener("hashchange", () => element.close(), { signal }); // by a link in the preview
  const previewing = new Task(signal);
  place.replaceWith(previewing.element);
  // Until the effect is there, Enter must neither remove nor cancel.
  element.tabIndex = -1;
  element.focus();
  previewing.run(preview).then(() => document.activeElement === element && accept.focus());
}

/**
 * Says to remove a rule, unless it no longer reads as it did on screen.
 * @param {Rule} rule
 * @returns {Edit}
 */
export function removalOf({ id, text }) {
  return { op: "remove", id, was: { text } };
}

/**
 * @param {KB} kb
 * @param {Rule} rule
 * @param {() => unknown} [after]
 */
export function removeRule(kb, rule, after) {
  confirmRemoval(kb, { title: `Remove ${ruleName(rule)}?`, done: `Removed ${ruleName(rule)}.`, edits: [removalOf(rule)], after });
}
