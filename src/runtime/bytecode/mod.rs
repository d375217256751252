//! The instructions of the register machine.
//!
//! A function's registers are consecutive words of one stack. Its arguments come first, then its
//! closure if it captures anything, then its variables and temporaries, allocated like a stack.
//! Frames overlap as in Lua (Ierusalimschy et al., *The implementation of Lua 5.0*, 2005): a call
//! notes where to return in the first two free registers, from `top`, starts the callee's frame just
//! above, and finds the result in `top` afterwards.
//!
//! ```text
//! let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
//!
//!     JumpIfGreaterInt r0, 1, else        else: AddInt r1, r0, -2
//!     Return r0                                 Call1  top 1, fib, r1
//!                                               AddInt r2, r0, -1
//!                                               Call1  top 2, fib, r2
//!                                               Add    r1, r2, r1
//!                                               Return r1
//! ```
//!
//! Every register below an instruction's `top` holds a value, and return addresses are disguised
//! as integers. So the collector needs no maps: its roots are the stack, up to `top`.
//!
//! An instruction reads all its operands before it writes its result, `to`.

mod forms;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Callee, Comparison, Global, Place, Primitive, Procedure, Raising, Value};

/// The index of a word in the current frame.
pub type Register = u32;

/// Where a jump goes. In installed code, it is a distance in bytes from the jump itself.
pub type Target = i32;

/// A function may use this many registers without a `Reserve`.
pub const SMALL_FRAME: Register = 16;

/// The code of one function. Each target in it is the index of an instruction.
#[derive(Default)]
pub struct Bytecode {
    pub instructions: Vec<Instruction>,
    /// The place of each instruction, or of none.
    pub places: Vec<Place>,
    /// In order, the instructions before which a signal's handler may run, each with its `top`.
    pub safe_points: Vec<(usize, Register)>,
}

impl From<Vec<Instruction>> for Bytecode {
    fn from(instructions: Vec<Instruction>) -> Bytecode {
        Bytecode { instructions, ..Bytecode::default() }
    }
}

/// What the types say of an array's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elements {
    Integers,
    Floats,
    /// Anything but floats.
    Values,
    Unknown,
}

#[derive(Debug)]
#[cfg_attr(not(native), expect(dead_code, reason = "only native code reads `elements`"))]
#[repr(u8)]
#[rustfmt::skip]
pub enum Instruction {
    /// `to = from`
    Move { to: Register, from: Register },
    /// `to = value`
    Constant { to: Register, value: Value },
    /// `to = global`
    GetGlobal { to: Register, global: Global },
    /// `global = from`
    SetGlobal { global: Global, from: Register },

    /// `to = left + right`
    Add { to: Register, left: Register, right: Register },
    /// `to = left - right`
    Subtract { to: Register, left: Register, right: Register },
    /// `to = left * right`
    Multiply { to: Register, left: Register, right: Register },
    /// `to = left / right`, or raises `Division_by_zero`
    Divide { to: Register, left: Register, right: Register },
    /// `to = left mod right`, or raises `Division_by_zero`
    Modulo { to: Register, left: Register, right: Register },
    /// `to = left land right`
    And { to: Register, left: Register, right: Register },
    /// `to = left lor right`
    Or { to: Register, left: Register, right: Register },
    /// `to = left lxor right`
    Xor { to: Register, left: Register, right: Register },
    /// `to = left lsl right`
    ShiftLeft { to: Register, left: Register, right: Register },
    /// `to = left lsr right`
    ShiftRightLogical { to: Register, left: Register, right: Register },
    /// `to = left asr right`
    ShiftRightArithmetic { to: Register, left: Register, right: Register },
    /// `to = left + right`
    AddInt { to: Register, left: Register, right: i64 },
    /// `to = left - right`
    SubtractFromInt { to: Register, right: Register, left: i64 },
    /// `to = left * right`
    MultiplyInt { to: Register, left: Register, right: i64 },
    /// `to = left / right`, where `right` is positive
    DivideInt { to: Register, left: Register, right: i64 },
    /// `to = left mod right`, where `right` is positive
    ModuloInt { to: Register, left: Register, right: i64 },
    /// `to = left / (1 lsl power)`
    DivideByPower { to: Register, left: Register, power: u32 },
    /// `to = left mod (1 lsl power)`
    ModuloByPower { to: Register, left: Register, power: u32 },
    /// `to = left land right`
    AndInt { to: Register, left: Register, right: Value },
    /// `to = left lsr right`
    ShiftRightLogicalInt { to: Register, left: Register, right: u32 },
    /// `to = left asr right`
    ShiftRightArithmeticInt { to: Register, left: Register, right: u32 },

