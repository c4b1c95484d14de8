// `standin printer`: a printer on loopback that says what it is sent.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { eventually } from "./driver.js";
import { TARGET } from "./till.js";

/** Starts a printer with these command-line `flags`, and stops it when the test `t` ends. */
export async function startPrinter(t, ...flags) {
  const child = spawn(join(TARGET, "debug/standin"), ["printer", "--port", "0", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  t.after(() => child.kill());
  const output = createInterface({ input: child.stdout });
  const lines = [];
  output.on("line", (line) => lines.push(line.replace(/\s+/g, " ").trim()));
  await once(output, "line");
  let read = 1;
  return {
    address: lines[0],
    /** What it has done since the last call, up to the line `last`, with spaces closed up. */
    async next(last = "[partial cut]") {
      const end = await eventually(`${last} from the printer`, () => lines.indexOf(last, read) + 1);
      return lines.slice(read, (read = end)).filter(Boolean);
    },
  };
}
