import assert from "node:assert/strict";
import { eventually, linkTo, pageTest, type Playground, programLink } from "./harness.ts";

const echo = "stdout-write (stdin-read 0)";

function casesLink(source: string, cases: object[]): string {
  return linkTo({ programs: [{ language: "sts", source }], cases }, 2);
}

async function pasteCases(site: Playground, lines: string): Promise<void> {
  await site.press("Paste…");
  await site.paste(lines);
  await site.press("Add cases");
}

function valuesOf(site: Playground, label: string): Promise<string[]> {
  return site.control(label).evaluateAll((fields) => fields.map((field) => (field as HTMLTextAreaElement).value));
}

pageTest("a first visit shows no tabs, no cases and no short form", async (site) => {
  await site.open();
  await site.hasSource(/Fizz/);
  assert.equal(await site.find(".files, .case-list, .golf, .lesson, .menu").count(), 0);
});

pageTest("a case passes, fails with its difference, or just shows its output", async (site) => {
  await site.open(programLink("sts", echo));
  await site.press("Cases");
  await pasteCases(site, "same -> same\nleft -> right");
  await site.press("Add a case");
  await site.page.keyboard.type("two\nlines");
  await site.press("Run");
  await site.shows(".input-pane .status", "1 failed, 1 passed, 1 ran|Passed|Failed|Ran");
  await site.shows(".diff .expected, .diff .actual", /^-.* right\n\|\+.* left\n$/);
  await site.shows(".printed", "two\nlines\n");

  await site.control("Expected output").last().fill("two\nlines\n");
  assert.equal(await site.text(".case .status, .trial"), "");
  await site.button("Remove this case").nth(1).click();
  await site.press("Run");
  await site.shows(".input-pane .status", "2 passed|Passed|Passed");
  await site.write("pass 1");
  assert.equal(await site.text(".case .status"), "");

  await site.press("Input");
  await site.write("print single");
  await site.runs("single\n");
});

pageTest("a challenge's lines become cases", async (site) => {
  await site.open(programLink("sts", echo));
  await site.press("Cases");
  const lines = [
    ["Input -> Output"],
    ["```"],
    ["[1,2,3]   ->  [3,2,1]\r", "[1,2,3]", "[3,2,1]"],
    ["a=>b => c->d", "a=>b", "c->d"],
    ["5→-5", "5", "-5"],
    ["6-->7", "6", "7"],
    ["8==>9", "8", "9"],
    ["a->b ⇒ c", "a->b", "c"],
    ['"x -> y" -> "a\\nb"', "x -> y", "a\nb"],
    ['"" --> " "', "\n", " "],
    ["Falsy:"],
    ["-> none", "", "none"],
  ];
  await pasteCases(site, lines.map(([line]) => line).join("\n"));
  await pasteCases(site, "1\n\n2 3\n");
  const wanted = [...lines.filter(({ length }) => length > 1), ["", "1", ""], ["", "2 3", ""]];
  assert.deepEqual(
    await valuesOf(site, "Input of the case"),
    wanted.map((line) => line[1]),
  );
  assert.deepEqual(
    await valuesOf(site, "Expected output"),
    wanted.map((line) => line[2]),
  );
});

pageTest("a case that hangs, floods or exhausts the memory fails alone", async (site) => {
  const source = `local n (number (stdin-read 0)); local s x
if (== $n 1) {loop 1 {pass 1}}
if (== $n 2) {loop (< (sizeof $s) 9999) {set $s (string $s $s)}; loop 1 {print $s}}
if (== $n 3) {loop 1 {set $s (string $s $s)}}
stdout-write ok`;
  const hanging = { input: "1", expected: "", directives: "@failure" };
  await site.open(
    casesLink(source, [hanging, { input: "2" }, { input: "3", expected: "ok" }, { input: "4", expected: "ok" }]),
  );
  await site.press("Run");
  await site.shows(".case .status", "Failed|Failed|Failed|Passed");
  await site.shows(".trial p", /^Timed out after 5 s\.\|Wrote more than 1 MiB\.\|/);

  // However late Stop comes, some of these are still to run.
  await site.open(casesLink(source, Array<object>(20).fill(hanging)));
  await site.press("Run", "Stop");
  await site.shows(".input-pane .bar .status", /^Stopped after \d+ cases?$/);
  await site.press("Run");
  await site.control("Input of the case").first().fill("4");
  await eventually(() => site.button("Stop").isDisabled(), true);
  assert.equal(await site.text(".input-pane .status"), "");
});

