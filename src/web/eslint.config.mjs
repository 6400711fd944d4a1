import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["site/*.js"], languageOptions: { sourceType: "script" } },
  { files: ["site/worker.js"], languageOptions: { globals: { ...globals.worker, gairai: "readonly" } } },
  { files: ["site/gairai.user.js"], languageOptions: { globals: { GM: "readonly", gairai: "readonly" } } },
];
