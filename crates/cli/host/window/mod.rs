//! The native window, and the pace of a real Macintosh.

mod canvas;
mod controls;
mod display;
mod prompt;

use std::time::{Duration, Instant};

use reptil_mac::layout::CYCLES_PER_TICK;
use reptil_mac::{Appetite, Input, Machine, Moment};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::WindowId;

use super::ViewArgs;
use super::pace::{MOST_LAG, Pace};
use canvas::Canvas;
use controls::Controls;
pub(super) use prompt::Prompt;

/// About the time between two redraws.
pub(super) const FRAME: Duration = Duration::from_millis(16);

pub(super) struct Window {
    /// For a guest that holds a dialogue.
    pub(super) prompt: Option<Prompt>,
    app: App,
    events: EventLoop<()>,
    pace: Pace,
    last_frame: Instant,
    /// The tick of the last button change. One a tick lets a guest see a quick click.
    clicked_in: Option<u64>,
}

/// The part that winit calls back.
struct App {
    title: String,
    scale: Option<u32>,
    /// `None` until the window system lets us open it.
    canvas: Option<anyhow::Result<Canvas>>,
    controls: Controls,
}

impl Window {
    /// Makes it the language's: it shows the prompt, and its keys are UTF-8.
    pub(super) fn show_prompt(&mut self) {
        self.prompt = Some(Prompt::default());
        self.app.controls.types_utf8 = true;
    }

    pub(super) fn open(title: &str, view: &ViewArgs) -> anyhow::Result<Self> {
        let mut window = Self {
            prompt: None,
            events: display::connect()?,
            app: App {
                title: title.into(),
                scale: view.scale,
                canvas: None,
                controls: Controls::new(view.full_speed),
            },
            pace: Pace::from_now(0),
            last_frame: Instant::now(),
            clicked_in: None,
        };
        window.pump()?;
        Ok(window)
    }

    /// Takes the window system's events and shows the screen, unless that was just done.
    pub(super) fn refresh(&mut self, machine: &Machine) -> anyhow::Result<()> {
        if self.last_frame.elapsed() < FRAME * 3 / 4 || self.is_gone() {
            return Ok(());
        }
        self.last_frame = Instant::now();
        self.pump()?;
        let screen = match &mut self.prompt {
            Some(prompt) => prompt.over(machine.screen()),
            None => machine.screen(),
        };
        if let Some(Ok(canvas)) = &mut self.app.canvas
            && let Err(error) = canvas.show(screen)
        {
            // The window is gone, and the guest should end as if it had been closed.
            log::debug!("{error}");
            self.app.controls.lose_window();
        }
        Ok(())
    }

    /// Keeps the picture and the pace up to date, and returns the user's next action.
    pub(super) fn input(&mut self, moment: &Moment) -> anyhow::Result<Option<Input>> {
        self.refresh(moment.machine)?;
        self.keep_pace(moment);
        let tick = Some(moment.cycles() / CYCLES_PER_TICK);
        // An idle guest's clock all but stands still, so it cannot wait for the next tick.
        if self.clicked_in == tick && moment.appetite == Appetite::None {
            return Ok(None);
        }
        let input = self.app.controls.next_input();
        if matches!(input, Some(Input::MouseDown | Input::MouseUp)) {
            self.clicked_in = tick;
        }
        Ok(input)
    }

    pub(super) fn is_gone(&self) -> bool {
        self.app.controls.is_gone
    }

    fn keep_pace(&mut self, moment: &Moment) {
        let lead = self.pace.lead(moment.cycles());
        // Only a debugger moves the guest's clock so far ahead.
        if self.app.controls.full_speed || moment.is_hurrying || lead > MOST_LAG {
            self.pace = Pace::from_now(moment.cycles());
        } else if lead > FRAME / 4 {
            std::thread::sleep(lead);
        }
    }

    fn pump(&mut self) -> anyhow::Result<()> {
        let status = (self.events).pump_app_events(Some(Duration::ZERO), &mut self.app);
        // Wayland's compositor has gone.
        if matches!(status, PumpStatus::Exit(_)) {
            self.app.controls.lose_window();
        }
        match self.app.canvas.take_if(|canvas| canvas.is_err()) {
            Some(Err(error)) => Err(error.context("cannot open a window")),
            _ => Ok(()),
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.canvas.is_none() {
            self.canvas = Some(Canvas::open(events, &self.title, self.scale));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(Ok(canvas)) = &mut self.canvas else {
            return;
        };
        match event {
            WindowEvent::RedrawRequested => canvas.invalidate(),
            WindowEvent::Resized(size) => canvas.resize(size),
            WindowEvent::ScaleFactorChanged { .. } => canvas.keep_room(),
            event => self.controls.take(event, canvas),
        }
    }
}
