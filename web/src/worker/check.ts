import type { Reply, Report } from "../protocol.js";
import { Checker } from "./reptil.js";

const CHUNK_BYTES = 1 << 20;

export function check(log: File, image: File | null, options: [string, string][]): Report {
  const checker = Checker.new();
  try {
    for (const [name, value] of options) checker.set(name, value);
    if (image) checker.set_image(image.name, bytesOf(image));
    return JSON.parse(checker.check_source(log.name, sourceOf(log))) as Report;
  } finally {
    checker.free();
  }
}

function bytesOf(blob: Blob): Uint8Array {
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
}

/** Holds one chunk at a time, and tells the page how far it has come. */
function sourceOf(file: File) {
  let chunk: Uint8Array = new Uint8Array();
  let offset = 0;
  return {
    fill(buffer: Uint8Array): number {
      if (chunk.length === 0 && offset < file.size) {
        postMessage({ progress: offset / file.size } satisfies Reply);
        chunk = bytesOf(file.slice(offset, offset + CHUNK_BYTES));
        offset += chunk.length;
      }
      const part = chunk.subarray(0, buffer.length);
      buffer.set(part);
      chunk = chunk.subarray(part.length);
      return part.length;
    },
  };
}
