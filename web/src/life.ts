// "Play Life", or whatever ROM or application is dropped in.

import { attempt, find, part } from "./dom.js";
import type { Folder } from "./folder/folder.js";
import { listFiles } from "./folder/list.js";
import { MAX_IMAGE_BYTES, type Page, onChoice, read } from "./page.js";
import type { Start } from "./protocol.js";
import { Station } from "./station/station.js";

export class LifePage implements Page {
  private readonly station: Station;
  /** Whether the guest has been used. Only Life can say whether it holds work that is not saved. */
  private isUsed = false;

  constructor(
    private readonly section: HTMLElement,
    private readonly folder: Folder,
  ) {
    this.station = new Station(section, folder);
    this.station.onTurn = ({ isLife, pieces, wish }) => {
      part("#life-keys").hidden = !isLife;
      if (pieces.length > 0 || wish.kind !== "nothing") part(".terminal", section).hidden = false;
    };
    for (const control of section.querySelectorAll<HTMLElement>("[data-key]")) {
      const { key = "", command } = control.dataset;
      control.onclick = () => this.station.send({ kind: "press", key, command: command === "" });
    }
    for (const use of ["pointerdown", "keydown"]) {
      part("canvas", section).addEventListener(use, () => (this.isUsed = true));
    }
    part("#life-again").onclick = () => attempt(section, () => this.start({ kind: "life" }));
    onChoice(find("#life-file", HTMLInputElement), (files) => this.take(files));
    listFiles(section, folder, (file) => {
      attempt(section, () => this.start({ kind: "file", file }));
    });
    attempt(section, () => this.start({ kind: "life" }));
  }

  show(): void {
    this.station.setPaused(false);
  }

  hide(): void {
    this.station.setPaused(true);
  }

  /** The first file runs. The others go in the folder, where it can open them. */
  take([first, ...documents]: File[]): void {
    attempt(this.section, async () => {
      if (!first) return;
      const file = await read(first, MAX_IMAGE_BYTES);
      for (const document of documents) await this.folder.add(document);
      await this.start({ kind: "file", file });
    });
  }

  wouldLose(): boolean {
    return Boolean(this.station.turn?.warning);
  }

  private async start(start: Start): Promise<void> {
    const { turn } = this.station;
    const mayHoldWork = this.isUsed && turn?.state !== "ended" && !turn?.isLife;
    if (mayHoldWork && !confirm("What is on the screen is lost unless it is saved. Go on?")) return;
    if (!(await this.station.start(start))) return;
    this.isUsed = false;
    part(".terminal", this.section).hidden = true;
    part("canvas", this.section).focus({ preventScroll: true });
  }
}
