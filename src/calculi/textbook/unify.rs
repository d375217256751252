//! Unification, after Robinson (1965), with a record of each step.
//!
//! On paper, binding a variable rewrites all the remaining equations. Here the binding goes into a
//! union-find table, and an equation is read through that table when its turn comes. The bindings
//! are also kept in order, so that a view can show any type as it stood after any step.

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use rpds::List;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculi::types::Type;
use crate::control::{descend, interrupt};

/// Types that share their parts can take exponentially many steps. After this many, an equation
/// that has been decomposed once is dropped.
const MOST_LITERAL_STEPS: usize = 2_000;

#[derive(Clone, Copy)]
pub struct Equation {
    pub left: Type,
    pub right: Type,
    /// The number of the constraint that it is, or is a part of.
    pub origin: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Both sides are the same.
    Drop,
    Bind {
        variable: Type,
        to: Type,
    },
    /// The equation gives way to equations between the parts of its sides.
    Decompose,
    /// The sides have different constructors.
    Clash,
    /// One side is a variable that occurs inside the other.
    Occurs,
}

#[derive(Clone)]
pub struct Step {
    pub equation: Equation,
    pub action: Action,
    /// How many variables were bound before it.
    pub moment: usize,
    /// The equations that it leaves to be solved.
    pub remaining: List<Equation>,
}

/// The course of solving some equations. If it failed, its last step says why.
#[derive(Clone, Default)]
pub struct Solving {
    pub equations: Vec<Equation>,
    pub steps: Vec<Step>,
}

/// Which side is bound when both are variables.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Preference {
    #[default]
    Left,
    Newer,
}

#[derive(Default)]
pub struct Unifier {
    table: InPlaceUnificationTable<Key>,
    keys: FxHashMap<Type, Key>,
    pub preference: Preference,
    pub substitution: Substitution,
    decomposed: FxHashSet<(Type, Type)>,
    steps: usize,
}

/// A sequence of bindings. Each variable is bound once, and may occur in the types of earlier ones.
#[derive(Clone, Default)]
pub struct Substitution {
    bindings: Vec<(Type, Type)>,
    places: FxHashMap<Type, usize>,
}

impl Unifier {
    /// Takes the equations from the first to the last, and stops at one that has no solution.
    pub fn solve(&mut self, equations: Vec<Equation>) -> Solving {
        let (mut remaining, mut steps): (List<Equation>, _) =
            (equations.iter().copied().collect(), Vec::new());
        while let Some(&equation) = remaining.first() {
            remaining.drop_first_mut();
            let action = self.action_for(equation);
            steps.push(self.take_step(equation, action, &mut remaining));
            if action.is_failure() {
                break;
            }
        }
        Solving { equations, steps }
    }

    /// The rule that applies to `equation`.
    pub fn action_for(&mut self, equation: Equation) -> Action {
        interrupt::poll();
        let (left, right) = (self.head(equation.left), self.head(equation.right));
        let bind = |this: &mut Unifier, variable, to| match this.occurs(variable, to) {
            true => Action::Occurs,
            false => Action::Bind { variable, to },
        };
        if left == right && left.shape().parts().is_empty() {
            Action::Drop
        } else if left.is_variable() && !self.prefers(right, left) {
            bind(self, left, right)
        } else if right.is_variable() {
            bind(self, right, left)
        } else if left.zip(right).is_none() {
            Action::Clash
        } else if self.steps > MOST_LITERAL_STEPS && !self.decomposed.insert((left, right)) {
            Action::Drop
        } else {
            Action::Decompose
        }
    }

    /// Does `action` to an equation that has been taken out of `remaining`.
    pub fn take_step(
        &mut self,
        equation: Equation,
        action: Action,
        remaining: &mut List<Equation>,
    ) -> Step {
        let moment = self.substitution.len();
        match action {
            Action::Bind { variable, to } => self.bind(variable, to),
            Action::Decompose => {
                let parts = self.head(equation.left).zip(self.head(equation.right));
                for (left, right) in parts.into_iter().flatten().rev() {
                    remaining.push_front_mut(Equation { left, right, ..equation });
                }
            }
            Action::Drop | Action::Clash | Action::Occurs => {}
        }
        self.steps += 1;
        Step { equation, action, moment, remaining: remaining.clone() }
    }

