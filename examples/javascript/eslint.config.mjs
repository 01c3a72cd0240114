import js from "../../src/Twin.Dashboard/node_modules/@eslint/js/src/index.js";

export default [js.configs.recommended, { languageOptions: { globals: { console: "readonly", fetch: "readonly", process: "readonly" } } }];
