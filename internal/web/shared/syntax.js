// Writes names and rules in the rule syntax, as the server reads them.

/** Words that can be read as part of the grammar. Quoting a name is never wrong. */
const keyword = /^(true|false|not|or|and|xor|if|then|iff|implies|attributes?|example|dual)$/i;

/** @param {string} name */
export function needsQuotes(name) {
  return !/^[\p{L}\p{N}_]+([-=.][\p{L}\p{N}_]+)*$/u.test(name) || keyword.test(name);
}

/** @param {string} name */
function quoted(name) {
  /** @param {string} c */
  const escape = (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const hidden = /[\p{Cc}\u00a0\u061c\u2007\u200b\u200e\u200f\u2028-\u202f\u2060-\u2069\ufeff]/gu;
  return `"${name.replace(/["\\]/g, "\\$&").replace(hidden, escape)}"`;
}

/** @param {string} name */
export function writeName(name) {
  return needsQuotes(name) ? quoted(name) : name;
}

/** @param {Literal} literal */
export function writeLiteral({ attribute, not }) {
  return `${not ? "not " : ""}${writeName(attribute)}`;
}

/**
 * @param {Partial<Traits>} traits
 * @returns {Literal[]}
 */
export function literalsOf({ has = [], lacks = [] }) {
  return [...has.map((attribute) => ({ attribute })), ...lacks.map((attribute) => ({ attribute, not: true }))];
}

/**
 * Returns the premise and the conclusion, each in the order in which it was written.
 * @param {Rule} rule
 */
export function sidesOf({ written, premise, premiseNot, conclusion, conclusionNot }) {
  return written ?? [literalsOf({ has: premise, lacks: premiseNot }), literalsOf({ has: conclusion, lacks: conclusionNot })];
}

/**
 * Returns what a rule says, without its label and note. One that kbase sent has its text,
 * so only the questions that a script puts together are written here.
 * @param {Rule} rule
 */
export function writeRule(rule) {
  if (rule.text) return rule.text;
  const [premise, conclusion] = sidesOf(rule);
  const left = premise.map(writeLiteral).join(rule.premiseAny ? " or " : ", ") || (rule.premiseAny ? "false" : rule.both ? "true" : "");
  const right = rule.constraint ? "false" : conclusion.map(writeLiteral).join(rule.conclusionAny ? " or " : ", ") || "{}";
  if (rule.group) return `${left && `${left} -> `}${rule.group} of ${right}`;
  return `${left} ${rule.nonImplication ? "-/->" : rule.both ? "<->" : "->"} ${right}`.trim();
}

/**
 * @param {Rule} rule which is no constraint
 * @returns {Rule}
 */
export function converseOf(rule) {
  const [premise, conclusion] = sidesOf(rule);
  return {
    premise: rule.conclusion, premiseNot: rule.conclusionNot, premiseAny: rule.conclusionAny,
    conclusion: rule.premise, conclusionNot: rule.premiseNot, conclusionAny: rule.premiseAny,
    written: [conclusion, premise],
  };
}

/** @param {Partial<Pattern>} pattern */
export function writePattern(pattern) {
  return [...literalsOf(pattern).map(writeLiteral), ...(pattern.unknown ?? []).map((name) => `?${writeName(name)}`)].join(", ");
}
