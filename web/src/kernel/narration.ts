// One sentence on what the instruction at PC is about to do, with the values that it has now.

import { type Child, prose } from "../dom.js";
import type { Picture, View } from "../protocol.js";
import { ink, isPrimitive, short } from "./ink.js";

export function narrate(view: View, picture: Picture): Child[] {
  if (view.step === view.last) {
    return view.isCut
      ? prose`The line runs on, but it is followed no further than this.`
      : prose`The run is over: the program has ended, or waits for more to be typed.`;
  }
  const token = ink.token(short(picture.token));
  const entry = ink.entry(short(picture.entry));
  const verb = ink.verb(picture.verb.name ?? "the verb");
  const status = ink.code(short(picture.verb.status));
  const [ip, stack] = [ink.place("IP"), ink.place("R-stack")];
  switch (picture.phase) {
    case "empty":
      return prose`The kernel starts here. It empties the ${stack}, by pointing A4 at its base.`;
    case "aim":
      return prose`It aims ${ip} at a program that is one token long: ${token}, for ${verb}.`;
    case "begin":
      return prose`From here on, all that happens is a token that Next runs.`;
    case "fetch":
      return prose`Fetch the token at ${ip}, ${token}, into D0, and move IP past it.`;
    case "index":
      return picture.isHanded
        ? prose`Next has been handed ${token} in D0. The table's entry there is ${entry}.`
        : prose`The token is a place in the table. Read the entry at ${token}, which is ${entry}.`;
    case "locate":
      return prose`Add ${entry} to the table's own address. A0 then points at ${verb}.`;
    case "test":
      return prose`Test the first word of ${verb}, its status, and move A0 past it to the body.`;
    case "choose":
      return isPrimitive(picture.verb.status)
        ? prose`The status ${status} is negative, so the body is 68000 code. Do not branch.`
        : prose`The status ${status} is not negative, so the body is more tokens. Branch.`;
    case "jump":
      return prose`Jump into the code of ${verb}. This is no call: nothing is saved.`;
    case "push":
      return prose`${ip} is about to leave this thread, so push it on the ${stack} as a bookmark.`;
    case "enter":
      return prose`Point ${ip} at the first token of ${verb}.`;
    case "again":
      return prose`Go round again. The body of ${verb} is now the thread.`;
    case "pop":
      return prose`Pop the bookmark from the ${stack} into ${ip}. Next is the very next instruction.`;
    case "code":
      return narrateCode(picture, verb, ip);
  }
}

function narrateCode({ instruction }: Picture, verb: Child, ip: Child): Child[] {
  if (/^(BRA|JMP)\S* Next(\(PC\))?$/.test(instruction)) {
    return prose`${verb} is done. It does not return: it jumps to Next, for the token at ${ip}.`;
  }
  if (/^ADDA\S* \(A3\),A3$/.test(instruction)) {
    return prose`${verb} adds the word at ${ip} to IP itself. That is a branch in threaded code.`;
  }
  return instruction.startsWith("_")
    ? prose`${verb} calls on the Macintosh, through the trap ${ink.code(instruction)}.`
    : prose`The 68000 is running the code of ${verb}. ${ip} keeps the place in the thread.`;
}
