// "Check a log": `reptil check`, with its options as a form.

import { attempt, find, make, part, printable } from "./dom.js";
import { MAX_IMAGE_BYTES, type Page, checkSize, onChoice } from "./page.js";
import type { Report } from "./protocol.js";
import { Remote } from "./remote.js";

/** Three steps of an emulator whose ASL forgets the overflow flag. */
const SAMPLE = `\
D0=00002000 D1=00000005 SR=2700 000400: E340  asl.w #1, D0
D0=00004000 D1=00000005 SR=2700 000402: 5241  addq.w #1, D1
D0=00004000 D1=00000006 SR=2700 000404: E340  asl.w #1, D0
D0=00008000 D1=00000006 SR=2708 000406: 4E71  nop
`;

/** The report's styles, by the terminal's codes for them. */
const STYLES = new Map([
  ["1", "strong"],
  ["31", "bad"],
  ["32", "good"],
]);

export class CheckPage implements Page {
  private readonly form: HTMLFormElement;
  private log?: File;
  private job?: Remote;

  constructor(private readonly section: HTMLElement) {
    this.form = find("form", HTMLFormElement, section);
    onChoice(find("#log-file", HTMLInputElement), (files) => this.take(files));
    part("#log-sample").onclick = () => this.take([new File([SAMPLE], "sample.log")]);
    part("#log-stop").onclick = () => this.job?.end("the check was stopped");
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.take(this.log ? [this.log] : []);
    };
  }

  take(files: File[]): void {
    attempt(this.section, async () => {
      const [log, ...others] = files;
      if (!log) throw new Error("choose a log first");
      if (others.length > 0) throw new Error("drop one log; its image goes under Options");
      await this.check((this.log = log));
    });
  }

  private async check(log: File): Promise<void> {
    const image = find("#log-image", HTMLInputElement).files?.[0] ?? null;
    if (image) checkSize(image, MAX_IMAGE_BYTES);
    const options = [...new FormData(this.form)].flatMap(([name, value]): [string, string][] =>
      typeof value === "string" && value.trim() ? [[name, value.trim()]] : [],
    );
    const [busy, progress] = [part("#log-busy"), find("#log-busy progress", HTMLProgressElement)];
    this.job?.end("another check has begun");
    const job = (this.job = new Remote());
    job.onProgress = (share) => (progress.value = share);
    [progress.value, busy.hidden, part("#log-result").hidden] = [0, false, true];
    try {
      show(log.name, await job.call("check", log, image, options));
    } catch (error) {
      if (this.job === job) throw error;
    } finally {
      job.end("the check is over");
      if (this.job === job) busy.hidden = true;
    }
  }
}

function show(name: string, report: Report): void {
  const errors = report.errors.map((error) => make("span", "bad", `error: ${error}\n`));
  part("#log-name").textContent = name;
  part("#log-report").replaceChildren(...styled(report.text), ...errors);
  part("#log-result").dataset.verdict = report.verdict;
  part("#log-result").hidden = false;
}

function styled(text: string): HTMLElement[] {
  const [plain = "", ...marked] = text.split("\x1B[");
  let styles: string[] = [];
  const spans = marked.map((piece) => {
    const end = piece.indexOf("m");
    const style = STYLES.get(piece.slice(0, end));
    styles = style ? [...styles, style] : [];
    return make("span", styles.join(" "), printable(piece.slice(end + 1)));
  });
  return [make("span", "", printable(plain)), ...spans];
}
