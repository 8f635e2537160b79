//! Random numbers, single bits and fixed-point numbers.

use reptil_traps::Trap;

use super::graphics::signed;
use super::{Call, Reply, Served, Toolbox, TrapError};

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [a, b, c] = call.arguments();
    let (long_a, long_b) = (i64::from(a as i32), i64::from(b as i32));
    Ok(match call.trap {
        Trap::Random => {
            let address = toolbox.globals.random_seed()?;
            let seed = (u64::from(call.long(address)?) * 16_807 % 0x7FFF_FFFF) as u32;
            call.set_long(address, seed)?;
            // Without -32768 the range is symmetrical.
            Reply::Value(if seed as u16 == 0x8000 {
                0
            } else {
                seed & 0xFFFF
            })
        }
        Trap::StuffHex => {
            let digit = |character: u8| char::from(character).to_digit(16).unwrap_or(0) as u8;
            let text = call.string(b)?;
            let pairs = text.as_chunks().0.iter();
            let bytes: Vec<_> = pairs
                .map(|&[high, low]| digit(high) << 4 | digit(low))
                .collect();
            call.write(a, &bytes)?;
            Reply::Done
        }
        Trap::BitTst | Trap::BitSet | Trap::BitClr => {
            // Unlike the 68000's, these bits are numbered from the top.
            let (address, bit) = (a.wrapping_add_signed(b as i32 >> 3), 0x80 >> (b % 8));
            let byte = call.byte(address)?;
            match call.trap {
                Trap::BitSet => call.write(address, &[byte | bit])?,
                Trap::BitClr => call.write(address, &[byte & !bit])?,
                _ => return Ok(Reply::truth(byte & bit != 0)),
            }
            Reply::Done
        }
        Trap::BitAnd => Reply::Value(a & b),
        Trap::BitOr => Reply::Value(a | b),
        Trap::BitXOr => Reply::Value(a ^ b),
        Trap::BitNot => Reply::Value(!a),
        Trap::BitShift => Reply::Value(match signed(b) {
            left @ 0.. => a.unbounded_shl(left as u32),
            right => a.unbounded_shr(right.unsigned_abs()),
        }),
        Trap::HiWord => Reply::Value(a >> 16),
        Trap::LoWord => Reply::Value(a & 0xFFFF),
        Trap::LongMul => {
            call.write(c, &(long_a * long_b).to_be_bytes())?;
            Reply::Done
        }
        Trap::FixMul => saturated(rounded(long_a * long_b)),
        Trap::FixRatio => {
            let numerator = i64::from(signed(a)) << 16;
            let endless = i64::from(if numerator < 0 { -i32::MAX } else { i32::MAX });
            saturated(numerator.checked_div(signed(b).into()).unwrap_or(endless))
        }
        Trap::FixRound => saturated(rounded(long_a).min(i16::MAX.into())),
        _ => return Err(TrapError::Unserved),
    })
}

fn saturated(value: i64) -> Reply {
    Reply::Value(value.clamp(i32::MIN.into(), i32::MAX.into()) as u32)
}

/// Without its low 16 bits. A half goes away from zero.
fn rounded(value: i64) -> i64 {
    value.signum() * ((value.abs() + 0x8000) >> 16)
}