    /// `to = left +. right`
    AddFloat { top: Register, to: Register, left: Register, right: Register },
    /// `to = left -. right`
    SubtractFloat { top: Register, to: Register, left: Register, right: Register },
    /// `to = left *. right`
    MultiplyFloat { top: Register, to: Register, left: Register, right: Register },
    /// `to = left /. right`
    DivideFloat { top: Register, to: Register, left: Register, right: Register },
    /// `to = -. from`
    NegateFloat { top: Register, to: Register, from: Register },
    /// `to = float_of_int from`
    FloatOfInt { top: Register, to: Register, from: Register },
    /// `to = int_of_float from`
    IntOfFloat { to: Register, from: Register },

    /// `to = compare left right`
    Compare { top: Register, to: Register, left: Register, right: Register },
    /// `to = left comparison right`, on any values
    Test { comparison: Comparison, top: Register, to: Register, left: Register, right: Register },
    /// `to = left comparison right`, on words
    TestWords { comparison: Comparison, to: Register, left: Register, right: Register },

    /// `to` = a new block of one field
    Block1 { tag: u8, top: Register, to: Register, fields: [Register; 1] },
    /// `to` = a new block of two fields
    Block2 { tag: u8, top: Register, to: Register, fields: [Register; 2] },
    /// `to` = a new block of three fields
    Block3 { tag: u8, top: Register, to: Register, fields: [Register; 3] },
    /// `to` = a new block of four fields
    Block4 { tag: u8, top: Register, to: Register, fields: [Register; 4] },
    /// `to` = a new block of five fields
    Block5 { tag: u8, top: Register, to: Register, fields: [Register; 5] },
    /// `to` = a new block of any size
    Block { tag: u8, top: Register, to: Register, fields: Box<[Register]> },
    /// `to` = a new closure, whose field 0 is the procedure and whose others are the captures
    Closure { top: Register, to: Register, procedure: Rc<Procedure>, captures: Registers },
    /// As `Closure`, capturing the first `count` of three registers
    SmallClosure { count: u8, top: Register, to: Register, captures: [Register; 3], procedure: Rc<Procedure> },
    /// `to = block.(index)`
    Field { to: Register, block: Register, index: u32 },
    /// Two `Field`s, one after the other
    Field2 { to: [Register; 2], block: [Register; 2], index: [u32; 2] },
    /// `block.(index) <- from`
    SetField { top: Register, block: Register, index: u32, from: Register },
    /// `to` = a new flat block of floats
    FloatBlock { top: Register, to: Register, fields: Box<[Register]> },
    /// `to = block.(index)`, in a flat block of floats
    FloatField { top: Register, to: Register, block: Register, index: u32 },
    /// `block.(index) <- from`, in a flat block of floats
    SetFloatField { block: Register, index: u32, from: Register },
    /// `reference := !reference + amount`
    OffsetRef { reference: Register, amount: i32 },
    /// `to` = the length of an array or a string
    Length { to: Register, block: Register },
    /// `to = array.(index)`, or raises `Invalid_argument`
    ArrayGet { elements: Elements, top: Register, to: Register, array: Register, index: Register },
    /// `array.(index) <- from`, or raises `Invalid_argument`
    ArraySet { elements: Elements, top: Register, array: Register, index: Register, from: Register },
    /// `to = string.[index]`, or raises `Invalid_argument`
    StringGet { to: Register, string: Register, index: Register },
    /// `string.[index] <- from`, or raises `Invalid_argument`
    StringSet { string: Register, index: Register, from: Register },

    /// Jumps
    Jump { target: Target },
    /// Jumps if `left == right`
    JumpIfEqual { target: Target, left: Register, right: Register },
    /// Jumps if `left != right`
    JumpIfNotEqual { target: Target, left: Register, right: Register },
    /// Jumps if `left < right`, on integers
    JumpIfLess { target: Target, left: Register, right: Register },
    /// Jumps if `left <= right`, on integers
    JumpIfLessOrEqual { target: Target, left: Register, right: Register },
    /// Jumps if `left == right`
    JumpIfEqualInt { target: Target, left: Register, right: Value },
    /// Jumps if `left != right`
    JumpIfNotEqualInt { target: Target, left: Register, right: Value },
    /// Jumps if `left < right`
    JumpIfLessInt { target: Target, left: Register, right: Value },
    /// Jumps if `left > right`
    JumpIfGreaterInt { target: Target, left: Register, right: Value },
    /// Jumps if `(left comparison right) = when`, on floats
    JumpIfFloats { comparison: Comparison, when: bool, target: Target, left: Register, right: Register },
    /// Jumps if `(left comparison right) = when`, on any values
    JumpIfTest { comparison: Comparison, when: bool, top: Register, target: Target, left: Register, right: Register },
    /// Jumps if `value` is an integer
    JumpIfInt { target: Target, value: Register },
    /// Jumps if `value` is a block
    JumpIfBlock { target: Target, value: Register },
    /// Jumps to `table.(value - first)`, or to `target` if there is no such entry
    SwitchInt { target: Target, value: Register, first: i32, table: Box<[Target]> },
    /// Jumps to `table.(tag of value)`, to `target` if there is none, or to `on_int`
    SwitchTag { target: Target, value: Register, on_int: Target, table: Box<[Target]> },
    /// Jumps to the entry for the string `value`, or to `target` if there is none
    SwitchString { target: Target, value: Register, table: Box<FxHashMap<Vec<u8>, Target>> },
    /// Unless `counter == last`, adds `step` to `counter` and jumps
    Next { target: Target, counter: Register, last: Register, step: i32 },

