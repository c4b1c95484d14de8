import assert from "node:assert/strict";
import { test } from "node:test";

import { openDemo } from "./support/till.js";

test("a manager reads each report", async (t) => {
  const till = await openDemo(t);
  /** @param {string} link */
  const open = async (link) => {
    await till.act("nav:home");
    await till.tap("Office");
    await till.tap(link);
  };
  await till.act("product:save", { name: "<b>Apron</b>", code: "AP", price: "40", cost: "15" });
  await till.act("cart:add_product", { product_code: "AP", quantity: 2 });
  await till.act("cart:discount", { discount_amount: 25, discount_type: "percentage" });
  await till.act("payment:add", { method: "card" });
  await till.act("voucher:sell", { amount: 50 });
  const { context } = await till.act("payment:add", { method: "card" });
  await till.act("customer:save", { firstname: "Sam", lastname: "Ames", add_to_cart: true });
  await till.act("cart:add_product", { product_code: "AP", quantity: 10 });
  await till.act("cart:deposit:set", { pay_now: 100, hold: true, recipient: "Sam" });
  await till.act("payment:add", { method: "card" });
  await till.act("cart:add_product", { product_code: "AP" });
  await till.act("cart:void");

  // Two aprons for 60.00 and ten for 400.00, with 8.25% of tax. The twelve cost 180.00.
  await open("Sales report");
  await till.expectText("Margin $280.00 Vouchers sold $50.00");
  await till.tap("Product");
  await till.expectText("<b>Apron</b> AP 2 12 $20.00 $37.95 $497.95 $180.00 $280.00", "tbody");
  await till.audit("sales-by-product");
  await till.tap("Category");
  await till.expectText("No category 12", "tbody");
  await till.tap("Tax rate");
  await till.expectText("8.25% 2 $460.00 $37.95 $497.95", "tbody");
  await till.audit("sales-by-tax");

  await open("Stock value");
  // Forty mugs that cost 6.60 and sell for 12.00.
  await till.expectText("SKU123 40 $6.60 $12.00 $264.00 $480.00", "tbody");
  await till.audit("stock-value");

  await open("Owing and owed");
  // The demo store starts with a voucher of 25.00.
  await till.expectText("Total $75.00 $333.00 $100.00", "tfoot");
  await till.audit("balances");
  await till.tap("Vouchers");
  await till.expectText("Total $75.00 $0.00 $0.00", "tfoot");
  assert.ok(!(await till.text("tbody")).includes(context.voucher_codes[0]));
  await till.tap("All");
  await till.expectText("Sam Ames", "tbody");

  await open("Exceptions");
  await till.expectText("Manager 1 $43.30", "tbody");
  await till.audit("exceptions");
});
