// Short messages in the corner, and dialogs.

import { button, byId, form, h, submit, textInput } from "../shared/dom.js";
import { showRemarks } from "./effect.js";
import { showError, Task } from "./task.js";

/** How long a notice stays, in milliseconds. */
const lifetime = 6000;

/**
 * Shows a notice that stays until it is closed or replaced.
 * @param {Child[]} content
 */
export function insist(...content) {
  /** @type {HTMLElement} */
  const notice = h("div", { class: "notice" }, h("div", { class: "stack" }, content), button("×", () => notice.remove(), { class: "link", "aria-label": "Dismiss" }));
  byId("notices").replaceChildren(notice);
  return notice;
}

/** @param {Child[]} content of a notice that goes by itself */
export function notify(...content) {
  const notice = insist(content);
  const expire = () => (notice.matches(":hover, :focus-within") ? setTimeout(expire, lifetime) : notice.remove());
  setTimeout(expire, lifetime);
}

/** @param {unknown} error of an action that has no place of its own to show it */
export function complain(error) {
  insist(showError(error));
}

/**
 * @param {KB} kb
 * @param {Change} change to take back, unless another has come since
 * @param {() => unknown} [undone]
 */
export function undoButton(kb, { revision }, undone) {
  return button("Undo", () => kb.change("/undo", { ifRevision: revision }).then(() => {
    notify("Undone.");
    undone?.();
  }, complain), { class: "link" });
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
  (warnings.length || migration ? insist : notify)(h("p", {}, summary), showRemarks(change));
}

/**
 * @param {string} title
 * @param {Child[]} content
 */
export function dialog(title, ...content) {
  const element = h("dialog", { "aria-label": title }, h("h2", {}, title), content);
  element.addEventListener("close", () => element.remove());
  document.body.append(element);
  element.showModal();
  return element;
}

/**
 * Asks for a name, and stays open until action has taken it.
 * @param {string} title
 * @param {string} verb
 * @param {string} value
 * @param {(name: string, call: Call) => Promise<unknown>} action
 * @param {Props} [props] of the input
 */
export function askName(title, verb, value, action, props) {
  const input = textInput("Name", { value, required: true, class: "grow", ...props });
  const closed = new AbortController();
  const task = new Task(closed.signal, input);
  const accept = () => task.run((call) => action(input.value, call).then(() => element.close()));
  const element = dialog(title, form(accept, input, submit(verb), button("Cancel", () => element.close())), task.element);
  element.addEventListener("close", () => closed.abort());
  input.select();
}

/**
 * Asks before an action, and stays open until that is done.
 * @param {string} title
 * @param {string} consequence
 * @param {string} verb
 * @param {() => Promise<unknown>} action
 */
export function confirmed(title, consequence, verb, action) {
  const task = new Task(new AbortController().signal);
  const accept = () => task.run(() => action().then(() => element.close()));
  const element = dialog(title, h("p", {}, consequence), task.element,
    h("div", { class: "row" }, button("Cancel", () => element.close()), button(verb, accept, { class: "danger" })));
}
