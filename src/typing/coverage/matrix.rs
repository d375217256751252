//! Rows of patterns, and how to split them by their first column.

use std::mem::discriminant;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::control::interrupt;
use crate::text::Symbol;
use crate::types::{Field, Path, Presence, Shape, Tag, Tags, Types};
use crate::typing::tree::{Constant, Pattern, PatternKind};

/// Linked lists of patterns. The rows that a row is split into share its tail.
#[derive(Default)]
pub(super) struct Cells<'p>(Vec<(Option<&'p Pattern>, List)>);

pub(super) type List = Option<usize>;

#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    /// One for each column. `None` is a wildcard that nobody wrote.
    pub columns: List,
    /// How many columns are not wildcards.
    pub tests: usize,
    /// The side of each `|` that this row took.
    pub choices: List,
    pub clause: usize,
    /// Means what the algorithm at work makes it mean.
    pub marked: bool,
}

/// Some rows of a matrix, each with its rank among all.
type Ranked = Vec<(usize, Row)>;

/// What tells one pattern's head from another's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// The head of a tuple, a record or `lazy`.
    Only,
    Constructor(Tag),
    Variant(Symbol),
    Char(u8),
    Integer(i64),
    Float(u64),
    String(Rc<[u8]>),
    Length(usize),
}

/// Rows without their first column, sorted by what was in it.
#[derive(Default)]
pub(super) struct Split<'p> {
    /// In order of first appearance.
    pub branches: Vec<Branch<'p>>,
    /// The rows that had a wildcard.
    default: Ranked,
    positions: FxHashMap<Key, usize>,
    /// If the column holds records, the fields that some row names.
    pub fields: Vec<Rc<Field>>,
    has_mixed_types: bool,
}

pub(super) struct Branch<'p> {
    pub key: Key,
    /// The first pattern with this head.
    pub pattern: &'p Pattern,
    rows: Vec<(usize, Row, &'p Pattern)>,
}

impl<'p> Cells<'p> {
    pub fn row(&mut self, clause: usize, pattern: &'p Pattern) -> Row {
        self.push(Row { clause, ..Row::default() }, Some(pattern))
    }

    pub fn rows(&mut self, patterns: impl IntoIterator<Item = &'p Pattern>) -> Vec<Row> {
        patterns
            .into_iter()
            .enumerate()
            .map(|(clause, pattern)| self.row(clause, pattern))
            .collect()
    }

    pub fn push(&mut self, row: Row, pattern: Option<&'p Pattern>) -> Row {
        let tests = row.tests + usize::from(pattern.and_then(strip).is_some());
        Row { columns: self.cons(pattern, row.columns), tests, ..row }
    }

