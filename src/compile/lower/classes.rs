//! Classes. A class's parents may come from a functor's argument, so it is *linked* when it is
//! defined: given a table, it asks for the slot of each method and variable, lets its parents do
//! the same, and puts its methods in. That yields its constructor, which runs for each object.
//!
//! ```text
//! class c x = object val y = x + 1 method m = x + y end
//!
//! fun table -> let y = variable table "y" and x' = hidden table in
//!              set_method table (label table "m") (fun self -> self.(x') + self.(y));
//!              fun existing x -> let self = … in self.(x') <- x; self.(y) <- x + 1; self
//! ```
//!
//! Methods are made once for all objects, so what they use of the constructor's variables, like `x`
//! here, is *captured* in a hidden instance variable. An `object … end` is linked the first time that
//! it runs, and captures every local variable that it uses.

use std::cell::RefCell;
use std::ops::Range;

use super::objects::{GET, SET, places};
use super::{Lowering, Prelude, Rest, Storage, field, operate, tuple, unavailable};
use crate::compile::ir::{Mutability, Operation, Term, Variable};
use crate::control::descend;
use crate::text::Symbol;
use crate::types::{Ident, Namespace, Path, PathKind};
use crate::typing::tree::{
    Binding, Class, ClassBody, ClassCore, ClassField, Expr, ExprKind, FunctionBody, ObjectExpr,
    RecFlag,
};

#[derive(Default)]
pub(super) struct Classes {
    /// For each class or object around this point.
    linkers: Vec<Linker>,
    /// For each method around it.
    captures: Vec<Captures>,
    /// The cells in which objects keep their links. They are made before the item runs.
    pub caches: Prelude,
}

struct Linker {
    table: Variable,
    /// What runs when the class is linked.
    code: Prelude,
    /// What the constructor needs of that. It gets them as the tuple `link`.
    exports: Vec<Variable>,
    link: Variable,
    /// The object that a subclass has made already, or else `()`.
    existing: Option<Ident>,
    /// Variables that are younger than this one differ from object to object. With none, no
    /// variable does.
    per_object: Option<Variable>,
}

struct Captures {
    object: Ident,
    per_object: Range<Variable>,
    /// Each captured name, with its slot.
    slots: RefCell<Vec<(Ident, Variable)>>,
}

impl Linker {
    fn new(existing: Option<Ident>, per_object: Option<Variable>) -> Linker {
        let (table, link) = (Variable::fresh(), Variable::fresh());
        Linker { table, code: Prelude::default(), exports: vec![table], link, existing, per_object }
    }

    /// The linking of a table, which gives the tuple that `link` is.
    fn into_code(self) -> Term {
        self.code.before(tuple(self.exports.into_iter().map(Term::Variable).collect()))
    }
}

impl<'a> Lowering<'a> {
    /// The classes of a group can name each other, so all exist before any is defined.
    pub(super) fn classes(
        &mut self,
        group: &[Class],
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let mut declared = Prelude::default();
        for class in group {
            let variable = declared.evaluate(self.runtime_call("declare", [Term::UNIT]));
            match storage {
                Storage::Global => {
                    let global = self.new_global(class.ident);
                    declared.evaluate(Term::SetGlobal(global, Box::new(Term::Variable(variable))));
                }
                Storage::Local => _ = self.locals.insert(class.ident, variable),
            }
        }
        for class in group {
            declared.evaluate(
                self.inside(class.ident.name, |this| this.after_shared(&class.shared, class)),
            );
        }
        declared.before(rest(self))
    }

    pub(super) fn class_at(&mut self, path: Path) -> Term {
        match path.kind() {
            PathKind::Ident(ident) => self.read(ident),
            PathKind::Dot(module, name) => self.member(module, Namespace::Class, name),
            _ => unavailable(path),
        }
    }

    /// A method reads a variable of its constructor out of its object.
    pub(super) fn captured(&self, ident: Ident, variable: Variable) -> Option<Term> {
        let captures =
            self.classes.captures.iter().rfind(|it| it.per_object.contains(&variable))?;
        let mut slots = captures.slots.borrow_mut();
        let slot = slots.iter().find(|it| it.0 == ident).map(|it| it.1).unwrap_or_else(|| {
            slots.push((ident, Variable::fresh()));
            slots[slots.len() - 1].1
        });
        let object = *self.locals.get(&captures.object)?;
        Some(operate(GET, [Term::Variable(object), Term::Variable(slot)]))
    }

