import assert from "node:assert/strict";
import { pageTest, programLink } from "./harness.ts";

pageTest("the editor numbers lines and colours each language, past wide characters and a #! line", async (site) => {
  for (const [language, source, selector, coloured] of [
    ["shtriped", "\\ é😀\ne x\n", ".token-variable", "x"],
    ["pipe", "é😀 [+]\n", ".token-bracket", "[|]"],
    ["sts", '#!/bin/esokit\nprint "é😀" 42\n', ".token-number", "42"],
    ["sahutorepol", '$$ é😀\n$s__a do\ns__a$"hi" do\n', ".token-text", '"hi"'],
  ] as const) {
    await site.open(programLink(language, source));
    await site.shows(selector, coloured);
    await site.shows(".cm-lineNumbers .cm-gutterElement", /^1\|2/);
  }
});

pageTest("errors and warnings come and go as you type, and a fix can be applied", async (site) => {
  await site.open(programLink("shtriped", ""));
  await site.write("e count\np cuont\ne  y\n");
  await site.shows(".findings", "1 error, 1 warning");
  await site.shows(".cm-lintRange-warning", "cuont");
  await site.find(".findings").click();
  const fix = site.find(".cm-diagnostic-warning .cm-diagnosticAction");
  assert.equal(await fix.innerText(), await fix.textContent());
  await fix.click();
  await site.hasSource("e count\np count\ne  y\n");
  await site.write("* 6 7 x\n");
  await site.shows(".findings", /^\d warnings?$/);
  await site.control("$htriped library").check();
  await site.shows(".findings", "No problems");
});

pageTest("completion offers the program's names, and hover explains them", async (site) => {
  await site.open(programLink("sts", ""));
  await site.write("# Greets somebody.\nfunction welcome guest {print hi $guest}\n");
  await site.page.keyboard.type("welc");
  await site.shows(".cm-completionLabel", "welcome");
  await site.find(".cm-completionLabel").click();
  await site.hasSource(/\nwelcome$/);
  await site.page.keyboard.press("Control+i");
  await site.shows(".cm-tooltip-hover .explanation", /welcome guest.*Greets somebody/);

  await site.open(programLink("pipe", "#"));
  await site.find(".cm-line span").hover();
  await site.shows(".cm-tooltip-hover", /push/i);
});

pageTest("Enter, Tab and Backspace give and take each language's indent", async (site) => {
  const { keyboard } = site.page;
  await site.open(programLink("sahutorepol", "while(yes)"));
  await site.shows(".token-keyword", /while/);
  await site.control("Program").click();
  await keyboard.press("Enter");
  await site.hasSource("while(yes)\n\t ");
  await keyboard.press("Tab");
  await site.hasSource("while(yes)\n\t \t ");
  await keyboard.press("Backspace");
  await site.hasSource("while(yes)\n\t ");
  await keyboard.press("Shift+Tab");
  await site.hasSource("while(yes)\n");

  await site.control("Language").selectOption("shtriped");
  await site.write("f x\n");
  await keyboard.press("Tab");
  await keyboard.type("p x\n");
  await site.hasSource("f x\n p x\n ");

  await site.control("Language").selectOption("sts");
  await site.write("loop 1 {");
  await keyboard.press("Enter");
  await site.hasSource("loop 1 {\n    ");
});
