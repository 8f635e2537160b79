//! The 68681's counter and timer, on its usual crystal of 3.6864 MHz.

use reptil_machine::CYCLES_PER_SECOND;

/// The processor's cycles in eight of the crystal's.
const EIGHT_PERIODS: u64 = 8 * CYCLES_PER_SECOND / 3_686_400;

#[derive(Clone, Default)]
pub(super) struct Counter {
    /// Bits 6 to 4 of the auxiliary control register.
    mode: u8,
    preload: [u8; 2],
    /// The cycle at which it was started, while it runs.
    started: Option<u64>,
    /// When it will next be ready.
    pub(super) alarm: Option<u64>,
    pub(super) is_ready: bool,
    /// The count as it was when last started, stopped or read. A running count is not to be read.
    pub(super) shown: u16,
}

impl Counter {
    /// A timer runs for ever. A counter runs from its start to its stop.
    fn is_timer(&self) -> bool {
        self.mode >= 4
    }

    /// The crystal's periods for each count. The other modes count pins, on which nothing comes.
    fn divider(&self) -> Option<u64> {
        match self.mode {
            6 => Some(1),
            3 | 7 => Some(16),
            _ => None,
        }
    }

    fn length(&self) -> u64 {
        match u16::from_be_bytes(self.preload) {
            0 => 1 << 16,
            preload => preload.into(),
        }
    }

    fn counts(&self, now: u64) -> Option<u64> {
        Some((now - self.started?) * 8 / EIGHT_PERIODS / self.divider()?)
    }

    /// Whether it is ready or will be.
    pub(super) fn is_live(&self) -> bool {
        self.is_ready || self.alarm.is_some()
    }

    pub(super) fn set_mode(&mut self, mode: u8, now: u64) {
        if std::mem::replace(&mut self.mode, mode) != mode {
            self.started = self.is_timer().then_some(now);
            self.set_alarm(now);
        }
    }

    pub(super) fn set_preload(&mut self, half: usize, byte: u8, now: u64) {
        self.preload[half] = byte;
        if self.is_timer() {
            self.start(now);
        }
    }

    pub(super) fn start(&mut self, now: u64) {
        self.started = Some(now);
        self.show(now);
        self.set_alarm(now);
    }

    pub(super) fn stop(&mut self, now: u64) {
        if !self.is_timer() {
            self.show(now);
            self.started = None;
        }
        self.is_ready = false;
        self.set_alarm(now);
    }

    pub(super) fn show(&mut self, now: u64) {
        if let Some(counts) = self.counts(now) {
            let counts = if self.is_timer() {
                counts % self.length()
            } else {
                counts
            };
            self.shown = self.length().wrapping_sub(counts) as u16;
        }
    }

    pub(super) fn keep_time(&mut self, now: u64) {
        self.is_ready |= self.alarm.take_if(|alarm| now >= *alarm).is_some();
    }

    fn set_alarm(&mut self, now: u64) {
        // A timer makes a square wave, and is ready once in each whole period.
        let period = self.length() * if self.is_timer() { 2 } else { 1 };
        let due = || {
            let counts = (self.counts(now)? + 1).next_multiple_of(period);
            Some(self.started? + (counts * self.divider()? * EIGHT_PERIODS).div_ceil(8))
        };
        self.alarm = due().filter(|_| !self.is_ready);
    }
}
