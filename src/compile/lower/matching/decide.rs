//! From clauses to a decision tree.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::head::{Alternative, Head, alternatives, head_count, heads, is_extension, strip};
use super::{Clause, Failure, Subject};
use crate::compile::ir::{Label, Mutability, Variable};
use crate::compile::lower::expression::{mutability, slot};
use crate::control::{descend, interrupt};
use crate::types::{Ident, RecordLayout, Tag};
use crate::typing::tree::{Pattern, PatternKind};

/// How many tests and bindings may be copied for each node of the patterns.
const COPIES_PER_NODE: usize = 8;
/// How many more may be, however small the match.
const FREE_COPIES: usize = 256;

#[derive(Default)]
pub(super) struct Tree {
    pub decisions: Vec<Decision>,
    /// The first ones are the bodies of the clauses, in order.
    pub targets: Vec<Target>,
    pub parts: Vec<Part>,
}

pub(super) type DecisionId = usize;
pub(super) type TargetId = usize;
pub(super) type PartId = usize;

pub(super) enum Decision {
    Body(usize),
    /// The body of this clause if its guard holds, and otherwise the decision.
    Guard(usize, DecisionId),
    Fail(Failure),
    Bind(Vec<(Ident, PartId)>, DecisionId),
    /// Reads parts now, because they are mutable or lazy. Others are read where they are needed.
    Read(Vec<PartId>, DecisionId),
    Switch(PartId, Vec<(Head, DecisionId)>, Option<DecisionId>),
    Jump(TargetId),
    /// The decision holds all the jumps, two or more, to the target.
    Share(TargetId, DecisionId),
}

/// A decision that may be reached along several paths.
pub(super) struct Target {
    pub label: Label,
    /// The names that those paths bind, each in its own way.
    pub parameters: Vec<Ident>,
    pub jumps: usize,
    pub decision: DecisionId,
}

/// A part of the value that is matched.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Variable(Variable),
    Tuple(Vec<PartId>),
    Field(PartId, u32, Mutability),
    /// A field of a flat record of floats.
    FloatField(PartId, u32),
    Element(PartId, usize),
    Forced(PartId),
}

pub(super) struct Decider<'t> {
    clauses: &'t [Clause<'t>],
    tree: Tree,
    part_ids: FxHashMap<Part, PartId>,
    budget: usize,
}

/// What remains to be done for a clause.
#[derive(Clone, Default)]
struct Row<'t> {
    /// Stripped patterns, the leftmost last.
    tests: Vec<(PartId, &'t Pattern)>,
    bindings: Vec<(Ident, PartId)>,
    /// Where the row leads. If `guarded`, this is a clause.
    target: TargetId,
    guarded: bool,
}

/// Some leading rows, sorted by what they ask of one part.
#[derive(Default)]
struct Split<'t> {
    rows: Vec<Row<'t>>,
    /// Each with the index of its row.
    alternatives: Vec<(usize, Alternative<'t>)>,
    /// The alternatives that apply to each head, and those that apply to any other.
    branches: Vec<(Head, Vec<usize>)>,
    default: Vec<usize>,
    positions: FxHashMap<Head, usize>,
    /// What it costs to copy `default` into a new branch.
    default_size: usize,
    head_count: Option<usize>,
}

