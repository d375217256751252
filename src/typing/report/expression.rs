//! Errors in expressions.

use super::{Relation, Wording, quoted_name, spelling};
use crate::syntax::ast::{Literal, Number};
use crate::text::{Doc, Report, Span, doc};
use crate::types::{Builtin, Clash, Label, NotSubtype, Shape, Type};
use crate::typing::Because;
use crate::typing::error::{ExprError, OperatorPart, Subject, Universal};

impl Wording<'_> {
    pub(super) fn expression(&mut self, error: &ExprError) -> Report {
        let code = |text: &str| Doc::code(text);
        let message = match *error {
            ExprError::Mismatch { ref subject, ref clash, because } => {
                return self.mismatch(subject, clash, because);
            }
            ExprError::TooManyArguments { ref function, ty, returns_unit, previous, extra } => {
                return self.too_many_arguments(
                    function,
                    ty,
                    returns_unit.then_some(previous),
                    extra,
                );
            }
            ExprError::Overflow(builtin) => doc!(
                "Integer literal exceeds the range of representable integers of type {}",
                Doc::code(builtin.path().name())
            ),
            ExprError::Suffix(number) => {
                doc!(
                    "Unknown modifier {} for literal {}",
                    Doc::code(number.suffix),
                    Doc::code(numeral(number))
                )
            }
            ExprError::NotApplicable(ty) => doc!(
                "@[<v>@[<2>This expression has type@ {}@]@ This is not a function; it cannot be applied.@]",
                self.printer.quoted(ty)
            ),
            ExprError::ArgumentLabel { label, function } => doc!(
                "@[<v>@[<2>The function applied to this argument has type@ {}@]@.This argument cannot be applied {}@]",
                self.printer.ty(function),
                match label {
                    Label::None => Doc::text("without label"),
                    _ => doc!("with label {}", Doc::code(label.to_string())),
                }
            ),
            ExprError::LabelOrder => doc!(
                "This function is applied to arguments@ in an order different from other calls.@ \
                 This is only allowed when the real type is known."
            ),
            ExprError::NotAFunction { expected, because } => doc!(
                "This expression should not be a function,@ the expected type is@ {}{}",
                self.printer.quoted(expected),
                reason(because)
            ),
            ExprError::TooManyParameters { expected, because } => doc!(
                "This function expects too many arguments,@ it should have type@ {}{}",
                self.printer.quoted(expected),
                reason(because)
            ),
            ExprError::ParameterLabel { found, wanted, ty, because } => {
                self.parameter_label(found, wanted, ty, because)
            }
            ExprError::ArityByEquation { arity, ty, end } => doc!(
                "@[@[The syntactic arity of the function doesn't match the type constraint:@ @[<2>This function has \
                 {} syntactic arguments, but its type is constrained to@ {}.@]@ @]@ @[<2>@{<hint>Hint@}: consider \
                 splitting the function definition into@ {}@ where {} is the pattern with the GADT constructor \
                 that@ introduces the local type equation on {}.@]@]",
                arity,
                self.printer.quoted(ty),
                Doc::code("fun ... gadt_pat -> fun ..."),
                Doc::code("gadt_pat"),
                self.printer.quoted(end)
            ),
            ExprError::NoConstructorPayload => doc!(
                "Invalid {} payload, a constructor is expected.",
                Doc::code("[%extension_constructor]")
            ),
            ExprError::NotAnExtensionConstructor => {
                doc!("This constructor is not an extension constructor.")
            }
            ExprError::RecursivePattern => {
                doc!("Only variables are allowed as left-hand side of {}", code("let rec"))
            }
            ExprError::RivalTailCalls { ref calls, is_explicit } => {
                return self.rival_tail_calls(calls, is_explicit);
            }
            ExprError::RecursiveValue => {
                doc!(
                    "This kind of expression is not allowed as right-hand side of {}",
                    code("let rec")
                )
            }
            ExprError::LessGeneral { what, found, wanted } => {
                let what = match what {
                    Universal::Definition => "definition",
                    Universal::Field => "field value",
                    Universal::Method => "method",
                };
                self.between(
                    doc!("This {} has type", what),
                    found,
                    "which is less general than",
                    wanted,
                )
            }
            ExprError::NotARecord(ty) => {
                doc!(
                    "This expression has type {}@ which is not a record type.",
                    self.printer.quoted(ty)
                )
            }
            ExprError::NotMutable(ref name) => {
                doc!("The record field {} is not mutable", quoted_name(name))
            }
            ExprError::Private { ty, extension: None } => {
                doc!("Cannot create values of the private type {}", self.printer.quoted(ty))
            }
            ExprError::Private { ty, extension: Some(name) } => doc!(
                "Cannot use private constructor {} to create values of type {}",
                Doc::code(name),
                self.printer.quoted(ty)
            ),
            ExprError::PrivateField { ref name, ty } => {
                doc!(
                    "Cannot assign field {} of the private type {}",
                    quoted_name(name),
                    self.printer.quoted(ty)
                )
            }
            ExprError::InlineRecordEscapes => {
                doc!("This form is not allowed as the type of the inlined record could escape.")
            }
            ExprError::InlineRecordExpected => {
                doc!("This constructor expects an inlined record argument.")
            }
            ExprError::NoValueCase => {
                doc!("None of the patterns in this {} expression match values.", code("match"))
            }
            ExprError::MixedGuard => {
                doc!("Mixing value and exception patterns under when-guards is not supported.")
            }
            ExprError::LoopIndex => {
                doc!("@[Invalid for-loop index: only variables and {} are allowed.@]", code("_"))
            }
            ExprError::NotAnInstanceVariable(name) => {
                doc!("The value {} is not an instance variable", Doc::code(name))
            }
            ExprError::NotSubtype(ref failure) => self.not_subtype(failure),
            ExprError::Coercion { target, ref clash, is_partial } => {
                let target = Doc::code(self.expansion(target, Relation::Unifiable));
                let first = doc!(
                    "This expression cannot be coerced to type@;<1 2>{};@ it has type",
                    target
                );
                let advice = is_partial.then(|| doc!(
                    ".@.@[<hov>This simple coercion was not fully general.@ @{<hint>Hint@}: Consider using a fully \
                     explicit coercion@ of the form: {}@]",
                    Doc::code("(foo : ty1 :> ty2)")
                ));
                doc!("{}{}", self.clash(clash, first, "but is here used with type"), advice)
            }
            ExprError::Operator(OperatorPart::Operator(name), ref clash) => self.clash(
                clash,
                doc!("The operator {} has type", Doc::code(name)),
                "but it was expected to have type",
            ),
            ExprError::Operator(OperatorPart::Bindings, ref clash) => {
                self.clash(clash, "These bindings have type", "but bindings were expected of type")
            }
        };
        self.error(message)
    }

    /// `1` where `1.` or `1L` was meant.
    pub(super) fn with_literal_hint(
        &self,
        report: Report,
        literal: Option<&Literal>,
        clash: &Clash,
    ) -> Report {
        let (Some(Literal::Integer(number)), Some((_, expected))) = (literal, clash.innermost())
        else {
            return report;
        };
        let suffix = match self.types.shape(expected) {
            Shape::Constr(path, _) => match path.builtin() {
                Some(Builtin::Float) => '.',
                Some(Builtin::Int32) => 'l',
                Some(Builtin::Int64) => 'L',
                Some(Builtin::NativeInt) => 'n',
                _ => return report,
            },
            _ => return report,
        };
        report.note(
            Span::NONE,
            doc!(
                "@[@{<hint>Hint@}: Did you mean {}?@]",
                Doc::code(doc!("{}{}", number.text, suffix))
            ),
        )
    }

    fn mismatch(&mut self, subject: &Subject, clash: &Clash, because: Option<Because>) -> Report {
        let noun = match subject {
            Subject::Expression | Subject::Application | Subject::Keyword(_) => "expression",
            Subject::Value(_) => "value",
            Subject::Constant(_) => "constant",
            Subject::Constructor(_) | Subject::Tag(_) | Subject::SomeConstructor => "constructor",
            Subject::Access(..) => "field access",
            Subject::Send(..) => "method call",
        };
        let first = match quotation(subject) {
            Some(text) => doc!("The {} {} has type", noun, Doc::code(text)),
            None if let Subject::Keyword(keyword) = subject => {
                doc!("This {} expression has type", Doc::code(keyword))
            }
            None => doc!("This {} has type", noun),
        };
        let words = [first, "but an expression was expected of type".into(), reason(because)];
        let message = self.clash_because(clash, Relation::Unifiable, words);
        let report = self.error(message);
        let is_function = clash
            .innermost()
            .is_some_and(|(found, _)| matches!(self.types.head(found), Shape::Arrow(_)));
        match subject {
            Subject::Constant(literal) => self.with_literal_hint(report, Some(literal), clash),
            Subject::Application if is_function => report.note(
                Span::NONE,
                doc!("@[@{<hint>Hint@}: This function application is partial,@ maybe some arguments are missing.@]"),
            ),
            _ => report,
        }
    }

    /// If the function returns `unit`, `previous` is the last argument that it takes.
    fn too_many_arguments(
        &mut self,
        function: &Subject,
        ty: Type,
        previous: Option<Span>,
        extra: Span,
    ) -> Report {
        let function = quotation(function)
            .map_or("This function".into(), |name| doc!("The function {}", Doc::code(name)));
        let ty = self.printer.ty(ty);
        let mut report = self.error(doc!(
            "@[<v>@[<2>{} has type@ {}@]@ It is applied to too many arguments@]",
            function,
            ty
        ));
        if let Some(previous) = previous {
            let gap = Span::new(previous.end - 1, previous.end + 1);
            report = report.note(gap, doc!("@{<hint>Hint@}: Did you forget a ';'?"));
        }
        report.note(extra, "This extra argument is not expected.")
    }

    fn parameter_label(
        &mut self,
        found: Label,
        wanted: Label,
        ty: Type,
        because: Option<Because>,
    ) -> Doc {
        let described = |label: Label| match label {
            Label::None => Doc::text("unlabeled"),
            _ => doc!("labeled {}", Doc::code(label.to_string())),
        };
        let both = found != Label::None && wanted != Label::None;
        doc!(
            "@[<v>@[<2>This function should have type@ {}{}@]@,@[but its first argument is {}@ instead of {}@]@]",
            self.printer.quoted(ty),
            reason(because),
            described(found),
            if both { Doc::code(wanted.to_string()) } else { doc!("being {}", described(wanted)) }
        )
    }

    fn between(&mut self, first: Doc, found: Type, second: &str, wanted: Type) -> Doc {
        self.printer.reserve_names(&[found, wanted]);
        let [found, wanted] = [found, wanted].map(|ty| self.printer.quoted(ty));
        doc!("@[{}@;<1 2>{}@ {}@;<1 2>{}@]", first, found, second, wanted)
    }

    fn not_subtype(&mut self, failure: &NotSubtype) -> Doc {
        let NotSubtype { needed, clash } = failure;
        let is_abbreviation = |ty| self.types.expand_once(ty).is_some();
        let shown: Vec<(Type, Type)> = (needed.iter().enumerate())
            .filter(|&(index, &(sub, sup))| {
                index == 0
                    || index + 1 == needed.len()
                    || is_abbreviation(sub)
                    || is_abbreviation(sup)
            })
            .map(|(_, &pair)| pair)
            .collect();
        let lines = shown.into_iter().map(|(sub, sup)| {
            let [sub, sup] = [sub, sup].map(|ty| self.expansion(ty, Relation::Unifiable));
            doc!("@[Type@;<1 2>{}@ is not a subtype of@;<1 2>{}@]", sub, sup)
        });
        let lines = Doc::join(lines, doc!("@,"));
        doc!("@[<v>{}{}{}@]", lines, self.clash_details(clash), self.shadowing())
    }
}

