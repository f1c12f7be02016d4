// One knowledge base on the server, and the edits of it.
//
// An edit says what the user did, such as "tick this cell", and never sends back a whole
// item as it was drawn. So edits from two tabs add up. One that depends on what the user
// saw says so: with the text that it replaces, or with the stamp of the state that was shown.

import { saveFile } from "../shared/dom.js";
import { fetchResult, NoAnswer, refused, request } from "./api.js";

/** @type {WeakSet<object>} */
const editFailures = new WeakSet();

/**
 * Tells the failure of an edit, which must be shown, from that of a question, which nobody may be waiting for.
 * @param {unknown} error
 */
export function isEditFailure(error) {
  return error instanceof Error && editFailures.has(error);
}

/** @type {Promise<unknown>} Edits go one at a time, so that they arrive in the order in which they were made. */
let lastEdit = Promise.resolve();

/** How many edits wait for their turn. Closing the tab would lose them. */
let unsent = 0;
addEventListener("beforeunload", (event) => unsent > 0 && event.preventDefault());

/** @type {{stamp: string, titles: Promise<Titles | undefined>} | undefined} */
let lastTitles;

/** Fires "change" when its status has changed. */
export class KB extends EventTarget {
  #asked = 0;
  #answered = 0;
  /** Whether requests leave out the rules that are not Horn. */
  horn = false;
  /** @type {unknown} why the status could not be read, as when the knowledge base is gone */
  fault;
  /** @type {Titles | undefined} */
  titles;

  /** @param {string} name */
  constructor(name) {
    super();
    this.name = name;
    this.path = `/kbs/${encodeURIComponent(name)}`;
    /** @type {Status} */
    this.status = { kind: "rules", attributes: 0, rules: 0, objects: 0, examples: 0, revision: 0, stamp: "" };
  }

  /** @param {Call} [call] */
  #counting(call) {
    return { ...call, query: { horn: this.horn || undefined, ...call?.query } };
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {Call} [call]
   */
  call(method, path, call) {
    return request(method, this.path + path, this.#counting(call));
  }

  /**
   * @param {string} path
   * @param {Call} [call]
   */
  get(path, call) {
    return this.call("GET", path, call);
  }

  /**
   * @param {string} path
   * @param {object} body
   * @param {Call} [call]
   */
  post(path, body, call) {
    return this.call("POST", path, { ...call, body });
  }

  /** @type {Vocabulary["suggest"]} */
  suggest(search, limit, signal) {
    return this.get("/attributes", { query: { search, limit }, signal });
  }

  /** @returns {Promise<[Status, Titles?, unknown?]>} */
  async #read() {
    /** @type {Status} */
    const status = await request("GET", this.path);
    if (status.kind === "context") return [status];
    if (lastTitles?.stamp !== status.stamp) lastTitles = { stamp: status.stamp, titles: request("GET", `${this.path}/titles`).catch(() => undefined) };
    return [status, await lastTitles.titles]; // without them, names are shown
  }

  /** Reads the status and the titles again. It never fails, but sets fault. */
  async refresh() {
    const number = ++this.#asked;
    const [status, titles, fault] = await this.#read().catch((fault) => [this.status, this.titles, fault]);
    if (number < this.#answered) return;
    this.#answered = number;
    const changed = JSON.stringify(status) !== JSON.stringify(this.status) || JSON.stringify([String(fault), fault]) !== JSON.stringify([String(this.fault), this.fault]);
    this.status = status;
    this.titles = titles;
    this.fault = fault;
    if (changed) this.dispatchEvent(new Event("change"));
  }

  /**
   * Sends a request that changes something, after those before it. Nothing cancels it.
   * @param {string} path
   * @param {object} body
   * @returns {Promise<Change>}
   */
  async change(path, body) {
    unsent++;
    const sent = lastEdit.then(() => unsent--).then(() => this.post(path, body));
    lastEdit = sent.catch(() => {});
    try {
      const change = await sent;
      await this.refresh();
      return { ...change, stamp: this.status.revision === change.revision ? this.status.stamp : undefined };
    } catch (cause) {
      this.refresh();
      const error = cause instanceof NoAnswer ? new NoAnswer(`${cause.message} The edit may not have been stored.`) : cause;
      editFailures.add(/** @type {Error} */ (error));
      throw error;
    }
  }

  /**
   * Makes edits in one transaction. If the knowledge base is gone, they do not make a new one.
   * @param {Edit[]} edits
   * @param {{effect?: boolean, message?: string, file?: string}} [options]
   * @returns {Promise<Change>}
   */
  edit(edits, options) {
    return this.change("/edits", { edits, ifStamp: "*", ...options }).catch((error) => {
      // Reporting the effect is heavy work, for which an edit need not wait.
      if (options?.effect && refused(error, "busy")) return this.edit(edits, { ...options, effect: false });
      throw error;
    });
  }

  /**
   * Saves an answer as a file.
   * @param {string} path
   * @param {Call} call
   * @param {string} filename
   * @returns {Promise<string[]>} what the format could not hold
   */
  async download(path, call, filename) {
    const response = await fetchResult("GET", this.path + path, this.#counting(call));
    saveFile(await response.blob(), filename);
    return JSON.parse(response.headers.get("Kbase-Warnings") ?? "[]");
  }
}
