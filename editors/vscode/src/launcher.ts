import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";

/** How to start esokit. Its own words follow `args`. */
export interface Launcher {
  command: string;
  args: string[];
  env: Record<string, string>;
}

/** An esokit from before the language server takes `lsp` for a file, and prints the help of `run`. */
async function hasLanguageServer(command: string): Promise<boolean> {
  try {
    const { stdout } = await promisify(execFile)(command, ["lsp", "--help"], { timeout: 30_000 });
    return stdout.includes("esokit lsp");
  } catch {
    return false;
  }
}

async function findOnPath(): Promise<string | undefined> {
  // A relative entry would let a folder that was merely opened supply the command.
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  for (const folder of folders) {
    const command = path.join(folder, process.platform === "win32" ? "esokit.exe" : "esokit");
    if (await hasLanguageServer(command)) return command;
  }
  return undefined;
}

/** The npm package, run by the editor's own Node. */
async function carriedBuild(extensionFolder: string): Promise<Launcher> {
  const folder = path.join(extensionFolder, "engine");
  const manifest = JSON.parse(await readFile(path.join(folder, "package.json"), "utf8")) as { bin: { esokit: string } };
  return {
    command: process.execPath,
    args: [path.join(folder, manifest.bin.esokit)],
    env: { ELECTRON_RUN_AS_NODE: "1" },
  };
}

export async function findEsokit(configuredPath: string, extensionFolder: string): Promise<Launcher> {
  const command = configuredPath === "" ? await findOnPath() : configuredPath;
  return command === undefined ? carriedBuild(extensionFolder) : { command, args: [], env: {} };
}
