//! The parts of a node, one level down and in the order of the source.

use super::ast::*;
use crate::control::descend;

/// The shared and the mutable walk differ only in how they borrow.
macro_rules! walkers {
    ($children:ident, $in_items:ident, $in_module:ident, $in_cases:ident $(, $mutable:tt)?) => {
        impl Expr {
            /// The outermost expressions inside this one, those of local modules included.
            pub fn $children(&$($mutable)? self) -> Vec<&$($mutable)? Expr> {
                let mut found: Vec<&$($mutable)? Expr> = Vec::new();
                match &$($mutable)? self.kind {
                    ExprKind::Variable(_)
                    | ExprKind::Literal(_)
                    | ExprKind::Construct(_, None)
                    | ExprKind::Variant(_, None)
                    | ExprKind::New(_)
                    | ExprKind::Extension(_)
                    | ExprKind::Unreachable
                    | ExprKind::Hole => {}
                    ExprKind::NewType(_, only)
                    | ExprKind::Construct(_, Some(only))
                    | ExprKind::Variant(_, Some(only))
                    | ExprKind::Field(only, _)
                    | ExprKind::Send(only, _)
                    | ExprKind::Constraint(only, _)
                    | ExprKind::Coerce { expr: only, .. }
                    | ExprKind::SetInstanceVariable(_, only)
                    | ExprKind::LetException(_, only)
                    | ExprKind::Assert(only, _)
                    | ExprKind::Lazy(only) => found.push(only),
                    ExprKind::SetField(first, _, second)
                    | ExprKind::Sequence(first, second)
                    | ExprKind::While { condition: first, body: second } => {
                        found.push(first);
                        found.push(second);
                    }
                    ExprKind::Tuple(items) | ExprKind::List(items) | ExprKind::Array(items) => {
                        found.extend(items);
                    }
                    ExprKind::Let { bindings, body, .. } => {
                        for binding in bindings {
                            found.push(&$($mutable)? binding.value);
                        }
                        found.push(body);
                    }
                    ExprKind::LetOperator { bindings, body } => {
                        for binding in bindings {
                            found.push(&$($mutable)? binding.value);
                        }
                        found.push(body);
                    }
                    ExprKind::Function(function) => {
                        let Function { parameters, body, .. } = &$($mutable)? **function;
                        for Parameter { kind, .. } in parameters {
                            if let ParameterKind::Value { default: Some(default), .. } = kind {
                                found.push(default);
                            }
                        }
                        match body {
                            FunctionBody::Expr(body) => found.push(body),
                            FunctionBody::Cases { cases, .. } => $in_cases(cases, &mut found),
                        }
                    }
                    ExprKind::Apply { function, arguments, notation } => {
                        for argument in arguments {
                            found.push(&$($mutable)? argument.value);
                        }
                        let place = usize::from(*notation == Notation::Infix).min(found.len());
                        found.insert(place, function);
                    }
                    ExprKind::Match(subject, cases) | ExprKind::Try(subject, cases) => {
                        found.push(subject);
                        $in_cases(cases, &mut found);
                    }
                    ExprKind::Record { fields, base } => {
                        if let Some(base) = base {
                            found.push(base);
                        }
                        for (_, value) in fields {
                            found.push(value);
                        }
                    }
                    ExprKind::Object(body) => body.$children(&mut found),
                    ExprKind::CopySelf(fields) => {
                        for (_, value) in fields {
                            found.push(value);
                        }
                    }
                    ExprKind::If { condition, then_branch, else_branch } => {
                        found.push(condition);
                        found.push(then_branch);
                        if let Some(else_branch) = else_branch {
                            found.push(else_branch);
                        }
                    }
                    ExprKind::For { from, to, body, .. } => {
                        found.push(from);
                        found.push(to);
                        found.push(body);
                    }
                    ExprKind::Pack(module) => $in_module(module, &mut found),
                    ExprKind::LetModule(_, module, body) => {
                        $in_module(module, &mut found);
                        found.push(body);
                    }
                    ExprKind::Open(open, body) => {
                        $in_module(&$($mutable)? open.module, &mut found);
                        found.push(body);
                    }
                }
                found
            }
        }

        impl StructureItem {
            /// The outermost expressions inside this item.
            pub fn $children(&$($mutable)? self) -> Vec<&$($mutable)? Expr> {
                let mut found = Vec::new();
                $in_items(self, &mut found);
                found
            }
        }

        fn $in_cases<'tree>(
            cases: &'tree $($mutable)? [Case],
            found: &mut Vec<&'tree $($mutable)? Expr>,
        ) {
            for Case { guard, body, .. } in cases {
                found.extend(guard);
                found.push(body);
            }
        }

        fn $in_items<'tree>(
            item: &'tree $($mutable)? StructureItem,
            found: &mut Vec<&'tree $($mutable)? Expr>,
        ) {
            match &$($mutable)? item.kind {
                StructureItemKind::Eval(expr, _) => found.push(expr),
                StructureItemKind::Let { bindings, .. } => {
                    for binding in bindings {
                        found.push(&$($mutable)? binding.value);
                    }
                }
                StructureItemKind::Class(classes) => {
                    for class in classes {
                        class.$children(found);
                    }
                }
                StructureItemKind::RecursiveModules(group) => {
                    for ModuleBinding { module, .. } in group {
                        $in_module(module, found);
                    }
                }
                StructureItemKind::Module { module, .. }
                | StructureItemKind::Open(Open { module, .. })
                | StructureItemKind::Include(module) => $in_module(module, found),
                _ => {}
            }
        }

        fn $in_module<'tree>(
            module: &'tree $($mutable)? ModuleExpr,
            found: &mut Vec<&'tree $($mutable)? Expr>,
        ) {
            descend(|| match &$($mutable)? module.kind {
                ModuleExprKind::Name(_) => {}
                ModuleExprKind::Unpack(expr) => found.push(expr),
                ModuleExprKind::Structure(items) => {
                    for item in items {
                        $in_items(item, found);
                    }
                }
                ModuleExprKind::Functor(_, inner)
                | ModuleExprKind::Constraint(inner, _)
                | ModuleExprKind::Apply(inner, None) => $in_module(inner, found),
                ModuleExprKind::Apply(functor, Some(argument)) => {
                    $in_module(functor, found);
                    $in_module(argument, found);
                }
            })
        }
    };
}

