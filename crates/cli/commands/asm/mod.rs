//! `reptil asm`: assembles and links source into an image.

mod disk;
mod format;
mod save;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{bail, ensure};
use clap::ValueEnum;
use reptil_asm::{Control, Dialect, Errors, Options, Program};

use crate::output;
use crate::status::Status;
use disk::Disk;
use format::{Format, reset_pc};
use save::{save_all, symbols_path};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  reptil asm hello.asm -o hello.rom && reptil run hello.rom
  reptil asm kernel.asm mine.asm -o mine.elf --entry RePTIL --listing mine.lst
  reptil asm monitor.x68 -o monitor.s28
  reptil asm Demo.link -o Demo.macbin --mds-encoding")]
pub(crate) struct Args {
    /// The modules, in link order, or one .link file that lists them; `-` is standard input
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<String>,
    /// The file to write: a .bin, .rom, .elf, .s19, .s28, .s37, .hex or .macbin, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to write, if OUT's extension does not tell
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// How to read the source [default: mds, unless it is right only as motorola or is a .x68 file]
    #[arg(long, value_enum)]
    dialect: Option<DialectName>,
    /// Make MDS's own choices, such as JMP for a forward BRA
    #[arg(long)]
    mds_encoding: bool,
    /// Also look for included files here
    #[arg(short = 'I', long, value_name = "FOLDER")]
    include: Vec<String>,
    /// The label to start at [default: the operand of END, or the start of the program]
    #[arg(long, value_name = "SYMBOL")]
    entry: Option<String>,
    /// Also write the source with addresses, bytes and cycles
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
enum DialectName {
    /// Apple's Macintosh 68000 Development System
    Mds,
    /// Motorola's assemblers, EASy68K, vasm, Devpac and asm68k
    Motorola,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let format = args.format.map_or_else(|| Format::of(&args.output), Ok)?;
    ensure!(
        !(args.mds_encoding && args.dialect == Some(DialectName::Motorola)),
        "--mds-encoding is for the mds dialect"
    );
    ensure!(
        args.sources.len() == 1 || !args.sources.iter().any(|path| is_control_file(path)),
        "a .link file lists all the modules, so it must be the only SOURCE"
    );
    let mut disk = Disk::default();
    let (mut program, control) = match args.assemble(format, &mut disk) {
        Ok(assembled) => assembled,
        Err(errors) if errors.is_unreadable() => {
            bail!(errors.messages().collect::<Vec<_>>().join("; "))
        }
        Err(errors) => {
            show(&errors.colored());
            return Ok(Status::Failure);
        }
    };
    if !program.warnings().is_empty() {
        show(&program.warnings().colored());
    }
    disk.correct_names(&mut program.symbols);
    let reset_pc = reset_pc(&program);
    if program.entry == program.origin || !program.names_entry {
        program.entry = reset_pc.unwrap_or(program.entry);
    }
    advise(&program, format, reset_pc.is_some());

    let (image, symbols) = match format.write(&program, &control, &args.output) {
        Ok(written) => written,
        Err(error) => {
            match error.downcast_ref::<Errors>() {
                Some(errors) => show(&errors.colored()),
                None => output::error(error),
            }
            return Ok(Status::Failure);
        }
    };
    let mut files = Vec::new();
    if let Some(symbols) = symbols
        && let Some(path) = symbols_path(&args.output)
    {
        files.push((path, symbols.to_text(Some(&image)).into_bytes()));
    }
    files.extend(
        args.listing
            .map(|path| (path, program.listing().to_string().into_bytes())),
    );
    files.push((args.output, image));
    save_all(&files)?;
    Ok(Status::Success)
}

impl Args {
    fn assemble(&self, format: Format, disk: &mut Disk) -> Result<(Program, Control), Errors> {
        let mut load = |path: &str| disk.read(path, self.sources.iter().any(|own| own == path));
        let mut control = Control::default();
        match &self.sources[..] {
            [path] if is_control_file(path) => control = Control::read(path, &mut load)?,
            _ => control.modules = self.sources.clone(),
        }
        let mut options = Options::at(format.origin());
        options.entry = self.entry.clone().or(control.entry.clone());
        options.mds_encoding = self.mds_encoding;
        options.include_folders = self.include.clone();
        if self.dialect == Some(DialectName::Motorola) {
            options.dialect = Dialect::Motorola;
        }
        let modules = Vec::from_iter(control.modules.iter().map(String::as_str));
        let program = match self.dialect {
            Some(_) => reptil_asm::assemble(&modules, &options, &mut load)?,
            None => reptil_asm::assemble_in_any_dialect(&modules, &options, &mut load)?,
        };
        Ok((program, control))
    }
}

fn is_control_file(path: &str) -> bool {
    path.to_lowercase().ends_with(".link")
}

fn show(reports: &str) {
    // With standard error closed there is nowhere left to report to.
    let _ = writeln!(anstream::stderr(), "{reports}");
}

/// Points out what assembles, but is unlikely to be meant.
fn advise(program: &Program, format: Format, boots_by_itself: bool) {
    let is_started = matches!(format, Format::Rom | Format::Elf | Format::Macbin);
    let has_code = program
        .resources
        .first()
        .is_none_or(|first| first.addresses.start > program.origin);
    if is_started && has_code && !boots_by_itself && program.symbols.data(program.entry).is_some() {
        output::note("the program starts with data; name its first instruction with --entry");
    }
    if format != Format::Macbin && !program.resources.is_empty() {
        output::note("only a .macbin has a resource fork; here the resources follow the code");
    }
}
