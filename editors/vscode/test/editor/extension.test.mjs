// The packed extension in real VS Code. The tests share a window, since one takes long to open.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { Editor, eventually, root } from "./editor.mjs";

// `indents` is whether the editor can know each line's indent. In Shtriped only the writer knows where a body ends.
const lessons = [
  { language: "shtriped", file: "lesson.st", programs: 4, indents: false },
  { language: "pipe", file: "lesson.pipe", programs: 4 },
  { language: "sts", file: "lesson.sts", programs: 3 },
  { language: "sahutorepol", file: "lesson.sah", programs: 4 },
];
// Long enough for a list of completions to open.
const pauseMilliseconds = 300;
const nested = "if(yes)\n\t if(no)\n\t \t $i__x do\n\t do\ndo\n";
const typedFast = [
  { file: "fast.sah", text: `${nested}p$ $$ A type.\n\t $m__a(p__s)\n\t \t $i__y do\n\n\t do $$ Its end.\ndo\n` },
  { file: "fast.st", text: "outer n\n \\ A comment.\n inner m\n  i m\n  i m" },
];

const editor = new Editor();
let window;
before(async () => {
  await editor.start();
  window = await editor.openFolder({
    ...Object.fromEntries(lessons.map(({ file }) => [file, ""])),
    "warning.sts": "print $nope\n",
    "names.st": "",
    ...Object.fromEntries(typedFast.map(({ file }) => [file, ""])),
    "indents.sah": nested,
    "carried.sah": nested,
    "blank.sts": 'function "" a {pass 1}\nfunction after {pass 2}\n',
    "main.sts": "import twice.sts\nprint (twice 2)\n",
    "ask ${x}.st": "e x\nt x\n* x 2 x\n. x\n",
    "endless.sts": "loop 1 {print again}\n",
  });
  // This shows that the server is up.
  await window.open("warning.sts");
  await window.page.locator(".squiggly-warning").waitFor();
});
after(() => editor.stop());

