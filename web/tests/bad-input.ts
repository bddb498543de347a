import assert from "node:assert/strict";
import { linkTo, pageTest, programLink } from "./harness.ts";

pageTest("a link runs nothing until asked", async (site) => {
  await site.open(programLink("sts", 'print "ran"'));
  await site.shows(".banner", /Nothing runs until you ask/);
  await site.shows(".token-text", '"ran"');
  assert.equal(await site.text(".output, .status"), "");
  await site.runs("ran\n");
});

pageTest("a damaged link gets a clear message, and leaves the work alone", async (site) => {
  await site.open();
  await site.write("print mine");
  const good = programLink("sts", "print a program that is long enough to be cut");
  const changed = good.slice(0, 30) + (good[30] === "A" ? "B" : "A") + good.slice(31);
  const withFiles = (...names: string[]) =>
    linkTo({ programs: [{ language: "sts", name: "a.sts", files: names.map((name) => ({ name })) }] }, 2);
  const withCases = (cases: unknown[]) => linkTo({ programs: [{ language: "sts" }], cases }, 2);
  for (const [fragment, message] of [
    [good.slice(0, -6), /damaged: part of it is missing/],
    [good.replace("v1", "v3"), /version 3, which needs a newer playground/],
    [withFiles("a.sts"), /name of its file number 2 is another file's/],
    [withFiles("../b.sts"), /file number 2 has a part that is empty/],
    [withFiles("/b.sts"), /file number 2 has a part that is empty/],
    [withFiles("<stdlib>/stdlib.sts"), /file number 2 holds an invisible character or one of/],
    [withFiles("b\u202e.sts"), /file number 2 holds an invisible character/],
    [withFiles("b".repeat(81)), /longer than 80 characters/],
    [withFiles(...Array.from({ length: 20 }, (_, index) => `${index}.sts`)), /more than 20 files/],
    [withCases(Array(1001).fill({})), /more than 1,000 cases/],
    [withCases([{ expected: 5 }]), /“expected” is of the wrong kind/],
    [withCases([{ input: "x".repeat(1_000_000) }]), /unpacks to more than 1 MB/],
    [changed, /damaged: part of it is missing or has been changed/],
    [linkTo("not JSON"), /damaged: it holds no program/],
    ["v1:%%%", /damaged: part of it/],
    [linkTo({ programs: [] }), /wrong number of programs/],
    [programLink("__proto__", ""), /its language, “__proto__”, is unknown/],
    [linkTo({ programs: [{ language: "sts", source: 5 }] }), /“source” is of the wrong kind/],
    ["v1:", /damaged: part of it/],
    ["nonsense", /names no program and no page/],
  ] as const) {
    await site.open(fragment);
    await site.shows("#problem", message);
    await site.hasSource("print mine");
  }
});

pageTest("a link that unpacks past 1 MB is refused, and one just below opens", async (site) => {
  const linkOfSize = (size: number) => linkTo('{"programs":[{"language":"sts","source":"print fits"}]}'.padEnd(size));
  for (const size of [1_000_001, 100_000_000]) {
    await site.open(linkOfSize(size));
    await site.shows("#problem", /unpacks to more than 1 MB/);
  }
  await site.open(linkOfSize(1_000_000));
  await site.runs("fits\n");
  await site.write(`# ${"x".repeat(1_000_000)}`);
  await site.press("Share");
  await site.shows("#problem", /too large for a link/);
});

pageTest("source, output, messages, names and values stay text", async (site) => {
  const markup = "<img/src=x/onerror=document.title=1>";
  const source = `local ${markup} ${markup}\nprint ${markup}\nstderr-write ${markup}\nprint $a${markup}b`;
  const staysText = async (selector: string) => {
    await site.shows(selector, /<img/);
    assert.equal(await site.page.locator("img[src^=x]").count(), 0);
  };
  await site.open(programLink("sts", source, { title: markup }));
  await site.find(".findings.doubtful").click();
  await staysText(".cm-diagnosticText");
  await site.press("Run");
  for (const selector of [".cm-line", ".output-text", ".errors-text", ".message"]) await staysText(selector);
  await site.press("Debug", "Continue");
  await staysText(".variable");
  await site.control("Input").fill("saved");
  await site.press("Both dialects", "Compare");
  await staysText(".result .output");
  await site.press("Saved");
  await staysText(".entry");
  await site.press("Close");

  const program = { language: "sts", name: "&lt;b&gt; [a](b) `c`.sts", source, files: [{ name: "__proto__" }] };
  await site.open(linkTo({ programs: [program], cases: [{ name: markup, expected: "" }, {}] }, 2));
  await site.press("Golf");
  for (const selector of [".diff", ".printed", ".trial .errors-text", ".short-form"]) await staysText(selector);
  assert.equal(await site.control("Name of the case").first().inputValue(), markup);
  await site.shows("[role=tab] > :first-child", `${program.name}|__proto__`);
  assert.match((await site.share()).answer, /^<code>(?:&#\d+;|[a-z.])+<\/code>:$/m);
});

pageTest("the shell, the network and crypto say that they are not in the browser; files are refused", async (site) => {
  for (const source of ["echo hi", "pipeout (local x 0) echo hi", "socket-tcp 0 0 0", "crypto-hash abc"]) {
    await site.open(programLink("sts", source));
    await site.runs(/browser/, /^Failed with status 1/);
  }
  await site.open(programLink("sts", "file-read notes.txt"));
  await site.runs(/sandbox|browser/, /^Failed with status 1/);
});

pageTest("memory, recursion and nesting have limits, and the page goes on after each", async (site) => {
  for (const [language, source, message] of [
    ["sts", "local s x; loop 1 {set $s (string $s $s)}", /memory/],
    ["shtriped", "f\n f\n f\nf", /memory|depth/],
    ["sts", `${"if 1 {".repeat(2000)}${"}".repeat(2000)}`, /nest/],
  ] as const) {
    await site.open(programLink(language, source));
    await site.runs(message, /^Failed with status 4/);
  }
  await site.open(programLink("sts", `${"if 1 {".repeat(399)}print deep${"}".repeat(399)}`, { waits: true }));
  await site.runs("deep\n");
  await site.shows(".findings", "No problems");
});

pageTest("the page says so when the engine is missing, or work cannot be saved", async (site) => {
  await site.page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await site.page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await site.open();
  await site.shows("#problem", /engine could not be loaded.*404/);
  await site.runs(/could not be loaded/, /^Failed/);
  await site.write("print 1");
  await site.shows("#problem", /refuses to save/);
});
