import { languageNamed } from "../catalogue.ts";
import { byId, counted, el, iconButton, messageOf } from "../dom.ts";
import { showProblem } from "../problem.ts";
import type { Desk } from "../work/desk.ts";
import { golfAnswer } from "../work/golf.ts";
import { encodeLink } from "../work/link.ts";
import { allSaved, discard, rename, type Saved } from "../work/shelf.ts";
import { sizeOf, type Work } from "../work/work.ts";

async function copy(field: HTMLInputElement | HTMLTextAreaElement, what: string): Promise<void> {
  const status = byId("share-status", HTMLElement);
  status.textContent = `Copied the ${what}.`;
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    field.select();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- A page that came over plain HTTP has nothing else.
    if (!document.execCommand("copy")) status.textContent = `The ${what} is selected: copy it with Ctrl+C.`;
  }
}

export async function showShareDialog(desk: Desk): Promise<void> {
  const work = desk.work();
  const shortForm = desk.view.shortForm?.();
  const link = byId("share-link", HTMLInputElement);
  const answer = byId("share-answer", HTMLTextAreaElement);
  try {
    link.value = new URL(`#${await encodeLink(work)}`, location.href).href;
  } catch (failure) {
    return showProblem(messageOf(failure));
  }
  answer.value = golfAnswer(work, link.value, await shortForm);
  byId("share-status", HTMLElement).textContent = "";
  byId("copy-link", HTMLButtonElement).onclick = () => copy(link, "link");
  byId("copy-answer", HTMLButtonElement).onclick = () => copy(answer, "answer");
  byId("share-dialog", HTMLDialogElement).showModal();
}

function nameOf({ title, programs: [{ name = "", source }] }: Work): string {
  return title || (name.startsWith("program.") ? "" : name) || source.trim().slice(0, 60).split("\n")[0] || "Empty";
}

function detailsOf({ time, work: { programs, cases } }: Saved): string {
  const size = programs.reduce((sum, program) => sum + sizeOf(program), 0);
  return [
    programs.map(({ language }) => languageNamed(language).title).join(", "),
    counted(size, "byte"),
    ...(cases ? [counted(cases.length, "case")] : []),
    new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" }),
  ].join(" · ");
}

export function showSavedDialog(desks: Desk[], open: (saved: Saved) => void): void {
  const dialog = byId("saved-dialog", HTMLDialogElement);
  const status = byId("saved-status", HTMLElement);
  const row = (saved: Saved) => {
    const name = nameOf(saved.work);
    const onclick = () => {
      dialog.close();
      open(saved);
    };
    const renameButton = iconButton(`Rename ${name}`, "rename", () => {
      const title = prompt("Name this work:", name);
      if (title === null) return;
      try {
        rename(saved, title);
        refresh();
      } catch {
        status.textContent = "This browser refuses to save the new name.";
      }
    });
    const deleteButton = iconButton(`Delete ${name}`, "close", () => {
      if (!confirm(`Delete “${name}” for good?`)) return;
      discard(saved);
      for (const desk of desks) desk.entryDeleted();
      refresh();
    });
    const entry = el("button.entry", { onclick }, el("strong", {}, name), el("small", {}, detailsOf(saved)));
    return el("li", {}, entry, renameButton, deleteButton);
  };
  const refresh = () => {
    status.textContent = desks.some((desk) => desk.isUnsaved)
      ? "The work in the editor is not saved."
      : "What you edit is saved in this browser as you type.";
    byId("saved-list", HTMLElement).replaceChildren(...allSaved().map(row));
    dialog.querySelector("button")?.focus();
  };
  refresh();
  dialog.showModal();
}
