import assert from "node:assert/strict";
import { test } from "node:test";

import { openTill } from "./support/till.js";

const [MUG, SOURDOUGH, HONEY] = ["9520142000368", "9520142000115", "9520142000313"];

test("the demo store's screens pass axe-core, light and dark, small and large", async (t) => {
  const till = await openTill(t);
  await till.tap("Try the demo store");
  await till.audit("sign-in");
  await till.tap("Cashier");
  await till.type("1357");
  await till.press("Enter");
  await till.expectScreen("open_shift");
  await till.press("Enter");
  await till.audit("home-empty");

  await till.scan([MUG, SOURDOUGH, SOURDOUGH, HONEY]);
  await till.tap("Coffee & Drinks");
  await till.tap("Drip Coffee");
  await till.audit("variants");
  await till.tap("Large");
  await till.tap("All products");
  await till.tap("Aged Cheddar");
  await till.type("0.75");
  await till.audit("weight");
  await till.tap("Add to sale");
  await till.tap("Add customer");
  await till.audit("customers");
  await till.tap("New customer");
  await till.audit("customer-form");
  await till.press("Escape");
  await till.type("ibanez");
  await till.press("Enter");
  await till.expectText("Mateo Ibáñez", "#cart");
  await till.audit("home");
  await till.tap("Park");
  await till.tap("Parked");
  await till.audit("parked");
  await till.press("Enter");

  await till.tap("Enamel Camp Mug");
  await till.tap("#cart .cart-line .list-row");
  await till.audit("cart-item");
  await till.fill("Or percent off", "50");
  await till.tap("Save");
  await till.expectScreen("approval");
  await till.audit("approval");
  await till.type("2468");
  await till.press("Enter");
  await till.expectScreen("home");
  assert.match(await till.text("#cart"), / off/);

  await till.act("modal:open:alert", { alert: "Ask to see proof of age." });
  await till.audit("alert");
  await till.tap("OK");
  await till.tap("Pay");
  await till.audit("payment");
  await till.tap("Settings");
  await till.audit("settings");
  await till.tap("Screen and scanner");
  await till.tap("Dark");
  await till.audit("device");
  await till.tap("Save");
  await till.tap("Sell");
  await till.audit("home-dark");

  await till.resize(1920, 1080);
  await till.screenshot("home-dark-large");
  await till.tap("Pay");
  await till.tap("Card");
  await till.fill("Amount", "20");
  await till.tap("Record payment");
  await till.audit("payment-dark-large");
  await till.act("settings:device", { theme: "light" });
  await till.tap("$50");
  await till.screenshot("complete-large");
  await till.resize(1024, 768);
  await till.audit("complete");
});
