// Notices edits by the command and in other tabs.
//
// A browser has only six connections to a server, for all its windows, and a stream of
// revisions holds one. So only the window that was used last has a stream. It tells the
// others to let go of theirs, and they ask for the status now and then.

import { send } from "./api.js";

/** In milliseconds. */
export const pollInterval = 1000;

const windows = new BroadcastChannel("kbase stream");

/** @param {number} milliseconds */
export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Keeps the status of a knowledge base fresh, while the window can be seen.
 * @param {KB} kb
 * @param {AbortSignal} signal
 */
export async function follow(kb, signal) {
  let stream = new AbortController();
  /** Whether this window may have the stream, and whether that delivers: a proxy may hold it back. */
  let mine = false, live = false, open = false;

  // EventSource would not do, since it cannot send the token.
  async function listen() {
    open = true;
    stream = new AbortController();
    try {
      const reader = (await send("GET", `${kb.path}/watch`, { signal: AbortSignal.any([signal, stream.signal]) })).body?.getReader();
      while (reader && !(await reader.read()).done) {
        live = true;
        await kb.refresh();
      }
    } catch {
      // The next poll says what is wrong.
    }
    open = live = false;
  }

  function letGo() {
    mine = false;
    stream.abort();
  }

  function claim() {
    if (document.hidden) return letGo();
    mine = true;
    windows.postMessage("mine");
    if (!open) listen();
  }

  windows.addEventListener("message", letGo, { signal });
  addEventListener("focus", claim, { signal });
  document.addEventListener("visibilitychange", claim, { signal });
  claim();
  for (await sleep(pollInterval); !signal.aborted; await sleep(pollInterval)) {
    if ((!live || kb.fault) && !document.hidden) await kb.refresh();
    if (mine && !open && !kb.fault) listen();
  }
}
