//! The Toolbox as the machine sees it.

use reptil_cpu::{Cpu, Memory};
use reptil_machine::{Appetite, Board, Host, Input, Screen, Stop, Wishes};

use super::{Toolbox, ticks};

impl Board for Toolbox {
    fn duplicate(&self) -> Box<dyn Board> {
        Box::new(self.clone())
    }

    fn held_bytes(&self) -> usize {
        size_of::<Self>()
            + self.events.held_bytes()
            + self.files.held_bytes()
            + self.heap.held_bytes()
            + self.wait.held_bytes()
            + self.resources.held_bytes()
            + self.detours.held_bytes()
    }

    fn serve(&mut self, word: u16, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        self.dispatch(word, cpu, host)
    }

    fn is_urgent(&self) -> bool {
        self.appetite >= Appetite::Keys
    }

    fn wishes(&mut self, cpu: &mut Cpu) -> Wishes {
        let now = cpu.cycles();
        self.keep_time(cpu.memory_mut(), now);
        let mut wishes = Wishes::default();
        (wishes.appetite, wishes.is_hurrying) = (self.appetite, self.hurries > 0);
        wishes
    }

    fn hear(&mut self, input: Option<&Input>, cpu: &mut Cpu) {
        if let Some(input) = input {
            let now = ticks(cpu.cycles());
            self.events.post(input, now);
            self.events.publish(&self.low_memory, cpu.memory_mut(), now);
            self.cursor.notice(self.events.mouse.point);
        }
        self.appetite = Appetite::None;
    }

    fn switch_off(&mut self, host: &mut dyn Host) -> u8 {
        (!self.end(host, false)).into()
    }

    fn screen(&self, memory: &Memory) -> Screen {
        let draw = |rows: &mut [u8]| self.cursor.draw(rows, self.events.mouse.point);
        Screen::of(memory).with_cursor(self.cursor.is_in_use, draw)
    }
}
