//! A derivation that `#derive` prints in a checking system, read back and checked against the rules
//! of `docs/calculi.md` and of System F, with nothing from mutop itself.

use super::generator::{Form, Term};
use super::types::{Type, arrow, cell, forall, list, name, pair};
use crate::explain::rules::entries;

pub struct Step {
    rule: String,
    text: String,
    premises: Vec<Step>,
}

/// Each name with its type, or with none if it is a type variable.
type Context = Vec<(String, Option<Type>)>;

impl Step {
    /// None unless the view is an outline, with no step left out.
    pub fn read(view: &str) -> Option<Step> {
        (view.starts_with('(') && !view.contains(" more step")).then_some(())?;
        let mut entries = entries(view);
        entries.reverse();
        Some(Step::take(&mut entries))
    }

    pub fn rules(&self) -> Vec<String> {
        self.premises.iter().flat_map(Step::rules).chain([self.rule.clone()]).collect()
    }

    /// The first judgement that does not follow, if this is to be a derivation for `term`.
    pub fn first_flaw(&self, system: &str, term: &Term) -> Option<&str> {
        self.check_typing(system, &Vec::new(), term).err()
    }

    fn take(entries: &mut Vec<(String, usize, String)>) -> Step {
        let (rule, column, text) = entries.pop().expect("a well-formed outline");
        let mut premises = Vec::new();
        while entries.last().is_some_and(|next| next.1 > column) {
            premises.push(Step::take(entries));
        }
        Step { rule, text, premises }
    }

    fn check_typing(&self, system: &str, context: &Context, term: &Term) -> Result<(), &str> {
        let ty = self.ty();
        self.require(self.shows(context))?;
        match (self.rule.as_str(), system, &self.premises[..]) {
            ("T-Sub", "subtyping", [typing, subtyping]) | ("Sub", "std", [typing, subtyping]) => {
                self.require(subtyping.sides() == [typing.ty(), ty])?;
                subtyping.check_subtyping(system)?;
                return typing.check_typing(system, context, term);
            }
            ("Bottom", "simple" | "td", [typing]) => {
                self.require(fills_bottoms(&typing.ty(), &ty))?;
                return typing.check_typing(system, context, term);
            }
            _ => self.require(self.premises.len() == term.parts.len())?,
        }
        let found: Vec<Type> = self.premises.iter().map(Step::ty).collect();
        let concluded = conclusion(context, &term.form, &found, &ty);
        self.require(
            concluded.is_some_and(|(rule, given)| rule == self.rule && given.is_alike(&ty)),
        )?;
        for (index, (premise, part)) in self.premises.iter().zip(&term.parts).enumerate() {
            let inner = context.iter().cloned().chain(assumption(&term.form, index, &found));
            premise.check_typing(system, &inner.collect(), part)?;
        }
        Ok(())
    }