    /// An object whose parent is a local class is linked anew each time, and captures nothing.
    pub(super) fn object_literal(&mut self, public: &[Symbol], body: &ClassBody) -> Term {
        let is_cached = !self.has_local_parent(body);
        let linker = Linker::new(None, is_cached.then_some(Variable::OLDEST));
        let (constructor, linker) = self.linking(linker, |this| this.class_body(body));
        let (table, link) = (linker.table, linker.link);
        let mut linked = Term::bind(table, self.new_table(public), linker.into_code());
        if is_cached {
            let cell = self
                .classes
                .caches
                .evaluate(operate(Operation::Block(0, Mutability::Mutable), [Term::UNIT]));
            let cached =
                || operate(Operation::Field(0, Mutability::Mutable), [Term::Variable(cell)]);
            let fill = operate(Operation::SetField(0), [Term::Variable(cell), linked]);
            linked = Term::sequence(Term::branch(cached(), Term::UNIT, fill), cached());
        }
        Term::bind(link, linked, constructor)
    }

    pub(super) fn class_core(&mut self, core: &ClassCore) -> Term {
        match core {
            ClassCore::Body(body) => self.class_body(body),
            ClassCore::Named(path) => {
                let class = self.class_at(*path);
                let constructor = self.link_call("link", [class]);
                Term::apply(self.linked(constructor), vec![self.existing()])
            }
            ClassCore::Narrowed { methods, variables, class } => {
                let [methods, variables] =
                    [methods, variables].map(|names| list(names.iter().map(name)));
                let outer = self.link_call("narrow", [tuple(vec![methods, variables])]);
                let constructor = self.expr(class);
                self.link_call("widen", [Term::Variable(outer)]);
                constructor
            }
        }
    }

    fn after_shared(&mut self, shared: &[(RecFlag, Vec<Binding>)], class: &Class) -> Term {
        if let [(rec_flag, bindings), others @ ..] = shared {
            let rest = &mut |this: &mut Self| descend(|| this.after_shared(others, class));
            return self.bindings(*rec_flag, bindings, Storage::Local, rest);
        }
        let linker = Linker::new(Some(class.existing), Some(Variable::fresh()));
        let (constructor, linker) = self.linking(linker, |this| this.expr(&class.constructor));
        let (table, link) = (linker.table, linker.link);
        let link = Term::function(vec![table], Term::bind(link, linker.into_code(), constructor));
        let defined = self.runtime_call("define", [self.read(class.ident), link]);
        let Some(public) = &class.public else { return defined };
        let table = self.new_table(public);
        Term::sequence(defined, self.runtime_call("complete", [self.read(class.ident), table]))
    }

    fn linking(&mut self, linker: Linker, lower: impl FnOnce(&mut Self) -> Term) -> (Term, Linker) {
        self.classes.linkers.push(linker);
        let term = lower(self);
        (term, self.classes.linkers.pop().unwrap_or_else(|| unreachable!("it was just pushed")))
    }

    fn linker(&mut self) -> &mut Linker {
        self.classes
            .linkers
            .last_mut()
            .unwrap_or_else(|| unreachable!("a class's core is inside its class"))
    }

    fn new_table(&mut self, public: &[Symbol]) -> Term {
        let (modulus, places) = places(public);
        let labels = public
            .iter()
            .zip(places)
            .map(|(method, place)| tuple(vec![name(method), Term::int(place)]));
        self.runtime_call("table", [Term::int(modulus), list(labels)])
    }

    /// Calls `function` on the table and `argument`, when the class is linked.
    fn link_call(&mut self, function: &str, [argument]: [Term; 1]) -> Variable {
        let table = Term::Variable(self.linker().table);
        let call = self.runtime_call(function, [table, argument]);
        self.linker().code.evaluate(call)
    }

    /// A variable of the linking code, as the constructor reads it.
    fn linked(&mut self, variable: Variable) -> Term {
        let Linker { exports, link, .. } = self.linker();
        let index = exports.iter().position(|&it| it == variable).unwrap_or_else(|| {
            exports.push(variable);
            exports.len() - 1
        });
        field(Term::Variable(*link), index as u32)
    }

    fn existing(&mut self) -> Term {
        self.linker().existing.map_or(Term::UNIT, |existing| self.read(existing))
    }

