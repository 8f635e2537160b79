import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, drop, file, native, press, shows, visit } from "./support.js";

test("a log's report is the command line's", async (t) => {
  const page = await visit(t, "#check");
  // It is read in several parts.
  native("trace", "life", "--steps", "20000", "-o", "life.log");
  const log = readFileSync(file("life.log"), "utf8");
  assert.ok(log.length > 2 << 20);
  const wrong = log.replace(/(?<=\n(.*\n){50}.*D0=.{7})./, (digit) => (digit === "7" ? "9" : "7"));
  for (const [name, contents, verdict] of [
    ["sound.log", log, "sound"],
    ["<b>wrong.log.gz", gzipSync(wrong), "faulty"],
  ] as const) {
    await drop(page, file(name, contents));
    assert.equal(await shows(page, "#log-report", name), native("check", name));
    assert.equal(await page.locator("#log-result").getAttribute("data-verdict"), verdict);
  }
});

test("the options and the image are those of the command line", async (t) => {
  const page = await visit(t, "#check");
  const image = join(ROOT, "roms/kernel.rom");
  native("trace", "kernel", "-o", "kernel.log");
  await page.getByText("Options", { exact: true }).click();
  await page.getByLabel("The program that it ran").setInputFiles(image);
  await page.getByLabel("--ignore").fill("x,cyc");
  await page.getByLabel("--ram").fill("3F0000-3FFFFF");
  await drop(page, file("kernel.log"));
  const report = native("check", "kernel.log", image, "--ignore=x,cyc", "--ram=3F0000-3FFFFF");
  assert.notEqual(report, native("check", "kernel.log"));
  assert.equal(await shows(page, "#log-report", "kernel.log"), report);
  await page.getByLabel("--ram").fill("20-10");
  await press(page, "Check again");
  await shows(page, "#check-page > .alert", "$000010 comes before $000020");
});

test("the sample has its fault, and bad logs get the command line's messages", async (t) => {
  const page = await visit(t, "#check");
  await press(page, "Try a faulty one");
  await shows(page, "#log-report", "ASL.W #1,D0 at $000404: V wrong");
  for (const [name, contents] of [
    ["prose.txt", "Nothing here is a register.\n"],
    ["empty.log", ""],
    ["cut.log.gz", gzipSync("D0=1 PC=2\n".repeat(99)).subarray(0, 20)],
    ["life.rom", readFileSync(join(ROOT, "roms/life.rom"))],
  ] as const) {
    await drop(page, file(name, contents));
    assert.equal(await shows(page, "#check-page > .alert", name), native("check", name).trimEnd());
  }
});
