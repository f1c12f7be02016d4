// The stems of an attribute: the minimal sets that give it.

import { h, heading } from "../shared/dom.js";
import { showRule, whyLink } from "../shared/names.js";
import { Pager } from "../lib/pager.js";
import { Picker } from "../lib/picker.js";

/** An attribute can have exponentially many stems, so the search ends here. */
const stopAfter = 2000;

/** @param {View} view */
export function stems({ kb, signal, parameters, watch, remember }) {
  const picker = new Picker(kb, "Pick an attribute", { has: parameters.getAll("of").slice(-1) }, () => (picker.names.length > 1 ? picker.set(picker.literals.slice(-1)) : load()));
  picker.input.toggleAttribute("data-first", picker.names.length === 0);
  const prompt = h("p", { class: "card empty" }, "Pick an attribute to see every way to get it.");
  const cut = h("span", { class: "muted" });
  const pager = new Pager(signal, {
    search: "Search names",
    tools: cut,
    async fetch(page, call) {
      const [attribute] = picker.names;
      /** @type {{sets: string[][], total: number}} */
      const { sets, total } = await kb.get("/stems", { ...call, query: { ...page, attribute, stopAfter } });
      if (!page.search) cut.textContent = total === stopAfter ? "The search stopped here, and there may be more." : "";
      const rows = sets.map((premise) => ({ premise, conclusion: [attribute] }))
        .map((rule) => h("tr", {}, h("td", {}, showRule(rule)), h("td", { class: "tight actions" }, whyLink(rule))));
      return { total, content: total ? h("table", { class: "list" }, rows) : h("p", { class: "empty" }, "No set of other attributes gives it.") };
    },
  });

  function load() {
    remember({ of: picker.names });
    prompt.hidden = picker.names.length > 0;
    pager.element.hidden = !prompt.hidden;
    pager.clear();
    if (prompt.hidden) pager.load(0);
  }

  watch(load);
  load();
  return [heading("Stems", "A stem of an attribute is a set of others that gives it, and has nothing to spare."), picker.element, prompt, pager.element];
}
