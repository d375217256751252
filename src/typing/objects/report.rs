//! The errors of objects and classes, in OCaml's words.

use super::{ClassSort, Inaccessible, MemberSort, ObjectError, TypeForm};
use crate::text::{Doc, Report, Symbol, doc};
use crate::types::{Clash, ClassDecl, Label, Object, Recursion, Type};
use crate::typing::classes::print;
use crate::typing::report::{Wording, noun, quoted_name};

impl ObjectError {
    pub(in crate::typing) fn report(&self, wording: &mut Wording<'_>) -> Report {
        let message = wording.object_message(self);
        let report = wording.error(message);
        match self {
            ObjectError::NoMethod { ty, name } => {
                let object = wording.types.object(*ty);
                let methods = object.iter().flat_map(Object::public_methods).map(|it| it.name);
                report.did_you_mean(name, methods)
            }
            ObjectError::NoOwnMethod(name, others) | ObjectError::NoVariable(name, others) => {
                report.did_you_mean(name, others)
            }
            ObjectError::NotAnObject(_) => report.advise(doc!(
                "If {} starts a directive, end the phrase before it with {}.",
                Doc::code("#"),
                Doc::code(";;")
            )),
            _ => report,
        }
    }
}

impl MemberSort {
    pub fn noun(self) -> &'static str {
        match self {
            MemberSort::Method => "method",
            MemberSort::Variable => "instance variable",
        }
    }
}

impl ClassSort {
    fn concrete_noun(self) -> &'static str {
        match self {
            ClassSort::Object => "object",
            ClassSort::Class => "non-virtual class",
            ClassSort::ClassType => "non-virtual class type",
        }
    }
}

