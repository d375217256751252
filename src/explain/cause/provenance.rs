//! Where a piece of a type came from.
//!
//! Every node that is not a variable enters inference somewhere: with a constant, in the type of a
//! name, or as the demand of a construct. From there it travels only by being bound to variables,
//! and each binding solves a constraint that has a reason. Union-find forgets those bindings as it
//! compresses paths, so they are noted here, by key. In `fun x -> (x + 1, x ^ "")`, the type of `x`
//! leads through the first use of `x` to the `int` in the type of `+`.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::text::{Span, Symbol};
use crate::types::{Clash, Mismatch, Shape, Side, Step, Type, Types, Watcher};
use crate::typing::{Event, Observer, Reason, Rule};

pub struct Provenance {
    /// The definition that is observed.
    whole: Span,
    notes: RefCell<Notes>,
}

#[derive(Default)]
struct Notes {
    origins: FxHashMap<Type, Origin>,
    /// What a variable was bound to, or what a node is a copy of, and why.
    links: FxHashMap<Type, (Type, Reason)>,
    /// The key that a weak variable had when it was first met, if an earlier phrase had changed it.
    aliases: FxHashMap<Type, Type>,
    solving: Option<Reason>,
    /// The scheme of what a `match` inspects, while its patterns take their instances.
    inspected: Option<(Type, Span)>,
    /// Where each name that is used at a span was bound, in the order of checking.
    uses: Vec<(Span, Span)>,
    bound: FxHashMap<Span, Type>,
    /// The patterns that are being checked, the innermost last.
    patterns: Vec<Span>,
    /// How many expressions were entered.
    progress: usize,
    /// The part that is not a value of each right-hand side just checked, with the variables that
    /// are new in its type. They wait here for the names that are bound to it.
    held_back: Vec<(Span, Vec<Type>)>,
    restricted: Vec<Restricted>,
}

/// A local name that the value restriction kept from being polymorphic.
#[derive(Clone)]
pub struct Restricted {
    pub binder: Span,
    /// The part of its definition that is not a value.
    pub expansive: Span,
    /// The variables that would have been generalised.
    pub variables: Vec<Type>,
}

#[derive(Clone, Copy)]
pub enum Origin {
    /// The type of a name from outside the definition.
    Name { name: Symbol, span: Span, scheme: Type, instance: Type },
    /// The type that a rule gives to its own expression or pattern.
    Rule(Reason),
    /// The type that a pattern needs.
    Pattern(Span),
    /// The type that the context demands of an expression or pattern.
    Demand(Reason),
}

/// The way from a node back to its origin.
#[derive(Default)]
pub struct Chain {
    /// The constraints that passed it on, the last one first.
    pub passed: Vec<Reason>,
    pub origin: Option<Origin>,
    /// The node that entered at `origin`.
    pub end: Option<Type>,
}

impl Provenance {
    pub fn new(whole: Span) -> Provenance {
        Provenance { whole, notes: RefCell::default() }
    }

    pub fn chain(&self, mut ty: Type) -> Chain {
        let notes = self.notes.borrow();
        let mut passed: Vec<Reason> = Vec::new();
        for _ in 0..notes.links.len() {
            ty = notes.aliases.get(&ty).copied().unwrap_or(ty);
            let Some(&(next, reason)) = notes.links.get(&ty) else { break };
            passed.push(reason);
            ty = next;
        }
        let origin = notes.origins.get(&ty).copied();
        passed.dedup_by_key(|reason| reason.span);
        passed.retain(|reason| Some(reason.span) != origin.map(Origin::span));
        Chain { passed, origin, end: Some(ty) }
    }

    /// The innermost type on one side of a clash that has an origin, and its chain.
    pub fn side(&self, clash: &Clash, side: Side) -> Option<(Type, Chain)> {
        let pick = |(found, expected)| if side == Side::Found { found } else { expected };
        let mut parts = clash.trace.iter().filter_map(Mismatch::types).map(pick);
        let (ty, mut chain) =
            parts.by_ref().map(|ty| (ty, self.chain(ty))).find(|it| it.1.origin.is_some())?;
        // What carried the types around it carried it too.
        for outer in parts {
            let mut around = self.chain(outer).passed;
            around.retain(|reason| {
                !chain.passed.contains(reason)
                    && Some(reason.span) != chain.origin.map(Origin::span)
            });
            chain.passed.splice(0..0, around);
        }
        Some((ty, chain))
    }

    /// Each use of a name, with the place where that name was bound.
    pub fn uses(&self) -> Vec<(Span, Span)> {
        self.notes.borrow().uses.clone()
    }

    pub fn restricted(&self) -> Vec<Restricted> {
        self.notes.borrow().restricted.clone()
    }

