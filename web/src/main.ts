// Shows the part of the page that the address names. Each part starts when it is first shown.

import { CheckPage } from "./check.js";
import { part } from "./dom.js";
import { Folder } from "./folder/folder.js";
import { KernelPage } from "./kernel/page.js";
import { LifePage } from "./life.js";
import type { Page } from "./page.js";
import { PromptPage } from "./prompt.js";

let folder: Folder | undefined;
const makers = new Map<string, (section: HTMLElement) => Page>([
  ["kernel", (section) => new KernelPage(section)],
  ["reptil", (section) => new PromptPage(section, (folder ??= new Folder()))],
  ["life", (section) => new LifePage(section, (folder ??= new Folder()))],
  ["check", (section) => new CheckPage(section)],
]);
const pages = new Map<string, Page>();
let shown: Page | undefined;

function route(): void {
  const [, wanted = "", query] = /^#([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const current = makers.has(wanted) ? wanted : "kernel";
  shown?.hide?.();
  for (const [name, makePage] of makers) {
    const section = part(`#${name}-page`);
    section.hidden = name !== current;
    part(`nav a[href="#${name}"]`).ariaCurrent = name === current ? "page" : null;
    if (name === current) pages.set(name, (shown = pages.get(name) ?? makePage(section)));
  }
  shown?.show?.(new URLSearchParams(query));
}

addEventListener("hashchange", route);
addEventListener("beforeunload", (event) => {
  const wouldLose = [...pages.values()].some((page) => page.wouldLose?.());
  if (wouldLose || folder?.hasUnkept()) event.preventDefault();
});
// A file that the page did not take would replace the page, and all the work in it.
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  shown?.take?.(files);
});
route();
