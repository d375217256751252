//! Checking a phrase under observation, and showing what was seen.

use super::Context;
use super::narrator::Narrator;
use super::trace::{Moment, Notation, Orientation, Recorder, Term, Trace};
use super::view::{Block, Excerpt, Findings, Text, View, clipped_to, code, formula, prose};
use crate::syntax::ast::{StructureItem, StructureItemKind};
use crate::syntax::parse;
use crate::text::{Report, Symbol};
use crate::types::print::Printer;
use crate::types::{ItemKind, Shape, Type};
use crate::typing::{self, Checker};

/// The type in a result is clipped to this many bytes. Naming repeated parts doesn't bound it.
const LONGEST_RESULT: usize = 4_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Telling {
    /// `#explain_ocaml`
    Phases,
    /// `#derive`
    Derivation,
}

/// The names that a phrase defines with their types, or the type of an expression.
pub type Results<T> = Vec<(Option<Symbol>, T)>;

impl Context<'_> {
    /// An ill-typed phrase is shown as far as the checker got, except that it has no derivation.
    pub fn explain(&self, telling: Telling, phrase: &Excerpt) -> Result<View, Box<Report>> {
        let item = self.parse(phrase)?;
        self.tentatively(|| {
            let recorder = Recorder::new(self.types, phrase.span(), Orientation::ByAge);
            let copied = |(name, ty)| (name, (ty, recorder.term(self.types, ty)));
            let results = self
                .observe(&item, &recorder)
                .map(|results| results.into_iter().map(copied).collect());
            let results: Result<Results<(Type, Term)>, _> =
                results.map_err(|error| self.report(&error));
            let trace = recorder.finish(self.types);
            match results {
                Err(report) if telling == Telling::Derivation || trace.parts.len() == 1 => {
                    Err(report)
                }
                results => Ok(self.tell(telling, phrase, &trace, results)),
            }
        })
    }

    /// The type of an expression, or of the last name that a definition binds, or why it has none.
    pub fn type_of(&self, phrase: &Excerpt) -> Result<String, String> {
        let item = self.parse(phrase).map_err(|report| sentence(&report))?;
        self.tentatively(|| {
            let results = self.types_of(&item).map_err(|report| sentence(&report))?;
            let scheme =
                |&(_, ty): &(_, Type)| Printer::new(self.types, self.env).scheme(ty).to_line();
            Ok(results.last().map(scheme).unwrap_or_default())
        })
    }

    /// What a phrase defines. Call it inside [`tentatively`](Self::tentatively).
    pub fn types_of(&self, item: &StructureItem) -> Result<Results<Type>, Box<Report>> {
        self.check(&mut self.checker(None), item).map_err(|error| self.report(&error))
    }

    /// One expression or one `let`.
    pub fn parse(&self, phrase: &Excerpt) -> Result<StructureItem, Box<Report>> {
        let items = parse::implementation(phrase.source(), phrase.span())
            .result
            .map_err(|error| error.report())?;
        match <[StructureItem; 1]>::try_from(items) {
            Ok([item])
                if matches!(
                    item.kind,
                    StructureItemKind::Eval(..) | StructureItemKind::Let { .. }
                ) =>
            {
                Ok(item)
            }
            _ => Err(Report::error(
                phrase.span(),
                "One expression or one let definition is expected.",
            )
            .into()),
        }
    }

    fn observe(&self, item: &StructureItem, recorder: &Recorder) -> typing::Result<Results<Type>> {
        if let StructureItemKind::Let { rec_flag, bindings } = &item.kind {
            recorder.define(*rec_flag, bindings);
        }
        let mut checker = self.checker(Some(recorder));
        self.check(&mut checker, item).inspect_err(|error| drop(checker.clash_behind(error)))
    }

    fn check(
        &self,
        checker: &mut Checker<'_>,
        item: &StructureItem,
    ) -> typing::Result<Results<Type>> {
        match &item.kind {
            StructureItemKind::Eval(expr, _) => {
                Ok(vec![(None, checker.toplevel_expression(self.env, expr)?.ty)])
            }
            StructureItemKind::Let { rec_flag, bindings } => {
                let (typed, items) =
                    checker.toplevel_let(&mut self.env.clone(), *rec_flag, bindings)?;
                let values = items.iter().filter_map(|item| match &item.kind {
                    ItemKind::Value(value) => Some((Some(item.ident.name), value.ty)),
                    _ => None,
                });
                let unnamed = typed
                    .iter()
                    .filter(|_| items.is_empty())
                    .map(|binding| (None, binding.value.ty));
                Ok(values.chain(unnamed).collect())
            }
            _ => Ok(Vec::new()),
        }
    }

    fn tell(
        &self,
        telling: Telling,
        subject: &Excerpt,
        trace: &Trace,
        results: Result<Results<(Type, Term)>, Box<Report>>,
    ) -> View {
        let notation = Notation::new(&trace.terms, Printer::new(self.types, self.env));
        let narrator = Narrator { trace, subject, notation };
        let root = match trace.parts[0].children[..] {
            [expression, ..] if trace.parts[0].form.scopes.is_empty() => expression,
            _ => 0,
        };
        let title = match telling {
            Telling::Phases => "Type inference, in the order of OCaml's checker",
            Telling::Derivation => "Typing derivation",
        };
        let mut view = View::new(title, subject.clone());
        match telling {
            Telling::Phases => {
                narrator.add_phases(&mut view);
                narrator.add_failure(&mut view);
                let last = results.as_ref().ok().and_then(|results| results.last());
                let findings = findings(&narrator, root, last.map(|&(_, (_, term))| term));
                view.grading = Some(Box::new(move || findings.clone()));
            }
            Telling::Derivation => view.push(Block::Proof(narrator.derivation(root))),
        }
        view.section("Result");
        match results {
            Ok(_) if telling == Telling::Derivation => {}
            Ok(results) => {
                results.iter().for_each(|&(name, ty)| view.push(self.result(&narrator, name, ty)))
            }
            Err(report) => add_rejection(&mut view, subject, &report),
        }
        view
    }

    /// The `val` line, with its quantifiers.
    fn result(
        &self,
        narrator: &Narrator<'_>,
        name: Option<Symbol>,
        (ty, term): (Type, Term),
    ) -> Text {
        let scheme = if narrator.notation.is_too_large_to_expand(term) {
            let terms = &narrator.trace.terms;
            let mut quantified = terms.variables(term, Moment::END);
            quantified.retain(|&variable| terms.node(variable).generalised_before.is_some());
            narrator.notation.scheme_apart(&quantified, term)
        } else {
            self.scheme(ty)
        };
        let scheme = clipped_to(scheme, LONGEST_RESULT);
        formula(format!("{} : {scheme}", name.map_or("-".into(), |name| format!("val {name}"))))
    }

    /// `'a 'b. t`
    pub fn scheme(&self, ty: Type) -> String {
        let mut printer = Printer::new(self.types, self.env);
        let body = printer.scheme(ty).to_line();
        let mut quantified = Vec::new();
        // The variable behind a row has no name in print, so rows are left out.
        self.types.walk(&[ty], |node, shape| {
            let is_quantified = self.types.is_var(node) && self.types.is_generic(node);
            quantified.extend(is_quantified.then(|| printer.variable(node).to_line()));
            !matches!(shape, Shape::Variant(_) | Shape::Object(_))
        });
        if quantified.is_empty() { body } else { format!("{}. {body}", quantified.join(" ")) }
    }
}

/// The checker's constraints, whose types are clipped as the view's are.
fn findings(narrator: &Narrator<'_>, root: usize, result: Option<Term>) -> Findings {
    let Narrator { trace, notation, .. } = narrator;
    let raised = |term| notation.ty(term, Moment::RAISED);
    Findings {
        pretype: Some(raised(result.filter(|_| root == 0).unwrap_or(trace.parts[root].expected))),
        constraints: trace
            .constraints
            .iter()
            .map(|it| [it.found, it.expected].map(raised))
            .collect(),
        ty: result.map(|term| notation.scheme_apart(&[], term)),
    }
}

pub fn add_rejection(view: &mut View, subject: &Excerpt, report: &Report) {
    view.push(prose("Rejected at ") + code(subject.quote(report.span)));
    view.push(prose("Error: ") + sentence(report));
}

/// The message of `report`, on one line.
pub fn sentence(report: &Report) -> String {
    let message = report.message.to_line();
    let lines = message.lines().map(|line| line.trim().trim_end_matches('.'));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(". ") + "."
}
