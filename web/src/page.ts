import type { Named } from "./protocol.js";

/** One of the four parts. */
export interface Page {
  /** `query` is what follows `?` in the address's fragment. */
  show?(query: URLSearchParams): void;
  hide?(): void;
  /** Takes the files that are dropped on it. */
  take?(files: File[]): void;
  /** Whether leaving would lose work. */
  wouldLose?(): boolean;
}

export const MEGABYTE = 1 << 20;
/** As on the command line. */
export const MAX_IMAGE_BYTES = 64 * MEGABYTE;

export function checkSize(file: File, limit: number): void {
  if (file.size <= limit) return;
  const most = limit / MEGABYTE;
  throw new Error(`cannot read ${file.name}: it is larger than the limit of ${most} MB`);
}

export async function read(file: File, limit: number): Promise<Named> {
  checkSize(file, limit);
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new Error(`cannot read ${file.name}: it is a folder, or has gone`);
  }
}

/** Hands on what is chosen in a file input, even if it is the same as last time. */
export function onChoice(input: HTMLInputElement, take: (files: File[]) => void): void {
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) take(files);
  };
}
