//! Following the guest's code from a label, along every path that has been seen to run.

use std::ops::Range;

use reptil_isa::Size;

use super::flow::Flow;
use super::permit::Checks;
use super::state::{A0, State};
use super::term::Term;
use super::{Shape, Translator};
use crate::native::context::Site;
use crate::native::tree::{Node, Value};

/// A tree stops growing at so many nodes, or where a path nears so many cycles.
const TREE_SIZE: usize = 450;
const PLAIN_TREE_SIZE: usize = 300;
pub(super) const TREE_CYCLES: u32 = 2000;
/// Room for the instructions that are under way when a path is found to be too long.
const CYCLE_MARGIN: u32 = 400;
/// Plain code runs right up to a limit, so its paths are kept short.
pub(super) const PLAIN_CYCLES: u32 = 700;
const BLOCK_CYCLES: u32 = 160;
/// A primitive with more instructions than this gains little from being copied into a thread.
const PRIMITIVE_LENGTH: usize = 48;
/// A loop goes round again while its tree has fewer nodes than this, but only so often.
const SMALL_LOOP: usize = 64;
const LAPS: u8 = 3;
const CALL_DEPTH: usize = 6;
/// The translator recurses at each fork of a path.
const FORKS: u32 = 32;

/// What is known along one path through a tree.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) state: State,
    pub(super) checks: Checks,
    /// Addresses and what they hold.
    pub(super) contents: Vec<(Term, Term)>,
    /// Where a failed guard goes back to. A store cannot be taken back, so it clears this.
    pub(super) checkpoint: Option<usize>,
    /// The most that the path can have cost.
    pub(super) most_cycles: u32,
    /// Where the calls that it has entered should return, the innermost last.
    pub(super) returns: Vec<u32>,
    /// The address register that holds the thread to which the path is specialised.
    pub(super) thread: Option<u8>,
    /// Where that register should point, if it has been popped since the last dispatch.
    pub(super) expected_thread: Option<u32>,
    /// The dispatch that it last entered.
    pub(super) dispatch: Range<u32>,
    /// The instructions of a specialised path since that dispatch.
    pub(super) primitive: Vec<u32>,
    /// The sites that it has passed, each with the depth of calls there.
    trail: Vec<(Site, usize)>,
    forks: u32,
    /// How often it has come back to its label.
    lap: u8,
    /// Its last instruction.
    pub(super) last: Option<u32>,
}

/// A state that the context can be brought to, for the interpreter to go on from.
pub(super) struct Checkpoint {
    pub(super) state: State,
    /// The line that does so, if anything branches to it.
    pub(super) line: Option<usize>,
    /// The address of a hot thread, whose code goes on instead.
    pub(super) thread: Option<Term>,
}

impl Checkpoint {
    /// The state at a label.
    pub(super) fn at(pc: u32, line: usize) -> Self {
        Self {
            state: State::new(pc),
            line: Some(line),
            thread: None,
        }
    }
}

impl Path {
    pub(super) fn new(pc: u32) -> Self {
        Self {
            state: State::new(pc),
            checks: Checks::default(),
            contents: Vec::new(),
            lap: 0,
            checkpoint: None,
            most_cycles: 0,
            returns: Vec::new(),
            thread: None,
            expected_thread: None,
            dispatch: 0..0,
            primitive: Vec::new(),
            trail: Vec::new(),
            forks: 0,
            last: None,
        }
    }

    fn is_too_deep(&self) -> bool {
        let recurs = |(last, outer): (&u32, &[u32])| outer.contains(last);
        self.returns.len() > CALL_DEPTH || self.returns.split_last().is_some_and(recurs)
    }
}

impl Translator<'_, '_> {
    /// Translates the paths from `site`, and gives the cycles that they need.
    pub(super) fn paths(&mut self, site: Site) -> u32 {
        self.path = Path::new(site.pc());
        self.visited.clear();
        self.most_cycles = 0;
        self.pass(site);
        if self.shape == Shape::Tree
            && let Some(dispatch) = self.source.dispatch_at(site.pc())
        {
            if let Some(thread) = site.thread() {
                self.assume_register(A0 + dispatch.register, Term::constant(Size::Long, thread));
                self.enter_thread(dispatch);
            } else {
                self.enter_plain_dispatch(dispatch);
            }
        }
        let flow = self.next_instruction();
        self.follow(flow);
        for Checkpoint {
            state,
            line,
            thread,
        } in std::mem::take(&mut self.checkpoints)
        {
            let Some(line) = line else { continue };
            self.ir.begin(line);
            (self.path.state, self.path.last) = (state, None);
            if let Some(thread) = thread {
                self.leave_for_thread(thread);
            } else {
                self.commit();
                self.ir.push(Node::Exit(Value::Constant(
                    self.path.state.pc | Site::REFUSED,
                )));
            }
        }
        self.most_cycles
    }

    fn follow(&mut self, mut flow: Flow) {
        while flow == Flow::Continues && self.arrive() == Flow::Continues {
            flow = self.next_instruction();
        }
    }

    /// Decides whether the instruction at the path's PC joins this tree, and if not goes to it.
    fn arrive(&mut self) -> Flow {
        let pc = self.path.state.pc;
        let site = Site::plain(pc);
        if self.shape == Shape::Block
            && self.path.most_cycles < BLOCK_CYCLES
            && !self.is_compiled(site)
            && self.source.instruction(pc).is_some()
        {
            return Flow::Continues;
        }
        if self.shape == Shape::Tree && self.source.instruction(pc).is_some() {
            let Path { dispatch, last, .. } = &self.path;
            if dispatch.contains(&pc)
                && last.is_some_and(|last| (dispatch.start..pc).contains(&last))
            {
                return Flow::Continues;
            }
            if let Some(dispatch) = self.source.dispatch_at(pc) {
                return self.arrive_at_dispatch(dispatch);
            }
            if self.stays_in_primitive(pc) {
                return Flow::Continues;
            }
            if self.path.thread.take().is_none() && (self.can_unroll(site) || self.can_follow(site))
            {
                return Flow::Continues;
            }
        }
        self.depart(site);
        Flow::Ended
    }

