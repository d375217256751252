//! What each item of a structure did to the weak variables, noted as soon as it is checked.
//!
//! Afterwards it could not be told: once `'_a = '_b list` and `'_b = int`, the graph only says that
//! `'_a` is `int list`, and not which item is to thank for which half.

use rpds::HashTrieSet;
use rustc_hash::FxHashMap;

use super::Defined;
use crate::text::Span;
use crate::types::{Shape, Type, Types};

/// The weak variables that are still open. It is persistent, so a rejected phrase just drops its
/// copy. A variable is known by its key in the graph, and a row that can change by that of its node.
#[derive(Clone, Default)]
pub struct WeakWatch {
    open: HashTrieSet<Type>,
    /// How far [`Types::bound_since`] has been read.
    cursor: usize,
    /// A row changes without being bound, so each is compared with what it was.
    rows: Vec<(Type, RowOutline)>,
}

/// The number of a row's tags and parts, and whether it is closed.
type RowOutline = (usize, usize, bool);

#[derive(Clone)]
pub enum WeakFact {
    /// The type of a name that `definition` binds has this variable.
    Held { variable: Type, by: Defined, definition: Span },
    /// The variable became one with another, which may or may not be watched.
    Joined { variable: Type, with: Type, item: Span },
    /// The variable was given a shape, or the row was given other tags.
    Fixed { variable: Type, to: Frozen, item: Span },
}

/// A type as it was at one moment.
#[derive(Clone)]
pub struct Frozen {
    /// A copy that no unification can reach.
    pub ty: Type,
    /// Each variable of the copy, with the key that its original had.
    pub variables: Vec<(Type, Type)>,
    /// The nodes of the original that are not variables.
    pub nodes: Vec<Type>,
}

impl WeakWatch {
    /// Notes the weak variables in the types of `names`, and watches those that are new.
    pub fn note_names(
        &mut self,
        types: &Types,
        names: &[Defined],
        definition: Span,
        facts: &mut Vec<WeakFact>,
    ) {
        for name in names {
            for variable in unknowns(types, name.ty) {
                if name.expansive.is_some() || self.open.contains(&variable) {
                    self.watch(types, variable);
                    facts.push(WeakFact::Held { variable, by: *name, definition });
                }
            }
        }
    }

    /// Notes what has happened since the last call, as the doing of `item`.
    pub fn note_changes(&mut self, types: &Types, item: Span, facts: &mut Vec<WeakFact>) {
        let mut changed = types.bound_since(&mut self.cursor);
        changed.retain(|key| self.open.contains(key) && types.find(*key) != *key);
        changed.sort_unstable();
        changed.dedup();
        let rows = std::mem::take(&mut self.rows);
        changed
            .iter()
            .chain(rows.iter().map(|it| &it.0))
            .for_each(|key| _ = self.open.remove_mut(key));

        // Joins come first, so that a shape speaks of each variable by the key that it has now.
        let (joined, mut fixed): (Vec<Type>, Vec<Type>) =
            changed.into_iter().partition(|&key| types.is_var(key));
        for variable in joined.into_iter().chain(rows.iter().map(|it| it.0)) {
            let with = types.find(variable);
            facts.extend((with != variable).then_some(WeakFact::Joined { variable, with, item }));
            self.watch(types, with);
        }
        for (row, before) in rows {
            if row_outline(types, row) != Some(before) && !fixed.contains(&types.find(row)) {
                fixed.push(types.find(row));
            }
        }
        for variable in fixed {
            let to = Frozen::new(types, variable);
            to.variables.iter().for_each(|&(_, key)| self.watch(types, key));
            facts.push(WeakFact::Fixed { variable, to, item });
        }
    }

    fn watch(&mut self, types: &Types, key: Type) {
        if !self.open.contains(&key) && types.shape(key).is_variable() {
            self.open.insert_mut(types.watch(key));
            self.rows.extend(row_outline(types, key).map(|outline| (key, outline)));
        }
    }
}

impl Frozen {
    fn new(types: &Types, ty: Type) -> Frozen {
        let (mut copies, mut nodes) = (FxHashMap::default(), Vec::new());
        types.walk(&[ty], |node, _| {
            copies.insert(node, types.var());
            nodes.push(node);
            true
        });
        let variable = |key| (copies[&naming_variable(types, key)], key);
        let variables = unknowns(types, ty).into_iter().map(variable).collect();
        nodes.retain(|&node| !types.is_var(node));
        for node in &nodes {
            let copy_of = |child| copies.get(&types.find(child)).copied().unwrap_or(child);
            types.set_shape(copies[node], types.shape(*node).map(copy_of));
        }
        Frozen { ty: copies[&types.find(ty)], variables, nodes }
    }
}

/// The variable that is printed as `'_weakN` for the weak variable or row at `key`.
pub fn naming_variable(types: &Types, key: Type) -> Type {
    types.find(match types.shape(key) {
        Shape::Variant(row) => row.rest,
        _ => key,
    })
}

/// The keys of the weak variables and rows of `ty`, from left to right.
fn unknowns(types: &Types, ty: Type) -> Vec<Type> {
    let (mut found, mut rests) = (Vec::new(), Vec::new());
    types.walk(&[ty], |node, shape| {
        let name = naming_variable(types, node);
        if shape.is_variable() && types.is_weak(name) && !rests.contains(&node) {
            found.push(node);
            rests.extend((name != node).then_some(name));
        }
        true
    });
    found
}

fn row_outline(types: &Types, key: Type) -> Option<RowOutline> {
    let shape = types.shape(key);
    match &shape {
        Shape::Variant(row) => Some((row.tags.len(), shape.children().len(), row.closed)),
        _ => None,
    }
}
