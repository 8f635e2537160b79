// The thread, the table and the verb side by side, over the registers and the two stacks.

import { type Child, hex, make, part, printable } from "../dom.js";
import type { Part, Picture, Row, Saved, Stack } from "../protocol.js";
import { ink, isPrimitive, progress, short } from "./ink.js";

const RUN_TOKEN = 0x1000c;

export function drawDiagram(diagram: HTMLElement, picture: Picture): void {
  const { phase, registers, thread, verb } = picture;
  const reached = progress(phase);
  diagram.dataset.phase = phase;
  diagram.dataset.progress = String(reached);

  // A verb that calls itself is in both boxes, and IP is in only one of them.
  const isIpInVerb = phase === "again";
  const ip = phase === "empty" || phase === "aim" ? undefined : registers.ip;
  const inThread = thread.part.rows.map((row) =>
    drawRow(row, row.address === picture.tokenAt ? "is-token" : "", isIpInVerb ? undefined : ip),
  );
  if (picture.isHanded) hand(inThread, picture.token);
  const last = thread.part.rows.at(-1);
  if (!isIpInVerb && last && ip === last.address + 2 && thread.part.after === 0) {
    inThread.push(drawRow({ address: ip, word: NaN, text: "" }, "is-beyond", ip));
  }
  const threadName = thread.name ?? (picture.tokenAt === RUN_TOKEN ? "RunToken" : "a typed line");
  fill(part(".thread", diagram), ["the thread of ", make("b", "", printable(threadName))]);
  list(part(".thread", diagram), thread.part, inThread);

  const entries = picture.table.rows.map((row) =>
    drawRow(row, row.address === picture.entryAt ? "is-entry" : ""),
  );
  list(part(".table", diagram), picture.table, entries);

  const kind = isPrimitive(verb.status) ? "code follows" : "tokens follow";
  const status = drawRow({ address: verb.address, word: verb.status, text: kind }, "is-verb");
  const body = verb.part.rows.map((row) =>
    drawRow(row, "", isIpInVerb ? ip : undefined, registers.pc),
  );
  const nature = isPrimitive(verb.status) ? "the primitive " : "the threaded verb ";
  fill(part(".verb", diagram), [nature, ink.verb(verb.name ?? "?")]);
  part(".verb", diagram).classList.toggle("is-code", isPrimitive(verb.status));
  list(part(".verb", diagram), verb.part, [status, ...body]);

  drawStack(part(".returns", diagram), picture.returnStack, drawSaved);
  drawStack(part(".cells", diagram), picture.parameterStack, drawCell);
  drawRegisters(part(".registers", diagram), picture);
}

/** Shows the token that a verb such as GO has handed to Next, after that verb's own. */
function hand(rows: HTMLElement[], token: number): void {
  const row = rows.find((it) => it.matches(".is-token"));
  row?.querySelector(".word")?.classList.add("is-spent");
  row?.append(make("span", "quiet runs", "runs"), make("span", "word", short(token)));
}

function fill(box: HTMLElement, title: Child[]): void {
  part(".title", box).replaceChildren(...title);
}

function list(box: HTMLElement, { before, after }: Part, rows: HTMLElement[]): void {
  part("ol", box).replaceChildren(...rows);
  const more = part(".more", box);
  more.textContent = before + after > 0 ? `↑${before} ↓${after}` : "";
  more.title = `${before} more above, and ${after} below`;
}

function drawRow(row: Row, role: string, ip?: number, pc?: number): HTMLElement {
  const [hasIp, hasPc] = [row.address === ip, row.address === pc];
  const tag = hasIp ? make("b", "tag ip", "IP") : hasPc ? make("b", "tag pc", "PC") : "";
  const element = make(
    "li",
    role,
    make("span", "marker", tag),
    make("span", "address", short(row.address)),
    make("span", "word", Number.isNaN(row.word) ? "" : short(row.word)),
    make("span", "text", printable(row.text)),
  );
  element.title = printable(row.text);
  element.classList.toggle("is-operand", row.isOperand === true);
  element.classList.toggle("is-pc", hasPc);
  return element;
}

function drawStack<T>(box: HTMLElement, stack: Stack<T>, draw: (item: T) => Child[]): void {
  const rows = stack.top.map((item) => make("li", "", ...draw(item)));
  const hidden = stack.depth - stack.top.length;
  if (hidden > 0) rows.push(make("li", "quiet", `and ${hidden} more`));
  part("ol", box).replaceChildren(...(rows.length > 0 ? rows : [make("li", "quiet", "empty")]));
  part(".more", box).textContent = stack.depth > 0 ? `${stack.depth} deep` : "";
}

function drawSaved({ address, isStart, verb, next }: Saved): Child[] {
  const place = verb && [make("b", "", printable(verb)), next ? ` at ${printable(next)}` : ""];
  const text = place || [make("span", "quiet", isStart ? "start-up" : "a value")];
  return [make("span", "word", short(address)), make("span", "text", ...text)];
}

function drawCell(cell: number): Child[] {
  const signed = (cell << 16) >> 16;
  return [make("span", "word", short(cell)), make("span", "text", String(signed))];
}

function drawRegisters(list: HTMLElement, { phase, registers }: Picture): void {
  const d0 = phase === "index" ? "token" : phase === "locate" ? "entry" : undefined;
  const a0 = progress(phase) === 3 && phase !== "code" && phase !== "pop" ? "verb" : undefined;
  const rows = [
    ["A3", hex(registers.ip, 6), "IP", "place"],
    ["D0", short(registers.d0), d0, d0],
    ["A0", hex(registers.a0, 6), a0, a0],
    ["A4", hex(registers.rp, 6), "R-stack", "place"],
    ["A7", hex(registers.sp, 6), "P-stack", "cell"],
  ] as const;
  const draw = ([name, value, meaning, colour]: (typeof rows)[number]) =>
    make(
      "li",
      "quiet",
      name,
      colour ? ink[colour](value) : make("b", "quiet", value),
      meaning ?? "",
    );
  list.replaceChildren(...rows.map(draw));
}
