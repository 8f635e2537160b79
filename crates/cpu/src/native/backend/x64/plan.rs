//! Which nodes a line works out, and how long it has to keep each value.
//!
//! A value that only a branch needs is left for the branch's line to work out, so that flags and
//! the like cost nothing on the way past.

use std::collections::BinaryHeap;
use std::ops::Range;

use crate::native::tree::{Field, Node, Permit, Slot, Tree, Value};

#[derive(Default)]
pub(super) struct Plan {
    /// The nodes to emit for the present line, the last first.
    pub(super) schedule: Vec<u32>,
    /// For each line, its part of `inputs`: the earlier nodes that it or its branches use.
    input_ranges: Vec<Range<usize>>,
    inputs: Vec<u32>,
    /// For each field, and then each node.
    needs: Vec<Need>,
    /// Changing it forgets all needs at once.
    round: u32,
    /// The nodes of earlier lines that are needed, and have yet to be looked at.
    earlier: BinaryHeap<u32>,
}

#[derive(Clone, Copy, Default)]
struct Need {
    round: u32,
    /// The last node for whose sake the value must be kept.
    until: u32,
    /// Whether the line itself uses it.
    is_own: bool,
}

impl Plan {
    /// Finds what each line of `tree` takes from those before it.
    pub(super) fn survey(&mut self, tree: &Tree) {
        let values = Field::COUNT + tree.nodes.len();
        self.needs
            .resize(self.needs.len().max(values), Need::default());
        self.inputs.clear();
        self.input_ranges.clear();
        self.input_ranges.resize(tree.lines.len(), 0..0);
        let mut lines: Vec<_> = (0..tree.lines.len()).collect();
        lines.sort_unstable_by_key(|&line| tree.lines[line].nodes.start);
        for line in lines.into_iter().rev() {
            self.trace_own_nodes(tree, line);
            let start = self.inputs.len();
            self.inputs.extend(self.earlier.drain());
            self.input_ranges[line] = start..self.inputs.len();
        }
    }

    /// Plans `line`, for which the values that `is_ready` accepts have been worked out.
    pub(super) fn prepare(&mut self, tree: &Tree, line: usize, is_ready: impl Fn(Value) -> bool) {
        self.trace_own_nodes(tree, line);
        while let Some(index) = self.earlier.pop() {
            if !is_ready(Value::Node(index)) {
                assert!(tree.nodes[index as usize].can_wait());
                self.trace(tree, index, tree.lines[line].nodes.start as u32);
            }
        }
    }

    /// Whether `value` is needed by the node at `index` or by a later one.
    #[inline]
    pub(super) fn needs(&self, value: Value, index: u32) -> bool {
        self.need(value).is_some_and(|need| need.until >= index)
    }

    #[inline]
    fn need(&self, value: Value) -> Option<Need> {
        Some(self.needs[number(value)?]).filter(|need| need.round == self.round)
    }

    fn trace_own_nodes(&mut self, tree: &Tree, line: usize) {
        self.round += 1;
        self.schedule.clear();
        let Range { start, end } = tree.lines[line].nodes;
        for index in (start..end).rev() {
            self.trace(tree, index as u32, start as u32);
        }
    }

    /// Passes the need for a node on to its operands. The line's own nodes begin at `start`.
    #[inline]
    fn trace(&mut self, tree: &Tree, index: u32, start: u32) {
        let node = &tree.nodes[index as usize];
        match self.need(Value::Node(index)) {
            Some(need) if !need.is_own && node.can_wait() => {
                node.operands(|value| self.keep(value, need.until, false, start));
            }
            None if !node.has_effect() => {}
            _ => {
                self.schedule.push(index);
                node.operands(|value| self.keep(value, index, true, start));
                for input in node
                    .branch()
                    .map_or(0..0, |to| self.input_ranges[to].clone())
                {
                    self.keep(Value::Node(self.inputs[input]), index, false, start);
                }
            }
        }
    }

    #[inline]
    fn keep(&mut self, value: Value, until: u32, is_own: bool, start: u32) {
        // A branch finds a field in the context.
        let Some(number) = number(value).filter(|&number| is_own || number >= Field::COUNT) else {
            return;
        };
        let (need, round) = (&mut self.needs[number], self.round);
        if need.round == round {
            need.until = need.until.max(until);
            need.is_own |= is_own;
            return;
        }
        *need = Need {
            round,
            until,
            is_own,
        };
        if let Value::Node(index) = value
            && index < start
        {
            self.earlier.push(index);
        }
    }
}

impl Node {
    /// Calls `visit` with each value that the node reads.
    #[inline]
    pub(super) fn operands(&self, mut visit: impl FnMut(Value)) {
        use Node::*;
        match *self {
            Quad(_) | Jump(_) => {}
            ZeroExtend(_, value) | SignExtend { value, .. } | CountOnes(value) => visit(value),
            Count(Slot(value)) | SetField(_, value) | Charge(value) | Exit(value) => visit(value),
            Binary(_, _, values) | Merge(_, values) => values.into_iter().for_each(visit),
            Flag(comparison) | Expect(comparison, _) => {
                comparison.values.into_iter().for_each(visit);
            }
            Select(comparison, values) => {
                comparison.values.into_iter().chain(values).for_each(visit);
            }
            Load(_, address) | Require(Permit { address, .. }, _) => {
                address.base.into_iter().for_each(visit)
            }
            Store(_, address, value) => address.base.into_iter().chain([value]).for_each(visit),
            SetCount(Slot(slot), value) | Chain(value, Slot(slot)) => {
                [slot, value].into_iter().for_each(visit);
            }
        }
    }

    /// Whether its value is the same wherever it is worked out.
    fn can_wait(&self) -> bool {
        !matches!(self, Self::Load(..) | Self::Count(_))
    }

    /// The line that it may branch to.
    fn branch(&self) -> Option<usize> {
        match *self {
            Self::Expect(_, line) | Self::Require(_, line) => Some(line),
            _ => None,
        }
    }
}

#[inline]
fn number(value: Value) -> Option<usize> {
    match value {
        Value::Field(field) => Some(field.0.into()),
        Value::Node(index) => Some(Field::COUNT + index as usize),
        Value::Constant(_) | Value::Fuel => None,
    }
}
