"use strict";
(() => {
const modules = {};
modules["shared/theme.js"] = (() => {
// Light or dark. The choice is kept in the browser.

function restoreTheme() {
  document.documentElement.dataset.theme = localStorage.getItem("theme") ?? "";
}

/** Switches between light and dark. Choosing the system's theme follows the system again. */
function switchTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (dataset.theme || system) === "dark" ? "light" : "dark";
  dataset.theme = theme === system ? "" : theme;
  localStorage.setItem("theme", dataset.theme);
}
return { restoreTheme, switchTheme };
})();
modules["shared/search.js"] = (() => {
// Matches text as the server's search does: neither letter case nor accents matter.

/** @type {Record<string, string>} letters whose stroke or ligature Unicode does not count as an accent */
const baseLetters = { ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

/** @param {string} text */
function fold(text) {
  return text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/[łøđıßæœ]/g, (letter) => baseLetters[letter]).normalize("NFC");
}

/**
 * Returns a test of whether each word of a search is in one of some texts.
 * @param {string} search
 * @returns {(...texts: string[]) => boolean}
 */
function matcher(search) {
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (...texts) => words.every((word) => texts.some((text) => fold(text).includes(word)));
}
return { fold, matcher };
})();
modules["site/frame.js"] = (() => {
// What every page of a published site runs. A page can be read without it.

const { restoreTheme, switchTheme } = modules["shared/theme.js"];
const { fold } = modules["shared/search.js"];

document.documentElement.classList.add("has-script");
try {
  restoreTheme();
} catch {
  // A browser may refuse its storage to a file, and then the system's theme holds.
}

/**
 * Adds a field that hides the rows of the page in which its words do not occur.
 * @param {HTMLElement} place
 */
function addFilter(place) {
  const input = Object.assign(document.createElement("input"), { type: "search", placeholder: place.dataset.filter, ariaLabel: place.dataset.filter });
  const rows = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".list tr, .traits > tbody > tr, .index li"));
  /** @param {string} text */
  const simple = (text) => fold(text.normalize("NFKC")).replaceAll("_", "");
  input.addEventListener("input", () => {
    const words = simple(input.value).split(/\s+/);
    for (const row of rows) {
      const text = simple((row.id ? row.firstChild : row)?.textContent ?? ""); // a trait is found by its name alone
      row.hidden = !words.every((word) => text.includes(word));
    }
  });
  addEventListener("hashchange", () => {
    input.value = "";
    rows.forEach((row) => (row.hidden = false));
    document.querySelector(":target")?.scrollIntoView();
  });
  place.prepend(input);
}

addEventListener("DOMContentLoaded", () => {
  const theme = Object.assign(document.createElement("button"), { className: "link", textContent: "Theme", onclick: switchTheme });
  document.querySelector(".masthead form")?.after(theme);
  for (const place of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-filter]"))) addFilter(place);
  // A drawing that is wider than the screen opens at what it is about.
  for (const marked of document.querySelectorAll(".drawing .marked")) {
    const drawing = /** @type {Element} */ (marked.closest(".drawing")), { left, width } = marked.getBoundingClientRect();
    drawing.scrollLeft += left + width / 2 - innerWidth / 2;
  }
});

addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  /** @type {HTMLElement} */ (document.querySelector(".masthead input")).focus();
});
return {  };
})();
})();
