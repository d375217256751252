//! The views of `simple` and `subtyping`.

use super::Proof;
use crate::calculi::checking::{Checking, Demand, Order, Relation};
use crate::calculi::derivation::Derivation;
use crate::calculi::syntax::Binding;
use crate::calculi::system::System;
use crate::calculi::types::Type;
use crate::calculi::wording::{brief, constraint};
use crate::explain::view::{Block, Excerpt, Node, Row, Table, View, code, formula, prose};

/// An explanation draws no more than this many derivations of `<:`.
const MOST_SUBTYPINGS: usize = 8;

pub fn explain_checking(proof: &Proof<'_>, checking: &Checking, binding: &Binding) -> View {
    let mut view = proof.start("Type checking");
    if !checking.derivation.steps.is_empty() {
        view.section("Types, from the parts to the whole");
        view.push(proof.parts());
    }
    if !checking.demands.is_empty() {
        view.section("What the rules ask for");
        view.push(demands(proof, &checking.demands));
    }
    view.section("Subtyping");
    let subsumptions =
        checking.derivation.steps.iter().filter(|step| ["T-Sub", "Sub"].contains(&step.rule));
    let mut roots: Vec<usize> =
        subsumptions.filter_map(|step| step.premises.last().copied()).collect();
    roots.sort_unstable();
    roots.dedup();
    for &root in roots.iter().take(MOST_SUBTYPINGS) {
        view.push(Block::Proof(Node::folded(proof, root)));
    }
    if roots.len() > MOST_SUBTYPINGS {
        view.push(prose(format!("... and {} more ...", roots.len() - MOST_SUBTYPINGS)));
    }
    let result = checking.result.as_ref().map(|typed| typed.ty);
    proof.finish(&mut view, binding, result.ok(), result);
    view
}

/// The derivation of `lower <: upper`, or the place where there is none.
pub fn subtyping(
    system: System,
    subject: &Excerpt,
    (lower, upper): (Type, Type),
    order: &Order,
) -> View {
    let mut view = View::new("Subtyping", subject.clone());
    let mut derivation = Derivation::default();
    match Relation::new(system, order).prove(lower, upper, &mut derivation) {
        Ok(root) => {
            let proof = Proof::checked(system, subject, &derivation);
            view.push(Block::Proof(Node::folded(&proof, root)));
        }
        Err(obstacle) => {
            let claim = formula(constraint(system, lower, upper));
            view.push(claim + " does not hold: " + obstacle.clause() + ".");
        }
    }
    view
}

fn demands(proof: &Proof<'_>, demands: &[Demand]) -> Table {
    let row = |_, &Demand { rule, span, found, needed, is_met }: &Demand| {
        let verdict = match (is_met, proof.system) {
            (false, _) => "fails",
            _ if found == needed => "equal",
            (_, System::Subtyping | System::Std) => "a subtype",
            (_, System::SystemF) => "equal but for names",
            _ => "Raise has any type",
        };
        let source = code(proof.subject.quote(span));
        Row::new(
            span,
            [prose(rule), source, formula(brief(&found)), formula(brief(&needed)), prose(verdict)],
        )
    };
    Table::of(&["rule", "term", "has", "needs", ""], demands, row)
}
