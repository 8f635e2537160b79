// The arrows over the diagram. They are measured from its rows, so they fit any layout.

import { find } from "../dom.js";

const SVG = "http://www.w3.org/2000/svg";
const HEAD = 7;

type Point = { x: number; y: number };
type Box = { left: number; right: number; y: number };
/** Whether Next has yet to follow an arrow, is about to, or has. */
type State = "ahead" | "now" | "done";

export function drawArrows(diagram: HTMLElement): void {
  const svg = find("svg", SVGSVGElement, diagram);
  const origin = diagram.getBoundingClientRect();
  const box = (selector: string): Box | undefined => {
    const found = diagram.querySelector(selector)?.getBoundingClientRect();
    if (!found) return undefined;
    const y = found.top + found.height / 2 - origin.top;
    return { left: found.left - origin.left, right: found.right - origin.left, y };
  };
  const { phase, progress } = diagram.dataset;
  const state = (step: number): State =>
    Number(progress) < step ? "ahead" : Number(progress) === step ? "now" : "done";
  const [token, entry, verb] = [box(".is-token"), box(".is-entry"), box(".is-verb")];
  const arrows = [
    token && entry && across(token, entry, `token ${state(1)}`),
    entry && verb && across(entry, verb, `entry ${state(2)}`),
  ];

  const bookmark = box(".returns li");
  // IP is in the row after the token, but for the last instruction of Threaded.
  const after = box(".thread li:has(.ip)") ?? box(".is-token + li") ?? token;
  if (bookmark && after && ["push", "enter", "again"].includes(phase ?? "")) {
    arrows.push(beside(after, bookmark, `place ${phase === "push" ? "now" : "done"}`));
  }
  if (bookmark && after && phase === "pop") arrows.push(beside(bookmark, after, "place now"));
  svg.replaceChildren(...arrows.filter((arrow) => arrow !== undefined));
}

/** From the right of one row to the left of another, or round to its right if it is underneath. */
function across(from: Box, to: Box, classes: string): SVGElement {
  const start = { x: from.right, y: from.y };
  if (to.left < from.right) return bracket(start, { x: to.right, y: to.y }, 1, classes);
  const tip = { x: to.left, y: to.y };
  const [end, middle] = [tip.x - HEAD, (start.x + tip.x - HEAD) / 2];
  const curve = `C ${middle} ${start.y} ${middle} ${tip.y} ${end} ${tip.y}`;
  return arrow(start, curve, tip, 1, classes);
}

/** Between the left edges of two rows, one above the other. */
function beside(from: Box, to: Box, classes: string): SVGElement {
  return bracket({ x: from.left, y: from.y }, { x: to.left, y: to.y }, -1, classes);
}

/** Out to one `side`, along, and back in. */
function bracket(start: Point, tip: Point, side: 1 | -1, classes: string): SVGElement {
  const out = start.x + side * (HEAD + 6);
  return arrow(start, `H ${out} V ${tip.y} H ${tip.x + side * HEAD}`, tip, -side, classes);
}

function arrow(start: Point, path: string, tip: Point, way: number, classes: string): SVGElement {
  const shape = (className: string, outline: string) => {
    const element = document.createElementNS(SVG, "path");
    element.setAttribute("class", className);
    element.setAttribute("d", outline);
    return element;
  };
  const group = document.createElementNS(SVG, "g");
  group.setAttribute("class", classes);
  group.append(
    shape("shaft", `M ${start.x} ${start.y} ${path}`),
    shape("head", `M ${tip.x} ${tip.y} l ${-way * (HEAD + 1)} -4.5 v 9 z`),
  );
  return group;
}
