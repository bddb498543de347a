// The indent after Enter. A language's own rules cannot give it: VS Code rewrites SaHuTOrEPoL's tab, space, tab, space
// as tabs, and only the server can tell the head of a Shtriped function from a call. But VS Code drops the server's
// answer if another key comes first. So new lines wait here, and are asked about until an answer is applied.
import * as vscode from "vscode";
import { DocumentOnTypeFormattingRequest, type LanguageClient } from "vscode-languageclient/node";
import { indentOf, replaceIndent } from "./indent";

interface NewLine {
  number: number;
  /** The indent that it started with. Once the writer has changed that, the line is left alone. */
  given?: string;
}

/** VS Code carries Shtriped's indent over, which is right unless a line of code has just been ended. */
function needsServer(document: vscode.TextDocument, number: number): boolean {
  if (document.languageId !== "shtriped") return true;
  return /^ *[^ \\]/.test(document.lineAt(number - 1).text) && document.lineAt(number).isEmptyOrWhitespace;
}

export class NewLines {
  private document: vscode.TextDocument | undefined;
  private waiting: NewLine[] = [];
  private isIndenting = false;

  constructor(private readonly getClient: () => Promise<LanguageClient | undefined>) {}

  async notice({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): Promise<void> {
    if (document !== this.document && document !== vscode.window.activeTextEditor?.document) return;
    const isUndoOrRedo = reason !== undefined;
    if (document !== this.document || isUndoOrRedo) this.waiting = [];
    this.document = document;
    if (isUndoOrRedo || !vscode.workspace.getConfiguration("editor", document).get("formatOnType")) return;

    const isBehind = this.waiting.length > 0;
    for (const change of contentChanges) this.follow(change);
    this.waiting = this.waiting.filter((line) => isBehind || needsServer(document, line.number));
    for (const line of this.waiting) line.given ??= indentOf(document.lineAt(line.number));
    if (this.isIndenting) return;
    this.isIndenting = true;
    try {
      for (let line; (line = this.waiting[0]) !== undefined;)
        if (await this.indent(this.document, line)) this.waiting = this.waiting.filter((other) => other !== line);
    } finally {
      this.waiting = [];
      this.isIndenting = false;
    }
  }

  private follow({ range: { start, end }, text }: vscode.TextDocumentContentChangeEvent): void {
    const added = text.split("\n").length - 1 - (end.line - start.line);
    this.waiting = this.waiting.filter(({ number }) => number <= start.line || number > end.line);
    for (const line of this.waiting) if (line.number > end.line) line.number += added;
    if (/^\r?\n[ \t]*$/.test(text)) this.waiting.push({ number: start.line + 1 });
    // A line's indent follows from those above it.
    this.waiting.sort((first, second) => first.number - second.number);
  }

  /** False if typing has overtaken the answer. */
  private async indent(document: vscode.TextDocument, line: NewLine): Promise<boolean> {
    const { version } = document;
    if (indentOf(document.lineAt(line.number)) !== line.given) return true;
    // This wait also lets the client send the change first.
    const client = await this.getClient();
    const edits = await client?.sendRequest(DocumentOnTypeFormattingRequest.type, {
      textDocument: { uri: client.code2ProtocolConverter.asUri(document.uri) },
      position: { line: line.number, character: 0 },
      ch: "\n",
      options: { tabSize: 4, insertSpaces: true, "esokit.reindent": true },
    });
    if (document.version !== version) return false;
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || !edits?.length) return true;
    const indentLines = (edit: vscode.TextEditorEdit): void => {
      for (const { range, newText } of edits) replaceIndent(edit, document.lineAt(range.start.line), newText);
    };
    const isApplied = await editor.edit(indentLines, { undoStopBefore: false, undoStopAfter: false });
    return isApplied || document.version === version;
  }
}
