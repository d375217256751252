//! From Cranelift's IR to executable memory, and the two kinds of stub.
//!
//! Every native function has Cranelift's `tail` convention, takes its first operands in registers
//! and the rest in the machine, and returns a value or 0. With no operand on the stack, a caller may
//! pass more than its callee reads. Cranelift's pinned register holds the machine.

use std::mem::offset_of;

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, ExternalName, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, FinalizedRelocTarget};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::{IN_REGISTERS, MOST_APPLIED};
use crate::runtime::machine::Machine;
use crate::system::{CodeSpace, System};

/// Small enough for any call to reach any function.
const CODE_SPACE: usize = 16 << 20;
const ALIGNMENT: usize = 32;

/// Calls native code, given its address and the first of its operands.
pub type Trampoline =
    unsafe extern "C" fn(*mut Machine, usize, *const crate::runtime::Value) -> i64;

pub struct Compiler {
    isa: OwnedTargetIsa,
    context: Context,
    builder: FunctionBuilderContext,
    space: Box<dyn CodeSpace>,
    used: usize,
    pub trampoline: usize,
    /// For each of a procedure's entries, the stub that exits because it has no code.
    pub missing: [usize; 1 + MOST_APPLIED],
}

/// The signature of a native function that has so many operands.
pub fn signature(operands: usize) -> Signature {
    words(CallConv::Tail, operands.min(IN_REGISTERS))
}

pub fn words(convention: CallConv, parameters: usize) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params.resize(parameters, AbiParam::new(I64));
    signature.returns.push(AbiParam::new(I64));
    signature
}

impl Compiler {
    /// None if the processor is unknown to Cranelift, or the system refuses executable memory.
    pub fn new(system: &dyn System) -> Option<Compiler> {
        let mut flags = settings::builder();
        let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", verifies),
            ("enable_pinned_reg", "true"),
            ("preserve_frame_pointers", "true"),
            ("unwind_info", "false"),
            ("enable_table_access_spectre_mitigation", "false"),
        ] {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        let mut compiler = Compiler {
            isa: cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?,
            context: Context::new(),
            builder: FunctionBuilderContext::new(),
            space: system.reserve_code(CODE_SPACE)?,
            used: 0,
            trampoline: 0,
            missing: [0; 1 + MOST_APPLIED],
        };
        compiler.trampoline = compiler.define(words(compiler.host_convention(), 3), trampoline)?;
        for entry in 0..=MOST_APPLIED {
            compiler.missing[entry] = compiler
                .define(signature(IN_REGISTERS), |builder, operands| {
                    missing(builder, operands, entry)
                })?;
        }
        Some(compiler)
    }

    pub fn host_convention(&self) -> CallConv {
        self.isa.default_call_conv()
    }

    /// Where the next function will be, as an offset in the space for code.
    pub fn next_offset(&self) -> usize {
        self.used
    }

    pub fn base(&self) -> usize {
        self.space.start().as_ptr().expose_provenance()
    }

    /// Compiles the function that `build` writes, given its parameters, and gives its address. The
    /// name of a function that it calls directly is that function's offset in the space for code.
    pub fn define(
        &mut self,
        signature: Signature,
        build: impl FnOnce(&mut FunctionBuilder, &[Value]),
    ) -> Option<usize> {
        self.context.clear();
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        let start = builder.create_block();
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        builder.seal_block(start);
        let parameters = builder.block_params(start).to_vec();
        build(&mut builder, &parameters);
        builder.seal_all_blocks();
        builder.finalize(self.isa.frontend_config());

        let outcome = self.context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(outcome.is_ok(), "{outcome:#?}");
        let code = self.link()?;
        let offset = self.used;
        self.space.write(offset, &code).ok()?;
        self.used = (offset + code.len()).next_multiple_of(ALIGNMENT);
        Some(self.base() + offset)
    }

    /// The code just compiled, with its direct calls filled in.
    fn link(&self) -> Option<Vec<u8>> {
        let compiled = self.context.compiled_code()?;
        let mut code = compiled.code_buffer().to_vec();
        for relocation in compiled.buffer.relocs() {
            let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = relocation.target
            else {
                return None;
            };
            let target = self.context.func.params.user_named_funcs()[name].index;
            let site = relocation.offset as usize;
            let distance =
                (i64::from(target) + relocation.addend - (self.used + site) as i64) as i32;
            let bytes = code[site..].first_chunk_mut()?;
            *bytes = match relocation.kind {
                Reloc::X86CallPCRel4 => distance.to_le_bytes(),
                Reloc::Arm64Call => {
                    (i32::from_le_bytes(*bytes) | (distance >> 2) & 0x03ff_ffff).to_le_bytes()
                }
                _ => return None,
            };
        }
        Some(code)
    }
}

fn trampoline(builder: &mut FunctionBuilder, parameters: &[Value]) {
    let (&[machine, code, frame], flags) = (parameters, MemFlagsData::trusted()) else {
        unreachable!("it has three parameters")
    };
    // Rust expects the pinned register to be preserved.
    let saved = builder.ins().get_pinned_reg(I64);
    builder.ins().set_pinned_reg(machine);
    let operands: Vec<Value> = (0..IN_REGISTERS as i32)
        .map(|index| builder.ins().load(I64, flags, frame, 8 * index))
        .collect();
    let signature = builder.import_signature(signature(IN_REGISTERS));
    let call = builder.ins().call_indirect(signature, code, &operands);
    let result = builder.inst_results(call)[0];
    builder.ins().set_pinned_reg(saved);
    builder.ins().return_(&[result]);
}

/// Leaves the operands in the machine, and exits.
fn missing(builder: &mut FunctionBuilder, operands: &[Value], entry: usize) {
    let (machine, flags) = (builder.ins().get_pinned_reg(I64), MemFlagsData::trusted());
    for (index, &operand) in operands.iter().enumerate() {
        builder.ins().store(
            flags,
            operand,
            machine,
            (offset_of!(Machine, native.operands) + 8 * index) as i32,
        );
    }
    let [entry, nothing] = [entry as i64, 0].map(|number| builder.ins().iconst(I64, number));
    builder.ins().store(flags, entry, machine, offset_of!(Machine, native.missed) as i32);
    builder.ins().return_(&[nothing]);
}
