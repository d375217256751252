//! Checking a unit, in the middle of whatever first names it.

use std::cell::Cell;
use std::rc::Rc;

use super::{Binding, Body, Code, Declared, Health, Unit};
use crate::control::descend;
use crate::generate::{self, Generated};
use crate::library::collection::{Contents, ModuleCode, ModuleInterface, Naming, SourceFile};
use crate::library::{Loader, Package, catalog};
use crate::syntax::ast::LongName;
use crate::syntax::parse::{self, Parsed};
use crate::text::{Doc, Origin, Report, Source, SourceMap, Span, Spanned, Symbol, doc};
use crate::types::{
    Ident, Item, ItemKind, ModuleType, Namespace, Path, Primitive, Recursion, Signature,
};
use crate::types::{Type, Types};
use crate::typing::modules::UnitInterface;
use crate::typing::tree::{ModuleExpr, ModuleExprKind, Structure, StructureItem};
use crate::typing::{self, Checker, Env, ErrorKind, Library, LookupError, Missing};

impl Loader {
    /// Checks the innermost unit that `path` is in, unless that was done before. What is wrong with
    /// it waits for [`Loader::take_reports`].
    pub fn check_unit(&self, types: &Types, path: Path) -> Health {
        let unit = path.prefixes().find(|&prefix| self.is_unit(prefix));
        unit.map_or(Health::Sound, |unit| self.check_outermost(types, unit, Span::NONE))
    }

    /// Checks every module of a collection.
    pub fn check_all(&self, types: &Types, declared: &Declared) -> Health {
        let units = declared.members.iter().chain(&declared.exports);
        units.map(|&(_, path)| self.check_unit(types, path)).max().unwrap_or(Health::Sound)
    }

    /// For a module that is named at `span` when no unit is being checked.
    pub(in crate::library) fn check_outermost(
        &self,
        types: &Types,
        path: Path,
        span: Span,
    ) -> Health {
        let Some(unit) = self.unit(path) else { return Health::Sound };
        // Ctrl-C may have left some behind.
        self.loaded.units.waiting.take();
        self.check_mentioned(types, &unit, span)
            .ok()
            .and(unit.health.get())
            .unwrap_or(Health::Broken)
    }

    /// Succeeds if the unit has a type, which a sound interface gives even to unsound code.
    fn check_mentioned(&self, types: &Types, unit: &Unit, span: Span) -> Result<(), Missing> {
        let waiting = &self.loaded.units.waiting;
        let cycle = waiting.borrow().iter().position(|&path| path == unit.path);
        if let Some(start) = cycle {
            self.report(cycle_report(&waiting.borrow()[start..], span));
            return Err(Missing::Broken);
        }
        if unit.health.get().is_none() {
            waiting.borrow_mut().push(unit.path);
            let checking = Checking { loader: self, types, unit, health: Cell::new(Health::Sound) };
            let code = descend(|| types.isolated(|| checking.code()));
            waiting.borrow_mut().pop();
            let code = code.filter(|_| checking.health.get() != Health::Broken);
            unit.health.set(Some(if code.is_some() {
                checking.health.get()
            } else {
                Health::Broken
            }));
            code.into_iter().for_each(|code| drop(unit.code.set(code)));
        }
        if types.is_unit(unit.path) { Ok(()) } else { Err(Missing::Broken) }
    }

    fn report(&self, report: Report) {
        self.loaded.units.reports.borrow_mut().push(report);
    }
}

/// Its methods give None once an error has been reported, here or in a unit that is needed.
struct Checking<'a> {
    loader: &'a Loader,
    types: &'a Types,
    unit: &'a Unit,
    /// The worst so far, of its own warnings and of the units that it has named.
    health: Cell<Health>,
}

