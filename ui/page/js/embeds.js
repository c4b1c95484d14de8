// `<till-embed>`, which `parts/embed` prints: a Lightning component on one of the store's sites.

import { invoke } from "./core.js";

/** A frame does not tell when it fails to load, so silence has to stand for that. */
const PATIENCE_MS = 8000;
const TALLEST_PX = 10_000;
const LONGEST_MESSAGE = 300;

class Embed extends HTMLElement {
  static observedAttributes = ["data-component", "data-url", "data-claims", "data-customer"];

  /** Shows the child of its name. */
  notice = document.createElement("slot");
  /** @type {HTMLIFrameElement | undefined} */
  iframe;
  site = "";
  timer = 0;
  attempts = 0;

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(this.notice);
    this.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest("[data-retry]")) this.load();
    });
  }

  attributeChangedCallback() {
    // One load for all the attributes that a paint changes.
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.load());
  }

  async load() {
    const attempt = (this.attempts += 1);
    this.iframe?.remove();
    this.show(navigator.onLine ? "connecting" : "offline");
    if (!this.isConnected) return;
    try {
      const { component = "", url, claims } = this.dataset;
      const asked = { component, page: url || null, claims: JSON.parse(claims || "null") ?? {} };
      const signed = await invoke("embed", asked);
      if (attempt === this.attempts) this.open(signed);
    } catch (refusal) {
      if (attempt === this.attempts) this.fail(refusal);
    }
  }

  /** @param {{address: string, origin: string}} signed */
  open({ address, origin }) {
    const iframe = document.createElement("iframe");
    iframe.setAttribute("sandbox", "allow-scripts allow-forms allow-same-origin");
    iframe.style.cssText = "display: block; width: 100%; height: 0; border: 0";
    Object.assign(iframe, { title: this.dataset.component, referrerPolicy: "no-referrer", src: address });
    this.site = origin;
    this.shadowRoot?.append((this.iframe = iframe));
    this.timer = setTimeout(() => this.show("offline"), PATIENCE_MS);
  }

  /** @param {"connecting" | "offline" | "failed" | "nothing"} state */
  show(state) {
    clearTimeout(this.timer);
    this.notice.name = state;
  }

  /** @param {unknown} cause */
  fail(cause) {
    this.iframe?.remove();
    this.querySelector("[data-cause]")?.replaceChildren(String(cause).slice(0, LONGEST_MESSAGE));
    this.show("failed");
  }

  /** @param {MessageEvent} event */
  receive({ source, origin, data }) {
    if (!this.iframe || source !== this.iframe.contentWindow || origin !== this.site) return;
    if (data?.component !== this.dataset.component) return;
    if (data.type === "SC_AUTH_ERROR") {
      this.fail(data.message ?? data.type);
    } else if (data.type === "SC_RESIZE" && data.height >= 0) {
      this.iframe.style.height = `${Math.min(data.height, TALLEST_PX)}px`;
      this.show("nothing");
    }
  }
}

export function listenToEmbeds() {
  const embeds = () => /** @type {Embed[]} */ ([...document.querySelectorAll("till-embed")]);
  customElements.define("till-embed", Embed);
  window.addEventListener("message", (event) => embeds().forEach((embed) => embed.receive(event)));
  window.addEventListener("online", () => {
    for (const embed of embeds()) if (embed.notice.name === "offline") embed.load();
  });
}