    /// How many expressions the checker entered.
    pub fn progress(&self) -> usize {
        self.notes.borrow().progress
    }

    /// The type of the variable bound at `binder`.
    pub fn type_of(&self, binder: Span) -> Option<Type> {
        self.notes.borrow().bound.get(&binder).copied()
    }
}

impl Origin {
    pub fn name(self) -> Option<Symbol> {
        if let Origin::Name { name, .. } = self { Some(name) } else { None }
    }

    pub fn span(self) -> Span {
        match self {
            Origin::Name { span, .. } | Origin::Pattern(span) => span,
            Origin::Rule(reason) | Origin::Demand(reason) => reason.span,
        }
    }
}

impl Notes {
    /// Gives `origin` to the nodes of `ty` that have none.
    fn attribute(&mut self, types: &Types, ty: Type, origin: Origin) {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            let shape = types.shape(ty);
            if self.links.contains_key(&ty)
                || self.origins.contains_key(&ty)
                || self.aliases.contains_key(&ty)
            {
                continue;
            }
            if matches!(shape, Shape::Var(_)) {
                self.aliases.insert(ty, types.find(ty));
            } else {
                self.origins.insert(ty, origin);
                shape.for_each_child(|child| pending.push(child));
            }
        }
    }

    fn link_copy(&mut self, types: &Types, scheme: Type, instance: Type, reason: Reason) {
        let mut pending = vec![(scheme, instance)];
        while let Some((original, copy)) = pending.pop() {
            if !types.same(original, copy)
                && !types.is_var(copy)
                && self.links.insert(copy, (original, reason)).is_none()
            {
                let [originals, copies] = [original, copy].map(|ty| types.shape(ty).children());
                pending.extend(originals.into_iter().zip(copies));
            }
        }
    }
}

impl Watcher for Provenance {
    fn step(&self, types: &Types, step: Step) {
        let notes = &mut *self.notes.borrow_mut();
        if let (Step::Bind { variable, to }, Some(reason)) = (step, notes.solving) {
            notes.links.insert(types.find(variable), (to, reason));
        }
    }
}

impl Observer for Provenance {
    fn event(&self, types: &Types, event: Event<'_>) {
        let notes = &mut *self.notes.borrow_mut();
        match event {
            Event::Constraint { found, expected, reason } => {
                notes.solving = Some(reason);
                let pattern = notes.patterns.last().filter(|_| reason.rule != Rule::Annotation);
                notes.attribute(
                    types,
                    found,
                    pattern.map_or(Origin::Rule(reason), |&it| Origin::Pattern(it)),
                );
                notes.attribute(types, expected, Origin::Demand(reason));
            }
            Event::Instantiate { name, span, binder, scheme, instance, .. } => {
                notes.uses.push((span, binder));
                match notes.patterns.last() {
                    Some(&pattern) => notes.attribute(types, instance, Origin::Pattern(pattern)),
                    None if self.whole.contains(binder) => {
                        notes.link_copy(types, scheme, instance, Reason::new(span, Rule::Variable))
                    }
                    None => notes.attribute(
                        types,
                        instance,
                        Origin::Name { name, span, scheme, instance },
                    ),
                }
            }
            Event::Generalized { span, ty } => notes.inspected = Some((ty, span)),
            Event::Generalizing { ty, expansive: Some(expansive), .. } => {
                let mut variables = types.variables(ty);
                variables.retain(|&it| types.level_of(it) > types.level());
                notes.held_back.push((expansive, variables));
            }
            Event::EnterExpr { .. } => {
                (notes.inspected, notes.progress) = (None, notes.progress + 1);
                notes.held_back.clear();
                notes.patterns.clear();
            }
            Event::LeavePattern => _ = notes.patterns.pop(),
            Event::EnterPattern { pattern, expected } => {
                notes.patterns.push(pattern.span);
                let is_new =
                    !notes.links.contains_key(&expected) && !notes.origins.contains_key(&expected);
                if let Some((scheme, span)) =
                    notes.inspected.filter(|_| is_new && !types.is_generic(expected))
                {
                    notes.link_copy(types, scheme, expected, Reason::new(span, Rule::Pattern));
                }
            }
            Event::Bind { span, ty, .. } => {
                notes.bound.insert(span, ty);
                for (expansive, mut variables) in notes.held_back.clone() {
                    variables.retain(|&it| !types.is_generic(it) && types.contains(ty, it));
                    let name = Restricted { binder: span, expansive, variables };
                    notes.restricted.extend((!name.variables.is_empty()).then_some(name));
                }
                notes.attribute(types, ty, Origin::Demand(Reason::new(span, Rule::Annotation)));
            }
            _ => {}
        }
    }
}
