//! The variables that `as` binds in a pattern: their types, and how each is found in a lexeme.
//!
//! Most are at a fixed distance from an end of it, as in `'"' ([^'"']* as s) '"'`. For the others
//! the pattern is matched once more against the lexeme, by backtracking.

use std::rc::Rc;

use super::syntax::{Regex, RegexKind};
use crate::syntax::ast::Name;
use crate::text::Symbol;

pub struct Variable {
    pub name: Name,
    pub is_char: bool,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Place {
    /// Its start and end. An offset counts from the start of the lexeme, or if negative from its
    /// end, which is -1.
    Fixed(isize, isize),
    Varying,
    /// A match may leave it unbound.
    Optional,
}

impl Variable {
    pub fn needs_search(&self) -> bool {
        !matches!(self.place, Place::Fixed(..))
    }
}

/// In the order in which they first appear.
pub fn variables(pattern: &Regex) -> Vec<Variable> {
    let mut variables = Vec::new();
    collect(pattern, Some(0), Some(0), &mut variables);
    for variable in variables.iter_mut().filter(|it| !always_binds(pattern, it.name.value)) {
        variable.place = Place::Optional;
    }
    variables
}

/// `before` and `after` are the numbers of bytes on each side of `regex`, where those are fixed.
fn collect(regex: &Regex, before: Option<isize>, after: Option<isize>, found: &mut Vec<Variable>) {
    match &regex.kind {
        RegexKind::Bytes(_) | RegexKind::EndOfInput => {}
        RegexKind::Sequence(parts) => {
            for (index, part) in parts.iter().enumerate().filter(|(_, part)| part.has_binding()) {
                let before = sum(before, total_length(&parts[..index]));
                collect(part, before, sum(after, total_length(&parts[index + 1..])), found);
            }
        }
        RegexKind::Choice(_) | RegexKind::Repeat(_) => {
            regex.kind.parts().iter().for_each(|part| collect(part, None, None, found));
        }
        RegexKind::Bind(inner, name) => {
            let (size, from_end) = (length(inner), |offset: isize| -1 - offset);
            let start = before.or(sum(after, size).map(from_end));
            let end = after.map(from_end).or(sum(before, size));
            let place =
                start.zip(end).map_or(Place::Varying, |(start, end)| Place::Fixed(start, end));
            match found.iter_mut().find(|known| known.name.value == name.value) {
                Some(known) => {
                    known.is_char &= size == Some(1);
                    known.place = Place::Varying;
                }
                None => found.push(Variable { name: *name, is_char: size == Some(1), place }),
            }
            collect(inner, before, after, found);
        }
    }
}

fn always_binds(regex: &Regex, name: Symbol) -> bool {
    match &regex.kind {
        RegexKind::Bind(_, bound) if bound.value == name => true,
        RegexKind::Choice(parts) => parts.iter().all(|part| always_binds(part, name)),
        other => other.parts().iter().any(|part| always_binds(part, name)),
    }
}

/// The length of every text that `regex` matches, if they all have the same.
fn length(regex: &Regex) -> Option<isize> {
    match &regex.kind {
        RegexKind::Bytes(_) => Some(1),
        RegexKind::EndOfInput => Some(0),
        RegexKind::Sequence(parts) => total_length(parts),
        RegexKind::Choice(parts) => {
            parts.iter().map(|it| length(it)).reduce(|one, other| one.filter(|_| one == other))?
        }
        RegexKind::Repeat(_) => None,
        RegexKind::Bind(inner, _) => length(inner),
    }
}

fn total_length(parts: &[Rc<Regex>]) -> Option<isize> {
    parts.iter().map(|part| length(part)).sum()
}

fn sum(one: Option<isize>, other: Option<isize>) -> Option<isize> {
    Some(one? + other?)
}
