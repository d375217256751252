//! `#is_type` and `#is_unifier`: whether a student's answer is right, and the most general one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Error, Fault};
use super::syntax::Substitutions;
use super::textbook::is_weak;
use super::textbook::unify::{Equation, Unifier};
use super::types::{Shape, Type};
use super::wording::{brief, why_unsolvable};
use crate::control::descend;
use crate::explain::view::{Excerpt, abridged};
use crate::text::{Doc, Span, Spanned, doc};

/// A reply lists this many bindings, and this many positions of a path.
const LONGEST_LIST: usize = 12;

pub enum Reply {
    Yes,
    /// With the sentences that say what is more general.
    NotMostGeneral(String),
    /// With the reason, as the rest of a sentence.
    No(String),
}

impl Reply {
    /// A line for each sentence, so that no type is split.
    pub fn lines(&self) -> Doc {
        let lines = match self {
            Reply::Yes => "Yes.".into(),
            Reply::NotMostGeneral(detail) => format!("Yes, but not the most general.\n{detail}"),
            Reply::No(reason) => format!("No: {reason}"),
        };
        Doc::join(lines.lines(), doc!("@."))
    }

    /// The claim is what `substitution` makes of the type `general`.
    pub fn instance(general: &str, substitution: &str) -> Reply {
        Reply::NotMostGeneral(format!(
            "The most general type is {general}, and {substitution} makes it yours."
        ))
    }

    /// `reason` is a clause.
    pub fn no_instance(general: &str, reason: &str) -> Reply {
        Reply::No(format!("{reason}.\nThe most general type is {general}."))
    }

    /// `reason` is a sentence.
    pub fn untyped(reason: &str) -> Reply {
        Reply::No(format!("the term has no type.\n{reason}"))
    }
}

/// Each way to read `claim` as `term : type`, from the left. A term may have colons of its own, so
/// the caller takes the first whose two sides parse.
pub fn readings(claim: &Excerpt) -> impl Iterator<Item = (Excerpt, Excerpt)> {
    let (bytes, whole, mut depth) = (claim.bytes(), claim.span(), 0_isize);
    let colons = (0..bytes.len()).filter(move |&at| {
        depth +=
            isize::from(b"([{".contains(&bytes[at])) - isize::from(b")]}".contains(&bytes[at]));
        let is_alone = !bytes[..at].ends_with(b":")
            && bytes.get(at + 1).is_none_or(|next| !b":=>".contains(next));
        bytes[at] == b':' && is_alone && depth <= 0
    });
    colons.map(move |at| {
        let colon = whole.start + at as u32;
        let part = |start, end| Excerpt::new(claim.source(), Span::new(start, end));
        (part(whole.start, colon), part(colon + 1, whole.end))
    })
}

/// Whether `claimed` is an instance of `principal`.
pub fn is_instance(principal: Type, claimed: Type) -> Reply {
    let general = brief(&principal);
    match Instance::find(principal, claimed) {
        Err(reason) => Reply::no_instance(&general, &reason),
        Ok(instance) if instance.is_renaming() => Reply::Yes,
        Ok(instance) => Reply::instance(&general, &instance.text()),
    }
}

/// Whether `substitutions`, applied in turn, make the sides of each equation the same.
pub fn is_unifier(
    substitutions: &Substitutions,
    equations: &[Spanned<(Type, Type)>],
) -> Result<Reply, Error> {
    for substitution in substitutions {
        let mut replaced = FxHashSet::default();
        let is_wrong =
            |it: &&Spanned<(Type, Type)>| !it.value.0.is_variable() || !replaced.insert(it.value.0);
        if let Some(wrong) = substitution.iter().find(is_wrong) {
            return Err(Error::new(wrong.span, Fault::NotSubstitutable(wrong.value.0)));
        }
    }
    let apply = |ty: Type| {
        substitutions.iter().fold(ty, |ty, each| ty.replace(each.iter().map(|it| it.value)))
    };
    let equations: Vec<(Type, Type)> = equations.iter().map(|it| it.value).collect();
    let mut unifier = Unifier::default();
    let solving = unifier.solve(
        equations.iter().map(|&(left, right)| Equation { left, right, origin: 0 }).collect(),
    );
    let best = &unifier.substitution;
    if let Some(&(left, right)) =
        equations.iter().find(|&&(left, right)| apply(left) != apply(right))
    {
        let [left, right, one, other] =
            [left, right, apply(left), apply(right)].map(|ty| brief(&ty));
        let hopeless = solving.failure().map_or(String::new(), |step| {
            let sides = [step.equation.left, step.equation.right].map(best.at(step.moment));
            format!("\nThese equations have no unifier: {}.", why_unsolvable(sides.into()))
        });
        return Ok(Reply::No(format!(
            "it turns {left} = {right} into {one} = {other}, whose sides differ.{hopeless}"
        )));
    }
    let bindings = substitutions.iter().flatten().map(|it| it.value);
    let variables = Type::variables(
        equations.iter().copied().chain(bindings).flat_map(|(one, other)| [one, other]),
    );
    let images = |apply: &dyn Fn(Type) -> Type| {
        Type::new(Shape::Tuple(variables.iter().map(|&it| apply(it)).collect()))
    };
    Ok(match Instance::find(images(&|ty| best.apply(ty)), images(&apply)) {
        Ok(instance) if !instance.is_renaming() => {
            let best =
                text((0..best.len()).map(|number| best.binding(number, best.len())).collect());
            Reply::NotMostGeneral(format!(
                "A most general unifier is {best}, and yours is that followed by {}.",
                instance.text()
            ))
        }
        _ => Reply::Yes,
    })
}

