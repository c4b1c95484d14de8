import assert from "node:assert/strict";
import { test } from "node:test";

import { startPrinter } from "./support/printer.js";
import { openDemo } from "./support/till.js";

async function sellAMug(till) {
  await till.act("cart:add_product", { product_code: "SKU123" });
  await till.act("payment:add", { method: "card" });
  await till.expectScreen("sale_complete");
}

test("an admin pairs a printer, and a cashier gets round one with no paper", async (t) => {
  const [empty, spare] = [await startPrinter(t, "--paper-out"), await startPrinter(t)];
  const till = await openDemo(t);
  await sellAMug(till);
  await till.expectText("Enamel Camp Mug", ".receipt-tray");
  await till.audit("receipt-preview");

  await till.act("nav:settings");
  await till.tap("Printers");
  await till.audit("printers-empty");
  await till.tap("Add a printer");
  await till.fill("Address", "by the door");
  await till.tap("Pair and print a test");
  await till.expectText("is not a printer address", ".dialog [data-error]");
  await till.fill("Address", empty.address);
  await till.audit("printer-form");
  await till.tap("Pair and print a test");
  await till.expectText("out of paper", ".print-job");

  await till.tap("Add a printer");
  await till.fill("Address", spare.address);
  await till.fill("Name", "Spare");
  await till.fill("Paper", "32");
  await till.fill("Cash drawer", "5");
  await till.tap("Pair and print a test");
  assert.ok((await spare.next()).includes("Columns 32"));
  await till.expectText("The last job went through");
  await till.tap(".print-job:last-child [data-action='printer:test_drawer']");
  await spare.next("[drawer, pin 5]");
  await till.audit("printers");

  await till.act("session:sign_in", { user: "Cashier", pin: "1357" });
  await sellAMug(till);
  await till.audit("sale-complete-printer");
  await till.tap("Check the printer");
  await till.expectText(/Receipt \w{6}-000002.*out of paper/, ".dialog");
  await till.audit("print-queue");
  await till.tap("Discard");
  await till.tap("Send to Spare");
  assert.ok((await spare.next()).includes("Enamel Camp Mug $12.00"));
  await till.expectText(/^(?!.*Check the printer)/s, "#status");

  await till.act("session:sign_in", { user: "Manager", pin: "2468" });
  await till.act("printer:settings", { role_receipt: "Spare" });
  await till.act("cart:add_product", { product_code: "SKU123" });
  await till.press("F8");
  await till.audit("cart-menu-printer");
  await till.tap("Print the cart");
  assert.ok((await spare.next()).includes("NOT A RECEIPT"));
  await till.act("nav:orders");
  await till.tap("-000002");
  await till.tap("Gift receipt");
  assert.ok((await spare.next()).includes("GIFT RECEIPT"));
});

test("labels are scanned, counted and printed", async (t) => {
  const printer = await startPrinter(t);
  const till = await openDemo(t);
  await till.act("printer:add", { address: printer.address, kind: "label" });
  await till.act("nav:labels");
  await till.scan(["9520142000368", "9520142000368"]);
  await till.expectText("Print 2 labels");
  await till.fill("Labels for Enamel Camp Mug", "3");
  await till.tap("Aged Cheddar");
  await till.expectText("Print 4 labels");
  await till.audit("labels");
  await till.tap("Print 4 labels");
  for (const name of ["Mug", "Mug", "Mug", "Cheddar"])
    assert.match((await printer.next("^XZ")).join(), new RegExp(name));
  await till.expectText("No labels yet");

  await till.act("nav:settings");
  await till.tap("Email");
  await till.audit("email-settings");
});
