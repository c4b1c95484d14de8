// Taps that meet the till at a bad moment. Each test forces its timing.

import assert from "node:assert/strict";
import { test } from "node:test";

import { eventually } from "./support/driver.js";
import { openDemo } from "./support/till.js";

const record = (object, id, fields) => ({ attributes: { type: `s_c__${object}__c` }, s_c__sC_Id__c: id, ...fields });
const add = (code) => `scAction('cart:add_product', { product_code: ${code} })`;
const RECORDS = [
  record("Pos_View", "offer", {
    s_c__Identifier__c: "offer",
    s_c__Html_Template__c: `<button class="button" onclick="${add("'SKU123'")}">Mug</button>
      <input aria-label="Code" onchange="${add("this.value")}">`,
  }),
  record("Pos_Layout", "offers", {
    s_c__Identifier__c: "offers",
    s_c__Object_Name__c: "Contact",
    s_c__Type__c: "List",
    s_c__Filter__c: "lastname=Raman",
  }),
  record("Pos_Layout_Field", "offers-id", {
    s_c__Pos_Layout_Id__c: "offers",
    s_c__Field_Name__c: "Id",
    s_c__Pos_View_Id__c: "offer",
  }),
];

test("no tap is lost", async (t) => {
  const till = await openDemo(t);
  await till.act("screen:open", { name: "import" });
  await till.importFile("records.json", JSON.stringify(RECORDS));
  const step = (name, work) =>
    t.test(name, async () => {
      await till.act("session:sign_in", { user: "Manager", pin: "2468" });
      await till.act("cart:add_product", { product_code: "COF102" });
      await till.act("cart:void");
      await work();
    });
  const expectCart = (expected) =>
    eventually(`the cart ${expected}`, async () => {
      const { cart } = await till.act("view:refresh");
      assert.deepEqual(cart?.items.map(({ quantity, name }) => `${quantity} ${name}`), expected);
      return true;
    });

  await step("a row's handlers run, in order, though their frame has yet to load", async () => {
    await till.run(() => {
      const use = () => {
        document.querySelector("td button").click();
        const field = Object.assign(document.querySelector("td input"), { value: "COF102" });
        field.dispatchEvent(new Event("change", { bubbles: true }));
      };
      const painted = new AbortController();
      const useOnce = () => document.querySelector("[data-handlers]") && (painted.abort(), use());
      document.addEventListener("till:painted", useOnce, { signal: painted.signal });
    });
    await till.act("nav:layout", { layout: "offers" });
    await expectCart(["1 Enamel Camp Mug", "1 Drip Coffee, Medium"]);
  });

  const reloads = {
    "a kit loads it anew": (frame) => frame.attributeChangedCallback(),
    "a paint moves it": (frame) => frame.parentNode.append(frame),
  };
  for (const [cause, reload] of Object.entries(reloads)) {
    await step(`a row's handler runs just as ${cause}`, async () => {
      await till.act("nav:layout", { layout: "offers" });
      await till.tap("Mug");
      await expectCart(["1 Enamel Camp Mug"]);
      const script = `(${reload})(document.querySelector("[data-handlers] > *"));
        document.querySelector("td button").click();`;
      await till.driver.send("POST", "/execute/sync", { script, args: [] });
      await expectCart(["2 Enamel Camp Mug"]);
    });
  }

  await step("a button is painted while a finger is on its words", async () => {
    await till.act("cart:add_product", { product_code: "SKU123" });
    const { x, y } = await till.run(() => {
      const words = new Range();
      words.selectNode(document.querySelector(".pay").firstChild);
      const box = words.getBoundingClientRect();
      return { x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) };
    });
    const finger = (...actions) =>
      till.driver.send("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    await finger({ type: "pointerMove", x, y }, { type: "pointerDown", button: 0 });
    await till.act("cart:add_product", { product_code: "COF102" });
    await finger({ type: "pointerUp", button: 0 });
    await till.expectScreen("checkout");
  });
});
