//! The MC6850 ACIA.
//!
//! | register | read | write |
//! |---|---|---|
//! | 0 | status | control |
//! | 1 | the byte received | a byte to send |

use super::chip::{Chip, Effect};

/// Bits of the status register.
const RECEIVED: u8 = 0x01;
const CAN_SEND: u8 = 0x02;
const INTERRUPTS: u8 = 0x80;

/// Fields of the control register.
const MASTER_RESET: u8 = 0x03;
const EIGHT_BITS: u8 = 0x10;
const SENDER: u8 = 0x60;
const SENDER_INTERRUPTS: u8 = 0x20;
const RECEIVER_INTERRUPTS: u8 = 0x80;

#[derive(Clone)]
pub(super) struct Acia {
    control: u8,
    data: u8,
    is_full: bool,
}

impl Default for Acia {
    /// As a monitor leaves it, since many programs rely on that.
    fn default() -> Self {
        Self {
            control: 0x15,
            data: 0,
            is_full: false,
        }
    }
}

impl Acia {
    fn is_reset(&self) -> bool {
        self.control & MASTER_RESET == MASTER_RESET
    }

    fn word(&self, byte: u8) -> u8 {
        if self.control & EIGHT_BITS == 0 {
            byte & 0x7F
        } else {
            byte
        }
    }
}

impl Chip for Acia {
    fn duplicate(&self) -> Box<dyn Chip> {
        Box::new(self.clone())
    }

    fn registers(&self) -> u32 {
        2
    }

    fn peek(&self, register: u32) -> u8 {
        let bit = |bit, is_set| if is_set { bit } else { 0 };
        match register {
            0 => {
                bit(RECEIVED, self.is_full)
                    | bit(CAN_SEND, !self.is_reset())
                    | bit(INTERRUPTS, self.interrupts())
            }
            _ => self.data,
        }
    }

    fn access(&mut self, register: u32, written: Option<u8>, _: u64) -> Effect {
        match (register, written) {
            (0, None) if !self.is_full => return Effect::Looked,
            (0, Some(control)) => {
                self.control = control;
                self.is_full &= !self.is_reset();
            }
            (1, None) if std::mem::take(&mut self.is_full) => return Effect::Took,
            (1, Some(byte)) if !self.is_reset() => return Effect::Sent(self.word(byte)),
            _ => {}
        }
        Effect::None
    }

    fn has_room(&self) -> bool {
        !self.is_full && !self.is_reset()
    }

    fn receive(&mut self, byte: u8) {
        (self.data, self.is_full) = (self.word(byte), true);
    }

    fn listens(&self) -> bool {
        self.control & RECEIVER_INTERRUPTS != 0 && !self.is_reset()
    }

    fn interrupts(&self) -> bool {
        self.is_full && self.listens()
            || self.control & SENDER == SENDER_INTERRUPTS && !self.is_reset()
    }
}
