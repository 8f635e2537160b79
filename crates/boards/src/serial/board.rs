//! A board whose devices are serial chips. The first is the console, and the rest lead nowhere.

use reptil_cpu::{Access, Cpu, DeviceAccess};
use reptil_image::{Image, LoadError};
use reptil_machine::{Board, CYCLES_PER_SECOND, Host, Input, Stop, Stream, Wishes};

use super::Serial;
use super::chip::{Effect, Port};
use crate::typing::{Patrol, Typed, Typist, Vigil};

/// After the last input, a guest that has a timer runs until it has been quiet for so long.
const LINGER: u64 = 10 * CYCLES_PER_SECOND;

/// No more input than this is read for a guest that does not take it.
const MOST_HELD: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct SerialBoard {
    ports: Vec<Port>,
    typist: Typist,
    vigil: Vigil,
    patrol: Patrol,
    /// The instruction count at the last STOP that was seen to.
    last_stop: Option<u64>,
}

impl SerialBoard {
    pub(crate) fn new(chips: &[Serial], image: &Image, cpu: &mut Cpu) -> Result<Self, LoadError> {
        let ports: Vec<_> = chips.iter().map(|serial| serial.port()).collect();
        for address in ports.iter().flat_map(Port::addresses) {
            // An image may be padded across a device.
            if let [1..=0xFE, ..] = image.bytes_at(address) {
                return Err(LoadError::OverDevice(address));
            }
            cpu.memory_mut()
                .set_access(address..address + 1, Access::Device);
        }
        let board = Self {
            ports,
            typist: Typist::default(),
            vigil: Vigil::default(),
            patrol: Patrol::default(),
            last_stop: None,
        };
        board.show(cpu);
        Ok(board)
    }

    fn console(&self) -> &Port {
        &self.ports[0]
    }

    /// Brings the chips' registers and interrupts up to date.
    fn show(&self, cpu: &mut Cpu) {
        self.ports
            .iter()
            .for_each(|port| port.show(cpu.memory_mut()));
        let asking = self.ports.iter().filter(|port| port.chip.interrupts());
        let requests = asking.map(|port| port.request(cpu.memory()));
        cpu.set_request(requests.max_by_key(|request| request.level));
    }

    /// Whether the processor would take the console's interrupt now.
    fn is_unmasked(&self, cpu: &Cpu) -> bool {
        let level = self.console().request(cpu.memory()).level;
        level == 7 || u16::from(level) > cpu.registers().sr >> 8 & 7
    }

    fn stir(&mut self, now: u64) {
        self.vigil.stir();
        self.patrol.stir(now);
    }

    /// Gives the guest a byte, if it should have one now.
    fn feed(&mut self, now: u64, is_waiting: bool) -> Option<Stop> {
        let chip = &mut self.ports[0].chip;
        let typed = match (is_waiting, chip.has_room()) {
            (true, true) => self.typist.wait(now),
            (false, true) => self.typist.look(now),
            (true, false) if self.typist.held_bytes() > MOST_HELD => Typed::End,
            (true, false) => self.typist.ask(),
            (false, false) => Typed::NothingYet,
        };
        match typed {
            Typed::Byte(byte) => chip.receive(byte),
            Typed::End if !chip.has_timer() || self.typist.quiet(now) >= LINGER => {
                if !chip.has_room() {
                    log::warn!("the guest waits, but does not read its console");
                }
                return Some(Stop::Exited(0));
            }
            _ => {}
        }
        None
    }
}

impl Board for SerialBoard {
    fn duplicate(&self) -> Box<dyn Board> {
        Box::new(self.clone())
    }

    fn held_bytes(&self) -> usize {
        size_of::<Self>() + self.typist.held_bytes()
    }

    fn access(&mut self, access: DeviceAccess, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        let now = cpu.cycles();
        let mut ports = self.ports.iter_mut().enumerate();
        let (number, effect) = ports.find_map(|(number, port)| {
            let register = port.register_at(access.address)?;
            Some((number, port.chip.access(register, access.written, now)))
        })?;
        let mut stop = None;
        match effect {
            Effect::None => {}
            Effect::Looked => {
                let is_waiting = self.vigil.look(cpu);
                stop = self.feed(now, is_waiting);
            }
            Effect::Sent(byte) if number == 0 => {
                host.write_console(Stream::Output, &[byte]);
                self.typist.note_output(now);
                self.stir(now);
            }
            Effect::Took | Effect::Sent(_) => self.stir(now),
        }
        self.show(cpu);
        stop
    }

    fn alarm(&self, cpu: &Cpu) -> Option<u64> {
        let console = &self.console().chip;
        let patrol = match cpu.is_stopped() {
            true if !self.is_unmasked(cpu) => return None,
            true if self.last_stop != Some(cpu.instructions()) => 0,
            _ => self.patrol.alarm,
        };
        let patrol = console.listens().then_some(patrol);
        patrol.into_iter().chain(console.alarm()).min()
    }

    fn wake(&mut self, cpu: &mut Cpu) -> Option<Stop> {
        let (now, mut stop) = (cpu.cycles(), None);
        if self
            .console()
            .chip
            .alarm()
            .is_some_and(|alarm| now >= alarm)
        {
            self.ports[0].chip.keep_time(now);
        } else {
            self.last_stop = cpu.is_stopped().then(|| cpu.instructions());
            let is_waiting = cpu.is_stopped() || self.patrol.step(cpu);
            if is_waiting {
                self.patrol.doze(now);
            }
            if self.is_unmasked(cpu) {
                stop = self.feed(now, is_waiting);
            }
        }
        self.show(cpu);
        stop
    }

    fn is_urgent(&self) -> bool {
        self.typist.is_urgent()
    }

    fn wishes(&mut self, _: &mut Cpu) -> Wishes {
        self.typist.wishes(self.console().chip.has_timer())
    }

    fn hear(&mut self, input: Option<&Input>, cpu: &mut Cpu) {
        self.typist.hear(input);
        // The byte comes at the same cycle as if it had been here all along.
        let is_awaited = self.typist.is_awaited(cpu.cycles()) && self.console().chip.has_room();
        if is_awaited && input.is_some() {
            self.feed(cpu.cycles(), true);
            self.show(cpu);
        }
    }
}