impl<'t> Decider<'t> {
    pub fn new(clauses: &'t [Clause<'t>]) -> Decider<'t> {
        let mut decider = Decider {
            clauses,
            tree: Tree::default(),
            part_ids: FxHashMap::default(),
            budget: FREE_COPIES,
        };
        for (index, clause) in clauses.iter().enumerate() {
            clause.pattern.walk(&mut |_| decider.budget += COPIES_PER_NODE);
            let target = decider.target(clause.pattern.variables());
            decider.tree.targets[target].decision = decider.add(Decision::Body(index));
        }
        decider
    }

    /// Chooses among `patterns`, each of which comes with the index of its clause.
    pub fn root(
        &mut self,
        subject: Subject,
        patterns: impl IntoIterator<Item = (usize, &'t Pattern)>,
        failure: Failure,
    ) -> DecisionId {
        let whole = match subject {
            Subject::Value(variable) => Part::Variable(variable),
            Subject::Tuple(parts) => {
                Part::Tuple(parts.into_iter().map(|it| self.part(Part::Variable(it))).collect())
            }
        };
        let whole = self.part(whole);
        let row = |(target, pattern): (usize, &'t Pattern)| {
            let mut row =
                Row { target, guarded: self.clauses[target].guard.is_some(), ..Row::default() };
            row.push(whole, pattern);
            row
        };
        let rows = patterns.into_iter().map(row).collect();
        self.share(
            Vec::new(),
            |this, fail| this.decide(rows, fail),
            |this| this.add(Decision::Fail(failure)),
        )
    }

    pub fn finish(self) -> Tree {
        self.tree
    }

    fn decide(&mut self, rows: VecDeque<Row<'t>>, fail: TargetId) -> DecisionId {
        descend(|| self.decide_here(rows, fail))
    }

    fn decide_here(&mut self, mut rows: VecDeque<Row<'t>>, fail: TargetId) -> DecisionId {
        let Some(first) = rows.pop_front() else { return self.jump(fail) };
        let Some(&(part, _)) = first.tests.last() else {
            let outcome = if first.guarded {
                let otherwise = self.decide(rows, fail);
                self.add(Decision::Guard(first.target, otherwise))
            } else {
                self.jump(first.target)
            };
            return self.add(Decision::Bind(first.bindings, outcome));
        };
        let mut split = Split::default();
        if let Err(first) = split.take(first, part, &mut self.budget) {
            return self.or_else(|this, fail| this.join(first, fail), rows, fail);
        }
        while let Some(row) = rows.pop_front() {
            if row.tests.is_empty() && !row.guarded && split.head_count != Some(1) {
                // This row always matches, so the later ones are dead. It becomes the fallback that
                // every branch jumps to, which is cheaper than a copy of it in each.
                rows = VecDeque::from([row]);
                break;
            }
            if let Err(row) = split.take(row, part, &mut self.budget) {
                rows.push_front(row);
                break;
            }
        }
        self.or_else(|this, fail| this.switch(part, split, fail), rows, fail)
    }

    /// Tries `first`, and `rows` if that fails.
    fn or_else(
        &mut self,
        first: impl FnOnce(&mut Self, TargetId) -> DecisionId,
        rows: VecDeque<Row<'t>>,
        fail: TargetId,
    ) -> DecisionId {
        if rows.is_empty() {
            first(self, fail)
        } else {
            self.share(Vec::new(), first, |this| this.decide(rows, fail))
        }
    }

    /// Matches the alternatives of the row's first test, and then the rest of it in one place.
    fn join(&mut self, mut row: Row<'t>, fail: TargetId) -> DecisionId {
        let Some((part, pattern)) = row.tests.pop() else { return self.decide([row].into(), fail) };
        let choose = |this: &mut Self, target| {
            let rows =
                alternatives(pattern).into_iter().map(|Alternative { names, pattern }| Row {
                    tests: pattern.map(|pattern| (part, pattern)).into_iter().collect(),
                    bindings: names.into_iter().map(|name| (name, part)).collect(),
                    target,
                    guarded: false,
                });
            this.decide(rows.collect(), fail)
        };
        self.share(pattern.variables(), choose, |this| this.decide([row].into(), fail))
    }

    fn switch(&mut self, part: PartId, mut split: Split<'t>, fail: TargetId) -> DecisionId {
        let complete = split.head_count == Some(split.branches.len());
        let (groups, heads) = split.merge_branches();
        let default = (!complete).then(|| std::mem::take(&mut split.default));
        let mut copies = vec![0; split.rows.len()];
        for &entry in groups.iter().chain(&default).flatten() {
            copies[split.alternatives[entry].0] += 1;
        }
        let mut branch = |this: &mut Self, entries: &[usize]| {
            let mut read = Vec::new();
            let rows = entries.iter().map(|&entry| {
                interrupt::poll();
                let (index, alternative) = &split.alternatives[entry];
                copies[*index] -= 1;
                let original = &mut split.rows[*index];
                let mut row =
                    if copies[*index] == 0 { std::mem::take(original) } else { original.clone() };
                this.specialise(&mut row, part, alternative, &mut read);
                row
            });
            let rows = rows.collect();
            let decision = this.decide(rows, fail);
            if read.is_empty() { decision } else { this.add(Decision::Read(read, decision)) }
        };
        let mut targets = Vec::new();
        for entries in &groups {
            let target = self.target(Vec::new());
            self.tree.targets[target].decision = branch(self, entries);
            targets.push(target);
        }
        let default = default.map(|entries| branch(self, &entries));
        let cases =
            heads.into_iter().map(|(head, group)| (head, self.jump(targets[group]))).collect();
        let switch = self.add(Decision::Switch(part, cases, default));
        targets.into_iter().fold(switch, |inner, target| self.enclose(target, inner))
    }

    /// Gives the row what the alternative still asks for, once the head of `part` is known.
    fn specialise(
        &mut self,
        row: &mut Row<'t>,
        part: PartId,
        alternative: &Alternative<'t>,
        read: &mut Vec<PartId>,
    ) {
        row.bindings.extend(alternative.names.iter().map(|&name| (name, part)));
        let Some(pattern) = alternative.pattern else { return };
        let children = pattern.children();
        let parts: Vec<_> =
            (0..children.len()).map(|index| self.child(part, pattern, index)).collect();
        for (&inner, child) in parts.iter().zip(&children) {
            match self.tree.parts[inner] {
                Part::Forced(_) => read.push(inner),
                _ if matches!(child.kind, PatternKind::Any) => {}
                Part::Field(_, _, Mutability::Mutable)
                | Part::FloatField(..)
                | Part::Element(..) => read.push(inner),
                _ => {}
            }
        }
        parts.into_iter().zip(children).rev().for_each(|(inner, child)| row.push(inner, child));
    }

    /// The part that a pattern's child is matched against.
    fn child(&mut self, parent: PartId, pattern: &Pattern, index: usize) -> PartId {
        let field = |index: usize| Part::Field(parent, index as u32, Mutability::Immutable);
        self.part(match &pattern.kind {
            _ if let Part::Tuple(parts) = &self.tree.parts[parent] => return parts[index],
            PatternKind::Construct(it, _) if it.inline_record || it.tag == Tag::Unboxed => {
                return parent;
            }
            PatternKind::Record(fields) => match &fields[index].0 {
                field if field.layout == RecordLayout::Unboxed => return parent,
                field if field.layout == RecordLayout::Floats => {
                    Part::FloatField(parent, slot(field))
                }
                field => Part::Field(parent, slot(field), mutability(field)),
            },
            PatternKind::Array(_) => Part::Element(parent, index),
            PatternKind::Lazy(_) => Part::Forced(parent),
            PatternKind::Variant(..) => field(1),
            _ => field(index + usize::from(is_extension(pattern))),
        })
    }

    /// Builds `first`, which may jump to a new target, and then the target if it does.
    fn share(
        &mut self,
        parameters: Vec<Ident>,
        first: impl FnOnce(&mut Self, TargetId) -> DecisionId,
        shared: impl FnOnce(&mut Self) -> DecisionId,
    ) -> DecisionId {
        let target = self.target(parameters);
        let first = first(self, target);
        if self.tree.targets[target].jumps > 0 {
            self.tree.targets[target].decision = shared(self);
        }
        self.enclose(target, first)
    }

    fn enclose(&mut self, target: TargetId, inner: DecisionId) -> DecisionId {
        if self.tree.targets[target].jumps > 1 {
            self.add(Decision::Share(target, inner))
        } else {
            inner
        }
    }

    fn target(&mut self, parameters: Vec<Ident>) -> TargetId {
        self.tree.targets.push(Target { label: Label::fresh(), parameters, jumps: 0, decision: 0 });
        self.tree.targets.len() - 1
    }

    fn jump(&mut self, target: TargetId) -> DecisionId {
        self.tree.targets[target].jumps += 1;
        self.add(Decision::Jump(target))
    }

    fn add(&mut self, decision: Decision) -> DecisionId {
        self.tree.decisions.push(decision);
        self.tree.decisions.len() - 1
    }

    fn part(&mut self, part: Part) -> PartId {
        *self.part_ids.entry(part).or_insert_with_key(|part| {
            self.tree.parts.push(part.clone());
            self.tree.parts.len() - 1
        })
    }
}

