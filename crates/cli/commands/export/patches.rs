//! Changing a system of the language, word for word, so that it needs only a Macintosh.
//!
//! The kernel is not touched. What the `reptil` command would do becomes a `TRAP` instruction,
//! which `asm/application/exceptions.asm` serves.

use std::ops::Range;

use anyhow::{Context, ensure};
use reptil_symbols::Symbols;
use reptil_traps::Trap;

/// Of the 64 KB that a cell can reach.
pub(super) const HALF: usize = 0x8000;
/// How far the annex is from the kernel.
pub(super) const ANNEX: usize = 0x1_0000;
const KERNEL_BYTES: usize = 78;
const LAST_SYSTEM_TOKEN: i16 = 0x1000;
/// How far a constant has its value from its status word.
const CONSTANT_VALUE: i16 = 4;

const NOP: u16 = 0x4E71;
const RTS: u16 = 0x4E75;
const BRA: u16 = 0x6000;
const MOVEQ_TO_D0: u16 = 0x7000;
const DROP_LONG: u16 = 0x588F;
const TRAP: u16 = 0x4E40;
const JUMP_TO_NEXT: [u16; 2] = [0x4EEA, 0x001E];
const PRIMITIVE: u16 = 0x8000;

/// What stands in for each trap.
const STAND_INS: [(Trap, u16); 22] = [
    (Trap::Write, TRAP + 1),
    (Trap::GetNextEvent, TRAP + 2),
    (Trap::EventAvail, TRAP + 3),
    (Trap::OpenText, TRAP + 4),
    (Trap::Open, TRAP + 5),
    (Trap::Read, TRAP + 6),
    (Trap::ExitToShell, TRAP + 7),
    (Trap::GetEOF, TRAP + 8),
    (Trap::OpenPort, TRAP + 9),
    (Trap::MenuSelect, TRAP + 10),
    (Trap::Button, TRAP + 11),
    (Trap::StillDown, TRAP + 11),
    (Trap::ReadPattern, TRAP + 12),
    (Trap::WritePattern, TRAP + 13),
    (Trap::Delay, TRAP + 15),
    (Trap::InitGraf, DROP_LONG),
    (Trap::InitWindows, NOP),
    (Trap::InitMenus, NOP),
    (Trap::Guard, NOP),
    (Trap::WantKeys, NOP),
    (Trap::ExitStatus, NOP),
    (Trap::Hurry, NOP),
];

/// The small jobs that share one `TRAP`.
enum Errand {
    CheckStacks,
    RefuseSave,
    PlacesLeft,
    CanvasBase,
}

impl Errand {
    fn call(self) -> [u16; 2] {
        [MOVEQ_TO_D0 + self as u16, TRAP + 14]
    }
}

/// A trap that is called from the side stack needs room below that, which the main one gives up.
const SPARE_STACK_BYTES: u16 = 2560;

pub(super) struct System {
    /// From its lowest address, so the kernel is in the middle.
    pub(super) space: Vec<u8>,
    pub(super) annex: Vec<u8>,
    pub(super) shelf: Vec<u8>,
}

