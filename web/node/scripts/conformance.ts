// `npm run conformance NATIVE_ESOKIT [OPTIONS AND PATHS]`: runs suites on the WebAssembly build.
//
// The native `esokit test` reads and judges the cases. Starting Node for each would take minutes, so it starts relay.sh
// in place of an esokit, and this one process runs them all.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { buildFolder, root } from "../../scripts/paths.ts";

const packedEngine = pathToFileURL(join(buildFolder, "npm/engine.js")).href;
const { execute } = (await import(packedEngine)) as typeof import("../src/engine.ts");

const timeoutSeconds = 60;
const userFolder = process.env.INIT_CWD ?? root;
const [native = join(root, "build/esokit"), ...words] = process.argv.slice(2);
const mailbox = fs.mkdtempSync(join(tmpdir(), "esokit-relay-"));

async function serve(id: string): Promise<void> {
  const file = (ending: string) => join(mailbox, `${id}.${ending}`);
  const [folder = "", ...command] = fs.readFileSync(file("words"), "utf8").split("\0").slice(0, -1);
  const input = [fs.readFileSync(file("0"))];
  const status = await execute(
    { words: command, folder, environment: { ...process.env }, terminals: [], mergesOutputs: false },
    {
      read: () => Promise.resolve(input.pop()),
      write: (stream, bytes) => fs.promises.appendFile(file(String(stream)), bytes),
    },
    AbortSignal.timeout(1000 * timeoutSeconds),
  ).catch((failure: unknown) => {
    fs.appendFileSync(file("2"), `the engine failed: ${String(failure)}\n`);
    return 134;
  });
  // Opened both ways, it does not wait for a relay that has timed out.
  fs.writeFileSync(file("status"), `${status}\n`, { flag: "r+" });
}

execFileSync("mkfifo", [join(mailbox, "requests")]);
const requests = new Socket({ fd: fs.openSync(join(mailbox, "requests"), "r+"), readable: true });
createInterface(requests).on("line", (id) => void serve(id));

interface Case {
  name: string;
  result: string;
  message?: string;
  diff?: string;
  stderr?: string;
}

/** It met one of the documented differences, and was told so. */
function needsWhatIsAbsent({ name, stderr = "" }: Case): boolean {
  const isOptionalPart = /\/sts\/(system|network|crypto)\//.test(name) && stderr.includes("not in the browser");
  return isOptionalPart || stderr.includes("nest more than 400 deep");
}

const suites = words.length > 0 ? words : [join(root, "tests/conformance"), join(root, "tests/skipping")];
const options = ["--timeout", String(timeoutSeconds), "--format", "json"];
try {
  const runner = spawn(resolve(userFolder, native), ["test", ...options, ...suites], {
    cwd: userFolder,
    env: { ...process.env, ESOKIT_UNDER_TEST: join(root, "web/node/scripts/relay.sh"), ESOKIT_MAILBOX: mailbox },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [report, errors] = await Promise.all([text(runner.stdout), text(runner.stderr), once(runner, "exit")]);
  if (report === "") throw new Error(errors);
  const { cases, passed } = JSON.parse(report) as { cases: Case[]; passed: number };
  const failures = cases.filter((test) => test.result !== "passed" && !needsWhatIsAbsent(test));
  for (const { name, message, diff, stderr } of failures)
    console.log([`FAIL ${name}`, message, diff, stderr].join("\n"));
  const absent = cases.length - passed - failures.length;
  console.log(`${passed} passed, ${failures.length} failed, ${absent} need what WebAssembly lacks`);
  process.exitCode = failures.length > 0 ? 1 : 0;
} finally {
  fs.rmSync(mailbox, { recursive: true });
}
process.exit();