impl<'t> Row<'t> {
    fn push(&mut self, part: PartId, pattern: &'t Pattern) {
        let test = strip(pattern, |ident| self.bindings.push((ident, part)));
        self.tests.extend(test.map(|pattern| (part, pattern)));
    }
}

impl<'t> Split<'t> {
    /// Adds a row, or hands it back if that takes a copy which is forbidden or beyond the budget.
    fn take(&mut self, mut row: Row<'t>, part: PartId, budget: &mut usize) -> Result<(), Row<'t>> {
        let position = row.tests.iter().rposition(|(tested, _)| *tested == part);
        // What the row asks of this part makes sense only once a GADT to its left has matched.
        let to_the_left = position.map_or(&[][..], |position| &row.tests[position + 1..]);
        if to_the_left.iter().any(|(_, pattern)| pattern.has_generalized_constructor()) {
            return Err(row);
        }
        let alternatives = match position {
            Some(position) => alternatives(row.tests[position].1),
            None => vec![Alternative { names: Vec::new(), pattern: None }],
        };
        let heads: Vec<_> = alternatives.iter().map(|it| it.pattern.map(heads)).collect();
        let size = row.tests.len() + row.bindings.len() - usize::from(position.is_some());
        let everywhere = self.branches.len() + usize::from(self.head_count != Some(1));
        let places: usize = heads.iter().map(|it| it.as_ref().map_or(everywhere, Vec::len)).sum();
        let new =
            || heads.iter().flatten().flatten().filter(|&head| !self.positions.contains_key(head));
        let cost = (places - 1) * size + new().count() * self.default_size;
        let may_alias = new().any(|head| matches!(head, Head::Extension { .. }))
            && (places > 1 || !self.branches.is_empty());
        if may_alias || cost > *budget || row.guarded && places > 1 {
            return Err(row);
        }
        *budget -= cost;
        position.map(|position| row.tests.remove(position));
        for (alternative, heads) in alternatives.into_iter().zip(heads) {
            self.head_count = self.head_count.or(alternative.pattern.and_then(head_count));
            self.distribute(heads, size + 1);
            self.alternatives.push((self.rows.len(), alternative));
        }
        self.rows.push(row);
        Ok(())
    }

    /// Puts the next alternative in the branches of its heads, or in all branches.
    fn distribute(&mut self, heads: Option<Vec<Head>>, size: usize) {
        let entry = self.alternatives.len();
        let Some(heads) = heads else {
            self.branches.iter_mut().for_each(|(_, entries)| entries.push(entry));
            self.default.push(entry);
            self.default_size += size;
            return;
        };
        for head in heads {
            let position = *self.positions.entry(head).or_insert_with_key(|head| {
                self.branches.push((head.clone(), self.default.clone()));
                self.branches.len() - 1
            });
            self.branches[position].1.push(entry);
        }
    }

    /// The distinct branches, and the one that each head takes: `'a' .. 'z'` and `A _ | B` need one.
    fn merge_branches(&mut self) -> (Vec<Vec<usize>>, Vec<(Head, usize)>) {
        let (mut groups, mut heads) = (Vec::new(), Vec::new());
        let mut known: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        for (head, entries) in std::mem::take(&mut self.branches) {
            let rows = entries.iter().map(|&entry| {
                let (row, Alternative { names, pattern }) = &self.alternatives[entry];
                let mut children = pattern.iter().flat_map(|it| it.children());
                (names.is_empty() && children.all(|it| matches!(it.kind, PatternKind::Any)))
                    .then_some(*row)
            });
            let group = match rows.collect() {
                Some(rows) => *known.entry(rows).or_insert(groups.len()),
                None => groups.len(),
            };
            if group == groups.len() {
                groups.push(entries);
            }
            heads.push((head, group));
        }
        (groups, heads)
    }
}
