//! The files of a project as dune's `_build` would hold them: the sources, and what rules make.
//!
//! Nothing is written. A file that a rule makes is worked out in memory when it is asked for.
//! Every path here is relative to the project's root.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::dune::{Rule, Sexp, parse};
use super::error::{Problem, Result};
use crate::control::{descend, interrupt};
use crate::generate::Generator;
use crate::library::SourceFile;
use crate::syntax::source_file::{self, LARGEST_SOURCE, Unreadable};
use crate::system::{FileKind, System};
use crate::text::{Origin, SourceMap, Span, Symbol};

pub struct Tree {
    pub system: Rc<dyn System>,
    sources: SourceMap,
    /// Absolute, so that it outlasts a change of folder.
    pub root: PathBuf,
    made: BTreeMap<PathBuf, (Maker, Span)>,
    /// The files that are being worked out, each for the sake of the one before it.
    making: RefCell<Vec<PathBuf>>,
}

/// Where a file that is not a source comes from.
#[derive(Clone)]
pub enum Maker {
    Rule(Rc<Rule>),
    Copy(PathBuf),
    Lexer(PathBuf),
    Parser(Vec<PathBuf>, Generator),
}

/// The names in a folder on disk, in order.
#[derive(Default)]
pub struct Listing {
    pub files: Vec<String>,
    pub folders: Vec<String>,
}

impl Tree {
    pub fn new(system: Rc<dyn System>, sources: SourceMap, root: PathBuf) -> Tree {
        Tree { system, sources, root, made: BTreeMap::new(), making: RefCell::default() }
    }

    /// Says that the stanza at `span` makes `file`, in place of any source of that name.
    pub fn add(&mut self, file: PathBuf, maker: Maker, span: Span) -> Result<()> {
        if self.made.contains_key(&file) {
            return Err(Problem::MadeTwice(file).at(span));
        }
        self.made.insert(file, (maker, span));
        Ok(())
    }

    pub fn maker(&self, file: &Path) -> Option<&(Maker, Span)> {
        self.made.get(file)
    }

    pub fn has_source(&self, file: &Path) -> bool {
        self.system.metadata(&self.root.join(file)).is_ok_and(|it| it.kind == FileKind::Regular)
    }

    pub fn has(&self, file: &Path) -> bool {
        self.made.contains_key(file) || self.has_source(file)
    }

    /// A folder that can't be read is empty. Devices, pipes and broken links are left out.
    pub fn listing(&self, folder: &Path) -> Listing {
        let folder = self.root.join(folder);
        let mut names = self.system.read_folder(&folder).unwrap_or_default();
        names.sort();
        let mut listing = Listing::default();
        for name in names {
            interrupt::poll();
            match (self.system.metadata(&folder.join(&name)).map(|it| it.kind), name.to_str()) {
                (Ok(FileKind::Regular), Some(name)) => listing.files.push(name.to_owned()),
                (Ok(FileKind::Folder), Some(name)) => listing.folders.push(name.to_owned()),
                _ => {}
            }
        }
        listing
    }

    /// The sources in a folder, and the files that are made there.
    pub fn files_in(&self, folder: &Path) -> BTreeSet<PathBuf> {
        let made = self.made.keys().filter(|file| file.parent() == Some(folder)).cloned();
        self.listing(folder).files.iter().map(|name| folder.join(name)).chain(made).collect()
    }

    /// The files that match a pattern in the last part of a path.
    pub fn matching(&self, pattern: &Path) -> Vec<PathBuf> {
        let files = self.files_in(pattern.parent().unwrap_or(Path::new("")));
        files.into_iter().filter(|file| matches(name_of(pattern), name_of(file))).collect()
    }

    pub fn matching_below(&self, pattern: &Path) -> Vec<PathBuf> {
        let files = self.sources_below(pattern.parent().unwrap_or(Path::new("")));
        files.filter(|file| matches(name_of(pattern), name_of(file))).collect()
    }

