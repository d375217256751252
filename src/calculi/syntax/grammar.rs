//! Tokens to terms.
//!
//! `fun`, `let`, `if` and `try` are prefix operators of low precedence, so that a term is a single
//! Pratt parser. In `fun f:Int -> Int -> f 1`, an arrow belongs to the type if a type and another
//! arrow follow. [`tokens`] has settled what else the texts' notations leave ambiguous.

use std::cell::Cell;
use std::rc::Rc;

use chumsky::pratt::{Operator as _, infix, left, postfix, prefix, right};
use chumsky::prelude::*;

use super::lexer::Token;
use super::parsing::{
    Extra, Matched, Production, Tokens, fields, name, operator, parse, span, word,
};
use super::tokens::{self, ASSIGN, BLOCK, SEPARATOR};
use super::type_grammar::{self, Place, type_before_arrow, type_expression};
use super::{Binary, Binding, Definition, Kind, Parameter, Pattern, PatternKind, Tag, Term, Unary};
use crate::calculi::error::Error;
use crate::calculi::system::System;
use crate::calculi::types::Type;
use crate::control::interrupt;
use crate::explain::view::Excerpt;
use crate::text::{Span, Symbol};

/// The name of the argument that `fun (x, y) -> e` unpacks.
const UNPACKED: &str = "_unpacked";

/// The definitions of a phrase, or its one term. `is_cell` tells whether a name from an earlier
/// phrase has a `ref` type.
pub fn phrase(
    text: &Excerpt,
    system: System,
    is_cell: &dyn Fn(Symbol) -> bool,
) -> Result<Vec<Definition>, Error> {
    let tokens = tokens::of_terms(text, system, is_cell)?;
    let term = term(system);
    let definition = head(system, term.clone()).map_with(global).then_ignore(word("in").not());
    let lone =
        term.map(|value| vec![Definition { binding: anonymous(value), several: Vec::new() }]);
    let definitions = definition.repeated().collect().then_ignore(end());
    parse(definitions.or(lone).boxed(), &tokens, text)
}

/// A `let` as far as its `in`.
#[derive(Clone)]
enum Head {
    /// The first definition, and those after an `and`.
    Names(Binding, Vec<Binding>),
    Pattern(Pattern, Rc<Term>),
}

/// What may stand between `fun` and its arrow.
#[derive(Clone)]
enum Binder {
    Value(Parameter),
    Pattern(Pattern),
    Type(Symbol, Span),
}

#[derive(Clone)]
enum Argument {
    Value(Rc<Term>),
    Type(Type),
}

fn term<'a>(system: System) -> Production<'a, Rc<Term>> {
    recursive(|term| {
        let term = term.boxed();
        let atom = atom(system, term.clone());
        let mut argument = atom.clone().map(Argument::Value).boxed();
        if system == System::SystemF {
            let written = annotation(system).delimited_by(word("["), word("]"));
            argument = written.map(Argument::Type).or(argument).boxed();
        }
        let apply = |function, argument, matched: &mut Matched<'a, '_>| match argument {
            Argument::Value(value) => node(Kind::Binary(Binary::Apply, function, value), matched),
            Argument::Type(ty) => node(Kind::Unary(Unary::Instantiate(ty), function), matched),
        };
        let application = atom.clone().foldl_with(argument.repeated(), apply);
        let operand = matching(term.clone()).or(application).boxed();
        let mut operators = prefixes(system, term, atom);
        operators.extend(infixes(system));
        operand.pratt(operators)
    })
    .boxed()
}

type Operator<'a> = chumsky::pratt::Boxed<'a, 'a, Tokens<'a>, Rc<Term>, Extra<'a>>;

