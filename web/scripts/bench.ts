// `npm run bench -- [ESOKIT [PART_OF_NAME]]`: the size, the speed against a native build, and how soon Stop works.
// Programs go through the page's own worker. Each time is the best of several runs, after one that warms the engine.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { Engine } from "../src/engine/engine.ts";
import type { Ending, FromWorker, Job, ToWorker } from "../src/engine/protocol.ts";
import { encodeLink } from "../src/work/link.ts";
import { newProgram } from "../src/work/work.ts";
import { launchBrowser } from "./browser.ts";
import { root, siteFolder } from "./paths.ts";
import { serveSite } from "./server.ts";

const runs = 3;
const benchFolder = join(root, "tests/bench");
const native = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? join(root, "build/esokit"));
const files = readdirSync(siteFolder);
const asset = (prefix: string) => files.find((name) => name.startsWith(prefix)) ?? "";

interface Workload {
  program: string;
  input: string;
  flags: string[];
}

function workloads(): Workload[] {
  const script = `import json, sys, workloads
print(json.dumps([{"program": w.program, "input": w.stdin.decode(), "flags": w.flags} for w in workloads.twins(sys.argv[1])]))`;
  return JSON.parse(
    execFileSync("python3", ["-B", "-c", script, process.argv[3] ?? ""], {
      cwd: benchFolder,
      encoding: "utf8",
      maxBuffer: Infinity,
    }),
  ) as Workload[];
}

function timeNative(words: string[], input: string): { milliseconds: number; output: string } {
  const started = performance.now();
  const output = execFileSync(native, words, { input, encoding: "utf8", maxBuffer: Infinity });
  return { milliseconds: performance.now() - started, output };
}

async function makeTimer(page: Page): Promise<(job: Job) => Promise<{ times: number[]; output: string }>> {
  const handle = await page.evaluateHandle(
    async ({ engine, script }) => {
      const worker = new Worker(URL.createObjectURL(await (await fetch(script)).blob()));
      const module = await WebAssembly.compile(await (await fetch(engine)).arrayBuffer());
      worker.postMessage({ kind: "module", module } satisfies ToWorker);
      return worker;
    },
    { engine: asset("engine"), script: asset("worker") },
  );
  return (job) =>
    handle.evaluate(
      async (worker, { request, count }) => {
        const times = [];
        let output: BlobPart[] = [];
        while (times.length < count) {
          output = [];
          const started = performance.now();
          await new Promise((finish, fail) => {
            worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
              if (data.kind === "output") output.push(...data.chunks.map(({ bytes }) => bytes));
              else if (data.kind === "reply" && (data.reply as Ending).status === 0) finish(undefined);
              else fail(new Error(JSON.stringify(data)));
            };
            worker.postMessage({ kind: "call", name: "run", request } satisfies ToWorker);
          });
          times.push(performance.now() - started);
        }
        return { times, output: await new Blob(output).text() };
      },
      { request: job, count: runs + 1 },
    );
}

/** From when the click is due until the frame that shows "Stopped", so a busy page counts against it. */
async function timeStop(page: Page, address: string, source: string): Promise<number> {
  const programs: [Job["program"]] = [newProgram("sts", source)];
  await page.goto(`${address}#${await encodeLink({ view: "play", title: "", programs, input: "", waits: false })}`);
  await page.getByText(source).waitFor();
  await page.getByRole("button", { name: "Run" }).click();
  return page.evaluate(async () => {
    const due = performance.now() + 500;
    await new Promise((resume) => setTimeout(resume, 500));
    document.querySelector<HTMLElement>(".play [title^=Stop]")?.click();
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    const status = document.querySelector(".play .output-pane .status");
    if (status?.textContent !== "Stopped") throw new Error("it was not stopped");
    return performance.now() - due;
  });
}

const sizes = files.map((name) => [name, gzipSync(readFileSync(join(siteFolder, name)), { level: 9 }).length] as const);
console.log("| file | gzipped |\n|---|---|");
for (const [name, size] of sizes) console.log(`| ${name.replace(/-\w+/, "")} | ${(size / 1000).toFixed(0)} KB |`);
console.log(
  `| all (the target is 1,200 KB) | ${(sizes.reduce((sum, [, size]) => sum + size, 0) / 1000).toFixed(0)} KB |`,
);

const engine = await Engine.start(await WebAssembly.compile(readFileSync(join(siteFolder, asset("engine")))));
const languages = engine.call("languages", {});
const { server, address } = await serveSite(0);
const browser = await launchBrowser();
try {
  const page = await browser.newPage();
  await page.goto(`${address}#semantics`);
  const timeInBrowser = await makeTimer(page);
  const ratios = [];
  console.log("\n| program | native | first run | warm | warm over native |\n|---|---|---|---|---|");
  for (const { program: name, input, flags } of workloads()) {
    const language = languages.find(({ extension }) => extension === extname(name));
    if (!language) throw new Error(`${name} is in no language`);
    const path = join(benchFolder, name);
    const program = { ...newProgram(language.name, readFileSync(path, "utf8")), library: flags.includes("--stdlib") };
    const natives = Array.from({ length: runs }, () => timeNative([...flags, path], input));
    const { times, output } = await timeInBrowser({ program, input, waits: false });
    if (output !== natives[0]?.output) throw new Error(`${name} prints something else in the browser`);

    const [first = 0, ...warm] = times;
    const best = Math.min(...natives.map(({ milliseconds }) => milliseconds));
    ratios.push(Math.min(...warm) / best);
    const cells = [best, first, Math.min(...warm)].map((milliseconds) => `${milliseconds.toFixed(0)} ms`);
    console.log(`| ${name} | ${cells.join(" | ")} | ${(Math.min(...warm) / best).toFixed(2)} |`);
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`| geometric mean (the target is 2) | | | | ${mean.toFixed(2)} |`);

  console.log("\n| Stop during (the target is 200 ms) | time |\n|---|---|");
  for (const source of ["loop 1 {pass 1}", "loop 1 {print 1; stderr-write 2}", "sleep 100"])
    console.log(`| \`${source}\` | ${(await timeStop(page, address, source)).toFixed(0)} ms |`);
} finally {
  await browser.close();
  server.close();
}
