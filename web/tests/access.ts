import assert from "node:assert/strict";
import { eventually, pageTest, programLink } from "./harness.ts";

const routes = ["play", "compare", "dialects", "learn/sahutorepol", "sts", "semantics"];

pageTest("all can be done by keyboard alone", async (site) => {
  const { keyboard } = site.page;
  const tabTo = async (name: string) => {
    for (let presses = 0; presses < 40; presses++) {
      await keyboard.press("Tab");
      const focused = await site.page.evaluate(
        () => document.activeElement?.ariaLabel ?? document.activeElement?.textContent,
      );
      if (focused === name) return;
    }
    assert.fail(`Tab never reaches ${name}`);
  };
  await site.open(programLink("pipe", ""));
  await tabTo("Program");
  await keyboard.type("<\n+>");
  await keyboard.press("F9");
  await keyboard.press("Escape");
  await tabTo("Input");
  await keyboard.type("a");
  await keyboard.press("Control+Enter");
  await site.shows(".output", "b");

  await tabTo("Share");
  await keyboard.press("Enter");
  await site.find("#share-link").waitFor();
  await keyboard.press("Escape");
  await tabTo("Debug");
  await keyboard.press("Enter");
  await site.shows(".step", "+");
  await keyboard.press("F10");
  await site.shows(".step", ">");
  await keyboard.press("Shift+F10");
  await site.shows(".step", "+");
  await tabTo("Program");
  await keyboard.press("Escape");
  await tabTo("Timeline");
  await keyboard.press("End");
  await site.shows(".status", "Finished");
});

pageTest(
  "at a phone's width nothing sticks out, and every control has a label",
  async (site) => {
    for (const route of routes) {
      await site.open(route);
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
