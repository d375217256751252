//! Typed tree to the intermediate language.
//!
//! Types are used here for the last time: they choose between comparisons, and tell where a field
//! or a module's item is. What is left to fix is the order of evaluation, which is that of OCaml's
//! bytecode: operands from right to left, and bindings from left to right.
//!
//! Code that runs once keeps each name in a global of its own, so that later code sees a constant.

mod application;
mod classes;
mod expression;
mod matching;
mod modules;
mod objects;
mod primitives;
mod recursive_modules;
mod sites;
mod tail_mod_cons;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

pub use primitives::is_primitive;

use super::ir::{Constant, Global, Mutability, Operation, Predefined, Raising, Term, Variable};
use crate::runtime::Heap;
use crate::text::{SourceMap, Span, Symbol};
use crate::types::{Ident, Namespace, Path, Types};
use crate::typing::tree::{ModuleExpr, Reference, StructureItem};

/// Where the top-level names of all phrases so far, and the library's items, are kept.
#[derive(Default)]
pub struct Globals {
    names: FxHashMap<Ident, Global>,
    library: FxHashMap<LibraryItem, Global>,
    /// The blocks of the modules that are files.
    units: FxHashMap<Path, Global>,
    /// What new code gets in place of these values, while `#trace` watches them.
    pub stand_ins: FxHashMap<Reference, Global>,
}

/// A value, an exception or a module at the top of a library file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LibraryItem {
    pub unit: Symbol,
    pub namespace: Namespace,
    pub name: Symbol,
}

pub struct Lowered {
    pub term: Term,
    /// The globals that the library's loader must set before `term` runs.
    pub needs: Vec<(LibraryItem, Global)>,
    /// The modules that are files, which must run before `term` does.
    pub units: Vec<Path>,
    /// The names that `term` gives a global.
    pub binds: Vec<Ident>,
}

/// The state of lowering one top-level item.
pub struct Lowering<'a> {
    types: &'a Types,
    sources: &'a SourceMap,
    heap: &'a mut Heap,
    globals: &'a mut Globals,
    /// Identifiers are unique, so this needs no scopes.
    locals: FxHashMap<Ident, Variable>,
    needs: Vec<(LibraryItem, Global)>,
    needed: FxHashSet<LibraryItem>,
    binds: Vec<Ident>,
    units: Vec<Path>,
    classes: classes::Classes,
    /// `__MODULE__`, in a compilation unit.
    unit_name: Option<Symbol>,
    /// What the name of an exception defined here starts with. `None` in a module with no path.
    prefix: Option<String>,
    /// The modules and functions around this point, for `__FUNCTION__` and backtraces.
    definitions: Vec<Symbol>,
    /// Their names, joined.
    function_name: OnceCell<Option<Symbol>>,
    /// Where the results of the innermost `[@tail_mod_cons]` function go, if they are not returned.
    destination: Option<tail_mod_cons::Destination>,
}

/// Lowers whatever is in the scope of a binding, once the binding's names have their places.
type Rest<'r, 'a> = &'r mut dyn FnMut(&mut Lowering<'a>) -> Term;

/// How the names that a binding introduces are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    /// The binding runs once at most.
    Global,
    Local,
}

impl Globals {
    /// The global for a file's module, which has no value until the file has run.
    pub fn unit(&mut self, path: Path, heap: &mut Heap) -> Global {
        *self.units.entry(path).or_insert_with(|| heap.new_global())
    }

    /// The global of a name that a top-level item binds.
    pub fn get(&self, ident: Ident) -> Option<Global> {
        self.names.get(&ident).copied()
    }
}

