// The engine knows only paths that start at `/`. On Windows, the drives are the folders in it: /C:/Users.

const isWindows = process.platform === "win32";

export function enginePath(absolutePath: string, windows = isWindows): string {
  return windows ? `/${absolutePath.replaceAll("\\", "/")}` : absolutePath;
}

/** `belowRoot` is what WASI passes: the path without its first `/`. It stays bytes, as a file's name may be any. */
export function systemPath(belowRoot: Uint8Array, windows = isWindows): Buffer {
  if (!windows) return Buffer.concat([Buffer.from("/"), belowRoot]);
  // The engine takes C:\a for a relative path, and has put the working folder before it.
  const path = Buffer.from(belowRoot).toString();
  return Buffer.from(path.replace(/^.*\/(?=[a-z]:)/is, "").replace(/^[a-z]:$/i, "$&/"));
}
