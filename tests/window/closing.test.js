import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";

import { openDemo } from "./support/till.js";

const approval = { approver: "Manager", approver_pin: "2468" };
/** Longer than a double tap, so that each key counts. */
const BETWEEN_KEYS_MS = 600;

test("a day adds up, and no run of Enters closes it", async (t) => {
  const till = await openDemo(t, { user: "Cashier" });
  await till.act("product:save", { name: "Coat", code: "CO", price: "200", ...approval });
  // 200.00 less 10% is 180.00, and 8.25% of that is 14.85.
  await till.act("cart:add_product", { product_code: "CO" });
  await till.act("cart:discount", { discount_type: "percentage", discount_amount: "10" });
  await till.expectText("Subtotal after $20.00 off $180.00");
  await till.audit("discounted-cart");
  await till.act("cart:deposit:set", { pay_now: "50", hold: true, recipient: "Sam" });
  const { context } = await till.act("payment:add", { method: "cash" });
  await till.act("nav:orders:record", { order_id: context.order_sc_id });
  await till.expectText("Subtotal after $20.00 off $180.00");
  await till.audit("discounted-order");
  await till.act("voucher:sell", { amount: "30" });
  await till.act("payment:add", { method: "card" });
  await till.act("cart:add_product", { product_code: "CO" });
  await till.act("cart:park");

  await till.act("screen:open", { name: "shift", replace: "true" });
  await till.tap("Cash out");
  await till.type("900");
  await till.tap("To the bank");
  await till.tap("Take cash out");
  await till.expectText("Take $900.00 out of the drawer");
  await till.audit("cash-out-approval");
  await till.type("2468");
  await till.tap("Approve");
  await till.expectText("$900.00 is more than the drawer should hold.");
  await till.audit("cash-out-warning");
  await till.tap("Change the amount");
  await till.expectScreen("cash_out");
  assert.equal(await till.value("Amount"), "900");
  await till.press("Escape");

  await till.tap("Count and close");
  await till.expectText("1 sale is still parked");
  await till.type("3");
  await till.audit("count-total");
  for (const screen of ["confirm_close", "end_shift", "confirm_close", "end_shift"]) {
    await pause(BETWEEN_KEYS_MS);
    await till.press("Enter");
    await till.expectScreen(screen);
  }
  assert.equal(await till.value("[name=counted_cash]"), "3");
  await till.fill("[name=counted_cash]", "149");
  await till.tap("Close shift");
  await till.expectText("Cash $149.00", ".dialog");
  assert.doesNotMatch(await till.text(), /150\.00/);
  await till.audit("confirm-close");
  await till.tap("Confirm and close");

  await till.expectText("Takings $194.85 Vouchers sold $30.00 Left owing -$144.85");
  await till.expectText("Cash sales $50.00 Card $30.00 Total taken $80.00");
  await till.expectText("Cash $150.00 $149.00 $1.00 short");
  await till.audit("z-equation");
  await till.run(() => document.querySelector(".page .list")?.scrollIntoView());
  await till.audit("z-drawer");
});
