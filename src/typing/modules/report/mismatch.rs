//! A signature mismatch, from the two whole module types down to the item at fault.

use super::{item_noun, size};
use crate::control::descend;
use crate::text::{Doc, Origin, Span, Symbol, doc};
use crate::types::{Item, ItemKind, ModuleType, Namespace, Recursion};
use crate::typing::classes::ClassMismatch;
use crate::typing::declarations::inclusion::ExtensionMismatch;
use crate::typing::declarations::report::Roles;
use crate::typing::modules::inclusion::{Fault, Inequality, Mismatch, Symptom, is_exception};
use crate::typing::modules::print;
use crate::typing::report::Wording;
use crate::typing::tree::{Coercion, Slot};

/// The paragraphs of an explanation, as far as it has gone.
#[derive(Default)]
pub struct Story {
    /// The modules and module types that it has gone into, outermost first.
    position: Vec<(Namespace, Symbol)>,
    pub detail: Detail,
    pub paragraphs: Vec<Doc>,
}

/// After the first fault among a functor's arguments, the others get no lists of details.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Detail {
    #[default]
    Full,
    Brief,
}

/// What was asked of two module types.
#[derive(Clone, Copy)]
pub enum Demand {
    Inclusion,
    Equality,
}

impl Story {
    pub fn new(detail: Detail) -> Story {
        Story { detail, ..Story::default() }
    }

    /// Adds a paragraph that starts by saying where it is.
    pub fn tell(&mut self, paragraph: Doc) {
        let place = match &self.position[..] {
            [] => Doc::new(),
            all if all.iter().all(|it| it.0 == Namespace::Module) => {
                doc!("In module {}:@ ", Doc::code(Doc::join(all.iter().map(|it| it.1), ".")))
            }
            all => doc!("@[<hv 2>At position@ {}@]@ ", Doc::code(position(all))),
        };
        self.paragraphs.push(doc!("{}{}", place, paragraph));
    }

    fn elide(&mut self) {
        self.paragraphs.push("...".into());
    }
}

