import { languageNamed } from "../catalogue.ts";
import { byId, counted, el, iconButton, messageOf } from "../dom.ts";
import { showProblem } from "../problem.ts";
import { golfAnswer } from "../work/golf.ts";
import { encodeLink } from "../work/link.ts";
import { allSaved, discard, type Saved } from "../work/shelf.ts";
import { byteSize, type Work } from "../work/work.ts";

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

export async function showShareDialog(work: Work): Promise<void> {
  const link = byId("share-link", HTMLInputElement);
  const answer = byId("share-answer", HTMLTextAreaElement);
  try {
    link.value = new URL(`#${await encodeLink(work)}`, location.href).href;
  } catch (failure) {
    return showProblem(messageOf(failure));
  }
  answer.value = golfAnswer(work, link.value);
  byId("share-status", HTMLElement).textContent = "";
  byId("copy-link", HTMLButtonElement).onclick = () => copy(link, "link");
  byId("copy-answer", HTMLButtonElement).onclick = () => copy(answer, "answer");
  byId("share-dialog", HTMLDialogElement).showModal();
}

export function showSavedDialog(open: (saved: Saved) => void): void {
  const dialog = byId("saved-dialog", HTMLDialogElement);
  const row = (saved: Saved) => {
    const { title, programs } = saved.work;
    const name = title || programs[0].source.trim().slice(0, 60).split("\n")[0] || "Empty";
    const details = [
      programs.map(({ language }) => languageNamed(language).title).join(", "),
      counted(
        programs.reduce((sum, { source }) => sum + byteSize(source), 0),
        "byte",
      ),
      new Date(saved.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    ];
    const onclick = () => {
      dialog.close();
      open(saved);
    };
    const remove = iconButton(`Delete ${name}`, "close", () => {
      if (!confirm(`Delete “${name}” for good?`)) return;
      discard(saved);
      item.remove();
      dialog.querySelector("button")?.focus();
    });
    const item = el(
      "li",
      {},
      el("button.entry", { onclick }, el("strong", {}, name), el("small", {}, details.join(" · "))),
      remove,
    );
    return item;
  };
  byId("saved-list", HTMLElement).replaceChildren(...allSaved().map(row));
  dialog.showModal();
}
