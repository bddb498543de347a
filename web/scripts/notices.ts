// The licences of what goes into the site and the npm package.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.ts";

// Boost's licence and LLVM's ask for no notice in a binary.
const enginePackages = ["libfmt-dev", "nlohmann-json3-dev", "tao-pegtl-dev", "wasi-libc"];

/** Ours and the engine's, with those of these further npm and Debian packages. */
export function notices(npmPackages: string[], debianPackages: string[]): string {
  return [
    ["esokit", join(root, "LICENSE")],
    ...npmPackages.map((name) => [name, `node_modules/${name}/LICENSE`]),
    ...[...enginePackages, ...debianPackages].map((name) => [name, `/usr/share/doc/${name}/copyright`]),
  ]
    .map(
      ([name = "", path = ""]) =>
        `# ${name}\n\n${existsSync(path) ? readFileSync(path, "utf8") : "See its own licence.\n"}`,
    )
    .join("\n");
}