impl Wording<'_> {
    pub(super) fn module_mismatch(&mut self, mismatch: &Mismatch) -> Doc {
        let mut story = Story::default();
        self.tell_mismatch(&mut story, mismatch, Demand::Inclusion);
        doc!("@[<v>{}@]", Doc::join(story.paragraphs, doc!("@ ")))
    }

    pub(super) fn tell_symptom(&mut self, story: &mut Story, symptom: &Symptom) {
        descend(|| match symptom {
            Symptom::Unrelated => {}
            Symptom::CannotAlias(path) => story.tell(self.cannot_alias(*path)),
            Symptom::Missing(_) if story.detail == Detail::Brief => {}
            Symptom::Missing(items) => {
                let required = |(item, kind): (&Item, &str)| {
                    let place = self.declared_at(item.span, "Expected");
                    doc!(
                        "The {} {} is required but not provided{}",
                        kind,
                        Doc::code(item.ident.name),
                        place
                    )
                };
                let all =
                    items.iter().flat_map(|item| kinds(item).into_iter().map(move |it| (item, it)));
                story.tell(Doc::join(all.map(required), doc!("@ ")));
            }
            Symptom::Item { scope, items, fault } => {
                print::enter(&mut self.printer, scope);
                self.tell_fault(story, items, fault);
            }
            Symptom::Parameters(functors) => self.tell_parameters(story, functors),
            Symptom::Result(mismatch) => self.tell_mismatch(story, mismatch, Demand::Inclusion),
            Symptom::Redefinition(ident, mismatch) => {
                story.position.push((Namespace::ModuleType, ident.name));
                self.tell_mismatch(story, mismatch, Demand::Equality);
            }
        });
    }

    pub(super) fn tell_mismatch(
        &mut self,
        story: &mut Story,
        Mismatch { pair, symptom }: &Mismatch,
        demand: Demand,
    ) {
        match pair {
            None => {}
            Some(pair)
                if !matches!(**symptom, Symptom::Unrelated) && size::is_large(self.types, pair) =>
            {
                story.elide()
            }
            Some([found, expected]) => {
                let (subject, verb) = match demand {
                    Demand::Equality => ("Module types", "is not equal to"),
                    Demand::Inclusion => ("Modules", "is not included in"),
                };
                story.tell(opposed(
                    subject,
                    self.module_type(found),
                    verb,
                    self.module_type(expected),
                    Doc::new(),
                ));
            }
        }
        self.tell_symptom(story, symptom);
    }

    fn tell_fault(&mut self, story: &mut Story, items: &[Item; 2], fault: &Fault) {
        let name = items[0].ident.name;
        let mut show = |subject: &str| {
            let [found, expected] =
                items.each_ref().map(|item| print::item(&mut self.printer, &alone(item)));
            doc!("{} do not match:@;<1 2>{}@ is not included in@;<1 2>{}", subject, found, expected)
        };
        let (shown, reason) = match fault {
            Fault::Module(mismatch) => {
                story.position.push((Namespace::Module, name));
                return self.tell_mismatch(story, mismatch, Demand::Inclusion);
            }
            Fault::ModuleType(inequality) => return self.tell_inequality(story, items, inequality),
            Fault::Class(mismatches) => return self.tell_classes(story, items, mismatches),
            Fault::Value(mismatch) => {
                (doc!("@[<hv>{}@]", show("Values")), self.value_mismatch(mismatch))
            }
            Fault::Type(mismatch) => (
                doc!("@[<hv>{}@]", show("Type declarations")),
                self.type_mismatch(mismatch, Roles::SIGNATURE),
            ),
            Fault::Extension(mismatch) => (
                doc!("@[<hv>{}@]", show("Extension declarations")),
                self.extension_mismatch(items, mismatch),
            ),
        };
        story.tell(doc!("@[<v>{}@ {}{}@]", shown, reason, self.both_declared_at(items)));
    }

    fn tell_classes(
        &mut self,
        story: &mut Story,
        [found, expected]: &[Item; 2],
        mismatches: &[ClassMismatch],
    ) {
        let is_class = expected.has_slot();
        let found = if is_class { found.clone() } else { found.as_class_type() };
        let shown = [&found, expected].map(|item| print::item(&mut self.printer, &alone(item)));
        let subject = if is_class { "Class declarations" } else { "Class type declarations" };
        let [one, other] = shown;
        let pair = opposed(subject, one, "does not match", other, Doc::new());
        let places = self.both_declared_at(&[found, expected.clone()]);
        story.tell(doc!("@[<v>{}@ {}{}@]", pair, self.class_mismatches(mismatches), places));
    }

    fn extension_mismatch(
        &mut self,
        [found, expected]: &[Item; 2],
        mismatch: &ExtensionMismatch,
    ) -> Doc {
        match (mismatch, &found.kind, &expected.kind) {
            (
                ExtensionMismatch::Constructor(reason),
                ItemKind::Extension(one, _),
                ItemKind::Extension(other, _),
            ) => {
                doc!(
                    "@[<hv>{}@]",
                    self.constructor_mismatch(
                        [one, other].map(|it| it.as_constructor(found.ident.name)).each_ref(),
                        reason,
                        Roles::SIGNATURE
                    )
                )
            }
            _ => "Private extension constructor(s) would be revealed.".into(),
        }
    }

    fn tell_inequality(&mut self, story: &mut Story, items: &[Item; 2], inequality: &Inequality) {
        let definitions: Vec<ModuleType> =
            items.iter().filter_map(Item::module_type).cloned().collect();
        if size::is_large(self.types, &definitions) {
            story.elide();
        } else {
            let [found, expected] =
                items.each_ref().map(|item| print::item(&mut self.printer, item));
            story.tell(opposed(
                "Module type declarations",
                found,
                "does not match",
                expected,
                Doc::new(),
            ));
        }
        story.position.push((Namespace::ModuleType, items[0].ident.name));
        let (summary, mismatch) = match inequality {
            Inequality::Permutation(ty, coercion) => {
                let example = self.transposition(ty, coercion, &mut Vec::new()).map(|(place, [one, other])| {
                    doc!("@ @[For example,{}@]@ @[{}@ and {} are not in the same order@ in the expected and actual module types.@]", place, one, other)
                });
                return story.tell(doc!(
                    "@[<hv 2>Illegal permutation of runtime components in a module type.{}@]",
                    example
                ));
            }
            Inequality::FirstIsPoorer(it) => {
                (Some("The first module type is not included in the second"), it)
            }
            Inequality::SecondIsPoorer(it) => {
                (Some("The second module type is not included in the first"), it)
            }
            Inequality::Incomparable(it) => (None, it),
        };
        story.paragraphs.extend(summary.map(Doc::text));
        self.tell_mismatch(story, mismatch, Demand::Equality);
    }

    /// Two items that `coercion` exchanges, in the structure `ty` or in one inside it.
    pub(super) fn transposition(
        &self,
        ty: &ModuleType,
        coercion: &Coercion,
        inside: &mut Vec<(Namespace, Symbol)>,
    ) -> Option<(Option<Doc>, [Doc; 2])> {
        let (ModuleType::Signature(items), Coercion::Structure(slots)) =
            (self.types.unfold_module_type(ty.clone()), coercion)
        else {
            return None;
        };
        let items: Vec<&Item> = items.iter().filter(|item| item.has_slot()).collect();
        slots.iter().zip(&items).find_map(|(slot, item)| {
            let Slot::Field(from, inner) = slot else { return None };
            let other = items.get(*from as usize)?;
            if other.ident == item.ident {
                inside.push((Namespace::Module, item.ident.name));
                let example = item
                    .module_type()
                    .and_then(|ty| descend(|| self.transposition(ty, inner, inside)));
                inside.pop();
                return example;
            }
            let place = (!inside.is_empty())
                .then(|| doc!("@ @[<hv 2>at position@ {},@]", Doc::code(position(inside))));
            Some((
                place,
                [item, other].map(|it| doc!("the {} {}", kind(it), Doc::code(it.ident.name))),
            ))
        })
    }

    fn both_declared_at(&self, [found, expected]: &[Item; 2]) -> Doc {
        doc!(
            "{}{}",
            self.declared_at(expected.span, "Expected"),
            self.declared_at(found.span, "Actual")
        )
    }

    /// Nothing for what was typed at the prompt.
    fn declared_at(&self, span: Span, which: &str) -> Option<Doc> {
        let source =
            self.sources.source(span).filter(|it| !matches!(it.origin(), Origin::Phrase))?;
        Some(doc!("@\n@[<2>{}:@ {} declaration@]", source.locate(span).to_doc(), which))
    }
}

