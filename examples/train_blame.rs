//! Trains the ranker of suspects, and prints its table of weights:
//!
//! ```text
//! cargo run --release --example train_blame -- programs.jsonl.gz > weights.rs
//! ```
//!
//! Each line of the data has an ill-typed `program`, and the spans that its author `changed`. The
//! model is a softmax over a program's candidates, fitted to put its mass on the changed ones, with
//! an L1 penalty that keeps the table small. The scores go to standard error.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::time::Instant;

use flate2::read::GzDecoder;
use serde_json::Value;

const EPOCHS: usize = 150;
const RATE: f64 = 0.3;
const L1: f64 = 1e-3;
const L2: f64 = 1e-3;
/// A feature must occur in this many assignments, or it would only describe one of them.
const SPREAD: usize = 3;
/// Two functions belong to one assignment if this many programs define both.
const TOGETHER: usize = 10;

/// The number of each feature.
type Numbers = BTreeMap<String, usize>;

struct Program {
    /// Its top-level functions, in order.
    names: Vec<String>,
    assignment: usize,
    candidates: Vec<Candidate>,
}

struct Candidate {
    features: Vec<usize>,
    changed: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: train_blame PROGRAMS.jsonl.gz")?;
    let (mut programs, features) = read(&path)?;
    let assignments = assign(&mut programs);
    let all: Vec<&Program> = programs.iter().collect();

    let mut held_out = Vec::new();
    for assignment in 0..assignments {
        let (tested, rest): (Vec<&Program>, Vec<&Program>) =
            all.iter().partition(|it| it.assignment == assignment);
        let weights = train(&rest, features.len());
        held_out.extend(tested.iter().map(|program| first_hit(program, &weights)));
    }
    let weights = train(&all, features.len());
    report(
        "trained on all",
        &all.iter().map(|program| first_hit(program, &weights)).collect::<Vec<_>>(),
    );
    report(&format!("each of {assignments} assignments held out"), &held_out);

    println!(
        "//! What each feature adds to a candidate's score, in hundredths, sorted by feature."
    );
    println!("//! `examples/train_blame.rs` writes this file.\n");
    println!("pub const WEIGHTS: &[(&str, i32)] = &[");
    for (feature, &index) in features.iter().filter(|(_, index)| weights[**index] != 0) {
        println!("    ({feature:?}, {}),", weights[index]);
    }
    println!("];");
    Ok(())
}

fn read(path: &str) -> Result<(Vec<Program>, Numbers), Box<dyn Error>> {
    let (mut programs, mut numbers, mut times) = (Vec::new(), BTreeMap::new(), Vec::new());
    for line in BufReader::new(GzDecoder::new(File::open(path)?)).lines() {
        let record: Value = serde_json::from_str(&line?)?;
        let text = record["program"].as_str().ok_or("a line has no program")?;
        let changed: Vec<[usize; 4]> = serde_json::from_value(record["changed"].clone())?;
        let start = Instant::now();
        let found = mutop::candidate_features(text);
        times.push(start.elapsed());
        let mut number = |feature: String| {
            let next = numbers.len();
            *numbers.entry(feature).or_insert(next)
        };
        let candidates = (found.into_iter())
            .map(|(span, features)| Candidate {
                features: features.into_iter().map(&mut number).collect(),
                changed: changed.contains(&span),
            })
            .collect();
        programs.push(Program { names: function_names(text), assignment: 0, candidates });
    }
    times.sort();
    let (median, longest) =
        (times.get(times.len() / 2).ok_or("there are no programs")?, times[times.len() - 1]);
    eprintln!("start, check and search: median {median:.1?}, longest {longest:.1?}");
    Ok((programs, numbers))
}

fn function_names(text: &str) -> Vec<String> {
    let name = |line: &str| {
        Some(line.strip_prefix("let ")?.split_whitespace().find(|&word| word != "rec")?.to_string())
    };
    text.lines().filter_map(name).collect()
}

