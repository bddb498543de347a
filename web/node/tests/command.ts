import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/paths.ts";
import { ending, esokit, expectText, folder, shell, start, write } from "./installed.ts";

const sts = (source: string, ...options: string[]) => [...options, "-l", "sts", "-e", source];

test("each language runs, on the standard streams", () => {
  for (const extension of ["st", "pipe", "sts", "sah"]) {
    const result = esokit([join(root, `examples/reverse.${extension}`)], "abc\n");
    assert.deepEqual(result, { status: 0, output: "cba\n", errors: "" });
  }
});

test("an error has its status and place, after the output", () => {
  write("é bad.sts", "print before\n+ 1 a\n");
  const result = shell('"$0" "é bad.sts" 2>&1');
  assert.equal(result.status, 1);
  assert.match(result.output, /^before\né bad\.sts:2:\d+: error: `\+` needs numbers/);
  assert.equal(esokit(["check", write("open.sts", "print (")]).status, 3);
  assert.match(esokit(["missing.st"]).errors, /cannot read `missing.st`: No such file/);
  assert.match(esokit(["repl"]).errors, /`repl` needs the native esokit/);
});

test("fmt rewrites a file, and golf finds what the native command does", () => {
  const path = write("untidy.st", "f x\r\n\ti x\r\n");
  assert.deepEqual(esokit(["fmt", path]), { status: 0, output: "", errors: "" });
  assert.equal(fs.readFileSync(path, "utf8"), "f x\r\n i x\r\n");
  assert.equal(esokit(["golf", ...sts("local count 1; print $count")]).output, "local a 1;print $a");
  const sizes = ["shtriped", "pipe"].map(
    (name) => esokit(["golf", "-l", name, "--text", "Hello, World!"]).output.length,
  );
  assert.deepEqual(sizes, [145, 150]);
});

test("files, folders, links and the environment are real", () => {
  write("real/lib.sts", "function greet {print hi}");
  fs.symlinkSync(write("real/main.sts", "import lib.sts\ngreet"), join(folder, "link.sts"));
  assert.equal(esokit(["--sandbox", "link.sts"]).output, "hi\n");

  const source = `file-write "real/new" (asc 255); file-append "real/new" b
    print (sizeof (directory-list real)) (file-read "") (directory-list "") (file-read real) (getenv PATH)`;
  assert.equal(esokit(sts(source)).output, `5 nil nil nil ${process.env.PATH ?? ""}\n`);
  assert.deepEqual([...fs.readFileSync(join(folder, "real/new"))], [255, 98]);
});

test("the sandbox follows a link before it allows an import", () => {
  fs.symlinkSync(write("secret.sts", "print secret"), write("box/main.sts", 'import "way.sts"').replace("main", "way"));
  assert.equal(esokit(["box/main.sts"]).output, "secret\n");
  assert.match(esokit(["--sandbox", "box/main.sts"]).errors, /cannot import `way.sts`: the sandbox/);
});

test("the shell, the network and crypto say that they are absent", () => {
  for (const source of ["ls", "socket-udp 0 0", "crypto-hash a"])
    assert.match(esokit(sts(source)).errors, /not in the browser or any other WebAssembly build/);
});

test("a named pipe waits for its other end", () => {
  write("late.sts", "file-write out (file-read in)");
  const result = shell('mkfifo in out; "$0" late.sts & sleep 0.5; echo hello >in; sleep 0.1; cat out');
  assert.equal(result.output, "hello\n");
});

test("much input and output pass whole", () => {
  const text = "0123456789é\n".repeat(100_000);
  assert.ok(esokit([join(root, "examples/cat.pipe")], text).output === text);
});

test("a prompt comes before the input is given", async () => {
  const child = start(sts('stdout-write "name? "; print hello (stdin-read "\\n")'));
  await expectText(child.stdout, "name? ");
  child.stdin.write("Ada\n");
  await expectText(child.stdout, "hello Ada\n");
  assert.equal(await ending(child), 0);
});