impl System {
    /// `symbols` are those of `original`, whose 68000 code this must have too. Gives the addresses
    /// of `OnRaise` and `Resume`.
    pub(super) fn adapt(&mut self, original: &Self, symbols: &Symbols) -> anyhow::Result<[i16; 2]> {
        let label = |name: &str| {
            let found = symbols.labels().find(|&(known, _)| known == name);
            found
                .map(|(_, address)| address as i16)
                .with_context(|| format!("the language has no {name}"))
        };
        let code = index(label("Literal")?)..HALF;
        let compared = index(label("POOL")?)..HALF + KERNEL_BYTES;
        ensure!(
            self.space[compared.clone()] == original.space[compared],
            "it was saved by another release; load its source into this one, and SAVE it again"
        );
        self.redirect_traps(code.clone())?;
        // MOVE USP,A0, MOVE A0,USP and MOVE #0,SR become MOVEA.L A1,A0, MOVEA.L A0,SP and nothing.
        for (old, new) in [
            (&[0x4E68][..], &[0x2049][..]),
            (&[0x4E60], &[0x2E48]),
            (&[0x46FC, 0], &[NOP, NOP]),
        ] {
            ensure!(
                replace(&mut self.space[code.clone()], old, new),
                "the language's faults have changed"
            );
        }
        let main_stack = label("MAIN-STACK")? + CONSTANT_VALUE;
        self.write(main_stack, &[self.cell(main_stack) - SPARE_STACK_BYTES]);

        // Nothing needs SetGuards now, so three primitives take its place.
        let names = original.cell(label("NAMES^")? + CONSTANT_VALUE) as i16;
        let token = |name: &str| {
            let counted = [&[name.len() as u8], name.as_bytes()].concat();
            let name_of = |token| &original.space[index(original.cell(names + token) as i16)..];
            let mut tokens = (0..LAST_SYSTEM_TOKEN).step_by(2);
            tokens
                .find(|&token| name_of(token).starts_with(&counted))
                .with_context(|| format!("the language has no {name}"))
        };
        let (start, skip_blanks) = (label("SetGuards")?, label("SkipBlanks")?);
        let [checked, refusal, entry] = [2, 12, 22].map(|offset| start + offset);
        let primitive =
            |errand: Errand, end: [u16; 2]| [&[PRIMITIVE], &errand.call()[..], &end].concat();
        self.write(start, &[RTS]);
        self.write(
            checked,
            &primitive(
                Errand::CheckStacks,
                [BRA, (skip_blanks + 2 - (checked + 8)) as u16],
            ),
        );
        self.write(token("SKIP-BLANKS")?, &[checked as u16]);
        self.write(refusal, &primitive(Errand::RefuseSave, JUMP_TO_NEXT));
        self.write(token("SAVE")?, &[refusal as u16]);
        // Any cell that leads to a verb will do as its entry in the table.
        self.write(entry, &[(entry + 2) as u16]);
        self.write(entry + 2, &primitive(Errand::PlacesLeft, JUMP_TO_NEXT));
        let [end, invert] = [token("HELP-END")?, token("INVERT")?].map(|token| token as u16);
        let bodies = [&mut self.space, &mut self.annex];
        let found = bodies.map(|bodies| replace(bodies, &[end, invert], &[end, entry as u16]));
        ensure!(found.contains(&true), "the language's annex has changed");
        Ok([label("OnRaise")?, label("Resume")?])
    }

    /// Traps are in the primitives, in what `core/traps.rep` compiles, in the libraries' source for
    /// that, and in the life library's routines.
    fn redirect_traps(&mut self, primitives: Range<usize>) -> anyhow::Result<()> {
        for (trap, new) in STAND_INS {
            let old = trap.word();
            replace(&mut self.space[primitives.clone()], &[old], &[new]);
            for [before, after] in [[0x205F, 0x2F08], [0xD1CA, 0x3F00]] {
                replace(
                    &mut self.space,
                    &[before, old, after],
                    &[before, new, after],
                );
            }
            let [jump, next] = JUMP_TO_NEXT;
            replace(&mut self.space, &[old, jump, next], &[new, jump, next]);
            let [old, new] = [old, new].map(|word| format!("\n{word:04X} '"));
            replace_bytes(&mut self.shelf, old.as_bytes(), new.as_bytes(), 1);
        }
        let [read, write] = [Trap::ReadPattern, Trap::WritePattern].map(Trap::word);
        let get_screen = [0x2038, 0x0824];
        let routines = &mut self.shelf;
        let has_files = replace(
            routines,
            &[read, BRA + 2, write],
            &[TRAP + 12, BRA + 2, TRAP + 13],
        );
        let has_screen = replace(routines, &get_screen, &Errand::CanvasBase.call());
        ensure!(has_files && has_screen, "the life library has changed");
        Ok(())
    }

    fn cell(&self, address: i16) -> u16 {
        u16::from_be_bytes([0, 1].map(|byte| self.space[index(address) + byte]))
    }

    fn write(&mut self, address: i16, words: &[u16]) {
        self.space[index(address)..][..2 * words.len()].copy_from_slice(&bytes_of(words));
    }
}

fn index(address: i16) -> usize {
    HALF.wrapping_add_signed(address.into())
}

fn bytes_of(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// Tells whether `old` was there.
fn replace(code: &mut [u8], old: &[u16], new: &[u16]) -> bool {
    replace_bytes(code, &bytes_of(old), &bytes_of(new), 2)
}

fn replace_bytes(bytes: &mut [u8], old: &[u8], new: &[u8], alignment: usize) -> bool {
    let places = (0..bytes.len()).step_by(alignment);
    let places: Vec<_> = places.filter(|&at| bytes[at..].starts_with(old)).collect();
    for &at in &places {
        bytes[at..][..new.len()].copy_from_slice(new);
    }
    !places.is_empty()
}
