// Proves a statement from rules, with no rule and no stated trait to spare.

import { Solver, TooHard } from "./solver.js";

/** @typedef {import("./solver.js").Fact} Fact */

/** Nobody reads a proof with more suppositions than this, so only its rules are given. */
const mostScopes = 256;
/** How much work may go into finding rules that a proof can do without. */
const trimmingBudget = 1_000_000;

/**
 * Returns lists of literals, of which one must hold as a whole.
 * @param {Statement} statement
 */
function casesOf({ premise, premiseAny }) {
  return premiseAny ? premise.map((literal) => [literal]) : [premise];
}

/**
 * Returns lists of literals, of each of which one must hold. Of a group's, only "at least one" is among them.
 * @param {Statement} statement
 */
function demandsOf({ conclusion, conclusionAny, group }) {
  if (group) return group === "exactly one" ? [conclusion] : [];
  return conclusionAny ? [conclusion] : conclusion.map((literal) => [literal]);
}

/**
 * Returns all that a question demands, with a group as its pairs.
 * @param {Statement} goal
 */
function goalsOf(goal) {
  const members = goal.group ? goal.conclusion : [];
  return [...demandsOf(goal), ...members.flatMap((a, i) => members.slice(0, i).map((b) => [b ^ 1, a ^ 1]))];
}

/**
 * @param {Statement} s
 * @returns {Statement}
 */
function converseOf(s) {
  return { premise: s.conclusion, premiseAny: s.conclusionAny, conclusion: s.premise, conclusionAny: s.premiseAny };
}

/** @param {Statement} statement */
function directionsOf(statement) {
  return statement.both ? [statement, converseOf(statement)] : [statement];
}

/**
 * Returns each set of literals that breaks a statement.
 * @param {Statement} statement
 */
export function breachesOf(statement) {
  return directionsOf(statement).flatMap((way) => casesOf(way).flatMap((holding) => goalsOf(way).map((goal) => [...holding, ...goal.map((l) => l ^ 1)])));
}

/**
 * @param {Statement} rule
 * @param {number} source
 */
function clausesOf(rule, source) {
  /** @type {import("./solver.js").Clause[]} */
  const clauses = [];
  for (const way of directionsOf(rule)) {
    for (const holding of casesOf(way)) {
      const unless = holding.map((literal) => literal ^ 1);
      if (way.group) clauses.push({ literals: unless, members: way.conclusion, source });
      for (const demand of demandsOf(way)) clauses.push({ literals: [...new Set([...unless, ...demand])], source });
    }
  }
  return clauses;
}

/**
 * Returns the facts that a proof of one direction consists of, in order, or nothing if it does not follow.
 * @param {Solver} solver
 * @param {number[]} stated
 * @param {Statement} goal
 */
function argue(solver, stated, goal) {
  const byCases = goal.premiseAny && goal.premise.length !== 1;
  solver.start(byCases ? stated : [...stated, ...goal.premise]);
  const split = byCases ? solver.fact("given", goal.premise, []) : undefined;
  /** @type {Set<Fact>} */
  const facts = new Set();
  for (const literals of goalsOf(goal)) {
    const result = split && !solver.contradiction ? proveByCases(solver, split, literals, facts) : solver.prove(literals);
    if (!result) return undefined;
    facts.add(result);
    if (result.literals.length === 0) break;
  }
  for (const fact of facts) for (const earlier of fact.from) facts.add(earlier);
  return [...facts].sort((a, b) => a.order - b.order);
}

/**
 * @param {Solver} solver
 * @param {Fact} split
 * @param {number[]} literals of which one is to be shown
 * @param {Set<Fact>} facts gains the line that opens each case
 */
function proveByCases(solver, split, literals, facts) {
  if (split.literals.length === 0) return split;
  const ends = [];
  for (const literal of split.literals) {
    solver.open("case", [literal], [split]);
    const end = solver.prove(literals);
    facts.add(solver.close().assumed[0]);
    if (!end) return undefined;
    ends.push(end);
  }
  const shown = new Set(ends.flatMap((end) => end.literals));
  return solver.fact("cases", literals.filter((literal) => shown.has(literal)), [split, ...ends]);
}

