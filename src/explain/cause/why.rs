//! `#why`: the uses that forced each part of a name's type, or the whole chain behind an error.

use std::slice;

use super::provenance::Chain;
use super::{Detail, Memory, Past, Provenance};
use crate::explain::Context;
use crate::text::{Doc, Span, doc};
use crate::types::print::Printer;
use crate::types::{Shape, Side, Type, ValueDecl};
use crate::typing::{Definition, Rule};

/// The most parts of a type, or steps of a chain, that are listed.
const LISTED: usize = 24;

impl Past<'_> {
    /// `#why name`
    pub fn why_name(self, context: &Context<'_>, name: &str, value: &ValueDecl) -> Doc {
        let heading = doc!(
            "@[<2>val {} :@ {}@]",
            name,
            Printer::new(context.types, context.env).scheme(value.ty)
        );
        let mut lines = self.weak_stories(context, name, value.span);
        if lines.is_empty() {
            let parts =
                self.definition_of(value.span).and_then(|it| forced_parts(context, it, value.span));
            lines =
                parts.unwrap_or_else(|| vec![doc!("This type was declared, not inferred here.")]);
        }
        doc!("@[<v>{}@,{}@]", heading, Doc::join(lines, doc!("@,")))
    }
}

impl Memory {
    /// `#why` on its own. `None` unless the last error was between two types.
    pub fn why_error(&self, context: &Context<'_>) -> Option<Doc> {
        let (definition, same_phrase) = self.failure.as_ref()?;
        let (item, provenance) = (context.reparse(definition)?, Provenance::new(definition.span));
        let chains = context.before(definition, || {
            let (error, clash) = context.replay_failure(definition, &item, &provenance)?;
            let (clash, mut printer) = (&clash?, Printer::new(context.types, &error.env));
            let (found, expected) = clash.outermost()?;
            let (place, [found, expected]) = (
                context.cite(error.span, definition.span),
                [found, expected].map(|it| printer.quoted(it)),
            );
            let mut doc = doc!(
                "@[<hov 2>At {},@ {}@ was found and@ {}@ was expected.@]",
                place,
                found,
                expected
            );
            for side in [Side::Found, Side::Expected] {
                let Some((ty, chain)) = provenance.side(clash, side) else { continue };
                doc.push(doc!(
                    "@,@[<v 2>{}{}@]",
                    printer.quoted(ty),
                    steps(context, ty, &chain, definition)
                ));
            }
            Some(doc)
        })?;
        let suspects = context.all_suspects(Past { same_phrase, ..self.past() }, definition);
        let suspects: Doc = suspects.iter().map(|line| doc!("@,@[<hov 2>{}@]", line)).collect();
        let suspects = (!suspects.is_empty())
            .then(|| doc!("@,@[<v 2>The likeliest causes, in order:{}@]", suspects));
        Some(doc!("@[<v>{}{}@]", chains, suspects))
    }
}

/// A chain from its origin on, one line a step.
fn steps(context: &Context<'_>, ty: Type, chain: &Chain, definition: &Definition) -> Doc {
    let origin = chain
        .origin
        .map(|origin| doc!("comes from@ {}", context.origin(ty, origin, definition, Detail::Full)));
    let passed = chain.passed.iter().rev().take(LISTED).map(|reason| {
        let verb = match reason.rule {
            Rule::Variable => "goes through the variable",
            Rule::Application => "goes through the result of",
            Rule::Callee => "goes through the call of",
            Rule::Recursion => "goes through the recursive name",
            _ => "goes through",
        };
        doc!("{}@ {}", verb, context.cite(reason.span, definition.span))
    });
    let more = chain
        .passed
        .len()
        .checked_sub(LISTED + 1)
        .map(|more| doc!("and through {} more", more + 1));
    origin.into_iter().chain(passed).chain(more).map(|line| doc!("@,@[<hov 2>{}@]", line)).collect()
}

