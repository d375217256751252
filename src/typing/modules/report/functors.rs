//! A functor that does not fit its arguments or its signature, parameter by parameter.
//!
//! The two lists are shown first, with each long module type replaced by a name such as `$T2`,
//! which the line for that position then defines.

use super::mismatch::{Demand, Detail, Story, opposed};
use crate::text::{Doc, doc};
use crate::types::{ModuleType, Namespace};
use crate::typing::modules::Callee;
use crate::typing::modules::functors::{
    Argument, ArgumentKind, Edit, Parameter, compare_arguments, compare_functors,
};
use crate::typing::modules::inclusion::Mismatch;
use crate::typing::report::{Wording, quoted_name};

/// What one position adds to the two lists, and its own line.
struct Line {
    given: Option<Doc>,
    expected: Option<Doc>,
    verdict: Doc,
}

impl Wording<'_> {
    pub(super) fn tell_parameters(&mut self, story: &mut Story, functors: &[ModuleType; 2]) {
        let edits = compare_functors(self.types, functors.clone());
        let (lines, [given, expected]) = self.lines(&edits, story.detail, Self::parameter_line);
        let [given, expected] = [given, expected].map(|list| doc!("@[{}@ -> ...@]", list));
        story.tell(opposed("Modules", given, "is not included in", expected, Doc::new()));
        if story.detail == Detail::Full {
            story.paragraphs.push(lines);
        }
    }

    pub(super) fn bad_application(
        &mut self,
        callee: &Callee,
        functor: &ModuleType,
        arguments: &[Argument],
    ) -> Doc {
        let edits = compare_arguments(self.types, arguments, functor.clone());
        let is_functor = edits.iter().any(|edit| !matches!(edit, Edit::Extra(_)));
        let opening = match (&edits[..], callee) {
            ([Edit::Differs(_, parameter, None)], _) => return wrong_sort(parameter),
            ([Edit::Differs(argument, Some(parameter), Some(mismatch))], _) => {
                let (found, expected) =
                    (self.module_type(&argument.ty), self.module_type(&parameter.ty));
                return doc!(
                    "Modules do not match:@ @[{}@]@;<1 -2>is not included in@ @[{}@]{}",
                    found,
                    expected,
                    self.cause(Some(&argument.ty), mismatch, Detail::Full)
                );
            }
            (_, Callee::Named(name)) if !is_functor => {
                return doc!(
                    "@[The module {} is not a functor, it cannot be applied.@]",
                    quoted_name(name)
                );
            }
            (_, Callee::Anonymous) if !is_functor => {
                return "This module is not a functor, it cannot be applied.".into();
            }
            (_, Callee::Anonymous) => "This functor application is ill-typed.".into(),
            (_, Callee::Named(name)) => {
                doc!("This application of the functor {} is ill-typed.", quoted_name(name))
            }
            (_, Callee::Path(name)) => {
                doc!("The functor application {} is ill-typed.", Doc::code(name.to_string()))
            }
        };
        let (lines, [given, expected]) = self.lines(&edits, Detail::Full, Self::argument_line);
        doc!(
            "@[<v>{}@ These arguments:@;<1 2>@[{}@]@ do not match these parameters:@;<1 2>@[{}@ -> ...@]@ {}@]",
            opening,
            given,
            expected,
            lines
        )
    }

    fn lines<Given>(
        &mut self,
        edits: &[Edit<Given>],
        mut detail: Detail,
        line: fn(&mut Self, &Edit<Given>, usize, Detail) -> Line,
    ) -> (Doc, [Doc; 2]) {
        let (mut verdicts, mut lists) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (edit, number) in edits.iter().zip(1..) {
            let Line { given, expected, verdict } = line(self, edit, number, detail);
            if !matches!(edit, Edit::Fits(..)) {
                detail = Detail::Brief;
            }
            lists[0].extend(given);
            lists[1].extend(expected);
            verdicts.push(doc!(
                "{}@[<hv 2>{}@]",
                (edits.len() > 1).then(|| doc!("{}. ", number)),
                verdict
            ));
        }
        (
            doc!("@[<v>{}@]", Doc::join(verdicts, doc!("@ "))),
            lists.map(|list| Doc::join(list, doc!("@ "))),
        )
    }

    fn parameter_line(&mut self, edit: &Edit<Parameter>, number: usize, detail: Detail) -> Line {
        let (found, wanted) = (&format!("$S{number}"), &format!("$T{number}"));
        let (given, expected, verdict) = match edit {
            Edit::Missing(parameter) => (None, Some(parameter), self.missing(parameter, wanted)),
            Edit::Extra(given) => (
                Some(given),
                None,
                doc!(
                    "An extra argument is provided of module type@;<1 2>@[{}@]",
                    self.defined(given, found)
                ),
            ),
            Edit::Fits(given, parameter) => {
                let verdict = doc!(
                    "Module types {} and {} match",
                    self.abridged(given, found),
                    self.abridged(parameter, wanted)
                );
                (Some(given), Some(parameter), verdict)
            }
            Edit::Differs(given, parameter, None) => {
                (Some(given), Some(parameter), wrong_sort(parameter))
            }
            Edit::Differs(given, parameter, Some(mismatch)) => {
                let (one, other) = (self.defined(given, found), self.defined(parameter, wanted));
                let cause = self.cause(None, mismatch, detail);
                (
                    Some(given),
                    Some(parameter),
                    doc!(
                        "Module types do not match:@ @[{}@]@;<1 -2>does not include@ @[{}@]{}",
                        one,
                        other,
                        cause
                    ),
                )
            }
        };
        Line {
            given: given.map(|it| self.listed(it, found)),
            expected: expected.map(|it| self.listed(it, wanted)),
            verdict,
        }
    }

    fn argument_line(&mut self, edit: &Edit<Argument>, number: usize, detail: Detail) -> Line {
        let found =
            &if matches!(edit, Edit::Extra(_)) { "...".into() } else { format!("$S{number}") };
        let wanted =
            &if matches!(edit, Edit::Fits(..)) { "...".into() } else { format!("$T{number}") };
        let (given, expected, verdict) = match edit {
            Edit::Missing(parameter) => (None, Some(parameter), self.missing(parameter, wanted)),
            Edit::Extra(given) => (
                Some(given),
                None,
                doc!(
                    "The following extra argument is provided@;<1 2>@[{}@]",
                    self.typed_argument(given, found)
                ),
            ),
            Edit::Fits(given, parameter) => {
                let name = parameter
                    .as_ref()
                    .filter(|it| is_short(&it.ty))
                    .map(|it| doc!(" {}", self.module_type(&it.ty)));
                (
                    Some(given),
                    Some(parameter),
                    doc!(
                        "Module {} matches the expected module type{}",
                        self.argument(given, found),
                        name
                    ),
                )
            }
            Edit::Differs(given, parameter, None) => {
                (Some(given), Some(parameter), wrong_sort(parameter))
            }
            Edit::Differs(given, parameter, Some(mismatch)) => {
                let (one, other) =
                    (self.typed_argument(given, found), self.defined(parameter, wanted));
                let cause = self.cause(Some(&given.ty), mismatch, detail);
                (
                    Some(given),
                    Some(parameter),
                    doc!(
                        "Modules do not match:@ @[{}@]@;<1 -2>is not included in@ @[{}@]{}",
                        one,
                        other,
                        cause
                    ),
                )
            }
        };
        Line {
            given: given.map(|it| self.argument(it, found)),
            expected: expected.map(|it| self.listed(it, wanted)),
            verdict,
        }
    }

    /// What lies below two module types that were just shown.
    fn cause(
        &mut self,
        given: Option<&ModuleType>,
        mismatch: &Mismatch,
        detail: Detail,
    ) -> Option<Doc> {
        let mut story = Story::new(detail);
        match given {
            // An alias does not show what it stands for.
            Some(ModuleType::Alias(_)) => {
                self.tell_mismatch(&mut story, mismatch, Demand::Inclusion)
            }
            _ => self.tell_symptom(&mut story, &mismatch.symptom),
        }
        (!story.paragraphs.is_empty())
            .then(|| doc!("@;<1 -2>@[{}@]", Doc::join(story.paragraphs, doc!("@ "))))
    }

    fn missing(&mut self, parameter: &Parameter, short: &str) -> Doc {
        doc!(
            "An argument appears to be missing with module type@;<1 2>@[{}@]",
            self.defined(parameter, short)
        )
    }

    /// The parameter's type, or `short` in its place.
    fn abridged(&mut self, parameter: &Parameter, short: &str) -> Doc {
        match parameter {
            None => "()".into(),
            Some(parameter) if is_short(&parameter.ty) => self.module_type(&parameter.ty),
            Some(_) => short.into(),
        }
    }

    /// `$T1 = sig … end`
    fn defined(&mut self, parameter: &Parameter, short: &str) -> Doc {
        match parameter {
            Some(parameter) if !is_short(&parameter.ty) => {
                doc!("{}@ =@ {}", short, self.module_type(&parameter.ty))
            }
            _ => self.abridged(parameter, short),
        }
    }

    /// `(X : $T1)`
    fn listed(&mut self, parameter: &Parameter, short: &str) -> Doc {
        let ty = self.abridged(parameter, short);
        match parameter.as_deref().map(|it| (it.ident, &it.ty)) {
            Some((Some(ident), _)) => doc!("({} : {})", ident.name, ty),
            Some((None, ModuleType::Signature(items))) if items.is_empty() => doc!("({})", ty),
            _ => ty,
        }
    }

    fn argument(&mut self, argument: &Argument, short: &str) -> Doc {
        match argument.kind {
            ArgumentKind::Unit => "()".into(),
            ArgumentKind::Empty => "(struct end)".into(),
            ArgumentKind::Named(path) => self.printer.path(Namespace::Module, path),
            ArgumentKind::Anonymous if is_short(&argument.ty) => self.module_type(&argument.ty),
            ArgumentKind::Anonymous => short.into(),
        }
    }

    /// `M : sig … end`
    fn typed_argument(&mut self, argument: &Argument, short: &str) -> Doc {
        let name = self.argument(argument, short);
        match argument.kind {
            ArgumentKind::Unit | ArgumentKind::Empty => name,
            ArgumentKind::Anonymous if is_short(&argument.ty) => name,
            _ => doc!("{}@ :@ {}", name, self.module_type(&argument.ty)),
        }
    }
}

fn is_short(ty: &ModuleType) -> bool {
    match ty {
        ModuleType::Named(_) | ModuleType::Alias(_) => true,
        ModuleType::Signature(items) => items.is_empty(),
        ModuleType::Functor(..) => false,
    }
}

fn wrong_sort(expected: &Parameter) -> Doc {
    doc!(
        "The functor was expected to be {} at this position",
        if expected.is_some() { "applicative" } else { "generative" }
    )
}
