//! The union-find table under all types, and its snapshots.
//!
//! A rollback undoes the changes to the nodes that existed at the snapshot, and leaves younger
//! nodes alone. They are garbage, unless they belong to a library module that the failed phrase
//! was the first to name, which is how that module survives.

use ena::snapshot_vec::UndoLog;
use ena::undo_log::{Rollback, UndoLogs, VecLog};
use ena::unify::{
    InPlace, NoError, UnificationStorage, UnificationTableStorage, UnifyKey, UnifyValue,
};

use super::levels::OUTERMOST;
use super::{Assumptions, Level, Shape, Types};
use crate::control::interrupt::{self, Abandoned};

/// The most nodes that one phrase may create: about a gigabyte.
const NODES_PER_PHRASE: usize = 20_000_000;
const NODES_BETWEEN_POLLS: usize = 1 << 10;

/// A node of the graph. Two different keys may have been unified: compare with [`Types::same`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

#[derive(Clone, Debug)]
pub struct Node {
    /// The key that stands for the class. ena picks its roots by rank, but which of two variables
    /// outlives their union decides the name that is printed, so the survivor is recorded here.
    pub id: Type,
    pub level: Level,
    /// The level of the innermost [equation](super::equations) that the node relies on, or 0.
    pub scope: Level,
    pub shape: Shape,
}

/// A state to return to. Snapshots nest, and closing one closes those taken after it.
#[must_use]
pub struct Snapshot {
    depth: usize,
    undo_length: usize,
    nodes: usize,
    level: Level,
    assumptions: Assumptions,
    rectypes: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    table: UnificationTableStorage<Type>,
    journal: Journal,
    /// The nodes below this index may belong to the library, and are never freed.
    pinned: usize,
    /// The variables below this index are watched. Few of them are ever bound.
    watched: usize,
    /// Each watched variable that was bound, in order, even if that was undone.
    bound: Vec<Type>,
}

#[derive(Default)]
struct Journal {
    undo: Vec<Undo>,
    /// The number of nodes at each open snapshot.
    open: Vec<usize>,
}

impl Types {
    /// The key that stands for everything unified with `ty`.
    pub fn find(&self, ty: Type) -> Type {
        self.read(ty, |node| node.id)
    }

    /// Whether the two are one node.
    pub fn same(&self, left: Type, right: Type) -> bool {
        self.find(left) == self.find(right)
    }

    pub fn shape(&self, ty: Type) -> Shape {
        self.read(ty, |node| node.shape.clone())
    }

    pub fn is_var(&self, ty: Type) -> bool {
        self.read(ty, |node| matches!(node.shape, Shape::Var(_)))
    }

    pub fn level_of(&self, ty: Type) -> Level {
        self.read(ty, |node| node.level)
    }

    pub fn make_at(&self, level: Level, shape: Shape) -> Type {
        let index = self.graph.borrow().table.len();
        if index.is_multiple_of(NODES_BETWEEN_POLLS) {
            interrupt::poll();
            let start = self.graph.borrow().journal.open.first().copied();
            if start.is_some_and(|start| index - start > NODES_PER_PHRASE) {
                interrupt::abandon(Abandoned::TypesTooLarge);
            }
        }
        let Graph { table, journal, .. } = &mut *self.graph.borrow_mut();
        table.with_log(journal).new_key(Node { id: Type(index as u32), level, scope: 0, shape })
    }

    pub fn set_shape(&self, ty: Type, shape: Shape) {
        let (id, level, scope) = self.read(ty, |node| (node.id, node.level, node.scope));
        self.write(Node { id, level, scope, shape });
    }

    pub(super) fn set_scope(&self, ty: Type, scope: Level) {
        self.write(Node { scope, ..self.node(ty) });
    }

    pub fn set_level(&self, ty: Type, level: Level) {
        self.write(Node { level, ..self.node(ty) });
    }

    /// Makes `from` another key for `to`, with no check.
    pub fn link(&self, from: Type, to: Type) {
        let (id, is_var) = self.read(from, |node| (node.id, matches!(node.shape, Shape::Var(_))));
        let Graph { table, journal, watched, bound, .. } = &mut *self.graph.borrow_mut();
        if is_var && (id.0 as usize) < *watched {
            bound.push(id);
        }
        table.with_log(journal).union(from, to);
    }

    /// Has [`Types::bound_since`] tell when this variable is bound. Gives its key.
    pub fn watch(&self, variable: Type) -> Type {
        let variable = self.find(variable);
        let watched = &mut self.graph.borrow_mut().watched;
        *watched = (variable.0 as usize + 1).max(*watched);
        variable
    }

    /// The keys of the watched variables that were bound since `cursor`, which it moves on. There
    /// may be others among them, so they are only to be looked up.
    pub fn bound_since(&self, cursor: &mut usize) -> Vec<Type> {
        let bound = &self.graph.borrow().bound;
        bound[std::mem::replace(cursor, bound.len())..].to_vec()
    }