    fn check_subtyping(&self, system: &str) -> Result<(), &str> {
        let [lower, upper] = self.sides();
        let premises: Vec<[Type; 2]> = self.premises.iter().map(Step::sides).collect();
        let both = |one: &Type, other: &Type| [one.clone(), other.clone()];
        let rule = match (system, self.rule.as_str()) {
            ("std", "Sub-Refl") => "S-Refl",
            ("std", "Sub-Trans") => "S-Trans",
            ("std", "Sub-Function") => "S-Arrow",
            // The text has no rule for these two, so `std` borrows them.
            ("std", rule @ ("Sub-Record" | "S-Bottom" | "S-Ref")) => rule,
            ("subtyping", rule) if rule != "Sub-Record" => rule,
            _ => "",
        };
        self.require(match (rule, &lower, &upper, &premises[..]) {
            ("S-Refl", _, _, []) => lower == upper,
            ("S-Top", _, _, []) => upper == name("Top"),
            ("S-Bottom", _, _, []) => lower == name("Bottom"),
            ("S-Trans", _, _, [[first, middle], last]) => {
                *first == lower && *last == both(middle, &upper)
            }
            ("S-Arrow", Type::Arrow(s1, s2), Type::Arrow(t1, t2), _) => {
                premises == [both(t1, s1), both(s2, t2)]
            }
            ("S-Ref", Type::Applied(_, s), Type::Applied(_, t), _) => {
                premises == [both(s, t), both(t, s)]
            }
            ("S-RcdWidth", Type::Record(has), Type::Record(needs), []) => has.starts_with(needs),
            ("S-RcdPerm", Type::Record(has), Type::Record(needs), []) => {
                has.len() == needs.len() && needs.iter().all(|field| has.contains(field))
            }
            ("S-RcdDepth" | "Sub-Record", Type::Record(has), Type::Record(needs), _) => {
                let asked = needs.iter().map(|(label, t)| Some(both(field(has, *label)?, t)));
                let same_labels = has.iter().map(|it| it.0).eq(needs.iter().map(|it| it.0));
                asked.eq(premises.iter().cloned().map(Some))
                    && (same_labels || rule == "Sub-Record")
            }
            _ => false,
        })?;
        self.premises.iter().try_for_each(|premise| premise.check_subtyping(system))
    }

    /// A long context shows only its end, after `...`.
    fn shows(&self, context: &Context) -> bool {
        let (shown, _) = self.text.split_once("|- ").expect("a typing");
        let mut shown: Vec<&str> = shown.trim().split(", ").filter(|it| !it.is_empty()).collect();
        let is_cut = shown.first() == Some(&"...");
        shown.drain(..usize::from(is_cut));
        let agrees = |(text, (name, ty)): (&&str, &(String, Option<Type>))| match (
            text.split_once(" : "),
            ty,
        ) {
            (Some((shown, written)), Some(ty)) => {
                shown == name && Type::parse(written).is_alike(ty)
            }
            (None, None) => text == name,
            _ => false,
        };
        (is_cut || shown.len() == context.len())
            && shown.iter().rev().zip(context.iter().rev()).all(agrees)
    }

    /// What follows the last colon outside braces.
    fn ty(&self) -> Type {
        let is_outside = |rest: &&str| rest.matches('{').count() == rest.matches('}').count();
        let mut rests = self.text.rmatch_indices(" : ").map(|(at, _)| &self.text[at + 3..]);
        Type::parse(rests.find(is_outside).expect("a typing"))
    }

    fn sides(&self) -> [Type; 2] {
        <[&str; 2]>::from(self.text.split_once(" <: ").expect("a subtyping")).map(Type::parse)
    }

    fn require(&self, holds: bool) -> Result<(), &str> {
        if holds { Ok(()) } else { Err(&self.text) }
    }
}

