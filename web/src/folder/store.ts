// The files in IndexedDB, by name.

import type { Bytes } from "../protocol.js";

const FILES = "files";

export class Store {
  private constructor(private readonly database: IDBDatabase) {}

  static async open(): Promise<Store> {
    const request = indexedDB.open("reptil", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(FILES);
    return new Store(await outcome(request));
  }

  async all(): Promise<[string, Bytes][]> {
    const files = this.database.transaction(FILES).objectStore(FILES);
    const [names, contents] = await Promise.all([
      outcome(files.getAllKeys()),
      outcome(files.getAll()),
    ]);
    return names.map((name, index) => [name as string, contents[index] as Bytes]);
  }

  /** Replaces a file whole or not at all. With no bytes, removes it. */
  set(name: string, bytes: Bytes | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const transaction = this.database.transaction(FILES, "readwrite", { durability: "strict" });
      // A full store shows only when the transaction commits.
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error ?? new Error("it was aborted"));
      const files = transaction.objectStore(FILES);
      if (bytes) files.put(bytes, name);
      else files.delete(name);
    });
  }
}

function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("it failed"));
  });
}
