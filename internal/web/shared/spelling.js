// Finds the names in what a person has typed, and the stored names that they stand for.

import { fold } from "./search.js";
import { writeName } from "./syntax.js";

/** The tokens of the rule syntax: a quoted name, perhaps unfinished, a separator, or a word. */
const typedToken = /"(?:[^"\\]|\\.)*"?|(?:exactly|at most) one of\b|<?->|-\/->|[→↔↛\s,{}?]|(?:(?!<?->|-\/->)[^\s,{}"→↔↛])+/gu;

/** The tokens that are no part of a name. The last kind is a label. */
const typedSeparator = /^(<?->?|-\/-?>?|[→↔↛,{}?]|not|or|.* one of|.*:)$/;

/**
 * Returns a name without the spaces around it, and without its quotes if it has them.
 * @param {string} typed
 */
export function readName(typed) {
  const [, inner] = typed.trim().match(/^["“]((?:[^"\\]|\\.)*)["”]$/su) ?? [];
  if (inner === undefined) return typed.trim();
  return inner.replace(/\\(["\\])|\\u([0-9a-f]{4})/gi, (_, sign, code) => sign ?? String.fromCharCode(parseInt(code, 16)));
}

/**
 * Returns where the names are. A name may have spaces, so it runs from one separator to the next.
 * @param {string} text
 * @param {number} [caret] at which "or" may be the start of "orange"
 */
function namesIn(text, caret) {
  /** @type {{start: number, lastWord: number, end: number, not: boolean}[]} */
  const spans = [];
  let continues = false, not = false;
  for (const { 0: token, index: start } of text.matchAll(typedToken)) {
    if (token.startsWith("#")) break;
    const end = start + token.length, quoted = token.startsWith('"'), unfinished = end === caret && /^\w+$/.test(token);
    if (!quoted && !unfinished && typedSeparator.test(token)) [continues, not] = [false, token === "not"];
    else if (token.trim()) {
      const first = continues && !quoted ? spans.pop()?.start : undefined;
      spans.push({ start: first ?? start, lastWord: start, end, not });
      continues = !quoted;
    }
  }
  return spans;
}

/**
 * Returns what may be the name that is being typed at the caret: all its words, and then the last alone.
 * @param {string} text
 * @param {number} caret
 */
export function namesAtCaret(text, caret) {
  const span = namesIn(text.slice(0, caret), caret).at(-1);
  if (span?.end !== caret) return [{ start: caret, end: caret, text: "" }];
  const token = [...text.slice(span.lastWord).matchAll(typedToken)][0][0];
  return [...new Set([span.start, span.lastWord])].map((start) => ({ start, end: span.lastWord + token.length, text: text.slice(start, caret).replace(/^"|"$/g, "") }));
}

/**
 * Returns the attribute that has this name or alias, if need be in another case or with other accents.
 * @param {Vocabulary} vocabulary
 * @param {string} name
 * @param {AbortSignal} [signal]
 */
export async function storedName(vocabulary, name, signal) {
  const { attributes, details = [] } = await vocabulary.suggest(name, 20, signal);
  /** @param {(spelling: string) => boolean} fits */
  const find = (fits) => attributes.find(fits) ?? details.find(({ aliases }) => aliases.some(fits))?.attribute;
  return find((spelling) => spelling === name) ?? find((spelling) => fold(spelling) === fold(name));
}

/**
 * Writes each name of a rule or a list as it is stored: `compact, not path connected`
 * becomes `Compact, not "Path connected"`. What is like no stored name stays as it is.
 * @param {Vocabulary} vocabulary
 * @param {string} typed
 * @param {AbortSignal} [signal]
 * @returns {Promise<{text: string, literals: Literal[], unknown: Literal[]}>}
 */
export async function respell(vocabulary, typed, signal) {
  const spans = namesIn(typed);
  const written = spans.map(({ start, end }) => readName(typed.slice(start, end)));
  const stored = await Promise.all(written.map((name) => storedName(vocabulary, name, signal)));
  const text = spans.reduceRight((text, { start, end }, i) => (stored[i] ? text.slice(0, start) + writeName(stored[i]) + text.slice(end) : text), typed);
  const read = spans.map(({ not }, i) => ({ attribute: stored[i] ?? written[i], not }));
  return { text, literals: read.filter((_, i) => stored[i]), unknown: read.filter((_, i) => !stored[i]) };
}
