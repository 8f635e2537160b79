//! From guest code to [trees](super::tree).
//!
//! A *region* has *labels*, at which all of the guest's state is in the context and at which it can
//! be entered. From each label grows a tree of paths that never join, so that along a path
//! registers stay in host registers, flags stay uncomputed and cycles are summed as constants. A
//! path ends by going to a label, of this region or of another.
//!
//! Compiled code never raises an exception and never stops between labels. Where something
//! unusual might happen it has a *guard*, which hands the instruction to the interpreter undone.

mod access;
mod arithmetic;
mod compare;
mod data;
mod flags;
mod flow;
mod ir;
mod multiply;
mod path;
mod permit;
mod shift;
mod state;
mod term;
mod thread;

use reptil_isa::{Instruction, Size};
use rustc_hash::FxHashSet;

use super::context::{Fuel, SLOTS, Site};
use super::source::Source;
use super::tree::{Comparison, Field, Node, Slot, Test, Tree, Value, Width};
use crate::memory::SIZE;
use ir::Ir;
use path::{Checkpoint, Path};
use term::Term;

/// A region takes no more labels once it has so many nodes.
const REGION_SIZE: usize = 2000;
const REGION_LABELS: usize = 32;
/// Loops are found by translating, so a region is translated again when new ones have turned up.
const ATTEMPTS: usize = 3;

/// How far the paths from a label go.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Shape {
    /// Through one instruction, and back to the host.
    Instruction,
    /// Through one instruction. Steps lead up to a limit, and from there back to a block.
    Step,
    /// To the first branch or jump. Regions of steps and of blocks count how often each is run.
    Block,
    /// As far as the guest has often gone.
    Tree,
}

/// Translates the region that starts at `head`, unless there is nothing worth compiling there.
pub(super) fn region(source: &mut Source, head: Site, shape: Shape) -> Option<Vec<Tree>> {
    let instruction = source.instruction(head.pc())?;
    if head.thread().is_some() {
        source.dispatch_at(head.pc())?;
    }
    let mut loop_heads = vec![head];
    for attempt in 1.. {
        source.forget_dependencies();
        let known_loops = loop_heads.len();
        let mut translator = Translator::new(source, instruction, shape);
        translator.loop_heads = loop_heads;
        let trees = translator.all_labels(head)?;
        loop_heads = translator.loop_heads;
        if loop_heads.len() == known_loops || attempt == ATTEMPTS {
            return Some(trees);
        }
    }
    None
}

struct Translator<'a, 's> {
    source: &'a mut Source<'s>,
    region_shape: Shape,
    labels: Vec<Site>,
    loop_heads: Vec<Site>,
    /// The nodes of the trees that are finished.
    finished_size: usize,
    /// How many indirect jumps have turned out to have a known target.
    resolved_jumps: usize,

    // The tree being translated.
    ir: Ir,
    shape: Shape,
    /// The sites in it, each with the address to which its caller would return, and the lap.
    visited: FxHashSet<(Site, Option<u32>, u8)>,
    checkpoints: Vec<Checkpoint>,
    most_cycles: u32,
    path: Path,

    // The instruction being translated, its address, and the checkpoint for its guards.
    instruction: Instruction,
    at: u32,
    fallback: usize,
}

impl<'a, 's> Translator<'a, 's> {
    fn new(source: &'a mut Source<'s>, instruction: Instruction, shape: Shape) -> Self {
        Self {
            source,
            region_shape: shape,
            labels: Vec::new(),
            loop_heads: Vec::new(),
            finished_size: 0,
            resolved_jumps: 0,
            ir: Ir::default(),
            shape,
            visited: FxHashSet::default(),
            checkpoints: Vec::new(),
            most_cycles: 0,
            path: Path::new(0),
            instruction,
            at: 0,
            fallback: 0,
        }
    }

    fn all_labels(&mut self, head: Site) -> Option<Vec<Tree>> {
        let mut trees = Vec::new();
        self.labels.push(head);
        while let Some(&site) = self.labels.get(trees.len()) {
            self.label(site);
            // A thread whose tokens cannot be read in advance runs better as plain code.
            if head.thread().is_some() && self.resolved_jumps == 0 {
                return None;
            }
            self.finished_size += self.tree_size();
            trees.push(std::mem::take(&mut self.ir).tree);
        }
        Some(trees)
    }

