// Shows a proof as numbered lines, each with its justification.

import { button, h, joined, number } from "./dom.js";
import { citation, ruleRow, showLiterals, showRule, someOf } from "./names.js";
import { literalsOf } from "./syntax.js";

/** How many lines are shown at first, and added on request. */
const linesAtOnce = 50;

/** @param {number[]} indices of lines, from 0 */
function lineNumbers(indices) {
  return joined(indices.toSorted((a, b) => a - b).map((i) => String(i + 1)));
}

/**
 * @param {Inference} line
 * @param {Explanation} explanation
 * @returns {Child}
 */
function justification({ kind, from, step = 0, backwards }, { proof = [], stated }) {
  switch (kind) {
    case "given": return stated ? "stated" : "assumed";
    case "case": return ["a case of ", lineNumbers(from)];
    case "cases": return ["in each case of ", lineNumbers(from.slice(0, 1)), ", by ", lineNumbers(from.slice(1))];
    case "supposed": return "supposed, for a contradiction";
    case "contradiction": return ["since supposing ", lineNumbers(from.slice(0, -1)), " leads to ", lineNumbers(from.slice(-1))];
    case "clash": return ["between ", lineNumbers(from)];
    case "rule": return [from.length > 0 && ["from ", lineNumbers(from), " "], "by ", citation(proof[step]), backwards && " backwards",
      ": ", showRule(proof[step].as ?? proof[step])];
  }
}

/**
 * @param {Inference[]} lines
 * @param {Explanation} explanation
 * @param {(step: Step) => Child} [showNote]
 */
function showLines(lines, explanation, showNote) {
  const list = h("ol", { class: "argument" });
  const more = button("", extend, { class: "link" });

  /**
   * @param {Inference} line
   * @param {number} index
   */
  function showLine(line, index) {
    const step = line.kind === "rule" && explanation.proof?.[line.step ?? 0];
    const claim = h("span", { class: "claim" }, line.literals.length ? showLiterals(line.literals, true) : h("span", { class: "not" }, "a contradiction"));
    const body = h("div", {}, claim, " ", h("span", { class: "reason" }, justification(line, explanation), step && showNote?.(step)));
    body.style.setProperty("--depth", String(line.depth ?? 0));
    /** @param {boolean} on */
    const markSources = (on) => () => line.from.forEach((i) => list.children[i].classList.toggle("source", on));
    return h("li", { class: line.kind, onmouseenter: markSources(true), onmouseleave: markSources(false), onfocusin: markSources(true), onfocusout: markSources(false) },
      h("span", { class: "muted" }, `${index + 1}.`), body);
  }

  function extend() {
    const start = list.children.length;
    list.append(...lines.slice(start, start + linesAtOnce).map((line, i) => showLine(line, start + i)));
    more.hidden = list.children.length === lines.length;
    more.textContent = `${number(lines.length - list.children.length)} more lines`;
  }

  extend();
  return h("div", {}, list, more);
}

/**
 * @param {Explanation} explanation of something that follows
 * @param {(step: Step) => Child} [showNote] if each rule is to come with its note
 * @returns {Child}
 */
export function showArgument(explanation, showNote) {
  const { argument, proof = [], stated = {} } = explanation;
  if (argument?.tooLong) {
    const traits = literalsOf(stated);
    return [
      h("p", { class: "muted" }, "The proof has too many cases to read. It uses these rules", traits.length > 0 && [", and the stated traits ", showLiterals(traits)], "."),
      h("table", { class: "list" }, someOf(proof, (step) => ruleRow(step, showNote?.(step)), linesAtOnce)),
    ];
  }
  return [
    showLines(argument?.lines ?? [], explanation, showNote),
    argument?.converse?.length ? [h("h3", {}, "And conversely"), showLines(argument.converse, explanation, showNote)] : null,
  ];
}
