//! The back end for any other 64-bit host that Cranelift supports. A region is one function, and
//! every entry is its start.

mod lower;

use std::mem::offset_of;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, MemFlagsData, Signature, UserFuncName, Value, types,
};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};

use super::{Generate, Object};
use crate::native::Error;
use crate::native::context::Context;
use crate::native::pace::Pace;
use crate::native::tree::Region;
use lower::Lowering;

pub(in crate::native) struct Backend {
    isa: OwnedTargetIsa,
    compiler: cranelift_codegen::Context,
}

impl Backend {
    fn finish(&mut self, function: Function, entries: usize) -> Result<Object, Error> {
        self.compiler.clear();
        self.compiler.func = function;
        let compiled = self
            .compiler
            .compile(&*self.isa, &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| error.inner)?;
        if !compiled.buffer.relocs().is_empty() {
            return Err("the code needs a library".into());
        }
        Ok(Object {
            bytes: compiled.code_buffer().to_vec(),
            entries: vec![0; entries],
        })
    }
}

impl Generate for Backend {
    const PACE: Pace = Pace::WITHOUT_BLOCKS;
    const EAGER_PACE: Pace = Pace::EAGER_WITHOUT_BLOCKS;

    fn new(verify: bool) -> Result<Self, Error> {
        let mut flags = settings::builder();
        // The translator has done what Cranelift's optimiser would, which only adds compile time.
        flags.set("opt_level", "none")?;
        flags.set("enable_verifier", &verify.to_string())?;
        flags.set("unwind_info", "false")?;
        // Tail calls need them.
        flags.set("preserve_frame_pointers", "true")?;
        let isa = cranelift_native::builder()?.finish(settings::Flags::new(flags))?;
        if isa.pointer_type() != types::I64 || cfg!(target_endian = "big") {
            return Err("the host is not 64-bit and little-endian".into());
        }
        let compiler = cranelift_codegen::Context::new();
        Ok(Self { isa, compiler })
    }

    fn trampoline(&mut self) -> Result<Object, Error> {
        let mut function = new_function(signature(self.isa.default_call_conv(), 5));
        let signature = function.import_signature(region_signature());
        let mut cursor = FuncCursor::new(&mut function);
        let [context, memory, fuel, site, entry] = begin(&mut cursor);
        let arguments = [context, memory, fuel, site];
        let call = cursor.ins().call_indirect(signature, entry, &arguments);
        let fuel = cursor.func.dfg.first_result(call);
        cursor.ins().return_(&[fuel]);
        self.finish(function, 1)
    }

    fn miss(&mut self) -> Result<Object, Error> {
        let mut function = new_function(region_signature());
        let mut cursor = FuncCursor::new(&mut function);
        let [context, _, fuel, site] = begin(&mut cursor);
        exit(&mut cursor, context, fuel, site);
        self.finish(function, 1)
    }

    fn compile(&mut self, region: &Region) -> Result<Object, Error> {
        let mut function = new_function(region_signature());
        let signature = function.import_signature(region_signature());
        let mut cursor = FuncCursor::new(&mut function);
        let [context, memory, fuel, site] = begin(&mut cursor);
        let [way_out, roots @ ..] = &Vec::from_iter((0..=region.len()).map(|_| {
            let block = cursor.func.dfg.make_block();
            cursor.func.dfg.append_block_param(block, types::I64);
            block
        }))[..] else {
            unreachable!("the range is not empty")
        };
        cursor.func.dfg.append_block_param(*way_out, types::I64);

        let sites = region.iter().map(|tree| tree.site.0);
        let mut labels: Vec<_> = sites.zip(roots.iter().copied()).collect();
        labels.sort_unstable();
        select_label(&mut cursor, &labels, [fuel, site], *way_out);
        for (tree, &root) in region.iter().zip(roots) {
            let shared = lower::Shared {
                context,
                memory,
                signature,
                way_out: *way_out,
                roots,
            };
            Lowering::new(&mut cursor, shared, tree).lower(root);
        }
        enter(&mut cursor, *way_out, true);
        let parameters = cursor.func.dfg.block_params(*way_out).to_vec();
        exit(&mut cursor, context, parameters[0], parameters[1]);
        self.finish(function, region.len())
    }
}

/// Jumps to the label for `site`. Regions share slots in the jump table, so there may be none.
fn select_label(
    cursor: &mut FuncCursor,
    sorted: &[(u64, Block)],
    [fuel, site]: [Value; 2],
    way_out: Block,
) {
    if let &[(label, block)] = sorted {
        let here = cursor.ins().icmp_imm_u(IntCC::Equal, site, label as i64);
        let missed = [fuel.into(), site.into()];
        cursor
            .ins()
            .brif(here, block, &[fuel.into()], way_out, &missed);
        return;
    }
    let (low, high) = sorted.split_at(sorted.len() / 2);
    let below = cursor
        .ins()
        .icmp_imm_u(IntCC::UnsignedLessThan, site, high[0].0 as i64);
    let blocks = [(); 2].map(|()| cursor.func.dfg.make_block());
    cursor.ins().brif(below, blocks[0], &[], blocks[1], &[]);
    for (block, half) in blocks.into_iter().zip([low, high]) {
        enter(cursor, block, false);
        select_label(cursor, half, [fuel, site], way_out);
    }
}

fn exit(cursor: &mut FuncCursor, context: Value, fuel: Value, site: Value) {
    let offset = offset_of!(Context, site) as i32;
    cursor
        .ins()
        .store(MemFlagsData::trusted(), site, context, offset);
    cursor.ins().return_(&[fuel]);
}

/// A region takes the context, the memory, the fuel and a site, and gives the fuel that is left.
fn region_signature() -> Signature {
    signature(CallConv::Tail, 4)
}

fn signature(convention: CallConv, parameters: usize) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params = vec![AbiParam::new(types::I64); parameters];
    signature.returns = vec![AbiParam::new(types::I64)];
    signature
}

fn new_function(signature: Signature) -> Function {
    Function::with_name_signature(UserFuncName::default(), signature)
}

/// Starts a function's first block, and gives its parameters.
fn begin<const N: usize>(cursor: &mut FuncCursor) -> [Value; N] {
    let block = cursor.func.dfg.make_block();
    enter(cursor, block, false);
    [(); N].map(|()| cursor.func.dfg.append_block_param(block, types::I64))
}

/// Goes on in `block`, which must be new. A `cold` one is kept out of the way.
fn enter(cursor: &mut FuncCursor, block: Block, cold: bool) {
    cursor.func.layout.append_block(block);
    if cold {
        cursor.func.layout.set_cold(block);
    }
    cursor.goto_bottom(block);
}
