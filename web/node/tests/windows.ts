// Paths and the sandbox on Node for Windows, under Wine. The folder of the installed package is drive W:.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { buildFolder, root } from "../../scripts/paths.ts";
import type { RunOptions, RunResult } from "../src/index.ts";
import { folder, type Result, write } from "./installed.ts";

const prefix = join(buildFolder, "wine");
const wineEnvironment = { ...process.env, WINEPREFIX: prefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
const node = join(root, "build-clients/node-windows/node.exe");

interface Setting {
  input?: string;
  env?: Record<string, string>;
}

/** Node cannot use a Unix pipe there, so the streams are files. */
function wine(words: string[], { input = "", env = {} }: Setting = {}): Result {
  const files = [write("stdin", input), write("stdout", ""), write("stderr", "")] as const;
  const stdio = files.map((file) => fs.openSync(file, "r+"));
  const options = { cwd: folder, env: { ...wineEnvironment, ...env }, stdio, timeout: 300_000 };
  const { status, error } = spawnSync("wine", words, options);
  stdio.forEach((descriptor) => fs.closeSync(descriptor));
  if (error) throw error;
  return { status, output: fs.readFileSync(files[1], "utf8"), errors: fs.readFileSync(files[2], "utf8") };
}

const esokit = (words: string[], setting?: Setting) => wine([node, "node_modules\\esokit\\cli.js", ...words], setting);
const printed = (output: string) => ({ status: 0, output, errors: "" });
/** A string of STS. */
const quoted = (text: string) => `"${text.replaceAll("\\", "\\\\")}"`;

/** One process calls `run()` for each, which is much quicker than starting the command. */
function runAll(runs: RunOptions[]): RunResult[] {
  const program = `import { run } from "esokit";
    const results = [];
    for (const options of ${JSON.stringify(runs)}) results.push(await run(options));
    console.log(JSON.stringify(results));`;
  write("runs.js", program);
  const { output, errors } = wine([node, "runs.js"]);
  assert.equal(errors, "");
  return JSON.parse(output) as RunResult[];
}

/** For each path: what importing it from W:\box prints, or why it failed. */
function importAll(paths: string[], sandbox: boolean): Record<string, string | undefined> {
  const setting = { language: "sts", sandbox, workingFolder: "W:\\box", libraryFolders: ["."] } as const;
  const results = runAll(paths.map((path) => ({ ...setting, source: `import ${quoted(path)}` })));
  const verdicts = results.map(({ status, output, errorOutput }) => {
    if (status === 0) return output.trim();
    return errorOutput.includes("the sandbox allows only") ? "refused" : status === 1 ? "missing" : errorOutput;
  });
  return Object.fromEntries(paths.map((path, index) => [path, verdicts[index]]));
}

const each = (paths: string[], verdict: string) => Object.fromEntries(paths.map((path) => [path, verdict]));

function link(path: string, target: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.rmSync(path, { force: true });
  fs.symlinkSync(target, path);
}

before(() => {
  fs.accessSync(node);
  assert.equal(wine(["winecfg", "-v", "win10"]).status, 0);
  write("outside.sts", "print outside");
  write("box-not/outside.sts", "print outside");
  write("box/sub dir/near.sts", "print near");
  write("box/sub dir/main.sts", "import near.sts");
  write("share/outside.sts", "print outside");
  write("share/main.sts", "import outside.sts");
  write("libs/deep/numbers.sah", "$i__a do\n");
  link(join(folder, "box/up"), "..");
  link(join(folder, "box/way.sts"), "../outside.sts");
  // Wine takes drives and shares from these links, and uses no network.
  link(join(prefix, "dosdevices/w:"), folder);
  link(join(prefix, "dosdevices/unc/server/share"), join(folder, "share"));
  console.log(`# Node ${wine([node, "--version"]).output.trim()} for Windows, ${wine(["--version"]).output}`);
});
after(() => spawnSync("wineserver", ["--kill"], { env: wineEnvironment }));

const waysOut = [
  ...["..\\outside.sts", "../outside.sts", "sub dir\\..\\..\\outside.sts", "nowhere/..\\../outside.sts"],
  ...["W:\\outside.sts", "w:/outside.sts", "W:..\\outside.sts", "\\outside.sts", "/outside.sts"],
  ...["\\\\?\\W:\\outside.sts", "//./W:/outside.sts", "\\\\?\\W:\\box\\..\\outside.sts"],
  ...["\\\\server\\share\\outside.sts", "//server/share/outside.sts", "\\\\?\\UNC\\server\\share\\outside.sts"],
  ...[
    "..\\OUTSIDE.STS",
    "..\\outside.sts. .",
    "..\\box-not\\outside.sts",
    "way.sts",
    "up\\outside.sts",
    "UP.\\outside.sts",
  ],
];
const waysIn = [
  ...["sub dir\\near.sts", "SUB DIR/Near.STS", "sub dir.\\near.sts. ", "..\\BOX\\sub dir\\near.sts"],
  ...["w:\\box\\sub dir\\near.sts", "W:sub dir\\near.sts", "\\box\\sub dir\\near.sts", "up\\box\\sub dir\\near.sts"],
  "\\\\?\\W:\\box\\sub dir\\near.sts",
];

test("every form of path reaches its file", () => {
  assert.deepEqual(importAll([...waysOut, ...waysIn], false), { ...each(waysOut, "outside"), ...each(waysIn, "near") });
});

test("the sandbox allows every form of path inside, and none outside", () => {
  const refused = [...waysOut, "..\\missing.sts", "Q:\\a.sts", "..\\outside.sts::$DATA", "NUL", "con", "\\\\.\\NUL"];
  const missing = [
    "sub dir\\near.sts::$DATA",
    "sub dir\\W:\\outside.sts",
    "a/W:/outside.sts",
    ".. \\outside.sts",
    "*.sts",
  ];
  assert.deepEqual(importAll([...refused, ...missing, ...waysIn], true), {
    ...each(refused, "refused"),
    ...each(missing, "missing"),
    ...each(waysIn, "near"),
  });
});

test("the command's sandbox holds for import, relimport and SaHuTOrEPoL's libraries", () => {
  write("box/import.sts", `import ${quoted("..\\outside.sts")}`);
  write("box/relimport.sts", `import stdlib.sts\nrelimport ${quoted("box\\relimport.sts")} "W:/outside.sts"`);
  write("box/library.sah", "$i__a$up-libs-deep-numbers do\n");
  for (const name of ["import.sts", "relimport.sts", "library.sah"]) {
    assert.equal(esokit([`box\\${name}`]).status, 0, name);
    const { status, output, errors } = esokit(["--sandbox", `box\\${name}`]);
    assert.deepEqual([status, output], [1, ""], name);
    assert.match(errors, /the sandbox allows only/);
  }
});

test("a program finds its neighbour, however it was named", () => {
  for (const path of ["box\\sub dir\\main.sts", "\\box\\sub dir\\main.sts", "w:\\BOX\\sub dir\\main.sts"])
    assert.deepEqual(esokit(["--sandbox", path]), printed("near\n"), path);
  assert.deepEqual(esokit(["--sandbox", "\\\\server\\share\\main.sts"]), printed("outside\n"));
  assert.deepEqual(esokit(["check", "W:box\\sub dir\\main.sts"]), printed(""));
});

test("SaHPath is divided at semicolons, and its last folders may lead a name", () => {
  write("box/taker.sah", "$i__a$deep-numbers do\n");
  for (const SaHPath of ["W:\\nowhere;W:\\libs", "w:\\libs\\Deep\\"])
    assert.deepEqual(esokit(["--sandbox", "box\\taker.sah"], { env: { SaHPath } }), printed(""), SaHPath);
});

test("files and the environment are as on Windows, and refused in the sandbox", () => {
  const sts = `file-write ${quoted("\\box\\é.txt")} a; file-append ${quoted("W:É.TXT")} b; file-write NUL gone
    setenv Mine 1; setenv MINE 2
    print (file-read "é.txt") (sizeof (directory-list ${quoted("sub dir\\")})) (getenv mine) (== (getenv path) (getenv PATH))
    print (== (getenv path) $nil)`;
  const sah = '$S__f do\nS__f$"W:\\\\box\\\\stream.txt" do\nS__f-m__w("text") do\n';
  const programs = [
    { language: "sts", source: sts, workingFolder: "W:\\box" },
    { language: "sahutorepol", source: sah },
  ] as const;
  const [first, second, ...sandboxed] = runAll([
    ...programs.map((program) => ({ ...program, sandbox: false })),
    ...programs,
  ]);
  assert.equal(first?.output, "ab 4 2 1\n0\n");
  assert.equal(second?.errorOutput, "");
  assert.equal(fs.readFileSync(join(folder, "box/stream.txt"), "utf8"), "text");
  assert.ok(!fs.existsSync(join(folder, "box/NUL")));
  for (const { errorOutput } of sandboxed) assert.match(errorOutput, /the sandbox refuses/);
});

test("the language server goes to a definition in an import and in a library", () => {
  write("box/sub dir/greet.sts", "function greet {print hi}");
  const uri = "file:///w%3A/box/sub%20dir/unsaved.sts";
  const text = "import stdlib.sts\nimport greet.sts\ngreet\nhashmap-get";
  const definition = (id: number, line: number) => ({
    id,
    method: "textDocument/definition",
    params: { textDocument: { uri }, position: { line, character: 1 } },
  });
  const input = [
    { id: 1, method: "initialize", params: { capabilities: {} } },
    { method: "textDocument/didOpen", params: { textDocument: { uri, languageId: "sts", version: 1, text } } },
    definition(2, 2),
    definition(3, 3),
    { id: 4, method: "shutdown" },
    { method: "exit" },
  ]
    .map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }))
    .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`)
    .join("");
  // Wine sets LOCALAPPDATA itself.
  const { output } = esokit(["lsp"], { input, env: { XDG_CACHE_HOME: "" } });
  assert.match(output, /"file:\/\/\/[Ww](:|%3A)\/box\/sub%20dir\/greet\.sts"/);
  const [, copy = ""] = /"file:\/\/\/C:(\/[^"]*\/AppData\/Local\/esokit\/[^"]*\/stdlib\.sts)"/.exec(output) ?? [];
  assert.match(fs.readFileSync(join(prefix, "drive_c", decodeURIComponent(copy)), "utf8"), /hashmap-get/);
});
