import assert from "node:assert/strict";
import { eventually, pageTest, Playground, programLink } from "./harness.ts";

// These must open in every later release: add to them, and never change them.
const frozenLink =
  "v1:eJwljEEKwjAQRa8SBqEVKrjOVcTFtI1xYJqESWIpRfAY7lx7Di_kEZzibv5_788KN3IzWEiMC3RQqLDTqGeS6AWnDPa0AmPwFf2GcslKc6wybDEJhWJa74rZofhsjnvT5jJSOIjDUaPaCurkgi4tNGj6RruRkN1QtIlCngKylky9oCxgL8jZ3c8dUEh1k66fN3M039fzod6MtD37Wz_BEUJA";
const frozenComparison =
  "v1:eJyVjs0KwjAMx19FclLYwPMQfZCxQ-xiCbRdSVOHDN_dVC969Pj7fyUb3JlWGMAtMaMQdKCsgZqCapRl8YKxwDBuEDD5ir65mXMLl6WKazyezpfJBBRfIyW1AhjOjIGcGpRMzoTAV0F5wHDDUOjZ_YwWq31tFp2Xqv0qrLTbG3HqhXDeHQ__X5o64JTrO4Cx_b4it_LHfgFze1gT";
const frozenSavedWork = {
  key: "esokit:v1:m0-frozen",
  value:
    '{"time":1700000000000,"work":{"view":"play","title":"","programs":[{"language":"shtriped","source":"t x\\n* x 7 x\\np x","arguments":"","dialect":"spec","library":true}],"input":"6","waits":true}}',
};

function clipboard(site: Playground): Promise<string> {
  return site.page.evaluate(() => navigator.clipboard.readText());
}

pageTest("links and saved work of version 1 still open", async (site) => {
  await site.open(frozenLink);
  await site.runs("a b héllo 😀 \n", /^Finished with status 1/);
  await site.open(frozenComparison);
  await site.press("Compare");
  await site.shows(".result .output", "same|same");

  await site.page.evaluate(({ key, value }) => localStorage.setItem(key, value), frozenSavedWork);
  await site.open("play");
  await site.page.reload();
  await site.runs("42");
});

pageTest("a shared link holds the program, the input and the settings", async (site) => {
  await site.open(programLink("sts", ""));
  await site.write('print "```" (get $args 0) (stdin-read 0) é');
  await site.control("Input").fill("in");
  await site.control("Arguments").fill("word");
  await site.control("Dialect").selectOption("original");
  await site.press("Share", "Copy link");
  await site.shows("#share-status", "Copied the link.");
  const link = await clipboard(site);
  assert.match(link, /\/any\/folder\/#v1:[\w-]+$/);

  await site.press("Copy golf answer");
  await eventually(
    () => clipboard(site),
    "# [SimpleTinyScript](https://github.com/zeroxthreef/SimpleTinyScript) `--dialect original`, 43 bytes\n\n" +
      `\`\`\`\`\nprint "\`\`\`" (get $args 0) (stdin-read 0) é\n\`\`\`\`\n\n[Try it in esokit](${link})\n`,
  );

  await site.page.evaluate(() => localStorage.clear());
  const other = new Playground(await site.page.context().newPage());
  await other.page.goto(link);
  await other.runs("``` word in é \n", /^Finished with status 1/);
});

pageTest("work survives a reload, and neither a link nor an example destroys it", async (site) => {
  await site.open();
  await site.press("New");
  await site.write("print mine");
  await site.control("Input").fill("my input");
  await site.page.reload();
  await site.hasSource("print mine");
  assert.equal(await site.control("Input").inputValue(), "my input");

  await site.open(programLink("sts", "print theirs"));
  await site.page.reload();
  await site.hasSource("print theirs");
  await site.press("Back to my work");
  await site.hasSource("print mine");

  await site.open(programLink("sts", "print theirs"));
  await site.write("print changed");
  await site.page.reload();
  await site.hasSource("print changed");
  await site.control("Examples").selectOption({ label: "cat.pipe" });
  await site.page.reload();
  await site.hasSource(/\[<>\?\]/);

  await site.press("Saved");
  await site.shows(".entry small", /13 bytes.*\|.*10 bytes/);
  site.page.once("dialog", (dialog) => void dialog.accept());
  await site.press("Delete print changed");
  await site.find(".entry").click();
  await site.hasSource("print mine");
});

pageTest("two tabs that edit the same work both keep theirs", async (site) => {
  await site.open();
  await site.press("New");
  await site.write("print one");
  const other = new Playground(await site.page.context().newPage());
  await other.open();
  await other.hasSource("print one");
  await other.write("print two");
  await eventually(() => site.page.evaluate(() => JSON.stringify(localStorage)), /print two/);
  await site.write("print three");
  await site.press("Saved");
  await site.shows(".entry strong", "print three|print two");
});
