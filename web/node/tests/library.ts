import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import ts from "typescript";
import { root } from "../../scripts/paths.ts";
import { folder, shell, write } from "./installed.ts";

const entry = pathToFileURL(write("entry.js", 'export * from "esokit";')).href;
const { run } = (await import(entry)) as typeof import("../src/index.ts");

test("the page's example has the right types, runs, and lets the process end", () => {
  const [, example = ""] = /```ts\n([^]*?)```/.exec(fs.readFileSync(join(root, "docs/npm.md"), "utf8")) ?? [];
  const files = [write("good.ts", example), write("bad.ts", example.replace('"sts"', '"cobol"'))];
  const program = ts.createProgram(files, { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const faults = files.map((file) => program.getSemanticDiagnostics(program.getSourceFile(file)).length);
  assert.deepEqual(faults, [0, 1]);
  write("example.js", example);
  assert.deepEqual(shell("node example.js"), { status: 0, output: "0 Hello, world\n\n", errors: "" });
});

test("the options reach the program", async () => {
  const source = 'stdout-write (get $args 0) (asc 255) (sizeof "a\0b")';
  const { outputBytes } = await run({ language: "sts", source, arguments: ["--x"] });
  assert.equal(Buffer.from(outputBytes).toString("latin1"), "--x\xff3");
  assert.equal((await run({ language: "shtriped", source: "p 42", stdlib: true })).output, "42");
  assert.equal((await run({ language: "sts", source: "print a", quirks: ["print-trailing-space"] })).output, "a \n");
  assert.equal((await run({ language: "pipe", source: "" })).status, 0);
});

test("the sandbox is on unless turned off", async () => {
  write("data.txt", "contents");
  const options = { language: "sts", source: 'stdout-write (file-read "data.txt")', workingFolder: folder } as const;
  assert.match((await run(options)).errorOutput, /the sandbox refuses/);
  assert.equal((await run({ ...options, sandbox: false })).output, "contents");
  await assert.rejects(run({ language: "shtriped", source: "", arguments: ["data.txt"] }), TypeError);
});

test("faults and limits come back in the result", async () => {
  const source = "local a x\nloop 1 {set $a (string $a $a); print 1}";
  const results = await Promise.all([
    run({ language: "sts", source: "print (" }),
    run({ language: "sts", source, quirks: ["no-such-quirk"] }),
    run({ language: "sts", source, limits: { maxMemoryBytes: 1 << 20 } }),
    run({ language: "sts", source, limits: { maxOutputBytes: 5 } }),
    run({ language: "sts", source: "(".repeat(401) }),
  ]);
  assert.deepEqual(
    results.map(({ status }) => status),
    [3, 2, 4, 4, 4],
  );
  assert.equal(results[3].output, "1\n1\n1");
});

test("input is asked for after the output so far has come", async () => {
  let output = "";
  async function* input() {
    yield await Promise.resolve(`${output}!\n`);
  }
  const source = 'stdout-write prompt; stdout-write (stdin-read "\\n")';
  await run({
    language: "sts",
    source,
    input: input(),
    onOutput: (bytes) => (output += Buffer.from(bytes).toString()),
  });
  assert.equal(output, "promptprompt!");
});

test("a signal or a callback's exception ends an endless run", async () => {
  const endless = { language: "sts", source: "print go; loop 1 {pass 1}" } as const;
  const stop = new AbortController();
  assert.equal((await run({ ...endless, signal: stop.signal, onOutput: () => stop.abort() })).status, 130);
  await assert.rejects(run({ ...endless, onOutput: () => Promise.reject(new Error("mine")) }), /mine/);
});

test("a failed system call in the input or a callback rejects", async () => {
  const missing = join(folder, "missing");
  const echo = { language: "sts", source: "print (stdin-read 0); + 1 a" } as const;
  async function* input() {
    yield await fs.promises.readFile(missing);
  }
  const fail = () => fs.promises.readFile(missing);
  await assert.rejects(run({ ...echo, input: input() }), { code: "ENOENT" });
  await assert.rejects(run({ ...echo, input: fs.createReadStream(missing) }), { code: "ENOENT" });
  await assert.rejects(run({ ...echo, onOutput: fail }), { code: "ENOENT" });
  await assert.rejects(run({ ...echo, onErrorOutput: fail }), { code: "ENOENT" });
});

test("input that outlasts the program is closed", async () => {
  for (const source of ["stdin-read 1", "stdin-read 1; + 1 a"]) {
    let isClosed = false;
    async function* input() {
      try {
        for (;;) yield await Promise.resolve("more");
      } finally {
        isClosed = true;
      }
    }
    await run({ language: "sts", source, input: input() });
    assert.ok(isClosed, source);
  }
  for (const source of ["pass 1", "stdin-read 1"]) {
    const silent = new PassThrough();
    await run({ language: "sts", source, input: silent, limits: { timeoutSeconds: 0.5 } });
    assert.ok(silent.destroyed, source);
  }
});

test("an infinite limit is no limit", async () => {
  const source = "function down n {if (> $n 0) {down (- $n 1)}; pass 1}\ndown 1000\nprint done";
  for (const name of ["timeoutSeconds", "maxSteps", "maxDepth", "maxMemoryBytes", "maxOutputBytes"]) {
    for (const value of [Infinity, Number.MAX_SAFE_INTEGER, 2 ** 32]) {
      const { status, output } = await run({ language: "sts", source, limits: { [name]: value } });
      assert.deepEqual({ name, value, status, output }, { name, value, status: 0, output: "done\n" });
    }
  }
  assert.equal((await run({ language: "sts", source, limits: { timeoutSeconds: NaN } })).status, 2);
});

test("a program can be bundled as the README says", () => {
  assert.match(fs.readFileSync(join(folder, "node_modules/esokit/README.md"), "utf8"), /--external:esokit/);
  const program = `import { run } from "esokit";
    process.stdout.write((await run({ language: "sts", source: "print bundled" })).output);`;
  const entryPoints = [write("app.js", program)];
  const outfile = join(folder, "dist/app.mjs");
  buildSync({ entryPoints, outfile, bundle: true, platform: "node", format: "esm", external: ["esokit"] });
  assert.deepEqual(shell(`cd / && node "${outfile}"`), { status: 0, output: "bundled\n", errors: "" });
});

test("huge integers are exact without GMP", async () => {
  let seed = 1n;
  const random = (digits: number) => (seed = (seed * 6364136223846793005n + 7n) ** 37n % 10n ** BigInt(digits)) + 1n;
  for (const digits of [9, 10, 18, 19, 20, 39, 300, 4100]) {
    const [x, y] = [random(digits) * random(digits), random(digits)];
    const source = "t x\nt y\n* x y z\n. z\n/ x y z\n. z\n% x y z\n. z\n- x y z\n. z\n";
    const { output } = await run({ language: "shtriped", source, stdlib: true, input: `00${x}\n${y}\n` });
    assert.equal(output, [x * y, x / y, x % y, x > y ? x - y : y - x, ""].join("\n"));
  }
});
