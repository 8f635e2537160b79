//! What every face says when an image cannot boot or a guest cannot go on.

use std::path::Path;

use reptil_boards::Ecb;
use reptil_cpu::Cpu;
use reptil_image::{Format, Image, LoadError, Placement};
use reptil_mac::Fault;
use reptil_symbols::Symbols;

use crate::state::instruction_at;

/// Why `file`, which came from `path`, cannot be booted, and what to try.
pub fn refusal(path: &Path, file: &[u8], cause: &LoadError) -> String {
    let name = path.display();
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_source = ["asm", "s", "x68", "68k", "a68"]
        .iter()
        .any(|known| extension == *known);
    let mut on_ecb = Placement::default();
    on_ecb.rom = Some(Ecb::ROM);
    let is_raw = Format::of(file) == Format::Raw;
    let advice = match cause {
        LoadError::Foreign(_) if is_source => format!("; `reptil asm {name} -o program.rom` makes one"),
        LoadError::HasAddresses(_) => "; leave out --origin, which is for raw files".into(),
        LoadError::BadEntry { .. } if is_raw && Image::place(file, on_ecb).is_ok() => {
            "; it looks like a ROM for $8000, so try --machine ecb".into()
        }
        LoadError::BadEntry { .. } | LoadError::Cut { needs: 8, .. } if is_raw => {
            "; a flat image starts with the reset SSP and PC. If this is raw code or a ROM, give its \
             address with --origin. Otherwise it is cut short or is not a 68000 image"
                .into()
        }
        _ => String::new(),
    };
    let doing = if is_raw || Format::of(file) == Format::Elf {
        "boot"
    } else {
        "load"
    };
    format!("cannot {doing} {name}: {cause}{advice}")
}

/// The fault, with its instruction and its source line, in three lines.
pub fn fault(fault: &Fault, cpu: &Cpu, symbols: &Symbols) -> String {
    let pc = fault.pc();
    let source = symbols
        .line(pc)
        .map(|at| format!("  ({}:{})", at.file, at.line));
    format!(
        "{fault}\n  ${pc:06X}  {}{}\n  after {} instructions; `reptil debug` can step back from here",
        instruction_at(cpu.memory(), pc, symbols),
        source.unwrap_or_default(),
        cpu.instructions(),
    )
}
