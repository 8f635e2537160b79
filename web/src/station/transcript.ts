import { make, printable } from "../dom.js";
import type { Piece } from "../protocol.js";

/** The oldest text goes when there is more than this. */
const MAX_CHARACTERS = 60_000;

/** What has been printed and typed. */
export class Transcript {
  private length = 0;

  constructor(private readonly element: HTMLElement) {}

  clear(): void {
    this.element.replaceChildren();
    this.length = 0;
  }

  add({ kind, text }: Piece): void {
    if (kind === "lifted") {
      this.dropOpenLine();
      return;
    }
    const shown = printable(text.slice(-MAX_CHARACTERS));
    this.element.append(make("span", kind, shown));
    this.length += shown.length;
    while (this.length > MAX_CHARACTERS && this.element.firstChild) {
      this.length -= this.element.firstChild.textContent?.length ?? 0;
      this.element.firstChild.remove();
    }
  }

  private dropOpenLine(): void {
    for (let last = this.element.lastChild; last; last = this.element.lastChild) {
      const text = last.textContent ?? "";
      const kept = text.slice(0, text.lastIndexOf("\n") + 1);
      this.length -= text.length - kept.length;
      last.textContent = kept;
      if (kept) return;
      last.remove();
    }
  }
}
