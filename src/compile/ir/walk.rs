//! Visiting the parts of a term.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{For, SiteKind, Switch, Term, Variable};
use crate::control::{dismantle, interrupt};

/// Lists a term's direct subterms, by shared or mutable reference, leaving out function bodies.
macro_rules! visit_children {
    ($term:expr, $visit:ident, $($borrow:tt)+) => {
        match $term {
            Term::Variable(_) | Term::Constant(_) | Term::Global(_) | Term::Function(_) => {}
            Term::SetGlobal(_, value) | Term::At(_, value) => $visit(value),
            Term::Apply(function, arguments) => {
                $visit(function);
                arguments.into_iter().for_each($visit);
            }
            Term::Operation(_, terms) | Term::Exit(_, terms) => terms.into_iter().for_each($visit),
            Term::Let(_, first, second)
            | Term::Try(first, _, second)
            | Term::Sequence(first, second)
            | Term::While(first, second) => [first, second].into_iter().for_each(|term| $visit(term)),
            Term::LetRec(bindings, body) => {
                bindings.into_iter().for_each(|(_, value)| $visit(value));
                $visit(body);
            }
            Term::If(condition, then, otherwise) => {
                [condition, then, otherwise].into_iter().for_each(|term| $visit(term));
            }
            Term::Switch(switch) => {
                let Switch { scrutinee, integers, tags, default } = $($borrow)+ **switch;
                $visit(scrutinee);
                integers.into_iter().for_each(|(_, case)| $visit(case));
                tags.into_iter().for_each(|(_, case)| $visit(case));
                default.into_iter().for_each($visit);
            }
            Term::StringSwitch(scrutinee, cases, default) => {
                $visit(scrutinee);
                cases.into_iter().for_each(|(_, case)| $visit(case));
                $visit(default);
            }
            Term::Catch(catch) => {
                $visit($($borrow)+ catch.body);
                $visit($($borrow)+ catch.handler);
            }
            Term::For(repeat) => {
                let For { first, last, body, .. } = $($borrow)+ **repeat;
                [first, last, body].into_iter().for_each($visit);
            }
        }
    };
}

/// Lists the direct subterms whose value is the term's own.
macro_rules! visit_tails {
    ($term:expr, $visit:ident, $($borrow:tt)+) => {
        match $term {
            Term::Let(_, _, last)
            | Term::LetRec(_, last)
            | Term::Try(_, _, last)
            | Term::Sequence(_, last) => $visit(last),
            Term::If(_, then, otherwise) => [then, otherwise].into_iter().for_each(|term| $visit(term)),
            Term::Switch(switch) => {
                let Switch { integers, tags, default, .. } = $($borrow)+ **switch;
                integers.into_iter().for_each(|(_, case)| $visit(case));
                tags.into_iter().for_each(|(_, case)| $visit(case));
                default.into_iter().for_each($visit);
            }
            Term::StringSwitch(_, cases, default) => {
                cases.into_iter().for_each(|(_, case)| $visit(case));
                $visit(default);
            }
            Term::Catch(catch) => {
                $visit($($borrow)+ catch.body);
                $visit($($borrow)+ catch.handler);
            }
            _ => {}
        }
    };
}

impl Term {
    /// The term without the `At` around it.
    pub fn unplaced(&self) -> &Term {
        if let Term::At(_, term) = self { term } else { self }
    }

    /// Visits the direct subterms whose value is the term's own.
    pub fn for_each_tail<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        visit_tails!(self, visit, &);
    }

    /// Marks the calls with which a function's body ends.
    pub(super) fn with_tail_calls(mut self) -> Term {
        let mut pending = vec![&mut self];
        while let Some(term) = pending.pop() {
            match term {
                Term::At(site, call) => {
                    if matches!(**call, Term::Apply(..)) {
                        site.kind = SiteKind::TailCall;
                    }
                }
                _ => {
                    let mut visit = |tail| pending.push(tail);
                    visit_tails!(term, visit, &mut);
                }
            }
        }
        self
    }

    /// Visits the direct subterms. A function's body is not one of them.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        visit_children!(self, visit, &);
    }

    /// The variables that the term uses, other than `bound` and those that it binds itself.
    pub(super) fn free_apart_from(&self, bound: &[Variable]) -> Vec<Variable> {
        let mut seen: FxHashSet<Variable> = bound.iter().copied().collect();
        let mut free = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            interrupt::poll();
            match term {
                Term::Variable(variable) => free.extend(seen.insert(*variable).then_some(variable)),
                Term::Function(function) => {
                    free.extend(function.free().iter().filter(|&&used| seen.insert(used)));
                }
                Term::Let(variable, ..) | Term::Try(_, variable, _) => seen.extend([*variable]),
                Term::LetRec(bindings, _) => seen.extend(bindings.iter().map(|(name, _)| *name)),
                Term::Catch(catch) => seen.extend(&catch.parameters),
                Term::For(repeat) => seen.extend([repeat.counter]),
                _ => {}
            }
            term.for_each_child(|child| pending.push(child));
        }
        free
    }
}

/// A term can be as deep as a list literal is long, which the derived drop would not survive.
impl Drop for Term {
    fn drop(&mut self) {
        let release = |child: &mut Term| {
            if !matches!(child, Term::Variable(_) | Term::Constant(_) | Term::Global(_)) {
                dismantle(std::mem::replace(child, Term::UNIT));
            }
        };
        if let Term::Function(function) = self
            && let Some(function) = Rc::get_mut(function)
        {
            release(&mut function.body);
        }
        visit_children!(self, release, &mut);
    }
}
