//! Files and folders in memory. There are no links and no permissions.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use crate::system::{Creation, Error, FileKind, Metadata, Result};

/// The folder that holds the page's files, and in which mutop starts.
pub const HOME: &str = "/files";

thread_local! {
    pub static TREE: RefCell<Tree> = RefCell::new(Tree {
        nodes: ["/", "/tmp", HOME].map(|folder| (folder.into(), Node::Folder)).into(),
        current: HOME.into(),
    });
}

pub struct Tree {
    /// By resolved path, so that what is in a folder comes right after it.
    nodes: BTreeMap<PathBuf, Node>,
    current: PathBuf,
}

enum Node {
    Folder,
    /// Shared with those who have it open, who keep it even if it is removed.
    File(Rc<RefCell<Contents>>),
}

pub struct Contents {
    pub bytes: Vec<u8>,
    modified: Duration,
}

impl Contents {
    /// Moves the time of the last change on, even if the browser's coarse clock has stood still.
    pub fn change(&mut self) -> &mut Vec<u8> {
        self.modified = super::clock::now().max(self.modified + Duration::from_micros(1));
        &mut self.bytes
    }
}

impl Tree {
    /// The absolute path without `.` and `..`. All but its last name must be folders.
    pub fn resolve(&self, path: &Path) -> Result<PathBuf> {
        if path.as_os_str().is_empty() {
            return Err(Error::NotFound);
        }
        let mut resolved = if path.has_root() { PathBuf::from("/") } else { self.current.clone() };
        for component in path.components() {
            self.require_folder(&resolved)?;
            match component {
                Component::Normal(name) => resolved.push(name),
                Component::ParentDir => drop(resolved.pop()),
                Component::RootDir | Component::CurDir | Component::Prefix(_) => {}
            }
        }
        Ok(resolved)
    }

    pub fn file(&mut self, path: &Path, creation: Creation) -> Result<Rc<RefCell<Contents>>> {
        let path = self.resolve(path)?;
        match (self.nodes.get(&path), creation) {
            (Some(_), Creation::Always) => Err(Error::Exists),
            (Some(Node::Folder), _) => Err(Error::IsFolder),
            (Some(Node::File(contents)), _) => Ok(Rc::clone(contents)),
            (None, Creation::Never) => Err(Error::NotFound),
            (None, Creation::IfMissing | Creation::Always) => {
                let contents = Contents { bytes: Vec::new(), modified: super::clock::now() };
                let contents = Rc::new(RefCell::new(contents));
                self.nodes.insert(path, Node::File(Rc::clone(&contents)));
                Ok(contents)
            }
        }
    }

    pub fn metadata(&self, path: &Path) -> Result<Metadata> {
        let mut metadata = Metadata::default();
        match self.nodes.get(&self.resolve(path)?).ok_or(Error::NotFound)? {
            Node::Folder => metadata.kind = FileKind::Folder,
            Node::File(contents) => {
                metadata.size = contents.borrow().bytes.len() as u64;
                metadata.modified = contents.borrow().modified;
            }
        }
        Ok(metadata)
    }

    pub fn names_in(&self, path: &Path) -> Result<Vec<PathBuf>> {
        let folder = self.resolve(path)?;
        self.require_folder(&folder)?;
        let children = self.within(&folder).filter(|path| path.parent() == Some(&folder));
        Ok(children.filter_map(|path| Some(path.file_name()?.into())).collect())
    }

    pub fn enter(&mut self, path: &Path) -> Result<()> {
        let folder = self.resolve(path)?;
        self.require_folder(&folder)?;
        self.current = folder;
        Ok(())
    }

    pub fn make_folder(&mut self, path: &Path) -> Result<()> {
        let path = self.resolve(path)?;
        if self.nodes.contains_key(&path) {
            return Err(Error::Exists);
        }
        self.nodes.insert(path, Node::Folder);
        Ok(())
    }

    pub fn remove_folder(&mut self, path: &Path) -> Result<()> {
        let folder = self.resolve(path)?;
        if !self.names_in(&folder)?.is_empty() {
            return Err(Error::NotEmpty);
        }
        self.remove(&folder).map(drop)
    }

    pub fn remove_file(&mut self, path: &Path) -> Result<()> {
        self.file(path, Creation::Never)?;
        self.remove(&self.resolve(path)?).map(drop)
    }

    pub fn rename(&mut self, old: &Path, new: &Path) -> Result<()> {
        let (old, new) = (self.resolve(old)?, self.resolve(new)?);
        match (self.nodes.get(&old).ok_or(Error::NotFound)?, self.nodes.get(&new)) {
            _ if old == new => return Ok(()),
            _ if new.starts_with(&old) => return Err(Error::InvalidArgument),
            (Node::File(_), Some(Node::Folder)) => return Err(Error::IsFolder),
            (Node::Folder, Some(_)) => self.remove_folder(&new)?,
            _ => {}
        }
        for path in Vec::from_iter(self.within(&old).cloned()) {
            let node = self.remove(&path)?;
            let rest = path.components().skip(old.components().count());
            self.nodes.insert(new.components().chain(rest).collect(), node);
        }
        Ok(())
    }

    fn remove(&mut self, resolved: &Path) -> Result<Node> {
        if Path::new(HOME).starts_with(resolved) {
            return Err(Error::Busy);
        }
        self.nodes.remove(resolved).ok_or(Error::NotFound)
    }

    /// `resolved` itself, and all that is under it.
    fn within<'a>(&'a self, resolved: &'a PathBuf) -> impl Iterator<Item = &'a PathBuf> {
        let later = self.nodes.range::<PathBuf, _>(resolved..).map(|(path, _)| path);
        later.take_while(move |path| path.starts_with(resolved))
    }

    fn require_folder(&self, resolved: &Path) -> Result<()> {
        match self.nodes.get(resolved).ok_or(Error::NotFound)? {
            Node::Folder => Ok(()),
            Node::File(_) => Err(Error::NotFolder),
        }
    }
}
