// A first day with a sandbox whose staff have no PINs.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { call, startOrg } from "../standin/support.mjs";
import { openTill } from "./support/till.js";

test("an admin enrols a manager, tries the sandbox, and a cashier meets its refusals", async (t) => {
  const org = await startOrg("--sandbox");
  t.after(org.stop);
  const { records: users } = await call(org, "GET", "/query?q=SELECT+Id+FROM+User");
  for (const { Id } of users) await call(org, "PATCH", `/sobjects/User/${Id}`, { s_c__PIN__c: null });
  const till = await openTill(t);

  await t.test("whoever connects the till enrols a manager", async () => {
    await till.tap("Connect to Salesforce");
    await till.fill("Org address", org.url);
    await till.fill("Consumer key", "demo");
    await till.fill("Consumer secret", "demo");
    await till.tap("Sign in to Salesforce");
    await till.tap("Register 1");
    await till.tap("Connect");
    await till.expectText("Enrol a manager");
    await till.fill("Name", "Pat");
    await till.fill("PIN", "9753");
    await till.audit("sandbox-enrol");
    await till.tap("Enrol");
    await till.expectText("Choose your name and enter your PIN.");
    await till.act("session:sign_in", { user: "Pat", pin: "9753" });
    await till.act("shift:open", { amount: "100" });
    await till.act("office:open", { name: "edit_staff" });
    await till.expectText("Add a person");
    await till.audit("sandbox-staff");
  });

  await t.test("the trial lists each step", async () => {
    await till.act("screen:open", { name: "manage_data" });
    await till.act("org:trial", { wait: "0" });
    await till.expectText("A closed shift");
    await till.audit("sandbox-trial");
    await till.tap("Close");
    await till.act("nav:home");
  });

  await t.test("a delivery is offered at the org's cost", async () => {
    await till.act("cart:add_product", { product_code: "SKU123" });
    await till.act("screen:open", { name: "cart_fulfillment" });
    await till.tap("Delivery");
    await till.fill("Street", "1 Elm St");
    await till.fill("State or region", "TX");
    await till.expectText("Ground shipping $9.50");
    await till.audit("sandbox-delivery");
    await till.tap("Close");
  });

  await t.test("a receipt that the till does not hold is looked for", async () => {
    await till.scan(["ZZZZZZ-000041"]);
    await till.expectText(/Salesforce has no/);
    await till.audit("sandbox-lookup");
    await till.tap("Close");
  });

  await t.test("a product whose tax cannot be told is refused with the cause", async () => {
    const rate = "/sobjects/s_c__Tax__c/s_c__sC_Id__c/tax-sales";
    await call(org, "PATCH", rate, { s_c__Rate_Percentage__c: null });
    await till.act("screen:open", { name: "manage_data" });
    await till.tap("Check the org");
    await till.expectText("in doubt");
    await till.audit("sandbox-check");
    await till.tap("Close");
    await till.act("nav:home");
    await till.scan(["SKU123"]);
    await till.expectText("cannot be sold");
    await till.audit("sandbox-refused");
  });

  await t.test("a stocktake is refused while the till's counts cannot be told", async () => {
    const lost = '[objects.s_c__stock_level__c.rename]\ns_c__available_to_sell__c = "Available__c"';
    writeFileSync(join(till.data, "mapping.toml"), lost);
    await till.act("screen:open", { name: "manage_data" });
    await till.tap("Check the org");
    await till.expectText("Stocktakes are refused");
    await till.tap("Close");
    await till.act("screen:open", { name: "office" });
    await till.tap("Adjustments and stocktakes");
    await till.tap("Count stock");
    await till.scan(["SKU123"]);
    await till.expectText("cannot tell what should be on the shelf");
    await till.audit("sandbox-stocktake");
  });
});
