// One browser and one server for all tests; each test has a page with storage of its own.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { launchBrowser } from "../scripts/browser.ts";
import { serveSite } from "../scripts/server.ts";
import { eventually, patienceMilliseconds } from "./support.ts";

export { eventually, linkTo, programLink } from "./support.ts";

const browser = await launchBrowser();
const { server, address } = await serveSite(0, "/any/folder/");
after(async () => {
  await browser.close();
  server.close();
});

export class Playground {
  constructor(readonly page: Page) {}

  /** Waits until the page shows what the fragment names. */
  async open(fragment = ""): Promise<void> {
    if (this.page.url().startsWith(address))
      await this.page.evaluate(() => document.querySelector("main")?.setAttribute("aria-busy", "true"));
    await this.page.goto(`${address}#${fragment}`);
    await this.page.locator("main[aria-busy=false]").waitFor();
  }

  find(selector: string): Locator {
    return this.page.locator(selector).filter({ visible: true });
  }

  control(label: string): Locator {
    return this.page.getByLabel(label, { exact: true }).filter({ visible: true });
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(...names: string[]): Promise<void> {
    for (const name of names) await this.button(name).first().click();
  }

  async text(selector: string): Promise<string> {
    return (await this.find(selector).allTextContents()).join("|");
  }

  async shows(selector: string, expected: string | RegExp): Promise<void> {
    await eventually(() => this.text(selector), expected);
  }

  async hasSource(expected: string | RegExp): Promise<void> {
    const lines = this.find(".cm-line:not(:has(.cm-placeholder))");
    await eventually(async () => (await lines.allTextContents()).join("\n"), expected);
  }

  async write(source: string): Promise<void> {
    await this.control("Program").first().focus();
    await this.page.keyboard.press("Control+a");
    await this.control("Program")
      .first()
      .evaluate((editor, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
      }, source);
  }

  /** Pastes where the focus is, through the clipboard. */
  async paste(text: string): Promise<void> {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press("Control+v");
  }

  /** The titles under Saved, the newest first. */
  async hasEntries(expected: string | RegExp): Promise<void> {
    await this.press("Saved");
    await this.shows(".entry strong", expected);
    await this.press("Close");
  }

  /** Does what makes the page ask a question, answers it, and gives its words. */
  async answering(answer: boolean | string, action: () => Promise<unknown>): Promise<string> {
    const asked = this.page.waitForEvent("dialog").then(async (dialog) => {
      await (answer === false ? dialog.dismiss() : dialog.accept(answer === true ? undefined : answer));
      return dialog.message();
    });
    await action();
    return asked;
  }

  /** Does what makes the page ask for files, and chooses these, by name. */
  async choosing(files: Record<string, string | Buffer>, action: () => Promise<unknown>): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), action()]);
    await chooser.setFiles(
      Object.entries(files).map(([name, contents]) => ({ name, mimeType: "", buffer: Buffer.from(contents) })),
    );
  }

  /** Does what makes the page save a file, and gives its name and text. */
  async downloading(action: () => Promise<unknown>): Promise<[string, string]> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
  }

  /** The link and the golf answer that Share offers. */
  async share(): Promise<{ fragment: string; answer: string }> {
    await this.press("Share");
    const fragment = new URL(await this.control("Link").inputValue()).hash.slice(1);
    const answer = await this.control("Code-golf answer in Markdown").inputValue();
    await this.press("Close");
    return { fragment, answer };
  }

  /** Presses Tab until the focus is on the control of this name. */
  async tabTo(name: string): Promise<void> {
    for (let presses = 0; presses < 50; presses++) {
      await this.page.keyboard.press("Tab");
      const focused = await this.page.evaluate(
        () => document.activeElement?.ariaLabel ?? document.activeElement?.textContent,
      );
      if (focused === name) return;
    }
    assert.fail(`Tab never reaches ${name}`);
  }

  async isInView(selector: string): Promise<void> {
    const isUncovered = (element: Element) => {
      const [line] = element.getClientRects();
      return line !== undefined && element.contains(document.elementFromPoint(line.left + 4, line.top + 8));
    };
    await eventually(() => this.find(selector).first().evaluate(isUncovered), true);
  }

  async runs(output: string | RegExp, status = /^Finished in/): Promise<void> {
    await this.press("Run");
    await this.shows(".status", status);
    await this.shows(".output", output);
  }
}

/** Every test also checks that the page throws nothing, and asks nothing of any other place. */
export function pageTest(
  name: string,
  body: (site: Playground) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    context.setDefaultTimeout(patienceMilliseconds);
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on("console", (message) => {
      if (message.type() === "error" && !message.text().startsWith("Failed to load")) faults.push(message.text());
    });
    context.on("request", (request) => {
      if (!request.url().startsWith(address) && !request.url().startsWith("blob:")) faults.push(request.url());
    });
    try {
      await body(new Playground(await context.newPage()));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
