//! Replays every transcript in the project, each in a fresh toplevel.
//!
//! A transcript is `# phrase;;`, with further lines indented by two spaces, then the answer's
//! exact bytes, plus a newline if it lacks one. A first line `$ mutop -flag` gives its flags. It
//! runs beside copies of the OCaml files next to it. To replay only some, name a part of their
//! paths: `TRANSCRIPTS=syntax/ cargo test`.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, thread};

use crate::run::{Folder, QUIET};

#[test]
fn test_transcripts() {
    let areas = entries(Path::new("tests/transcripts"));
    let files = areas.iter().flat_map(|area| files(area, &["txt"]));
    replay_all(files.map(Transcript::from_file).collect());
}

#[test]
fn history_samples() {
    let files = files(Path::new("history-samples"), &["txt"]);
    replay_all(files.into_iter().map(Transcript::from_file).collect());
}

/// The `mutop` blocks of a page are one transcript, unless one starts anew with `$ mutop`. They
/// may use the files of the samples.
#[test]
fn documentation() {
    let pages = [Path::new("."), Path::new("docs")].into_iter().flat_map(|at| files(at, &["md"]));
    let transcripts = |path: PathBuf| {
        let page = read(&path);
        let blocks = page.split("```mutop\n").skip(1).filter_map(|rest| rest.split("```").next());
        let blocks: Vec<&str> = blocks.collect();
        let runs = blocks.chunk_by(|_, next| !next.starts_with("$ mutop"));
        let transcript = |run: &[&str]| Transcript {
            text: run.concat(),
            path: path.clone(),
            neighbours: "history-samples".into(),
        };
        runs.map(transcript).collect::<Vec<_>>()
    };
    replay_all(pages.flat_map(transcripts).collect());
}

pub struct Transcript {
    path: PathBuf,
    text: String,
    /// The folder whose OCaml files it may use.
    neighbours: PathBuf,
}

struct Exchange {
    line: usize,
    phrase: String,
    answer: String,
}

impl Transcript {
    pub fn from_file(path: PathBuf) -> Transcript {
        Transcript { text: read(&path), neighbours: path.with_file_name(""), path }
    }

    pub fn phrases(&self) -> impl Iterator<Item = String> {
        exchanges(self.flags_and_text().1).into_iter().map(|exchange| exchange.phrase)
    }

    /// The text keeps the end of the line of flags, and so its numbering.
    fn flags_and_text(&self) -> (&str, &str) {
        let Some(command) = self.text.strip_prefix("$ mutop") else { return ("", &self.text) };
        command.split_at(command.find('\n').unwrap_or(command.len()))
    }

    /// Describes the first answer that differs, when run with these environment variables.
    pub fn replay(&self, variables: &[(&str, &str)]) -> Result<(), String> {
        let folder = Folder::with(&[]);
        for file in files(&self.neighbours, &["ml", "mli"]) {
            folder.write(file.file_name().expect("a file has a name"), read(&file));
        }
        let (flags, text) = self.flags_and_text();
        let exchanges = exchanges(text);
        let input: String = exchanges.iter().map(|exchange| exchange.phrase.as_str()).collect();
        let mut command = folder.command();
        command.args(QUIET).args(flags.split_whitespace()).envs(variables.iter().copied());
        let finished = crate::run::finish(&mut command, input.as_bytes());

        let mut unread = finished.output.as_str();
        for Exchange { line, phrase, answer } in &exchanges {
            let unterminated = answer.strip_suffix('\n').unwrap_or(answer);
            let rest = unread.strip_prefix(answer).or_else(|| unread.strip_prefix(unterminated));
            unread = rest.ok_or_else(|| {
                let found: String =
                    unread.split_inclusive('\n').take(answer.lines().count() + 2).collect();
                let (place, errors) = (self.path.display(), &finished.errors);
                format!("{place}:{line}\n# {phrase}-- expected\n{answer}-- found\n{found}{errors}")
            })?;
        }
        match (unread, finished.status) {
            ("" | "\n", Some(0)) => Ok(()),
            (_, status) => {
                Err(format!("{} ends with {status:?}, after\n{unread}", self.path.display()))
            }
        }
    }
}

fn replay_all(mut transcripts: Vec<Transcript>) {
    let wanted = env::var("TRANSCRIPTS").unwrap_or_default();
    transcripts.retain(|transcript| transcript.path.to_string_lossy().contains(&wanted));
    let waiting = Mutex::new(transcripts.iter());
    let next = || waiting.lock().expect("no replay panics").next();
    let work =
        || std::iter::from_fn(next).filter_map(|next| next.replay(&[]).err()).collect::<Vec<_>>();
    let failures: Vec<String> = thread::scope(|scope| {
        let count = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("no replay panics")).collect()
    });
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn exchanges(transcript: &str) -> Vec<Exchange> {
    let lines: Vec<&str> = transcript.split_inclusive('\n').collect();
    let mut line = 1;
    let exchange = |lines: &[&str]| {
        let indented = lines[1..].iter().take_while(|line| line.starts_with("  ")).count();
        let last = lines[..=indented].iter().rposition(|line| line.contains(";;"));
        let (phrase, answer) = lines.split_at(last.unwrap_or(0) + 1);
        let phrase = phrase.iter().map(|line| line.get(2..).unwrap_or_default()).collect();
        line += lines.len();
        Exchange { line: line - lines.len(), phrase, answer: answer.concat() }
    };
    lines.chunk_by(|_, next| !next.starts_with("# ")).map(exchange).collect()
}

/// The files in `folder` that have one of these extensions, in order.
pub fn files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files = entries(folder);
    files.retain(|file| extensions.iter().any(|wanted| file.extension() == Some(wanted.as_ref())));
    files
}

pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).expect("a listed file can be read")).into_owned()
}