fn infixes<'a>(system: System) -> Vec<Operator<'a>> {
    use Binary::*;
    let binary = |associativity, operators: &'static [Binary]| {
        let sign = select! { Token::Operator(sign) if operators.contains(&sign) => sign };
        let build = |left, sign, right, matched: &mut Matched<'a, '_>| {
            node(Kind::Binary(sign, left, right), matched)
        };
        infix(associativity, sign, build).boxed()
    };
    let ascribe = |operand, written, matched: &mut Matched<'a, '_>| {
        node(Kind::Unary(Unary::Ascribe(written), operand), matched)
    };
    let assign = |target: Rc<Term>, (), value, matched: &mut Matched<'a, '_>| match target.kind {
        Kind::Variable(name) => node(Kind::Assign(name, value), matched),
        _ => node(Kind::Binary(Store, target, value), matched),
    };
    let pair = |first: Rc<Term>, (), last, matched: &mut Matched<'a, '_>| {
        // A tuple in brackets starts after its bracket, and is a part of this one.
        let is_open = first.span.start == span(matched.span()).start;
        let mut parts = match &first.kind {
            Kind::Tuple(parts) if is_open => parts.clone(),
            _ => vec![first],
        };
        parts.push(last);
        node(Kind::Tuple(parts), matched)
    };
    vec![
        binary(right(1), &[Sequence]),
        postfix(2, word(":").ignore_then(annotation(system)), ascribe).boxed(),
        binary(right(4), &[Set, Store]),
        infix(right(4), word(ASSIGN), assign).boxed(),
        infix(left(5), word(","), pair).boxed(),
        binary(right(6), &[Or]),
        binary(right(7), &[And]),
        binary(left(8), &[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]),
        binary(right(9), &[Cons]),
        binary(left(10), &[Add, Subtract]),
        binary(left(11), &[Multiply, Divide]),
    ]
}

/// The forms that end in a term.
fn prefixes<'a>(
    system: System,
    term: Production<'a, Rc<Term>>,
    atom: Production<'a, Rc<Term>>,
) -> Vec<Operator<'a>> {
    fn form<'a, Head: 'a>(
        precedence: u16,
        head: impl Parser<'a, Tokens<'a>, Head, Extra<'a>> + 'a,
        build: fn(Head, Rc<Term>) -> Kind,
    ) -> Operator<'a> {
        let build =
            move |head, last, matched: &mut Matched<'a, '_>| node(build(head, last), matched);
        prefix(precedence, head.boxed(), build).boxed()
    }
    let equals = || operator(Binary::Equal);
    let binder = binder(system, type_before_arrow(system));
    let binders = binder.clone().then(binder.repeated().collect()).boxed();
    let arrow = word("->").or(word("."));
    let between = |first, last| term.clone().delimited_by(word(first), word(last));
    let condition = between("if", "then").then(term.clone()).then_ignore(word("else"));
    let caught = parameter(system, type_before_arrow(system)).then_ignore(word("->"));
    let handler = between("try", "with").then(tag(system)).then(caught);
    let recursive = word("rec").ignore_then(name()).then(binders.clone()).then_ignore(equals());
    let unary = select! {
        Token::Word("not") => Unary::Not,
        Token::Word("eq0") => Unary::IsZero,
        Token::Word("ref") => Unary::Ref,
        Token::Word("raise") => Unary::Raise,
        Token::Operator(Binary::Subtract) => Unary::Negate,
    };
    vec![
        form(0, binders.delimited_by(word("fun"), arrow), |(first, others), body| {
            function(first, curried(others, body))
        }),
        form(0, head(system, term.clone()).then_ignore(word("in")), local),
        form(0, recursive, |(name, (first, others)), body| {
            let value = curried(vec![first], curried(others, body));
            let itself = Term::implied(Kind::Variable(name), Span::NONE);
            Kind::Let(Binding { name, is_recursive: true, value }, itself)
        }),
        form(0, handler, |((body, tag), parameter), handler| Kind::Try {
            body,
            tag,
            parameter,
            handler,
        }),
        form(3, condition, |(condition, then), otherwise| Kind::If { condition, then, otherwise }),
        form(3, word("while").ignore_then(atom), Kind::While),
        form(12, unary, |unary, operand| match (unary, &operand.kind) {
            (Unary::Negate, Kind::Int(number)) => Kind::Int(-number),
            _ => Kind::Unary(unary, operand),
        }),
        form(12, tag(system), Kind::Exception),
    ]
}