impl<'a> Lowering<'a> {
    pub fn new(
        types: &'a Types,
        sources: &'a SourceMap,
        heap: &'a mut Heap,
        globals: &'a mut Globals,
    ) -> Lowering<'a> {
        let (locals, needs, needed, binds, units, unit_name, definitions) = Default::default();
        let prefix = Some(String::new());
        Lowering {
            types,
            sources,
            heap,
            globals,
            locals,
            needs,
            needed,
            binds,
            units,
            unit_name,
            prefix,
            definitions,
            function_name: OnceCell::new(),
            destination: None,
            classes: classes::Classes::default(),
        }
    }

    /// Names the exceptions that are defined as members of this module.
    pub fn within(self, module_name: &str) -> Lowering<'a> {
        let definitions = vec![Symbol::new(module_name)];
        Lowering { prefix: Some(format!("{module_name}.")), definitions, ..self }
    }

    /// As [`Self::within`], for the module of a file, whose name its code can also ask for.
    pub fn in_unit(self, name: &str) -> Lowering<'a> {
        let unit_name = Symbol::new(&name.replace('.', "__"));
        Lowering { unit_name: Some(unit_name), definitions: vec![unit_name], ..self.within(name) }
    }

    /// Sets a global for each name that the item binds. A lone expression gives its value.
    pub fn item(self, item: &StructureItem) -> Lowered {
        self.finish(|this| match item {
            StructureItem::Eval(expr) => this.expr(expr),
            _ => this.structure_item(item, Storage::Global, &mut |_| Term::UNIT),
        })
    }

    pub fn value(self, reference: Reference) -> Lowered {
        self.finish(|this| this.reference(reference))
    }

    /// Gives the constructor of the exception, or other extension, at `path`.
    pub fn extension(self, path: Path) -> Lowered {
        self.finish(|this| this.extension_at(path))
    }

    pub fn module(self, module: &ModuleExpr) -> Lowered {
        self.finish(|this| this.module_expr(module, Storage::Global))
    }

    fn finish(mut self, lower: impl FnOnce(&mut Self) -> Term) -> Lowered {
        let term = lower(&mut self);
        let term = self.classes.caches.before(term);
        Lowered { term, needs: self.needs, units: self.units, binds: self.binds }
    }

    fn reference(&mut self, reference: Reference) -> Term {
        if let Some(&stand_in) = self.globals.stand_ins.get(&reference) {
            return Term::Global(stand_in);
        }
        match reference {
            Reference::Bound(ident) => self.read(ident),
            Reference::Member(module, name) => self.member(module, Namespace::Value, name),
        }
    }

    fn read(&self, ident: Ident) -> Term {
        match (self.locals.get(&ident), self.globals.get(ident)) {
            (Some(&variable), _) => {
                self.captured(ident, variable).unwrap_or(Term::Variable(variable))
            }
            (None, Some(global)) => Term::Global(global),
            (None, None) => unavailable(ident.name),
        }
    }

    fn library_item(&mut self, item: LibraryItem) -> Term {
        let global = *self.globals.library.entry(item).or_insert_with(|| self.heap.new_global());
        if self.heap.global(global).is_none() && self.needed.insert(item) {
            self.needs.push((item, global));
        }
        Term::Global(global)
    }

    fn new_local(&mut self, ident: Ident) -> Variable {
        let variable = Variable::fresh();
        self.locals.insert(ident, variable);
        variable
    }

    /// Gives `ident` a global, in place of any local that it had.
    fn new_global(&mut self, ident: Ident) -> Global {
        let global = self.heap.new_global();
        self.locals.remove(&ident);
        self.globals.names.insert(ident, global);
        self.binds.push(ident);
        global
    }

    /// `let ident = value in rest`
    fn define(&mut self, ident: Ident, value: Term, storage: Storage, rest: Rest<'_, 'a>) -> Term {
        match storage {
            Storage::Global => {
                Term::sequence(Term::SetGlobal(self.new_global(ident), Box::new(value)), rest(self))
            }
            Storage::Local => Term::bind(self.new_local(ident), value, rest(self)),
        }
    }

    /// Lowers the definition of `name`.
    fn inside(&mut self, name: Symbol, lower: impl FnOnce(&mut Self) -> Term) -> Term {
        self.definitions.push(name);
        let outer = std::mem::take(&mut self.function_name);
        let term = lower(self);
        self.definitions.pop();
        self.function_name = outer;
        term
    }

    /// Raises `Match_failure` or `Assert_failure`, with the place where `span` starts.
    fn raise_at(&self, exception: Predefined, span: Span) -> Term {
        let Position { file, line, column, .. } = self.position(span);
        let position = tuple(vec![Term::string(file), Term::int(line), Term::int(column)]);
        self.at(span, raise(exception, position))
    }

    fn position(&self, span: Span) -> Position {
        let location = self.sources.locate(span);
        let file = location.and_then(|it| it.file).map_or("//toplevel//", Symbol::as_str);
        let (line, column) = location.map_or((0, 0), |it| (it.line as i64, it.column as i64));
        Position { file, line, column, end: column + i64::from(span.end - span.start) }
    }
}

/// A place as a running program sees it. `end` counts from the start of `line`.
struct Position {
    file: &'static str,
    line: i64,
    column: i64,
    end: i64,
}

fn operate<const N: usize>(operation: Operation, operands: [Term; N]) -> Term {
    Term::Operation(operation, operands.into())
}

fn block(tag: u8, fields: Vec<Term>) -> Term {
    Term::Operation(Operation::Block(tag, Mutability::Immutable), fields)
}

fn tuple(parts: Vec<Term>) -> Term {
    block(0, parts)
}

fn field(block: Term, index: u32) -> Term {
    operate(Operation::Field(index, Mutability::Immutable), [block])
}

fn raise(exception: Predefined, argument: Term) -> Term {
    let constructor = Term::Constant(Constant::Exception(exception));
    Term::raise(Raising::Anew, tuple(vec![constructor, argument]))
}

/// Stands for a name that has a type and no value.
fn unavailable(name: impl std::fmt::Display) -> Term {
    raise(Predefined::Failure, Term::string(format!("{name} is not available")))
}

/// Terms that are evaluated in order, each into a variable, before some other term.
#[derive(Default)]
struct Prelude(Vec<(Variable, Term)>);

impl Prelude {
    fn evaluate(&mut self, term: Term) -> Variable {
        if let Term::Variable(variable) = term {
            return variable;
        }
        let variable = Variable::fresh();
        self.0.push((variable, term));
        variable
    }

    fn before(self, body: Term) -> Term {
        self.0.into_iter().rfold(body, |body, (variable, value)| Term::bind(variable, value, body))
    }
}
