// The pages of docs/ are in index.html, put there by the build. This brings their sample programs to life.

import { languageNames } from "../catalogue.ts";
import { el } from "../dom.ts";
import { analyser } from "../engine/client.ts";
import type { Program } from "../engine/protocol.ts";
import { decodeLink } from "../work/link.ts";
import { jobOf } from "../work/work.ts";
import { RunButtons } from "./controls.ts";
import { OutputPane } from "./output-pane.ts";

async function highlight(code: Element, program: Program): Promise<void> {
  const { tokens } = await analyser.call("analyse", { program, tab: 0 });
  const pieces = [];
  let end = 0;
  for (const [from, to, role] of tokens) {
    pieces.push(program.source.slice(end, from), el(`span.token-${role}`, {}, program.source.slice(from, to)));
    end = to;
  }
  code.replaceChildren(...pieces, program.source.slice(end));
}

/** A sample's link to the playground holds all that is needed to run it here. */
async function enliven(sample: Element): Promise<void> {
  const link = sample.querySelector("a");
  const code = sample.querySelector("code");
  if (!link || !code) return;
  const job = jobOf(await decodeLink(link.hash.slice(1), languageNames));
  const output = new OutputPane();
  const buttons = new RunButtons("Run", () => {
    sample.querySelector(".expected")?.remove();
    sample.append(output.element);
    void buttons.during(output.run(job));
  });
  buttons.run.title = "";
  link.before(buttons.run, buttons.stop);
  await highlight(code, job.program).catch(() => undefined);
}

export function wakePage(page: HTMLElement): void {
  if (page.dataset.awake) return;
  page.dataset.awake = "true";
  for (const sample of page.querySelectorAll(".sample")) void enliven(sample);
}
