// The customer display draws what it is sent. The core answers nothing that it might ask.

/** @typedef {{html: string, styles: string, theme: string, language: string}} Drawn */

import { morph } from "./morph.js";
import { prefersDark, themeFor } from "./theme.js";

const root = document.documentElement;
const display = /** @type {HTMLElement} */ (document.getElementById("display"));
const storeStyles = document.head.appendChild(document.createElement("style"));

function draw() {
  /** @type {Drawn | undefined} */
  const drawn = Reflect.get(window, "drawn");
  if (!drawn) return;
  root.dataset.theme = themeFor(drawn.theme);
  root.lang = drawn.language;
  if (storeStyles.textContent !== drawn.styles) storeStyles.textContent = drawn.styles;
  morph(display, drawn.html);
  display.querySelector("[data-reveal]")?.scrollIntoView({ block: "nearest" });
}

window.addEventListener("till:display", draw);
window.addEventListener("resize", draw);
prefersDark.addEventListener("change", draw);
window.addEventListener("contextmenu", (event) => event.preventDefault());
draw();
