import assert from "node:assert/strict";
import { eventually, linkTo, pageTest, programLink } from "./harness.ts";

pageTest("two to four languages are compared on one input", async (site) => {
  await site.open("compare");
  await site.control("Input").fill("2\n");
  await site.press("Compare");
  await site.shows(".verdict", "The programs agree.");
  await site.shows(".result .output", Array(4).fill("##\n##\n").join("|"));

  await site.press("Remove this program", "Remove this program");
  await eventually(() => site.button("Remove this program").count(), 0);
  await site.write('print "##"; print "#é#"');
  await site.press("Compare");
  await site.shows(".verdict", "The programs differ, first at line 2, column 2.");
  await site.shows("mark", "é|#");
  await site.press("Add a language", "Compare");
  await site.shows(".result h2", "SimpleTinyScript|SaHuTOrEPoL|Shtriped");
});

pageTest("a difference in the status alone, or in where the output ends, is one too", async (site) => {
  const programs = (...sources: string[]) => sources.map((source) => ({ language: "sts", source }));
  await site.open(linkTo({ view: "compare", programs: programs("print a", "print a; exit 3") }));
  await site.press("Compare");
  await site.shows(".verdict", "The programs differ in how they end.");
  await site.open(linkTo({ view: "compare", programs: programs("stdout-write a", "print a") }));
  await site.press("Compare");
  await site.shows("mark", "end of output|↵");
});

pageTest("one program runs in both dialects, and the quirk is named", async (site) => {
  await site.open(programLink("sahutorepol", "$S__ do\nS__-m__w(1,5) do\n"));
  await site.press("Both dialects", "Compare");
  await site.shows(".result .output", "1.5|1,5");
  await site.shows("mark", ".|,");
  await site.shows(".quirks code", "decimal-comma");

  await site.control("Examples").selectOption({ label: "signed-bytes" });
  await site.press("Compare");
  await site.shows(".quirks code", /signed-bytes/);

  await site.write("loop 1 {pass 1}");
  await site.press("Compare", "Stop");
  await site.shows(".verdict", "Stopped");
});

pageTest("programs that were cut short, or that both failed, are not said to agree", async (site) => {
  const flood = "local s x; loop (< (sizeof $s) 2000000) {set $s (string $s $s)}; stdout-write $s; print";
  for (const [sources, verdict] of [
    [[`${flood} a`, `${flood} b`], /^Unknown: each run was stopped at a limit/],
    [["print (", "print }"], /^Both runs failed/],
    [["print a; + 1 x", "print a; print $missing"], /^Both runs failed/],
    [["exit 4", "exit  4"], /^The programs agree/],
  ] as const) {
    await site.open(linkTo({ view: "compare", programs: sources.map((source) => ({ language: "sts", source })) }));
    await site.press("Compare");
    await site.shows(".verdict", verdict);
    assert.equal((await site.find(".good").count()) > 0, verdict.source.includes("agree"));
  }
});

pageTest("any edit takes the verdict away, and stops a comparison that is running", async (site) => {
  await site.open(linkTo({ view: "compare", programs: Array(2).fill({ language: "sts", source: "print a" }) }));
  for (const edit of [
    () => site.control("Input").fill("x"),
    () => site.control("Arguments").last().fill("x"),
    () => site.write("print  a"),
  ]) {
    await site.press("Compare");
    await site.shows(".verdict", "The programs agree.");
    await edit();
    await site.shows(".verdict, .result", /^Runs each program[^|]*$/);
  }
  await site.write("loop 1 {pass 1}");
  await site.press("Compare");
  await site.write("print a");
  await eventually(() => site.button("Stop").isDisabled(), true);
  await site.shows(".verdict, .result", /^Runs each program[^|]*$/);
});
