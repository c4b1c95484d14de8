// The few words that the page writes by itself. The core sends them, from `PAGE_TEXTS`.

/** @type {Record<string, string>} */
let texts = {};

/** @param {string} english */
export const t = (english) => texts[english] ?? english;

/** @param {{tag: string, texts: Record<string, string>}} language */
export function speak(language) {
  texts = language.texts;
  document.documentElement.lang = language.tag;
  document.getElementById("sidebar")?.setAttribute("aria-label", t("Main menu"));
  document.getElementById("cart")?.setAttribute("aria-label", t("Cart"));
}
