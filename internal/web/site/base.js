// A published knowledge base, which answers in the shapes in which the server does.

import { fold } from "../shared/search.js";
import { Prover, breachesOf } from "./prover.js";
import { Unreadable } from "./question.js";

/**
 * Returns a name as a reader might type it: T_2 and T₂ are both "t2".
 * @param {string} text
 */
export function simplified(text) {
  return fold(text.normalize("NFKC")).replace(/[_^]/g, "");
}

/**
 * @param {import("../shared/prose.js").ProseTree} tree
 * @returns {string}
 */
function textOf(tree) {
  return typeof tree === "string" ? tree : tree.slice(2).map((child) => textOf(/** @type {any} */ (child))).join("");
}

/** @type {WeakMap<SiteItem, string[]>} */
const spellings = new WeakMap();

/**
 * Returns an item's name, aliases and title, simplified.
 * @param {SiteItem} item
 */
export function spellingsOf(item) {
  const found = spellings.get(item) ?? [item.name, ...item.aliases ?? [], textOf(item.title ?? "")].filter(Boolean).map(simplified);
  spellings.set(item, found);
  return found;
}

/**
 * Returns the items with all words of a search in one of their spellings, the closest first.
 * @template {SiteItem} T
 * @param {T[]} items
 * @param {string} search
 */
