//! Rejections and results, in words.

use rustc_hash::FxHashSet;

use super::error::{Error, Expected, Fault, Obstacle, Position};
use super::evaluation::{Stop, Value};
use super::system::{Construct, System};
use super::textbook::Generalization;
use super::types::{Shape, Type, field};
use crate::explain::view::{Findings, Grading, clipped};
use crate::text::{Doc, Report, Style, Symbol, did_you_mean, doc};

/// A message lists no more than this many links of a cycle or positions of a path.
const LONGEST_LIST: usize = 6;

/// `val x : t = v`
pub fn answer(system: System, name: Symbol, ty: Type, value: &Value) -> Doc {
    let subject = match name == "_" {
        true => doc!("-"),
        false => doc!("@{<keyword>val@} {}", Doc::styled(Style::Name, name)),
    };
    let ty = Doc::styled(Style::Type, breakable(ty));
    doc!("@[<hov 2>{} :@ {} =@ {}@]", subject, ty, breakable(value.text(system)))
}

pub fn stop(system: System, rule: Generalization, stop: &Stop, ty: Type) -> Doc {
    match stop {
        Stop::Raised(exception) => {
            doc!(
                "@[<hov 2>Exception:@ {},@ from a term of type@ {}.@]",
                breakable(exception.text(system)),
                breakable(ty)
            )
        }
        Stop::StackOverflow => doc!("Stack overflow during evaluation (looping recursion?)."),
        Stop::OutOfMemory => doc!("Out of memory during evaluation."),
        Stop::Stuck(redex) => {
            let cause = match rule.is_sound() || !system.is_ml() && rule == Generalization::Always {
                true => "A definition that was made under an unsound #generalize may be to blame."
                    .into(),
                false => format!("That can happen because #generalize {} is unsound.", rule.name()),
            };
            let verdict = format!(
                "The term was given the type {}, yet no rule of evaluation applies.",
                brief(&ty)
            );
            doc!(
                "Evaluation is stuck at {}@.{}@.{}",
                redex.text(system),
                filled(&verdict),
                filled(&cause)
            )
        }
    }
}

/// What `#export` writes for a grader.
pub fn grading(
    raw: Option<Type>,
    constraints: impl IntoIterator<Item = (Type, Type)>,
    solved: Option<Type>,
) -> Grading {
    let mut seen = FxHashSet::default();
    let distinct = constraints.into_iter().filter(|&sides| seen.insert(sides));
    let constraints: Vec<(Type, Type)> = distinct.collect();
    Box::new(move || Findings {
        pretype: raw.map(|ty| ty.to_string()),
        constraints: constraints
            .iter()
            .map(|(left, right)| [left, right].map(Type::to_string))
            .collect(),
        ty: solved.map(|ty| ty.to_string()),
    })
}

impl Error {
    pub fn report(&self, system: System) -> Report {
        let report = Report::error(self.span, filled(&self.sentence(system)));
        self.fault.hint(system).into_iter().fold(report, Report::hint)
    }

    /// The message, on one line.
    pub fn sentence(&self, system: System) -> String {
        match self.rule {
            Some(rule) => format!("Rule ({rule}) fails: {}.", self.fault.clause(system)),
            None => {
                let clause = self.fault.clause(system);
                format!("{}{}.", clause[..1].to_uppercase(), &clause[1..])
            }
        }
    }
}