/// The substitution that turns one type into another.
#[derive(Default)]
struct Instance {
    /// In reading order.
    bindings: Vec<(Type, Type)>,
    chosen: FxHashMap<Type, Type>,
    matched: FxHashSet<(Type, Type)>,
    /// Where the search is, from the outside in.
    path: Vec<String>,
}

impl Instance {
    /// Fails with the first part that stands in the way, as a clause.
    fn find(general: Type, specific: Type) -> Result<Instance, String> {
        let mut instance = Instance::default();
        match instance.extend(general, specific) {
            Ok(()) => Ok(instance),
            Err(reason) if instance.path.is_empty() => Err(reason),
            Err(reason) => {
                Err(format!("{}, {reason}", abridged(instance.path, LONGEST_LIST, |it| it)))
            }
        }
    }

    fn extend(&mut self, general: Type, specific: Type) -> Result<(), String> {
        if !self.matched.insert((general, specific)) {
            return Ok(());
        } else if general.is_variable() {
            return self.choose(general, specific);
        }
        let Some(parts) = general.zip(specific) else {
            return Err(difference(&brief(&general), &brief(&specific), specific.is_variable()));
        };
        for (index, (part, other)) in parts.into_iter().enumerate() {
            self.path.push(match general.shape() {
                Shape::Arrow(..) => ["in the argument", "in the result"][index].into(),
                Shape::Named(name, _) | Shape::Prefixed(name, _) => format!("inside the {name}"),
                _ => format!("in part {}", index + 1),
            });
            descend(|| self.extend(part, other))?;
            self.path.pop();
        }
        Ok(())
    }

    fn choose(&mut self, variable: Type, ty: Type) -> Result<(), String> {
        if let Some(earlier) = self.chosen.insert(variable, ty) {
            return Err(format!(
                "{variable} would have to be both {} and {}",
                brief(&earlier),
                brief(&ty)
            ));
        } else if is_weak(variable) && Type::variables([ty]).into_iter().any(|it| !is_weak(it)) {
            return Err(format!(
                "{variable} is one unknown type, and can't be every {}",
                brief(&ty)
            ));
        }
        self.bindings.push((variable, ty));
        Ok(())
    }

    /// Whether it only gives the variables other names.
    fn is_renaming(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.bindings
            .iter()
            .all(|&(from, to)| to.is_variable() && is_weak(from) == is_weak(to) && seen.insert(to))
    }

    fn text(&self) -> String {
        text(self.bindings.iter().copied().filter(|(variable, to)| variable != to).collect())
    }
}

/// The clause for two parts that differ, of which the student's may be a variable.
pub fn difference(has: &str, yours: &str, is_variable: bool) -> String {
    let remark = if is_variable { ", which is too general" } else { "" };
    format!("the term has {has} where yours has {yours}{remark}")
}

/// `[int/a, (a -> a)/b]`, from each type and what it replaces.
pub fn substitution(bindings: Vec<(String, String)>) -> String {
    format!("[{}]", abridged(bindings, LONGEST_LIST, |(to, from)| format!("{to}/{from}")))
}

/// The [`substitution`] that gives each variable its type.
fn text(bindings: Vec<(Type, Type)>) -> String {
    let binding = |(variable, to): (Type, Type)| match to.shape() {
        Shape::Arrow(..) | Shape::Tuple(_) => (format!("({})", brief(&to)), variable.to_string()),
        _ => (brief(&to), variable.to_string()),
    };
    substitution(bindings.into_iter().map(binding).collect())
}
