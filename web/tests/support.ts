// The built site in Chromium, and the native program to compare it with.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, type TestContext } from "node:test";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
const scratch = mkdtempSync(join(tmpdir(), "reptil-web-"));

const onPath = (process.env.PATH ?? "").split(delimiter).map((it) => join(it, "chromium"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath.find((path) => existsSync(path)),
  args: ["--disable-gpu", "--disable-quic"],
});
const server = spawn(join(TARGET, "debug/xtask"), ["web", "--serve", "0", "--no-build"]);
const [greeting] = (await once(createInterface(server.stdout), "line")) as [string];
export const SITE = /http:\S+/.exec(greeting)?.[0] ?? assert.fail(greeting);

after(async () => {
  server.kill();
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** Opens the page as a new visitor. The test fails on any error, or any request elsewhere. */
export async function visit(
  test: TestContext,
  fragment: string,
  options: BrowserContextOptions & { before?: () => void } = {},
): Promise<Page> {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...options });
  const troubles: string[] = [];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => troubles.push(error.error().message));
  context.on("console", (it) => it.type() === "error" && troubles.push(it.text()));
  context.on("request", (request) => {
    const isOurs = request.url().startsWith(SITE) && request.method() === "GET";
    if (!isOurs) troubles.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(troubles, []);
  });
  if (options.before) await context.addInitScript(options.before);
  const page = await context.newPage();
  await page.goto(SITE + fragment);
  return page;
}

/** Runs the native program in a scratch folder, and gives all that it prints. */
export function native(...args: string[]): string {
  const run = spawnSync(join(TARGET, "debug/reptil"), args, { cwd: scratch, encoding: "utf8" });
  assert.ifError(run.error);
  return run.stdout + run.stderr;
}

/** The path of a file in that folder, which is written first if there are `contents`. */
export function file(name: string, contents?: string | Uint8Array): string {
  if (contents !== undefined) writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

export async function drop(page: Page, path: string): Promise<void> {
  const [name = "", bytes] = [path.split("/").at(-1), readFileSync(path).toString("base64")];
  await page.evaluate(
    ({ name, bytes }) => {
      const dataTransfer = new DataTransfer();
      const contents = Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0));
      dataTransfer.items.add(new File([contents], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    { name, bytes },
  );
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Waits until what is shown at `selector` has `text` in it, and gives all of it. */
export async function shows(page: Page, selector: string, text: string | RegExp): Promise<string> {
  const found = page.locator(selector).filter({ hasText: text, visible: true });
  await found.waitFor();
  return (await found.textContent()) ?? "";
}

export async function atPrompt(page: Page): Promise<void> {
  await page.locator(".terminal[data-wish=line]").filter({ visible: true }).waitFor();
}

export async function enter(page: Page, line: string): Promise<void> {
  await atPrompt(page);
  const input = page.getByRole("textbox", { name: "Console input" });
  await input.fill(line);
  await input.press("Enter");
}

/** The screen as rows of `#` and `.`, from the canvas or else from a PNG of the native program's. */
export function pixels(page: Page, png?: string): Promise<string[]> {
  return page.evaluate(
    async (png) => {
      const shown = [...document.querySelectorAll("canvas")].find((it) => it.offsetParent);
      const bytes = Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0));
      const context = new OffscreenCanvas(512, 342).getContext("2d");
      if (!shown || !context) throw new Error("there is no screen");
      context.drawImage(png ? await createImageBitmap(new Blob([bytes])) : shown, 0, 0, 512, 342);
      const { data } = context.getImageData(0, 0, 512, 342);
      const row = (v: number) =>
        Array.from({ length: 512 }, (_, h) => (data[4 * (512 * v + h)] ? "." : "#")).join("");
      return Array.from({ length: 342 }, (_, v) => row(v));
    },
    png ? readFileSync(png).toString("base64") : "",
  );
}

/** Tries `check` until it passes, for a state that no element shows. */
export async function soon(check: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
