//! Errors about constructors and record fields.

use super::expression::reason;
use super::{Wording, noun, quoted_name};
use crate::text::{Doc, Report, Symbol, doc};
use crate::types::{Namespace, Path, Type};
use crate::typing::Because;
use crate::typing::error::{MemberError, Site};

impl Wording<'_> {
    pub(super) fn member(&mut self, error: &MemberError) -> Report {
        let message = match *error {
            MemberError::Arity { ref name, expected, provided } => doc!(
                "@[The constructor {}@ expects {} argument(s),@ but is applied here to {} argument(s)@]",
                quoted_name(name),
                expected,
                provided
            ),
            MemberError::WrongKind { constructor, expected, site } => {
                let kind = match constructor.map(Symbol::as_str) {
                    None => "record",
                    Some("true" | "false") => "boolean literal",
                    Some("[]" | "::") => "list literal",
                    Some("()") => "unit literal",
                    Some(_) => "constructor",
                };
                let (what, because) = parts(site);
                let expected = self.printer.quoted(expected);
                doc!(
                    "This {} should not be a {},@ the expected type is@ {}{}",
                    what,
                    kind,
                    expected,
                    reason(because)
                )
            }
            MemberError::NotInType { namespace, name, ty, owner, site } => {
                return self.not_in_type(namespace, name, ty, owner, site);
            }
            MemberError::OtherType { namespace, ref name, ref owners, wanted } => {
                let (member, kind, name) = (noun(namespace), kind(namespace), quoted_name(name));
                let found = match owners[..] {
                    [only] => doc!("belongs to the {} type@;<1 2>{}", kind, self.owner(only)),
                    _ => {
                        let all = Doc::join(
                            owners.iter().map(|&owner| self.owner(owner)),
                            doc!("@;<2 0>"),
                        );
                        doc!(
                            "belongs to one of the following {} types:@;<1 2>@[<hv>{}@]",
                            kind,
                            all
                        )
                    }
                };
                let wanted = doc!(
                    "but a {} was expected belonging to the {} type@;<1 2>{}",
                    member,
                    kind,
                    self.owner(wanted)
                );
                doc!("@[The {} {}@ {}@ {}@]", member, name, found, wanted)
            }
            MemberError::Mixed(ref name, ref clash) => {
                let first = doc!("The record field {}@ belongs to the type", quoted_name(name));
                self.clash(clash, first, "but is mixed here with fields of type")
            }
            MemberError::Repeated(name) => {
                doc!("The record field label {} is defined several times", name)
            }
            MemberError::Missing(ref names) => {
                let names: Doc = names.iter().map(|name| doc!("@ {}", Doc::code(name))).collect();
                doc!("@[<hov>Some record fields are undefined:{}@]", names)
            }
        };
        self.error(message)
    }

    fn not_in_type(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        ty: Type,
        owner: Path,
        site: Site,
    ) -> Report {
        let (quoted, path) =
            (Doc::code(name), Doc::code(self.printer.path(Namespace::Type, owner)));
        let (what, because) = parts(site);
        let message = if owner.is_inline_record() {
            doc!(
                "@[The field {} is not part of the record argument for the {} constructor@]",
                quoted,
                path
            )
        } else {
            let opening = match site {
                Site::Access => "This expression has".to_string(),
                _ => format!("This {} {what} is expected to have", kind(namespace)),
            };
            let (ty, member) = (self.printer.quoted(ty), noun(namespace));
            doc!(
                "@[@[<2>{} type@ {}{}@]@ There is no {} {} within type {}@]",
                opening,
                ty,
                reason(because),
                member,
                quoted,
                path
            )
        };
        let declaration = self.types.declaration(owner);
        let members = declaration.iter().flat_map(|it| it.member_names()).map(|(_, name)| name);
        let extends = |name: Symbol| {
            let extension =
                self.env.path(namespace, name).and_then(|path| self.types.extension(path));
            extension.is_some_and(|extension| extension.extended == owner)
        };
        let members = members.chain(self.env.names_like(namespace, name, extends));
        self.error(message).did_you_mean(&name, members)
    }

    fn owner(&mut self, paths: [Path; 2]) -> Doc {
        let [written, original] =
            paths.map(|path| Doc::code(self.printer.path(Namespace::Type, path)));
        if written == original { written } else { doc!("@[<2>{}@ =@ {}@]", written, original) }
    }
}

fn kind(namespace: Namespace) -> &'static str {
    if namespace == Namespace::Field { "record" } else { "variant" }
}

fn parts(site: Site) -> (&'static str, Option<Because>) {
    match site {
        Site::Expression(because) => ("expression", because),
        Site::Access => ("expression", None),
        Site::Pattern => ("pattern", None),
    }
}
