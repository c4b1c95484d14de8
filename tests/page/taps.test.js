import assert from "node:assert/strict";
import { test } from "node:test";

import { Taps } from "../../ui/page/js/taps.js";

function after(gesture) {
  const taps = new Taps();
  taps.isEcho({ ...gesture, timeStamp: 0 });
  taps.spend();
  return taps;
}

test("a second tap 80 ms later in the same place is an echo", () => {
  assert.equal(after({ x: 500, y: 300 }).isEcho({ x: 504, y: 297, timeStamp: 80 }), true);
});

test("a later tap, a tap elsewhere and another key all count", () => {
  assert.equal(after({ x: 500, y: 300 }).isEcho({ x: 500, y: 300, timeStamp: 600 }), false);
  assert.equal(after({ x: 500, y: 300 }).isEcho({ x: 500, y: 400, timeStamp: 80 }), false);
  assert.equal(after({ key: "F9" }).isEcho({ key: "Enter", timeStamp: 80 }), false);
});

test("Enter twice is an echo, and tapping a keypad twice is not", () => {
  assert.equal(after({ key: "Enter" }).isEcho({ key: "Enter", timeStamp: 80 }), true);
  const taps = new Taps();
  taps.isEcho({ x: 1, y: 1, timeStamp: 0 });
  assert.equal(taps.isEcho({ x: 1, y: 1, timeStamp: 80 }), false);
});
