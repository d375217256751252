//! A temporary folder for a test to run in, so that whatever it writes stays out of the project.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::control::descend;
use crate::syntax::source_file::LARGEST_SOURCE;
use crate::system::{
    Access, Creation, Error, File, FileKind, Opening, Result, System, path_from_bytes,
};

pub struct Scratch {
    system: Rc<dyn System>,
    pub folder: PathBuf,
}

impl Scratch {
    pub fn new(system: &Rc<dyn System>) -> Result<Scratch> {
        let named = system.variable(b"TMPDIR").filter(|name| !name.is_empty());
        let temporary =
            named.map_or_else(|| "/tmp".into(), |name| path_from_bytes(&name).into_owned());
        make_folders(&**system, &temporary)?;
        let folder =
            system.canonical_path(&temporary)?.join(format!("mutop-{:016x}", system.entropy()));
        system.make_folder(&folder, 0o700)?;
        Ok(Scratch { system: Rc::clone(system), folder })
    }

    pub fn make_folder(&self, name: &Path) -> Result<PathBuf> {
        // A dune file can name any path, and none must lead out of here.
        if !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(Error::PermissionDenied);
        }
        let folder = self.folder.join(name);
        make_folders(&*self.system, &folder).map(|()| folder)
    }

    /// An empty file, open for writing. It can be run, since it may be the copy of a script.
    pub fn create(&self, name: &Path) -> Result<Rc<dyn File>> {
        let (folder, file) = name.parent().zip(name.file_name()).ok_or(Error::IsFolder)?;
        let opening = Opening {
            access: Access::Write,
            creation: Creation::IfMissing,
            permissions: 0o755,
            truncates: true,
            ..Opening::default()
        };
        Ok(self.system.open(&self.make_folder(folder)?.join(file), opening)?.into())
    }

    pub fn write(&self, name: &Path, mut contents: &[u8]) -> Result<()> {
        let file = self.create(name)?;
        while !contents.is_empty() {
            contents = &contents[file.write(contents)?..];
        }
        Ok(())
    }

    pub fn open(&self, name: &str) -> Result<Rc<dyn File>> {
        Ok(self.system.open(&self.folder.join(name), Opening::default())?.into())
    }

    /// Nothing, if there is no such file.
    pub fn read(&self, name: &str) -> Vec<u8> {
        self.system.read_file(&self.folder.join(name), LARGEST_SOURCE).unwrap_or_default()
    }

    pub fn size(&self, name: &str) -> u64 {
        self.system.metadata(&self.folder.join(name)).map_or(0, |file| file.size)
    }

    /// Not `Drop`: the process that a test is forked into must leave the folder to its parent.
    pub fn remove(self) {
        remove(&*self.system, &self.folder);
    }
}

fn make_folders(system: &dyn System, folder: &Path) -> Result<()> {
    if system.metadata(folder).is_ok_and(|it| it.kind == FileKind::Folder) {
        return Ok(());
    }
    folder
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .map_or(Ok(()), |parent| make_folders(system, parent))?;
    system.make_folder(folder, 0o755)
}

/// A link goes as a file does, so nothing that it leads to is touched. What can't go is left.
fn remove(system: &dyn System, path: &Path) {
    if system.remove_file(path).is_err()
        && system.canonical_path(path).is_ok_and(|real| real == path)
    {
        for name in system.read_folder(path).unwrap_or_default() {
            descend(|| remove(system, &path.join(name)));
        }
        system.remove_folder(path).ok();
    }
}
