// The 78 bytes beside their source, with the rows that Next is using marked.

import { hex, make } from "../dom.js";
import type { Picture, SourceRow } from "../protocol.js";
import { progress, short } from "./ink.js";

/** The nine instructions of the inner interpreter. */
const NEXT = { start: 0x1001e, end: 0x10036 };

export function drawListing(body: HTMLElement, rows: SourceRow[], picture: Picture | null): void {
  body.replaceChildren(...rows.map((row) => drawRow(row, picture)));
}

function drawRow(row: SourceRow, picture: Picture | null): HTMLElement {
  const isAt = (address?: number) => address === row.address;
  const reached = picture ? progress(picture.phase) : 0;
  const hasIp = picture?.phase !== "empty" && picture?.phase !== "aim";
  const isPc = isAt(picture?.registers.pc);
  const marker = isPc
    ? make("b", "tag pc", "PC")
    : hasIp && isAt(picture?.registers.ip) && row.code.startsWith("DC")
      ? make("b", "tag ip", "IP")
      : "";
  const element = make(
    "tr",
    "",
    make("td", "marker", marker),
    make("td", "address", hex(row.address, 2)),
    make("td", "words", make("span", "word", row.words.map(short).join(" "))),
    make("td", "label", row.label ?? ""),
    make("td", "text", row.code),
  );
  element.title = row.comment;
  element.classList.toggle("starts", row.label !== null);
  element.classList.toggle("is-next", row.address >= NEXT.start && row.address < NEXT.end);
  element.classList.toggle("is-pc", isPc);
  element.classList.toggle("is-token", isAt(picture?.tokenAt));
  element.classList.toggle("is-entry", reached >= 1 && isAt(picture?.entryAt));
  element.classList.toggle("is-verb", reached >= 2 && isAt(picture?.verb.address));
  return element;
}
