// A display of its own, WebKitWebDriver on it, and a session with the real window.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Generous, because it only passes when something is wrong or the machine is very busy. */
const PATIENCE_MS = Number(process.env.TILLWRIGHT_TEST_PATIENCE_MS ?? 120_000);

/** Tries `attempt` until it gives something truthy without throwing. */
export async function eventually(what, attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    let cause;
    try {
      const value = await attempt();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline)
      throw new Error(`Gave up waiting for ${what}. ${cause?.message ?? ""}`);
    await sleep(100);
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export class Driver {
  #children = [];
  #address = "";
  #stopOnExit = () => this.#kill();

  /** Each child leads a process group, so that stopping it stops the webview's helpers too. */
  async #spawn(command, args, options) {
    const child = spawn(command, args, { detached: true, ...options });
    await once(child, "spawn");
    this.#children.unshift(child);
    return child;
  }

  async start(binary, args, env) {
    process.on("exit", this.#stopOnExit);
    const screen = [
      "-displayfd",
      "3",
      "-screen",
      "0",
      "1920x1080x24",
      "-nolisten",
      "tcp",
      "-noreset",
    ];
    const xvfb = await this.#spawn("Xvfb", screen, {
      stdio: ["ignore", "ignore", "ignore", "pipe"],
    });
    const [display] = await once(xvfb.stdio[3], "data", {
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    this.display = `:${`${display}`.trim()}`;

    const port = await freePort();
    await this.#spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], {
      stdio: ["ignore", "ignore", process.env.TILLWRIGHT_TEST_LOG ? "inherit" : "ignore"],
      env: {
        ...process.env,
        DISPLAY: this.display,
        GDK_BACKEND: "x11",
        NO_AT_BRIDGE: "1",
        TAURI_WEBVIEW_AUTOMATION: "true",
        // There is no GPU here, and pretending to have one costs more than drawing plainly.
        WEBKIT_DISABLE_COMPOSITING_MODE: "1",
        ...env,
      },
    });
    this.#address = `http://127.0.0.1:${port}`;
    await eventually("WebKitWebDriver", () => this.send("GET", "/status"));

    const alwaysMatch = {
      "webkitgtk:browserOptions": { binary, args },
      timeouts: { script: PATIENCE_MS },
    };
    const open = () => this.send("POST", "/session", { capabilities: { alwaysMatch } });
    this.#address += `/session/${(await eventually("the window", open)).sessionId}`;
  }

  async send(method, path, body, patienceMs = 2 * PATIENCE_MS) {
    const request = { method, body: JSON.stringify(body), signal: AbortSignal.timeout(patienceMs) };
    const response = await fetch(this.#address + path, request).catch((cause) => {
      throw new Error(`WebDriver did not answer ${method} ${path}.`, { cause });
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }

  async stop() {
    process.off("exit", this.#stopOnExit);
    const running = this.#children.filter(
      (child) => child.exitCode === null && child.signalCode === null,
    );
    this.#kill();
    await Promise.all(running.map((child) => once(child, "exit")));
  }

  #kill() {
    for (const child of this.#children.splice(0)) {
      try {
        process.kill(-child.pid, "SIGTERM");
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    }
  }
}
