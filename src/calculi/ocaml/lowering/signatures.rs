//! The signatures of OCaml's constructors, fields, annotations and built-in forms.

use std::rc::Rc;

use super::{Beyond, Lower, Lowerer, UNBOUND};
use crate::calculi::textbook::term::Signature;
use crate::calculi::types::{Shape, Type};
use crate::syntax::ast::{self, ExprKind, LongName};
use crate::text::{Spanned, Symbol};
use crate::types::Field;

impl Lowerer<'_> {
    /// The rule, the signature and the operands of a form that binds no name.
    pub(super) fn construct<'e>(
        &mut self,
        kind: &'e ExprKind,
    ) -> Lower<(&'static str, Signature, Vec<&'e ast::Expr>)> {
        let [a, b] = [0, 1].map(Signature::variable);
        let (bool, unit) = (Type::base("bool"), Type::base("unit"));
        Ok(match kind {
            ExprKind::Tuple(parts) => {
                ("Tuple", Signature::tuple(parts.len()), parts.iter().collect())
            }
            ExprKind::List(parts) => {
                ("List", self.collection("list", parts.len()), parts.iter().collect())
            }
            ExprKind::Array(parts) => {
                ("Array", self.collection("array", parts.len()), parts.iter().collect())
            }
            ExprKind::Lazy(part) => ("Lazy", self.collection("lazy_t", 1), vec![part]),
            ExprKind::Sequence(first, last) => {
                ("Seq", Signature::closed(vec![a, b], b), vec![first, last])
            }
            ExprKind::While { condition, body } => {
                ("While", Signature::closed(vec![bool, a], unit), vec![condition, body])
            }
            ExprKind::Assert(claim, _) => {
                let is_false = matches!(&claim.kind, ExprKind::Construct(name, None) if name.value.last() == "false");
                (
                    "Assert",
                    Signature::closed(vec![bool], if is_false { a } else { unit }),
                    vec![claim],
                )
            }
            ExprKind::Constraint(inner, written) => {
                ("Annot", self.annotation(written)?, vec![inner])
            }
            ExprKind::Construct(name, argument) => {
                let signature = self.constructor(name)?;
                let operands: Vec<&ast::Expr> = match argument.as_deref() {
                    Some(ast::Expr { kind: ExprKind::Tuple(parts), .. })
                        if signature.parameters.len() > 1 =>
                    {
                        parts.iter().collect()
                    }
                    argument => argument.into_iter().collect(),
                };
                if operands.len() != signature.parameters.len() {
                    return Err(Beyond("a constructor with the wrong number of arguments"));
                }
                let rule = match name.value.last().as_str() {
                    "[]" => "Nil",
                    "::" => "Cons",
                    _ => "Constr",
                };
                (rule, signature, operands)
            }
            ExprKind::Record { fields, base } => {
                let (mut signature, first) = self.record(fields.iter().map(|(name, _)| name))?;
                signature.parameters.splice(0..0, base.as_ref().map(|_| signature.result));
                let is_mutable =
                    self.checker.types.members(first.owner).fields.iter().any(|it| it.mutable);
                let operands =
                    base.as_deref().into_iter().chain(fields.iter().map(|(_, value)| value));
                (
                    if is_mutable { "Mutable-Record" } else { "Record" },
                    signature,
                    operands.collect(),
                )
            }
            ExprKind::Field(record, name) => {
                let (Signature { variables, parameters, result }, _) = self.record([name])?;
                (
                    "Field",
                    Signature { variables, parameters: vec![result], result: parameters[0] },
                    vec![record],
                )
            }
            ExprKind::SetField(record, name, value) => {
                let (Signature { variables, parameters, result }, _) = self.record([name])?;
                let signature =
                    Signature { variables, parameters: vec![result, parameters[0]], result: unit };
                ("Set-Field", signature, vec![record, value])
            }
            ExprKind::Variant(..) => return Err(Beyond("polymorphic variants")),
            ExprKind::Coerce { .. } => return Err(Beyond("coercions")),
            ExprKind::NewType(..) => return Err(Beyond("locally abstract types")),
            ExprKind::LetOperator { .. } => return Err(Beyond("binding operators")),
            ExprKind::LetException(..) => return Err(Beyond("local exceptions")),
            ExprKind::Unreachable => return Err(Beyond("refutation cases")),
            _ => return Err(Beyond("modules or objects")),
        })
    }

    /// `length` elements of one type make a list, an array or a lazy value.
    pub(super) fn collection(&mut self, name: &str, length: usize) -> Signature {
        let (element, name) = (Signature::variable(0), Symbol::new(name));
        self.converter.covariance.extend((name != "array").then_some((name, 0)));
        Signature::closed(vec![element; length], Type::new(Shape::Named(name, vec![element])))
    }

    pub(super) fn constructor(&mut self, name: &Spanned<LongName>) -> Lower<Signature> {
        let candidates: Vec<_> =
            self.checker.constructors(&self.scope.env, name).or(Err(UNBOUND))?.take(2).collect();
        let constructor = candidates.first().ok_or(UNBOUND)?;
        if candidates.len() > 1 {
            self.doubt =
                Some("OCaml chooses between constructors of one name by the type that it expects");
        }
        match (constructor.is_generalized, constructor.inline_record) {
            (true, _) => Err(Beyond("GADTs")),
            (_, true) => Err(Beyond("inline records")),
            _ => self.converter.signature(
                constructor.result,
                &constructor.arguments,
                constructor.result,
            ),
        }
    }

    /// The signature from these fields to their record, and the first of them.
    pub(super) fn record<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n Spanned<LongName>>,
    ) -> Lower<(Signature, Rc<Field>)> {
        let mut fields: Vec<Rc<Field>> = Vec::new();
        for name in names {
            let candidates: Vec<_> =
                self.checker.fields(&self.scope.env, name).or(Err(UNBOUND))?.collect();
            if candidates.len() > 1 {
                self.doubt =
                    Some("OCaml chooses between fields of one name by the type that it expects");
            }
            let sibling = |first: &Rc<Field>| {
                self.checker.types.members(first.owner).field(name.value.last()).cloned()
            };
            let field = fields.first().map_or_else(|| candidates.first().cloned(), sibling);
            fields.push(field.ok_or(Beyond("fields that are not bound, or are chosen by type"))?);
        }
        let first = Rc::clone(fields.first().ok_or(UNBOUND)?);
        let mut whole = self.converter.signature(first.record, &[], first.record)?;
        for field in &fields {
            whole.parameters.push(self.converter.signature(field.record, &[], field.ty)?.result);
        }
        Ok((whole, first))
    }

    /// A variable that it names belongs to the whole phrase, and each `_` is a fresh one.
    pub(super) fn annotation(&mut self, written: &ast::TypeExpr) -> Lower<Signature> {
        let ty = self
            .checker
            .translate(&self.scope.env, written, &mut self.variables)
            .or(Err(UNBOUND))?;
        self.variables
            .named
            .iter()
            .for_each(|(name, &variable)| self.converter.call(variable, name));
        self.converter.signature(ty, &[ty], ty)
    }
}
