// Makes one gesture one action. The page is often redrawn between the two clicks of a
// double click, or while a key is held down, so the repeat would act on a control that
// the user never chose. Controls inside an element of the class "repeats" take them all.

/** @param {Event} event */
function swallow(event) {
  event.preventDefault();
  event.stopPropagation();
}

export function ignoreRepeats() {
  let beganOnButton = false;
  /** @param {MouseEvent} event */
  const click = (event) => {
    const target = /** @type {Element} */ (event.target), onButton = Boolean(target.closest("button, a") && !target.closest(".repeats"));
    if (event.detail < 2) beganOnButton = onButton;
    else if (beganOnButton || onButton) swallow(event);
  };
  addEventListener("mousedown", click, { capture: true });
  addEventListener("click", click, { capture: true });
  addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    const acting = target.matches("textarea") ? [] : target.matches("input:not([type=checkbox])") ? ["Enter"] : ["Enter", "Delete", "z"];
    if (event.repeat && acting.includes(event.key) && !target.closest(".repeats")) swallow(event);
  }, { capture: true });
}
