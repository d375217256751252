//! The terms of a trace as text. Variables are named in the order in which they are first printed,
//! and a type that is too large to read names its repeated parts: `(int * int as 'T1)`.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::terms::{Head, Moment, Term, Terms};
use crate::control::descend;
use crate::explain::view::{LONGEST_FORMULA, clipped, variable_name};
use crate::types::print::Printer;
use crate::types::{Label, Namespace};

/// Up to this many nodes, a type is printed in full.
const LARGEST_EXPANDED: usize = 120;
/// A repeated part of up to this many nodes isn't worth a name.
const LARGEST_UNNAMED: usize = 4;

pub struct Notation<'a> {
    terms: &'a Terms,
    /// For the names of type constructors.
    paths: RefCell<Printer<'a>>,
    names: RefCell<Names>,
}

#[derive(Default)]
struct Names {
    given: FxHashMap<Term, String>,
    invented: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Arrow,
    Tuple,
    Atom,
}

/// How each node of one type occurs in it.
#[derive(Clone, Copy, Default)]
struct Occurrence {
    /// As a tree. None while the node is being measured.
    size: Option<usize>,
    is_repeated: bool,
    is_cyclic: bool,
}

struct Writer<'a, 'n> {
    notation: &'n Notation<'a>,
    moment: Moment,
    limit: usize,
    occurrences: FxHashMap<Term, Occurrence>,
    is_large: bool,
    aliases: FxHashMap<Term, String>,
    out: String,
}

impl<'a> Notation<'a> {
    pub fn new(terms: &'a Terms, paths: Printer<'a>) -> Notation<'a> {
        Notation { terms, paths: RefCell::new(paths), names: RefCell::default() }
    }

    /// Gives `variable` the name that the user gave it.
    pub fn call(&self, variable: Term, name: &str) {
        self.names.borrow_mut().given.insert(variable, format!("'{name}"));
    }

    pub fn ty(&self, term: Term, moment: Moment) -> String {
        clipped(self.writer(term, moment, LONGEST_FORMULA).finish(term))
    }

    /// `'a 'b. t`
    pub fn scheme(&self, quantified: &[Term], term: Term, moment: Moment) -> String {
        clipped(self.quantifiers(quantified) + &self.ty(term, moment))
    }

    /// The same, named from `'a` and however long it is.
    pub fn scheme_apart(&self, quantified: &[Term], term: Term) -> String {
        let outer = self.names.take();
        let scheme =
            self.quantifiers(quantified) + &self.writer(term, Moment::END, usize::MAX).finish(term);
        self.names.replace(outer);
        scheme
    }

    pub fn is_too_large_to_expand(&self, term: Term) -> bool {
        let writer = self.writer(term, Moment::END, 0);
        writer.is_large && writer.occurrences.keys().any(|&term| writer.needs_alias(term))
    }

    /// `'a, 'b`
    pub fn list(&self, variables: &[Term]) -> String {
        clipped(
            variables.iter().map(|&variable| self.name(variable)).collect::<Vec<_>>().join(", "),
        )
    }

    fn quantifiers(&self, variables: &[Term]) -> String {
        let names: Vec<String> = variables.iter().map(|&variable| self.name(variable)).collect();
        if names.is_empty() { String::new() } else { names.join(" ") + ". " }
    }

    fn name(&self, variable: Term) -> String {
        if let Head::Variable { weak: Some(number) } = self.terms.node(variable).head {
            return format!("'_weak{number}");
        }
        let names = &mut *self.names.borrow_mut();
        while !names.given.contains_key(&variable) {
            let name = variable_name(names.invented);
            let user_named = names.given.len() > names.invented;
            names.invented += 1;
            if !user_named || !names.given.values().any(|given| *given == name) {
                names.given.insert(variable, name);
            }
        }
        names.given[&variable].clone()
    }

    fn writer(&self, term: Term, moment: Moment, limit: usize) -> Writer<'a, '_> {
        let (occurrences, aliases, out) = Default::default();
        let mut writer =
            Writer { notation: self, moment, limit, occurrences, is_large: false, aliases, out };
        writer.is_large = writer.measure(term) > LARGEST_EXPANDED;
        writer
    }
}

impl Writer<'_, '_> {
    fn finish(mut self, term: Term) -> String {
        self.write(term, Precedence::Arrow);
        self.out
    }

    fn measure(&mut self, term: Term) -> usize {
        let terms = self.notation.terms;
        let term = terms.resolve(term, self.moment);
        if let Some(known) = self.occurrences.get_mut(&term) {
            known.is_repeated = true;
            known.is_cyclic |= known.size.is_none();
            return known.size.unwrap_or(1);
        }
        self.occurrences.insert(term, Occurrence::default());
        let parts = terms.node(term).parts.iter();
        let measure = || parts.fold(1, |sum, &part| self.measure(part).saturating_add(sum));
        let size = descend(measure);
        self.occurrences.entry(term).or_default().size = Some(size);
        size
    }

