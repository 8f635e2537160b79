//! Assembles a line of another program's disassembly.
//!
//! A disassembler's text is not source: it may hide a branch's size, or whether `6(PC)` is a
//! distance or an address. So the result is every instruction that the text may stand for.

mod operands;

use std::collections::HashMap;
use std::sync::LazyLock;

use reptil_isa::{Operation, Size};

use operands::Place;

/// The readings of `text`, an instruction at `pc`, the likeliest first. None if it is not understood.
pub(crate) fn assemble(text: &str, pc: u32) -> Vec<Vec<u16>> {
    let mut found = Vec::new();
    // MAME's remark after a PC-relative operand shows that the number before it is a distance.
    let has_remark = text.contains("; (");
    let text = plain(text);
    let mut words = text.split_whitespace();
    let Some(mnemonic) = words.find(|word| word.starts_with("dc.") || mnemonic(word).is_some())
    else {
        return found;
    };
    let operands = operand_texts(words.next().unwrap_or_default());
    let Some((operations, size)) = self::mnemonic(mnemonic) else {
        let is_word = mnemonic == "dc.w" && operands.len() == 1;
        let word = is_word.then(|| u16::from_str_radix(operands[0].strip_prefix('$')?, 16).ok());
        return Vec::from_iter(word.flatten().map(|word| vec![word]));
    };
    // Not every disassembler tells ADD from ADDI and ADDQ, or puts `#` before a constant.
    for &operation in operations {
        let place = Place {
            pc,
            operation,
            size,
            has_remark,
        };
        for instruction in place.instructions(&operands) {
            let words = instruction.encode().to_vec();
            if !found.contains(&words) {
                found.push(words);
            }
        }
    }
    found
}

/// Lower case, with no remarks, and with no blanks inside the operands.
fn plain(text: &str) -> String {
    let mut text = text.to_ascii_lowercase();
    while let Some(start) = text.find("; (")
        && let Some(length) = text[start..].find(')')
    {
        text.replace_range(text[..start].trim_end().len()..=start + length, "");
    }
    let text = text.split(';').next().unwrap_or_default();
    let pieces: Vec<_> = text.split(',').map(str::trim).collect();
    pieces.join(",").replace('%', "")
}

/// The operations that a mnemonic may stand for, and its size.
fn mnemonic(word: &str) -> Option<(&'static [Operation], Option<Size>)> {
    static OPERATIONS: LazyLock<HashMap<String, Vec<Operation>>> = LazyLock::new(operations);
    let (name, size) = match word.split_once('.') {
        None => (word, None),
        Some((name, "b" | "s")) => (name, Some(Size::Byte)),
        Some((name, "w")) => (name, Some(Size::Word)),
        Some((name, "l")) => (name, Some(Size::Long)),
        Some(_) => return None,
    };
    Some((OPERATIONS.get(name)?, size))
}

fn operations() -> HashMap<String, Vec<Operation>> {
    let name = |operation: Operation| operation.to_string().to_ascii_lowercase();
    let mut table: HashMap<_, _> = Operation::all().map(|it| (name(it), vec![it])).collect();
    for stem in ["add", "and", "cmp", "eor", "move", "or", "sub"] {
        let kin = ["a", "i", "q"]
            .into_iter()
            .filter(|&it| (stem, it) != ("move", "q"));
        let kin: Vec<_> = kin
            .filter_map(|it| Some(table.get(&format!("{stem}{it}"))?[0]))
            .collect();
        table.entry(stem.into()).or_default().extend(kin);
    }
    table.insert("dbf".into(), table["dbra"].clone());
    for stem in ["b", "db", "s"] {
        for (alias, usual) in [("hs", "cc"), ("lo", "cs")] {
            table.insert(
                format!("{stem}{alias}"),
                table[&format!("{stem}{usual}")].clone(),
            );
        }
    }
    table
}

/// Splits at the commas that are outside brackets.
fn operand_texts(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_outer_comma = move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    text.split(is_outer_comma)
        .filter(|it| !it.is_empty())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::assemble;

    /// The text is MAME 0.251's or another disassembler's, and the words are GNU as's.
    #[test]
    fn disassemblers_spellings_give_their_words() {
        for (text, readings) in [
            ("move    #$2700, SR", &[&[0x46FC, 0x2700][..]][..]),
            ("lea     ($168,PC) ; ($56a), A0", &[&[0x41FA, 0x0168]]),
            ("movem.l D5-D6/A2, -(A7)", &[&[0x48E7, 0x0620]]),
            ("move.w  (A2,D3.w), D6", &[&[0x3C32, 0x3000]]),
            ("move.l  D2, $8000.w", &[&[0x21C2, 0x8000]]),
            ("move.b  (-$8,A0), D0", &[&[0x1028, 0xFFF8]]),
            ("moveq   #-$1, D0", &[&[0x70FF]]),
            ("dbra    D1, $3fe", &[&[0x51C9, 0xFFFC]]),
            ("beq     $410", &[&[0x670E], &[0x6700, 0x000E]]),
            ("dc.w    $a9f4; opcode 1010", &[&[0xA9F4]]),
            ("Next: MOVE.W 4(SP),D0", &[&[0x302F, 4]]),
            ("70 05  MOVEQ #10,D0", &[&[0x700A], &[0x7010]]),
            ("nop  xnzvc", &[&[0x4E71]]),
            ("bsr Work", &[]),
        ] {
            assert_eq!(assemble(text, 0x400), readings, "{text}");
        }
    }

    #[test]
    fn every_instruction_is_among_the_readings_of_its_text() {
        for first in 0..=u16::MAX {
            let Ok(instruction) = reptil_isa::decode(&[first, 0x0024, 0x0042, 0x0066, 0x1234])
            else {
                continue;
            };
            let text = instruction.display(0x400).to_string();
            let words = instruction.encode().to_vec();
            assert!(assemble(&text, 0x400).contains(&words), "{text}");
        }
    }
}
