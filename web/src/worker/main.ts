// A worker. Each part of the page has its own, so that no guest can hold up the page or another.

import type { Calls, Reply, Request } from "../protocol.js";
import { check } from "./check.js";
import init from "./reptil.js";
import * as session from "./session.js";
import * as stepper from "./stepper.js";

const calls: Calls = { ...stepper, ...session, check };
const ready = init({ module_or_path: new URL("reptil_bg.wasm", import.meta.url) });

async function answer({ id, name, args }: Request): Promise<Reply> {
  try {
    await ready;
    return { id, value: (calls[name] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { id, error: error instanceof Error ? error.message : String(error) };
  }
}

onmessage = async (event: MessageEvent<Request>) => postMessage(await answer(event.data));
