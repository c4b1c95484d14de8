// A cashier who has only a touch screen, and one who has only keys.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openDemo, openTill } from "./support/till.js";

const MUG = "9520142000368";

test("a cashier works by touch alone", async (t) => {
  const till = await openTill(t);
  const tapAll = async (...names) => {
    for (const name of names) await till.tap(name);
  };
  const digits = (text) => [...text].map((digit) => `[data-press="${digit}"]`);
  const letters = (text) => [...text].map((letter) => `[data-letter="${letter}"]`);
  await tapAll("Try the demo store", "Cashier", ...digits("1357"), "Sign in");
  await tapAll(...digits("50"), "Start selling");

  await t.test("a scanned cash sale takes two taps after the last scan", async () => {
    await till.scan([MUG, MUG]);
    await tapAll("Pay", "$30");
    // 24.00 and 8.25% is 25.98.
    assert.equal(await till.text("#change"), "$4.02");
    await till.scan(MUG);
    await tapAll("Pay", "Exact cash");
    await till.expectScreen("sale_complete");
  });

  await t.test("the on-screen keyboard searches and fills in a form", async () => {
    await tapAll("Settings", "Screen and scanner", "On-screen keyboard", "Save", "Sell");
    await tapAll("Search products", ...letters("honeq"), "[data-letter=backspace]");
    await till.expectText(/^Wildflower Honey/, "#products");
    await till.audit("letters");
    await till.tap("Wildflower Honey");
    assert.equal(await till.run(() => document.getElementById("keyboard").offsetHeight), 0);

    await tapAll("Add customer", "New customer", "Last name", "Capitals", ...letters("lee"));
    await tapAll("Email", ...letters("l@example.com"));
    await till.audit("letters-form");
    await till.tap("Save customer");
    await till.expectText("Lee l@example.com", "#cart");
    await tapAll("Pay", "Card", "Record payment");
  });

  await t.test("cash goes to the safe, and the drawer is counted", async () => {
    await tapAll("Shift", "Cash out", ...digits("20"), "To the safe", "Take cash out");
    await tapAll(...digits("2468"), "Approve");
    await till.expectText("To the safe");
    await tapAll("Count and close", ...digits("60"), "Close shift", "Confirm and close");
    // 50.00 + 25.98 + 12.99 - 20.00 is 68.97.
    await till.expectText("$8.97 short", ".page-header");
    await till.audit("closed-short");
  });
});

test("a cashier works by keys alone", async (t) => {
  const till = await openDemo(t, { user: "Cashier" });
  await till.press("Ctrl+L", "ArrowDown");
  await till.type("2468");
  await till.press("Enter");
  await till.expectText("Manager", "#status");

  await till.type("honey");
  await till.press("ArrowDown", "Enter");
  await till.type("tote");
  assert.equal(await till.value("Search products"), "tote");
  await till.press("ArrowDown", "Enter", "Escape");
  assert.equal(await till.value("Search products"), "");
  await till.expectText(/Wildflower Honey.*Canvas Tote/, "#cart");

  await till.press("F8", "ArrowDown", "Enter");
  await till.expectScreen("cart_discount");
});

test("the main screens pass axe-core, light and dark", async (t) => {
  const till = await openDemo(t);
  await till.scan(MUG);
  await till.act("payment:add", { method: "cash" });
  await till.scan(MUG);
  const pages = ["Sell", "Orders", "Customers", "Products", "Pickups", "Shift", "Office", "Settings"];
  for (const theme of ["light", "dark"]) {
    await till.act("settings:device", { theme });
    for (const name of pages) {
      await till.tap(name);
      await till.audit(`${theme}-${name.toLowerCase()}`);
    }
    for (const action of ["nav:checkout", "nav:session_end", "lock"]) {
      await till.act(action);
      await till.audit(`${theme}-${await till.screen()}`);
    }
    await till.act("session:sign_in", { user: "Manager", pin: "2468" });
  }
});
