import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { TARGET, atPrompt, press, shows, visit } from "./support.js";

test("the site is under 1.5 MB in gzip", (t) => {
  const names = readdirSync(join(TARGET, "web"), { recursive: true, encoding: "utf8" });
  const files = names
    .map((name) => join(TARGET, "web", name))
    .filter((it) => statSync(it).isFile());
  const size = files.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
  t.diagnostic(`${size} bytes in ${files.length} files`);
  assert.ok(files.some((path) => path.endsWith(".wasm")));
  assert.ok(size < 1_500_000);
});

for (const [colorScheme, width] of [
  ["light", 1400],
  ["dark", 360],
] as const) {
  test(`every part fits ${width} pixels, in ${colorScheme}`, async (t) => {
    const page = await visit(t, "", { colorScheme, viewport: { width, height: 860 } });
    const parts = {
      kernel: async () => {
        await press(page, "The table says where the verb is");
        await shows(page, "#instruction", "TST.W");
      },
      reptil: async () => {
        await press(page, "reptile");
        await shows(page, "#program-note", "reptile");
        await page.getByRole("checkbox", { name: "Full speed" }).check();
        await atPrompt(page);
      },
      life: () => shows(page, ".clock", /\d,\d{3},\d{3} cycles/),
      check: async () => {
        await press(page, "Try a faulty one");
        await shows(page, "#log-report", "1 fault");
      },
    };
    for (const [name, prepare] of Object.entries(parts)) {
      await page.locator(`nav a[href="#${name}"]`).press("Enter");
      await prepare();
      const path = join(TARGET, `web-screenshots/${name}-${colorScheme}.png`);
      await page.screenshot({ path, fullPage: true });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, name);
    }
    const paper = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(Number(/\d+/.exec(paper)?.[0]) > 128, colorScheme === "light");
  });
}
