// The page's entry. The part of the address after `#` chooses what is shown: a view of some work (views/), a page of
// docs/, or a link's contents. Each view has a Desk (work/) that saves what is typed in it. Editors (editor/), lists
// of cases (cases/) and the debugger (debug/) ask the engine (engine/) for all that depends on a language. trail.ts
// serves Back and Forward.

import { languageNames } from "./catalogue.ts";
import { byId, messageOf } from "./dom.ts";
import { engineLoaded, runner } from "./engine/client.ts";
import { hideProblem, showProblem } from "./problem.ts";
import { enterEntry, leaveEntry } from "./trail.ts";
import { CompareView } from "./views/compare.ts";
import { showSavedDialog, showShareDialog } from "./views/dialogs.ts";
import { wakePage } from "./views/pages.ts";
import { PlayView } from "./views/play.ts";
import { Desk } from "./work/desk.ts";
import { decodeLink, isLink } from "./work/link.ts";
import { preference } from "./work/shelf.ts";
import type { ViewName, Work } from "./work/work.ts";

const main = byId("main", HTMLElement);
const shareButton = byId("share", HTMLButtonElement);
const desks: Record<ViewName, Desk> = {
  play: new Desk("play", (desk) => new PlayView(desk, (work) => visit("dialects").openCopy(work))),
  compare: new Desk("compare", (desk) => new CompareView(desk, debugCase)),
  dialects: new Desk("dialects", (desk) => new CompareView(desk, debugCase)),
};
let currentDesk: Desk | undefined;

function show(element: HTMLElement, section: string, title: string): void {
  currentDesk?.view.stop();
  runner.stop();
  currentDesk = Object.values(desks).find(({ view }) => view.element === element);
  for (const other of main.querySelectorAll<HTMLElement>(".view, .page")) other.hidden = other !== element;
  for (const link of document.querySelectorAll<HTMLElement>("#sections a"))
    link.ariaCurrent = link.dataset.section === section ? "page" : null;
  main.ariaBusy = "false";
  shareButton.disabled = !currentDesk;
  document.title = `${title} · esokit`;
  scrollTo(0, 0);
}

function showDesk(desk: Desk): Desk {
  show(desk.view.element, desk.name === "play" ? "play" : "compare", desk.view.element.ariaLabel ?? "");
  return desk;
}

function leave(): void {
  leaveEntry({ scrollY, bookmark: currentDesk?.bookmark ?? null });
}

function visit(name: ViewName): Desk {
  if (currentDesk !== desks[name]) {
    leave();
    history.pushState(null, "", `#${name}`);
    enterEntry();
  }
  return showDesk(desks[name]);
}

function debugCase(work: Work, index: number): void {
  const desk = visit("play");
  if (desk.openCopy(work) && desk.view instanceof PlayView) desk.view.debugCase(index);
}

async function openLink(fragment: string): Promise<void> {
  const { hash } = location;
  try {
    if (!isLink(fragment)) throw new Error("This link is damaged: it names no program and no page.");
    const work = await decodeLink(fragment, languageNames);
    if (location.hash === hash) showDesk(desks[work.view]).openLink(work);
  } catch (failure) {
    if (location.hash !== hash) return;
    showDesk(desks.play).wake();
    showProblem(messageOf(failure));
  }
}

async function route(): Promise<void> {
  leave();
  const position = enterEntry();
  const fragment = location.hash.slice(1);
  const [path, heading] = fragment.split(":");
  const page = [...main.querySelectorAll<HTMLElement>(".page")].find(({ dataset }) => dataset.route === path);
  const desk = fragment === "" ? desks.play : Object.values(desks).find(({ name }) => name === fragment);
  hideProblem();
  // A click on the tab that is open already must not stop a run.
  if (desk && desk === currentDesk && !position) return void (main.ariaBusy = "false");
  main.ariaBusy = "true";
  if (page) {
    show(page, page.dataset.section ?? "", page.querySelector("h1")?.textContent ?? "");
    wakePage(page);
    if (heading) page.querySelector(`[data-heading="${CSS.escape(heading)}"]`)?.scrollIntoView();
  } else if (!desk) await openLink(fragment);
  else if (position) showDesk(desk).returnTo(position.bookmark);
  else showDesk(desk).wake();
  if (position) scrollTo(0, position.scrollY);
}

function setUpTheme(): void {
  const theme = preference("localStorage", "theme");
  const { dataset } = document.documentElement;
  dataset.theme = theme.get() ?? "";
  byId("theme", HTMLButtonElement).onclick = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    // Going back to the system's theme follows it from then on.
    const next = (dataset.theme || system) === "dark" ? "light" : "dark";
    dataset.theme = next === system ? "" : next;
    theme.set(dataset.theme);
  };
}

for (const { view } of Object.values(desks)) {
  view.element.hidden = true;
  main.append(view.element);
}
setUpTheme();
shareButton.onclick = () => currentDesk && showShareDialog(currentDesk);
byId("saved", HTMLButtonElement).onclick = () =>
  showSavedDialog(Object.values(desks), (saved) => visit(saved.work.view).openSaved(saved));
byId("help", HTMLButtonElement).onclick = () => byId("help-dialog", HTMLDialogElement).showModal();
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !["Enter", "."].includes(event.key)) return;
  if (event.key === "Enter" && (!currentDesk || document.querySelector("dialog[open]"))) return;
  event.preventDefault();
  if (event.key === "Enter") currentDesk?.view.start();
  else runner.stop();
});
// Unlike `hashchange`, this comes between two entries with the same address too.
window.addEventListener("popstate", () => void route());
window.addEventListener("pagehide", leave);
window.addEventListener("beforeunload", (event) => {
  if (Object.values(desks).some((desk) => desk.isUnsaved)) event.preventDefault();
});
void route();
engineLoaded.catch((failure: unknown) =>
  showProblem(`The engine could not be loaded, so nothing can run: ${messageOf(failure)}.`),
);
