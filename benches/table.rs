//! Prints mutop's time and memory as ratios to those of OCaml's toplevel, and its time as a ratio to
//! that of `ocamlopt`'s executables.
//!
//! `cargo bench -- [OCAML] [WORD..]` uses the `ocaml` at the path OCAML, or else the one on `PATH`,
//! and the compilers beside it. Given words, it measures only the rows whose names contain one.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MUTOP: &str = env!("CARGO_BIN_EXE_mutop");

/// Ten lines of ordinary definitions, in which `#` stands for a number.
const DEFINITIONS: &str = include_str!("loads/definitions.txt");
const START: &str = "let squares = List.map (fun n -> n * n) [1; 2; 3];;\n";
/// Put after a program, this makes either toplevel report its own peak memory, on Linux.
const REPORT_PEAK: &str = include_str!("loads/peak.ml");

fn main() -> Result<()> {
    let (paths, words): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .partition(|argument| argument.contains('/'));
    let ocaml = PathBuf::from(paths.first().map_or("ocaml", String::as_str));
    let bench = Bench { ocaml, words, folder: tempfile::tempdir()? };
    println!(
        "| work | mutop | ocaml | ratio | ocamlopt | ratio | mutop's peak | ocaml's peak | ratio |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    bench.front_end()?;
    bench.programs("programs")?;
    bench.programs("more")?;
    bench.programs("wider")
}

struct Bench {
    ocaml: PathBuf,
    words: Vec<String>,
    folder: tempfile::TempDir,
}

struct Measure {
    seconds: f64,
    megabytes: Option<f64>,
    output: Vec<u8>,
}

impl Bench {
    fn front_end(&self) -> Result<()> {
        let definitions: String =
            (0..1000).map(|n| DEFINITIONS.replace('#', &n.to_string())).collect();
        self.scripts("start", 20, START, START)?;
        self.scripts("load 10,000 lines", 1, &definitions, &definitions)?;
        let file = self.write("definitions.ml", &definitions)?;
        let ours = command(MUTOP.as_ref(), "-check", &file);
        let theirs = command(&self.ocaml.with_file_name("ocamlc"), "-i", &file);
        self.row("`-check` on those, against `ocamlc -i`", 3, vec![ours, theirs])?;
        self.scripts("doubling: 1,000 phrases against 14", 3, &doubling(1000), &doubling(14))?;
        Ok(())
    }

    fn programs(&self, folder: &str) -> Result<()> {
        let entries =
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(folder))?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.sort();
        let mut ratios = Vec::new();
        for path in paths {
            let name = format!("{folder}/{}", path.file_name().unwrap_or_default().display());
            let source = fs::read_to_string(&path)? + REPORT_PEAK;
            if !self.is_wanted(&name) {
                continue;
            }
            let (script, executable) =
                (self.write("program.ml", &source)?, self.folder.path().join("program"));
            let mut compiler = command(&self.ocaml.with_file_name("ocamlopt"), "-o", &executable);
            measure(compiler.arg(&script))?;
            let toplevels =
                [MUTOP.as_ref(), &*self.ocaml].map(|it| command(it, "-noinit", &script));
            let best = self.row(
                &name,
                3,
                toplevels.into_iter().chain([Command::new(executable)]).collect(),
            )?;
            if best.iter().any(|run| run.output != best[0].output) {
                return Err(format!("the outputs of {name} differ").into());
            }
            ratios.push([1, 2].map(|peer| best[0].seconds / best[peer].seconds));
        }
        if !ratios.is_empty() {
            let [toplevel, native] = [0, 1].map(|peer| {
                ratios.iter().map(|it| it[peer]).product::<f64>().powf(1.0 / ratios.len() as f64)
            });
            println!(
                "| **geometric mean of {folder}/** | | | **{toplevel:.2}×** | | **{native:.2}×** | | | |"
            );
        }
        Ok(())
    }

    fn scripts(&self, name: &str, runs: usize, ours: &str, theirs: &str) -> Result<Vec<Measure>> {
        let ours = command(MUTOP.as_ref(), "-noinit", &self.write("ours.ml", ours)?);
        let theirs = command(&self.ocaml, "-noinit", &self.write("theirs.ml", theirs)?);
        self.row(name, runs, vec![ours, theirs])
    }

    fn is_wanted(&self, name: &str) -> bool {
        self.words.is_empty() || self.words.iter().any(|word| name.contains(word))
    }

    /// Runs mutop's command, OCaml's, and any executable by turns, and prints the best run of each.
    fn row(&self, name: &str, runs: usize, mut commands: Vec<Command>) -> Result<Vec<Measure>> {
        if !self.is_wanted(name) {
            return Ok(Vec::new());
        }
        let mut best = commands.iter_mut().map(measure).collect::<Result<Vec<_>>>()?;
        for _ in 1..runs {
            for (best, command) in best.iter_mut().zip(&mut commands) {
                best.seconds = best.seconds.min(measure(command)?.seconds);
            }
        }
        let (ours, theirs) = (&best[0], &best[1]);
        let memory = match ours.megabytes.zip(theirs.megabytes) {
            Some((ours, theirs)) => {
                format!("{ours:.0} MB | {theirs:.0} MB | {:.2}×", ours / theirs)
            }
            None => "| |".to_owned(),
        };
        let [toplevel, native] = [1, 2].map(|peer| match best.get(peer) {
            Some(peer) => {
                format!("{:.0} ms | {:.2}×", peer.seconds * 1e3, ours.seconds / peer.seconds)
            }
            None => "|".to_owned(),
        });
        println!("| {name} | {:.0} ms | {toplevel} | {native} | {memory} |", ours.seconds * 1e3);
        Ok(best)
    }

    fn write(&self, name: &str, source: &str) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        fs::write(&path, source)?;
        Ok(path)
    }
}

/// Phrases after each of which the type of `f`, written out, is twice as long.
fn doubling(phrases: usize) -> String {
    let double = "let f = fun x -> if b then f else fun y -> x y;;\n";
    format!("let b = true;;\nlet f = fun x -> x + 1;;\n{}", double.repeat(phrases))
}

fn command(program: &Path, flag: &str, file: &Path) -> Command {
    let mut command = Command::new(program);
    command.arg(flag).arg(file).stdin(Stdio::null());
    command
}

fn measure(command: &mut Command) -> Result<Measure> {
    let start = Instant::now();
    let run = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    let seconds = start.elapsed().as_secs_f64();
    let errors = String::from_utf8_lossy(&run.stderr);
    if !run.status.success() {
        return Err(format!("{command:?} failed: {errors}").into());
    }
    let kilobytes = errors.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1);
    let megabytes = kilobytes.and_then(|word| word.parse::<f64>().ok()).map(|size| size / 1024.0);
    Ok(Measure { seconds, megabytes, output: run.stdout })
}
