// `npm run test-nodes`: tests the packed package on the Nodes that `./dev test-clients` leaves in build-clients/.

import { execFileSync, spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { root } from "../../scripts/paths.ts";

const tests = "node_modules/.compiled/node/tests";

function passes(node: string, file: string): boolean {
  // npm and the command find their Node on the PATH.
  const env = { ...process.env, PATH: dirname(node) + delimiter + (process.env.PATH ?? "") };
  return spawnSync(node, ["--test-reporter=spec", join(tests, file)], { env, stdio: "inherit" }).status === 0;
}

const results = ["node-oldest", "node-newest"].map((client) => {
  const node = join(root, "build-clients", client, "bin/node");
  console.log(`# Node ${execFileSync(node, ["--version"], { encoding: "utf8" })}`);
  return passes(node, "all.mjs");
});
results.push(passes(process.execPath, "windows.mjs"));
process.exitCode = results.every(Boolean) ? 0 : 1;
