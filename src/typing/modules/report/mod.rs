//! The errors of modules, in OCaml's words.

mod functors;
mod mismatch;
mod package;
mod recursive;
mod size;

use super::exports::Hiding;
use super::{Error, print};
use crate::text::{Doc, Report, Span, doc};
use crate::types::{Item, ItemKind, ModuleType, Namespace, Path, Type};
use crate::typing::declarations::report::capitalized;
use crate::typing::report::{Wording, noun, quoted_name};

impl Error {
    pub(in crate::typing) fn report(&self, wording: &mut Wording<'_>) -> Report {
        let with = || Doc::code("with");
        let message = match self {
            Error::StillNeeded { hidden, hiding, user } => {
                return wording.still_needed(hidden, *hiding, user);
            }
            Error::WeakModule { ty, value } => return wording.weak_module(ty, value),
            Error::Recursive(error) => return wording.recursive(error),
            Error::Package(error) => wording.package(error),
            Error::NotIncluded(mismatch) => {
                doc!("@[<v>Signature mismatch:@ {}@]", wording.module_mismatch(mismatch))
            }
            Error::NotImplemented { interface, mismatch } => doc!(
                "@[<v>@[The implementation {}@ does not match the interface {}:@] @ {}@]",
                wording.file_at(wording.span),
                wording.file_at(*interface),
                wording.module_mismatch(mismatch)
            ),
            Error::WeakValue(ty) => doc!(
                "@[The type of this expression,@ {},@ contains the non-generalizable type variable(s): {}.@ \
                 (see manual section 6.1.2)@]",
                Doc::code(wording.printer.scheme(*ty)),
                wording.weak_variables(*ty)
            ),
            Error::RepeatedName(namespace, name) => doc!(
                "@[Multiple definition of the {} name {}.@ Names must be unique in a given structure or signature.@]",
                item_noun(*namespace),
                Doc::code(name)
            ),
            Error::NotAStructure(ty) => doc!(
                "@[This module is not a structure; it has type@ {}@]",
                Doc::code(wording.module_type(ty))
            ),
            Error::NotASignature => "This module type is not a signature".into(),
            Error::AliasOfParameter(path) => {
                doc!(
                    "Functor arguments, such as {}, cannot be aliased",
                    Doc::code(wording.printer.path(Namespace::Module, *path))
                )
            }
            Error::CannotAlias(path) => wording.cannot_alias(*path),
            Error::NotASynonym => {
                doc!("Only type synonyms are allowed on the right of {}", Doc::code(":="))
            }
            Error::Application { callee, functor, arguments } => {
                wording.bad_application(callee, functor, arguments)
            }
            Error::NotApplicable { name, ty: ModuleType::Functor(..) } => {
                doc!(
                    "@[The functor {} is generative,@ it@ cannot@ be@ applied@ in@ type@ expressions@]",
                    quoted_name(name)
                )
            }
            Error::NotApplicable { name, ty } => {
                let what =
                    if matches!(ty, ModuleType::Signature(_)) { "a structure" } else { "abstract" };
                doc!("@[The module {} is {}, it cannot be applied@]", quoted_name(name), what)
            }
            Error::GenerativeArgument => {
                doc!("This is a generative functor. It can only be applied to {}", Doc::code("()"))
            }
            Error::FreshTypesInApplicative => doc!(
                "@[This expression creates fresh types.@ It is not allowed inside applicative functors.@]"
            ),
            Error::ArgumentStillNeeded(functor) => doc!(
                "@[This functor has type@ {}@ The parameter cannot be eliminated in the result type.@ \
                 Please bind the argument to a module identifier.@]",
                Doc::code(wording.module_type(functor))
            ),
            Error::NoSuchComponent(name) => doc!(
                "@[The signature constrained by {} has no component named {}@]",
                with(),
                quoted_name(name)
            ),
            Error::ConstraintMismatch(name, mismatch) => doc!(
                "@[<v>@[In this {} constraint, the new definition of {}@ does not match its original definition@ \
                 in the constrained signature:@]@ {}@]",
                with(),
                quoted_name(name),
                wording.module_mismatch(mismatch)
            ),
            Error::ConstrainedSubstitution => doc!(
                "@[<v>Destructive substitutions are not supported for constrained @ types (other than when replacing a \
                 type constructor with @ a type constructor with the same arguments).@]"
            ),
            Error::ChangesAliased { name, module, alias } => doc!(
                "@[<v>@[This {} constraint on {} changes {}, which is aliased @ in the constrained signature (as {})@].@]",
                with(),
                quoted_name(name),
                Doc::code(module.to_string()),
                Doc::code(alias)
            ),
            Error::BreaksApplication { name, path, mismatch } => doc!(
                "@[<v>@[This {} constraint on {} makes the applicative functor @ type {} ill-typed in the constrained \
                 signature:@]@ {}@]",
                with(),
                quoted_name(name),
                Doc::code(path.to_string()),
                wording.module_mismatch(mismatch)
            ),
        };
        let mut report = wording.error(message);
        report.hints.extend(wording.shadowing_notes());
        report
    }
}

