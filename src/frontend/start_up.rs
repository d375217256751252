//! What comes before the first phrase: the modules of `-open`, and the start-up file.

use std::env;
use std::path::PathBuf;

use super::FAILURE;
use super::options::Options;
use crate::system::{Native, System};
use crate::text::{Doc, SourceMap};
use crate::toplevel::{Answer, Host, Outcome, Toplevel};

/// The toplevel whose start-up file is looked for first. The other's serves if it has none.
#[derive(Clone, Copy)]
pub enum Model {
    Utop,
    OCaml,
}

/// Starts as utop does.
pub fn run(options: &Options, toplevel: &mut Toplevel, host: &mut dyn Host) -> Outcome {
    match open_modules(options, toplevel, host) {
        Outcome::Done => run_file(Model::Utop, options, toplevel, host),
        failure => failure,
    }
}

/// A module that can't be opened ends mutop, as any other mistake on the command line does.
pub fn open_modules(options: &Options, toplevel: &mut Toplevel, host: &mut dyn Host) -> Outcome {
    let opens = |module: &String| toplevel.open_module(module, host) == Outcome::Done;
    if options.opened.iter().all(opens) { Outcome::Done } else { Outcome::Exit(FAILURE) }
}

pub fn run_file(
    model: Model,
    options: &Options,
    toplevel: &mut Toplevel,
    host: &mut dyn Host,
) -> Outcome {
    let chosen = || options.init.clone().or_else(|| usual_file(model));
    let Some(path) = (!options.no_init).then(chosen).flatten() else { return Outcome::Done };
    let complaint = match toplevel.read_source(&path) {
        Ok(text) => return toplevel.run_start_up(&path, &text, host),
        Err(error) if error.is_missing() => {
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

fn usual_file(model: Model) -> Option<PathBuf> {
    let here = || Some(PathBuf::from(".ocamlinit"));
    let home = dirs::home_dir().map(|home| home.join(".ocamlinit"));
    let config = xdg_folder("XDG_CONFIG_HOME", ".config");
    let utop = config.as_ref().map(|folder| folder.join("utop/init.ml"));
    let ocaml = config.into_iter().chain(shared_config_folders());
    let ocaml = ocaml.map(|folder| folder.join("ocaml/init.ml"));
    let candidates: Vec<PathBuf> = match model {
        // In the home folder, `./.ocamlinit` would hide utop's own file.
        Model::Utop => here()
            .filter(|_| !is_at_home())
            .into_iter()
            .chain(utop)
            .chain(home)
            .chain(ocaml)
            .collect(),
        Model::OCaml => here().into_iter().chain(ocaml).chain(home).chain(utop).collect(),
    };
    candidates.into_iter().find(|path| Native.metadata(path).is_ok())
}

fn shared_config_folders() -> Vec<PathBuf> {
    let named = env::var_os("XDG_CONFIG_DIRS");
    let folders = named.iter().flat_map(env::split_paths);
    let folders = Vec::from_iter(folders.filter(|folder| folder.is_absolute()));
    if folders.is_empty() { vec!["/etc/xdg".into()] } else { folders }
}

fn is_at_home() -> bool {
    let home = dirs::home_dir().and_then(|home| home.canonicalize().ok());
    home.is_some() && home == env::current_dir().ok()
}
