//! Whether an example of a missing case is well typed, and so stands for a real value (Garrigue and
//! Le Normand, *GADTs and Exhaustiveness: Looking for the Impossible*, 2015).
//!
//! The example is typed from left to right as a pattern is, and each GADT constructor adds its
//! equations. The sides of a `|` may add different ones, so the search backtracks over them: each
//! function is given the rest of the search, to call with the part that it has typed.

use std::rc::Rc;

use super::example::{any, any_of, constructed, made};
use super::matrix::leaves;
use crate::control::descend;
use crate::text::Span;
use crate::types::{Constructor, Instance, Level, Shape, Type, TypeKind, Types};
use crate::typing::tree::{Pattern, PatternKind};

/// The part of `example` that a value of type `ty` can match, if any. A wildcard whose type has one
/// shape is opened, down to `depth`, and so is one of a GADT, once.
pub(super) fn inhabit(types: &Types, example: &Pattern, ty: Type, depth: usize) -> Option<Pattern> {
    let search = Search { types, scope: types.level() + 1, depth, in_whole_choice: false };
    // Behind a signature a type may be recursive, so `'a = 'a list` rules nothing out.
    types.with_rectypes(|| {
        types.probe(|| {
            types.at_level(search.scope + 1, || search.pattern(example, ty, &mut Ok).ok())
        })
    })
}

enum Dead {
    Empty,
    /// A `|` that was being kept whole holds a GADT constructor, so its sides must be tried in turn.
    MustSplit,
}

type Found = Result<Pattern, Dead>;
type Rest<'r, T> = &'r mut dyn FnMut(T) -> Found;

#[derive(Clone, Copy)]
struct Search<'t> {
    types: &'t Types,
    scope: Level,
    depth: usize,
    in_whole_choice: bool,
}

