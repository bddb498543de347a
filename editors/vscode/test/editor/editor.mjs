// Real VS Code, as code-server on loopback, with the packed extension, in the chromium on the PATH. It is driven by
// keys alone. ESOKIT names the native command, and ESOKIT_VSIX the packed extension.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath, URLSearchParams } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { chromium } from "playwright-core";

export const root = path.join(path.dirname(fileURLToPath(import.meta.url)), "../../../..");
const esokit = path.resolve(process.env.ESOKIT ?? path.join(root, "build/esokit"));
const vsix = path.resolve(process.env.ESOKIT_VSIX ?? path.join(root, "build-web/esokit.vsix"));
// Only a guard against hanging: no test asserts a speed.
const patienceMilliseconds = Number(process.env.PATIENCE ?? 120) * 1000;

const userSettings = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "workbench.enableExperiments": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.reduceMotion": "on",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "files.autoSave": "off",
  // So that the terminal's text is in the page.
  "terminal.integrated.gpuAcceleration": "off",
};

/** Waits until `read` gives this value, or text that matches it. */
export async function eventually(read, expected) {
  const matches = (value) => (expected instanceof RegExp ? expected.test(value) : isDeepStrictEqual(value, expected));
  const deadline = Date.now() + patienceMilliseconds;
  for (let value = await read(); !matches(value); value = await read()) {
    if (Date.now() > deadline) assert.equal(value, expected);
    await delay(50);
  }
}

class Window {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  async command(title) {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
  }

  /** By the explorer, since Quick Open races with its own search. */
  async open(name) {
    await this.page.locator(".explorer-folders-view").getByRole("treeitem", { name, exact: true }).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${encodeURIComponent(name)}"]`).waitFor();
  }

  /** Both count from 1, and a tab reaches the next multiple of 4 columns. */
  async cursor() {
    const status = await this.page.locator("#status\\.editor\\.selection").innerText();
    const [line, column] = status.match(/\d+/g).map(Number);
    return { line, column };
  }

  async textOf(selector) {
    return (await this.page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
  }

  terminal() {
    return this.textOf(".xterm-rows");
  }

  /** Waits until saving gives the file this text. */
  async saves(name, text) {
    await eventually(async () => {
      await this.press("Control+s");
      return fs.readFileSync(path.join(this.folder, name), "utf8");
    }, text);
  }
}

export class Editor {
  scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "esokit-vscode-")));

  async start() {
    const programs = path.join(root, "build-clients/vscode/bin");
    const command = path.join(programs, "code-server");
    assert.ok(fs.existsSync(command), `${command} is missing: ./dev test-clients installs it`);
    const env = { HOME: this.scratch, PATH: `${programs}:/usr/bin:/bin`, EXTENSIONS_GALLERY: "{}" };
    const data = path.join(this.scratch, "data");
    const options = ["--user-data-dir", data, "--extensions-dir", path.join(this.scratch, "extensions")];
    options.push("--disable-telemetry", "--disable-update-check");
    for (const scope of ["User", "Machine"]) fs.mkdirSync(path.join(data, scope), { recursive: true });
    fs.writeFileSync(path.join(data, "User/settings.json"), JSON.stringify(userSettings));
    execFileSync(command, [...options, "--install-extension", vsix], { env });

    options.push("--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-workspace-trust", "--disable-proxy");
    this.server = spawn(command, options, { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
    // It has a process group of its own, which an interrupt of the tests would not reach.
    process.once("exit", () => this.killServer());
    let log = "";
    this.server.stdout.on("data", (text) => (log += text));
    const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
    // The browser is to reach nothing but this server, whatever the workbench asks for.
    const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"];
    this.browser = await chromium.launch({ executablePath, args });
    const address = /http:\/\/127\.0\.0\.1:\d+/;
    await eventually(() => log, address);
    this.address = address.exec(log)[0];
  }

  killServer() {
    const isRunning = this.server?.exitCode === null && this.server.signalCode === null;
    return isRunning && process.kill(-this.server.pid, "SIGKILL");
  }

  async stop() {
    await this.browser?.close();
    if (this.killServer()) await once(this.server, "exit");
    fs.rmSync(this.scratch, { recursive: true, maxRetries: 5 });
  }

  /** A window on a new folder of these files, with the native esokit. */
  openFolder(files) {
    const folder = this.write(files);
    return this.openWindow(folder, { folder }, { "esokit.path": esokit });
  }

  /** A window on one file and no folder, with the WebAssembly build that the extension carries. */
  openLoneFile(name, text) {
    const folder = this.write({ [name]: text });
    const payload = JSON.stringify([["openFile", `vscode-remote://${path.join(folder, name)}`]]);
    return this.openWindow(folder, { ew: "true", payload }, {});
  }

  write(files) {
    const folder = fs.mkdtempSync(path.join(this.scratch, "work-"));
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
    return folder;
  }

  async openWindow(folder, query, settings) {
    fs.writeFileSync(path.join(this.scratch, "data/Machine/settings.json"), JSON.stringify(settings));
    const page = await this.browser.newPage({ viewport: { width: 1000, height: 700 } });
    page.setDefaultTimeout(patienceMilliseconds);
    await page.goto(`${this.address}/?${new URLSearchParams(query)}`);
    return new Window(page, folder);
  }
}
