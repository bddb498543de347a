// Turns pages of docs/ into parts of index.html: the lessons, the table of semantics, the languages' references, and
// every page that a link leads to from those.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { Marked, type Token, type Tokens } from "marked";
import type { Language } from "../src/catalogue.ts";
import { encodeLink } from "../src/work/link.ts";
import { newProgram, type Work } from "../src/work/work.ts";
import { workOfExperiment, workOfFile, workOfTestedProgram } from "./examples.ts";
import { root } from "./paths.ts";

const docs = join(root, "docs");

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function readPage(route: string): string {
  return readFileSync(join(docs, `${route}.md`), "utf8");
}

function isCode(token: Token): token is Tokens.Code {
  return token.type === "code";
}

/** A block in one of the languages is a program. Blocks of `input` and `output` after it belong to it. */
async function renderSamples(tokens: Token[], languages: Language[]): Promise<Token[]> {
  const rendered: Token[] = [];
  for (let token = tokens.shift(); token; token = tokens.shift()) {
    const [name, ...flags] = isCode(token) ? (token.lang ?? "").split(" ") : [];
    const language = languages.find((candidate) => candidate.name === name);
    if (!language || !isCode(token)) {
      rendered.push(token);
      continue;
    }
    const blocks = new Map<string, string>();
    for (let next = tokens[0]; next && isCode(next) && /^(input|output)$/.test(next.lang ?? ""); next = tokens[0]) {
      blocks.set(next.lang ?? "", `${next.text}\n`);
      tokens.shift();
    }
    const program = { ...newProgram(language.name, `${token.text}\n`), library: flags.includes("--stdlib") };
    const work: Work = { view: "play", title: "", programs: [program], input: blocks.get("input") ?? "", waits: false };
    const block = (kind: string, label: string) => {
      const text = blocks.get(kind);
      const attributes = `class="${kind === "input" ? "given" : "expected"}" data-label="${label}"`;
      return text === undefined ? "" : `<div ${attributes}><pre>\n${escaped(text)}</pre></div>`;
    };
    const text = `<div class="card sample"><pre><code>${escaped(program.source)}</code></pre>${block("input", "Input")}
      <div class="group"><a class="button" href="#${await encodeLink(work)}">Open in editor</a></div>
      ${block("output", "Prints")}</div>`;
    rendered.push({ type: "html", raw: "", text, block: true, pre: false });
  }
  return rendered;
}

/** The other pages go below `manual/`, since a name such as `compare` is a view's too. */
function addressOf(route: string, languages: Language[]): string {
  const hasTab = route === "semantics" || languages.some(({ name }) => route === name || route === `learn/${name}`);
  return hasTab ? route : `manual/${route}`;
}

/** The pages that this one links to are added to `routes`. */
async function renderPage(route: string, routes: Set<string>, languages: Language[]): Promise<string> {
  const marked = new Marked({
    renderer: {
      heading({ depth, text, tokens }) {
        // The name that a link gives a heading, by GitHub's rule.
        const name = text
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-");
        return `<h${depth} data-heading="${name}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      image: () => "",
      // A link to a file of the repository that is no page, program or experiment becomes its text.
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        return href === "" ? text : `<a href="${escaped(href)}">${text}</a>`;
      },
    },
  });
  const retarget = async (link: Tokens.Link) => {
    if (link.href.startsWith("https:")) return;
    const [file = "", heading] = link.href.split("#");
    const path = resolve(docs, dirname(route), file);
    const target = file === "" ? route : /^(\w[\w/-]*)\.md$/.exec(relative(docs, path))?.[1];
    const experiment = /^examples\/experiments\/([\w-]+)\/README\.md$/.exec(relative(root, path))?.[1];
    if (experiment !== undefined) {
      link.href = `#${await encodeLink(workOfExperiment(experiment, languages))}`;
    } else if (target !== undefined) {
      routes.add(target);
      link.href = `#${addressOf(target, languages)}${heading ? `:${heading}` : ""}`;
    } else if (languages.some(({ extension }) => path.endsWith(extension))) {
      const isTested = existsSync(path.replace(/\.\w+$/, ".test"));
      const work = isTested ? workOfTestedProgram(path, languages) : workOfFile(path, languages, "");
      link.href = `#${await encodeLink(work)}`;
    } else link.href = "";
  };
  const tokens = marked.lexer(readPage(route)).filter(({ type }) => type !== "space");
  await Promise.all(
    marked
      .walkTokens(tokens, (token) => (token.type === "link" ? retarget(token as Tokens.Link) : undefined))
      .map((step) => Promise.resolve(step)),
  );
  const html = marked.parser(await renderSamples(tokens, languages));
  return html.replaceAll("<table>", '<div class="table" tabindex="0"><table>').replaceAll("</table>", "</table></div>");
}

export async function renderPages(languages: Language[]): Promise<string> {
  const languageRoutes = languages.flatMap(({ name }) => [`learn/${name}`, name]);
  const routes = new Set(["semantics", ...languageRoutes]);
  const pages = [];
  for (const route of routes) {
    const tab = (target: string, text: string) =>
      `<a href="#${target}"${target === route ? ' aria-current="page"' : ""}>${text}</a>`;
    const isLesson = route.startsWith("learn/");
    const language = route.replace("learn/", "");
    const tabs = `<div class="toolbar">
      <nav class="switch" aria-label="Language">${languages.map(({ name, title }) => tab(isLesson ? `learn/${name}` : name, title)).join("")}</nav>
      <nav class="switch" aria-label="Kind of page">${tab(`learn/${language}`, "Lesson")}${tab(language, "Reference")}</nav></div>`;
    const section = route === "semantics" ? route : "learn";
    const head = languageRoutes.includes(route) ? tabs : "";
    const body = await renderPage(route, routes, languages);
    pages.push(
      `<article class="page" data-route="${addressOf(route, languages)}" data-section="${section}" hidden>${head}${body}</article>`,
    );
  }
  return pages.join("\n");
}

/** The table of keys in the playground's own manual. */
export function renderKeys(): string {
  const marked = new Marked();
  const table = marked.lexer(readPage("playground")).find(({ raw }) => raw.startsWith("| key |"));
  if (!table) throw new Error("docs/playground.md has no table of keys");
  return marked.parser([table]);
}
