//! The warnings of expressions and patterns.

use crate::text::{Doc, Report, Span, Symbol};
use crate::typing::Warning;

/// The warnings that mutop can raise.
pub const WARNING_NAMES: &[(u8, &str)] = &[
    (1, "comment-start"),
    (2, "comment-not-end"),
    (4, "fragile-match"),
    (5, "ignored-partial-application"),
    (6, "labels-omitted"),
    (8, "partial-match"),
    (9, "missing-record-field-pattern"),
    (10, "non-unit-statement"),
    (11, "redundant-case"),
    (12, "redundant-subpat"),
    (14, "illegal-backslash"),
    (16, "unerasable-optional-argument"),
    (20, "ignored-extra-argument"),
    (21, "nonreturning-statement"),
    (23, "useless-record-with"),
    (26, "unused-var"),
    (27, "unused-var-strict"),
    (28, "wildcard-arg-to-constant-constr"),
    (39, "unused-rec-flag"),
    (43, "nonoptional-label"),
    (47, "attribute-payload"),
    (51, "wrong-tailcall-expectation"),
    (52, "fragile-literal-pattern"),
    (56, "unreachable-case"),
    (57, "ambiguous-var-in-pattern-guard"),
    (65, "redefining-unit"),
    (73, "generative-application-expects-unit"),
];

impl Warning {
    pub(in crate::typing) fn report(&self, span: Span) -> Report {
        let (number, message) = self.wording();
        let name = WARNING_NAMES.iter().find(|(known, _)| *known == number).map_or("", |it| it.1);
        Report::warning(span, number, name, Doc::text(message))
    }

    fn wording(&self) -> (u8, String) {
        let list =
            |names: &[Symbol]| names.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(", ");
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
