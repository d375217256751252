//! Copies of the checker's types that no unification changes.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::control::interrupt::{self, Abandoned};
use crate::text::Symbol;
use crate::types::{Label, Path, Row, Shape, Type, Types};

/// A trace may hold this many terms, which take about 300 MB.
const MOST_TERMS: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(usize);

/// Which bindings apply when a term is read.
#[derive(Clone, Copy)]
pub struct Moment {
    /// Those of this many steps of unification.
    pub steps: usize,
}

#[derive(Default)]
pub struct Terms {
    nodes: Vec<Node>,
    copies: FxHashMap<Type, Term>,
    /// The terms whose parts are still to be copied.
    unfilled: Vec<Term>,
}

pub struct Node {
    pub head: Head,
    pub parts: Vec<Term>,
    original: Type,
    binding: Option<Binding>,
    /// A term further along its chain of bindings, for reading it at the end.
    shortcut: Cell<Option<Term>>,
    /// Whether the environment, an instance or a real constraint has had it in a type.
    is_mentioned: bool,
    /// The first part to be entered after this variable was generalised.
    pub generalised_before: Option<usize>,
}

pub enum Head {
    /// A weak variable of an earlier phrase has a number.
    Variable {
        weak: Option<usize>,
    },
    Arrow(Label),
    Tuple,
    Named(Path),
    /// A polymorphic variant: how its bracket opens, and each tag with its number of parts.
    Row {
        opening: &'static str,
        tags: Vec<(Symbol, usize)>,
    },
    /// The names of its methods. The parts are their types, then the rest of the row if it has one.
    Object(Vec<Symbol>),
    /// Its module type, and the name of the type that each part constrains.
    Package(Path, Vec<Symbol>),
    /// The body, then the variables that it binds.
    Poly,
}

#[derive(Clone, Copy)]
struct Binding {
    to: Term,
    step: usize,
}

impl Moment {
    pub const RAISED: Moment = Moment::after(0);
    pub const END: Moment = Moment::after(usize::MAX);

    pub const fn after(steps: usize) -> Moment {
        Moment { steps }
    }
}

