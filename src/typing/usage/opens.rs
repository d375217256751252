//! An `open` that nothing is taken from, or that hides a name which is then used.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::syntax::ast::{LongName, Open};
use crate::text::{Span, Symbol};
use crate::types::{Components, Namespace, Path};
use crate::typing::{Checker, Env, Warning, WarningSettings};

/// An `open` in scope, if a warning about it is on.
pub struct Opened {
    module: Path,
    span: Span,
    settings: WarningSettings,
    is_used: Rc<Cell<bool>>,
    /// The names that it hides, and that have not been used since.
    hidden: RefCell<FxHashSet<(Namespace, Symbol)>>,
}

impl Checker<'_> {
    /// Brings the items of `module` into `env`.
    pub(in crate::typing) fn open_components<M>(
        &mut self,
        env: &mut Env,
        module: &Components,
        written: &Open<M>,
    ) {
        let (&Open { span, overrides, .. }, path) = (written, module.path);
        let is_used = Rc::new(Cell::new(false));
        let may_be_unused = self.settings.is_active(if overrides { 66 } else { 33 });
        let may_hide = !overrides && (self.settings.is_active(44) || self.settings.is_active(45));
        if may_be_unused {
            let is_used = is_used.clone();
            self.delay(move |this| {
                if !is_used.get() {
                    this.warn(span, Warning::UnusedOpen { module: path, overrides });
                }
            });
        }
        if may_be_unused || may_hide {
            let hidden = if may_hide { self.names_hidden(env, module) } else { Default::default() };
            let (settings, hidden) = (self.settings, RefCell::new(hidden));
            env.opens.push_front_mut(Opened { module: path, span, settings, is_used, hidden });
        }
        env.open(module);
    }

    /// What a phrase of the toplevel opens is there for later phrases.
    pub(in crate::typing) fn excuse_opens(&self, env: &Env) {
        env.opens.iter().for_each(|opened| opened.is_used.set(true));
    }

    /// Notes that `name` has led to something in `module`.
    pub(in crate::typing) fn use_open(
        &mut self,
        env: &Env,
        (namespace, name): (Namespace, &LongName),
        module: Path,
    ) {
        let Some(name) = name.as_simple().filter(|_| !env.opens.is_empty()) else { return };
        let Some(opened) = env.opens.iter().find(|it| it.module == module) else { return };
        opened.is_used.set(true);
        if opened.hidden.borrow_mut().remove(&(namespace, name)) {
            let report = Warning::OpenHides(namespace, name).report(opened.span);
            self.warnings.extend(opened.settings.admit(report));
        }
    }

    fn names_hidden(&self, env: &Env, module: &Components) -> FxHashSet<(Namespace, Symbol)> {
        let names = module.headings.iter().flat_map(|heading| {
            heading.members.iter().copied().chain([(heading.namespace, heading.name)])
        });
        let is_bound = |&(namespace, name): &(Namespace, Symbol)| match namespace {
            Namespace::Value => env.value(self.types, name).is_some(),
            Namespace::Module if self.library.module_names().contains(&name) => true,
            _ => env.path(namespace, name).is_some(),
        };
        names.filter(is_bound).collect()
    }
}
