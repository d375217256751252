//! Lives in words: `#weak`, `#why name`, the note on a new variable, and the cause of an error.

use rustc_hash::FxHashSet;

use super::remedy::{Eta, eta_expansion};
use super::{Cause, Happening, Lives, WeakEvent, WeakLife};
use crate::explain::Context;
use crate::explain::cause::Past;
use crate::text::{Doc, Span, doc};
use crate::types::{Type, Types};
use crate::typing::Defined;

/// The most phrases that an error cites for tying one name's type to another's.
const TIES: usize = 2;

/// Where a piece of a name's type came in, after the name was defined.
pub struct Arrival {
    pub phrase: Span,
    /// The other phrases by which that reached the name.
    pub ties: Vec<Span>,
}

impl Past<'_> {
    /// The lives of the weak variables that some name in scope has or had in its type.
    pub fn weak_lives(self, context: &Context<'_>) -> Vec<WeakLife> {
        self.lives.all(context)
    }

    /// `#weak`
    pub fn list_weak(self, context: &Context<'_>) -> Doc {
        let entries: Vec<Doc> =
            self.weak_lives(context).iter().map(|it| entry(context, it)).collect();
        match entries.is_empty() {
            true => doc!(
                "There are no weak variables. {} would make one.",
                Doc::code("let r = ref [];;")
            ),
            false => doc!("@[<v>{}@]", Doc::join(entries, doc!("@,"))),
        }
    }

    /// A line for each definition that made an open variable after the first `known`.
    pub fn weak_remarks(self, context: &Context<'_>, known: usize) -> Vec<Doc> {
        let lives = self.lives;
        let made = (known..lives.len()).filter(|&it| lives.is_open(it)).filter_map(|number| {
            let birth = lives.variables[number].births.first()?;
            let Cause::NotAValue(part) = birth.cause else { return None };
            (!lives.holder_names(context, number).is_empty()).then_some((
                birth.phrase,
                part,
                number,
            ))
        });
        let remark = |made: &[(Span, Span, usize)]| {
            let (phrase, part, _) = made[0];
            let names = made.iter().map(|it| lives.name(context, it.2));
            let fact = match made.len() {
                1 => "is one unknown type, not any type",
                _ => "are each one unknown type, not any type",
            };
            let remedy = match eta_expansion(context, self, phrase) {
                Some(Eta::Same(text)) => doc!("@ This is polymorphic:@ {}", Doc::code(text)),
                _ => Doc::new(),
            };
            let (names, part) = (listed(names.map(Doc::from)), context.quote(part));
            doc!("{} {}:@ {}@ is not a value.{}", names, fact, part, remedy)
        };
        made.collect::<Vec<_>>().chunk_by(|one, next| one.0 == next.0).map(remark).collect()
    }

    /// The story of each weak variable that is or was in the type of `name`, bound at `binder`.
    pub(in crate::explain) fn weak_stories(
        self,
        context: &Context<'_>,
        name: &str,
        binder: Span,
    ) -> Vec<Doc> {
        let mut sentences = Vec::new();
        for life in self.lives.of_name(context, binder) {
            tell(context, &life, name, &mut sentences);
        }
        let own = self.definition_of(binder).filter(|_| !sentences.is_empty());
        sentences.extend(own.and_then(|it| eta_expansion(context, self, it.span)).map(|eta| match eta {
            Eta::Same(text) => doc!("This would be polymorphic:@ {}", Doc::code(text)),
            Eta::Repeating { text, repeated } => doc!(
                "{} would be polymorphic,@ but would run@ {}@ again at every call,@ and so lose any state that it keeps.",
                Doc::code(text),
                context.quote(repeated)
            ),
        }));
        sentences.iter().map(|sentence| doc!("@[<hov 2>{}@]", sentence)).collect()
    }
}

impl Lives {
    /// How the node `part` of `instance`, the type of a use of the name bound at `binder`, came to
    /// be there, if that was by the fixing of a weak variable.
    pub(in crate::explain) fn arrival(
        &self,
        context: &Context<'_>,
        binder: Span,
        instance: Type,
        part: Type,
    ) -> Option<Arrival> {
        let held = self.held_at(binder);
        let holder = held
            .iter()
            .flat_map(|it| &self.variables[it.0].holders)
            .find(|it| it.span == binder)?;
        let original = counterpart(context.types, [instance, holder.ty], part)?;
        let brings = |nodes: &[Type]| nodes.iter().any(|&node| context.types.same(node, original));
        let (mut step, phrase) = held.iter().find_map(|step| {
            let fixing = self.variables[step.0].fixings.iter().find(|it| brings(&it.to.nodes))?;
            Some((*step, fixing.phrase))
        })?;
        let mut ties = Vec::new();
        loop {
            let (number, whole) = step;
            let variable = &self.variables[number];
            ties.extend(&variable.links);
            let Some(&outer) = held.iter().find(|it| Some(it.0) == whole) else { break };
            // The fixing of the outer variable is a tie only if it took in another name's variable.
            if variable.births.iter().any(|birth| matches!(birth.cause, Cause::NotAValue(_))) {
                let fixings = self.variables[outer.0].fixings.iter();
                ties.extend(fixings.map(|fixing| fixing.phrase).take(1));
            }
            step = outer;
        }
        ties.retain(|&tie| tie != phrase);
        ties.dedup();
        ties.truncate(TIES);
        Some(Arrival { phrase, ties })
    }

