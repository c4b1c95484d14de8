// The page's side of a custom view's frame: all that such a view can ask for is here.

/** @import { Refusal, Reply } from "./core.js" */

import { run } from "./actions.js";
import { call, inTurn } from "./core.js";
import { t } from "./language.js";
import { reachable, topLayer } from "./paint.js";

/** A script in a loop must not bury the cashier's next scan. */
const MOST_WAITING = 100;
const TALLEST_PX = 100_000;
const CANCELLED = { code: "cancelled", message: "The question was closed without an answer." };

/** @param {string} path */
const address = (path) => Reflect.get(window, "__TAURI__").core.convertFileSrc(path, "view");

function look() {
  const { theme, scanGap } = document.documentElement.dataset;
  const { fontSize } = getComputedStyle(document.documentElement);
  return { theme, scanGap, fontSize, lang: document.documentElement.lang };
}

/** `<till-frame key="…">`, which the core prints in place of markup that has scripts. */
export class Frame extends HTMLElement {
  static observedAttributes = ["key"];

  /** @type {HTMLIFrameElement | null} */
  iframe = null;
  /** The values of its named inputs, for the form that it is in. */
  fields = /** @type {[string, string][]} */ ([]);
  waiting = 0;
  #isLoaded = false;
  #held = /** @type {object[]} */ ([]);

  attributeChangedCallback() {
    const iframe = Object.assign(document.createElement("iframe"), { title: t("Custom view") });
    iframe.setAttribute("sandbox", "allow-scripts allow-forms");
    iframe.style.height = this.iframe?.style.height ?? "";
    iframe.name = JSON.stringify(look());
    iframe.src = address(this.getAttribute("key") ?? "");
    iframe.addEventListener("load", () => {
      this.#isLoaded = true;
      for (const message of [{ look: look() }, ...this.#held.splice(0)]) this.post(message);
    });
    this.#isLoaded = false;
    this.replaceChildren((this.iframe = iframe));
  }

  /** A frame that a paint moves loads again. */
  disconnectedCallback() {
    this.#isLoaded = false;
  }

  /**
   * As `post`, but waits for the document: one that is still loading hears nothing.
   * @param {object} message
   */
  deliver(message) {
    if (this.#isLoaded) this.post(message);
    else this.#held.push(message);
  }

  /** @param {object} message */
  post(message) {
    this.iframe?.contentWindow?.postMessage(message, "*");
  }
}

const frames = () => /** @type {Frame[]} */ ([...document.querySelectorAll("till-frame")]);

/** Scripts that wait for a prompt, such as an approval, which their chain is held up by. */
let prompted = /** @type {((outcome: {error: Refusal | null}) => void)[]} */ ([]);
const isPrompting = () => document.querySelector(".layer[data-waiting]") !== null;

/**
 * @param {Frame} frame
 * @param {{call: number, action: unknown, params: string}} asked
 */
function act(frame, { call, action, params }) {
  const asker = frame.iframe?.contentWindow;
  const answer = (/** @type {Partial<Reply>} */ { error, context }) =>
    asker?.postMessage({ call, error, context }, "*");
  const refuse = (/** @type {string} */ code, /** @type {string} */ message) =>
    answer({ error: { code, message } });
  if (typeof action !== "string" || !action) return refuse("unknown_action", "No action was given.");
  if (frame.closest("[data-covered]")) return refuse("forbidden", "This view is not on show.");
  if (frame.waiting >= MOST_WAITING) return refuse("limit_reached", "Too many actions are waiting.");
  frame.waiting += 1;
  inTurn(async () => {
    frame.waiting -= 1;
    const wasPrompting = isPrompting();
    try {
      const reply = await run({ action, params: JSON.parse(params), from_script: true });
      if (isPrompting() && !wasPrompting) prompted.push(answer);
      else answer(reply ?? {});
    } catch (error) {
      refuse("internal", String(error));
      throw error;
    }
  });
}

/** WebKit can give a frame the keys, as on its `window.focus()`, and leave `activeElement` as it was. */
let hasLostKeys = false;

/** @param {HTMLIFrameElement} iframe */
const takesKeys = (iframe) =>
  document.activeElement === iframe || (hasLostKeys && document.hasFocus() && !iframe.closest("[inert]"));

/** @param {MessageEvent} event */
function receive({ source, data }) {
  const frame = frames().find(({ iframe }) => iframe?.contentWindow === source);
  // Only the document that the core made knows the key, whatever the frame has gone to since.
  if (!frame?.iframe || data?.key !== frame.getAttribute("key")) return;
  const hasFocus = takesKeys(frame.iframe);
  if (data.type === "action") {
    act(frame, data);
  } else if (data.type === "height") {
    frame.iframe.style.height = `${Math.min(Number(data.height), TALLEST_PX)}px`;
  } else if (data.type === "fields" && Array.isArray(data.fields)) {
    frame.fields = data.fields;
  } else if (data.type === "scan" && hasFocus) {
    const action = reachable("[data-scan]", topLayer())[0]?.dataset.scan;
    if (action) inTurn(() => run({ action, params: { code: data.code }, from_script: true }));
  } else if (data.type === "touched" && hasFocus) {
    window.dispatchEvent(new Event("pointerdown"));
  } else if (data.type === "shortcut" && hasFocus) {
    window.dispatchEvent(new KeyboardEvent("keydown", data.pressed));
  }
}

/**
 * A row is too many to have a frame of its own, so its handlers share one that is out of sight.
 * @param {Event} event
 */
function lendHandler(event) {
  const element = event.target instanceof Element && event.target.closest(`[on${event.type}]`);
  const frame = element && element.closest(".layer, #till > *")?.querySelector("[data-handlers] > *");
  if (!element || !(frame instanceof Frame)) return;
  // The tap is the handler's, and not also the row's.
  event.stopImmediatePropagation();
  const { value, checked, outerHTML: html } = /** @type {HTMLInputElement} */ (element);
  frame.deliver({ handled: { html, event: event.type, value, checked } });
}

/** @param {Event} event */
function followLink(event) {
  const link = event.target instanceof Element && event.target.closest("a[href]");
  if (!link) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  inTurn(() => run({ action: "modal:open:url", params: { url: link.getAttribute("href") } }));
}

/** After a kit is loaded. A frame whose markup is the same may still use a file that changed. */
function reload() {
  inTurn(async () => {
    await call("paint", { everything: true });
    frames().forEach((frame) => frame.attributeChangedCallback());
  });
}

export function listenToFrames() {
  window.addEventListener("till:reload", reload);
  customElements.define("till-frame", Frame);
  window.addEventListener("message", receive);
  for (const type of ["blur", "focus"]) window.addEventListener(type, () => (hasLostKeys = type === "blur"));
  document.addEventListener("click", lendHandler, { capture: true });
  document.addEventListener("change", lendHandler, { capture: true });
  document.addEventListener("click", followLink, { capture: true });
  document.addEventListener("till:painted", () => frames().forEach((frame) => frame.post({ look: look() })));
  document.addEventListener("till:replied", (event) => {
    if (isPrompting()) return;
    const { request, reply } = /** @type {CustomEvent} */ (event).detail;
    const isClosed = ["close", "modal:close"].includes(request.action);
    prompted.forEach((answer) => answer(isClosed ? { error: CANCELLED } : reply));
    prompted = [];
  });
}
