// The customer display's window, and full screen.

import assert from "node:assert/strict";
import { test } from "node:test";

import { eventually } from "./support/driver.js";
import { openDemo } from "./support/till.js";

const MUG = "9520142000368";

test("the customer display follows a sale and can do nothing", async (t) => {
  const till = await openDemo(t);
  const windows = (count) =>
    eventually(`${count} windows`, async () => {
      const handles = await till.driver.send("GET", "/window/handles");
      return handles.length === count && handles;
    });
  const [own] = await windows(1);
  const turnTo = (handle) => till.driver.send("POST", "/window", { handle });
  async function onDisplay(work) {
    await turnTo((await windows(2)).find((handle) => handle !== own));
    await work();
    await turnTo(own);
  }
  const expectShown = (text, name) =>
    onDisplay(async () => {
      await till.expectText(text);
      await till.audit(`display-${name}`);
    });

  await till.tap("Settings");
  await till.tap("Screen and scanner");
  await till.tap("Customer display");
  await till.tap("Save");
  await till.tap("Sell");
  await expectShown(/^Welcome/, "welcome");

  await till.scan([MUG, MUG]);
  const total = await till.text("#total");
  await expectShown(/2 × Enamel Camp Mug/, "selling");
  await onDisplay(async () => {
    const outcome = await till.run(() =>
      window.__TAURI__.core
        .invoke("interact", { request: { action: "lock" } })
        .then(() => "answered", String),
    );
    assert.match(outcome, /not found/);
  });

  await till.act("settings:device", { theme: "dark" });
  await till.tap("Pay");
  await expectShown(`Amount due ${total}`, "paying");
  await till.tap("$50");
  await expectShown(`Thank you! Your change ${await till.text("#change")}`, "thanks");
  await till.press("Ctrl+L");
  await expectShown(/^Welcome/, "locked");

  await till.act("session:sign_in", { user: "Manager", pin: "2468" });
  await till.act("settings:device", { customer_display: false });
  await windows(1);
});

// The test's display has no window manager, which is what would make the window grow.
test("F11 switches the full-screen setting", async (t) => {
  const till = await openDemo(t);
  await till.act("screen:open", { name: "device_settings" });
  const isTicked = async () => till.run((box) => box.checked, await till.find("[name=full_screen]"));
  for (const expected of [true, false]) {
    await till.press("F11");
    assert.equal(await isTicked(), expected);
  }
});