    /// The open variables in the type of the name bound at `binder`, by their keys.
    pub(in crate::explain) fn open_at(&self, binder: Span) -> Vec<Type> {
        let open = self.held_at(binder).into_iter().filter(|it| self.is_open(it.0));
        open.map(|it| self.variables[it.0].key).collect()
    }

    /// The oldest name that has the open variable `variable` in its type.
    pub(in crate::explain) fn first_holder(
        &self,
        context: &Context<'_>,
        variable: Type,
    ) -> Option<Defined> {
        let is_it = |(key, _): &(&Type, &usize)| context.types.same(**key, variable);
        let number = self.open.iter().filter(is_it).map(|it| *it.1).min()?;
        self.holders(number).first().copied()
    }
}

/// The node of `original` that is where `part` is in `copy`. A module gives out copies of its types.
fn counterpart(types: &Types, [copy, original]: [Type; 2], part: Type) -> Option<Type> {
    let (mut pending, mut seen) = (vec![(copy, original)], FxHashSet::default());
    while let Some((copy, original)) = pending.pop() {
        if types.same(copy, part) {
            return Some(original);
        } else if seen.insert(types.find(copy)) {
            pending.extend(
                types.shape(copy).children().into_iter().zip(types.shape(original).children()),
            );
        }
    }
    None
}

/// A variable's entry in `#weak`.
fn entry(context: &Context<'_>, life: &WeakLife) -> Doc {
    let mut lines: Vec<(&str, String)> = Vec::new();
    let mut sharers = Some(("shared by", life.holders.join(", ")));
    for (position, WeakEvent { phrase, what }) in life.events.iter().enumerate() {
        let by = |rest: String| {
            format!(
                "{}{}{rest}",
                context.sources.brief(*phrase),
                context.file_of(*phrase).to_line()
            )
        };
        let named =
            |called: &Option<String>| called.iter().map(|it| format!(", as {it}")).collect();
        match what {
            Happening::Made { not_a_value, called } => {
                lines.push(("made by", by(named(called))));
                lines.push((
                    "because",
                    format!("{} is not a value", context.sources.brief(*not_a_value)),
                ));
            }
            Happening::LeftOpen { of, called } => {
                lines.push(("made by", by(named(called))));
                lines.push(("because", format!("that fixed only a part of {of}")));
            }
            Happening::Linked => lines.push(("linked by", by(String::new()))),
            Happening::PartlyFixed(ty) => {
                lines.extend(sharers.take());
                lines.push(("fixed by", by(format!(", in part: to {ty}"))));
            }
            Happening::Fixed(ty) => {
                lines.extend(sharers.take());
                let is_last = position + 1 == life.events.len();
                lines.push((
                    "fixed by",
                    by(if is_last { String::new() } else { format!(": to {ty}") }),
                ));
            }
        }
    }
    lines.extend(sharers);
    let state = life.now.as_ref().map_or("is not fixed yet".into(), |ty| format!("= {ty}"));
    let lines: Doc =
        lines.iter().map(|(label, text)| doc!("@,{}", format!("{label:11}{text}"))).collect();
    doc!("@[<v 2>{} {}{}@]", life.name.as_str(), state, lines)
}

/// Adds the sentences of one life, as `#why asked` tells it.
fn tell(context: &Context<'_>, life: &WeakLife, asked: &str, sentences: &mut Vec<Doc>) {
    let name = life.name.as_str();
    let others = life.holders.iter().filter(|it| *it != asked).map(|it| {
        match it.rsplit_once("an earlier ") {
            Some((_, name)) => doc!("an earlier {}", Doc::code(name)),
            None => Doc::code(it.as_str()),
        }
    });
    let others = listed(others);
    let mut sharers = (!others.is_empty()).then(|| doc!("It is shared with@ {}.", others));
    for WeakEvent { phrase, what } in &life.events {
        let phrase = context.quote_with_file(*phrase);
        match what {
            Happening::Made { not_a_value, called } => sentences.extend([
                doc!("{} was made by@ {}.", called.as_deref().unwrap_or(name), phrase),
                doc!(
                    "{} is not a value:@ it could create a mutable cell,@ so its type was not generalised.",
                    context.quote(*not_a_value)
                ),
            ]),
            Happening::LeftOpen { of, called } => sentences.push(doc!(
                "{} is the part of {} that@ {}@ left open.",
                called.as_deref().unwrap_or(name),
                of.as_str(),
                phrase
            )),
            Happening::Linked => sentences.push(doc!("{} linked them@ into one variable,@ {}.", phrase, name)),
            Happening::PartlyFixed(ty) => {
                sentences.extend(sharers.take());
                sentences.push(doc!("{} fixed it in part,@ to@ {}.", phrase, Doc::code(ty.as_str())));
            }
            Happening::Fixed(ty) => {
                sentences.extend(sharers.take());
                sentences.push(doc!("{} fixed it to@ {},@ for good.", phrase, Doc::code(ty.as_str())));
            }
        }
    }
    sentences.extend(sharers);
    if life.now.is_none() {
        sentences
            .push(doc!("It stands for one type,@ which the first use that needs one will fix."));
    }
}

/// `a, b and c`
pub(in crate::explain) fn listed(items: impl IntoIterator<Item = Doc>) -> Doc {
    let mut items: Vec<Doc> = items.into_iter().collect();
    let last = items.pop();
    let and = (!items.is_empty()).then(|| doc!("@ and "));
    doc!("{}{}{}", Doc::join(items, doc!(",@ ")), and, last)
}
