import type { Move, View } from "../protocol.js";
import { Stepper } from "./reptil.js";

let stepper: Stepper | undefined;

export function record(line: string | null): View {
  const recorded = Stepper.new(line);
  stepper?.free();
  stepper = recorded;
  return move([], false);
}

export function goTo(step: number): View {
  stepper?.go_to(step);
  return move([], false);
}

export function move(moves: Move[], fromFirst: boolean): View {
  stepper ??= Stepper.new();
  if (fromFirst) stepper.go_to(0);
  for (const [unit, count] of moves) stepper.step(unit, count);
  return JSON.parse(stepper.view()) as View;
}
