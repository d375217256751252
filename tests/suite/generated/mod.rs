//! Random programs. A well-typed one runs, and no text at all can break the toplevel.

mod generator;

use std::env;
use std::process::Command;

use generator::{Generator, PRELUDE};

use crate::run::{Folder, QUIET, finish};

fn program(seed: u64, phrases: usize, phrase: fn(&mut Generator) -> String) -> String {
    let mut generator = Generator::new(seed);
    PRELUDE.to_owned() + &(0..phrases).map(|_| phrase(&mut generator)).collect::<String>()
}

/// The answers to `input`, which must all come, with no panic among them.
fn survive(command: &mut Command, input: &str) -> String {
    let finished = finish(command.args(QUIET), format!("{input}\"the end\";;\n").as_bytes());
    assert_eq!((finished.status, finished.errors.as_str()), (Some(0), ""), "on:\n{input}");
    assert!(finished.output.trim_end().ends_with("\"the end\""), "on:\n{input}");
    finished.output
}

#[test]
fn well_typed_programs_run_alike_however_they_are_compiled_and_collected() {
    let (folder, program) = (Folder::with(&[]), program(1, 60, Generator::well_typed));
    let answers = survive(&mut folder.command(), &program);
    assert!(!answers.contains("Error:"), "{answers}");
    let (stress, native) = (("MUTOP_GC_STRESS", "1"), ("MUTOP_NATIVE", "always"));
    for variables in [&[stress][..], &[native], &[native, stress]] {
        assert_eq!(survive(folder.command().envs(variables.iter().copied()), &program), answers);
    }
}

#[test]
fn ill_typed_programs_are_refused_or_run() {
    let answers = survive(&mut Folder::with(&[]).command(), &program(2, 150, Generator::ill_typed));
    assert!(answers.matches("Error:").count() > 50, "{answers}");
}

#[test]
fn damaged_programs_are_refused_or_run() {
    let (folder, mut generator) = (Folder::with(&[]), Generator::new(3));
    let mut input = PRELUDE.to_owned();
    for number in 0..200 {
        let text =
            if number % 2 == 0 { generator.mangled().into_bytes() } else { generator.corrupted() };
        folder.write(format!("damaged{number}.ml"), text);
        input += &format!("#use \"damaged{number}.ml\";;\n");
    }
    assert!(survive(&mut folder.command(), &input).matches("Error:").count() > 100);
}

#[test]
#[ignore = "needs OCaml 5.3: set OCAML to its toplevel, and SEEDS to how many programs to try"]
fn programs_get_the_answers_of_ocaml() {
    let ocaml = env::var("OCAML").unwrap_or_else(|_| "ocaml".to_owned());
    for seed in 0..env::var("SEEDS").map_or(10, |seeds| seeds.parse().expect("a number")) {
        let phrase = if seed % 2 == 0 { Generator::well_typed } else { Generator::ill_typed };
        let program = program(seed, 100, phrase);
        // OCaml 5.3 dies on an unused case that has both a `|` and a guard. What came before counts.
        let expected = finish(Command::new(&ocaml).args(QUIET), program.as_bytes()).output;
        let expected = expected.trim_end();
        assert!(!expected.is_empty(), "{ocaml} gave no answers");
        let answers = survive(&mut Folder::with(&[]).command(), &program);
        // The details of a module's mismatch are worded in mutop's own way.
        let counts = |line: &&str| seed % 2 == 0 || !line.starts_with(' ');
        for (line, expected) in answers.lines().filter(counts).zip(expected.lines().filter(counts))
        {
            assert_eq!(line, expected, "with seed {seed}");
        }
    }
}
