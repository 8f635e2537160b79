// A Macintosh in a worker, with its screen, its console and the shared folder.

import { counted, find, messageOf, part } from "../dom.js";
import type { Folder } from "../folder/folder.js";
import type { Action, Bytes, Completion, Start, Turn } from "../protocol.js";
import { Remote } from "../remote.js";
import { Screen } from "./screen.js";
import { type Guest, Terminal } from "./terminal.js";

export class Station implements Guest {
  readonly remote = new Remote();
  readonly terminal: Terminal;
  readonly fullSpeed: HTMLInputElement;
  /** The last turn of the present guest. */
  turn?: Turn;
  onTurn?: (turn: Turn) => void;

  private readonly screen: Screen;
  private actions: Action[] = [];
  private hasStarted = false;
  private isDriving = false;
  private isPaused = false;
  private readonly hearFile = (name: string, bytes: Bytes | null) => {
    this.send({ kind: "file", name, bytes });
  };

  constructor(
    private readonly section: HTMLElement,
    private readonly folder: Folder,
  ) {
    this.screen = new Screen(find("canvas", HTMLCanvasElement, section), (it) => this.send(it));
    this.terminal = new Terminal(part(".terminal", section), this);
    this.fullSpeed = find(".full-speed", HTMLInputElement, section);
    folder.listeners.add(this.hearFile);
  }

  /** Replaces the guest, and tells whether the user let it. */
  async start(start: Start, banner = ""): Promise<boolean> {
    if (!this.mayLeave()) return false;
    await this.folder.ready;
    await this.remote.call("start", start, [...this.folder.files]);
    // The old guest's last turn may have changed a file since the list was made.
    this.actions = this.actions.filter((action) => action.kind === "file");
    const changed = this.turn?.files ?? [];
    this.terminal.clear();
    this.terminal.show([{ kind: "note", text: banner }], { kind: "nothing" });
    [this.turn, this.hasStarted] = [undefined, true];
    this.section.dataset.state = "running";
    for (const [name] of changed) this.hearFile(name, this.folder.files.get(name) ?? null);
    void this.drive();
    return true;
  }

  send(action: Action): void {
    const last = this.actions.at(-1);
    const isOutdated =
      (action.kind === "point" && last?.kind === "point") ||
      (action.kind === "file" && last?.kind === "file" && last.name === action.name);
    if (isOutdated) this.actions.pop();
    this.actions.push(action);
    void this.drive();
  }

  complete(before: string): Promise<Completion> {
    return this.remote.call("complete", before);
  }

  async mayEnter(text: string): Promise<boolean> {
    return !(await this.remote.call("wouldLeave", text)) || this.mayLeave();
  }

  /** A paused guest takes none of the host's time. */
  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    void this.drive();
  }

  private mayLeave(): boolean {
    return !this.turn?.warning || confirm(`${this.turn.warning} Leave anyway?`);
  }

  /** The page asks for each turn, so a guest can print no faster than the page can show. */
  private async drive(): Promise<void> {
    if (this.isDriving || !this.hasStarted) return;
    this.isDriving = true;
    const hasWork = () => (this.turn?.state ?? "running") === "running" || this.actions.length > 0;
    try {
      while (!this.isPaused && hasWork()) {
        const turn = await this.remote.call("turn", this.actions.splice(0), this.fullSpeed.checked);
        this.show(turn);
        if (turn.state === "running" && turn.waitMs > 0) {
          await new Promise((resolve) => setTimeout(resolve, turn.waitMs));
        }
      }
    } catch (error) {
      this.hasStarted = false;
      part(":scope > .alert", this.section).textContent = `error: ${messageOf(error)}`;
    }
    this.isDriving = false;
  }

  private show(turn: Turn): void {
    this.turn = turn;
    this.onTurn?.(turn);
    this.screen.draw(turn.screen, turn.hasOwnCursor);
    this.terminal.show(turn.pieces, turn.wish);
    for (const [name, bytes] of turn.files) this.folder.set(name, bytes, this.hearFile);
    const state = { running: "Running:", idle: "Waiting after", ended: "Ended after" }[turn.state];
    part(".clock", this.section).textContent = `${state} ${counted(turn.cycles, "cycle")}`;
    this.section.dataset.state = turn.state;
  }
}
