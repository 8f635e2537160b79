//! The date and the time of day, as seconds from the start of 1904.

use reptil_traps::Trap;

use super::low_memory::seconds;
use super::{Call, Reply, Served, TrapError};

const FIRST_YEAR: i64 = 1904;
const DAY: i64 = 86_400;

pub(super) fn serve(call: &mut Call) -> Served {
    let [first, second] = call.arguments();
    match call.trap {
        Trap::ReadDateTime => call.set_long(first, seconds(call.now))?,
        Trap::Secs2Date => {
            let (days, time) = (i64::from(first) / DAY, i64::from(first) % DAY);
            let month = (0..)
                .find(|&month| days_before(month + 1) > days)
                .unwrap_or(0);
            let date = [
                FIRST_YEAR + month / 12,
                month % 12 + 1,
                days - days_before(month) + 1,
            ];
            // Sunday is 1, and the first day was a Friday.
            let rest = [time / 3600, time / 60 % 60, time % 60, (days + 5) % 7 + 1];
            let fields = date
                .into_iter()
                .chain(rest)
                .flat_map(|field| (field as u16).to_be_bytes());
            call.write(second, &fields.collect::<Vec<_>>())?;
        }
        Trap::Date2Secs => {
            let record: [u8; 12] = call.read(first)?;
            let field = |index: usize| i64::from(i16::from_be_bytes(record.as_chunks().0[index]));
            let days = days_before((field(0) - FIRST_YEAR) * 12 + field(1) - 1) + field(2) - 1;
            return Ok(Reply::Value(
                (days * DAY + field(3) * 3600 + field(4) * 60 + field(5)) as u32,
            ));
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}

/// Months count from January 1904. Every fourth year is a leap year for as long as the clock runs.
fn days_before(month: i64) -> i64 {
    const IN_YEAR: [i64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    let (years, month) = (month.div_euclid(12), month.rem_euclid(12));
    let leap_days = (years + 3 + i64::from(month >= 2)).div_euclid(4);
    years * 365 + leap_days + IN_YEAR[month as usize]
}