    /// The sources in a folder and in all those under it that dune looks at.
    /// The nearer come first, and a folder is read only once its files are asked for.
    pub fn sources_below(&self, folder: &Path) -> impl Iterator<Item = PathBuf> + use<'_> {
        let (mut pending, mut seen) = (VecDeque::from([folder.to_owned()]), FxHashSet::default());
        let folders = std::iter::from_fn(move || {
            let folder = pending.pop_front()?;
            let is_new = seen.insert(self.identity(&folder));
            let Listing { files, folders } =
                if is_new { self.listing(&folder) } else { Listing::default() };
            pending.extend(
                folders.iter().filter(|name| !is_hidden(name)).map(|name| folder.join(name)),
            );
            Some(files.into_iter().map(move |name| folder.join(name)))
        });
        folders.flatten()
    }

    /// The same for a folder and for a link to it, which may lead in a circle.
    pub fn identity(&self, folder: &Path) -> PathBuf {
        let folder = self.root.join(folder);
        self.system.canonical_path(&folder).unwrap_or(folder)
    }

    /// The bytes of a file that something at `span` needs.
    pub fn contents(&self, file: &Path, span: Span) -> Result<Vec<u8>> {
        let Some((maker, rule_span)) = self.made.get(file) else {
            return match self
                .system
                .read_file(&self.root.join(file), LARGEST_SOURCE + 1)
                .map_err(Unreadable::System)
            {
                Err(why) if why.is_missing() => Err(Problem::NoSuchFile(file.to_owned()).at(span)),
                Err(why) => Err(Problem::Unreadable(file.to_owned(), why).at(span)),
                Ok(bytes) if bytes.len() > LARGEST_SOURCE => {
                    Err(Problem::Unreadable(file.to_owned(), Unreadable::TooLarge).at(span))
                }
                Ok(bytes) => Ok(bytes),
            };
        };
        if self.making.borrow().iter().any(|other| other == file) {
            return Err(Problem::MadeFromItself(file.to_owned()).at(*rule_span));
        }
        self.making.borrow_mut().push(file.to_owned());
        let contents = descend(|| match maker {
            Maker::Rule(rule) => rule.make(self, file),
            Maker::Copy(original) => self.contents(original, *rule_span),
            Maker::Lexer(_) | Maker::Parser(..) => {
                Err(Problem::Unsupported("Rules that read a generated lexer or parser".into())
                    .at(span))
            }
        });
        self.making.borrow_mut().pop();
        contents
    }

    /// The text of a file, however it was saved. Messages name a copy after its original.
    pub fn source_file(&self, file: &Path, span: Span) -> Result<SourceFile> {
        let text = source_file::decode(self.contents(file, span)?);
        let text = text.map_err(|why| Problem::Unreadable(file.to_owned(), why).at(span))?;
        Ok(SourceFile { name: self.original(file).display().to_string(), text: text.into() })
    }

    /// The file that `file` is a copy of, or else itself.
    pub fn original<'a>(&'a self, file: &'a Path) -> &'a Path {
        let copied = |&file: &&Path| match self.made.get(file) {
            Some((Maker::Copy(original), _)) => Some(original.as_path()),
            _ => None,
        };
        std::iter::successors(Some(file), copied).take(self.made.len() + 1).last().unwrap_or(file)
    }

    pub fn sexps(&self, file: &Path, span: Span) -> Result<Vec<Sexp>> {
        Ok(self.sexps_with_span(file, span)?.0)
    }

    /// Also gives the span of the whole file.
    pub fn sexps_with_span(&self, file: &Path, span: Span) -> Result<(Vec<Sexp>, Span)> {
        let SourceFile { name, text } = self.source_file(file, span)?;
        let source = self.sources.add(Origin::File(Symbol::new(&name)), text.to_vec());
        if text.starts_with(b"(* -*- tuareg -*- *)") {
            return Err(
                Problem::Unsupported("Dune files in OCaml".into()).at(source.span().whole_source())
            );
        }
        Ok((parse(&source)?, source.span()))
    }
}

/// Whether dune passes over a folder of this name, such as `_build` or `.git`.
pub fn is_hidden(name: &str) -> bool {
    name.starts_with(['.', '_'])
}

/// As in a shell, a `*` at the start doesn't match a dot.
pub fn matches(pattern: &str, name: &str) -> bool {
    !(pattern.starts_with('*') && name.starts_with('.')) && fast_glob::glob_match(pattern, name)
}

pub fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

/// The file that `folder` calls `name`, without any `.` or `..` that can be taken out.
pub fn resolve(folder: &Path, name: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for part in folder.join(name).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => drop(path.pop()),
            _ => path.push(part),
        }
    }
    path
}

/// What `folder` calls `file`.
pub fn relative(folder: &Path, file: &Path) -> String {
    let shared =
        folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let path: PathBuf = up.chain(file.components().skip(shared)).collect();
    if path.as_os_str().is_empty() { ".".into() } else { path.display().to_string() }
}
