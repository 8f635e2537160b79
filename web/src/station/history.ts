import { memo } from "../dom.js";

const MAX_LINES = 200;
const MAX_LINE_CHARACTERS = 2000;

/** The lines that have been entered, kept across reloads. */
export class History {
  private lines = stored();
  /** How many lines back the text box is, and what it held before it went back. */
  private back = 0;
  private draft = "";

  add(line: string): void {
    this.back = 0;
    if (!line.trim() || line === this.lines.at(-1) || line.length > MAX_LINE_CHARACTERS) return;
    this.lines = [...this.lines, line].slice(-MAX_LINES);
    memo.set("history", JSON.stringify(this.lines));
  }

  /** The line that is `steps` further back than `shown`, if there is one. */
  move(steps: number, shown: string): string | undefined {
    const back = this.back + steps;
    if (back < 0 || back > this.lines.length) return undefined;
    if (this.back === 0) this.draft = shown;
    this.back = back;
    return back === 0 ? this.draft : this.lines.at(-back);
  }
}

function stored(): string[] {
  try {
    const lines = JSON.parse(memo.get("history") ?? "[]") as unknown[];
    return lines.filter((line) => typeof line === "string");
  } catch {
    return [];
  }
}
