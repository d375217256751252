use super::{Printer, is_cons, is_negative};
use crate::syntax::ast::{LongName, Pattern, PatternKind};

/// From the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Alias,
    Or,
    Cons,
    Application,
    Atom,
}

impl Printer {
    pub(super) fn whole_pattern(&mut self, pattern: &Pattern) {
        self.pattern_at(Level::Alias, pattern);
    }

    pub(super) fn simple_pattern(&mut self, pattern: &Pattern) {
        self.pattern_at(Level::Atom, pattern);
    }

    fn pattern_at(&mut self, least: Level, pattern: &Pattern) {
        let level = match &pattern.kind {
            PatternKind::Alias(..) => Level::Alias,
            PatternKind::Or(..) => Level::Or,
            kind if as_cons(kind).is_some() => Level::Cons,
            PatternKind::Literal(literal) if is_negative(literal) => Level::Application,
            PatternKind::Construct(_, Some(_))
            | PatternKind::Variant(_, Some(_))
            | PatternKind::Lazy(_)
            | PatternKind::Exception(_) => Level::Application,
            _ => Level::Atom,
        };
        self.parenthesised_if(level < least, |printer| printer.bare_pattern(&pattern.kind));
    }

    fn bare_pattern(&mut self, kind: &PatternKind) {
        if let Some((head, tail)) = as_cons(kind) {
            self.pattern_at(Level::Application, head);
            self.put(" :: ");
            return self.pattern_at(Level::Cons, tail);
        }
        match kind {
            PatternKind::Any => self.put("_"),
            PatternKind::Variable(name) => self.name(&LongName::Simple(name.value)),
            PatternKind::Alias(aliased, name) => {
                self.around("", " as ", |printer| printer.whole_pattern(aliased));
                self.name(&LongName::Simple(name.value));
            }
            PatternKind::Literal(literal) => self.literal(literal),
            PatternKind::Range(first, last) => {
                self.list(&[first, last], " .. ", |printer, bound| printer.literal(&bound.value));
            }
            PatternKind::Tuple(items) => self.patterns("(", items, ", ", ")"),
            PatternKind::List(items) => self.patterns("[", items, "; ", "]"),
            PatternKind::Array(items) => self.patterns("[|", items, "; ", "|]"),
            PatternKind::Construct(name, argument) => {
                self.name(&name.value);
                self.applied_pattern("", argument.as_deref());
            }
            PatternKind::Variant(tag, argument) => {
                self.applied_pattern(&format!("`{tag}"), argument.as_deref())
            }
            PatternKind::Lazy(inner) => self.applied_pattern("lazy", Some(inner)),
            PatternKind::Exception(inner) => self.applied_pattern("exception", Some(inner)),
            PatternKind::Record { fields, open } => {
                self.put("{");
                self.list(fields, "; ", |printer, (label, field)| {
                    printer.put(&label.value.to_string());
                    if field.span != label.span {
                        printer.around(" = ", "", |printer| printer.whole_pattern(field));
                    }
                });
                self.put(if *open { "; _}" } else { "}" });
            }
            PatternKind::Or(left, right) => {
                self.pattern_at(Level::Or, left);
                self.put(" | ");
                self.pattern_at(Level::Cons, right);
            }
            PatternKind::Constraint(inner, written) => {
                self.around("(", " : ", |printer| printer.whole_pattern(inner));
                self.around("", ")", |printer| printer.whole_type(written));
            }
            PatternKind::TagsOf(name) => self.put(&format!("#{}", name.value)),
            PatternKind::Open(module, inner) => {
                self.around(&format!("{}.(", module.value), ")", |printer| {
                    printer.whole_pattern(inner)
                });
            }
        }
    }

    fn patterns(&mut self, opening: &str, items: &[Pattern], separator: &str, closing: &str) {
        self.put(opening);
        self.list(items, separator, |printer, item| printer.pattern_at(Level::Cons, item));
        self.put(closing);
    }

    fn applied_pattern(&mut self, head: &str, argument: Option<&Pattern>) {
        self.put(head);
        if let Some(argument) = argument {
            self.put(" ");
            self.simple_pattern(argument);
        }
    }
}

fn as_cons(kind: &PatternKind) -> Option<(&Pattern, &Pattern)> {
    let PatternKind::Construct(name, Some(pair)) = kind else { return None };
    match &pair.kind {
        PatternKind::Tuple(items) if is_cons(&name.value) && items.len() == 2 => {
            Some((&items[0], &items[1]))
        }
        _ => None,
    }
}
