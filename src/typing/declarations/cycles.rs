//! The abbreviations that may not be recursive.
//!
//! Unification expands abbreviations until it meets a constructor, and compares a recursive one by
//! noticing that it has come round. So an abbreviation must be *well founded*, which
//! `type t = t list` is not, and *regular*, which ``type 'a t = [ `A of 'a list t ]`` is not: it
//! unfolds to ever new types.

use rustc_hash::FxHashSet;

use super::Error;
use crate::control::{descend, interrupt};
use crate::text::{Span, Symbol};
use crate::types::{Path, Shape, Type, TypeDecl, Types};

/// One step on the way from a definition to the fault in it.
#[derive(Clone, Copy, Debug)]
pub enum Reach {
    Expands(Type, Type),
    Contains(Type, Type),
}

/// Checks the types that are `declared` at those places, whose definitions may lead through any
/// type of `group`.
pub fn check_abbreviations(
    types: &Types,
    group: &FxHashSet<Path>,
    declared: &[(Path, Span)],
) -> Result<(), (Span, Error)> {
    let abbreviations = || {
        let all = declared
            .iter()
            .filter_map(|&(path, span)| Some((path, span, types.declaration(path)?)));
        all.filter(|(.., declaration)| declaration.manifest.is_some())
    };
    let applied =
        |path, it: &TypeDecl| types.generic(Shape::Constr(path, it.parameters[..].into()));
    let name = |path: Path| Symbol::new(&path.to_string());
    let mut search = CycleSearch::new(types, group);
    for (path, span, declaration) in abbreviations() {
        let itself = applied(path, &declaration);
        if let Some(&part) =
            declaration.parameters.iter().find(|&&it| mentions_unguarded(types, it, path))
        {
            let way = vec![Reach::Contains(itself, part)];
            return Err((span, Error::Cycle { name: name(path), is_own: true, way }));
        }
        if let Err((repeated, again)) = search.search(itself) {
            let is_own = repeated == path;
            search.way.extend(again.filter(|_| !is_own));
            return Err((span, Error::Cycle { name: name(path), is_own, way: search.way }));
        }
    }
    if abbreviations().all(|(.., it)| passes_parameters_on(types, group, &it)) {
        return Ok(());
    }
    abbreviations().try_for_each(|(path, span, declaration)| {
        irregular_use(types, group, path, &declaration).map_or(Ok(()), |(used, way)| {
            let defined = applied(path, &declaration);
            Err((span, Error::Irregular { name: name(path), defined, used, way }))
        })
    })
}

/// An abbreviation that was reached from its own definition, and its next expansion.
pub type Repeated = (Path, Option<Reach>);

/// Searches the definitions of one `type … and …`, depth first.
pub struct CycleSearch<'t> {
    types: &'t Types,
    group: &'t FxHashSet<Path>,
    /// The abbreviations whose definitions are being searched, and those that were.
    open: FxHashSet<Path>,
    closed: FxHashSet<Path>,
    cleared: FxHashSet<Type>,
    pub way: Vec<Reach>,
}

impl<'t> CycleSearch<'t> {
    pub fn new(types: &'t Types, group: &'t FxHashSet<Path>) -> CycleSearch<'t> {
        let (open, closed, cleared, way) = Default::default();
        CycleSearch { types, group, open, closed, cleared, way }
    }

    /// Fails if `ty` leads to an abbreviation twice, with no variant or record in between.
    pub fn search(&mut self, ty: Type) -> Result<(), Repeated> {
        let types = self.types;
        let ty = types.find(ty);
        if self.cleared.contains(&ty) {
            return Ok(());
        }
        interrupt::poll();
        descend(|| match types.shape(ty) {
            Shape::Variant(_) | Shape::Object(_) => Ok(()),
            Shape::Constr(path, arguments) if self.group.contains(&path) => {
                self.member(ty, path, &arguments)
            }
            Shape::Constr(_, arguments) if arguments.is_empty() => Ok(()),
            // An older abbreviation is expanded first: if it drops its argument, or puts it under a
            // variant, there is no cycle through that argument.
            Shape::Constr(..) if let Some(expansion) = types.expand_private_once(ty) => {
                match mentions(types, ty, self.group) {
                    true => self.follow(Reach::Expands(ty, expansion)),
                    false => Ok(()),
                }
            }
            _ if types.rectypes() => Ok(()),
            shape => {
                shape.children().into_iter().try_for_each(|it| self.follow(Reach::Contains(ty, it)))
            }
        })?;
        self.cleared.insert(ty);
        Ok(())
    }

    fn member(&mut self, ty: Type, path: Path, arguments: &[Type]) -> Result<(), Repeated> {
        let declaration = self.types.declaration(path);
        let mut manifest = declaration.as_ref().and_then(|declaration| declaration.manifest);
        // Arguments are substituted only if they are variables. Any other could mention this same
        // abbreviation, as `int t t` does, and would be mistaken for a cycle.
        if let Some(declaration) = &declaration
            && self.types.are_distinct_variables(&declaration.parameters)
            && arguments.iter().all(|&argument| self.types.is_var(argument))
        {
            manifest = self.types.expand_private_once(ty);
        }
        if self.open.contains(&path) {
            return Err((path, manifest.map(|manifest| Reach::Expands(ty, manifest))));
        }
        if manifest.is_some() || !self.types.rectypes() {
            arguments.iter().try_for_each(|&it| self.follow(Reach::Contains(ty, it)))?;
        }
        if let Some(manifest) = manifest.filter(|_| !self.closed.contains(&path)) {
            self.open.insert(path);
            self.follow(Reach::Expands(ty, manifest))?;
            self.open.remove(&path);
            self.closed.insert(path);
        }
        Ok(())
    }

    fn follow(&mut self, step: Reach) -> Result<(), Repeated> {
        let (Reach::Expands(_, next) | Reach::Contains(_, next)) = step;
        self.way.push(step);
        self.search(next)?;
        self.way.pop();
        Ok(())
    }
}

