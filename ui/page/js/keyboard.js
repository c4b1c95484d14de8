// Where a key press goes: to a scan, a shortcut, another control, or the page's main field.

/** @import { Focus } from "./scanner.js" */

import { run } from "./actions.js";
import { inTurn } from "./core.js";
import { HeldKeys } from "./held-keys.js";
import { liveArea, reachable, tabStops, topLayer } from "./paint.js";
import { Scanner } from "./scanner.js";
import { taps } from "./taps.js";
import { flushView } from "./view-state.js";

const scanner = new Scanner();
const held = new HeldKeys(focusMainField);

/** The field that a burst of keys is going into, and what it held before. */
let before = /** @type {{field: HTMLInputElement | null, value: string} | null} */ (null);

function focusedField() {
  const typed = "textarea, input:not([type=radio], [type=checkbox], [type=file])";
  const field = document.activeElement;
  return field?.matches(typed) ? /** @type {HTMLInputElement} */ (field) : null;
}

/**
 * @param {HTMLInputElement | null} field
 * @param {string} value
 */
function fill(field, value) {
  if (!field || field.value === value) return;
  field.value = value;
  if (field.hasAttribute("data-amount")) field.select();
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

/** The field that gets what is typed while none has the focus. */
function mainField() {
  if (focusedField() || document.activeElement?.matches("select")) return null;
  return /** @type {HTMLInputElement} */ (reachable("[data-type-here]", topLayer())[0]) ?? null;
}

function focusMainField() {
  const main = mainField();
  main?.focus();
  // Typing after a result was picked starts a new search.
  if (main?.type === "search") main.select();
}

/**
 * A slow scanner's keys reach the field as a typist's do, and its Enter takes them back out.
 * @param {KeyboardEvent} event
 */
function takeScan(event) {
  if (event.repeat || event.ctrlKey || event.metaKey) return scanner.reset();
  scanner.gapMs = Number(document.documentElement.dataset.scanGap);
  const isMidBurst = scanner.isMidBurst(event.timeStamp);
  const isText = !event.altKey && (event.key === " " ? !held.isEmpty : event.key.length === 1);
  const field = focusedField() ?? (isText || !held.isEmpty ? mainField() : null);
  if (!isMidBurst) {
    held.type();
    before = { field, value: field?.value ?? "" };
  }
  // A space inside a code must not press the button that has the focus.
  if (isMidBurst && event.key === " " && !field) event.preventDefault();

  /** @type {Focus} */
  const focus = field?.hasAttribute("data-amount") ? "amount" : field ? "text" : "nothing";
  const action = reachable("[data-scan]", topLayer())[0]?.dataset.scan;
  const keepsScans = focus === "text" && (!action || field?.hasAttribute("data-scan-as-text"));
  const code = scanner.press(event, focus);
  if (isText && action && !keepsScans && field?.type === "search") return held.hold(event);
  if (isText) focusMainField();
  if (code === null || keepsScans) return;

  event.preventDefault();
  held.drop();
  if (before) fill(before.field, before.value);
  if (action) inTurn(() => run({ action, params: { code } }));
}

/** @param {KeyboardEvent} event */
function takeShortcut(event) {
  const held = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}`;
  const name = held + (held ? event.code.replace(/^(Key|Digit)/, "") : event.key);
  const field = focusedField();
  if (name === "F11" && !event.repeat) return inTurn(() => run({ action: "settings:full_screen" }));
  if (name === "Escape" && field?.type === "search" && field.value) return fill(field, "");
  if (name === "Enter" && field?.type === "search") return chooseFirstResult(event, field);
  if (name === "Enter" && document.activeElement?.matches("button, input, textarea, summary"))
    return;

  const selector = `[data-key="${CSS.escape(name)}"]`;
  const target = reachable(selector, topLayer())[0] ?? reachable(selector)[0];
  if (!target) return;
  event.preventDefault();
  if (target.matches("input")) target.focus();
  else if (!event.repeat) target.click();
}

/**
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} search
 */
function chooseFirstResult(event, search) {
  event.preventDefault();
  if (!search.value.trim()) return;
  flushView();
  inTurn(async () => {
    const [first] = reachable("[data-results] :is([data-action], [data-action-item])", topLayer());
    first?.click();
    if (first && search.hasAttribute("data-clear")) fill(search, "");
  });
}

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Arrows go to the nearest control in their direction, and Tab stays inside a dialog.
 * @param {KeyboardEvent} event
 */
function moveFocus(event) {
  const from = document.activeElement ?? document.body;
  if (event.key === "Tab" && liveArea() === topLayer()) {
    const stops = event.shiftKey ? tabStops().reverse() : tabStops();
    if (from !== stops.at(-1) && from !== topLayer()) return;
    event.preventDefault();
    return stops[0]?.focus();
  }
  const [dx, dy] = ARROWS[event.key] ?? [0, 0];
  if (dx + dy !== 0 && from.matches("[data-pin]")) return chooseAnotherPerson(event, dx + dy);
  const isFree =
    from.matches("button, .layer") || (dy !== 0 && from.matches("[type=search], [data-amount]"));
  if ((dx === 0 && dy === 0) || !isFree) return;
  event.preventDefault();
  const results =
    from.matches("[type=search], .layer") && dy > 0 ? reachable("[data-results] button") : [];
  const inPage = () => tabStops().find((stop) => from.contains(stop) && !stop.closest(".dialog > header"));
  (results[0] ?? (from === topLayer() ? inPage() : nearest(from, dx, dy)))?.focus();
}

/**
 * The focus stays in the PIN, so that signing in is arrows, digits and Enter.
 * @param {KeyboardEvent} event
 * @param {number} step
 */
function chooseAnotherPerson(event, step) {
  event.preventDefault();
  const people = /** @type {HTMLInputElement[]} */ (reachable(".person > input", topLayer()));
  const next = people.at((people.findIndex((person) => person.checked) + step) % people.length);
  if (!next) return;
  next.checked = true;
  next.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Element} from
 * @param {number} dx
 * @param {number} dy
 */
function nearest(from, dx, dy) {
  const start = from.getBoundingClientRect();
  const distances = tabStops().map((stop) => {
    const box = stop.getBoundingClientRect();
    const across = Math.max(box.left - start.right, start.left - box.right, 0);
    const down = Math.max(box.top - start.bottom, start.top - box.bottom, 0);
    const ahead =
      dx > 0
        ? box.left - start.right
        : dx < 0
          ? start.left - box.right
          : dy > 0
            ? box.top - start.bottom
            : start.top - box.bottom;
    return { stop, distance: ahead < -1 ? Infinity : ahead + 4 * (dx ? down : across) };
  });
  return distances
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance)[0]?.stop;
}

/** @param {Event} event */
function swallow(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

export function listenForKeys() {
  window.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    takeScan(event);
    if (event.defaultPrevented) return;
    if (event.key !== "Shift") held.type();
    const isEcho = taps.isEcho({ key: event.key, timeStamp: event.timeStamp });
    // Escape twice means two steps back.
    if (event.key === "Enter" ? isEcho || event.repeat : isEcho && /^F\d/.test(event.key))
      return swallow(event);
    takeShortcut(event);
    if (!event.defaultPrevented) moveFocus(event);
  });
  window.addEventListener("pointerdown", () => held.type(), { capture: true });
  window.addEventListener(
    "click",
    (event) => {
      const { detail, clientX: x, clientY: y, timeStamp } = event;
      if (detail > 0 && taps.isEcho({ x, y, timeStamp })) swallow(event);
    },
    { capture: true },
  );
}
