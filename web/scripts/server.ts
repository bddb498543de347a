import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { siteFolder } from "./paths.ts";

const mediaTypes: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** Serves the site on loopback as the plainest host would: with no special headers, and no media type for the engine. */
export async function serveSite(port: number, folder = "/"): Promise<{ server: Server; address: string }> {
  const server = createServer((request, response) => {
    const [path = ""] = (request.url ?? "").split("?");
    const name = path.slice(folder.length) || "index.html";
    const refuse = () => response.writeHead(404).end("Not found\n");
    // The site is one flat folder, so no other path needs a look at the disk.
    if (!path.startsWith(folder) || !/^\w[\w.-]*$/.test(name)) return void refuse();
    const headers = { "Content-Type": mediaTypes[extname(name)] ?? "application/octet-stream" };
    readFile(join(siteFolder, name)).then((contents) => response.writeHead(200, headers).end(contents), refuse);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${folder}` };
}
