import { byId } from "./dom.ts";

const problem = byId("problem", HTMLElement);
byId("dismiss-problem", HTMLButtonElement).onclick = hideProblem;

/** Tells of something that went wrong with the page itself, rather than with a program. */
export function showProblem(text: string): void {
  byId("problem-text", HTMLElement).textContent = text;
  problem.hidden = false;
}

export function hideProblem(): void {
  problem.hidden = true;
}
