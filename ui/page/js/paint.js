// Puts what the core rendered on the screen, and keeps the focus where it belongs.

/** @import { Layer, Paint } from "./core.js" */

import { speak } from "./language.js";
import { morph } from "./morph.js";
import { notify } from "./notices.js";
import { notePageDrawn } from "./style-cache.js";
import { themeFor } from "./theme.js";

const FOCUSABLE = ":is(button, input, select, textarea, summary, iframe, [tabindex='0'])";

/** Covered pages stay in the document, so that coming back finds them as they were left. */
const pages = /** @type {Map<string, HTMLElement>} */ (new Map());
const focusLeftOn = /** @type {WeakMap<HTMLElement, Element | null>} */ (new WeakMap());
const storeStyles = document.head.appendChild(document.createElement("style"));
let top = document.body;
/** @type {HTMLElement | undefined} */
let autofocused;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** The page or dialog that takes input. */
export const topLayer = () => top;

/** All that takes input: the dialog on top, or else the page with the regions around it. */
export const liveArea = () => (top.dataset.layer === "modal" ? top : byId("till"));

/**
 * The elements that match `selector` and that a person can reach now.
 * @param {string} selector
 * @param {Element} [within]
 */
export function reachable(selector, within = liveArea()) {
  const all = /** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll(selector));
  return [...all].filter((element) => !element.closest("[inert], [hidden], :disabled"));
}

/** In the order of the Tab key. */
export const tabStops = () =>
  reachable(FOCUSABLE).filter((stop) => stop.tabIndex >= 0 && stop.getClientRects().length > 0);

/** @param {Paint} paint */
export function applyPaint(paint) {
  const { layers, regions, notice, device, language, lock_after_ms, styles, warnings } = paint;
  if (language) speak(language);
  if (styles !== null) storeStyles.textContent = styles;
  warnings.forEach((warning) => console.warn(warning));
  const focused = document.activeElement;
  for (const [id, html] of Object.entries(regions)) {
    morph(byId(id), html);
    byId(id).hidden = html === "";
  }
  for (const [key, element] of pages) {
    if (layers.some((layer) => layer.key === key)) continue;
    element.remove();
    pages.delete(key);
  }
  const previous = top;
  layers.forEach((layer, place) => (top = paintLayer(layer, place === layers.length - 1)));
  byId("till").inert = top.dataset.layer === "modal";

  const root = document.documentElement.dataset;
  const theme = themeFor(device.theme);
  const timing = { scanGap: `${device.scan_gap_ms}`, lockAfter: `${lock_after_ms ?? ""}` };
  const state = { screen: top.dataset.name, theme, ...timing };
  for (const [name, value] of Object.entries(state)) if (root[name] !== value) root[name] = value;

  if (top !== previous) focusLeftOn.set(previous, focused);
  // A page can also turn into its next step, which says where the focus goes.
  const [wanted] = reachable("[data-autofocus]", top);
  if (top !== previous || !focused?.isConnected || (wanted && wanted !== autofocused)) placeFocus();
  autofocused = wanted;
  if (notice) notify(notice);
  document.dispatchEvent(new CustomEvent("till:painted", { detail: Object.keys(regions) }));
}

/**
 * @param {Layer} layer
 * @param {boolean} isTop
 */
function paintLayer({ key, name, layer, shown, waiting, html }, isTop) {
  let element = pages.get(key);
  if (!element) {
    element = Object.assign(document.createElement("div"), { className: "layer", tabIndex: -1 });
    Object.assign(element.dataset, { layerKey: key, name, layer });
    byId(layer === "modal" ? "modals" : "pages").append(element);
    pages.set(key, element);
  }
  if (html !== null) {
    morph(element, html);
    notePageDrawn();
  }
  if (html !== null && layer === "modal") {
    const title = element.querySelector("h1, h2")?.textContent ?? name;
    Object.assign(element, { role: "dialog", ariaModal: "true", ariaLabel: title.trim() });
  }
  element.toggleAttribute("data-covered", !shown);
  element.toggleAttribute("data-waiting", waiting);
  element.toggleAttribute("inert", !isTop);
  return element;
}

function placeFocus() {
  const left = focusLeftOn.get(top);
  focusLeftOn.delete(top);
  const isBack = left instanceof HTMLElement && left.isConnected && left !== document.body;
  const target = isBack ? left : (reachable("[data-autofocus]", top)[0] ?? top);
  target.focus({ preventScroll: true });
  if (!isBack && target instanceof HTMLInputElement) target.select();
}
