//! The life of a weak variable: the binding that made it, who shares it, and what fixed it.

use super::{Memory, Remark, Rewrite};
use crate::explain::Context;
use crate::syntax::ast::{ExprKind, Notation, PatternKind, StructureItemKind};
use crate::text::{Doc, SourceMap, Span, doc, shortened};
use crate::types::print::Printer;
use crate::types::{ItemKind, Shape, Type, Types};
use crate::typing::{Defined, Definition};

#[derive(Clone)]
pub(super) struct Weak {
    pub variable: Type,
    /// The `N` of `'_weakN`, which is gone from the types once the variable is fixed.
    number: Option<usize>,
    pub made_by: Span,
    /// The part of the binding that was not a value.
    expansive: Span,
    pub shared_by: Vec<Defined>,
    pub fixed_by: Option<Span>,
}

impl Memory {
    /// `#weak`
    pub fn list_weak(&self, context: &Context<'_>) -> Doc {
        if self.weak.is_empty() {
            return doc!(
                "There are no weak variables. {} would make one.",
                Doc::code("let r = ref [];;")
            );
        }
        let entry = |weak: &Weak| {
            let state = match weak.fixed_by {
                Some(_) => doc!("= {}", weak.current(context)),
                None => doc!("is not fixed yet"),
            };
            let names = Doc::join(weak.shared_by.iter().map(|it| it.name), ", ");
            doc!(
                "@[<v 2>{} {}@,made by    {}@,because    {} is not a value@,shared by  {}{}@]",
                weak.name(context),
                state,
                context.sources.brief(weak.made_by),
                context.sources.brief(weak.expansive),
                names,
                weak.fixed_by.map(|phrase| doc!("@,fixed by   {}", context.sources.brief(phrase)))
            )
        };
        doc!("@[<v>{}@]", Doc::join(self.weak.iter().map(entry), doc!("@,")))
    }

    pub fn weak_count(&self) -> usize {
        self.weak.len()
    }

    /// A line for each definition that made a weak variable after the first `known`.
    pub fn weak_remarks(&self, context: &Context<'_>, known: usize) -> Vec<Remark> {
        let remark = |made: &[Weak]| {
            let (weak, definition) = (&made[0], self.definition_of(made[0].made_by)?);
            let text = doc!(
                "{} is one unknown type, not any type:@ {}@ is not a value.",
                weak.name(context),
                context.quote(weak.expansive)
            );
            let remedy = eta_expansion(context, definition)
                .map(|it| doc!("@ This is polymorphic:@ {}", Doc::code(it)));
            Some(doc!("{}{}", text, remedy).into())
        };
        self.weak[known..]
            .chunk_by(|one, next| one.made_by == next.made_by)
            .filter_map(remark)
            .collect()
    }

    /// The story of each weak variable that is or was in the type of the name bound at `binder`.
    pub(super) fn weak_stories(&self, context: &Context<'_>, binder: Span) -> Vec<Doc> {
        let shares = |weak: &&Weak| weak.shared_by.iter().any(|name| name.span == binder);
        self.weak.iter().filter(shares).map(|weak| self.story(context, weak, binder)).collect()
    }

    fn story(&self, context: &Context<'_>, weak: &Weak, binder: Span) -> Doc {
        let (name, made_by) = (weak.name(context), context.quote(weak.made_by));
        let mut sentences = vec![
            doc!("{} was made by@ {}.", &name, made_by),
            doc!(
                "{} is not a value:@ it could create a mutable cell,@ so its type was not generalised.",
                context.quote(weak.expansive)
            ),
        ];
        let others =
            weak.shared_by.iter().filter(|it| it.span != binder).map(|it| Doc::code(it.name));
        let others = Doc::join(others, doc!(",@ "));
        sentences.extend((!others.is_empty()).then(|| doc!("It is shared with@ {}.", others)));
        sentences.push(match weak.fixed_by {
            Some(phrase) => doc!(
                "{} fixed it to@ {},@ for good.",
                context.quote(phrase),
                Doc::code(weak.current(context))
            ),
            None => doc!("It stands for one type,@ which the first use that needs one will fix."),
        });
        let remedy = self.definition_of(weak.made_by).and_then(|it| eta_expansion(context, it));
        sentences.extend(remedy.map(|it| doc!("This would be polymorphic:@ {}", Doc::code(it))));
        Doc::join(sentences.iter().map(|it| doc!("@[<hov 2>{}@]", it)), doc!("@,"))
    }

