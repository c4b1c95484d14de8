import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "src-tauri/gen"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["ui/**", "examples/**"], languageOptions: { globals: globals.browser } },
  { ignores: ["ui/**", "examples/**"], languageOptions: { globals: globals.node } },
  // These hand functions to the page.
  { files: ["tests/window/**", "benches/window/**"], languageOptions: { globals: globals.browser } },
];
