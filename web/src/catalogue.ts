import type { LanguageInfo } from "./engine/protocol.ts";
import type { ViewName, Work } from "./work/work.ts";

export interface Language extends LanguageInfo {
  homepage: string;
}

export interface Experiment {
  name: string;
  question: string;
  /** Plain text, but for code in backticks. */
  paragraphs: string[];
}

/** What the build gathers from the engine and the repository, so that the page can show itself before either loads. */
export interface Catalogue {
  languages: Language[];
  examples: Work[];
  experiments: Experiment[];
  firstTitles: Record<ViewName, string>;
}

declare const CATALOGUE: Catalogue;
export const catalogue = CATALOGUE;
export const languageNames = catalogue.languages.map(({ name }) => name);

export function languageNamed(name: string): Language {
  const language = catalogue.languages.find((candidate) => candidate.name === name);
  if (!language) throw new Error(`there is no language ${name}`);
  return language;
}
