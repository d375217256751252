//! From a term to a tree, in one pass that propagates constants, converts closures and inlines.
//!
//! A function is simplified when it is first called, and by then the globals that it mentions have
//! their values. So there is no table of approximations to keep between phrases: `List.map` is a
//! global, hence a constant block; its field is a constant closure; and that says which procedure
//! to call, and holds the source to inline.

mod calls;
mod closures;
mod fold;
mod tails;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sources::{Origin, Source, Sources};
use super::tree::{Cases, Effect, Join, Local, Node, NodeId, Tree};
use crate::compile::ir::{
    Catch, Constant, For, IntegerOperation, Label, Mutability, Operation, Raising, Switch, Term,
    Variable,
};
use crate::control::descend;
use crate::runtime::{BoxedKind, Machine, Place, Procedure, Value};

/// A function ready to be emitted.
pub struct Simplified {
    pub tree: Tree,
    /// The closure comes last, if the function needs it.
    pub parameters: Vec<Local>,
    pub body: NodeId,
}

pub fn simplify_function(
    machine: &mut Machine,
    sources: &mut Sources,
    source: &Source,
) -> Simplified {
    let mut simplifier = Simplifier::new(machine, sources, source.generation);
    let count = source.function.parameters.len() + usize::from(source.needs_closure());
    let parameters: Vec<Local> =
        (0..count).map(|_| simplifier.tree.new_local(Mutability::Immutable)).collect();
    let bindings = parameters.iter().map(|&local| Binding::Local(local, None)).collect();
    let body = simplifier.body(source, bindings);
    Simplified { tree: simplifier.tree, parameters, body }
}

/// Simplifies a closed term, as the body of a function that ignores its argument.
pub fn simplify_phrase(machine: &mut Machine, sources: &mut Sources, term: &Term) -> Simplified {
    let mut simplifier = Simplifier::new(machine, sources, 0);
    simplifier.scope.escaping = escaping_variables(term);
    // The phrase makes no tail call, so that it is in the backtrace.
    let (value, result) = (simplifier.term(term), simplifier.tree.new_local(Mutability::Immutable));
    let read = simplifier.tree.add(Node::Local(result));
    let body = simplifier.tree.add(Node::Let(result, value, read));
    Simplified { tree: simplifier.tree, parameters: Vec::new(), body }
}

struct Simplifier<'a> {
    machine: &'a mut Machine,
    sources: &'a mut Sources,
    generation: u8,
    tree: Tree,
    scope: Scope,
    /// The procedures whose bodies are being simplified: the function's own, then those inlined.
    entered: Vec<usize>,
    /// The number of inlined calls around the current term.
    inlining: usize,
    /// The place of the innermost of those.
    inlined_at: Place,
    /// How much more may be inlined into the outermost inlined call.
    fuel: usize,
}

/// The names of one function's body.
#[derive(Default)]
struct Scope {
    variables: FxHashMap<Variable, Binding>,
    labels: FxHashMap<Label, Join>,
    /// The variables that are used other than to read or write a field.
    escaping: FxHashSet<Variable>,
    /// The locals that hold an exception that a `try` caught.
    caught: Vec<Local>,
}

/// What a variable stands for. A procedure is given where the value is known to be its closure.
#[derive(Clone)]
enum Binding {
    Constant(Value),
    Local(Local, Option<Rc<Procedure>>),
    /// A field of a closure.
    Captured(Local, u32, Option<Rc<Procedure>>),
    /// A block that never escapes, so that its fields are variables: a local `ref`, above all.
    Fields(Rc<[Binding]>),
}

/// `let`s that are yet to be wrapped around their body, outermost first. One without a local is
/// only evaluated.
type Prelude = Vec<(Option<Local>, NodeId)>;

impl<'a> Simplifier<'a> {
    fn new(machine: &'a mut Machine, sources: &'a mut Sources, generation: u8) -> Self {
        let (tree, scope) = Default::default();
        Simplifier {
            machine,
            sources,
            generation,
            tree,
            scope,
            entered: Vec::new(),
            inlining: 0,
            inlined_at: Place::default(),
            fuel: 0,
        }
    }

