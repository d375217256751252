//! Printers written in OCaml: `#install_printer`.
//!
//! Such a printer is run on `Format.std_formatter` while its commands are recorded, so its boxes
//! and breaks become part of the answer's. The printers that one for `'a t` is given for `'a` only
//! note their value in the recording, to be printed once it has returned.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{iter, mem};

use super::proof::is_instance;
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
    /// `None` if `ty`, the type of the function at `path`, is not that of a printer. Like any
    /// other use of the function, this may fix its weak variables.
    pub fn new(
        types: &Types,
        path: Path,
        ty: Type,
        function: Global,
        standard: StandardFormatter,
    ) -> Option<InstalledPrinter> {
        let arrow = |parameter, result| types.arrow(Label::None, parameter, result);
        let action = |subject| arrow(subject, types.builtin(Builtin::Unit));
        let printer = |subject| arrow(types.instance(standard.ty), action(subject));
        let with_formatter = |domain| (domain, Some(standard.value));
        let (domain, formatter) = instances(types, ty, printer)
            .map(with_formatter)
            .or_else(|| Some((instances(types, ty, action)?, None)))
            .or_else(|| applications(types, ty, printer).map(with_formatter))?;
        Some(InstalledPrinter { path, function, formatter, domain })
    }
}

/// Solves `ty = printer(t)`, and gives the scheme of `t`.
fn instances(types: &Types, ty: Type, printer: impl Fn(Type) -> Type) -> Option<Domain> {
    let solve = || {
        let subject = types.var();
        types.unify(types.instance(ty), printer(subject)).map(|()| subject)
    };
    let subject = types.commit_if_ok(|| types.deeper(solve)).ok()?;
    types.generalize(subject);
    Some(Domain::Instances(subject))
}

/// Checks that `ty` is `printer('a) -> printer('b) -> printer(('a, 'b) t)` for all `'a` and `'b`,
/// as the function will be given a `t` with any arguments.
fn applications(types: &Types, ty: Type, printer: impl Fn(Type) -> Type) -> Option<Domain> {
    let arrow = |ty| match types.head(ty) {
        Shape::Arrow(arrow) => Some(arrow),
        _ => None,
    };
    let last = iter::successors(arrow(ty), |it| arrow(it.result)).take(MAX_PARAMETERS).last()?;
    let Shape::Constr(path, arguments) = types.shape(last.parameter) else { return None };
    let solve = || {
        let variables: Vec<Type> = arguments.iter().map(|_| types.var()).collect();
        let whole = printer(types.constr(path, &variables));
        let expected = (variables.iter())
            .rfold(whole, |rest, &variable| types.arrow(Label::None, printer(variable), rest));
        types.unify(types.instance(ty), expected).ok().map(|()| variables)
    };
    let prove = || {
        let variables = types.deeper(solve).ok_or(())?;
        variables.iter().for_each(|&variable| types.generalize(variable));
        let are_quantified = variables.iter().all(|&variable| types.is_generic(variable));
        (are_quantified && types.are_distinct_variables(&variables)).then_some(()).ok_or(())
    };
    types.commit_if_ok(prove).ok().map(|()| Domain::Applications(path))
}

/// Bounds the search for a function's last parameter, which a recursive type doesn't have.
const MAX_PARAMETERS: usize = 32;

impl ValuePrinter<'_> {
    pub(super) fn find_installed(&self, ty: Type, depth: i64) -> Option<Call> {
        let types = self.types;
        self.installed.iter().enumerate().rev().find_map(|(index, printer)| {
            let arguments = match printer.domain {
                Domain::Instances(general) => is_instance(types, ty, general).then(Vec::new)?,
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
        let first = DEFERRING_PRINTERS.fetch_add(call.arguments.len(), Ordering::Relaxed);
        let deferring = (first..first + call.arguments.len()).map(deferring_printer);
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
        for (before, number, value) in deferred {
            // A printer that was saved from an earlier call has a value of some other type.
            let ty = number.checked_sub(first).and_then(|position| call.arguments.get(position));
            let ty = ty.copied().unwrap_or_else(|| self.types.generic(Shape::Var(None)));
            let inner = self.print_kept(runner, value, ty, call.depth - 1)?;
            printed.doc.push(doc!("{}{}", before, inner.doc));
            printed.was_cut |= inner.was_cut;
        }
        printed.doc.push(doc!("{}{}", last, complaint));
        Ok(())
    }
}

/// How many deferring printers were made, so that each has a number of its own.
static DEFERRING_PRINTERS: AtomicUsize = AtomicUsize::new(0);

/// `fun _ value -> defer number value`
fn deferring_printer(number: usize) -> Term {
    let value = Variable::fresh();
    let operands = vec![Term::Constant(Constant::Int(number as i64)), Term::Variable(value)];
    let body = Term::Operation(Operation::Primitive(&DEFER), operands);
    Term::function(vec![Variable::fresh(), value], body)
}
