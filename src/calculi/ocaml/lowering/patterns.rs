//! OCaml's patterns as the textbook's.

use super::{Beyond, Lower, Lowerer, literal_type};
use crate::calculi::textbook::term::{Pattern, PatternKind, Signature};
use crate::calculi::types::Type;
use crate::control::descend;
use crate::syntax::ast::{self, PatternKind as Form};

impl Lowerer<'_> {
    /// Leaves its names in scope.
    pub(super) fn pattern(&mut self, pattern: &ast::Pattern) -> Lower<Pattern> {
        Ok(Pattern { kind: descend(|| self.pattern_kind(&pattern.kind))?, span: pattern.span })
    }

    fn pattern_kind(&mut self, form: &Form) -> Lower<PatternKind> {
        let constant = |ty| (Signature::closed(Vec::new(), ty), Vec::new());
        let (signature, parts): (Signature, Vec<&ast::Pattern>) = match form {
            Form::Any => return Ok(PatternKind::Any),
            Form::Variable(name) => return Ok(self.binder(name)),
            Form::Alias(inner, name) => {
                return Ok(PatternKind::Several(vec![
                    self.pattern(inner)?,
                    Pattern { kind: self.binder(name), span: name.span },
                ]));
            }
            Form::Or(left, right) => {
                return Ok(PatternKind::Several(vec![self.pattern(left)?, self.pattern(right)?]));
            }
            Form::Literal(literal) => constant(literal_type(literal)),
            Form::Range(low, _) => constant(literal_type(&low.value)),
            Form::Tuple(parts) => (Signature::tuple(parts.len()), parts.iter().collect()),
            Form::List(parts) => (self.collection("list", parts.len()), parts.iter().collect()),
            Form::Array(parts) => (self.collection("array", parts.len()), parts.iter().collect()),
            Form::Lazy(part) => (self.collection("lazy_t", 1), vec![part]),
            Form::Constraint(inner, written) => (self.annotation(written)?, vec![inner]),
            // It stands among the cases for a value of any type.
            Form::Exception(inner) => {
                (Signature::closed(vec![Type::base("exn")], Signature::variable(0)), vec![inner])
            }
            Form::Record { fields, .. } => (
                self.record(fields.iter().map(|(name, _)| name))?.0,
                fields.iter().map(|(_, it)| it).collect(),
            ),
            Form::Construct(name, argument) => {
                let signature = self.constructor(name)?;
                let parts: Vec<&ast::Pattern> = match argument.as_deref() {
                    Some(ast::Pattern { kind: Form::Tuple(parts), .. })
                        if signature.parameters.len() > 1 =>
                    {
                        parts.iter().collect()
                    }
                    Some(any @ ast::Pattern { kind: Form::Any, .. }) => {
                        vec![any; signature.parameters.len()]
                    }
                    argument => argument.into_iter().collect(),
                };
                if parts.len() != signature.parameters.len() {
                    return Err(Beyond("a constructor with the wrong number of arguments"));
                }
                (signature, parts)
            }
            Form::Variant(..) | Form::TagsOf(_) => return Err(Beyond("polymorphic variants")),
            _ => return Err(Beyond("modules or effects in patterns")),
        };
        Ok(PatternKind::Construct(
            signature,
            parts.into_iter().map(|it| self.pattern(it)).collect::<Lower<_>>()?,
        ))
    }

    fn binder(&mut self, name: &ast::Name) -> PatternKind {
        self.binders += 1;
        self.scope.locals.insert_mut(name.value, self.binders);
        PatternKind::Name { name: name.value, is_assigned: false }
    }
}
