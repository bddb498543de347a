import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/paths.ts";
import { eventually, pageTest } from "./harness.ts";

pageTest("each program of each lesson prints what the lesson says", async (site) => {
  for (const language of ["shtriped", "pipe", "sts", "sahutorepol"]) {
    await site.open(`learn/${language}`);
    await site.find(".sample span[class^=token]").first().waitFor();
    const samples = await site.find(".sample").all();
    assert.ok(samples.length >= 6);
    for (const sample of samples) {
      const expected = (await sample.locator(".expected").textContent())?.trimEnd();
      await sample.getByRole("button", { name: "Run" }).click();
      await eventually(() => sample.locator(".status").textContent(), /^Finished in/);
      assert.equal((await sample.locator(".output").textContent())?.trimEnd(), expected);
    }
  }
  await site.find(".sample a").first().click();
  await site.hasSource(/Hello/);
  await site.runs("Hello, World!\n");
});

pageTest("each cell of the table of semantics opens a program that does what its test says", async (site) => {
  const table = readFileSync(join(root, "docs/semantics.md"), "utf8");
  const paths = [...table.matchAll(/\]\(\.\.\/(tests\/conformance\/[^)]+)\.\w+\)/g)].map(([, path]) => path);
  await site.open("semantics");
  assert.equal(await site.find("td + td:not(:has(a))").count(), 0);
  const links = await site.find("td + td a").evaluateAll((anchors) => anchors.map((a) => a.getAttribute("href") ?? ""));
  assert.equal(links.length, paths.length);

  for (const [index, link] of links.entries()) {
    const [firstCase = ""] = readFileSync(join(root, `${paths[index] ?? ""}.test`), "utf8").split(/^===$/m);
    const lines = (firstCase.split(/^---$/m)[1] ?? "").split("\n").filter((line) => !/^($|@|\$\$)/.test(line));
    const status = /^@exit (\d+)/m.exec(firstCase)?.[1];
    await site.open(link.slice(1));
    await site.page.keyboard.press("Control+Enter");
    await site.shows(".status", status ? new RegExp(`^Failed with status ${status}`) : /^Finished in/);
    const output = (await site.page.locator(".play .output-text").allTextContents()).join("");
    assert.equal(
      output.replace(/\n$/, ""),
      lines.map((line) => line.replace(/^\[(.*)\]$/, "$1")).join("\n"),
      paths[index],
    );
  }
});

pageTest("each row of that table opens its experiment, whose answers are not drawn as failures", async (site) => {
  const table = readFileSync(join(root, "docs/semantics.md"), "utf8");
  const folders = [...table.matchAll(/\]\(\.\.\/(examples\/experiments\/[^/]+)\/README/g)].map(([, path]) => path);
  assert.ok(folders.length >= 10);
  for (const [index, folder = ""] of folders.entries()) {
    const read = (name: string) => readFileSync(join(root, folder, name), "utf8");
    await site.open("semantics");
    await site.find("td:first-child a").nth(index).click();
    const words = (text: string) => text.replace(/[\s#`|]/g, "");
    await eventually(async () => words(await site.text(".lesson h2, .lesson > div > p")), words(read("README.md")));
    await site.press("Compare");
    await site.shows(".verdict", "The answers differ, and that is the lesson.");
    assert.equal(await site.find(".result .bad, .verdict .bad, .result .message, .result mark").count(), 0, folder);
    const statuses = ["shtriped", "pipe", "sts", "sahutorepol"].map((language) =>
      read(`in-${language}.test`).includes("@exit 1") ? "An error, status 1" : "Status 0",
    );
    await site.shows(".result .status", statuses.join("|"));
    if (folder.endsWith("scope")) await site.shows(".result .output", "0|1|1|0");
  }

  await site.write("p");
  await site.page.reload();
  await site.shows(".lesson .note", /before they were changed/);
  await site.press("Leave the experiment", "Compare");
  await site.shows(".verdict .bad", /^The programs differ/);
});

pageTest("every link to a page of the manual leads there", async (site) => {
  await site.open("sts");
  await site.find("a[href='#manual/sts-host']").first().click();
  await site.find("a[href='#manual/limits:in-webassembly']").first().click();
  await site.shows("h1", /^Limits/);
  await site.isInView("[data-heading=in-webassembly]");

  const deadLinks = await site.page
    .locator(".page a[href^='#']:not([href^='#v1:'], [href^='#v2:'])")
    .evaluateAll((links) =>
      links
        .map((link) => link.getAttribute("href") ?? "")
        .filter((href) => {
          const [route = "", heading] = href.slice(1).split(":");
          return !document.querySelector(`[data-route="${route}"] ${heading ? `[data-heading="${heading}"]` : ""}`);
        }),
    );
  assert.deepEqual(deadLinks, []);
});