    /// Makes `variable` known, and newer than all that are.
    pub fn introduce(&mut self, variable: Type) -> Key {
        *self.keys.entry(variable).or_insert_with(|| self.table.new_key(Class(variable)))
    }

    /// `ty`, or what it stands for if it is a variable that has been bound.
    fn head(&mut self, ty: Type) -> Type {
        self.keys.get(&ty).map_or(ty, |&key| self.table.probe_value(key).0)
    }

    fn prefers(&mut self, right: Type, left: Type) -> bool {
        self.preference == Preference::Newer
            && right.is_variable()
            && self.introduce(left).0 < self.introduce(right).0
    }

    fn occurs(&mut self, variable: Type, inside: Type) -> bool {
        let (mut waiting, mut seen) = (vec![inside], FxHashSet::default());
        while let Some(part) = waiting.pop() {
            let part = self.head(part);
            if part == variable {
                return true;
            } else if seen.insert(part) {
                waiting.extend(part.shape().parts());
            }
        }
        false
    }

    fn bind(&mut self, variable: Type, to: Type) {
        let key = self.introduce(variable);
        if to.is_variable() {
            let other = self.introduce(to);
            self.table.union(key, other);
        } else {
            self.table.union_value(key, Class(to));
        }
        self.substitution.places.insert(variable, self.substitution.len());
        self.substitution.bindings.push((variable, to));
    }
}

impl Action {
    pub fn is_failure(self) -> bool {
        matches!(self, Action::Clash | Action::Occurs)
    }

    pub fn name(self) -> &'static str {
        match self {
            Action::Drop => "drop",
            Action::Bind { .. } => "bind",
            Action::Decompose => "decompose",
            Action::Clash => "clash",
            Action::Occurs => "occurs",
        }
    }
}

impl Solving {
    pub fn failure(&self) -> Option<&Step> {
        self.steps.last().filter(|last| last.action.is_failure())
    }
}

impl Substitution {
    /// The number of its bindings. A *moment* is the number that had been made by some time.
    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    /// The variable of binding `number`, and its type at `moment`.
    pub fn binding(&self, number: usize, moment: usize) -> (Type, Type) {
        let (variable, to) = self.bindings[number];
        (variable, self.at(moment)(to))
    }

    pub fn apply(&self, ty: Type) -> Type {
        self.at(self.len())(ty)
    }

    /// The function that applies the bindings made before `moment`.
    pub fn at(&self, moment: usize) -> impl FnMut(Type) -> Type {
        let mut done = FxHashMap::default();
        move |ty| self.rewrite(ty, moment, &mut done)
    }

    fn rewrite(&self, ty: Type, moment: usize, done: &mut FxHashMap<Type, Type>) -> Type {
        if let Some(&known) = done.get(&ty) {
            return known;
        }
        let result = descend(|| match self.places.get(&ty) {
            Some(&place) if place < moment => self.rewrite(self.bindings[place].1, moment, done),
            _ => Type::new(ty.shape().map(|part| self.rewrite(part, moment, done))),
        });
        done.insert(ty, result);
        result
    }
}

/// A variable in the table. Newer ones are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(u32);

/// What a class of equal variables stands for: one of them, or a constructed type.
#[derive(Clone, Copy, Debug)]
pub struct Class(Type);

impl UnifyKey for Key {
    type Value = Class;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Key {
        Key(index)
    }

    fn tag() -> &'static str {
        "variable"
    }
}

impl UnifyValue for Class {
    type Error = NoError;

    /// The first is always the variable that is being bound.
    fn unify_values(_: &Class, to: &Class) -> Result<Class, NoError> {
        Ok(*to)
    }
}
