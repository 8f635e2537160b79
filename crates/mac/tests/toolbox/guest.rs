//! A machine whose program is written a trap at a time.

use reptil_mac::layout::{A5, CYCLES_PER_TICK, SCREEN};
use reptil_mac::script::Script;
use reptil_mac::{Image, Limit, Machine, MemoryHost, Model, Stop};
use reptil_traps::{Slot, Trap};

pub(crate) const BLACK: [u8; 8] = [0xFF; 8];

/// A trap word, and then a branch to itself.
const CODE: u32 = 0x1000;
const STACK: u32 = 0x3F_0000;

pub(crate) struct Guest {
    pub(crate) machine: Machine,
    pub(crate) host: MemoryHost,
    /// Where the next argument goes.
    free: u32,
    stack_at_call: u32,
}

/// An EventRecord.
#[derive(Debug, PartialEq)]
pub(crate) struct Event {
    pub(crate) what: i32,
    pub(crate) message: i32,
    pub(crate) point: i32,
    pub(crate) modifiers: i32,
}

pub(crate) fn point(h: i32, v: i32) -> i32 {
    v << 16 | h & 0xFFFF
}

impl Guest {
    /// One that has called no trap.
    pub(crate) fn raw() -> Self {
        let mut file = [STACK, CODE + 2].map(u32::to_be_bytes).concat();
        file.resize(CODE as usize, 0);
        file.extend([0, 0, 0x60, 0xFE]);
        let mut machine = Machine::boot(&Image::parse(&file).unwrap(), Model::Macintosh).unwrap();
        let mut registers = machine.cpu().registers();
        registers.a[5] = A5;
        machine.cpu_mut().set_registers(registers);
        let (host, free) = (MemoryHost::default(), 0x2000);
        Self {
            machine,
            host,
            free,
            stack_at_call: 0,
        }
    }

    /// One with a port on a white screen.
    pub(crate) fn with_port() -> Self {
        let mut guest = Self::raw();
        guest.call(Trap::InitGraf, &[A5 as i32 - 4]);
        let port = guest.put(&[0; 108]);
        guest.call(Trap::OpenPort, &[port]);
        guest
    }

    pub(crate) fn with_desktop() -> Self {
        let mut guest = Self::with_port();
        guest.call(Trap::InitWindows, &[]);
        guest.call(Trap::InitMenus, &[]);
        guest
    }

    #[track_caller]
    pub(crate) fn call(&mut self, trap: Trap, arguments: &[i32]) -> i32 {
        self.start(trap, arguments);
        self.result(trap)
    }

    /// The message with which a call stops the run.
    #[track_caller]
    pub(crate) fn refusal(&mut self, trap: Trap, arguments: &[i32]) -> String {
        self.start(trap, arguments);
        match self.proceed(1) {
            Err(Stop::Fault(fault)) => fault.to_string(),
            other => panic!("_{trap:?} gave {other:?}"),
        }
    }

    /// Sets a call up, without running it.
    pub(crate) fn start(&mut self, trap: Trap, arguments: &[i32]) {
        self.start_word(trap, trap.word(), arguments);
    }

    pub(crate) fn start_word(&mut self, trap: Trap, word: u16, arguments: &[i32]) {
        assert_eq!(arguments.len(), trap.arguments().len(), "{trap:?}");
        let mut registers = self.machine.cpu().registers();
        let mut stack = Vec::from_iter(trap.selector().into_iter().flat_map(u16::to_be_bytes));
        for (&(_, slot), &value) in trap.arguments().iter().zip(arguments).rev() {
            match slot {
                Slot::D0 => registers.d[0] = value as u32,
                Slot::A0 => registers.a[0] = value as u32,
                Slot::A1 => registers.a[1] = value as u32,
                Slot::Boolean => stack.extend([value as u8, 0xA5]),
                _ => stack.extend(&value.to_be_bytes()[4 - slot.stack_bytes() as usize..]),
            }
        }
        (registers.pc, registers.a[7]) = (CODE, STACK - stack.len() as u32);
        self.stack_at_call = registers.a[7];
        self.poke(registers.a[7] as i32, &stack);
        self.poke(CODE as i32, &word.to_be_bytes());
        self.machine.cpu_mut().set_registers(registers);
    }

    /// Lets the call run for up to `ticks`, and tells whether it is over.
    pub(crate) fn proceed(&mut self, ticks: u32) -> Result<bool, Stop> {
        for _ in 0..ticks {
            match self.machine.step(&mut self.host) {
                Stop::Limit if self.machine.cpu().registers().pc == CODE => {}
                // In a routine that the trap has called.
                Stop::Limit if self.machine.cpu().registers().a[7] < self.stack_at_call => {}
                Stop::Limit => return Ok(true),
                stop => return Err(stop),
            }
        }
        Ok(false)
    }

