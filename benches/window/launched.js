// A window under WebDriver, with the time at which its process started and the memory that it holds.

import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { Driver, eventually } from "../../tests/window/support/driver.js";

/** Notes its own process id and the time, then becomes the window. */
const STARTER = 'echo $$ $EPOCHREALTIME >"$0"; exec "$@"';

export class Launched {
  driver = new Driver();
  #home = mkdtempSync(join(tmpdir(), "tillwright-"));
  #process = 0;
  #startedAt = 0;

  /** @param {string[]} command */
  static async start(...command) {
    const launched = new Launched();
    const note = join(launched.#home, "started");
    const env = { XDG_DATA_HOME: launched.#home, XDG_CACHE_HOME: launched.#home, LC_NUMERIC: "C" };
    await launched.driver.start("/bin/bash", ["-c", STARTER, note, ...command], env);
    const [id, seconds] = readFileSync(note, "utf8").split(" ").map(Number);
    [launched.#process, launched.#startedAt] = [id, seconds * 1000];
    return launched;
  }

  /**
   * Runs a function in the page.
   * @param {Function} work
   * @param {unknown[]} args
   */
  run(work, ...args) {
    const script = `return (${work})(...arguments)`;
    return this.driver.send("POST", "/execute/sync", { script, args });
  }

  /**
   * Milliseconds from the start of the process to a moment in the page.
   * @param {() => number | undefined} moment On the page's own clock, once it has come.
   */
  async timeTo(moment) {
    const inPage = await eventually("the page", () => this.run(moment));
    return (await this.run(() => performance.timeOrigin)) + inPage - this.#startedAt;
  }

  /** The proportional set size of the window and the webview's processes, in MB. */
  memory() {
    return sizeOfFamily(this.#process) / 1024;
  }

  async stop() {
    await this.driver.stop();
    rmSync(this.#home, { recursive: true, force: true, maxRetries: 10 });
  }
}

/**
 * @param {number | string} id
 * @returns {number} In kB.
 */
function sizeOfFamily(id) {
  const own = Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8"))?.[1]);
  const isChild = (/** @type {string} */ other) => {
    try {
      return readFileSync(`/proc/${other}/status`, "utf8").includes(`\nPPid:\t${id}\n`);
    } catch {
      return false;
    }
  };
  const children = readdirSync("/proc").filter((name) => /^\d+$/.test(name) && isChild(name));
  return children.reduce((sum, child) => sum + sizeOfFamily(child), own);
}
