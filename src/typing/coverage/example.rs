//! Patterns that stand for a value which a match leaves out.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::matrix::{Key, Split};
use crate::control::descend;
use crate::text::{Span, Symbol};
use crate::types::{Constructor, Field, Ident, Shape, Tag, Type, Types};
use crate::typing::tree::{Constant, Pattern, PatternKind};

/// The name of the variable that stands for any other constructor of an extensible type.
pub(super) const EXTENSION: &str = "*extension*";

/// Examples of characters are taken from the first of these that has one to offer.
const READABLE: [(u8, u8); 5] = [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9'), (b' ', b'~'), (0, 255)];

/// A node of an example, which is written down parents first.
pub(super) enum Step<'p> {
    /// The head of this pattern, with these fields if it is a record. Its arguments follow.
    Head(Key, &'p Pattern, Vec<Rc<Field>>),
    /// All of this pattern, or a wildcard.
    Whole(Option<&'p Pattern>),
    Other(Pattern),
}

pub(super) fn any(ty: Type) -> Pattern {
    made(PatternKind::Any, ty)
}

/// Joins patterns with `|`.
pub(super) fn any_of(patterns: impl Iterator<Item = Pattern>, span: Span) -> Option<Pattern> {
    patterns.reduce(|left, right| Pattern {
        ty: left.ty,
        kind: PatternKind::Or(Box::new(left), Box::new(right)),
        span,
    })
}

/// Builds the example that the steps start, with wildcards for the rest. Every node has type `ty`.
pub(super) fn assemble<'s, 'p: 's>(
    steps: &mut impl Iterator<Item = &'s Step<'p>>,
    ty: Type,
) -> Pattern {
    let (key, pattern, fields) = match steps.next() {
        None | Some(Step::Whole(None)) => return any(ty),
        Some(&Step::Whole(Some(pattern)) | Step::Other(pattern)) => return pattern.clone(),
        Some(Step::Head(key, pattern, fields)) => (key, pattern, fields),
    };
    let mut next = || descend(|| assemble(steps, ty));
    let mut as_many = |parts: &[Pattern]| parts.iter().map(|_| next()).collect();
    let kind = match &pattern.kind {
        _ if let Key::Char(code) = key => PatternKind::Constant(Constant::Char(*code)),
        PatternKind::Tuple(parts) => PatternKind::Tuple(as_many(parts)),
        PatternKind::Array(parts) => PatternKind::Array(as_many(parts)),
        PatternKind::Construct(constructor, parts) => {
            PatternKind::Construct(constructor.clone(), as_many(parts))
        }
        PatternKind::Variant(tag, Some(_)) => PatternKind::Variant(*tag, Some(Box::new(next()))),
        PatternKind::Record(_) => {
            PatternKind::Record(fields.iter().map(|it| (it.clone(), next())).collect())
        }
        PatternKind::Lazy(_) => PatternKind::Lazy(Box::new(next())),
        constant => constant.clone(),
    };
    made(kind, pattern.ty)
}

/// A pattern for heads that the column lacks.
pub(super) fn other<'p>(types: &Types, split: &Split<'p>) -> Step<'p> {
    let other = split.branches.first().and_then(|first| match &first.pattern.kind {
        PatternKind::Construct(constructor, _) => other_constructors(types, split, constructor),
        PatternKind::Variant(..) => other_tags(types, split, first.pattern.ty),
        _ => Some(made(other_constant(split, first.pattern)?, first.pattern.ty)),
    });
    other.map_or(Step::Whole(None), Step::Other)
}

pub(super) fn made(kind: PatternKind, ty: Type) -> Pattern {
    Pattern { kind, ty, span: Span::NONE }
}

pub(super) fn constructed(constructor: &Rc<Constructor>) -> Pattern {
    let arguments = constructor.arguments.iter().copied().map(any).collect();
    made(PatternKind::Construct(constructor.clone(), arguments), constructor.result)
}

fn other_constructors(types: &Types, split: &Split, one: &Constructor) -> Option<Pattern> {
    if let Tag::Extension(_) = one.tag {
        return Some(made(PatternKind::Variable(Ident::new(Symbol::new(EXTENSION))), one.result));
    }
    let members = types.members(one.owner);
    let mut others: Vec<_> =
        members.constructors.iter().filter(|it| !split.has(&Key::Constructor(it.tag))).collect();
    others.sort_by_key(|constructor| !constructor.arguments.is_empty());
    any_of(others.into_iter().map(constructed), Span::NONE)
}

fn other_tags(types: &Types, split: &Split, ty: Type) -> Option<Pattern> {
    let Shape::Variant(row) = types.head(ty) else { return None };
    let tagged = |tag, argument: Option<Pattern>| {
        made(PatternKind::Variant(tag, argument.map(Box::new)), ty)
    };
    let is_missing = |tag: &Symbol| !split.has(&Key::Variant(*tag));
    let others = row.tags.iter().filter(|(tag, _)| is_missing(tag));
    any_of(
        others.map(|(tag, presence)| tagged(tag, (!presence.is_constant()).then(|| any(ty)))),
        Span::NONE,
    )
    .or_else(|| {
        let name = if types.is_fixed(&row) { "<some private tag>" } else { "AnyOtherTag" };
        let mut names = (0..).map(|primes| Symbol::new(&format!("{name}{}", "'".repeat(primes))));
        Some(tagged(names.find(is_missing)?, None))
    })
}

fn other_constant(split: &Split, one: &Pattern) -> Option<PatternKind> {
    let first_without = |key: fn(usize) -> Key| (0..).find(|&number| !split.has(&key(number)));
    let integer = || first_without(|number| Key::Integer(number as i64));
    Some(PatternKind::Constant(match &one.kind {
        PatternKind::Array(_) => {
            return Some(PatternKind::Array(vec![any(one.ty); first_without(Key::Length)?]));
        }
        PatternKind::Constant(Constant::Int(_)) => Constant::Int(integer()? as i64),
        PatternKind::Constant(Constant::Int32(_)) => Constant::Int32(integer()? as i32),
        PatternKind::Constant(Constant::Int64(_)) => Constant::Int64(integer()? as i64),
        PatternKind::Constant(Constant::Nativeint(_)) => Constant::Nativeint(integer()? as i64),
        PatternKind::Constant(Constant::Float(..)) => {
            let whole = first_without(|number| Key::Float((number as f64).to_bits()))?;
            Constant::Float(whole as f64, Symbol::new(&format!("{whole}.")))
        }
        PatternKind::Constant(Constant::String(_)) => {
            let length = |key: &Key| if let Key::String(text) = key { text.len() } else { 0 };
            let lengths: FxHashSet<_> = split.branches.iter().map(|it| length(&it.key)).collect();
            Constant::String(vec![b'*'; (0..).find(|length| !lengths.contains(length))?].into())
        }
        _ => {
            let mut codes = READABLE.into_iter().flat_map(|(first, last)| first..=last);
            Constant::Char(codes.find(|&code| !split.has(&Key::Char(code)))?)
        }
    }))
}