    fn stays_in_primitive(&mut self, pc: u32) -> bool {
        let Path {
            thread,
            primitive,
            most_cycles,
            ..
        } = &mut self.path;
        let stays = thread.is_some()
            && primitive.len() < PRIMITIVE_LENGTH
            && !primitive.contains(&pc)
            && *most_cycles < TREE_CYCLES - CYCLE_MARGIN / 2
            && !self.loop_heads.contains(&Site::plain(pc));
        primitive.push(pc);
        // A tree that is only just full is better ended at the next dispatch.
        stays && self.tree_size() < 2 * TREE_SIZE && self.path.forks < 2 * FORKS
    }

    /// Whether the tree may grow through `site`. If so, it is noted as passed.
    pub(super) fn can_follow(&mut self, site: Site) -> bool {
        let depth = self.path.returns.len();
        if self.path.trail.contains(&(site, depth)) && !self.loop_heads.contains(&site) {
            self.loop_heads.push(site);
        }
        // Code that has been compiled is copied only into a caller, to save the return.
        let elsewhere = depth == 0 && self.is_compiled(site);
        let cycles = if site.thread().is_some() {
            TREE_CYCLES - CYCLE_MARGIN
        } else {
            PLAIN_CYCLES
        };
        let follows = !elsewhere
            && !self.loop_heads.contains(&site)
            && !self
                .visited
                .contains(&(site, self.path.returns.last().copied(), self.path.lap))
            && !self.path.is_too_deep()
            && !self.tree_is_full()
            && self.path.most_cycles < cycles;
        if follows {
            self.pass(site);
        }
        follows
    }

    /// Whether a small loop has come back to its label, and should go round again in this tree.
    fn can_unroll(&mut self, site: Site) -> bool {
        let unrolls = site == self.ir.tree.site
            && self.path.returns.is_empty()
            && self.ir.is_in_first_line()
            && self.tree_size() < SMALL_LOOP
            && self.path.lap < LAPS
            && self.path.most_cycles < PLAIN_CYCLES / 2;
        if unrolls {
            self.path.lap += 1;
            self.path.trail.clear();
            self.pass(site);
        }
        unrolls
    }

    pub(super) fn tree_is_full(&self) -> bool {
        let room = if self.region_is_full() {
            TREE_SIZE / 8
        } else if self.ir.tree.site.thread().is_some() {
            TREE_SIZE
        } else {
            PLAIN_TREE_SIZE
        };
        self.tree_size() >= room || self.path.forks >= FORKS
    }

    fn pass(&mut self, site: Site) {
        self.visited
            .insert((site, self.path.returns.last().copied(), self.path.lap));
        self.path.trail.push((site, self.path.returns.len()));
        self.source.note_passed(site);
    }

    fn next_instruction(&mut self) -> Flow {
        if (self.region_shape, self.shape) == (Shape::Block, Shape::Block) {
            self.count_any_fetch();
        }
        self.at = self.path.state.pc;
        self.instruction = self.source.take(self.at);
        self.fallback = *self.path.checkpoint.get_or_insert_with(|| {
            let state = self.path.state.clone();
            self.checkpoints.push(Checkpoint {
                state,
                line: None,
                thread: None,
            });
            self.checkpoints.len() - 1
        });
        self.path.last = Some(self.at);
        self.path.state.pc = self.at.wrapping_add(self.instruction.length());
        let before = self.path.most_cycles;
        self.path.most_cycles += self.instruction.cycles().end();
        // An instruction may start while any cycle is left. But trees do not always note their
        // last instruction, so they leave the end of a run to others.
        let spent = if self.shape == Shape::Tree {
            self.path.most_cycles
        } else {
            before
        };
        self.most_cycles = self.most_cycles.max(spent + 1);
        self.any_instruction()
    }

    /// Goes on only if `condition` is not zero. Otherwise all that has happened since the last
    /// store is dropped, and the interpreter does it again.
    pub(super) fn guard(&mut self, condition: Term) {
        if condition.known().is_some_and(|known| known != 0) {
            return;
        }
        let fallback = self.fallback_line();
        self.ir.expect(condition, fallback);
    }

    /// The line for a failed guard of the present instruction.
    pub(super) fn fallback_line(&mut self) -> usize {
        *self.checkpoints[self.fallback]
            .line
            .get_or_insert_with(|| self.ir.new_line(true))
    }

    /// Forks the path, and follows both arms to their ends, the likelier one first.
    pub(super) fn either(
        &mut self,
        condition: Term,
        likely: bool,
        yes: impl Fn(&mut Self) -> Flow,
        no: impl Fn(&mut Self) -> Flow,
    ) -> Flow {
        if let Some(known) = condition.known() {
            return if known != 0 { yes(self) } else { no(self) };
        }
        let condition = if likely {
            condition
        } else {
            self.ir.not(condition)
        };
        let other = self.ir.new_line(false);
        self.ir.expect(condition, other);
        self.path.forks += 1;
        // An arm may go on to other instructions, and the second must start from this one.
        let fork = (self.path.clone(), self.fallback, self.instruction, self.at);
        let flow = if likely { yes(self) } else { no(self) };
        self.follow(flow);
        (self.path, self.fallback, self.instruction, self.at) = fork;
        self.ir.begin(other);
        let flow = if likely { no(self) } else { yes(self) };
        self.follow(flow);
        Flow::Ended
    }
}
