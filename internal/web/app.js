// The frame of the page: it reads the address, shows the view that it names,
// and watches for edits made elsewhere.
//
// An address is #/KB/VIEW?PARAMETERS. A view is a function from a View to its
// elements, in a file of its own under views/.

import { badge, button, byId, count, fill, form, h, joined, select, submit, textInput } from "./shared/dom.js";
import { address, useTitles } from "./shared/links.js";
import { restoreTheme, switchTheme } from "./shared/theme.js";
import { NoAnswer, refused, survey, useToken } from "./lib/api.js";
import { dialog } from "./lib/dialogs.js";
import { showError } from "./lib/errors.js";
import { follow, pollInterval, sleep } from "./lib/follow.js";
import { acceptDrops } from "./lib/importer.js";
import { KB } from "./lib/kb.js";
import { insist } from "./lib/notices.js";
import { holdTyped, restoreScroll } from "./lib/place.js";
import { ignoreRepeats } from "./lib/repeats.js";
import { artifacts } from "./views/artifacts.js";
import { ask } from "./views/ask.js";
import { associations } from "./views/associations.js";
import { attribute } from "./views/attribute.js";
import { attributes } from "./views/attributes.js";
import { bases } from "./views/bases.js";
import { closure } from "./views/closure.js";
import { dependencies } from "./views/dependencies.js";
import { diagram } from "./views/diagram.js";
import { example } from "./views/example.js";
import { examples } from "./views/examples.js";
import { explore } from "./views/explore.js";
import { files } from "./views/files.js";
import { history as historyView } from "./views/history.js";
import { lattice } from "./views/lattice.js";
import { lint } from "./views/lint.js";
import { models } from "./views/models.js";
import { nonImplications } from "./views/nonimplications.js";
import { open } from "./views/open.js";
import { rule } from "./views/rule.js";
import { rules } from "./views/rules.js";
import { stems } from "./views/stems.js";
import { structure } from "./views/structure.js";
import { table } from "./views/table.js";
import { welcome } from "./views/welcome.js";

/** @typedef {(status: Status) => boolean} Condition */
/** @type {Condition} */
const ofRules = ({ kind }) => kind === "rules";
/** @type {Condition} */
const ofObjects = ({ kind, dependencies }) => kind === "context" && !dependencies;
/** @type {Condition} */
const ofDependencies = ({ dependencies }) => Boolean(dependencies);
/** @type {Condition} */
const withWitnesses = ({ examples, nonImplications = 0 }) => examples + nonImplications > 0;

/**
 * @typedef {object} Listed
 * @property {string} id
 * @property {string} title
 * @property {(view: View) => Child} show
 * @property {string} [group] its heading in the sidebar
 * @property {string} [key] that goes to it
 * @property {string} [within] for a view of one item, the view that lists them all
 * @property {Condition} [only]
 * @property {boolean} [edits] it is of no use on a read-only server
 * @property {boolean} [horn] it needs Horn rules
 */