impl Checking<'_> {
    fn code(&self) -> Option<Code> {
        match &self.unit.body {
            Body::Wrapper(members) => self.wrapper(members),
            Body::Own(Contents::Files(interface, code)) => self.files(interface, code),
            Body::Own(Contents::Unavailable(obstacle)) => self.fail(obstacle.0.clone()),
            Body::Own(Contents::Folder(_)) => None,
        }
    }

    fn wrapper(&self, members: &[Binding]) -> Option<Code> {
        let prepare = |&(_, path): &Binding| self.prepare(self.types, path, Span::NONE).is_ok();
        // Each member is checked, so that all their errors are reported.
        let sound = members.iter().filter(|member| prepare(member)).count();
        (sound == members.len()).then_some(())?;
        let member = |&(name, path): &Binding| {
            let ty = self.types.module_type(path)?;
            Some((
                Ident::new(name),
                ModuleExpr { kind: ModuleExprKind::Path(path), ty, span: Span::NONE },
            ))
        };
        let members: Vec<(Ident, ModuleExpr)> =
            members.iter().map(member).collect::<Option<_>>()?;
        let item = |(ident, module): &(Ident, ModuleExpr)| Item {
            ident: *ident,
            kind: ItemKind::Module(module.ty.clone(), Recursion::Not),
            span: Span::NONE,
        };
        let signature: Signature = members.iter().map(item).collect();
        self.define(&signature);
        let items = members.into_iter().map(|(ident, it)| StructureItem::Module(Some(ident), it));
        Some(Code { items: Vec::new(), block: block(items.collect(), signature) })
    }

    fn files(&self, interface: &ModuleInterface, code: &ModuleCode) -> Option<Code> {
        self.types.set_rectypes(self.unit.group.flags.recursive_types);
        let env = self.opened_env()?;
        let interface = match interface {
            ModuleInterface::Inferred => None,
            ModuleInterface::Empty => {
                Some(UnitInterface { signature: Signature::default(), span: Span::NONE })
            }
            ModuleInterface::Written(file) => {
                let source = self.source(file)?;
                let written = self.parsed(parse::interface(&source, source.span()))?;
                let signature = self.checked(|checker| checker.interface(&env, &written))?;
                Some(UnitInterface { signature, span: source.span() })
            }
        };
        interface.iter().for_each(|interface| self.define(&interface.signature));
        let source = match code {
            ModuleCode::Absent => return self.without_code(&interface?),
            ModuleCode::Written(file) => self.source(file)?,
            ModuleCode::Lexer(file) => {
                self.generated(generate::lexer(&self.loader.sources, &self.source(file)?))?
            }
            ModuleCode::Parser(files, generator) => {
                let files: Vec<_> =
                    files.iter().map(|it| self.source(it)).collect::<Option<_>>()?;
                self.generated(generate::parser(&self.loader.sources, &files, *generator))?
            }
        };
        let written = self.parsed(parse::implementation(&source, source.span()))?;
        let (items, block) = self.checked(|checker| {
            checker.compilation_unit(&env, &written, source.span(), interface.as_ref())
        })?;
        if interface.is_none() {
            self.types.define_unit(self.unit.path, block.ty.clone());
        }
        Some(Code { items, block })
    }

    fn without_code(&self, interface: &UnitInterface) -> Option<Code> {
        match hollow(self.types, &interface.signature) {
            Ok(block) => Some(Code { items: Vec::new(), block }),
            Err(item) => self.fail(Report::error(
                if item.span.is_none() { interface.span.whole_source() } else { item.span },
                doc!(
                    "Module {} has no implementation,@ so it cannot provide {}.",
                    Doc::code(self.unit.path.to_string()),
                    Doc::code(item.ident.name)
                ),
            )),
        }
    }

    fn opened_env(&self) -> Option<Env> {
        let mut env = self.unit.env.clone();
        // Without a wrapper, `List` in `list.ml` is still that of the standard library.
        let own = self.unit.path.name();
        if self.unit.group.naming == Naming::Bare && self.load(self.types, own).is_ok() {
            env.bind(Namespace::Module, own, Ident::library(own).into());
        }
        for name in &self.unit.group.flags.opened {
            let mut parts = name.split('.').map(Symbol::new);
            let first = LongName::Simple(parts.next()?);
            let name = Spanned::new(parts.fold(first, LongName::dot), Span::NONE);
            let module = self.checked(|checker| checker.lookup_structure(&env, &name))?;
            env.open(&module);
        }
        Some(env)
    }

    fn define(&self, signature: &Signature) {
        self.types.define_unit(self.unit.path, ModuleType::Signature(signature.clone()));
    }

    fn source(&self, file: &SourceFile) -> Option<Rc<Source>> {
        let sources = &self.loader.sources;
        if !sources.has_room_for(file.text.len()) {
            let message =
                doc!("There is no room for {}: mutop has read 2 GB of source.", &file.name[..]);
            return self.fail(Report::error(Span::NONE, message));
        }
        Some(sources.add(Origin::File(Symbol::new(&file.name)), file.text.to_vec()))
    }

    fn generated(&self, outcome: Result<Generated, generate::Error>) -> Option<Rc<Source>> {
        match outcome {
            Ok(generated) => {
                generated.warnings.into_iter().for_each(|warning| self.loader.report(warning));
                Some(generated.source)
            }
            Err(error) => self.fail(error.report()),
        }
    }

    fn parsed<Tree>(&self, Parsed { result, warnings }: Parsed<Tree>) -> Option<Tree> {
        let settings = self.unit.group.flags.warnings;
        let warnings = warnings.into_iter().filter_map(|warning| settings.admit(warning.report()));
        warnings.for_each(|warning| self.warn(warning));
        result.map_or_else(|error| self.fail(error.report()), Some)
    }

    /// A warning that counts as an error is reported as one, and yet leaves sound code.
    fn checked<T>(&self, check: impl FnOnce(&mut Checker) -> typing::Result<T>) -> Option<T> {
        let mut checker = Checker::new(self.types, self, self.unit.group.flags.warnings);
        let result = check(&mut checker).inspect(|_| checker.finish());
        checker.warnings.drain(..).for_each(|warning| self.warn(warning));
        let error = match result {
            Ok(checked) => return Some(checked),
            Err(error) => error,
        };
        let mut report = error.report(self.types, &self.loader.sources);
        match (&error.kind, error.unbound_module().and_then(|name| Package::holding(&name))) {
            (ErrorKind::Lookup(LookupError::Broken(_)), _) => return None,
            (_, Some(package)) => {
                let (package, field) = (Doc::code(package.name()), Doc::code("libraries"));
                report.hints =
                    vec![doc!("@{<hint>Hint@}: Add {} to {} in the dune file.", package, field)];
            }
            (_, None) => {}
        }
        self.fail(report)
    }

    fn warn(&self, warning: Report) {
        if warning.is_error() {
            self.health.set(self.health.get().max(Health::Warned));
        }
        self.loader.report(warning);
    }

    fn fail<T>(&self, error: Report) -> Option<T> {
        self.loader.report(error);
        None
    }

    fn is_in_reach(&self, module: &str) -> bool {
        let packages = &self.unit.group.flags.packages;
        Package::holding(module).is_none() || packages.iter().any(|package| package.brings(module))
    }
}

