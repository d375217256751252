//! Trains the rankers of suspects and of fixes, and prints their table of weights:
//!
//! ```text
//! cargo run --release --example train_blame -- programs.jsonl.gz > weights.rs
//! ```
//!
//! Each line of the data has an ill-typed `program`, its author's `fixed` version, and the spans
//! that were `changed`. The scores go to standard error.

mod assignments;
mod model;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::File;
use std::io::{BufRead, BufReader};

use flate2::read::GzDecoder;
use serde_json::Value;

use self::model::{score, train};

/// The number of each feature.
type Numbers = BTreeMap<String, usize>;

struct Program {
    /// Its top-level functions, in order.
    names: Vec<String>,
    assignment: usize,
    candidates: Vec<Candidate>,
    fixes: Vec<Fix>,
}

struct Candidate {
    features: Vec<usize>,
    changed: bool,
}

struct Fix {
    features: Vec<usize>,
    /// Whether it gives the author's own text, but for blanks and parentheses.
    is_authors: bool,
    lesson: mutop::FixLesson,
}

/// What mutop would say of one program.
struct Answer<'a> {
    /// The rank of the best-ranked candidate that was changed.
    first_hit: Option<usize>,
    fix: Option<&'a Fix>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: train_blame PROGRAMS.jsonl.gz")?;
    let (mut programs, features) = read(&path)?;
    let assignments = assignments::assign(&mut programs);
    let all: Vec<&Program> = programs.iter().collect();

    let mut held_out = Vec::new();
    for assignment in 0..assignments {
        let (tested, rest): (Vec<&Program>, Vec<&Program>) =
            all.iter().partition(|it| it.assignment == assignment);
        let weights = train(&rest, features.len());
        held_out.extend(tested.iter().map(|program| answer(program, &weights)));
    }
    let weights = train(&all, features.len());
    report("trained on all", &all.iter().map(|it| answer(it, &weights)).collect::<Vec<_>>());
    report(&format!("each of {assignments} assignments held out"), &held_out);

    println!(
        "//! What each feature adds to the score of a suspect or a fix, in hundredths, sorted by feature."
    );
    println!("//! `examples/train_blame` writes this file.\n");
    println!("pub const WEIGHTS: &[(&str, i32)] = &[");
    for (feature, &index) in features.iter().filter(|(_, index)| weights[**index] != 0) {
        println!("    ({feature:?}, {}),", weights[index]);
    }
    println!("];");
    Ok(())
}

fn read(path: &str) -> Result<(Vec<Program>, Numbers), Box<dyn Error>> {
    let (mut programs, mut numbers) = (Vec::new(), BTreeMap::new());
    for line in BufReader::new(GzDecoder::new(File::open(path)?)).lines() {
        let record: Value = serde_json::from_str(&line?)?;
        let text = record["program"].as_str().ok_or("a line has no program")?;
        let corrected = record["fixed"].as_str().unwrap_or_default();
        let changed: Vec<[usize; 4]> = serde_json::from_value(record["changed"].clone())?;
        let mut numbered = |features: &[String]| -> Vec<usize> {
            let number = |feature: &String| {
                let next = numbers.len();
                *numbers.entry(feature.clone()).or_insert(next)
            };
            features.iter().map(number).collect()
        };
        let (suspects, fixes) = mutop::lesson(text, corrected);
        let candidate = |(span, features): &(_, Vec<String>)| Candidate {
            features: numbered(features),
            changed: changed.contains(span),
        };
        let candidates = suspects.iter().map(candidate).collect();
        let fix = |lesson: mutop::FixLesson| Fix {
            features: numbered(&lesson.features),
            is_authors: lesson.is_right && bare(&lesson.text) == bare(corrected),
            lesson,
        };
        let fixes = fixes.into_iter().map(fix).collect();
        programs.push(Program {
            names: assignments::function_names(text),
            assignment: 0,
            candidates,
            fixes,
        });
    }
    Ok((programs, numbers))
}

/// Without what the printer of the data chose: blanks, parentheses, and the zero of `2.0`.
fn bare(text: &str) -> String {
    text.replace(".0", ".").replace([' ', '\n', '(', ')'], "")
}

fn answer<'a>(program: &'a Program, weights: &[i32]) -> Answer<'a> {
    let mut ranked: Vec<&Candidate> = program.candidates.iter().collect();
    ranked.sort_by_cached_key(|candidate| -score(&candidate.features, weights));
    let offered = program
        .fixes
        .iter()
        .filter_map(|it| Some((it.lesson.order(score(&it.features, weights))?, it)));
    Answer {
        first_hit: ranked.iter().position(|candidate| candidate.changed),
        fix: offered.min_by(|one, other| one.0.cmp(&other.0)).map(|it| it.1),
    }
}

fn report(title: &str, answers: &[Answer<'_>]) {
    let count =
        |holds: &dyn Fn(&Answer<'_>) -> bool| answers.iter().filter(|it| holds(it)).count() as f64;
    let within = |places: usize| {
        100.0 * count(&|it| it.first_hit.is_some_and(|rank| rank < places)) / answers.len() as f64
    };
    let (offered, right) =
        (count(&|it| it.fix.is_some()), count(&|it| it.fix.is_some_and(|fix| fix.lesson.is_right)));
    eprintln!(
        "{title}: top-1 {:.1}%, top-3 {:.1}%; a right fix for {:.1}%, which is {:.1}% of those offered; {:.1}% of those are the author's own",
        within(1),
        within(3),
        100.0 * right / answers.len() as f64,
        100.0 * right / offered,
        100.0 * count(&|it| it.fix.is_some_and(|fix| fix.is_authors)) / offered,
    );
}
