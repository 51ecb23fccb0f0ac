import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {files: ["krun/tools/pages/*.js", "krun/web/page/**/*.js"], languageOptions: {globals: globals.browser}},
  {files: ["krun/cli/host/node/*.js", "krun/web/build/*.mjs"], languageOptions: {globals: globals.node}},
  {files: ["krun/tools/pages/marks.js", "krun/wasm/imports.js"], languageOptions: {sourceType: "script"}},
  {files: ["packaging/editor/*.js"], languageOptions: {sourceType: "commonjs", globals: globals.node}},
];
