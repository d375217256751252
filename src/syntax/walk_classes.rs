//! The outermost expressions inside a class, in the order of the source.

use super::ast::*;
use crate::control::descend;

/// The shared and the mutable walk differ only in how they borrow.
macro_rules! walkers {
    ($collect:ident $(, $mutable:tt)?) => {
        impl ClassDeclaration {
            pub(super) fn $collect<'tree>(
                &'tree $($mutable)? self,
                found: &mut Vec<&'tree $($mutable)? Expr>,
            ) {
                if let ClassDefinition::Class(class) = &$($mutable)? self.definition {
                    class.$collect(found);
                }
            }
        }

        impl ClassExpr {
            fn $collect<'tree>(
                &'tree $($mutable)? self,
                found: &mut Vec<&'tree $($mutable)? Expr>,
            ) {
                descend(|| match &$($mutable)? self.kind {
                    ClassExprKind::Name(_) => {}
                    ClassExprKind::Body(body) => body.$collect(found),
                    ClassExprKind::Function(parameters, body) => {
                        for Parameter { kind, .. } in parameters {
                            if let ParameterKind::Value { default: Some(default), .. } = kind {
                                found.push(default);
                            }
                        }
                        body.$collect(found);
                    }
                    ClassExprKind::Apply(class, arguments) => {
                        class.$collect(found);
                        for Argument { value, .. } in arguments {
                            found.push(value);
                        }
                    }
                    ClassExprKind::Let(_, bindings, body) => {
                        for Binding { value, .. } in bindings {
                            found.push(value);
                        }
                        body.$collect(found);
                    }
                    ClassExprKind::Constraint(inner, _) | ClassExprKind::Open(_, inner) => {
                        inner.$collect(found)
                    }
                })
            }
        }

        impl ClassBody {
            pub(super) fn $collect<'tree>(
                &'tree $($mutable)? self,
                found: &mut Vec<&'tree $($mutable)? Expr>,
            ) {
                for Field { kind, .. } in &$($mutable)? self.fields {
                    match kind {
                        ClassField::Inherit { parent, .. } => parent.$collect(found),
                        ClassField::Variable { value: expr, .. }
                        | ClassField::Method { body: expr, .. }
                        | ClassField::Initializer(expr) => found.push(expr),
                        ClassField::Declaration(_) => {}
                    }
                }
            }
        }
    };
}

walkers!(children);
walkers!(children_mut, mut);
