// Each thing that Next deals with has one colour, in the drawing, the listing and the prose.

import { hex, make, printable } from "../dom.js";
import type { Phase } from "../protocol.js";

const inked = (className: string) => (text: string) => make("b", className, printable(text));

export const ink = {
  token: inked("ink-token"),
  entry: inked("ink-entry"),
  verb: inked("ink-verb"),
  place: inked("ink-place"),
  cell: inked("ink-cell"),
  code: (text: string) => make("code", "", printable(text)),
};

/** CodeTable is at $010000, so an address's last four digits are its offset in the table. */
export function short(value: number): string {
  return hex(value, 4);
}

/** How many of Next's three questions are answered: which token, which verb, and of what kind. */
export function progress(phase: Phase): number {
  if (["empty", "aim", "begin", "fetch"].includes(phase)) return 0;
  if (phase === "index") return 1;
  return phase === "locate" ? 2 : 3;
}

export function isPrimitive(status: number): boolean {
  return status >= 0x8000;
}
