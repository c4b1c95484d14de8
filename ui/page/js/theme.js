// Light or dark.

export const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** @param {string} setting `system`, `light` or `dark`. */
export function themeFor(setting) {
  if (setting !== "system") return setting;
  return prefersDark.matches ? "dark" : "light";
}
