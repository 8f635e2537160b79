//! Specialising an inner interpreter to the thread that it runs.
//!
//! Threaded code spends most of its time in a *dispatch*: a few instructions that fetch a token
//! through `(An)+` and end in an indirect jump. Plain compiled code counts the fetches from each
//! address. When one is hot, the dispatch is translated again with `An` as a constant. The token
//! and what it leads to are then read at translation time, as if they were code, the jump becomes
//! direct, and the whole dispatch folds away to a count of cycles.

use reptil_isa::{Operand, Operation, Size};

use super::Translator;
use super::flow::Flow;
use super::path::{Checkpoint, PLAIN_CYCLES, TREE_CYCLES};
use super::state::A0;
use super::term::Term;
use crate::native::context::{Fuel, Site};
use crate::native::source::Dispatch;
use crate::native::tree::{Node, Operator, Test, Value, Width};

impl Translator<'_, '_> {
    /// Decides how the path goes through the dispatch at its PC.
    pub(super) fn arrive_at_dispatch(&mut self, dispatch: Dispatch) -> Flow {
        let pc = self.path.state.pc;
        let register = A0 + dispatch.register;
        let thread = self.register(register, Size::Long);
        let was_threaded = self.path.thread.take().is_some();
        let expected = self.path.expected_thread.take();
        if let Some(address) = thread.known() {
            let site = Site::threaded(pc, address);
            if self.source.thread_is_warm(site) && self.can_follow(site) {
                self.enter_thread(dispatch);
                return Flow::Continues;
            }
            if was_threaded {
                self.depart(site);
                return Flow::Ended;
            }
        } else if was_threaded && let Some(expected) = expected {
            let expected = Term::long(expected);
            let as_expected = self.ir.compare(Test::Equal, thread, expected);
            let resume = |this: &mut Self| {
                this.path.thread = Some(dispatch.register);
                this.set_register(register, expected);
                this.arrive_at_dispatch(dispatch)
            };
            let surprise = |this: &mut Self| {
                this.depart(Site::plain(pc));
                Flow::Ended
            };
            return self.either(as_expected, true, resume, surprise);
        }
        if !was_threaded && (self.tree_is_full() || self.path.most_cycles >= PLAIN_CYCLES) {
            self.depart(Site::plain(pc));
            return Flow::Ended;
        }
        self.enter_plain_dispatch(dispatch);
        Flow::Continues
    }

    /// Starts on a dispatch whose register is a constant.
    pub(super) fn enter_thread(&mut self, dispatch: Dispatch) {
        self.path.thread = Some(dispatch.register);
        self.path.dispatch = self.path.state.pc..dispatch.end;
        self.path.primitive.clear();
    }

    /// Counts the fetch, or leaves for specialised code if the thread is hot here.
    pub(super) fn enter_plain_dispatch(&mut self, dispatch: Dispatch) {
        let pc = self.path.state.pc;
        self.path.dispatch = pc..dispatch.end;
        let thread = self.register(A0 + dispatch.register, Size::Long);
        let is_cool = self.count_fetch(thread);

        // Specialised code takes big steps, so plain code has to use up the last of the fuel.
        let price = self
            .ir
            .quad(Fuel::price(self.path.most_cycles + TREE_CYCLES, 0));
        let is_low = self.ir.flag(Test::Less, Width::Quad, [Value::Fuel, price]);
        let (stays, line) = (self.ir.or(is_cool, is_low), self.ir.new_line(true));
        self.ir.expect(stays, line);
        self.checkpoints.push(Checkpoint {
            state: self.path.state.clone(),
            line: Some(line),
            thread: Some(thread),
        });
    }

    /// Counts the fetch if a block has come to a dispatch. By the time that any part of a thread
    /// is hot, the rest is then known to be warm.
    pub(super) fn count_any_fetch(&mut self) {
        if let Some(dispatch) = self.source.dispatch_at(self.path.state.pc) {
            let thread = self.register(A0 + dispatch.register, Size::Long);
            self.count_fetch(thread);
        }
    }

    /// Counts a fetch from `thread` unless that is hot, and tells whether it was not.
    fn count_fetch(&mut self, thread: Term) -> Term {
        let (slot, count) = self.count(thread);
        let limit = count.like(self.source.profile.pace.hot_thread.into());
        let is_cool = self.ir.compare(Test::Below, count, limit);
        let counted = self.ir.select(is_cool, count.plus(1), count);
        let counted = self.ir.value(counted);
        self.ir.push(Node::SetCount(slot, counted));
        is_cool
    }

    /// Ends the path by going to the code that is specialised to `thread`.
    pub(super) fn leave_for_thread(&mut self, thread: Term) {
        let thread = self.ir.settle(thread);
        let high = self.ir.wide(thread, false);
        let high = self
            .ir
            .wide_binary(Operator::ShiftLeft, high, Value::Constant(32));
        let site = self
            .ir
            .wide_binary(Operator::Or, high, Value::Constant(self.path.state.pc));
        self.chain(site, thread);
    }

    /// The value of an operand that counts as code: one of a dispatch, or one in the thread.
    pub(super) fn read_thread(
        &mut self,
        operand: Operand,
        address: Term,
        size: Size,
    ) -> Option<Term> {
        let (thread, address) = (self.path.thread?, address.known()?);
        let in_thread = match operand {
            Operand::Indirect(n) | Operand::PostIncrement(n) => n == thread,
            Operand::Displacement { base, .. } => base == thread,
            _ => false,
        };
        let is_code = in_thread || self.path.dispatch.contains(&self.at);
        let value = is_code.then(|| self.source.constant_at(address, size))??;
        Some(Term::constant(size, value))
    }

    /// An instruction that pushes the thread's address is likely to be nesting a call, and one
    /// that pops it to be returning.
    pub(super) fn note_nesting(&mut self) {
        use Operand::{AddressRegister, PostIncrement, PreDecrement};
        match (self.instruction.operation, self.instruction.operands()) {
            (Operation::Move, &[AddressRegister(n), PreDecrement(_)])
                if self.path.thread == Some(n) =>
            {
                let address = self.register(A0 + n, Size::Long).known();
                self.path.returns.extend(address);
            }
            (Operation::Movea, &[PostIncrement(_), AddressRegister(n)])
                if self.path.thread == Some(n) =>
            {
                self.path.expected_thread = self.path.returns.pop();
            }
            _ => {}
        }
    }
}