pub(super) fn reason(because: Option<Because>) -> Doc {
    let place = match because {
        None => return Doc::new(),
        Some(Because::IfCondition) => "the condition of an if-statement",
        Some(Because::IfWithoutElse) => "the result of a conditional with no else branch",
        Some(Because::WhileCondition) => "the condition of a while-loop",
        Some(Because::ForStart) => "a for-loop start index",
        Some(Because::ForStop) => "a for-loop stop index",
        Some(Because::AssertCondition) => "the condition of an assertion",
        Some(Because::Sequence) => "the left-hand side of a sequence",
        Some(Because::WhileBody) => "the body of a while-loop",
        Some(Because::ForBody) => "the body of a for-loop",
        Some(Because::Guard) => "a when-guard",
    };
    doc!("@ because it is in {}", place)
}

/// The expression itself, if it is short and has no blanks.
fn quotation(subject: &Subject) -> Option<String> {
    match subject {
        Subject::Value(name) | Subject::Constructor(name) => Some(spelling(name)),
        Subject::Tag(tag) => Some(format!("`{tag}")),
        Subject::Constant(Literal::Integer(number) | Literal::Float(number)) => {
            Some(numeral(*number))
        }
        Subject::Constant(Literal::Char(byte)) => Some(
            String::from_utf8_lossy(&crate::notation::escape::char_literal(*byte)).into_owned(),
        ),
        Subject::Send(object, name) => {
            Some(format!("{}#{name}", crate::control::descend(|| quotation(object))?))
        }
        Subject::Access(record, fields) => {
            Some(fields.iter().fold(quotation(record)?, |text, field| format!("{text}.{field}")))
        }
        Subject::Constant(Literal::String(_))
        | Subject::Expression
        | Subject::Application
        | Subject::Keyword(_)
        | Subject::SomeConstructor => None,
    }
}

fn numeral(number: Number) -> String {
    format!("{}{}", number.text, String::from_iter(number.suffix))
}
