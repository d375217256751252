//! Types as OCaml writes them.

mod paths;
mod variables;

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

pub use paths::{Scope, Shadowed};

use super::{Builtin, Label, Namespace, Path, Presence, Row, Shape, Type, Types};
use crate::text::{Doc, Symbol, descend, doc, interrupt};

/// A type can be exponentially larger in print than in memory, so even a pipe has a limit.
const DEFAULT_LIMIT: usize = 10_000_000;

/// What printing remembers from one phrase to the next.
pub(super) struct State {
    /// The `N` of each `'_weakN`.
    weak_numbers: RefCell<FxHashMap<Type, usize>>,
    weak_count: Cell<usize>,
    limit: Cell<usize>,
    cut: Cell<bool>,
    short_paths: Cell<bool>,
}

impl Default for State {
    fn default() -> State {
        let (weak_numbers, weak_count, cut, short_paths) = Default::default();
        State { weak_numbers, weak_count, limit: Cell::new(DEFAULT_LIMIT), cut, short_paths }
    }
}

impl Types {
    /// Prints `...` for what comes after `nodes` nodes of any one type. `None` is the default.
    pub fn set_print_limit(&self, nodes: Option<usize>) {
        self.printing.limit.set(nodes.unwrap_or(DEFAULT_LIMIT));
    }

    /// Whether a type was cut short since the last call.
    pub fn take_was_cut(&self) -> bool {
        self.printing.cut.take()
    }

    /// Prints each type under its shortest name in scope, as utop does.
    pub fn set_short_paths(&self, short: bool) {
        self.printing.short_paths.set(short);
    }
}

/// Prints types that share their variable names: those of one message, or of one declaration.
pub struct Printer<'a> {
    types: &'a Types,
    scope: &'a dyn Scope,
    /// Bindings on top of `scope`, made by the signature being printed. Innermost last.
    entered: FxHashMap<(Namespace, Symbol), Vec<Path>>,
    entered_order: Vec<(Namespace, Symbol)>,
    shadowed: Vec<Shadowed>,
    names: variables::Names,
    /// The nodes that need an `as 'a`, and those that already have it.
    aliased: FxHashSet<Type>,
    alias_printed: FxHashSet<Type>,
    /// Whether variables that are not generic are marked as weak.
    in_scheme: bool,
    budget: usize,
}

/// How tightly the context binds, which decides on parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Alias,
    Arrow,
    Tuple,
    Atom,
}

