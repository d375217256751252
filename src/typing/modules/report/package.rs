//! The errors of first-class modules.

use crate::text::{Doc, doc};
use crate::types::{ModuleType, Namespace, Type};
use crate::typing::modules::inclusion::Inclusion;
use crate::typing::modules::package::PackageError;
use crate::typing::report::Wording;
use crate::typing::tree::{Coercion, Slot};

impl Wording<'_> {
    pub(super) fn package(&mut self, error: &PackageError) -> Doc {
        let with = || Doc::code("with");
        match error {
            PackageError::RepeatedConstraint(name) => {
                doc!("Multiple constraints for type {}", Doc::code(name))
            }
            PackageError::NotAbstract(name, manifest) => doc!(
                "@[In the constrained signature, type {} is defined to be {}.@ Package {} constraints may only be \
                 used on abstract types.@]",
                Doc::code(name),
                self.printer.quoted(*manifest),
                with()
            ),
            PackageError::NotConstrainable(name) => doc!(
                "@[In this {} constraint, the new definition of {}@ does not match its original definition@ \
                 in the constrained signature.@]",
                with(),
                Doc::code(name)
            ),
            PackageError::Unknown => {
                "The signature for this packaged module couldn't be inferred.".into()
            }
            PackageError::NotExpected(ty) => {
                doc!(
                    "This expression is packed module, but the expected type is@ {}",
                    self.printer.quoted(*ty)
                )
            }
            PackageError::NotPacked(ty) => {
                doc!(
                    "This expression is not a packed module. It has type@ {}",
                    self.printer.quoted(*ty)
                )
            }
            PackageError::HasVariables(ty) => {
                doc!(
                    "The type of this packed module contains variables:@ {}",
                    self.printer.quoted(*ty)
                )
            }
            PackageError::LocalType(name) => doc!(
                "The type {} in this module cannot be exported.@ Its type contains local dependencies:@ {}",
                Doc::code(name),
                Doc::code(name)
            ),
            PackageError::NotAllowed => "Modules are not allowed in this pattern.".into(),
            PackageError::SubstitutedByConstraint(name, ty) => doc!(
                "@[This {} constraint@ {}@ makes a packed module ill-formed.@ (see manual section 12.7.3)@]",
                with(),
                Doc::code(doc!("{} := {}", *name, self.module_type(ty)))
            ),
            PackageError::SubstitutedInSignature(path) => doc!(
                "The module type@ {}@ is not a valid type for a packed module:@ it is defined as a local \
                 substitution (temporary name)@ for an anonymous module type.@ (see manual section 12.7.3)",
                Doc::code(self.printer.path(Namespace::ModuleType, *path))
            ),
        }
    }

    /// Why one of two package types can't stand for the other. It continues a vertical box.
    pub(in crate::typing) fn package_mismatch(
        &mut self,
        found: Type,
        expected: Type,
    ) -> Option<Doc> {
        let types = self.types;
        let (one, other) = (types.as_package(found)?, types.as_package(expected)?);
        let (one, other) = (one.module_type(types), other.module_type(types));
        [(&one, &other), (&other, &one)].into_iter().find_map(|(found, expected)| {
            let reason = match Inclusion::new(types).module_type(found, expected) {
                Err(mismatch) => doc!("@[<v>{}@]", self.module_mismatch(&mismatch)),
                Ok(coercion) => self.layout_difference(found, &coercion)?,
            };
            Some(doc!("@,{}", reason))
        })
    }

    fn layout_difference(&mut self, ty: &ModuleType, coercion: &Coercion) -> Option<Doc> {
        if matches!(coercion, Coercion::Identity) {
            return None;
        }
        if let Coercion::Structure(slots) = coercion
            && let Some(Slot::Primitive(primitive, _)) =
                slots.iter().find(|it| matches!(it, Slot::Primitive(..)))
        {
            return Some(doc!(
                "@[The two first-class module types differ by a coercion of@ the primitive {}@ to a value.@]",
                Doc::code(primitive.name)
            ));
        }
        let is_resized = matches!((self.types.unfold_module_type(ty.clone()), coercion),
            (ModuleType::Signature(items), Coercion::Structure(slots))
                if items.iter().filter(|it| it.has_slot()).count() != slots.len());
        Some(match self.transposition(ty, coercion, &mut Vec::new()).filter(|_| !is_resized) {
            Some((place, [one, other])) => doc!(
                "@[@[The two first-class module types do not share@ the same positions for runtime components.@]@ \
                 @[For example,{}@ {}@ occurs at the expected position of@ {}.@]@]",
                place,
                one,
                other
            ),
            None => "The two first-class module types differ by their runtime size.".into(),
        })
    }
}
