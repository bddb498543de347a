// A short pass over the page in Firefox, through what rests most on the browser.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { serveSite } from "../scripts/server.ts";
import { launchFirefox } from "./marionette.ts";
import { eventually, programLink } from "./support.ts";

const enter = "\uE006";
const { command, close } = await launchFirefox();
const { server, address } = await serveSite(0);
after(async () => {
  await close();
  server.close();
});

async function shows(selector: string, expected: string | RegExp): Promise<void> {
  const script = `return [...document.querySelectorAll(arguments[0])]
    .filter((element) => element.checkVisibility()).map((element) => element.value ?? element.textContent).join("\\n")`;
  await eventually(() => command("ExecuteScript", { script, args: [selector] }), expected);
}

async function press(name: string): Promise<void> {
  const value = `//button[not(ancestor::*[@hidden] | ancestor::dialog[not(@open)])][.="${name}" or @aria-label="${name}"]`;
  const element = await command("FindElement", { using: "xpath", value });
  await command("ElementClick", { id: Object.values(element as object)[0] as string });
}

async function type(text: string): Promise<void> {
  const actions = Array.from(text).flatMap((value) => [
    { type: "keyDown", value },
    { type: "keyUp", value },
  ]);
  await command("PerformActions", { actions: [{ type: "key", id: "keyboard", actions }] });
}

async function open(url: string, source: string | RegExp): Promise<void> {
  await command("Navigate", { url });
  await shows(".cm-line", source);
}

test("the page loads, and runs its first example", async () => {
  await open(address, /Fizz/);
  await press("Run");
  await shows(".output", /^1\n2\nFizz\n.*Buzz\n$/s);
});

test("a program can be typed, run, and shared as a link", async () => {
  const source = "if 1 {\n    print pri\n}";
  await press("New");
  await type(`if 1 {${enter}pri`);
  await shows(".cm-completionLabel", /print/);
  await type(`nt pri${enter}}`);
  await shows(".cm-line", source);
  await press("Run");
  await shows(".output", "pri\n");

  await press("Share");
  await shows("#share-link", /#v1:/);
  const link = await command("ExecuteScript", { script: 'return document.getElementById("share-link").value' });
  assert.ok(typeof link === "string");
  await press("Close");
  await press("New");
  await open(link, source);
});

test("a program waits for input, and an error is caught", async () => {
  const source = 'print got (stdin-read "\\n"); + 1 a';
  await open(`${address}#${programLink("sts", source, { waits: true })}`, source);
  await press("Run");
  await shows(".status", "Waiting for input");
  await type(`é${enter}`);
  await shows(".output", /^é\ngot é\nprogram\.sts:1:\d+: error: /);
});

test("the debugger steps both ways", async () => {
  await open(`${address}#${programLink("shtriped", "e x\ni x\np x")}`, "e x\ni x\np x");
  await press("Debug");
  await shows(".step", "e x");
  await press("Continue");
  await shows(".output", "1");
  await press("Step back");
  await shows(".step", "p x");
  await shows(".output", "");
});
