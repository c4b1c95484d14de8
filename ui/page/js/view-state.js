// What a page shows but the till does not store: search text, a tab, how far a list is paged.

import { prefixed } from "./attributes.js";
import { call, inTurn } from "./core.js";
import { reachable, topLayer } from "./paint.js";

/** Longer than a quick scanner's gap, so that a scan never sets off a search. */
const TYPING_PAUSE_MS = 60;

/** @type {{key: string | undefined, values: Record<string, string>} | null} */
let unsent = null;
let timer = 0;
/** What each field held before the typing that is not yet sent. */
const unedited = /** @type {Map<EventTarget, string>} */ (new Map());

/**
 * @param {Record<string, string>} values
 * @param {number} [pauseMs]
 */
function setView(values, pauseMs = TYPING_PAUSE_MS) {
  const key = topLayer().dataset.layerKey;
  unsent = { key, values: { ...(unsent?.key === key && unsent?.values), ...values } };
  clearTimeout(timer);
  timer = setTimeout(flushView, pauseMs);
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string} name
 */
function takeEdit(field, name) {
  // A scan takes its keys back out of the field, and the list must then stay as it is.
  if (unsent && unedited.get(field) === field.value) {
    delete unsent.values[name];
    return;
  }
  const mayBeASlowScan = /\d$/.test(field.value);
  const scanGapMs = Number(document.documentElement.dataset.scanGap);
  setView({ [name]: valueOf(field) }, mayBeASlowScan ? scanGapMs : TYPING_PAUSE_MS);
}

/** Sends what was typed now, so that whatever comes next sees its result. */
export function flushView() {
  const view = unsent;
  unsent = null;
  unedited.clear();
  if (!view || Object.keys(view.values).length === 0) return;
  inTurn(async () => {
    await call("set_view", view);
    if ("pages" in view.values) return;
    reachable("[data-results]", topLayer()).forEach((results) => results.scrollTo(0, 0));
  });
}

/** @param {HTMLInputElement | HTMLSelectElement} field */
function valueOf(field) {
  if (field.type !== "checkbox") return field.value;
  const group = reachable(`[data-view="${CSS.escape(field.dataset.view ?? "")}"]:checked`);
  return group.map((box) => /** @type {HTMLInputElement} */ (box).value).join(";");
}

/** @param {HTMLElement} element */
function setViewFrom(element) {
  const values = prefixed(element, "data-set-");
  for (const field of reachable("input[data-view]:not([type=checkbox], [type=radio])")) {
    const value = values[field.dataset.view ?? ""];
    if (value !== undefined) /** @type {HTMLInputElement} */ (field).value = value;
  }
  setView(values);
  flushView();
}

const ends = new IntersectionObserver((entries) => {
  for (const { isIntersecting, target } of entries) {
    if (!isIntersecting || !topLayer().contains(target)) continue;
    setView({ pages: target.getAttribute("data-more") ?? "" });
    flushView();
  }
});

export function listenForViewState() {
  document.addEventListener("beforeinput", ({ target }) => {
    const name = target instanceof HTMLInputElement && target.dataset.view;
    if (name && unsent?.values[name] === undefined) unedited.set(target, target.value);
  });
  document.addEventListener("input", ({ target }) => {
    const isField = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
    if (isField && target.dataset.view) takeEdit(target, target.dataset.view);
  });
  document.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest("button");
    if (button && Object.keys(prefixed(button, "data-set-")).length > 0) setViewFrom(button);
  });

  /** @type {string | undefined} */
  let revealed;
  document.addEventListener("till:painted", () => {
    ends.disconnect();
    reachable("[data-more]", topLayer()).forEach((end) => ends.observe(end));
    const [latest] = reachable("[data-reveal]");
    if (latest && latest.dataset.reveal !== revealed) latest.scrollIntoView({ block: "nearest" });
    revealed = latest?.dataset.reveal;
  });
}
