// Drives Debian's Firefox, which Playwright cannot: Marionette takes WebDriver's commands on a socket, each as JSON
// after its length and a colon.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { eventually } from "./support.ts";

const preferences = {
  "marionette.port": 0,
  // The page is on loopback, and the browser has no business anywhere else.
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.update.enabled": false,
  "app.normandy.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "toolkit.telemetry.enabled": false,
};

export interface Firefox {
  command: (name: string, parameters?: object) => Promise<unknown>;
  close: () => Promise<void>;
}

async function* messagesOf(socket: AsyncIterable<Buffer>): AsyncGenerator<unknown, never> {
  let unread = Buffer.alloc(0);
  for await (const bytes of socket) {
    unread = Buffer.concat([unread, bytes]);
    for (let colon = unread.indexOf(":"); colon >= 0; colon = unread.indexOf(":")) {
      const end = colon + 1 + Number(unread.toString("utf8", 0, colon));
      if (end > unread.length) break;
      yield JSON.parse(unread.toString("utf8", colon + 1, end));
      unread = unread.subarray(end);
    }
  }
  throw new Error("Firefox closed the connection");
}

/** The browser that `FIREFOX` names, or else the one on the PATH. Commands must be given one at a time. */
export async function launchFirefox(): Promise<Firefox> {
  const candidates = process.env.FIREFOX ? [process.env.FIREFOX] : ["firefox-esr", "firefox"];
  const program = candidates.find((name) => spawnSync(name, ["--version"]).status === 0);
  if (!program) throw new Error("Firefox is not on the PATH: install it, or set FIREFOX");

  const profile = mkdtempSync(join(tmpdir(), "esokit-firefox-"));
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${String(value)});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const browser = spawn(program, ["--headless", "--marionette", "--no-remote", "--profile", profile], {
    env: { ...process.env, HOME: profile },
    stdio: "ignore",
  });
  const exited = once(browser, "exit");
  const close = async () => {
    browser.kill();
    await exited;
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };

  try {
    const portFile = join(profile, "MarionetteActivePort");
    const port = () => (existsSync(portFile) ? readFileSync(portFile, "utf8") : "");
    await eventually(() => Promise.resolve(port()), /^\d+/);
    const socket = connect(Number(port()), "127.0.0.1").unref();
    const messages = messagesOf(socket);
    await messages.next(); // The greeting.
    const command = async (name: string, parameters: object = {}) => {
      const json = JSON.stringify([0, 0, `WebDriver:${name}`, parameters]);
      socket.write(`${Buffer.byteLength(json)}:${json}`);
      const [, , error, result] = (await messages.next()).value as [
        1,
        0,
        { message: string } | null,
        { value: unknown },
      ];
      if (error) throw new Error(`${name}: ${error.message}`);
      return result.value;
    };
    await command("NewSession");
    return { command, close };
  } catch (failure) {
    await close();
    throw failure;
  }
}
