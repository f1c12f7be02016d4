// What an empty database shows: the two kinds of knowledge base, each with an
// example to try.

import { button, h } from "../shared/dom.js";
import { address } from "../shared/links.js";
import { request } from "../lib/api.js";
import { askName } from "../lib/dialogs.js";
import { dropZone, freeName, importFile } from "../lib/importer.js";
import { KB } from "../lib/kb.js";
import { complain } from "../lib/notices.js";

const kinds = [{
  kind: "rules",
  title: "Write rules",
  lead: "Each says that some attributes imply others, or cannot go together. kbase tells you what follows, and proves it.",
  filename: "weather.rules",
  example: `rain -> wet, clouds
snow -> cold, clouds
wet, cold -> ice   # water freezes
ice -> slippery
snow -> slippery
heat, cold -> false
rain, snow -> ice`,
}, {
  kind: "context",
  title: "Tick a table",
  lead: "It says which objects have which attributes. kbase finds the rules that hold in it, and draws its concepts.",
  filename: "animals.csv",
  example: `,       flies, swims, feathers, fur, eggs
duck,   x,     x,     x,        ,    x
owl,    x,     ,      x,        ,    x
penguin,,      x,     x,        ,    x
bat,    x,     ,      ,         x,
otter,  ,      x,     ,         x,
trout,  ,      x,     ,         ,    x`,
}];

/**
 * @param {Server} server
 * @param {string[]} taken the names of the knowledge bases
 */
export function welcome(server, taken) {
  if (server.readOnly) {
    return h("p", { class: "empty" }, "There is nothing to show, and this server is read-only. Fill the database with ", h("code", {}, "kbase import FILE"), ".");
  }
  const cards = kinds.map(({ kind, title, lead, filename, example }) => {
    const tryExample = () => importFile(new KB(freeName(filename.split(".")[0], taken)), new File([example], filename), {}).catch(complain);
    const startEmpty = () => askName("Name the knowledge base", "Create", freeName(server.kb, taken), async (name) => {
      await request("PUT", new KB(name).path, { body: { kind } });
      location.assign(address(name));
    });
    return h("section", { class: "card stack" },
      h("h2", {}, title),
      h("p", { class: "muted" }, lead),
      h("pre", { class: "sample" }, example),
      h("div", { class: "row" }, button(`Try the ${filename.split(".")[0]} example`, tryExample), button("Start empty", startEmpty)));
  });
  return h("div", { class: "stack welcome" },
    h("h1", {}, taken.length ? "A new knowledge base" : "What follows from what you know?"),
    h("p", { class: "muted" }, !taken.length && "This database is empty. ", "A knowledge base holds either rules or a table, and answers the same questions about both."),
    h("div", { class: "columns" }, cards),
    dropZone());
}
