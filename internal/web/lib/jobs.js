// The work that is running on the server, whichever tab or program began it.

import { button, h, number } from "../shared/dom.js";
import { request } from "./api.js";
import { pollInterval, sleep } from "./follow.js";

/** @param {Job} job */
export function progressOf({ stage, done, total, seconds }) {
  const amount = total ? `${number(done)} of ${number(total)}` : number(done);
  return `${stage ? `${amount} ${stage}` : "Working"} · ${Math.round(seconds)} s`;
}

/** @param {Job} job */
function subjectOf({ request }) {
  const [method, , , kb, ...route] = request.split("/").map(decodeURIComponent);
  const what = method === "PUT " && route[0] === "cache" ? `Building ${route[1]}` : route.join(" ");
  return kb ? `${what} in ${kb}` : request;
}

/**
 * Lists the running jobs, each with a button that cancels it, for as long as the list is on the page.
 * @param {() => unknown} [ended] is told when one has gone
 */
export function runningJobs(ended) {
  const list = h("table", { class: "list stacking" });
  const element = h("section", { class: "card", hidden: true }, h("div", { class: "row toolbar" }, h("h2", {}, "Running on the server")), list);
  /** @type {Map<string, HTMLTableRowElement>} Rows are updated in place, so that a click is not lost to a redraw. */
  const rows = new Map();

  /** @param {Job} job */
  function addRow(job) {
    const cancel = () => request("DELETE", `/jobs/${job.id}`).then(load, load); // it may have ended by itself
    const row = h("tr", {}, h("td", { class: "wide" }, subjectOf(job)), h("td", { class: "tight muted" }),
      h("td", { class: "tight" }, button("Stop", cancel, { "aria-label": `Stop ${subjectOf(job).toLowerCase()}` })));
    rows.set(job.id, row);
    return list.appendChild(row);
  }

  async function load() {
    /** @type {{jobs: Job[]}} */
    const { jobs } = await request("GET", "/jobs").catch(() => ({ jobs: [] }));
    const running = jobs.filter((job) => job.running);
    for (const job of running) (rows.get(job.id) ?? addRow(job)).cells[1].textContent = progressOf(job);
    for (const [id, row] of rows) {
      if (running.some((job) => job.id === id)) continue;
      row.remove();
      rows.delete(id);
      ended?.();
    }
    element.hidden = rows.size === 0;
  }

  const poll = () => load().then(() => sleep(pollInterval)).then(() => void (element.isConnected && poll()));
  poll();
  return element;
}
