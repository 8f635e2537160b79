//! The Macintosh as a board: the Toolbox, behind the machine's interface.

use reptil_cpu::{Cpu, Memory};
use reptil_machine::{Appetite, Board, Host, Input, Screen, Stop, Wishes};

use crate::toolbox::Toolbox;

#[derive(Clone)]
pub(crate) struct Macintosh(pub(crate) Toolbox);

impl Board for Macintosh {
    fn duplicate(&self) -> Box<dyn Board> {
        Box::new(self.clone())
    }

    fn held_bytes(&self) -> usize {
        self.0.held_bytes()
    }

    fn serve(&mut self, word: u16, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        self.0.serve(word, cpu, host)
    }

    fn is_urgent(&self) -> bool {
        self.0.appetite >= Appetite::Keys
    }

    fn wishes(&mut self, cpu: &mut Cpu) -> Wishes {
        let now = cpu.cycles();
        self.0.keep_time(cpu.memory_mut(), now);
        let mut wishes = Wishes::default();
        wishes.appetite = self.0.appetite;
        wishes.is_hurrying = self.0.is_hurrying();
        wishes
    }

    fn hear(&mut self, input: Option<&Input>, cpu: &mut Cpu) {
        if let Some(input) = input {
            let now = cpu.cycles();
            self.0.post(input, cpu.memory_mut(), now);
        }
        self.0.appetite = Appetite::None;
    }

    fn switch_off(&mut self, host: &mut dyn Host) -> u8 {
        (!self.0.end(host, false)).into()
    }

    fn screen(&self, memory: &Memory) -> Screen {
        self.0.screen(memory)
    }
}
