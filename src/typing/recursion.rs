//! Which right-hand sides `let rec` allows.
//!
//! A recursive value is built by allocating an empty block and filling it in afterwards, so its
//! definition may store the names of its group, but must not look inside them. This is the system
//! of Reynaud, Scherer and Yallop, *A Practical Mode System for Recursive Definitions* (2021): each
//! use of a name gets a [`Mode`], from the contexts that it is in.
//!
//! ```text
//! let rec ones = 1 :: ones          Guard: allowed
//! let rec ones = List.tl ones       Dereference: refused
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::unwrapped;
use super::tree::{
    Binding, Case, ClassCore, Coercion, Delivery, Expr, ExprKind, Function, FunctionBody,
    ModuleExpr, ModuleExprKind, ObjectExpr, Pattern, PatternKind, RecFlag, Reference,
    StructureItem,
};
use crate::control::descend;
use crate::text::Span;
use crate::types::{Builtin, Ident, Path, PathKind, Shape, Tag, Type, TypeKind, Types};

/// The first right-hand side of the group that could read one of its names before it has a value.
pub(super) fn illegal_definition(types: &Types, group: &[Binding]) -> Option<Span> {
    let names: FxHashSet<Ident> = group.iter().flat_map(|it| it.pattern.variables()).collect();
    let is_illegal = |value: &&Expr| {
        let mut uses = Uses { types, modes: FxHashMap::default() };
        uses.expr(value, Mode::Return);
        let sized = has_known_size(types, value, &mut FxHashSet::default());
        let allowed = if sized { Mode::Guard } else { Mode::Ignore };
        uses.modes.iter().any(|(name, &mode)| mode > allowed && names.contains(name))
    };
    let values = group.iter().map(|binding| &binding.value);
    values.filter(|it| !matches!(it.kind, ExprKind::Function(_))).find(is_illegal).map(|it| it.span)
}

/// Whether the `let`s that a class starts with could use a class of its `group` before it is made.
pub(super) fn needs_classes(types: &Types, class: &Expr, group: &[Ident]) -> bool {
    let mut uses = Uses { types, modes: FxHashMap::default() };
    uses.leading_lets(class);
    group.iter().any(|class| uses.modes.get(class).is_some_and(|&mode| mode > Mode::Guard))
}

/// The names that a guard mentions.
pub(super) fn mentioned(types: &Types, guard: &Expr) -> FxHashSet<Ident> {
    let mut uses = Uses { types, modes: FxHashMap::default() };
    uses.expr(guard, Mode::Dereference);
    uses.modes.into_keys().collect()
}

/// The names that a module mentions.
pub(super) fn mentioned_by_module(types: &Types, module: &ModuleExpr) -> FxHashSet<Ident> {
    let mut uses = Uses { types, modes: FxHashMap::default() };
    uses.module(module, Mode::Dereference);
    uses.modes.into_keys().collect()
}

/// How much of a value is needed, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Ignore,
    /// Nothing yet: it is under `fun` or `lazy`.
    Delay,
    /// Its address, to be stored in a block or dropped.
    Guard,
    /// Its address, to be the result.
    Return,
    /// Its contents.
    Dereference,
}

impl Mode {
    /// The mode of a use at `inner`, in a context at this mode.
    fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Ignore, _) | (_, Mode::Ignore) => Mode::Ignore,
            (Mode::Dereference | Mode::Delay, _) | (_, Mode::Return) => self,
            (Mode::Guard | Mode::Return, _) => inner,
        }
    }
}

/// The greatest mode of each name so far. A scope is visited before the definitions that it sees,
/// whose mode depends on how it uses them.
struct Uses<'a> {
    types: &'a Types,
    modes: FxHashMap<Ident, Mode>,
}

