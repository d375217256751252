//! Damaged programs must get an answer, and never a panic. `MUTANTS=100000` makes a longer run.

use fastrand::Rng;

use crate::run::{Folder, QUIET};
use crate::transcripts::{Transcript, files};

const PER_TOPLEVEL: usize = 100;

#[test]
fn no_mutant_of_a_phrase_causes_a_panic() {
    let areas = std::fs::read_dir("tests/transcripts").unwrap().map(|area| area.unwrap().path());
    let mut paths: Vec<_> = areas.flat_map(|area| files(&area, &["txt"])).collect();
    paths.sort();
    let transcripts = paths.into_iter().map(Transcript::from_file);
    let phrases = transcripts.flat_map(|transcript| transcript.phrases().collect::<Vec<_>>());
    let phrases: Vec<String> =
        phrases.filter(|phrase| phrase.len() < 400 && !phrase.starts_with('#')).collect();

    let count = std::env::var("MUTANTS").map_or(600, |count| count.parse().unwrap());
    let (folder, mut random) = (Folder::with(&[]), Rng::with_seed(53));
    for _ in 0..count / PER_TOPLEVEL {
        let mut input = String::new();
        for index in 0..PER_TOPLEVEL {
            // As the body of a functor it is checked and compiled, but never run. In a file of
            // its own, a quote that it leaves open can't swallow the others.
            let mutant = mutant(&phrases, &mut random);
            folder.write(
                format!("{index}.ml"),
                [b"module Mutant () = struct ", &mutant[..], b" end"].concat(),
            );
            input += &format!("#use \"{index}.ml\";;\n");
        }
        let finished = folder.run(&QUIET, input + "\"survived\";;\n");
        assert_eq!(finished.errors, "");
        assert!(finished.output.trim_end().ends_with("\"survived\""), "{:?}", finished.status);
    }
}

fn mutant(phrases: &[String], random: &mut Rng) -> Vec<u8> {
    let mut words = || -> Vec<&str> {
        let phrase = phrases[random.usize(..phrases.len())].trim_end().trim_end_matches(';');
        phrase.split_inclusive(|character: char| !character.is_alphanumeric()).collect()
    };
    let (mut victim, donor) = (words(), words());
    let place = random.usize(..=victim.len());
    let removed = place..(place + random.usize(..3)).min(victim.len());
    let grafted = donor.iter().skip(random.usize(..=donor.len())).take(random.usize(..3));
    victim.splice(removed, grafted.copied());
    let mut bytes = victim.concat().into_bytes();
    if random.u8(..10) == 0 {
        bytes.insert(random.usize(..=bytes.len()), random.u8(1..));
    }
    bytes
}
