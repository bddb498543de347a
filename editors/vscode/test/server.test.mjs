// The server, through the protocol's own client library, started as the extension starts it. ESOKIT names the native
// command, and ESOKIT_VSIX the packed extension.
import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import lsp from "vscode-languageserver-protocol/node.js";

const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.join(here, "../../..");
const esokit = path.resolve(process.env.ESOKIT ?? path.join(root, "build/esokit"));
const vsix = path.resolve(process.env.ESOKIT_VSIX ?? path.join(root, "build-web/esokit.vsix"));
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "esokit-vscode-")));
after(() => fs.rmSync(scratch, { recursive: true }));

const bundle = path.join(scratch, "launcher.mjs");
buildSync({ entryPoints: [path.join(here, "../src/launcher.ts")], outfile: bundle, format: "esm" });
const { findEsokit } = await import(pathToFileURL(bundle));

async function findWithPath(folders, extensionFolder) {
  const outer = process.env.PATH;
  process.env.PATH = folders.join(path.delimiter);
  try {
    return await findEsokit("", extensionFolder);
  } finally {
    process.env.PATH = outer;
  }
}

async function converse(context, { command, args, env }) {
  const cache = fs.mkdtempSync(path.join(scratch, "cache-"));
  const server = spawn(command, [...args, "lsp"], {
    env: { ...process.env, ...env, XDG_CACHE_HOME: cache },
    stdio: ["pipe", "pipe", "inherit"],
  });
  context.after(() => server.kill());
  const client = lsp.createProtocolConnection(server.stdout, server.stdin);
  client.onClose(() => client.dispose());
  client.listen();
  const nextDiagnostics = () =>
    new Promise((resolve) => client.onNotification(lsp.PublishDiagnosticsNotification.type, resolve));
  const capabilities = {
    textDocument: {
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    },
  };
  await client.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: null, capabilities });
  await client.sendNotification(lsp.InitializedNotification.type, {});

  const library = path.join(scratch, "my library.sts");
  fs.writeFileSync(library, "# Doubles it.\nfunction twice n {* 2 $n}\n");
  const textDocument = { uri: pathToFileURL(path.join(scratch, "é.sts")).href };
  const text =
    'import "my library.sts"\r\nfunction f {local size 1; print "😀" (twice $szie)}\r\nimport stdlib.sts; expr 1\r\n';
  const at = (line, character) => ({ textDocument, position: { line, character } });
  let published = nextDiagnostics();
  await client.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
    textDocument: { ...textDocument, languageId: "sts", version: 1, text },
  });
  const { diagnostics } = await published;
  assert.ok(diagnostics.every(lsp.Diagnostic.is));
  assert.deepEqual(
    diagnostics.map(({ range }) => range),
    [lsp.Range.create(1, 44, 1, 49)],
  );

  assert.match((await client.sendRequest(lsp.HoverRequest.type, at(1, 39))).contents.value, /Doubles it/);
  assert.equal((await client.sendRequest(lsp.DefinitionRequest.type, at(1, 39)))[0].uri, pathToFileURL(library).href);
  const [inLibrary] = await client.sendRequest(lsp.DefinitionRequest.type, at(2, 20));
  assert.match(fs.readFileSync(inLibrary.uri.slice("file://".length), "utf8"), /expr/);
  const [outer] = await client.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument });
  assert.ok(lsp.DocumentSymbol.is(outer));
  assert.deepEqual([outer.name, outer.children.map(({ name }) => name)], ["f", ["size"]]);
  await assert.rejects(client.sendRequest(lsp.RenameRequest.type, { ...at(1, 28), newName: "say" }), {
    code: lsp.LSPErrorCodes.RequestFailed,
  });

  const [fix] = await client.sendRequest(lsp.CodeActionRequest.type, {
    textDocument,
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  published = nextDiagnostics();
  await client.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
    textDocument: { ...textDocument, version: 2 },
    contentChanges: fix.edit.changes[textDocument.uri].map(({ range, newText }) => ({ range, text: newText })),
  });
  assert.deepEqual(await published, { ...textDocument, version: 2, diagnostics: [] });

  await client.sendRequest(lsp.ShutdownRequest.type);
  const exited = once(server, "exit");
  await client.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await exited, [0, null]);
}

test("the esokit on the PATH", { timeout: 120_000 }, async (context) => {
  const launcher = await findWithPath([scratch, path.dirname(esokit)], scratch);
  assert.equal(launcher.command, esokit);
  await converse(context, launcher);
});

test("the build that the packed extension carries", { timeout: 120_000 }, async (context) => {
  execFileSync("python3", ["-m", "zipfile", "-e", vsix, scratch]);
  const folder = path.join(scratch, "extension");
  const { main, contributes } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const named = [
    main,
    ...contributes.grammars.map((each) => each.path),
    ...contributes.languages.map((each) => each.configuration),
  ];
  for (const name of named) assert.ok(fs.existsSync(path.join(folder, name)), name);

  const launcher = await findWithPath([path.relative(".", path.dirname(esokit))], folder);
  assert.equal(launcher.command, process.execPath);
  const greeting = execFileSync(launcher.command, [
    ...launcher.args,
    "run",
    "--",
    path.join(root, "examples/hello.sah"),
  ]);
  assert.equal(greeting.toString(), "Hello, World!\n");
  await converse(context, launcher);
});
