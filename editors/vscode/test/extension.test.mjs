// The extension's own logic, with stand-ins for VS Code and for its language client. editor/ has the real ones.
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

function firstLineOf(terminal) {
  return new Promise((resolve) => {
    terminal.onDidWrite(resolve);
    terminal.open();
  });
}

/** Runs the command on this file, with `echo` for esokit. Gives the server's words and what the terminal showed. */
async function runFile(file, isTrusted = true) {
  const seen = {};
  const settings = { path: "echo", options: ["-Ilib"] };
  const uri = { fsPath: file, toString: () => `file://${file}` };
  const standIns = {
    vscode: {
      workspace: {
        isTrusted,
        getConfiguration: () => ({ get: (key) => settings[key] }),
        onDidChangeConfiguration() {},
        onDidChangeTextDocument() {},
        getWorkspaceFolder: () => ({ uri: { fsPath: here } }),
      },
      window: {
        activeTextEditor: { document: { uri, languageId: "shtriped" } },
        createTerminal: ({ pty }) => ({ show: () => (seen.run = firstLineOf(pty)) }),
      },
      commands: { registerCommand: (name, action) => (seen[name] = action) },
      Disposable: { from() {} },
      EventEmitter: function () {
        this.event = (listener) => (this.fire = listener);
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

test("the settings reach the server and the run, and the path stays as it is", async () => {
  const { server, run } = await runFile("/a  b/$(x)${env:HOME}.st");
  assert.deepEqual(server, ["echo", "lsp", "-Ilib"]);
  assert.equal(await run, "run --lang shtriped -Ilib --stdlib -- /a  b/$(x)${env:HOME}.st\r\n");
});

test("nothing runs in an untrusted workspace", async () => {
  assert.equal((await runFile("/a.st", false)).run, undefined);
});
