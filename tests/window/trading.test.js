// The demo store adds 8.25% tax, rounded on each line.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openDemo } from "./support/till.js";

const [RADIO, CHAIR, PRESS] = ["9520142000474", "9520142000429", "9520142000481"];
const MUG = "9520142000368";

test("a cashier's trade", async (t) => {
  const till = await openDemo(t, { user: "Cashier" });
  const receiptNumber = async () => (await till.text("#pages")).match(/\w{6}-\d{6}/)[0];
  const menu = async (item) => {
    await till.press("F8");
    await till.tap(item);
  };
  const approve = async () => {
    await till.expectScreen("approval");
    await till.type("2468");
    await till.press("Enter");
  };
  const step = (name, work) =>
    t.test(name, async () => {
      await till.act("session:sign_in", { user: "Cashier", pin: "1357" });
      await till.act("cart:void", { approver: "Manager", approver_pin: "2468" });
      await work();
    });

  await step("a discount over the limit waits for a manager's PIN", async () => {
    await till.scan(CHAIR);
    await till.press("F8");
    await till.audit("cart-menu");
    await till.tap("Discount");
    await till.tap("20%");
    // 289.00 less 57.80 is 231.20, and its tax 19.07.
    await till.expectText("New total $250.27");
    await till.audit("discount");
    await till.tap("Apply discount");
    await till.expectText("A cart discount of $57.80 (20%) on 1 × Porch");
    await till.type("1357");
    await till.press("Enter");
    await till.expectText("not Manager's PIN", "[data-error]");
    await till.press("Escape");
    await till.expectText("$312.84", "#total");
    await till.tap("Apply discount");
    await approve();
    await till.expectScreen("home");
    await till.expectText("$250.27", "#total");
    await menu("Void the sale");
    await till.audit("void");
    await till.press("Enter");
    await approve();
    await till.expectText("Ready for a sale", "#cart");
  });

  await step("an exchange starts from the receipt, and settles the difference", async () => {
    await till.scan([MUG, MUG, CHAIR]);
    await till.tap("Pay");
    await till.tap("Exact cash");
    await till.expectScreen("sale_complete");
    const receipt = await receiptNumber();
    await till.tap("New sale");
    await menu("Return or exchange");
    await till.expectText(receipt);
    await till.audit("find-sale");
    await till.press("Escape");

    await till.scan(receipt);
    await till.fill("Quantity of Enamel Camp Mug", "3");
    await till.expectText("Only 2 can come back");
    await till.tap("Select all");
    await till.expectText("Worth $338.82");
    await till.tap("One fewer Porch");
    await till.tap("One fewer Enamel");
    await till.expectText("Worth $12.99");
    await till.audit("return");
    await till.tap("Return these");
    await approve();
    // A skillet at 34.00 and 2.81 tax, less the mug.
    await till.tap("Cast Iron Skillet");
    await till.expectText("$23.82", "#total");
    await till.audit("exchange");
    await till.tap("Pay");
    await till.tap("$30");
    await till.expectText("$6.18", "#change");

    await till.scan(receipt);
    await till.expectText("1 can come back");
    await till.tap("One more Enamel");
    await till.fill("Refund for Enamel Camp Mug", "5");
    await till.expectText("Worth $5.00");
    await till.tap("Return these");
    await approve();
    await till.tap("Refund");
    await till.expectText("$5.00 back by Cash");
    await till.audit("refund");
    await till.tap("Exact cash");
    await till.expectText("Refunded $5.00");
  });

  await step("a lay-by is paid off in instalments, and then handed over", async () => {
    await till.scan(CHAIR);
    await menu("Deposit or lay-by");
    await till.tap("Least");
    await till.expectText("To pay now $50.00", "#modals");
    await till.tap("25%");
    // A quarter of 312.84.
    await till.expectText("To pay now $78.21 To pay later $234.63", "#modals");
    await till.fill("Held for", "Ada Whitlock");
    await till.audit("deposit");
    await till.tap("Set deposit");
    await till.audit("lay-by");
    await till.tap("Pay $78.21");
    await till.tap("Exact cash");
    await till.expectText("$234.63 is left to pay later");
    const receipt = await receiptNumber();

    await till.scan(receipt);
    await till.audit("return-owing");
    await till.tap("Take payment");
    await till.type("100");
    await till.audit("take-balance");
    await till.tap("Go to payment");
    await till.tap("Exact cash");
    await till.expectText("$134.63 is left to pay later");

    await till.tap("Pickups");
    await till.tap("Owes $134.63");
    await till.audit("hold-owing");
    await till.tap("Take payment");
    await till.tap("Go to payment");
    await till.tap("Card");
    await till.tap("Record payment");
    await till.audit("paid-off");
    await till.tap("Hold: goods to hand over");
    await till.tap("Hand over");
    await till.expectText("Handed over", "#notices");
  });

  await step("part of a sale is delivered, from packing to hand-over", async () => {
    await till.scan([MUG, CHAIR]);
    await till.act("cart:add_contact", { contact_sc_id: "contact-mateo" });
    await menu("Pickup or delivery");
    await till.tap("Delivery");
    assert.equal(await till.value("Street"), "402 Cypress Bend");
    await till.tap("Ground shipping");
    await till.tap("1 × Enamel Camp Mug");
    await till.audit("delivery");
    await till.tap("Confirm");
    // 12.99, 312.84 and 9.50.
    await till.expectText("$335.33", "#total");
    await till.audit("delivery-cart");
    await till.tap("Pay");
    await till.tap("Exact cash");

    await till.tap("Pickups");
    await till.expectText(/Mateo Ibáñez Delivery .* Porch Rocking Chair To pack/);
    await till.audit("fulfillments");
    await till.tap("Mateo Ibáñez");
    await till.expectText("402 Cypress Bend", "#modals");
    assert.doesNotMatch(await till.text("#modals"), /Mug/);
    await till.audit("fulfillment");
    await till.tap("Mark ready");
    await till.expectText("Ready", "#modals .badge");
    await till.fill("Tracking code", "VAN-7");
    await till.tap("Hand over");
    await till.expectText("Nothing here");
    await till.tap("Finished");
    await till.tap("Mateo Ibáñez");
    await till.expectText("Tracking code VAN-7");
  });

  await step("serial numbers that a sale left out are scanned at hand-over", async () => {
    await till.act("cart:add_contact", { contact_sc_id: "contact-mateo" });
    await till.act("cart:add_product", { product_code: "GAR704", quantity: 2, serial_numbers: "" });
    await till.act("cart:fulfillment:set", { type: "pickup" });
    await till.act("payment:add", { method: "card" });
    await till.act("nav:fulfillments");
    await till.tap("All open");
    await till.tap("Mateo Ibáñez");
    await till.audit("hand-over-serials");
    await till.scan("WR-101");
    await till.scan("WR-102");
    await till.expectText("Nothing here");
    await till.tap("Finished");
    await till.tap("Click & Collect ·");
    await till.expectText("WR-101, WR-102", "#modals");
  });

  await step("a voucher is sold, and part of it spent", async () => {
    await menu("Sell a voucher");
    await till.type("40");
    await till.press("Enter");
    await till.tap("Pay");
    await till.tap("Exact cash");
    await till.expectText("New voucher");
    const [, code] = (await till.text()).match(/New voucher: (\w+)/);

    await till.scan(MUG);
    await till.tap("Pay");
    await till.tap("Voucher");
    await till.fill("Voucher code", code);
    await till.expectText("$40.00", "#funds");
    await till.audit("voucher-tender");
    await till.tap("Record payment");
    await till.expectScreen("sale_complete");

    await till.scan([CHAIR, code]);
    await till.expectText("$27.01", "#voucher-balance");
    await till.audit("voucher");
    await till.tap("Pay with it");
    await till.expectText("$285.83", "#due");
    await till.tap("Take back");
    await till.expectText("$312.84", "#due");
  });

  await step("a rental goes out on account, and comes back", async () => {
    await till.scan(PRESS);
    await till.type("3");
    await till.expectText(/day, \w+ \d/, "#due-back");
    await till.tap("PRESS-002");
    await till.audit("rental");
    await till.tap("Add to sale");
    await till.act("cart:add_contact", { contact_sc_id: "contact-gus" });
    await till.tap("Pay");
    // 75.00 and 6.19 tax.
    await till.expectText("$81.19", "#due");
    await till.tap("Other");
    await till.tap("Pay on account");
    await till.audit("on-account");
    await till.tap("Record payment");

    await till.tap("Pickups");
    await till.tap("Rentals out (1)");
    await till.expectText("PRESS-002 · Gus Lindqvist");
    await till.audit("rentals");
    await till.tap("Take back");
    await till.expectText("Every rental is back");
  });

  await step("a swap, a discount and a split payment need only the keyboard", async () => {
    await till.scan(RADIO);
    await till.type("WR-88");
    await till.audit("serial");
    await till.press("Enter", "F4");
    await till.audit("cart-item-serial");
    await till.press("Alt+S");
    await till.type("skillet");
    await till.audit("swap");
    await till.press("Enter", "F5");
    await till.expectScreen("cart_discount");
    await till.press("Alt+2");
    await till.type("2");
    await till.press("Enter", "F9", "Alt+2");
    // 32.00 and 2.64 tax.
    await till.expectText("$34.64", "#due");
    await till.type("20");
    await till.press("Enter");
    await till.expectText("$14.64", "#due");
    await till.press("F9");
    await till.expectScreen("sale_complete");
  });

  await step("a payment link is shown as a QR code", async () => {
    await till.act("session:sign_in", { user: "Manager", pin: "2468" });
    await till.act("record:save", {
      object_name: "s_c__Store_Variable__c",
      s_c__Key__c: "pos.payment_options.pay_by_link.url",
      s_c__Value__c: "https://pay.example.com/{{ reference }}",
    });
    await till.scan(MUG);
    await till.tap("Pay");
    await till.tap("Other");
    await till.tap("Pay by link");
    await till.tap("Make the link");
    await till.expectText(/Scan to pay \$12.99 .*pay.example.com\/\w{6}-\d{6}/, "#modals");
    await till.find(".qr-code");
    await till.audit("pay-by-link");
    await till.tap("Done");
    await till.tap("Payment link");
    await till.fill("Or email it to", "ada@example.com");
    await till.tap("Send link");
    // The demo store has no mail server, and says so.
    await till.expectText(/mail/i, "[data-error]");
  });
});
