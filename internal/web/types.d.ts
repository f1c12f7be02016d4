// The types that the page's JSDoc names. Those of the API follow /openapi.json.

type KB = import("./lib/kb.js").KB;

/** What an element may hold. False, empty and absent children are left out. */
type Child = Node | string | false | null | undefined | Child[];
type Tree = import("./shared/prose.js").ProseTree;
type Props = Record<string, string | number | boolean | undefined | ((event: any) => unknown)>;

/** What a view is given. */
interface View {
  kb: KB;
  server: Server;
  /** Ends when the view is left. */
  signal: AbortSignal;
  parameters: URLSearchParams;
  /** Calls back after each edit, wherever it was made. */
  watch(listener: () => unknown): void;
  /** Puts the view's state in the address. */
  remember(values: Record<string, string | string[]>): void;
  /** Goes to an address, unless the user has left the view meanwhile. */
  go(address: string, replacing?: boolean): void;
}

/** What knows the names of attributes. */
interface Vocabulary {
  /** Finds attributes by name, alias or description, the best match first. */
  suggest(text: string, limit: number, signal?: AbortSignal): Promise<{ attributes: string[]; details?: Detail[] }>;
}

interface Call {
  query?: Record<string, string | number | boolean | string[] | undefined>;
  body?: object;
  signal?: AbortSignal;
  progress?: (job: Job) => void;
  /** Takes the warnings that come with an answer. */
  warn?: (warnings: string[]) => void;
  /** Is told if the work was done although it was cancelled. */
  tooLate?: () => void;
  keepalive?: boolean;
}

type Paging = { offset: number; limit: number; search: string };
type Kind = "rules" | "context";

interface Server {
  kb: string;
  readOnly: boolean;
  source?: boolean;
  formats: { name: string; about: string; kind?: Kind; readable: boolean; writable: boolean }[];
}

interface Status { kind: Kind; attributes: number; rules: number; objects: number; examples: number; nonImplications?: number; revision: number; stamp: string; dependencies?: boolean }
interface Literal { attribute: string; not?: boolean }
interface Field { key: string; value: string }
interface Prose { note?: string; fields?: Field[] }
interface Rendering { title?: Tree; content: Tree; problems: string[] }
interface Titles { attributes: Record<string, Tree>; examples: Record<string, Tree> }
/** Names what can have prose. */
interface Item { id?: number; attribute?: string; example?: string; traits?: Literal[] }
interface Rule extends Prose {
  premise: string[];
  conclusion: string[];
  constraint?: boolean;
  premiseNot?: string[];
  conclusionNot?: string[];
  premiseAny?: boolean;
  conclusionAny?: boolean;
  both?: boolean;
  group?: "exactly one" | "at most one";
  nonImplication?: boolean;
  written?: Literal[][];
  /** As kbase prints it, without label and note. */
  text?: string;
  label?: string;
  id?: number;
  support?: number;
}
interface Association extends Rule { support: number; cases: number; confidence: number }
interface Detail { attribute: string; aliases: string[]; description?: string; fields?: Field[]; dual?: string }
/** An object of a context. */
interface Thing { name: string; attributes: string[] }

interface Diagnostic { message: string; file?: string; line?: number; column?: number }
interface Problem { code: string; message: string; diagnostics?: Diagnostic[]; column?: number; rules?: Rule[]; impossible?: Impossible }
interface Impossible { example: string; why: Explanation; others: string[]; nonImplication?: boolean }
interface Job { id: string; request: string; running: boolean; stage: string; done: number; total: number; seconds: number }

interface Edit {
  op: string;
  rule?: string | Rule;
  id?: number;
  label?: string;
  name?: string;
  to?: string;
  attribute?: string;
  traits?: string | Literal[];
  note?: string;
  fields?: Field[];
  alias?: string;
  item?: Item;
  was?: Prose & { text?: string; label?: string };
}
interface Change {
  changed: boolean;
  revision: number;
  /** Of the state that the edit left, if the page has seen it. */
  stamp?: string;
  added: number;
  nonImplicationsAdded?: number;
  stillFollow: Rule[];
  newAttributes: number;
  newNames: string[];
  notes: string[];
  warnings: string[];
  migration?: { from: number; to: number; backup: string };
  effect?: Difference;
  /** The files of a source folder that the edit changed. */
  written?: string[];
}
interface Imported extends Change { files: Reading[] }
interface Reading { description: string; kind: Kind; attributes: number; rules: number; objects: number; examples: number; notes: string[]; warnings: string[]; preview?: string[] }

