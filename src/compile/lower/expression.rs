//! Expressions, apart from calls and matches.

use std::rc::Rc;

use super::{Lowering, Prelude, Rest, Storage, block, operate, tuple, unavailable};
use crate::compile::ir::{self, Mutability, Operation, Predefined, Term, Variable};
use crate::control::descend;
use crate::runtime::tag;
use crate::text::Symbol;
use crate::types::{Constructor, Field, RecordLayout, Shape, Tag, Type, TypeKind, tag_hash};
use crate::typing::tree::{
    Binding, Constant, Direction, Expr, ExprKind, Function, FunctionBody, Parameter, PatternKind,
    RecFlag,
};

impl<'a> Lowering<'a> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Term {
        descend(|| self.expr_here(expr))
    }

    pub(super) fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Term> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    /// `let bindings in rest`, or `let rec`.
    pub(super) fn bindings(
        &mut self,
        rec_flag: RecFlag,
        bindings: &[Binding],
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        match bindings {
            [] => rest(self),
            _ if rec_flag.is_recursive() => self.recursive_bindings(bindings, storage, rest),
            [first, others @ ..] => descend(|| {
                let rest: Rest =
                    &mut |this| this.bindings(RecFlag::Nonrecursive, others, storage, rest);
                match first.twin {
                    Some(_) => self.recursive_bindings(&bindings[..1], storage, rest),
                    None => self.binding(first, storage, rest),
                }
            }),
        }
    }

    /// The right-hand side of a binding. A function or a global is known by its name.
    pub(super) fn bound_value(&mut self, binding: &Binding, storage: Storage) -> Term {
        match (&binding.pattern.kind, &binding.value.kind) {
            (PatternKind::Variable(ident), ExprKind::Function(function)) => {
                descend(|| self.function(ident.name, function, binding.value.ty))
            }
            (PatternKind::Variable(ident), _) if storage == Storage::Global => {
                self.inside(ident.name, |this| this.expr(&binding.value))
            }
            _ => self.expr(&binding.value),
        }
    }

    fn expr_here(&mut self, expr: &Expr) -> Term {
        match &expr.kind {
            ExprKind::Variable(reference) => self.reference(*reference),
            ExprKind::Primitive(primitive) => self.primitive_value(*primitive, expr.ty, expr.span),
            ExprKind::Constant(value) => constant(value),
            ExprKind::Let { rec_flag, bindings, body } => {
                self.bindings(*rec_flag, bindings, Storage::Local, &mut |this| this.expr(body))
            }
            ExprKind::LetItem(item, body) => self.local_item(item, body),
            ExprKind::Function(function) => self.function(Symbol::new("(fun)"), function, expr.ty),
            ExprKind::Apply { function, arguments } => self.application(expr, function, arguments),
            ExprKind::Match { scrutinee, cases } => self.match_expr(scrutinee, cases, expr.span),
            ExprKind::Try { body, handlers } => self.try_expr(body, handlers),
            ExprKind::Handle { handled, effects } => {
                let call = self.handle(handled, effects);
                self.at(expr.span, call)
            }
            ExprKind::Pack(module) => self.anonymous_module(module, Storage::Local),
            ExprKind::ExtensionConstructor(path) => self.extension_at(*path),
            ExprKind::Tuple(parts) => tuple(self.exprs(parts)),
            ExprKind::Construct(constructor, arguments) => self.construct(constructor, arguments),
            ExprKind::List(elements) => {
                let cons = |tail, head| tuple(vec![head, tail]);
                self.exprs(elements).into_iter().rfold(Term::UNIT, cons)
            }
            ExprKind::Variant(name, None) => Term::int(tag_hash(name)),
            ExprKind::Variant(name, Some(argument)) => {
                tuple(vec![Term::int(tag_hash(name)), self.expr(argument)])
            }
            ExprKind::Record { fields, base } => self.record(fields, base.as_deref()),
            ExprKind::Field(record, field) => get_field(self.expr(record), field),
            ExprKind::SetField(record, field, value) => {
                let set = match field.layout {
                    RecordLayout::Floats => Operation::SetFloatField(slot(field)),
                    _ => Operation::SetField(slot(field)),
                };
                operate(set, [self.expr(record), self.expr(value)])
            }
            ExprKind::Array(elements) => Term::Operation(Operation::Array, self.exprs(elements)),
            ExprKind::If { condition, then_branch, else_branch } => Term::branch(
                self.expr(condition),
                self.expr(then_branch),
                else_branch.as_ref().map_or(Term::UNIT, |branch| self.expr(branch)),
            ),
            ExprKind::Sequence(first, second) => {
                Term::sequence(self.expr(first), self.expr(second))
            }
            ExprKind::While { condition, body } => {
                Term::While(Box::new(self.expr(condition)), Box::new(self.expr(body)))
            }
            ExprKind::For { index, from, to, direction, body } => Term::For(Box::new(ir::For {
                counter: self.new_local(*index),
                first: self.expr(from),
                last: self.expr(to),
                direction: match direction {
                    Direction::Up => ir::Direction::Up,
                    Direction::Down => ir::Direction::Down,
                },
                body: self.expr(body),
            })),
            ExprKind::Assert(condition, span) => {
                let failure = self.raise_at(Predefined::AssertFailure, *span);
                match self.expr(condition) {
                    Term::Constant(ir::Constant::Int(0)) => failure,
                    condition => Term::branch(condition, Term::UNIT, failure),
                }
            }
            ExprKind::Object(object) => self.object(object, expr.span),
            ExprKind::Delivered(delivery, result) => self.delivered(delivery, result),
            ExprKind::Lazy(delayed) => self.lazy(delayed),
            ExprKind::Unreachable => unavailable("This expression"),
        }
    }

    fn recursive_bindings(
        &mut self,
        group: &[Binding],
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let twins = group.iter().filter(|it| it.twin.is_some()).map(|it| (it, it.twin));
        let members: Vec<_> = group.iter().map(|binding| (binding, None)).chain(twins).collect();
        let mut idents: Vec<_> = group.iter().flat_map(|it| it.pattern.variables()).collect();
        idents.extend(group.iter().filter_map(|binding| Some(binding.twin?.ident)));
        let is_function = |binding: &Binding| matches!(binding.value.kind, ExprKind::Function(_));
        if storage == Storage::Global && group.iter().all(is_function) {
            // None of them runs before all are set, so they can call each other through globals.
            let globals: Vec<_> = idents.iter().map(|&ident| self.new_global(ident)).collect();
            let values: Vec<_> =
                members.iter().map(|&(it, twin)| self.definition(it, twin, storage)).collect();
            return globals.into_iter().zip(values).rfold(rest(self), |rest, (global, value)| {
                Term::sequence(Term::SetGlobal(global, Box::new(value)), rest)
            });
        }
        let variables: Vec<_> = idents.iter().map(|&ident| self.new_local(ident)).collect();
        let values = members.iter().map(|&(it, twin)| self.definition(it, twin, storage));
        let definitions = variables.into_iter().zip(values).collect();
        Term::LetRec(definitions, Box::new(self.store(&idents, storage, rest)))
    }

    pub(super) fn function(&mut self, name: Symbol, function: &Function, ty: Type) -> Term {
        let variables: Vec<_> = (0..function.arity()).map(|_| Variable::fresh()).collect();
        let body = self.inside(name, |this| {
            this.function_body(&function.parameters, &variables, &function.body)
        });
        Term::Function(ir::Function::of_type(ty, variables, body))
    }

    pub(super) fn function_body(
        &mut self,
        parameters: &[Parameter],
        arguments: &[Variable],
        body: &FunctionBody,
    ) -> Term {
        let Some((parameter, others)) = parameters.split_first() else {
            return match body {
                FunctionBody::Expr(body) => self.expr(body),
                FunctionBody::Cases { cases, span } => self.match_cases(arguments[0], cases, *span),
            };
        };
        let given = || Term::Variable(arguments[0]);
        let value = match &parameter.default {
            Some(default) => Term::branch(given(), super::field(given(), 0), self.expr(default)),
            None => given(),
        };
        self.destructure(value, &parameter.pattern, parameter.span, &mut |this| {
            descend(|| this.function_body(others, &arguments[1..], body))
        })
    }

    fn construct(&mut self, constructor: &Constructor, arguments: &[Expr]) -> Term {
        let mut fields = self.exprs(arguments);
        match constructor.tag {
            _ if constructor.inline_record => fields.swap_remove(0),
            Tag::Unboxed => fields.swap_remove(0),
            Tag::Constant(number) => Term::int(number.into()),
            Tag::Block(tag) => block(tag as u8, fields),
            Tag::Extension(path) if fields.is_empty() => self.extension_at(path),
            Tag::Extension(path) => {
                fields.insert(0, self.extension_at(path));
                tuple(fields)
            }
        }
    }

    fn record(&mut self, fields: &[(Rc<Field>, Option<Expr>)], base: Option<&Expr>) -> Term {
        let mut prelude = Prelude::default();
        let base = base.map(|base| prelude.evaluate(self.expr(base)));
        let value = |(field, value): &(Rc<Field>, Option<Expr>)| match value {
            Some(value) => Some(self.expr(value)),
            None => Some(get_field(Term::Variable(base?), field)),
        };
        let mut values: Vec<Term> = fields.iter().filter_map(value).collect();
        let changeable = fields.iter().map(|(field, _)| &**field).find(|field| field.mutable);
        let block =
            |tag| Operation::Block(tag, changeable.map_or(Mutability::Immutable, mutability));
        prelude.before(match fields[0].0.layout {
            RecordLayout::Unboxed => values.swap_remove(0),
            RecordLayout::Floats => Term::Operation(Operation::FloatRecord, values),
            RecordLayout::Block(tag) => Term::Operation(block(tag as u8), values),
            RecordLayout::Extension(path) => {
                values.insert(0, self.extension_at(path));
                Term::Operation(block(0), values)
            }
        })
    }

    fn lazy(&mut self, delayed: &Expr) -> Term {
        let value = self.expr(delayed);
        // As in OCaml, an evaluated record or variant needs no block around it: forcing tells it
        // from a suspension by its tag.
        if delayed.is_evaluated() && self.is_record_or_variant(delayed.ty) {
            return value;
        }
        let (tag, contents) = if delayed.is_evaluated() {
            (tag::FORWARD, value)
        } else {
            (tag::LAZY, Term::function(vec![Variable::fresh()], value))
        };
        operate(Operation::Block(tag, Mutability::Mutable), [contents])
    }

    fn is_record_or_variant(&self, ty: Type) -> bool {
        let Shape::Constr(path, _) = self.types.head(ty) else { return false };
        self.types.declaration(path).is_some_and(|declaration| {
            !declaration.unboxed
                && matches!(declaration.kind, TypeKind::Record(_) | TypeKind::Variant(_))
        })
    }
}

