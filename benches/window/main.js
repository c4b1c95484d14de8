// The real window on the till that the core's benchmark made, beside an empty Tauri window.
// Arguments pick parts by name: launch, paint, memory.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { eventually } from "../../tests/window/support/driver.js";
import { TARGET } from "../../tests/window/support/till.js";
import { percentile } from "../percentile.js";
import { Launched } from "./launched.js";

const PRODUCTS = Number(process.env.BENCH_PRODUCTS ?? 1_000_000);
const SALES = PRODUCTS / 100;
const SALES_AT_A_TIME = 100;
const LAUNCHES = 9;
const LINES = 50;
const SCANS = 200;
const SCAN_GAPS_MS = [250, 50];
const SETTLING_MS = 2000;

const DATA = join(TARGET, `tmp/bench/${PRODUCTS}-products`);
const startTill = () => Launched.start(join(TARGET, "release/tillwright"), "--data", DATA);
const startEmpty = () => Launched.start(join(TARGET, "release/examples/empty_window"));

/**
 * In the page: runs requests as taps do, each painted before the next, and gives the last reply.
 * @param {object[]} requests
 */
async function interact(requests) {
  const { call, inTurn } = await import(new URL("js/core.js", location.href).href);
  let reply;
  for (const request of requests) {
    const withId = { id: crypto.randomUUID(), ...request };
    await inTurn(async () => (reply = await call("interact", { request: withId })));
    if (!reply?.ok) throw new Error(JSON.stringify({ request, error: reply?.error }));
    await new Promise(requestAnimationFrame);
  }
  return reply;
}

/** The home screen with an empty cart, and some barcodes. */
async function signedIn() {
  const till = await startTill();
  await till.timeTo(() => performance.getEntriesByName("ready")[0]?.startTime);
  const render = `{% query 'Product2' as all %}{% for product in all limit: ${LINES} %}{{ product.s_c__barcode__c }} {% endfor %}`;
  const { output, cart } = await till.run(interact, [
    { action: "session:sign_in", params: { user: "Manager", pin: "2468" } },
    { render },
  ]);
  if (cart?.items.length) await till.run(interact, [{ action: "cart:void" }]);
  return { till, barcodes: /** @type {string[]} */ (output.trim().split(" ")) };
}

const scanOf = (/** @type {string} */ code) => ({ action: "cart:scan", params: { code } });

async function launch() {
  const kinds = [
    {
      name: "An empty Tauri window, launch to its page loaded",
      start: startEmpty,
      moment: () => document.title && performance.getEntriesByType("navigation")[0]?.duration,
      times: /** @type {number[]} */ ([]),
    },
    {
      name: "Launch to ready to sign in",
      start: startTill,
      moment: () => performance.getEntriesByName("ready")[0]?.startTime,
      times: [],
    },
  ];
  for (let round = 0; round < LAUNCHES; round++) {
    for (const { start, moment, times } of kinds) {
      const launched = await start();
      // Asking the page meanwhile would slow it.
      await sleep(SETTLING_MS);
      times.push(await launched.timeTo(moment));
      await launched.stop();
    }
  }
  for (const { name, times } of kinds)
    console.log(`${name}: median ${percentile(times, 50).toFixed(0)}ms of ${LAUNCHES}`);
}

/** In the page: notes when each scan's Enter was pressed and received, and when its frame is done. */
function watchScans() {
  /** @type {Record<string, number[]>} */
  const seen = { pressed: [], entered: [], shown: [] };
  Object.assign(window, { seen });
  const noteEnter = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter") return;
    seen.pressed.push(event.timeStamp);
    seen.entered.push(performance.now());
  };
  window.addEventListener("keydown", noteEnter, { capture: true });
  document.addEventListener("till:painted", (event) => {
    if (!(/** @type {CustomEvent} */ (event).detail.includes("cart"))) return;
    // A message posted from a frame's callback is delivered once that frame has been drawn.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => seen.shown.push(performance.now());
    requestAnimationFrame(() => port2.postMessage(null));
  });
}

async function paint() {
  for (const gapMs of SCAN_GAPS_MS) await scanEvery(gapMs);
}

/**
 * Real key presses from the X server, as a scanner sends them.
 * @param {number} gapMs
 */
async function scanEvery(gapMs) {
  const { till, barcodes } = await signedIn();
  await till.run(interact, barcodes.map(scanOf));
  await till.run(watchScans);
  const env = { ...process.env, DISPLAY: till.driver.display };
  const scanner = spawn("xdotool", ["-"], { env, stdio: ["pipe", "inherit", "inherit"] });
  scanner.stdin.write("mousemove 5 5\n");
  await sleep(SETTLING_MS);
  const started = performance.now();
  for (let scan = 0; scan < SCANS; scan++) {
    await sleep(Math.max(0, started + scan * gapMs - performance.now()));
    scanner.stdin.write(`type --delay 0 ${barcodes[(scan * 7) % LINES]}\nkey --delay 0 Return\n`);
  }
  await once(scanner.stdin.end() && scanner, "exit");
  const isOver = (/** @type {number} */ scans) =>
    Reflect.get(window, "seen").entered.length === scans &&
    !("busy" in document.documentElement.dataset);
  await eventually("the last scan", () => till.run(isOver, SCANS));
  await sleep(SETTLING_MS);

  /** @type {Record<string, number[]>} */
  const { pressed, entered, shown } = await till.run(() => Reflect.get(window, "seen"));
  const { output } = await till.run(interact, [{ render: "{{ current_cart.item_count }}" }]);
  await till.stop();
  const rate = (1000 * (SCANS - 1)) / (pressed[SCANS - 1] - pressed[0]);
  console.log(`${output - LINES} of ${SCANS} scans arrived, at ${rate.toFixed(1)} a second`);
  const starts = { "Enter pressed": pressed, "Enter received by the page": entered };
  for (const [start, from] of Object.entries(starts)) {
    const times = shown.map((time, scan) => time - from[scan]);
    const [median, p95] = [50, 95].map((percent) => percentile(times, percent)?.toFixed(1));
    console.log(`  ${start} to painted, ${LINES} lines: median ${median}ms, p95 ${p95}ms`);
  }
}

async function memory() {
  const report = async (/** @type {string} */ what, /** @type {Launched} */ launched) => {
    await sleep(SETTLING_MS);
    console.log(`${what}: ${launched.memory().toFixed(0)} MB`);
  };
  const empty = await startEmpty();
  await report("An empty Tauri window", empty);
  await empty.stop();

  const { till, barcodes } = await signedIn();
  await report("The till, signed in", till);
  const sale = (/** @type {unknown} */ _, /** @type {number} */ number) => [
    scanOf(barcodes[number % LINES]),
    { action: "payment:add", params: { method: "cash" } },
  ];
  const requests = Array.from({ length: SALES_AT_A_TIME }, sale).flat();
  for (let sold = SALES_AT_A_TIME; sold <= SALES; sold += SALES_AT_A_TIME) {
    await till.run(interact, requests);
    if (sold % (SALES / 5) === 0) await report(`  after ${sold} sales`, till);
  }
  await till.stop();
}

const named = process.argv.slice(2);
for (const [name, part] of Object.entries({ launch, paint, memory }))
  if (named.length === 0 || named.includes(name)) await part();
