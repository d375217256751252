//! The errors of declarations, in OCaml's words.

mod mismatch;

pub use mismatch::{Roles, capitalized};

use super::cycles::Reach;
use super::definition::MOST_BLOCK_CONSTRUCTORS;
use super::variance::{BadVariance, Polarity, VarianceFault};
use super::{Boxed, Error, Holder, print};
use crate::text::{Doc, Report, Span, Symbol, doc};
use crate::types::{Immediacy, Item, ItemKind, Namespace, Shape, Type, TypeKind};
use crate::typing::modules;
use crate::typing::report::{Wording, quoted_name};

impl Error {
    pub(in crate::typing) fn report(&self, wording: &mut Wording<'_>) -> Report {
        let message = self.message(wording);
        wording.error(message)
    }

    fn message(&self, wording: &mut Wording<'_>) -> Doc {
        match self {
            Error::RepeatedParameter => "A type parameter occurs several times".into(),
            Error::DuplicateConstructor(name) => {
                doc!("Two constructors are named {}", Doc::code(name))
            }
            Error::DuplicateField(name) => doc!("Two labels are named {}", Doc::code(name)),
            Error::TooManyConstructors => {
                doc!(
                    "@[Too many non-constant constructors@ -- maximum is {} non-constant constructors@]",
                    MOST_BLOCK_CONSTRUCTORS
                )
            }
            Error::Cycle { name, is_own: true, way } => doc!(
                "@[<v>The type abbreviation {} is cyclic{}@]",
                Doc::code(name),
                wording.way(way)
            ),
            Error::Cycle { name, way, .. } => doc!(
                "@[<v>The definition of {} contains a cycle{}@]",
                Doc::code(name),
                wording.way(way)
            ),
            Error::Irregular { name, defined, used, way } => {
                wording.irregular(*name, [*defined, *used], way)
            }
            Error::InconsistentConstraint(clash) => {
                doc!(
                    "@[<v>The type constraints are not consistent.@ {}@]",
                    wording.clash(clash, "Type", "is not compatible with type")
                )
            }
            Error::UnsatisfiedConstraint { used, declared, clash } => {
                let [used, declared] = [*used, *declared].map(|ty| wording.printer.quoted(ty));
                wording.printer.reset();
                doc!(
                    "@[<v>Constraints are not satisfied in this type.@ @[Type@;<1 2>{}@ should be an instance of@;<1 2>{}@]{}@]",
                    used,
                    declared,
                    wording.clash_details(clash)
                )
            }
            Error::UnboundVariable { variable, holder } => {
                wording.unbound_variable(*variable, holder)
            }
            Error::DefinitionMismatch { original, mismatch } => doc!(
                "@[<v>@[<hov>This variant or record definition@ does not match that of type@;<1 2>{}@]{}@]",
                wording.printer.quoted(*original),
                mismatch
                    .as_ref()
                    .map(|it| doc!("@ {}", wording.type_mismatch(it, Roles::REPETITION)))
            ),
            Error::BadMarks { item, fault } => wording.bad_variance(item, fault),
            Error::StaticPrivateRow(ty) => doc!(
                "@[<v>@[<hv>This private row type declaration is invalid.@ The type expression on the right-hand side \
                 reduces to@;<1 2>{}@ which does not have a free row type variable.@]@,@[<hv>@[@{<hint>Hint@}: If you \
                 intended to define a private type abbreviation,@ write explicitly@]@;<1 2>{}@]@]",
                wording.printer.quoted(*ty),
                Doc::code(doc!("private {}", wording.printer.ty(*ty)))
            ),
            Error::GeneralizedNotRecursive => {
                doc!("@[GADT case syntax cannot be used in a {} block.@]", Doc::code("nonrec"))
            }
            Error::UncheckableVariance => {
                doc!(
                    "@[In this GADT definition,@ the variance of some parameter@ cannot be checked@]"
                )
            }
            Error::NotUnboxable(Boxed::Existential(variable)) => {
                let culprit = match wording.types.shape(*variable) {
                    Shape::Var(Some(_)) => {
                        doc!("the existential variable {}", wording.printer.quoted(*variable))
                    }
                    _ => doc!("an unnamed existential variable"),
                };
                doc!(
                    "@[This type cannot be unboxed because@ {},@ depending on the instantiation of {}.@ \
                     You should annotate it with {}.@]",
                    boxed(Boxed::Existential(*variable)),
                    culprit,
                    Doc::code("[@@ocaml.boxed]")
                )
            }
            Error::NotUnboxable(reason) => {
                doc!("@[This type cannot be unboxed because@ {}.@]", boxed(*reason))
            }
            Error::NotImmediate(Immediacy::On64Bits) => doc!(
                "@[Types@ marked@ with@ the@ {}@ attribute@ must@ be@ produced@ using@ the@ {}@ functor.@]",
                Doc::code("immediate64"),
                Doc::code("Stdlib.Sys.Immediate64.Make")
            ),
            Error::NotImmediate(_) => doc!(
                "@[Types@ marked@ with@ the@ immediate@ attribute@ must@ be@ non-pointer@ types@ like@ {}@ or@ {}.@]",
                Doc::code("int"),
                Doc::code("bool")
            ),
            Error::NotExtensible(path) => {
                doc!(
                    "@[Type definition@ {}@ is not extensible@]",
                    Doc::code(wording.printer.path(Namespace::Type, *path))
                )
            }
            Error::PrivateExtensible(path) => {
                doc!(
                    "@[Cannot extend private type definition@ {}@]",
                    wording.printer.path(Namespace::Type, *path)
                )
            }
            Error::ExtensionMismatch(path, mismatch) => doc!(
                "@[<v>@[<hov>This extension@ does not match the definition of type@;<1 2>{}@]@ {}@]",
                Doc::code(path.to_string()),
                wording.type_mismatch(mismatch, Roles::REPETITION)
            ),
            Error::RebindType { name, clash } => wording.clash(
                clash,
                doc!("The constructor {}@ has type", quoted_name(name)),
                "but was expected to be of type",
            ),
            Error::RebindPrivate(name) => {
                doc!("@[The constructor@ {}@ is private@]", quoted_name(name))
            }
            Error::ValueOutsideSignature => {
                "Value declarations are only allowed in signatures".into()
            }
            Error::PrimitiveNotFunction => "External identifiers must be functions".into(),
            Error::UnavailablePrimitive(name) => {
                doc!("@[mutop has no primitive {}@ of this type.@]", Doc::code(name))
            }
        }
    }
}