/// Where a field is in its record's block.
pub(super) fn slot(field: &Field) -> u32 {
    field.index as u32 + u32::from(matches!(field.layout, RecordLayout::Extension(_)))
}

pub(super) fn mutability(field: &Field) -> Mutability {
    if field.mutable { Mutability::Mutable } else { Mutability::Immutable }
}

fn get_field(record: Term, field: &Field) -> Term {
    match field.layout {
        RecordLayout::Unboxed => record,
        RecordLayout::Floats => operate(Operation::FloatField(slot(field)), [record]),
        _ => operate(Operation::Field(slot(field), mutability(field)), [record]),
    }
}

fn constant(value: &Constant) -> Term {
    Term::Constant(match value {
        Constant::Int(value) => ir::Constant::Int(*value),
        Constant::Char(code) => ir::Constant::Int((*code).into()),
        Constant::Float(value, _) => ir::Constant::Float(*value),
        Constant::String(text) => ir::Constant::String(text.to_vec()),
        Constant::Int32(value) => ir::Constant::Int32(*value),
        Constant::Int64(value) => ir::Constant::Int64(*value),
        Constant::Nativeint(value) => ir::Constant::Nativeint(*value),
        Constant::Block(tag, fields) => {
            return descend(|| block(*tag as u8, fields.iter().map(constant).collect()));
        }
    })
}
