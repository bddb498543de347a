// The grammars, through the tokeniser that VS Code uses.
import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const here = path.dirname(fileURLToPath(import.meta.url));
const readJson = (name) => JSON.parse(fs.readFileSync(path.join(here, "..", name), "utf8"));
const { grammars, languages } = readJson("package.json").contributes;
await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => readJson(grammars.find((grammar) => grammar.scopeName === scope).path),
});

async function tokenise(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  let state = textmate.INITIAL;
  const tokens = text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map((token) => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1)]);
  });
  return { tokens, depth: state.depth };
}

// For each language, a text, and how the scope of each of some of its pieces starts.
const samples = {
  shtriped: [
    "[ one [two]\nthree ]\ne total \\ four\nadd n\n each n",
    { three: "comment.block", e: "keyword", total: "variable", four: "comment.line", add: "entity", each: "entity" },
  ],
  pipe: ["++ count ?[~#>]", { "++": "constant", count: "comment", "?": "keyword", "~": "storage", ">": "support" }],
  sts: [
    'function twice n {* -2 $n} # note\nif (iffy a#b) {print "x\n#y\\n" \\\n  more}',
    {
      function: "storage",
      twice: "entity",
      "*": "entity",
      "-2": "constant",
      $n: "variable",
      "# note": "comment",
      if: "keyword",
      iffy: "entity",
      "a#b": "meta",
      "#y": "string",
      "\\n": "constant",
      more: "source",
    },
  ],
  sahutorepol: [
    "$f__gt$math do $$ note\np$\n\t S__-m__w('$$' | -1,5 | yes) do",
    {
      math: "string",
      do: "keyword",
      "$$ note": "comment",
      p: "entity.name.type",
      m__w: "entity.name.function",
      $$: "string",
      "-1,5": "constant",
      yes: "constant",
      S__: "variable",
    },
  ],
};

for (const { id, extensions, configuration } of languages) {
  test(`${id}: each kind of token has its scope`, async () => {
    const [text, scopes] = samples[id];
    const { tokens } = await tokenise(id, text);
    for (const [piece, scope] of Object.entries(scopes)) {
      const found = tokens.find(([token]) => token === piece)?.[1];
      assert.ok(found?.startsWith(scope), `${piece} is ${found}, not ${scope}`);
    }
  });

  test(`${id}: no example leaves a comment or a string open`, async () => {
    const folder = path.join(here, "../../../examples");
    const names = fs.readdirSync(folder).filter((name) => extensions.includes(path.extname(name)));
    assert.ok(names.length > 0 && readJson(configuration).brackets.length > 0);
    for (const name of names)
      assert.equal((await tokenise(id, fs.readFileSync(path.join(folder, name), "utf8"))).depth, 1, name);
  });
}
