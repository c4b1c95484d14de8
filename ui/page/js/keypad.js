// On-screen keys: a `data-press` button types into the field that has, or last had, the focus.

import { reachable, topLayer } from "./paint.js";

/** @param {Element} key */
function fieldFor(key) {
  const fields = reachable("[data-amount], [data-pin]", key.closest("form") ?? topLayer());
  const field = fields.find((field) => field === document.activeElement) ?? fields[0];
  return field instanceof HTMLInputElement ? field : null;
}

/**
 * @param {HTMLInputElement} field
 * @param {string} pressed
 */
function press(field, pressed) {
  const end = field.selectionEnd ?? field.value.length;
  const start = field.selectionStart ?? end;
  if (pressed === "clear") field.value = "";
  else if (pressed !== "backspace") field.setRangeText(pressed, start, end, "end");
  else field.setRangeText("", start === end ? Math.max(0, start - 1) : start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {Event} event */
const keyOf = ({ target }) => (target instanceof Element ? target.closest("[data-press]") : null);

export function listenForKeypads() {
  document.addEventListener("mousedown", (event) => keyOf(event) && event.preventDefault());
  document.addEventListener("click", (event) => {
    const key = keyOf(event);
    const field = key && fieldFor(key);
    if (!field) return;
    field.focus();
    press(field, key.getAttribute("data-press") ?? "");
  });
  // Typing replaces a suggested amount rather than adding digits to it.
  document.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLInputElement && target.hasAttribute("data-amount")) target.select();
  });
}