    /// A function's body, given its arguments and then, if it needs that, its closure.
    fn body(&mut self, source: &Source, arguments: Vec<Binding>) -> NodeId {
        let function = &source.function;
        let closure = || match arguments.last() {
            Some(&Binding::Local(local, _)) => local,
            _ => unreachable!("a closure is passed in a local"),
        };
        let environment = source.environment.iter().map(|(variable, origin)| {
            let binding = match origin {
                Origin::Integer(value) => Binding::Constant(*value),
                Origin::Kept(global) => {
                    Binding::Constant(self.machine.runtime.heap.global(*global).expect("kept"))
                }
                Origin::Captured(field, procedure) => {
                    Binding::Captured(closure(), *field, procedure.clone())
                }
                Origin::Itself => Binding::Local(closure(), Some(Rc::clone(&source.procedure))),
            };
            (*variable, binding)
        });
        let mut variables: FxHashMap<_, _> = environment.collect();
        variables.extend(function.parameters.iter().copied().zip(arguments));
        let scope =
            Scope { variables, escaping: escaping_variables(&function.body), ..Scope::default() };
        let outer = std::mem::replace(&mut self.scope, scope);
        self.entered.push(source.procedure.index());
        let body = self.term(&function.body);
        self.entered.pop();
        self.scope = outer;
        body
    }

    fn term(&mut self, term: &Term) -> NodeId {
        descend(|| self.term_here(term))
    }

