import type { Calls, Reply, Request } from "./protocol.js";

type Waiter = { resolve(value: unknown): void; reject(error: Error): void };

/** A worker whose calls are promises. They are answered in order. */
export class Remote {
  onProgress?: (share: number) => void;
  private readonly worker = new Worker(new URL("worker/main.js", import.meta.url), {
    type: "module",
  });
  private readonly waiters = new Map<number, Waiter>();
  private lastId = 0;
  private failure?: Error;

  constructor() {
    this.worker.onerror = () => this.end("the emulator did not load; reload the page to try again");
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("progress" in data) {
        this.onProgress?.(data.progress);
        return;
      }
      const waiter = this.waiters.get(data.id);
      this.waiters.delete(data.id);
      if ("error" in data) waiter?.reject(new Error(data.error));
      else waiter?.resolve(data.value);
    };
  }

  call<K extends keyof Calls>(name: K, ...args: Parameters<Calls[K]>) {
    return new Promise<ReturnType<Calls[K]>>((resolve, reject) => {
      if (this.failure) throw this.failure;
      const id = ++this.lastId;
      this.waiters.set(id, { resolve, reject });
      this.worker.postMessage({ id, name, args } satisfies Request);
    });
  }

  /** Stops the worker whatever it is doing. Every call, waiting or to come, fails with `why`. */
  end(why: string): void {
    this.worker.terminate();
    this.failure = new Error(why);
    for (const waiter of this.waiters.values()) waiter.reject(this.failure);
    this.waiters.clear();
  }
}