impl<'a> Printer<'a> {
    pub fn new(types: &'a Types, scope: &'a dyn Scope) -> Printer<'a> {
        let (entered, entered_order, shadowed, names, aliased, alias_printed) = Default::default();
        let (in_scheme, budget) = (false, 0);
        Printer {
            types,
            scope,
            entered,
            entered_order,
            shadowed,
            names,
            aliased,
            alias_printed,
            in_scheme,
            budget,
        }
    }

    pub fn types(&self) -> &'a Types {
        self.types
    }

    /// The type of a value, on its own: names start again from `'a`, and weak variables show.
    pub fn scheme(&mut self, ty: Type) -> Doc {
        self.reset();
        self.shared_scheme(ty)
    }

    /// Like [`Printer::scheme`], but goes on with the names given so far.
    pub fn shared_scheme(&mut self, ty: Type) -> Doc {
        self.in_scheme = true;
        let doc = self.ty(ty);
        self.in_scheme = false;
        doc
    }

    /// A type in a message. It shares variable names with the others, but not its `as 'a`.
    pub fn ty(&mut self, ty: Type) -> Doc {
        self.aliased.clear();
        self.alias_printed.clear();
        self.prepare(&[ty]);
        self.prepared(ty)
    }

    /// [`Printer::ty`], as code in a sentence.
    pub fn quoted(&mut self, ty: Type) -> Doc {
        Doc::code(self.ty(ty))
    }

    /// Forgets all variable names and aliases.
    pub fn reset(&mut self) {
        self.names = variables::Names::default();
        self.aliased.clear();
        self.alias_printed.clear();
    }

    /// Finds the names and aliases of types that are printed together, as in a declaration.
    pub fn prepare(&mut self, roots: &[Type]) {
        self.reserve_names(roots);
        let mut visits = FxHashMap::default();
        roots.iter().for_each(|&ty| self.find_aliases(ty, &mut visits));
    }

    /// One of the types given to [`Printer::prepare`].
    pub fn prepared(&mut self, ty: Type) -> Doc {
        self.start(ty, Precedence::Alias)
    }

    /// The same, in parentheses unless it is a name or an application, as after `of`.
    pub fn prepared_atom(&mut self, ty: Type) -> Doc {
        self.start(ty, Precedence::Atom)
    }

    /// Names a declaration's parameter, and prints it by that name from now on, even if a
    /// constraint has given it a shape.
    pub fn parameter(&mut self, parameter: Type) -> Doc {
        let key = self.key(parameter);
        self.alias_printed.insert(key);
        self.aliased.insert(key);
        self.variable(key)
    }

    /// The shape of a constrained parameter, for `constraint 'a = shape`.
    pub fn constraint(&mut self, parameter: Type) -> Doc {
        self.budget = self.types.printing.limit.get();
        self.unaliased(parameter).0
    }

    fn start(&mut self, ty: Type, context: Precedence) -> Doc {
        self.budget = self.types.printing.limit.get();
        self.print(ty, context)
    }

    /// A row that can change goes by the variable that stands for its rest.
    fn key(&self, ty: Type) -> Type {
        match self.types.shape(ty) {
            Shape::Variant(row) if !row.is_static() => self.types.find(row.rest),
            _ => self.types.find(ty),
        }
    }

    /// A node is aliased if it contains itself, or is a row that can change and is shown twice.
    /// Two visits of each node are enough to tell. `visits` has their count, and if one is open.
    fn find_aliases(&mut self, ty: Type, visits: &mut FxHashMap<Type, (u8, bool)>) {
        let (key, shape) = (self.key(ty), self.types.shape(ty));
        if matches!(shape, Shape::Var(_) | Shape::Universal(_)) {
            return;
        }
        let (count, open) = visits.get(&key).copied().unwrap_or_default();
        let is_universal = matches!(self.types.shape(key), Shape::Universal(_));
        if open || shape.is_variable() && (count > 0 || is_universal || self.is_weak_row(key)) {
            self.aliased.insert(key);
        }
        if open || count > 1 || count > 0 && shape.is_variable() {
            return;
        }
        visits.insert(key, (count + 1, true));
        descend(|| match &shape {
            Shape::Variant(row) => match (row_name(row), &row.tags) {
                (Some((_, arguments)), _) => {
                    arguments.iter().for_each(|&it| self.find_aliases(it, visits))
                }
                (None, tags) => (tags.iter().flat_map(|(_, presence)| presence.arguments()))
                    .for_each(|&it| self.find_aliases(it, visits)),
            },
            _ => shape.for_each_child(|child| self.find_aliases(child, visits)),
        });
        visits.insert(key, (count + 1, false));
    }

    fn is_weak_row(&self, rest: Type) -> bool {
        self.in_scheme && self.types.is_weak(rest)
    }

    fn print(&mut self, ty: Type, context: Precedence) -> Doc {
        interrupt::poll();
        if self.budget == 0 {
            self.types.printing.cut.set(true);
            return Doc::text("...");
        }
        self.budget -= 1;
        let key = self.key(ty);
        let (doc, precedence) = if !self.aliased.contains(&key) {
            descend(|| self.unaliased(ty))
        } else if self.alias_printed.insert(key) {
            let name = self.variable(key);
            let (body, _) = descend(|| self.unaliased(ty));
            (doc!("@[{}@ as {}@]", body, name), Precedence::Alias)
        } else {
            (self.variable(key), Precedence::Atom)
        };
        if precedence < context { doc!("@[<1>({})@]", doc) } else { doc }
    }

    fn unaliased(&mut self, ty: Type) -> (Doc, Precedence) {
        match self.types.shape(ty) {
            Shape::Var(_) | Shape::Universal(_) => (self.variable(ty), Precedence::Atom),
            Shape::Arrow(arrow) => {
                let parameter = self.labelled(arrow.label, arrow.parameter);
                let result = self.print(arrow.result, Precedence::Arrow);
                (doc!("@[{} ->@ {}@]", parameter, result), Precedence::Arrow)
            }
            Shape::Tuple(parts) => {
                (doc!("@[{}@]", self.list(&parts, " *", Precedence::Atom)), Precedence::Tuple)
            }
            Shape::Constr(path, arguments) => {
                (self.application(path, &arguments), Precedence::Atom)
            }
            Shape::Variant(row) => (self.row(&row), Precedence::Atom),
            Shape::Poly(body, bound) => {
                let names = Doc::join(bound.iter().map(|&it| self.variable(it)), doc!("@ "));
                let body = self.print(body, Precedence::Alias);
                for &universal in bound.iter() {
                    self.alias_printed.remove(&self.types.find(universal));
                    self.forget_name(universal);
                }
                (doc!("@[<hov 2>{}.@ {}@]", names, body), Precedence::Alias)
            }
        }
    }

    fn labelled(&mut self, label: Label, parameter: Type) -> Doc {
        match (label, self.types.shape(parameter)) {
            (Label::None, _) => self.print(parameter, Precedence::Tuple),
            (Label::Named(name), _) => {
                doc!("{}:{}", name, self.print(parameter, Precedence::Tuple))
            }
            (Label::Optional(name), Shape::Constr(path, content))
                if path == Builtin::Option.path() =>
            {
                doc!("?{}:{}", name, self.print(content[0], Precedence::Tuple))
            }
            (Label::Optional(name), _) => doc!("?{}:<hidden>", name),
        }
    }

    fn list(&mut self, parts: &[Type], separator: &str, context: Precedence) -> Doc {
        Doc::join(parts.iter().map(|&part| self.print(part, context)), doc!("{}@ ", separator))
    }

    fn application(&mut self, path: Path, arguments: &[Type]) -> Doc {
        let arguments = match arguments {
            [] => Doc::new(),
            [only] => doc!("{}@ ", self.print(*only, Precedence::Atom)),
            _ => doc!("@[<1>({})@]@ ", self.list(arguments, ",", Precedence::Alias)),
        };
        doc!("@[{}{}@]", arguments, self.path(Namespace::Type, path))
    }

    fn row(&mut self, row: &Row) -> Doc {
        let is_present = |(_, presence): &&(Symbol, Presence)| presence.is_present();
        let present: Vec<Doc> =
            row.tags.iter().filter(is_present).map(|it| doc!("`{}", it.0)).collect();
        let all_present = present.len() == row.tags.len();
        let tags = match row_name(row) {
            Some((path, arguments)) if row.is_static() => return self.application(path, arguments),
            Some((path, arguments)) => self.application(path, arguments),
            None => {
                let tags = row.tags.iter().map(|(tag, presence)| self.tag(*tag, presence));
                Doc::join(tags, doc!("@;<1 -2>| "))
            }
        };
        let opening = match (row.closed, all_present) {
            (true, true) => " ",
            (true, false) => "< ",
            (false, true) => "> ",
            (false, false) => "? ",
        };
        let lower_bound = (!all_present && !present.is_empty())
            .then(|| doc!("@;<1 -2>> @[<hov>{}@]", Doc::join(present, doc!("@ "))));
        doc!("@[<hov>[{}@[<hv>@[<hv>{}@]{}@]@ ]@]", opening, tags, lower_bound)
    }

    fn tag(&mut self, tag: Symbol, presence: &Presence) -> Doc {
        let mut arguments: Vec<Doc> = Vec::new();
        for &argument in presence.arguments() {
            let printed = self.print(argument, Precedence::Alias);
            arguments.extend((!arguments.contains(&printed)).then_some(printed));
        }
        let of = match (arguments.is_empty(), presence.is_constant()) {
            (true, _) => Doc::new(),
            (false, true) => doc!(" of@ &@ "),
            (false, false) => doc!(" of@ "),
        };
        doc!("@[<hv 2>`{}{}{}@]", tag, of, Doc::join(arguments, doc!(" &@ ")))
    }
}

/// The abbreviation that a row can be printed by: not if some tag has several types.
fn row_name(row: &Row) -> Option<(Path, &[Type])> {
    let is_plain = |(_, presence): &(Symbol, Presence)| {
        presence.is_present()
            || row.closed && presence.arguments().len() == usize::from(!presence.is_constant())
    };
    let (path, arguments) = row.name.as_ref().filter(|_| row.tags.iter().all(is_plain))?;
    Some((*path, arguments))
}