    fn needs_alias(&self, term: Term) -> bool {
        let Occurrence { size, is_repeated, is_cyclic } = self.occurrences[&term];
        is_cyclic || self.is_large && is_repeated && size > Some(LARGEST_UNNAMED)
    }

    fn write(&mut self, term: Term, context: Precedence) {
        let term = self.notation.terms.resolve(term, self.moment);
        if self.out.len() > self.limit {
            return;
        } else if let Some(alias) = self.aliases.get(&term) {
            return self.out += alias;
        }
        let alias = self.needs_alias(term).then(|| format!("'T{}", self.aliases.len() + 1));
        self.aliases.extend(alias.clone().map(|alias| (term, alias)));
        let is_bracketed = alias.is_some()
            || match self.notation.terms.node(term).head {
                Head::Arrow(_) | Head::Poly => context > Precedence::Arrow,
                Head::Tuple => context > Precedence::Tuple,
                _ => false,
            };
        self.out += if is_bracketed { "(" } else { "" };
        descend(|| self.write_node(term));
        self.out.extend(alias.map(|alias| format!(" as {alias}")));
        self.out += if is_bracketed { ")" } else { "" };
    }

    fn write_node(&mut self, term: Term) {
        let notation = self.notation;
        let node = notation.terms.node(term);
        match (&node.head, &node.parts[..]) {
            (Head::Arrow(label), &[parameter, result]) => {
                self.write_parameter(*label, parameter);
                self.out += " -> ";
                self.write(result, Precedence::Arrow);
            }
            (Head::Tuple, parts) => self.write_list(parts, " * ", Precedence::Atom),
            (Head::Named(path), arguments) => {
                let (open, context, close) = match arguments {
                    [] => ("", Precedence::Atom, ""),
                    [_] => ("", Precedence::Atom, " "),
                    _ => ("(", Precedence::Arrow, ") "),
                };
                self.out += open;
                self.write_list(arguments, ", ", context);
                self.out += close;
                self.out += &notation.paths.borrow_mut().path_text(Namespace::Type, *path);
            }
            (Head::Row { opening, tags }, mut parts) => {
                self.out += opening;
                for (index, &(tag, count)) in tags.iter().enumerate() {
                    let (bar, of) =
                        (if index > 0 { " |" } else { "" }, if count > 0 { " of " } else { "" });
                    self.out += &format!("{bar} `{tag}{of}");
                    self.write_list(&parts[..count], " & ", Precedence::Arrow);
                    parts = &parts[count..];
                }
                self.out += " ]";
            }
            (Head::Package(path, names), parts) => {
                self.out += "(module ";
                self.out += &notation.paths.borrow_mut().path_text(Namespace::ModuleType, *path);
                for (index, (name, &part)) in names.iter().zip(parts).enumerate() {
                    self.out +=
                        &format!(" {} type {name} = ", if index == 0 { "with" } else { "and" });
                    self.write(part, Precedence::Arrow);
                }
                self.out += ")";
            }
            (Head::Object(_), _) => self.write_object(term),
            (Head::Poly, [body, bound @ ..]) => {
                self.out += &notation.quantifiers(bound);
                self.write(*body, Precedence::Arrow);
            }
            _ => self.out += &notation.name(term),
        }
    }

    /// The rest of a row may have been bound to further methods.
    fn write_object(&mut self, object: Term) {
        let terms = self.notation.terms;
        let (mut methods, mut rest) = (Vec::new(), Some(object));
        while let Some(row) = rest.map(|rest| terms.node(terms.resolve(rest, self.moment)))
            && let Head::Object(names) = &row.head
        {
            methods.extend(names.iter().zip(&row.parts));
            rest = row.parts.get(names.len()).copied();
        }
        methods.sort_by_key(|&(name, _)| name);
        self.out += "< ";
        for (index, &(name, &ty)) in methods.iter().enumerate() {
            self.out += &format!("{name} : ");
            self.write(ty, Precedence::Arrow);
            self.out += if index + 1 < methods.len() || rest.is_some() { "; " } else { "" };
        }
        self.out += if rest.is_some() { ".. >" } else { " >" };
    }

    fn write_parameter(&mut self, label: Label, mut parameter: Term) {
        let terms = self.notation.terms;
        if let Some(name) = label.name() {
            self.out += &format!("{}{name}:", if label.is_optional() { "?" } else { "" });
        }
        if let (true, &[content]) =
            (label.is_optional(), &terms.node(terms.resolve(parameter, self.moment)).parts[..])
        {
            parameter = content;
        }
        self.write(parameter, Precedence::Tuple);
    }

    fn write_list(&mut self, parts: &[Term], separator: &str, context: Precedence) {
        for (index, &part) in parts.iter().enumerate() {
            self.out += if index > 0 { separator } else { "" };
            self.write(part, context);
        }
    }
}
