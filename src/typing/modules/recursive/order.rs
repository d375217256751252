//! The order in which recursive modules are evaluated.
//!
//! A module whose values are all functions or lazy is *safe*: a stand-in can take its place until
//! it exists, and raise `Undefined_recursive_module` if it is used too soon. Any other must be
//! evaluated before the modules that mention it, so every cycle needs a safe one.

use crate::control::descend;
use crate::text::{Span, Symbol};
use crate::types::{Builtin, Ident, ItemKind, ModuleType, Path, Shape, Types};
use crate::typing::recursion::mentioned_by_module;
use crate::typing::tree::{ModuleExpr, RecursiveModule, StandIn};

/// The first thing in a module that has no stand-in.
#[derive(Clone, Copy)]
pub struct Unsafe {
    /// `value`, `functor` and so on.
    pub noun: &'static str,
    pub name: Symbol,
    pub span: Span,
}

/// The modules of a cycle, after the place of the first.
type Cycle = (Span, Vec<(Symbol, Unsafe)>);

/// The modules that are not safe come first, each after those that it needs.
pub(super) fn arrange(
    types: &Types,
    idents: &[Ident],
    modules: Vec<ModuleExpr>,
) -> Result<Vec<RecursiveModule>, Cycle> {
    let stand_in = |(&ident, module): (&Ident, &ModuleExpr)| {
        stand_in(types, idents, ident.into(), module.span)
    };
    let stand_ins: Vec<_> = idents.iter().zip(&modules).map(stand_in).collect();
    let needs = |module: &ModuleExpr| {
        let mentioned = mentioned_by_module(types, module);
        (0..idents.len()).filter(|&index| mentioned.contains(&idents[index])).collect()
    };
    let mut sorting = Sorting {
        needs: modules.iter().map(needs).collect(),
        faults: stand_ins.iter().map(|it| it.as_ref().err().copied()).collect(),
        open: Vec::new(),
        order: Vec::new(),
    };
    (0..idents.len()).try_for_each(|index| sorting.visit(index)).map_err(|cycle| {
        let faults = cycle.iter().filter_map(|&it| Some((idents[it].name, sorting.faults[it]?)));
        (modules[cycle[0]].span, faults.collect())
    })?;
    let all = idents.iter().zip(modules).zip(stand_ins);
    let all = all.map(|((&ident, module), stand_in)| RecursiveModule {
        ident,
        module,
        stand_in: stand_in.ok(),
    });
    let mut ranked: Vec<_> = all.enumerate().collect();
    ranked.sort_by_key(|(index, it)| {
        (it.stand_in.is_some(), sorting.order.iter().position(|it| it == index))
    });
    Ok(ranked.into_iter().map(|(_, module)| module).collect())
}

struct Sorting {
    needs: Vec<Vec<usize>>,
    faults: Vec<Option<Unsafe>>,
    /// The modules whose needs are being visited.
    open: Vec<usize>,
    order: Vec<usize>,
}

impl Sorting {
    fn visit(&mut self, index: usize) -> Result<(), Vec<usize>> {
        if let Some(start) = self.open.iter().position(|&it| it == index) {
            return Err(self.open.split_off(start));
        }
        if self.order.contains(&index) {
            return Ok(());
        }
        if self.faults[index].is_some() {
            self.open.push(index);
            self.needs[index].clone().into_iter().try_for_each(|it| descend(|| self.visit(it)))?;
            self.open.pop();
        }
        self.order.push(index);
        Ok(())
    }
}

/// For the module at `path`, which is declared at `span` and is in the `group` or inside it.
fn stand_in(types: &Types, group: &[Ident], path: Path, span: Span) -> Result<StandIn, Unsafe> {
    let original = types.normalize_module(path);
    if !original.mentions(&|ident| group.contains(&ident)) {
        return Ok(StandIn::Alias(original));
    }
    let Some(components) = types.components(path) else {
        let ty = types.module_type(path).map(|ty| types.unfold_module_type(ty));
        let noun = if matches!(ty, Some(ModuleType::Functor(..))) { "functor" } else { "module" };
        return Err(Unsafe { noun, name: path.name(), span });
    };
    let items = (0..components.headings.len()).map(|position| components.item_at(types, position));
    let parts = items.filter(|item| item.has_slot()).map(|item| {
        let (name, span) = (item.ident.name, item.span);
        match &item.kind {
            ItemKind::Value(value) => match types.head(value.ty) {
                Shape::Arrow(_) => Ok(StandIn::Function),
                Shape::Constr(path, _) if path == Builtin::Lazy.path() => Ok(StandIn::Lazy),
                _ => Err(Unsafe { noun: "value", name, span }),
            },
            ItemKind::Type(..) => Ok(StandIn::Class),
            ItemKind::Module(..) => descend(|| stand_in(types, group, path.dot(name), span)),
            _ => Err(Unsafe { noun: "extension constructor", name, span }),
        }
    });
    parts.collect::<Result<_, _>>().map(StandIn::Structure)
}
