import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { checkSoql, scratchFile } from "./support.mjs";

function check(...lines) {
  const file = scratchFile();
  writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
  return checkSoql(file);
}

test("valid queries pass", () => {
  assert.equal(check("SELECT Id FROM Contact WHERE LastName = 'O\\'Malley'").status, 0);
});

test("one bad query fails the file, and is named", () => {
  const { status, stderr } = check("SELECT Id FROM User", "SELECT Id FROM User WHERE Id IN ()");
  assert.equal(status, 1);
  assert.match(stderr, /Id IN \(\)/);
});

test("an empty or missing file fails", () => {
  assert.match(check().stderr, /holds no query/);
  assert.equal(checkSoql(scratchFile()).status, 1);
});
