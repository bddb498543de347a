// Typing as a person does: key by key, and slowly enough for a list of completions to open.

import assert from "node:assert/strict";
import { marked, type Tokens } from "marked";
import { readPage } from "../scripts/pages.ts";
import { eventually, pageTest, type Playground, programLink } from "./harness.ts";

const programsOfEachLesson = 5;

async function openEmpty(site: Playground, language: string): Promise<void> {
  await site.open(programLink(language, ""));
  await site.shows(".findings", "No problems");
  await site.control("Program").focus();
}

/** Counts the page's calls for completions that have no answer yet. */
function watchCompletions(): void {
  const { dataset } = document.documentElement;
  window.Worker = class extends Worker {
    private readonly calls: unknown[] = [];

    constructor(address: string | URL) {
      super(address);
      this.addEventListener("message", () => {
        if (this.calls.shift() === "complete") dataset.completing = String(this.calls.includes("complete"));
      });
    }

    override postMessage(message: { name?: string }): void {
      if (message.name) this.calls.push(message.name);
      if (message.name === "complete") dataset.completing = "true";
      super.postMessage(message);
    }
  };
}

/** Gives whether a list is showing, once any that is coming has come and would take a key. */
async function pause(site: Playground): Promise<boolean> {
  // The page's own timers are due after those of the editor, which asks 100 ms after a key and heeds none for 75 ms.
  const sleep = () => site.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 130)));
  await sleep();
  await site.page.locator("html:not([data-completing=true])").waitFor();
  await sleep();
  return (await site.find(".cm-tooltip-autocomplete").count()) > 0;
}

async function typeProgram(site: Playground, source: string, fixesIndents: boolean): Promise<void> {
  const { keyboard } = site.page;
  for (const line of source.split("\n")) {
    if (fixesIndents && line !== "") {
      const given = (await site.find(".cm-activeLine:not(:has(.cm-placeholder))").allTextContents()).join("");
      const wanted = line.slice(0, -line.trimStart().length);
      if (given !== wanted && given !== "") await keyboard.press("Shift+Home").then(() => keyboard.press("Delete"));
      if (given !== wanted) await keyboard.type(wanted);
    }
    await keyboard.type(line.trimStart());
    await pause(site);
    await keyboard.press("Enter");
  }
}

for (const language of ["shtriped", "pipe", "sts", "sahutorepol"]) {
  pageTest(`the first programs of the lesson on ${language} can be typed in`, async (site) => {
    await site.page.addInitScript(
      `addEventListener("readystatechange", ${watchCompletions.toString()}, { once: true, capture: true })`,
    );
    const programs = marked
      .lexer(readPage(`learn/${language}`))
      .filter((token): token is Tokens.Code => token.type === "code" && token.lang === language);
    assert.ok(programs.length >= programsOfEachLesson);
    for (const { text } of programs.slice(0, programsOfEachLesson)) {
      await openEmpty(site, language);
      // Only the writer knows where a Shtriped function ends, and Pipe has no rule. Elsewhere no indent is typed.
      await typeProgram(site, text, language === "shtriped" || language === "pipe");
      await site.hasSource(`${text}\n`);
    }
  });
}

pageTest("with a list of completions open, Enter starts a line and Tab accepts", async (site) => {
  const { keyboard } = site.page;
  for (const [language, above, typed, completed] of [
    ["shtriped", "add x\n i x\ne a1\n", "p ad", "p add"],
    ["sts", "", "prin", "print"],
    ["sahutorepol", "$i__ab do\n", "i__a", "i__ab"],
  ] as const) {
    await openEmpty(site, language);
    for (const [key, expected] of [
      ["Enter", `${typed}\n`],
      ["Tab", completed],
    ] as const) {
      await site.write(`${above}\n`);
      await keyboard.type(typed);
      // A list for fewer letters stays on show, disabled, until the one for all of them comes.
      await site.find(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)").waitFor();
      assert.ok(await pause(site));
      await keyboard.press(key);
      await site.hasSource(`${above}\n${expected}`);
    }
  }
});

pageTest("what closes a block moves its line out, but not in a string or after other text", async (site) => {
  for (const [language, typed, expected] of [
    ["sts", "if 1 {\nprint (+\n1\n)\n}", "if 1 {\n    print (+\n        1\n    )\n}"],
    ["sts", "if 1 {\nprint a}", "if 1 {\n    print a}"],
    ["sts", 'if 1 {\nprint "\n  }', 'if 1 {\n    print "\n  }'],
    ["sts", "if 1 {\ndo", "if 1 {\n    do"],
    ["sahutorepol", "if(yes)\nif(yes)\ndo\ndo", "if(yes)\n\t if(yes)\n\t do\ndo"],
    ["pipe", "[\n+\n]", /^\[\n +\+\n\]$/],
  ] as const) {
    await site.open("semantics");
    await openEmpty(site, language);
    await site.page.keyboard.type(typed);
    await site.hasSource(expected);
  }
});

pageTest("Tab types a tab in a string, and indents elsewhere", async (site) => {
  for (const [language, typed, expected] of [
    ["sts", 'print "a\tb"', 'print "a\tb"'],
    ["sts", 'print "a"\t', '    print "a"'],
    ["sahutorepol", 's__a$"\tb" do', 's__a$"\tb" do'],
  ] as const) {
    await openEmpty(site, language);
    for (const key of typed) await site.page.keyboard.press(key === "\t" ? "Tab" : key);
    await site.hasSource(expected);
  }
});

pageTest("a notice tells of carriage returns, which no field can hold", async (site) => {
  await openEmpty(site, "sts");
  await site.paste("print a\r\nprint b\r\n");
  await site.shows(".program .notice", /2 carriage returns/);
  await site.control("Input").focus();
  await site.paste("a\r\n");
  await site.shows(".input-pane .notice", /1 carriage return/);
  await site.paste("b\n");
  await site.shows(".input-pane .notice", "");
  await site.open(programLink("sts", "print a\r", { input: "\r\n" }));
  await eventually(() => site.find(".notice").count(), 2);
});
