import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";

import { eventually } from "./support/driver.js";
import { inFrame } from "./support/frames.js";
import { openDemo } from "./support/till.js";

const MARKUP = "<img src=x onerror=document.title='run'>";

/** A StoreConnect record from the stems of its object and fields. */
function record(object, id, { Name, ...stems }) {
  const fields = Object.entries(stems).map(([stem, value]) => [`s_c__${stem}__c`, value]);
  return { attributes: { type: `s_c__${object}__c` }, s_c__sC_Id__c: id, Name, ...Object.fromEntries(fields) };
}
const view = (id, html) => record("Pos_View", id, { Name: "Ours", Identifier: id, Html_Template: html });
const layout = (id, stems) => record("Pos_Layout", id, { Identifier: id, Object_Name: "Contact", ...stems });
const field = (of, name, stems) =>
  record("Pos_Layout_Field", `${of}-${name}`, { Pos_Layout_Id: of, Field_Name: name, ...stems });
const filter = (name, Type, stems) =>
  record("Pos_Layout_Filter", `by-${name}`, { Pos_Layout_Id: "people", Field_Name: name, Type, ...stems });

const RECORDS = [
  ...JSON.parse(readFileSync(new URL("../../examples/cafe-counter.json", import.meta.url))),
  view("choose", `<script>document.title = "run"</script>
    <button class="button" onclick="scAction('modal:open:alert', { alert: '{{ record.name }}' })">Greet {{ record.firstname }}</button>`),
  view("size", `<input name="size__c"><script>document.querySelector("input").value = "XL"</script>`),
  view("probe", `<input aria-label="Note"><p id="log"></p>
    <script>const log = (text) => (document.getElementById("log").textContent += text + ";")</script>`),
  view("card", `<b>{{ record.name }}</b><script>document.currentScript.after("ran")</script>`),
  layout("people", { Display_Name: "People", Type: "List", Sort: "name:asc", Record_Pos_Action_Item_Id: "edit" }),
  field("people", "Name"),
  field("people", "Id", { Display_Name: "Hello", Pos_View_Id: "choose" }),
  filter("FirstName", "select"),
  filter("LastName", "multiselect", { Options: "tran:Tran;raman:Raman" }),
  record("Pos_Action_Item", "edit", { Action: "open:layout", Params: "layout=person;record_id={{ record.id }}" }),
  layout("person", { Display_Name: "Edit {{ record.name }}", Type: "Form" }),
  field("person", "LastName"),
  field("person", "Size__c", { Pos_View_Id: "size" }),
  layout("summary", { Type: "Record" }),
  field("summary", "Name"),
  field("summary", "Size__c"),
  layout("faces", { Type: "Grid", Filter: "lastname=Raman", Pos_View_Id: "card", Record_Pos_Action_Item_Id: "edit" }),
];

const expectLog = (till, expected) =>
  eventually(`the log ${expected}`, async () => {
    assert.equal(await inFrame(till, () => document.getElementById("log").textContent), expected);
    return true;
  });

test("the built-in lists and records", async (t) => {
  const till = await openDemo(t);
  const sidebarFits = () => {
    const menu = document.querySelector("#sidebar .scroll");
    return menu.scrollHeight <= menu.clientHeight;
  };
  assert.ok(await till.run(sidebarFits));

  await till.tap("Customers");
  await till.audit("customer-list");
  await till.type("ada");
  await till.tap("Ada Whitlock");
  await till.tap("Add to sale");
  await till.tap("Products");
  await till.audit("product-list");
  await till.scan("COF102");
  await till.audit("product-record");
  await till.tap("Add to sale");
  await till.expectText(/Ada Whitlock.*Drip Coffee, Medium/, "#cart");
  await till.scan("SKU123");
  await till.press("F8");
  await till.audit("cart-menu");
  await till.press("Escape", "F6", "F7");
  await till.audit("cart-list");
  await till.tap("Look inside");
  await till.audit("cart-record");
  await till.tap("Resume");
  await till.act("cart:deposit:set", { pay_now: "50%" });
  await till.act("payment:add", { method: "cash" });

  await till.tap("Orders");
  await till.audit("order-list");
  await till.tap(".records tbody tr");
  await till.expectText("Pay balance");
  await till.audit("order-record");
  await till.tap("Ada Whitlock");
  await till.audit("customer-record");

  await t.test("a name that is markup stays text", async () => {
    await till.tap("Edit");
    await till.fill("Last name", MARKUP);
    await till.tap("Save customer");
    await till.expectText(MARKUP, "h1");
    await till.tap("Customers");
    await till.expectText(MARKUP, ".records");
    assert.deepEqual(await till.run(() => [document.title, document.querySelector("main img")]), ["Tillwright", null]);
  });
});

