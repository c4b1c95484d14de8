import assert from "node:assert/strict";
import { test } from "node:test";

import { openDemo } from "./support/till.js";

async function sell(till, product_code, method) {
  await till.act("cart:add_product", { product_code });
  const { context } = await till.act("payment:add", { method });
  await till.act("nav:home");
  return context;
}

async function openOffice(till, link) {
  await till.act("nav:home");
  await till.tap("Office");
  await till.tap(link);
}

const approval = { approver: "Manager", approver_pin: "2468" };

test("a cashier counts a short drawer blind, and a manager looks into it", async (t) => {
  const till = await openDemo(t, { user: "Cashier" });
  await till.act("product:save", { name: "Apron", code: "AP", price: "40", ...approval });
  // 40.00 and 8.25% is 43.30.
  await sell(till, "AP", "cash");
  await sell(till, "AP", "card");

  await openOffice(till, "This shift");
  await till.tap("Cash out");
  await till.type("15");
  await till.fill("Reason", "Window cleaner");
  await till.audit("cash-out");
  await till.tap("Take cash out");
  await till.expectScreen("approval");
  await till.type("2468");
  await till.tap("Approve");
  await till.expectScreen("shift");
  await till.expectText("Window cleaner");
  await till.audit("shift");

  await till.tap("Count and close");
  await till.tap("Count notes and coins");
  await till.fill("[name=pieces_2000]", "6");
  await till.fill("[name=pieces_100]", "3");
  await till.fill("[name=pieces_10]", "3");
  await till.press("Enter");
  await till.expectText("$123.30", "#counted-cash");
  assert.doesNotMatch(await till.text(), /128\.30|43\.30/);
  await till.fill("Bank deposit reference", "BAG-7");
  await till.audit("count-pieces");
  await till.tap("Close shift");
  await till.expectText("Cash $123.30", ".dialog");
  await till.tap("Confirm and close");
  await till.expectText("Cash $128.30 $123.30 $5.00 short");
  await till.audit("z-short");

  await till.act("session:sign_in", { user: "Manager", pin: "2468" });
  await openOffice(till, "Past shifts");
  await till.audit("past-shifts");
  await till.tap("Z report 1");
  await till.expectText("BAG-7");
  await openOffice(till, "Journal");
  await till.expectText("Took $15.00 out of the drawer: Window cleaner Cashier Manager");
  await till.audit("journal");
  await openOffice(till, "Sales report");
  await till.audit("sales-by-day");
  await till.tap("Tender");
  await till.expectText("Card 1 $43.30 Cash 1 $43.30", "tbody");
  await till.audit("sales-by-tender");
});

test("a manager edits a product, the staff and the store", async (t) => {
  const till = await openDemo(t);
  await till.act("screen:open", { name: "office" });
  await till.audit("office");
  await till.tap("Products and prices");
  await till.audit("edit-products");
  await till.type("SKU123");
  await till.press("Enter");
  await till.expectScreen("product_form");
  await till.fill("Name", "<b>Big</b> Mug");
  await till.fill("Barcode", "");
  await till.scan("4006381333931");
  await till.fill("Price", "12.345");
  await till.tap("Save product");
  await till.expectText("decimal places", "[data-error]");
  await till.fill("Price", "20");
  await till.fill("[name=tax]", "exempt");
  await till.audit("product-form");
  await till.tap("Save product");
  await till.expectScreen("edit_products");

  await openOffice(till, "Tax rates");
  await till.tap("Sales tax");
  await till.audit("tax-form");
  await till.tap("Save rate");
  await till.expectText("8.25%");

  await openOffice(till, "Delivery rates");
  await till.tap("Local delivery");
  await till.fill("Price", "6.25");
  await till.audit("delivery-rate-form");
  await till.tap("Save");
  await till.expectText("Local delivery $6.25 Ground shipping $9.50");
  await till.audit("delivery-rates");

  await openOffice(till, "Staff");
  await till.tap("Add a person");
  await till.fill("Name", "Relief");
  await till.fill("PIN", "4321");
  await till.audit("staff-form");
  await till.tap("Save");
  await till.expectText("Relief Discounts up to 0% Cashier");
  await till.audit("edit-staff");

  await openOffice(till, "Store settings");
  await till.fill("Store name", "Rye Alone");
  await till.audit("edit-store");
  await till.tap("Paying");
  await till.fill("Round cash to", "0.05");
  await till.audit("edit-store-paying");
  await till.tap("Selling");
  await till.fill("Least deposit", "10");
  await till.audit("edit-store-selling");
  await till.tap("Save settings");
  await till.expectText("Rye Alone", "#status");
  assert.equal(await till.value("Least deposit"), "10");
  await till.tap("Paying");
  assert.equal(await till.value("Round cash to"), "0.05");

  await till.act("nav:home");
  await till.scan("4006381333931");
  await till.expectText("<b>Big</b> Mug", "#cart");
  await till.expectText("$20.00", "#total");
});

test("a shelf is counted by scanning, and stock is requested and taken in", async (t) => {
  const till = await openDemo(t);
  await openOffice(till, "Adjustments and stocktakes");
  await till.tap("Count stock");
  await till.scan(["COF111", "COF111", "SKU123"]);
  await till.expectText("24 expected -22");
  await till.fill("Quantity of Porch Blend Coffee, Whole Bean", "23");
  await till.expectText("24 expected -1");
  await till.audit("stocktake");
  await till.tap("Finish the count");
  await till.expectScreen("stock_adjustments");
  await till.audit("stock-adjustments");

  await openOffice(till, "Stock requests");
  await till.tap("Request stock");
  await till.type("whole bean");
  await till.tap("Porch Blend Coffee, Whole Bean");
  await till.fill("Quantity of Porch", "10");
  await till.audit("request-sheet");
  await till.tap("Make the request");
  await till.tap("The Barn");
  await till.audit("stock-request");
  await till.tap("Take the stock in");
  await till.expectText("Received");

  await openOffice(till, "Stock levels");
  await till.audit("stock-levels");
  await till.type("COF111");
  await till.expectText("COF111 33");
  await openOffice(till, "Suppliers");
  await till.expectText("Blanco River Mill");
  await till.audit("suppliers");
});

test("an idle till locks, and the cart is there afterwards", async (t) => {
  const till = await openDemo(t);
  await till.act("store:save", { "pos.settings.lock.inactivity_timeout_minutes": "30" });
  await till.scan("SKU123");
  const total = await till.text("#total");
  await till.run(() => {
    const now = Date.now;
    Date.now = () => now() + 31 * 60_000;
  });
  await till.expectScreen("sign_in");
  await till.act("session:sign_in", { user: "Cashier", pin: "1357" });
  await till.expectText(total, "#total");
});
