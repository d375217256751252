//! The ways in which running code fails to give a value.

use super::Value;

/// Why a primitive gave no result.
#[derive(Debug)]
pub enum Fault {
    /// Raises a predefined exception that has no argument.
    Predefined(Predefined),
    /// Raises a predefined exception whose argument is a string.
    Message(Predefined, Box<[u8]>),
    /// Raises any exception.
    Raise(Value),
    /// Ends the program with this exit code.
    Exit(i32),
    /// Ctrl-C was pressed, or a signal came. If the program goes on, the primitive is called again.
    Interrupted,
}

/// What the machine is to do about Ctrl-C or a signal.
pub enum Interruption {
    Stop,
    /// Applies the program's handler to the signal's number, and then goes on.
    Handle {
        handler: Value,
        signal: Value,
    },
}

impl Fault {
    pub fn failure(message: impl Into<Vec<u8>>) -> Fault {
        Fault::Message(Predefined::Failure, message.into().into())
    }

    pub fn invalid_argument(message: impl Into<Vec<u8>>) -> Fault {
        Fault::Message(Predefined::InvalidArgument, message.into().into())
    }

    pub fn sys_error(message: impl Into<Vec<u8>>) -> Fault {
        Fault::Message(Predefined::SysError, message.into().into())
    }

    pub fn out_of_bounds() -> Fault {
        Fault::invalid_argument("index out of bounds")
    }
}

/// Why the machine stopped without a result. It can run again afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// An exception that nothing caught, which may be `Stack_overflow` or `Out_of_memory`.
    Exception(Value),
    Exit(i32),
    /// Ctrl-C was pressed, and the program has no handler for the signal.
    Interrupted,
}

/// The exceptions that the machine knows, in OCaml's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predefined {
    OutOfMemory,
    SysError,
    Failure,
    InvalidArgument,
    EndOfFile,
    DivisionByZero,
    NotFound,
    MatchFailure,
    StackOverflow,
    SysBlockedIo,
    AssertFailure,
    UndefinedRecursiveModule,
    /// `Lazy.Undefined`, raised when a lazy value forces itself.
    LazyUndefined,
    /// `Effect.Unhandled`
    Unhandled,
    /// `Effect.Continuation_already_resumed`
    ContinuationAlreadyResumed,
}

impl Predefined {
    pub const ALL: [(Predefined, &'static str); 15] = [
        (Predefined::OutOfMemory, "Out_of_memory"),
        (Predefined::SysError, "Sys_error"),
        (Predefined::Failure, "Failure"),
        (Predefined::InvalidArgument, "Invalid_argument"),
        (Predefined::EndOfFile, "End_of_file"),
        (Predefined::DivisionByZero, "Division_by_zero"),
        (Predefined::NotFound, "Not_found"),
        (Predefined::MatchFailure, "Match_failure"),
        (Predefined::StackOverflow, "Stack_overflow"),
        (Predefined::SysBlockedIo, "Sys_blocked_io"),
        (Predefined::AssertFailure, "Assert_failure"),
        (Predefined::UndefinedRecursiveModule, "Undefined_recursive_module"),
        (Predefined::LazyUndefined, "CamlinternalLazy.Undefined"),
        (Predefined::Unhandled, "Stdlib.Effect.Unhandled"),
        (Predefined::ContinuationAlreadyResumed, "Stdlib.Effect.Continuation_already_resumed"),
    ];

    /// The name may leave out `Stdlib.`
    pub fn named(name: &str) -> Option<Predefined> {
        let is_named = |known: &str| known == name || known.strip_prefix("Stdlib.") == Some(name);
        Predefined::ALL.iter().find(|(_, known)| is_named(known)).map(|(exception, _)| *exception)
    }
}
