//! The system's globals at fixed low addresses.

use std::ops::Range;

use reptil_cpu::Memory;

use super::Call;
use crate::Screen;
use crate::layout::{CYCLES_PER_SECOND, ROM, SCREEN};

/// ScrVRes and then ScrHRes.
const SCR_V_RES: u32 = 0x102;
const SCREEN_ROW: u32 = 0x106;
const MEM_TOP: u32 = 0x108;
const BUF_PTR: u32 = 0x10C;
const HEAP_END: u32 = 0x114;
const THE_ZONE: u32 = 0x118;
pub(super) const APPL_LIMIT: u32 = 0x130;
const SYS_EVT_MASK: u32 = 0x144;
const RND_SEED: u32 = 0x156;
const SYS_VERSION: u32 = 0x15A;
const TICKS: u32 = 0x16A;
pub(super) const MB_STATE: u32 = 0x172;
pub(super) const KEY_MAP: u32 = 0x174;
/// KeyThresh and then KeyRepThresh.
const KEY_THRESH: u32 = 0x18E;
const TIME: u32 = 0x20C;
const BOOT_DRIVE: u32 = 0x210;
pub(super) const MEM_ERR: u32 = 0x220;
const SOUND_BASE: u32 = 0x266;
const ROM_85: u32 = 0x28E;
const SYS_ZONE: u32 = 0x2A6;
const APPL_ZONE: u32 = 0x2AA;
const ROM_BASE: u32 = 0x2AE;
const DOUBLE_TIME: u32 = 0x2F0;
const CARET_TIME: u32 = 0x2F4;
const LO_3_BYTES: u32 = 0x31A;
const MIN_STACK: u32 = 0x31E;
const DEFLT_STACK: u32 = 0x322;
const FS_FCB_LEN: u32 = 0x3F6;
const SCRN_BASE: u32 = 0x824;
/// MTemp, RawMouse and Mouse, one after another.
pub(super) const MOUSE_POINTS: u32 = 0x828;
const CRSR_PIN: u32 = 0x834;
pub(super) const CUR_AP_REF_NUM: u32 = 0x900;
pub(crate) const CURRENT_A5: u32 = 0x904;
pub(crate) const CUR_STACK_BASE: u32 = 0x908;
pub(super) const CUR_AP_NAME: u32 = 0x910;
pub(super) const CUR_JT_OFFSET: u32 = 0x934;
/// ScrapSize, ScrapHandle, ScrapCount and ScrapState, one after another.
pub(super) const SCRAP_INFO: u32 = 0x960;
const AP_FONT_ID: u32 = 0x984;
pub(super) const WINDOW_LIST: u32 = 0x9D6;
pub(super) const W_MGR_PORT: u32 = 0x9DE;
pub(super) const GRAY_RGN: u32 = 0x9EE;
const ONE_ONE: u32 = 0xA02;
const MINUS_ONE: u32 = 0xA06;
pub(super) const MENU_LIST: u32 = 0xA1C;
pub(super) const MENU_FLASH: u32 = 0xA24;
pub(super) const THE_MENU: u32 = 0xA26;
const DESK_PATTERN: u32 = 0xA3C;
const SYS_MAP: u32 = 0xA58;
pub(super) const CUR_MAP: u32 = 0xA5A;
pub(super) const RES_LOAD: u32 = 0xA5E;
pub(super) const RES_ERR: u32 = 0xA60;
pub(super) const RESUME_PROC: u32 = 0xA8C;
/// ANumber and then ACount.
pub(super) const A_NUMBER: u32 = 0xA98;
pub(super) const APP_PARM_HANDLE: u32 = 0xAEC;
pub(super) const DLG_FONT: u32 = 0xAFA;
const MBAR_HEIGHT: u32 = 0xBAA;

/// The reference number of the system's own resources.
pub(super) const SYSTEM_FILE: i16 = 2;

/// System 6.0.2, the last before programs could count on `_Gestalt`.
pub(super) const SYSTEM_VERSION: u16 = 0x0602;

/// Every run starts on 1 January 1987: 30,316 days after the clock's zero in 1904.
const BOOT_TIME: u64 = 30_316 * 86_400;

