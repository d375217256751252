//! What was entered, in this run and in earlier ones.
//!
//! The file has one entry a line, with `\n` for a newline and `\\` for a backslash. It is only
//! ever appended to, an entry in one write, so toplevels can share it and a kill loses nothing.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{FileExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use super::files;
use super::start_up::xdg_folder;

/// How many of the latest entries can be recalled.
pub const RECALLED: usize = 10_000;

#[derive(Default)]
pub struct History {
    pub entries: Vec<String>,
    /// None once writing has failed.
    path: Option<PathBuf>,
    warning: Option<String>,
    has_warned: bool,
}

impl History {
    pub fn load() -> History {
        let mut history = History::default();
        let Some(folder) = dirs::state_dir().or_else(dirs::data_local_dir) else {
            history.warn("History will not be saved: there is no home folder.".into());
            return history;
        };
        let path = folder.join("mutop/history");
        history.path = Some(path.clone());
        match fs::read(&path) {
            Ok(bytes) => history.read(&bytes, &path),
            Err(error) if error.kind() == ErrorKind::NotFound => history.import(),
            Err(error) => history.give_up(&path, error),
        }
        history
    }

    pub fn add(&mut self, entry: &str) {
        if self.entries.last().is_none_or(|last| last != entry) {
            self.entries.push(entry.into());
            self.save(&escape(entry));
        }
    }

    /// What went wrong, if anything did. There is at most one warning in a run.
    pub fn take_warning(&mut self) -> Option<String> {
        self.warning.take()
    }

    fn read(&mut self, bytes: &[u8], path: &Path) {
        let lines = bytes.rsplit(|&byte| byte == b'\n').filter(|line| !line.is_empty());
        let entries: Vec<Option<String>> = lines.take(RECALLED).map(unescape).collect();
        if entries.contains(&None) {
            self.warn(format!("Skipped the damaged lines of the history in {}.", path.display()));
        }
        self.entries = entries.into_iter().rev().flatten().collect();
    }

    /// Starts a new history from utop's, if there is one.
    fn import(&mut self) {
        let state = xdg_folder("XDG_STATE_HOME", ".local/state");
        let in_state = |name: &str| state.as_ref().map(|state| state.join(name));
        let candidates = [
            dirs::home_dir().map(|home| home.join(".utop-history")),
            in_state("utop/utop-history"),
            in_state("utop-history"),
        ];
        let mut readable =
            candidates.into_iter().flatten().filter_map(|path| Some((fs::read(&path).ok()?, path)));
        if let Some((bytes, path)) = readable.next() {
            self.read(&bytes, &path);
        }
        self.save(&self.entries.iter().map(|entry| escape(entry)).collect::<String>());
    }

    fn save(&mut self, lines: &str) {
        if let Some(path) = self.path.clone()
            && let Err(error) = append(&path, lines)
        {
            self.give_up(&path, error);
        }
    }

    fn give_up(&mut self, path: &Path, error: io::Error) {
        self.path = None;
        let reason = files::worded(error);
        self.warn(format!("History will not be saved in {}: {reason}.", path.display()));
    }

    fn warn(&mut self, warning: String) {
        if !std::mem::replace(&mut self.has_warned, true) {
            self.warning = Some(warning);
        }
    }
}

fn append(path: &Path, lines: &str) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let mut file = File::options().read(true).append(true).create(true).mode(0o600).open(path)?;
    // A last line that was cut short must not swallow the next entry.
    let mut last = [b'\n'];
    if let Some(offset) = file.metadata()?.len().checked_sub(1) {
        file.read_exact_at(&mut last, offset)?;
    }
    let mend = if last == [b'\n'] { "" } else { "\n" };
    file.write_all([mend, lines].concat().as_bytes())
}

fn escape(entry: &str) -> String {
    entry.replace('\\', "\\\\").replace('\n', "\\n") + "\n"
}

/// None for a damaged line.
fn unescape(line: &[u8]) -> Option<String> {
    let line = str::from_utf8(line.strip_suffix(b"\r").unwrap_or(line)).ok()?;
    let parts: Vec<String> = line.split("\\\\").map(|part| part.replace("\\n", "\n")).collect();
    (!line.contains('\0')).then(|| parts.join("\\"))
}
