//! Every hint, in one table. Of two rules of one kind that both apply, the earlier one speaks.
//!
//! Each has a phrase in `tests/transcripts/hints/` that starts with its name in a comment.

use super::fix::Edit;
use super::repair::Roughness;
use super::rules::laws::{self, Failure};
use super::rules::{
    calls, control, habits, lists, names, numbers, polymorphism, slips, state, weak,
};
use super::spot::Spot;
use super::words::Words;
use crate::text::{Doc, Span};

pub struct Rule {
    pub name: &'static str,
    pub kind: Kind,
}

pub type Law = fn(&Failure<'_>) -> Option<Doc>;
/// It is also given the number and the place of each of the definition's warnings.
pub type Habit = fn(&Spot<'_>, &[(u8, Span)]) -> Option<Doc>;

#[derive(Clone, Copy)]
pub enum Kind {
    /// Edits of the tokens of a phrase that was rejected.
    Slip(fn(&Words<'_>) -> Vec<Edit>),
    /// Edits of one expression of a definition that does not check.
    Edit(Trust, Recurs, fn(&Spot<'_>) -> Vec<Edit>),
    /// Edits of an expression with a missing or an unused case.
    Warning(fn(&Spot<'_>) -> Vec<Edit>),
    /// What became of a weak variable. It is told even after a fix, as the phrase doesn't show it.
    Story(Law),
    /// A law of the type system, which leaves nothing in the phrase to blame.
    Law(Law),
    /// The error in a beginner's terms, for when no edit is likely enough.
    Rewording(Law),
    /// One line about something that checks but is seldom meant, said the first time only.
    Habit(Habit),
}

/// How sure it is that an edit which checks is what the author meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    Certain,
    Likely,
    /// Such edits often check by luck.
    Guess,
}

/// Whether a definition that has this slip often has it, or another, a second time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recurs {
    Often,
    No,
}

const fn rule(name: &'static str, kind: Kind) -> Rule {
    Rule { name, kind }
}

use Kind::{Law as Broken, Rewording, Slip, Story};
use Recurs::{No, Often};
use Trust::{Certain, Guess, Likely};

pub static RULES: &[Rule] = &[
    rule("directive without hash", Slip(slips::directive_without_hash)),
    rule("file name without quotes", Slip(slips::file_name_without_quotes)),
    rule("single quotes", Slip(slips::single_quotes)),
    rule("curried constructor", Slip(slips::curried_constructor)),
    rule("capitals", Slip(slips::capitals)),
    rule("foreign sign", Slip(slips::foreign_sign)),
    rule("foreign comment", Slip(slips::foreign_comment)),
    rule("sequence before else", Slip(slips::sequence_before_else)),
    rule("missing separator", Slip(slips::missing_separator)),
    rule("missing let", Slip(slips::missing_let)),
    //
    rule("missing rec", Kind::Edit(Certain, No, names::missing_rec)),
    rule("foreign name", Kind::Edit(Certain, Often, names::foreign_name)),
    rule("missing module", Kind::Edit(Certain, Often, names::missing_module)),
    rule("method call", Kind::Edit(Certain, Often, names::method_call)),
    rule("inner match", Kind::Edit(Certain, No, control::inner_match)),
    rule("negative argument", Kind::Edit(Certain, Often, calls::negative_argument)),
    rule("assignment", Kind::Edit(Certain, Often, state::assignment)),
    rule("dereference", Kind::Edit(Certain, Often, state::dereference)),
    rule("missing ref", Kind::Edit(Certain, No, state::missing_ref)),
    rule("bang for not", Kind::Edit(Certain, Often, state::bang_for_not)),
    rule("indexing", Kind::Edit(Certain, Often, lists::indexing)),
    rule("commas", Kind::Edit(Certain, Often, lists::commas)),
    rule("bracketed pattern", Kind::Edit(Certain, No, lists::bracketed_pattern)),
    rule("float arithmetic", Kind::Edit(Certain, Often, numbers::float_arithmetic)),
    rule("power", Kind::Edit(Certain, Often, numbers::power)),
    rule("plus on strings", Kind::Edit(Certain, Often, numbers::plus_on_strings)),
    rule("kind of quotes", Kind::Edit(Certain, Often, numbers::kind_of_quotes)),
    rule("printing function", Kind::Edit(Certain, Often, numbers::printing_function)),
    rule("missing conversion", Kind::Edit(Certain, Often, numbers::missing_conversion)),
    rule("accumulator first", Kind::Edit(Certain, No, calls::accumulator_first)),
    rule("matched constructor", Kind::Edit(Certain, Often, control::matched_constructor)),
    rule("missing unit", Kind::Edit(Certain, Often, calls::missing_unit)),
    //
    rule("misspelling", Kind::Edit(Likely, Often, names::misspelling)),
    rule("missing else", Kind::Edit(Likely, Often, control::missing_else)),
    rule("missing constructor", Kind::Edit(Likely, Often, control::missing_constructor)),
    rule("integer arithmetic", Kind::Edit(Likely, Often, numbers::integer_arithmetic)),
    rule("lossy conversion", Kind::Edit(Likely, No, numbers::lossy_conversion)),
    rule("missing caret", Kind::Edit(Likely, Often, numbers::missing_caret)),
    rule("cons and append", Kind::Edit(Likely, Often, lists::cons_and_append)),
    rule("other operator", Kind::Edit(Likely, No, lists::other_operator)),
    rule("base case", Kind::Edit(Likely, No, lists::base_case)),
    rule("brackets for cons", Kind::Edit(Likely, No, lists::brackets_for_cons)),
    rule("missing parentheses", Kind::Edit(Likely, Often, calls::missing_parentheses)),
    rule("extra parentheses", Kind::Edit(Likely, No, calls::extra_parentheses)),
    rule("tuple of arguments", Kind::Edit(Likely, Often, calls::tuple_of_arguments)),
    rule("tuple of parameters", Kind::Edit(Likely, No, calls::tuple_of_parameters)),
    rule("order of arguments", Kind::Edit(Likely, No, calls::order_of_arguments)),
    rule("order of parameters", Kind::Edit(Likely, No, calls::order_of_parameters)),
    //
    rule("singleton", Kind::Edit(Guess, Often, lists::singleton)),
    rule("starting value", Kind::Edit(Guess, No, lists::starting_value)),
    rule("pair of lists", Kind::Edit(Guess, No, lists::pair_of_lists)),
    rule("other variable", Kind::Edit(Guess, No, names::other_variable)),
    //
    rule("inner match with warnings", Kind::Warning(control::inner_match)),
    //
    rule("weak variable fixed earlier", Story(weak::fixed_earlier)),
    rule("value restriction", Story(weak::not_generalised)),
    rule("weak variable too old", Broken(weak::too_old)),
    rule("older type", Broken(laws::older_type)),
    rule("shared field", Broken(laws::shared_member)),
    rule("immutable variable", Broken(laws::immutable_variable)),
    rule("polymorphic recursion", Broken(polymorphism::in_own_definition)),
    rule("polymorphic parameter", Broken(polymorphism::parameter)),
    rule("self application", Broken(laws::self_application)),
    //
    rule("if without else", Rewording(laws::if_without_else)),
    rule("too many arguments", Rewording(laws::too_many_arguments)),
    rule("too few arguments", Rewording(laws::too_few_arguments)),
    rule("tuple for arguments", Rewording(laws::tuple_for_arguments)),
    rule("not a list", Rewording(laws::not_a_list)),
    rule("fold step", Rewording(laws::fold_step)),
    rule("not a function", Rewording(laws::not_a_function)),
    rule("infinite type", Rewording(laws::infinite_type)),
    //
    rule("physical equality", Kind::Habit(habits::physical_equality)),
    rule("list of one tuple", Kind::Habit(habits::list_of_one_tuple)),
    rule("comparison as statement", Kind::Habit(habits::comparison_as_statement)),
    rule("pattern hides name", Kind::Habit(habits::pattern_hides_name)),
];

impl Kind {
    pub fn story(self) -> Option<Law> {
        if let Kind::Story(law) = self { Some(law) } else { None }
    }

    pub fn law(self) -> Option<Law> {
        if let Kind::Law(law) = self { Some(law) } else { None }
    }

    pub fn rewording(self) -> Option<Law> {
        if let Kind::Rewording(law) = self { Some(law) } else { None }
    }

    pub fn habit(self) -> Option<Habit> {
        if let Kind::Habit(habit) = self { Some(habit) } else { None }
    }
}

impl Trust {
    pub fn name(self) -> &'static str {
        match self {
            Certain => "certain",
            Likely => "likely",
            Guess => "guessed",
        }
    }

    /// Whether a repair with this score, the log of its odds in hundredths, is offered.
    pub fn accepts(self, score: i32) -> bool {
        match self {
            Certain => true,
            Likely => score >= -120,
            Guess => score >= 40,
        }
    }

    /// The lowest is offered. Among certain repairs it is the table that decides, not the ranker.
    pub fn order(self, score: i32, roughness: Roughness) -> (Roughness, i32) {
        match self {
            Certain => (roughness, 0),
            Likely => ([usize::MAX; 3], -score - 50),
            Guess => ([usize::MAX; 3], -score),
        }
    }
}
