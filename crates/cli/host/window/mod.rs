//! The native window, and the pace of a real Macintosh.

mod canvas;
mod controls;
mod prompt;

use std::time::{Duration, Instant};

use anyhow::anyhow;
use reptil_mac::layout::{CYCLES_PER_SECOND, CYCLES_PER_TICK};
use reptil_mac::{Appetite, Input, Machine, Moment};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::window::WindowId;

use super::ViewArgs;
use canvas::Canvas;
use controls::Controls;
pub(super) use prompt::Prompt;

/// About the time between two redraws.
pub(super) const FRAME: Duration = Duration::from_millis(16);

/// A guest that falls further behind than this does not race to catch up.
const MOST_LAG: Duration = Duration::from_millis(100);

pub(super) struct Window {
    /// For a guest that holds a dialogue.
    pub(super) prompt: Option<Prompt>,
    app: App,
    events: EventLoop<()>,
    /// A host time and the guest cycle that it stands for.
    anchor: (Instant, u64),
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
        self.app.controls.utf8_lengths = Some(Vec::new());
    }

    pub(super) fn open(title: &str, view: &ViewArgs) -> anyhow::Result<Self> {
        let mut window = Self {
            prompt: None,
            events: event_loop()?,
            app: App {
                title: title.into(),
                scale: view.scale,
                canvas: None,
                controls: Controls::new(view.full_speed),
            },
            anchor: (Instant::now(), 0),
            last_frame: Instant::now(),
            clicked_in: None,
        };
        window.pump()?;
        Ok(window)
    }

    /// Takes the window system's events and shows the screen, unless that was just done.
    pub(super) fn refresh(&mut self, machine: &Machine) -> anyhow::Result<()> {
        if self.last_frame.elapsed() < FRAME * 3 / 4 {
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
        let cycles = moment.cycles();
        let (then, cycles_then) = self.anchor;
        let seconds = cycles.saturating_sub(cycles_then) as f64 / CYCLES_PER_SECOND as f64;
        let (target, now) = (then + Duration::from_secs_f64(seconds), Instant::now());
        // A debugger can move the guest's clock either way.
        let is_adrift = cycles < cycles_then || now > target + MOST_LAG || target > now + MOST_LAG;
        if self.app.controls.full_speed || moment.is_hurrying || is_adrift {
            self.anchor = (now, cycles);
        } else if target > now + FRAME / 4 {
            std::thread::sleep(target - now);
        }
    }

    fn pump(&mut self) -> anyhow::Result<()> {
        self.events
            .pump_app_events(Some(Duration::ZERO), &mut self.app);
        match self.app.canvas.take_if(|canvas| canvas.is_err()) {
            Some(Err(error)) => Err(error.context("cannot open a window")),
            _ => Ok(()),
        }
    }
}

fn event_loop() -> anyhow::Result<EventLoop<()>> {
    let no_display = |why: &str| {
        anyhow!(
            "cannot open a window: {why}\n  These need no display: --screenshot PNG, \
             --events FILE, `run --cycles N` and `life --generations N`"
        )
    };
    // winit panics if one of the libraries that it loads at run time is missing.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let opened = std::panic::catch_unwind(EventLoop::new);
    std::panic::set_hook(hook);
    match opened {
        Ok(Ok(events)) => Ok(events),
        Ok(Err(error)) => {
            log::debug!("{error}");
            Err(no_display(
                "there is no display, or its X11 libraries are missing",
            ))
        }
        Err(_) => Err(no_display("the library libxkbcommon-x11 is missing")),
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
            event => self.controls.take(event, canvas),
        }
    }
}
