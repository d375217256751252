use super::Printer;
use crate::syntax::ast::{Label, RowBound, RowField, TypeExpr, TypeExprKind};

/// From the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Alias,
    Arrow,
    Tuple,
    Atom,
}

impl Printer {
    pub(super) fn whole_type(&mut self, written: &TypeExpr) {
        self.type_at(Level::Alias, written);
    }

    pub(super) fn atomic_type(&mut self, written: &TypeExpr) {
        self.type_at(Level::Atom, written);
    }

    fn type_at(&mut self, least: Level, written: &TypeExpr) {
        let level = match written.kind {
            TypeExprKind::Alias(..) | TypeExprKind::Poly(..) => Level::Alias,
            TypeExprKind::Arrow(..) => Level::Arrow,
            TypeExprKind::Tuple(_) => Level::Tuple,
            _ => Level::Atom,
        };
        self.parenthesised_if(level < least, |printer| printer.bare_type(&written.kind));
    }

    fn bare_type(&mut self, kind: &TypeExprKind) {
        match kind {
            TypeExprKind::Any => self.put("_"),
            TypeExprKind::Variable(name) => self.put(&format!("'{name}")),
            TypeExprKind::Arrow(label, domain, range) => {
                match label {
                    Label::None => {}
                    Label::Labelled(name) => self.put(&format!("{name}:")),
                    Label::Optional(name) => self.put(&format!("?{name}:")),
                }
                self.type_at(Level::Tuple, domain);
                self.put(" -> ");
                self.type_at(Level::Arrow, range);
            }
            TypeExprKind::Tuple(items) => self.list(items, " * ", Printer::atomic_type),
            TypeExprKind::Constructor(name, arguments) => {
                match arguments.as_slice() {
                    [] => {}
                    [only] => self.around("", " ", |printer| printer.atomic_type(only)),
                    _ => self.around("(", ") ", |printer| {
                        printer.list(arguments, ", ", Printer::whole_type)
                    }),
                }
                self.put(&name.value.to_string());
            }
            TypeExprKind::Alias(aliased, name) => {
                self.whole_type(aliased);
                self.put(&format!(" as '{}", name.value));
            }
            TypeExprKind::Variant { fields, bound } => self.row(fields, bound),
            TypeExprKind::Poly(variables, body) => {
                self.list(variables, " ", |printer, name| printer.put(&format!("'{}", name.value)));
                self.put(". ");
                self.whole_type(body);
            }
            TypeExprKind::Open(module, inner) => {
                self.around(&format!("{}.(", module.value), ")", |printer| {
                    printer.whole_type(inner)
                });
            }
        }
    }

    fn row(&mut self, fields: &[RowField], bound: &RowBound) {
        self.put(match bound {
            RowBound::Exactly if matches!(fields, [RowField::Inherit(_)]) => "[ | ",
            RowBound::Exactly => "[ ",
            RowBound::AtLeast => "[> ",
            RowBound::AtMost { .. } => "[< ",
        });
        self.list(fields, " | ", |printer, field| match field {
            RowField::Inherit(inherited) => printer.whole_type(inherited),
            RowField::Tag { name, constant, arguments, .. } => {
                printer.put(&format!("`{}", name.value));
                if !arguments.is_empty() {
                    printer.put(if *constant { " of & " } else { " of " });
                    printer.list(arguments, " & ", Printer::whole_type);
                }
            }
        });
        if let RowBound::AtMost { present } = bound
            && !present.is_empty()
        {
            self.put(" >");
            present.iter().for_each(|tag| self.put(&format!(" `{tag}")));
        }
        self.put(" ]");
    }
}
