// A field whose text is stored at Enter.
//
// It is emptied at once, so that the next text can be typed while the save is under way,
// and nothing touches it afterwards. Only a text that is refused comes back: into the
// field if that is still empty, and otherwise below it.

import { completing } from "../shared/complete.js";
import { button, fill, form, h, textInput } from "../shared/dom.js";
import { refused } from "./api.js";
import { requireName } from "./dialogs.js";
import { offerRespelled, showError } from "./errors.js";
import { announce, complain } from "./notices.js";

/**
 * @param {KB} kb
 * @param {HTMLInputElement} input
 * @param {HTMLButtonElement} accept
 * @param {(text: string) => Promise<unknown>} save
 */
export function entry(kb, input, accept, save) {
  const takesSyntax = input.classList.contains("code"), { placeholder } = input;
  const fault = h("div", { class: "stack" }), setAside = h("div", { class: "stack" });
  let pending = 0;

  /** @param {Child} [content] */
  function showFault(content) {
    fill(fault, content);
    input.ariaInvalid = String(Boolean(content));
  }

  /**
   * @param {string} text
   * @param {unknown} error
   */
  function giveBack(text, error) {
    const about = ["Not stored: ", h("code", {}, text)];
    if (!input.checkVisibility()) return complain(error, about);
    if (!input.value) {
      input.value = text;
      return showFault([showError(error, input), takesSyntax && refused(error, "syntax", "unknown-name") && offerRespelled(kb, input)]);
    }
    const takeUp = () => {
      if (input.value) setAside.append(h("p", {}, "You had typed ", h("code", {}, input.value)));
      item.remove();
      input.value = text;
      input.focus();
    };
    /** @type {HTMLElement} */
    const item = h("div", { class: "stack" },
      h("p", {}, about, " ", button("Edit it", takeUp, { class: "link" }), button("Dismiss", () => item.remove(), { class: "link" })), showError(error));
    setAside.append(item);
  }

  function send() {
    const text = input.value;
    input.value = "";
    input.placeholder = "Saving…";
    pending++;
    showFault();
    save(text).catch((error) => giveBack(text, error)).finally(() => --pending || (input.placeholder = placeholder));
  }

  input.required = true;
  input.addEventListener("input", () => showFault());
  return h("div", { class: "stack entry" }, form(send, takesSyntax ? completing(kb, input) : input, accept), fault, setAside);
}

/**
 * A field that adds an attribute or an object by its name.
 * @param {KB} kb
 * @param {"attribute" | "object"} what
 * @param {HTMLButtonElement} accept
 * @param {() => unknown} [added]
 */
export function nameEntry(kb, what, accept, added) {
  return entry(kb, textInput(`A new ${what}`, { placeholder: `A new ${what}`, class: "grow" }), accept, async (text) => {
    const name = requireName(text);
    announce(kb, { ...(await kb.edit([{ op: `add-${what}`, name }])), newNames: [] }, `Added ${name}.`);
    added?.();
  });
}
