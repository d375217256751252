//! Dune projects, plain folders and packages.

mod building;
mod installed;
mod mistakes;
mod prompt;
mod testing;

use crate::run::{Finished, Folder, QUIET};

/// A folder with these files, and a `dune-project`.
fn project(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[("dune-project", "(lang dune 3.7)")]);
    files.iter().for_each(|(name, contents)| folder.write(name, contents));
    folder
}

/// What a program of the project prints, which must be all that mutop does.
fn execute(folder: &Folder, program: &str) -> String {
    let Finished { output, errors, status } = folder.run(&["-exec", program], "");
    assert_eq!((errors.as_str(), status), ("", Some(0)));
    output
}

/// The messages of a `-build` that fails, without their excerpts.
fn build_errors(folder: &Folder) -> String {
    let Finished { output, errors, status } = folder.run(&["-error-style", "short", "-build"], "");
    assert_eq!((output.as_str(), status), ("", Some(1)), "{errors}");
    errors
}

fn assert_builds(folder: &Folder) {
    let quiet = Finished { output: String::new(), errors: String::new(), status: Some(0) };
    assert_eq!(folder.run(&["-build"], ""), quiet);
}

/// The answers to `phrases`, through a pipe, with the folder as the project. They follow what is
/// said of the project as it is opened.
fn answers_in(folder: &Folder, phrases: &str) -> String {
    let finished = folder.run(&[&QUIET[..], &["-project", "."]].concat(), format!("{phrases}\n"));
    assert_eq!(finished.status, Some(0), "{finished:#?}");
    finished.errors + finished.output.trim_end()
}

/// Whatever the line breaks.
#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
    parts.iter().for_each(|part| assert!(flat.contains(part), "no {part:?} in:\n{text}"));
}
