//! A phrase of definitions, or an expression: check it, run it, and answer.

use super::directives::Tracer;
use super::phrase::{Halt, Step};
use super::{Audience, Host, Toplevel, causes};
use crate::library::Package;
use crate::runtime::{Stop, Value};
use crate::syntax::ast::{self, PatternKind, RecFlag, StructureItemKind};
use crate::text::{Doc, Spanned, Symbol, doc};
use crate::typing::tree::{Structure, StructureItem};
use crate::typing::{self, Checker, Env};

impl Toplevel {
    pub(super) fn run_definitions(
        &mut self,
        written: &[ast::StructureItem],
        host: &mut dyn Host,
    ) -> Step {
        let implicit = self.implicit_binding(written);
        let written =
            implicit.as_ref().map_or(written, |(_, binding)| std::slice::from_ref(binding));
        self.with_files_as_modules(host, |this, host| {
            let (mut structure, env) = this.type_check(host, |checker, env| {
                let mut env = env.clone();
                Ok((checker.structure(&mut env, written)?, env))
            })?;
            evaluate_lone_wildcard(written, &mut structure);
            let last = this.execute(&structure.items, host)?;
            let before = std::mem::replace(&mut this.definitions.env, env);
            if implicit.is_some() {
                this.definitions.use_up_implicit_name();
            }
            this.projects.note_links(&this.definitions, written);
            this.install_marked_printers(None, &structure.signature, host)?;
            // `ocaml` does this only before it prints definitions, so an expression can rename a
            // weak variable. A person is spared that.
            let is_expression = matches!(structure.items[..], [StructureItem::Eval(_)]);
            if !is_expression || this.settings.audience == Audience::Person {
                this.definitions.types.follow_weak_names();
            }
            match structure.items.as_slice() {
                _ if !this.echoes => Ok(()),
                [StructureItem::Eval(expression)] => this.answer_value(last, expression.ty, host),
                _ => {
                    let implicit = implicit.as_ref().map(|(name, _)| *name);
                    this.answer_definitions(&structure.signature, &before, implicit, host)
                }
            }?;
            this.remember(host);
            Ok(())
        })
    }

    /// Runs the checker, and reports its warnings and its error. Only call it under a guard.
    pub(super) fn type_check<Checked>(
        &mut self,
        host: &mut dyn Host,
        check: impl FnOnce(&mut Checker<'_>, &Env) -> typing::Result<Checked>,
    ) -> Step<Checked> {
        let (result, warnings, settings, log) = {
            let mut checker = self.definitions.checker();
            checker.log = self.new_log();
            let result = check(&mut checker, &self.definitions.env).inspect(|_| checker.finish());
            (
                result,
                std::mem::take(&mut checker.warnings),
                checker.settings,
                checker.log.take().unwrap_or_default(),
            )
        };
        if let Err(error) = &result
            && self.wants_file_as_module(error)
        {
            return Err(Halt::Rejected);
        }
        let numbers = causes::numbered(&warnings);
        self.say_unit_reports(None, host);
        let warned = self.warn(host, warnings);
        let checked = match result {
            Ok(checked) => checked,
            Err(error) => {
                let mut report = self.definitions.report(&error);
                if let Some(package) =
                    error.unbound_module().and_then(|name| Package::holding(&name))
                {
                    let directive = Doc::code(format!("#require \"{}\";;", package.name()));
                    report.hints = vec![doc!("@{<hint>Hint@}: {} loads it.", directive)];
                }
                self.report_type_error(report, log, host);
                return Err(Halt::Rejected);
            }
        };
        warned?;
        self.note_checked(log, &numbers, host);
        self.definitions.warnings = settings;
        Ok(checked)
    }

    /// Runs the items one at a time, so that each is compiled knowing the values of those before
    /// it. Gives the value of the last.
    pub(super) fn execute(&mut self, items: &[StructureItem], host: &mut dyn Host) -> Step<Value> {
        self.definitions.accept_phrase();
        self.make_room();
        let last = items.iter().try_fold(Value::UNIT, |_, item| self.execute_item(item, host));
        last.map_err(|stop| self.stopped(stop, host))
    }

    /// Frees what nothing can name, if the heap has grown or is crowded. In a crowded heap, even
    /// the value that `#full` would print again must go.
    fn make_room(&mut self) {
        let heap = &self.runner.runtime().heap;
        let last_value = if heap.is_crowded() { self.printing.forget_last() } else { None };
        if heap.is_crowded() || heap.has_grown_since_survey() {
            self.definitions.free_unnamed(&mut self.runner, last_value);
        }
    }

    fn execute_item(&mut self, item: &StructureItem, host: &mut dyn Host) -> Result<Value, Stop> {
        let term = self.definitions.link(&mut self.runner, |lowering| lowering.item(item))?;
        let Toplevel { definitions, printing, traced, runner, .. } = self;
        let mut tracer = Tracer { definitions, printing, traced, host };
        runner.run_observed(&term, &mut |runner, event| tracer.observe(runner, event))
    }

    /// Under `-implicit-bindings`, a lone `e` stands for `let _0 = e`.
    fn implicit_binding(
        &self,
        written: &[ast::StructureItem],
    ) -> Option<(Symbol, ast::StructureItem)> {
        let [ast::StructureItem { kind: StructureItemKind::Eval(value, attributes), span }] =
            written
        else {
            return None;
        };
        (self.settings.implicit_bindings && self.echoes).then(|| {
            let name = self.definitions.implicit_name();
            let binding = ast::Binding {
                pattern: ast::Pattern::new(PatternKind::Variable(Spanned::new(name, *span)), *span),
                constraint: None,
                value: value.clone(),
                attributes: attributes.clone(),
                doc: None,
                span: *span,
            };
            let kind =
                StructureItemKind::Let { rec_flag: RecFlag::Nonrecursive, bindings: vec![binding] };
            (name, ast::StructureItem { kind, span: *span })
        })
    }
}

/// `let _ = e` is checked as a binding, but answered as `e` is.
fn evaluate_lone_wildcard(written: &[ast::StructureItem], structure: &mut Structure) {
    let [ast::StructureItem { kind: StructureItemKind::Let { bindings, .. }, .. }] = written else {
        return;
    };
    let [binding] = bindings.as_slice() else { return };
    let mut pattern = &binding.pattern;
    while let PatternKind::Constraint(inner, _) | PatternKind::Open(_, inner) = &pattern.kind {
        pattern = inner;
    }
    if let (PatternKind::Any, [StructureItem::Let { bindings, .. }]) =
        (&pattern.kind, &mut structure.items[..])
        && let Some(binding) = bindings.pop()
    {
        structure.items = vec![StructureItem::Eval(binding.value)];
    }
}
