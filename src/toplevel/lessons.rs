//! What `examples/train_blame` learns from: the candidates for an error's cause and for its fix.

use super::definitions::Definitions;
use crate::explain::{FixLesson, Memory};
use crate::syntax::parse;
use crate::text::{Location, Origin};
use crate::typing::WarningSettings;

/// A place as `[line, column, end line, end column]`, and the features of what is there.
type Suspect = ([usize; 4], Vec<String>);

/// The candidates for the cause of the first type error in `program`.
pub fn candidate_features(program: &str) -> Vec<Suspect> {
    lesson(program, "").0
}

/// Those, and the fixes with which `program` checks. `corrected` is its author's next version.
pub fn lesson(program: &str, corrected: &str) -> (Vec<Suspect>, Vec<FixLesson>) {
    let (definitions, memory) = (Definitions::new(WarningSettings::NONE), Memory::default());
    let source = definitions.sources.add(Origin::Phrase, program.as_bytes().to_vec());
    let mut checker = definitions.checker();
    checker.log = Some(memory.new_log());
    let items = parse::implementation(&source, source.span()).result.unwrap_or_default();
    let passed = checker.implementation(&definitions.env, &items).is_ok();
    let mut log = checker.log.take().unwrap_or_default();
    let Some((failed, snapshot)) = log.failed.take().filter(|_| !passed) else {
        return Default::default();
    };
    definitions.types.rollback(snapshot);
    let context = definitions.context();
    let lesson = memory.with(&definitions.types, &log, |past| {
        context.lesson(past, source.span(), &failed, corrected)
    });
    let place = |span| {
        let Location { line, column, end_line, end_column, .. } = source.locate(span);
        [line, column, end_line, end_column]
    };
    (
        lesson.suspects.into_iter().map(|(span, features)| (place(span), features)).collect(),
        lesson.fixes,
    )
}
