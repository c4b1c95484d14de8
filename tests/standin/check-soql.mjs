// Fails unless a file holds queries, one JSON string a line, that an independent parser accepts.
// Usage: node check-soql.mjs FILE

import { readFileSync } from "node:fs";
import { parseQuery } from "@jetstreamapp/soql-parser-js";

/**
 * @param {string} line
 * @returns {string | undefined} what is wrong with the line, if anything
 */
function problemWith(line) {
  try {
    const query = JSON.parse(line);
    if (typeof query !== "string") return "not a JSON string";
    parseQuery(query);
  } catch (error) {
    return String(error).split("\n")[0];
  }
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {string} file
 * @returns {string[]} its distinct lines
 */
function linesOf(file) {
  try {
    return [...new Set(readFileSync(file, "utf8").split(/\r?\n/).filter(Boolean))];
  } catch (error) {
    fail(`cannot read ${file}: ${error}`);
  }
}

const file = process.argv[2] ?? fail("usage: node check-soql.mjs FILE");
const lines = linesOf(file);
if (lines.length === 0) fail(`${file} holds no query`);
const problems = lines.flatMap((line) => {
  const problem = problemWith(line);
  return problem ? [`${line}\n  ${problem}`] : [];
});
if (problems.length > 0) fail(problems.join("\n"));
console.log(`${lines.length} distinct queries parse`);
