// The page's only way to the core. Calls run one at a time, in the order in which they were made.

/**
 * @typedef {object} Layer One page of the session's stack.
 * @property {string} key Stays the same for as long as it is the same page.
 * @property {string} name
 * @property {"base" | "standalone" | "modal"} layer
 * @property {boolean} shown
 * @property {boolean} waiting Whether a chain of actions waits for this prompt.
 * @property {string | null} html Null where nothing changed.
 *
 * @typedef {object} Paint
 * @property {Layer[]} layers
 * @property {Record<string, string>} regions Those that changed, by element id. Empty hides one.
 * @property {string | null} notice
 * @property {number | null} lock_after_ms How long the window may go untouched.
 * @property {{theme: string, scan_gap_ms: number}} device
 * @property {{tag: string, texts: Record<string, string>} | null} language
 * @property {string | null} styles The store's style blocks, where they changed.
 * @property {string[]} warnings
 *
 * @typedef {{code: string, message: string}} Refusal
 * @typedef {{ok: boolean, error: Refusal | null, context: Record<string, unknown>}} Reply
 * @typedef {{reply: Reply | null, paint: Paint}} Answer
 * @typedef {{id?: string, action?: string, action_item?: string, record?: string, params?: unknown, from_script?: boolean}} Request
 *
 * @typedef {(command: string, args?: object, options?: object) => Promise<any>} Invoke
 */

import { notify } from "./notices.js";
import { applyPaint } from "./paint.js";

/** @type {Invoke} */
export const invoke = Reflect.get(window, "__TAURI__").core.invoke;

let last = Promise.resolve();
let waiting = 0;

/**
 * Runs `work` once everything before it is painted. `<html data-busy>` is set meanwhile.
 * @param {() => Promise<unknown>} work
 */
export function inTurn(work) {
  waiting += 1;
  document.documentElement.toggleAttribute("data-busy", true);
  last = last
    .then(work)
    .catch((error) => notify(String(error), "error"))
    .then(() => {
      waiting -= 1;
      document.documentElement.toggleAttribute("data-busy", waiting > 0);
    });
  return last;
}

/**
 * Calls a command and paints what it changed. For use inside `inTurn`.
 * @type {(...call: Parameters<Invoke>) => Promise<Reply | null>}
 */
export async function call(command, args, options) {
  /** @type {Answer} */
  const { reply, paint } = await invoke(command, args, options);
  applyPaint(paint);
  return reply;
}

let repaintIsQueued = false;

/** Paints what background work changed. A burst of calls paints once. */
export function repaint() {
  if (repaintIsQueued) return;
  repaintIsQueued = true;
  inTurn(() => {
    repaintIsQueued = false;
    return call("paint", { everything: false });
  });
}