impl Uses<'_> {
    fn expr(&mut self, expr: &Expr, mode: Mode) {
        descend(|| self.expr_here(expr, mode));
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, mode: Mode) {
        exprs.into_iter().for_each(|expr| self.expr(expr, mode));
    }

    fn expr_here(&mut self, expr: &Expr, mode: Mode) {
        let (stored, read) = (mode.then(Mode::Guard), mode.then(Mode::Dereference));
        match &expr.kind {
            ExprKind::Primitive(_) | ExprKind::Constant(_) | ExprKind::Unreachable => {}
            ExprKind::Variable(Reference::Bound(ident)) => self.name(*ident, mode),
            ExprKind::Variable(Reference::Member(module, _)) => self.path(*module, read),
            ExprKind::Let { rec_flag, bindings, body } => {
                self.expr(body, mode);
                self.bindings(*rec_flag, bindings, mode);
            }
            ExprKind::LetItem(item, body) => {
                self.expr(body, mode);
                self.item(item, mode);
            }
            ExprKind::Function(function) => self.function(function, mode.then(Mode::Delay)),
            ExprKind::Apply { function, arguments } => {
                let called = if is_ref(function) {
                    0
                } else {
                    arguments.iter().map_while(Option::as_ref).count()
                };
                self.expr(function, if called == 0 { stored } else { read });
                self.all(arguments[..called].iter().flatten(), read);
                self.all(arguments[called..].iter().flatten(), stored);
            }
            ExprKind::Match { scrutinee, cases } => {
                self.cases(cases, mode);
                let needed = cases.iter().map(|case| self.pattern(&case.pattern)).max();
                self.expr(scrutinee, mode.then(needed.unwrap_or(Mode::Guard)));
            }
            ExprKind::Try { body, handlers } => {
                self.expr(body, mode);
                self.cases(handlers, mode);
            }
            ExprKind::Handle { handled, effects } => {
                // OCaml takes an effect's pattern to look inside what is matched.
                if let ExprKind::Match { scrutinee, .. } = &handled.kind {
                    self.expr(scrutinee, read);
                }
                self.expr(handled, mode);
                self.cases(effects, mode);
            }
            ExprKind::Pack(module) => self.module(module, mode),
            ExprKind::ExtensionConstructor(path) => self.path(*path, read),
            ExprKind::Tuple(parts) | ExprKind::List(parts) => self.all(parts, stored),
            ExprKind::Construct(constructor, arguments) => {
                if let Tag::Extension(path) = constructor.tag {
                    self.path(path, read);
                }
                self.all(
                    arguments,
                    if is_unboxed(self.types, constructor.owner) { mode } else { stored },
                );
            }
            ExprKind::Variant(_, argument) => self.all(argument.as_deref(), stored),
            ExprKind::Record { fields, base } => {
                let inner = match &fields[0].0 {
                    first if is_unboxed(self.types, first.owner) => mode,
                    // OCaml copies the floats of a record that holds nothing else.
                    first if self.types.declaration(first.owner).is_some_and(|it| it.flat) => read,
                    _ => stored,
                };
                self.all(fields.iter().flat_map(|(_, value)| value), inner);
                self.all(base.as_deref(), read);
            }
            // Whether an array is one of floats is found by looking at its elements.
            ExprKind::Array(elements) => {
                let inspected = elements.first().is_some_and(|first| self.may_be_float(first.ty));
                self.all(elements, if inspected { read } else { stored });
            }
            ExprKind::Field(inner, _) | ExprKind::Assert(inner, _) => self.expr(inner, read),
            ExprKind::SetField(record, _, value) => self.all([&**record, value], read),
            ExprKind::If { condition, then_branch, else_branch } => {
                self.expr(condition, read);
                self.all([then_branch].into_iter().chain(else_branch).map(|it| &**it), mode);
            }
            ExprKind::Sequence(first, second) => {
                self.expr(first, stored);
                self.expr(second, mode);
            }
            ExprKind::While { condition, body } => {
                self.expr(condition, read);
                self.expr(body, stored);
            }
            ExprKind::For { from, to, body, .. } => {
                self.all([&**from, to], read);
                self.expr(body, stored);
            }
            ExprKind::Object(object) => {
                object.class().into_iter().for_each(|class| self.path(class, read));
                self.all(object.children(), read);
            }
            ExprKind::Delivered(delivery, result) => {
                if let Delivery::Fill(_, part) = delivery {
                    self.expr(part, mode);
                }
                self.expr(result, mode)
            }
            ExprKind::Lazy(inner) if inner.is_evaluated() => self.expr(inner, mode),
            ExprKind::Lazy(inner) => self.expr(inner, mode.then(Mode::Delay)),
        }
    }

    /// The `let`s that a class starts with, under any constraints.
    fn leading_lets(&mut self, class: &Expr) {
        descend(|| match &class.kind {
            ExprKind::Let { rec_flag, bindings, body } => {
                self.leading_lets(body);
                self.bindings(*rec_flag, bindings, Mode::Return);
            }
            ExprKind::Object(object)
                if let ObjectExpr::Class(ClassCore::Narrowed { class, .. }) = &**object =>
            {
                self.leading_lets(class)
            }
            _ => {}
        });
    }

    fn function(&mut self, function: &Function, mode: Mode) {
        function.parameters.iter().for_each(|it| self.constructors(&it.pattern, mode));
        self.all(function.parameters.iter().flat_map(|parameter| &parameter.default), mode);
        match &function.body {
            FunctionBody::Expr(body) => self.expr(body, mode),
            FunctionBody::Cases { cases, .. } => self.cases(cases, mode),
        }
    }

    fn cases(&mut self, cases: &[Case], mode: Mode) {
        cases.iter().for_each(|case| self.constructors(&case.pattern, mode));
        self.all(cases.iter().flat_map(|case| &case.guard), mode.then(Mode::Dereference));
        self.all(cases.iter().map(|case| &case.body), mode);
    }

    fn bindings(&mut self, rec_flag: RecFlag, bindings: &[Binding], mode: Mode) {
        bindings.iter().for_each(|binding| self.constructors(&binding.pattern, mode));
        let mut visited = vec![Mode::Ignore; bindings.len()];
        // Under `rec`, one definition may ask more of another than the body did.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (binding, visited) in bindings.iter().zip(&mut visited) {
                let needed = mode.then(self.pattern(&binding.pattern));
                if needed > *visited {
                    (*visited, changed) = (needed, rec_flag.is_recursive());
                    self.expr(&binding.value, needed);
                }
            }
        }
    }

    /// To match an extension constructor is to read the module that holds it.
    fn constructors(&mut self, pattern: &Pattern, mode: Mode) {
        pattern.walk(&mut |part| {
            if let PatternKind::Construct(constructor, _) = &part.kind
                && let Tag::Extension(path) = constructor.tag
            {
                self.path(path, mode.then(Mode::Dereference));
            }
        });
    }

    /// What a pattern, and the uses of its names, need of the value that it matches.
    fn pattern(&self, pattern: &Pattern) -> Mode {
        let mut needed = Mode::Guard;
        pattern.walk(&mut |part| match part.kind {
            PatternKind::Any | PatternKind::Or(..) | PatternKind::Exception(_) => {}
            PatternKind::Variable(ident) | PatternKind::Alias(_, ident) => {
                needed = needed.max(self.bound(ident))
            }
            _ => needed = Mode::Dereference,
        });
        needed
    }

    /// What is needed of the definition of `ident`, which is evaluated even if it is never used.
    fn bound(&self, ident: Ident) -> Mode {
        self.modes.get(&ident).map_or(Mode::Guard, |&mode| mode.max(Mode::Guard))
    }

    fn item(&mut self, item: &StructureItem, mode: Mode) {
        match item {
            StructureItem::Eval(expr) => self.expr(expr, mode.then(Mode::Guard)),
            StructureItem::Let { rec_flag, bindings } => self.bindings(*rec_flag, bindings, mode),
            StructureItem::Classes(classes) => {
                let read = mode.then(Mode::Dereference);
                for class in classes {
                    self.expr(&class.constructor, read);
                    self.all(class.shared.iter().flat_map(|it| &it.1).map(|it| &it.value), read);
                }
            }
            StructureItem::Extension(extension) => {
                extension.rebinds.into_iter().for_each(|it| self.path(it, mode))
            }
            StructureItem::Module(ident, module) => {
                self.module(
                    module,
                    mode.then(ident.map_or(Mode::Guard, |ident| self.bound(ident))),
                );
            }
            StructureItem::RecursiveModules(group) => {
                group.iter().for_each(|it| self.module(&it.module, mode.then(Mode::Dereference)))
            }
            StructureItem::Include(signature, module) => {
                let needed = signature.iter().map(|item| self.bound(item.ident)).max();
                self.module(module, mode.then(needed.unwrap_or(Mode::Guard)));
            }
        }
    }

    fn module(&mut self, module: &ModuleExpr, mode: Mode) {
        let read = mode.then(Mode::Dereference);
        descend(|| match &module.kind {
            ModuleExprKind::Path(path) => self.path(*path, mode),
            ModuleExprKind::Structure(structure) => {
                structure.items.iter().rev().for_each(|it| self.item(it, mode))
            }
            ModuleExprKind::Unpack(expr) => self.expr(expr, mode),
            ModuleExprKind::Functor(_, body) => self.module(body, mode.then(Mode::Delay)),
            ModuleExprKind::Apply(functor, argument) => {
                [functor].into_iter().chain(argument).for_each(|it| self.module(it, read));
            }
            ModuleExprKind::Coerce(inner, Coercion::Identity) => self.module(inner, mode),
            ModuleExprKind::Coerce(inner, _) => self.module(inner, read),
        });
    }

    fn path(&mut self, path: Path, mode: Mode) {
        match path.kind() {
            PathKind::Ident(ident) => self.name(ident, mode),
            PathKind::Dot(module, _) => self.path(module, mode.then(Mode::Dereference)),
            _ => {}
        }
    }

    fn name(&mut self, ident: Ident, mode: Mode) {
        self.modes.entry(ident).and_modify(|known| *known = mode.max(*known)).or_insert(mode);
    }

    fn may_be_float(&self, ty: Type) -> bool {
        match self.types.shape(unwrapped(self.types, ty)) {
            Shape::Constr(path, _) => match path.builtin() {
                Some(builtin) => builtin == Builtin::Float,
                None => self
                    .types
                    .declaration(path)
                    .is_none_or(|it| matches!(it.kind, TypeKind::Abstract)),
            },
            Shape::Var(_) | Shape::Universal(_) | Shape::Poly(..) => true,
            Shape::Arrow(_)
            | Shape::Package(_)
            | Shape::Tuple(_)
            | Shape::Variant(_)
            | Shape::Object(_) => false,
        }
    }
}

