import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { eventually, pageTest, type Playground, programLink } from "./harness.ts";

pageTest("every example in the menu runs", async (site) => {
  await site.open();
  const titles = await site.control("Examples").locator("optgroup option").allTextContents();
  assert.ok(titles.length >= 24);
  const outputs: Record<string, string | RegExp> = {
    hello: "Hello, World!\n",
    fizzbuzz: /^1\n2\nFizz\n4\nBuzz\n.*\nBuzz\n$/s,
    square: "#####\n#   #\n#   #\n#   #\n#####\n",
    reverse: "desserts\n",
    cat: "One line,\nand another.\n",
    "truth-machine": "0",
  };
  for (const label of titles) {
    await site.control("Examples").selectOption({ label });
    await site.runs(outputs[label.replace(/\..*/, "")] ?? /./);
  }
  await site.control("Examples").selectOption({ label: "cat.st" });
  await site.control("Language").selectOption("pipe");
  await site.hasSource(/\[<>\?\]/);
});

pageTest("a run takes input, arguments, the dialect and the library, and the size is in bytes", async (site) => {
  await site.open(programLink("sts", "print é (get $args 0) (stdin-read 0)"));
  await site.shows(".size", "37 bytes");
  await site.control("Input").fill("in");
  await site.control("Arguments").fill("'a b' c");
  await site.runs("é a b in\n");
  await site.control("Dialect").selectOption("original");
  await site.runs("é a b in \n", /^Finished with status 1/);
  await site.control("Arguments").fill("'a");
  await site.runs(/quote that is not closed/, /^Failed/);

  await site.open(programLink("shtriped", "* 6 7 x\np x"));
  await site.runs(/program\.st:1:1: error: `\*` is not declared/, /^Failed with status 1/);
  await site.shows(".failure-line", "* 6 7 x");
  await site.control("$htriped library").check();
  await site.runs("42");
});

pageTest("an endless loop shows its output, leaves the editor working, and stops", async (site) => {
  await site.open(
    programLink("sts", "print one; stderr-write two; sleep 0.05; print three; print four; loop 1 {pass 1}"),
  );
  await site.press("Run");
  await site.shows(".output", "one\ntwothree\nfour\n");
  await site.write("print (");
  await site.shows(".findings", "1 error");
  await site.shows(".status", "Running…");
  await site.press("Stop");
  await site.shows(".status", "Stopped");
  await site.shows(".output", "one\ntwothree\nfour\n");
  await site.write("print again");
  await site.runs("again\n");
});

pageTest("a flood ends at the limit; its end is shown, and all of it can be saved", async (site) => {
  await site.open(programLink("pipe", `${"+".repeat(65)}[>]`));
  await site.runs(/^A{40000}program\.pipe.*output/, /^Failed with status 4/);
  await site.shows(".note", /^The first 16,737,216 bytes are not shown/);
  const [download] = await Promise.all([site.page.waitForEvent("download"), site.press("Save the output")]);
  assert.equal((await text(await download.createReadStream())).length, 16 << 20);

  await site.open(programLink("sts", "loop 1 {stdout-write a; stderr-write b}"));
  await site.press("Run");
  await site.shows(".note", /not shown/);
  await site.page.keyboard.press("Control+.");
  await site.shows(".status", /^(Stopped|Failed with status 4)/);
});

async function converse(site: Playground): Promise<void> {
  const source = 'local line 0\nloop (set $line (stdin-read "\\n"); pass $line) {print got $line}\nprint end';
  await site.open(programLink("sts", source, { input: "first", waits: true }));
  await site.runs("got first\n", /^Waiting for input/);
  await site.page.keyboard.type("sécond\n");
  await site.shows(".output", "got first\nsécond\ngot sécond\n");
  await site.shows(".status", "Waiting for input");
  await site.press("End input");
  await site.shows(".output", "got first\nsécond\ngot sécond\nend\n");
  await site.shows(".status", /^Finished/);

  await site.runs("got first\n", /^Waiting for input/);
  await site.press("Stop");
  await site.shows(".prompt", "");
  await site.control("Ask when it runs out").uncheck();
  await site.runs("got first\nend\n");
}

pageTest("a program that waits can be given more input", converse);

pageTest("so it can in a browser that cannot suspend WebAssembly", async (site) => {
  await site.page.route("**/worker-*.js", async (route) => {
    await route.fulfill({ body: `delete WebAssembly.Suspending;${await (await route.fetch()).text()}` });
  });
  await converse(site);
});

pageTest("lines that are pasted as more input stay lines", async (site) => {
  await site.open(programLink("sts", 'loop 1 {print got (stdin-read "\\n")}', { waits: true }));
  await site.runs("", /^Waiting for input/);
  await site.paste("one\r\ntwo\n");
  await site.shows(".notice", /1 carriage return/);
  await site.page.keyboard.press("Enter");
  await site.shows(".output", "one\ntwo\ngot one\ngot two\n");
});

pageTest("a program that asks for input takes the focus, unless the user is typing", async (site) => {
  const focused = () => site.page.evaluate(() => document.activeElement?.ariaLabel);
  let release: () => void = () => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await site.page.route("**/*.wasm", (route) => released.then(() => route.continue()));
  await site.open(programLink("pipe", "<", { waits: true }));
  await site.control("Program").click();
  await site.page.keyboard.press("Control+Enter");
  await site.shows(".status, .findings", "Loading the engine…|Loading the engine…");
  await site.page.keyboard.type("wo");
  release();
  await site.shows(".status", "Waiting for input");
  await site.page.keyboard.type("rd");
  await site.hasSource("<word");

  await site.page.keyboard.press("Control+Enter");
  await eventually(focused, "More input");
});

pageTest("the saved output is the standard output alone, however often errors come between", async (site) => {
  const source = "local i 0; loop (< $i 3000) {stdout-write a; stderr-write b; ++ $i}";
  await site.open(programLink("sts", source));
  await site.runs("ab".repeat(3000));
  const [download] = await Promise.all([site.page.waitForEvent("download"), site.press("Save the output")]);
  assert.equal(await text(await download.createReadStream()), "a".repeat(3000));
});

pageTest("no message names an option of the command line", async (site) => {
  for (const [language, source, message] of [
    ["sts", "local s x; loop 1 {set $s (string $s $s)}", /memory limit of 256 MiB reached\n/],
    ["sts", "file-read notes.txt", /sandbox/],
    ["shtriped", "p 100", /the setting “\$htriped library”/],
  ] as const) {
    await site.open(programLink(language, source));
    await site.runs(message, /^Failed/);
    assert.doesNotMatch(await site.text(".output"), /--[a-z]/);
  }
});

pageTest("Ctrl+Enter runs nothing behind a dialog, and an edit says that it ended debugging", async (site) => {
  await site.open(programLink("sts", "print a"));
  await site.press("Saved");
  await site.page.keyboard.press("Control+Enter");
  assert.equal(await site.text(".play .status"), "");
  await site.page.keyboard.press("Escape");
  await site.press("Debug");
  await site.shows(".status", "Paused");
  await site.write("print b");
  await site.shows(".status", "The edit ended debugging");
});

pageTest("a run's warnings and errors name no option of the command line", async (site) => {
  await site.open(programLink("sts", "print “a”\nfrobnicate 1"));
  for (const buttons of [["Run"], ["Debug", "Continue"], ["Both dialects", "Compare"]]) {
    await site.press(...buttons);
    await site.shows(".output", /warning: .*the sandbox runs no commands/s);
    assert.doesNotMatch(await site.text(".output"), /--\w/);
  }
});
