// Dialogs. They lie outside the view, so no redraw touches what is typed in one.

import { button, form, h, submit, textInput } from "../shared/dom.js";
import { readName } from "../shared/spelling.js";
import { Task } from "./task.js";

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
 * Opens a dialog with a form, which stays open until its action has succeeded.
 * @param {object} options
 * @param {string} options.title
 * @param {Child} options.content
 * @param {HTMLButtonElement} options.accept
 * @param {(call: Call) => Promise<unknown>} options.action may return false, to keep the dialog open
 * @param {HTMLInputElement} [options.input] where errors point
 * @param {() => boolean} [options.holdsWork] whether Escape would throw away more than a few words
 */
export function formDialog({ title, content, accept, action, input, holdsWork }) {
  const closed = new AbortController();
  const task = new Task(closed.signal, input);
  const run = () => task.run(async (call) => {
    // What is typed while the save is under way would go when the dialog closes.
    const fields = /** @type {HTMLInputElement[]} */ ([...controls.querySelectorAll("input, textarea")]);
    for (const field of fields) field.readOnly = true;
    const done = await action(call).finally(() => fields.forEach((field) => (field.readOnly = false)));
    if (done !== false) element.close();
  });
  const controls = form(run, content, task.element, h("div", { class: "row answers" }, accept, button("Cancel", () => element.close())));
  controls.className = "stack";
  controls.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) controls.requestSubmit();
    if (event.key === "Escape" && holdsWork?.()) event.preventDefault();
  });
  const element = dialog(title, controls);
  element.addEventListener("close", () => closed.abort());
  return { element, signal: closed.signal };
}

/**
 * Returns the name in a text, without the spaces and quotes around it.
 * @param {string} typed
 */
export function requireName(typed) {
  const name = readName(typed);
  if (!name.trim()) throw new Error("A name cannot be blank.");
  return name;
}

/**
 * Asks for a name.
 * @param {string} title
 * @param {string} verb
 * @param {string} value
 * @param {(name: string, call: Call) => Promise<unknown>} action
 */
export function askName(title, verb, value, action) {
  const input = textInput("Name", { value, required: true });
  formDialog({ title, content: input, input, accept: submit(verb), action: async (call) => action(requireName(input.value), call) });
  input.select();
}
