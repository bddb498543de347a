// `npm run pack-node`: leaves build-web/esokit.tgz, given the module that CMake has built.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";
import { notices } from "../../scripts/notices.ts";
import { buildFolder, root } from "../../scripts/paths.ts";

const stage = join(buildFolder, "npm");
const project = /^project\(esokit VERSION (\S+)/m.exec(fs.readFileSync(join(root, "CMakeLists.txt"), "utf8"));
if (!project) throw new Error("CMakeLists.txt gives no version");

const manifest = {
  name: "esokit",
  version: project[1],
  description: "Runs and checks Shtriped, Pipe, SimpleTinyScript and SaHuTOrEPoL",
  license: "MIT",
  type: "module",
  engines: { node: ">=18.18" },
  bin: { esokit: "cli.js" },
  main: "index.js",
  types: "index.d.ts",
  exports: { ".": { types: "./index.d.ts", default: "./index.js" }, "./package.json": "./package.json" },
};

fs.rmSync(stage, { recursive: true, force: true });
buildSync({
  entryPoints: ["cli", "engine", "index", "worker"].map((name) => `node/src/${name}.ts`),
  outdir: stage,
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node18",
});
const types = ts.transpileDeclaration(fs.readFileSync("node/src/index.ts", "utf8"), {});
fs.writeFileSync(join(stage, "index.d.ts"), types.outputText);
fs.writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
fs.copyFileSync(join(buildFolder, "web/node/esokit.wasm"), join(stage, "esokit.wasm"));
fs.copyFileSync(join(root, "LICENSE"), join(stage, "LICENSE"));
fs.writeFileSync(join(stage, "licenses.txt"), notices([], ["libcli11-dev"]));
// Its links lead to pages that are not in the package.
const page = fs.readFileSync(join(root, "docs/npm.md"), "utf8").replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
fs.writeFileSync(join(stage, "README.md"), page.replace(/^## Building[^]*/m, ""));

const packed = execFileSync("npm", ["pack", "--silent"], { cwd: stage, encoding: "utf8" }).trim();
fs.renameSync(join(stage, packed), join(buildFolder, "esokit.tgz"));