    /// Finishes the call. With no result of its own, it gives D0.
    #[track_caller]
    pub(crate) fn result(&mut self, trap: Trap) -> i32 {
        assert_eq!(self.proceed(2000), Ok(true), "{trap:?}");
        let registers = self.machine.cpu().registers();
        assert_eq!(registers.a[7], STACK, "{trap:?}");
        match trap.result() {
            Some(Slot::Boolean) => self.word(STACK as i32) >> 8,
            Some(Slot::Word) => self.word(STACK as i32),
            Some(Slot::Long) => self.long(STACK as i32),
            Some(Slot::A0) => registers.a[0] as i32,
            _ => registers.d[0] as i32,
        }
    }

    /// Has the user do what `script` says, starting soon.
    pub(crate) fn schedule(&mut self, script: &str) {
        let now = self.machine.cpu().cycles();
        self.host.script = Script::parse(&format!("at {now} wait 2\n{script}")).unwrap();
    }

    /// Has the user do it all while the guest is busy.
    pub(crate) fn queue(&mut self, script: &str) {
        self.schedule(script);
        while self.host.script.due().is_some() {
            let cycles = self.machine.cpu().cycles() + CYCLES_PER_TICK;
            self.machine.run(
                &mut self.host,
                Limit {
                    cycles,
                    ..Limit::NONE
                },
            );
        }
    }

    pub(crate) fn event(&mut self, mask: i32) -> Option<Event> {
        let record = self.put(&[0; 16]);
        (self.call(Trap::GetNextEvent, &[mask, record]) == 1).then(|| Event {
            what: self.word(record),
            message: self.long(record + 2),
            point: self.long(record + 10),
            modifiers: self.word(record + 14),
        })
    }

    /// Waits for the mouse to go down, and gives the place.
    pub(crate) fn mouse_down(&mut self) -> i32 {
        let next = |_| {
            self.call(Trap::Delay, &[1]);
            self.event(2)
        };
        (0..100).find_map(next).expect("a mouse-down").point
    }

    pub(crate) fn put(&mut self, bytes: &[u8]) -> i32 {
        let address = self.free as i32;
        self.free += bytes.len().next_multiple_of(2) as u32;
        self.poke(address, bytes);
        address
    }

    /// Puts assembled code, which must not depend on its place.
    pub(crate) fn routine(&mut self, source: &str) -> i32 {
        let program = reptil_asm::assemble_text(&format!(" INCLUDE Traps.D\n{source}\n"));
        self.put(&program.unwrap_or_else(|errors| panic!("{errors}")).bytes)
    }

    /// A new handle to a copy of `bytes`.
    pub(crate) fn handle(&mut self, bytes: &[u8]) -> i32 {
        let address = self.put(bytes);
        self.call(Trap::PtrToHand, &[address, bytes.len() as i32])
    }

    pub(crate) fn contents(&mut self, handle: i32) -> Vec<u8> {
        let size = self.call(Trap::GetHandleSize, &[handle]);
        self.bytes(self.long(handle), size).to_vec()
    }

    pub(crate) fn words(&mut self, words: &[i32]) -> i32 {
        let bytes: Vec<_> = words
            .iter()
            .flat_map(|&word| (word as i16).to_be_bytes())
            .collect();
        self.put(&bytes)
    }

    pub(crate) fn rect(&mut self, [left, top, right, bottom]: [i32; 4]) -> i32 {
        self.words(&[top, left, bottom, right])
    }

    pub(crate) fn string(&mut self, text: impl AsRef<[u8]>) -> i32 {
        self.put(&[&[text.as_ref().len() as u8], text.as_ref()].concat())
    }

    pub(crate) fn poke(&mut self, address: i32, bytes: &[u8]) {
        self.machine
            .cpu_mut()
            .memory_mut()
            .poke(address as u32, bytes);
    }

    pub(crate) fn bytes(&self, address: i32, count: i32) -> &[u8] {
        let address = address as u32 & 0xFF_FFFF;
        self.machine
            .cpu()
            .memory()
            .bytes(address..address + count as u32)
    }

    pub(crate) fn word(&self, address: i32) -> i32 {
        self.long(address) >> 16
    }

    pub(crate) fn long(&self, address: i32) -> i32 {
        self.machine.cpu().memory().peek_u32(address as u32) as i32
    }

    pub(crate) fn rect_at(&self, address: i32) -> [i32; 4] {
        [2, 0, 6, 4].map(|offset| self.word(address + offset))
    }

    pub(crate) fn string_at(&self, address: i32) -> &[u8] {
        self.bytes(address + 1, self.bytes(address, 1)[0].into())
    }

    /// From the screen's memory, so without the cursor.
    pub(crate) fn is_black(&self, h: i32, v: i32) -> bool {
        self.bytes(SCREEN as i32 + 64 * v + h / 8, 1)[0] << (h % 8) & 0x80 != 0
    }

    /// Part of the screen, a row to a string.
    pub(crate) fn picture(&self, [left, top, right, bottom]: [i32; 4]) -> Vec<String> {
        let pixel = |h, v| if self.is_black(h, v) { '#' } else { '.' };
        (top..bottom)
            .map(|v| (left..right).map(|h| pixel(h, v)).collect())
            .collect()
    }

    pub(crate) fn ink(&self, area: [i32; 4]) -> usize {
        self.picture(area).concat().matches('#').count()
    }
}
