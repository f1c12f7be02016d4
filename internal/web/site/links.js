// A published site's shared/links.js. The pages that use it lie in the site's root.

import { drawProse } from "../shared/prose.js";

/** @param {SiteItem[]} items */
function byName(items) {
  return new Map(items.map((item) => [item.name, item]));
}

/** @type {Map<string, SiteItem> | undefined} */
let attributes, examples;

/** @param {string} name */
function attribute(name) {
  return /** @type {SiteItem} */ ((attributes ??= byName(kbaseData.attributes)).get(name));
}

/** @param {string} name */
function example(name) {
  return /** @type {SiteItem} */ ((examples ??= byName(kbaseData.witnesses.filter(({ denies }) => !denies))).get(name));
}

/**
 * Returns the name of an item's file, which is also the id of an attribute's row on an example's page.
 * @param {SiteItem} item
 */
export function slugOf({ path }) {
  return path.slice(path.indexOf("/") + 1, -".html".length);
}

/**
 * A name without a title is shown as it is, since a reader of a site needs no quotes.
 * @param {SiteItem} item
 */
export function titleOf({ title, name }) {
  return drawProse(title ?? name);
}

/** @param {string} name */
export function attributeAddress(name) {
  return attribute(name).path;
}

/**
 * @param {string} name
 * @param {string} [trait]
 */
export function exampleAddress(name, trait) {
  return example(name).path + (trait ? `#${slugOf(attribute(trait))}` : "");
}

/** @param {Rule} rule whose id is its number in the site's list */
export function ruleAddress({ id = 0 }) {
  return kbaseData.rules[id - 1].path;
}

/** @param {string} rule */
export function askAddress(rule) {
  return `ask.html?${new URLSearchParams({ q: rule })}`;
}

/** @param {string} name */
export function attributeTitle(name) {
  return titleOf(attribute(name));
}

/** @param {string} name */
export function exampleTitle(name) {
  return titleOf(example(name));
}