interface Closure { closure?: string[]; excluded?: string[]; support?: number }
interface Conflict { conflict: Traits; drop: Traits[]; why?: Explanation }
interface Step extends Rule { dual?: boolean; as?: Rule }
interface Inference {
  literals: Literal[];
  kind: "given" | "rule" | "case" | "cases" | "supposed" | "contradiction" | "clash";
  from: number[];
  step?: number;
  backwards?: boolean;
  depth?: number;
}
/** An explanation with its question. */
interface Answer extends Explanation { rule: Rule }
interface Explanation {
  entailed: boolean;
  verdict?: "follows" | "refuted" | "open";
  examples?: string[];
  /** How many of those, at the end, are citations of non-implications. */
  nonImplications?: number;
  witness?: { example: string; nonImplication?: boolean; premise: Showing; against: Showing };
  proof?: Step[];
  argument?: { lines: Inference[]; converse?: Inference[]; contradiction?: boolean; tooLong?: boolean };
  stated?: Traits;
  counterexample?: string[];
  object?: string;
  objects?: string[];
  total?: number;
}

interface Showing extends Pick<Explanation, "argument" | "stated"> { traits: Traits; proof: Step[] }

interface Traits { has: string[]; lacks: string[] }
interface Pattern extends Traits { unknown: string[] }
interface Example extends Pattern { name: string; stated: Traits; notes?: (Traits & Prose)[]; aliases: string[]; description: string; fields: Field[] }
interface Matches { pattern: Pattern; examples: string[]; total: number; possible: boolean; why?: Explanation; decided?: Traits }
interface StatedTraits extends Traits, Prose { example: string; aliases?: string[] }
interface ExampleTrait { example: string; attribute: string; has: boolean }
interface OpenQuestion extends Rule { ifTrue: number; ifFalse: number }
interface UnknownTrait { attribute: string; ifHas: number; ifLacks: number }

interface Reason { rules: Step[]; stated?: Traits }
interface AttributeFinding { attributes: string[]; reason: Reason }
interface Findings {
  contradictions: { message: string; example?: string; why?: Explanation }[];
  redundantRules: (Rule & { reason: Reason })[];
  redundantTraits: (ExampleTrait & { reason: Reason })[];
  equivalentAttributes: AttributeFinding[];
  impossibleAttributes: AttributeFinding[];
  alwaysTrueAttributes: AttributeFinding[];
  unusedAttributes: AttributeFinding[];
  indistinguishableExamples: { examples: string[] }[];
  brokenLinks: { target: string; in: string }[];
  total: number;
  counts: Record<string, number>;
  kept: number;
  truncated?: boolean;
}

interface Artifact { name: string; about: string; stored: boolean; fresh: boolean; count: number; bytes: number; seconds: number }
interface Entry { revision: number; time: string; summary: string; undoable?: boolean }
interface Difference {
  addedAttributes: string[];
  removedAttributes: string[];
  renamed: { from: string; to: string }[];
  renamedExamples: { from: string; to: string }[];
  addedRules: Rule[];
  removedRules: Rule[];
  addedNonImplications: Rule[];
  removedNonImplications: Rule[];
  addedObjects: Thing[];
  removedObjects: Thing[];
  addedStated: StatedTraits[];
  removedStated: StatedTraits[];
  addedDetails: Detail[];
  removedDetails: Detail[];
  impossibleAttributes: string[];
  traitsGained: ExampleTrait[];
  traitsLost: ExampleTrait[];
  questionsSettled: Rule[];
  questionsReopened: Rule[];
  summary?: Record<"traitsGained" | "examplesGaining" | "traitsLost" | "examplesLosing" | "questionsSettled" | "questionsReopened", number>;
  equivalent: boolean;
  gained: Rule[];
  lost: Rule[];
  truncated?: boolean;
}

interface ClosedSet {
  attributes: string[];
  ownAttributes: string[];
  objects?: string[];
  ownObjects?: string[];
  inconsistent?: boolean;
  x: number;
  y: number;
}
interface Lattice {
  nodes: ClosedSet[];
  covers: [number, number][];
  width: number;
  height: number;
  labels: { node: number; text: string; x: number; y: number; anchor: string; objects: boolean }[];
  supports?: number[];
  minSupport?: number;
}

interface Implications {
  nodes: string[][];
  arrows: { from: number; to: number; converse: "refuted" | "open" }[];
  elements: Tree;
  tooLarge?: boolean;
}

interface Verdict { class: string; holds?: boolean; reason?: string }
interface Normalization {
  form: string;
  breach?: Rule;
  decompositions: { form: string; tables: { attributes: string[]; key: string[] }[]; lost: Rule[] }[];
}
