// `npm run serve [PORT]`. Without a port it takes 8000, or any free one if that is in use.

import { serveSite } from "./server.ts";

const [port] = process.argv.slice(2);
try {
  if (port !== undefined && !/^\d+$/.test(port)) throw new Error("it is not a number");
  const { address } = await (port === undefined ? serveSite(8000).catch(() => serveSite(0)) : serveSite(Number(port)));
  console.log(`The playground is at ${address} until Ctrl-C.`);
} catch (failure) {
  console.error(`cannot serve on port ${port ?? 8000}: ${(failure as Error).message}`);
  process.exitCode = 2;
}