impl Library for Checking<'_> {
    fn sources(&self) -> &SourceMap {
        self.loader.sources()
    }

    fn load(&self, types: &Types, name: Symbol) -> Result<(), Missing> {
        if self.is_in_reach(&name) {
            self.loader.load_public(types, name)
        } else {
            Err(Missing::Unknown)
        }
    }

    fn prepare(&self, types: &Types, path: Path, span: Span) -> Result<(), Missing> {
        let Some(unit) = self.loader.unit(path) else { return Ok(()) };
        let is_sibling = Rc::ptr_eq(&unit.group, &self.unit.group);
        let mention = (path.name(), path);
        if is_sibling && !self.unit.mentions.borrow().contains(&mention) {
            self.unit.mentions.borrow_mut().push(mention);
        }
        let typed = self.loader.check_mentioned(types, &unit, span);
        self.health.set(self.health.get().max(unit.health.get().unwrap_or(Health::Broken)));
        typed
    }

    fn module_names(&self) -> Vec<Symbol> {
        let units = catalog::public().filter(|unit| self.is_in_reach(unit.name));
        units.map(|unit| Symbol::new(unit.name)).collect()
    }

    fn is_in_stdlib(&self, module: Symbol) -> bool {
        self.loader.is_in_stdlib(module)
    }

    fn allows_external(&self, types: &Types, primitive: Primitive, ty: Type) -> bool {
        self.loader.allows_external(types, primitive, ty)
    }
}

fn block(items: Vec<StructureItem>, signature: Signature) -> ModuleExpr {
    let ty = ModuleType::Signature(signature.clone());
    ModuleExpr {
        kind: ModuleExprKind::Structure(Structure { items, signature }),
        ty,
        span: Span::NONE,
    }
}

/// A module for a signature that needs no code. Fails with an item that does.
fn hollow(types: &Types, signature: &Signature) -> Result<ModuleExpr, Item> {
    let signature = types.enter(signature);
    let inner = |item: &Item| {
        let module = match item.module_type().filter(|_| item.namespace() == Namespace::Module) {
            Some(ty @ &ModuleType::Alias(path))
                if path.prefixes().any(|it| types.is_unit(it) || it.is_library_module()) =>
            {
                ModuleExpr { kind: ModuleExprKind::Path(path), ty: ty.clone(), span: item.span }
            }
            Some(ty) => match types.unfold_module_type(ty.clone()) {
                ModuleType::Signature(items) => descend(|| hollow(types, &items))?,
                _ => return Err(item.clone()),
            },
            None => return Err(item.clone()),
        };
        Ok(StructureItem::Module(Some(item.ident), module))
    };
    let items =
        signature.iter().filter(|item| item.has_slot()).map(inner).collect::<Result<_, _>>()?;
    Ok(block(items, signature))
}

/// Each unit of `cycle` names the next, and the last names the first at `span`.
fn cycle_report(cycle: &[Path], span: Span) -> Report {
    let name = |path: &Path| Doc::code(path.name());
    let message = match cycle {
        [only] => doc!("Module {} cannot name itself.", name(only)),
        _ => {
            let chain = Doc::join(cycle.iter().chain(&cycle[..1]).map(name), doc!("@ -> "));
            doc!("Dependency cycle between modules:@ {}", chain)
        }
    };
    Report::error(span, message)
}
