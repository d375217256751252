//! `s <: t`, decided by the shapes of the two types and proved with the declarative rules.
//!
//! Two records take up to three steps, joined by S-Trans. `{x:Int; y:Cat} <: {y:Animal}` goes by
//! S-RcdPerm to `{y:Cat; x:Int}`, by S-RcdWidth to `{y:Cat}`, and then by S-RcdDepth.
//! In `std`, the one rule Sub-Record does all three.

use rustc_hash::FxHashMap;

use super::order::{Direction, Order};
use crate::calculi::derivation::{Derivation, Judgement, Rule};
use crate::calculi::error::{Fault, Obstacle, Position};
use crate::calculi::system::System;
use crate::calculi::types::{Shape, Type};
use crate::control::descend;
use crate::text::Symbol;

/// When one type will do for another. In `simple`, they may differ only where one is `Bottom`.
pub struct Relation<'a> {
    system: System,
    pub(super) order: &'a Order,
    /// The step that proves each pair, so that shared parts are visited once.
    proved: FxHashMap<(Type, Type), usize>,
    pub(super) bounds: FxHashMap<(Type, Type, Direction), Type>,
}

type Proof = Result<usize, Box<Obstacle>>;

impl<'a> Relation<'a> {
    pub fn new(system: System, order: &'a Order) -> Relation<'a> {
        Relation { system, order, proved: FxHashMap::default(), bounds: FxHashMap::default() }
    }

    pub fn system(&self) -> System {
        self.system
    }

    /// The step that lets `found` be used as `needed`, unless they are the same.
    pub fn accept(
        &mut self,
        found: Type,
        needed: Type,
        out: &mut Derivation,
    ) -> Result<Option<usize>, Fault> {
        if found == needed {
            return Ok(None);
        }
        self.prove(found, needed, out).map(Some).map_err(|obstacle| {
            if self.system.has_subtyping() {
                return Fault::NotSubtype { found, needed, obstacle };
            }
            let is_subtype = Relation::new(System::Subtyping, self.order).prove(found, needed, out);
            Fault::Unequal { found, needed, is_subtype: is_subtype.is_ok() }
        })
    }

    /// Adds a derivation of `lower <: upper` to `out`. Every call must be given the same `out`.
    pub fn prove(&mut self, lower: Type, upper: Type, out: &mut Derivation) -> Proof {
        if let Some(&step) = self.proved.get(&(lower, upper)) {
            return Ok(step);
        }
        let step = descend(|| self.by_shape(lower, upper, out))?;
        self.proved.insert((lower, upper), step);
        Ok(step)
    }

    fn by_shape(&mut self, lower: Type, upper: Type, out: &mut Derivation) -> Proof {
        let stuck = || Box::new(Obstacle { path: Vec::new(), lower, upper });
        let is_subtyping = self.system.has_subtyping();
        let (rule, premises) = match (lower.shape(), upper.shape()) {
            _ if lower == upper => ("S-Refl", Vec::new()),
            (_, Shape::Top) => ("S-Top", Vec::new()),
            (Shape::Bottom, _) => ("S-Bottom", Vec::new()),
            (Shape::Base(low), Shape::Base(high)) if is_subtyping => {
                let names = self.order.chain(*low, *high).ok_or_else(stuck)?;
                let links =
                    names[1..].iter().map(|name| ("S-Assume", Type::base(name), Vec::new()));
                return Ok(self.chain(lower, links, out));
            }
            (&Shape::Arrow(takes, gives), &Shape::Arrow(given, taken)) => {
                let argument = self.within(Position::Argument, given, takes, out)?;
                ("S-Arrow", vec![argument, self.within(Position::Result, gives, taken, out)?])
            }
            (&Shape::Ref(low), &Shape::Ref(high)) => {
                let read = self.within(Position::Contents, low, high, out)?;
                ("S-Ref", vec![read, self.within(Position::Contents, high, low, out)?])
            }
            (Shape::Record(has), Shape::Record(needs))
                if is_subtyping || same_labels(has, needs) =>
            {
                let arranged = arrange(has, needs).ok_or_else(stuck)?;
                return self.records(lower, arranged, needs, out);
            }
            _ => return Err(stuck()),
        };
        Ok(out.add(self.name(rule), Judgement::Subtype(lower, upper), premises))
    }

    fn records(
        &mut self,
        lower: Type,
        arranged: Vec<(Symbol, Type)>,
        needs: &[(Symbol, Type)],
        out: &mut Derivation,
    ) -> Proof {
        let mut fields = Vec::new();
        for (&(label, has), &(_, needed)) in arranged.iter().zip(needs) {
            fields.push(self.within(Position::Field(label), has, needed, out)?);
        }
        let record = |fields: &[(Symbol, Type)]| Type::new(Shape::Record(fields.to_vec()));
        if self.system == System::Std {
            return Ok(out.add("Sub-Record", Judgement::Subtype(lower, record(needs)), fields));
        }
        let links = [
            ("S-RcdPerm", record(&arranged), Vec::new()),
            ("S-RcdWidth", record(&arranged[..needs.len()]), Vec::new()),
            ("S-RcdDepth", record(needs), fields),
        ];
        Ok(self.chain(lower, links, out))
    }

    /// Goes up from `start` through the type of each link, skipping those that change nothing.
    fn chain(
        &self,
        start: Type,
        links: impl IntoIterator<Item = (Rule, Type, Vec<usize>)>,
        out: &mut Derivation,
    ) -> usize {
        let (mut reached, mut proof) = (start, None);
        for (rule, next, premises) in links {
            if next != reached {
                let link = out.add(rule, Judgement::Subtype(reached, next), premises);
                let join = |so_far| {
                    out.add(
                        self.name("S-Trans"),
                        Judgement::Subtype(start, next),
                        vec![so_far, link],
                    )
                };
                (reached, proof) = (next, Some(proof.map_or(link, join)));
            }
        }
        proof.unwrap_or_else(|| out.add("S-Refl", Judgement::Subtype(start, start), Vec::new()))
    }

    /// JHU's text has its own names for some rules.
    fn name(&self, rule: Rule) -> Rule {
        match (self.system, rule) {
            (System::Std, "S-Refl") => "Sub-Refl",
            (System::Std, "S-Trans") => "Sub-Trans",
            (System::Std, "S-Arrow") => "Sub-Function",
            _ => rule,
        }
    }

    fn within(
        &mut self,
        position: Position,
        lower: Type,
        upper: Type,
        out: &mut Derivation,
    ) -> Proof {
        self.prove(lower, upper, out).map_err(|mut obstacle| {
            obstacle.path.push(position);
            obstacle
        })
    }
}

pub fn same_labels(left: &[(Symbol, Type)], right: &[(Symbol, Type)]) -> bool {
    left.iter().map(|(label, _)| label).eq(right.iter().map(|(label, _)| label))
}

/// The fields of `has`, with those of `needs` first and in its order. None if one is missing.
fn arrange(has: &[(Symbol, Type)], needs: &[(Symbol, Type)]) -> Option<Vec<(Symbol, Type)>> {
    let mut spare: FxHashMap<Symbol, Type> = has.iter().copied().collect();
    let mut arranged: Vec<_> =
        needs.iter().map(|(label, _)| spare.remove_entry(label)).collect::<Option<_>>()?;
    arranged.extend(has.iter().filter(|(label, _)| spare.contains_key(label)));
    Some(arranged)
}
