//! The MC68681 DUART: two channels and a counter. Its parallel pins lead nowhere.
//!
//! | register | read | write |
//! |---|---|---|
//! | 0, 8 | mode 1, then mode 2, of channel A, B | the same |
//! | 1, 9 | status | baud rate |
//! | 2, 10 | | command |
//! | 3, 11 | the byte received | a byte to send |
//! | 4 | changes of the input pins | auxiliary control |
//! | 5 | interrupt status | interrupt mask |
//! | 6, 7 | the count | its first value |
//! | 12 | interrupt vector | the same |
//! | 13 | the input pins | the output pins' uses |
//! | 14, 15 | starts, stops the counter | sets, clears output pins |

use super::chip::{Chip, Effect};
use super::counter::Counter;

/// Bits of a channel's status.
const RECEIVED: u8 = 0x01;
const CAN_SEND_AND_EMPTY: u8 = 0x0C;

/// Bits of the interrupt status and mask. Channel B's are four places higher.
const SENDER_BIT: u8 = 0x01;
const RECEIVER_BIT: u8 = 0x02;
const COUNTER_BIT: u8 = 0x08;

/// The vector after a reset.
const UNINITIALISED: u8 = 0x0F;

#[derive(Clone, Default)]
pub(super) struct Duart {
    channels: [Channel; 2],
    /// The channel that the terminal is on: the first that sends.
    console: Option<usize>,
    /// Until then, the one that the guest last looked at.
    polled: usize,
    counter: Counter,
    mask: u8,
    vector: Option<u8>,
    /// Whether the guest reads the interrupt status, where it may be after the counter.
    is_status_read: bool,
}

/// It starts as a monitor leaves it, with both sides on, since many programs rely on that.
#[derive(Clone, Default)]
struct Channel {
    modes: [u8; 2],
    mode: usize,
    data: u8,
    is_full: bool,
    is_deaf: bool,
    is_mute: bool,
}

impl Channel {
    fn command(&mut self, command: u8) {
        match command >> 4 & 7 {
            1 => self.mode = 0,
            2 => (self.is_deaf, self.is_full) = (true, false),
            3 => self.is_mute = true,
            _ => {}
        }
        for (field, is_off) in [
            (command, &mut self.is_deaf),
            (command >> 2, &mut self.is_mute),
        ] {
            if let action @ (1 | 2) = field & 3 {
                *is_off = action == 2;
            }
        }
    }

    /// Whether it is set to test itself, by receiving what it sends.
    fn loops_back(&self) -> bool {
        self.modes[1] >> 6 == 2
    }

    fn interrupt_status(&self) -> u8 {
        u8::from(!self.is_mute) * SENDER_BIT + u8::from(self.is_full) * RECEIVER_BIT
    }
}

impl Duart {
    fn interrupt_status(&self) -> u8 {
        let [a, b] = self.channels.each_ref().map(Channel::interrupt_status);
        a | b << 4 | (u8::from(self.counter.is_ready) * COUNTER_BIT)
    }

    fn terminal(&self) -> usize {
        let only_b_listens = self.mask & (RECEIVER_BIT | RECEIVER_BIT << 4) == RECEIVER_BIT << 4;
        self.console
            .unwrap_or(if only_b_listens { 1 } else { self.polled })
    }

    fn access_channel(&mut self, number: usize, register: u32, written: Option<u8>) -> Effect {
        let channel = &mut self.channels[number];
        match (register, written) {
            (0, _) => {
                channel.modes[channel.mode] = written.unwrap_or(channel.modes[channel.mode]);
                channel.mode = 1;
            }
            (1, None) if !channel.is_full => {
                self.polled = number;
                return Effect::Looked;
            }
            (2, Some(command)) => channel.command(command),
            (3, None) if std::mem::take(&mut channel.is_full) => return Effect::Took,
            (3, Some(_)) if channel.is_mute => {}
            (3, Some(byte)) if channel.loops_back() => {
                (channel.data, channel.is_full) = (byte, true)
            }
            (3, Some(byte)) if *self.console.get_or_insert(number) == number => {
                return Effect::Sent(byte);
            }
            _ => {}
        }
        Effect::None
    }
}

impl Chip for Duart {
    fn duplicate(&self) -> Box<dyn Chip> {
        Box::new(self.clone())
    }

    fn registers(&self) -> u32 {
        16
    }

    fn peek(&self, register: u32) -> u8 {
        let channel = &self.channels[register as usize / 8];
        match register {
            0 | 8 => channel.modes[channel.mode],
            1 | 9 => {
                u8::from(channel.is_full) * RECEIVED
                    + u8::from(!channel.is_mute) * CAN_SEND_AND_EMPTY
            }
            3 | 11 => channel.data,
            // The input pins are pulled high, and have not changed.
            4 => 0x0F,
            5 => self.interrupt_status(),
            6 | 7 => self.counter.shown.to_be_bytes()[register as usize - 6],
            12 => self.vector.unwrap_or(UNINITIALISED),
            _ => 0xFF,
        }
    }

    fn access(&mut self, register: u32, written: Option<u8>, now: u64) -> Effect {
        match (register, written) {
            (0..4 | 8..12, _) => {
                return self.access_channel(register as usize / 8, register % 4, written);
            }
            (4, Some(control)) => self.counter.set_mode(control >> 4 & 7, now),
            (5, Some(mask)) => self.mask = mask,
            (5, None) => {
                self.is_status_read = true;
                if self.has_room() {
                    return Effect::Looked;
                }
            }
            (6 | 7, Some(byte)) => self.counter.set_preload(register as usize - 6, byte, now),
            (6 | 7, None) => self.counter.show(now),
            (12, Some(vector)) => self.vector = Some(vector),
            (14, None) => self.counter.start(now),
            (15, None) => self.counter.stop(now),
            _ => {}
        }
        Effect::None
    }

    fn has_room(&self) -> bool {
        let channel = &self.channels[self.terminal()];
        !channel.is_full && !channel.is_deaf && !channel.loops_back()
    }

    fn receive(&mut self, byte: u8) {
        let channel = &mut self.channels[self.terminal()];
        (channel.data, channel.is_full) = (byte, true);
    }

    fn listens(&self) -> bool {
        let terminal = self.terminal();
        self.mask & RECEIVER_BIT << (4 * terminal) != 0 && !self.channels[terminal].is_deaf
    }

    fn interrupts(&self) -> bool {
        self.interrupt_status() & self.mask != 0
    }

    fn vector(&self) -> Option<u8> {
        self.vector
    }

    fn alarm(&self) -> Option<u64> {
        self.counter.alarm
    }

    fn keep_time(&mut self, now: u64) {
        self.counter.keep_time(now);
    }

    fn has_timer(&self) -> bool {
        self.counter.is_live() && (self.mask & COUNTER_BIT != 0 || self.is_status_read)
    }
}