fn head<'a>(system: System, term: Production<'a, Rc<Term>>) -> Production<'a, Head> {
    let others = word("and").ignore_then(definition(system, term.clone())).repeated().collect();
    let names = binding(system, term.clone()).then(others);
    let unpacked = pattern().filter(|pattern| !matches!(pattern.kind, PatternKind::Name(_)));
    let unpacked =
        word("let").ignore_then(unpacked).then_ignore(operator(Binary::Equal)).then(term);
    let names = names.map(|(first, others)| Head::Names(first, others));
    names.or(unpacked.map(|(pattern, value)| Head::Pattern(pattern, value))).boxed()
}

/// A `let` at the prompt. One that binds several names is a local one, whose body lists them.
fn global(head: Head, matched: &mut Matched<'_, '_>) -> Definition {
    let mut several: Vec<Symbol> = match &head {
        Head::Names(only, others) if others.is_empty() => {
            return Definition { binding: only.clone(), several: Vec::new() };
        }
        Head::Names(first, others) => [first].into_iter().chain(others).map(|it| it.name).collect(),
        Head::Pattern(pattern, _) => pattern.names(),
    };
    several.retain(|name| *name != "_");
    let body = match several[..] {
        [] => Kind::Unit,
        [only] => Kind::Variable(only),
        _ => Kind::Tuple(
            several.iter().map(|&it| Term::implied(Kind::Variable(it), Span::NONE)).collect(),
        ),
    };
    let value = node(local(head, Term::implied(body, Span::NONE)), matched);
    Definition { binding: anonymous(value), several }
}

fn anonymous(value: Rc<Term>) -> Binding {
    Binding { name: "_".into(), is_recursive: false, value }
}

/// `let x = a and y = b in e` unpacks the pair `(a, b)`.
fn local(head: Head, body: Rc<Term>) -> Kind {
    let (first, others) = match head {
        Head::Names(first, others) => (first, others),
        Head::Pattern(pattern, value) => return Kind::Unpack { pattern, value, body },
    };
    let Some(last) = others.last() else { return Kind::Let(first, body) };
    let (is_recursive, span) = (first.is_recursive, first.value.span.to(last.value.span));
    let all = std::iter::once(first).chain(others);
    if is_recursive {
        return Kind::Recursion(all.map(|it| Binding { is_recursive, ..it }).collect(), body);
    }
    let part =
        |it: Binding| (Pattern { kind: PatternKind::Name(it.name), span: Span::NONE }, it.value);
    let (names, values) = all.map(part).unzip();
    let pattern = Pattern { kind: PatternKind::Tuple(names), span };
    Kind::Unpack { pattern, value: Term::implied(Kind::Tuple(values), span), body }
}

fn matching<'a>(term: Production<'a, Rc<Term>>) -> Production<'a, Rc<Term>> {
    let case = pattern().then_ignore(word("->")).then(term.clone());
    let cases = case.separated_by(word("|")).allow_leading().at_least(1).collect();
    let whole = term.delimited_by(word("match"), word("with")).then(cases);
    whole.map(|(subject, cases)| Kind::Match(subject, cases)).map_with(node).boxed()
}