impl Wording<'_> {
    /// `: "t" = "t list", "t list" contains "t"`, with each run of `contains` as one step.
    fn way(&mut self, way: &[Reach]) -> Doc {
        let steps = way.chunk_by(|one, next| {
            matches!((one, next), (Reach::Contains(..), Reach::Contains(..)))
        });
        let steps = steps.map(|run| {
            let (Reach::Expands(from, _) | Reach::Contains(from, _)) = run[0];
            let (verb, to) = match run[run.len() - 1] {
                Reach::Expands(_, to) => ("=", to),
                Reach::Contains(_, to) => ("contains", to),
            };
            doc!("{} {} {}", self.printer.quoted(from), verb, self.printer.quoted(to))
        });
        doc!(":@;<1 2>@[<v>{}@]", Doc::join(steps, doc!(",@ ")))
    }

    fn irregular(&mut self, name: Symbol, uses: [Type; 2], way: &[Reach]) -> Doc {
        let [defined, used] = uses.map(|ty| self.printer.quoted(ty));
        let way = match way.iter().any(|step| matches!(step, Reach::Expands(..))) {
            true => doc!("@ after the following expansion(s){}", self.way(way)),
            false => ".".into(),
        };
        doc!(
            "@[<hv>This recursive type is not regular.@ The type constructor {} is defined as@;<1 2>type {}@ but it is \
             used as@;<1 2>{}{}@ All uses need to match the definition for the recursive type to be regular.@]",
            Doc::code(name),
            defined,
            used,
            way
        )
    }

    fn unbound_variable(&mut self, variable: Type, holder: &Holder) -> Doc {
        let types = self.types;
        let parts = match holder {
            Holder::Manifest(ty) | Holder::Extension(ty) => vec![*ty],
            Holder::Field(field) => vec![field.ty],
            Holder::Constructor(constructor) => constructor.arguments.types(),
        };
        // A row that is prepared twice is printed with the name of its variable.
        let mut rows = Vec::new();
        types.walk(&parts, |node, shape| {
            rows.extend((types.row_variable(shape) == Some(types.find(variable))).then_some(node));
            true
        });
        let printer = &mut self.printer;
        printer.prepare(&[parts, rows].concat());
        let (noun, shown) = match holder {
            Holder::Manifest(ty) | Holder::Extension(ty) => ("type", printer.prepared(*ty)),
            Holder::Field(field) => {
                ("field", doc!("{}: {}", field.name, printer.prepared(field.ty)))
            }
            Holder::Constructor(it) => ("case", print::constructor(printer, it)),
        };
        doc!(
            "@[<v>A type variable is unbound in this {}.@ @[<hov 2>In {}@ {}@;<1 -2>the variable {} is unbound@]@]",
            if matches!(holder, Holder::Extension(_)) {
                "extension constructor"
            } else {
                "type declaration"
            },
            noun,
            Doc::code(shown),
            Doc::code(printer.variable(variable))
        )
    }

    fn bad_variance(
        &mut self,
        item: &Item,
        &BadVariance { fault, found, expected, constructor }: &BadVariance,
    ) -> Doc {
        let verdict =
            doc!("was expected to be {},@ but it is {}.", polarity(expected), polarity(found));
        let (variable, explanation) = match fault {
            VarianceFault::Parameter(index) => {
                return doc!(
                    "@[In this definition, expected parameter@ variances are not satisfied.@ The {} type parameter {}@]",
                    ordinal(index + 1),
                    verdict
                );
            }
            VarianceFault::Undetermined(variable) => {
                (variable, doc!("cannot be deduced@ from the type parameters."))
            }
            VarianceFault::NotReflected(variable) => (
                variable,
                doc!(
                    "has a variance that@ is not reflected by its occurrence in type parameters.@ It {}",
                    verdict
                ),
            ),
            VarianceFault::NotDeducible(variable) => (
                variable,
                doc!(
                    "has a variance that@ cannot be deduced from the type parameters.@ It {}",
                    verdict
                ),
            ),
        };
        let (noun, definition) = match &item.kind {
            ItemKind::Type(declaration, _)
                if let TypeKind::Variant(all) = &declaration.kind
                    && let Some(it) = all.iter().find(|it| Some(it.name) == constructor) =>
            {
                ("GADT constructor", print::lone_constructor(&mut self.printer, it))
            }
            ItemKind::Extension(..) => {
                ("extension constructor", modules::print::item(&mut self.printer, item))
            }
            _ => ("definition", modules::print::item(&mut self.printer, item)),
        };
        let variable = self.printer.quoted(variable);
        doc!(
            "@[<v>In the {}@;<1 2>{}@ @[the type variable@ {}@ {}@]@]",
            noun,
            Doc::code(definition),
            variable,
            explanation
        )
    }
}

