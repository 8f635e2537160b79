// Runs a Macintosh in short turns, at its real speed.

import type { Action, Bytes, Completion, Example, News, Start, Turn } from "../protocol.js";
import * as reptil from "./reptil.js";

/** The most that one turn takes, so that input is heard and the screen moves. */
const TURN_MS = 14;
/** A guest that is further behind the clock than this does not try to catch up. */
const MOST_LAG_MS = 250;

let session: reptil.Session | undefined;
/** The host's time at which the guest's was zero. */
let epoch = 0;
/** Whether a program has yet to show anything, so that nobody can tell how fast it runs. */
let isCompiling = false;

export function examples(): Example[] {
  return JSON.parse(reptil.examples()) as Example[];
}

export const isRom = reptil.is_rom;

/** The old guest goes on if the new one cannot start. */
export function start(start: Start, files: [string, Bytes][]): void {
  const started = boot(start);
  try {
    if (start.kind === "language" && start.program) {
      started.start_with(start.program.name, start.program.bytes);
    }
  } catch (error) {
    started.free();
    throw error;
  }
  for (const [name, bytes] of files) started.set_file(name, bytes);
  session?.free();
  session = started;
  epoch = performance.now();
  isCompiling = start.kind === "language";
}

export function turn(actions: Action[], isFullSpeed: boolean): Turn {
  const guest = running();
  for (const action of actions) act(guest, action);
  const deadline = performance.now() + TURN_MS;
  const lead = () => {
    const lead = epoch + 1000 * guest.seconds() - performance.now();
    if (!(isFullSpeed || isCompiling || guest.is_hurrying() || lead < -MOST_LAG_MS)) return lead;
    epoch -= lead;
    return 0;
  };
  while (guest.tick() && lead() <= 0 && performance.now() < deadline);
  const news = JSON.parse(guest.news()) as News;
  const screen = guest.screen() as Bytes;
  isCompiling &&= news.pieces.length === 0 && news.wish.kind === "nothing" && !screen.some(Boolean);
  return {
    ...news,
    screen,
    files: news.changed.map((name) => [name, (guest.file(name) as Bytes | undefined) ?? null]),
    warning: guest.warning() ?? null,
    waitMs: lead(),
  };
}

export function complete(before: string): Completion {
  return JSON.parse(running().complete(before)) as Completion;
}

export function wouldLeave(text: string): boolean {
  return running().would_leave(text);
}

function running(): reptil.Session {
  if (!session) throw new Error("no machine has started");
  return session;
}

function boot(start: Start): reptil.Session {
  switch (start.kind) {
    case "language":
      return reptil.Session.language(start.system?.name ?? "reptil", start.system?.bytes);
    case "life":
      return reptil.Session.life();
    case "file":
      return reptil.Session.open(start.file.name, start.file.bytes);
  }
}

function act(guest: reptil.Session, action: Action): void {
  if (action.kind === "enter") guest.enter(action.text);
  if (action.kind === "type") guest.type_text(action.text);
  if (action.kind === "press") guest.press(action.key, action.command);
  if (action.kind === "point") guest.point(action.h, action.v);
  if (action.kind === "click") guest.click(action.isDown);
  if (action.kind === "interrupt") guest.interrupt();
  if (action.kind === "file") guest.set_file(action.name, action.bytes);
}
