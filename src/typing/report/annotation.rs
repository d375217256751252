//! Errors in types as written.

use super::Wording;
use super::lookup::quoted_name;
use crate::text::{Doc, Report, Symbol, doc};
use crate::types::{Namespace, Presence, Row, Shape};
use crate::typing::error::AnnotationError;

impl Wording<'_> {
    pub(super) fn annotation(&mut self, error: &AnnotationError) -> Report {
        let variable = |name: &Symbol| Doc::code(doc!("'{}", name));
        let message = match error {
            AnnotationError::UnboundVariable { name, candidates } => {
                let message = doc!(
                    "The type variable {} is unbound in this type declaration.@ ",
                    variable(name)
                );
                let candidates = candidates.iter().map(|name| format!("'{name}"));
                return self.error(message).did_you_mean(&format!("'{name}"), candidates);
            }
            &AnnotationError::SameHash([one, other]) => super::clash::same_hash(other, one),
            AnnotationError::Wildcard => {
                doc!("A type wildcard {} is not allowed in this type declaration.", Doc::code("_"))
            }
            AnnotationError::ReservedVariable(name) => {
                doc!("The type variable name {} is not allowed in programs", variable(name))
            }
            AnnotationError::Arity { name, expected, provided } => doc!(
                "@[The type constructor {}@ expects {} argument(s),@ but is here applied to {} argument(s)@]",
                quoted_name(name),
                expected,
                provided
            ),
            AnnotationError::Argument(clash) => {
                self.clash(clash, "This type", "should be an instance of type")
            }
            AnnotationError::Alias(clash) => self.clash(
                clash,
                "This alias is bound to type",
                "but is used as an instance of type",
            ),
            AnnotationError::NotFullyDefined(ty) => {
                let name = match self.types.shape(*ty) {
                    Shape::Constr(path, _) => self.printer.path(Namespace::Type, path),
                    _ => self.printer.ty(*ty),
                };
                doc!("The type constructor@ {}@ is not yet completely defined", Doc::code(name))
            }
            AnnotationError::NotAVariant(ty) => {
                let message = doc!(
                    "@[The type {}@ does not expand to a polymorphic variant type@]",
                    self.printer.quoted(*ty)
                );
                return match self.types.shape(*ty) {
                    Shape::Var(Some(name)) => {
                        self.error(message).hint(crate::text::did_you_mean(&[format!("`{name}")]))
                    }
                    _ => self.error(message),
                };
            }
            AnnotationError::PresentWithConjunction(tag) => {
                doc!("The present constructor {} has a conjunctive type", Doc::code(tag))
            }
            AnnotationError::PresentWithoutType(tag) => {
                let [tag, less, more] = [format!("`{tag}"), "<".into(), ">".into()].map(Doc::code);
                doc!(
                    "@[<v>@[The constructor {} is missing from the upper bound@ (between {}@ and {})@ of this \
                     polymorphic variant@ but is present in@ its lower bound (after {}).@]@,\
                     @[@{<hint>Hint@}: Either add {} in the upper bound,@ or remove it@ from the lower bound.@]@]",
                    &tag,
                    less,
                    &more,
                    &more,
                    &tag
                )
            }
            AnnotationError::TagConflict { tag, found, earlier } => doc!(
                "@[<hov>This variant type contains a constructor {}@ which should be@ {}@]",
                self.only_tag(*tag, found),
                self.only_tag(*tag, earlier)
            ),
            AnnotationError::NotUniversal { name, ty } => {
                let reason = match self.types.shape(*ty) {
                    Shape::Var(_) => Doc::text("it escapes its scope"),
                    Shape::Universal(_) => Doc::text("it is already bound to another variable"),
                    _ => doc!("it is bound to@ {}", self.printer.quoted(*ty)),
                };
                doc!(
                    "@[<hov>The universal type variable {} cannot be generalized:@ {}.@]",
                    variable(name),
                    reason
                )
            }
        };
        self.error(message)
    }

    fn only_tag(&mut self, tag: Symbol, presence: &Presence) -> Doc {
        let row = Row {
            closed: true,
            ..Row::open([(tag, presence.clone())].into_iter().collect(), self.types.var())
        };
        self.printer.quoted(self.types.make(Shape::Variant(row.into())))
    }
}