pub(super) fn redefines_unit(name: Symbol, span: Span) -> Report {
    let message = format!(
        "This type declaration is defining a new '()' constructor\nwhich shadows the existing one.\n\
         Hint: Did you mean 'type {name} = unit'?"
    );
    Report::warning(span, 65, "redefining-unit", Doc::text(message))
}

fn polarity(Polarity { positive, negative, injective }: Polarity) -> String {
    let direction = match (positive, negative) {
        (true, true) => "invariant",
        (true, false) => "covariant",
        (false, true) => "contravariant",
        (false, false) => return if injective { "injective" } else { "unrestricted" }.into(),
    };
    format!("{}{direction}", if injective { "injective " } else { "" })
}

pub fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
    };
    format!("{number}{suffix}")
}

fn boxed(reason: Boxed) -> &'static str {
    match reason {
        Boxed::Existential(_) => "it might contain both float and non-float values",
        Boxed::Abstract => "it is abstract",
        Boxed::Extensible => "extensible variant types cannot be unboxed",
        Boxed::Mutable => "it is mutable",
        Boxed::ManyFields => "it has more than one field",
        Boxed::NoConstructor => "it has no constructor",
        Boxed::ManyConstructors => "it has more than one constructor",
        Boxed::NoArgument => "its constructor has no argument",
        Boxed::ManyArguments => "its constructor has more than one argument",
    }
}
