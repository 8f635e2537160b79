//! The rows above and below the panes.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph};
use reptil_debug::Debugger;
use reptil_shell::{Sources, listing};
use reptil_text::printable;

use super::{Focus, Message, View, source};

/// The last `picture`, for a replay that goes through steps which are of no interest.
pub(super) fn wait(frame: &mut Frame, picture: &Buffer, debugger: &Debugger) {
    let area = frame.area();
    if picture.area == area {
        frame.buffer_mut().merge(picture);
    }
    let step = debugger.cpu().instructions();
    let row = Rect {
        height: area.height.min(1),
        ..area
    };
    frame.render_widget(Clear, row);
    let text = format!(" Following the run's calls: step {step}. Esc stops.");
    frame.render_widget(Line::from(text).reversed(), row);
}

impl View<'_> {
    pub(super) fn status_line(&self) -> Line<'static> {
        let cpu = self.debugger.cpu();
        let (step, latest) = (cpu.instructions(), *self.debugger.history().end());
        let of_latest = if step < latest {
            format!(" of {latest}")
        } else {
            String::new()
        };
        let mut text = format!(" step {step}{of_latest}   cycle {}", cpu.cycles());
        match self.session.shell.before().cycles_until(cpu) {
            _ if self.is_running => text += "   running",
            0 => {}
            cost => text += &format!(" ({cost:+})"),
        }
        if let Some(mark) = self.session.shell.settings.mark {
            text += &format!("   mark {:+}", mark.cycles_until(cpu));
        }
        let name = self.title.rsplit(['/', '\\']).next().unwrap_or_default();
        Line::from_iter([format!(" {:.20} ", printable(name)).bold(), text.into()]).reversed()
    }

    pub(super) fn message_line(&self) -> Line<'static> {
        match &self.message {
            Message::News(text) => Line::from(printable(text)).yellow(),
            Message::Error(text) => Line::from(printable(text)).red().bold(),
            Message::Source => {
                let place = self
                    .debugger
                    .symbols()
                    .line(listing::pc(self.debugger))
                    .filter(|_| !self.is_running);
                place.map_or_else(Line::default, |place| {
                    let source = self.session.shell.sources.text(place).unwrap_or_default();
                    let at = Sources::name(place) + "  ";
                    Line::from_iter([at.dark_gray(), source.into()])
                })
            }
        }
    }

    pub(super) fn draw_input(&self, frame: &mut Frame, area: Rect) {
        let (prompt, line) = match self.focus {
            Focus::Keys => {
                let line = self.debugger.thread().and_then(|thread| thread.line());
                let line = line.map(|line| source::typed(&line, area.width));
                return frame.render_widget(line.unwrap_or(":".dark_gray().into()), area);
            }
            Focus::CommandLine => (":".bold(), &self.command),
            Focus::Guest => ("guest> ".green().bold(), &self.typed),
        };
        let cursor = prompt.width() + Span::raw(&line.before).width();
        let hidden = (cursor + 1).saturating_sub(area.width.into());
        let text = Line::from_iter([prompt, Span::raw(&line.before), Span::raw(&line.after)]);
        frame.render_widget(Paragraph::new(text).scroll((0, hidden as u16)), area);
        frame.set_cursor_position((area.x + (cursor - hidden) as u16, area.y));
    }

    pub(super) fn hints(&self) -> Line<'static> {
        let hints = match self.focus {
            _ if self.page.is_some() => "↑↓ scroll,Esc close",
            Focus::CommandLine => {
                "Enter run it,Tab complete,↑↓ earlier,Esc cancel,help lists commands"
            }
            Focus::Guest if self.debugger.is_language() => {
                "Enter run the line,Tab step through it,Ctrl-D end input,Esc cancel"
            }
            Focus::Guest => "Enter type it and run,Ctrl-D end input,Esc back to the debugger",
            Focus::Keys if self.is_running => "Esc stop,t type,q quit",
            Focus::Keys if self.debugger.is_language() => {
                "Tab word,i into,o over,b back,c run,t type,: command,? help,q quit"
            }
            Focus::Keys
                if self.debugger.symbols().has_statements() && !self.debugger.has_kernel() =>
            {
                "S line,N over,P back,s step,w calls,c run,: command,? help,q quit"
            }
            Focus::Keys if self.debugger.has_kernel() => {
                "s step,b back,i into,o over,u out,c run,t type,: command,? help,q quit"
            }
            Focus::Keys => "s step,b back,n next,f finish,c run,r reverse,: command,? help,q quit",
        };
        let pairs = hints.split(',').filter_map(|hint| hint.split_once(' '));
        pairs
            .flat_map(|(key, what)| [key.cyan().bold(), format!(" {what}  ").into()])
            .collect()
    }
}
