//! The back end for x86-64. It writes each line of a tree in one pass.
//!
//! Compiled code has no stack frame, and goes from tree to tree by plain jumps. Only the context,
//! the memory and the fuel stay in registers between trees.

mod assembler;
mod nodes;
mod plan;
mod registers;

use std::mem::offset_of;

use super::{Generate, Object};
use crate::native::Error;
use crate::native::context::Context;
use crate::native::pace::Pace;
use crate::native::tree::{Region, Test, Tree, Width};
use assembler::{Arithmetic, Assembler, Jump, Operand, RAX, RCX, RDX, Register};
use plan::Plan;
use registers::Homes;

const MEMORY: Register = Register(3);
const CONTEXT: Register = Register(5);
const FUEL: Register = Register(15);
/// The site for which an entry is called.
const SITE: Register = RAX;
/// What the System V convention has a function keep.
const KEPT: [u8; 6] = [3, 5, 12, 13, 14, 15];
const ALIGNMENT: usize = 16;
const BREAKPOINT: u8 = 0xCC;

pub(in crate::native) struct Backend {
    plan: Plan,
    is_modern: bool,
}

impl Generate for Backend {
    const PACE: Pace = Pace {
        grace: 5000,
        hot: 64,
        warm: 6,
        wait: 300,
        hot_block: 5000,
        warm_block: 300,
        hot_thread: 3000,
        warm_thread: 100,
        busy: 400_000_000,
        cycles_per_node: 10_000,
        ..Pace::WITHOUT_BLOCKS
    };
    const EAGER_PACE: Pace = Pace {
        hot_block: 2,
        warm_block: 2,
        ..Pace::EAGER_WITHOUT_BLOCKS
    };

    fn new(_verify: bool) -> Result<Self, Error> {
        Ok(Self {
            plan: Plan::default(),
            is_modern: is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("movbe")
                && is_x86_feature_detected!("popcnt"),
        })
    }

    fn trampoline(&mut self) -> Result<Object, Error> {
        let mut code = Assembler::default();
        KEPT.map(Register).into_iter().for_each(|r| code.push(r));
        let (first, second, fifth) = (Register(7), Register(6), Register(8));
        for (to, from) in [(CONTEXT, first), (MEMORY, second), (FUEL, RDX), (SITE, RCX)] {
            code.load(Width::Quad, to, from.into());
        }
        code.call(fifth.into());
        code.load(Width::Quad, RAX, FUEL.into());
        (KEPT.map(Register).into_iter().rev()).for_each(|r| code.pop(r));
        code.ret();
        Ok(object(code, vec![0]))
    }

    fn miss(&mut self) -> Result<Object, Error> {
        let mut code = Assembler::default();
        return_to_host(&mut code);
        Ok(object(code, vec![0]))
    }

    fn compile(&mut self, region: &Region) -> Result<Object, Error> {
        let mut code = Assembler {
            is_modern: self.is_modern,
            ..Assembler::default()
        };
        return_to_host(&mut code);
        let (mut entries, mut roots, mut jumps) = (Vec::new(), Vec::new(), Vec::new());
        for tree in region {
            let start = code.bytes.len().next_multiple_of(ALIGNMENT);
            code.bytes.resize(start, BREAKPOINT);
            entries.push(start);
            let own = i32::try_from(tree.site.0).map_or_else(
                |_| {
                    code.load_constant(RCX, tree.site.0);
                    RCX.into()
                },
                Operand::Immediate,
            );
            code.arithmetic(Arithmetic::Compare, Width::Quad, SITE.into(), own);
            let missed = code.jump_if(Test::NotEqual);
            code.aim(missed, 0);
            roots.push(code.bytes.len());
            Emitter::new(&mut code, &mut self.plan, &mut jumps, tree).emit();
        }
        for (jump, tree) in jumps {
            code.aim(jump, roots[tree]);
        }
        Ok(object(code, entries))
    }
}

fn object(Assembler { bytes, .. }: Assembler, entries: Vec<usize>) -> Object {
    Object { bytes, entries }
}

fn return_to_host(code: &mut Assembler) {
    let site = CONTEXT.plus(offset_of!(Context, site) as i32);
    code.store(Width::Quad, site, SITE.into());
    code.ret();
}

/// A line that has yet to be written, and the state in which it is reached.
struct Branch {
    line: usize,
    homes: Homes,
    jumps: Vec<Jump>,
}

/// Writes one tree.
struct Emitter<'a> {
    code: &'a mut Assembler,
    plan: &'a mut Plan,
    /// The jumps to other trees of the region.
    jumps: &'a mut Vec<(Jump, usize)>,
    tree: &'a Tree,
    /// The warm ones, which are written first, and the cold ones.
    branches: [Vec<Branch>; 2],
    /// The line of the last cold branch, if the values that it needs have not moved since.
    shared_branch: Option<usize>,
    homes: Homes,
    /// The present node, and a bit for each register that it uses.
    index: u32,
    busy: u16,
}

impl<'a> Emitter<'a> {
    fn new(
        code: &'a mut Assembler,
        plan: &'a mut Plan,
        jumps: &'a mut Vec<(Jump, usize)>,
        tree: &'a Tree,
    ) -> Self {
        Self {
            code,
            plan,
            jumps,
            tree,
            branches: Default::default(),
            shared_branch: None,
            homes: Homes::default(),
            index: 0,
            busy: 0,
        }
    }

    fn emit(mut self) {
        self.plan.survey(self.tree);
        self.line(0);
        while let Some(branch) = self.branches.iter_mut().find_map(Vec::pop) {
            for jump in branch.jumps {
                self.code.aim(jump, self.code.bytes.len());
            }
            self.homes = branch.homes;
            self.line(branch.line);
        }
    }

    fn line(&mut self, line: usize) {
        self.shared_branch = None;
        (self.plan).prepare(self.tree, line, |value| self.homes.holds(value));
        while let Some(index) = self.plan.schedule.pop() {
            (self.index, self.busy) = (index, 0);
            let node = self.tree.nodes[index as usize];
            if node.has_effect() {
                self.effect(node);
            } else {
                let register = self.compute(node);
                self.define(register);
            }
        }
    }

    /// Goes to `line` if the host's flags pass `test`.
    fn branch(&mut self, test: Test, line: usize) {
        let (jump, cold) = (self.code.jump_if(test), self.tree.lines[line].cold);
        let branches = &mut self.branches[usize::from(cold)];
        if self.shared_branch == Some(line)
            && let Some(last) = branches.last_mut()
        {
            return last.jumps.push(jump);
        }
        let (mut homes, jumps) = (self.homes.clone(), vec![jump]);
        if cold {
            homes.forget_fields();
            self.shared_branch = Some(line);
        }
        branches.push(Branch { line, homes, jumps });
    }
}
