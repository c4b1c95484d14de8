import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { startPrinter } from "./support/printer.js";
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

  const printer = await startPrinter(t);
  await till.tap("Settings");
  await till.tap("Printers");
  await till.tap("Add a printer");
  await till.fill("Address", printer.address);
  await till.tap("Pair and print a test");
  assert.ok((await printer.next()).includes("TEST PAGE"));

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
  const receipt = (await printer.next()).filter((line) => !/^(Date |[-─]+$)/.test(line));
  const number = receipt[2].replace("Receipt ", "");
  assert.match(number, /^\w{6}-000001$/);
  assert.deepEqual(receipt, [
    "[drawer, pin 2]",
    "Corner Shop",
    `Receipt ${number}`,
    "Served by Robin Vale",
    "Breakfast Tea $9.00",
    "2 at $4.50",
    "<img src=x onerror=alert(1)> Jam $5.00",
    "Subtotal $14.00",
    "Sales tax 8.25% $1.15",
    "TOTAL $15.15",
    "Cash $20.00",
    "Change $4.85",
    "Thank you!",
    `[code128 ${number}]`,
    "[partial cut]",
  ]);
  await till.press("Ctrl+P");
  assert.equal((await printer.next())[0], "*** COPY ***");

  await till.tap("Shift");
  await till.tap("Count and close");
  await till.type("165");
  await till.audit("end-shift");
  await till.tap("Close shift");
  await till.tap("Confirm and close");
  await till.expectText("Cash $165.15 $165.00 $0.15 short");
  await till.audit("shift-closed");
  await till.tap("Print");
  const report = await printer.next();
  for (const line of ["Z REPORT 1", "Expected $165.15", "Counted $165.00", "Short $0.15"])
    assert.ok(report.includes(line), report.join("\n"));
});
