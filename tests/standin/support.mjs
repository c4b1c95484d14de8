import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

/** @param {string} path */
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "standin-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const scratchFile = () => join(scratch, randomUUID());

/** @param {string} file */
export const checkSoql = (file) =>
  spawnSync(process.execPath, [beside("check-soql.mjs"), file], { encoding: "utf8" });

/**
 * @param {string[]} args
 * @returns {Promise<{url: string, stop: () => void}>}
 */
export function startOrg(...args) {
  const binary = process.env.STANDIN ?? beside("../../target/debug/standin");
  const child = spawn(binary, ["org", "--demo", ...args], { stdio: ["ignore", "pipe", "inherit"] });
  return new Promise((resolve, reject) => {
    child.once("error", reject);
    child.once("exit", (code) => reject(new Error(`${binary} ended with ${code}`)));
    createInterface(child.stdout).once("line", (url) => resolve({ url, stop: () => child.kill() }));
  });
}

/** Calls the org's REST API as another integration would. */
export async function call(org, method, path, body) {
  const form = { grant_type: "client_credentials", client_id: "demo", client_secret: "demo" };
  const grant = await fetch(`${org.url}/services/oauth2/token`, {
    method: "POST",
    body: new URLSearchParams(form),
  });
  const { access_token } = await grant.json();
  const reply = await fetch(`${org.url}/services/data/v66.0${path}`, {
    method,
    headers: { Authorization: `Bearer ${access_token}`, "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
  });
  const text = await reply.text();
  assert.ok(reply.ok, text);
  return text && JSON.parse(text);
}
