import { listenForActions } from "./actions.js";
import { repaint } from "./core.js";
import { listenToEmbeds } from "./embeds.js";
import { listenForIdleness } from "./idle.js";
import { listenToFrames } from "./frames.js";
import { listenForKeys } from "./keyboard.js";
import { listenForKeypads } from "./keypad.js";
import { listenForLetters } from "./letters.js";
import { start } from "./start.js";
import { prefersDark } from "./theme.js";
import { listenForViewState } from "./view-state.js";

listenForIdleness();
listenForKeys();
listenForActions();
listenForKeypads();
listenForLetters();
listenForViewState();
listenToFrames();
listenToEmbeds();
window.addEventListener("till:repaint", repaint);
prefersDark.addEventListener("change", repaint);
// The webview's own menu offers Back and Reload, which mean nothing on a till.
window.addEventListener("contextmenu", (event) => {
  if (!(event.target instanceof HTMLInputElement)) event.preventDefault();
});

start();