/** @type {Listed[]} */
const views = [
  { id: "dependencies", title: "Dependencies", group: "Browse", key: "d", show: dependencies, only: ofDependencies },
  { id: "examples", title: "Examples", group: "Browse", key: "x", show: examples, only: ofRules },
  { id: "rules", title: "Rules", group: "Browse", key: "r", show: rules, only: ofRules },
  { id: "non-implications", title: "Non-implications", group: "Browse", key: "z", show: nonImplications, only: ({ nonImplications }) => Boolean(nonImplications) },
  { id: "table", title: "Table", group: "Browse", key: "t", show: table, only: ofObjects },
  { id: "table", title: "Agreements", group: "Browse", key: "t", show: table, only: ofDependencies },
  { id: "attributes", title: "Attributes", group: "Browse", key: "n", show: attributes },
  { id: "diagram", title: "Diagram", group: "Browse", key: "y", show: diagram },
  { id: "ask", title: "Ask", group: "Reason", key: "a", show: ask },
  { id: "closure", title: "Closure", group: "Reason", key: "c", show: closure },
  { id: "open", title: "Open questions", group: "Reason", key: "o", show: open, only: withWitnesses },
  { id: "explore", title: "Explore", group: "Reason", key: "e", show: explore, only: ofObjects, edits: true },
  { id: "bases", title: "Bases", group: "Derive", key: "b", show: bases, horn: true },
  { id: "associations", title: "Associations", group: "Derive", key: "p", show: associations, only: ofObjects },
  { id: "stems", title: "Stems", group: "Derive", key: "w", show: stems, horn: true },
  { id: "models", title: "Models", group: "Derive", key: "m", show: models, horn: true },
  { id: "lattice", title: "Lattice", group: "Derive", key: "l", show: lattice, horn: true },
  { id: "structure", title: "Structure", group: "Derive", key: "s", show: structure, horn: true },
  { id: "lint", title: "Lint", group: "Keep", key: "v", show: lint, only: ofRules },
  { id: "artifacts", title: "Artifacts", group: "Keep", key: "k", show: artifacts, horn: true },
  { id: "history", title: "History", group: "Keep", key: "h", show: historyView },
  { id: "files", title: "Import and export", group: "Keep", key: "i", show: files, horn: true },
  { id: "example", title: "Example", within: "examples", show: example, only: ofRules },
  { id: "rule", title: "Rule", within: "rules", show: rule, only: ofRules },
  { id: "attribute", title: "Attribute", within: "attributes", show: attribute },
];

const main = byId("main");
let showing = new AbortController();
/** @type {View | undefined} */
let current;
/** The address to which a view has sent the user after an edit, whose Undo may keep the focus. */
let sentTo = "";

function offered() {
  if (!current) return [];
  const { kb, server } = current;
  return views.filter(({ only, edits }) => (!only || only(kb.status)) && !(edits && server.readOnly));
}

/** @param {Status} status */
function firstView({ kind, examples, dependencies }) {
  if (kind === "rules") return examples ? "examples" : "rules";
  return dependencies ? "dependencies" : "table";
}

/** @param {Status} status */
function summary({ kind, rules, objects, examples, attributes, revision, dependencies }) {
  const content = kind === "rules" ? count(rules, "rule") : count(objects, dependencies ? "agreement" : "object");
  return [`${content}, ${count(attributes, "attribute")}`, h("br"), examples > 0 && `${count(examples, "example")}, `, `revision ${revision}`];
}

/**
 * Remembers for this tab whether views that need Horn rules leave the others out.
 * @param {boolean} wanted
 */
function leaveOutOthers(wanted) {
  if (current) sessionStorage.setItem(`horn ${current.kb.name}`, wanted ? "yes" : "");
  route();
}

/**
 * @param {Server} server
 * @param {string[]} names of all knowledge bases
 * @param {string} [viewID]
 */
function showSidebar(server, names, viewID) {
  const name = current?.kb.name ?? "";
  const options = [...(name ? [] : [["", "Open…"]]), ...names.map((name) => [name, name])];
  const switcher = select(options, name, { "aria-label": "Knowledge base", onchange: () => location.assign(address(switcher.value, viewID)) });
  const status = h("p", { class: "summary" });
  const links = h("nav", { id: "views", "aria-label": "Views" });
  const sidebar = byId("sidebar");
  const menu = button("Menu", () => menu.setAttribute("aria-expanded", String(sidebar.classList.toggle("unfolded"))), { class: "menu", "aria-expanded": "false", "aria-controls": "views" });
  function update() {
    fill(status, current && summary(current.kb.status));
    fill(links, offered().filter(({ group }) => group).map(({ id, title, group, key }, i, all) => [
      group !== all[i - 1]?.group && h("h3", {}, group),
      h("a", { href: address(name, id), "aria-current": id === viewID && "page" }, title, h("kbd", { "aria-hidden": "true" }, key)),
    ]), current && !server.readOnly && !server.source && h("a", { href: "#new", class: "muted" }, "New knowledge base"));
  }
  update();
  current?.watch(update);
  sidebar.classList.remove("unfolded");
  fill(sidebar,
    h("div", { class: "brand" }, h("img", { src: "icon.svg", alt: "", width: 24, height: 24 }), "kbase", server.readOnly ? badge("read-only") : server.source && badge("folder")),
    names.length > 0 && h("div", { class: "switcher" }, !server.source && switcher, status),
    menu, links,
    h("footer", { class: "row" },
      button("Theme", switchTheme, { class: "link" }),
      button("Keys", showKeys, { class: "link" }),
      h("a", { href: "openapi.json", class: "link" }, "API")));
}