impl Search<'_> {
    fn pattern(self, example: &Pattern, ty: Type, rest: Rest<'_, Pattern>) -> Found {
        let types = self.types;
        let ty = types.instance(if types.has_equations() { types.known_structure(ty) } else { ty });
        let mut made = |kind| rest(made(kind, example.ty));
        descend(|| match (&example.kind, types.head(ty)) {
            (PatternKind::Any | PatternKind::Variable(_), _) if self.depth > 0 => {
                self.wildcard(example, ty, &mut |it| made(it.kind.clone()))
            }
            (PatternKind::Alias(inner, _), _) => {
                self.pattern(inner, ty, &mut |it| made(it.kind.clone()))
            }
            (PatternKind::Or(..), _) => {
                self.choice(&leaves(example), ty, &mut |it| made(it.kind.clone()))
            }
            (PatternKind::Tuple(parts), Shape::Tuple(own)) if parts.len() == own.len() => {
                self.all(parts.iter().zip(own.to_vec()), &mut |it| made(PatternKind::Tuple(it)))
            }
            (PatternKind::Array(parts), Shape::Constr(_, element)) if element.len() == 1 => {
                let parts = parts.iter().map(|part| (part, element[0]));
                self.all(parts, &mut |it| made(PatternKind::Array(it)))
            }
            // A lazy value of an empty type exists: it just never returns.
            (PatternKind::Lazy(inner), Shape::Constr(_, content)) if content.len() == 1 => {
                Search { depth: 0, ..self }
                    .pattern(inner, content[0], &mut |it| made(PatternKind::Lazy(Box::new(it))))
            }
            (PatternKind::Construct(constructor, parts), _) => {
                let parts = parts.iter().zip(self.arguments(constructor, ty)?);
                self.all(parts, &mut |it| made(PatternKind::Construct(constructor.clone(), it)))
            }
            (PatternKind::Record(fields), _) => {
                let parts = fields.iter().map(|(field, part)| {
                    let mut instance = Instance::new(types);
                    let _ = types.unify(instance.copy(field.record), ty);
                    (part, types.open_poly(instance.copy(field.ty)).1)
                });
                let names = || fields.iter().map(|(field, _)| field.clone());
                self.all(parts, &mut |it| made(PatternKind::Record(names().zip(it).collect())))
            }
            (PatternKind::Variant(tag, Some(inner)), Shape::Variant(row))
                if let Some(&ty) = row.get(*tag).and_then(|it| it.arguments().first()) =>
            {
                self.pattern(inner, ty, &mut |it| {
                    made(PatternKind::Variant(*tag, Some(Box::new(it))))
                })
            }
            (kind, _) => made(kind.clone()),
        })
    }

    fn all<'p>(
        self,
        parts: impl Iterator<Item = (&'p Pattern, Type)>,
        rest: Rest<'_, Vec<Pattern>>,
    ) -> Found {
        self.each(&parts.collect::<Vec<_>>(), &mut Vec::new(), rest)
    }

    fn each(
        self,
        parts: &[(&Pattern, Type)],
        done: &mut Vec<Pattern>,
        rest: Rest<'_, Vec<Pattern>>,
    ) -> Found {
        let [(part, ty), others @ ..] = parts else { return rest(done.clone()) };
        self.pattern(part, *ty, &mut |typed| {
            done.push(typed);
            let found = descend(|| self.each(others, done, rest));
            done.pop();
            found
        })
    }

    /// The types of the constructor's arguments, if it can build a value of type `ty`.
    fn arguments(self, constructor: &Constructor, ty: Type) -> Result<Vec<Type>, Dead> {
        if constructor.is_generalized && self.in_whole_choice {
            return Err(Dead::MustSplit);
        }
        let (types, mut instance) = (self.types, Instance::new(self.types));
        constructor.skolemize(types, &instance.copy_all(&constructor.existentials), self.scope);
        // The variables of the matched type stand for any type, which a fresh copy may be given.
        let expected = types.instance(types.known_structure(ty));
        types.variables(expected).into_iter().for_each(|it| types.set_level(it, types.level()));
        let found = instance.copy(constructor.result);
        types.refine([found, expected], self.scope, None).map_err(|_| Dead::Empty)?;
        Ok(instance.copy_all(&constructor.arguments))
    }

    /// Keeps all the sides that can have a value, unless they assume different things.
    fn choice(self, sides: &[&Pattern], ty: Type, rest: Rest<'_, Pattern>) -> Found {
        let (types, whole) = (self.types, Search { in_whole_choice: true, ..self });
        let mut kept = Vec::new();
        for side in sides {
            match types.probe(|| whole.pattern(side, ty, &mut Ok)) {
                Ok(side) => kept.push(side),
                Err(Dead::Empty) => {}
                Err(Dead::MustSplit) if self.in_whole_choice => return Err(Dead::MustSplit),
                Err(Dead::MustSplit) => {
                    let alone =
                        |side: &&Pattern| types.commit_if_ok(|| self.pattern(side, ty, rest)).ok();
                    return sides.iter().find_map(alone).ok_or(Dead::Empty);
                }
            }
        }
        rest(any_of(kept.into_iter(), Span::NONE).ok_or(Dead::Empty)?)
    }

    fn wildcard(self, example: &Pattern, ty: Type, rest: Rest<'_, Pattern>) -> Found {
        let (types, inner) = (self.types, Search { depth: self.depth - 1, ..self });
        if let Shape::Tuple(parts) = types.head(ty) {
            let parts = parts.iter().copied().map(any).collect();
            return inner.pattern(&made(PatternKind::Tuple(parts), ty), ty, rest);
        }
        let Some(path) = types.concrete_path(ty) else { return rest(example.clone()) };
        let members = types.members(path);
        let is_variant =
            types.declaration(path).is_some_and(|it| matches!(it.kind, TypeKind::Variant(_)));
        match (&members.constructors[..], &members.fields[..]) {
            ([only], _) => inner.pattern(&constructed(only), ty, rest),
            (_, fields @ [_, ..]) => {
                let fields = fields.iter().map(|it| (Rc::clone(it), any(it.ty))).collect();
                inner.pattern(&made(PatternKind::Record(fields), ty), ty, rest)
            }
            (all, _) if is_variant && all.iter().all(|it| it.is_generalized) => {
                let sides: Vec<Pattern> = all.iter().map(constructed).collect();
                Search { depth: 0, ..self }.choice(&sides.iter().collect::<Vec<_>>(), ty, rest)
            }
            _ => rest(example.clone()),
        }
    }
}
