// Locks the till when nobody has touched it for as long as the store allows.

import { run } from "./actions.js";
import { inTurn } from "./core.js";

const CHECK_EVERY_MS = 1000;

/** By the wall clock, so that time asleep counts. */
let touchedAt = Date.now();

function lockIfIdle() {
  const limit = Number(document.documentElement.dataset.lockAfter);
  // A clock that was set back must not put the lock off.
  touchedAt = Math.min(touchedAt, Date.now());
  if (!limit || Date.now() - touchedAt < limit) return;
  touchedAt = Date.now();
  inTurn(() => run({ action: "lock" }));
}

export function listenForIdleness() {
  for (const type of ["keydown", "pointerdown", "wheel"]) {
    window.addEventListener(type, () => (touchedAt = Date.now()), { capture: true, passive: true });
  }
  setInterval(lockIfIdle, CHECK_EVERY_MS);
}
