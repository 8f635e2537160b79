// The folder as a list, with what can be done to each file.

import { attempt, button, counted, find, make, part, printable } from "../dom.js";
import { onChoice } from "../page.js";
import type { Named } from "../protocol.js";
import type { Folder } from "./folder.js";

/** Fills in the `.files` of `section`. `open` is what a click on Open does. */
export function listFiles(section: HTMLElement, folder: Folder, open: (file: Named) => void): void {
  const panel = part(".files", section);
  panel.append(find("#files-template", HTMLTemplateElement).content.cloneNode(true));
  onChoice(find("input", HTMLInputElement, panel), (files) => {
    attempt(section, async () => {
      for (const file of files) await folder.add(file);
    });
  });

  const row = (file: Named) => {
    const name = printable(file.name);
    const remove = () => {
      if (confirm(`Delete the file ${name}?`)) folder.set(file.name, null);
    };
    const size = counted(file.bytes.length, "byte");
    return make(
      "li",
      "",
      make("bdi", "name", name),
      make("span", "quiet", folder.unkept.has(file.name) ? `${size}, not kept` : size),
      button("Open", () => open(file), `Open ${name}`),
      button("Download", () => download(file), `Download ${name}`),
      button("Delete", remove, `Delete ${name}`),
    );
  };
  const draw = () => {
    const files = [...folder.files].sort(([a], [b]) => a.localeCompare(b));
    part("ul", panel).replaceChildren(...files.map(([name, bytes]) => row({ name, bytes })));
    part(".alert", panel).textContent = trouble(folder);
    panel.ariaBusy = String(folder.hasUnkept() && folder.unkept.size === 0);
  };
  let isDue = false;
  folder.watchers.add(() => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      draw();
    });
  });
  draw();
}

function trouble(folder: Folder): string {
  const lines = [...folder.unkept].map(([name, why]) =>
    folder.files.has(name)
      ? `${printable(name)} is not kept: ${why}. Download it before you leave.`
      : `${printable(name)} will be back after a reload: ${why}.`,
  );
  const refusal = folder.refusal && `Files last only until you leave: ${folder.refusal}.`;
  return lines.join("\n") || (refusal ?? "");
}

function download({ name, bytes }: Named): void {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