/// A line for each part of the type of the name that `definition` binds at `binder`.
fn forced_parts(context: &Context<'_>, definition: &Definition, binder: Span) -> Option<Vec<Doc>> {
    let (types, item, provenance) =
        (context.types, context.reparse(definition)?, Provenance::new(definition.span));
    context.before(definition, || {
        context.replay(&definition.env, slice::from_ref(&item), Some(&provenance)).ok()?;
        let (mut rest, mut printer) =
            (provenance.type_of(binder)?, Printer::new(types, context.env));
        printer.ty(rest);
        let mut roles: Vec<(String, Type)> = Vec::new();
        while let Shape::Arrow(arrow) = types.shape(rest)
            && roles.len() < LISTED
        {
            roles.push((format!("Parameter {}", roles.len() + 1), arrow.parameter));
            rest = arrow.result;
        }
        roles.push((if roles.is_empty() { "The value" } else { "The result" }.into(), rest));
        let mut teller = Teller {
            context,
            definition,
            provenance: &provenance,
            printer,
            free: Vec::new(),
            budget: LISTED,
        };
        Some(roles.into_iter().map(|(role, ty)| teller.role(&role, ty)).collect())
    })
}

struct Teller<'a> {
    context: &'a Context<'a>,
    definition: &'a Definition,
    provenance: &'a Provenance,
    printer: Printer<'a>,
    /// The variables that were already mentioned.
    free: Vec<Type>,
    budget: usize,
}

impl Teller<'_> {
    fn role(&mut self, role: &str, ty: Type) -> Doc {
        let mut lines = Vec::new();
        self.part(ty, None, &mut Vec::new(), &mut lines);
        let lines: Doc = lines.iter().map(|line| doc!("@,@[<hov 2>{}@]", line)).collect();
        doc!("@[<v 2>@[<2>{} :@ {}@]{}@]", role, self.printer.ty(ty), lines)
    }

    /// A part that has the same origin as the type `around` it gets no line of its own, nor
    /// does one that was `told` before.
    fn part(&mut self, ty: Type, around: Option<Span>, told: &mut Vec<Type>, lines: &mut Vec<Doc>) {
        let Teller { context, definition, .. } = *self;
        let node = context.types.find(ty);
        let Some(budget) = self.budget.checked_sub(1).filter(|_| !told.contains(&node)) else {
            return;
        };
        told.push(node);
        self.budget = budget;
        let (shape, chain) = (context.types.shape(ty), self.provenance.chain(ty));
        let origin = chain.origin.map(|origin| origin.span());
        if matches!(shape, Shape::Var(_)) {
            let name = self.printer.quoted(ty);
            let tie = chain
                .passed
                .iter()
                .find(|it| it.rule == Rule::Variable)
                .map(|it| context.cite(it.span, definition.span));
            lines.push(match self.free.contains(&node) {
                true => doc!(
                    "{} is the same as above{}",
                    name,
                    tie.map(|tie| doc!(",@ by way of@ {}", tie))
                ),
                false => doc!("{} is forced by nothing,@ so it can be any type", name),
            });
            self.free.push(node);
        } else if let Some(source) =
            context.source(ty, &chain, definition, Detail::Full).filter(|_| origin != around)
        {
            let head = match &shape {
                Shape::Constr(path, _) => Doc::code(path.name()),
                Shape::Arrow(_) => Doc::code("->"),
                Shape::Tuple(_) => Doc::code("*"),
                Shape::Variant(_) => "the variant".into(),
                Shape::Object(_) => "the object type".into(),
                _ => self.printer.quoted(ty),
            };
            lines.push(doc!("{} comes from@ {}", head, source));
        }
        // The `..` of an object's type has no name to tell of it by.
        let rest = if let Shape::Object(object) = &shape { object.rest } else { None };
        for child in shape.children() {
            if Some(child) != rest || !context.types.is_var(child) {
                self.part(child, origin, told, lines);
            }
        }
    }
}
