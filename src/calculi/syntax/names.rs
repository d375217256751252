//! Free names, and putting terms and types for them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binary, Kind, Pattern, PatternKind, Term, Unary};
use crate::calculi::types::Type;
use crate::control::descend;
use crate::text::Symbol;

impl Term {
    /// In reading order, each once.
    pub fn free_names(&self) -> Vec<Symbol> {
        let mut names = Vec::new();
        self.find_free_names(&mut FxHashMap::default(), &mut names);
        let mut seen = FxHashSet::default();
        names.retain(|name| seen.insert(*name));
        names
    }

    /// The variables that it assigns to, bound or free.
    pub fn assigned_names(&self) -> FxHashSet<Symbol> {
        let (mut waiting, mut names) = (vec![self], FxHashSet::default());
        while let Some(term) = waiting.pop() {
            if let Kind::Assign(name, _) = term.kind {
                names.insert(name);
            }
            waiting.extend(term.children().into_iter().map(Rc::as_ref));
        }
        names
    }

    /// The same term with other children, given in the order of [`children`](Self::children).
    pub fn with_children(&self, children: impl IntoIterator<Item = Rc<Term>>) -> Rc<Term> {
        self.rebuilt(self.kind.clone(), children)
    }

    /// Puts terms for free names. A binder that would capture a name of one of them is primed.
    /// Where `!l` is put for `x`, `x := e` becomes `l := e`.
    pub fn substitute(self: &Rc<Term>, terms: &FxHashMap<Symbol, Rc<Term>>) -> Rc<Term> {
        if let Kind::Variable(name) = self.kind {
            return Rc::clone(terms.get(&name).unwrap_or(self));
        } else if terms.is_empty() {
            return Rc::clone(self);
        }
        let (mut kind, renamings) = (self.kind.clone(), self.renamings_for(terms));
        renamings.iter().for_each(|&(old, new)| rename_binder(&mut kind, old, new));
        let child = |(index, child): (usize, &Rc<Term>)| {
            let (bound, mut inner) = (self.binds(index), terms.clone());
            inner.retain(|name, _| !bound.contains(name));
            for &(old, new) in renamings.iter().filter(|(old, _)| bound.contains(old)) {
                inner.insert(old, Term::new(Kind::Variable(new), self.span));
            }
            descend(|| child.substitute(&inner))
        };
        let children: Vec<Rc<Term>> = self.children().into_iter().enumerate().map(child).collect();
        if let Kind::Assign(name, value) = &kind {
            match terms.get(name).map(|term| &term.kind) {
                Some(Kind::Variable(renamed)) => kind = Kind::Assign(*renamed, Rc::clone(value)),
                Some(Kind::Unary(Unary::Get, cell)) => {
                    let (cell, value) = (Rc::clone(cell), Rc::clone(&children[0]));
                    return Term::new(Kind::Binary(Binary::Store, cell, value), self.span);
                }
                _ => {}
            }
        }
        self.rebuilt(kind, children)
    }

    /// Puts a closed type for a type variable.
    pub fn substitute_type(self: &Rc<Term>, variable: Symbol, replacement: Type) -> Rc<Term> {
        let mut kind = self.kind.clone();
        let written = match &mut kind {
            Kind::TypeFunction(bound, _) if *bound == variable => return Rc::clone(self),
            Kind::Function(parameter, _) => parameter.annotation.as_mut(),
            Kind::Unary(Unary::Ascribe(written) | Unary::Instantiate(written), _) => Some(written),
            _ => None,
        };
        if let Some(written) = written {
            *written = written.substitute(&[(Type::letter(&variable), replacement)]);
        }
        let children = self.children().into_iter();
        descend(|| self.rebuilt(kind, children.map(|it| it.substitute_type(variable, replacement))))
    }

    /// The names that it binds around its child of this index.
    fn binds(&self, index: usize) -> Vec<Symbol> {
        match &self.kind {
            Kind::Function(parameter, _) => vec![parameter.name],
            Kind::Let(binding, _) if index == 1 || binding.is_recursive => vec![binding.name],
            Kind::Try { parameter, .. } if index == 1 => vec![parameter.name],
            Kind::Unpack { pattern, .. } if index == 1 => pattern.names(),
            Kind::Match(_, cases) if index > 0 => cases[index - 1].0.names(),
            Kind::Recursion(bindings, _) => bindings.iter().map(|binding| binding.name).collect(),
            _ => Vec::new(),
        }
    }

