import assert from "node:assert/strict";
import { test } from "node:test";

import { openTill } from "./support/till.js";

const TEA = "4006381333931";
const JAM = "40173894";
const SHARED = "036000291452";
const PRODUCTS = `code,name,price,barcode,unit
TEA,Breakfast Tea,12.00,${TEA},
JAM,Plum Jam,2.50,${JAM},
RED,Red Mug,6.00,${SHARED},
BLUE,Blue Mug,7.00,${SHARED},
NUTS,Walnuts,8.00,,kg
${Array.from({ length: 150 }, (_, n) => `Z${n},Zinc Screw ${n + 100},0.10,,`).join("\n")}
`;

/** A store with no tax, so that the sums are plain. */
async function openShop(t) {
  const till = await openTill(t);
  const store = { name: "Corner Shop", currency: "USD", timezone: "UTC" };
  await till.act("setup:store", { ...store, manager_name: "Robin", manager_pin: "8642" });
  await till.importFile("products.csv", PRODUCTS);
  await till.act("shift:open", { amount: "0" });
  return till;
}

test("selling", async (t) => {
  const till = await openShop(t);
  const salesCount = async () => {
    const report = await till.act("shift:report");
    await till.act("close");
    return report.context.sales_count;
  };
  const step = (name, work) =>
    t.test(name, async () => {
      await work();
      await till.act("cart:void");
    });

  await step("a scan is whole at any speed, and leaves the search as it was", async () => {
    await till.tap("Search products");
    await till.type("mug");
    for (const gap of [5, 80, 140]) await till.scan(TEA, gap);
    await till.expectText("$36.00", "#total");
    assert.equal(await till.value("Search products"), "mug");
    await till.press("Escape");
  });

  await step("a scan presses no button, and none of a burst is dropped", async () => {
    await till.tap("Plum Jam");
    await till.scan(Array(20).fill(TEA));
    await till.expectText("$242.50", "#total");
  });

  await step("a scan never becomes an amount", async () => {
    await till.scan(TEA);
    await till.tap("#cart .cart-line .list-row");
    await till.scan(JAM, 140);
    assert.equal(await till.value("Quantity"), "1");
    await till.press("Escape", "F9");
    await till.type("5");
    await till.scan("5901234123457", 80);
    await till.expectText("No product has the barcode 5901234123457", "#notices");
    assert.equal(await till.value("Amount"), "5");
    assert.equal(await till.text("#due"), "$12.00");
  });

  await step("a double tap pays once, and stays on the change", async () => {
    await till.scan([TEA, JAM]);
    await till.tap("Pay", 2);
    await till.type("5");
    await till.tap("Take cash", 2);
    assert.equal(await till.text("#due"), "$9.50");
    await till.tap("$20", 2);
    assert.equal(await till.text("#change"), "$10.50");
    assert.equal(await salesCount(), 1);
    await till.scan(JAM);
    await till.expectScreen("home");
    await till.expectText("$2.50", "#total");
  });

  await step("a split payment can be taken back", async () => {
    await till.scan(TEA);
    await till.tap("Pay");
    await till.tap("Card");
    await till.fill("Amount", "7");
    await till.fill("Reference", "AUTH 5512");
    await till.tap("Record payment");
    await till.expectText("$5.00", "#due");
    await till.expectText("Card $7.00 AUTH 5512");
    await till.tap("Take back");
    await till.expectText("$12.00", "#due");
  });

  await step("a whole sale needs only the keyboard", async () => {
    await till.type("waln");
    await till.press("Enter");
    await till.expectScreen("product_options");
    await till.type("0.25");
    await till.press("Enter");
    await till.scan(SHARED);
    await till.expectScreen("product_choice");
    await till.press("ArrowDown", "Enter", "F4");
    await till.type("3");
    await till.press("Enter");
    await till.expectText("$23.00", "#total");
    await till.press("F9");
    await till.type("30");
    await till.press("Enter");
    await till.expectText("$7.00", "#change");
    await till.press("Enter");
    await till.expectScreen("home");
  });

  await step("a new customer's sale is parked and resumed", async () => {
    await till.scan(JAM);
    await till.tap("Add customer");
    await till.tap("New customer");
    await till.fill("Last name", "Okafor");
    await till.tap("Save customer");
    await till.tap("Park");
    await till.expectText("Ready for a sale", "#cart");
    await till.tap("Parked");
    await till.tap("Okafor");
    await till.expectText(/Okafor.*Plum Jam/, "#cart");
  });

  await step("tiles are paged as they scroll, and a scan keeps the place", async () => {
    const tiles = () => till.run(() => document.querySelectorAll(".tile.product").length);
    const scrolled = () => till.run(() => document.querySelector("[data-results]").scrollTop);
    assert.equal(await tiles(), 48);
    await till.run(() => document.querySelector("[data-more]").scrollIntoView());
    await till.expectText("Zinc Screw 180");
    assert.equal(await tiles(), 96);
    const place = await scrolled();
    await till.tap("Add customer");
    await till.press("Escape");
    // Until the next paint, so that a stall of WebDriver is not taken for a search.
    await till.run(() => (document.documentElement.dataset.scanGap = "60000"));
    await till.scan(JAM);
    await till.press("Shift");
    assert.equal(await tiles(), 96);
    assert.ok(place > 0);
    assert.equal(await scrolled(), place);
  });

  await t.test("the page cannot leave, and the cart outlives the window", async () => {
    await till.scan(TEA);
    await till.run(() => void (location.href = "data:text/html,gone"));
    await till.expectText("$12.00", "#total");
    await till.restart();
    await till.act("session:sign_in", { user: "Robin", pin: "8642" });
    await till.expectText("$12.00", "#total");
  });
});
