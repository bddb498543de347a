import { resolve } from "node:path";

// npm runs the scripts in web/.
export const root = resolve("..");
export const buildFolder = resolve(root, "build-web");
export const siteFolder = resolve(buildFolder, "site");
