//! Holding a guest to real time.

use std::time::{Duration, Instant};

use reptil_machine::CYCLES_PER_SECOND;

/// A guest that falls further behind than this does not race to catch up.
pub(super) const MOST_LAG: Duration = Duration::from_millis(100);

/// A real time, and the guest's cycle count then.
pub(super) struct Pace(Instant, u64);

impl Pace {
    pub(super) fn from_now(cycles: u64) -> Self {
        Self(Instant::now(), cycles)
    }

    /// How far a guest that has reached `cycles` is ahead of the clock.
    pub(super) fn lead(&mut self, cycles: u64) -> Duration {
        let Self(then, cycles_then) = *self;
        let seconds = cycles.saturating_sub(cycles_then) as f64 / CYCLES_PER_SECOND as f64;
        let (guest, real) = (Duration::from_secs_f64(seconds), then.elapsed());
        // A debugger can move the guest's clock back.
        if cycles < cycles_then || real > guest + MOST_LAG {
            *self = Self::from_now(cycles);
        }
        guest.saturating_sub(real)
    }
}
