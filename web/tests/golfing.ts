import assert from "node:assert/strict";
import { linkTo, pageTest, programLink } from "./harness.ts";

pageTest("Format is one edit that can be undone, and leaves the cursor and breakpoints", async (site) => {
  const { keyboard } = site.page;
  const mangled = "$S__ do\nif(yes)\n    S__-m__w(1) do\n    S__-m__w(2) do\ndo";
  await site.open(programLink("sahutorepol", mangled));
  await site.find(".cm-line").nth(3).click();
  await keyboard.press("End");
  await keyboard.press("F9");
  await keyboard.press("Shift+Alt+F");
  await site.hasSource(/^\$S__ do\nif\(yes\)\n\t S__-m__w\(1\) do\n\t S__-m__w\(2\) do\ndo\n?$/);
  await site.shows(".cm-activeLine", /\(2\)/);
  await site.press("Debug");
  await site.shows(".step-line", /\(2\)/);
  await site.press("Format");
  await site.shows(".notice span", "Nothing needed to change.");
  await site.control("Program").focus();
  await keyboard.press("Control+z");
  await site.hasSource(mangled);

  await site.open(programLink("sts", "print   a\nprint ("));
  await site.press("Format");
  await site.shows(".notice", /Not formatted: program.sts:2: /);
  await site.hasSource("print   a\nprint (");
});

pageTest("Golf shows the short form beside the source, runs the cases on it, and shares it", async (site) => {
  const source = "Copies its input.\n\n[ < > ? ]\n";
  const cases = [{ input: "a", expected: "a" }, { input: "b", expected: "c" }, { input: "d" }];
  await site.open(linkTo({ programs: [{ language: "pipe", source }], cases }, 2));
  await site.press("Golf");
  await site.shows(".short-form", "[<>?]");
  await site.shows(".golf .status", "5 bytes, from 29");
  await site.shows(".case .status", "Passed|Failed|They agree");
  await site.shows(".case:last-child h3", "Source|Short form");
  await site.hasSource(source);
  assert.match(
    (await site.share()).answer,
    /^# \[Pipe\]\(.*\), 5 bytes\n\n```\n\[<>\?\]\n```\n\nBefore golfing:\n\n```\nCopies its input.\n\n\[ < > \? \]\n```\n\n\[Try it/,
  );

  await site.write("< + >  one more");
  assert.match((await site.share()).answer, /, 3 bytes\n\n```\n<\+>\n/);
  await site.press("Input");
  await site.control("Input").fill("a");
  await site.press("Run it");
  await site.shows(".output", "b");
  await site.press("Golf");
  assert.match((await site.share()).answer, /, 15 bytes\n\n```\n< \+ > {2}one more\n```\n\n\[Try it/);
});

pageTest("Golf keeps the names that another file uses, and has no short form for a syntax error", async (site) => {
  const files = [{ name: "lib.sts", source: "# Says it.\nfunction say words {\n    print $words\n}\n" }];
  const program = { language: "sts", name: "main.sts", source: "import lib.sts\nsay hi\n", files };
  await site.open(linkTo({ programs: [program] }, 2));
  await site.find("[role=tab]").last().click();
  await site.press("Golf");
  await site.shows(".short-form", /^function say \w ?\{/);
  await site.press("Run it");
  await site.shows(".output", "hi\n");
  assert.match(
    (await site.share()).answer,
    /main.sts.*import lib.sts.*lib.sts.*function say.*Before golfing.*Says it/s,
  );
  await site.write("print (");
  await site.shows(".short-form", /^lib.sts:1: /);
  assert.doesNotMatch((await site.share()).answer, /Before golfing/);
});

pageTest("neither a short form nor its verdicts outlive an edit, or a turn to another file", async (site) => {
  const program = { language: "sts", name: "a.sts", source: "print  a", files: [{ name: "b.sts", source: "" }] };
  await site.open(linkTo({ programs: [program], cases: [{ expected: "a" }] }, 2));
  await site.press("Golf");
  await site.shows(".short-form, .case .status", "print a|Passed");
  await site.write("print  b");
  assert.match(await site.text(".short-form, .case .status"), /^(print b)?$/);
  await site.press("Run");
  await site.shows(".short-form, .case .status", "print b|Failed");
  await site.find("[role=tab]").last().click();
  assert.match(await site.text(".short-form, .case .status"), /^(Nothing in it runs[^|]*)?$/);
});
