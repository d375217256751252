//! What the ranker knows of a repair, and what its trainer is told about a program.
//!
//! As with suspects, each feature is a short phrase with no name from the program in it.

use super::repair::{Repair, Repairs, Roughness};
use super::table::Trust;
use crate::explain::Context;
use crate::explain::blame::{Search, role};
use crate::explain::cause::Past;
use crate::text::Span;
use crate::typing::Definition;

/// What can be learnt from one ill-typed program and its author's correction.
#[derive(Default)]
pub struct Lesson {
    /// Each candidate for the cause, with its features.
    pub suspects: Vec<(Span, Vec<String>)>,
    pub fixes: Vec<FixLesson>,
}

/// A repair with which the whole program checks.
pub struct FixLesson {
    pub features: Vec<String>,
    /// The program, repaired.
    pub text: String,
    /// Whether it then has the signature that the author's correction has.
    pub is_right: bool,
    trust: Trust,
    roughness: Roughness,
}

impl FixLesson {
    /// With this score, whether it could be offered; and if so, the lowest order is.
    pub fn order(&self, score: i32) -> Option<impl Ord + use<>> {
        self.trust.accepts(score).then(|| self.trust.order(score, self.roughness))
    }
}

impl Context<'_> {
    pub fn lesson(
        &self,
        past: Past<'_>,
        program: Span,
        failed: &Definition,
        corrected: &str,
    ) -> Lesson {
        let Some(search) = Search::run(self, past, failed) else { return Lesson::default() };
        let (repairs, wanted) = (Repairs::find(&search, program), self.signature(corrected));
        let fix = |repair: &Repair| {
            let text = repairs.whole_text(repair);
            let is_right = Some(self.signature(&text)?) == wanted;
            let (trust, roughness) = (repair.trust, repair.roughness());
            Some(FixLesson {
                features: features(&repairs, repair),
                text,
                is_right,
                trust,
                roughness,
            })
        };
        let mended = repairs.marks();
        let suspect = |it| (search.node(it).span, search.features(it, &mended));
        Lesson {
            suspects: search.candidates.iter().map(suspect).collect(),
            fixes: repairs.found.iter().filter_map(fix).collect(),
        }
    }
}

pub fn features(repairs: &Repairs<'_>, repair: &Repair) -> Vec<String> {
    let (search, Repair { node, passed, .. }) = (repairs.search, repair);
    let (outline, facts) = (&search.sites[0].outline, &search.facts);
    let (rule, variant) = (repair.rule.name, repair.edit.variant);
    let rivals = || repairs.found.iter().filter(|it| !std::ptr::eq(*it, repair));
    let agreeing = rivals().filter(|it| it.passed.signature == passed.signature).count();
    let unused = |it: &Repair| it.passed.warnings.iter().filter(|it| [26, 27].contains(it)).count();
    let mut features = vec![
        "any".to_owned(),
        rule.to_owned(),
        format!("{rule}, {variant}"),
        format!("{rule} of {}", outline.nodes[*node].kind),
        format!("{rule} as {}", role(outline, *node)),
        format!("{rule} in a {} error", facts.kind),
        format!("{rule} when {} meets {}", facts.clash[0], facts.clash[1]),
        format!("in a {} error", facts.kind),
        format!("{} steps", repair.steps.min(3)),
        format!("{} rivals agree", few(agreeing)),
        format!("{} rivals differ", few(rivals().count() - agreeing)),
        format!(
            "{} rivals by the same rule",
            few(rivals().filter(|it| it.rule.name == rule).count())
        ),
        format!("{} unused variables", few(unused(repair))),
    ];
    if rivals().any(|rival| unused(rival) < unused(repair)) {
        features.push("a rival uses more variables".into());
    }
    if rivals().any(|rival| rival.trust < repair.trust) {
        features.push("a rival is trusted more".into());
    }
    if let Some(candidate) = search.candidate(0, *node) {
        let place = search.place(candidate);
        features.extend([place.to_owned(), format!("{rule} {place}")]);
        features.push(format!("{rule} from {} to {}", candidate.own, candidate.wanted));
    }
    features.extend(passed.oddities.iter().map(|oddity| format!("leaves {oddity}")));
    features.extend(passed.warnings.iter().map(|number| format!("leaves warning {number}")));
    features.sort();
    features.dedup();
    features.into_iter().map(|feature| format!("fix: {feature}")).collect()
}

fn few(count: usize) -> &'static str {
    match count {
        0 => "0",
        1 => "1",
        2..=3 => "2-3",
        _ => "4+",
    }
}
