// Finds a contradiction among literals and clauses, or shows that there is none, and
// keeps the reason for each step so that a proof can be read off.
//
// The literal 2a says "has a", and 2a + 1 "lacks a". What is undecided counts as lacking,
// so only a clause whose negative literals are all false needs a decision, and Horn rules
// need none. A decision that fails becomes a lemma; one that played no part is skipped.

/** How many clauses a question may visit: about a second's work. */
const budget = 10_000_000;

export class TooHard extends Error {}

/**
 * One of its literals holds. With `members`, that is only needed if two of those hold.
 * @typedef {object} Clause
 * @property {number[]} literals
 * @property {number[]} [members]
 * @property {number} source the rule that it comes from
 */

/**
 * A step of a proof, which shows that one of its literals holds.
 * @typedef {object} Fact
 * @property {number[]} literals
 * @property {Inference["kind"]} kind
 * @property {Fact[]} from
 * @property {Fact[]} needs the facts on which it rests, outside any scope that it closes
 * @property {number} level of the deepest scope whose assumption it needs
 * @property {number} order in which the facts were found
 * @property {Scope} [scope]
 * @property {number} [source]
 */

/** @typedef {{parent?: Scope, level: number, trail: number, first: number, assumed: Fact[]}} Scope a case or supposition */

/** @typedef {Clause & {open: number, openNegative: number}} Counted with its literals that are not yet false */

/** @param {number} literal */
const isNegative = (literal) => (literal & 1) === 1;

export class Solver {
  /** @type {Map<number, Counted[]>} by literal, the clauses that it makes shorter */
  #shortened = new Map();
  /** @type {Map<number, Clause[]>} by literal, the groups that it bears on */
  #groups = new Map();
  /** @type {Clause[]} */
  #units = [];
  /** @type {Counted[]} the clauses without an open negative literal */
  #pending = [];
  /** @type {number[]} to be decided, since a group might not hold if they merely count as lacking */
  #doubtful = [];
  /** @type {Map<number, Fact>} */
  #known = new Map();
  /** @type {number[]} */
  #trail = [];
  #propagated = 0;
  #facts = 0;
  /** @type {Scope | undefined} */
  #scope;
  /** @type {Fact | undefined} */
  contradiction;
  work = 0;