impl Wording<'_> {
    fn object_message(&mut self, error: &ObjectError) -> Doc {
        use ObjectError::*;
        match *error {
            MethodConflict { name, found, earlier } => {
                let [found, earlier] = self.together([found, earlier]);
                doc!(
                    "@[<hov>Method {} has type {},@ which should be {}@]",
                    Doc::code(name),
                    found,
                    earlier
                )
            }
            NotAnObjectType(ty) => {
                doc!("@[The type {}@ is not an object type@]", self.printer.quoted(ty))
            }
            InheritsOpenType => "Illegal open object type".into(),
            NotAnObject(ty) => {
                doc!("This expression is not an object;@ it has type {}", self.printer.quoted(ty))
            }
            NoMethod { ty, name } => doc!(
                "@[<v>@[This expression has type@;<1 2>{}@]@,It has no method {}@]",
                self.printer.quoted(ty),
                Doc::code(name)
            ),
            NoOwnMethod(name, _) => doc!("This expression has no method {}", Doc::code(name)),
            VirtualClass(ref name) => {
                doc!("Cannot instantiate the virtual class {}", quoted_name(name))
            }
            Inaccessible(what, name) => inaccessible(what, name),
            LoneAncestor => "Ancestor names can only be used to select inherited methods".into(),
            NotMutable(name) => doc!("The instance variable {} is not mutable", Doc::code(name)),
            NoVariable(name, _) => doc!("Unbound instance variable {}", Doc::code(name)),
            OverriddenTwice(name) => {
                doc!("The instance variable {} is overridden several times", Doc::code(name))
            }
            CopyOutsideMethod => {
                "This object duplication occurs outside a method definition".into()
            }
            SelfPattern(ty) => doc!(
                "@[This pattern cannot match self: it only matches values of type@ {}@]",
                self.printer.quoted(ty)
            ),
            MemberType(sort, name, ref clash) => self.clash(
                clash,
                doc!("The {} {}@ has type", sort.noun(), Doc::code(name)),
                "but is expected to have type",
            ),
            UnexpectedMethod(ty, name) => doc!(
                "@[@[<2>This object is expected to have type :@ {}@]@ This type does not have a method {}.@]",
                self.printer.quoted(ty),
                Doc::code(name)
            ),
            ParentSelf(ref clash) => {
                self.clash(clash, "This object is expected to have type", "but actually has type")
            }
            Mutability { was_mutable } => {
                let (old, new) =
                    if was_mutable { ("mutable", "immutable") } else { ("immutable", "mutable") };
                doc!("@[The instance variable is {};@ it cannot be redefined as {}@]", old, new)
            }
            Repeated(sort, name) => {
                doc!(
                    "@[The {} {}@ has multiple definitions in this object@]",
                    sort.noun(),
                    Doc::code(name)
                )
            }
            NothingToOverride(Some((sort, name))) => {
                doc!("@[The {} {}@ has no previous definition@]", sort.noun(), Doc::code(name))
            }
            NothingToOverride(None) => doc!(
                "@[This inheritance does not override any methods@ or instance variables@ but is explicitly \
                 marked as@ overriding with {}.@]",
                Doc::code("!")
            ),
            Constraint(ref clash) => doc!(
                "@[<v>The class constraints are not consistent.@ {}@]",
                self.clash(clash, "Type", "is not compatible with type")
            ),
            Virtual { sort, ref methods, ref variables } => {
                virtual_members(sort, methods, variables)
            }
            Undeclared(sort, ref methods) => doc!(
                "@[This {} has undeclared virtual methods.@ @[<2>The following methods were not declared : {}@]@]",
                sort.concrete_noun(),
                names(methods)
            ),
            CannotClose(ty) => doc!(
                "@[Cannot close type of object literal:@ {}@,it has been unified with the self type of a class \
                 that is not yet@ completely defined.@]",
                Doc::code(self.printer.scheme(ty))
            ),
            SameHash([one, other]) => doc!(
                "Method labels {} and {} are incompatible.@ Change one of them.",
                Doc::code(other),
                Doc::code(one)
            ),
            Unfinished(namespace, ref name) => {
                doc!(
                    "@[The {}@ {}@ is not yet completely defined@]",
                    noun(namespace),
                    quoted_name(name)
                )
            }
            Arity { ref name, expected, provided } => doc!(
                "@[The class constructor {}@ expects {} type argument(s),@ but is here applied to {} type argument(s)@]",
                quoted_name(name),
                expected,
                provided
            ),
            TypeArgument(ref clash) => self.clash(
                clash,
                "The type parameter",
                "does not meet its constraint: it should be",
            ),
            NotAStructure(ref ty) => doc!(
                "@[This class expression is not a class structure; it has type@ {}@]",
                Doc::code(print::class_type(&mut self.printer, ty))
            ),
            NotAFunction => {
                "This class expression is not a class function, it cannot be applied".into()
            }
            ArgumentLabel(Label::None) => "This argument cannot be applied without label".into(),
            ArgumentLabel(label) => {
                doc!("This argument cannot be applied with label {}", Doc::code(label.to_string()))
            }
            NotIncluded(ref mismatches) => self.class_mismatches(mismatches),
            Irregular { name, form, ref used, ref declared } => {
                self.printer.reserve_names(&[&used[..], declared].concat());
                let [used, declared] = [used, declared].map(|all| self.type_arguments(all));
                match form {
                    TypeForm::Closed => doc!(
                        "@[The abbreviation {}@ is used with parameter(s)@ {}@ which are incompatible with \
                         constraint(s)@ {}@]",
                        Doc::code(name),
                        used,
                        declared
                    ),
                    TypeForm::Open => doc!(
                        "@[The class type {}@ is used with parameter(s)@ {},@ whereas the class type definition@ \
                         constrains@ those parameters to be@ {}@]",
                        Doc::code(format!("#{name}")),
                        used,
                        declared
                    ),
                }
            }
            Conjunction { name, ref class, ref clash } => doc!(
                "@[The type of this class,@ {},@ contains non-collapsible conjunctive types in constraints.@ {}@]",
                Doc::code(self.printer.marking_weak(|it| print::declaration(
                    it,
                    name,
                    class,
                    Recursion::First
                ))),
                self.clash(clash, "Type", "is not compatible with type")
            ),
            Abbreviation { name, defined, used } => {
                let [name, defined, used] = self.together([name, defined, used]);
                doc!(
                    "@[The abbreviation@ {}@ expands to type@ {}@ but is used with type@ {}@]",
                    name,
                    defined,
                    used
                )
            }
            Constructor(name, ref clash) => self.constructor_clash(name, clash),
            Weak { name, ref class, ref variables } => self.weak_class(name, class, variables),
            UnboundVariable { name, ref class, method, variable } => {
                self.unbound_in_class(name, class, method, variable)
            }
            SelfCoercion(ty) => doc!(
                "@[The type of self cannot be coerced to@ the type of the current class:@ {}.@.Some occurrences \
                 are contravariant@]",
                Doc::code(self.printer.scheme(ty))
            ),
            Recursive => "This kind of recursive class expression is not allowed".into(),
        }
    }

    /// Types that share their variables and their aliases.
    fn together<const N: usize>(&mut self, types: [Type; N]) -> [Doc; N] {
        self.printer.prepare(&types);
        types.map(|ty| Doc::code(self.printer.prepared(ty)))
    }

    /// As they stand before the name of a type.
    fn type_arguments(&mut self, arguments: &[Type]) -> Doc {
        self.printer.prepare(arguments);
        Doc::code(match arguments {
            &[only] => doc!("{}@ ", self.printer.prepared_atom(only)),
            _ => {
                let all = arguments.iter().map(|&argument| self.printer.prepared(argument));
                doc!("@[<1>({})@]@ ", Doc::join(all, doc!(",@ ")))
            }
        })
    }

    fn constructor_clash(&mut self, name: Symbol, clash: &Clash) -> Doc {
        let subject = doc!("The expression {} has type", Doc::code(format!("new {name}")));
        self.clash(clash, subject, "but is used with type")
    }

    fn weak_class(&mut self, name: Symbol, class: &ClassDecl, variables: &[Type]) -> Doc {
        self.printer.marking_weak(|printer| {
            let class = print::declaration(printer, name, class, Recursion::First);
            let variables = variables.iter().map(|&variable| Doc::code(printer.variable(variable)));
            doc!(
                "@[The type of this class,@ {},@ contains the non-generalizable type variable(s): {}.@ \
                 (see manual section 6.1.2)@]",
                Doc::code(class),
                Doc::join(variables, doc!(",@ "))
            )
        })
    }

    fn unbound_in_class(
        &mut self,
        name: Symbol,
        class: &ClassDecl,
        method: Symbol,
        variable: Type,
    ) -> Doc {
        let types = self.types;
        let shown = print::declaration(&mut self.printer, name, class, Recursion::First);
        let ty = class.ty.as_ref().map_or(variable, |ty| ty.methods[&method].ty);
        // A row that is prepared twice is printed with the name of its variable.
        let mut roots = vec![ty];
        types.walk(&[ty], |node, shape| {
            roots.extend((types.row_variable(shape) == Some(variable)).then_some(node));
            true
        });
        self.printer.forget_aliases();
        self.printer.prepare(&roots);
        doc!(
            "@[<v>@[Some type variables are unbound in this type:@;<1 2>{}@]@ @[The method {}@ has type@;<1 2>{}@ \
             where@ {}@ is unbound@]@]",
            shown,
            Doc::code(method),
            Doc::code(self.printer.prepared(ty)),
            Doc::code(self.printer.variable(variable))
        )
    }
}

fn inaccessible(what: Inaccessible, name: Symbol) -> Doc {
    let (noun, article) = match what {
        Inaccessible::SelfObject => ("self variable", "an"),
        Inaccessible::Variable => ("instance variable", "another"),
        Inaccessible::Ancestor => ("ancestor variable", "an"),
    };
    doc!(
        "The {} {}@ cannot be accessed from the definition of {} instance variable",
        noun,
        Doc::code(name),
        article
    )
}

fn virtual_members(sort: ClassSort, methods: &[Symbol], variables: &[Symbol]) -> Doc {
    let members = match (methods, variables) {
        ([], _) => "variables",
        (_, []) => "methods",
        _ => "methods and variables",
    };
    doc!(
        "@[This {} has virtual {}.@ @[<2>The following {} are virtual : {}@]@]",
        sort.concrete_noun(),
        members,
        members,
        names(&[methods, variables].concat())
    )
}

fn names(names: &[Symbol]) -> Doc {
    Doc::join(names.iter().map(Doc::code), doc!("@ "))
}
