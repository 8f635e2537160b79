//! What is kept of a run: its input as a script, and its last screen as a PNG.

use std::io::Write;

use png::{BitDepth, ColorType, Encoder, EncodingError};
use reptil_machine::{Input, Machine, Screen, script};

use super::args::ViewArgs;
use crate::output::Output;

#[derive(Default)]
pub(super) struct Captures {
    recording: Option<Output>,
    screenshot: Option<Output>,
}

impl Captures {
    /// Opens the files that `view` names.
    pub(super) fn open(view: &ViewArgs) -> anyhow::Result<Self> {
        let screenshot = view.screenshot.as_deref().map(Output::create).transpose()?;
        let mut recording = view.record.as_deref().map(Output::create).transpose()?;
        if let Some(recording) = &mut recording {
            writeln!(recording, "{}", script::HEADER)?;
        }
        Ok(Self {
            recording,
            screenshot,
        })
    }

    pub(super) fn record(&mut self, now: u64, input: &Input) -> anyhow::Result<()> {
        if let Some(recording) = &mut self.recording {
            let written = writeln!(recording, "{}", script::line(now, input));
            // A recording with a hole in it must not replace a file.
            written.inspect_err(|_| self.recording = None)?;
        }
        Ok(())
    }

    pub(super) fn finish_recording(&mut self, machine: &Machine) -> anyhow::Result<()> {
        // A replay must end where this run did, whatever ended it.
        self.record(machine.cpu().cycles(), &Input::Quit)?;
        self.recording.take().map_or(Ok(()), Output::finish)
    }

    pub(super) fn write_screenshot(&mut self, machine: &Machine) -> anyhow::Result<()> {
        let Some(mut file) = self.screenshot.take() else {
            return Ok(());
        };
        file.write_all(&png(&machine.screen())?)?;
        file.finish()
    }
}

fn png(screen: &Screen) -> Result<Vec<u8>, EncodingError> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, Screen::WIDTH as u32, Screen::HEIGHT as u32);
    encoder.set_color(ColorType::Grayscale);
    encoder.set_depth(BitDepth::One);
    let mut writer = encoder.write_header()?;
    // A set bit is black on a Macintosh and white in a PNG.
    let inverted: Vec<u8> = screen.bytes().iter().map(|byte| !byte).collect();
    writer.write_image_data(&inverted)?;
    writer.finish()?;
    Ok(file)
}