/**
 * Shows a page that is of no knowledge base, until one that it waits for is there.
 * @param {Server} server
 * @param {string[]} names
 * @param {Child} content
 * @param {(names: string[]) => boolean} awaited
 */
async function showWithout(server, names, content, awaited) {
  const { signal } = showing;
  current = undefined;
  document.title = "kbase";
  showSidebar(server, names);
  fill(main, content);
  for (await sleep(pollInterval); !signal.aborted; await sleep(pollInterval)) {
    const found = document.hidden ? undefined : await survey(signal).catch(() => undefined);
    if (found && awaited(found.names)) route();
  }
}

/**
 * @param {string} name
 * @param {string[]} names
 */
function showUnknown(name, names) {
  return h("section", { class: "card stack", role: "alert" },
    h("h1", {}, "There is no knowledge base ", h("bdi", {}, name)),
    h("p", {}, names.length ? ["This database has ", joined(names.map((name) => h("a", { href: address(name) }, h("bdi", {}, name)))), "."] : h("a", { href: "#new" }, "This database is empty.")));
}

/**
 * Says above a view that its knowledge base is gone, or cannot be reached. The view stays, with what is typed in it.
 * @param {View} view
 */
function showFaults({ kb, signal }) {
  const banner = h("div", { class: "stack banner" });
  kb.addEventListener("change", () => {
    const gone = refused(kb.fault, "not-found");
    main.classList.toggle("gone", gone);
    fill(banner, gone
      ? h("p", { class: "callout bad", role: "alert" }, "The knowledge base ", h("b", {}, h("bdi", {}, kb.name)), " has been deleted. ", h("a", { href: "#" }, "Open another"))
      : Boolean(kb.fault) && showError(kb.fault));
  }, { signal });
  return banner;
}

/** @param {Event} [navigation] without which the view is only made anew, and keeps what is typed in it */
async function route(navigation) {
  showing.abort();
  const { signal } = (showing = new AbortController());
  const [path, query] = location.hash.slice(1).split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  try {
    const [, wanted, viewID] = path.split("/").map(decodeURIComponent);
    const { server, names } = await survey(signal);
    main.className = "";
    const name = wanted || [server.kb, names[0]].find((name) => names.includes(name));
    if (path === "new" || name === undefined) return void showWithout(server, names, welcome(server, names), (names) => path !== "new" && names.length > 0);
    if (!names.includes(name)) return void showWithout(server, names, showUnknown(name, names), (names) => names.includes(name));

    const kb = new KB(name);
    await kb.refresh();
    signal.throwIfAborted();
    if (kb.fault) throw kb.fault;
    const { kind, dependencies } = kb.status;
    useTitles(kb.titles);
    kb.addEventListener("change", () => useTitles(kb.titles), { signal });
    /** @type {View} */
    const view = (current = {
      kb, server, signal, parameters,
      watch: (listener) => kb.addEventListener("change", () => kb.fault || listener(), { signal }),
      remember: (values) => signal.aborted || history.replaceState(history.state, "", address(name, chosen.id, values)),
      go(target, replacing) {
        if (!signal.aborted) location[replacing ? "replace" : "assign"]((sentTo = target));
      },
    });
    const chosen = offered().find(({ id }) => id === viewID) ?? offered().filter(({ id }) => id === firstView(kb.status))[0];
    kb.horn = Boolean(chosen.horn && kind === "rules" && sessionStorage.getItem(`horn ${name}`));
    if (chosen.id !== viewID || name !== wanted) view.remember({});
    view.watch(() => (kb.status.kind === kind && kb.status.dependencies === dependencies) || route());
    showSidebar(server, names, chosen.within ?? chosen.id);
    const putBack = navigation ? undefined : holdTyped(main);
    fill(main, showFaults(view), chosen.show(view));
    document.title = `${main.querySelector("h1")?.textContent ?? chosen.title} · ${name} · kbase`;
    if (kb.horn) {
      main.querySelector("header")?.after(h("p", { class: "callout warn" },
        "What is derived here leaves out the rules that are not Horn. ", button("Count all rules", () => leaveOutOthers(false), { class: "link" })));
    }
    restoreScroll(main, signal);
    // On a touch screen, the focus in a field would cover the view with a keyboard.
    const field = matchMedia("(pointer: coarse)").matches ? null : main.querySelector("[data-first]");
    const staysOnUndo = location.hash === sentTo && document.activeElement?.matches(".notice .undo");
    sentTo = "";
    if (!staysOnUndo) /** @type {HTMLElement} */ (field ?? main).focus({ preventScroll: true });
    const homeless = putBack?.() ?? [];
    if (homeless.length) insist(h("p", {}, `${name} has become another kind of knowledge base. You had typed:`), homeless.map((text) => h("pre", {}, text)));
    follow(kb, signal);
  } catch (error) {
    if (signal.aborted) return;
    current = undefined;
    if (refused(error, "unauthorized")) return void fill(main, askToken());
    fill(main, showError(error), h("div", {}, button("Try again", route)));
    if (refused(error, "source") || error instanceof NoAnswer) sleep(pollInterval).then(() => signal.aborted || route());
  }
}

