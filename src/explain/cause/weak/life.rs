//! A life as data, with every variable named and every type printed.

use super::{Cause, Fixing, Lives};
use crate::explain::Context;
use crate::text::{Span, Symbol};
use crate::types::print::Printer;
use crate::types::{Shape, Type};
use crate::typing::naming_variable;

pub struct WeakLife {
    /// `'_weak1`
    pub name: String,
    /// The type that it stands for now. None while it is open.
    pub now: Option<String>,
    /// The names whose types have it: `r`, `M.cache`, `an earlier r`.
    pub holders: Vec<String>,
    /// In the order in which they happened.
    pub events: Vec<WeakEvent>,
}

pub struct WeakEvent {
    /// The definition, or other item, that did it.
    pub phrase: Span,
    pub what: Happening,
}

/// Linked variables have one life, and so one `Made` or `LeftOpen` each. `called` is the name that
/// one of them had at first, if that is not the name of them all.
pub enum Happening {
    Made {
        not_a_value: Span,
        called: Option<String>,
    },
    /// The phrase fixed the variable `of` to a type that has this one in it.
    LeftOpen {
        of: String,
        called: Option<String>,
    },
    Linked,
    /// To this type, as it was then, which has weak variables in it.
    PartlyFixed(String),
    Fixed(String),
}

impl Lives {
    /// The lives of the variables that some name in scope has or had in its type.
    pub fn all(&self, context: &Context<'_>) -> Vec<WeakLife> {
        let numbers = (0..self.len()).filter(|&number| self.current(number) == number);
        numbers.filter_map(|number| self.life(context, number)).collect()
    }

    /// The lives of those in the type of the name bound at `binder`.
    pub fn of_name(&self, context: &Context<'_>, binder: Span) -> Vec<WeakLife> {
        self.held_at(binder).into_iter().filter_map(|it| self.life(context, it.0)).collect()
    }

    fn life(&self, context: &Context<'_>, number: usize) -> Option<WeakLife> {
        let holders = Some(self.holder_names(context, number)).filter(|it| !it.is_empty())?;
        let (variable, name) = (&self.variables[number], self.name(context, number));
        let mut events = Vec::new();
        for birth in &variable.births {
            let called = birth.name.as_ref().map(|it| format!("'_{it}")).filter(|it| *it != name);
            let what = match birth.cause {
                Cause::NotAValue(not_a_value) => Happening::Made { not_a_value, called },
                Cause::PartOf(whole) => {
                    Happening::LeftOpen { of: self.name(context, whole), called }
                }
            };
            events.push(WeakEvent { phrase: birth.phrase, what });
        }
        events.extend(
            variable.links.iter().map(|&phrase| WeakEvent { phrase, what: Happening::Linked }),
        );
        for fixing in &variable.fixings {
            let ty = self.fixed_to(context, fixing);
            let what = if fixing.parts.is_empty() {
                Happening::Fixed(ty)
            } else {
                Happening::PartlyFixed(ty)
            };
            events.push(WeakEvent { phrase: fixing.phrase, what });
        }
        // An item inside a module ends before the module does, and was checked before it.
        events.sort_by_key(|event| event.phrase.end);
        let now = (!self.is_open(number)).then(|| printed(context, variable.key));
        Some(WeakLife { name, now, holders, events })
    }

    /// A variable that was never printed is given a number now.
    pub(super) fn name(&self, context: &Context<'_>, number: usize) -> String {
        let (types, number) = (context.types, self.current(number));
        let variable = &self.variables[number];
        if self.is_open(number) {
            return printed(context, naming_variable(types, variable.key));
        }
        let mut name = variable.name.borrow_mut();
        let name =
            name.get_or_insert_with(|| printed(context, types.var())["'_".len()..].to_owned());
        format!("'_{name}")
    }

    fn fixed_to(&self, context: &Context<'_>, fixing: &Fixing) -> String {
        let types = context.types;
        let names: Vec<String> = fixing.parts.iter().map(|&it| self.name(context, it)).collect();
        types.probe(|| {
            for (position, (&(copy, _), name)) in fixing.to.variables.iter().zip(&names).enumerate()
            {
                // Two of them may have been linked since.
                match names.iter().position(|other| other == name).filter(|&it| it < position) {
                    Some(twin) => types.link(copy, fixing.to.variables[twin].0),
                    None => {
                        types.set_shape(copy, Shape::Var(Some(Symbol::new(&name["'_".len()..]))))
                    }
                }
            }
            printed(context, fixing.to.ty)
        })
    }
}

fn printed(context: &Context<'_>, ty: Type) -> String {
    Printer::new(context.types, context.env).scheme(ty).to_line()
}
