// The examples, searched by what they have, what they lack and what is unknown of them.

import { showArgument } from "../shared/argument.js";
import { completing } from "../shared/complete.js";
import { badge, button, fill, form, h, heading, listPastedLines, textInput } from "../shared/dom.js";
import { exampleAddress } from "../shared/links.js";
import { showExamples, showLiterals, whyLink } from "../shared/names.js";
import { respell } from "../shared/spelling.js";
import { literalsOf } from "../shared/syntax.js";
import { refused } from "../lib/api.js";
import { askName } from "../lib/dialogs.js";
import { announce } from "../lib/notices.js";
import { Pager, whenTypingPauses } from "../lib/pager.js";

const pageSize = 120;

/** The refusals of a text that could not be read. */
const misreadings = ["unknown-name", "syntax", "invalid"];

/**
 * Drops a last comma, "not" or "?" that still waits for its name.
 * @param {string} text
 */
function finished(text) {
  return text.replace(/(^|,)\s*(not\s*|\?)?$/, "");
}

/** @param {View} view */
export function examples({ kb, server, signal, parameters, watch, remember, go }) {
  const input = textInput("Search by traits", { class: "code", placeholder: "a, not b, ?c", value: parameters.get("q") ?? "", "data-first": true, "data-search": true });
  const usage = () => [h("code", {}, "a"), " has it, ", h("code", {}, "not a"), " lacks it, and ", h("code", {}, "?a"), " leaves it unknown. Join them with commas."];
  const hint = h("p", { class: "muted hint", "aria-live": "polite" }, usage());
  /** Whether the text may be unfinished, so that a fault in it is not yet an error. */
  let typing = false;

  /**
   * @param {Traits} traits
   * @param {string} label
   */
  function adder(traits, label) {
    return !server.readOnly && button(label, () => askName("Name the example", "Add it", "", async (name) => {
      const change = await kb.edit([{ op: "new-example", name, traits: literalsOf(traits) }]);
      announce(kb, change, `Stored the example ${name}.`);
      go(exampleAddress(name));
    }));
  }

  /**
   * @param {Matches} matches of which there are none
   * @param {Call} call
   */
  async function showNone({ pattern, why, decided }, call) {
    const traits = literalsOf(pattern);
    if (why) return [h("h2", {}, badge("Impossible", "bad"), " Nothing can match, and this is why"), showArgument(why)];
    if (decided) return [h("h2", {}, badge("Decided"), " That cannot be unknown"), h("p", {}, "The rules give ", showLiterals(literalsOf(decided)), ".")];
    if (pattern.unknown.length) return h("p", {}, "No example matches: none with these traits leaves that unknown.");
    if (traits.length === 0) {
      return [h("h2", {}, "No examples yet"),
        h("p", {}, "An example is a thing that is known to exist. State some of its traits, and kbase deduces the others. With examples, a rule that does not follow is either refuted or open.")];
    }
    const none = { premise: pattern.has, premiseNot: pattern.lacks, conclusion: [], constraint: true };
    if (kb.status.nonImplications && (await kb.post("/entails", { rule: none }, call)).verdict === "refuted") {
      return [
        h("h2", {}, "No example is named, but there is one"),
        h("p", {}, "A non-implication says that something is ", showLiterals(traits), ". ", whyLink(none, "Which?")),
        h("div", {}, adder(pattern, "I know one…")),
      ];
    }
    return [
      h("h2", {}, badge("Open", "warn"), " No example is known, and the rules do not exclude one"),
      h("p", {}, "It is an open question whether anything is ", showLiterals(traits), "."),
      h("div", {}, adder(pattern, "I know one…")),
    ];
  }

  /**
   * Searches for a text as it stands, or else with its names as they are stored.
   * @param {Paging} page
   * @param {Call} call
   * @param {string} text
   * @returns {Promise<[Matches, Child]>} with what to say of the reading
   */
  async function searchFor(page, call, text) {
    /** @param {string} set */
    const ask = (set) => kb.post("/search", { ...page, set }, call);
    try {
      return [await ask(text), null];
    } catch (error) {
      const stored = refused(error, ...misreadings) ? (await respell(kb, text, call.signal)).text : text;
      if (stored === text) throw error;
      return [await ask(stored), ["Read as ", h("code", {}, stored), ". "]];
    }
  }

  /**
   * While the last name is half typed, those before it are searched for.
   * @param {Paging} page
   * @param {Call} call
   * @param {string} text
   * @returns {Promise<Matches>}
   */
  async function search(page, call, text = input.value) {
    try {
      const [matches, reading] = await searchFor(page, call, finished(text));
      const rest = input.value.startsWith(text) && input.value.slice(text.length).replace(/^,\s*/, "");
      remember({ q: text });
      fill(hint, reading, rest ? ["Not read yet: ", h("code", {}, rest), ". Tab completes a name, and Enter says what is wrong."] : !reading && usage());
      return matches;
    } catch (error) {
      if (!typing || !text || !refused(error, ...misreadings)) throw error;
      return search(page, call, text.slice(0, Math.max(0, text.lastIndexOf(","))));
    }
  }

  const pager = new Pager(signal, {
    search: "Filter by name or note",
    size: pageSize,
    async fetch(page, call) {
      const matches = await search(page, call).catch((error) => {
        if (!call.signal?.aborted) pager.blank();
        throw error;
      });
      const { examples, total, pattern } = matches;
      const trait = pattern.unknown[0] ?? literalsOf(pattern).at(-1)?.attribute;
      return { total, content: h("div", { class: "stack padded" }, total ? showExamples(examples, trait, pageSize) : await showNone(matches, call)) };
    },
  });

  /** @param {boolean} unfinished */
  function load(unfinished) {
    if (!unfinished) fill(hint, usage());
    typing = unfinished;
    pager.load(0);
  }

  const typed = whenTypingPauses(() => load(true));
  input.addEventListener("input", typed.start);
  listPastedLines(input);
  watch(() => pager.load());
  load(false);
  return [
    heading("Examples", "Things that are known to exist, found by their stated and deduced traits.", adder({ has: [], lacks: [] }, "New example…")),
    h("div", {}, form(() => {
      typed.cancel();
      load(false);
    }, completing(kb, input)), hint),
    pager.element,
  ];
}
