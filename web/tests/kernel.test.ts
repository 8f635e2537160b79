import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { native, press, shows, visit } from "./support.js";

/** The instructions and cycles since boot, once the page has drawn all that was asked for. */
async function counts(page: Page): Promise<number[]> {
  await page.locator("#kernel-page[aria-busy=false]").waitFor();
  const text = await page.locator("#counts").innerText();
  return text.split(", ").map((count) => parseInt(count.replaceAll(",", "")));
}

/** The same from the native debugger, after `commands`. */
function nativeCounts(image: string[], commands: string[]): number[] {
  const output = native("debug", ...image, ...commands.flatMap((it) => ["-x", it]));
  const last = [...output.matchAll(/^step (\d+), cycle (\d+)/gm)].at(-1) ?? assert.fail(output);
  return last.slice(1).map(Number);
}

test("steps in both directions have the native program's counts", async (t) => {
  const page = await visit(t, "");
  await press(page, "Start the bare kernel");
  const commands = ["until RePTIL"];
  for (const [name, command] of [
    ["Token ›", "into"],
    ["Token ›", "into"],
    ["Over ›", "over"],
    ["Token ›", "into"],
    ["Instruction ›", "step"],
    ["Back one token", "back-verb"],
    ["Back one instruction", "back"],
  ] as const) {
    await press(page, name);
    commands.push(command);
    assert.deepEqual(await counts(page), nativeCounts(["kernel"], commands), commands.join());
  }
  await page.getByRole("slider").press("End");
  await shows(page, "#console", "16 passes of Run");
  assert.deepEqual(await counts(page), nativeCounts(["kernel"], ["continue"]));
});

test("a line of the visitor's own is stepped by words, from the keyboard", async (t) => {
  const page = await visit(t, "");
  const line = '\'SQ DO: DUP * :END 7 SQ " <i>" DROP';
  await page.getByLabel("Your own line").fill(line);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  const words = Array<string>(7).fill("word");
  for (let word = 0; word < words.length; word++) await page.keyboard.press("Control+ArrowRight");
  assert.deepEqual(await counts(page), nativeCounts(["reptil", "--type", line], words));
  assert.equal(await page.locator("#line").textContent(), line);
  assert.equal(await page.locator("#line mark").textContent(), "SQ");
  await page.keyboard.press("Shift+ArrowRight");
  await page.keyboard.press("Shift+ArrowRight");
  await shows(page, ".cells ol", /^003149$/);
  await page.keyboard.press("Control+ArrowLeft");
  await shows(page, ".cells ol", /^00077$/);
});

test("each stop of the tour shows what its text says", async (t) => {
  const page = await visit(t, "");
  const stops: [instruction: string, verb: string, selector: string, text: string | RegExp][] = [
    ["MOVE.W (A3)+,D0", "DoProgram", ".thread ol", /0008Loop_r.*0006.*0004.*000AEndLoop_r/],
    ["MOVE.W CodeTable(PC,D0.W),D0", "DoProgram", ".registers", "D00006"],
    ["TST.W (A0)+", "DoProgram", ".table .is-entry", "0006005E"],
    ["JMP (A0)", "DoProgram", ".verb .is-verb", "005E8000"],
    ["BRA.W Next", "DoProgram", "#console", "*"],
    ["ADDA.W (A3),A3", "EndLoop_r", ".thread li:has(.ip)", "-8"],
    ["BRA.S Next", "Loop_r", ".returns ol", "Run at DoProgram"],
    ["MOVEA.L (A4)+,A3", "Return", ".thread .is-token", "0000Return"],
    ["MOVE.W (A3)+,D0", "LOOP[%", ".returns ol", /run at/i],
    ["MOVE.W (A3)+,D0", "]ENDLOOP%", ".cells ol", /^0003300022$/],
    ["MOVE.W (A7)+,D0", "+", ".thread .is-token", /GOruns[0-9A-F]{4}$/],
    ["BRA.W Next", "+", ".cells ol", /^00055$/],
  ];
  assert.equal(await page.locator("#tour-dots button").count(), stops.length);
  for (const [instruction, verb, selector, text] of stops) {
    await counts(page);
    assert.equal(await page.locator("#instruction").textContent(), instruction);
    assert.equal(await page.locator(".verb .title b").textContent(), verb);
    await shows(page, `#diagram ${selector}`, text);
    assert.ok((await page.locator("#diagram .shaft").count()) >= 2);
    await page.locator("#tour-next").click();
  }
});

test("Play moves on by itself, and an endless line can be stepped", async (t) => {
  const page = await visit(t, "");
  await page.getByLabel("Speed", { exact: true }).selectOption("briskly");
  await press(page, "Play");
  await shows(page, "#instruction", "JMP (A0)");
  await page.getByLabel("Your own line").fill("LOOP[ ]ENDLOOP");
  await press(page, "Step through it");
  await counts(page);
  await page.getByRole("slider").press("End");
  await shows(page, "#narration", "followed no further");
});
