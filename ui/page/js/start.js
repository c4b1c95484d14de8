// The first paint. A till that cannot open has no views, so the page itself says why.

import { call, inTurn } from "./core.js";

/**
 * @param {string} tag
 * @param {object} properties
 */
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** @param {unknown} cause */
function showFailure(cause) {
  const panel = element("div", { id: "unopened", className: "page centered empty", role: "alert" });
  panel.append(
    element("h1", { textContent: "The till cannot open" }),
    element("p", { textContent: String(cause) }),
    element("button", { className: "button primary", textContent: "Try again", onclick: start }),
  );
  document.getElementById("pages")?.append(panel);
  document.documentElement.dataset.screen = "unopened";
}

export function start() {
  inTurn(async () => {
    document.getElementById("unopened")?.remove();
    await call("paint", { everything: true }).catch(showFailure);
    // The launch benchmark reads this.
    performance.mark("ready");
  });
}