/**
 * @param {Solver} solver
 * @param {number[]} stated
 * @param {Statement} goal
 */
function attempt(solver, stated, goal) {
  const halves = [];
  for (const way of directionsOf(goal)) {
    const facts = argue(solver, stated, way);
    if (!facts) return undefined;
    halves.push(facts);
  }
  const facts = halves.flat();
  const given = new Set(facts.flatMap((fact) => (fact.kind === "given" ? fact.literals : [])));
  return { halves, sources: [...new Set(facts.flatMap((fact) => fact.source ?? []))], stated: stated.filter((literal) => given.has(literal)) };
}

export class Prover {
  #rules;
  #solver;

  /** @param {Statement[]} rules */
  constructor(rules) {
    this.#rules = rules;
    this.#solver = new Solver(rules.flatMap(clausesOf));
  }

  /**
   * Throws TooHard if it cannot tell.
   * @param {Statement} goal
   * @param {number[]} [stated] literals that hold besides its premise
   */
  prove(goal, stated = []) {
    const proof = attempt(this.#solver, stated, goal);
    return proof && this.#trimmed(proof, goal);
  }

  /**
   * Returns those of the candidates that follow from the given literals.
   * @param {number[]} given
   * @param {number[]} candidates
   */
  following(given, candidates) {
    this.#solver.start(given);
    return candidates.filter((literal) => !this.#solver.known(literal ^ 1) && this.#solver.prove([literal]));
  }

  /**
   * Tries the proof without each of its rules and stated traits in turn.
   * @param {NonNullable<ReturnType<typeof attempt>>} proof
   * @param {Statement} goal
   */
  #trimmed(proof, goal) {
    let work = 0;
    /** @type {(sources: number[], stated: number[]) => void} */
    const tryWith = (sources, stated) => {
      const solver = new Solver(sources.flatMap((source) => clausesOf(this.#rules[source], source)));
      try {
        proof = attempt(solver, stated, goal) ?? proof;
      } catch (error) {
        if (!(error instanceof TooHard)) throw error;
      }
      work += solver.work + 50 * sources.length;
    };
    for (const spare of proof.sources) {
      if (work < trimmingBudget && proof.sources.includes(spare)) tryWith(proof.sources.filter((source) => source !== spare), proof.stated);
    }
    for (const spare of proof.stated) {
      if (work < trimmingBudget && proof.stated.includes(spare)) tryWith(proof.sources, proof.stated.filter((literal) => literal !== spare));
    }
    return proof;
  }

  /**
   * Writes a proof in the shape in which the server sends one.
   * @param {NonNullable<ReturnType<typeof attempt>>} proof
   * @param {(literal: number) => Literal} named
   * @returns {NonNullable<Explanation["argument"]>}
   */
  argument({ halves, sources }, named) {
    if (halves.flat().filter((fact) => fact.kind === "supposed").length > mostScopes) return { lines: [], tooLong: true };
    const stepOf = new Map(sources.map((source, step) => [source, step]));
    const [lines, converse] = halves.map((facts) => {
      const lineOf = new Map(facts.map((fact, line) => [fact, line]));
      const shown = new Set(facts.flatMap((fact) => (fact.kind === "case" || fact.kind === "supposed" ? [fact.scope] : [])));
      return facts.map(({ literals, kind, from, scope, source }) => {
        let depth = 0;
        for (; scope; scope = scope.parent) depth += Number(shown.has(scope));
        const line = { literals: literals.map(named), kind, from: from.map((fact) => lineOf.get(fact) ?? 0), depth };
        return source === undefined ? line : { ...line, step: stepOf.get(source), backwards: this.#isBackwards(source, literals) };
      });
    });
    return { lines, converse, contradiction: lines.at(-1)?.literals.length === 0 };
  }

  /**
   * @param {number} source
   * @param {number[]} literals that the rule gives
   */
  #isBackwards(source, literals) {
    const { premise, conclusion, both, group } = this.#rules[source];
    return literals.some((l) => !conclusion.includes(l) && !(both && premise.includes(l)) && !(group && conclusion.includes(l ^ 1)));
  }
}
