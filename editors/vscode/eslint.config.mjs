import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import path from "node:path";
import { fileURLToPath } from "node:url";
import typescript from "typescript-eslint";

const here = path.dirname(fileURLToPath(import.meta.url));
export default defineConfig(js.configs.recommended, {
  files: ["src/*.ts"],
  extends: [typescript.configs.strictTypeChecked],
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: here } },
});
