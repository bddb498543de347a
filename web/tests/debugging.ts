import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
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

pageTest("Stop leaves the output of the step shown, and drops the moves that wait", async (site) => {
  // Each round takes 100 steps and prints one letter.
  await site.open(programLink("pipe", `${"+".repeat(65)}[${"#^".repeat(49)}>]`));
  await site.press("Debug");
  await site.shows(".position", "Step 0 of 250,000+");
  await site.press("Continue", "Step back", "Step back");
  await site.shows(".position", /^Step [\d,]+,000 of/);
  await site.press("Stop");
  await site.shows(".status", "Stopped");
  await eventually(() => site.button("Stop").isDisabled(), true);
  const step = Number((await site.text(".position")).split(" ")[1]?.replaceAll(",", ""));
  assert.equal(step % 1000, 0);
  const [download] = await Promise.all([site.page.waitForEvent("download"), site.press("Save the output")]);
  assert.equal(readFileSync(await download.path()).length, Math.floor((step - 65) / 100));
});

pageTest("a breakpoint on a line without a step stops at the next one that has one", async (site) => {
  for (const [language, source, line, step] of [
    ["shtriped", "e x\n[comment]\n\np x\n", 2, "p x"],
    ["pipe", "+\nnothing\n#\n", 2, "#"],
    ["sts", "if 1 {\n  pass 1\n}\n\npass 2\n", 3, "pass 2"],
    ["sahutorepol", "if(yes)\n\t $i__a do\ndo\n$i__b do\n", 3, /^\$i__b/],
  ] as const) {
    await site.open(programLink(language, source));
    await clickLineNumber(site, line);
    await site.press("Debug");
    await site.shows(".step", step);
  }
  await clickLineNumber(site, 3);
  await clickLineNumber(site, 5);
  await site.press("Continue backwards");
  await site.shows(".status", "Paused. There is no step at or after line 5");
});

pageTest("Debug starts at a breakpoint that is first met beyond the first recording", async (site) => {
  await site.open(programLink("sts", "local n 0\nloop (< $n 130000) {++ $n}\nprint $n"));
  await clickLineNumber(site, 3);
  await site.press("Debug");
  await site.shows(".step", "print $n");
  await site.shows(".variable", /n130000/);
});

pageTest("values open by keyboard, a page at a time, and the changed element is marked", async (site) => {
  const source = `import stdlib.sts
local ages (hashmap ann 31 bob (array 1 2))
local list (array)
loop (< (sizeof $list) 100) {insert $list (sizeof $list) 0}
hashmap-set $ages ann 32
set (get $list 70) 7
pass 0`;
  await site.open(programLink("sts", source));
  await clickLineNumber(site, 5);
  await site.press("Debug");
  await site.shows("button.variable", /^ages{"ann": 31, "bob": \[1 2]}/);
  await site.find("button.variable").first().focus();
  await site.page.keyboard.press("Enter");
  await site.shows(".parts .variable", '"ann"31|"bob"[1 2]');
  await site.page.keyboard.press("Tab");
  await site.page.keyboard.press("Space");
  await site.shows(".parts .parts .variable", "01|12");
  await site.page.keyboard.press("F10");
  await site.shows(".parts .changed", '"ann"32 (changed)');

  await site.press("Step", "Step");
  await site.shows(".changed", /^list\[0 0 [^|]*\(changed\)$/);
  await site.find("button.changed").click();
  await site.press("Show the change");
  await site.shows(".parts .changed", "707 (changed)");
  await site.press("Later parts of list", "Later parts of list");
  await site.shows("[aria-label=list] .variable", "960|970|980|990");
});

pageTest("queues, trees, objects, long texts and long numbers open", async (site) => {
  const [text, number] = ["ab".repeat(90), "9".repeat(80)];
  const source = `p$
\t $q__q do
\t $t__t do
do
$p__a do
p__a-q__q-m__a(5) do
p__a-t__t-s__v$"leaf" do
$s__a do
s__a$"${text}" do
$i__a do
i__a$${number} do
`;
  await site.open(programLink("sahutorepol", source));
  await site.press("Debug", "Continue");
  await site.shows(".status", "Finished");
  for (const name of ["p__a", "q__q", "t__t", "s__a", "i__a"])
    await site.find(`button.variable:has(> code:text-is("${name}"))`).click();
  await site.shows(".parts .parts .variable", '05|s__v"leaf"');
  await eventually(async () => (await site.text(".piece")).replaceAll(/\|| \(changed\)/g, ""), text + number);
});

pageTest(
  "on a phone, any frame can be chosen, and a watch is evaluated there",
  async (site) => {
    await site.open(programLink("sts", "function f n {\n  if $n {f (- $n 1)}\n  pass 0\n}\nf 500"));
    await clickLineNumber(site, 3);
    await site.press("Debug");
    await site.shows(".step", "pass 0");
    for (const expression of ["array $n (* $n 2)", "$nothing", "print ("]) {
      await site.control("Watch").fill(expression);
      await site.page.keyboard.press("Enter");
    }
    await site.shows(".watch .value", /^\[0 0]\|has no value here\|.*never closed/);
    await site.control("Go to one of the calls").fill("321");
    await site.page.keyboard.press("Enter");
    await site.shows(".step", "f (- $n 1)");
    await site.find(".watch button.variable").click();
    await site.shows(".watch .parts .variable", "0321|1642");
    await site.press("Stop watching $nothing");
    await site.shows(".watch > div > code, .watch > div > button > code", "array $n (* $n 2)|print (");
    assert.equal(await site.page.evaluate(() => document.documentElement.scrollWidth), 360);
  },
  { viewport: { width: 360, height: 740 } },
);

pageTest("the bottom of a tall stack in Pipe can be reached", async (site) => {
  await site.open(programLink("pipe", "+#".repeat(30)));
  await site.press("Debug", "Continue");
  await site.shows(".stack .cell b", /^7\|.*\|30$/);
  await site.press("Earlier parts of global");
  await site.shows(".stack .cell b", /^1\|.*\|24$/);
  await site.press("Top");
  await site.shows(".stack .cell b", /^7\|/);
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
