// The one folder that every guest in the page shares, and that the browser keeps.

import { MEGABYTE, read } from "../page.js";
import type { Bytes } from "../protocol.js";
import { Store } from "./store.js";

// A guest's own writes meet the same limits, in crates/web/src/session/files.rs.
const MAX_FILE_BYTES = 8 * MEGABYTE;
const MAX_FOLDER_BYTES = 64 * MEGABYTE;
const MAX_FILES = 1000;

type Change = [name: string, bytes: Bytes | null];
type Listener = (...change: Change) => void;

export class Folder {
  readonly files = new Map<string, Bytes>();
  /** Why each file that the browser would not keep is only in memory. */
  readonly unkept = new Map<string, string>();
  /** Why nothing at all can be kept. */
  refusal?: string;
  readonly ready: Promise<void>;
  /** Called for a change that another has made. */
  readonly listeners = new Set<Listener>();
  /** Called when there is anything new to show. */
  readonly watchers = new Set<() => void>();

  private store?: Store;
  private readonly unwritten = new Set<string>();
  private isWriting = false;
  private readonly otherTabs = new BroadcastChannel("reptil.files");

  constructor() {
    this.ready = this.load();
    this.otherTabs.onmessage = ({ data }: MessageEvent<Change>) => {
      // What this tab has failed to keep exists nowhere else.
      if (!this.unkept.has(data[0])) this.apply(data);
    };
  }

  /** Changes a file, and tells every listener but `author`. With no bytes, removes it. */
  set(name: string, bytes: Bytes | null, author?: Listener): void {
    this.apply([name, bytes], author);
    this.unwritten.add(name);
    if (!this.isWriting) void this.write();
  }

  /** Copies in a file of the user's. It replaces another only if they let it. */
  async add(file: File): Promise<void> {
    const { name, bytes } = await read(file, MAX_FILE_BYTES);
    await this.ready;
    const others = [...this.files].filter(([other]) => other !== name);
    const used = others.reduce((sum, [, other]) => sum + other.length, 0);
    if (used + bytes.length > MAX_FOLDER_BYTES || others.length >= MAX_FILES) {
      const limits = `${MAX_FOLDER_BYTES / MEGABYTE} MB in ${MAX_FILES} files`;
      throw new Error(`cannot add ${name}: the folder holds at most ${limits}`);
    }
    if (!this.files.has(name) || confirm(`Replace the file ${name}?`)) this.set(name, bytes);
  }

  hasUnkept(): boolean {
    return this.isWriting || this.unkept.size > 0;
  }

  private async load(): Promise<void> {
    try {
      const store = await Store.open();
      for (const [name, bytes] of await store.all()) this.files.set(name, bytes);
      this.store = store;
    } catch (error) {
      this.refusal = reason(error);
    }
    this.announce();
  }

  private apply([name, bytes]: Change, author?: Listener): void {
    if (bytes) this.files.set(name, bytes);
    else this.files.delete(name);
    for (const listener of this.listeners) if (listener !== author) listener(name, bytes);
    this.announce();
  }

  /** One write at a time, so that a guest that saves in a loop cannot pile them up. */
  private async write(): Promise<void> {
    this.isWriting = true;
    for (const name of this.unwritten) {
      this.unwritten.delete(name);
      const bytes = this.files.get(name);
      try {
        if (!this.store && bytes) throw new Error("there is no store");
        await this.store?.set(name, bytes);
        this.unkept.delete(name);
        this.otherTabs.postMessage([name, bytes ?? null] satisfies Change);
        // A deletion may have made room for the others.
        if (!bytes) for (const other of this.unkept.keys()) this.unwritten.add(other);
      } catch (error) {
        this.unkept.set(name, this.refusal ?? reason(error));
      }
    }
    this.isWriting = false;
    this.announce();
  }

  private announce(): void {
    for (const watcher of this.watchers) watcher();
  }
}

function reason(error: unknown): string {
  const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
  return isFull ? "the browser's store is full" : "the browser refuses to store files";
}