impl Fault {
    fn clause(&self, system: System) -> String {
        let related = |&(left, right): &(Type, Type)| constraint(system, left, right);
        match self {
            Fault::Syntax { expected: None } => "syntax error".into(),
            Fault::Syntax { expected: Some(expected) } => match expected {
                Expected::Word(word) => format!("syntax error: \"{word}\" expected"),
                Expected::Term => "syntax error: a term is expected".into(),
                Expected::Type => "syntax error: a type is expected".into(),
            },
            Fault::OpenComment => "this comment is not closed".into(),
            Fault::IntegerTooLarge => "this integer does not fit in 63 bits".into(),
            Fault::TooLarge { limit, of } => format!("a phrase may have at most {limit} {of}"),
            Fault::RepeatedLabel => "this label is already in the record".into(),
            Fault::NotOneDefinition => "one term or one definition is expected".into(),
            Fault::RecursiveValue => "only a function can be defined by recursion".into(),
            Fault::Lacks(construct) => lacks(system, *construct),
            Fault::Unbound { name, .. } => format!("{name} is not bound"),
            Fault::UntypedParameter(name) => {
                format!("the parameter {name} needs a type, as in {name}:{}", system.base("int"))
            }
            Fault::UntypedRecursion(name) => format!(
                "{name} needs the types of its parameters and of its result, \
                 as in let rec {name} (x:{0}) : {0} = e",
                system.base("int")
            ),
            Fault::Unequal { found, needed, .. } => {
                format!("this has type {}, but {} is needed", brief(found), brief(needed))
            }
            Fault::NotSubtype { found, needed, obstacle } => {
                let (found, needed) = (brief(found), brief(needed));
                let claim = format!("this has type {found}, which is not a subtype of {needed}");
                match obstacle.path.is_empty()
                    && missing_field(obstacle.lower, obstacle.upper).is_none()
                {
                    true => claim,
                    false => format!("{claim}: {}", obstacle.clause()),
                }
            }
            Fault::NotAFunction(found) => {
                format!("this has type {}, and is not a function", brief(found))
            }
            Fault::NotARef(found) => format!("this has type {}, and is not a ref", brief(found)),
            Fault::NotPolymorphic(found) => {
                format!("this has type {}, and can't be applied to a type", brief(found))
            }
            Fault::UnboundTypeVariable(variable) => {
                format!("the type variable {variable} is not bound")
            }
            Fault::WrongPattern(found) => {
                format!("this pattern can't match a value of type {}", brief(found))
            }
            Fault::NotAssignable(name) => {
                format!("{name} is polymorphic or recursive, so it can't be assigned to")
            }
            Fault::NotSubstitutable(ty) if ty.is_variable() => {
                format!("the variable {ty} is replaced twice")
            }
            Fault::NotSubstitutable(ty) => {
                format!("a substitution is written type/variable, and {} is no variable", brief(ty))
            }
            Fault::NoClaim => "a term, a colon and a type are expected".into(),
            Fault::Occurs { raised, clash } if raised == clash => {
                format!("{} has no solution: {}", related(raised), why_unsolvable(*clash))
            }
            Fault::Occurs { raised, clash } => format!(
                "{} leads to {}, which has no solution: {}",
                related(raised),
                related(clash),
                why_unsolvable(*clash)
            ),
            Fault::NoField(found, label) => {
                format!("this has type {}, with no field {label}", brief(found))
            }
            Fault::Incomparable(left, right) => {
                format!(
                    "{} and {} have only Top in common, which can't be compared",
                    brief(left),
                    brief(right)
                )
            }
            Fault::Inconsistent { raised, clash } => {
                let step = if raised == clash {
                    String::new()
                } else {
                    format!(" leads to {}, which", related(clash))
                };
                let missing =
                    missing_field(clash.0, clash.1).filter(|_| system == System::Constrained);
                let missing = missing.map(|label| format!(": the field {label} is missing"));
                format!("{}{step} is inconsistent{}", related(raised), missing.unwrap_or_default())
            }
            Fault::Cycle(links) => {
                format!(
                    "a type would contain itself, by the cycle {}",
                    abridged(links.iter().map(related), ", ")
                )
            }
            Fault::NotAName(written) => {
                format!("only names can be ordered, and {} is not one", brief(written))
            }
            Fault::BuiltInsRelated(lower, upper) => {
                format!("this would give {lower} <: {upper}, and programs could then go wrong")
            }
            Fault::CircularOrder(lower, upper) => {
                format!("{upper} <: {lower} holds already, so this would be a cycle")
            }
        }
    }

    fn hint(&self, system: System) -> Option<Doc> {
        let hint = match self {
            Fault::Unbound { similar, .. } => return did_you_mean(similar),
            Fault::NotAFunction(found) | Fault::Unequal { found, .. }
                if matches!(found.shape(), Shape::Forall { .. }) =>
            {
                "A polymorphic term is first applied to a type, as in g [int] 3."
            }
            Fault::UnboundTypeVariable(_) => {
                "fun [a] -> e binds one. A list that is an argument is written f ([x])."
            }
            Fault::UntypedParameter(_) | Fault::UntypedRecursion(_) if system.is_ml() => {
                "The calculus hm infers types."
            }
            Fault::UntypedParameter(_) | Fault::UntypedRecursion(_) => {
                "The calculi equational and constrained infer types."
            }
            Fault::Unequal { is_subtype: true, .. } => {
                "The calculus subtyping accepts the one for the other."
            }
            Fault::Cycle(_) if system.infers() => "#rectypes allows such types.",
            _ => return None,
        };
        Some(doc!("@{<hint>Hint@}: {}", hint))
    }
}

