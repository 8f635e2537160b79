//! The operands of a disassembly, in each meaning that they may have.

use reptil_isa::{Index, Instruction, Operand, Operation, Size};

/// What an operand's meaning depends on.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) pc: u32,
    pub(super) operation: Operation,
    pub(super) size: Option<Size>,
    pub(super) has_remark: bool,
}

impl Place {
    pub(super) fn instructions(self, texts: &[&str]) -> Vec<Instruction> {
        let mut lists = vec![Vec::new()];
        // What follows NOP is no operand.
        let has_none = Instruction::new(self.operation, None, &[]).is_ok();
        for text in texts.iter().take(if has_none { 0 } else { 3 }) {
            let readings = self.operand(text, lists[0].len()).unwrap_or_default();
            let longer = |list: &Vec<Operand>| {
                let list = list.clone();
                readings
                    .iter()
                    .map(move |&operand| [&list[..], &[operand]].concat())
            };
            lists = lists.iter().flat_map(longer).collect();
            if lists.is_empty() {
                return Vec::new();
            }
        }
        let is_branch = self.operation.is_branch();
        let sizes = match self.size {
            None if is_branch => vec![Some(Size::Byte), Some(Size::Word)],
            size => vec![size],
        };
        let build = |operands: &[Operand], size| {
            let sized = Instruction::new(self.operation, size, operands).ok();
            // A size that has no choice is often shown wrongly, as in `move.b #0,ccr`.
            let has_choice = is_branch || matches!(operands, [.., Operand::AddressRegister(_)]);
            sized.or_else(|| {
                Instruction::new(self.operation, None, operands)
                    .ok()
                    .filter(|_| !has_choice)
            })
        };
        let all = lists
            .iter()
            .flat_map(|list| sizes.iter().map(move |&size| (list, size)));
        all.filter_map(|(list, size)| build(list, size)).collect()
    }

    fn operand(self, text: &str, position: usize) -> Option<Vec<Operand>> {
        use Operand::*;
        let only = |operand| Some(vec![operand]);
        match text {
            "sr" => return only(Sr),
            "ccr" => return only(Ccr),
            "usp" => return only(Usp),
            _ => {}
        }
        if let Some(list) = register_list(text).filter(|_| self.operation == Operation::Movem) {
            only(RegisterList(list))
        } else if let Some(n) = register(text) {
            only(if n < 8 {
                DataRegister(n)
            } else {
                AddressRegister(n - 8)
            })
        } else if let Some(digits) = text.strip_prefix('#') {
            Some(
                numbers(digits)
                    .into_iter()
                    .filter_map(|it| self.immediate(it))
                    .collect(),
            )
        } else if let Some(base) = text.strip_prefix("-(").and_then(|it| it.strip_suffix(')')) {
            only(PreDecrement(register(base)?.checked_sub(8)?))
        } else if let Some(base) = text.strip_prefix('(').and_then(|it| it.strip_suffix(")+")) {
            only(PostIncrement(register(base)?.checked_sub(8)?))
        } else if let Some(readings) = self.based(text, position) {
            Some(readings)
        } else {
            self.absolute(text)
        }
    }

    fn immediate(self, value: u32) -> Option<Operand> {
        use Operation::*;
        let value = match (self.operation, self.size) {
            (Moveq, _) if value <= 0xFF => value as i8 as u32,
            (Moveq, _) | (_, Some(Size::Long)) => value,
            _ if (value as i32) < -0x8000 || (value as i32) > 0xFFFF => return None,
            (_, Some(Size::Byte)) => value & 0xFF,
            _ => value & 0xFFFF,
        };
        Some(Operand::Immediate(value))
    }

    /// A branch's target, or an address with or without its size.
    fn absolute(self, text: &str) -> Option<Vec<Operand>> {
        let (digits, suffix) = text.split_once('.').unwrap_or((text, ""));
        let mut readings = Vec::new();
        for value in numbers(digits.trim_matches(['(', ')'])) {
            if self.operation.is_branch() || matches!(self.operation, Operation::Dbcc(_)) {
                readings.extend(distance(self.pc.wrapping_add(2), value).map(Operand::Branch));
                continue;
            }
            let is_short = distance(0, value).is_some() || value <= 0xFFFF && suffix == "w";
            if is_short && matches!(suffix, "" | "w") {
                readings.push(Operand::AbsoluteShort(value as i16));
            }
            if matches!(suffix, "" | "l") {
                readings.push(Operand::AbsoluteLong(value));
            }
        }
        Some(readings)
    }