/// What the clock says at cycle `now`.
pub(super) fn seconds(now: u64) -> u32 {
    (BOOT_TIME + now / CYCLES_PER_SECOND) as u32
}

/// Writes the globals, but never over an image's own bytes.
#[derive(Clone, Default)]
pub(super) struct LowMemory {
    image_owns: Range<u32>,
    awake: bool,
}

impl LowMemory {
    pub(super) fn new(image_owns: Range<u32>) -> Self {
        let awake = false;
        Self { image_owns, awake }
    }

    /// Sets the globals that do not change. Tells whether this was the first call.
    pub(super) fn wake(&mut self, memory: &mut Memory, heap: &Range<u32>) -> bool {
        if std::mem::replace(&mut self.awake, true) {
            return false;
        }
        for (address, long) in [
            (MEM_TOP, ROM),
            (BUF_PTR, SCREEN),
            (HEAP_END, heap.end),
            (THE_ZONE, heap.start),
            (APPL_LIMIT, heap.end),
            (RND_SEED, BOOT_TIME as u32),
            (SYS_ZONE, heap.start),
            (APPL_ZONE, heap.start),
            (ROM_BASE, ROM),
            (DOUBLE_TIME, 32),
            (CARET_TIME, 32),
            (KEY_THRESH, 24 << 16 | 6),
            (SCRN_BASE, SCREEN),
            (SCR_V_RES, 72 << 16 | 72),
            (CRSR_PIN + 4, (Screen::HEIGHT << 16 | Screen::WIDTH) as u32),
            (SOUND_BASE, ROM - 0x300),
            (LO_3_BYTES, 0x00FF_FFFF),
            (ONE_ONE, 0x0001_0001),
            (MINUS_ONE, u32::MAX),
            (MIN_STACK, 0x400),
            (DEFLT_STACK, 0x2000),
            (DESK_PATTERN, 0xAA55_AA55),
            (DESK_PATTERN + 4, 0xAA55_AA55),
        ] {
            self.set(memory, address, &long.to_be_bytes());
        }
        for (address, word) in [
            (SCREEN_ROW, Screen::ROW_BYTES as u16),
            // Every event but key-up.
            (SYS_EVT_MASK, 0xFFEF),
            // A Macintosh Plus.
            (ROM_85, 0x7FFF),
            (CUR_JT_OFFSET, 32),
            (MBAR_HEIGHT, 20),
            (SYS_VERSION, SYSTEM_VERSION),
            (MENU_FLASH, 3),
            (BOOT_DRIVE, 0xFFFF),
            // Above 0, it says that names may have folders in them.
            (FS_FCB_LEN, 94),
            (AP_FONT_ID, 3),
            (SYS_MAP, SYSTEM_FILE as u16),
            (CUR_MAP, SYSTEM_FILE as u16),
            (RES_LOAD, 0xFFFF),
            (A_NUMBER + 2, 0xFFFF),
        ] {
            self.set(memory, address, &word.to_be_bytes());
        }
        self.set(memory, CUR_AP_NAME, b"\x07Program");
        true
    }

    pub(super) fn keep_time(&self, memory: &mut Memory, now: u64) {
        self.set(memory, TICKS, &super::ticks(now).to_be_bytes());
        self.set(memory, TIME, &seconds(now).to_be_bytes());
    }

    pub(super) fn set(&self, memory: &mut Memory, address: u32, bytes: &[u8]) {
        if self.keeps(address, bytes.len()) {
            memory.update(address, bytes);
        }
    }

    fn keeps(&self, address: u32, length: usize) -> bool {
        let end = address + length as u32;
        self.awake && (end <= self.image_owns.start || address >= self.image_owns.end)
    }
}

impl Call<'_> {
    pub(super) fn set_global(&mut self, address: u32, bytes: &[u8]) {
        self.low_memory.set(self.memory, address, bytes);
    }

    /// A word that the guest may have changed. `None` if the image has its own bytes there.
    pub(super) fn global(&self, address: u32) -> Option<u16> {
        (self.low_memory.keeps(address, 2)).then(|| self.memory.peek_u16(address))
    }
}
