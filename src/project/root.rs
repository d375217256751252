//! Where a project starts.

use std::path::{Path, PathBuf};

use super::modules::SOURCE_EXTENSIONS;
use crate::system::{self, System};

#[derive(Clone)]
pub struct Root {
    /// Absolute and canonical.
    pub folder: PathBuf,
    /// The folder that was asked about, from `folder`.
    pub here: PathBuf,
    /// It has no dune files, and each of its sources is a module.
    pub is_plain: bool,
}

impl Root {
    /// The dune project that `folder` is in. As for dune, the outermost `dune-workspace` marks its
    /// root, or else the outermost `dune-project`.
    pub fn around(system: &dyn System, folder: &Path) -> Option<Root> {
        let outermost = |marker| folder.ancestors().filter(|it| has(system, it, marker)).last();
        let root = outermost("dune-workspace").or_else(|| outermost("dune-project"));
        let root =
            root.or_else(|| folder.ancestors().take_while(|it| has(system, it, "dune")).last())?;
        let here = folder.strip_prefix(root).ok()?.to_owned();
        Some(Root { folder: root.to_owned(), here, is_plain: false })
    }

    /// The project that someone means by naming `folder`.
    pub fn at(system: &dyn System, folder: &Path) -> system::Result<Root> {
        let folder = system.canonical_path(folder)?;
        let names = system.read_folder(&folder)?;
        let is_source = |name: &PathBuf| {
            name.extension().is_some_and(|it| SOURCE_EXTENSIONS.iter().any(|known| it == *known))
        };
        let is_root =
            has(system, &folder, "dune-project") || has(system, &folder, "dune-workspace");
        let is_plain = !is_root && !has(system, &folder, "dune") && names.iter().any(is_source);
        let outer = if is_root || is_plain { None } else { Root::around(system, &folder) };
        Ok(outer.unwrap_or(Root { folder, here: PathBuf::new(), is_plain }))
    }
}

fn has(system: &dyn System, folder: &Path, file: &str) -> bool {
    system.metadata(&folder.join(file)).is_ok_and(|it| it.kind == system::FileKind::Regular)
}
