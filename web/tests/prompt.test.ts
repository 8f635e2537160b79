import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { atPrompt, drop, enter, file, native, pixels } from "./support.js";
import { press, shows, soon, visit } from "./support.js";

const printed = (page: Page, text: string | RegExp) => shows(page, ".transcript", text);

async function download(page: Page, name: string): Promise<string> {
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    press(page, `Download ${name}`),
  ]);
  await saved.saveAs(file(name));
  return file(name);
}

test("the prompt has history, completion, advice and REDO:", async (t) => {
  const page = await visit(t, "#reptil");
  const input = page.getByRole("textbox", { name: "Console input" });
  await enter(page, "DEC 111 3 * =");
  await printed(page, "333");
  await page.reload();
  await atPrompt(page);
  await page.keyboard.press("ArrowUp");
  assert.equal(await input.inputValue(), "DEC 111 3 * =");
  await input.fill("1 2 swa");
  await input.press("Tab");
  await soon(async () => assert.equal(await input.inputValue(), "1 2 SWAP "));
  await enter(page, "WORDS");
  await printed(page, /note: .*LIST names every verb/);
  await enter(page, "'TWO DO: 2 :END");
  await enter(page, "'TWO REDO:");
  await soon(async () => assert.match(await input.inputValue(), /^'TWO REDO:\s+2\s+:END$/));
});

test("a program that reads lines has its own prompt, also after BYE", async (t) => {
  const page = await visit(t, "#reptil");
  await enter(page, "BYE");
  await shows(page, ".clock", "Ended");
  await press(page, "adventure");
  await shows(page, ".prompt", "What now?");
  await page.keyboard.type("quit\n");
  await printed(page, /[^?]\nWhat now\? quit\n/);
  await shows(page, ".prompt", "<10>");
});

test("a loop that prints for ever leaves the page alive, and Ctrl-C ends it", async (t) => {
  const page = await visit(t, "#reptil");
  await page.getByRole("checkbox", { name: "Full speed" }).check();
  await enter(page, 'LOOP[ " <b>x</b>" $= 1B CPUT ]ENDLOOP');
  await printed(page, /(<b>x<\/b> ?\uFFFD){2000}/);
  await page.keyboard.press("Control+c");
  await enter(page, "DEC 12345 2 * =");
  assert.ok((await printed(page, "24690")).length <= 60_000);
  assert.equal(await page.locator(".transcript b").count(), 0);
});

test("examples print and draw what they do natively", async (t) => {
  const page = await visit(t, "#reptil");
  await press(page, "primes");
  const primes = native("examples/primes.rep");
  assert.ok((await printed(page, primes)).includes(primes));
  await press(page, "reptile");
  await page.getByRole("checkbox", { name: "Full speed" }).check();
  native("examples/reptile.rep", "--screenshot", "reptile.png");
  const drawing = await pixels(page, file("reptile.png"));
  await soon(async () => assert.deepEqual(await pixels(page), drawing));
});

test("a saved system outlives a reload, and goes to the native program and back", async (t) => {
  const page = await visit(t, "#reptil");
  await enter(page, `'WEB DO: 1234 :END " web.rom" SAVE`);
  await shows(page, ".files[aria-busy=false]", "web.rom");
  await page.reload();
  const saved = await download(page, "web.rom");
  native("--image", saved, "-e", `'NATIVE DO: WEB 1111 + :END " <b>.rom" SAVE`);
  await drop(page, file("<b>.rom"));
  await press(page, "Open <b>.rom");
  await printed(page, "as it was saved");
  await enter(page, "NATIVE =");
  await printed(page, "2345");
  assert.deepEqual(readFileSync(await download(page, "web.rom")), readFileSync(saved));
});

test("a link's program is shown, and runs only when asked", async (t) => {
  const page = await visit(t, "#reptil");
  const program = 'DEC 6 7 * 100 * = \\ é & #?%+\n" ran.rom" SAVE';
  await page.getByLabel("Program", { exact: true }).fill(program);
  await press(page, "Copy a link to it");
  const other = await visit(t, new URL(page.url()).hash);
  await atPrompt(other);
  assert.equal(await other.getByLabel("Program", { exact: true }).inputValue(), program);
  assert.doesNotMatch(await other.locator("#reptil-page").innerText(), /4200|Download/);
  await press(other, "Run");
  await printed(other, "4200");
});

test("a full store is reported, and the file can still be downloaded", async (t) => {
  const page = await visit(t, "#check");
  const browser = await page.context().newCDPSession(page);
  const origin = new URL(page.url()).origin;
  await browser.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 50_000 });
  await page.getByRole("link", { name: "Use REPTIL" }).click();
  await enter(page, '" big.rom" SAVE');
  await shows(page, ".files .alert", "big.rom is not kept: the browser's store is full");
  assert.match(native("--image", await download(page, "big.rom"), "-e", "2 3 + ="), /^5/);
});

test("a refused store is reported", async (t) => {
  const before = () => {
    IDBFactory.prototype.open = Storage.prototype.setItem = () => {
      throw new DOMException("no", "SecurityError");
    };
  };
  const page = await visit(t, "#reptil", { before });
  await shows(page, ".files .alert", "Files last only until you leave");
  await enter(page, '" my.rom" SAVE');
  await shows(page, ".files .alert", "my.rom is not kept: the browser refuses");
});

test("verbs that are not saved are not lost without a question", async (t) => {
  const page = await visit(t, "#reptil");
  await enter(page, "'MINE DO: 4321 :END MINE 1 + =");
  await printed(page, "4322");
  await atPrompt(page);
  let question = "";
  page.once("dialog", (dialog) => {
    question = dialog.message();
    void dialog.dismiss();
  });
  await press(page, "hanoi");
  assert.match(question, /The verb MINE is not saved/);
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await enter(page, "MINE = BYE");
  await asked;
  await enter(page, "MINE 2 + =");
  await printed(page, "4323");
});
