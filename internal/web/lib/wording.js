// Words the server's messages for the page. They name an option as a parameter of the
// API, in backquotes, and the page names the field that stands for it.

import { h } from "../shared/dom.js";

/** @type {Record<string, string>} */
export const fieldNames = {
  as: "Read as", format: "Format", encoding: "Encoding", delimiter: "Delimiter", sheet: "Sheet", header: "First row", objects: "Column of object names",
  items: "Column of items", scales: "Scales", letters: "Each letter is a name", complement: "Give each object what it lacks", replace: "Replace",
  minSupport: "Least support", maxPremise: "Longest premise", limit: "Most nodes", around: "Find", fit: "As can be read",
  above: "Above", below: "Below", assume: "Assuming",
  basis: "What", irreducible: "The irreducible models", deductions: "Every known trait", horn: "Leave the other rules out",
};

/** @type {Record<string, string>} the views that do what a route does */
const viewNames = { "GET log": "History", "DELETE cache": "Clear, under Artifacts" };

/**
 * Returns the settings that the value of a parameter stands for. Scales come as JSON, by column.
 * @param {string} name
 * @param {string} value
 */
function settingsOf(name, value) {
  /** @param {string} text */
  const decoded = (text) => new URLSearchParams(`v=${text}`).get("v") ?? text;
  const [, column, scale] = (name === "scales" && value.match(/^\{"(.*)":"(.*)"\}$/)) || [];
  if (/^[A-Z]{4,}$/.test(value)) return { value: "", shown: fieldNames[name] }; // a placeholder, such as COLUMN
  if (!scale) return { value: decoded(value), shown: value === "true" ? fieldNames[name] : `${fieldNames[name]}: ${decoded(value)}` };
  return { value: scale, column: decoded(column), shown: `Scale of ${column === "*" ? "all columns" : decoded(column)}: ${scale}` };
}

/**
 * Inside the dialog of an import, a setting that a message recommends can be clicked.
 * @param {string} message
 * @returns {Child}
 */
export function worded(message) {
  return message.replace(/^edits\[\d+\]: /, "").split(/`([^`]+)`/).map((part, i) => {
    if (i % 2 === 0) return part;
    const [name, setting] = part.split(/=(.*)/s);
    if (!Object.hasOwn(fieldNames, name)) return viewNames[name.split("/")[0]] ?? h("code", {}, part);
    if (setting === undefined) return h("span", { class: "setting" }, fieldNames[name]);
    const { value, column, shown } = settingsOf(name, setting);
    return h("span", { class: "setting", "data-name": name, "data-value": value, "data-column": column }, shown);
  });
}
