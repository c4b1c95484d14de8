import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";

import { eventually } from "./support/driver.js";
import { inFrame } from "./support/frames.js";
import { openTill, TARGET } from "./support/till.js";

const TILLCTL = join(TARGET, "debug/tillctl");
const SECRET = "correct-horse-battery-staple-0123456789";
const PICTURE = readFileSync(new URL("../../src-tauri/icons/icon.png", import.meta.url));

/** Stands in for the store's site: it has the token checked, and reports as the wrapper would. */
const WRAPPER = `<body style="font: 20px sans-serif"><script type="module">
  const given = new URLSearchParams(location.hash.slice(1));
  const component = given.get("component");
  const reply = await fetch("/verify", { method: "POST", body: given.get("token") });
  const text = (document.body.textContent = await reply.text());
  parent.postMessage(reply.ok ? { type: "SC_RESIZE", component, height: 120 } : { type: "SC_AUTH_ERROR", component, message: text }, "*");
  parent.postMessage({ type: "SC_RESIZE", component: "another", height: 999 }, "*");
</script>`;

function verify(token, secret, now) {
  const [, payload, signature] = /^store\|v1\.([^.]+)\.([0-9a-f]{64})$/.exec(token);
  if (createHmac("sha256", secret).update(payload).digest("hex") !== signature) throw new Error("<b>Bad signature");
  const claims = JSON.parse(Buffer.from(payload, "base64"));
  if (claims.exp + 30 < now) throw new Error("Token expired");
  return `${claims.sub} has 240 points at ${claims.outlet}`;
}

