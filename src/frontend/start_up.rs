//! The start-up file, found as utop finds it.

use std::env;
use std::io::ErrorKind;
use std::path::PathBuf;

use super::options::Options;
use crate::text::{Doc, SourceMap};
use crate::toplevel::{Answer, Host, Outcome, Toplevel};

pub fn run(options: &Options, toplevel: &mut Toplevel, host: &mut dyn Host) -> Outcome {
    let chosen = || options.init.clone().or_else(usual_file);
    let Some(path) = (!options.no_init).then(chosen).flatten() else { return Outcome::Done };
    let complaint = match host.read_source(&path) {
        Ok(text) => return toplevel.run_start_up(&path, &text, host),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            format!("Init file not found: \"{}\".", path.display())
        }
        Err(error) => format!("Cannot read {}: {error}.", path.display()),
    };
    host.answer(Answer::Refusal(Doc::text(complaint)), &SourceMap::new());
    Outcome::Failed
}

/// The folder that an XDG `variable` names, or its usual place under the home folder. utop looks
/// there on every platform.
pub fn xdg_folder(variable: &str, usual: &str) -> Option<PathBuf> {
    let named = env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    named.or_else(|| Some(dirs::home_dir()?.join(usual)))
}

fn usual_file() -> Option<PathBuf> {
    let candidates = [
        Some(PathBuf::from(".ocamlinit")),
        xdg_folder("XDG_CONFIG_HOME", ".config").map(|config| config.join("utop/init.ml")),
        dirs::home_dir().map(|home| home.join(".ocamlinit")),
    ];
    candidates.into_iter().flatten().find(|path| path.exists())
}
