// The extension's own logic, with stand-ins for VS Code and for its language client.
import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const here = path.dirname(fileURLToPath(import.meta.url));
const { outputFiles } = buildSync({
  entryPoints: [path.join(here, "../src/extension.ts")],
  bundle: true,
  write: false,
  platform: "node",
  external: ["vscode", "vscode-languageclient/node"],
});

/** Runs the command on this file, and gives what was started and which errors were shown. */
async function runFile(file, isTrusted = true) {
  const seen = { errors: [] };
  const settings = { path: "/opt/esokit", options: ["-Ilib"] };
  const uri = { fsPath: file, toString: () => `file://${file}` };
  const standIns = {
    vscode: {
      workspace: {
        isTrusted,
        getConfiguration: () => ({ get: (key) => settings[key] }),
        createFileSystemWatcher() {},
        onDidChangeConfiguration() {},
        getWorkspaceFolder() {},
      },
      window: {
        activeTextEditor: { document: { uri, languageId: "shtriped" } },
        showErrorMessage: (text) => seen.errors.push(text),
      },
      commands: { registerCommand: (name, action) => (seen[name] = action) },
      tasks: { executeTask: (task) => (seen.run = task.execution.words) },
      TaskScope: {},
      Task: function (...parts) {
        this.execution = parts[4];
      },
      ProcessExecution: function (command, args) {
        this.words = [command, ...args];
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: function (id, name, { command, args }) {
        return { start: () => (seen.server = [command, ...args]), sendRequest: () => ["--stdlib"] };
      },
    },
  };
  const module = {};
  new Function("module", "require", outputFiles[0].text)(
    module,
    (name) => standIns[name] ?? createRequire(import.meta.url)(name),
  );
  await module.exports.activate({ subscriptions: [] });
  await seen["esokit.run"]();
  return seen;
}

test("the settings reach the server and the run, and the path stays one word", async () => {
  const { server, run } = await runFile("/a b/$(x).st");
  assert.deepEqual(server, ["/opt/esokit", "lsp", "-Ilib"]);
  assert.deepEqual(run, ["/opt/esokit", "run", "--lang", "shtriped", "-Ilib", "--stdlib", "--", "/a b/$(x).st"]);
});

test("nothing runs in an untrusted workspace, or from a path that VS Code would expand", async () => {
  assert.equal((await runFile("/a.st", false)).run, undefined);
  const { run, errors } = await runFile("/${env:HOME}.st");
  assert.deepEqual([run, errors.length], [undefined, 1]);
});