async function startSite(t) {
  const site = { secret: SECRET, ahead: 0, shown: [] };
  const server = createServer(async (request, response) => {
    if (request.url === "/mug.png") return response.end(PICTURE);
    if (request.url !== "/verify") return response.setHeader("Content-Type", "text/html").end(WRAPPER);
    try {
      site.shown.push(verify((await request.toArray()).join(""), site.secret, Date.now() / 1000 + site.ahead));
      response.end(site.shown.at(-1));
    } catch (error) {
      response.writeHead(401).end(error.message);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  site.stop = () => server.close().closeAllConnections();
  t.after(site.stop);
  return Object.assign(site, { origin: `http://127.0.0.1:${server.address().port}` });
}

/** The demo store with a picture for its mug, and what an embed needs. */
async function openStore(t, site) {
  const till = await openTill(t);
  await till.driver.stop();
  const variable = (key, value) => ({ attributes: { type: "s_c__Store_Variable__c" }, s_c__Key__c: key, s_c__Value__c: value });
  const demo = JSON.parse(readFileSync(new URL("../../demo/records.json", import.meta.url)));
  const records = [
    { ...demo.find((record) => record.ProductCode === "SKU123"), DisplayUrl: `${site.origin}/mug.png` },
    variable("SC_HMAC_Secret", SECRET),
    variable("SF_My_Experience", `${site.origin}/till`),
    variable("pos.embeds.components", "rewardsBalance"),
  ];
  const file = join(till.folder, "records.json");
  writeFileSync(file, JSON.stringify(records));
  const tillctl = (...command) => execFileSync(TILLCTL, ["--data", till.data, ...command]);
  // The window can outlive its driver by a moment.
  await eventually("the window to let go of the till", () => tillctl("init", "--demo"));
  tillctl("import", file);
  await till.start();
  await signIn(till);
  await till.act("shift:open", { amount: "100" });
  return till;
}

const signIn = (till) => till.act("session:sign_in", { user: "Cashier", pin: "1357" });

const expectInFrame = (till, expected, work) =>
  eventually(`${expected} in the frame`, async () => (assert.deepEqual(await inFrame(till, work), expected), true));

const expectPicture = (till) =>
  eventually("the mug's picture", () => till.run(() => document.querySelector(".tile.product img")?.naturalWidth > 0));

const expectEmbed = (till, expected) =>
  eventually(`the embed to be ${expected}`, async () => {
    const state = await till.run(() => {
      const { notice, iframe } = document.querySelector("till-embed");
      return [notice.name, iframe?.offsetHeight ?? 0];
    });
    return (assert.deepEqual(state, expected), true);
  });

test("the example kit", async (t) => {
  const site = await startSite(t);
  const till = await openStore(t, site);
  const kit = join(till.folder, "kit");
  cpSync(new URL("../../examples/coffee-club", import.meta.url), kit, { recursive: true });
  const watcher = spawn(TILLCTL, ["--data", till.data, "kit", "import", kit, "--watch"]);
  t.after(() => watcher.kill());
  let complaints = "";
  watcher.stderr.on("data", (text) => (complaints += text));
  const edit = (path, from, to) => writeFileSync(join(kit, path), readFileSync(join(kit, path), "utf8").replace(from, to));

  await t.test("loads into the open window, whose tiles get their pictures", async () => {
    await till.expectText("Club", "#sidebar");
    await till.type("mug");
    await expectPicture(till);
    await till.audit("kit-home");
  });

  await t.test("redirects until there is a customer, and counts their visit", async () => {
    await till.tap("Club");
    await till.expectScreen("layout:club_members");
    await till.expectText("Choose the customer first.", "#notices");
    await till.screenshot("kit-redirected");
    await till.tap("Ada Whitlock");
    await expectInFrame(till, ["Welcome back, Ada", "Visit number 1", "flex", "rgb(111, 78, 55)", true], () => [
      document.querySelector("h2").textContent,
      document.getElementById("visits").textContent,
      getComputedStyle(document.querySelector(".member")).display,
      getComputedStyle(document.querySelector(".tile")).borderTopColor,
      document.querySelector("#offer-enamel-camp-mug img").naturalWidth > 0,
    ]);
    await inFrame(till, () => document.getElementById("offer-cinnamon-roll").click());
    await expectInFrame(till, "Added to the sale", () => document.getElementById("added").textContent);
    await till.audit("kit-club");
    assert.equal((await till.act("view:refresh")).cart.items[0].name, "Cinnamon Roll");
  });

  await t.test("shows a saved file at once, and keeps the last good kit when one is broken", async () => {
    edit("config/settings_data.json", "This week", "Today");
    await expectInFrame(till, "Today", () => document.querySelector(".section-title").textContent);
    edit("styles/club.css", "#6f4e37", "#1c4f8a");
    await expectInFrame(till, "rgb(28, 79, 138)", () => getComputedStyle(document.querySelector(".member svg")).color);
    edit("views/club.liquid", "'offers'", "'ofers'");
    await eventually("the watcher's complaint", () => /views\/club.liquid, line 11: There is no section/.test(complaints));
    await till.act("view:refresh");
    await expectInFrame(till, "Visit number 1", () => document.getElementById("visits").textContent);
  });

  await t.test("embeds a component that the site accepts, and says why when it does not", async () => {
    await inFrame(till, () => document.querySelector(".member button").click());
    await expectEmbed(till, ["nothing", 120]);
    assert.deepEqual(site.shown, ["contact-ada has 240 points at Mill Street"]);
    await till.audit("kit-embed");

    site.secret = "another secret";
    await till.tap("Close");
    await till.act("modal:open:view", { view_identifier: "rewards" });
    await till.expectText("<b>Bad signature", "till-embed");
    Object.assign(site, { secret: SECRET, ahead: 3700 });
    await till.tap("[slot=failed] button");
    await till.expectText("Token expired", "till-embed");
    await till.audit("kit-embed-refused");
  });

  await t.test("offline, the embed says so and everything else works", async () => {
    site.stop();
    await till.restart();
    await signIn(till);
    await till.type("mug");
    await expectPicture(till);
    await till.tap("Club");
    await expectInFrame(till, "flex", () => getComputedStyle(document.querySelector(".member")).display);
    await till.act("modal:open:view", { view_identifier: "rewards" });
    await expectEmbed(till, ["offline", 0]);
    await till.audit("kit-embed-offline");
    await till.tap("Close");

    await till.act("cart:remove_contact");
    await till.act("modal:open:view", { view_identifier: "rewards" });
    await till.expectText("Rewards need the customer’s email address.");
    await till.screenshot("kit-respond");
  });
});
