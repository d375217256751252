//! OCaml's grammar, in chumsky over tokens.
//!
//! OCaml's parser is LR(1), so it stops at the first token that can't continue the text. This one
//! stops at the same token by the rule of Parsec (Leijen and Meijer, 2001): **a token is consumed
//! once**. An alternative that fails after it has consumed something fails the whole parse, since
//! the [`Reader`] gives that token to no other. Where one token doesn't tell the alternatives
//! apart, a rule looks ahead with `ahead!`, or parses the common part and inspects the result.
//! No text is parsed twice, and the error is always at the frontier of what was consumed:
//!
//! ```text
//! (1 + 2;;     the expression is whole, so `closing` fails at `;;`: ")" expected
//! (1 + ;;      the operand fails at `;;`, and `closing` is never offered it: Syntax error
//! ```

#[macro_use]
mod combinators;
mod bindings;
mod class_types;
mod classes;
mod declarations;
mod doc_comments;
mod expressions;
mod items;
mod modules;
mod names;
mod operands;
mod packages;
mod patterns;
mod phrases;
mod reader;
mod starts;
mod types;

use std::rc::Rc;

use chumsky::input::Stream;
use chumsky::inspector::SimpleState;

use self::combinators::*;
use self::reader::Reader;
pub use self::reader::Recovery;
use super::ast::*;
use super::parse::{Parsed, TakesSource};
use crate::text::{Source, Span};

/// The rules that a parse can start from.
pub struct Entries {
    pub phrases: Rule<Vec<Phrase>>,
    pub script: Rule<Vec<Phrase>>,
    pub structure: Rule<Structure>,
    pub signature: Rule<Signature>,

    pub type_expr: Rule<TypeExpr>,
}

/// The rules that refer to each other. Each fails the parse if it doesn't match.
struct Knots {
    /// With no `;` at its top.
    expr: Rule<Expr>,
    sequence: Rule<Expr>,
    simple: Rule<Expr>,
    pattern: Rule<Pattern>,
    type_expr: Rule<TypeExpr>,
    /// With no `*`, `->` or `as` at its top.
    atomic_type: Rule<TypeExpr>,
    class_body: Rule<ClassBody>,
    module_expr: Rule<ModuleExpr>,
    module_type: Rule<ModuleType>,
}

thread_local! {
    static ENTRIES: Entries = entries();
}

pub fn run<T>(
    entry: fn(&Entries) -> &Rule<T>,
    source: &Rc<Source>,
    span: Span,
    takes_source: TakesSource,
    recovery: Recovery,
) -> Parsed<T> {
    let mut reader = SimpleState(Reader::new(source, span, takes_source));
    let tokens = Stream::from_iter(reader.kinds.clone());
    let tree = ENTRIES.with(|entries| entry(entries).parse_with_state(tokens, &mut reader));
    reader.0.conclude(tree.into_output(), recovery)
}

fn entries() -> Entries {
    let [mut expr, mut sequence, mut simple] = [(); 3].map(|()| Recursive::declare());
    let (mut pattern, mut type_expr) = (Recursive::declare(), Recursive::declare());
    let (mut module_expr, mut module_type) = (Recursive::declare(), Recursive::declare());
    let (mut atomic_type, mut class_body) = (Recursive::declare(), Recursive::declare());
    let knots = Knots {
        atomic_type: nested(atomic_type.clone()),
        class_body: nested(class_body.clone()),
        expr: nested(expr.clone()),
        sequence: nested(sequence.clone()),
        simple: nested(simple.clone()),
        pattern: nested(pattern.clone()),
        type_expr: nested(type_expr.clone()),
        module_expr: nested(module_expr.clone()),
        module_type: nested(module_type.clone()),
    };

    let types = types::rules(&knots);
    let patterns = patterns::rules(&knots);
    let declarations = declarations::rules(&knots, &types);
    let modules = modules::parts(&knots, &declarations);
    let bindings = bindings::rules(&knots, &patterns, &types);
    let expressions = expressions::rules(&knots, &types, &bindings, &declarations, &modules);
    let classes = classes::rules(&knots, &types, &bindings);
    let items = items::rules(&knots, &bindings, &declarations, &modules, &classes);

    expr.define(expressions.expr);
    sequence.define(expressions.sequence);
    simple.define(expressions.simple);
    pattern.define(patterns.pattern);
    atomic_type.define(types.atomic);
    class_body.define(classes.body);
    type_expr.define(types.type_expr);
    module_expr.define(modules::module_expr(&knots, &modules, &items.structure));
    module_type.define(modules::module_type(&knots, &modules, &items.signature));

    Entries {
        phrases: whole(phrases::typed(&items)),
        script: whole(phrases::script(&items)),
        structure: whole(items.structure),
        signature: whole(items.signature),

        type_expr: whole(knots.type_expr),
    }
}

fn whole<Tree: 'static>(rule: Rule<Tree>) -> Rule<Tree> {
    rule.then_ignore(token(K::EndOfInput).or(missing(Wanted::End))).boxed()
}
