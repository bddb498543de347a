import assert from "node:assert/strict";
import { linkTo, pageTest, type Playground, programLink } from "./harness.ts";

const shownTab = "[role=tab][aria-selected=true] > :first-child";
const tabNames = "[role=tab] > :first-child";

function filesLink(language: string, sources: Record<string, string>): string {
  const [first, ...files] = Object.entries(sources).map(([name, source]) => ({ name, source }));
  return linkTo({ programs: [{ language, ...first, files }] }, 2);
}

async function turnTo(site: Playground, name: string): Promise<void> {
  await site.find(tabNames).getByText(name, { exact: true }).click();
}

const programs = {
  sts: {
    "main.sts": "import ./lib/greet.sts\ngreet\n",
    "lib/greet.sts": "function greet {\n\n    print 7\n}\n",
  },
  sahutorepol: {
    "main.sah": "$m__g$lib-greet do\nm__g() do\n",
    "lib/greet.sah": '$S__ do\n$m__g()\n\t S__-m__w("7\\n") do\ndo\n',
  },
  shtriped: {
    "greet.st": "e x\ngreet\n p x\n",
    "main.st": `${"i x\n".repeat(7)}greet\n`,
  },
};

pageTest("a program of several files runs, and is debugged across them", async (site) => {
  for (const [language, sources] of Object.entries(programs)) {
    const [main = "", library = ""] = [/^main/, /greet/].map((name) =>
      Object.keys(sources).find((key) => name.test(key)),
    );
    await site.open(filesLink(language, sources));
    await site.runs(/^7\n?$/);
    await turnTo(site, library);
    await site.find(".cm-line").nth(2).click();
    await site.page.keyboard.press("F9");
    await turnTo(site, main);
    await site.shows(".findings", "No problems");

    await site.press("Debug");
    await site.shows(shownTab, library);
    await site.shows(".step-line", /print 7|m__w|p x/);
    await site.shows(".frames small", new RegExp(`^${library}:3\\|${main}:\\d`));
    await site.page.getByLabel("Line counts").check();
    await site.shows(".heat", /1/);
    await site.find(".frames ol button").last().click();
    await site.shows(shownTab, main);
    await site.shows(".step-line", /^(greet|m__g\(\) do)$/);
    await site.press("Debug");
    await turnTo(site, library);
    assert.equal(await site.find(".step-line, .heat").count(), 0);
    assert.equal(await site.find(".breakpoint").count(), 1);
  }
});

pageTest("a value opens, and an expression is watched, in a call that another file holds", async (site) => {
  const sources = {
    "main.sts": "import lib.sts\nshow (array 5 (array 6 7))\n",
    "lib.sts": "function show list {\n    print $list\n}\n",
  };
  await site.open(filesLink("sts", sources));
  await turnTo(site, "lib.sts");
  await site.find(".cm-line").nth(1).click();
  await site.page.keyboard.press("F9");
  await site.press("Debug");
  await site.shows(".step-line", /print/);
  await turnTo(site, "main.sts");
  await site.find("button.variable").first().click();
  await site.shows(".parts .variable", "05 (changed)|1[6 7] (changed)");
  await site.page.getByPlaceholder("Watch an expression").fill("+ (get $list 0) 37");
  await site.page.keyboard.press("Enter");
  await site.shows(".state", /42/);
  await site.shows(shownTab, "main.sts");
});

pageTest("each file of such a program can be golfed, and the others still work with it", async (site) => {
  for (const [language, sources] of Object.entries(programs)) {
    await site.open(filesLink(language, sources));
    await site.press("Golf");
    for (const name of Object.keys(sources)) {
      await turnTo(site, name);
      await site.shows(".golf h2", `Short form of ${name}`);
      await site.shows(".golf .status", /bytes in all/);
      await site.press("Run it");
      await site.shows(".output-pane .status", /^Finished in/);
      await site.shows(".output", /^7\n?$/);
    }
    await site.press("Golf");
  }
});

pageTest("a breakpoint is in its own file alone, and moves on to a step there", async (site) => {
  const sources = {
    "a.sts": "import lib/b.sts\nimport b.sts\n",
    "b.sts": "\nprint top\n\n",
    "lib/b.sts": "\nprint below\n",
  };
  await site.open(filesLink("sts", sources));
  await turnTo(site, "b.sts");
  await site.find(".cm-line").first().click();
  await site.page.keyboard.press("F9");
  await site.press("Debug");
  await site.shows(".step-line", "print top");
  await site.find(".cm-line").nth(2).click();
  await site.page.keyboard.press("F9");
  await site.press("Continue backwards");
  await site.shows(".status", "Paused. There is no step at or after line 3 of b.sts");
});

