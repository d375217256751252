//! What has been defined in one system.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::Globals;
use super::evaluation::{Slots, Value};
use super::system::System;
use super::textbook::is_weak;
use super::types::{Scheme, Shape, Type};
use crate::text::Symbol;

/// The names that the inferring fragments of ML start with. In `pretype`, the last four are words
/// of the grammar.
const INFERRED_PRELUDE: [(&str, &str); 6] = [
    ("fst", "fun (a, _) -> a"),
    ("snd", "fun (_, b) -> b"),
    ("car", "fun l -> match l with head :: _ -> head"),
    ("cdr", "fun l -> match l with _ :: tail -> tail"),
    ("null?", "fun l -> match l with [] -> true | _ -> false"),
    ("cons", "fun (head, tail) -> head :: tail"),
];
const CHECKED_PRELUDE: [(&str, &str); 2] = [
    ("fst", "fun [a] [b] (pair : a * b) -> let (a, _) = pair in a"),
    ("snd", "fun [a] [b] (pair : a * b) -> let (_, b) = pair in b"),
];
/// These may be written as functions, as in `( + )`.
const SECTIONS: [&str; 12] = ["+", "-", "*", "/", "<", "<=", ">", ">=", "=", "<>", "&&", "||"];

#[derive(Default)]
pub struct Environment {
    pub types: Globals,
    pub values: Slots,
    /// The names whose definitions may make a cell when they are run or called.
    pub allocating: FxHashSet<Symbol>,
    /// The names of the variables that any phrase has assigned to.
    pub assigned: FxHashSet<Symbol>,
    /// The names whose types have weak variables.
    unsettled: Vec<Symbol>,
    weak_variables_made: usize,
}

/// Each name that `system` starts with, and its definition.
pub fn prelude(system: System) -> Vec<(String, String)> {
    let names = match system {
        System::SystemF => &CHECKED_PRELUDE[..],
        System::Pretype => &INFERRED_PRELUDE[..2],
        _ if system.is_ml() => &INFERRED_PRELUDE[..],
        _ => &[],
    };
    let sections = SECTIONS.iter().filter(|_| system.algorithm().is_some());
    let sections = sections.map(|sign| (format!("( {sign} )"), format!("fun a b -> a {sign} b")));
    names.iter().map(|(name, text)| (name.to_string(), text.to_string())).chain(sections).collect()
}

impl Environment {
    pub fn define(&mut self, name: Symbol, scheme: Scheme, value: Value) {
        self.unsettled.retain(|other| *other != name);
        self.unsettled.extend(scheme.free_variables().into_iter().any(is_weak).then_some(name));
        self.types.insert(name, Rc::new(scheme));
        self.values.insert_mut(name, Rc::new(RefCell::new(value)));
    }

    pub fn is_cell(&self, name: Symbol) -> bool {
        let shape = self.types.get(&name).map(|scheme| scheme.body.shape());
        matches!(shape, Some(Shape::Prefixed(constructor, _)) if *constructor == "ref")
    }

    /// Takes in what a phrase has found out about the weak variables, and gives its own type `ty`
    /// in the same terms. `solve` applies the phrase's solution. The variables that are now in the
    /// type of some name become weak, and so do those of `also_weak`.
    pub fn settle(
        &mut self,
        solve: impl Fn(Type) -> Type,
        ty: Type,
        also_weak: Option<Type>,
    ) -> Type {
        let weak = self.unsettled.iter().flat_map(|name| self.types[name].free_variables());
        let solutions: Vec<(Type, Type)> =
            Type::variables(weak).into_iter().map(|it| (it, solve(it))).collect();
        let mut names: FxHashMap<Type, Type> = FxHashMap::default();
        // One that was only equated with a variable of the phrase keeps its name.
        for &(weak, solution) in
            solutions.iter().filter(|(_, it)| it.is_variable() && !is_weak(*it))
        {
            names.entry(solution).or_insert(weak);
        }
        let reached =
            Type::variables(solutions.iter().map(|&(_, solution)| solution).chain(also_weak));
        for variable in reached.into_iter().filter(|&it| !is_weak(it)) {
            names.entry(variable).or_insert_with(|| {
                self.weak_variables_made += 1;
                Type::letter(&format!("'_weak{}", self.weak_variables_made))
            });
        }
        let solutions: Vec<_> =
            solutions.into_iter().map(|(weak, it)| (weak, it.replace(names.clone()))).collect();
        for name in &self.unsettled {
            let scheme = &self.types[name];
            let body = scheme.body.replace(solutions.clone());
            self.types.insert(*name, Rc::new(Scheme { body, ..Scheme::clone(scheme) }));
        }
        ty.replace(names)
    }
}
