//! From the nodes of a tree to Cranelift's instructions.

use std::mem::offset_of;

use cranelift_codegen::cursor::FuncCursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, Block, InstBuilder, MemFlagsData, Opcode, SigRef, Type, types};

use super::enter;
use crate::memory::PERMITS;
use crate::native::context::Context;
use crate::native::host::JUMP_TABLE;
use crate::native::tree::{
    Address, Comparison, Field, Node, Operator, Slot, Test, Tree, Value, Width,
};

/// What the trees of a region have in common.
pub(super) struct Shared<'a> {
    pub(super) context: ir::Value,
    pub(super) memory: ir::Value,
    pub(super) signature: SigRef,
    /// Takes the fuel and a site, and returns to the host.
    pub(super) way_out: Block,
    /// Each tree's first block, which takes the fuel.
    pub(super) roots: &'a [Block],
}

/// The fields that have been loaded on the way to some point.
type Fields = [Option<ir::Value>; Field::COUNT];

pub(super) struct Lowering<'a, 'f> {
    cursor: &'a mut FuncCursor<'f>,
    shared: Shared<'a>,
    tree: &'a Tree,
    results: Vec<Option<ir::Value>>,
    lines: Vec<Option<(Block, Fields)>>,
    fields: Fields,
    fuel: ir::Value,
}

impl<'a, 'f> Lowering<'a, 'f> {
    pub(super) fn new(cursor: &'a mut FuncCursor<'f>, shared: Shared<'a>, tree: &'a Tree) -> Self {
        Self {
            cursor,
            fuel: shared.context,
            shared,
            tree,
            results: vec![None; tree.nodes.len()],
            lines: vec![None; tree.lines.len()],
            fields: Fields::default(),
        }
    }

    pub(super) fn lower(mut self, root: Block) {
        let fuel = self.cursor.func.dfg.block_params(root)[0];
        self.lines[0] = Some((root, self.fields));
        let mut lines: Vec<_> = self.tree.lines.iter().enumerate().collect();
        lines.sort_unstable_by_key(|(_, line)| line.nodes.start);
        for (index, line) in lines {
            let (block, fields) = self.lines[index].expect("an earlier line branches to it");
            enter(self.cursor, block, line.cold);
            (self.fuel, self.fields) = (fuel, fields);
            for index in line.nodes.clone() {
                match self.tree.nodes[index] {
                    node if node.has_effect() => self.effect(node),
                    node => self.results[index] = Some(self.compute(node)),
                }
            }
        }
    }

    fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    fn compute(&mut self, node: Node) -> ir::Value {
        match node {
            Node::Quad(constant) => self.ins().iconst(types::I64, constant as i64),
            Node::Binary(operator, width, values) => {
                let [a, b] = values.map(|value| self.value(value, width));
                let (instruction, dfg) = self.ins().Binary(opcode(operator), kind(width), a, b);
                dfg.first_result(instruction)
            }
            Node::ZeroExtend(from, value) => self.value(value, from),
            Node::SignExtend { from, to, value } => {
                let value = self.value(value, from);
                self.ins().sextend(kind(to), value)
            }
            Node::Merge(width, [outer, inner]) => {
                let (outer, inner) = (self.value(outer, Width::Long), self.value(inner, width));
                let high = self
                    .ins()
                    .band_imm_u(outer, i64::from(!width.mask() as u32));
                let low = self.ins().uextend(types::I32, inner);
                self.ins().bor(high, low)
            }
            Node::CountOnes(value) => {
                let value = self.value(value, Width::Long);
                self.ins().popcnt(value)
            }
            Node::Flag(comparison) => self.compare(comparison),
            Node::Select(comparison, values) => {
                let holds = self.compare(comparison);
                let [yes, no] = values.map(|value| self.value(value, Width::Long));
                self.ins().select(holds, yes, no)
            }
            Node::Load(width, address) => {
                let pointer = self.pointer(address);
                let bytes = self
                    .ins()
                    .load(kind(width), guest(), pointer, address.offset);
                self.swap(bytes, width)
            }
            Node::Count(slot) => {
                let pointer = self.slot(slot, 0);
                self.ins().load(types::I16, own(), pointer, COUNTS)
            }
            _ => unreachable!("{node:?} has no value"),
        }
    }

    fn effect(&mut self, node: Node) {
        let Shared {
            context,
            memory,
            signature,
            way_out,
            roots,
        } = self.shared;
        let fuel = self.fuel;
        match node {
            Node::Store(width, address, value) => {
                let (pointer, value) = (self.pointer(address), self.value(value, width));
                let bytes = self.swap(value, width);
                self.ins().store(guest(), bytes, pointer, address.offset);
            }
            Node::SetCount(slot, count) => {
                let (pointer, count) = (self.slot(slot, 0), self.value(count, Width::Word));
                self.ins().store(own(), count, pointer, COUNTS);
            }
            Node::SetField(field, value) => {
                // Cranelift drops this load unless the old value is still needed.
                self.field(field);
                let value = self.value(value, field.width());
                self.ins().store(own(), value, context, field.offset());
            }
            Node::Charge(price) => {
                let price = self.value(price, Width::Quad);
                self.fuel = self.ins().isub(fuel, price);
            }
            Node::Expect(comparison, line) => {
                let holds = self.compare(comparison);
                self.branch_unless(holds, line);
            }
            Node::Require(permit, line) => {
                let address = permit.address;
                let (pointer, at) = (self.pointer(address), address.offset + PERMITS as i32);
                let permits = self.ins().load(types::I8, guest(), pointer, at);
                let granted = self.ins().band_imm_u(permits, i64::from(permit.bit()));
                self.branch_unless(granted, line);
            }
            Node::Jump(tree) => drop(self.ins().jump(roots[tree], &[fuel.into()])),
            Node::Chain(site, slot) => {
                let (site, slot) = (self.value(site, Width::Quad), self.slot(slot, 2));
                let entry = self.ins().load(types::I64, own(), slot, JUMP_TABLE as i32);
                let arguments = [context, memory, fuel, site];
                self.ins()
                    .return_call_indirect(signature, entry, &arguments);
            }
            Node::Exit(site) => {
                let site = self.value(site, Width::Quad);
                self.ins().jump(way_out, &[fuel.into(), site.into()]);
            }
            _ => unreachable!("{node:?} has no effect"),
        }
    }

