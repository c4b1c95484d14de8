// Connecting to the stand-in org, and what the window shows of the sync.

import assert from "node:assert/strict";
import { test } from "node:test";

import { call, startOrg } from "../standin/support.mjs";
import { openTill } from "./support/till.js";

async function sellAMug(till, payment = { method: "cash" }) {
  await till.act("cart:add_product", { product_code: "SKU123" });
  await till.act("payment:add", payment);
  await till.act("nav:home");
}

test("a new till connects, mends a refused customer, and sells on offline", async (t) => {
  const org = await startOrg();
  t.after(org.stop);
  const till = await openTill(t);

  await t.test("it signs in and picks a register", async () => {
    await till.screenshot("sync-welcome");
    await till.tap("Connect to Salesforce");
    await till.fill("Org address", org.url);
    await till.fill("Consumer key", "demo");
    await till.fill("Consumer secret", "wrong");
    await till.tap("Sign in to Salesforce");
    await till.expectText("invalid_client");
    assert.equal(await till.value("Org address"), org.url);
    await till.audit("sync-connect");
    await till.fill("Consumer secret", "demo");
    await till.tap("Sign in to Salesforce");
    await till.expectText("Which register is this?");
    await till.tap("Register 2");
    await till.audit("sync-registers");
    await till.tap("Connect");
    await till.expectText("This till is Register 2 at Mill Street.");
    await till.audit("sync-ready");
    await till.tap("Continue");
    await till.act("session:sign_in", { user: "Manager", pin: "2468" });
    await till.act("shift:open", { amount: "100" });
    await till.expectText("Online", "#status");
  });

  await t.test("a refused customer is mended, and their sale follows", async () => {
    const phone = "Ring the farm office after six and ask for Nkechi";
    await till.act("customer:save", { lastname: "Adeyemi", phone, add_to_cart: true });
    await sellAMug(till);
    await till.expectText("1 to review", "#status");
    await till.audit("sync-status");
    await till.tap(".status-sync");
    await till.audit("sync-manage-data");
    await till.tap("Customer Adeyemi");
    await till.audit("sync-parked");
    await till.fill(`[value="${phone}"]`, "555 0142");
    await till.tap("Send again");
    await till.expectText(/Sales to send 0 Other changes to send 0/);
    const query = "SELECT TotalAmount, s_c__Contact_Id__r.Phone FROM Order";
    const { records } = await call(org, "GET", `/query?q=${encodeURIComponent(query)}`);
    const arrived = records.map((order) => [order.TotalAmount, order.s_c__Contact_Id__r.Phone]);
    assert.deepEqual(arrived, [[12.99, "555 0142"]]);
  });

  await t.test("an overwritten value stays in view, and the org can be checked", async () => {
    await call(org, "PATCH", "/sobjects/Contact/s_c__sC_Id__c/contact-ada", { Phone: "555 0177" });
    await till.act("customer:save", { contact_sc_id: "contact-ada", phone: "555 0188" });
    await till.expectText(/Ada Whitlock \S*\s?Phone 555 0177 555 0188/);
    await till.tap("Pause Products");
    await till.expectText("Resume all");
    await till.audit("sync-objects");
    await till.tap("Check the org");
    await till.expectText("Nothing is missing");
    await till.tap("Close");
  });

  await t.test("with the org gone it sells on, and disconnecting keeps the sale", async () => {
    org.stop();
    await sellAMug(till);
    await till.expectText("Offline · 1 sale to send", "#status");
    await till.tap(".status-sync");
    await till.audit("sync-offline");
    await till.tap("Disconnect register");
    await till.audit("sync-disconnect");
    await till.tap("Disconnect");
    await till.expectText("Disconnected · 1 sale to send", "#status");
  });
});
