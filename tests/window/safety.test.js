import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";

import { eventually } from "./support/driver.js";
import { BINARY, openDemo } from "./support/till.js";

const SIGN_IN = { user: "Manager", pin: "2468" };

async function sell(till) {
  await till.act("cart:add_product", { product_code: "SKU123" });
  return (await till.act("payment:add", { method: "cash" })).context.receipt_number;
}

test("a manager backs up and restores, and a damaged till offers its backup", async (t) => {
  const till = await openDemo(t);
  const first = await sell(till);
  await till.act("nav:settings");
  await till.tap("Backups");
  await till.audit("backups-empty");
  const drive = join(till.folder, "drive");
  mkdirSync(drive);
  await till.fill("Second folder", drive);
  await till.tap("Save");
  await till.expectText("Made by hand");
  await till.expectText("Back up now");
  assert.equal(readdirSync(drive).length, 1);
  rmSync(drive, { recursive: true });
  await till.tap("Back up now");
  await till.expectText("Backup failed", "#status");
  await till.audit("backups");

  await till.tap("Made by hand");
  await till.audit("restore");
  await till.tap("Restore this backup");
  await till.expectScreen("sign_in");
  await till.act("session:sign_in", SIGN_IN);
  assert.notEqual((await sell(till)).slice(0, 6), first.slice(0, 6));

  await till.driver.stop();
  rmSync(join(till.data, "till.db-wal"), { force: true });
  truncateSync(join(till.data, "till.db"), 5000);
  await till.start();
  await till.expectText("data is damaged");
  await till.audit("damaged");
  await till.tap("Made by hand");
  await till.audit("damaged-restore");
  await till.tap("Restore this backup");
  await till.expectScreen("sign_in");
  await till.act("session:sign_in", SIGN_IN);
  assert.equal((await till.act("shift:report")).context.sales_total, "12.99");
});

test("a till that cannot open says why, and opens once it can", async (t) => {
  const till = await openDemo(t);
  await till.driver.stop();
  const lock = join(till.data, "till.lock");
  rmSync(lock);
  mkdirSync(lock);
  await till.start();
  await till.expectText(/The till cannot open.*till\.lock/);
  await till.audit("unopened");
  rmSync(lock, { recursive: true });
  await till.tap("Try again");
  await till.expectScreen("sign_in");
});

test("the window stays on its own page, and is the only one", async (t) => {
  const till = await openDemo(t);
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.end("elsewhere");
  }).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const elsewhere = `http://127.0.0.1:${server.address().port}/`;

  await t.test("markup loads nothing and runs no script", async () => {
    const outcomes = await till.run(async (url) => {
      const box = document.body.appendChild(document.createElement("div"));
      box.innerHTML = `<img src="${url}image" onerror="window.ran = true"><iframe src="${url}frame"></iframe>`;
      const load = (tag, properties) =>
        new Promise((resolve) => {
          const ends = { onload: () => resolve("loaded"), onerror: () => resolve("refused") };
          box.append(Object.assign(document.createElement(tag), ends, properties));
        });
      box.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
      const outcomes = await Promise.all([
        load("script", { src: `${url}script` }),
        load("link", { rel: "stylesheet", href: `${url}style` }),
        fetch(`${url}fetch`, { mode: "no-cors" }).catch(() => "refused"),
      ]);
      box.remove();
      return [...outcomes, "ran" in window];
    }, elsewhere);
    assert.deepEqual(outcomes, ["refused", "refused", "refused", false]);
  });

  await t.test("the page has none of Tauri's own commands", async () => {
    for (const command of ["window|title", "path|resolve_directory", "app|version", "event|emit"]) {
      const invoke = (name) => window.__TAURI__.core.invoke(name).then(() => "allowed", String);
      assert.match(await till.run(invoke, `plugin:${command}`), /not allowed/);
    }
  });

  await t.test("no link, script or new window leads away", async () => {
    const home = await till.run(() => (window.stayed = location.href));
    for (const url of [elsewhere, "data:text/html,away", "about:blank", "js/main.js"]) {
      await till.run((url) => {
        Object.assign(document.createElement("a"), { href: url }).click();
        window.open(url);
        location.href = url;
      }, url);
      await till.act("cart:add_product", { product_code: "SKU123" });
      assert.deepEqual(await till.run(() => [window.stayed, location.href]), [home, home]);
    }
    assert.equal((await till.driver.send("GET", "/window/handles")).length, 1);
    assert.deepEqual(asked, []);
  });

  await t.test("an address that only a frame may load sends the window back", async () => {
    await till.run(() => void setTimeout(() => (location.href = "view://localhost/store.css")));
    const isBack = () => !window.stayed && document.documentElement.dataset.screen === "home";
    await eventually("the page to load again", () => till.run(isBack));
    await till.expectText("51.96", "#cart");
  });

  await t.test("a second launch hands over to this window", async () => {
    const homes = { XDG_DATA_HOME: till.folder, XDG_CACHE_HOME: till.folder };
    const env = { ...process.env, ...homes, DISPLAY: till.driver.display, GDK_BACKEND: "x11" };
    const second = spawn(BINARY, ["--data", till.data], { env, stdio: "ignore", timeout: 60_000 });
    assert.deepEqual(await once(second, "exit"), [0, null]);
    await till.expectScreen("home");
  });

  await t.test("a file too large to import is not read", async () => {
    const file = join(till.folder, "huge.csv");
    writeFileSync(file, "");
    truncateSync(file, 2 ** 32);
    await till.act("screen:open", { name: "import" });
    await till.chooseFile(file);
    await till.expectText("larger than 512 MB");
  });
});
