// Matches text as the server's search does: neither letter case nor accents matter.

/** @type {Record<string, string>} letters whose stroke or ligature Unicode does not count as an accent */
const baseLetters = { ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

/** @param {string} text */
export function fold(text) {
  return text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/[łøđıßæœ]/g, (letter) => baseLetters[letter]).normalize("NFC");
}

/**
 * Returns a test of whether each word of a search is in one of some texts.
 * @param {string} search
 * @returns {(...texts: string[]) => boolean}
 */
export function matcher(search) {
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (...texts) => words.every((word) => texts.some((text) => fold(text).includes(word)));
}
