// The bases: sets of rules that say exactly what the knowledge base says.

import { button, field, fill, form, h, heading, number, select } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { showRule, whyLink } from "../shared/names.js";
import { askName } from "../lib/dialogs.js";
import { Pager } from "../lib/pager.js";

const kinds = [
  ["gd", "Guigues–Duquenne", "The canonical basis. No basis has fewer rules."],
  ["direct", "Canonical direct", "One pass over these rules, in any order, gives any closure."],
  ["d", "D-basis", "One pass over these rules, in this order, gives any closure."],
  ["prime", "Prime implicates", "Every rule with one conclusion and nothing to spare on its left."],
  ["nonredundant", "Nonredundant", "No rule here follows from the others."],
  ["minimum", "Minimum", "As few rules as possible, with short sides."],
  ["k", "K-basis", "The canonical basis with its sides trimmed along the order of the attributes."],
  ["optimum", "Optimum", "As few names as possible. The search can take long."],
];

/** @param {View} view */
export function bases({ kb, server, signal, parameters, watch, remember, go }) {
  const isContext = kb.status.kind === "context" && !kb.status.dependencies;
  const kind = select(kinds, parameters.get("basis"), { onchange: restart });
  const minSupport = h("input", { type: "number", min: 0, placeholder: "0", value: parameters.get("minSupport") ?? "", onchange: restart });
  const maxPremise = h("input", { type: "number", min: 1, placeholder: "any", value: parameters.get("maxPremise") ?? "", onchange: restart });
  const filter = () => ({ minSupport: minSupport.value, maxPremise: maxPremise.value });
  const meaning = h("span", { class: "muted" });

  /** @param {Rule} rule */
  function showRow(rule) {
    const { support = 0 } = rule;
    return h("tr", {},
      isContext && h("td", { class: "tight" }, number(support), h("meter", { value: support, max: kb.status.objects, "aria-hidden": "true" })),
      h("td", {}, showRule(rule)),
      h("td", { class: "tight actions" }, whyLink(rule)));
  }

  const pager = new Pager(signal, {
    search: "Search names",
    tools: meaning,
    async fetch(page, call) {
      const { rules, total } = await kb.get(`/basis/${kind.value}`, { ...call, query: { ...page, ...filter() } });
      const none = minSupport.value || maxPremise.value ? "No rule passes the filter." : "No rule holds: every set of attributes is possible.";
      return {
        total,
        content: total === 0 ? h("p", { class: "empty" }, none) : h("table", { class: "list" },
          isContext && h("tr", {}, h("th", { title: "How many objects have the left side" }, "Support"), h("th", { colspan: 2 }, "Rule")),
          rules.map(showRow)),
      };
    },
  });

  function restart() {
    remember({ basis: kind.value, ...filter() });
    fill(meaning, kinds[kind.selectedIndex][2]);
    pager.clear();
    pager.load(0);
  }

  const save = () => askName("Save this basis as a knowledge base", "Save", `${kb.name}-${kind.value}`, async (to, call) => {
    await kb.post(`/basis/${kind.value}/copy`, { to, minSupport: Number(minSupport.value), maxPremise: maxPremise.value ? Number(maxPremise.value) : undefined }, call);
    go(address(to));
  });

  watch(() => {
    pager.clear();
    pager.load();
  });
  restart();
  return [
    heading("Bases", "A basis is a set of rules from which everything here follows, and nothing else.", !server.readOnly && !server.source && button("Save as…", save)),
    form(restart, field("Basis", kind), isContext && field("Least support", minSupport), field("Longest premise", maxPremise)),
    pager.element,
  ];
}
