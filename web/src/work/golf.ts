import { languageNamed } from "../catalogue.ts";
import type { Program } from "../engine/protocol.ts";
import { byteSize, type Work } from "./work.ts";

function answerFor({ language, source, dialect, library }: Program): string {
  const { title, homepage, hasLibrary, quirks } = languageNamed(language);
  const flags = [
    library && hasLibrary && " `--stdlib`",
    dialect === "original" && quirks.length > 0 && " `--dialect original`",
  ];
  const size = byteSize(source);
  // The fence is longer than any run of backticks in the program, which therefore cannot end it.
  const fence = "`".repeat((source.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  const heading = `# [${title}](${homepage})${flags.filter(Boolean).join("")}, ${size} ${size === 1 ? "byte" : "bytes"}`;
  return `${heading}\n\n${fence}\n${source}${source.endsWith("\n") ? "" : "\n"}${fence}\n\n`;
}

/** An answer in the Markdown that code-golf sites use. */
export function golfAnswer(work: Work, link: string): string {
  const address = link.replaceAll("(", "%28").replaceAll(")", "%29");
  return `${work.programs.map(answerFor).join("")}[Try it in esokit](${address})\n`;
}
