import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { openTill } from "./support/till.js";

const PRODUCTS = `code,name,price,barcode,category,Our notes
TEA,Breakfast Tea,4.50,4006381333931,Pantry,reorder in May
JAM,<img src=x onerror=alert(1)> Jam,5.00,036000291452,Pantry,
OOPS,No price,ask,,Pantry,
`;

test("a new shop goes from first run to a closed shift", async (t) => {
  const till = await openTill(t);
  await till.audit("setup");

  await till.tap("Set up my store");
  await till.fill("Store name", "Corner Shop");
  await till.fill("Time zone", "America/Chicago");
  await till.fill("Tax name", "Sales tax");
  await till.fill("Tax rate", "8.25");
  await till.fill("Manager’s name", "Robin Vale");
  await till.fill("Manager’s PIN", "12");
  await till.tap("Create store");
  await till.expectText("PIN", "[data-error]");
  assert.equal(await till.value("Store name"), "Corner Shop");
  await till.audit("setup-store");
  await till.fill("Manager’s PIN", "8642");
  await till.tap("Create store");

  await till.expectScreen("import");
  await till.audit("import");
  const file = join(till.folder, "my prodüct list.csv");
  writeFileSync(file, PRODUCTS);
  await till.chooseFile(file);
  await till.expectText("my prodüct list.csv");
  assert.equal(await till.value("Our notes"), "none");
  await till.fill("Our notes", "description");
  await till.audit("import-preview");
  assert.equal(await till.value("Our notes"), "description");
  await till.tap("Import now");
  await till.expectText("Added 2 Updated 0 Left out 1");
  await till.expectText(/^4 .*ask/, "tbody");
  await till.audit("import-result");
  await till.tap("Done");

  await till.tap("Lock");
  await till.type("1111");
  await till.press("Enter");
  await till.expectText("That is not Robin Vale's PIN", "[data-error]");
  for (const digit of "8642") await till.tap(`[data-press="${digit}"]`);
  await till.tap("Sign in");
  await till.expectScreen("open_shift");
  await till.type("150");
  await till.audit("open-shift");
  await till.tap("Start selling");

  // 2 × 4.50 + 5.00 is 14.00. Tax by line is 0.74 + 0.41.
  await till.scan(["4006381333931", "4006381333931", "0036000291452"]);
  await till.expectText("$15.15", "#total");
  await till.expectText("<img src=x onerror=alert(1)> Jam", "#cart");
  await till.tap("Pay");
  await till.tap("$20");
  await till.expectText("$4.85", "#change");

  await till.tap("Shift");
  await till.tap("Count and close");
  await till.type("165");
  await till.audit("end-shift");
  await till.tap("Close shift");
  await till.expectText("Cash $165.15 $165.00 $0.15 short");
  await till.audit("shift-closed");
});