/// `subject` do not match: `found` `verb` `expected`, and `more`.
pub fn opposed(subject: &str, found: Doc, verb: &str, expected: Doc, more: Doc) -> Doc {
    doc!("@[<hv 2>{} do not match:@ {}@;<1 -2>{}@ {}{}@]", subject, found, verb, expected, more)
}

/// `module type S = sig module M : <here> end`
fn position(steps: &[(Namespace, Symbol)]) -> Doc {
    let nest = |(inner, is_item): (Doc, bool), &(namespace, name): &(Namespace, Symbol)| {
        let inner = if is_item { doc!("@[<2>sig@ {}@;<1 -2>end@]", inner) } else { inner };
        let sign = if namespace == Namespace::Module { ":" } else { "=" };
        (doc!("@[<2>{} {} {}@ {}@]", item_noun(namespace), name, sign, inner), true)
    };
    steps.iter().rev().fold(("<here>".into(), false), nest).0
}

fn kind(item: &Item) -> &'static str {
    if is_exception(item) {
        "exception"
    } else {
        item_noun(item.namespaces().next().unwrap_or(item.namespace()))
    }
}

/// A class is missed as a class type too.
fn kinds(item: &Item) -> Vec<&'static str> {
    match item.class() {
        Some(class) => class.namespaces().iter().map(|&namespace| item_noun(namespace)).collect(),
        None => vec![kind(item)],
    }
}

/// The item as it is shown out of its group.
fn alone(item: &Item) -> Item {
    let mut item = item.clone();
    if let ItemKind::Type(_, keyword) | ItemKind::Extension(_, keyword) = &mut item.kind {
        *keyword = Recursion::First;
    }
    item
}