    /// Makes room on the stack for a frame that is not small
    Reserve { registers: Register },
    /// `top = callee arguments`. If the callee needs its closure, that is the last argument.
    Call1 { top: Register, arguments: [Register; 1], callee: Callee },
    /// As `Call1`
    Call2 { top: Register, arguments: [Register; 2], callee: Callee },
    /// As `Call1`
    Call3 { top: Register, arguments: [Register; 3], callee: Callee },
    /// As `Call1`
    Call4 { top: Register, arguments: [Register; 4], callee: Callee },
    /// As `Call1`, using the registers from `spare` up as scratch
    Call { top: Register, spare: Register, arguments: Registers, callee: Callee },
    /// Replaces this frame with that of `callee arguments`
    TailCall1 { arguments: [Register; 1], callee: Callee },
    /// As `TailCall1`
    TailCall2 { arguments: [Register; 2], callee: Callee },
    /// As `TailCall1`
    TailCall3 { arguments: [Register; 3], callee: Callee },
    /// As `TailCall1`
    TailCall4 { arguments: [Register; 4], callee: Callee },
    /// As `TailCall1`, using the registers from `spare` up as scratch
    TailCall { spare: Register, arguments: Registers, callee: Callee },
    /// `top = closure arguments`, whatever the arity of the closure, which is the last operand
    Apply1 { top: Register, operands: [Register; 2] },
    /// As `Apply1`
    Apply2 { top: Register, operands: [Register; 3] },
    /// As `Apply1`
    Apply3 { top: Register, operands: [Register; 4] },
    /// As `Apply1`, using the registers from `spare` up as scratch
    Apply { top: Register, spare: Register, operands: Box<[Register]> },
    /// Replaces this frame with that of `closure arguments`; the closure is the last operand
    TailApply1 { operands: [Register; 2] },
    /// As `TailApply1`
    TailApply2 { operands: [Register; 3] },
    /// As `TailApply1`
    TailApply3 { operands: [Register; 4] },
    /// As `TailApply1`, using the registers from `spare` up as scratch
    TailApply { spare: Register, operands: Box<[Register]> },
    /// `to = primitive arguments`, using the registers from `top` up as scratch
    Primitive { top: Register, to: Register, primitive: &'static Primitive, arguments: Registers },
    /// As `Primitive`, on the first `count` of three registers
    SmallPrimitive { count: u8, top: Register, to: Register, arguments: [Register; 3], primitive: &'static Primitive },
    /// `top = Lazy.force lazy`
    Force { top: Register, lazy: Register },
    /// Returns `from`
    Return { from: Register },
    /// Returns `value`
    ReturnConstant { value: Value },

    /// Enters a `try`, which takes `trap` and the next register. A raise puts the exception in
    /// `trap` and jumps.
    PushTrap { target: Target, trap: Register },
    /// Leaves the `try` of `trap` and any inside it, and jumps
    PopTrap { target: Target, trap: Register },
    /// Raises `from`
    Raise { raising: Raising, from: Register },

    // The rest are found only in the machine's own code.

    /// Hands control to the machine's owner, which has yet to define the procedure
    Undefined { procedure: u32 },
    /// Continues with the code that the procedure has now
    Enter { procedure: u32 },
    /// Marks a lazy value as being forced, and fetches its thunk
    BeginForcing,
    /// Records the result of a lazy value's thunk, and returns it
    Forced,
    /// Records the exception of a lazy value's thunk, and raises it again
    ForceFailed,
    /// `Builtin::Handle`
    Handle,
    /// The body of an effect handler gave a result
    Returned,
    /// The body of an effect handler raised an exception
    Escaped,
    /// `Builtin::Perform`
    Perform,
    /// `Builtin::Reperform`
    Reperform,
    /// `Builtin::Resume`
    Resume,
    /// The first half of `Builtin::ResumeWith`
    ReplaceHandlers,
    /// `Builtin::CallStack`
    CallStack,
    /// `Builtin::ContinuationCallStack`
    ContinuationCallStack,
    /// Makes the next collection a major one
    RequestMajor,
    /// Collects, in a frame of one register
    Collect,
    /// The run gave a result
    Finished,
    /// The run raised an exception
    Uncaught,
    /// The run was cut short
    Stopped,
}

/// A list of registers behind a thin pointer, which keeps an instruction within 32 bytes.
pub type Registers = Box<Box<[Register]>>;

const _: () = assert!(size_of::<Instruction>() <= 32);