    /// Translates a label: its paths, and what it does if there is not the fuel for any of them.
    fn label(&mut self, site: Site) {
        self.ir.tree.site = site;
        self.ir.tree.nodes.reserve(64);
        let (root, mut starved) = (self.ir.new_line(false), self.ir.new_line(true));
        self.ir.begin(root);
        if matches!(self.region_shape, Shape::Step | Shape::Block) {
            let ripe = self.ir.new_line(true);
            self.count_block(site, ripe);
            self.checkpoints.push(Checkpoint::at(site.pc(), ripe));
        }
        self.paths_if_fuelled(site, self.region_shape, starved);
        if site.thread().is_none() {
            if self.region_shape == Shape::Tree {
                self.set_field(Field::STARVED, Term::long(site.pc()));
            }
            // Smaller shapes get nearer to the limit.
            for shape in [Shape::Block, Shape::Step] {
                if shape < self.region_shape && self.source.profile.pace.has_blocks() {
                    starved = self.ir.new_line(true);
                    self.paths_if_fuelled(site, shape, starved);
                }
            }
        }
        self.ir.push(Node::Exit(Value::Constant(site.pc())));
    }

    /// Translates the paths from `site`, behind a check that none would pass the limit. Goes
    /// on in `starved`, which is for when one might.
    fn paths_if_fuelled(&mut self, site: Site, shape: Shape, starved: usize) {
        let check = |cycles| {
            let price = u32::try_from(Fuel::price(cycles, 0)).expect("paths are short");
            let comparison = Comparison {
                test: Test::NotLess,
                width: Width::Quad,
                values: [Value::Fuel, Value::Constant(price)],
            };
            Node::Expect(comparison, starved)
        };
        let index = self.tree_size();
        self.ir.push(check(0));
        self.shape = shape;
        self.ir.tree.nodes[index] = check(self.paths(site));
        self.ir.begin(starved);
    }

    /// Counts a run of the block at `site`, or goes to `ripe` if it should become a tree.
    fn count_block(&mut self, site: Site, ripe: usize) {
        let (slot, count) = self.count(Term::long(site.pc()));
        let limit = count.like(self.source.profile.pace.hot_block.into());
        let is_green = self.ir.compare(Test::Below, count, limit);
        self.ir.expect(is_green, ripe);
        let count = self.ir.value(count.plus(1));
        self.ir.push(Node::SetCount(slot, count));
    }

    /// The slot for an address, and its count.
    fn count(&mut self, address: Term) -> (Slot, Term) {
        let slot = self.slot(address);
        (slot, Term::of(self.ir.push(Node::Count(slot)), Size::Long))
    }

    fn slot(&mut self, address: Term) -> Slot {
        Slot(self.ir.masked(address, 2 * (SLOTS as u32 - 1)))
    }

    fn tree_size(&self) -> usize {
        self.ir.tree.nodes.len()
    }

    fn region_is_full(&self) -> bool {
        self.finished_size + self.tree_size() >= REGION_SIZE
    }

    fn is_compiled(&self, site: Site) -> bool {
        self.labels.contains(&site) || self.source.is_entry(site)
    }

    /// Gives `site` a label if it is worth one, and tells whether there is code for it.
    fn offer_label(&mut self, site: Site) -> bool {
        if self.is_compiled(site) {
            return true;
        }
        let has_room = !self.region_is_full() && self.labels.len() < REGION_LABELS;
        let accepted = has_room
            && self.shape == self.region_shape
            && self.shape != Shape::Instruction
            && match site.thread() {
                Some(_) => self.source.thread_is_warm(site),
                None if self.shape == Shape::Step
                    && !self.source.memory.is_code(site.pc() % SIZE) =>
                {
                    false
                }
                None => self.source.instruction(site.pc()).is_some(),
            };
        self.labels.extend(accepted.then_some(site));
        accepted
    }

    /// Ends the path by going to `site`: in this region if that is worth a label, or else outside.
    fn depart(&mut self, site: Site) {
        if !self.offer_label(site) && site.thread().is_some() {
            return self.depart(Site::plain(site.pc()));
        }
        self.leave_for(site);
    }

    /// Ends the path by going to whatever code there is for `site`.
    fn leave_for(&mut self, site: Site) {
        match self.labels.iter().position(|&label| label == site) {
            // A block has to go through the table, to find the tree that takes its place.
            Some(label) if self.region_shape == Shape::Tree => {
                self.commit();
                if self.shape != Shape::Tree {
                    self.note_last_instruction();
                }
                self.ir.push(Node::Jump(label));
            }
            _ => {
                let key = Term::long(site.thread().unwrap_or(site.pc()));
                let site = self.ir.quad(site.0);
                self.chain(site, key);
            }
        }
    }

    fn note_last_instruction(&mut self) {
        if let Some(last) = self.path.last {
            self.set_field(Field::FROM, Term::long(last));
        }
    }

    /// Ends the path by jumping through the table to the code for `site`, whose slot is `key`'s.
    fn chain(&mut self, site: Value, key: Term) {
        self.commit();
        self.note_last_instruction();
        let node = match self.shape {
            Shape::Instruction => Node::Exit(site),
            _ => Node::Chain(site, self.slot(key)),
        };
        self.ir.push(node);
    }
}