pageTest("a list holds a thousand cases, and no more", async (site) => {
  await site.open(
    casesLink(
      echo,
      Array.from({ length: 1000 }, (_, index) => ({ input: `${index}`, expected: `${index % 999}` })),
    ),
  );
  await site.page.keyboard.press("Control+Enter");
  await site.shows(".input-pane .bar .status", "1 failed, 999 passed");
  await site.isInView(".case:last-child .status");
  await site.find(".case-tools > button").first().click();
  await site.shows(".notice span", "Not added: a list may have at most 1,000 cases.");
});

pageTest("a .test file is imported, judged with its directives, and exported as it was", async (site) => {
  const source = `${echo}\nif (sizeof $args) {stderr-write (get $args 0); exit 3}`;
  const file = [
    "$$ brackets\n[[1,2]]\n[]\n---\n[[1,2]]\n[]\n",
    "$$ (no expected output)\nfree\n---\n",
    "@args 'a b'\n---\n@exit 3\n@stderr a b\n",
    "x\n---\nx\n@exact\n",
    "@flags --max-steps 5\n---\n",
  ].join("===\n");
  const importing = (text: string) =>
    site.choosing({ "a.test": text }, () => site.press("More", "Import a .test file…"));
  await site.open(programLink("sts", source));
  await site.press("Cases");
  await importing("1\n---\n@nonsense\n");
  await site.shows(".notice", /Not imported: a.test:3: /);
  await importing(file.replaceAll("\n", "\r\n"));
  await site.find(".case").first().waitFor();
  await site.press("Run");
  await site.shows(".case .status", "Passed|Ran|Passed|Failed|Failed");
  await site.shows(".trial .message", /the playground has no `--max-steps`/);
  assert.deepEqual(await site.downloading(() => site.press("More", "Export as a .test file")), ["program.test", file]);

  await site.press("More", "Show directives");
  await site.control("Directives").first().fill("@exit 1");
  await site.press("Run");
  await site.shows(".case:first-child .trial p", "Expected status 1, but got status 0.");
  await site.control("Directives").nth(1).fill("@args a\n@failure");
  await site.press("Run");
  await site.shows(".case:nth-child(2) :is(.status, .printed)", "Passed|free\n");
});

pageTest("one click debugs a case, with its own input and arguments", async (site) => {
  const cases = [
    { input: "a", expected: "a" },
    { input: "b", expected: "c", directives: "@args word" },
  ];
  await site.open(casesLink(`${echo}\nif (sizeof $args) {print (get $args 0)}\npass 1`, cases));
  await site.press("Debug this case", "Continue");
  await site.shows(".output", "a\n");
  await site.press("Run");
  await site.shows(".case .status", "Passed|Failed");
  await site.press("Debug", "Continue");
  await site.shows(".output", "b\nword\n");
  assert.equal(await site.find(".case[aria-current]").getAttribute("aria-label"), "Case 2");
});

pageTest("Compare runs every program on every case, and any of them can be debugged", async (site) => {
  const programs = [
    { language: "sts", source: echo },
    { language: "pipe", source: "<><>" },
  ];
  const cases = [{ input: "a" }, { input: "abc" }, { input: "b", expected: "b" }, { input: "xyz", expected: "xyz" }];
  await site.open(linkTo({ view: "compare", programs, cases }, 2));
  await site.press("Compare");
  await site.shows(".case .status", "They agree|They differ|Passed|Failed");
  await site.shows(".case:nth-child(2) .printed", "abc↵|ab");
  await site.button("Debug this case in Pipe").last().click();
  await site.press("Continue");
  await site.shows(".output", "xy");
});

pageTest("a case runs in both dialects, whichever it asks for, and the quirk is named", async (site) => {
  const programs = [{ language: "sahutorepol", source: "$S__ do\nS__-m__w(1,5) do\n" }];
  await site.open(linkTo({ programs, cases: [{}, { expected: "1,5", directives: "@dialect original" }] }, 2));
  await site.press("Both dialects", "Compare");
  await site.shows(".case .status", "They differ|Failed");
  await site.shows(".case:first-child .printed", "1.5|1,5");
  await site.shows(".case .quirks code", "decimal-comma|decimal-comma");
  await site.write("$S__ do\nS__-m__w(1) do\n");
  assert.equal(await site.text(".quirks"), "");
});

pageTest("in an experiment, a case's answers are not drawn as failures", async (site) => {
  await site.open("compare");
  await site.control("Examples").selectOption({ label: "scope" });
  await site.press("Cases", "Add a case", "Compare");
  await site.shows(".input-pane .status", "1 ran|Ran");
  await site.shows(".printed", "0|1|1|0");
});
