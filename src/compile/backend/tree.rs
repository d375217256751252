//! The body of one function after simplification: closures are explicit, constants are values of
//! the machine, and variables are numbered.
//!
//! No collection happens between simplifying a function and installing its code, which is why a
//! tree can hold values.

use std::rc::Rc;

use crate::compile::ir::{Direction, Global, Mutability, Operation};
use crate::runtime::{Place, Procedure, Value};

/// Nodes live in one vector and name each other by index, so a deep tree is freed without recursion.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Entry>,
    locals: Vec<LocalFacts>,
    /// For each join, the number of exits to it.
    exits: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local(u32);

/// The handler of a `Catch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Join(u32);

/// As in [`Term`](crate::compile::ir::Term), where a variant has the same name.
pub enum Node {
    Local(Local),
    Constant(Value),
    Global(Global),
    SetGlobal(Global, NodeId),
    /// A new closure with these captures.
    Closure(Rc<Procedure>, Vec<NodeId>),
    /// A call with all of the procedure's arguments, followed by its closure if it needs that.
    Call(Rc<Procedure>, Vec<NodeId>),
    /// As `Call`, but in tail position it leaves its place on the stack, for a backtrace.
    NotedCall(Rc<Procedure>, Vec<NodeId>),
    Apply(NodeId, Vec<NodeId>),
    Operation(Operation, Vec<NodeId>),
    Let(Local, NodeId, NodeId),
    Assign(Local, NodeId),
    If(NodeId, NodeId, NodeId),
    Switch(NodeId, Cases),
    StringSwitch(NodeId, Vec<(Vec<u8>, NodeId)>, NodeId),
    Catch {
        body: NodeId,
        join: Join,
        parameters: Vec<Local>,
        handler: NodeId,
    },
    Exit(Join, Vec<NodeId>),
    Try(NodeId, Local, NodeId),
    Sequence(NodeId, NodeId),
    While(NodeId, NodeId),
    For {
        counter: Local,
        first: NodeId,
        last: NodeId,
        direction: Direction,
        body: NodeId,
    },
}

pub struct Cases {
    pub integers: Vec<(i64, NodeId)>,
    pub tags: Vec<(u8, NodeId)>,
    pub default: Option<NodeId>,
}

/// The most that evaluating a node can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It can be left out if its result isn't used.
    None,
    /// Anything but changing a local.
    Acts,
    Assigns,
}

struct Entry {
    node: Node,
    effect: Effect,
    place: Place,
    /// The procedure, if the node is known to give one of its closures.
    procedure: Option<Rc<Procedure>>,
    /// Whether the node is a constant that was written as one, rather than found to be one.
    is_literal: bool,
}

#[derive(Default)]
struct LocalFacts {
    uses: u32,
    is_mutable: bool,
}

