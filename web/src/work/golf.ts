import { languageNamed } from "../catalogue.ts";
import type { Program, SourceFile } from "../engine/protocol.ts";
import { filesOf, sizeOf, type Work } from "./work.ts";

/** The program as a block that a reader can copy byte for byte, with a word on what cannot be seen in it. */
function listingOf(source: string): string {
  // Sites expand the tabs in a fence, drop its control characters, and hide the newlines at its ends.
  if (!/^\n|\n$|[^\P{Cc}\n]/u.test(source)) {
    // The fence is longer than any run of backticks in the program, which therefore cannot end it.
    const fence = "`".repeat(
      (source.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2) + 1,
    );
    return `${fence}\n${source}\n${fence}`;
  }
  // The controls from U+0080 stay as they are, since HTML reads their entities as Windows-1252.
  // eslint-disable-next-line no-control-regex
  const escaped = source.replace(/^\n|\n$|[\0-\t\v-\x1f\x7f&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const parts = [`<pre><code>${escaped}</code></pre>`];
  if (source.endsWith("\n")) parts.push("The program ends with a newline, which is counted.");
  if (source.includes("\0")) {
    const hex = Array.from(new TextEncoder().encode(source), (byte) => byte.toString(16).padStart(2, "0")).join("");
    parts.push(
      "A page cannot hold its NUL bytes, so here it is for `xxd -r -p`:",
      listingOf(hex.replace(/.{60}(?=.)/g, "$&\n")),
    );
  }
  return parts.join("\n\n");
}

/** A file's name is its writer's text, so none of it may be read as Markdown. */
function labelOf(name: string): string {
  return `<code>${name.replace(/[^\p{L}\p{N}./-]/gu, (character) => `&#${character.codePointAt(0) ?? 0};`)}</code>:`;
}

function answerFor(program: Program, shortForm = program): string {
  const { title, homepage, hasLibrary, quirks } = languageNamed(program.language);
  const flags = [
    program.library && hasLibrary && " `--stdlib`",
    program.dialect === "original" && quirks.length > 0 && " `--dialect original`",
  ];
  const size = sizeOf(shortForm);
  const heading = `# [${title}](${homepage})${flags.filter(Boolean).join("")}, ${size} ${size === 1 ? "byte" : "bytes"}`;
  const listings = (files: SourceFile[]) =>
    files.flatMap(({ name, source }) => (program.files ? [labelOf(name), listingOf(source)] : listingOf(source)));
  const shortFiles = filesOf(shortForm);
  // The size is not that of these, so their last newline needs no word.
  const commented = filesOf(program)
    .filter(({ source }, index) => source !== shortFiles[index]?.source)
    .map(({ name, source }) => ({ name, source: source.replace(/\n+$/, "") }));
  const explanation = commented.length > 0 ? ["Before golfing:", ...listings(commented)] : [];
  return [heading, ...listings(shortFiles), ...explanation, ""].join("\n\n");
}

/** An answer in the Markdown that code-golf sites use. `shortForm` stands for the first program. */
export function golfAnswer(work: Work, link: string, shortForm?: Program): string {
  const address = link.replaceAll("(", "%28").replaceAll(")", "%29");
  const answers = work.programs.map((program, index) => answerFor(program, index === 0 ? shortForm : undefined));
  return `${answers.join("")}[Try it in esokit](${address})\n`;
}
