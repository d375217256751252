//! The two linear models, which share one table of weights and no feature.
//!
//! Suspects compete in a softmax, which is fitted to put its mass on the changed ones. Each fix has
//! a probability of its own, since a program may have none that is right. An L1 penalty keeps the
//! table small.

use std::collections::BTreeSet;

use crate::Program;

const EPOCHS: usize = 80;
const RATE: f64 = 0.3;
const L1: f64 = 5e-4;
const L2: f64 = 4e-3;
/// A feature must occur in this many assignments, or it would only describe one of them.
const SPREAD: usize = 2;
/// What a fix is worth that gives the author's signature, but is not the author's own edit.
const OTHER_EDIT: f64 = 0.8;
/// Only a third of the programs have a fix, so each counts for more against the penalties.
const FIX_EMPHASIS: f64 = 3.0;

/// Proximal AdaGrad on the whole set. The weights are in hundredths.
pub fn train(programs: &[&Program], features: usize) -> Vec<i32> {
    let mut spread = vec![BTreeSet::new(); features];
    for program in programs {
        let of_fixes = program.fixes.iter().flat_map(|fix| &fix.features);
        let seen = program.candidates.iter().flat_map(|it| &it.features).chain(of_fixes);
        seen.for_each(|&feature| _ = spread[feature].insert(program.assignment));
    }
    let (mut weights, mut history) = (vec![0.0; features], vec![1e-6; features]);
    for _ in 0..EPOCHS {
        let mut gradient = vec![0.0; features];
        for program in programs {
            add_gradient_of_suspects(program, &weights, &mut gradient);
            add_gradient_of_fixes(program, &weights, &mut gradient);
        }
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

pub fn score(features: &[usize], weights: &[i32]) -> i32 {
    features.iter().map(|&feature| weights[feature]).sum()
}

fn odds(features: &[usize], weights: &[f64]) -> f64 {
    features.iter().map(|&feature| weights[feature]).sum::<f64>().exp()
}

/// The loss is minus the log of the probability of picking a changed candidate.
fn add_gradient_of_suspects(program: &Program, weights: &[f64], gradient: &mut [f64]) {
    let odds: Vec<f64> = program.candidates.iter().map(|it| odds(&it.features, weights)).collect();
    let weighted = || program.candidates.iter().zip(&odds);
    let (total, right): (f64, f64) =
        (odds.iter().sum(), weighted().filter(|it| it.0.changed).map(|it| it.1).sum());
    for (candidate, odds) in weighted().filter(|_| right > 0.0) {
        let slope = odds / total - if candidate.changed { odds / right } else { 0.0 };
        candidate.features.iter().for_each(|&feature| gradient[feature] += slope);
    }
}

/// The loss is that of logistic regression. A program with many fixes counts for little more than
/// one with few.
fn add_gradient_of_fixes(program: &Program, weights: &[f64], gradient: &mut [f64]) {
    for fix in &program.fixes {
        let odds = odds(&fix.features, weights);
        let worth = match (fix.is_authors, fix.lesson.is_right) {
            (true, _) => 1.0,
            (false, true) => OTHER_EDIT,
            (false, false) => 0.0,
        };
        let slope =
            FIX_EMPHASIS * (odds / (1.0 + odds) - worth) / (program.fixes.len() as f64).sqrt();
        fix.features.iter().for_each(|&feature| gradient[feature] += slope);
    }
}
