// The client of the API that /openapi.json describes.

import { saveFile } from "../shared/dom.js";

/** A refusal by the server. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/**
 * @param {unknown} error
 * @param {string} code
 */
export function refused(error, code) {
  return error instanceof Refusal && error.problem.code === code;
}

/** @param {string} token to send with every request from this tab */
export function useToken(token) {
  sessionStorage.setItem("token", token);
}

/**
 * @param {string} method
 * @param {string} path below /api
 * @param {Call} call
 */
async function send(method, path, { query = {}, body, signal, progress }) {
  const url = new URL(`api${path}`, document.baseURI);
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat()) {
      if (value !== undefined && value !== "") url.searchParams.append(name, String(value));
    }
  }
  const headers = new Headers();
  const token = sessionStorage.getItem("token");
  if (token) headers.set("Authorization", `Bearer ${token}`);
  if (progress) headers.set("Prefer", "respond-async");
  const payload = body === undefined || body instanceof Blob ? body : JSON.stringify(body);
  if (typeof payload === "string") headers.set("Content-Type", "application/json");

  const response = await fetch(url, { method, headers, body: payload, signal }).catch((error) => {
    signal?.throwIfAborted();
    throw new Error("The server does not answer. Is kbase serve still running?", { cause: error });
  });
  if (!response.ok) throw new Refusal((await response.json()).error);
  return response;
}

/**
 * Calls the API. Given a progress callback, it lets slow work become a job and
 * follows that, and the signal cancels the job.
 * @param {string} method
 * @param {string} path below /api
 * @param {Call} call
 */
async function fetchResult(method, path, call) {
  const { signal, progress } = call;
  // Aborting before the job's id has arrived would leave the job running.
  const response = await send(method, path, progress ? { ...call, signal: undefined } : call);
  if (response.status !== 202) return response;
  /** @type {Job} */
  let job = await response.json();
  const jobPath = `/jobs/${job.id}`;
  try {
    while (job.running) {
      progress?.(job);
      job = await request("GET", jobPath, { query: { wait: "200ms" }, signal });
    }
    return await send("GET", `${jobPath}/result`, { signal });
  } finally {
    request("DELETE", jobPath).catch(() => {}); // it expires anyway
  }
}

/**
 * Calls the API for JSON.
 * @param {string} method
 * @param {string} path below /api
 * @param {Call} [call]
 * @returns {Promise<any>}
 */
export async function request(method, path, call = {}) {
  const answer = await (await fetchResult(method, path, call)).json();
  call.signal?.throwIfAborted();
  if (answer.warnings) call.warn?.(answer.warnings);
  return answer;
}

/**
 * Returns what the server offers, and the names of its knowledge bases.
 * @param {AbortSignal} [signal]
 */
export async function survey(signal) {
  /** @type {[Server, {knowledgeBases: {name: string}[]}]} */
  const [server, { knowledgeBases }] = await Promise.all([request("GET", "/server", { signal }), request("GET", "/kbs", { signal })]);
  return { server, names: knowledgeBases.map(({ name }) => name) };
}

/** One knowledge base. It fires "change" when its revision has moved. */
export class KB extends EventTarget {
  /** @type {Promise<unknown>} */
  #lastEdit = Promise.resolve();
  /** Whether requests leave out the rules that are not Horn. */
  horn = false;

  /** @param {string} name */
  constructor(name) {
    super();
    this.name = name;
    this.path = `/kbs/${encodeURIComponent(name)}`;
    /** @type {Status} */
    this.status = { kind: "rules", attributes: 0, rules: 0, objects: 0, examples: 0, revision: -1 };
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

  /** Reads the status again. */
  async refresh() {
    const before = this.status;
    const status = await request("GET", this.path);
    if (this.status !== before && status.revision < this.status.revision) return; // overtaken
    this.status = status;
    if (status.revision !== before.revision) this.dispatchEvent(new Event("change"));
  }

  /**
   * Refreshes at each revision that any process commits, until the server ends the
   * stream. EventSource would not do, since it cannot send the token.
   * @param {AbortSignal} signal
   */
  async follow(signal) {
    const reader = (await send("GET", `${this.path}/watch`, { signal })).body?.getReader();
    while (reader && !(await reader.read()).done) await this.refresh();
  }

  /**
   * Sends a change that expects the revision on screen. Changes go one at a
   * time, so that quick clicks do not conflict with each other.
   * @param {string} path
   * @param {object} body
   * @param {Call} [call]
   * @returns {Promise<Change>}
   */
  change(path, body, call) {
    const edit = this.#lastEdit.then(() =>
      this.post(path, { ifRevision: this.status.revision, ...body }, call).finally(() => this.refresh().catch(() => {})));
    this.#lastEdit = edit.catch(() => {});
    return edit;
  }

  /** @param {Edit[]} edits to make in one transaction */
  edit(...edits) {
    return this.change("/edits", { edits });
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