    fn term_here(&mut self, term: &Term) -> NodeId {
        match term {
            Term::Variable(variable) => self.read(&self.binding(*variable)),
            Term::Constant(constant) => self.literal(constant),
            Term::Global(global) => {
                let value = self.machine.runtime.heap.global(*global);
                self.tree.add(value.map_or(Node::Global(*global), Node::Constant))
            }
            Term::SetGlobal(global, value) => {
                let value = self.term(value);
                self.tree.add(Node::SetGlobal(*global, value))
            }
            Term::Function(function) => self.closure(function),
            Term::Apply(function, arguments) => self.application(function, arguments, None),
            Term::At(site, term) => match &**term {
                Term::Apply(function, arguments) => {
                    self.application(function, arguments, Some(*site))
                }
                _ => {
                    let place = self.machine.runtime.backtrace.new_place(*site, self.inlined_at);
                    let node = self.term(term);
                    self.tree.put_at(node, place)
                }
            },
            Term::Operation(operation, operands) => self.operation(*operation, operands),
            Term::Let(..) | Term::LetRec(..) | Term::Sequence(..) => self.block(term),
            Term::If(condition, then, otherwise) => {
                let condition = self.term(condition);
                if let Some(value) = self.tree.constant(condition) {
                    return self.term(if value.as_bool() { then } else { otherwise });
                }
                let node = Node::If(condition, self.term(then), self.term(otherwise));
                self.tree.add(node)
            }
            Term::Switch(switch) => self.switch(switch),
            Term::StringSwitch(scrutinee, cases, default) => {
                let cases =
                    cases.iter().map(|(text, case)| (text.clone(), self.term(case))).collect();
                let node = Node::StringSwitch(self.term(scrutinee), cases, self.term(default));
                self.tree.add(node)
            }
            Term::Catch(catch) => self.catch(catch),
            Term::Exit(label, arguments) => {
                let node = Node::Exit(self.scope.labels[label], self.terms(arguments));
                self.tree.add(node)
            }
            Term::Try(body, variable, handler) => {
                let (body, exception) = (self.term(body), self.declare(*variable));
                self.scope.caught.push(exception);
                let node = Node::Try(body, exception, self.term(handler));
                self.scope.caught.pop();
                let node = self.tree.add(node);
                self.tree.put_at(node, self.inlined_at)
            }
            Term::While(condition, body) => {
                let node = Node::While(self.term(condition), self.term(body));
                self.tree.add(node)
            }
            Term::For(repeat) => {
                let For { counter, first, last, direction, body } = &**repeat;
                let (first, last, counter) =
                    (self.term(first), self.term(last), self.declare(*counter));
                let body = self.term(body);
                self.tree.add(Node::For { counter, first, last, direction: *direction, body })
            }
        }
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<NodeId> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn constant(&mut self, value: Value) -> NodeId {
        self.tree.add(Node::Constant(value))
    }

    fn literal(&mut self, constant: &Constant) -> NodeId {
        let heap = &mut self.machine.runtime.heap;
        let value = match *constant {
            Constant::Int(value) => Value::int(value),
            Constant::Float(value) => heap.new_float(value),
            Constant::String(ref bytes) => heap.new_string(bytes),
            Constant::Int32(value) => heap.new_boxed_int(BoxedKind::Int32, value.into()),
            Constant::Nativeint(value) => heap.new_boxed_int(BoxedKind::Nativeint, value),
            Constant::Int64(value) => heap.new_boxed_int(BoxedKind::Int64, value),
            Constant::Exception(exception) => heap.predefined(exception),
            Constant::Builtin(builtin) => self.machine.builtin(builtin),
        };
        self.tree.add_literal(value)
    }

    fn binding(&self, variable: Variable) -> Binding {
        self.scope.variables.get(&variable).expect("a variable is used inside its scope").clone()
    }

    fn read(&mut self, binding: &Binding) -> NodeId {
        let (node, procedure) = match binding {
            Binding::Constant(value) => (Node::Constant(*value), &None),
            Binding::Local(local, procedure) => (Node::Local(*local), procedure),
            Binding::Captured(closure, field, procedure) => {
                let closure = self.tree.add(Node::Local(*closure));
                (
                    Node::Operation(Operation::Field(*field, Mutability::Immutable), vec![closure]),
                    procedure,
                )
            }
            Binding::Fields(_) => unreachable!("a block that escapes is not taken apart"),
        };
        self.tree.add_closure(node, procedure.clone())
    }

    /// A new local for a variable about which nothing is known.
    fn declare(&mut self, variable: Variable) -> Local {
        let local = self.tree.new_local(Mutability::Immutable);
        self.scope.variables.insert(variable, Binding::Local(local, None));
        local
    }

    /// Gives a node's value a name, unless it has one.
    fn name(&mut self, value: NodeId, prelude: &mut Prelude) -> Binding {
        let procedure = self.tree.procedure(value).cloned();
        match self.tree[value] {
            Node::Constant(value) => Binding::Constant(value),
            Node::Local(local) if !self.tree.is_mutable(local) => {
                self.tree.discard(value);
                Binding::Local(local, procedure)
            }
            _ => Binding::Local(self.store(value, Mutability::Immutable, prelude), procedure),
        }
    }

    fn store(&mut self, value: NodeId, mutability: Mutability, prelude: &mut Prelude) -> Local {
        let local = self.tree.new_local(mutability);
        prelude.push((Some(local), value));
        local
    }

    /// Puts the prelude before `body`, less what turned out to be unused.
    fn wrap(&mut self, prelude: Prelude, body: NodeId) -> NodeId {
        prelude.into_iter().rfold(body, |body, (local, value)| {
            match local.filter(|&local| self.tree.uses(local) > 0) {
                Some(local) if matches!(self.tree[body], Node::Local(result) if result == local) => value,
                Some(local) => self.tree.add(Node::Let(local, value, body)),
                None if self.tree.effect(value) == Effect::None => {
                    self.tree.discard(value);
                    body
                }
                None => self.tree.add(Node::Sequence(value, body)),
            }
        })
    }

    /// A run of `let`s and statements.
    fn block(&mut self, mut term: &Term) -> NodeId {
        let mut prelude = Prelude::new();
        loop {
            term = match term {
                Term::Let(variable, value, body) => {
                    let binding = self.definition(*variable, value, &mut prelude);
                    self.scope.variables.insert(*variable, binding);
                    body
                }
                Term::LetRec(definitions, body) => {
                    self.recursive_definitions(definitions, &mut prelude);
                    body
                }
                Term::Sequence(first, second) => {
                    prelude.push((None, self.term(first)));
                    second
                }
                _ => break,
            };
        }
        let body = self.term(term);
        self.wrap(prelude, body)
    }

    fn definition(&mut self, variable: Variable, value: &Term, prelude: &mut Prelude) -> Binding {
        let Term::Operation(Operation::Block(_, mutability), fields) = value else {
            let value = self.term(value);
            return self.name(value, prelude);
        };
        if self.scope.escaping.contains(&variable) {
            let value = self.term(value);
            return self.name(value, prelude);
        }
        let fields = fields.iter().rev().map(|field| match (self.term(field), mutability) {
            (field, Mutability::Immutable) => self.name(field, prelude),
            (field, Mutability::Mutable) => {
                Binding::Local(self.store(field, *mutability, prelude), None)
            }
        });
        let mut fields: Vec<Binding> = fields.collect();
        fields.reverse();
        Binding::Fields(fields.into())
    }

    fn operation(&mut self, mut operation: Operation, operands: &[Term]) -> NodeId {
        if let Some((variable, index)) = field_access(operation, operands)
            && let Binding::Fields(fields) = self.binding(variable)
        {
            // Only a branch that can't be taken asks for a field that the block doesn't have.
            let field = fields.get(index as usize).unwrap_or(&Binding::Constant(Value::UNIT));
            return self.access_variable(operation, field, operands);
        }
        let operands = self.terms(operands);
        if let Operation::Raise(raising @ Raising::Anew) = &mut operation
            && matches!(self.tree[operands[0]], Node::Local(local) if self.scope.caught.contains(&local))
        {
            *raising = Raising::Again;
        }
        self.fold(operation, operands)
    }

    /// Reads or writes a field that has become a variable.
    fn access_variable(
        &mut self,
        operation: Operation,
        field: &Binding,
        operands: &[Term],
    ) -> NodeId {
        let (local, value) = match (operation, field) {
            (Operation::SetField(_), &Binding::Local(local, _)) => (local, self.term(&operands[1])),
            (Operation::OffsetRef(amount), &Binding::Local(local, _)) => {
                let operands = vec![self.read(field), self.constant(Value::int(amount.into()))];
                (local, self.fold(Operation::Integer(IntegerOperation::Add), operands))
            }
            _ => return self.read(field),
        };
        self.tree.add(Node::Assign(local, value))
    }

    fn switch(&mut self, switch: &Switch) -> NodeId {
        let scrutinee = self.term(&switch.scrutinee);
        if let Some(value) = self.tree.constant(scrutinee)
            && let Some(case) = self.choose(switch, value)
        {
            return self.term(case);
        }
        let cases = Cases {
            integers: switch.integers.iter().map(|(key, case)| (*key, self.term(case))).collect(),
            tags: switch.tags.iter().map(|(key, case)| (*key, self.term(case))).collect(),
            default: switch.default.as_ref().map(|default| self.term(default)),
        };
        self.tree.add(Node::Switch(scrutinee, cases))
    }

    fn choose<'t>(&self, switch: &'t Switch, value: Value) -> Option<&'t Term> {
        let case = if value.is_int() {
            switch.integers.iter().find(|(key, _)| *key == value.as_int()).map(|(_, case)| case)
        } else {
            let tag = self.machine.runtime.heap.tag(value);
            switch.tags.iter().find(|(key, _)| *key == tag).map(|(_, case)| case)
        };
        case.or(switch.default.as_ref())
    }

    fn catch(&mut self, catch: &Catch) -> NodeId {
        let join = self.tree.new_join();
        self.scope.labels.insert(catch.label, join);
        let body = self.term(&catch.body);
        if !self.tree.is_reached(join) {
            return body;
        }
        let parameters =
            catch.parameters.iter().map(|&parameter| self.declare(parameter)).collect();
        let handler = self.term(&catch.handler);
        self.tree.add(Node::Catch { body, join, parameters, handler })
    }
}

/// The variable and the field, if the operation reads or writes a field of a variable.
fn field_access(operation: Operation, operands: &[Term]) -> Option<(Variable, u32)> {
    match (operation, operands.first()?) {
        (Operation::Field(index, _) | Operation::SetField(index), Term::Variable(block)) => {
            Some((*block, index))
        }
        (Operation::OffsetRef(_), Term::Variable(block)) => Some((*block, 0)),
        _ => None,
    }
}

fn escaping_variables(body: &Term) -> FxHashSet<Variable> {
    let mut escaping = FxHashSet::default();
    let mut pending = vec![body];
    while let Some(term) = pending.pop() {
        match term {
            Term::Variable(variable) => escaping.extend([*variable]),
            Term::Function(function) => escaping.extend(function.free()),
            Term::Operation(operation, operands)
                if field_access(*operation, operands).is_some() =>
            {
                pending.extend(&operands[1..]);
            }
            _ => term.for_each_child(|child| pending.push(child)),
        }
    }
    escaping
}