export function named(items, search) {
  const whole = simplified(search).trim(), words = whole.split(/\s+/);
  /** @param {string} spelling */
  const distance = (spelling) => (words.every((word) => spelling.includes(word)) ? spelling.length + (spelling.startsWith(whole) ? 0 : 1000) : Infinity);
  return items.map((item) => ({ item, rank: Math.min(...spellingsOf(item).map(distance)) }))
    .filter(({ rank }) => rank < Infinity).sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** @param {string} word */
function pairsOf(word) {
  return new Set([...` ${word}`].map((c, i, all) => c + (all[i + 1] ?? " ")));
}

export class Base {
  /** @type {Prover | undefined} */
  #prover;
  /** @type {Map<string, number>} */
  #numbers = new Map();
  /** @type {Map<Witness, {ends: number[], signs: string[]}>} */
  #runs = new Map();

  /** @param {SiteData} data */
  constructor(data) {
    this.data = data;
    this.examples = data.witnesses.filter(({ denies }) => !denies);
    data.attributes.forEach(({ name, aliases = [] }, a) => [name, ...aliases].forEach((spelling) => this.#numbers.set(spelling, a)));
  }

  get prover() {
    return (this.#prover ??= new Prover([...this.data.rules, ...this.data.duals]));
  }

  /** @type {import("./question.js").Lookup} */
  lookUp = (name, exact) => {
    const found = this.#numbers.get(name);
    if (found !== undefined || exact) return found;
    const { attributes } = this.data, wanted = simplified(name);
    const alike = attributes.filter((attribute) => spellingsOf(attribute).includes(wanted));
    if (alike.length === 1) return this.#numbers.get(alike[0].name);
    const near = (alike.length ? alike : this.#nearest(wanted)).slice(0, 3).map((attribute) => `“${attribute.name}”`).join(" or ");
    const hint = / [+&∧] | and /.test(name) ? " Put commas between names." : near && ` Did you mean ${near}?`;
    throw new Unreadable(`No attribute is called “${name}”.${hint}`);
  };

  /**
   * Returns the attributes that share most pairs of letters with a name.
   * @param {string} name
   */
  #nearest(name) {
    const pairs = pairsOf(name);
    /** @param {string} spelling */
    const likeness = (spelling) => [...pairsOf(spelling)].filter((pair) => pairs.has(pair)).length / Math.max(pairs.size, spelling.length + 1);
    return this.data.attributes.map((item) => ({ item, score: Math.max(...spellingsOf(item).map(likeness)) }))
      .filter(({ score }) => score >= 0.4).sort((a, b) => b.score - a.score).map(({ item }) => item);
  }

  /**
   * For completion.
   * @param {string} text
   * @param {number} limit
   */
  async suggest(text, limit) {
    const found = named(this.data.attributes, text).slice(0, limit);
    return { attributes: found.map(({ name }) => name), details: found.map(({ name, aliases = [] }) => ({ attribute: name, aliases })) };
  }

  /** @type {(literal: number) => Literal} */
  literal = (literal) => ({ attribute: this.data.attributes[literal >> 1].name, not: (literal & 1) === 1 });

  /** @param {number[]} literals */
  traits(literals) {
    /** @param {number} sign */
    const names = (sign) => literals.filter((literal) => (literal & 1) === sign).map((literal) => this.literal(literal).attribute);
    return { has: names(0), lacks: names(1) };
  }

  /**
   * @param {Statement} statement
   * @returns {Rule}
   */
  rule({ premise, conclusion, premiseAny, conclusionAny, both, group }) {
    const left = this.traits(premise), right = this.traits(conclusion), constraint = conclusionAny && conclusion.length === 0;
    return {
      premise: left.has, premiseNot: left.lacks, conclusion: right.has, conclusionNot: right.lacks, constraint,
      premiseAny, conclusionAny, both, group, written: [premise.map(this.literal), conclusion.map(this.literal)],
    };
  }

  /**
   * @param {number} source a rule, or beyond them a dual
   * @returns {Step}
   */
  step(source) {
    const { rules, duals } = this.data, dual = duals[source - rules.length];
    if (dual) return { ...this.step(dual.of), dual: true, as: this.rule(dual) };
    return { ...this.rule(rules[source]), id: source + 1, label: rules[source].name || undefined };
  }

  /**
   * @param {Witness} witness
   * @param {number} literal
   */
  knows(witness, literal) {
    let runs = this.#runs.get(witness);
    if (!runs) {
      let end = 0;
      const all = [...witness.known.matchAll(/(\d*)(\D)/g)];
      this.#runs.set(witness, (runs = { ends: all.map(([, length]) => (end += Number(length || 1))), signs: all.map(([, , sign]) => sign) }));
    }
    let low = 0;
    for (let high = runs.ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (runs.ends[middle] > literal >> 1) high = middle;
      else low = middle + 1;
    }
    return runs.signs[low] === "yn"[literal & 1];
  }

  /**
   * @param {number[]} literals
   * @param {number[]} [unknown] attributes
   */
  matching(literals, unknown = [], among = this.examples) {
    return among.filter((x) => literals.every((literal) => this.knows(x, literal)) && !unknown.some((a) => this.knows(x, 2 * a) || this.knows(x, 2 * a + 1)));
  }

  /**
   * Returns the proof of a statement, or nothing if it does not follow.
   * @param {Statement} goal
   * @param {number[]} [stated] the traits of an example, from which it starts
   * @returns {Explanation | undefined}
   */
  prove(goal, stated) {
    const found = this.prover.prove(goal, stated);
    return found && {
      entailed: true, verdict: "follows", proof: found.sources.map((source) => this.step(source)),
      argument: this.prover.argument(found, this.literal), stated: stated && this.traits(found.stated),
    };
  }

  /**
   * Throws TooHard if it cannot tell.
   * @param {Statement} goal
   * @returns {Explanation & {refuting: Witness[], breaches: number[][]}}
   */
  ask(goal) {
    const breaches = breachesOf(goal);
    const refuting = this.data.witnesses.filter((x) => breaches.some((breach) => breach.every((literal) => this.knows(x, literal))));
    if (refuting.length > 0) return { entailed: false, verdict: "refuted", refuting, breaches };
    const proof = this.data.context ? this.#proveByObjects(breaches) : this.prove(goal);
    return { entailed: false, verdict: "open", ...proof, refuting, breaches };
  }

  /**
   * The models of a context are what its objects have in common, and the set of all
   * attributes. If one fits a breach, the least with its positive literals does.
   * @param {number[][]} breaches
   * @returns {Explanation | undefined}
   */
  #proveByObjects(breaches) {
    const holds = breaches.every((breach) => {
      const objects = this.matching(breach.filter((literal) => (literal & 1) === 0));
      return breach.some((literal) => (literal & 1) === 1 && objects.every((x) => this.knows(x, literal ^ 1)));
    });
    return holds ? { entailed: true, verdict: "follows" } : undefined;
  }

  /**
   * Returns all literals that follow from some, which must be possible. On a context, those that all their objects share.
   * @param {number[]} given
   */
  consequences(given) {
    const own = new Set(given), objects = this.matching(given, [], this.data.witnesses);
    const candidates = Array.from({ length: 2 * this.data.attributes.length }, (_, literal) => literal)
      .filter((literal) => !own.has(literal) && objects.every((x) => this.knows(x, literal)));
    return this.data.context ? candidates : this.prover.following(given, candidates);
  }
}