/// The rule for a form, and the type that it gives if the parts have the types `found`. A rule that
/// may give any type gives the `claimed` one.
fn conclusion(
    context: &Context,
    form: &Form,
    found: &[Type],
    claimed: &Type,
) -> Option<(&'static str, Type)> {
    let [int, bool, exn] = ["Int", "Bool", "Exn"].map(name);
    let all = |types: &[Type], needed: &Type| types.iter().all(|it| it.is_alike(needed));
    Some(match (form, found) {
        (Form::Int(_), []) => ("Int", int),
        (Form::Bool(_), []) => ("Bool", bool),
        (Form::Variable(name), []) => {
            ("Hypothesis", context.iter().rfind(|it| it.0 == *name)?.1.clone()?)
        }
        (Form::Operator(sign @ ("+" | "-")), _) if all(found, &int) => (sign, int),
        (Form::Operator(sign @ ("<" | "=")), _) if all(found, &int) => (sign, bool),
        (Form::Operator("eq0"), _) if all(found, &int) => ("Eq0", bool),
        (Form::Operator("not"), _) if all(found, &bool) => ("Not", bool),
        (Form::Operator("||"), _) if all(found, &bool) => ("Or", bool),
        (Form::If, [c, a, b]) if *c == bool && a.is_alike(b) => ("If", a.clone()),
        (Form::Function(_, Some(s)), [t]) => ("Function", arrow(s, t)),
        (Form::Application, [Type::Arrow(s, t), a]) if a.is_alike(s) => {
            ("Application", (**t).clone())
        }
        (Form::Let(_), [_, t]) | (Form::Unpack(_), [Type::Pair(..), t]) => ("Let", t.clone()),
        (Form::LetRec, [_, t]) => ("Let-Rec", t.clone()),
        (Form::Sequence, [_, t]) => ("Sequence", t.clone()),
        (Form::Ascription(t), _) if all(found, t) => ("Ascription", t.clone()),
        (Form::Record(labels), _) => {
            ("Record", Type::Record(labels.iter().copied().zip(found.to_vec()).collect()))
        }
        (Form::Projection(label), [Type::Record(fields)]) => {
            ("Projection", field(fields, *label)?.clone())
        }
        (Form::Ref, [t]) => ("Ref", cell(t)),
        (Form::Get, [Type::Applied("Ref", t)]) => ("Get", (**t).clone()),
        (Form::Set, [r, t]) if *r == cell(t) => ("Set", t.clone()),
        (Form::Exception, [_]) => ("Exception", exn),
        (Form::Raise, _) if all(found, &exn) => ("Raise", claimed.clone()),
        (Form::Try(..), [a, b]) if a == b => ("Try", a.clone()),
        (Form::Pair, [a, b]) => ("Tuple", pair(a, b)),
        (Form::Nil, []) => ("List", forall("a", &list(&name("a")))),
        (Form::Singleton, [t]) => ("List", list(t)),
        (Form::Cons, [t, tail]) if tail.is_alike(&list(t)) => ("Cons", list(t)),
        (Form::Match(_), [Type::Applied("list", _), a, b]) if a.is_alike(b) => ("Match", a.clone()),
        (Form::TypeFunction(a), [t]) if context.iter().all(|it| it.0 != *a) => {
            ("Type-Function", forall(a, t))
        }
        (Form::TypeApplication(s), [Type::Forall(a, t)]) => {
            ("Type-Application", t.replace(&name(a), s))
        }
        _ => return None,
    })
}

/// What the rule for a form adds to the context of its premise of this index.
fn assumption(form: &Form, index: usize, found: &[Type]) -> Option<(String, Option<Type>)> {
    let (name, ty): (&str, &Type) = match (form, index, &found[0]) {
        (Form::TypeFunction(variable), ..) => return Some((variable.to_string(), None)),
        (Form::Function(name, Some(ty)), ..)
        | (Form::Try(name, ty), 1, _)
        | (Form::Let(name), 1, ty) => (name, ty),
        (Form::LetRec, _, ty) => ("f", ty),
        (Form::Match(name), 2, Type::Applied(_, ty))
        | (Form::Unpack(name), 1, Type::Pair(_, ty)) => (name, ty),
        _ => return None,
    };
    Some((name.into(), Some(ty.clone())))
}

/// Whether `filled` is `ty` with other types for some `Bottom`s that are in no `Ref`.
fn fills_bottoms(ty: &Type, filled: &Type) -> bool {
    match (ty, filled) {
        (Type::Arrow(s1, s2), Type::Arrow(t1, t2)) => {
            fills_bottoms(t1, s1) && fills_bottoms(s2, t2)
        }
        (Type::Record(one), Type::Record(other)) if one.len() == other.len() => {
            one.iter().zip(other).all(|(s, t)| s.0 == t.0 && fills_bottoms(&s.1, &t.1))
        }
        _ => ty == filled || *ty == name("Bottom"),
    }
}

fn field(fields: &[(char, Type)], label: char) -> Option<&Type> {
    fields.iter().find(|(name, _)| *name == label).map(|(_, ty)| ty)
}
