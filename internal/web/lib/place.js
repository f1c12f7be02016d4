// Keeps the reader's place with the browser's history entry, so that Back returns to the
// same page of a list, scrolled as it was.

/**
 * @param {string} key
 * @param {unknown} value
 */
export function keep(key, value) {
  if (JSON.stringify(recall(key)) !== JSON.stringify(value)) history.replaceState({ ...history.state, [key]: value }, "");
}

/** @param {string} key */
export function recall(key) {
  return history.state?.[key];
}

/**
 * Scrolls to where the reader left this entry, once the content has grown that far.
 * @param {HTMLElement} content
 * @param {AbortSignal} signal
 */
export function restoreScroll(content, signal) {
  const top = recall("scroll") ?? 0;
  scrollTo(0, 0);
  addEventListener("click", ({ target }) => target instanceof Element && target.closest("a") && keep("scroll", scrollY), { signal, capture: true });
  if (top === 0) return;
  const growth = new ResizeObserver(() => {
    if (document.documentElement.scrollHeight < top + innerHeight - 1) return;
    scrollTo(0, top);
    growth.disconnect();
  });
  growth.observe(content);
  signal.addEventListener("abort", () => growth.disconnect());
  for (const act of ["wheel", "pointerdown", "keydown"]) addEventListener(act, () => growth.disconnect(), { signal });
}

/**
 * Notes what has been typed in a view that is about to be made anew.
 * @param {HTMLElement} content
 * @returns {() => string[]} which puts it into the new fields, and returns the texts that have none
 */
export function holdTyped(content) {
  const fields = () => [...content.querySelectorAll("input")].filter(({ type }) => type === "text" || type === "search");
  const held = fields().filter((field) => field.value !== field.defaultValue), focused = document.activeElement;
  return () => held.flatMap((old) => {
    const field = fields().find(({ ariaLabel }) => ariaLabel === old.ariaLabel);
    if (!field) return old.value || [];
    field.value = old.value;
    if (old === focused) field.focus();
    field.setSelectionRange(old.selectionStart, old.selectionEnd);
    return [];
  });
}
