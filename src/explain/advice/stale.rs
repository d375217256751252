//! A file that is loaded again, and checks only thanks to what its earlier version defined.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::Verdict;
use crate::explain::Context;
use crate::explain::cause::Remark;
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::text::{Doc, Origin, Span, Symbol, doc};
use crate::types::Namespace::{self, Constructor, Field, Module, ModuleType, Type, Value};
use crate::typing::Env;

#[derive(Default)]
pub struct LoadedFiles {
    /// For each file, where its first version starts, and what was in scope before that.
    first_loads: FxHashMap<Symbol, (u32, Env)>,
    /// The names that were mentioned, each with the start of the version that it was missing from.
    told: FxHashSet<(u32, Symbol)>,
}

impl LoadedFiles {
    /// Call it for each phrase that checks, before its names are in scope.
    pub fn stale_name(&mut self, context: &Context<'_>, phrase: Span) -> Option<Remark> {
        let source = context.sources.source(phrase)?;
        let (Origin::File(file), version) = (source.origin(), source.span().start) else {
            return None;
        };
        let (first, fresh) =
            self.first_loads.entry(file).or_insert_with(|| (version, context.env.clone()));
        if *first == version {
            return None;
        }
        let is_stale = |namespace, name| {
            let source =
                defined_at(context, namespace, name).and_then(|it| context.sources.source(it));
            source.is_some_and(|it| {
                matches!(it.origin(), Origin::File(its) if its == file)
                    && it.span().start != version
            })
        };
        let (text, mut env, mut stale) =
            (context.sources.text(phrase), context.env.clone(), Vec::new());
        for token in Lexer::new(text.as_bytes()) {
            let namespaces: &[Namespace] = match token.kind {
                TokenKind::UpperName => &[Constructor, Module, ModuleType],
                TokenKind::LowerName => &[Value, Type, Field],
                TokenKind::String | TokenKind::Comment | TokenKind::DocComment => continue,
                _ => &[Value],
            };
            let name = Symbol::new(text.get(token.range.clone())?);
            for &namespace in namespaces.iter().filter(|&&it| is_stale(it, name)) {
                env.restore(namespace, name, fresh);
                stale.push((name, token.range.clone()));
            }
        }
        let verdict =
            (!stale.is_empty()).then(|| Context { env: &env, ..*context }.verdict(&text))?;
        let Verdict::FailsAt(offset) = verdict else { return None };
        let (name, range) = stale.iter().find(|it| it.1.end > offset).or(stale.last())?;
        let place = Span::new(phrase.start + range.start as u32, phrase.start + range.end as u32);
        self.told.insert((version, *name)).then(|| Remark {
            place: Some(place),
            text: doc!(
                "@{<hint>Note@}: {} no longer defines {} before this use,@ which gets the one from an earlier load.@ In a fresh toplevel,@ or at a grader,@ it would fail:",
                file,
                Doc::code(*name)
            ),
        })
    }
}

fn defined_at(context: &Context<'_>, namespace: Namespace, name: Symbol) -> Option<Span> {
    let Context { types, env, .. } = *context;
    if namespace == Value {
        return Some(env.value(types, name)?.1.span);
    }
    // A field leads to its type, and so does a constructor that is not an exception.
    let path = env.path(namespace, name)?;
    Some(types.item(namespace, path).or_else(|| types.item(Type, path))?.span)
}
