// The Macintosh's screen, mouse and keyboard.

import type { Action, Bytes } from "../protocol.js";

const [WIDTH, HEIGHT] = [512, 342];
const [BLACK, WHITE] = [0xff000000, 0xffffffff];

/** The browser's names for keys, and those of event scripts. Tab is left to move the focus. */
const NAMED_KEYS = new Map([
  ["Enter", "return"],
  ["Backspace", "backspace"],
  ["Escape", "escape"],
  ["ArrowLeft", "left"],
  ["ArrowRight", "right"],
  ["ArrowUp", "up"],
  ["ArrowDown", "down"],
]);

/** The Macintosh's key for an event, if it has one. Ctrl stands in for the command key. */
export function pressOf(event: KeyboardEvent): Action | undefined {
  const key = NAMED_KEYS.get(event.key) ?? (event.key.length === 1 ? event.key : undefined);
  // AltGr comes as Ctrl and Alt.
  const command = (event.ctrlKey && !event.altKey) || event.metaKey;
  return key === undefined ? undefined : { kind: "press", key, command };
}

export class Screen {
  private readonly image = new ImageData(WIDTH, HEIGHT);
  private shown?: Bytes;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    send: (action: Action) => void,
  ) {
    const point = ({ clientX, clientY }: PointerEvent) => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const within = (share: number, size: number) =>
        Math.max(0, Math.min(size - 1, Math.floor(share * size)));
      const [h, v] = [(clientX - left) / width, (clientY - top) / height];
      send({ kind: "point", h: within(h, WIDTH), v: within(v, HEIGHT) });
    };
    canvas.onpointermove = (event) => {
      if (event.isPrimary) point(event);
    };
    canvas.onpointerdown = (event) => {
      if (!event.isPrimary || event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      point(event);
      send({ kind: "click", isDown: true });
    };
    canvas.onlostpointercapture = (event) => {
      if (event.isPrimary) send({ kind: "click", isDown: false });
    };
    canvas.onkeydown = (event) => {
      const press = pressOf(event);
      if (!press) return;
      event.preventDefault();
      send(press);
    };
  }

  draw(rows: Bytes, hasOwnCursor: boolean): void {
    this.canvas.classList.toggle("has-own-cursor", hasOwnCursor);
    if (this.shown?.every((byte, index) => byte === rows[index])) return;
    this.shown = rows;
    const pixels = new Uint32Array(this.image.data.buffer);
    rows.forEach((byte, index) => {
      for (let bit = 0; bit < 8; bit++) {
        pixels[8 * index + bit] = byte & (0x80 >> bit) ? BLACK : WHITE;
      }
    });
    this.canvas.getContext("2d")?.putImageData(this.image, 0, 0);
  }
}
