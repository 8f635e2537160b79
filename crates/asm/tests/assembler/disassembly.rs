//! What the disassembler prints, and that its source assembles back.

use reptil_asm::{Disassembly, assemble_text, disassemble_one};
use reptil_symbols::Symbols;

#[track_caller]
fn round_trip(bytes: &[u8], origin: u32, symbols: &Symbols) -> String {
    let mut disassembly = Disassembly::new(bytes, origin, symbols);
    disassembly.set_entry(origin);
    let source = disassembly.source().to_string();
    let program = assemble_text(&source).unwrap();
    assert!(
        program.bytes == bytes && program.origin == origin,
        "{source}"
    );
    source
}

#[test]
fn every_first_word_survives_as_source() {
    let mut random = fastrand::Rng::with_seed(68000);
    let mut bytes = Vec::new();
    for first in 0..=u16::MAX {
        let mut words = [first; 5];
        words[1..].fill_with(|| random.u16(..) & random.choice([0xFFFF, 0xF8FE, 0x001E]).unwrap());
        let count = reptil_isa::decode(&words).map_or(1, |code| code.encode().len());
        bytes.extend(words[..count].iter().flat_map(|word| word.to_be_bytes()));
    }
    let source = round_trip(&bytes, 0, &Symbols::default());
    let instructions = source
        .lines()
        .filter(|line| !line.contains("DC") && !line.ends_with(':'));
    assert!(instructions.count() > 35_000);
}

#[test]
fn any_bytes_survive_at_any_origin_with_any_symbols() {
    const NAMES: [&str; 10] = [
        "a", "A", "D0", "sp", ":END", "+", "x.w", "END", "L1000", "“\n",
    ];
    let mut random = fastrand::Rng::with_seed(78);
    for _ in 0..300 {
        let origin = random
            .choice([0, 1, 0x1000, 0xFF_FF01, 0xFFFF_FE00])
            .unwrap();
        let mut bytes = Vec::new();
        for _ in 0..random.usize(..40) {
            let any = random.u8(..);
            let byte = random
                .choice([0, 0xFF, b'\'', b';', 0x60, any, any])
                .unwrap();
            bytes.extend(std::iter::repeat_n(
                byte,
                random.choice([1, 1, 1, 2, 9]).unwrap(),
            ));
        }
        let mut symbols = Symbols::default();
        for name in NAMES {
            let address = origin + random.u32(..100);
            symbols.add_label(name, address);
            symbols.add_global(name, random.i32(-4..4));
            symbols.add_data(address..address + random.u32(..12));
        }
        round_trip(&bytes, origin, &symbols);
    }
}

#[test]
fn the_listing_shows_names_data_and_every_word() {
    let source = " INCLUDE Traps.D\n ORG $1000\nGo MOVE.L #$10002,$30004\n _NewPtr,CLEAR\n \
        TST count\n BNE Go\nname DC.B 5,'hello'\n DCB.W 20,0\ncount DS 1";
    let program = assemble_text(source).unwrap();
    let disassembly = Disassembly::new(&program.bytes, program.origin, &program.symbols);
    let expected = "\
Go:
001000  23FC 0001 0002 0003 0004  MOVE.L #$10002,$30004.L
00100A  A31E                      _NewPtr,CLEAR
00100C  4A6D FEFE                 TST.W count(A5)
001010  66EE                      BNE.S Go
name:
001012  0568 656C 6C6F            DC.B $05,'hello'
001018  0000 0000 0000 0000 ...   DCB.B 40,$00
";
    assert_eq!(disassembly.listing().to_string(), expected);
}

#[test]
fn code_after_data_is_found_from_the_entry_point() {
    // The word after the branch would swallow the RTS as its operand.
    let source = round_trip(
        &[0x60, 0x02, 0x30, 0x3C, 0x4E, 0x75],
        0,
        &Symbols::default(),
    );
    assert!(
        source.contains("DC.W    $303C\nL4:\n        RTS\n"),
        "{source}"
    );
}

#[test]
fn a_long_run_of_one_instruction_is_not_scanned_for_each_row() {
    let (bytes, symbols) = (vec![0x70; 400_000], Symbols::default());
    let listing = Disassembly::new(&bytes, 0, &symbols).listing().to_string();
    assert_eq!(listing.matches("MOVEQ #$70,D0\n").count(), 200_000);
}

#[test]
fn one_line_always_has_a_length() {
    let one = |bytes: &[u8]| disassemble_one(bytes, 0x1000, &Symbols::default());
    assert_eq!(one(&[0x67, 0xFF, 0, 0, 0, 0]), ("BEQ.S $1001".into(), 2));
    assert_eq!(one(&[0x30, 0x3C]), ("DC.W $303C".into(), 2));
    assert_eq!(one(&[0xA4, 0x03]), ("_Write,ASYNC".into(), 2));
    assert_eq!(one(&[0x30]), ("DC.B $30".into(), 1));
}
