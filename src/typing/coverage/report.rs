//! The words for what is wrong with a match.

use super::example::EXTENSION;
use super::matrix::{leaves, strip};
use crate::control::descend;
use crate::notation::escape;
use crate::text::{Doc, Geometry, Report, Span, Symbol, doc};
use crate::types::{Path, PathKind, Types};
use crate::typing::tree::{Constant, Pattern, PatternKind};

pub(super) const FRAGILE: u8 = 4;

pub(super) enum Finding {
    Partial(Missing),
    AllGuarded,
    UnusedCase,
    UnusedAlternative,
    Unreachable,
    Ambiguous(Vec<Symbol>),
    Fragile(Path),
}

pub(super) struct Missing {
    pub example: Pattern,
    pub may_be_guarded: bool,
}

/// A value that reaches a case which ends in `-> .`
pub struct Unrefuted(pub(super) Pattern);

impl Unrefuted {
    pub fn report(&self, types: &Types, span: Span) -> Report {
        let message = doc!(
            "@[This match case could not be refuted.@ Here is an example of a value that would reach it:@ @[{}@]@]",
            Doc::code(show(types, &self.0))
        );
        Report::error(span, message)
    }
}

impl Finding {
    pub fn report(&self, types: &Types, span: Span) -> Report {
        let warning =
            |number, name, text: &[u8]| Report::warning(span, number, name, Doc::text(text));
        let partial = |text: &[u8]| {
            warning(
                8,
                "partial-match",
                &[b"this pattern-matching is not exhaustive.\n", text].concat(),
            )
        };
        match self {
            Finding::Partial(missing) => partial(&missing.wording(types)),
            Finding::AllGuarded => partial(b"All clauses in this pattern-matching are guarded."),
            Finding::UnusedCase => warning(11, "redundant-case", b"this match case is unused."),
            Finding::UnusedAlternative => warning(12, "redundant-subpat", b"this sub-pattern is unused."),
            Finding::Unreachable => warning(
                56,
                "unreachable-case",
                b"this match case is unreachable.\nConsider replacing it with a refutation case '<pat> -> .'",
            ),
            Finding::Ambiguous(names) => warning(57, "ambiguous-var-in-pattern-guard", ambiguity(names).as_bytes()),
            Finding::Fragile(path) => {
                let text = format!(
                    "this pattern-matching is fragile.\n\
                     It will remain exhaustive when constructors are added to type {}{path}.",
                    library_prefix(*path)
                );
                warning(FRAGILE, "fragile-match", text.as_bytes())
            }
        }
    }
}

impl Missing {
    fn wording(&self, types: &Types) -> Vec<u8> {
        let mut text = b"Here is an example of a case that is not matched:\n".to_vec();
        text.extend(doc!("@[{}@]", show(types, &self.example)).render(Geometry::default()));
        if self.may_be_guarded {
            text.extend(b"\n(However, some guarded clause may match this value.)");
        }
        let mut is_extensible = false;
        self.example.walk(&mut |part| is_extensible |= is_extension(part));
        if is_extensible {
            text.extend(
                b"\nMatching over values of extensible variant types (the *extension* above)\n\
                  must include a wild card pattern in order to be exhaustive.",
            );
        }
        text
    }
}

fn ambiguity(names: &[Symbol]) -> String {
    let (noun, verb) =
        if names.len() == 1 { ("variable", "appears") } else { ("variables", "appear") };
    let names = names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", ");
    format!(
        "Ambiguous or-pattern variables under guard;\n\
         {noun} {names} {verb} in different places in different or-pattern alternatives.\n\
         Only the first match will be used to evaluate the guard expression.\n\
         (see manual section 13.5.4)"
    )
}

fn library_prefix(path: Path) -> &'static str {
    match path.kind() {
        PathKind::Dot(module, _) => library_prefix(module),
        PathKind::Ident(unit) if unit.is_library() && unit.name != "Stdlib" => "Stdlib__",
        _ => "",
    }
}

fn is_extension(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Variable(ident) if ident.name == EXTENSION)
}

fn is_blank(mut pattern: &Pattern) -> bool {
    while let PatternKind::Alias(inner, _) = &pattern.kind {
        pattern = inner;
    }
    matches!(pattern.kind, PatternKind::Any)
}