fn atom<'a>(system: System, term: Production<'a, Rc<Term>>) -> Production<'a, Rc<Term>> {
    let leaf = select! {
        Token::Int(Some(number)) => Kind::Int(number),
        Token::Word("true") => Kind::Bool(true),
        Token::Word("false") => Kind::Bool(false),
        Token::Name(name) if name != "_" => Kind::Variable(name),
        Token::Section(name) => Kind::Variable(name),
    };
    let record =
        fields(operator(Binary::Equal).ignore_then(term.clone()).boxed()).map(Kind::Record);
    let unit = word("(").then(word(")")).or(word(BLOCK).then(word("}"))).map(|_| Kind::Unit);
    let elements = term.clone().separated_by(word(SEPARATOR)).allow_trailing().collect();
    let list = elements.delimited_by(word("["), word("]")).map(Kind::List);
    let group = |open, close| term.clone().delimited_by(word(open), word(close));
    let closed = choice((leaf, record, unit, list)).map_with(node);
    let mut closed = choice((closed, group("(", ")"), group(BLOCK, "}"))).boxed();
    if system == System::Pretype {
        closed = with_list_operations(closed);
    }
    let read = word("!")
        .repeated()
        .foldr_with(closed, |(), cell, matched| node(Kind::Unary(Unary::Get, cell), matched));
    let project = |record, label, matched: &mut Matched<'a, '_>| {
        node(Kind::Unary(Unary::Project(label), record), matched)
    };
    read.foldl_with(word(".").ignore_then(name()).repeated(), project).boxed()
}

/// `cdr(l)` and `cons(x, l)`, which bind tighter than application.
fn with_list_operations<'a>(closed: Production<'a, Rc<Term>>) -> Production<'a, Rc<Term>> {
    recursive(|operand| {
        let unary = select! {
            Token::Word("car") => Unary::Head,
            Token::Word("cdr") => Unary::Tail,
            Token::Word("null?") => Unary::IsEmpty,
        };
        let unary = unary.then(operand.clone()).map(|(unary, list)| Kind::Unary(unary, list));
        let cons =
            word("cons").ignore_then(operand).filter_map(|pair: Rc<Term>| match &pair.kind {
                Kind::Tuple(parts) if let [head, tail] = &parts[..] => {
                    Some(Kind::Binary(Binary::Cons, Rc::clone(head), Rc::clone(tail)))
                }
                _ => None,
            });
        unary.or(cons).map_with(node).or(closed)
    })
    .boxed()
}

fn pattern<'a>() -> Production<'a, Pattern> {
    let placed = |kind, matched: &mut Matched<'a, '_>| Pattern { kind, span: span(matched.span()) };
    recursive(|pattern| {
        let leaf = select! {
            Token::Int(Some(number)) => PatternKind::Int(number),
            Token::Word("true") => PatternKind::Bool(true),
            Token::Word("false") => PatternKind::Bool(false),
            Token::Name(name) if !name.starts_with(char::is_uppercase) => PatternKind::Name(name),
        };
        let elements = pattern.clone().separated_by(word(SEPARATOR)).collect();
        let list = elements.delimited_by(word("["), word("]")).map(PatternKind::List);
        let closed = leaf.or(list).map_with(placed).or(pattern.delimited_by(word("("), word(")")));
        let cons = move |head, _, tail, matched: &mut Matched<'a, '_>| {
            placed(PatternKind::Cons(Box::new([head, tail])), matched)
        };
        let part = closed.boxed().pratt((infix(right(1), operator(Binary::Cons), cons),));
        let parts = part.separated_by(word(",")).at_least(1).collect::<Vec<_>>();
        parts.map_with(move |parts, matched| match <[Pattern; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => placed(PatternKind::Tuple(parts), matched),
        })
    })
    .boxed()
}

/// `let rec f x : t = e`. In the text of Algorithm W every `let` is recursive, so in `w` a function
/// that mentions its own name means itself.
fn binding<'a>(system: System, term: Production<'a, Rc<Term>>) -> Production<'a, Binding> {
    let recursive = word("let").ignore_then(word("rec").or_not().map(|rec| rec.is_some()));
    let head = recursive.or(word("letrec").to(true));
    let build = move |(has_rec, binding): (bool, Binding)| {
        let is_implicit = system == System::W
            && binding.value.function().is_some()
            && binding.value.free_names().contains(&binding.name);
        Binding { is_recursive: has_rec || is_implicit, ..binding }
    };
    head.then(definition(system, term)).map(build).boxed()
}

