//! What a pattern asks of the outermost layer of a value.

use std::rc::Rc;

use crate::types::{Ident, Path, Tag, tag_hash};
use crate::typing::tree::{Constant, Pattern, PatternKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    /// Nothing: all values of the type have one shape.
    Only,
    Int(i64),
    Tag(u8),
    /// A polymorphic variant with an argument, by the hash of its name.
    Variant(i64),
    /// The bits of the float.
    Float(u64),
    Int32(i32),
    /// Also a `nativeint`, which compares equal to the `int64` of its value.
    Int64(i64),
    String(Rc<[u8]>),
    /// An array of this many elements.
    Length(usize),
    /// Two of these with different paths may be one constructor.
    Extension {
        path: Path,
        constant: bool,
    },
}

/// One of the patterns that a `|` joins, without the names that it gives to the whole value.
pub(super) struct Alternative<'t> {
    pub names: Vec<Ident>,
    /// `None` matches anything.
    pub pattern: Option<&'t Pattern>,
}

/// What is left of `pattern` to test, once its names are given to `name`.
pub(super) fn strip(mut pattern: &Pattern, mut name: impl FnMut(Ident)) -> Option<&Pattern> {
    loop {
        match &pattern.kind {
            PatternKind::Any => return None,
            PatternKind::Variable(ident) => {
                name(*ident);
                return None;
            }
            PatternKind::Alias(inner, ident) => {
                name(*ident);
                pattern = inner;
            }
            PatternKind::Exception(inner) => pattern = inner,
            _ => return Some(pattern),
        }
    }
}

pub(super) fn alternatives(pattern: &Pattern) -> Vec<Alternative<'_>> {
    let mut found = Vec::new();
    let mut pending = vec![(Vec::new(), pattern)];
    while let Some((mut names, pattern)) = pending.pop() {
        match strip(pattern, |ident| names.push(ident)) {
            Some(Pattern { kind: PatternKind::Or(left, right), .. }) => {
                pending.extend([(names.clone(), &**right), (names, &**left)]);
            }
            pattern => found.push(Alternative { names, pattern }),
        }
    }
    found
}

/// The heads that a stripped pattern without `|` accepts. Only a range has several.
pub(super) fn heads(pattern: &Pattern) -> Vec<Head> {
    vec![match &pattern.kind {
        PatternKind::Range(first, last) => {
            return (*first..=*last).map(|code| Head::Int(code.into())).collect();
        }
        PatternKind::Constant(Constant::Int(value)) => Head::Int(*value),
        PatternKind::Constant(Constant::Char(code)) => Head::Int((*code).into()),
        // Adding zero makes `-0.` and `0.` one head.
        PatternKind::Constant(Constant::Float(value, _)) => Head::Float((value + 0.0).to_bits()),
        PatternKind::Constant(Constant::Int32(value)) => Head::Int32(*value),
        PatternKind::Constant(Constant::Int64(value) | Constant::Nativeint(value)) => {
            Head::Int64(*value)
        }
        PatternKind::Constant(Constant::String(text)) => Head::String(text.clone()),
        PatternKind::Construct(constructor, arguments) => match constructor.tag {
            Tag::Extension(path) => Head::Extension { path, constant: arguments.is_empty() },
            Tag::Unboxed => Head::Only,
            _ if head_count(pattern) == Some(1) => Head::Only,
            Tag::Constant(number) => Head::Int(number.into()),
            Tag::Block(tag) => Head::Tag(tag as u8),
        },
        PatternKind::Variant(name, None) => Head::Int(tag_hash(name)),
        PatternKind::Variant(name, Some(_)) => Head::Variant(tag_hash(name)),
        PatternKind::Array(elements) => Head::Length(elements.len()),
        _ => Head::Only,
    }]
}

/// How many heads the type of a stripped pattern has, if that is known.
pub(super) fn head_count(pattern: &Pattern) -> Option<usize> {
    match &pattern.kind {
        PatternKind::Tuple(_) | PatternKind::Record(_) | PatternKind::Lazy(_) => Some(1),
        PatternKind::Construct(constructor, _) if !is_extension(pattern) => {
            Some((constructor.constants + constructor.blocks) as usize)
        }
        _ => None,
    }
}

pub(super) fn is_extension(pattern: &Pattern) -> bool {
    matches!(&pattern.kind, PatternKind::Construct(it, _) if matches!(it.tag, Tag::Extension(_)))
}

/// Whether the pattern takes a value apart without any test.
pub(super) fn has_one_shape(pattern: &Pattern) -> bool {
    let mut one_shape = true;
    pattern.walk(&mut |part| {
        let names = matches!(
            part.kind,
            PatternKind::Any | PatternKind::Variable(_) | PatternKind::Alias(..)
        );
        one_shape &= names || head_count(part) == Some(1);
    });
    one_shape
}
