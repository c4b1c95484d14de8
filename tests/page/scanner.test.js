import assert from "node:assert/strict";
import { test } from "node:test";

import { Scanner } from "../../ui/page/js/scanner.js";

const usKey = (key) => ({
  key,
  code: /\d/.test(key)
    ? `Digit${key}`
    : ({ ".": "Period", "-": "Minus" }[key] ?? `Key${key.toUpperCase()}`),
  shiftKey: /[A-Z]/.test(key),
});
const us = (text) => [...text].map(usKey);

/** The keys that a US scanner presses for `sent`, as a system with another layout reads them. */
const readAs = (sent, read) => us(sent).map((key, place) => ({ ...key, key: [...read][place] }));

function typist(scanner = new Scanner()) {
  let timeStamp = 0;
  return (keys, gap, focus = "nothing", pause = 1000) => {
    timeStamp += pause;
    const presses = [...keys, { key: "Enter", code: "Enter", shiftKey: false }];
    const codes = presses.map((key) =>
      scanner.press({ ...key, timeStamp: (timeStamp += gap) }, focus),
    );
    return codes.filter((code) => code !== null);
  };
}

for (const gap of [5, 80, 140]) {
  for (const focus of ["nothing", "amount", "text"]) {
    test(`a code at ${gap} ms a key is one whole scan with the focus on ${focus}`, () => {
      assert.deepEqual(typist()(us("4006381333931"), gap, focus), ["4006381333931"]);
    });
  }
}

test("the gap can be set for a slower scanner", () => {
  assert.deepEqual(typist()(us("40173894"), 300), []);
  assert.deepEqual(typist(Object.assign(new Scanner(), { gapMs: 350 }))(us("40173894"), 300), [
    "40173894",
  ]);
});

test("a US scanner is understood under Belgian, Russian and German layouts", () => {
  assert.deepEqual(typist()(readAs("40173894", `'à&è"!ç'`), 5), ["40173894"]);
  assert.deepEqual(typist()(readAs("SKU123", "ЫЛГ123"), 5), ["SKU123"]);
  assert.deepEqual(typist()(readAs("R1-0042", "R1ß0042"), 5), ["R1-0042"]);
});

test("a scanner set to the system's own layout is taken at its word", () => {
  const shiftedDigits = us("40173894").map((key) => ({ ...key, shiftKey: true }));
  const azertyA = { key: "A", code: "KeyQ", shiftKey: true };
  assert.deepEqual(typist()([azertyA, ...shiftedDigits], 5), ["A40173894"]);
});

test("Shift between letters does not end a scan", () => {
  const shift = { key: "Shift", code: "ShiftLeft", shiftKey: true };
  assert.deepEqual(
    typist()(
      us("SKU").flatMap((key) => [shift, key]),
      5,
    ),
    ["SKU"],
  );
});

test("a quick typist's amounts and words stay typing", () => {
  for (const amount of ["20", "100", "150000", "12345.67"]) {
    assert.deepEqual(typist()(us(amount), 90, "amount"), []);
  }
  assert.deepEqual(typist()(us("sourdough"), 90, "text"), []);
});

test("a slow scan of a code with letters is never an amount", () => {
  assert.deepEqual(typist()(us("SKU123"), 140, "amount"), ["SKU123"]);
});

test("keys typed a while before are no part of the scan", () => {
  const scanner = new Scanner();
  scanner.press({ ...usKey("7"), timeStamp: 0 }, "amount");
  assert.deepEqual(typist(scanner)(us("40173894"), 5, "amount"), ["40173894"]);
});

test("none of twenty scans a second is dropped", () => {
  const type = typist();
  const codes = Array.from({ length: 200 }, (_, count) => `${40000000 + count}`);
  assert.deepEqual(
    codes.flatMap((code) => type(us(code), 5, "text", 5)),
    codes,
  );
});
