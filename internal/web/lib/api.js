// The client of the API that /openapi.json describes.

/** A refusal by the server. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/** No answer came from kbase, so what was asked may or may not have been done. */
export class NoAnswer extends Error {}

/**
 * @param {unknown} error
 * @param {string[]} codes
 */
export function refused(error, ...codes) {
  return error instanceof Refusal && codes.includes(error.problem.code);
}

/**
 * Explains a response that is not kbase's, such as a proxy's error page.
 * @param {Response} response
 */
function foreignAnswer({ status, statusText }) {
  const said = `${status} ${statusText}`.trim();
  if (status === 413) return new Error(`A proxy in front of kbase refuses a file this large (${said}). Raise its limit, which in nginx is client_max_body_size.`);
  return new NoAnswer(`A proxy in front of kbase answered in its place (${said}). Is kbase serve still running?`);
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
export async function send(method, path, { query = {}, body, signal, progress, keepalive }) {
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

  const response = await fetch(url, { method, headers, body: payload, signal, keepalive }).catch((error) => {
    signal?.throwIfAborted();
    throw new NoAnswer("The server does not answer. Is kbase serve still running?", { cause: error });
  });
  if (response.headers.get("Content-Type")?.startsWith("text/html")) throw foreignAnswer(response);
  if (response.ok) return response;
  const problem = (await response.json().catch(() => undefined))?.error;
  throw problem?.code ? new Refusal(problem) : foreignAnswer(response);
}

/**
 * Calls the API. Given a progress callback, it lets slow work become a job and
 * follows that, and the signal cancels the job. A question's job also ends with its tab,
 * while a build or an edit goes on.
 * @param {string} method
 * @param {string} path below /api
 * @param {Call} call
 */
export async function fetchResult(method, path, call) {
  const { signal, progress } = call;
  // Aborting before the job's id has arrived would leave the job running.
  const response = await send(method, path, progress ? { ...call, signal: undefined } : call);
  if (response.status !== 202) return response;
  /** @type {Job} */
  let job = await response.json();
  const jobPath = `/jobs/${job.id}`;
  const forget = () => request("DELETE", jobPath, { keepalive: true }).catch(() => undefined); // it expires anyway
  if (method === "GET") addEventListener("pagehide", forget);
  try {
    while (job.running) {
      progress?.(job);
      job = await request("GET", jobPath, { query: { wait: "200ms" }, signal });
    }
    return await send("GET", `${jobPath}/result`, { signal });
  } finally {
    removeEventListener("pagehide", forget);
    if (signal?.aborted) forget().then((ended) => ended?.status === 200 && call.tooLate?.());
    else if (!job.running) forget();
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
  if (call.signal?.aborted) call.tooLate?.();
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