function programsOf(language) {
  const lesson = fs.readFileSync(path.join(root, `docs/learn/${language}.md`), "utf8");
  return [...lesson.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map((match) => match[1]);
}

const indentOf = (line) => /^\s*/.exec(line)[0];
const columnAfter = (text) =>
  text.replace(/[^\t]*\t/g, (part) => " ".repeat(4 * Math.ceil(part.length / 4))).length + 1;
const column = async () => (await window.cursor()).column;

/** As a person would: the editor's indent is awaited and kept, and so is a `}` that it has put below. */
async function typeProgram(program, { indents = true }) {
  const lines = program.split("\n");
  for (const [index, line] of lines.entries()) {
    const code = line.trimStart();
    if (code === "}") {
      // ArrowDown would go to a list of completions, if that had opened in time.
      await window.press("ArrowRight", "End");
      continue;
    }
    if (index > 0) {
      await delay(pauseMilliseconds);
      await window.press("Enter");
      await eventually(async () => (await window.cursor()).line, index + 1);
    }
    const wanted = indentOf(line).length;
    if (!indents) {
      const above = indentOf(lines[index - 1] ?? "").length;
      const given = Math.max(wanted, above);
      await eventually(column, given + 1);
      for (let count = given; count > wanted; count--) await window.press("Backspace");
    } else if (code !== "") {
      await eventually(column, columnAfter(indentOf(line) + (code === "do" ? "\t " : "")));
    }
    await window.type(code);
    await eventually(column, columnAfter(line));
  }
}

for (const lesson of lessons) {
  test(`the first programs of the lesson on ${lesson.language} can be typed in`, async () => {
    const programs = programsOf(lesson.language).slice(0, lesson.programs);
    assert.equal(programs.length, lesson.programs);
    await window.open(lesson.file);
    for (const program of programs) {
      await window.press("Control+a", "Delete");
      await typeProgram(program, lesson);
      await window.saves(lesson.file, program);
    }
  });
}

test("indents come although no key waits for them", async () => {
  for (const { file, text } of typedFast) {
    await window.open(file);
    await window.type(text.replace(/^[\t ]+/gm, ""));
    await window.saves(file, text);
  }
});

test("Enter before SaHuTOrEPoL's code keeps its indent", async () => {
  await window.open("carried.sah");
  await window.press("Control+Home", "ArrowDown", "End", "Home", "Enter");
  await window.saves("carried.sah", nested.replace("\n", "\n\n"));
});

test("with completions open, Enter starts a line and Tab accepts", async () => {
  await window.open("names.st");
  await window.type("e total\n");
  for (const key of ["Enter", "Tab"]) {
    await window.type("i tot");
    await eventually(() => window.textOf(".suggest-widget.visible"), /total/);
    await window.press(key);
  }
  await window.saves("names.st", "e total\ni tot\ni total");
});

test("SaHuTOrEPoL's indents change by whole levels", async () => {
  await window.open("indents.sah");
  const withThird = (indent) => nested.replace("\t \t $", `${indent}$`);
  for (const [place, key, text] of [
    [["End", "Home"], "Backspace", withThird("\t ")],
    [[], "Tab", nested],
    [["ArrowLeft"], "Tab", withThird("\t \t \t ")],
    [["End", "Home", "Home"], "Delete", nested],
    [["End"], "Control+]", withThird("\t \t \t ")],
    [[], "Control+[", nested],
    [["Control+a"], "Tab", nested.replace(/^(?=.)/gm, "\t ")],
    [[], "Shift+Tab", nested],
    [["Control+End"], "Backspace", nested.trimEnd()],
  ]) {
    if (key === "Backspace") await window.press("Control+Home", "ArrowDown", "ArrowDown");
    await window.press(...place);
    await window.press(key);
    await window.saves("indents.sah", text);
  }
});

test("a function without a name leaves the outline whole", async () => {
  await window.open("blank.sts");
  await window.press("Control+Shift+o");
  await eventually(() => window.textOf(".quick-input-list"), /""[^]*after/);
  await window.press("Escape");
});

test("an import that is written outside the editor is noticed, and renamed as it is now", async () => {
  await window.open("main.sts");
  await window.page.locator(".squiggly-warning, .squiggly-error").first().waitFor();
  const library = path.join(window.folder, "twice.sts");
  await eventually(() => {
    fs.writeFileSync(library, "function twice n {* 2 $n}\n");
    return delay(1000).then(() => window.page.locator(".squiggly-warning, .squiggly-error").count());
  }, 0);

  fs.writeFileSync(library, "# It is twice as much.\nfunction twice n {* 2 $n}\n");
  await window.press("Control+Home", "ArrowDown", "End", ...Array(5).fill("ArrowLeft"), "F2");
  await window.page.locator(".rename-input:focus").fill("double");
  await window.press("Enter");
  await eventually(() => window.textOf(".view-lines"), /double 2/);
  await window.command("File: Save All");
  await eventually(() => fs.readFileSync(library, "utf8"), "# It is twice as much.\nfunction double n {* 2 $n}\n");
});

test("Run This File takes input, and adds the library that the file needs", async () => {
  await window.open("ask ${x}.st");
  await window.command("esokit: Run This File");
  await window.page.locator(".xterm.focus").waitFor();
  await window.type("29");
  await eventually(() => window.terminal(), /29/);
  await window.press("Backspace", "1", "Enter");
  await eventually(() => window.terminal(), /^21\s+42\s+The program ended with status 0/);
});

test("Ctrl+C stops a program that prints without end", async () => {
  await window.open("endless.sts");
  await window.command("esokit: Run This File");
  await eventually(() => window.terminal(), /again/);
  await window.page.locator(".xterm.focus").waitFor();
  await window.press("Control+c");
  await eventually(() => window.terminal(), /The program ended with (SIGINT|status 130)/);
});

test("with no folder open, the carried build runs a file and reads to the end of its input", async () => {
  await window.page.close();
  window = await editor.openLoneFile("echo.pipe", "[<>?]");
  await window.page.getByRole("button", { name: "Run This File" }).click();
  await window.page.locator(".xterm.focus").waitFor();
  await window.type("hello\n");
  await eventually(() => window.terminal(), /hello\s+hello/);
  await window.press("Control+d");
  await eventually(() => window.terminal(), /The program ended with status 0/);
});
