//! From OCaml's core language to the small language of the textbook.

use std::rc::Rc;

use rpds::HashTrieMap;
use rustc_hash::FxHashMap;

use super::Beyond;
use super::types::Converter;
use crate::calculi::syntax::primed;
use crate::calculi::textbook::term::{
    Binding, Case, Definition, Further, Kind, Operation, Pattern, PatternKind, Piece, Signature,
    Term,
};
use crate::calculi::textbook::{Generalization, Subject};
use crate::calculi::types::{Scheme, Shape, Type};
use crate::control::descend;
use crate::explain::Context;
use crate::explain::view::Excerpt;
use crate::syntax::ast::{self, ExprKind, Literal, LongName, StructureItemKind};
use crate::syntax::lexer::is_operator;
use crate::text::{Span, Spanned, Symbol};
use crate::types::Namespace;
use crate::typing::{Checker, Env, TypeVariables};

mod patterns;
mod signatures;

const UNBOUND: Beyond = Beyond("a module, type, constructor or field that is not bound");
const LABELS: Beyond = Beyond("labelled or optional arguments");
/// Brackets are taken off a term of up to this many bytes. A longer one is quoted only in part.
const LONGEST_UNBRACKETED: usize = 400;

type Lower<T> = Result<T, Beyond>;

/// Also gives what in the phrase may keep the textbook's rules from OCaml's type.
pub fn lower(
    context: &Context<'_>,
    phrase: &Excerpt,
    item: &ast::StructureItem,
) -> Lower<(Subject, Option<&'static str>)> {
    let mut lowerer = Lowerer {
        phrase,
        checker: context.resolver(),
        converter: Converter::new(context),
        variables: TypeVariables::open(context.types.level()),
        scope: Scope { env: context.env.clone(), locals: HashTrieMap::new() },
        binders: 0,
        uses: FxHashMap::default(),
        free_names: Vec::new(),
        doubt: None,
    };
    let term = match &item.kind {
        StructureItemKind::Eval(expression, _) => lowerer.term(expression)?,
        StructureItemKind::Let { rec_flag, bindings } => {
            let definition = lowerer.definition(*rec_flag, bindings)?;
            match &definition.bindings[..] {
                [
                    Binding {
                        pattern: Pattern { kind: PatternKind::Any | PatternKind::Name { .. }, .. },
                        value,
                        ..
                    },
                ] if !definition.is_recursive => Rc::clone(value),
                _ => Term::new(Kind::Further(Further::Definition(definition)), phrase.span()),
            }
        }
        _ => return Err(Beyond("declarations")),
    };
    let Lowerer { converter, free_names, doubt, .. } = lowerer;
    let outer_variables = Type::variables(converter.outer_variables);
    let (generalization, covariance) = (Generalization::Values, Some(converter.covariance));
    Ok((Subject { term, free_names, outer_variables, generalization, covariance }, doubt))
}

struct Lowerer<'a> {
    phrase: &'a Excerpt,
    checker: Checker<'a>,
    converter: Converter<'a>,
    /// Those that annotations name, which are the same throughout the phrase.
    variables: TypeVariables,
    scope: Scope,
    binders: usize,
    /// How often each name has been used, by the number of its binder in the phrase, if it has one.
    uses: FxHashMap<(Symbol, Option<usize>), usize>,
    free_names: Vec<Symbol>,
    doubt: Option<&'static str>,
}

#[derive(Clone)]
struct Scope {
    env: Env,
    /// The names that the phrase binds, each with the number of its binder.
    locals: HashTrieMap<Symbol, usize>,
}