/// Whether the size of the value is known before it is computed. `sized` gathers the local names
/// of which that is true.
fn has_known_size(types: &Types, expr: &Expr, sized: &mut FxHashSet<Ident>) -> bool {
    descend(|| match &expr.kind {
        ExprKind::Let { bindings, body, .. } => {
            let named = bindings.iter().filter_map(|binding| match binding.pattern.kind {
                PatternKind::Variable(ident) if has_known_size(types, &binding.value, sized) => {
                    Some(ident)
                }
                _ => None,
            });
            let named: Vec<_> = named.collect();
            sized.extend(named);
            has_known_size(types, body, sized)
        }
        ExprKind::LetItem(_, last) | ExprKind::Sequence(_, last) => {
            has_known_size(types, last, sized)
        }
        ExprKind::Lazy(inner) if inner.is_evaluated() => has_known_size(types, inner, sized),
        ExprKind::Construct(constructor, arguments) if is_unboxed(types, constructor.owner) => {
            arguments.iter().all(|inner| has_known_size(types, inner, sized))
        }
        ExprKind::Record { fields, .. } if is_unboxed(types, fields[0].0.owner) => {
            fields[0].1.iter().all(|inner| has_known_size(types, inner, sized))
        }
        ExprKind::Variable(Reference::Bound(ident)) => sized.contains(ident),
        ExprKind::Pack(module) => is_built_here(module),
        ExprKind::Apply { function, arguments } => {
            is_ref(function) || arguments.iter().any(Option::is_none)
        }
        ExprKind::Variable(_)
        | ExprKind::Primitive(_)
        | ExprKind::Match { .. }
        | ExprKind::Try { .. }
        | ExprKind::Handle { .. }
        | ExprKind::Field(..)
        | ExprKind::Object(_)
        | ExprKind::If { .. }
        | ExprKind::Assert(..) => false,
        _ => true,
    })
}

/// Whether the module's block is made by the module expression itself.
fn is_built_here(mut module: &ModuleExpr) -> bool {
    while let ModuleExprKind::Coerce(inner, Coercion::Identity) = &module.kind {
        module = inner;
    }
    matches!(
        module.kind,
        ModuleExprKind::Structure(_) | ModuleExprKind::Functor(..) | ModuleExprKind::Coerce(..)
    )
}

fn is_ref(function: &Expr) -> bool {
    matches!(function.kind, ExprKind::Primitive(primitive) if primitive.name == "%makemutable")
}

/// Whether OCaml represents a value of the type by its only field.
fn is_unboxed(types: &Types, path: Path) -> bool {
    let path = if let PathKind::Inline(owner, _) = path.kind() { owner } else { path };
    types.declaration(path).is_some_and(|declaration| declaration.unboxed)
}
