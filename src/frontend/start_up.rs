//! What comes before the first phrase: the project, the packages of `-require`, the modules of
//! `-open`, and the start-up file.

use std::env;
use std::path::{Path, PathBuf};

use super::FAILURE;
use super::options::Options;
use crate::project::Root;
use crate::system::{Native, System};
use crate::text::{Doc, SourceMap};
use crate::toplevel::{Answer, Host, Loading, Outcome, Toplevel};

/// The toplevel whose start-up file is looked for first. The other's serves if it has none.
#[derive(Clone, Copy)]
pub enum Model {
    Utop,
    OCaml,
}

/// Starts as utop does.
pub fn run(options: &Options, toplevel: &mut Toplevel, host: &mut dyn Host) -> Outcome {
    if options.project.is_none()
        && !options.no_project
        && let Some(root) =
            Native.current_folder().ok().and_then(|here| Root::around(&Native, &here))
    {
        toplevel.open_project(root, Loading::AtOnce, host);
    }
    match open_modules(options, toplevel, host) {
        Outcome::Done => run_file(Model::Utop, options, toplevel, host),
        failure => failure,
    }
}

/// A project, package or module that can't be had ends mutop, as any other mistake on the command line does.
pub fn open_modules(options: &Options, toplevel: &mut Toplevel, host: &mut dyn Host) -> Outcome {
    if options.project.is_some() {
        let loading =
            if options.settings.interactive { Loading::AtOnce } else { Loading::WhenNamed };
        match project_root(options) {
            Ok(root) => {
                root.into_iter().for_each(|root| _ = toplevel.open_project(root, loading, host))
            }
            Err(complaint) => {
                host.answer(Answer::Refusal(Doc::text(complaint)), &SourceMap::new());
                return Outcome::Exit(FAILURE);
            }
        }
    }
    if !options.required.iter().all(|names| toplevel.require_packages(names, host) == Outcome::Done)
    {
        return Outcome::Exit(FAILURE);
    }
    let opens = |module: &String| toplevel.open_module(module, host) == Outcome::Done;
    if options.opened.iter().all(opens) { Outcome::Done } else { Outcome::Exit(FAILURE) }
}

/// The project that `-project` names, or else the one here. The error is a sentence.
pub fn project_root(options: &Options) -> Result<Option<Root>, String> {
    let folder = options.project.as_deref().unwrap_or(Path::new("."));
    let named = Root::at(&Native, folder).map_err(|error| {
        format!("Cannot open the project {}: {}.", folder.display(), error.in_plain_words())
    })?;
    Ok(match options.project {
        Some(_) => Some(named),
        None => Root::around(&Native, &named.folder.join(&named.here))
            .or(Some(named).filter(|root| root.is_plain)),
    })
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
