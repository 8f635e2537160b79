// The guest's console: its transcript, and a text box with history, completion and Ctrl-C.

import { find, part, printable } from "../dom.js";
import type { Action, Completion, Piece, Wish } from "../protocol.js";
import { History } from "./history.js";
import { pressOf } from "./screen.js";
import { Transcript } from "./transcript.js";

const MOST_OFFERED = 80;
const MAX_ENTRY_CHARACTERS = 100_000;

const PLACEHOLDERS = { line: "", keys: "the program is reading keys", nothing: "running…" };

export interface Guest {
  send(action: Action): void;
  complete(before: string): Promise<Completion>;
  /** Asks the user, if `text` would leave and so lose verbs. */
  mayEnter(text: string): Promise<boolean>;
}

export class Terminal {
  private readonly transcript: Transcript;
  private readonly input: HTMLTextAreaElement;
  private readonly history = new History();
  private wish: Wish = { kind: "nothing" };

  constructor(
    private readonly element: HTMLElement,
    private readonly guest: Guest,
  ) {
    element.append(find("#terminal-template", HTMLTemplateElement).content.cloneNode(true));
    this.transcript = new Transcript(part(".transcript", element));
    this.input = find("textarea", HTMLTextAreaElement, element);
    this.input.onkeydown = (event) => {
      if (!event.isComposing && this.obey(event)) event.preventDefault();
    };
    this.input.oninput = () => {
      // A phone's keyboard names no keys, so single ones are taken from the text.
      if (this.wish.kind === "keys") guest.send({ kind: "type", text: this.input.value });
      this.edit(this.wish.kind === "keys" ? "" : undefined);
    };
    element.onclick = () => {
      if (getSelection()?.isCollapsed) this.focus();
    };
  }

  focus(): void {
    this.input.focus({ preventScroll: true });
  }

  clear(): void {
    this.transcript.clear();
    this.element.scrollTop = 0;
  }

  show(pieces: Piece[], wish: Wish): void {
    const old = this.wish;
    if (pieces.length === 0 && JSON.stringify(old) === JSON.stringify(wish)) return;
    const { scrollHeight, scrollTop, clientHeight } = this.element;
    const isFollowing = scrollHeight - scrollTop - clientHeight < 40;
    for (const piece of pieces) this.transcript.add(piece);
    const isNewLine = old.kind !== "line" || pieces.some((piece) => piece.kind === "typed");
    if (wish.kind === "line" && wish.offer && isNewLine) this.edit(wish.offer);
    this.wish = wish;
    this.element.dataset.wish = wish.kind;
    this.input.placeholder = PLACEHOLDERS[wish.kind];
    part(".prompt", this.element).textContent = wish.kind === "line" ? printable(wish.prompt) : "";
    if (isFollowing) this.element.scrollTop = this.element.scrollHeight;
  }

  /** Tells whether the key was ours. */
  private obey(event: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.input;
    const [before, after] = [value.slice(0, selectionStart), value.slice(selectionEnd)];
    if (event.ctrlKey && event.key.toLowerCase() === "c") {
      if (selectionStart !== selectionEnd) return false;
      this.guest.send({ kind: "interrupt" });
      this.edit("");
      return true;
    }
    if (event.ctrlKey && event.key === "d" && !value) {
      const isProgramReading = this.wish.kind !== "line" || !this.wish.isInterpreting;
      if (isProgramReading) this.guest.send({ kind: "type", text: "\x04" });
      return true;
    }
    if (this.wish.kind === "keys") {
      const press = event.key.length > 1 ? pressOf(event) : undefined;
      if (press) this.guest.send(press);
      return press !== undefined;
    }
    if (event.shiftKey) return false;
    switch (event.key) {
      case "Enter":
        void this.enter(value);
        return true;
      case "Tab":
        // With no word to complete, Tab goes on to the next control.
        if (/\S$/.test(before)) void this.complete(before, after);
        return /\S$/.test(before);
      case "ArrowUp":
        return !before.includes("\n") && this.recall(1);
      case "ArrowDown":
        return !after.includes("\n") && this.recall(-1);
      default:
        return false;
    }
  }

  private async enter(text: string): Promise<void> {
    if (text.length > MAX_ENTRY_CHARACTERS) {
      const error = `error: the text is over the limit of ${MAX_ENTRY_CHARACTERS} characters\n`;
      this.show([{ kind: "error", text: error }], this.wish);
      return;
    }
    // Any other text goes at once, before the next key can reach the box.
    if (/\bBYE\b/i.test(text) && !(await this.guest.mayEnter(text))) return;
    this.history.add(text);
    this.guest.send({ kind: "enter", text });
    this.edit("");
  }

  private recall(steps: number): boolean {
    const line = this.history.move(steps, this.input.value);
    this.edit(line);
    return line !== undefined;
  }

  private async complete(before: string, after: string): Promise<void> {
    const { kept, names } = await this.guest.complete(before);
    if (this.input.value !== before + after || names.length === 0) return;
    const start = kept + (names.length === 1 ? `${names.join()} ` : commonStart(names));
    if (start.length >= before.length) {
      this.edit(start + after);
      this.input.setSelectionRange(start.length, start.length);
    }
    const more = names.length > MOST_OFFERED ? " …" : "";
    const offered = names.length > 1 ? names.slice(0, MOST_OFFERED).join("  ") + more : "";
    part(".offers", this.element).textContent = printable(offered);
    this.element.scrollTop = this.element.scrollHeight;
  }

  /** Puts `text` in the box, if there is one, and fits the box to what it holds. */
  private edit(text?: string): void {
    if (text !== undefined) this.input.value = text;
    this.input.style.height = "";
    this.input.style.height = `${this.input.scrollHeight}px`;
    part(".offers", this.element).textContent = "";
    this.element.scrollTop = this.element.scrollHeight;
  }
}

function commonStart(names: string[]): string {
  return names.reduce((start, name) => {
    while (!name.toUpperCase().startsWith(start.toUpperCase())) start = start.slice(0, -1);
    return start;
  });
}
