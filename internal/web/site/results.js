// Searches the names and the prose of a published site.

import { h } from "../shared/dom.js";
import { showLiteral, showRule, someOf } from "../shared/names.js";
import { part, witnessLink } from "./answers.js";
import { named, simplified } from "./base.js";
import { slugOf, titleOf } from "./links.js";

const resultsAtOnce = 12, excerptLength = 220;

/**
 * Returns the part of a text around the first word found, with all words marked.
 * @param {string} text
 * @param {string[]} words simplified
 */
function excerpt(text, words) {
  const pieces = text.split(/( )/);
  /** @param {string} piece */
  const isFound = (piece) => words.some((word) => simplified(piece).includes(word));
  const first = pieces.findIndex(isFound), start = first < 30 ? 0 : first - 16;
  let length = 0;
  const shown = pieces.slice(start).filter((piece) => (length += piece.length) - piece.length < excerptLength);
  return [start > 0 && "… ", shown.map((piece) => (isFound(piece) ? h("mark", {}, piece) : piece)), start + shown.length < pieces.length && " …"];
}

/**
 * Returns what shows the results of a search.
 * @param {import("./base.js").Base} base
 */
export function searcher(base) {
  const { attributes, rules, witnesses } = base.data;
  /** @type {Map<string, {item: SiteItem, show: (href: string) => Child}>} */
  const pages = new Map();
  for (const item of [...attributes, ...base.examples]) pages.set(item.path, { item, show: (href) => h("a", { href }, titleOf(item)) });
  for (const item of witnesses) if (item.denies) pages.set(item.path, { item, show: () => witnessLink(base, item) });
  rules.forEach((item, i) => pages.set(item.path, { item, show: (href) => [h("a", { href }, item.name || `rule ${i + 1}`), ": ", showRule(base.step(i))] }));
  const items = [...pages.values()].map(({ item }) => item);
  const texts = kbaseTexts.map(([text, path, literal]) => ({ text, path, literal, simple: simplified(text) }));

  /**
   * @param {string} path
   * @param {Child} below
   * @param {number} [literal] the stated trait that is meant
   */
  function result(path, below, literal) {
    const anchor = literal === undefined ? "" : `#${slugOf(attributes[literal >> 1])}`;
    return h("li", {}, h("p", {}, pages.get(path)?.show(path + anchor), literal !== undefined && [": ", showLiteral(base.literal(literal))],
      " ", h("span", { class: "badge plain" }, path.slice(0, path.indexOf("/") - 1))), h("p", { class: "muted" }, below));
  }

  /** @type {<T>(heading: string, found: T[], show: (item: T) => Node) => Child} */
  const list = (heading, found, show) => part(heading, found.length, h("ul", { class: "results" }, someOf(found, show, resultsAtOnce)));

  /** @param {string} search */
  return (search) => {
    const whole = simplified(search).trim(), words = whole.split(/\s+/);
    const byName = named(items, search);
    const attribute = base.lookUp(search.trim(), true);
    const mentioning = rules.filter(({ premise, conclusion }) => [...premise, ...conclusion].some((literal) => literal >> 1 === attribute));
    const withWords = texts.filter(({ simple }) => words.every((word) => simple.includes(word)));
    const inProse = [...new Set([...withWords.filter(({ simple }) => simple.includes(whole)), ...withWords])];
    if (byName.length + inProse.length === 0) return h("p", {}, "Nothing was found.");
    return [
      list("By name", byName, ({ path, aliases = [] }) => result(path, aliases.join(", "))),
      list("In the text", inProse, ({ text, path, literal }) => result(path, excerpt(text, words), literal)),
      list("Rules that mention it", mentioning, ({ path }) => result(path, "")),
    ];
  };
}
