import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { ROOT, drop, file, native, pixels, press, shows, soon, visit } from "./support.js";

/** The part of the screen that the cells are in, without the menus, the title and the cursor. */
const board = (rows: string[]) => rows.slice(60, 330).map((row) => row.slice(30, 490));

async function hasBoardOf(page: Page, pattern: string, generations: number): Promise<void> {
  native("life", pattern, "--generations", String(generations), "--screenshot", "life.png");
  const expected = board(await pixels(page, file("life.png")));
  assert.ok(expected.join("").includes("#"));
  await soon(async () => assert.deepEqual(board(await pixels(page)), expected));
}

test("a dropped pattern evolves as it does natively", async (t) => {
  const page = await visit(t, "#life");
  const pattern = file("r.cells", ".OO\nOO.\n.O.\n");
  await drop(page, pattern);
  await hasBoardOf(page, pattern, 0);
  await press(page, "Step");
  await hasBoardOf(page, pattern, 1);
  await page.locator("#life-page canvas").press("Space");
  await hasBoardOf(page, pattern, 2);
});

test("a touch at a phone's width turns a cell over", async (t) => {
  const page = await visit(t, "#life", { hasTouch: true, viewport: { width: 375, height: 700 } });
  const pattern = file("block.cells", "OO\nOO\n");
  await drop(page, pattern);
  await hasBoardOf(page, pattern, 0);
  const canvas = page.locator("#life-page canvas");
  const scale = ((await canvas.boundingBox())?.width ?? 0) / 512;
  const near = async () => (await pixels(page)).slice(96, 105).map((row) => row.slice(96, 105));
  assert.ok(!(await near()).join("").includes("###"));
  await canvas.tap({ position: { x: 100 * scale, y: 100 * scale } });
  // Take the cursor away from the cell.
  await canvas.hover({ position: { x: 300, y: 200 } });
  await soon(async () => assert.equal((await near()).filter((it) => it.includes("###")).length, 3));

  const question = page.waitForEvent("dialog").then(async (dialog) => {
    await dialog.dismiss();
    return dialog.message();
  });
  await press(page, "Restart Life");
  assert.match(await question, /The drawing is not saved/);
});

test("the guest never runs ahead of a real Macintosh", async (t) => {
  const started = Date.now();
  const page = await visit(t, "#life");
  const text = await shows(page, ".clock", /\d\d,\d{3},\d{3} cycles/);
  const seconds = Number(text.replace(/\D/g, "")) / 7_833_600;
  assert.ok(seconds <= (Date.now() - started) / 1000 + 0.1, text);
});

test("a dropped ROM ends with the native output and cycle count", async (t) => {
  const page = await visit(t, "#life");
  await drop(page, join(ROOT, "roms/kernel.rom"));
  const cycles = (await shows(page, ".clock", "Ended")).replace(/\D/g, "");
  assert.equal(await shows(page, ".transcript", "passes"), native("run", "kernel"));
  assert.match(native("run", "kernel", "--stats"), new RegExp(` CYC=${cycles} `));
});

test("a dropped application draws what it does natively", async (t) => {
  const page = await visit(t, "#life");
  native("asm", join(ROOT, "examples/sketch.asm"), "-o", "Sketch.macbin");
  native("run", "Sketch.macbin", "--cycles", "20000000", "--screenshot", "sketch.png");
  await drop(page, file("Sketch.macbin"));
  const expected = await pixels(page, file("sketch.png"));
  await soon(async () => assert.deepEqual(await pixels(page), expected));
});

test("bad files get the command line's messages", async (t) => {
  const page = await visit(t, "#life");
  for (const [command, name, contents] of [
    ["life", "<b>high.rle", "x = 1, y = 1, rule = B36/S23\no!\n"],
    ["life", "wide.rle", "x = 200, y = 1\n200o!\n"],
    ["run", "cut.rom", readFileSync(join(ROOT, "roms/life.rom")).subarray(0, 500)],
    ["run", "empty.rom", ""],
    ["run", "zeros.bin", new Uint8Array(64).fill(0xff)],
  ] as const) {
    await drop(page, file(name, contents));
    assert.equal(await shows(page, "#life-page > .alert", name), native(command, name).trimEnd());
  }
});
