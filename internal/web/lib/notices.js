// Short messages in the corner. Each takes the place of the one before, but a failure
// stays until it is dismissed.

import { button, byId, h } from "../shared/dom.js";
import { refused } from "./api.js";
import { showRemarks } from "./effect.js";
import { showError } from "./errors.js";

/** How long a notice stays, in milliseconds. */
const lifetime = 6000;

export function clearNotice() {
  byId("notices").querySelector(".notice:not(.failure)")?.remove();
}

/**
 * @param {string} kind a class
 * @param {Child[]} content
 */
function post(kind, content) {
  /** @type {EventTarget | null} where the focus came from */
  let origin = null;
  const notice = h("div", { class: `notice ${kind}` }, h("div", { class: "stack" }, content), button("×", dismiss, { class: "link", "aria-label": "Dismiss" }));
  function dismiss() {
    if (notice.matches(":focus-within")) (origin instanceof HTMLElement && origin.isConnected ? origin : byId("main")).focus({ preventScroll: true });
    notice.remove();
  }
  notice.addEventListener("focusin", ({ relatedTarget }) => notice.contains(/** @type {Node} */ (relatedTarget)) || (origin = relatedTarget));
  notice.addEventListener("keydown", ({ key }) => key === "Escape" && dismiss());
  clearNotice();
  return byId("notices").appendChild(notice);
}

/** @param {Child[]} content of a notice that stays until it is closed or replaced */
export function insist(...content) {
  return post("", content);
}

/** @param {Child[]} content of a notice that goes by itself */
export function notify(...content) {
  const notice = insist(content);
  const expire = () => (notice.matches(":hover, :focus-within") ? setTimeout(expire, lifetime) : notice.remove());
  setTimeout(expire, lifetime);
  return notice;
}

/**
 * @param {unknown} error of an action that has no place of its own to show it
 * @param {Child} [about] what was tried
 */
export function complain(error, about) {
  post("failure", [about && h("p", {}, about), showError(error)]);
}

/**
 * @param {KB} kb
 * @param {Change} change to take back, unless another has come since
 * @param {() => unknown} [undone]
 */
export function undoButton(kb, { revision, stamp }, undone) {
  const undo = () => kb.change("/undo", { ifRevision: revision, ifStamp: stamp }).then(() => {
    notify("Undone.");
    undone?.();
  }, (error) => complain(refused(error, "conflict") ? new Error("Nothing was undone, since there has been another edit. History shows them all.") : error));
  return button("Undo", undo, { class: "link undo", "aria-keyshortcuts": "Control+Z" });
}

/**
 * Says what an edit did, and offers to take it back. Warnings stay until they are dismissed.
 * @param {KB} kb
 * @param {Change} change
 * @param {string} done what to say if it changed anything
 */
export function announce(kb, change, done) {
  const { changed, stillFollow, warnings, migration } = change;
  const summary = changed ? [done, stillFollow.length > 0 && " It still follows from the others.", " ", undoButton(kb, change)] : "Nothing changed: that is stored already.";
  return (warnings.length || migration ? insist : notify)(h("p", {}, summary), showRemarks(change));
}