  /** @param {Clause[]} clauses */
  constructor(clauses) {
    /** @type {<T>(map: Map<number, T[]>, literal: number, item: T) => unknown} */
    const enter = (map, literal, item) => map.get(literal)?.push(item) ?? map.set(literal, [item]);
    for (const clause of clauses) {
      const { literals, members, source } = clause;
      if (members) {
        for (const literal of [...members, ...literals.map((l) => l ^ 1)]) {
          enter(this.#groups, literal, clause);
          if (isNegative(literal)) this.#doubtful.push(literal);
        }
        continue;
      }
      const counted = { literals, source, open: literals.length, openNegative: literals.filter(isNegative).length };
      for (const literal of literals) enter(this.#shortened, literal ^ 1, counted);
      if (literals.length < 2) this.#units.push(counted);
      else if (counted.openNegative === 0) this.#pending.push(counted);
    }
  }

  /**
   * Forgets the last question, and takes the literals of the next.
   * @param {number[]} given
   */
  start(given) {
    this.#undo(0);
    this.#scope = undefined;
    this.work = 0;
    this.#assume("given", given, []);
    for (const clause of this.#units) this.#apply(clause);
    this.#propagate();
  }

  /** @param {number} literal */
  known(literal) {
    return this.#known.get(literal);
  }

  /**
   * @param {Fact["kind"]} kind
   * @param {number[]} literals
   * @param {Fact[]} from
   * @returns {Fact}
   */
  fact(kind, literals, from, needs = from) {
    const level = needs.reduce((deepest, fact) => Math.max(deepest, fact.level), 0);
    return { literals, kind, from, needs, level, order: this.#facts++, scope: this.#scope };
  }

  /**
   * Opens a scope in which the literals hold.
   * @param {"case" | "supposed"} kind
   * @param {number[]} literals
   * @param {Fact[]} from
   */
  open(kind, literals, from = []) {
    this.#scope = { parent: this.#scope, level: (this.#scope?.level ?? 0) + 1, trail: this.#trail.length, first: this.#facts, assumed: [] };
    this.#assume(kind, literals, from);
    this.#propagate();
  }

  /** Leaves the innermost scope, and returns it. */
  close() {
    const scope = /** @type {Scope} */ (this.#scope);
    this.#undo(scope.trail);
    this.#scope = scope.parent;
    return scope;
  }

  /**
   * Shows that one of the literals holds, or that what is assumed is contradictory.
   * @param {number[]} literals
   * @returns {Fact | undefined} nothing if there is a model without them
   */
  prove(literals) {
    const direct = literals.map((literal) => this.#known.get(literal)).find(Boolean) ?? this.contradiction;
    if (direct) return direct;
    this.open("supposed", literals.map((literal) => literal ^ 1));
    const contradiction = this.#search();
    const scope = this.close();
    return contradiction && this.#discharge(scope, contradiction);
  }

  /** Decides until there is a model or a contradiction, and ends in the scope in which it began. */
  #search() {
    const outermost = this.#scope;
    for (;;) {
      let { contradiction } = this;
      if (!contradiction) {
        const literal = this.#choose();
        if (literal === undefined) break;
        this.open("supposed", [literal]);
        continue;
      }
      while (contradiction.literals.length === 0) {
        if (this.#scope === outermost) return contradiction;
        contradiction = this.#discharge(this.close(), contradiction);
      }
      this.#learn(contradiction);
      this.#propagate();
    }
    while (this.#scope !== outermost) this.close();
    return undefined;
  }

  /** Returns a literal of the shortest clause that needs a decision. */
  #choose() {
    let best;
    this.#spend(this.#pending.length + this.#doubtful.length);
    for (const clause of this.#pending) {
      if (best && clause.open >= best.open) continue;
      this.#spend(clause.literals.length);
      if (!clause.literals.some((literal) => this.#known.has(literal))) best = clause;
    }
    return (best?.literals ?? this.#doubtful).find((literal) => !this.#known.has(literal) && !this.#known.has(literal ^ 1));
  }

  /**
   * Concludes that something supposed in a closed scope is false. A contradiction that
   * needs no such thing is returned as it is.
   * @param {Scope} scope
   * @param {Fact} contradiction
   */
  #discharge(scope, contradiction) {
    if (contradiction.level < scope.level) return contradiction;
    const reached = new Set([contradiction]);
    for (const fact of reached) if (fact.order >= scope.first) for (const needed of fact.needs) reached.add(needed);
    this.#spend(10 * reached.size);
    const used = scope.assumed.filter((fact) => reached.has(fact));
    const outside = [...reached].filter((fact) => fact.order < scope.first);
    return this.fact("contradiction", used.map((fact) => fact.literals[0] ^ 1), [...used, contradiction], outside);
  }

  /**
   * @param {Fact["kind"]} kind
   * @param {number[]} literals
   * @param {Fact[]} from
   */
  #assume(kind, literals, from) {
    for (const literal of literals) {
      if (this.contradiction || (kind !== "case" && this.#known.has(literal))) continue;
      const fact = this.fact(kind, [literal], from);
      fact.level = this.#scope?.level ?? 0;
      this.#scope?.assumed.push(fact);
      const opposite = this.#known.get(literal ^ 1);
      if (opposite) this.contradiction = this.fact("clash", [], [opposite, fact]);
      else if (!this.#known.has(literal)) this.#learn(fact);
    }
  }

  /** @param {Fact} fact about one literal, which is undecided */
  #learn(fact) {
    this.#known.set(fact.literals[0], fact);
    this.#trail.push(fact.literals[0]);
  }

  /** Goes breadth first, which keeps proofs short. */
  #propagate() {
    while (!this.contradiction && this.#propagated < this.#trail.length) {
      const literal = this.#trail[this.#propagated];
      const clauses = this.#shortened.get(literal) ?? [];
      this.#spend(10 + clauses.length); // before any count changes, so that #undo can put all back
      this.#propagated++;
      for (const clause of clauses) {
        if (!isNegative(literal) && --clause.openNegative === 0) this.#pending.push(clause);
        if (--clause.open < 2) this.#apply(clause);
      }
      for (const group of this.#groups.get(literal) ?? []) this.#applyGroup(group);
    }
  }

  /** @param {Clause} clause which gives its last literal that is not false */
  #apply({ literals, source }) {
    if (this.contradiction || literals.some((literal) => this.#known.has(literal))) return;
    const left = literals.filter((literal) => !this.#known.has(literal ^ 1));
    if (left.length > 1) return;
    const fact = this.fact("rule", left, literals.flatMap((literal) => this.#known.get(literal ^ 1) ?? []));
    fact.source = source;
    this.work += 10;
    if (left.length > 0) this.#learn(fact);
    else this.contradiction = fact;
  }

  /** @param {Clause} group which stands for a clause on each pair of members */
  #applyGroup({ literals, members = [], source }) {
    this.work += members.length;
    const holding = members.filter((member) => this.#known.has(member));
    if (holding.length === 0) return;
    for (const other of holding.length > 1 ? holding : members) {
      if (other !== holding[0]) this.#apply({ literals: [...new Set([...literals, holding[0] ^ 1, other ^ 1])], source });
    }
  }

  /** @param {number} length of the trail to keep */
  #undo(length) {
    while (this.#trail.length > length) {
      const literal = /** @type {number} */ (this.#trail.pop());
      this.#known.delete(literal);
      if (this.#propagated <= this.#trail.length) continue;
      this.#propagated--;
      for (const clause of this.#shortened.get(literal) ?? []) {
        clause.open++;
        if (!isNegative(literal) && clause.openNegative++ === 0) this.#pending.pop();
      }
    }
    this.contradiction = undefined;
  }

  /** @param {number} work */
  #spend(work) {
    if ((this.work += work) > budget) throw new TooHard("This question needs more cases than a page can try.");
  }
}
