//! Types as OCaml writes them.

mod objects;
mod paths;
mod variables;

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

pub use paths::{Scope, Shadowed};

use super::{Arrow, Builtin, Namespace, Path, Presence, Row, Shape, Type, Types};
use crate::control::descend;
use crate::text::layout::BoxKind;
use crate::text::{Doc, Symbol, doc};

/// A type can be exponentially larger in print than in memory, so even a pipe has a limit.
const DEFAULT_LIMIT: usize = 10_000_000;
/// What lies deeper than this is cut short too. No source may nest so deep.
const DEPTH_LIMIT: usize = 50_000;

/// What printing remembers from one phrase to the next.
pub(super) struct State {
    /// The `N` of each `'_weakN`.
    weak_numbers: RefCell<FxHashMap<Type, usize>>,
    weak_count: Cell<usize>,
    /// How many bindings of variables the names have followed.
    followed: Cell<usize>,
    limit: Cell<usize>,
    cut: Cell<bool>,
    short_paths: Cell<bool>,
}

impl Default for State {
    fn default() -> State {
        let (weak_numbers, weak_count, followed, cut, short_paths) = Default::default();
        State {
            weak_numbers,
            weak_count,
            followed,
            limit: Cell::new(DEFAULT_LIMIT),
            cut,
            short_paths,
        }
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
    /// Each existential type printed so far, after the constructor that binds it.
    existentials: Vec<(Symbol, Symbol)>,
    names: variables::Names,
    /// The nodes that need an `as 'a`, and those that already have it.
    aliased: FxHashSet<Type>,
    alias_printed: FxHashSet<Type>,
    /// The variables whose quantifier is shown.
    quantified: FxHashSet<Type>,
    /// Whether variables that are not generic are marked as weak.
    in_scheme: bool,
    budget: usize,
    depth: usize,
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
        let (in_scheme, budget, depth) = (false, 0, 0);
        Printer {
            types,
            scope,
            entered,
            entered_order,
            shadowed,
            existentials: Vec::new(),
            names,
            aliased,
            alias_printed,
            quantified: FxHashSet::default(),
            in_scheme,
            budget,
            depth,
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
        self.forget_aliases();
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
        self.forget_aliases();
    }

    pub fn forget_aliases(&mut self) {
        self.aliased.clear();
        self.alias_printed.clear();
        self.quantified.clear();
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
        self.unaliased(parameter)
    }

    fn start(&mut self, ty: Type, context: Precedence) -> Doc {
        self.budget = self.types.printing.limit.get();
        self.print(ty, context)
    }

    /// A row that can change goes by the variable that stands for its rest.
    fn key(&self, ty: Type) -> Type {
        match self.types.shape(ty) {
            Shape::Variant(row) if !row.is_static() => self.types.find(row.rest),
            shape => self.types.object_rest(&shape).unwrap_or_else(|| self.types.find(ty)),
        }
    }

    /// A node is aliased if it contains itself, or is a row that can change and is shown twice.
    /// Two visits of each node are enough to tell. `visits` has their count, and if one is open.
    fn find_aliases(&mut self, ty: Type, visits: &mut FxHashMap<Type, (u8, bool)>) {
        let ty = self.types.without_empty_quantifier(ty);
        let (key, shape) = (self.key(ty), self.types.shape(ty));
        if shape.is_leaf() || self.depth == DEPTH_LIMIT {
            return;
        }
        let (count, open) = visits.get(&key).copied().unwrap_or_default();
        // A row is named if a quantifier around it must mention it.
        let is_universal = self.quantified.contains(&key);
        let is_row = shape.is_variable() || self.types.object_rest(&shape).is_some();
        if open || is_row && (count > 0 || is_universal || self.is_weak_row(key)) {
            self.aliased.insert(key);
        }
        if open || count > 1 || count > 0 && is_row {
            return;
        }
        visits.insert(key, (count + 1, true));
        self.depth += 1;
        descend(|| match &shape {
            Shape::Variant(row) => match (row_name(row), &row.tags) {
                (Some((_, arguments)), _) => {
                    arguments.iter().for_each(|&it| self.find_aliases(it, visits))
                }
                (None, tags) => (tags.iter().flat_map(|(_, presence)| presence.arguments()))
                    .for_each(|&it| self.find_aliases(it, visits)),
            },
            Shape::Object(object) => self
                .shown_in_object(ty, object)
                .into_iter()
                .for_each(|it| self.find_aliases(it, visits)),
            Shape::Poly(body, bound) => {
                self.quantified.extend(bound.iter().map(|&it| self.types.find(it)));
                self.find_aliases(*body, visits);
            }
            Shape::Arrow(arrow) => {
                let shown = self.shown_parameter(arrow).into_iter().chain([arrow.result]);
                shown.for_each(|it| self.find_aliases(it, visits));
            }
            _ => shape.for_each_child(|child| self.find_aliases(child, visits)),
        });
        self.depth -= 1;
        visits.insert(key, (count + 1, false));
    }

    fn is_weak_row(&self, rest: Type) -> bool {
        self.in_scheme && self.types.is_weak(rest)
    }

    fn print(&mut self, ty: Type, context: Precedence) -> Doc {
        let mut doc = Doc::new();
        self.write(&mut doc, ty, context);
        doc
    }

    fn write(&mut self, doc: &mut Doc, ty: Type, context: Precedence) {
        let Some(budget) = self.budget.checked_sub(1).filter(|_| self.depth < DEPTH_LIMIT) else {
            self.types.printing.cut.set(true);
            return doc.push_text("...");
        };
        self.budget = budget;
        let ty = self.types.without_empty_quantifier(ty);
        let (key, shape) = (self.key(ty), self.types.shape(ty));
        let is_aliased = self.aliased.contains(&key);
        if is_aliased && !self.alias_printed.insert(key) {
            return doc.push(self.variable(key));
        }
        let needs_parentheses =
            context > if is_aliased { Precedence::Alias } else { precedence(&shape) };
        if needs_parentheses {
            doc.open(BoxKind::Structural, 1);
            doc.push_text("(");
        }
        self.depth += 1;
        if is_aliased {
            let name = self.variable(key);
            doc.push(doc!("@[{}@ as {}@]", self.unaliased(ty), name));
        } else {
            descend(|| self.write_shape(doc, ty, &shape));
        }
        self.depth -= 1;
        if needs_parentheses {
            doc.push_text(")");
            doc.close();
        }
    }

    fn unaliased(&mut self, ty: Type) -> Doc {
        let mut doc = Doc::new();
        descend(|| self.write_shape(&mut doc, ty, &self.types.shape(ty)));
        doc
    }

    fn write_shape(&mut self, doc: &mut Doc, ty: Type, shape: &Shape) {
        match shape {
            Shape::Var(_) | Shape::Universal(_) => doc.push(self.variable(ty)),
            Shape::Arrow(arrow) => {
                doc.open(BoxKind::Structural, 0);
                self.write_parameter(doc, arrow);
                doc.push_text(" ->");
                doc.space();
                self.write(doc, arrow.result, Precedence::Arrow);
                doc.close();
            }
            Shape::Tuple(parts) => {
                doc.open(BoxKind::Structural, 0);
                self.write_list(doc, parts, " *", Precedence::Atom);
                doc.close();
            }
            Shape::Constr(path, arguments) => self.write_application(doc, *path, arguments),
            Shape::Variant(row) => doc.push(self.row(row)),
            Shape::Package(package) => {
                let path = self.path(Namespace::ModuleType, package.path);
                let keywords = std::iter::once("with").chain(std::iter::repeat("and"));
                let constraints =
                    package.constraints.iter().zip(keywords).map(|(&(name, ty), keyword)| {
                        doc!(" {} type {} = {}", keyword, name, self.print(ty, Precedence::Alias))
                    });
                doc.push(doc!("@[<1>(module {}{})@]", path, constraints.collect::<Doc>()));
            }
            Shape::Object(object) => self.write_object(doc, ty, object),
            Shape::Poly(body, bound) => {
                let names = Doc::join(bound.iter().map(|&it| self.variable(it)), doc!("@ "));
                let body = self.print(*body, Precedence::Alias);
                for &universal in bound.iter() {
                    self.alias_printed.remove(&self.types.find(universal));
                    self.forget_name(universal);
                }
                doc.push(doc!("@[<hov 2>{}.@ {}@]", names, body));
            }
        }
    }

    fn write_parameter(&mut self, doc: &mut Doc, arrow: &Arrow) {
        if let Some(name) = arrow.label.name() {
            doc.push(doc!("{}{}:", if arrow.label.is_optional() { "?" } else { "" }, name));
        }
        match self.shown_parameter(arrow) {
            Some(parameter) => self.write(doc, parameter, Precedence::Tuple),
            None => doc.push_text("<hidden>"),
        }
    }

    /// An optional parameter is printed without its `option`.
    fn shown_parameter(&self, arrow: &Arrow) -> Option<Type> {
        match self.types.shape(arrow.parameter) {
            _ if !arrow.label.is_optional() => Some(arrow.parameter),
            Shape::Constr(path, content) if path == Builtin::Option.path() => Some(content[0]),
            _ => None,
        }
    }

    fn write_list(&mut self, doc: &mut Doc, parts: &[Type], separator: &str, context: Precedence) {
        for (index, &part) in parts.iter().enumerate() {
            if index > 0 {
                doc.push_text(separator);
                doc.space();
            }
            self.write(doc, part, context);
        }
    }

    fn write_application(&mut self, doc: &mut Doc, path: Path, arguments: &[Type]) {
        doc.open(BoxKind::Structural, 0);
        self.write_arguments(doc, arguments);
        doc.push_text(self.path_text(Namespace::Type, path));
        doc.close();
    }

    fn write_arguments(&mut self, doc: &mut Doc, arguments: &[Type]) {
        if let [only] = arguments {
            self.write(doc, *only, Precedence::Atom);
        } else if !arguments.is_empty() {
            doc.open(BoxKind::Structural, 1);
            doc.push_text("(");
            self.write_list(doc, arguments, ",", Precedence::Alias);
            doc.push_text(")");
            doc.close();
        }
        if !arguments.is_empty() {
            doc.space();
        }
    }

    fn row(&mut self, row: &Row) -> Doc {
        let is_present = |(_, presence): &(Symbol, &Presence)| presence.is_present();
        let present: Vec<Doc> =
            row.tags.iter().filter(is_present).map(|it| doc!("`{}", it.0)).collect();
        let all_present = present.len() == row.tags.len();
        let tags = match row_name(row) {
            Some((path, arguments)) => {
                let mut name = Doc::new();
                self.write_application(&mut name, path, arguments);
                if row.is_static() {
                    return name;
                }
                name
            }
            None => {
                let tags = row.tags.iter().map(|(tag, presence)| self.tag(tag, presence));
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

fn precedence(shape: &Shape) -> Precedence {
    match shape {
        Shape::Poly(..) => Precedence::Alias,
        Shape::Arrow(_) => Precedence::Arrow,
        Shape::Tuple(_) => Precedence::Tuple,
        _ => Precedence::Atom,
    }
}

/// The abbreviation that a row can be printed by: not if some tag has several types.
fn row_name(row: &Row) -> Option<(Path, &[Type])> {
    let is_plain = |(_, presence): (Symbol, &Presence)| {
        presence.is_present()
            || row.closed && presence.arguments().len() == usize::from(!presence.is_constant())
    };
    let (path, arguments) = row.name.as_ref().filter(|_| row.tags.iter().all(is_plain))?;
    Some((*path, arguments))
}