    pub(super) fn note_weak(&mut self, types: &Types, definition: &Definition) {
        for name in &definition.names {
            for variable in types.weak_variables(name.ty) {
                match (self.unfixed.get(&variable).and_then(|it| it.iter().max()), name.expansive) {
                    (Some(&known), _) => self.weak[known].shared_by.push(*name),
                    (None, Some(expansive)) => self.add_weak(
                        types,
                        Weak {
                            variable,
                            number: None,
                            made_by: definition.span,
                            expansive,
                            shared_by: vec![*name],
                            fixed_by: None,
                        },
                    ),
                    (None, None) => {}
                }
            }
        }
    }

    /// Notes the variables that `phrase` fixed. One that was fixed to `'_weak2 list` hands its history on to `'_weak2`.
    pub fn note_fixed(&mut self, types: &Types, sources: &SourceMap, phrase: &[Definition]) {
        let (Some(first), Some(last)) = (phrase.first(), phrase.last()) else { return };
        for index in self.follow_bindings(types) {
            let weak = &self.weak[index];
            let names = |it: &&Definition| {
                let text = sources.text(it.span);
                text.split(|it: char| !it.is_alphanumeric() && it != '_')
                    .any(|word| weak.shared_by.iter().any(|it| it.name == word))
            };
            let fixer = phrase.iter().find(names).map_or(first.span.to(last.span), |it| it.span);
            let heirs: Vec<Weak> = (types.weak_variables(weak.variable).into_iter())
                .filter(|variable| !self.unfixed.contains_key(variable))
                .map(|variable| Weak { variable, number: None, ..weak.clone() })
                .collect();
            self.weak[index].fixed_by = Some(fixer);
            heirs.into_iter().for_each(|heir| self.add_weak(types, heir));
        }
    }

    /// Brings `unfixed` up to date, and gives the indices that have left it.
    fn follow_bindings(&mut self, types: &Types) -> Vec<usize> {
        let mut fixed = Vec::new();
        for key in types.bound_since(&mut self.followed) {
            let Some(indices) = self.unfixed.remove(&key) else { continue };
            for &index in &indices {
                self.weak[index].number = types.weak_number(key).or(self.weak[index].number);
            }
            match types.is_var(key) {
                true => self.unfixed.entry(types.watch(key)).or_default().extend(indices),
                false => fixed.extend(indices),
            }
        }
        fixed.sort_unstable();
        fixed
    }

    fn add_weak(&mut self, types: &Types, weak: Weak) {
        self.unfixed.entry(types.watch(weak.variable)).or_default().push(self.weak.len());
        self.weak.push(weak);
    }
}

impl Weak {
    pub fn name(&self, context: &Context<'_>) -> Doc {
        let types = context.types;
        match types.weak_number(types.find(self.variable)).or(self.number) {
            Some(number) => doc!("'_weak{}", number),
            None if self.fixed_by.is_none() => self.current(context),
            None => Doc::text("'_weak"),
        }
    }

    pub fn current(&self, context: &Context<'_>) -> Doc {
        Printer::new(context.types, context.env).scheme(self.variable)
    }
}

/// `let f x = g a x` for `let f = g a`, if that has no weak variable.
fn eta_expansion(context: &Context<'_>, definition: &Definition) -> Option<String> {
    let (types, item) = (context.types, context.reparse(definition)?);
    let StructureItemKind::Let { bindings, .. } = &item.kind else { return None };
    let ([binding], [name]) = (&bindings[..], &definition.names[..]) else { return None };
    let (PatternKind::Variable(_), ExprKind::Apply { notation, .. }) =
        (&binding.pattern.kind, &binding.value.kind)
    else {
        return None;
    };
    matches!(types.head(name.ty), Shape::Arrow(_)).then_some(())?;
    let text = context.sources.text(definition.span);
    let is_unused =
        |name: &&str| text.split(|it: char| !it.is_alphanumeric()).all(|word| word != *name);
    let parameter = format!(" {}", ["x", "y", "z", "arg"].into_iter().find(is_unused)?);
    let (open, close) = if *notation == Notation::Plain { ("", "") } else { ("(", ")") };
    let rewrite = Rewrite::default().insert(binding.pattern.span.end, &parameter);
    let text = rewrite
        .wrap(binding.value.span, open, &format!("{close}{parameter}"))
        .apply(context.sources, definition.span);
    let is_general = |kind: &ItemKind| matches!(kind, ItemKind::Value(it) if types.weak_variables(it.ty).is_empty());
    let defined = context.replay_text(definition, &text)?;
    defined.iter().all(|item| is_general(&item.kind)).then(|| shortened(&text, usize::MAX))
}
