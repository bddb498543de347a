// Leaves the site in build-web/site/, given the engine that CMake has built.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import type { Catalogue } from "../src/catalogue.ts";
import { Engine } from "../src/engine/engine.ts";
import { firstTitles, gatherExamples, gatherExperiments } from "./examples.ts";
import { notices } from "./notices.ts";
import { readPage, renderKeys, renderPages } from "./pages.ts";
import { buildFolder, siteFolder } from "./paths.ts";

/** The name holds a hash, so that a browser's cache never mixes two releases. */
function publish(name: string, contents: Uint8Array): string {
  const hashedName = name.replace(".", `-${createHash("sha256").update(contents).digest("hex").slice(0, 10)}.`);
  writeFileSync(join(siteFolder, hashedName), contents);
  return hashedName;
}

const bundledPackages = new Set<string>();

function bundle(entry: string, constants: Record<string, unknown> = {}): Uint8Array {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    define,
  });
  for (const input of Object.keys(metafile.inputs))
    for (const name of /(?<=^node_modules\/)(?:@[^/]+\/)?[^/]+/.exec(input) ?? []) bundledPackages.add(name);
  return outputFiles[0]?.contents ?? new Uint8Array();
}

/** A language's reference page opens with a link to its author's. */
function homepageOf(language: string): string {
  const address = /https:\/\/[^\s)>]+/.exec(readPage(language));
  if (!address) throw new Error(`docs/${language}.md links to no home page`);
  return address[0];
}

const wasm = readFileSync(join(buildFolder, "web/engine.wasm"));
const engine = await Engine.start(await WebAssembly.compile(wasm));
const languages = engine.call("languages", {}).map((info) => ({ ...info, homepage: homepageOf(info.name) }));
const catalogue: Catalogue = {
  languages,
  examples: gatherExamples(languages),
  experiments: gatherExperiments(),
  firstTitles,
};

rmSync(siteFolder, { recursive: true, force: true });
mkdirSync(siteFolder, { recursive: true });
const assets = { engine: publish("engine.wasm", wasm), worker: publish("worker.js", bundle("src/engine/worker.ts")) };
const parts: Record<string, string> = {
  script: publish("page.js", bundle("src/main.ts", { ASSETS: assets, CATALOGUE: catalogue })),
  style: publish("page.css", bundle("src/style/index.css")),
  logo: publish("logo.svg", readFileSync("src/logo.svg")),
  pages: await renderPages(languages),
  keys: renderKeys(),
};
const page = readFileSync("src/index.html", "utf8").replace(/{{(\w+)}}/g, (_, name: string) => parts[name] ?? "");
writeFileSync(join(siteFolder, "index.html"), page);

writeFileSync(join(siteFolder, "licenses.txt"), notices([...bundledPackages].sort(), []));
