import { eventually } from "./driver.js";

/** Runs a function in the frame on top, once that has loaded. */
export async function inFrame(till, work, ...args) {
  await till.driver.send("POST", "/frame", { id: await till.find(".layer:not([inert]) iframe") });
  try {
    await eventually("the frame", () => till.run(() => location.href !== "about:blank" && document.readyState === "complete"));
    return await till.run(work, ...args);
  } finally {
    await till.driver.send("POST", "/frame", { id: null });
  }
}
