//! The names that could finish what is being typed, from the live environment.

mod context;

use std::borrow::Cow;
use std::path::Path;

pub use context::Context;
use context::Wanted;

use crate::calculi::System;
use crate::syntax::lexer::is_operator;
use crate::system::{FileKind, Native, System as _};
use crate::text::Symbol;
use crate::toplevel::{Description, Namespace, Toplevel};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    /// Replaces the context's prefix.
    pub text: Cow<'static, str>,
    pub namespace: Option<Namespace>,
}

impl Context {
    /// In alphabetical order.
    pub fn candidates(&self, toplevel: &mut Toplevel) -> Vec<Candidate> {
        let unnamed = |text: String| Candidate { text: text.into(), namespace: None };
        let mut candidates = match &self.wanted {
            Wanted::Nothing => Vec::new(),
            Wanted::Names(namespaces) => self.names(namespaces, toplevel),
            Wanted::Labels { function } => {
                let home = self.home_of(Namespace::Value, function, toplevel);
                let labels = toplevel.labels(&borrowed(&home), function);
                labels.iter().filter_map(|label| self.spelled(label)).map(unnamed).collect()
            }
            Wanted::Methods { .. } => self
                .methods(toplevel)
                .into_iter()
                .map(|(name, _)| unnamed(name.to_string()))
                .collect(),
            Wanted::Files { folder } => self.files(folder).map(unnamed).collect(),
            Wanted::Calculi => {
                let names = System::ALL.map(System::name).into_iter().chain(["ocaml"]);
                names.map(|name| unnamed(name.into())).collect()
            }
        };
        candidates.retain(|candidate| candidate.text.starts_with(&self.prefix));
        candidates.sort_unstable();
        candidates.dedup_by(|later, earlier| later.text == earlier.text);
        candidates
    }

    /// The same place with as little typed as still offers all of these candidates, which are then
    /// a stretch of that one's. A first sign is kept, since it shows labels or hidden names.
    pub fn widened(&self) -> Context {
        let sign = self.prefix.chars().next().filter(|first| "_.~?".contains(*first));
        Context { prefix: String::from_iter(sign), ..self.clone() }
    }

    pub fn describe(&self, candidate: &Candidate, toplevel: &mut Toplevel) -> Option<Description> {
        if let Some((_, description)) =
            self.methods(toplevel).into_iter().find(|it| it.0 == &*candidate.text)
        {
            return Some(description);
        }
        let home = self.home_of(candidate.namespace?, &candidate.text, toplevel);
        toplevel.describe(candidate.namespace?, &borrowed(&home), &candidate.text)
    }

    fn methods(&self, toplevel: &mut Toplevel) -> Vec<(Symbol, Description)> {
        let Wanted::Methods { receiver: (namespace, name), calls } = &self.wanted else {
            return Vec::new();
        };
        let home = self.home_of(*namespace, name, toplevel);
        toplevel.methods(*namespace, &borrowed(&home), name, &borrowed(calls))
    }

    /// The modules in which the name may be, innermost last. The empty path is the toplevel's scope.
    fn homes(&self, toplevel: &mut Toplevel) -> Vec<Vec<String>> {
        let mut resolve = |scopes: &[Vec<String>], path: &[String]| {
            [innermost_with(scopes, Namespace::Module, &path[0], toplevel), path].concat()
        };
        let mut scopes = vec![Vec::new()];
        for module in &self.opened {
            scopes.push(resolve(&scopes, module));
        }
        if self.path.is_empty() { scopes } else { vec![resolve(&scopes, &self.path)] }
    }

    fn home_of(&self, namespace: Namespace, name: &str, toplevel: &mut Toplevel) -> Vec<String> {
        innermost_with(&self.homes(toplevel), namespace, name, toplevel).to_vec()
    }

    fn names(&self, namespaces: &[Namespace], toplevel: &mut Toplevel) -> Vec<Candidate> {
        let is_offered = |name: &&str| {
            !is_operator(name) && (!name.starts_with('_') || self.prefix.starts_with('_'))
        };
        let mut candidates = Vec::new();
        for home in self.homes(toplevel) {
            for &namespace in
                namespaces.iter().filter(|&&it| it != Namespace::Keyword || home.is_empty())
            {
                let names = toplevel.names(namespace, &borrowed(&home), &self.prefix);
                let names = names.into_iter().map(|name| name.as_str()).filter(is_offered);
                let namespace = Some(namespace);
                candidates.extend(names.map(|name| Candidate { text: name.into(), namespace }));
            }
        }
        candidates
    }

    /// An optional argument may be passed with either sign, and a required one only with `~`.
    fn spelled(&self, label: &str) -> Option<String> {
        let (sign, name) = (self.prefix.get(..1)?, label.get(1..)?);
        (sign == "~" || label.starts_with('?')).then(|| format!("{sign}{name}:"))
    }

    fn files(&self, folder: &str) -> impl Iterator<Item = String> {
        let folder = Path::new(if folder.is_empty() { "." } else { folder });
        let is_folder = |name: &str| {
            Native.metadata(&folder.join(name)).is_ok_and(|found| found.kind == FileKind::Folder)
        };
        Native.read_folder(folder).into_iter().flatten().filter_map(move |entry| {
            let name = entry.into_os_string().into_string().ok()?;
            let is_shown = name.starts_with(&self.prefix)
                && (!name.starts_with('.') || self.prefix.starts_with('.'));
            is_shown.then(|| if is_folder(&name) { name + "/" } else { name })
        })
    }
}

/// The last of `scopes` that has `name`, or else the first.
fn innermost_with<'a>(
    scopes: &'a [Vec<String>],
    namespace: Namespace,
    name: &str,
    toplevel: &mut Toplevel,
) -> &'a [String] {
    let has_name = |scope: &&Vec<String>| {
        toplevel.names(namespace, &borrowed(scope), name).iter().any(|found| *found == name)
    };
    scopes[1..].iter().rev().find(has_name).unwrap_or(&scopes[0])
}

fn borrowed(path: &[String]) -> Vec<&str> {
    path.iter().map(String::as_str).collect()
}

/// The longest text that all of `candidates`, which are in order, start with.
pub fn common_prefix(candidates: &[Candidate]) -> &str {
    let (Some(first), Some(last)) = (candidates.first(), candidates.last()) else { return "" };
    let shared = first.text.chars().zip(last.text.chars()).take_while(|(one, other)| one == other);
    &first.text[..shared.map(|(character, _)| character.len_utf8()).sum()]
}
