// Builds the page from nodes and text. Nothing is ever read as markup.

export type Child = Node | string;

/** The element of index.html that must be there. */
export function find<T extends Element>(
  selector: string,
  kind: new () => T,
  within: ParentNode = document,
): T {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

export function part(selector: string, within: ParentNode = document): HTMLElement {
  return find(selector, HTMLElement, within);
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function button(text: string, onClick: () => void, label?: string): HTMLButtonElement {
  const element = make("button", "", text);
  element.type = "button";
  element.onclick = onClick;
  if (label) element.ariaLabel = label;
  return element;
}

/** A template whose values may be elements. */
export function prose(texts: TemplateStringsArray, ...values: Child[]): Child[] {
  return texts.flatMap((text, index) => [text, values[index] ?? ""]);
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0").slice(-digits);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A guest's text with its control characters made visible. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Does `work`, and shows any error in the alert of `section` in place of the last one. */
export function attempt(section: HTMLElement, work: () => Promise<unknown>): void {
  const alert = part(":scope > .alert", section);
  alert.textContent = "";
  work().catch((error: unknown) => {
    alert.textContent = `error: ${printable(messageOf(error))}`;
    alert.scrollIntoView({ block: "nearest" });
  });
}

/** A small value that outlives a reload, where the browser allows that. */
export const memo = {
  get(key: string): string | null {
    try {
      return localStorage.getItem(`reptil.${key}`);
    } catch {
      return null;
    }
  },
  /** Tells whether it was kept. */
  set(key: string, value: string): boolean {
    try {
      localStorage.setItem(`reptil.${key}`, value);
      return true;
    } catch {
      return false;
    }
  },
};
