//! `#trace`: printing each application of a function as it happens.

use super::printers::path_of;
use crate::compile::{Runner, TraceEvent, TraceKind, TraceRoute};
use crate::runtime::Global;
use crate::syntax::ast::LongName;
use crate::text::{Doc, Spanned, doc};
use crate::toplevel::definitions::{Definitions, shown};
use crate::toplevel::phrase::Step;
use crate::toplevel::printing::Printing;
use crate::toplevel::values::{Shared, SharedType};
use crate::toplevel::{Answer, Host, Toplevel, values};
use crate::types::{Arrow, Builtin, Label};
use crate::typing::tree::Reference;

/// A function that is or was traced. Its place in the list is its number for the runner.
pub struct Traced {
    name: LongName,
    reference: Reference,
    /// None once it is untraced. Its partial applications may still report.
    closure: Option<Global>,
    /// What the name means meanwhile, if the closure may also be called at other types.
    stand_in: Option<Global>,
    /// The arrows of the name's type, and of the type that holds at every call of the closure.
    arrows: Vec<Arrow>,
    shared_arrows: Vec<Arrow>,
}

pub struct Tracer<'a> {
    pub definitions: &'a Definitions,
    pub printing: &'a Printing,
    pub traced: &'a [Traced],
    pub host: &'a mut dyn Host,
}

impl Toplevel {
    pub(super) fn trace(&mut self, name: &Spanned<LongName>, host: &mut dyn Host) -> Step {
        let (reference, declared) = self.value_named(name, host)?;
        let arrows: Vec<Arrow> = self.definitions.arrows(declared.ty).collect();
        let about = |fact: Doc| doc!("{} {}.", shown(&name.value), fact);
        if declared.primitive.is_some() {
            return Err(
                self.refuse(host, about(doc!("is an external function and cannot be traced")))
            );
        } else if arrows.is_empty() {
            return Err(self.refuse(host, about(doc!("is not a function"))));
        }
        let kept = self.kept(reference, host)?;
        let heap = &self.runner.runtime().heap;
        let closure = heap.global(kept).expect("just kept");
        let is_same = |traced: &&Traced| {
            let mut values = traced.closure.iter().chain(&traced.stand_in);
            values.any(|&other| heap.global(other) == Some(closure))
        };
        if let Some(earlier) = self.traced.iter().find(is_same) {
            let fact = doc!("is already traced (under the name {})", shown(&earlier.name));
            return Err(self.refuse(host, about(fact)));
        }
        let shared = SharedType::find(
            &self.definitions.types,
            &|module| self.definitions.is_made_once(module),
            declared.ty,
            self.runner.own_type(closure),
        );
        let shared_arrows = match shared {
            Shared::Whole => arrows.clone(),
            Shared::Part(ty) => self.definitions.arrows(ty).collect(),
        };
        self.definitions.accept_phrase();
        let (number, count, shared_count) = (self.traced.len(), arrows.len(), shared_arrows.len());
        self.traced.push(Traced {
            name: name.value.clone(),
            reference,
            closure: Some(kept),
            stand_in: None,
            arrows,
            shared_arrows,
        });
        self.runner.trace(closure, number, shared_count);
        if let Shared::Part(_) = shared
            && let Some(stand_in) = self.runner.stand_in(number, count)
        {
            self.traced[number].stand_in = Some(stand_in);
            self.definitions.put_stand_in(&mut self.runner, reference, stand_in);
        }
        self.show(host, about(doc!("is now traced")))
    }

    pub(super) fn untrace(&mut self, name: &Spanned<LongName>, host: &mut dyn Host) -> Step {
        let path = path_of(self.value_named(name, host)?.0);
        match self
            .traced
            .iter()
            .position(|traced| traced.closure.is_some() && path_of(traced.reference) == path)
        {
            Some(number) => self.stop_tracing(number, host),
            None => Err(self.refuse(host, doc!("{} was not traced.", shown(&name.value)))),
        }
    }

    pub(super) fn untrace_all(&mut self, host: &mut dyn Host) -> Step {
        (0..self.traced.len()).rev().try_for_each(|number| self.stop_tracing(number, host))
    }

    fn stop_tracing(&mut self, number: usize, host: &mut dyn Host) -> Step {
        let traced = &mut self.traced[number];
        let Some(closure) = traced.closure.take() else { return Ok(()) };
        if let Some(stand_in) = traced.stand_in.take() {
            self.definitions.withdraw_stand_in(
                &mut self.runner,
                traced.reference,
                stand_in,
                closure,
            );
        }
        self.runner.untrace(number);
        self.show(host, doc!("{} is no longer traced.", shown(&self.traced[number].name)))
    }
}

impl Tracer<'_> {
    /// `f <-- 1`, `f --> <fun>`, and then `f* <-- 2` for the function that `f` returned.
    pub fn observe(&mut self, runner: &mut Runner, event: TraceEvent) {
        let Traced { name, arrows, shared_arrows, .. } = &self.traced[event.id];
        let arrow = match event.route {
            TraceRoute::Closure => &shared_arrows[event.applied],
            TraceRoute::StandIn => &arrows[event.applied],
        };
        let label = match arrow.label {
            Label::Named(name) if event.kind == TraceKind::Call => format!("{name}:"),
            Label::Optional(name) if event.kind == TraceKind::Call => format!("?{name}:"),
            _ => String::new(),
        };
        let Definitions { types, sources, .. } = self.definitions;
        let (verb, ty) = match event.kind {
            TraceKind::Call => ("<--", arrow.parameter),
            TraceKind::Return => ("-->", arrow.result),
            TraceKind::Raise => ("raises", types.builtin(Builtin::Exn)),
        };
        let Ok(value) =
            self.printing.printer(&self.definitions.current_names()).print(runner, event.value, ty)
        else {
            return;
        };
        let start = values::settle_standard_formatter(runner);
        let stars = "*".repeat(event.applied);
        let line =
            doc!("{}@[<2>{}{} {}@ {}{}@]", start, shown(name), stars, verb, label, value.doc);
        runner.runtime_mut().world.flush_output();
        self.host.answer(Answer::Shown(line), sources);
    }
}