    /// `bound` counts the binders of each name around this term.
    fn find_free_names(&self, bound: &mut FxHashMap<Symbol, usize>, free: &mut Vec<Symbol>) {
        if let Kind::Variable(name) | Kind::Assign(name, _) = self.kind
            && bound.get(&name).is_none_or(|&count| count == 0)
        {
            free.push(name);
        }
        for (index, child) in self.children().into_iter().enumerate() {
            let names = self.binds(index);
            names.iter().for_each(|&name| *bound.entry(name).or_default() += 1);
            descend(|| child.find_free_names(bound, free));
            names.iter().for_each(|&name| *bound.entry(name).or_default() -= 1);
        }
    }

    /// A new name for each of its own binders that would capture a name of `terms`.
    fn renamings_for(&self, terms: &FxHashMap<Symbol, Rc<Term>>) -> Vec<(Symbol, Symbol)> {
        let bound: Vec<Symbol> = (0..self.children().len()).flat_map(|at| self.binds(at)).collect();
        if bound.is_empty() {
            return Vec::new();
        }
        let free = self.free_names();
        let incoming = free.iter().filter_map(|name| terms.get(name));
        let incoming: Vec<Symbol> = incoming.flat_map(|term| term.free_names()).collect();
        let (mut taken, mut renamings) = ([&free[..], &bound, &incoming].concat(), Vec::new());
        for &old in bound.iter().filter(|name| incoming.contains(name)) {
            if renamings.iter().all(|&(renamed, _)| renamed != old) {
                renamings.push((old, primed(old, |name| taken.contains(&name))));
                taken.extend(renamings.last().map(|&(_, new)| new));
            }
        }
        renamings
    }

    fn rebuilt(&self, mut kind: Kind, children: impl IntoIterator<Item = Rc<Term>>) -> Rc<Term> {
        children_mut(&mut kind).into_iter().zip(children).for_each(|(old, new)| *old = new);
        Rc::new(Term { kind, holds: self.holds.clone(), ..*self })
    }
}

/// `name` with as many primes as it takes not to be `taken`.
pub fn primed(mut name: Symbol, taken: impl Fn(Symbol) -> bool) -> Symbol {
    while taken(name) {
        name = Symbol::new(&format!("{name}'"));
    }
    name
}

fn children_mut(kind: &mut Kind) -> Vec<&mut Rc<Term>> {
    match kind {
        Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Variable(_) => Vec::new(),
        Kind::Unary(_, only)
        | Kind::Function(_, only)
        | Kind::Exception(_, only)
        | Kind::Assign(_, only)
        | Kind::TypeFunction(_, only) => vec![only],
        Kind::Binary(_, first, second)
        | Kind::While(first, second)
        | Kind::Unpack { value: first, body: second, .. }
        | Kind::Try { body: first, handler: second, .. } => vec![first, second],
        Kind::Let(binding, body) => vec![&mut binding.value, body],
        Kind::If { condition, then, otherwise } => vec![condition, then, otherwise],
        Kind::Record(fields) => fields.iter_mut().map(|(_, field)| field).collect(),
        Kind::Tuple(parts) | Kind::List(parts) => parts.iter_mut().collect(),
        Kind::Match(subject, cases) => {
            std::iter::once(subject).chain(cases.iter_mut().map(|(_, body)| body)).collect()
        }
        Kind::Recursion(bindings, body) => {
            bindings.iter_mut().map(|binding| &mut binding.value).chain([body]).collect()
        }
    }
}

fn rename_binder(kind: &mut Kind, old: Symbol, new: Symbol) {
    let (mut binders, mut patterns): (Vec<&mut Symbol>, Vec<&mut Pattern>) = Default::default();
    match kind {
        Kind::Function(parameter, _) | Kind::Try { parameter, .. } => {
            binders.push(&mut parameter.name);
        }
        Kind::Let(binding, _) => binders.push(&mut binding.name),
        Kind::Recursion(bindings, _) => binders.extend(bindings.iter_mut().map(|it| &mut it.name)),
        Kind::Unpack { pattern, .. } => patterns.push(pattern),
        Kind::Match(_, cases) => patterns.extend(cases.iter_mut().map(|(pattern, _)| pattern)),
        _ => {}
    }
    while let Some(pattern) = patterns.pop() {
        match &mut pattern.kind {
            PatternKind::Name(name) => binders.push(name),
            PatternKind::Tuple(parts) | PatternKind::List(parts) => patterns.extend(parts),
            PatternKind::Cons(parts) => patterns.extend(parts.iter_mut()),
            PatternKind::Int(_) | PatternKind::Bool(_) => {}
        }
    }
    binders.into_iter().filter(|name| **name == old).for_each(|name| *name = new);
}
