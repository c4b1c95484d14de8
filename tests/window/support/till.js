// The real window, as a person uses it. Every step waits until the till has painted its result.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { Driver, eventually } from "./driver.js";

export const TARGET = resolve(
  process.env.CARGO_TARGET_DIR ?? fileURLToPath(new URL("../../../target", import.meta.url)),
);
export const BINARY = process.env.TILLWRIGHT_BINARY ?? join(TARGET, "debug/tillwright");
const KEYS = {
  Ctrl: "\uE009",
  Alt: "\uE00A",
  Shift: "\uE008",
  Delete: "\uE017",
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE007",
  Escape: "\uE00C",
  ArrowLeft: "\uE012",
  ArrowUp: "\uE013",
  ArrowRight: "\uE014",
  ArrowDown: "\uE015",
};
const PINS = { Manager: "2468", Cashier: "1357" };
/** A little longer than the page takes two taps, or two keys, to belong together. */
const PAUSE_MS = 480;
const RESIZE_MS = 5_000;

/** Opens the window on an empty folder, and closes it when the test `t` ends. */
export async function openTill(t, { env } = {}) {
  const till = new Till(mkdtempSync(join(tmpdir(), "tillwright-")), env);
  t.after(async () => {
    await till.driver.stop();
    rmSync(till.folder, { recursive: true, force: true, maxRetries: 10 });
  });
  await till.start();
  return till;
}

/** The demo store's home screen, with `user` signed in and a float of 100.00. */
export async function openDemo(t, { user = "Manager", env } = {}) {
  const till = await openTill(t, { env });
  await till.act("setup:demo");
  await till.act("session:sign_in", { user, pin: PINS[user] });
  await till.act("shift:open", { amount: "100" });
  await till.expectScreen("home");
  return till;
}

class Till {
  driver = new Driver();
  #lastTap = { at: 0, x: 0, y: 0 };

  constructor(folder, env) {
    Object.assign(this, { folder, env, data: join(folder, "till") });
  }

  async start() {
    const homes = { XDG_DATA_HOME: this.folder, XDG_CACHE_HOME: this.folder };
    await this.driver.start(BINARY, ["--data", this.data], { ...homes, ...this.env });
    await eventually("the first screen", () => this.screen());
    await this.resize(1024, 768);
  }

  async restart() {
    await this.driver.stop();
    await this.start();
  }

  /** Runs a function in the page, and gives what it returns or resolves to. */
  run(work, ...args) {
    return this.driver.send("POST", "/execute/sync", {
      script: `return (${work})(...arguments)`,
      args,
    });
  }

  idle() {
    return eventually("the till to finish", () =>
      this.run(() => !document.documentElement.hasAttribute("data-busy")),
    );
  }

  /** Runs an action without touching the screen, to set a scene. It must succeed. */
  async act(action, params = {}) {
    const reply = await this.run(
      async (request) => {
        const { call, inTurn } = await import(new URL("js/core.js", location.href));
        return new Promise((resolve) =>
          inTurn(() => call("interact", { request }).then(resolve, resolve)),
        );
      },
      { action, params },
    );
    assert.ok(reply.ok, `${action}: ${reply.error?.message ?? reply}`);
    return reply;
  }

  /** The name of the page or dialog on top. */
  screen() {
    return this.run(() => document.documentElement.dataset.screen);
  }

  async expectScreen(name) {
    await eventually(`the screen ${name}`, async () => {
      assert.equal(await this.screen(), name, `The window shows: ${await this.text()}`);
      return true;
    });
  }

  /** The visible text of everything that matches `selector`, on one line. */
  text(selector = "body") {
    return this.run((selector) => {
      const shown = [...document.querySelectorAll(selector)].filter(
        (element) => !element.closest("[data-covered]"),
      );
      return shown
        .map((element) => element.innerText)
        .join(" ")
        .replace(/\s+/g, " ")
        .trim();
    }, selector);
  }

  async expectText(expected, selector) {
    await eventually(`the text ${expected}`, async () => {
      const text = await this.text(selector);
      assert.ok(
        expected instanceof RegExp ? expected.test(text) : text.includes(expected),
        `It shows: ${text}`,
      );
      return true;
    });
  }

