//! Branches, calls and returns.

use reptil_isa::{Condition, Operand, Operation, Size};

use super::term::Term;
use super::{Shape, Translator};
use crate::native::context::Site;
use crate::native::tree::Test;

const BRANCH_TAKEN: u32 = 10;
const DBCC_CONDITION_HOLDS: u32 = 12;
const DBCC_COUNT_RUNS_OUT: u32 = 14;

/// Whether the path goes on at its PC, or has been translated to its end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Continues,
    Ended,
}

impl Translator<'_, '_> {
    /// Translates the present instruction, with the path's PC already past it.
    pub(super) fn any_instruction(&mut self) -> Flow {
        use Operation::*;
        let instruction = self.instruction;
        let target = instruction.target(self.at).unwrap_or(0);
        let least = *instruction.cycles().start();
        let next = self.path.state.pc;
        match (instruction.operation, instruction.operands()) {
            (Bcc(condition), _) => {
                let not_taken = if instruction.length() == 2 { 8 } else { 12 };
                let holds = self.condition(condition);
                return self.branch(holds, (target, BRANCH_TAKEN), (next, not_taken));
            }
            (Dbcc(condition), &[Operand::DataRegister(n), _]) => {
                return self.count_down(condition, n, target);
            }
            _ => self.path.state.charge(least, 1),
        }
        match (instruction.operation, instruction.operands()) {
            (Bra, _) => self.go(target, 0),
            (Bsr, _) => self.jump(Term::long(target), None, Some(next)),
            (Jmp | Jsr, &[to]) => {
                let target = self.address(to);
                // Where a dispatch goes is for the thread to say.
                let in_dispatch = std::mem::take(&mut self.path.dispatch).contains(&self.at);
                let expected = self
                    .source
                    .profile
                    .only_successor(self.at)
                    .filter(|_| !in_dispatch && self.shape == Shape::Tree);
                self.jump(
                    target,
                    expected,
                    (instruction.operation == Jsr).then_some(next),
                )
            }
            (Divu | Divs, &[from, Operand::DataRegister(n)]) => {
                self.divide(from, n, instruction.operation == Divs)
            }
            (Rts, _) => {
                let (target, expected) = (self.pop(Size::Long), self.path.returns.pop());
                self.jump(target, expected, None)
            }
            _ => {
                self.data_instruction();
                self.note_nesting();
                if self.path.checkpoint.is_none() {
                    self.source.depend_on_prefetch(next);
                }
                Flow::Continues
            }
        }
    }

    /// Whether the present instruction's time depends on its data.
    pub(super) fn time_varies(&self) -> bool {
        let cycles = self.instruction.cycles();
        cycles.start() != cycles.end()
    }

    fn go(&mut self, pc: u32, cycles: u32) -> Flow {
        self.path.state.pc = pc;
        self.path.state.charge(cycles, u32::from(cycles > 0));
        if self.shape == Shape::Tree {
            return Flow::Continues;
        }
        self.depart(Site::plain(pc));
        Flow::Ended
    }

    /// Goes one of two ways, each given as an address and a cost.
    fn branch(&mut self, condition: Term, taken: (u32, u32), other: (u32, u32)) -> Flow {
        let runs = |(pc, _)| self.source.runs(pc);
        let backward = taken.0 <= self.at;
        let likely = runs(taken) > runs(other) >> u32::from(backward);
        let is_forced = condition.known().is_some() || self.path.thread.is_some();
        let way = |(pc, cycles): (u32, u32), is_likely: bool| {
            move |this: &mut Self| {
                let flow = this.go(pc, cycles);
                if flow == Flow::Ended || is_likely || is_forced || this.source.is_often_run(pc) {
                    return flow;
                }
                this.leave_for(Site::plain(pc));
                Flow::Ended
            }
        };
        self.either(condition, likely, way(taken, likely), way(other, !likely))
    }

    fn count_down(&mut self, condition: Condition, n: u8, target: u32) -> Flow {
        let (holds, next) = (self.condition(condition), self.path.state.pc);
        let count = |this: &mut Self| {
            let old = this.register(n, Size::Word);
            this.set_register(n, old.minus(1));
            let more = this.ir.compare(Test::NotEqual, old, old.like(0));
            this.branch(more, (target, BRANCH_TAKEN), (next, DBCC_COUNT_RUNS_OUT))
        };
        self.either(
            holds,
            false,
            |this| this.go(next, DBCC_CONDITION_HOLDS),
            count,
        )
    }

    /// Goes to `target`, with a way of its own for the `expected` one. A call first pushes `link`.
    fn jump(&mut self, target: Term, expected: Option<u32>, link: Option<u32>) -> Flow {
        let Some(expected) = expected
            .filter(|_| target.known().is_none())
            .map(Term::long)
        else {
            return self.jump_to(target, link);
        };
        let as_expected = self.ir.compare(Test::Equal, target, expected);
        self.either(
            as_expected,
            true,
            |this| this.jump_to(expected, link),
            |this| this.jump_to(target, link),
        )
    }

    fn jump_to(&mut self, target: Term, link: Option<u32>) -> Flow {
        // A jump fails as part of the instruction if its target cannot be fetched.
        if !target
            .known()
            .is_some_and(|pc| self.source.depend_on_fetching(pc, 4))
        {
            self.require(target, Size::Long, false);
        }
        if let Some(link) = link {
            self.push(Term::long(link));
            self.path.returns.push(link);
            if self.shape == Shape::Block {
                self.offer_label(Site::plain(link));
            }
        }
        if let Some(pc) = target.known() {
            self.resolved_jumps += 1;
            return self.go(pc, 0);
        }
        let site = self.ir.wide(target, false);
        self.chain(site, target);
        Flow::Ended
    }
}
