//! The names of type variables: as the user wrote them, or `'a`, `'b`, … in order of appearance,
//! or `'_weak1`, `'_weak2`, … for as long as the toplevel lives.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use crate::text::Doc;
use crate::types::{Shape, Type, Types};

#[derive(Default)]
pub(super) struct Names {
    given: FxHashMap<Type, String>,
    taken: FxHashSet<String>,
    /// Names from annotations, which invented ones avoid.
    reserved: FxHashSet<&'static str>,
    invented: usize,
}

impl Printer<'_> {
    /// Keeps the names that the user gave to variables of `roots` from being given to others.
    pub fn reserve_names(&mut self, roots: &[Type]) {
        self.types.walk(roots, |_, shape| {
            if let Shape::Var(Some(name)) | Shape::Universal(Some(name)) = shape {
                self.names.reserved.insert(name.as_str());
            }
            true
        });
    }

    /// The name of a variable, or of an aliased node, with its quote.
    pub fn variable(&mut self, ty: Type) -> Doc {
        let ty = self.types.find(ty);
        let weak = self.in_scheme && self.types.is_weak(ty);
        let name = match self.names.given.get(&ty) {
            Some(name) => name.clone(),
            None => self.name(ty),
        };
        // `'a'` would be a character.
        let gap = if name.as_bytes().get(1) == Some(&b'\'') && !weak { " " } else { "" };
        Doc::text(format!("'{gap}{}{name}", if weak { "_" } else { "" }))
    }

    /// Runs `print` on types whose variables may have the same written names as others.
    pub fn with_own_names<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let (given, taken) = (take(&mut self.names.given), take(&mut self.names.taken));
        let result = print(self);
        (self.names.given, self.names.taken) = (given, taken);
        result
    }

    pub(super) fn forget_name(&mut self, ty: Type) {
        if let Some(name) = self.names.given.remove(&self.types.find(ty)) {
            self.names.taken.remove(&name);
        }
    }

    fn name(&mut self, ty: Type) -> String {
        let weak = self.in_scheme && self.types.is_weak(ty);
        let names = &mut self.names;
        let name = match (self.types.weak_number(ty), self.types.shape(ty)) {
            (Some(number), _) => format!("weak{number}"),
            (None, Shape::Var(Some(name)) | Shape::Universal(Some(name))) => {
                let numbered = (0..).map(|number| format!("{name}{number}"));
                let mut candidates = [name.to_string()].into_iter().chain(numbered);
                candidates.find(|name| !names.taken.contains(name)).unwrap_or_default()
            }
            (None, _) if weak => format!("weak{}", self.types.new_weak_number(ty)),
            (None, _) => names.invent(),
        };
        names.taken.insert(name.clone());
        names.given.insert(ty, name.clone());
        name
    }
}

impl Names {
    fn invent(&mut self) -> String {
        loop {
            let (round, letter) =
                (self.invented / 26, char::from(b'a' + (self.invented % 26) as u8));
            self.invented += 1;
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            if !self.taken.contains(&name) && !self.reserved.contains(name.as_str()) {
                return name;
            }
        }
    }
}

impl Types {
    /// The `N` of `'_weakN`, if the variable that had this key was printed as that.
    pub fn weak_number(&self, key: Type) -> Option<usize> {
        self.printing.weak_numbers.borrow().get(&key).copied()
    }

    fn new_weak_number(&self, variable: Type) -> usize {
        let number = self.printing.weak_count.get() + 1;
        self.printing.weak_count.set(number);
        self.printing.weak_numbers.borrow_mut().insert(self.watch(variable), number);
        number
    }

    /// Passes each name on to the variable that it was unified with. Until then, that variable
    /// has no name. Call it only when no rollback can part the two.
    pub fn follow_weak_names(&self) {
        let mut cursor = self.printing.followed.get();
        let numbers = &mut *self.printing.weak_numbers.borrow_mut();
        let mut named: Vec<(Type, usize)> = Vec::new();
        for key in self.bound_since(&mut cursor) {
            if let Some(name) = numbers.remove_entry(&key).filter(|_| self.is_var(key)) {
                named.extend([name].into_iter().chain(numbers.remove_entry(&self.find(key))));
            }
        }
        // Of two names, the younger variable's is kept.
        named.sort_unstable();
        numbers.extend(named.into_iter().map(|(key, number)| (self.watch(key), number)));
        self.printing.followed.set(cursor);
    }

    pub(in crate::types) fn forget_weak_names_from(&self, first_freed: Type) {
        let mut numbers = self.printing.weak_numbers.borrow_mut();
        if let Some(first) =
            numbers.extract_if(|&variable, _| variable >= first_freed).map(|it| it.1).min()
        {
            self.printing.weak_count.set(first - 1);
        }
    }
}