    fn branch_unless(&mut self, condition: ir::Value, line: usize) {
        let dfg = &mut self.cursor.func.dfg;
        let next = dfg.make_block();
        let fields = match self.tree.lines[line].cold {
            true => Fields::default(),
            false => self.fields,
        };
        let (otherwise, _) = *self.lines[line].get_or_insert_with(|| (dfg.make_block(), fields));
        self.ins().brif(condition, next, &[], otherwise, &[]);
        enter(self.cursor, next, false);
    }

    /// `value`, cut or extended to `width`.
    fn value(&mut self, value: Value, width: Width) -> ir::Value {
        let value = match value {
            Value::Constant(constant) => {
                let constant = u64::from(constant) & width.mask();
                return self.ins().iconst(kind(width), constant as i64);
            }
            Value::Field(field) => self.field(field),
            Value::Fuel => self.fuel,
            Value::Node(index) => self.results[index as usize].expect("it comes before its uses"),
        };
        match self.cursor.func.dfg.value_type(value).bits() {
            bits if bits < width.bits() => self.ins().uextend(kind(width), value),
            bits if bits > width.bits() => self.ins().ireduce(kind(width), value),
            _ => value,
        }
    }

    fn field(&mut self, field: Field) -> ir::Value {
        let (kind, context) = (kind(field.width()), self.shared.context);
        *self.fields[usize::from(field.0)]
            .get_or_insert_with(|| self.cursor.ins().load(kind, own(), context, field.offset()))
    }

    fn compare(&mut self, comparison: Comparison) -> ir::Value {
        let [a, b] = (comparison.values).map(|value| self.value(value, comparison.width));
        let test = match comparison.test {
            Test::Equal | Test::NoOverlap => IntCC::Equal,
            Test::NotEqual | Test::Overlap => IntCC::NotEqual,
            Test::Below => IntCC::UnsignedLessThan,
            Test::NotBelow => IntCC::UnsignedGreaterThanOrEqual,
            Test::Above => IntCC::UnsignedGreaterThan,
            Test::NotAbove => IntCC::UnsignedLessThanOrEqual,
            Test::Less => IntCC::SignedLessThan,
            Test::NotLess => IntCC::SignedGreaterThanOrEqual,
            Test::Greater => IntCC::SignedGreaterThan,
            Test::NotGreater => IntCC::SignedLessThanOrEqual,
        };
        if matches!(comparison.test, Test::Overlap | Test::NoOverlap) {
            let both = self.ins().band(a, b);
            return self.ins().icmp_imm_u(test, both, 0);
        }
        self.ins().icmp(test, a, b)
    }

    /// The host's address for a guest's, less its offset.
    fn pointer(&mut self, address: Address) -> ir::Value {
        let memory = self.shared.memory;
        address.base.map_or(memory, |base| {
            let base = self.value(base, Width::Quad);
            self.ins().iadd(memory, base)
        })
    }

    /// The context's address, plus the slot's offset in a table of `2 << shift`-byte items.
    fn slot(&mut self, slot: Slot, shift: i64) -> ir::Value {
        let (context, twice) = (self.shared.context, self.value(slot.0, Width::Quad));
        let offset = self.ins().ishl_imm_u(twice, shift);
        self.ins().iadd(context, offset)
    }

    /// Turns a value from the host's byte order to the guest's, or back.
    fn swap(&mut self, value: ir::Value, width: Width) -> ir::Value {
        match width {
            Width::Byte => value,
            _ => self.ins().bswap(value),
        }
    }
}

const COUNTS: i32 = offset_of!(Context, counts) as i32;

fn kind(width: Width) -> Type {
    [types::I8, types::I16, types::I32, types::I64][width as usize]
}

fn opcode(operator: Operator) -> Opcode {
    match operator {
        Operator::Add => Opcode::Iadd,
        Operator::Subtract => Opcode::Isub,
        Operator::Multiply => Opcode::Imul,
        Operator::Divide => Opcode::Udiv,
        Operator::And => Opcode::Band,
        Operator::Or => Opcode::Bor,
        Operator::Xor => Opcode::Bxor,
        Operator::ShiftLeft => Opcode::Ishl,
        Operator::ShiftRight => Opcode::Ushr,
        Operator::ShiftRightSigned => Opcode::Sshr,
        Operator::RotateLeft => Opcode::Rotl,
    }
}

fn own() -> MemFlagsData {
    MemFlagsData::trusted()
}

fn guest() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}
