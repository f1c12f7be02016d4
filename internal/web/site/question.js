// Reads a question in the source syntax. Since a reader has no manual at hand, a name may
// also lack its quotes, and the arrow and "not" may be any of their usual signs.

/** What was typed cannot be read. */
export class Unreadable extends Error {}

const arrow = String.raw`-/->|↛|<->|<=>|[↔⇔]|->|=>|[→⇒]`;
const token = new RegExp(String.raw`"(?:[^"\\]|\\.)*"?|${arrow}|,|(?:(?!${arrow})[^\s,"])+`, "gu");
const isArrow = new RegExp(`^(?:${arrow})$`, "u");

/**
 * Finds the attribute with a name or alias. Unless it is `exact`, it may guess at case and
 * accents, and throws Unreadable where it would return nothing.
 * @typedef {(name: string, exact?: boolean) => number | undefined} Lookup
 */

/**
 * @param {string[]} tokens
 * @param {string} separator
 */
function split(tokens, separator) {
  /** @type {string[][]} */
  const parts = [[]];
  for (const t of tokens) {
    if (t === separator) parts.push([]);
    else parts[parts.length - 1].push(t);
  }
  return parts;
}

/** @param {string} text */
function tokensOf(text) {
  return [...text.normalize().match(token) ?? []];
}

/** @param {string} text in quotes */
function unquoted(text) {
  try {
    return String(JSON.parse(text));
  } catch {
    throw new Unreadable(text.length > 1 && text.endsWith('"') ? `In ${text}, write each backslash twice.` : `The quotes of ${text} are not closed.`);
  }
}

/**
 * @param {string[]} tokens
 * @param {Lookup} lookUp
 * @returns {number}
 */
function readLiteral(tokens, lookUp) {
  const [first, ...rest] = tokens;
  if (first === undefined) throw new Unreadable("A name is missing.");
  if (first === "not") return readLiteral(rest, lookUp) ^ 1;
  const words = tokens.join(" ");
  if (/^[¬~!]/.test(first) && lookUp(words, true) === undefined) return readLiteral([first.slice(1), ...rest].filter(Boolean), lookUp) ^ 1;
  if (rest.length > 0 && words.includes('"')) throw new Unreadable(`Put a comma between the names in ${words}.`);
  return 2 * Number(lookUp(first.startsWith('"') ? unquoted(first) : words));
}

/**
 * @param {string[]} tokens
 * @param {Lookup} lookUp
 */
function readSide(tokens, lookUp) {
  const words = tokens.join(" ");
  if (["", "true", "{}", "false"].includes(words)) return { literals: [], any: words === "false" };
  const any = tokens.includes("or");
  if (any && tokens.includes(",")) throw new Unreadable('Join a side all by commas or all by "or".');
  return { literals: [...new Set(split(tokens, any ? "or" : ",").map((part) => readLiteral(part, lookUp)))], any };
}

/** @param {string} text */
export function hasArrow(text) {
  return tokensOf(text).some((t) => isArrow.test(t));
}

/**
 * Reads a rule. One without an arrow is a fact.
 * @param {string} text
 * @param {Lookup} lookUp
 * @returns {Statement}
 */
export function readRule(text, lookUp) {
  const tokens = tokensOf(text);
  const at = tokens.findIndex((t) => isArrow.test(t));
  if (at !== tokens.findLastIndex((t) => isArrow.test(t))) throw new Unreadable("A rule has one arrow.");
  if (["-/->", "↛"].includes(tokens[at])) throw new Unreadable("Ask with ->, and the verdict says whether it is refuted.");
  const both = /^[<↔⇔]/.test(tokens[at] ?? "");
  const right = tokens.slice(at + 1);
  if (right.length === 0) throw new Unreadable("The conclusion is missing.");
  const group = /** @type {const} */ (["exactly one", "at most one"]).find((words) => right.join(" ").startsWith(`${words} of `));
  const premise = readSide(tokens.slice(0, Math.max(at, 0)), lookUp);
  const conclusion = readSide(group ? right.slice(right.indexOf("of") + 1) : right, lookUp);
  if (group && (both || conclusion.any)) throw new Unreadable("A group stands after ->, with commas between its names.");
  return { premise: premise.literals, premiseAny: premise.any, conclusion: conclusion.literals, conclusionAny: conclusion.any, both, group };
}

/**
 * Reads what examples should have and lack, and after a ? what should be unknown of them.
 * @param {string} text
 * @param {Lookup} lookUp
 */
export function readPattern(text, lookUp) {
  /** @type {{literals: number[], unknown: number[]}} */
  const pattern = { literals: [], unknown: [] };
  for (const [first, ...rest] of split(tokensOf(text), ",").filter((part) => part.length > 0)) {
    if (first.startsWith("?")) pattern.unknown.push(readLiteral([first.slice(1), ...rest].filter(Boolean), lookUp) >> 1);
    else pattern.literals.push(readLiteral([first, ...rest], lookUp));
  }
  return pattern;
}
