// Buttons and forms that name an action: `data-action`, `data-action-item` and `data-upload`.

/** @import { Reply, Request } from "./core.js" */
/** @import { Frame } from "./frames.js" */

import { prefixed } from "./attributes.js";
import { call, inTurn } from "./core.js";
import { t } from "./language.js";
import { clearError, showError } from "./notices.js";
import { topLayer } from "./paint.js";
import { taps } from "./taps.js";
import { flushView } from "./view-state.js";

/** No larger file can be imported, and a chosen one is held in memory whole. */
const MAX_UPLOAD_BYTES = 512 << 20;

/** An element keeps its request's id until the reply comes, so the core drops a second press. */
const pendingIds = /** @type {WeakMap<HTMLElement, string>} */ (new WeakMap());

/** @param {HTMLFormElement} form */
function fieldsOf(form) {
  /** @type {Record<string, string>} */
  const fields = {};
  for (const [name, value] of new FormData(form)) {
    if (typeof value !== "string") continue;
    fields[name] = Object.hasOwn(fields, name) ? `${fields[name]},${value}` : value;
  }
  for (const field of form.querySelectorAll("input")) {
    if (field.type === "checkbox" && field.value === "true") fields[field.name] ??= "false";
    const isUntouched = field.hasAttribute("data-if-changed") && field.value === field.defaultValue;
    if (isUntouched) delete fields[field.name];
  }
  for (const frame of form.querySelectorAll("till-frame"))
    Object.assign(fields, Object.fromEntries(/** @type {Frame} */ (frame).fields));
  return fields;
}

/**
 * @param {HTMLElement} source
 * @param {HTMLFormElement | null} form
 * @returns {Request}
 */
function requestOf(source, form) {
  const { action, actionItem, record, params } = { ...form?.dataset, ...source.dataset };
  const named = {
    ...(form && { ...prefixed(form, "data-param-"), ...fieldsOf(form) }),
    ...prefixed(source, "data-param-"),
  };
  return { action, action_item: actionItem, record, params: params ?? named };
}

/**
 * Runs a request and shows its refusal, unless the core has opened a prompt about it.
 * For use inside `inTurn`.
 * @param {Request} request
 * @param {HTMLFormElement | null} [form]
 */
export async function run(request, form = null) {
  const before = topLayer();
  const reply = await call("interact", { request });
  document.dispatchEvent(new CustomEvent("till:replied", { detail: { request, reply } }));
  return report(reply, before, form);
}

/**
 * @param {Reply | null} reply
 * @param {HTMLElement} before
 * @param {HTMLFormElement | null} form
 */
function report(reply, before, form) {
  // An approved action can still be refused: its prompt has then closed, and none has opened.
  const isPrompted =
    before.isConnected && topLayer() !== before && topLayer().dataset.layer === "modal";
  if (reply?.error && !isPrompted) showError(reply.error.message, form);
  return reply;
}

/**
 * @param {HTMLElement} source
 * @param {HTMLFormElement | null} form
 */
function activate(source, form) {
  const layer = topLayer();
  const repeats = source.hasAttribute("data-repeat");
  if (!repeats) {
    taps.spend();
    if (!pendingIds.has(source)) pendingIds.set(source, crypto.randomUUID());
  }
  const id = pendingIds.get(source);
  // A stepper's next value is known only once the press before it is painted.
  const pressed = repeats ? null : requestOf(source, form);
  flushView();
  inTurn(async () => {
    // It was meant for a screen that has gone since.
    if (topLayer() !== layer || !source.isConnected) return pendingIds.delete(source);
    clearError(form);
    const sent = run({ ...(pressed ?? requestOf(source, form)), id }, form);
    const reply = await sent.finally(() => pendingIds.delete(source));
    if (repeats && topLayer() !== layer) taps.spend();
    if (form) settle(form, reply?.ok === true);
    const then = source.dataset.then ?? form?.dataset.then;
    if (reply?.ok && then && topLayer() === layer) await run({ action: then });
  });
}

/**
 * @param {HTMLFormElement} form
 * @param {boolean} succeeded
 */
function settle(form, succeeded) {
  if (succeeded && !form.hasAttribute("data-keep")) return form.reset();
  const secret = /** @type {HTMLInputElement | null} */ (form.querySelector("[data-clear]"));
  if (!secret) return;
  secret.value = "";
  secret.focus();
}

/** @param {HTMLInputElement} input */
function upload(input) {
  const file = input.files?.[0];
  if (!file) return;
  inTurn(async () => {
    const layer = topLayer();
    clearError(input.form);
    if (file.size > MAX_UPLOAD_BYTES) {
      input.value = "";
      const refusal = t("%{name} is larger than 512 MB.").replace("%{name}", () => file.name);
      return showError(refusal, input.form);
    }
    const headers = { action: input.dataset.upload, name: encodeURIComponent(file.name) };
    const bytes = new Uint8Array(await file.arrayBuffer());
    input.value = "";
    report(await call("upload", bytes, { headers }), layer, input.form);
  });
}

export function listenForActions() {
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    if (target.matches(".layer[data-layer=modal]") && !target.querySelector("form")) {
      /** @type {HTMLElement | null} */ (target.querySelector("[data-key=Escape]"))?.click();
    }
    const source = target.closest("button, :is([data-action], [data-action-item]):not(form)");
    if (!(source instanceof HTMLElement) || !source.matches("[data-action], [data-action-item]"))
      return;
    const submits = source instanceof HTMLButtonElement && source.form && source.type === "submit";
    if (!submits) activate(source, null);
  });
  document.addEventListener("submit", (event) => {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.target);
    const source = event.submitter ?? form;
    const { action, action_item } = requestOf(source, form);
    if (action || action_item) activate(source, form);
  });
  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.dataset.upload) return upload(target);
    const form = target instanceof Element ? target.closest("form") : null;
    if (form?.hasAttribute("data-submit-on-change")) form.requestSubmit();
  });
  document.addEventListener("input", ({ target }) => {
    if (target instanceof Element) clearError(target.closest("form"));
  });
}