/// Whether one of `paths` occurs in `ty`, with abbreviations left as they are.
pub fn mentions(types: &Types, ty: Type, paths: &FxHashSet<Path>) -> bool {
    let mut found = false;
    types.walk(&[ty], |_, shape| {
        found |= matches!(shape, Shape::Constr(path, _) if paths.contains(path));
        !found
    });
    found
}

/// Whether `path` occurs in `ty`, other than under a type that may contain itself.
fn mentions_unguarded(types: &Types, ty: Type, path: Path) -> bool {
    let mut found = false;
    types.walk(&[ty], |_, shape| {
        found |= matches!(shape, Shape::Constr(other, _) if *other == path);
        !found && !matches!(shape, Shape::Variant(_) | Shape::Object(_))
    });
    found
}

/// Whether the abbreviation applies the group's types only to its own parameters, in order. If all
/// of them do, they are regular, and need no search each.
pub fn passes_parameters_on(
    types: &Types,
    group: &FxHashSet<Path>,
    declaration: &TypeDecl,
) -> bool {
    let nodes = |list: &[Type]| list.iter().map(|&ty| types.find(ty)).collect::<Vec<_>>();
    let mut passes = true;
    types.walk(declaration.manifest.as_slice(), |_, shape| {
        if let Shape::Constr(path, arguments) = shape
            && group.contains(path)
        {
            passes &= nodes(arguments) == nodes(&declaration.parameters);
        }
        passes
    });
    passes
}

/// A use of the abbreviation at `path`, in its own definition, with other arguments than its
/// parameters; and the way to it.
pub fn irregular_use(
    types: &Types,
    group: &FxHashSet<Path>,
    path: Path,
    declaration: &TypeDecl,
) -> Option<(Type, Vec<Reach>)> {
    let manifest = declaration.manifest.filter(|_| !declaration.parameters.is_empty())?;
    let (seen, open, way) = Default::default();
    let mut search =
        UseSearch { types, group, path, parameters: &declaration.parameters, seen, open, way };
    search.search(manifest).err().map(|used| (used, search.way))
}

struct UseSearch<'t> {
    types: &'t Types,
    group: &'t FxHashSet<Path>,
    path: Path,
    parameters: &'t [Type],
    seen: FxHashSet<Type>,
    open: FxHashSet<Path>,
    way: Vec<Reach>,
}

impl UseSearch<'_> {
    fn search(&mut self, ty: Type) -> Result<(), Type> {
        let types = self.types;
        if !self.seen.insert(types.find(ty)) {
            return Ok(());
        }
        let shape = types.shape(ty);
        match &shape {
            Shape::Constr(path, arguments) if *path == self.path => {
                let is_kept =
                    |(&one, &other)| types.same(one, other) || self.is_instance(one, other);
                return if arguments.iter().zip(self.parameters).all(is_kept) {
                    Ok(())
                } else {
                    Err(ty)
                };
            }
            Shape::Constr(path, _) if self.group.contains(path) && self.open.insert(*path) => {
                if let Some(expansion) = types.expand_private_once(ty) {
                    self.follow(Reach::Expands(ty, expansion))?;
                }
                self.open.remove(path);
            }
            _ => {}
        }
        shape.children().into_iter().try_for_each(|child| self.follow(Reach::Contains(ty, child)))
    }

    /// Comparing expands, which is only safe for what does not lead back into the group.
    fn is_instance(&self, argument: Type, parameter: Type) -> bool {
        !mentions(self.types, argument, self.group) && self.types.equal(argument, parameter)
    }

    fn follow(&mut self, step: Reach) -> Result<(), Type> {
        let (Reach::Expands(_, next) | Reach::Contains(_, next)) = step;
        self.way.push(step);
        descend(|| self.search(next))?;
        self.way.pop();
        Ok(())
    }
}