test("a store's own layouts and views", async (t) => {
  const till = await openDemo(t);
  await till.act("screen:open", { name: "import" });
  await till.importFile("records.json", JSON.stringify(RECORDS));
  const step = (name, work) =>
    t.test(name, async () => {
      await till.act("session:sign_in", { user: "Cashier", pin: "1357" });
      await work();
    });

  await step("the example's home grid, grid layout, view and colours", async () => {
    await till.tap("Breakfast deal");
    await till.audit("own-home");
    await till.tap("Bakery");
    await till.tap("Pecan Pie");
    await till.press("Escape");
    await till.tap("Deli counter");
    await till.audit("own-grid");
    await till.tap("Barrel Pickle");
    await till.tap("Cold drinks");
    await inFrame(till, () => true);
    await till.screenshot("own-view");
    await inFrame(till, () => void setTimeout(() => document.querySelector("button").click(), 300));
    await till.expectScreen("home");
    await till.expectText(/warmed.*Pecan Pie.*Barrel Pickle.*Lemonade/, "#cart");
    const colour = () => getComputedStyle(document.querySelector(".pay")).backgroundColor;
    assert.equal(await till.run(colour), "rgb(111, 78, 55)");
  });

  await step("a list keeps its filters under a form, whose framed field is saved", async () => {
    await till.act("nav:layout", { layout: "people" });
    await till.tap("Tran");
    await till.expectText(/^Linh Tran Greet Linh$/, "tbody");
    await till.audit("own-list");
    await till.tap("Linh Tran");
    await inFrame(till, () => true);
    await till.audit("own-form");
    await till.tap("Save");
    await till.expectScreen("layout:people");
    await till.expectText(/^Linh Tran Greet Linh$/, "tbody");
    await till.act("modal:open:layout", { layout_identifier: "summary", record_id: "contact-linh" });
    await till.expectText("Name Linh Tran Size XL", ".dialog");
    await till.audit("own-record");
  });

  await step("in a row a handler runs, on the name as text, and a script does not", async () => {
    await till.act("customer:save", { firstname: "Eve", lastname: `'}); ${MARKUP}` });
    await till.act("nav:layout", { layout: "people" });
    await till.tap("Greet Eve");
    await till.expectText(`Eve '}); ${MARKUP}`, ".dialog");
    assert.equal(await till.run(() => document.title), "Tillwright");
  });

  await step("a grid's own view runs its script, and its card can be tapped", async () => {
    await till.act("nav:layout", { layout: "faces" });
    assert.match(await inFrame(till, () => document.body.innerText), /Priya Raman\s*ran/);
    await inFrame(till, () => void setTimeout(() => document.querySelector(".opener").click(), 300));
    await till.expectText("Edit Priya Raman", "h1");
  });

  await step("scAction starts a chain and reports how it ended", async () => {
    await till.act("cart:park");
    await till.act("modal:open:view", { view_identifier: "probe" });
    await inFrame(till, () => {
      const callbacks = { onSuccess: () => window.eval("log('done')"), onError: ({ code }) => window.eval(`log('${code}')`) };
      window.report = callbacks;
      window.scAction("", {}, callbacks);
      window.scAction("cafe-breakfast", {}, callbacks);
      window.scAction("cart:add_product", { product_code: "NONE" }, callbacks);
    });
    await expectLog(till, "unknown_action;done;not_found;");
    await till.expectText(/Drip Coffee.*Cinnamon Roll, warmed/, "#cart");

    await inFrame(till, () => window.scAction("cart:void", {}, window.report));
    await till.expectScreen("approval");
    await till.act("session:approve", { approver: "Manager", approver_pin: "2468" });
    await till.expectText("Ready for a sale", "#cart");
  });

  await step("a frame reaches nothing but scAction, and passes on scans and Escape", async () => {
    await till.act("modal:open:view", { view_identifier: "probe" });
    const reach = await inFrame(till, () => {
      const fails = (work) => {
        try {
          return !work();
        } catch {
          return true;
        }
      };
      return [() => parent.document, () => window.__TAURI__, () => window.__TAURI_INTERNALS__, () => localStorage].map(fails);
    });
    assert.deepEqual(reach, [true, true, true, true]);

    await till.tap(".dialog iframe");
    await till.type("kept");
    // A busy machine can stall between two keys, which no scanner does.
    await inFrame(till, () => void Object.defineProperty(KeyboardEvent.prototype, "timeStamp", { value: 1e9 }));
    await till.scan("SKU123");
    await till.expectText("Enamel Camp Mug", "#cart");
    await till.type("!");
    assert.equal(await inFrame(till, () => document.querySelector("input").value), "kept!");
    await till.press("Escape");
    await till.expectScreen("home");
  });

  await step("typing in a frame puts off the idle lock", async () => {
    const approved = { approver: "Manager", approver_pin: "2468" };
    const pass = (minutes) => till.run((ms, now = Date.now) => void (Date.now = () => now() + ms), minutes * 60_000);
    await till.act("store:save", { "pos.settings.lock.inactivity_timeout_minutes": "30", ...approved });
    await till.act("modal:open:view", { view_identifier: "probe" });
    await inFrame(till, () => true);
    await till.tap(".dialog iframe");
    await pass(20);
    await till.type("a");
    await pass(20);
    // Past the next check for idleness.
    await till.run(() => new Promise((resolve) => setTimeout(resolve, 1_500)));
    assert.equal(await till.screen(), "view:probe");
    await pass(20);
    await till.expectScreen("sign_in");
  });

  await step("a web page is shown, and has no bridge", async () => {
    const server = createServer((_, response) => response.setHeader("content-type", "text/html").end("<h1>Help</h1>"));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    t.after(() => server.close().closeAllConnections());
    await till.act("modal:open:url", { url: `http://127.0.0.1:${server.address().port}/` });
    const seen = await inFrame(till, () => {
      parent.postMessage({ type: "action", action: "lock", params: "{}", key: null }, "*");
      return [document.body.innerText.trim(), typeof window.scAction, typeof window.__TAURI_INTERNALS__];
    });
    assert.deepEqual(seen, ["Help", "undefined", "undefined"]);
    await till.tap("Close");
    await till.expectScreen("home");
  });
});