    /// The first column as it was written.
    pub fn first(&self, row: Row) -> Option<&'p Pattern> {
        self.0[row.columns?].0
    }

    /// The first column, stripped, and the others.
    pub fn pop(&self, row: Row) -> (Option<&'p Pattern>, Row) {
        let (pattern, columns) =
            (self.first(row).and_then(strip), row.columns.and_then(|cell| self.0[cell].1));
        (pattern, Row { columns, tests: row.tests - usize::from(pattern.is_some()), ..row })
    }

    pub fn iter(&self, list: List) -> impl Iterator<Item = Option<&'p Pattern>> {
        std::iter::successors(list, |&cell| self.0[cell].1).map(|cell| self.0[cell].0)
    }

    /// Pass this to [`Cells::release`] to free the cells made since.
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    pub fn release(&mut self, mark: usize) {
        self.0.truncate(mark);
    }

    pub fn split(&mut self, rows: &[Row]) -> Split<'p> {
        interrupt::poll();
        let mut split = Split::default();
        let mut rank = 0..;
        for &row in rows {
            match self.pop(row) {
                (Some(choice), rest) if matches!(choice.kind, PatternKind::Or(..)) => {
                    for (leaf, rank) in leaves(choice).into_iter().zip(&mut rank) {
                        split.add(
                            rank,
                            Row { choices: self.cons(Some(leaf), rest.choices), ..rest },
                            strip(leaf),
                        );
                    }
                }
                (pattern, rest) => split.add(rank.next().unwrap_or_default(), rest, pattern),
            }
        }
        split
    }

    /// The rows that apply to a branch, with its arguments as new columns: first those that name
    /// its head, and then those that had a wildcard.
    pub fn specialise(&mut self, split: &Split<'p>, branch: &Branch<'p>) -> (Ranked, Ranked) {
        let wildcards = vec![None; split.arguments(branch.pattern).len()];
        let own = branch
            .rows
            .iter()
            .map(|&(rank, row, pattern)| (rank, self.push_all(row, &split.arguments(pattern))));
        let own = own.collect();
        (
            own,
            split
                .default
                .iter()
                .map(|&(rank, row)| (rank, self.push_all(row, &wildcards)))
                .collect(),
        )
    }

    /// The rows of [`Cells::specialise`] as one matrix.
    pub fn branch_rows(&mut self, split: &Split<'p>, branch: &Branch<'p>) -> Vec<Row> {
        let (own, others) = self.specialise(split, branch);
        own.into_iter().chain(others).map(|(_, row)| row).collect()
    }

    pub fn push_all(&mut self, row: Row, patterns: &[Option<&'p Pattern>]) -> Row {
        patterns.iter().rfold(row, |row, &pattern| self.push(row, pattern))
    }

    fn cons(&mut self, pattern: Option<&'p Pattern>, tail: List) -> List {
        self.0.push((pattern, tail));
        Some(self.0.len() - 1)
    }
}

impl<'p> Split<'p> {
    pub fn default_rows(&self) -> Vec<Row> {
        self.default.iter().map(|&(_, row)| row).collect()
    }

    pub fn retain_default(&mut self, keep: impl Fn(&Row) -> bool) {
        self.default.retain(|(_, row)| keep(row));
    }

    /// Whether the column's patterns are all of one type. Rows that assume equations which
    /// contradict each other may differ, and then no value gets this far.
    pub fn is_coherent(&self) -> bool {
        !self.has_mixed_types
    }

    /// Whether a stripped pattern without `|` could be of the column's type.
    pub fn admits(&self, pattern: &Pattern) -> bool {
        let Some(first) = self.branches.first() else { return true };
        match (&first.pattern.kind, &pattern.kind) {
            (PatternKind::Tuple(one), PatternKind::Tuple(other)) => one.len() == other.len(),
            (PatternKind::Construct(one, _), PatternKind::Construct(other, _)) => {
                (one.constants, one.blocks) == (other.constants, other.blocks)
            }
            (PatternKind::Constant(_) | PatternKind::Range(..), _) => keys(pattern)
                .next()
                .is_some_and(|key| discriminant(&key) == discriminant(&first.key)),
            (one, other) => discriminant(one) == discriminant(other),
        }
    }

    pub fn has(&self, key: &Key) -> bool {
        self.positions.contains_key(key)
    }

    /// The branch of a head, which is added if no row has it.
    pub fn branch_for(&mut self, key: Key, pattern: &'p Pattern) -> usize {
        if let PatternKind::Record(fields) = &pattern.kind {
            let is_new =
                |field: &&Rc<Field>| self.fields.iter().all(|known| known.index != field.index);
            let new: Vec<_> =
                fields.iter().map(|(field, _)| field).filter(is_new).cloned().collect();
            self.fields.splice(..0, new);
        }
        *self.positions.entry(key).or_insert_with_key(|key| {
            self.branches.push(Branch { key: key.clone(), pattern, rows: Vec::new() });
            self.branches.len() - 1
        })
    }

