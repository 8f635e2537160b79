// "Watch the kernel": the tour and the controls, which both only ask the worker for a step.

import { attempt, button, counted, find, make, part, printable } from "../dom.js";
import type { Page } from "../page.js";
import type { Move, Unit, View } from "../protocol.js";
import { Remote } from "../remote.js";
import { drawArrows } from "./arrows.js";
import { drawDiagram } from "./diagram.js";
import { drawListing } from "./listing.js";
import { narrate } from "./narration.js";
import { BARE_KERNEL, type Caption, OWN_LINE, STOPS } from "./stops.js";

export class KernelPage implements Page {
  private readonly remote = new Remote();
  private readonly diagram = part("#diagram");
  private readonly slider = find("#timeline", HTMLInputElement);
  /** The line of the run that the worker holds. */
  private line?: string | null;
  private view?: View;
  private stop = 0;
  /** Changes whenever playing starts or stops, which ends any older loop. */
  private playing?: symbol;
  private requests = 0;

  constructor(private readonly section: HTMLElement) {
    for (const control of section.querySelectorAll<HTMLElement>("[data-unit]")) {
      const { unit, count } = control.dataset;
      control.onclick = () => this.step([unit as Unit, Number(count)]);
    }
    const dots = STOPS.map(({ title }, index) => button("", () => this.visit(index), title));
    part("#tour-dots").append(...dots);
    part("#tour-back").onclick = () => this.visit(this.stop - 1);
    part("#tour-next").onclick = () => {
      const isAway = part("#tour").matches(".is-own");
      this.visit(isAway ? this.stop : (this.stop + 1) % STOPS.length);
    };
    part("#tour-return").onclick = () => this.visit(this.stop);
    part("#play").onclick = () => (this.playing ? this.hide() : this.play());
    part("#demo").onclick = () => this.leaveTour(null);
    part("#line-form").onsubmit = (event) => {
      event.preventDefault();
      this.leaveTour(find("#line-text", HTMLInputElement).value);
    };
    this.slider.oninput = () => {
      if (this.requests === 0) this.slide();
    };
    this.slider.onchange = () => this.slide();
    addEventListener("keydown", (event) => this.obey(event));
    new ResizeObserver(() => drawArrows(this.diagram)).observe(this.diagram);
    this.visit(0);
  }

  hide(): void {
    this.playing = undefined;
    part("#play").textContent = "Play";
  }

  private obey(event: KeyboardEvent): void {
    const count = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const isTyping = event.target instanceof Element && event.target.matches("input, select");
    if (!count || isTyping || this.section.hidden || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (event.repeat && this.requests > 0) return;
    this.step([event.ctrlKey ? "word" : event.shiftKey ? "token" : "instruction", count]);
  }

  private step(move: Move): void {
    this.ask(() => this.remote.call("move", [move], false));
  }

  private slide(): void {
    this.ask(() => this.remote.call("goTo", this.slider.valueAsNumber));
  }

  private async record(line: string | null): Promise<View> {
    this.line = line;
    try {
      return await this.remote.call("record", line);
    } catch (error) {
      this.line = undefined;
      throw error;
    }
  }

  private leaveTour(line: string | null): void {
    this.ask(async () => {
      const view = await this.record(line);
      this.announce(line === null ? BARE_KERNEL : OWN_LINE, true);
      part("#tour-next").textContent = "Back to the tour";
      part("#tour").scrollIntoView({ block: "nearest" });
      return view;
    });
  }

  private announce({ title, text }: Caption, isOwn: boolean): void {
    part("#tour-title").textContent = title;
    part("#tour-text").replaceChildren(...text);
    part("#tour").classList.toggle("is-own", isOwn);
  }

  private visit(index: number): void {
    const stop = STOPS[index];
    if (!stop) return;
    this.stop = index;
    this.announce(stop, false);
    part("#tour-next").textContent = index + 1 < STOPS.length ? "Continue" : "Start again";
    part("#tour-back").ariaDisabled = String(index === 0);
    [...part("#tour-dots").children].forEach((dot, other) => {
      dot.ariaCurrent = other === index ? "step" : null;
    });
    this.ask(async () => {
      // Both are asked for at once, so that no other request comes between them.
      const recorded = stop.line === this.line ? undefined : this.record(stop.line);
      const [, view] = await Promise.all([recorded, this.remote.call("move", stop.moves, true)]);
      return view;
    }, true);
  }

  private play(): void {
    const playing = (this.playing = Symbol());
    const speed = find("#speed", HTMLSelectElement);
    part("#play").textContent = "Pause";
    attempt(this.section, async () => {
      let isAtEnd = this.view?.step === this.view?.last;
      while (this.playing === playing) {
        const [unit, pause] = speed.value.split(" ");
        const view = await this.remote.call("move", [[unit as Unit, 1]], isAtEnd);
        this.draw(view, false);
        isAtEnd = view.step === view.last;
        if (isAtEnd) this.hide();
        await new Promise((resolve) => setTimeout(resolve, Number(pause)));
      }
    });
  }

  private ask(request: () => Promise<View>, isOnTour = false): void {
    this.hide();
    this.requests++;
    this.section.ariaBusy = "true";
    attempt(this.section, async () => {
      try {
        this.draw(await request(), isOnTour);
      } finally {
        this.section.ariaBusy = String(--this.requests > 0);
      }
    });
  }

  private draw(view: View, isOnTour: boolean): void {
    this.view = view;
    const { picture, line } = view;
    part("#tour").classList.toggle("is-left", !isOnTour);
    drawListing(part("#listing tbody"), view.listing, picture);
    this.diagram.hidden = !picture;
    if (picture) drawDiagram(this.diagram, picture);
    drawArrows(this.diagram);
    part("#instruction").textContent = picture?.instruction ?? "";
    part("#narration").ariaLive = this.playing ? "off" : "polite";
    part("#narration").replaceChildren(
      ...(picture ? narrate(view, picture) : ["The line has written over the kernel."]),
    );

    const [before = "", word = "", after = ""] = (line ?? []).map(printable);
    part("#line").replaceChildren(...(line ? [before, make("mark", "", word), after] : []));
    part("#console").textContent = printable(view.console);
    part("#console").scrollTop = part("#console").scrollHeight;
    for (const control of this.section.querySelectorAll<HTMLButtonElement>("[data-unit=word]")) {
      control.disabled = view.words.length === 0;
    }
    [this.slider.min, this.slider.max] = [String(view.first), String(view.last)];
    this.slider.valueAsNumber = view.step;
    const counts = [counted(view.step, "instruction"), counted(view.cycles, "cycle")];
    part("#counts").textContent = this.slider.ariaValueText = counts.join(", ");
  }
}
