// What passes between the page and a worker. The JSON among it is written by crates/web.

export type Bytes = Uint8Array<ArrayBuffer>;

/** All that a worker can be asked. */
export interface Calls {
  record(line: string | null): View;
  goTo(step: number): View;
  /** Makes the moves in order, from the run's first step or from the present one. */
  move(moves: Move[], fromFirst: boolean): View;

  examples(): Example[];
  isRom(file: Bytes): boolean;
  start(start: Start, files: [string, Bytes][]): void;
  turn(actions: Action[], isFullSpeed: boolean): Turn;
  complete(before: string): Completion;
  wouldLeave(text: string): boolean;

  check(log: File, image: File | null, options: [string, string][]): Report;
}

export type Request = { id: number; name: keyof Calls; args: unknown[] };
export type Reply =
  { id: number; value: unknown } | { id: number; error: string } | { progress: number };

// ---- The kernel

export type Unit = "instruction" | "token" | "verb" | "word";
export type Move = [Unit, number];

/** What the instruction at PC is about to do. `code` is any that is a primitive's own. */
export type Phase =
  | "empty"
  | "aim"
  | "begin"
  | "fetch"
  | "index"
  | "locate"
  | "test"
  | "choose"
  | "jump"
  | "push"
  | "enter"
  | "again"
  | "pop"
  | "code";

export interface View {
  step: number;
  cycles: number;
  first: number;
  last: number;
  isCut: boolean;
  words: number[];
  line: [before: string, word: string, after: string] | null;
  console: string;
  listing: SourceRow[];
  /** Null if the guest has overwritten the kernel. */
  picture: Picture | null;
}

export interface SourceRow {
  address: number;
  words: number[];
  label: string | null;
  code: string;
  comment: string;
}

export interface Picture {
  phase: Phase;
  instruction: string;
  registers: Record<"pc" | "d0" | "a0" | "ip" | "rp" | "sp", number>;
  token: number;
  tokenAt: number;
  /** Whether a verb such as GO gave Next the token, so that it is not the one at `tokenAt`. */
  isHanded: boolean;
  entry: number;
  entryAt: number;
  thread: { name: string | null; part: Part };
  table: Part;
  verb: { name: string | null; address: number; status: number; part: Part };
  returnStack: Stack<Saved>;
  parameterStack: Stack<number>;
}

/** Some rows of a list, with a count of those on either side. */
export type Part = { before: number; rows: Row[]; after: number };
export type Row = { address: number; word: number; text: string; isOperand?: true };
export type Stack<T> = { depth: number; top: T[] };
export type Saved = { address: number; isStart: boolean; verb: string | null; next: string | null };

// ---- A Macintosh

export type Example = { name: string; text: string };
export type Named = { name: string; bytes: Bytes };
export type Completion = { kept: string; names: string[] };

export type Start =
  | { kind: "language"; system?: Named; program?: Named }
  | { kind: "life" }
  | { kind: "file"; file: Named };

export type Action =
  | { kind: "enter" | "type"; text: string }
  | { kind: "press"; key: string; command: boolean }
  | { kind: "point"; h: number; v: number }
  | { kind: "click"; isDown: boolean }
  | { kind: "interrupt" }
  | { kind: "file"; name: string; bytes: Bytes | null };

export type Wish =
  | { kind: "line"; prompt: string; offer: string; isInterpreting: boolean }
  | { kind: "keys" | "nothing" };

export type Piece = { kind: "output" | "error" | "note" | "typed" | "lifted"; text: string };

export interface News {
  state: "running" | "idle" | "ended";
  isLife: boolean;
  cycles: number;
  hasOwnCursor: boolean;
  wish: Wish;
  pieces: Piece[];
  changed: string[];
}

export interface Turn extends News {
  screen: Bytes;
  /** The files in `changed`. One that is deleted has no bytes. */
  files: [string, Bytes | null][];
  /** What leaving now would lose. */
  warning: string | null;
  /** How far the guest is ahead of the clock. */
  waitMs: number;
}

// ---- A log

export type Report = { verdict: "sound" | "faulty" | "unusable"; text: string; errors: string[] };
