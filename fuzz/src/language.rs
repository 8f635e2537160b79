//! The target that types at the language's prompt. A wild store may wreck the guest, so this is
//! also what gives a damaged dictionary to the code that reads one.

use std::hint::black_box;

use reptil_debug::Debugger;
use reptil_dialogue::{Dialogue, Names, Typist, system};
use reptil_mac::{
    Answer, Appetite, FileError, Host, Image, Limit, Machine, MemoryHost, Model, Moment, Snapshot,
    Stop, Stream,
};
use reptil_shell::{Shell, Sources};

use crate::files;

const ROM: &[u8] = include_bytes!("../../roms/reptil.rom");

/// Enough to compile a few lines.
const INSTRUCTIONS: u64 = 400_000;

thread_local! {
    static AT_PROMPT: (Image, Snapshot) = boot();
}

fn boot() -> (Image, Snapshot) {
    let image = Image::parse(ROM).expect("it is ours");
    let mut machine = Machine::boot(&image, Model::Macintosh).expect("it is ours");
    assert_eq!(
        machine.run(&mut Person::default(), Limit::NONE),
        Stop::Paused
    );
    (image, machine.snapshot(None))
}

/// Answers each prompt as a terminal does, and pauses the guest when there is no more to type.
#[derive(Default)]
struct Person {
    dialogue: Dialogue,
    typist: Typist,
    folder: MemoryHost,
}

impl Host for Person {
    fn input(&mut self, moment: &Moment) -> Answer {
        if moment.appetite < Appetite::Keys {
            return Answer::Nothing { due: None };
        }
        if self.dialogue.wants_keys() {
            self.typist.prompted(&self.dialogue, moment.machine);
        }
        let line = self.typist.next_line(&mut self.dialogue, moment.machine);
        line.map_or(Answer::Pause, Answer::Input)
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        if !self.typist.captures(stream, bytes) {
            black_box(self.dialogue.write(stream, bytes));
        }
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        self.folder.read_file(name)
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.folder.write_file(name, bytes)
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.folder.delete_file(name)
    }

    fn list_files(&mut self) -> Vec<String> {
        self.folder.list_files()
    }
}

pub(crate) fn typing(bytes: &[u8]) -> Option<()> {
    let text = reptil_text::decode(bytes).ok()?;
    AT_PROMPT.with(|(image, at_prompt)| {
        let mut machine = Machine::boot(image, Model::Macintosh).expect("it is ours");
        machine.restore(at_prompt);
        let mut person = Person::default();
        black_box(person.dialogue.would_leave(&text));
        person.typist.enter(&text, &person.dialogue);
        let limit = Limit {
            instructions: machine.cpu().instructions() + INSTRUCTIONS,
            ..Limit::NONE
        };
        let stop = machine.run(&mut person, limit);

        black_box(person.dialogue.advice(&machine));
        black_box(person.typist.warning(&machine));
        black_box((
            Names::of(&machine).complete(&text),
            system::boots_language(&machine),
        ));
        let mut debugger = Debugger::new(machine, image);
        let mut shell = Shell::new(&debugger, Sources::new(|_| None));
        let last_word = text.split_whitespace().last().unwrap_or_default();
        for command in ["backtrace", "stack", &format!("verb {last_word}")] {
            black_box(shell.execute(&mut debugger, command, &mut person)).ok();
        }
        (stop == Stop::Paused).then_some(())
    })
}

/// What the transcripts type, a few lines to a seed.
pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let transcripts = files(&["tests/data/language"], &["txt"]).concat();
    let transcripts = String::from_utf8_lossy(&transcripts);
    let typed = transcripts.lines().filter_map(|line| line.split_once("> "));
    let typed: Vec<_> = typed.map(|(_prompt, line)| line).collect();
    typed.chunks(4).map(|it| it.join("\n").into()).collect()
}