impl Tree {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.push(node, None, false)
    }

    /// Adds a node that gives a closure of `procedure`, if there is one.
    pub fn add_closure(&mut self, node: Node, procedure: Option<Rc<Procedure>>) -> NodeId {
        self.push(node, procedure, false)
    }

    /// Says where a call, or an operation that can fail, is written.
    pub fn put_at(&mut self, node: NodeId, place: Place) -> NodeId {
        self.nodes[node.0 as usize].place = place;
        node
    }

    /// Turns a `Call` into a `NotedCall`.
    pub fn note_call(&mut self, call: NodeId) {
        let node = &mut self.nodes[call.0 as usize].node;
        if let Node::Call(procedure, arguments) = node {
            *node = Node::NotedCall(Rc::clone(procedure), std::mem::take(arguments));
        }
    }

    pub fn add_literal(&mut self, value: Value) -> NodeId {
        self.push(Node::Constant(value), None, true)
    }

    fn push(&mut self, node: Node, procedure: Option<Rc<Procedure>>, is_literal: bool) -> NodeId {
        let mut effect = node.own_effect();
        node.for_each_child(|child| effect = effect.max(self.effect(child)));
        match node {
            Node::Local(local) | Node::Assign(local, _) => self.locals[local.index()].uses += 1,
            Node::Exit(join, _) => self.exits[join.0 as usize] += 1,
            _ => {}
        }
        self.nodes.push(Entry { node, effect, place: Place::default(), procedure, is_literal });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Notes that a node will not be part of the result, so its uses of locals don't count.
    pub fn discard(&mut self, node: NodeId) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if let Node::Local(local) = self[node] {
                self.locals[local.index()].uses -= 1;
            }
            self[node].for_each_child(|child| pending.push(child));
        }
    }

    pub fn new_local(&mut self, mutability: Mutability) -> Local {
        self.locals.push(LocalFacts { uses: 0, is_mutable: mutability == Mutability::Mutable });
        Local(self.locals.len() as u32 - 1)
    }

    pub fn new_join(&mut self) -> Join {
        self.exits.push(0);
        Join(self.exits.len() as u32 - 1)
    }

    pub fn effect(&self, node: NodeId) -> Effect {
        self.nodes[node.0 as usize].effect
    }

    pub fn place(&self, node: NodeId) -> Place {
        self.nodes[node.0 as usize].place
    }

    pub fn procedure(&self, node: NodeId) -> Option<&Rc<Procedure>> {
        self.nodes[node.0 as usize].procedure.as_ref()
    }

    pub fn literal(&self, node: NodeId) -> Option<Value> {
        self.constant(node).filter(|_| self.nodes[node.0 as usize].is_literal)
    }

    pub fn constant(&self, node: NodeId) -> Option<Value> {
        match self[node] {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn integer(&self, node: NodeId) -> Option<i64> {
        self.constant(node).filter(|value| value.is_int()).map(Value::as_int)
    }

    pub fn local_count(&self) -> usize {
        self.locals.len()
    }

    pub fn uses(&self, local: Local) -> u32 {
        self.locals[local.index()].uses
    }

    pub fn is_mutable(&self, local: Local) -> bool {
        self.locals[local.index()].is_mutable
    }

    pub fn is_reached(&self, join: Join) -> bool {
        self.exits[join.0 as usize] > 0
    }
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize].node
    }
}

impl Local {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Node {
    fn own_effect(&self) -> Effect {
        use Operation::*;
        match self {
            Node::Assign(..) => Effect::Assigns,
            Node::Operation(
                Block(..) | Field(..) | FloatRecord | FloatField(_) | IsInt | Not | ArrayLength
                | StringLength,
                _,
            )
            | Node::Local(_)
            | Node::Constant(_)
            | Node::Global(_)
            | Node::Closure(..)
            | Node::Let(..)
            | Node::If(..) => Effect::None,
            _ => Effect::Acts,
        }
    }

    fn for_each_child(&self, mut visit: impl FnMut(NodeId)) {
        let mut all = |nodes: &[NodeId]| nodes.iter().copied().for_each(&mut visit);
        match *self {
            Node::Local(_) | Node::Constant(_) | Node::Global(_) => {}
            Node::SetGlobal(_, value) | Node::Assign(_, value) => all(&[value]),
            Node::Closure(_, ref nodes)
            | Node::Call(_, ref nodes)
            | Node::NotedCall(_, ref nodes)
            | Node::Operation(_, ref nodes)
            | Node::Exit(_, ref nodes) => all(nodes),
            Node::Apply(function, ref arguments) => {
                all(&[function]);
                all(arguments);
            }
            Node::Let(_, first, second)
            | Node::Catch { body: first, handler: second, .. }
            | Node::Try(first, _, second)
            | Node::Sequence(first, second)
            | Node::While(first, second) => all(&[first, second]),
            Node::If(first, second, third) | Node::For { first, last: second, body: third, .. } => {
                all(&[first, second, third]);
            }
            Node::Switch(scrutinee, ref cases) => {
                all(&[scrutinee]);
                cases.integers.iter().for_each(|&(_, case)| all(&[case]));
                cases.tags.iter().for_each(|&(_, case)| all(&[case]));
                all(cases.default.as_slice());
            }
            Node::StringSwitch(scrutinee, ref cases, default) => {
                all(&[scrutinee, default]);
                cases.iter().for_each(|&(_, case)| all(&[case]));
            }
        }
    }
}
