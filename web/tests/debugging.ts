import assert from "node:assert/strict";
import { eventually, pageTest, type Playground, programLink } from "./harness.ts";

const countdown = "count n\n p n\n d n\n count n\ne x\ni x\ni x\ncount x\np x\n";

async function clickLineNumber(site: Playground, line: number): Promise<void> {
  await site
    .find(".cm-lineNumbers .cm-gutterElement")
    .nth(line - 1)
    .click();
}

pageTest("the debugger steps both ways, and draws frames, variables and what changed", async (site) => {
  await site.open(programLink("shtriped", countdown));
  await site.press("Debug");
  await site.shows(".position", "Step 0 of 14");
  await site.press("Step", "Step", "Step");
  await site.shows(".variable.changed", "x1 (changed)");
  await site.press("Step", "Step", "Step", "Step");
  await site.shows(".position", "Step 7 of 14");
  await site.shows(".step", "count n");
  await site.shows(".frames button", "countline 4|top levelline 8");
  await site.shows(".variable.changed", "n1 (changed)");
  await site.shows(".output", "2");
  await site.find(".frames button").last().click();
  await site.shows(".step", "count x");

  await site.press("Step back", "Step back");
  await site.shows(".step", "p n");
  await site.shows(".output", "");
  await site.press("Step back", "Step over");
  await site.shows(".step", "p x");
  await site.shows(".output", "210");
  await site.shows(".changed", "");
  await site.write("e y");
  await site.shows(".transport", "");
});

pageTest("breakpoints stop a run in both directions, and line counts show as heat", async (site) => {
  await site.open(programLink("shtriped", countdown));
  await clickLineNumber(site, 3);
  await site.press("Debug");
  await site.shows(".position", "Step 6 of 14");
  await site.press("Continue", "Continue");
  await site.shows(".position", "Step 12 of 14");
  await site.press("Continue backwards");
  await site.shows(".position", "Step 9 of 14");
  await site.control("Speed").selectOption("1000");
  await site.press("Play");
  await site.shows(".position", "Step 12 of 14");
  await site.button("Play").waitFor();
  await clickLineNumber(site, 3);
  await site.press("Continue");
  await site.shows(".status", "Finished");
  await site.control("Line counts").check();
  await site.shows(".heat", "1|3|3|2|1|1|1|1|1");
});

pageTest("Pipe's pipe and stacks are drawn scope by scope, and input is asked for", async (site) => {
  await site.open(programLink("pipe", "<#(+#+#)", { waits: true }));
  await site.press("Debug", "Continue");
  await site.control("More input").fill("A");
  await site.press("Send");
  await site.shows(".position", "Step 1 of 8");
  await site.control("Timeline").fill("7");
  await site.shows(".pipe b", "67");
  await site.shows(".scope:has(.stack) h3", "scope 1|top level");
  await site.shows(".stack .cell i", "B|C|A");
  await site.shows(".cell.changed b", "67");
});

pageTest("the timeline of an endless run can be dragged, played and extended", async (site) => {
  await site.open(programLink("sahutorepol", "$i__n do\nwhile(yes)\n\t i__n$i__n.1 do\ndo\n"));
  await site.press("Debug");
  await site.shows(".position", "Step 0 of 250,000+");
  await site.control("Timeline").fill("200001");
  await site.shows(".variable.changed", "i__n100000 (changed)");
  const box = await site.control("Timeline").boundingBox();
  assert.ok(box);
  await site.page.mouse.move(box.x + box.width / 4, box.y + box.height / 2);
  await site.page.mouse.down();
  await site.page.mouse.move(box.x + box.width + 20, box.y, { steps: 10 });
  await site.page.mouse.up();
  await site.shows(".position", "Step 250,000 of 250,000+");
  await site.press("Play");
  await site.shows(".position", /^Step 250,(?!00[01])\d+ of 1,000,000\+/);
  await site.press("Pause", "Continue");
  await site.shows(".position", /^Step \d+,000,000 /);
  await site.press("Stop");
  await site.shows(".status", "Stopped");
  await site.press("Step back");
  await site.shows(".position", /^Step [\d,]*999,999 /);
});

pageTest("the debugger shows where a run failed, and does not wait for a sleep", async (site) => {
  await site.open(programLink("sts", "local x 5\nsleep 3600\n+ $x a"));
  await site.press("Debug", "Continue");
  await site.shows(".status", "Failed with status 1");
  await site.shows(".failure-line", "+ $x a");
  await site.shows(".variable", /x5/);
  await site.write("print (");
  await site.press("Debug");
  await site.shows(".status", "Failed with status 3");
  await eventually(() => site.button("Stop").isDisabled(), true);
});

pageTest("a call of the library is one step, and one that would never end can be stopped", async (site) => {
  await site.open(programLink("shtriped", "* 6 7 x\n^ 2 99 x"));
  await site.control("$htriped library").check();
  await site.press("Debug", "Step");
  await site.shows(".position", "Step 1 of 1+");
  await site.shows(".variable.changed", "x42 (changed)");
  await site.press("Step", "Stop", "Step back");
  await site.shows(".step", "* 6 7 x");
});