pageTest("completion and errors reach across files, and each file has its own undo", async (site) => {
  const { keyboard } = site.page;
  for (const language of ["sts", "shtriped"] as const) {
    await site.open(filesLink(language, programs[language]));
    await turnTo(site, language === "sts" ? "main.sts" : "main.st");
    await site.control("Program").focus();
    await keyboard.press("Control+End");
    await keyboard.type("gre");
    await site.shows(".cm-completionLabel", /greet/);
  }

  // Only the library's own text tells what this type holds.
  const shapes = "p$\n\t $i__width do\ndo\n";
  await site.open(filesLink("sahutorepol", { "main.sah": "$p$shapes do\n$p__a do\n", "shapes.sah": shapes }));
  await site.control("Program").focus();
  await keyboard.press("Control+End");
  await keyboard.type("p__a-i__w");
  await site.shows(".cm-completionLabel", /i__width/);

  await site.open(filesLink("sts", programs.sts));
  await turnTo(site, "lib/greet.sts");
  await site.write("print (");
  await turnTo(site, "main.sts");
  await site.shows("[role=tab]:last-child .badge", "1 error");
  await site.runs(/greet.sts:1/, /^Failed/);
  await site.shows(shownTab, "lib/greet.sts");
  await site.shows(".failure-line", "print (");
  await site.control("Program").focus();
  await keyboard.press("Control+z");
  await site.runs("7\n");
  await site.shows(".badge", "");
});

pageTest("no edit is lost when its tab is left, renamed or moved, or another is removed", async (site) => {
  const { keyboard } = site.page;
  await site.open(filesLink("sts", { "a.sts": "", "b.sts": "", "c.sts": "" }));
  for (const name of ["a", "b", "c"]) {
    await turnTo(site, `${name}.sts`);
    await site.write(`print ${name}`);
  }
  await site.answering("d", () => site.press("File", "Rename…"));
  await site.press("File", "Move left");
  await turnTo(site, "a.sts");
  await site.answering(true, () => site.press("File", "Remove"));
  await site.control("Program").focus();
  await keyboard.press("End");
  await keyboard.type(" 1");
  await site.page.reload();
  await site.shows(tabNames, "d.sts|b.sts");
  await site.hasSource("print c 1");
  await turnTo(site, "b.sts");
  await site.hasSource("print b");
});

pageTest("files are added, renamed, moved and removed, and a bad name is refused", async (site) => {
  await site.open(programLink("shtriped", "p x\n"));
  await site.answering("../x", () => site.press("File", "Add a new file…"));
  await site.shows(".notice", /Not added: the name “..\/x” has a part/);
  await site.answering("x", () => site.press("File", "Add a new file…"));
  await site.write("e x\ni x\n");
  await site.runs(/not declared/, /^Failed/);
  await turnTo(site, "x.st");
  await site.press("File", "Move left");
  await site.shows(tabNames, "x.st|program.st");
  await site.runs(/^1/);

  await site.answering("program.st", () => site.press("File", "Rename…"));
  await site.shows(".notice", /Not renamed: .* is another file's/);
  await site.answering(false, () => site.press("File", "Remove"));
  await site.control("Language").selectOption("sts");
  await site.shows(tabNames, "x.sts|program.sts");
  await site.answering(true, () => site.press("File", "Remove"));
  await site.hasSource("p x\n");
  await site.shows(tabNames, "");
});

pageTest("files are opened from the disk and saved to it", async (site) => {
  const opening = (files: Record<string, string | Buffer>) =>
    site.choosing(files, () => site.press("File", "Open from disk…"));
  await site.open(programLink("pipe", ""));
  await site.write("mine");
  await opening({ "a.sts": Buffer.from([0xc3, 0x28]) });
  await site.shows(".notice", /Not opened: a.sts is not text/);
  await opening({ "a.sts": "x".repeat(1_000_001) });
  await site.shows(".notice", /Not opened: a.sts is larger than 1 MB/);

  await opening({ "lib.sts": Buffer.from("\ufeffprint é\n", "utf16le"), "start.sts": "import lib.sts\r\n" });
  await site.shows(tabNames, "start.sts|lib.sts");
  await site.shows(".notice", /1 carriage return/);
  await site.runs("é\n");
  await site.hasEntries("start.sts|mine");

  await site.choosing({ "lib.sts": "print 😀\n", "more.sts": "" }, () => site.press("File", "Add from disk…"));
  await site.shows(tabNames, "start.sts|lib.sts|more.sts");
  await site.page.reload();
  await site.runs("😀\n");
  await turnTo(site, "lib.sts");
  assert.deepEqual(await site.downloading(() => site.press("File", "Save to disk")), ["lib.sts", "print 😀\n"]);
});
