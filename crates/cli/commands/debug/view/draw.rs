//! Lays the view out, and draws the panes' frames.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Clear, Paragraph, Wrap};
use reptil_text::printable;

use super::{View, panes, source};

/// Below this the panes would show nothing of use.
const SMALLEST: (u16, u16) = (60, 18);

/// The registers and their heading.
const REGISTER_ROWS: u16 = 11;

/// From this width on, the right-hand column has room for memory as text.
const WIDE: u16 = 110;

const RULE: Style = Style::new().dark_gray();

/// Draws a pane's heading, and the rule at its left. Returns the room inside.
fn pane(frame: &mut Frame, area: Rect, title: &str, is_left: bool) -> Rect {
    let borders = if is_left {
        Borders::TOP
    } else {
        Borders::TOP | Borders::LEFT
    };
    let title = Line::from_iter([Span::styled("─", RULE), format!(" {title} ").cyan().bold()]);
    let block = Block::new()
        .borders(borders)
        .border_style(RULE)
        .title(title);
    let inside = block.inner(area);
    frame.render_widget(block, area);
    if !is_left {
        let buffer = frame.buffer_mut();
        let has = |x: u16, y: u16, rule| {
            buffer
                .cell((x, y))
                .is_some_and(|cell| cell.symbol() == rule)
        };
        let joint = match (has(area.x, area.y - 1, "│"), has(area.x - 1, area.y, "─")) {
            (true, true) => "┼",
            (true, false) => "├",
            (false, _) => "┬",
        };
        if let Some(corner) = buffer.cell_mut((area.x, area.y)) {
            corner.set_symbol(joint);
        }
    }
    inside
}

fn fill(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    is_left: bool,
    lines: impl FnOnce(Rect) -> Vec<Line<'static>>,
) {
    let inside = pane(frame, area, title, is_left);
    frame.render_widget(Paragraph::new(lines(inside)), inside);
}

impl View<'_> {
    pub(super) fn draw(&mut self, frame: &mut Frame) {
        let area = frame.area();
        if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
            let text = format!(
                "The debugger needs {} x {}. Enlarge the terminal, or press q.",
                SMALLEST.0, SMALLEST.1
            );
            return frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
        }
        let message = self.message_line();
        let message_rows = (message.width() as u16).div_ceil(area.width).clamp(1, 3);
        let rows = [
            Length(1),
            Fill(1),
            Length(message_rows),
            Length(1),
            Length(1),
        ];
        let [status, body, news, input, hints] = Layout::vertical(rows).areas(area);
        frame.render_widget(self.status_line(), status);
        self.draw_panes(frame, body);
        self.draw_page(frame, body);
        frame.render_widget(Paragraph::new(message).wrap(Wrap { trim: false }), news);
        self.draw_input(frame, input);
        frame.render_widget(self.hints(), hints);
    }

    /// The address at the top of the memory pane. It follows the stack until the user picks one.
    pub(super) fn examined(&self) -> u32 {
        self.session.shell.settings.memory_start(self.debugger)
    }

    fn draw_panes(&self, frame: &mut Frame, body: Rect) {
        let debugger = &*self.debugger;
        let columns =
            Layout::horizontal([Fill(1), Length(if body.width < WIDE { 30 } else { 40 })]);
        let spare = body.height.saturating_sub(2 * REGISTER_ROWS);
        let rows = [Length(REGISTER_ROWS + spare / 2), Fill(3), Fill(2)];
        let [upper, middle, lower] = Layout::vertical(rows).areas(body);
        let [[code, registers], [verb, stacks], [console, memory]] =
            [upper, middle, lower].map(|row| columns.areas(row));

        // A pane on the left is drawn first, so that the one beside it can join their rules.
        let code = if debugger.has_kernel() {
            code
        } else if debugger.symbols().has_statements() {
            let room = Rect {
                height: code.height.saturating_sub(1),
                ..code
            };
            let (title, lines) = source::around_pc(debugger, &self.session.shell.sources, room);
            fill(frame, code, &title, true, |_| lines);
            verb
        } else {
            code.union(verb)
        };
        fill(frame, code, "code", true, |room| {
            panes::code(debugger, &self.session.shell.sources, room)
        });
        fill(frame, registers, "registers", false, |_| {
            panes::registers(debugger, &self.session.shell.before().registers)
        });
        if debugger.has_kernel() {
            let thread = debugger.thread();
            let thread = thread.as_ref();
            let (title, lines) = panes::verb(thread, verb.width, verb.height.saturating_sub(1));
            fill(frame, verb, &title, true, |_| lines);
            let [cells, returns] = Layout::horizontal([Length(13), Fill(1)]).areas(stacks);
            fill(frame, cells, "P-stack", false, |room| {
                panes::parameter_stack(thread, room)
            });
            fill(frame, returns, "R-stack", false, |room| {
                panes::return_stack(thread, room)
            });
        } else {
            fill(frame, stacks, "stack", false, |room| {
                panes::stack(debugger, room)
            });
        }
        fill(frame, console, "console", true, |room| {
            panes::console(debugger, room)
        });
        let settings = &self.session.shell.settings;
        let displayed = settings.displayed(debugger);
        let title = match (displayed.is_empty(), settings.examined) {
            (false, _) => "display, memory",
            (true, Some(_)) => "memory",
            (true, None) => "memory at A7",
        };
        fill(frame, memory, title, false, |room| {
            let values = displayed
                .iter()
                .map(|it| Line::from(format!(" {}", printable(it))));
            values
                .chain(panes::memory(debugger, self.examined(), room))
                .collect()
        });
    }

    fn draw_page(&mut self, frame: &mut Frame, body: Rect) {
        let Some(page) = &mut self.page else { return };
        let room = usize::from(body.height.saturating_sub(2));
        page.top = page.top.min(page.lines.len().saturating_sub(room));
        let shown = &page.lines[page.top..page.lines.len().min(page.top + room)];
        let height = shown.len() as u16 + 2;
        let area = Rect {
            y: body.bottom().saturating_sub(height),
            height,
            ..body
        };
        let mut block = Block::new()
            .borders(Borders::TOP | Borders::BOTTOM)
            .border_style(Style::new().cyan());
        if page.lines.len() > room {
            block = block.title_bottom(format!(
                " lines {}-{} of {} ",
                page.top + 1,
                page.top + room,
                page.lines.len()
            ));
        }
        frame.render_widget(Clear, area);
        frame.render_widget(Paragraph::new(shown.join("\n")).block(block), area);
    }
}