impl Terms {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0]
    }

    /// What `term` is at `moment`: not a variable that is bound by then.
    pub fn resolve(&self, mut term: Term, moment: Moment) -> Term {
        if moment.steps == Moment::END.steps {
            return self.resolve_fully(term);
        }
        while let Some(Binding { to, step }) = self.node(term).binding
            && step < moment.steps
        {
            term = to;
        }
        term
    }

    /// The variables of `term` at `moment`, from left to right.
    pub fn variables(&self, term: Term, moment: Moment) -> Vec<Term> {
        let (mut waiting, mut seen, mut found) = (vec![term], FxHashSet::default(), Vec::new());
        while let Some(term) = waiting.pop() {
            let term = self.resolve(term, moment);
            if seen.insert(term) {
                found.extend(self.is_variable(term).then_some(term));
                waiting.extend(self.node(term).parts.iter().rev());
            }
        }
        found
    }

    pub fn is_variable(&self, term: Term) -> bool {
        matches!(self.node(term).head, Head::Variable { .. })
    }

    pub(super) fn is_weak(&self, term: Term) -> bool {
        matches!(self.node(term).head, Head::Variable { weak: Some(_) })
    }

    /// The steps that bound the variables written in `roots`, apart from those already visited.
    pub(super) fn bindings_under(&self, roots: &[Term], is_visited: &mut [bool]) -> Vec<usize> {
        let (mut waiting, mut steps) = (roots.to_vec(), Vec::new());
        while let Some(term) = waiting.pop() {
            if !std::mem::replace(&mut is_visited[term.0], true) {
                let Node { parts, binding, .. } = self.node(term);
                waiting.extend(parts);
                steps.extend(binding.map(|binding| binding.step));
            }
        }
        steps
    }

    /// The copy of `ty`, which is made at the first sight of it.
    pub(super) fn copy(&mut self, types: &Types, ty: Type) -> Term {
        let term = self.start_copy(types, ty);
        self.fill(types);
        term
    }

    fn start_copy(&mut self, types: &Types, ty: Type) -> Term {
        interrupt::poll();
        if let Some(&known) = self.copies.get(&ty) {
            return known;
        }
        let term = match types.find(ty) {
            survivor if survivor != ty => self.start_copy(types, survivor),
            _ => self.start_afresh(types, ty),
        };
        self.copies.insert(ty, term);
        term
    }

    pub(super) fn known_copy(&self, ty: Type) -> Option<Term> {
        self.copies.get(&ty).copied()
    }

    /// A variable that `term` still is, and the type that the checker has given it unobserved.
    pub(super) fn unnoticed_binding(&mut self, types: &Types, term: Term) -> Option<(Term, Term)> {
        let variable = Some(self.resolve(term, Moment::END)).filter(|&it| self.is_variable(it))?;
        let survivor = types.find(self.node(variable).original);
        if matches!(types.shape(survivor), Shape::Var(_) | Shape::Universal(_)) {
            let other = *self.copies.entry(survivor).or_insert(variable);
            return (self.resolve(other, Moment::END) != variable).then_some((variable, other));
        }
        let to = self.copy(types, survivor);
        let is_stale = self.resolve(to, Moment::END) == variable;
        let to = if is_stale { self.start_afresh(types, survivor) } else { to };
        self.fill(types);
        Some((variable, to))
    }

    pub(super) fn bind(&mut self, variable: Term, to: Term, step: usize) {
        self.nodes[variable.0].binding = Some(Binding { to, step });
    }

    pub(super) fn could_be_placeholder(&self, term: Term) -> bool {
        let Node { head, binding, is_mentioned, .. } = self.node(term);
        matches!(head, Head::Variable { weak: None }) && binding.is_none() && !is_mentioned
    }

    pub(super) fn mention(&mut self, term: Term) {
        let mut waiting = vec![term];
        while let Some(term) = waiting.pop() {
            let node = &mut self.nodes[term.0];
            if !std::mem::replace(&mut node.is_mentioned, true) {
                waiting.extend(node.parts.iter().copied().chain(node.binding.map(|it| it.to)));
            }
        }
    }

    pub(super) fn generalise(&mut self, variable: Term, next_part: usize) {
        self.nodes[variable.0].generalised_before.get_or_insert(next_part);
    }

    /// A row gains tags in place, with no binding to record, so each is shown as it ended up.
    pub(super) fn refresh_rows(&mut self, types: &Types) {
        for index in 0..self.nodes.len() {
            if let Node { head: Head::Row { .. }, .. } = self.nodes[index] {
                self.unfilled.push(Term(index));
                self.fill(types);
            }
        }
    }

    fn resolve_fully(&self, start: Term) -> Term {
        let next = |term: &Term| {
            let Node { shortcut, binding, .. } = self.node(*term);
            shortcut.get().or(binding.map(|binding| binding.to))
        };
        let end = std::iter::successors(Some(start), next).last().unwrap_or(start);
        // `successors` has read the next term before the loop sets a shortcut on this one, so every
        // term of the chain is visited.
        for term in std::iter::successors(Some(start), next).filter(|&term| term != end) {
            self.node(term).shortcut.set(Some(end));
        }
        end
    }

    fn start_afresh(&mut self, types: &Types, original: Type) -> Term {
        if self.nodes.len() > MOST_TERMS {
            interrupt::abandon(Abandoned::TypesTooLarge);
        }
        let term = Term(self.nodes.len());
        self.nodes.push(Node {
            head: Head::Tuple,
            parts: Vec::new(),
            original,
            binding: None,
            shortcut: Cell::default(),
            is_mentioned: false,
            generalised_before: None,
        });
        // Before its parts, which may lead back to it.
        self.copies.insert(original, term);
        match types.shape(original).is_leaf() {
            true => self.fill_one(types, term),
            false => self.unfilled.push(term),
        }
        term
    }

    /// Gives the new terms their parts. A type can be too deep for this to recurse.
    fn fill(&mut self, types: &Types) {
        while let Some(term) = self.unfilled.pop() {
            self.fill_one(types, term);
        }
    }

    fn fill_one(&mut self, types: &Types, term: Term) {
        let original = self.node(term).original;
        let (head, parts) = match types.shape(original) {
            Shape::Var(_) | Shape::Universal(_) => {
                (Head::Variable { weak: types.weak_number(types.find(original)) }, Vec::new())
            }
            Shape::Arrow(arrow) => (Head::Arrow(arrow.label), vec![arrow.parameter, arrow.result]),
            Shape::Tuple(parts) => (Head::Tuple, parts.to_vec()),
            Shape::Constr(path, arguments) => (Head::Named(path), arguments.to_vec()),
            Shape::Variant(row) => row_head(&row),
            Shape::Object(object) => {
                let whole = types.flatten(&object);
                let names = whole.public_methods().map(|method| method.name).collect();
                (
                    Head::Object(names),
                    whole.public_methods().map(|it| it.ty).chain(whole.rest).collect(),
                )
            }
            Shape::Package(package) => {
                let (names, parts) = package.constraints.iter().copied().unzip();
                (Head::Package(package.path, names), parts)
            }
            Shape::Poly(body, bound) => (Head::Poly, [&[body], &bound[..]].concat()),
        };
        let parts = parts.into_iter().map(|part| self.start_copy(types, part)).collect();
        let node = &mut self.nodes[term.0];
        (node.head, node.parts) = (head, parts);
    }
}

fn row_head(row: &Row) -> (Head, Vec<Type>) {
    let opening = match (row.is_static(), row.closed) {
        (true, _) => "[",
        (false, true) => "[<",
        (false, false) => "[>",
    };
    let tags = row.tags.iter().map(|(tag, presence)| (tag, presence.arguments().len())).collect();
    let parts = row.tags.iter().flat_map(|(_, presence)| presence.arguments()).copied().collect();
    (Head::Row { opening, tags }, parts)
}
