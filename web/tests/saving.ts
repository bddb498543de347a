import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { eventually, pageTest, Playground, programLink } from "./harness.ts";

async function sharedWork(site: Playground): Promise<unknown> {
  await site.press("Share");
  const link = await site.control("Link").inputValue();
  await site.press("Close");
  return workOf(link);
}

function workOf(link: string): unknown {
  return JSON.parse(inflateSync(Buffer.from(link.replace(/.*v1:/, ""), "base64url")).toString());
}

pageTest("the links and the saved work that the released site made open whole", async (site) => {
  // These must open in every later release: never change the file.
  const released = JSON.parse(readFileSync("tests/version-1.json", "utf8")) as {
    links: string[];
    storage: Record<string, string>;
  };
  const isWhole = async (work: unknown) => assert.deepEqual(await sharedWork(site), work);
  for (const link of released.links) {
    await site.open(link);
    await isWhole(workOf(link));
  }

  await site.page.evaluate((storage) => void Object.assign(localStorage, storage), released.storage);
  const entries = Object.values(released.storage).map((value) => JSON.parse(value) as { time: number; work: unknown });
  for (const [index, { work }] of entries.sort((left, right) => right.time - left.time).entries()) {
    await site.press("Saved");
    await site.find(".entry").nth(index).click();
    await isWhole(work);
  }
  assert.deepEqual(await site.page.evaluate(() => Object.fromEntries(Object.entries(localStorage))), released.storage);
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

pageTest("work loses an example's name at its first edit, and can be given its own", async (site) => {
  await site.open();
  await site.write("print mine");
  await site.hasEntries("print mine");
  assert.doesNotMatch(JSON.stringify(await sharedWork(site)), /fizzbuzz/);

  await site.press("Saved");
  await site.answering("<b>Mine</b>", () => site.press("Rename print mine"));
  await site.press("Close");
  await site.write("print more");
  await site.hasEntries("<b>Mine</b>");
  assert.match(JSON.stringify(await sharedWork(site)), /Mine.*print more/);
});

pageTest("a change of language, or the removal of a program, leaves the earlier entry as it was", async (site) => {
  await site.open();
  await site.write("print mine");
  for (const language of ["shtriped", "pipe"]) await site.control("Language").selectOption(language);
  await site.write("[<>?]");
  await site.hasEntries("[<>?]|print mine");

  await site.open("compare");
  await site.write("e first");
  await site.press("Remove this program", "Saved");
  await site.shows(".entry strong", /^[^|]+\|e first\|\[<>\?\]\|print mine$/);
});

pageTest("the page asks before it loses work whose entry was deleted", async (site) => {
  await site.open();
  await site.write("print mine");
  await site.press("Saved");
  await site.answering(true, () => site.press("Delete print mine"));
  await site.shows("#saved-status", /is not saved/);
  await site.press("Close");
  assert.match(await site.answering(false, () => site.press("New")), /not saved/);
  await site.hasSource("print mine");
  await site.answering(true, () => site.press("New"));
  await site.hasSource("");
  await site.shows(".banner", "");
});

pageTest("with storage full, the page asks before it loses work, and saves it once there is room", async (site) => {
  await site.open();
  await site.write(`# ${"old ".repeat(50)}`);
  await site.press("New");
  await site.write("print mine");
  await site.page.evaluate(() => {
    for (let size = 1 << 24, index = 0; size >= 1; index++) {
      try {
        localStorage.setItem(`filler ${index}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  const longer = "print mine, and too long for what is left";
  await site.write(longer);
  await site.shows("#problem", /refuses to save/);
  await site.answering(false, () => site.control("Examples").selectOption({ label: "cat.st" }));
  await site.answering(false, () => site.open(programLink("sts", "print theirs")));
  assert.match(site.page.url(), /#play$/);
  await site.answering(false, () => site.page.evaluate(() => void setTimeout(() => location.reload())));
  await site.hasSource(longer);

  await site.press("Saved");
  await site.answering(true, () => site.find("[aria-label^='Delete # old']").click());
  await site.shows(".entry strong", longer);
  await site.shows("#problem", "");
});