  /** A control within reach, by its label, the start of its text, or else a CSS selector. */
  find(name) {
    const look = (name) => {
      const within = (selector) =>
        [...document.querySelectorAll(selector)].filter(
          (element) => !element.closest("[inert], [hidden]"),
        );
      if (/^[#.[]/.test(name)) return within(name)[0];
      const label = (element) =>
        (element.ariaLabel ?? element.innerText).replace(/\s+/g, " ").trim();
      const controls = within(
        "button, label, summary, [aria-label]:is(input, select), [data-action]:not(form)",
      );
      const matches = [
        (text) => text === name,
        (text) => text.startsWith(name),
        (text) => text.includes(name),
      ];
      const found = matches
        .map((match) => controls.find((control) => match(label(control))))
        .find(Boolean);
      return found?.control ?? found;
    };
    return eventually(
      `“${name}”`,
      async () =>
        (await this.run(look, name)) ?? assert.fail(`The window shows: ${await this.text()}`),
    );
  }

  /** Taps a control, `times` times 80 ms apart. */
  async tap(name, times = 1) {
    const { x, y } = await this.run(
      (element) => {
        element.scrollIntoView({ block: "nearest" });
        const box = element.getBoundingClientRect();
        return { x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) };
      },
      await this.find(name),
    );
    if (Math.hypot(x - this.#lastTap.x, y - this.#lastTap.y) < 40)
      await sleep(Math.max(0, this.#lastTap.at + PAUSE_MS - Date.now()));
    const press = [
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
    ];
    const again = Array.from({ length: times - 1 }, () => [
      { type: "pause", duration: 80 },
      ...press,
    ]).flat();
    await this.#perform({
      type: "pointer",
      id: "mouse",
      actions: [{ type: "pointerMove", x, y }, ...press, ...again],
    });
    this.#lastTap = { at: Date.now(), x, y };
  }

  /** Replaces what a field holds, or picks a select's option by its value. */
  async fill(name, value) {
    await this.run(
      (field, value) => {
        field.focus();
        field.value = value;
        for (const type of ["input", "change"])
          field.dispatchEvent(new Event(type, { bubbles: true }));
      },
      await this.find(name),
      value,
    );
  }

  async value(name) {
    return this.run((field) => field.value, await this.find(name));
  }

  async chooseFile(path) {
    const [id] = Object.values(await this.find("[type=file]"));
    await this.driver.send("POST", `/element/${id}/value`, { text: path });
    await this.idle();
  }

  /** Imports a file with this name and text as it stands, from the import screen. */
  async importFile(name, text) {
    const path = join(this.folder, name);
    writeFileSync(path, text);
    await this.chooseFile(path);
    await this.tap("Import now");
    await this.tap("Done");
  }

  /** Types as a person does, into whatever has the focus. */
  async type(text) {
    await this.#keys([...text]);
    await sleep(PAUSE_MS);
    await this.idle();
  }

  /** Presses keys by name, such as `Enter`, `F9` or `Alt+2`, with a pause before each. */
  async press(...names) {
    const keyOf = (name) =>
      KEYS[name] ??
      (/^F\d/.test(name) ? String.fromCharCode(0xe030 + Number(name.slice(1))) : name.toLowerCase());
    for (const name of names) {
      await sleep(PAUSE_MS);
      const keys = name.split("+").map(keyOf);
      const actions = [
        ...keys.map((value) => ({ type: "keyDown", value })),
        ...keys.reverse().map((value) => ({ type: "keyUp", value })),
      ];
      await this.#perform({ type: "key", id: "keyboard", actions });
    }
  }

  /**
   * Sends codes as a keyboard-wedge scanner does. A busy machine can stall WebDriver between two
   * keys, which no scanner does, so the page is told when each key was due.
   */
  async scan(codes, gapMs = 5) {
    await this.run((gapMs) => {
      let due = performance.now() + 1000;
      window.scanning = new AbortController();
      const stamp = (event) => Object.defineProperty(event, "timeStamp", { value: (due += gapMs) });
      window.addEventListener("keydown", stamp, { capture: true, signal: window.scanning.signal });
    }, gapMs);
    await this.#keys([codes].flat().flatMap((code) => [...code, KEYS.Enter]));
    await this.run(() => window.scanning.abort());
  }

  #keys(keys) {
    const actions = keys.flatMap((value) => [
      { type: "keyDown", value },
      { type: "keyUp", value },
    ]);
    return this.#perform({ type: "key", id: "keyboard", actions });
  }

  async #perform(source) {
    await this.driver.send("POST", "/actions", { actions: [source] });
    await this.idle();
  }

  async resize(width, height) {
    // A window that is still opening can miss the request, which is then never answered.
    await eventually("the window's new size", async () => {
      if (await this.run((width) => innerWidth === width, width)) return true;
      await this.driver.send("POST", "/window/rect", { width, height }, RESIZE_MS);
    });
  }

  /** Saves `name.png` in the folder that TILLWRIGHT_SCREENSHOTS names, if it names one. */
  async screenshot(name) {
    const folder = process.env.TILLWRIGHT_SCREENSHOTS;
    if (!folder) return;
    await this.idle();
    mkdirSync(folder, { recursive: true });
    // WebKit answers at its next frame, and a page at rest draws none.
    await this.run(() => {
      const unseen = { opacity: [0.999, 1] };
      window.stirring = document.body.animate(unseen, { duration: 500, iterations: Infinity });
    });
    const picture = await this.driver.send("GET", "/screenshot");
    await this.run(() => window.stirring.cancel());
    writeFileSync(join(folder, `${name}.png`), picture, "base64");
  }

  /** Fails on any serious or critical finding of axe-core, and takes a screenshot. */
  async audit(name) {
    await this.screenshot(name);
    if (!(await this.run(() => "axe" in window))) {
      const script = readFileSync(
        createRequire(import.meta.url).resolve("axe-core/axe.min.js"),
        "utf8",
      );
      await this.driver.send("POST", "/execute/sync", { script, args: [] });
    }
    const findings = await this.run(async () => {
      const { violations } = await window.axe.run({
        resultTypes: ["violations"],
        iframes: false,
        preload: false,
      });
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      return serious.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
    });
    assert.deepEqual(findings, [], `axe-core on ${name}`);
  }
}
