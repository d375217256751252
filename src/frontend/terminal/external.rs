//! Editing an entry in the user's own editor.

use std::process::Command;
use std::{env, fs, io};

use crate::frontend::files;
use crate::syntax::source_file;
use crate::system::Unix;

/// Gives `text` as the editor saved it. An error displays as the end of a sentence.
pub fn edit(text: &str) -> io::Result<String> {
    let mut choices = ["VISUAL", "EDITOR"].into_iter().filter_map(|name| env::var(name).ok());
    let editor = choices.find(|editor| !editor.trim().is_empty()).unwrap_or_else(|| "vi".into());
    let file = tempfile::Builder::new().prefix("mutop-").suffix(".ml").tempfile()?;
    fs::write(&file, format!("{text}\n")).map_err(files::worded)?;
    // Through the shell, since the variable may hold arguments too, as in `code --wait`.
    let script = format!("{editor} \"$1\"");
    let status = Command::new("/bin/sh").args(["-c", &script, "sh"]).arg(file.path()).status()?;
    if !status.success() {
        return Err(io::Error::other(format!("{editor} failed ({status})")));
    }
    let saved = source_file::read(&Unix, file.path()).map_err(io::Error::other)?;
    let edited = source_file::latin1_to_utf8(saved);
    Ok(String::from_utf8_lossy(&edited).replace("\r\n", "\n").trim_end().into())
}
