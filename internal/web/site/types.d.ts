// What a published site's scripts are given. internal/site/data.go writes it.

/** A rule on literals: 2a says "has attribute a", and 2a + 1 "lacks it". */
interface Statement {
  premise: number[];
  conclusion: number[];
  premiseAny?: boolean;
  conclusionAny?: boolean;
  both?: boolean;
  group?: "exactly one" | "at most one";
}

/** Something with a page. A rule's name is its label, which may be empty. */
interface SiteItem { name: string; path: string; aliases?: string[]; title?: import("../shared/prose.js").ProseTree }

/** An example, or with `denies` a non-implication. `known` has y, n or ? for each attribute, with 3y for yyy. */
interface Witness extends SiteItem { stated: number[]; known: string; denies?: Statement }

interface SiteData {
  context: boolean;
  attributes: SiteItem[];
  rules: (SiteItem & Statement)[];
  duals: (Statement & { of: number })[];
  witnesses: Witness[];
}

declare var kbaseData: SiteData;
/** Prose as plain text, the path of its item and, if it is about a stated trait, that literal. */
declare var kbaseTexts: [string, string, number?][];