test("Ctrl-C shows the place and ends the process by the signal", async () => {
  for (const rest of ["loop 1 {pass 1}", "stdin-read 1", "sleep 1000"]) {
    const child = start(sts(`print started\n${rest}`));
    await expectText(child.stdout, "started\n");
    child.kill("SIGINT");
    assert.match(await expectText(child.stderr, "interrupted"), /^<eval>:2:/);
    assert.equal(await ending(child), "SIGINT");
  }
});

test("a timeout ends a loop, a blocked read and a blocked write", async () => {
  const endings = ["loop 1 {pass 1}", "stdin-read 1", "loop 1 {print flood}"].map(async (source) => {
    const child = start(sts(source, "--timeout", "0.3"));
    await expectText(child.stderr, "time limit");
    return ending(child);
  });
  assert.deepEqual(await Promise.all(endings), [4, 4, 4]);
});

test("Ctrl-C is seen when quick steps give way to slow ones", async () => {
  // The quick loop makes the engine read the clock as seldom as it ever does.
  const inSts = (step: string) => `import stdlib.sts
local text a; loop (< (sizeof $text) 8000000) {set $text (string $text $text)}
local list (array); loop (< (sizeof $list) 8000000) {insert $list (sizeof $list) 1}
local count 0; loop (< $count 3000000) {++ $count}
print 1; loop 1 {${step}}`;
  const inSahutorepol = [
    '$S__ do\n$f__r do\n$f__fn$strmod do\n$i__n do\n$s__a do\ns__a$"a" do\n',
    "s__a$s__a.s__a do\n".repeat(23),
    "$m__k(i__v)\n\t s__a$s__a do\n\t i__n$i__n.i__v do\ndo\n",
    "i__n$3000000 do\nwhile(i__n)\n\t i__n$i__n.-1 do\ndo\nS__-m__w(1) do\n",
    'while(yes)\n\t f__r$f__fn(s__a | "ab") do\n\t f__r(m__k) do\ndo\n',
  ];
  const inShtriped = [
    "quick n\n d n\n s 0\n quick n\nslow x\n",
    " * x x x\n % x 97 x\n + x 5 x\n".repeat(300),
    " slow x\n* 00 00 y\n* y 20 y\nquick y\np 1\nslow 3\n",
  ];
  for (const file of [
    write("search.sts", inSts("string-search $text ab")),
    write("move.sts", inSts("insert $list 4000000 1; remove $list 4000000")),
    write("search.sah", inSahutorepol.join("")),
    write("long.st", inShtriped.join("")),
  ]) {
    const child = start(["--stdlib", file]);
    await expectText(child.stdout, "1");
    child.kill("SIGINT");
    assert.equal(await ending(child), "SIGINT");
  }
});

test("a closed pipe ends the run quietly, and a full disk does not", () => {
  write("yes.sts", "loop 1 {print y}");
  assert.deepEqual(shell('{ "$0" yes.sts; echo $? >&2; } | head -1'), { status: 0, output: "y\n", errors: "141\n" });
  const full = shell('"$0" yes.sts >/dev/full');
  assert.equal(full.status, 1);
  assert.match(full.errors, /cannot write to standard output: No space left on device/);
});

test("the language server reports an error, and leaves when told to", async () => {
  const child = start(["lsp"]);
  const send = (message: object) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const textDocument = { uri: "file:///unsaved.sts", languageId: "sts", version: 1, text: "print (" };
  send({ id: 1, method: "initialize", params: { capabilities: {} } });
  send({ method: "textDocument/didOpen", params: { textDocument } });
  assert.match(await expectText(child.stdout, "publishDiagnostics"), /"severity":1/);
  send({ id: 2, method: "shutdown" });
  send({ method: "exit" });
  assert.equal(await ending(child), 0);
});