fn show(types: &Types, pattern: &Pattern) -> Doc {
    let all = |parts: &[Pattern], separator| {
        Doc::join(parts.iter().map(|it| show(types, it)), doc!(separator))
    };
    descend(|| match &pattern.kind {
        PatternKind::Any => Doc::text("_"),
        PatternKind::Variable(ident) => ident.name.into(),
        PatternKind::Alias(inner, _) | PatternKind::Exception(inner) => show(types, inner),
        PatternKind::Constant(constant) => Doc::text(literal(constant)),
        PatternKind::Tuple(parts) => doc!("@[({})@]", all(parts, ",@ ")),
        PatternKind::Array(parts) => doc!("@[[| {} |]@]", all(parts, " ;@ ")),
        PatternKind::Construct(..) if as_cons(pattern).is_some() => {
            doc!("@[{}@]", list(types, pattern))
        }
        PatternKind::Construct(constructor, arguments) => match &arguments[..] {
            [] => Doc::text(constructor.name.as_str()),
            [only] => doc!("@[<2>{}@ {}@]", constructor.name, argument(types, only)),
            _ => doc!("@[<2>{}@ @[({})@]@]", constructor.name, all(arguments, ",@ ")),
        },
        PatternKind::Variant(tag, None) => doc!("`{}", *tag),
        PatternKind::Variant(tag, Some(inner)) => {
            doc!("@[<2>`{}@ {}@]", *tag, argument(types, inner))
        }
        PatternKind::Lazy(inner) => doc!("@[<2>lazy@ {}@]", argument(types, inner)),
        PatternKind::Record(fields) => {
            let tested: Vec<_> = fields.iter().filter(|(_, it)| !is_blank(it)).collect();
            let Some((first, _)) = tested.first() else { return Doc::text("{ _ }") };
            let rest =
                if tested.len() < types.members(first.owner).fields.len() { ";@ _@ " } else { "" };
            let tested =
                tested.iter().map(|(field, it)| doc!("{}={}", field.name, show(types, it)));
            doc!("@[{{{}{}}}@]", Doc::join(tested, doc!(";@ ")), doc!(rest))
        }
        PatternKind::Or(..) | PatternKind::Range(..) => choice(types, pattern),
    })
}

/// A `|` or a range.
fn choice(types: &Types, pattern: &Pattern) -> Doc {
    let sides = leaves(pattern).into_iter().flat_map(|leaf| match strip(leaf).map(|it| &it.kind) {
        Some(&PatternKind::Range(first, last)) => {
            (first..=last).map(|code| Doc::text(escape::char_literal(code))).collect()
        }
        _ => vec![show(types, leaf)],
    });
    let mut sides: Vec<_> = sides.collect();
    if sides.len() == 1 { sides.remove(0) } else { doc!("@[({})@]", Doc::join(sides, doc!("|@,"))) }
}

fn list(types: &Types, mut pattern: &Pattern) -> Doc {
    let mut cells = Doc::new();
    while let Some((head, tail)) = as_cons(pattern) {
        cells.push(doc!(
            if as_cons(head).is_some() { "({})::@," } else { "{}::@," },
            show(types, head)
        ));
        pattern = tail;
    }
    cells.push(show(types, pattern));
    cells
}

fn as_cons(pattern: &Pattern) -> Option<(&Pattern, &Pattern)> {
    match &strip(pattern)?.kind {
        PatternKind::Construct(constructor, parts)
            if constructor.name == "::" && parts.len() == 2 =>
        {
            Some((&parts[0], &parts[1]))
        }
        _ => None,
    }
}

fn argument(types: &Types, pattern: &Pattern) -> Doc {
    match strip(pattern).map(|it| &it.kind) {
        Some(PatternKind::Construct(_, parts)) if !parts.is_empty() => {
            doc!("({})", show(types, pattern))
        }
        Some(PatternKind::Variant(_, Some(_))) => doc!("({})", show(types, pattern)),
        _ => show(types, pattern),
    }
}

fn literal(constant: &Constant) -> Vec<u8> {
    match constant {
        Constant::Int(value) => value.to_string().into(),
        Constant::Int32(value) => format!("{value}l").into(),
        Constant::Nativeint(value) => format!("{value}n").into(),
        Constant::Int64(value) => format!("{value}L").into(),
        Constant::Char(code) => escape::char_literal(*code),
        Constant::String(text) => escape::string_literal(text),
        Constant::Float(_, spelling) => spelling.as_str().into(),
        Constant::Block(..) => b"_".to_vec(),
    }
}
