// Runs in a custom view's frame before the view's own scripts, and gives them `scAction`.

/**
 * @typedef {object} Callbacks
 * @property {(context: unknown) => void} [onSuccess]
 * @property {(error: Error & {code: string}) => void} [onError]
 */

(() => {
  const key = location.pathname.slice(1);
  const send = (/** @type {object} */ message) => parent.postMessage({ ...message, key }, "*");
  const waiting = /** @type {Map<number, Callbacks>} */ (new Map());
  let calls = 0;

  /** @param {{theme: string, fontSize: string, scanGap: string, lang: string}} look */
  function dress({ theme, fontSize, scanGap, lang }) {
    document.documentElement.lang = lang;
    Object.assign(document.documentElement.dataset, { theme, scanGap });
    document.documentElement.style.fontSize = fontSize;
  }

  /**
   * @param {string} action An action's name, or the id of an action item whose chain is to run.
   * @param {object | string} [params]
   * @param {Callbacks} [callbacks]
   */
  function scAction(action, params, callbacks) {
    calls += 1;
    waiting.set(calls, callbacks ?? {});
    send({ type: "action", call: calls, action, params: JSON.stringify(params ?? {}) });
  }

  /**
   * A handler from a list's row runs here, on a copy of its element.
   * @param {{html: string, event: string, value: string, checked: boolean}} handled
   */
  function runHandler({ html, event, value, checked }) {
    const holder = Object.assign(document.createElement("template"), { innerHTML: html });
    const copy = /** @type {Element} */ (holder.content.firstElementChild);
    const element = Object.assign(document.importNode(copy, true), { value, checked });
    new Function("event", element.getAttribute(`on${event}`) ?? "").call(element, new Event(event));
  }

  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    if (data.look) return dress(data.look);
    if (data.handled) return runHandler(data.handled);
    const callbacks = waiting.get(data.call);
    waiting.delete(data.call);
    if (!data.error) return callbacks?.onSuccess?.(data.context);
    callbacks?.onError?.(Object.assign(new Error(data.error.message), { code: data.error.code }));
  });

  // The page's own way to name an action works in a frame too.
  addEventListener("click", (event) => {
    if (!(event.target instanceof Element) || event.defaultPrevented) return;
    const source = event.target.closest("[data-action], [data-action-item], [onclick], a[href]");
    if (source instanceof HTMLAnchorElement && source.protocol.startsWith("http")) {
      event.preventDefault();
      return scAction("modal:open:url", { url: source.href });
    }
    if (!(source instanceof HTMLElement) || source.matches("form")) return;
    const { action, actionItem, record, params } = source.dataset;
    const named = [...source.attributes]
      .filter(({ name }) => name.startsWith("data-param-"))
      .map(({ name, value }) => [name.slice("data-param-".length), value]);
    if (actionItem) scAction(actionItem, { record_id: record, ...Object.fromEntries(named) });
    else if (action) scAction(action, params ?? Object.fromEntries(named));
  });
  addEventListener("submit", (event) => event.preventDefault());

  /** A view on a form's field gives the form its named inputs. */
  function sendFields() {
    const inputs = /** @type {NodeListOf<HTMLInputElement>} */ (
      document.querySelectorAll(":is(input, select, textarea)[name]:not([type=radio]:not(:checked))")
    );
    const valueOf = (/** @type {HTMLInputElement} */ input) =>
      input.type === "checkbox" ? String(input.checked) : input.value;
    send({ type: "fields", fields: [...inputs].map((input) => [input.name, valueOf(input)]) });
  }
  for (const type of ["input", "change", "click", "load"]) addEventListener(type, sendFields);

  addEventListener("DOMContentLoaded", () => {
    let overflow = 0;
    new ResizeObserver(() => {
      const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
      // Content that is sized by the frame would otherwise grow with it for ever.
      if (height - innerHeight !== overflow) send({ type: "height", height });
      overflow = height - innerHeight;
    }).observe(document.documentElement);
  });

  dress(JSON.parse(window.name));
  Object.assign(window, { scAction });
})();