/// Groups the programs by the functions that they define, and returns the number of groups. Those
/// with no common function form the first group.
fn assign(programs: &mut [Program]) -> usize {
    let mut together: BTreeMap<(String, String), usize> = BTreeMap::new();
    for program in programs.iter() {
        let names: BTreeSet<&String> = program.names.iter().collect();
        for pair in names
            .iter()
            .flat_map(|&one| names.iter().map(move |&other| (one.clone(), other.clone())))
        {
            *together.entry(pair).or_default() += 1;
        }
    }
    together.retain(|_, count| *count >= TOGETHER);
    let mut groups: BTreeMap<&str, usize> = BTreeMap::new();
    let mut count = 1;
    for (start, _) in together.keys() {
        let mut pending = Vec::from_iter((!groups.contains_key(start.as_str())).then_some(start));
        count += pending.len();
        while let Some(name) = pending.pop() {
            if groups.insert(name, count - 1).is_none() {
                pending
                    .extend(together.keys().filter(|(one, _)| one == name).map(|(_, other)| other));
            }
        }
    }
    for program in programs {
        program.assignment = program
            .names
            .iter()
            .rev()
            .find_map(|name| groups.get(name.as_str()).copied())
            .unwrap_or(0);
    }
    count
}

/// Proximal AdaGrad on the whole set. The weights are in hundredths.
fn train(programs: &[&Program], features: usize) -> Vec<i32> {
    let mut spread = vec![BTreeSet::new(); features];
    for program in programs {
        let seen = program.candidates.iter().flat_map(|candidate| &candidate.features);
        seen.for_each(|&feature| _ = spread[feature].insert(program.assignment));
    }
    let (mut weights, mut history) = (vec![0.0; features], vec![1e-6; features]);
    for _ in 0..EPOCHS {
        let mut gradient = vec![0.0; features];
        programs.iter().for_each(|program| add_gradient(program, &weights, &mut gradient));
        for feature in (0..features).filter(|&feature| spread[feature].len() >= SPREAD) {
            let slope = gradient[feature] / programs.len() as f64 + L2 * weights[feature];
            history[feature] += slope * slope;
            let step = RATE / f64::sqrt(history[feature]);
            let moved: f64 = weights[feature] - step * slope;
            weights[feature] = moved.signum() * (moved.abs() - step * L1).max(0.0);
        }
    }
    weights.iter().map(|weight| (weight * 100.0).round() as i32).collect()
}

/// The loss is minus the log of the probability of picking a changed candidate.
fn add_gradient(program: &Program, weights: &[f64], gradient: &mut [f64]) {
    let odds = |candidate: &Candidate| {
        candidate.features.iter().map(|&feature| weights[feature]).sum::<f64>().exp()
    };
    let odds: Vec<f64> = program.candidates.iter().map(odds).collect();
    let weighted = || program.candidates.iter().zip(&odds);
    let (total, right): (f64, f64) =
        (odds.iter().sum(), weighted().filter(|it| it.0.changed).map(|it| it.1).sum());
    for (candidate, odds) in weighted().filter(|_| right > 0.0) {
        let slope = odds / total - if candidate.changed { odds / right } else { 0.0 };
        candidate.features.iter().for_each(|&feature| gradient[feature] += slope);
    }
}

/// The rank of the best-ranked candidate that was changed.
fn first_hit(program: &Program, weights: &[i32]) -> Option<usize> {
    let mut ranked: Vec<&Candidate> = program.candidates.iter().collect();
    ranked.sort_by_cached_key(|candidate| {
        -candidate.features.iter().map(|&feature| weights[feature]).sum::<i32>()
    });
    ranked.iter().position(|candidate| candidate.changed)
}

fn report(title: &str, hits: &[Option<usize>]) {
    let share = |within: usize| {
        100.0 * hits.iter().flatten().filter(|&&rank| rank < within).count() as f64
            / hits.len() as f64
    };
    eprintln!(
        "{title}: top-1 {:.1}%, top-3 {:.1}%, any candidate {:.1}%",
        share(1),
        share(3),
        share(usize::MAX)
    );
}
