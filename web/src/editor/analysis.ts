// Highlighting, findings, hover and completion. All four are the engine's answers: the page knows no language.

import {
  acceptCompletion,
  autocompletion,
  completionKeymap,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { type Diagnostic, linter, setDiagnostics } from "@codemirror/lint";
import { type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  keymap,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import { el, messageOf } from "../dom.ts";
import { analyser } from "../engine/client.ts";
import type { Analysis, Finding } from "../engine/protocol.ts";
import { settings, tabOf } from "./settings.ts";

// Colours follow each key. Findings wait for a pause, since a line that is half typed is always wrong.
const findingsDelayMilliseconds = 350;

const setTokens = StateEffect.define<DecorationSet>();
const tokens = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (value, { effects, changes }) => effects.find((effect) => effect.is(setTokens))?.value ?? value.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function decorate(analysis: Analysis): DecorationSet {
  const marks: Record<string, Decoration> = {};
  const markOf = (role: string) => (marks[role] ??= Decoration.mark({ class: `token-${role}` }));
  return Decoration.set(
    analysis.tokens.map(([from, to, role]) => markOf(role).range(from, to)),
    true,
  );
}

function diagnosticOf({ fixes, ...finding }: Finding): Diagnostic {
  const actions = fixes.map(({ title, from, to, replacement }) => ({
    name: title,
    apply(view: EditorView, movedFrom: number) {
      const shift = movedFrom - finding.from;
      view.dispatch({ changes: { from: from + shift, to: to + shift, insert: replacement } });
    },
  }));
  return { ...finding, actions };
}

class Analysing {
  private isBusy = false;
  private revision = 0;
  private findingsTimer: number | undefined;

  constructor(private readonly view: EditorView) {
    void this.analyse();
  }

  update({ docChanged, state, startState }: ViewUpdate): void {
    if (!docChanged && state.field(settings) === startState.field(settings)) return;
    this.revision++;
    clearTimeout(this.findingsTimer);
    if (!this.isBusy) void this.analyse();
  }

  destroy(): void {
    this.revision = -1;
    clearTimeout(this.findingsTimer);
  }

  /** One request at a time: the keys that are typed meanwhile make one more. */
  private async analyse(): Promise<void> {
    const { view, revision } = this;
    this.isBusy = true;
    const analysis = await analyser.call("analyse", tabOf(view.state)).catch((failure: unknown): Analysis => ({
      tokens: [],
      findings: [{ from: 0, to: 0, severity: "warning", message: `Not checked: ${messageOf(failure)}`, fixes: [] }],
    }));
    this.isBusy = false;
    if (this.revision < 0) return;
    if (this.revision !== revision) return this.analyse();

    view.dispatch({ effects: setTokens.of(decorate(analysis)) });
    this.findingsTimer = window.setTimeout(
      () => view.dispatch(setDiagnostics(view.state, analysis.findings.map(diagnosticOf))),
      revision === 0 ? 0 : findingsDelayMilliseconds,
    );
  }
}

function explanation({ signature, description }: { signature: string; description: string }): HTMLElement {
  return el("div.explanation", {}, signature && el("code", {}, signature), description && el("p", {}, description));
}

export const hover = hoverTooltip(
  async ({ state }, position, side) => {
    const offset = Math.max(0, side < 0 ? position - 1 : position);
    const found = await analyser.call("hover", { ...tabOf(state), offset }).catch(() => null);
    if (!found) return null;
    return {
      pos: found.from,
      end: found.to,
      create: () => ({ dom: el("div", {}, ...found.entries.map(explanation)) }),
    };
  },
  { hideOnChange: true },
);

async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
  const found = await analyser.call("complete", { ...tabOf(state), offset: pos }).catch(() => null);
  if (!found || (found.from === pos && !explicit)) return null;
  // A list that offers what is already there would only get in the way of Tab and the arrow keys.
  const typed = state.sliceDoc(found.from, pos);
  if (!explicit && found.options.some(({ name }) => name === typed)) return null;
  return {
    from: found.from,
    options: found.options.map((option) => ({
      label: option.name,
      detail: option.role,
      info: option.signature !== option.name || option.description ? () => explanation(option) : undefined,
    })),
  };
}

export const analysis: Extension = [
  tokens,
  ViewPlugin.fromClass(Analysing),
  linter(null),
  hover,
  autocompletion({ override: [complete], icons: false, defaultKeymap: false }),
  // The list opens unasked, so Enter must still start a line. Tab accepts instead.
  Prec.high(
    keymap.of([...completionKeymap.filter(({ key }) => key !== "Enter"), { key: "Tab", run: acceptCompletion }]),
  ),
];
