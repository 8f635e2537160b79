//! The targets that read a file, and then use it as the commands would.

use std::hint::black_box;
use std::io::ErrorKind;

use reptil_asm::{Control, Dialect, Disassembly, Options};
use reptil_check::{Reading, Review};
use reptil_image::Image;
use reptil_life::{Format, Pattern};
use reptil_mac::script::{self, Script};
use reptil_mac::{Machine, Model};
use reptil_resources::{Container, Fork, MacFile};
use reptil_symbols::Symbols;
use reptil_trace::{Reader, compare};

use crate::{files, guests};

/// So much of a segment is disassembled.
const SHOWN_BYTES: usize = 256;

pub(crate) fn log(bytes: &[u8]) -> Option<()> {
    let options = reptil_trace::Options::default();
    let open = |bytes| Reader::new("log", bytes, options.ignore).ok();
    if let Ok(found) = compare(&mut open(bytes)?, &mut open(bytes)?, &options) {
        assert!(found.is_match(), "a log differs from itself");
    }
    let later = &bytes[bytes.len() / 2..];
    if let Some(mut later) = open(later) {
        black_box(compare(&mut open(bytes)?, &mut later, &options).is_ok());
    }
    let review = Review::of("log", bytes, &Reading::default(), Default::default()).ok()?;
    black_box(review.to_string());
    Some(())
}

pub(crate) fn image(bytes: &[u8]) -> Option<()> {
    black_box(Symbols::from_elf(bytes).is_ok());
    let image = Image::parse(bytes).ok()?;
    for segment in image.segments.iter().take(4) {
        show(&segment.bytes, segment.address, &image.symbols);
    }
    guests::run(&mut Machine::boot(&image, Model::Macintosh).ok()?, &[])
}

fn show(bytes: &[u8], origin: u32, symbols: &Symbols) {
    let disassembly = Disassembly::new(&bytes[..bytes.len().min(SHOWN_BYTES)], origin, symbols);
    black_box((
        disassembly.listing().to_string(),
        disassembly.source().to_string(),
    ));
}

pub(crate) fn symbols(bytes: &[u8]) -> Option<()> {
    let symbols = Symbols::parse(&reptil_text::decode(bytes).ok()?, guests::KERNEL).ok()?;
    show(guests::KERNEL, 0x1_0000, &symbols);
    let text = symbols.to_text(None);
    assert_eq!(
        Symbols::parse(&text, &[]).map(|it| it.to_text(None)),
        Ok(text)
    );
    Some(())
}

pub(crate) fn symbol_seeds() -> Vec<Vec<u8>> {
    files(&["roms"], &["sym"])
}

pub(crate) fn fork(bytes: &[u8]) -> Option<()> {
    let (file, _) = MacFile::unpack(bytes).ok()??;
    let fork = Fork::parse(&file.resource_fork).ok()?;
    if let Ok(again) = fork.to_bytes() {
        let again = Fork::parse(&again).expect("we read what we write");
        assert_eq!(again.resources.len(), fork.resources.len());
    }
    image(bytes)
}

pub(crate) fn fork_seeds() -> Vec<Vec<u8>> {
    use Container::{AppleDouble, AppleSingle, BareFork, BinHex, MacBinary};
    let source = " DC.W $A86E,$A912,$A9F4\n RESOURCE 'STR ' 128 'Name'\n DC.B 2,'Hi'";
    let program = reptil_asm::assemble_text(source).expect("it is right");
    let linked = program.to_macbinary(&Control::default(), "Seed");
    let unpacked = MacFile::unpack(&linked.expect("it is an application"));
    let (file, _) = unpacked.ok().flatten().expect("it is in MacBinary");
    let containers = [MacBinary, BinHex, AppleSingle, AppleDouble, BareFork];
    let mut seeds = files(&["crates/resources/tests"], &["hqx", "macbin", "rsrc"]);
    seeds.extend(containers.into_iter().flat_map(|it| file.pack(it)));
    seeds
}

pub(crate) fn mds(bytes: &[u8]) -> Option<()> {
    black_box(Control::read("a.link", &mut |_| Ok(bytes.into())).is_ok());
    assemble(bytes, Dialect::Mds)
}

pub(crate) fn motorola(bytes: &[u8]) -> Option<()> {
    assemble(bytes, Dialect::Motorola)
}

fn assemble(bytes: &[u8], dialect: Dialect) -> Option<()> {
    let mut options = Options::default();
    (options.dialect, options.mds_encoding) =
        (dialect, dialect == Dialect::Mds && bytes.len() % 2 == 1);
    let mut load = |path: &str| match path {
        "a" => Ok(bytes.into()),
        _ => Err(ErrorKind::NotFound.into()),
    };
    let program = reptil_asm::assemble(&["a"], &options, &mut load)
        .inspect_err(|errors| drop(black_box(errors.colored())))
        .ok()?;
    black_box((program.warnings().colored(), program.listing().to_string()));
    black_box((
        program.to_elf("."),
        program.to_macbinary(&Control::default(), "a").is_ok(),
    ));
    show(&program.bytes, program.origin, &program.symbols);
    Some(())
}

pub(crate) fn pattern(bytes: &[u8]) -> Option<()> {
    let pattern = Pattern::parse(bytes).ok()?;
    let again = Pattern::parse(pattern.to_text(Format::Rle).as_bytes());
    assert_eq!(again.expect("we read what we write").board, pattern.board);
    Some(())
}

pub(crate) fn pattern_seeds() -> Vec<Vec<u8>> {
    let glider = Pattern::parse(b"#N Glider\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!");
    let glider = glider.expect("it is right");
    let names = ["a.rle", "a.cells", "a.lif", "a.life", "a.rle.gz"];
    names.iter().flat_map(|name| glider.to_file(name)).collect()
}

pub(crate) fn script(bytes: &[u8]) -> Option<()> {
    let mut read = Script::parse(&reptil_text::decode(bytes).ok()?).ok()?;
    while let Some(due) = read.due() {
        let input = read.take_due(due).expect("it is due");
        let again = Script::parse(&script::line(due, &input));
        assert_eq!(
            again.expect("we read what we write").take_due(due),
            Some(input)
        );
    }
    Some(())
}