/// `f x : t = e`
fn definition<'a>(system: System, term: Production<'a, Rc<Term>>) -> Production<'a, Binding> {
    let binders = binder(system, annotation(system)).repeated().collect();
    let result = word(":").ignore_then(annotation(system)).or_not();
    let value = result.then_ignore(operator(Binary::Equal)).then(term).map(|(result, value)| {
        let Some(result) = result else { return value };
        let span = value.span;
        Term::implied(Kind::Unary(Unary::Ascribe(result), value), span)
    });
    let value = binders.then(value).map(|(binders, body)| curried(binders, body));
    name().then(value).map(|(name, value)| Binding { name, is_recursive: false, value }).boxed()
}

fn curried(binders: Vec<Binder>, body: Rc<Term>) -> Rc<Term> {
    binders.into_iter().rfold(body, |body, binder| {
        let start = match &binder {
            Binder::Value(Parameter { span, .. })
            | Binder::Pattern(Pattern { span, .. })
            | Binder::Type(_, span) => *span,
        };
        let span = start.to(body.span);
        Term::implied(function(binder, body), span)
    })
}

fn function(binder: Binder, body: Rc<Term>) -> Kind {
    match binder {
        Binder::Value(parameter) => Kind::Function(parameter, body),
        Binder::Type(variable, _) => Kind::TypeFunction(variable, body),
        Binder::Pattern(pattern) => {
            let (name, span) = (Symbol::new(UNPACKED), pattern.span);
            let (value, whole) = (Term::implied(Kind::Variable(name), span), span.to(body.span));
            let unpack = Term::implied(Kind::Unpack { pattern, value, body }, whole);
            Kind::Function(Parameter { name, annotation: None, span }, unpack)
        }
    }
}

fn binder<'a>(system: System, bare_type: Production<'a, Type>) -> Production<'a, Binder> {
    let variable = type_grammar::variable().delimited_by(word("["), word("]"));
    let variable = variable.map_with(|name, matched| Binder::Type(name, span(matched.span())));
    let unpacked = pattern().delimited_by(word("("), word(")")).map_with(|mut pattern, matched| {
        pattern.span = span(matched.span());
        Binder::Pattern(pattern)
    });
    choice((parameter(system, bare_type).map(Binder::Value), unpacked, variable)).boxed()
}

/// `x`, `x:t` where `t` is a `bare_type`, `(x : t)` or `()`.
fn parameter<'a>(system: System, bare_type: Production<'a, Type>) -> Production<'a, Parameter> {
    let annotated =
        |written: Production<'a, Type>| name().then(word(":").ignore_then(written).or_not());
    let unit = empty().map(move |()| (Symbol::new("_"), Some(system.base("unit"))));
    let bracketed = annotated(annotation(system)).or(unit).delimited_by(word("("), word(")"));
    let build = |(name, annotation), matched: &mut Matched<'a, '_>| Parameter {
        name,
        annotation,
        span: span(matched.span()),
    };
    annotated(bare_type).or(bracketed).map_with(build).boxed()
}

fn tag<'a>(system: System) -> Production<'a, Tag> {
    let written = type_grammar::operand(system, annotation(system), Place::InTerm);
    let build = |(name, annotation)| Tag { name, annotation, carried: Cell::new(None) };
    let name = select! { Token::Tag(name) => name };
    name.then(word("@").ignore_then(written).or_not()).map(build).boxed()
}

fn annotation<'a>(system: System) -> Production<'a, Type> {
    type_expression(system, Place::InTerm)
}

fn node(kind: Kind, matched: &mut Matched<'_, '_>) -> Rc<Term> {
    interrupt::poll();
    Term::new(kind, span(matched.span()))
}
