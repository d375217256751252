//! `#unify t1 = t2, t3 = t4`: the checker's unifier on equations that the user wrote.

use super::Context;
use super::narrator::Narrator;
use super::trace::{Moment, Notation, Orientation, Recorder};
use super::view::{Excerpt, Row, Table, View, formula, prose};
use crate::syntax::ast::TypeExpr;
use crate::syntax::lexer::Lexer;
use crate::syntax::parse;
use crate::text::{Report, Span};
use crate::types::print::Printer;
use crate::typing::{Reason, Rule, TypeVariables};

impl Context<'_> {
    pub fn unify(&self, subject: &Excerpt) -> Result<View, Box<Report>> {
        let written: Vec<_> = split(subject, subject.span(), b",")
            .into_iter()
            .map(|span| equation(subject, span))
            .collect::<Result<_, _>>()?;
        self.tentatively(|| {
            let recorder = Recorder::new(self.types, subject.span(), Orientation::AsWritten);
            let mut checker = self.checker(Some(&recorder));
            let mut variables = TypeVariables::open(self.types.level());
            let mut equations = Vec::new();
            for (left, right) in &written {
                let mut translate = |side| {
                    checker
                        .translate(self.env, side, &mut variables)
                        .map_err(|error| self.report(&error))
                };
                let sides = [translate(left)?, translate(right)?];
                equations.push((
                    left.span.to(right.span),
                    sides,
                    sides.map(|side| recorder.term(self.types, side)),
                ));
            }
            let names: Vec<_> = variables
                .named
                .iter()
                .map(|(&name, &ty)| (name, recorder.term(self.types, ty)))
                .collect();
            let is_solved = equations.iter().all(|&(span, [left, right], _)| {
                checker.constrain(left, right, Reason::new(span, Rule::Annotation)).is_ok()
            });
            drop(checker);
            let trace = recorder.finish(self.types);
            let notation = Notation::new(&trace.terms, Printer::new(self.types, self.env));
            names.iter().for_each(|(name, variable)| notation.call(*variable, name));
            let narrator = Narrator { trace: &trace, subject, notation };
            let mut view = View::new("Unification", subject.clone());
            view.section("Equations");
            view.push(Table::of(&["", ""], &equations, |number, &(span, _, [left, right])| {
                Row::new(
                    span,
                    [
                        prose(format!("C{number}")),
                        formula(narrator.equation(left, right, Moment::RAISED)),
                    ],
                )
            }));
            narrator.add_steps(&mut view);
            match is_solved {
                true => narrator.add_unifier(&mut view),
                false => narrator.add_obstacle(&mut view),
            }
            Ok(view)
        })
    }
}

impl Narrator<'_> {
    fn add_unifier(&self, view: &mut View) {
        view.section("Most general unifier");
        match self.solution() {
            Some(solution) => view.push(solution),
            None => view.push(prose("The empty substitution: the sides are equal already.")),
        }
    }

    fn add_obstacle(&self, view: &mut View) {
        view.section("No unifier");
        view.push(match self.trace.failure() {
            Some(step) => {
                prose(format!("At step {}, ", step + 1)) + self.failure(step, Moment::END) + "."
            }
            None => prose(format!(
                "The sides of C{} can't be made equal.",
                self.trace.constraints.len()
            )),
        });
    }
}

fn equation(subject: &Excerpt, span: Span) -> Result<(TypeExpr, TypeExpr), Box<Report>> {
    let [left, right] = split(subject, span, b"=")[..] else {
        let span = Excerpt::new(subject.source(), span).span();
        return Err(Report::error(
            span,
            "An equation between two types is expected, such as 'a list = int list.",
        )
        .into());
    };
    let side = |span| {
        parse::type_expr(subject.source(), span).result.map_err(|error| Box::new(error.report()))
    };
    Ok((side(left)?, side(right)?))
}

/// The stretches of `span` between the `separator`s that are outside all brackets.
fn split(subject: &Excerpt, span: Span, separator: &[u8]) -> Vec<Span> {
    let text = subject.source().slice(span);
    let (mut pieces, mut start, mut depth) = (Vec::new(), span.start, 0_usize);
    for token in Lexer::new(text).filter(|token| !token.kind.is_trivia()) {
        match &text[token.range.clone()] {
            [b'(' | b'[', ..] => depth += 1,
            [.., b')' | b']'] => depth = depth.saturating_sub(1),
            sign if sign == separator && depth == 0 => {
                pieces.push(Span::new(start, span.start + token.range.start as u32));
                start = span.start + token.range.end as u32;
            }
            _ => {}
        }
    }
    pieces.push(Span::new(start, span.end));
    pieces
}
