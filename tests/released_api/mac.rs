//! `reptil-mac`.

use std::collections::BTreeMap;
use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::path::Path;

use reptil_cpu::Cpu;
use reptil_mac::{
    Answer, Appetite, Fault, FileError, Folder, Host, Image, Input, Key, Limit, LoadError,
    MAX_FILE_BYTES, Machine, MemoryHost, Model, Moment, RomHeader, Screen, Segment, Snapshot, Stop,
    Stream, layout, script, script::Script, script::ScriptError,
};
use reptil_symbols::Symbols;
use reptil_traps::Trap;

fn signatures<'a, 's>() {
    let _: fn(&Path) -> io::Result<Folder> = Folder::open;
    let _: fn(&Folder, &str) -> Result<Vec<u8>, FileError> = Folder::read;
    let _: fn(&Folder, &str, &[u8]) -> Result<(), FileError> = Folder::write;
    let _: fn(&Folder, &str) -> Result<(), FileError> = Folder::delete;
    let _: fn(&Folder) -> Vec<String> = Folder::list;
    let _: usize = MAX_FILE_BYTES;
    let _: fn(&Moment<'a>) -> u64 = Moment::cycles;
    let _: fn(u8, bool) -> Key = Key::new;
    let _: fn(&str) -> Option<u8> = Key::named;
    let _: fn(&[u8]) -> Option<RomHeader> = RomHeader::parse;
    let _: fn(&[u8]) -> Result<Image, LoadError> = Image::parse;
    let _: fn(&'s Image, u32) -> &'s [u8] = Image::bytes_at;
    let _: Range<u32> = layout::LOW_MEMORY;
    let _: u32 = layout::PROGRAM;
    let _: Range<u32> = layout::HEAP;
    let _: u32 = layout::A5;
    let _: u32 = layout::SCREEN;
    let _: u32 = layout::ROM;
    let _: u32 = layout::ADDRESS_SPACE;
    let _: u64 = layout::CYCLES_PER_SECOND;
    let _: u64 = layout::CYCLES_PER_TICK;
    let _: u32 = layout::CYCLES_PER_TRAP;
    let _: fn(&'s Snapshot) -> &'s reptil_cpu::Snapshot = Snapshot::cpu;
    let _: fn(&Snapshot) -> usize = Snapshot::toolbox_bytes;
    let _: fn(&Image, Model) -> Result<Machine, LoadError> = Machine::boot;
    let _: fn(&'s Machine) -> &'s Cpu = Machine::cpu;
    let _: fn(&'s mut Machine) -> &'s mut Cpu = Machine::cpu_mut;
    let _: fn(&mut Machine, bool) = Machine::set_stop_at_traps;
    let _: fn(&Machine) -> Screen = Machine::screen;
    let _: fn(&mut Machine, &mut dyn Host, Limit) -> Stop = Machine::run;
    let _: fn(&mut Machine, &mut dyn Host) -> Stop = Machine::step;
    let _: fn(&Machine, Option<&Snapshot>) -> Snapshot = Machine::snapshot;
    let _: fn(&mut Machine, &Snapshot) = Machine::restore;
    let _: fn(&'s Screen) -> &'s [u8] = Screen::bytes;
    let _: fn(&Screen) -> bool = Screen::has_own_cursor;
    let _: fn(&Screen, usize, usize) -> bool = Screen::is_black;
    let _: usize = Screen::WIDTH;
    let _: usize = Screen::HEIGHT;
    let _: usize = Screen::ROW_BYTES;
    let _: fn(u64, &Input) -> String = script::line;
    let _: &str = script::HEADER;
    let _: fn(&str) -> Result<Script, ScriptError> = Script::parse;
    let _: fn(&Script) -> Option<u64> = Script::due;
    let _: fn(&mut Script, u64) -> Option<Input> = Script::take_due;
    let _: fn(&Script) -> bool = Script::has_console_text;
    let _: fn(&Fault) -> u32 = Fault::pc;
}

fn moment_fields<'a>(it: Moment<'a>) {
    let _: &&'a Machine = &it.machine;
    let _: &Appetite = &it.appetite;
    let _: &bool = &it.is_hurrying;
}

fn appetite_variants(it: Appetite) {
    match it {
        Appetite::None | Appetite::Events | Appetite::Keys | Appetite::Idle => {}
        _ => {}
    }
}

fn answer_variants(it: Answer) {
    match it {
        Answer::Pause => {}
        Answer::Input(a) => {
            let _: Input = a;
        }
        Answer::Nothing { due } => {
            let _: Option<u64> = due;
        }
        _ => {}
    }
}

fn input_variants(it: Input) {
    match it {
        Input::MouseDown | Input::MouseUp | Input::EndOfText | Input::Quit => {}
        Input::MouseMove { h, v } => {
            let _: i16 = h;
            let _: i16 = v;
        }
        Input::Key(a) => {
            let _: Key = a;
        }
        Input::Text(a) => {
            let _: String = a;
        }
        Input::Interrupt(a) => {
            let _: u8 = a;
        }
        _ => {}
    }
}

fn key_fields(it: Key) {
    let _: &u8 = &it.character;
    let _: &bool = &it.command;
}

fn stream_variants(it: Stream) {
    match it {
        Stream::Output | Stream::Error => {}
    }
}

fn file_error_variants(it: FileError) {
    match it {
        FileError::NotFound
        | FileError::BadName
        | FileError::Denied
        | FileError::TooLarge
        | FileError::Other => {}
        _ => {}
    }
}

fn image_fields(it: Image) {
    let _: &Vec<Segment> = &it.segments;
    let _: &u32 = &it.entry;
    let _: &Option<u32> = &it.stack;
    let _: &Option<u32> = &it.below_a5;
    let _: &bool = &it.is_rom;
    let _: &Symbols = &it.symbols;
}

fn segment_fields(it: Segment) {
    let _: &u32 = &it.address;
    let _: &Vec<u8> = &it.bytes;
    let _: &u32 = &it.end;
}

fn load_error_variants(it: LoadError) {
    match it {
        LoadError::Empty => {}
        LoadError::Cut { has, needs, what } => {
            let _: usize = has;
            let _: usize = needs;
            let _: &'static str = what;
        }
        LoadError::Foreign(a) => {
            let _: String = a;
        }
        LoadError::BadEntry { entry, problem } => {
            let _: u32 = entry;
            let _: &'static str = problem;
        }
        LoadError::TooLarge { end, memory } => {
            let _: u64 = end;
            let _: &'static str = memory;
        }
        LoadError::DamagedElf(a) => {
            let _: String = a;
        }
        _ => {}
    }
}

fn rom_header_fields(it: RomHeader) {
    let _: &usize = &it.program_offset;
    let _: &usize = &it.program_length;
}

fn model_variants(it: Model) {
    match it {
        Model::Macintosh | Model::Bare => {}
        _ => {}
    }
}

fn memory_host_fields(it: MemoryHost) {
    let _: &Script = &it.script;
    let _: &VecDeque<String> = &it.typed;
    let _: &BTreeMap<String, Vec<u8>> = &it.files;
    let _: &Vec<u8> = &it.output;
    let _: &Vec<u8> = &it.errors;
}

fn script_error_fields(it: ScriptError) {
    let _: &usize = &it.line;
    let _: &String = &it.cause;
}

fn stop_variants(it: Stop) {
    match it {
        Stop::Limit | Stop::Paused | Stop::Asleep | Stop::DebuggerCall => {}
        Stop::Exited(a) => {
            let _: u8 = a;
        }
        Stop::Watched(a) => {
            let _: reptil_cpu::Stop = a;
        }
        Stop::Fault(a) => {
            let _: Fault = a;
        }
        _ => {}
    }
}

fn fault_variants(it: Fault) {
    match it {
        Fault::Processor(a) => {
            let _: reptil_cpu::Fault = a;
        }
        Fault::UnknownTrap { word, pc } => {
            let _: u16 = word;
            let _: u32 = pc;
        }
        Fault::BadCall { trap, pc, cause } => {
            let _: Trap = trap;
            let _: u32 = pc;
            let _: String = cause;
        }
        _ => {}
    }
}

struct Outside;
impl Host for Outside {
    fn input(&mut self, _: &Moment) -> Answer {
        Answer::Pause
    }
    fn write_console(&mut self, _: Stream, _: &[u8]) {}
    fn read_file(&mut self, _: &str) -> Result<Vec<u8>, FileError> {
        Err(FileError::NotFound)
    }
    fn write_file(&mut self, _: &str, _: &[u8]) -> Result<(), FileError> {
        Ok(())
    }
    fn delete_file(&mut self, _: &str) -> Result<(), FileError> {
        Ok(())
    }
    fn list_files(&mut self) -> Vec<String> {
        Vec::new()
    }
}
