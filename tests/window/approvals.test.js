// The demo store adds 8.25% tax, rounded on each line.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openDemo } from "./support/till.js";

const [MUG, CHAIR, RADIO] = ["9520142000368", "9520142000429", "9520142000474"];
const approval = { approver: "Manager", approver_pin: "2468" };

test("what a manager is shown", async (t) => {
  const till = await openDemo(t, { user: "Cashier" });
  const approve = async () => {
    await till.expectScreen("approval");
    await till.type("2468");
    await till.press("Enter");
  };
  const addCustomer = () => till.act("customer:save", { lastname: "Whitlock", add_to_cart: true });

  await t.test("a split sale goes back as it was paid, and another way is asked", async () => {
    await addCustomer();
    await till.scan([CHAIR, MUG]);
    await till.act("payment:add", { method: "card", amount: "300" });
    // 312.84 and 12.99 leave 25.83 for cash.
    const { context } = await till.act("payment:add", { method: "cash" });
    await till.scan(context.receipt_number);
    await till.tap("Select all");
    await till.tap("Return these");
    await till.expectText("A refund of $312.84 for 1 × Porch", "#modals");
    await till.expectText("$325.83 goes back to the customer Customer: Whitlock", "#modals");
    await till.audit("approval-of-refund");
    await approve();
    await till.tap("Refund");
    await till.expectText("$300.00 back by Card $25.83 back by Cash");
    await till.audit("ways-back");
    assert.equal(await till.value("Amount"), "300.00");
    await till.type("325.83");
    await till.tap("Give refund");
    await till.expectText("$25.83 is refunded by Card, which is not how it was paid", "#modals");
    await till.audit("approval-of-tender");
    await till.press("Escape");
    await till.tap("$25.83 back by Cash");
    await till.tap("$300.00 back by Card");
    await till.expectText("Refunded $325.83");
  });

  await t.test("a return of one radio in two says which", async () => {
    await till.tap("New sale");
    await addCustomer();
    await till.scan(RADIO);
    await till.type("R-1,R-2");
    await till.press("Enter");
    const { context } = await till.act("payment:add", { method: "card" });
    await till.scan(context.receipt_number);
    await till.tap("One fewer");
    await till.tap("Return these");
    await till.expectText("by its serial number", "[data-error]");
    await till.tap("R-2");
    await till.audit("return-of-a-unit");
    // A second tap on that button so soon would pass for half of a double tap.
    await till.press("Enter");
    await approve();
    await till.expectText("R-2", "#cart");
    await till.act("cart:void", approval);
  });

  await t.test("a parked sale says when its tax has changed", async () => {
    await till.scan(MUG);
    const { context } = await till.act("cart:park");
    await till.act("tax:save", { name: "City", rate: "1", default: true, ...approval });
    await till.act("cart:resume", { cart_sc_id: context.cart_sc_id });
    await till.expectText("the total is $13.11 and no longer $12.99", "#modals");
    await till.audit("retaxed");
    await till.tap("OK");
    await till.tap("Remove");
    await till.act("office:open", { name: "journal", ...approval });
    await till.expectText("Emptied a cart, taking out $12.00 · 1 × Enamel Camp Mug");
    await till.audit("journal-of-carts");
  });
});
