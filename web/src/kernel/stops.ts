// The guided tour. Each stop is a real step of a real run, reached by the moves that it names.

import { type Child, prose } from "../dom.js";
import type { Move } from "../protocol.js";
import { ink } from "./ink.js";

export type Caption = { title: string; text: Child[] };

interface Stop extends Caption {
  /** The line that the language runs. With none, it is the kernel's own small program. */
  line: string | null;
  moves: Move[];
}

const { token, entry, verb, place, cell, code } = ink;

/** In the kernel's own program, at Next for the nth time, and some instructions on. */
function at(tokens: number, instructions = 0): Pick<Stop, "line" | "moves"> {
  const moves: Move[] = [["token", tokens]];
  return { line: null, moves: [...moves, ["instruction", instructions]] };
}

function inSum(words: number, instructions = 0): Pick<Stop, "line" | "moves"> {
  const moves: Move[] = [["word", words]];
  return { line: "2 3 +", moves: [...moves, ["instruction", instructions]] };
}

export const OWN_LINE: Caption = {
  title: "Your own line",
  text: prose`Word goes to where the next word takes effect. Token goes into a verb, and Over past it.`,
};

export const BARE_KERNEL: Caption = {
  title: "From the first instruction",
  text: prose`Three instructions set the kernel going. Each pass of Run then prints one row of stars.`,
};

export const STOPS: Stop[] = [
  {
    title: "A program is a list of numbers",
    ...at(4),
    text: prose`This is Run, the main loop of a whole system: 8, 6, 4, A, in hex. Each number is a
      ${token("token")} that stands for a ${verb("verb")}, and the list is a thread. No 68000 can
      run that. So nine instructions called Next walk along it, and ${place("IP")} marks their place.`,
  },
  {
    title: "Next fetches a token",
    ...at(4, 1),
    text: prose`One instruction has copied the token ${token("0006")} into D0 and moved
      ${place("IP")} on. The verb has not even begun, and IP already says what comes after it. That
      is why nothing will need to return.`,
  },
  {
    title: "The table says where the verb is",
    ...at(4, 3),
    text: prose`Follow the colours. Token ${token("0006")} is a place in the table; the entry there
      is ${entry("005E")}; and at 005E is the verb ${verb("DoProgram")}. So a call takes two bytes,
      and changing one entry changes the verb for all who use it.`,
  },
  {
    title: "There are two kinds of verb",
    ...at(4, 5),
    text: prose`A verb begins with a status word, and Next looks only at its sign. ${code("8000")}
      is negative, which marks a primitive: plain 68000 code. Next jumps straight in, 62 cycles
      after it began.`,
  },
  {
    title: "A primitive ends by going to Next",
    ...at(5, -1),
    text: prose`${verb("DoProgram")} has done its work and printed a star. Its last instruction is
      no return but a jump to Next, where ${place("IP")} has been waiting. Verb, Next, verb, Next:
      that is the thread on which the code is strung.`,
  },
  {
    title: "A loop is an addition",
    ...at(6, 6),
    text: prose`Two tokens later comes ${verb("EndLoop_r")}. The word after its token, −8, is no
      token but a distance, and the verb adds it to ${place("IP")}. Step one instruction, and watch
      IP leap to the top of Run.`,
  },
  {
    title: "A verb can be made of verbs",
    ...at(7, 7),
    text: prose`The status of ${verb("Loop_r")} is ${code("0000")}, so its body is another thread.
      Next has pushed ${place("IP")} on the ${place("R-stack")} as a bookmark, and pointed it at the
      new thread. Threads can nest like this hundreds deep.`,
  },
  {
    title: "Even Return is only a verb",
    ...at(8, 6),
    text: prose`Each thread ends with token ${token("0000")}. Its verb, ${verb("Return")}, is one
      instruction that pops the bookmark back into ${place("IP")}. You have now seen the whole
      kernel. Press Play to watch it go round.`,
  },
  {
    title: "A whole language, on the same 78 bytes",
    ...inSum(0),
    text: prose`Here is the same kernel with a longer table: the REPTIL language. Somebody has typed
      ${code("2 3 +")}. The verb that reads the line, ${verb("DO-LINE")}, is a thread with the shape of Run; here
      Loop_r and Return are called LOOP[% and :END%. Scroll down the ${place("R-stack")}, and there is Run itself.`,
  },
  {
    title: "Numbers wait on a second stack",
    ...inSum(2),
    text: prose`${code("2")} and ${code("3")} name no verb, so they were read as numbers and left on
      the ${cell("P-stack")}. Verbs pass all their values there. That is why a token needs no
      arguments, and why the ${code("+")} comes last.`,
  },
  {
    title: "A typed word becomes a token",
    ...inSum(3),
    text: prose`${code("+")} was found in the dictionary, which gave its ${token("token")}, and GO
      handed that to Next. The rest you know: table, status word, jump. The code of ${verb("+")}
      pops one cell and adds it to the other.`,
  },
  {
    title: "Five",
    ...inSum(3, 2),
    text: prose`Two instructions later the sum is on the ${cell("P-stack")}, and ${verb("+")} jumps
      to Next like any other primitive. Now step through a line of your own, such as
      ${code("'SQUARE DO: DUP * :END 3 SQUARE")}, in the box below.`,
  },
];