    /// The columns that replace a pattern of this one.
    pub fn arguments(&self, pattern: &'p Pattern) -> Vec<Option<&'p Pattern>> {
        match &pattern.kind {
            PatternKind::Record(written) => {
                self.fields.iter().map(|field| field_pattern(written, field)).collect()
            }
            _ => pattern.children().into_iter().map(Some).collect(),
        }
    }

    /// Whether every value has one of the heads, supposing that `extended` had one more constructor.
    pub fn is_complete(&self, types: &Types, extended: Option<Path>) -> bool {
        let Some(first) = self.branches.first() else { return false };
        match (&first.key, &first.pattern.kind) {
            (Key::Only, _) => true,
            (Key::Char(_), _) => self.branches.len() == 256,
            (_, PatternKind::Construct(constructor, _)) => {
                extended != Some(constructor.owner)
                    && self.branches.len() == (constructor.constants + constructor.blocks) as usize
            }
            (Key::Variant(_), _) => {
                matches!(types.head(first.pattern.ty), Shape::Variant(row) if row.closed && self.has_tags(&row.tags, |_| true))
            }
            _ => false,
        }
    }

    /// Whether there is a branch for each of the tags that are `needed`.
    pub fn has_tags(&self, tags: &Tags, needed: impl Fn(&Presence) -> bool) -> bool {
        tags.iter().all(|(tag, presence)| !needed(presence) || self.has(&Key::Variant(tag)))
    }

    fn add(&mut self, rank: usize, row: Row, pattern: Option<&'p Pattern>) {
        let Some(pattern) = pattern else { return self.default.push((rank, row)) };
        self.has_mixed_types |= !self.admits(pattern);
        for key in keys(pattern) {
            let position = self.branch_for(key, pattern);
            self.branches[position].rows.push((rank, row, pattern));
        }
    }
}

impl Branch<'_> {
    /// Whether the head is a tag that its type rules out.
    pub fn is_absent(&self, types: &Types) -> bool {
        let Key::Variant(tag) = self.key else { return false };
        matches!(types.head(self.pattern.ty), Shape::Variant(row) if row.get(tag).is_none())
    }
}

/// The pattern under its aliases, unless it is a wildcard.
pub(super) fn strip(mut pattern: &Pattern) -> Option<&Pattern> {
    while let PatternKind::Alias(inner, _) = &pattern.kind {
        pattern = inner;
    }
    (!matches!(pattern.kind, PatternKind::Any | PatternKind::Variable(_))).then_some(pattern)
}

/// The alternatives of a pattern, through any aliases.
pub(super) fn leaves(pattern: &Pattern) -> Vec<&Pattern> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match strip(pattern).map(|it| &it.kind) {
            Some(PatternKind::Or(left, right)) => pending.extend([&**right, &**left]),
            _ => found.push(pattern),
        }
    }
    found
}

/// The heads of a stripped pattern without `|`. Only a range has several.
pub(super) fn keys(pattern: &Pattern) -> impl Iterator<Item = Key> + use<> {
    let mut codes = None;
    let key = match &pattern.kind {
        PatternKind::Range(first, last) => {
            codes = Some(*first..=*last);
            None
        }
        PatternKind::Constant(Constant::Char(code)) => Some(Key::Char(*code)),
        PatternKind::Constant(
            Constant::Int(value) | Constant::Int64(value) | Constant::Nativeint(value),
        ) => Some(Key::Integer(*value)),
        PatternKind::Constant(Constant::Int32(value)) => Some(Key::Integer((*value).into())),
        PatternKind::Constant(Constant::Float(value, _)) => {
            Some(Key::Float((value + 0.0).to_bits()))
        }
        PatternKind::Constant(Constant::String(text)) => Some(Key::String(text.clone())),
        PatternKind::Construct(constructor, _) => Some(Key::Constructor(constructor.tag)),
        PatternKind::Variant(tag, _) => Some(Key::Variant(*tag)),
        PatternKind::Array(elements) => Some(Key::Length(elements.len())),
        _ => Some(Key::Only),
    };
    key.into_iter().chain(codes.into_iter().flatten().map(Key::Char))
}

pub(super) fn field_pattern<'p>(
    written: &'p [(Rc<Field>, Pattern)],
    field: &Field,
) -> Option<&'p Pattern> {
    let position = written.binary_search_by_key(&field.index, |(field, _)| field.index).ok()?;
    Some(&written[position].1)
}