impl Wording<'_> {
    fn module_type(&mut self, ty: &ModuleType) -> Doc {
        print::module_type(&mut self.printer, ty)
    }

    fn cannot_alias(&mut self, path: Path) -> Doc {
        doc!("Module {} cannot be aliased", Doc::code(self.printer.path(Namespace::Module, path)))
    }

    fn still_needed(&mut self, hidden: &Item, hiding: Hiding, user: &Item) -> Report {
        let (kind, name) = (item_noun(hidden.namespace()), hidden.ident.name);
        let invalid = doc!(
            "The {} {} has no valid type@ if",
            item_noun(user.namespace()),
            Doc::code(user.ident.name)
        );
        match hiding {
            Hiding::Opened(_) => self
                .error(doc!(
                    "The {} {} introduced by this open appears in the signature.",
                    kind,
                    Doc::code(name)
                ))
                .note(user.span, doc!("{} {} is hidden.", invalid, Doc::code(name))),
            Hiding::Shadowed { included_at, .. } => {
                let old = Doc::code(self.printer.path(hidden.namespace(), hidden.ident.into()));
                self.error(doc!(
                    "Illegal shadowing of included {} {}@ by {}.",
                    kind,
                    &old,
                    Doc::code(name)
                ))
                .note(included_at, doc!("{} {} came from this include.", capitalized(kind), &old))
                .note(user.span, doc!("{} {} is shadowed.", invalid, &old))
            }
        }
    }

    fn file_at(&self, span: Span) -> Doc {
        Doc::code(self.sources.locate(span).and_then(|location| location.file))
    }

    fn weak_variables(&mut self, ty: Type) -> Doc {
        let weak = self.types.weak_variables(ty).into_iter();
        Doc::join(weak.map(|it| Doc::code(self.printer.shared_scheme(it))), doc!(",@ "))
    }

    fn weak_module(&mut self, ty: &ModuleType, value: &Item) -> Report {
        let report = self.module_type(ty);
        let report = self.error(doc!(
            "@[The type of this module,@ {},@ contains non-generalizable type variable(s).@ (see manual section 6.1.2)@]",
            report
        ));
        let ItemKind::Value(declaration) = &value.kind else { return report };
        let scheme = Doc::code(self.printer.scheme(declaration.ty));
        let weak = self.weak_variables(declaration.ty);
        report.note(
            value.span,
            doc!(
                "The type of this value,@ {},@ contains the non-generalizable type variable(s) {}.",
                scheme,
                weak
            ),
        )
    }
}

fn item_noun(namespace: Namespace) -> &'static str {
    if namespace == Namespace::Constructor { "extension constructor" } else { noun(namespace) }
}
