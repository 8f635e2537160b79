// "Use REPTIL": the prompt, a program beside it, the examples, and links that carry a program.

import { attempt, button, find, memo, part } from "./dom.js";
import type { Folder } from "./folder/folder.js";
import { listFiles } from "./folder/list.js";
import type { Page } from "./page.js";
import type { Example, Named } from "./protocol.js";
import { Station } from "./station/station.js";

const BANNER = `\
REPTIL, on the 78-byte kernel of 1987. Numbers are in hex until you type DEC.
HELP shows how to start, and 'DUP HELP explains a verb.
`;

const MAX_LINK_CHARACTERS = 4000;

export class PromptPage implements Page {
  private readonly station: Station;
  private readonly program = find("#program", HTMLTextAreaElement);
  /** The user's own text, which an example or a link hides but does not replace. */
  private draft = memo.get("program") ?? "";
  private isDraftKept = true;
  /** The saved system that programs run on, if it is not the built-in one. */
  private system?: Named;

  constructor(
    private readonly section: HTMLElement,
    private readonly folder: Folder,
  ) {
    this.station = new Station(section, folder);
    this.display(this.draft);
    this.program.oninput = () => this.keepDraft();
    part("#program-mine").onclick = () => this.display(this.draft);
    part("#program-run").onclick = () => this.run("program", this.program.value, this.system);
    part("#program-link").onclick = () => attempt(section, () => this.link());
    part("#prompt-stop").onclick = () => this.station.send({ kind: "interrupt" });
    part("#prompt-again").onclick = () => attempt(section, () => this.boot());
    listFiles(section, folder, (file) => attempt(section, () => this.open(file)));
    attempt(section, async () => {
      await this.station.start({ kind: "language" }, BANNER);
      const examples = await this.station.remote.call("examples");
      part("#examples").append(...examples.map((it) => button(it.name, () => this.try(it))));
    });
  }

  show(query: URLSearchParams): void {
    const text = query.get("program");
    if (text === null) {
      this.station.terminal.focus();
    } else if (text.length > MAX_LINK_CHARACTERS) {
      part(":scope > .alert", this.section).textContent = `error: ${tooLong().message}`;
    } else {
      this.display(text, "This program came in the link. Read it: it runs only if you press Run.");
      this.program.scrollIntoView({ block: "center" });
    }
  }

  take(files: File[]): void {
    attempt(this.section, async () => {
      for (const file of files) await this.folder.add(file);
      part(".files", this.section).scrollIntoView({ block: "nearest" });
    });
  }

  wouldLose(): boolean {
    return Boolean(this.station.turn?.warning) || !this.isDraftKept;
  }

  private async boot(system?: Named, program?: Named): Promise<void> {
    const banner = program ? "" : system ? `${system.name}, as it was saved.\n` : BANNER;
    if (!(await this.station.start({ kind: "language", system, program }, banner))) return;
    this.system = system;
    this.station.terminal.focus();
    part(".terminal", this.section).scrollIntoView({ block: "nearest" });
  }

  private async open(file: Named): Promise<void> {
    const isSystem = await this.station.remote.call("isRom", file.bytes);
    await (isSystem ? this.boot(file) : this.boot(this.system, file));
  }

  private run(name: string, text: string, system?: Named): void {
    attempt(this.section, () => this.boot(system, { name, bytes: new TextEncoder().encode(text) }));
  }

  private try({ name, text }: Example): void {
    // As on the command line, only a program that is meant to be watched is slowed down.
    this.station.fullSpeed.checked = !text.includes("--window");
    this.display(text, `This is examples/${name}.rep. Change it, and run it again.`);
    this.run(`${name}.rep`, text);
  }

  private display(text: string, note = ""): void {
    this.program.value = text;
    this.program.scrollTop = 0;
    part("#program-note").textContent = note;
    part("#program-mine").hidden = text === this.draft || !this.draft;
  }

  private keepDraft(): void {
    const hidesDraft = !part("#program-mine").hidden;
    if (hidesDraft && !confirm("Make this your program, in place of the one that you wrote?")) {
      this.display(this.draft);
      return;
    }
    this.draft = this.program.value;
    this.isDraftKept = memo.set("program", this.draft);
    part("#program-mine").hidden = true;
    part("#program-note").textContent = this.isDraftKept
      ? ""
      : "The browser does not keep this text. Copy it before you leave.";
  }

  /** The program goes in the fragment, which a browser sends to no server. */
  private async link(): Promise<void> {
    const program = this.program.value;
    if (program.length > MAX_LINK_CHARACTERS) throw tooLong();
    history.replaceState(null, "", `#reptil?${new URLSearchParams({ program }).toString()}`);
    let note = "The link is copied, and is in the address bar.";
    try {
      await navigator.clipboard.writeText(location.href);
    } catch {
      note = "The link is in the address bar.";
    }
    part("#program-note").textContent = note;
  }
}

function tooLong(): Error {
  return new Error(`a link carries a program of at most ${MAX_LINK_CHARACTERS} characters`);
}
