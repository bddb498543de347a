// The extension starts `esokit lsp` for all that the editor shows, and `esokit run` in a terminal.
import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { keepIndentsWhole } from "./indent";
import { findEsokit, type Launcher } from "./launcher";
import { NewLines } from "./new-lines";
import { ProgramTerminal } from "./terminal";

const languages = ["shtriped", "pipe", "sts", "sahutorepol"];

interface Session {
  launcher: Launcher;
  options: string[];
  client: LanguageClient;
}

let session: Promise<Session | undefined> = Promise.resolve(undefined);
let lastRun: vscode.Terminal | undefined;

async function start(extensionFolder: string): Promise<Session | undefined> {
  const settings = vscode.workspace.getConfiguration("esokit");
  const options = settings.get<string[]>("options", []);
  try {
    const launcher = await findEsokit(settings.get<string>("path", ""), extensionFolder);
    const server = {
      command: launcher.command,
      args: [...launcher.args, "lsp", ...options],
      options: { env: { ...process.env, ...launcher.env } },
    };
    const client = new LanguageClient("esokit", "esokit", server, {
      documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
      middleware: {
        // Enter is left to `NewLines`.
        provideOnTypeFormattingEdits: (document, position, key, format, token, next) =>
          key === "\n" ? [] : next(document, position, key, format, token),
      },
    });
    await client.start();
    return { launcher, options, client };
  } catch (failure) {
    void vscode.window.showErrorMessage(`esokit's language server did not start: ${String(failure)}`);
    return undefined;
  }
}

async function stop(): Promise<void> {
  const client = (await session)?.client;
  if (client?.isRunning()) await client.dispose();
}

async function runActiveFile(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const current = await session;
  if (!vscode.workspace.isTrusted || current === undefined) return;
  if (document === undefined || !languages.includes(document.languageId)) return;
  if (document.isUntitled || (document.isDirty && !(await document.save()))) {
    void vscode.window.showErrorMessage("Save the file before you run it.");
    return;
  }
  const file = document.uri.fsPath;
  const { launcher, options, client } = current;
  const needed = await client.sendRequest<string[] | null>("esokit/runOptions", {
    textDocument: { uri: document.uri.toString() },
  });
  const words = ["run", "--lang", document.languageId, ...options, ...(needed ?? []), "--", file];
  const folder = vscode.workspace.getWorkspaceFolder(document.uri)?.uri.fsPath ?? path.dirname(file);
  lastRun?.dispose();
  lastRun = vscode.window.createTerminal({
    name: path.basename(file),
    pty: new ProgramTerminal(launcher, words, folder),
  });
  lastRun.show();
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const restart = (): void => {
    session = stop().then(() => start(context.extensionPath));
  };
  const newLines = new NewLines(async () => (await session)?.client);
  context.subscriptions.push(
    keepIndentsWhole(),
    vscode.workspace.onDidChangeTextDocument(async (change) => {
      if (languages.includes(change.document.languageId)) await newLines.notice(change);
    }),
    vscode.commands.registerCommand("esokit.run", runActiveFile),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("esokit")) restart();
    }),
  );
  restart();
  await session;
}

export function deactivate(): Promise<void> {
  lastRun?.dispose();
  return stop();
}