impl Lowerer<'_> {
    fn term(&mut self, expression: &ast::Expr) -> Lower<Rc<Term>> {
        let outer = self.scope.clone();
        let term = descend(|| self.term_here(expression));
        self.scope = outer;
        term
    }

    /// May leave the scope changed.
    fn term_here(&mut self, expression: &ast::Expr) -> Lower<Rc<Term>> {
        let span = self.unbracketed(expression.span);
        let kind = match &expression.kind {
            ExprKind::Variable(name) => return self.name(name),
            ExprKind::Literal(literal) => Kind::Constant(literal_type(literal)),
            ExprKind::Function(function) => return self.function(function, span),
            ExprKind::Apply { function, arguments, notation } => {
                return self.application(function, arguments, *notation, span);
            }
            ExprKind::If { condition, then_branch, else_branch } => {
                let unit = || {
                    Ok(Term::worded(Kind::Constant(Type::base("unit")), span, vec!["()".into()]))
                };
                let (condition, then) = (self.term(condition)?, self.term(then_branch)?);
                Kind::If([
                    condition,
                    then,
                    else_branch.as_ref().map_or_else(unit, |it| self.term(it))?,
                ])
            }
            ExprKind::Let { rec_flag, bindings, body } => {
                Kind::Let(self.definition(*rec_flag, bindings)?, self.term(body)?)
            }
            ExprKind::Match(subject, cases) => {
                Kind::Further(Further::Match(self.term(subject)?, self.cases(cases)?))
            }
            ExprKind::Try(body, cases) => {
                Kind::Further(Further::Try(self.term(body)?, self.cases(cases)?))
            }
            ExprKind::For { index, from, to, body, .. } => {
                let bounds = [self.term(from)?, self.term(to)?];
                Kind::Further(Further::For {
                    index: self.pattern(index)?,
                    bounds,
                    body: self.term(body)?,
                })
            }
            ExprKind::Open(open, body)
                if let ast::ModuleExprKind::Name(module) = &open.module.kind =>
            {
                self.open(module)?;
                return self.term(body);
            }
            ExprKind::Construct(name, None) if let Some(constant) = constant_type(&name.value) => {
                return Ok(Term::new(Kind::Constant(constant), expression.span));
            }
            other => {
                let (rule, signature, operands) = self.construct(other)?;
                let operands =
                    operands.into_iter().map(|it| self.term(it)).collect::<Lower<_>>()?;
                Kind::Further(Further::Construct(Operation {
                    name: rule.into(),
                    signature,
                    operands,
                }))
            }
        };
        Ok(Term::new(kind, span))
    }

    fn name(&mut self, name: &Spanned<LongName>) -> Lower<Rc<Term>> {
        let (whole, last) = (name.value.to_string(), name.value.last());
        let words = match whole.strip_suffix(last.as_str()) {
            Some(module) if is_operator(&last) => format!("{module}( {last} )"),
            _ => whole,
        };
        let simple = name.value.as_simple();
        let binder = simple.and_then(|simple| self.scope.locals.get(&simple).copied());
        simple.into_iter().for_each(|simple| *self.uses.entry((simple, binder)).or_default() += 1);
        let kind = if binder.is_some() {
            Kind::Name(last)
        } else if let Ok((_, value)) = self.checker.lookup_value(&self.scope.env, name) {
            let Signature { variables, result: body, .. } =
                self.converter.signature(value.ty, &[], value.ty)?;
            let is_format = |node: &Type| matches!(node.shape(), Shape::Named(name, _) if name.ends_with("format6"));
            if Type::nodes([body]).iter().any(is_format) {
                self.doubt = Some("a string is read as a format only where OCaml expects one");
            }
            let scheme = Scheme { variables, body, constraints: Vec::new() };
            Kind::Given(Symbol::new(&words), Rc::new(scheme))
        } else {
            let free = simple.ok_or(UNBOUND)?;
            self.free_names.extend((!self.free_names.contains(&free)).then_some(free));
            Kind::Name(free)
        };
        Ok(Term::worded(kind, name.span, vec![Piece::Text(words)]))
    }

    /// `f a b` is `(f a) b`, and `a + b` is `(( + ) a) b`.
    fn application(
        &mut self,
        function: &ast::Expr,
        arguments: &[ast::Argument],
        notation: ast::Notation,
        span: Span,
    ) -> Lower<Rc<Term>> {
        let mut applied = self.term(function)?;
        for (index, ast::Argument { label, value }) in arguments.iter().enumerate() {
            if *label != ast::Label::None {
                return Err(LABELS);
            }
            let argument = self.term(value)?;
            applied = match notation {
                _ if index + 1 == arguments.len() => {
                    Term::new(Kind::Apply(applied, argument), span)
                }
                ast::Notation::Plain => {
                    Term::new(Kind::Apply(applied, argument), function.span.to(value.span))
                }
                _ => {
                    let so_far = Span::new(
                        applied.span.start.min(value.span.start),
                        applied.span.end.max(value.span.end),
                    );
                    Term::prefixed(applied, argument, so_far)
                }
            };
        }
        Ok(applied)
    }

    /// `fun x y -> e` is `fun x -> fun y -> e`, and `function` is a `fun` that matches its argument.
    fn function(&mut self, function: &ast::Function, span: Span) -> Lower<Rc<Term>> {
        let mut parameters = Vec::new();
        for parameter in &function.parameters {
            match &parameter.kind {
                ast::ParameterKind::Value { label: ast::Label::None, pattern, .. } => {
                    parameters.push(self.pattern(pattern)?)
                }
                ast::ParameterKind::Value { .. } => return Err(LABELS),
                ast::ParameterKind::NewType(_) => return Err(Beyond("locally abstract types")),
            }
        }
        let mut body = match &function.body {
            ast::FunctionBody::Expr(body) => self.term(body)?,
            ast::FunctionBody::Cases { cases, span, .. } => self.function_of_cases(cases, *span)?,
        };
        match &function.constraint {
            Some(ast::TypeConstraint::Type(written)) => body = self.annotated(body, written)?,
            Some(ast::TypeConstraint::Coerce { .. }) => return Err(Beyond("coercions")),
            None => {}
        }
        while let Some(parameter) = parameters.pop() {
            body = match parameters.is_empty() && span.start < parameter.span.start {
                true => Term::new(Kind::Fun(parameter, body), span),
                false => {
                    let span = Span::new(parameter.span.start, span.end);
                    Term::implied_function(parameter, body, span)
                }
            };
        }
        Ok(body)
    }

    fn function_of_cases(&mut self, cases: &[ast::Case], span: Span) -> Lower<Rc<Term>> {
        let is_taken =
            |name: Symbol| self.phrase.bytes().windows(name.len()).any(|it| it == name.as_bytes());
        let name = primed("arg".into(), is_taken);
        let argument = Term::worded(Kind::Name(name), span, vec![name.as_str().into()]);
        let written = cases
            .first()
            .zip(cases.last())
            .map_or(span, |(first, last)| first.pattern.span.to(last.body.span));
        let words = vec![Piece::Text(format!("match {name} with ")), Piece::Source(written)];
        let body =
            Term::worded(Kind::Further(Further::Match(argument, self.cases(cases)?)), span, words);
        let parameter =
            Pattern { kind: PatternKind::Name { name, is_assigned: false }, span: Span::NONE };
        Ok(Term::new(Kind::Fun(parameter, body), self.unbracketed(span)))
    }

    /// Leaves the defined names in scope.
    fn definition(
        &mut self,
        rec_flag: ast::RecFlag,
        bindings: &[ast::Binding],
    ) -> Lower<Definition> {
        let outer = self.scope.clone();
        let patterns =
            bindings.iter().map(|it| self.pattern(&it.pattern)).collect::<Lower<Vec<_>>>()?;
        let inner = self.scope.clone();
        if !rec_flag.is_recursive() {
            self.scope = outer;
        }
        let names: Vec<Symbol> = patterns.iter().filter_map(Pattern::name).collect();
        let uses = |this: &Self| -> usize {
            names
                .iter()
                .filter_map(|name| this.uses.get(&(*name, this.scope.locals.get(name).copied())))
                .sum()
        };
        let lower = |(binding, pattern): (&ast::Binding, Pattern)| {
            let (before, value) = (uses(self), self.term(&binding.value)?);
            let value = match &binding.constraint {
                None => value,
                Some(ast::BindingConstraint::Type(written)) => self.annotated(value, written)?,
                Some(_) => return Err(Beyond("locally abstract types or coercions")),
            };
            Ok(Binding { pattern, value, allocates: true, hides_a_used_name: uses(self) > before })
        };
        let bindings = bindings.iter().zip(patterns).map(lower).collect::<Lower<_>>()?;
        self.scope = inner;
        Ok(Definition { is_recursive: rec_flag.is_recursive(), bindings })
    }

    fn cases(&mut self, cases: &[ast::Case]) -> Lower<Vec<Case>> {
        let case = |case: &ast::Case| {
            let outer = self.scope.clone();
            let pattern = self.pattern(&case.pattern)?;
            let guard = case.guard.as_ref().map(|guard| self.term(guard)).transpose()?;
            let body = self.term(&case.body)?;
            self.scope = outer;
            Ok(Case { pattern, guard, body })
        };
        cases.iter().map(case).collect()
    }

    /// `term`, with an annotation that was written apart from it.
    fn annotated(&mut self, term: Rc<Term>, written: &ast::TypeExpr) -> Lower<Rc<Term>> {
        let after = [" : ".into(), Piece::Source(written.span), ")".into()];
        let (span, words) = (term.span, [&["(".into()], &term.words[..], &after].concat());
        let operation = Operation {
            name: "Annot".into(),
            signature: self.annotation(written)?,
            operands: vec![term],
        };
        Ok(Term::worded(Kind::Further(Further::Construct(operation)), span, words))
    }

    fn open(&mut self, module: &Spanned<LongName>) -> Lower<()> {
        let components = self.checker.lookup_structure(&self.scope.env, module).or(Err(UNBOUND))?;
        self.scope.env.open(&components);
        for name in components.names(Namespace::Value) {
            self.scope.locals.remove_mut(&name);
        }
        Ok(())
    }

    /// `span` without the brackets that enclose all of it.
    fn unbracketed(&self, span: Span) -> Span {
        let source = self.phrase.source();
        let [b'(', inside @ .., b')'] = source.slice(span) else { return span };
        let mut depths = inside.iter().scan(0, |depth, byte| {
            *depth += i32::from(*byte == b'(') - i32::from(*byte == b')');
            Some(*depth)
        });
        match inside.len() <= LONGEST_UNBRACKETED && depths.all(|depth| depth >= 0) {
            true => self
                .unbracketed(Excerpt::new(source, Span::new(span.start + 1, span.end - 1)).span()),
            false => span,
        }
    }
}

/// That of `true`, `false` or `()`.
fn constant_type(name: &LongName) -> Option<Type> {
    match name.as_simple()?.as_str() {
        "true" | "false" => Some(Type::base("bool")),
        "()" => Some(Type::base("unit")),
        _ => None,
    }
}

fn literal_type(literal: &Literal) -> Type {
    Type::base(match literal {
        Literal::Integer(number) => match number.suffix {
            Some('l') => "int32",
            Some('L') => "int64",
            Some('n') => "nativeint",
            _ => "int",
        },
        Literal::Float(_) => "float",
        Literal::Char(_) => "char",
        Literal::String(_) => "string",
    })
}
