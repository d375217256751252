//! Prints mutop's time and memory as ratios to those of OCaml's toplevel.
//!
//! `cargo bench -- [OCAML] [WORD..]` uses the `ocaml` at the path OCAML, or else the one on `PATH`,
//! and the `ocamlc` beside it. Given words, it measures only the rows whose names contain one.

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
    println!("| work | mutop | ocaml | ratio | mutop's peak | ocaml's peak | ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    bench.front_end()?;
    bench.programs("programs")?;
    bench.programs("more")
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
        self.row("`-check` on those, against `ocamlc -i`", 3, [ours, theirs])?;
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
            if let Some([ours, theirs]) = self.scripts(&name, 3, &source, &source)? {
                if ours.output != theirs.output {
                    return Err(format!("the outputs of {name} differ").into());
                }
                ratios.push(ours.seconds / theirs.seconds);
            }
        }
        if !ratios.is_empty() {
            let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
            println!("| **geometric mean of {folder}/** | | | **{mean:.2}×** | | | |");
        }
        Ok(())
    }

    fn scripts(
        &self,
        name: &str,
        runs: usize,
        ours: &str,
        theirs: &str,
    ) -> Result<Option<[Measure; 2]>> {
        let ours = command(MUTOP.as_ref(), "-noinit", &self.write("ours.ml", ours)?);
        let theirs = command(&self.ocaml, "-noinit", &self.write("theirs.ml", theirs)?);
        self.row(name, runs, [ours, theirs])
    }

    /// Runs mutop's command and OCaml's by turns, and prints the best run of each.
    fn row(
        &self,
        name: &str,
        runs: usize,
        [mut ours, mut theirs]: [Command; 2],
    ) -> Result<Option<[Measure; 2]>> {
        if !self.words.is_empty() && !self.words.iter().any(|word| name.contains(word)) {
            return Ok(None);
        }
        let mut best = [measure(&mut ours)?, measure(&mut theirs)?];
        for _ in 1..runs {
            for (best, command) in best.iter_mut().zip([&mut ours, &mut theirs]) {
                best.seconds = best.seconds.min(measure(command)?.seconds);
            }
        }
        let [ours, theirs] = &best;
        let memory = match ours.megabytes.zip(theirs.megabytes) {
            Some((ours, theirs)) => {
                format!("{ours:.0} MB | {theirs:.0} MB | {:.2}×", ours / theirs)
            }
            None => "| |".to_owned(),
        };
        let (ours, theirs) = (ours.seconds * 1e3, theirs.seconds * 1e3);
        println!("| {name} | {ours:.0} ms | {theirs:.0} ms | {:.2}× | {memory} |", ours / theirs);
        Ok(Some(best))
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
