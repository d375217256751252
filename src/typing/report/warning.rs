//! The warnings of expressions and patterns.

use crate::text::{Doc, Report, Span, Symbol};
use crate::typing::objects::MemberSort;
use crate::typing::{Warning, warning_list};

impl Warning {
    pub(in crate::typing) fn report(&self, span: Span) -> Report {
        let (number, message) = self.wording();
        Report::warning(span, number, warning_list::name_of(number), Doc::text(message))
    }

    fn wording(&self) -> (u8, String) {
        let list =
            |names: &[Symbol]| names.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(", ");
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
            Warning::AttributePayload { attribute, is_text } => {
                let fault = if *is_text { "Ill-formed list of warnings" } else { "A single string literal is expected" };
                (47, format!("illegal payload for attribute '{attribute}'.\n{fault}"))
            }
            Warning::ConstraintOnGadt => {
 (62, "Type constraints do not apply to GADT cases of variant types.".into())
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
            Warning::ExpectedTailCall => (51, "expected tailcall".into()),
            Warning::FragileLiteralPattern => (
                52,
                "Code should not depend on the actual values of\nthis constructor's arguments. They are only for \
                 information\nand may change in future versions. (see manual section 13.5.3)"
                    .into(),
            ),
        }
    }
}
