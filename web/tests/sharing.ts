import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import { marked } from "marked";
import { eventually, linkTo, pageTest, Playground, programLink } from "./harness.ts";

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

pageTest("files and cases are kept in links and saved work, where version 1 cannot mistake them", async (site) => {
  const files = [{ name: "lib/a.sts", source: "print (stdin-read 0)" }];
  const cases = [
    { name: "one", input: "a\n\n", expected: "b\n", directives: "@exact" },
    { name: "", input: "\n", expected: "", directives: "" },
    { name: "", input: "", expected: null, directives: "" },
  ];
  const program = { language: "sts", source: "import lib/a.sts", arguments: "", dialect: "spec", library: false };
  const work = {
    view: "play",
    title: "",
    programs: [{ ...program, name: "m.sts", files }],
    input: "",
    waits: false,
    cases,
  };
  const shared = async () => {
    const { fragment } = await site.share();
    return [
      fragment.slice(0, 3),
      JSON.parse(inflateSync(Buffer.from(fragment.slice(3), "base64url")).toString()) as unknown,
    ];
  };
  const storedFields = () =>
    site.page.evaluate(() =>
      Object.keys(localStorage).map((key) => Object.keys(JSON.parse(localStorage.getItem(key) ?? "") as object).join()),
    );
  await site.open(linkTo(work, 2));
  await site.write(program.source);
  await site.page.reload();
  assert.deepEqual(await shared(), ["v2:", work]);
  assert.deepEqual(await storedFields(), ["time,work2"]);

  await site.answering(true, () => site.press("More", "Remove all"));
  await site.find("[role=tab]").last().click();
  await site.answering(true, () => site.press("File", "Remove"));
  await site.answering("program.sts", () => site.press("File", "Rename…"));
  const plain = { view: "play", title: "", programs: [program], input: "", waits: false };
  assert.deepEqual(await shared(), ["v1:", plain]);
  assert.deepEqual(await storedFields(), ["time,work"]);

  // Version 1 ignores the fields that it does not know.
  await site.open(linkTo({ ...plain, programs: [{ ...program, files: 5 }], cases: "none" }));
  assert.deepEqual(await shared(), ["v1:", plain]);
});

pageTest("a golf answer holds the program byte for byte, and tells of a final newline", async (site) => {
  for (const source of [
    "if(yes)\n\t a do\ndo",
    "print <a> &amp; *b*\n\n\nprint c\n",
    "\nprint \x01\x1b\x7f\x85`",
    "a\0b",
  ]) {
    await site.open(programLink("sts", source));
    await site.press("Share");
    const answer = await site.control("Code-golf answer in Markdown").inputValue();
    await site.press("Close");
    // eslint-disable-next-line no-control-regex
    assert.doesNotMatch(answer, /[\0-\t\v-\x1f]/);
    const blocks = await site.page.evaluate(
      (html) =>
        Array.from(
          new DOMParser().parseFromString(html, "text/html").querySelectorAll("pre"),
          (pre) => pre.textContent,
        ),
      await marked(answer),
    );
    assert.equal(source.includes("\0") ? Buffer.from(blocks[1] ?? "", "hex").toString() : blocks[0], source);
    assert.equal(answer.includes("ends with a newline"), source.endsWith("\n"));
  }
});

pageTest("Back and Forward lead to where the reader was", async (site) => {
  const { page } = site;
  await site.open("learn/sts");
  const link = site.find(".sample a").nth(4);
  await site.find(".sample span[class^=token]").last().waitFor();
  await link.scrollIntoViewIfNeeded();
  const scrolled = () => page.evaluate(() => scrollY);
  const place = await scrolled();
  assert.ok(place > 500);
  await link.click();
  await site.hasSource(/greet/);
  await page.goBack();
  await eventually(scrolled, place);

  await site.open("play");
  await site.press("New");
  await site.write("print mine");
  await site.open(programLink("sts", "print theirs"));
  await page.goBack();
  await site.hasSource("print mine");
  await page.goForward();
  await site.hasSource("print theirs");
  await site.write("print changed");
  await page.goBack();
  await site.hasSource("print mine");
  await page.reload();
  await site.hasSource("print mine");
  await page.goForward();
  await site.hasSource("print changed");
});
