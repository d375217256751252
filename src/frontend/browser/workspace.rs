//! Keeping the page's files and the engine's the same.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::worker;
use crate::system::{FileKind, HOME, Native, System};

#[derive(Default)]
pub struct Workspace {
    /// Each file that the page has, and when the version that it has was written.
    shared: BTreeMap<PathBuf, Duration>,
}

impl Workspace {
    /// Takes a file from the page. A failure shows when something tries to read the file.
    pub fn write(&mut self, name: &str, contents: &[u8]) {
        let path = Path::new(HOME).join(name);
        for folder in Vec::from_iter(path.ancestors().skip(1)).into_iter().rev() {
            let _ = Native.make_folder(folder, 0o777);
        }
        if let Ok(written) = Native.replace_file(&path, contents).and(Native.metadata(&path)) {
            self.shared.insert(path, written.modified);
        }
    }

    /// The page has no empty folders, so those go too.
    pub fn remove(&mut self, name: &str) {
        let path = Path::new(HOME).join(name);
        let _ = Native.remove_file(&path);
        for folder in path.ancestors().skip(1) {
            let _ = Native.remove_folder(folder);
        }
        self.shared.remove(&path);
    }

    /// Tells the page what programs and directives have written and removed.
    pub fn send_changes(&mut self) {
        let before = std::mem::replace(&mut self.shared, all_files());
        for path in before.keys().filter(|path| !self.shared.contains_key(*path)) {
            worker::send(&json!({ "kind": "removed", "path": name_on_page(path) }), &[]);
        }
        for (path, modified) in &self.shared {
            if before.get(path) != Some(modified)
                && let Ok(contents) = Native.read_file(path, usize::MAX)
            {
                worker::send(&json!({ "kind": "written", "path": name_on_page(path) }), &contents);
            }
        }
    }
}

/// What the page calls the file at this resolved path, if it is one of its own.
pub fn name_on_page(path: &Path) -> Option<&str> {
    path.strip_prefix(HOME).ok()?.to_str()
}

fn all_files() -> BTreeMap<PathBuf, Duration> {
    let (mut files, mut folders) = (BTreeMap::new(), vec![PathBuf::from(HOME)]);
    while let Some(folder) = folders.pop() {
        for name in Native.read_folder(&folder).unwrap_or_default() {
            let path = folder.join(name);
            match Native.metadata(&path) {
                Ok(found) if found.kind == FileKind::Folder => folders.push(path),
                Ok(found) => drop(files.insert(path, found.modified)),
                Err(_) => {}
            }
        }
    }
    files
}
