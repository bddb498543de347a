// Packs the extension, with the npm package inside it: node package.mjs ESOKIT.TGZ OUTPUT.VSIX
// package.json holds vsce, and the cheerio that it uses, at versions that run on Node 18.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const here = path.dirname(fileURLToPath(import.meta.url));
const [npmPackage, output] = process.argv.slice(2).map((word) => path.resolve(word));
if (npmPackage === undefined || output === undefined) {
  process.stderr.write("usage: node package.mjs ESOKIT.TGZ OUTPUT.VSIX\n");
  process.exit(2);
}

/** The licences of the packages that these bundled files came from. @param {string[]} inputs */
function noticesFor(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].map((folder) => {
    const licence = fs.readdirSync(path.join(here, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (licence === undefined) throw new Error(`${folder} has no licence file`);
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(here, folder, licence), "utf8")}`;
  });
}

const stage = fs.mkdtempSync(path.join(os.tmpdir(), "esokit-vsix-"));
try {
  for (const name of ["package.json", "README.md", "languages", "syntaxes", "../../LICENSE"])
    fs.cpSync(path.join(here, name), path.join(stage, path.basename(name)), { recursive: true });
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
  fs.mkdirSync(path.join(stage, "engine"));
  execFileSync("tar", ["-xzf", npmPackage, "-C", path.join(stage, "engine"), "--strip-components=1"]);
  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["src/extension.ts"],
    outfile: path.join(stage, "extension.js"),
    bundle: true,
    minify: true,
    metafile: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), noticesFor(Object.keys(metafile.inputs)).join("\n\n"));
  await createVSIX({ cwd: stage, packagePath: output, dependencies: false, allowMissingRepository: true });
} finally {
  fs.rmSync(stage, { recursive: true });
}