function askToken() {
  const input = textInput("Token", { type: "password", class: "grow", required: true });
  const enter = () => {
    useToken(input.value.trim());
    input.value = "";
    route();
  };
  return h("section", { class: "card stack" },
    h("h1", {}, "This server needs its token"),
    h("p", { class: "muted" }, "It is the one that kbase serve was started with. This tab keeps it until it is closed."),
    form(enter, input, submit("Open")));
}

function showKeys() {
  const keys = [
    ["g, then a letter", "Go to the view with that letter in the sidebar"],
    ["/", "Search, or go to the first field"],
    ["Esc", "Leave a field, so that these keys work"],
    ["Tab", "Complete a name"],
    ["Ctrl Z", "Outside a field, undo the edit that was just confirmed"],
    ["Arrows", "Move among traits, in the table, the lattice or a diagram; with Shift, pan the lattice; with Alt, move its chosen node"],
    ["Space", "Tick a cell"],
    ["+ − f", "Zoom a diagram in, out, or to fit"],
  ];
  const element = dialog("Keys",
    h("dl", { class: "keys" }, keys.map(([key, effect]) => [h("dt", {}, h("kbd", {}, key)), h("dd", {}, effect)])),
    h("div", {}, button("Close", () => element.close())));
}

let lastKey = "";

/** @param {KeyboardEvent} event */
function shortcut(event) {
  const { key, target } = event;
  if (event.altKey || document.querySelector("dialog[open]")) return;
  if (target instanceof HTMLElement && target.matches("input:not([type=checkbox]), textarea, select")) {
    if (key === "Escape") main.focus();
    return;
  }
  if (event.ctrlKey || event.metaKey) {
    if (key === "z" && !event.shiftKey) /** @type {HTMLElement | undefined} */ ([...document.querySelectorAll(".undo")].at(-1))?.click();
    return;
  }
  const view = lastKey === "g" && offered().find((view) => view.key === key);
  lastKey = key;
  if (view && current) location.assign(address(current.kb.name, view.id));
  else if (key === "?") showKeys();
  else if (key === "/") /** @type {HTMLElement | null} */ (main.querySelector("[data-search], [type=search]") ?? main.querySelector("input"))?.focus();
  else return;
  event.preventDefault();
}

restoreTheme();
ignoreRepeats();
history.scrollRestoration = "manual";
byId("skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", route);
addEventListener("keydown", shortcut);
addEventListener("horn", () => leaveOutOthers(true));
acceptDrops(() => current?.kb);
route();