    pub fn snapshot(&self) -> Snapshot {
        let Graph { table, journal, .. } = &mut *self.graph.borrow_mut();
        let (depth, undo_length, nodes) = (journal.open.len(), journal.undo.len(), table.len());
        journal.open.push(nodes);
        Snapshot {
            depth,
            undo_length,
            nodes,
            level: self.level(),
            assumptions: self.assumptions(),
            rectypes: self.rectypes(),
        }
    }

    /// Keeps what was done since `snapshot`.
    pub fn commit(&self, snapshot: Snapshot) {
        let journal = &mut self.graph.borrow_mut().journal;
        journal.open.truncate(snapshot.depth);
        // An outer snapshot needs only the changes to nodes that are older than it.
        journal
            .undo
            .split_off(snapshot.undo_length)
            .into_iter()
            .for_each(|entry| journal.push(entry));
    }

    /// Returns every older type, and the current level, to what they were at `snapshot`.
    pub fn rollback(&self, snapshot: Snapshot) {
        if self.undo(snapshot) {
            self.definitions.forget_derived();
        }
    }

    /// Rolls back, and frees the nodes made since: no type from after `snapshot` may be used again.
    pub fn discard(&self, snapshot: Snapshot) {
        let nodes = snapshot.nodes;
        self.undo(snapshot);
        self.definitions.forget_derived();
        self.shortcuts.take();
        self.forget_weak_names_from(Type(nodes as u32));
        let Graph { table, pinned, .. } = &mut *self.graph.borrow_mut();
        let garbage = nodes.max(*pinned)..table.len();
        garbage.rev().for_each(|index| table.reverse(UndoLog::NewElem(index)));
    }

    /// Runs `attempt`, and undoes its effect on types whatever its result.
    pub fn probe<T>(&self, attempt: impl FnOnce() -> T) -> T {
        let snapshot = self.snapshot();
        let result = attempt();
        self.undo(snapshot);
        result
    }

    /// Runs `attempt`, and undoes its effect on types if it fails.
    pub fn commit_if_ok<T, E>(&self, attempt: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let snapshot = self.snapshot();
        let result = attempt();
        if result.is_ok() {
            self.commit(snapshot);
        } else {
            self.undo(snapshot);
        }
        result
    }

    /// Runs `load` at the outermost level, as if no phrase were being checked. What it makes
    /// outlives any rollback, provided that it unifies only types of its own.
    pub fn isolated<T>(&self, load: impl FnOnce() -> T) -> T {
        let rectypes = self.rectypes.replace(false);
        let result = self.assuming(Assumptions::default(), || self.at_level(OUTERMOST, load));
        self.rectypes.set(rectypes);
        let graph = &mut *self.graph.borrow_mut();
        graph.pinned = graph.table.len();
        result
    }

    pub(super) fn node(&self, ty: Type) -> Node {
        self.read(ty, Node::clone)
    }

    #[inline]
    fn read<T>(&self, ty: Type, look: impl Fn(&Node) -> T) -> T {
        let Graph { table, journal, .. } = &mut *self.graph.borrow_mut();
        match table.try_probe_value(ty) {
            Some(root) => look(root),
            None => look(&table.with_log(journal).inlined_probe_value(ty)),
        }
    }

    fn write(&self, node: Node) {
        let Graph { table, journal, .. } = &mut *self.graph.borrow_mut();
        table.with_log(journal).union_value(node.id, node);
    }

    /// Tells whether there was anything to undo.
    fn undo(&self, snapshot: Snapshot) -> bool {
        let Graph { table, journal, .. } = &mut *self.graph.borrow_mut();
        journal.open.truncate(snapshot.depth);
        self.level.set(snapshot.level);
        self.assumptions.replace(snapshot.assumptions);
        self.rectypes.set(snapshot.rectypes);
        let mut changed = false;
        for entry in journal.undo.drain(snapshot.undo_length..).rev() {
            if changes_node_below(&entry, snapshot.nodes) {
                table.reverse(entry);
                changed = true;
            }
        }
        if changed {
            self.shortcuts.take();
        }
        changed
    }
}

fn changes_node_below(entry: &Undo, nodes: usize) -> bool {
    matches!(entry, UndoLog::SetElem(index, _) if *index < nodes)
}

impl UndoLogs<Undo> for Journal {
    fn num_open_snapshots(&self) -> usize {
        self.open.len()
    }

    fn push(&mut self, entry: Undo) {
        if self.open.last().is_some_and(|&nodes| changes_node_below(&entry, nodes)) {
            self.undo.push(entry);
        }
    }

    fn clear(&mut self) {
        self.undo.clear();
    }
}

/// ena does not export the type of its log entries, so it is read off the default store.
type Undo = <InPlace<Type> as Logged>::Entry;

trait Logged {
    type Entry;
}

impl<Entry> Logged for InPlace<Type, UnificationStorage<Type>, VecLog<Entry>> {
    type Entry = Entry;
}

impl UnifyKey for Type {
    type Value = Node;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Type {
        Type(index)
    }

    fn tag() -> &'static str {
        "Type"
    }
}

impl UnifyValue for Node {
    type Error = NoError;

    fn unify_values(other: &Node, survivor: &Node) -> Result<Node, NoError> {
        Ok(Node { scope: survivor.scope.max(other.scope), ..survivor.clone() })
    }
}