walkers!(children, in_item, in_module, in_cases);
walkers!(children_mut, in_item_mut, in_module_mut, in_cases_mut, mut);

impl Pattern {
    /// Whether it, or a pattern in it, is of a kind that passes the test.
    pub fn contains(&self, test: fn(&PatternKind) -> bool) -> bool {
        test(&self.kind) || descend(|| self.children().into_iter().any(|part| part.contains(test)))
    }

    pub fn children(&self) -> Vec<&Pattern> {
        match &self.kind {
            PatternKind::Any
            | PatternKind::Variable(_)
            | PatternKind::Literal(_)
            | PatternKind::Range(..)
            | PatternKind::TagsOf(_)
            | PatternKind::Unpack(_)
            | PatternKind::Construct(_, None)
            | PatternKind::Variant(_, None) => Vec::new(),
            PatternKind::Alias(only, _)
            | PatternKind::Construct(_, Some(only))
            | PatternKind::Variant(_, Some(only))
            | PatternKind::Constraint(only, _)
            | PatternKind::Existentials(_, only)
            | PatternKind::Lazy(only)
            | PatternKind::Exception(only)
            | PatternKind::Open(_, only) => vec![only],
            PatternKind::Or(left, right) | PatternKind::Effect(left, right) => vec![left, right],
            PatternKind::Tuple(items) | PatternKind::List(items) | PatternKind::Array(items) => {
                items.iter().collect()
            }
            PatternKind::Record { fields, .. } => fields.iter().map(|(_, field)| field).collect(),
        }
    }
}

impl TypeExpr {
    pub fn children(&self) -> Vec<&TypeExpr> {
        match &self.kind {
            TypeExprKind::Any | TypeExprKind::Variable(_) => Vec::new(),
            TypeExprKind::Arrow(_, domain, range) => vec![domain, range],
            TypeExprKind::Object { fields, .. } => {
                fields.iter().map(ObjectField::type_expr).collect()
            }
            TypeExprKind::Tuple(items)
            | TypeExprKind::Constructor(_, items)
            | TypeExprKind::Class(_, items) => items.iter().collect(),
            TypeExprKind::Alias(only, _)
            | TypeExprKind::Poly(_, only)
            | TypeExprKind::Open(_, only) => {
                vec![only]
            }
            TypeExprKind::Package(package) => {
                package.constraints.iter().map(|(_, ty)| ty).collect()
            }
            TypeExprKind::Variant { fields, .. } => fields
                .iter()
                .flat_map(|field| match field {
                    RowField::Tag { arguments, .. } => arguments.as_slice(),
                    RowField::Inherit(inherited) => std::slice::from_ref(inherited),
                })
                .collect(),
        }
    }
}
