import assert from "node:assert/strict";
import { eventually, linkTo, pageTest, programLink } from "./harness.ts";

const routes = ["play", "compare", "dialects", "learn/sahutorepol", "sts", "semantics"];

pageTest("all can be done by keyboard alone", async (site) => {
  const { keyboard } = site.page;
  await site.open(programLink("pipe", ""));
  await site.tabTo("Program");
  await keyboard.type("<\n+>");
  await keyboard.press("F9");
  await keyboard.press("Escape");
  await site.tabTo("Cases");
  await site.tabTo("Input");
  await keyboard.type("a");
  await keyboard.press("Control+Enter");
  await site.shows(".output", "b");

  await site.tabTo("Share");
  await keyboard.press("Enter");
  await site.find("#share-link").waitFor();
  await keyboard.press("Escape");
  await site.tabTo("Debug");
  await keyboard.press("Enter");
  await site.shows(".step", "+");
  await keyboard.press("F10");
  await site.shows(".step", ">");
  await keyboard.press("Shift+F10");
  await site.shows(".step", "+");
  await site.tabTo("Program");
  await keyboard.press("Escape");
  await site.tabTo("Timeline");
  await keyboard.press("End");
  await site.shows(".status", "Finished");
});

pageTest("files and cases can be made, run and debugged by keyboard alone", async (site) => {
  const { keyboard } = site.page;
  const choose = async (...names: string[]) => {
    for (const name of names) {
      await site.tabTo(name);
      await keyboard.press("Enter");
    }
  };
  await site.open(programLink("sts", "import lib.sts\n"));
  await site.answering("lib", () => choose("File", "Add a new file…"));
  await site.shows("[role=tab][aria-selected=true]", "lib.sts");
  await keyboard.type("stdout-write (stdin-read 0)");
  await keyboard.press("Escape");
  await choose("Cases", "Add a case");
  await keyboard.type("a");
  await site.tabTo("Expected output");
  await keyboard.type("a");
  await keyboard.press("Control+Enter");
  await site.shows(".case .status", "Passed");
  await site.find("[role=tab][aria-selected=true]").focus();
  await keyboard.press("ArrowLeft");
  await site.hasSource(/^import/);
  await site.tabTo("Program");
  await keyboard.press("Escape");
  await choose("Debug this case");
  await site.shows(".step", /import/);
});

const longName = "long-".repeat(14);
const crowded = {
  programs: [{ language: "sts", name: `${longName}.sts`, source: "print a", files: [{ name: "b.sts", source: "(" }] }],
  cases: [{ name: longName, input: longName, expected: longName }],
};

pageTest(
  "at a phone's width nothing sticks out, and every control has a label",
  async (site) => {
    const several = { ...crowded, view: "compare", programs: Array(3).fill(crowded.programs[0]) };
    for (const route of [...routes, linkTo(crowded, 2), linkTo(several, 2)]) {
      await site.open(route);
      if (route.startsWith("v2")) {
        await site.press(route === linkTo(crowded, 2) ? "Golf" : "Compare");
        await site.shows(".case .status", "Failed");
        await site.isInView(".input-pane .status");
        assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 340);
        await site.press("Debug this case");
        await site.isInView(".play .tabs");
        await site.press("File");
      }
      if (route === "play") await site.press("Debug", "Step");
      assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 340, route);
      const controls = await site.page.locator("body").ariaSnapshot();
      assert.doesNotMatch(controls, /- (button|link|textbox|combobox|checkbox|slider)(?! ")/, route);
    }
  },
  { viewport: { width: 340, height: 700 }, hasTouch: true },
);

pageTest(
  "the theme follows the system until another is chosen",
  async (site) => {
    const isDark = () =>
      site.page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
    await site.open();
    await eventually(isDark, true);
    await site.press("Switch between light and dark");
    await site.page.reload();
    await eventually(isDark, false);
  },
  { colorScheme: "dark" },
);

pageTest(
  "at a phone's width, a run's end, its error and its wish for input come into view",
  async (site) => {
    await site.open();
    await site.runs(/Buzz\n$/);
    await site.isInView(".status");
    await site.isInView(".primary");

    const failing = "function f n {\nif (> $n 0) {f (- $n 1)}\n+ $n a\n}\nf 40";
    for (const buttons of [["Run"], ["Debug", "Continue"]]) {
      await site.open(programLink("pipe", "<>", { waits: true }));
      await site.press(...buttons);
      await site.shows(".status", "Waiting for input");
      for (const selector of [".status", ".prompt textarea"]) await site.isInView(selector);

      await site.open(programLink("sts", failing));
      await site.press(...buttons);
      await site.shows(".status", /^Failed/);
      for (const selector of [".status", ".message"]) await site.isInView(selector);
    }
  },
  { viewport: { width: 375, height: 660 }, hasTouch: true },
);
