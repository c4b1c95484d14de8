// Keys go to the frame that has the focus, so it passes on scans and the till's shortcuts.

import { Scanner } from "../js/scanner.js";

const scanner = new Scanner();
const send = (/** @type {object} */ message) =>
  parent.postMessage({ ...message, key: location.pathname.slice(1) }, "*");

/** What the focused field held before this burst of keys. */
let before = "";

/** @param {KeyboardEvent} event */
function takeScan(event) {
  if (event.repeat || event.ctrlKey || event.metaKey) return scanner.reset();
  const typed = "textarea, input:not([type=radio], [type=checkbox], [type=button])";
  const focused = /** @type {HTMLInputElement | null} */ (document.activeElement);
  const field = focused?.matches(typed) ? focused : null;
  scanner.gapMs = Number(document.documentElement.dataset.scanGap);
  if (!scanner.isMidBurst(event.timeStamp)) before = field?.value ?? "";
  else if (event.key === " " && !field) event.preventDefault();

  const code = scanner.press(event, field ? "text" : "nothing");
  if (code === null || field?.hasAttribute("data-scan-as-text")) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (field) {
    field.value = before;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  send({ type: "scan", code });
}

// Work in a view must keep the till from locking itself.
for (const type of ["keydown", "pointerdown", "wheel"])
  addEventListener(type, () => send({ type: "touched" }), { capture: true, passive: true });

addEventListener(
  "keydown",
  (event) => {
    if (event.isComposing) return;
    takeScan(event);
    const { key, code, ctrlKey, metaKey, altKey, repeat } = event;
    if (/^(Escape|F\d+)$/.test(key) || ((ctrlKey || metaKey) && code === "KeyL"))
      send({ type: "shortcut", pressed: { key, code, ctrlKey, metaKey, altKey, repeat } });
  },
  { capture: true },
);
