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
