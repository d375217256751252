//! Projects and packages: at the [`prompt`], and as the commands that [`build`] and [`test`] them.

mod build;
mod prompt;
mod scope;
mod scratch;
mod test;

pub use build::Task;
pub use prompt::{Loading, archived_package};
pub use test::{Ending, TestResult};

use self::scope::Links;
use super::Console;
use super::definitions::Definitions;
use crate::project::Workspace;

pub struct Projects {
    workspace: Workspace,
    links: Links,
    /// Where there are no processes, each test needs a new machine on this.
    console: Console,
}

impl Projects {
    pub fn new(definitions: &Definitions, console: Console) -> Projects {
        let Definitions { sources, library, .. } = definitions;
        let workspace = Workspace::new(console.system.clone(), sources.clone(), library.clone());
        Projects { workspace, links: Links::default(), console }
    }

    pub fn is_open(&self) -> bool {
        self.workspace.root().is_some()
    }
}