impl Obstacle {
    /// `in the field x, in the argument, Int <: Bool does not hold`
    pub fn clause(&self) -> String {
        let position = |position: &Position| match position {
            Position::Field(label) => format!("in the field {label}, "),
            Position::Argument => "in the argument (where the order is reversed), ".into(),
            Position::Result => "in the result, ".into(),
            Position::Contents => {
                "in the contents of the ref (which must match both ways), ".into()
            }
        };
        let path = abridged(self.path.iter().rev().map(position), "");
        let (lower, upper) = (brief(&self.lower), brief(&self.upper));
        match missing_field(self.lower, self.upper) {
            Some(label) if self.path.is_empty() => format!("the field {label} is missing"),
            Some(label) => format!("{path}{lower} has no field {label}"),
            None if self.path.is_empty() => format!("no rule leads from {lower} to {upper}"),
            None => format!("{path}{lower} is not a subtype of {upper}"),
        }
    }
}

/// `left = right` or `left <: right`, as `system` reads it.
pub fn constraint(system: System, left: Type, right: Type) -> String {
    let has_subtyping = system.has_subtyping();
    format!("{} {} {}", brief(&left), if has_subtyping { "<:" } else { "=" }, brief(&right))
}

/// Why two types have no unifier, given that no step of unification applies to them.
pub fn why_unsolvable((left, right): (Type, Type)) -> String {
    match (left.is_variable(), right.is_variable()) {
        (true, _) => format!("{left} occurs in {}", brief(&right)),
        (_, true) => format!("{right} occurs in {}", brief(&left)),
        _ => format!("no substitution makes {} equal to {}", brief(&left), brief(&right)),
    }
}

/// A type or a scheme, cut short if it would swamp the sentence or the row that it is in.
pub fn brief(subject: &impl ToString) -> String {
    clipped(subject.to_string())
}

fn lacks(system: System, construct: Construct) -> String {
    let (name, in_ocaml) = match construct {
        Construct::Annotations => ("type annotations", true),
        Construct::Records => ("records", false),
        Construct::Refs => ("refs", true),
        Construct::Exceptions => ("exceptions", true),
        Construct::Loops => ("loops", true),
        Construct::Quantifiers => ("forall", false),
        Construct::Top => ("type Top", false),
        Construct::TypeVariables => ("type variables in annotations", true),
        Construct::Strings => ("strings", true),
        Construct::Floats => ("floats", true),
        Construct::Lists => ("lists", true),
        Construct::Tuples => ("tuples", true),
        Construct::Matching => ("pattern matching", true),
    };
    let others = System::ALL.into_iter().filter(|other| other.has(construct)).map(System::name);
    let mut others: Vec<&str> = others.chain(in_ocaml.then_some("ocaml")).collect();
    let last = others.pop().unwrap_or_default();
    let others = match others.is_empty() {
        true => format!("{last} does"),
        false => format!("{} and {last} do", others.join(", ")),
    };
    format!("the calculus {} has no {name}; {others}", system.name())
}

fn missing_field(lower: Type, upper: Type) -> Option<Symbol> {
    let (Shape::Record(has), Shape::Record(needs)) = (lower.shape(), upper.shape()) else {
        return None;
    };
    needs.iter().map(|&(label, _)| label).find(|&label| field(has, label).is_none())
}

fn abridged(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let rest =
        items.len().checked_sub(LONGEST_LIST + 1).map(|more| format!("({} more) ", more + 1));
    items.take(LONGEST_LIST).chain(rest).collect::<Vec<_>>().join(separator)
}

/// A type or a value, which may be broken after an arrow or between fields.
fn breakable(subject: impl ToString) -> Doc {
    let text = subject.to_string();
    let arrows = |field: &str| Doc::join(field.split(" -> "), doc!(" ->@ "));
    Doc::join(text.split("; ").map(arrows), doc!(";@ "))
}

/// A sentence that may be broken between its words, but inside a type only if that is long.
fn filled(sentence: &str) -> Doc {
    const LONGEST_UNBROKEN: usize = 40;
    let is_sign =
        |word: &str| ["->", "=", "<:", ":", "|", "&"].contains(&word) || word.ends_with(';');
    let (mut doc, mut unbroken, mut previous) = (doc!("@[<hov>"), 0, "");
    for word in sentence.split(' ') {
        if is_sign(word) || (is_sign(previous) && unbroken < LONGEST_UNBROKEN) {
            doc.push_text(" ");
        } else if !previous.is_empty() {
            doc.space();
            unbroken = 0;
        }
        doc.push_text(word);
        (unbroken, previous) = (unbroken + word.len() + 1, word);
    }
    doc.close();
    doc
}
