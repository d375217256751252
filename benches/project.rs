//! Times `mutop -test` against a clean `dune test`, on a project of the size of a course's
//! interpreter: a library of 740 lines in four modules, and 630 lines of OUnit and QCheck tests in
//! three programs.
//!
//! `cargo bench --bench project` needs `dune` on `PATH`, with OUnit2 and QCheck installed.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A lexer, a parser and an evaluator, in which `#` stands for a number.
const LANGUAGE: &str = include_str!("loads/language.txt");
const MODULES: usize = 4;
const LANGUAGES_IN_MODULE: usize = 4;
const RUNS: usize = 5;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    write_project(folder.path())?;
    let mut ours = Command::new(env!("CARGO_BIN_EXE_mutop"));
    ours.arg("-test").current_dir(folder.path());
    let mut theirs = Command::new("dune");
    theirs.arg("test").env("DUNE_CACHE", "disabled").current_dir(folder.path());
    let mut best = [f64::MAX; 2];
    for _ in 0..RUNS {
        best = [best[0].min(milliseconds(&mut ours)?), best[1].min(milliseconds(&mut theirs)?)];
        fs::remove_dir_all(folder.path().join("_build"))?;
    }
    let [ours, theirs] = best;
    println!("| `mutop -test` | a clean `dune test` | ratio |\n|--:|--:|--:|");
    println!("| {ours:.0} ms | {theirs:.0} ms | {:.2}× |", ours / theirs);
    Ok(())
}

fn write_project(root: &Path) -> Result<()> {
    let write = |name: &str, contents: &str| fs::write(root.join(name), contents);
    fs::create_dir(root.join("src"))?;
    fs::create_dir(root.join("test"))?;
    write("dune-project", "(lang dune 2.3)\n")?;
    write("src/dune", "(library (name course) (libraries str))\n")?;
    for module in 0..MODULES {
        let languages = (0..LANGUAGES_IN_MODULE).map(|n| LANGUAGE.replace('#', &n.to_string()));
        write(&format!("src/part{module}.ml"), &languages.collect::<String>())?;
    }
    write("test/dune", "(tests (names public secret laws) (libraries course ounit2 qcheck))\n")?;
    let run =
        |n: usize| format!("Course.Part{}.run{}", n % MODULES, n / MODULES % LANGUAGES_IN_MODULE);
    let example = |n: usize| {
        let (run, value) = (run(n), (n + 2) * 3);
        format!(
            "\"example {n}\" >:: (fun _ ->\n  let text = \"({n} + 2) * 3\" in\n  let found = {run} text in\n  \
             assert_equal ~printer:string_of_int {value} found);\n"
        )
    };
    let law = |n: usize| {
        format!(
            "QCheck_ounit.to_ounit2_test (QCheck.Test.make ~count:1000 ~name:\"law {n}\"\n  \
             QCheck.(pair small_nat small_nat)\n  (fun (a, b) ->\n    \
             {} (Printf.sprintf \"%d * (%d + 1)\" a b) = a * b + a));\n",
            run(n)
        )
    };
    let suite = |cases: String| {
        format!("open OUnit2\nlet () = run_test_tt_main (\"all\" >::: [\n{cases}])\n")
    };
    write("test/public.ml", &suite((0..70).map(example).collect()))?;
    write("test/secret.ml", &suite((70..140).map(example).collect()))?;
    Ok(write("test/laws.ml", &suite((0..16).map(law).collect()))?)
}

fn milliseconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let run = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    match run.status.success() {
        true => Ok(start.elapsed().as_secs_f64() * 1e3),
        false => {
            Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&run.stderr)).into())
        }
    }
}
