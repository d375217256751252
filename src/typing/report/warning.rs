//! The warnings of expressions and patterns.

use crate::text::{Doc, Report, Span, Symbol};
use crate::types::Namespace;
use crate::typing::alerts::InFull;
use crate::typing::objects::MemberSort;
use crate::typing::{Warning, warning_list};

impl Warning {
    pub(in crate::typing) fn report(&self, span: Span) -> Report {
        let (number, message) = self.wording();
        Report::warning(span, number, warning_list::name_of(number), Doc::text(message))
    }

    fn wording(&self) -> (u8, String) {
        let list = |names: &[Symbol]| joined(names, ", ");
        let words = |names: &[Symbol]| list(names).replace(',', "");
        match self {
            Warning::IgnoredPartialApplication => {
                (5, "this function application is partial,\nmaybe some arguments are missing.".into())
            }
            Warning::LabelsOmitted(labels) => {
                let (noun, verb) = if labels.len() == 1 { ("label", "was") } else { ("labels", "were") };
                (6, format!("{noun} {} {verb} omitted in the application of this function.", list(labels)))
            }
            Warning::MissingRecordFields(fields) => (
                9,
                format!(
                    "the following labels are not bound in this record pattern:\n{}\n\
                     Either bind these labels explicitly or add '; _' to the pattern.",
                    list(fields)
                ),
            ),
            Warning::NonUnitStatement => (10, "this expression should have type unit.".into()),
            Warning::UnerasableOptionalArgument => (16, "this optional argument cannot be erased.".into()),
            Warning::IgnoredExtraArgument => (20, "this argument will not be used by the function.".into()),
            Warning::NonReturningStatement => {
                (21, "this statement never returns (or has an unsound type.)".into())
            }
            Warning::UselessRecordWith => (
                23,
                "all the fields are explicitly listed in this record:\nthe 'with' clause is useless.".into(),
            ),
            Warning::UnusedVariable { name, suspicious } => {
                (if *suspicious { 26 } else { 27 }, format!("unused variable {name}."))
            }
            Warning::WildcardArgumentToConstant => {
                (28, "wildcard pattern given as argument to a constant constructor".into())
            }
            Warning::UnusedRec => (39, "unused rec flag.".into()),
            Warning::NonOptionalLabel(label) => (43, format!("the label {label} is not optional.")),
            Warning::AttributePayload { attribute, fault } => {
                (47, format!("illegal payload for attribute '{attribute}'.\n{fault}"))
            }
            Warning::ConstraintOnGadt => {
                (62, "Type constraints do not apply to GADT cases of variant types.".into())
            }
            Warning::BoxedByDefault(ty) => (
                61,
                format!(
                    "This primitive declaration uses type {ty}, whose representation\n\
                     may be either boxed or unboxed. Without an annotation to indicate\n\
                     which representation is intended, the boxed representation has been\n\
                     selected by default. This default choice may change in future\n\
                     versions of the compiler, breaking the primitive implementation.\n\
                     You should explicitly annotate the declaration of {ty}\n\
                     with [@@boxed] or [@@unboxed], so that its external interface\n\
                     remains stable in the future."
                ),
            ),
            Warning::Preprocessor(text) => (22, text.clone()),
            Warning::SharedMember { namespace, name, types: [first, second] } => {
                let noun = noun(*namespace);
                (30, format!("the {noun} {name} is defined in both types {first} and {second}."))
            }
            Warning::Unused(unused) => (unused.kind.warning_number(), unused.wording()),
            Warning::UnusedOpen { module, overrides: false } => (33, format!("unused open {}.", InFull(*module))),
            Warning::UnusedOpen { module, overrides: true } => (66, format!("unused open! {}.", InFull(*module))),
            Warning::OpenHides(namespace, name) => {
                let is_member = matches!(namespace, Namespace::Constructor | Namespace::Field);
                let (number, suffix) = if is_member { (45, "") } else { (44, " identifier") };
                let noun = noun(*namespace);
                (number, format!("this open statement shadows the {noun}{suffix} {name} (which is later used)"))
            }
            Warning::OutOfScope(name, ty) => (
                40,
                format!(
                    "{name} was selected from type {ty}.\nIt is not visible in the current scope, and will not \n\
                     be selected if the type becomes unknown."
                ),
            ),
            Warning::FieldsOutOfScope(names, ty) => (
                40,
                format!(
                    "this record of type {ty} contains fields that are \nnot visible in the current scope: {}.\n\
                     They will not be selected if the type becomes unknown.",
                    joined(names, " ")
                ),
            ),
            Warning::Ambiguous(name, types) => (
                41,
                format!(
                    "{} to several types: {}\nThe first one was selected. Please disambiguate if this is wrong.",
                    name.map_or("these field labels belong".into(), |name| format!("{name} belongs")),
                    joined(types, " ")
                ),
            ),
            Warning::Disambiguated(name) => (
                42,
                format!(
                    "this use of {name} relies on type-directed disambiguation,\n\
                     it will not compile with OCaml 4.00 or earlier."
                ),
            ),
            Warning::EliminatedOptionals(labels) => {
                let labels = Vec::from_iter(labels.iter().filter_map(|it| Some(format!("?{}", it.name()?))));
                let plural = if labels.len() == 1 { "" } else { "s" };
                (48, format!("implicit elimination of optional argument{plural} {}", labels.join(", ")))
            }
            Warning::RepeatedAttribute(name) => {
                (54, format!("the \"{name}\" attribute is used more than once on this expression"))
            }
            Warning::Overridden { sort, by, names } => {
                let (number, noun) = (if *sort == MemberSort::Method { 7 } else { 13 }, sort.noun());
                match by {
                    None => (number, format!("the {noun} {} is overridden.", list(names))),
                    Some(class) => (number, format!("the following {noun}s are overridden by the class {class} :\n  {}", words(names))),
                }
            }
            Warning::ImplicitPublicMethods(names) => {
                (15, format!("the following private methods were made public implicitly:\n {}.", words(names)))
            }
            Warning::UndeclaredVirtualMethod(name) => (17, format!("the virtual method {name} is not declared.")),
            Warning::UnusedAncestor(name) => (36, format!("unused ancestor variable {name}.")),
            Warning::TailCallExpected(true) => (51, "expected tailcall".into()),
            Warning::TailCallExpected(false) => (51, "expected non-tailcall".into()),
            Warning::UnusedTailModCons => {
                (71, "This function is marked @tail_mod_cons\nbut is never applied in TMC position.".into())
            }
            Warning::BreaksTailCall => (
                72,
                "This call\nis in tail-modulo-cons position in a TMC function,\n\
                 but the function called is not itself specialized for TMC,\n\
                 so the call will not be transformed into a tail call.\n\
                 Please either mark the called function with the [@tail_mod_cons]\n\
                 attribute, or mark this call with the [@tailcall false] attribute\n\
                 to make its non-tailness explicit."
                    .into(),
            ),
            Warning::FragileLiteralPattern => (
                52,
                "Code should not depend on the actual values of\nthis constructor's arguments. They are only for \
                 information\nand may change in future versions. (see manual section 13.5.3)"
                    .into(),
            ),
        }
    }
}

fn joined(parts: &[impl ToString], separator: &str) -> String {
    Vec::from_iter(parts.iter().map(ToString::to_string)).join(separator)
}

fn noun(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Value => "value",
        Namespace::Type => "type",
        Namespace::Constructor => "constructor",
        Namespace::Field => "label",
        Namespace::Module => "module",
        Namespace::ModuleType => "module type",
        Namespace::Class => "class",
        Namespace::ClassType => "class type",
    }
}