    /// `(An)`, `d(An,Xn)`, `(d,An,Xn)`, `(An,d)` and the like, with PC in place of An too.
    fn based(self, text: &str, position: usize) -> Option<Vec<Operand>> {
        let (outside, inside) = text.strip_suffix(')')?.split_once('(')?;
        let (mut base, mut index, mut offset) =
            (None, None, Some(outside).filter(|it| !it.is_empty()));
        for part in inside.split(',') {
            let (name, suffix) = part.split_once('.').unwrap_or((part, ""));
            match register(name) {
                _ if part == "pc" => base = Some(None),
                Some(n @ 8..) if base.is_none() => base = Some(Some(n - 8)),
                Some(register) => {
                    index = Some(Index {
                        register,
                        long: suffix == "l",
                        ignored: 0,
                    });
                    // A scale is for later processors.
                    ["", "w", "l"].contains(&suffix).then_some(())?;
                }
                None => offset = Some(name),
            }
        }
        let Some(base) = base? else {
            let distances = self.pc_distances(
                &numbers(offset.unwrap_or("0")),
                index.is_some(),
                position,
                !outside.is_empty(),
            );
            let operand = |displacement: i16| match index {
                None => Some(Operand::PcDisplacement(displacement)),
                Some(index) => Some(Operand::PcIndexed {
                    index,
                    displacement: displacement.try_into().ok()?,
                }),
            };
            return Some(distances.into_iter().filter_map(operand).collect());
        };
        if offset.is_none() && index.is_none() && self.operation != Operation::Movep {
            return Some(vec![Operand::Indirect(base)]);
        }
        let operand = |value| match index {
            None => Some(Operand::Displacement {
                base,
                displacement: signed(value, 16)?,
            }),
            Some(index) => Some(Operand::Indexed {
                base,
                index,
                displacement: signed(value, 8)? as i8,
            }),
        };
        Some(
            numbers(offset.unwrap_or("0"))
                .into_iter()
                .filter_map(operand)
                .collect(),
        )
    }

    /// The number beside PC may be a distance or an address. Outside the brackets, the address is
    /// the likelier.
    fn pc_distances(
        self,
        values: &[u32],
        is_indexed: bool,
        position: usize,
        is_outside: bool,
    ) -> Vec<i16> {
        // A register list or a bit's number comes before the displacement.
        let has_word_before = self.operation == Operation::Movem || position == 1;
        let mut bases = vec![self.pc.wrapping_add(if has_word_before { 4 } else { 2 })];
        bases.extend((self.operation == Operation::Btst).then(|| self.pc.wrapping_add(2)));
        let as_is = values
            .iter()
            .filter_map(|&value| signed(value, if is_indexed { 8 } else { 16 }));
        let to_address = values.iter().filter(|_| !self.has_remark);
        let to_address = to_address
            .flat_map(|&value| bases.iter().filter_map(move |&base| distance(base, value)));
        match is_outside {
            true => to_address.chain(as_is).collect(),
            false => as_is.chain(to_address).collect(),
        }
    }
}

/// From one address to another on a 24-bit bus, if that fits a word.
fn distance(from: u32, to: u32) -> Option<i16> {
    ((to.wrapping_sub(from) << 8) as i32 >> 8).try_into().ok()
}

/// A displacement of so many bits, which may be shown with or without its sign.
fn signed(value: u32, bits: u32) -> Option<i16> {
    let extended = (value << (32 - bits)) as i32 >> (32 - bits);
    (value >> bits == 0 || extended as u32 == value).then_some(extended as i16)
}

/// The values that `text` may stand for. With no mark of its radix it may be decimal or hex.
fn numbers(text: &str) -> Vec<u32> {
    let (is_negative, text) = text
        .strip_prefix('-')
        .map_or((false, text), |rest| (true, rest));
    let marked = text.strip_prefix('$').or(text.strip_prefix("0x"));
    let radixes: &[u32] = match marked {
        Some(_) => &[16],
        // A word such as `face` is a label.
        None if !text.starts_with(|c: char| c.is_ascii_digit()) => &[],
        None => &[10, 16],
    };
    let read = |&radix| i64::from_str_radix(marked.unwrap_or(text), radix).ok();
    let values = radixes
        .iter()
        .filter_map(read)
        .filter(|value| value.unsigned_abs() >> 32 == 0);
    let mut values: Vec<_> = values
        .map(|it| if is_negative { -it } else { it } as u32)
        .collect();
    values.dedup();
    values
}

/// 0 for D0 to 15 for A7.
fn register(text: &str) -> Option<u8> {
    match *text.as_bytes() {
        [b'd', digit @ b'0'..=b'7'] => Some(digit - b'0'),
        [b'a', digit @ b'0'..=b'7'] => Some(digit - b'0' + 8),
        [b's', b'p'] => Some(15),
        _ => None,
    }
}

fn register_list(text: &str) -> Option<u16> {
    text.split('/').try_fold(0, |list, span| {
        let (first, last) = span.split_once('-').unwrap_or((span, span));
        Some((register(first)?..=register(last)?).fold(list, |list, n| list | 1 << n))
    })
}
