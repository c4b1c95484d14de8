import { eventually } from "./driver.js";

/** Runs a function in the frame on top, once that has loaded. */
export async function inFrame(till, work, ...args) {
  const turnTo = (id) => till.driver.send("POST", "/frame", { id });
  try {
    // A paint can replace the frame, so each try finds it anew.
    await eventually("the frame", async () => {
      await turnTo(null);
      await turnTo(await till.find(".layer:not([inert]) iframe"));
      return till.run(() => location.href !== "about:blank" && document.readyState === "complete");
    });
    return await till.run(work, ...args);
  } finally {
    await turnTo(null);
  }
}
