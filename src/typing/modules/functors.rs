//! Lining up the parameters of a functor with those of another, or with its arguments, to tell a
//! wrong one from a missing or an extra one.

use std::rc::Rc;

use super::inclusion::{Inclusion, Mismatch};
use super::strengthen::unfold;
use crate::text::Symbol;
use crate::types::{FunctorParameter, ModuleType, Path, PathKind, Types};
use crate::typing::declarations::alignment::{Cursor, align};

/// What stands in a functor's parentheses.
#[derive(Clone, Debug)]
pub struct Argument {
    pub kind: ArgumentKind,
    pub ty: ModuleType,
}

#[derive(Clone, Copy, Debug)]
pub enum ArgumentKind {
    /// `()`
    Unit,
    /// `(struct end)`
    Empty,
    Named(Path),
    Anonymous,
}

/// `None` is `()`.
pub type Parameter = Option<Rc<FunctorParameter>>;

/// `Given` is an argument, or a parameter of the functor that was found.
#[derive(Clone)]
pub enum Edit<Given> {
    Fits(Given, Parameter),
    /// With no mismatch if just one of the two is `()`.
    Differs(Given, Parameter, Option<Mismatch>),
    Extra(Given),
    Missing(Parameter),
}

const FAULT: u32 = 10;

pub fn compare_functors(types: &Types, [found, expected]: [ModuleType; 2]) -> Vec<Edit<Parameter>> {
    align(Functors { types, found, expected }).unwrap_or_default()
}

/// The parameters after the last argument are not missed.
pub fn compare_arguments(
    types: &Types,
    arguments: &[Argument],
    functor: ModuleType,
) -> Vec<Edit<Argument>> {
    let mut edits = align(Application { types, arguments, functor }).unwrap_or_default();
    while edits.pop_if(|edit| matches!(edit, Edit::Missing(_))).is_some() {}
    edits
}

/// What is left of two functors.
struct Functors<'t> {
    types: &'t Types,
    found: ModuleType,
    expected: ModuleType,
}

impl Cursor for Functors<'_> {
    type Edit = Edit<Parameter>;

    fn pair(&self) -> Option<(Self::Edit, u32, Self)> {
        let types = self.types;
        let ((one, result), (other, wanted)) =
            (split(types, &self.found)?, split(types, &self.expected)?);
        let apart = || [skip(types, &one, &result), skip(types, &other, &wanted)];
        let (outcome, [found, expected]) = match (&one, &other) {
            (None, None) => (Ok(()), apart()),
            (Some(one), Some(other)) => match Inclusion::new(types).module_type(&other.ty, &one.ty)
            {
                Ok(_) => (Ok(()), under_both_names(types, [(one, &result), (other, &wanted)])),
                Err(mismatch) => (Err(Some(mismatch)), apart()),
            },
            _ => (Err(None), apart()),
        };
        let (edit, cost) = judge(name(&one), one, other, outcome);
        Some((edit, cost, Functors { types, found, expected }))
    }

    fn extra(&self) -> Option<(Self::Edit, u32, Self)> {
        let (parameter, result) = split(self.types, &self.found)?;
        let found = skip(self.types, &parameter, &result);
        Some((
            Edit::Extra(parameter),
            FAULT,
            Functors { found, expected: self.expected.clone(), ..*self },
        ))
    }

    fn missing(&self) -> Option<(Self::Edit, u32, Self)> {
        let (parameter, result) = split(self.types, &self.expected)?;
        let expected = skip(self.types, &parameter, &result);
        Some((
            Edit::Missing(parameter),
            FAULT,
            Functors { found: self.found.clone(), expected, ..*self },
        ))
    }
}

/// What is left of a functor and of its arguments.
struct Application<'t> {
    types: &'t Types,
    arguments: &'t [Argument],
    functor: ModuleType,
}

impl Cursor for Application<'_> {
    type Edit = Edit<Argument>;

    fn pair(&self) -> Option<(Self::Edit, u32, Self)> {
        let types = self.types;
        let ((argument, arguments), (parameter, result)) =
            (self.arguments.split_first()?, split(types, &self.functor)?);
        let outcome = match (argument.kind, &parameter) {
            (ArgumentKind::Unit | ArgumentKind::Empty, None) => Ok(()),
            (ArgumentKind::Unit, _) | (_, None) => Err(None),
            (_, Some(parameter)) => Inclusion::new(types)
                .module_type(&argument.ty, &parameter.ty)
                .map(drop)
                .map_err(Some),
        };
        let functor = match (&parameter, argument.kind) {
            (Some(parameter), ArgumentKind::Named(path)) if outcome.is_ok() => {
                parameter.applied(types, &result, path)
            }
            (Some(parameter), _) if outcome.is_ok() => {
                types
                    .enter_functor(
                        &FunctorParameter { ident: parameter.ident, ty: argument.ty.clone() },
                        &result,
                    )
                    .1
            }
            _ => skip(types, &parameter, &result),
        };
        let name = if let ArgumentKind::Named(path) = argument.kind {
            Some(root_name(path))
        } else {
            None
        };
        let (edit, cost) = judge(name, argument.clone(), parameter, outcome);
        Some((edit, cost, Application { types, arguments, functor }))
    }

    fn extra(&self) -> Option<(Self::Edit, u32, Self)> {
        let (argument, arguments) = self.arguments.split_first()?;
        Some((
            Edit::Extra(argument.clone()),
            FAULT,
            Application { arguments, functor: self.functor.clone(), ..*self },
        ))
    }

    fn missing(&self) -> Option<(Self::Edit, u32, Self)> {
        let (parameter, result) = split(self.types, &self.functor)?;
        let functor = skip(self.types, &parameter, &result);
        Some((Edit::Missing(parameter), FAULT, Application { functor, ..*self }))
    }
}

/// Between two ways to fit, equal names decide.
fn judge<Given>(
    given_name: Option<Symbol>,
    given: Given,
    parameter: Parameter,
    outcome: Result<(), Option<Mismatch>>,
) -> (Edit<Given>, u32) {
    let cost = u32::from(given_name != name(&parameter));
    match outcome {
        Ok(()) => (Edit::Fits(given, parameter), cost),
        Err(mismatch) => (Edit::Differs(given, parameter, mismatch), FAULT),
    }
}

fn split(types: &Types, ty: &ModuleType) -> Option<(Parameter, Rc<ModuleType>)> {
    match unfold(types, ty) {
        ModuleType::Functor(parameter, result) => Some((parameter, result)),
        _ => None,
    }
}

/// The results of two functors, whose parameters keep their names and are one module.
fn under_both_names(
    types: &Types,
    [(one, result), (other, wanted)]: [(&FunctorParameter, &ModuleType); 2],
) -> [ModuleType; 2] {
    let (shared, wanted) = types.enter_functor(other, wanted);
    let ty = shared.map_or_else(|| other.ty.clone(), |shared| ModuleType::Alias(shared.into()));
    [types.enter_functor(&FunctorParameter { ident: one.ident, ty }, result).1, wanted]
}

/// The result of a functor whose argument is unknown.
fn skip(types: &Types, parameter: &Parameter, result: &ModuleType) -> ModuleType {
    parameter
        .as_ref()
        .map_or_else(|| result.clone(), |parameter| types.enter_functor(parameter, result).1)
}

fn name(parameter: &Parameter) -> Option<Symbol> {
    Some(parameter.as_ref()?.ident?.name)
}

fn root_name(path: Path) -> Symbol {
    match path.kind() {
        PathKind::Dot(inner, _) | PathKind::Apply(inner, _) => root_name(inner),
        _ => path.name(),
    }
}
