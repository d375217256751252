//! Printers written in OCaml: `#install_printer`.
//!
//! Such a printer is run on `Format.std_formatter` while its commands are recorded, so its boxes
//! and breaks become part of the answer's. The printers that one for `'a t` is given for `'a` only
//! note their value in the recording, to be printed once it has returned.

use std::mem;

use super::{Printed, ValuePrinter, release};
use crate::compile::Runner;
use crate::compile::ir::{Constant, Operation, Term, Variable};
use crate::runtime::primitives::exceptions::describe;
use crate::runtime::primitives::layout::{DEFER, Recording};
use crate::runtime::{Global, Stop};
use crate::text::{Doc, doc};
use crate::types::{Builtin, Label, Path, Shape, Type, Types};

/// `Format.std_formatter` and its type.
#[derive(Clone, Copy)]
pub struct StandardFormatter {
    pub value: Global,
    pub ty: Type,
}

pub struct InstalledPrinter {
    pub path: Path,
    function: Global,
    /// `None` for a function `t -> unit`, which prints on the standard formatter by itself.
    formatter: Option<Global>,
    domain: Domain,
}

enum Domain {
    /// The instances of this type.
    Instances(Type),
    /// This type with any arguments, given a printer for each.
    Applications(Path),
}

/// One use of an installed printer.
pub struct Call {
    index: usize,
    arguments: Vec<Type>,
    depth: i64,
}

impl InstalledPrinter {
    /// `None` if `ty`, the type of the function at `path`, is not that of a printer.
    pub fn new(
        types: &Types,
        path: Path,
        ty: Type,
        function: Global,
        standard: StandardFormatter,
    ) -> Option<InstalledPrinter> {
        let mut parameters = Vec::new();
        let mut rest = ty;
        while let Shape::Arrow(arrow) = types.head(rest)
            && parameters.len() <= MAX_PARAMETERS
        {
            parameters.push(arrow.parameter);
            rest = arrow.result;
        }
        let subject = *parameters.last()?;
        let domain = match types.shape(subject) {
            _ if parameters.len() <= 2 => Domain::Instances(subject),
            Shape::Constr(path, arguments) if arguments.len() + 2 == parameters.len() => {
                Domain::Applications(path)
            }
            _ => return None,
        };
        let formatter = (parameters.len() > 1).then_some(standard.value);
        let printer = InstalledPrinter { path, function, formatter, domain };
        let fits =
            || types.unifiable(types.instance(ty), printer.expected_type(types, standard.ty));
        types.probe(fits).then_some(printer)
    }

    fn expected_type(&self, types: &Types, formatter: Type) -> Type {
        let arrow = |parameter, result| types.arrow(Label::None, parameter, result);
        let action = |subject| arrow(subject, types.builtin(Builtin::Unit));
        let printer = |subject| arrow(types.instance(formatter), action(subject));
        match self.domain {
            Domain::Instances(_) if self.formatter.is_none() => action(types.var()),
            Domain::Instances(_) => printer(types.var()),
            Domain::Applications(path) => {
                let count = types.declaration(path).map_or(0, |it| it.parameters.len());
                let variables: Vec<Type> = (0..count).map(|_| types.var()).collect();
                let last = printer(types.constr(path, &variables));
                variables.iter().rfold(last, |rest, &variable| arrow(printer(variable), rest))
            }
        }
    }
}

/// Bounds the search for a function's last parameter, which a recursive type doesn't have.
const MAX_PARAMETERS: usize = 32;

impl ValuePrinter<'_> {
    pub(super) fn find_installed(&self, ty: Type, depth: i64) -> Option<Call> {
        let types = self.types;
        self.installed.iter().enumerate().rev().find_map(|(index, printer)| {
            let arguments = match printer.domain {
                Domain::Instances(general) => {
                    types.probe(|| types.more_general(general, ty).ok())?;
                    Vec::new()
                }
                Domain::Applications(wanted) => match types.shape(ty) {
                    Shape::Constr(path, arguments) if path == wanted => arguments.to_vec(),
                    _ => return None,
                },
            };
            Some(Call { index, arguments, depth })
        })
    }

    pub(super) fn call(
        &self,
        runner: &mut Runner,
        call: &Call,
        value: Global,
        printed: &mut Printed,
    ) -> Result<(), Stop> {
        let printer = &self.installed[call.index];
        let deferring = (0..call.arguments.len()).map(deferring_printer);
        let formatter = printer.formatter.map(Term::Global);
        let arguments = deferring.chain(formatter).chain([Term::Global(value)]).collect();
        runner.runtime_mut().world.formatters.recording = Some(Recording::default());
        let outcome = runner.run(&Term::apply(Term::Global(printer.function), arguments));
        let runtime = runner.runtime_mut();
        let Recording { deferred, doc: last } =
            mem::take(&mut runtime.world.formatters.recording).unwrap_or_default();
        release(&mut runtime.heap, value);
        let complaint = match outcome {
            Ok(_) => Doc::new(),
            Err(Stop::Exception(exception)) => {
                let text = Doc::text(describe(&runtime.heap, exception));
                doc!("<printer {} raised an exception: {}>", printer.path.to_string(), text)
            }
            Err(stop) => return Err(stop),
        };
        for (before, position, value) in deferred {
            let inner = self.print_kept(runner, value, call.arguments[position], call.depth - 1)?;
            printed.doc.push(doc!("{}{}", before, inner.doc));
            printed.was_cut |= inner.was_cut;
        }
        printed.doc.push(doc!("{}{}", last, complaint));
        Ok(())
    }
}

/// `fun _ value -> defer position value`
fn deferring_printer(position: usize) -> Term {
    let value = Variable::fresh();
    let operands = vec![Term::Constant(Constant::Int(position as i64)), Term::Variable(value)];
    let body = Term::Operation(Operation::Primitive(&DEFER), operands);
    Term::function(vec![Variable::fresh(), value], body)
}
