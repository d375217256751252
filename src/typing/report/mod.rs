//! The checker's errors and warnings in OCaml's words.

mod annotation;
mod clash;
mod expression;
mod lookup;
mod member;
mod pattern;
mod tail_mod_cons;
mod unused;
mod warning;

pub use clash::Relation;
pub use lookup::{quoted_name, spelling};

use rustc_hash::FxHashSet;

use super::{Env, Error, ErrorKind};
use crate::text::{Doc, Origin, Report, SourceMap, Span, doc};
use crate::types::print::{Printer, Shadowed};
use crate::types::{Assumptions, Namespace, Types};

/// What wording one error takes.
pub struct Wording<'a> {
    pub types: &'a Types,
    pub sources: &'a SourceMap,
    pub env: &'a Env,
    pub printer: Printer<'a>,
    /// The error's place.
    pub span: Span,
    /// The shadowed names whose definitions were pointed out.
    told: FxHashSet<String>,
}

impl Error {
    pub fn report(&self, types: &Types, sources: &SourceMap) -> Report {
        let assumptions = self.assumptions.as_ref().map(Assumptions::unscoped);
        types.assuming(assumptions.unwrap_or_default(), || self.worded(types, sources))
    }

    fn worded(&self, types: &Types, sources: &SourceMap) -> Report {
        let Error { span, ref env, ref kind, .. } = *self;
        let wording = &mut Wording {
            types,
            sources,
            env,
            printer: Printer::new(types, env),
            span,
            told: FxHashSet::default(),
        };
        let report = match kind {
            ErrorKind::Lookup(error) => wording.lookup(error),
            ErrorKind::Annotation(error) => wording.annotation(error),
            ErrorKind::Expression(error) => wording.expression(error),
            ErrorKind::Pattern(error) => wording.pattern(error),
            ErrorKind::Member(error) => wording.member(error),
            ErrorKind::Object(error) => error.report(wording),
            ErrorKind::Format(error) => wording.error(error),
            ErrorKind::Coverage(error) => error.report(types, span),
            ErrorKind::Declaration(error) => error.report(wording),
            ErrorKind::Extension(node) => node.uninterpreted(),
            ErrorKind::Module(error) => error.report(wording),
            ErrorKind::Deriving(error) => error.report(),
        };
        shadowing_advice(&wording.printer, sources).into_iter().fold(report, Report::advise)
    }
}

/// For a person: what defined each `t` and `t/2` that `printer` has had to tell apart.
pub fn shadowing_advice(printer: &Printer<'_>, sources: &SourceMap) -> Vec<Doc> {
    let advice = |it: &Shadowed| {
        let age = if it.ident.name == it.printed.as_str() { "current" } else { "earlier" };
        let opening = doc!("{} is the {} {},", Doc::code(&it.printed), age, noun(it.namespace));
        let span = definition_span(printer.types(), it);
        let Some(location) = sources.locate(span) else {
            return doc!("{}@ which is predefined.", opening);
        };
        let file = location.file.map(|file| doc!("@ in {}, line {}", file, location.line));
        doc!("{}@ defined by@ {}{}.", opening, Doc::code(sources.brief(span)), file)
    };
    printer.shadowed().iter().map(advice).collect()
}

fn definition_span(types: &Types, shadowed: &Shadowed) -> Span {
    types.item(shadowed.namespace, shadowed.ident.into()).map_or(Span::NONE, |item| item.span)
}

impl Wording<'_> {
    pub fn error(&self, message: impl Into<Doc>) -> Report {
        Report::error(self.span, message)
    }

    /// Says where each `t` and `t/2` printed so far was defined. It continues a vertical box.
    pub fn shadowing(&mut self) -> Doc {
        self.shadowing_notes().into_iter().map(|note| doc!("@,{}", note)).collect()
    }

    /// The paragraphs of [`Wording::shadowing`]. Each name is explained only once.
    pub fn shadowing_notes(&mut self) -> Vec<Doc> {
        let mut untold = self.printer.shadowed().to_vec();
        untold.retain(|it| self.told.insert(it.printed.clone()));
        let place = |it: &Shadowed| definition_span(self.types, it);
        let is_typed = |it: &&Shadowed| {
            self.sources
                .source(place(it))
                .is_some_and(|source| matches!(source.origin(), Origin::Phrase))
        };
        let (typed, filed): (Vec<&Shadowed>, Vec<&Shadowed>) = untold.iter().partition(is_typed);
        let mut doc = Vec::new();
        for it in filed {
            let source = self.sources.source(place(it));
            let location = source.map_or("File \"_none_\", line 1".into(), |source| {
                source.locate(place(it)).to_doc()
            });
            let definition =
                doc!("Definition of {} {}", noun(it.namespace), Doc::code(&it.printed));
            doc.push(doc!("@[<v 2>{}:@,{}@]", location, definition));
        }
        for namespace in [Namespace::Type, Namespace::Module, Namespace::ModuleType] {
            let mut names: Vec<_> = typed
                .iter()
                .filter(|it| it.namespace == namespace)
                .map(|it| it.ident.name)
                .collect();
            names.dedup();
            let (kind, verb, these) = match names.len() {
                0 => continue,
                1 => (noun(namespace).to_string(), "has", "this"),
                _ => (format!("{}s", noun(namespace)), "have", "those"),
            };
            doc.push(doc!(
                "@[<2>@{<hint>Hint@}: The {} {} {} been defined multiple times@ in@ this@ toplevel@ \
                 session.@ Some toplevel values still refer to@ old@ versions@ of@ {}@ {}.@ \
                 Did you try to redefine them?@]",
                &kind,
                Doc::join(names.iter().map(Doc::code), doc!(" and@ ")),
                verb,
                these,
                &kind
            ));
        }
        doc
    }
}

pub fn noun(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Value => "value",
        Namespace::Type => "type",
        Namespace::Constructor => "constructor",
        Namespace::Field => "field",
        Namespace::Module => "module",
        Namespace::ModuleType => "module type",
        Namespace::Class => "class",
        Namespace::ClassType => "class type",
    }
}