    /// Only the class that allocates the object runs the initializers, its parents' included.
    fn class_body(&mut self, body: &ClassBody) -> Term {
        let boundary = Variable::fresh();
        let per_object = self.linker().per_object.unwrap_or(boundary)..boundary;
        let mut captures = Captures { object: body.object, per_object, slots: RefCell::default() };
        for (function, slots) in [("label", &body.methods), ("variable", &body.variables)] {
            for &slot in slots {
                let variable = self.link_call(function, [name(&slot.name)]);
                self.locals.insert(slot, variable);
            }
        }
        let (table, own) = (self.linker().table, Ident::new("*object*".into()));
        let (table_term, mut steps) = (self.linked(table), Prelude::default());
        let allocate = self.runtime_call("allocate", [table_term]);
        let object = steps.evaluate(Term::branch(self.existing(), self.existing(), allocate));
        self.locals.insert(own, object);
        for field in &body.fields {
            captures = self.class_field(field, (own, object), captures, &mut steps);
        }
        for (ident, slot) in captures.slots.into_inner() {
            let operands = [Term::Variable(object), self.linked(slot), self.read(ident)];
            steps.evaluate(operate(SET, operands));
        }
        let operands = [self.linked(table), Term::Variable(object)];
        let initialize = self.runtime_call("initialize", operands);
        steps.evaluate(Term::branch(self.existing(), Term::UNIT, initialize));
        steps.before(Term::Variable(object))
    }

    /// Adds to the constructor's `steps`, and to the linking code.
    fn class_field(
        &mut self,
        field: &ClassField,
        (own, object): (Ident, Variable),
        captures: Captures,
        steps: &mut Prelude,
    ) -> Captures {
        match field {
            ClassField::Variable(slot, value) => {
                let operands =
                    [Term::Variable(object), self.linked(self.locals[slot]), self.expr(value)];
                steps.evaluate(operate(SET, operands));
                captures
            }
            ClassField::Inherit(parent, called) => {
                let outer = self.linker().existing.replace(own);
                steps.evaluate(self.expr(parent));
                self.linker().existing = outer;
                for &slot in called {
                    let code = self.link_call("code", [name(&slot.name)]);
                    self.locals.insert(slot, code);
                }
                captures
            }
            ClassField::Method(slot, function) => {
                let (code, captures) = self.method(slot.name, function, captures);
                self.link_call(
                    "set_method",
                    [tuple(vec![Term::Variable(self.locals[slot]), code])],
                );
                captures
            }
            ClassField::Initializer(function) => {
                let (code, captures) = self.method("(initializer)".into(), function, captures);
                self.link_call("add_initializer", [code]);
                captures
            }
        }
    }

    /// The code of a method. The slots for what it is the first to capture are linked before it.
    fn method(&mut self, name: Symbol, function: &Expr, captures: Captures) -> (Term, Captures) {
        let known = captures.slots.borrow().len();
        self.classes.captures.push(captures);
        let code = match &function.kind {
            ExprKind::Function(code) => self.function(name, code, function.ty),
            _ => self.expr(function),
        };
        let captures =
            self.classes.captures.pop().unwrap_or_else(|| unreachable!("it was just pushed"));
        for &(_, slot) in &captures.slots.borrow()[known..] {
            let table = Term::Variable(self.linker().table);
            let hidden = self.runtime_call("hidden", [table]);
            self.linker().code.0.push((slot, hidden));
        }
        (code, captures)
    }

    fn has_local_parent(&self, body: &ClassBody) -> bool {
        body.fields
            .iter()
            .any(|it| matches!(it, ClassField::Inherit(parent, _) if self.is_local_class(parent)))
    }

    fn is_local_class(&self, class: &Expr) -> bool {
        descend(|| match &class.kind {
            ExprKind::Let { body: inner, .. } | ExprKind::Apply { function: inner, .. } => {
                self.is_local_class(inner)
            }
            ExprKind::Function(function) if let FunctionBody::Expr(body) = &function.body => {
                self.is_local_class(body)
            }
            ExprKind::Object(object) => match &**object {
                ObjectExpr::Class(ClassCore::Named(path)) => {
                    path.mentions(&|it| self.locals.contains_key(&it))
                }
                ObjectExpr::Class(ClassCore::Body(body)) => self.has_local_parent(body),
                ObjectExpr::Class(ClassCore::Narrowed { class, .. }) => self.is_local_class(class),
                _ => true,
            },
            _ => true,
        })
    }
}

fn name(name: &Symbol) -> Term {
    Term::string(name.as_str())
}

fn list(elements: impl DoubleEndedIterator<Item = Term>) -> Term {
    elements.rfold(Term::UNIT, |tail, head| tuple(vec![head, tail]))
}
