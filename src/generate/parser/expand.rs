//! From the rules as they are written to a plain grammar.
//!
//! Each use of a rule with arguments, such as `list(expr)`, becomes a nonterminal of its own. An
//! `%inline` rule becomes none: a production that uses it is copied for each of its branches. Only
//! what the start symbols can reach is made.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{
    END, ERROR, Grammar, GrammarSymbol, Meaning, Operand, Precedence, Production,
};
use super::syntax::{Actual, Branch, Rule, Specification};
use super::{Generator, Strategy, warning};
use crate::control::descend;
use crate::generate::error::{ErrorKind, Result};
use crate::syntax::ast::Name;
use crate::text::{Doc, Report, Span, Spanned, Symbol, doc};

const MOST_PRODUCTIONS: usize = 50_000;
const LONGEST_PRODUCTION: usize = 1_000;
/// An application whose name is longer than this comes from a rule that never stops growing it.
const LONGEST_NAME: usize = 2_000;

/// A token or a rule, with arguments in which no parameter is left.
#[derive(Clone)]
struct Term {
    head: Head,
    arguments: Vec<Term>,
    /// As it would be written: `list(expr)`.
    name: Symbol,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Terminal(usize),
    Rule(Library, Symbol),
}

/// Where a rule is defined. A grammar's own rules hide the standard ones, from itself only.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Library {
    Own,
    Standard,
}

/// What names mean inside one instance of a rule.
struct Scope<'a> {
    library: Library,
    parameters: &'a [Name],
    arguments: &'a [Term],
}

const OUTERMOST: Scope<'static> = Scope { library: Library::Own, parameters: &[], arguments: &[] };

/// One way to expand a branch, or the part of it that has been expanded so far.
#[derive(Clone, Default)]
struct Expansion {
    body: Vec<usize>,
    operands: Vec<Operand>,
    precedence: Option<Name>,
}

struct Expander<'a> {
    generator: Generator,
    grammar: Grammar,
    warnings: Vec<Report>,
    /// By name and by alias.
    terminals: FxHashMap<Symbol, usize>,
    /// ocamlyacc lets a rule be given in several parts.
    rules: FxHashMap<Head, Vec<&'a Rule>>,
    types: FxHashMap<Symbol, Span>,
    nonterminals: FxHashMap<(Head, Symbol), usize>,
    /// The term of each nonterminal.
    terms: Vec<Term>,
    inlining: Vec<Symbol>,
    used: FxHashSet<Head>,
}

pub fn grammar(
    specification: &Specification,
    standard: &[Rule],
    generator: Generator,
) -> Result<(Grammar, Vec<Report>)> {
    let (grammar, warnings, terminals, rules) = Default::default();
    let (types, nonterminals, terms, inlining, used) = Default::default();
    let mut expander = Expander {
        generator,
        grammar,
        warnings,
        terminals,
        rules,
        types,
        nonterminals,
        terms,
        inlining,
        used,
    };
    expander.declare_terminals(specification)?;
    expander.declare_rules(Library::Standard, standard)?;
    expander.declare_rules(Library::Own, &specification.rules)?;
    specification.rules.iter().try_for_each(|rule| expander.check_names(rule))?;
    for (actual, ty) in &specification.types {
        let term = expander.resolve(actual, &OUTERMOST)?;
        expander.types.insert(term.name, *ty);
    }
    expander.expand_from(&specification.starts)?;
    expander.grammar.analyse();
    if generator.is_menhir() {
        expander.check_as_menhir(specification)?;
    }
    Ok((expander.grammar, expander.warnings))
}

impl<'a> Expander<'a> {
    fn declare_terminals(&mut self, specification: &Specification) -> Result<()> {
        for name in ["the end of the input", "error"] {
            self.terminal(Spanned::new(name.into(), Span::NONE));
        }
        for token in &specification.tokens {
            if self.generator.is_menhir() && self.terminals.contains_key(&token.name.value) {
                return Err(
                    ErrorKind::Repeated(token.name.value, "a declaration").at(token.name.span)
                );
            }
            let number = self.terminal(token.name);
            self.grammar.symbols[number].ty = token.ty.or(self.grammar.symbols[number].ty);
            if let Some(alias) = token.alias
                && self.terminals.insert(alias.value, number).is_some()
            {
                return Err(ErrorKind::Repeated(alias.value, "a token").at(alias.span));
            }
        }
        self.grammar.token_count = self.grammar.symbols.len();
        for (level, (associativity, names)) in specification.levels.iter().enumerate() {
            for &name in names {
                let (number, associativity) = (self.terminal(name), *associativity);
                let earlier = self.grammar.symbols[number]
                    .precedence
                    .replace(Precedence { level, associativity });
                if earlier.is_some() && self.generator.is_menhir() {
                    return Err(ErrorKind::Repeated(name.value, "a precedence").at(name.span));
                }
            }
        }
        self.grammar.terminal_count = self.grammar.symbols.len();
        Ok(())
    }

    fn terminal(&mut self, name: Name) -> usize {
        *self.terminals.entry(name.value).or_insert_with(|| {
            self.grammar.symbols.push(GrammarSymbol::new(name, None));
            self.grammar.symbols.len() - 1
        })
    }

    fn declare_rules(&mut self, library: Library, rules: &'a [Rule]) -> Result<()> {
        for rule @ Rule { name, .. } in rules {
            let is_token = self.terminals.get(&name.value).is_some_and(|&number| {
                number < self.grammar.token_count || !self.generator.is_menhir()
            });
            if is_token && library == Library::Own {
                return Err(ErrorKind::TokenWithRule(name.value).at(name.span));
            }
            let parts = self.rules.entry(Head::Rule(library, name.value)).or_default();
            if self.generator.is_menhir() && !parts.is_empty() {
                return Err(ErrorKind::Repeated(name.value, "a rule").at(name.span));
            }
            parts.push(rule);
        }
        Ok(())
    }

    /// A rule that nothing uses is never expanded, but its names must still mean something.
    fn check_names(&self, rule: &Rule) -> Result<()> {
        let producers = rule.branches.iter().flat_map(|branch| &branch.producers);
        let mut pending = Vec::from_iter(producers.map(|producer| &producer.actual).rev());
        while let Some(Actual { name, arguments }) = pending.pop() {
            if rule.parameters.iter().all(|parameter| parameter.value != name.value) {
                self.head(*name, Library::Own)?;
            }
            pending.extend(arguments.iter().rev());
        }
        Ok(())
    }

    fn head(&self, name: Name, library: Library) -> Result<Head> {
        let is_usable =
            |&&number: &&usize| number < self.grammar.token_count || !self.generator.is_menhir();
        let terminal =
            self.terminals.get(&name.value).filter(is_usable).map(|&it| Head::Terminal(it));
        let rules = [library, Library::Standard].map(|library| Head::Rule(library, name.value));
        let found = terminal.filter(|_| library == Library::Own);
        found.or(rules.into_iter().find(|head| self.rules.contains_key(head))).ok_or_else(|| {
            let rules = self.rules.values().map(|parts| parts[0].name.value);
            let tokens = self.grammar.symbols[ERROR..self.grammar.token_count]
                .iter()
                .map(|it| it.name.value);
            let what = if name.value.starts_with(char::is_lowercase) { "rule" } else { "token" };
            ErrorKind::Undefined(what, name.value, rules.chain(tokens).collect()).at(name.span)
        })
    }

    fn resolve(&self, actual: &Actual, scope: &Scope) -> Result<Term> {
        let parameter = scope.parameters.iter().position(|it| it.value == actual.name.value);
        let (head, mut arguments) = match parameter.map(|index| &scope.arguments[index]) {
            Some(term) => (term.head, term.arguments.clone()),
            None => (self.head(actual.name, scope.library)?, Vec::new()),
        };
        for argument in &actual.arguments {
            arguments.push(self.resolve(argument, scope)?);
        }
        let own = match head {
            Head::Terminal(number) => self.grammar.symbols[number].name.value,
            Head::Rule(_, name) => name,
        };
        let names =
            Vec::from_iter(arguments.iter().map(|argument| argument.name.as_str())).join(",");
        if names.len() > LONGEST_NAME {
            return Err(ErrorKind::EndlessExpansion(own).at(actual.name.span));
        }
        let name = if arguments.is_empty() { own } else { Symbol::new(&format!("{own}({names})")) };
        Ok(Term { head, arguments, name })
    }

    fn expand_from(&mut self, starts: &[Name]) -> Result<()> {
        let mut accepting: Vec<(Name, usize)> = Vec::new();
        for &name in starts {
            let term = self.resolve(&Actual { name, arguments: Vec::new() }, &OUTERMOST)?;
            match self.rule_of(&term, name.span)? {
                None => return Err(ErrorKind::TokenWithRule(name.value).at(name.span)),
                Some(rule) if rule.is_inline => {
                    return Err(ErrorKind::InlineStart(name.value).at(name.span));
                }
                _ if !self.types.contains_key(&name.value) => {
                    return Err(ErrorKind::UntypedStart(name.value).at(name.span));
                }
                _ if accepting.iter().any(|earlier| earlier.0.value == name.value) => {}
                _ => accepting.push((name, self.symbol(term))),
            }
        }
        let mut head = self.grammar.terminal_count;
        while let Some(term) = self.terms.get(head - self.grammar.terminal_count).cloned() {
            for (expansion, meaning) in self.expansions(&term)? {
                self.add_production(head, expansion, meaning)?;
            }
            head += 1;
        }
        self.grammar.productions.sort_by_key(|production| production.span.start);
        for (name, symbol) in accepting {
            self.grammar.starts.push((name, self.grammar.productions.len()));
            let (body, span) = (vec![symbol], name.span);
            self.grammar.productions.push(Production {
                head: END,
                body,
                precedence: None,
                span,
                meaning: None,
            });
        }
        Ok(())
    }

    fn add_production(
        &mut self,
        head: usize,
        expansion: Expansion,
        meaning: Rc<Meaning>,
    ) -> Result<()> {
        let (Expansion { body, precedence, .. }, span) = (expansion, meaning.branch.span);
        if self.grammar.productions.len() == MOST_PRODUCTIONS {
            return Err(ErrorKind::TooLarge("grammar").at(span));
        }
        if self.generator == Generator::Menhir(Strategy::Simplified)
            && body.iter().rev().skip(1).any(|&symbol| symbol == ERROR)
        {
            let message = doc!(
                "this production is ignored:@ without {},@ menhir takes {} only at the end of one.",
                Doc::code("--table"),
                Doc::code("error")
            );
            self.warnings.push(warning(span, message));
            return Ok(());
        }
        let deciding = match precedence.map(|name| (name, self.terminals.get(&name.value))) {
            Some((_, Some(&terminal))) => Some(terminal),
            Some((name, None)) if self.generator.is_menhir() => {
                let known = self.terminals.keys().copied().collect();
                return Err(ErrorKind::Undefined("precedence", name.value, known).at(name.span));
            }
            Some((_, None)) => None,
            None => body.iter().copied().rfind(|&symbol| self.grammar.is_terminal(symbol)),
        };
        self.used.extend(deciding.map(Head::Terminal));
        let precedence = deciding.and_then(|terminal| self.grammar.symbols[terminal].precedence);
        self.grammar.productions.push(Production {
            head,
            body,
            precedence,
            span,
            meaning: Some(meaning),
        });
        Ok(())
    }

    /// The productions of an instance of a rule.
    fn expansions(&mut self, term: &Term) -> Result<Vec<(Expansion, Rc<Meaning>)>> {
        let (Head::Rule(library, _), mut found) = (term.head, Vec::new()) else {
            return Ok(Vec::new());
        };
        for rule in self.rules[&term.head].clone() {
            let scope = Scope { library, parameters: &rule.parameters, arguments: &term.arguments };
            let ty = self.types.get(&term.name).copied().filter(|_| rule.is_inline);
            for branch in &rule.branches {
                for mut expansion in descend(|| self.expand_branch(branch, &scope))? {
                    let (branch, operands) =
                        (Rc::clone(branch), std::mem::take(&mut expansion.operands));
                    found.push((expansion, Rc::new(Meaning { branch, operands, ty })));
                }
            }
        }
        Ok(found)
    }

    fn expand_branch(&mut self, branch: &Branch, scope: &Scope) -> Result<Vec<Expansion>> {
        let mut expansions =
            vec![Expansion { precedence: branch.precedence, ..Expansion::default() }];
        for (index, producer) in branch.producers.iter().enumerate() {
            let (term, span) = (self.resolve(&producer.actual, scope)?, producer.actual.name.span);
            if !self.rule_of(&term, span)?.is_some_and(|rule| rule.is_inline) {
                let symbol = self.symbol(term);
                for expansion in &mut expansions {
                    expansion.body.push(symbol);
                    expansion.operands.push(Operand::Symbol(symbol));
                }
                continue;
            }
            let choices = self.inlined(&term, span)?;
            let takes_precedence =
                index + 1 == branch.producers.len() && branch.precedence.is_none();
            if !takes_precedence && choices.iter().any(|(inner, _)| inner.precedence.is_some()) {
                return Err(ErrorKind::MisplacedInlinePrecedence.at(span));
            }
            if expansions.len() * choices.len() > MOST_PRODUCTIONS {
                return Err(ErrorKind::TooLarge("grammar").at(span));
            }
            let joined =
                |outer: &Expansion, (inner, meaning): &(Expansion, Rc<Meaning>)| Expansion {
                    body: [&outer.body[..], &inner.body].concat(),
                    operands: [&outer.operands[..], &[Operand::Inlined(Rc::clone(meaning))]]
                        .concat(),
                    precedence: inner.precedence.or(outer.precedence),
                };
            let pairs =
                expansions.iter().flat_map(|outer| choices.iter().map(move |it| (outer, it)));
            expansions = pairs.map(|(outer, choice)| joined(outer, choice)).collect();
            if expansions.iter().any(|expansion| expansion.body.len() > LONGEST_PRODUCTION) {
                return Err(ErrorKind::TooLarge("production").at(span));
            }
        }
        Ok(expansions)
    }

    fn inlined(&mut self, term: &Term, span: Span) -> Result<Vec<(Expansion, Rc<Meaning>)>> {
        if self.inlining.contains(&term.name) {
            return Err(ErrorKind::RecursiveInline(term.name).at(span));
        }
        self.inlining.push(term.name);
        let choices = self.expansions(term);
        self.inlining.pop();
        choices
    }

    /// The rule that `term` applies, unless it is a token. Either must have all its arguments.
    fn rule_of(&mut self, term: &Term, span: Span) -> Result<Option<&'a Rule>> {
        self.used.insert(term.head);
        let rule = self.rules.get(&term.head).map(|parts| parts[0]);
        let (expected, found) =
            (rule.map_or(0, |rule| rule.parameters.len()), term.arguments.len());
        let name = rule.map_or(term.name, |rule| rule.name.value);
        if expected == found {
            Ok(rule)
        } else {
            Err(ErrorKind::Arity { name, expected, found }.at(span))
        }
    }

    fn symbol(&mut self, term: Term) -> usize {
        if let Head::Terminal(number) = term.head {
            return number;
        }
        *self.nonterminals.entry((term.head, term.name)).or_insert_with(|| {
            let name = Spanned::new(term.name, self.rules[&term.head][0].name.span);
            self.grammar
                .symbols
                .push(GrammarSymbol::new(name, self.types.get(&term.name).copied()));
            self.terms.push(term);
            self.grammar.symbols.len() - 1
        })
    }

    fn check_as_menhir(&mut self, specification: &Specification) -> Result<()> {
        for &(name, accepting) in &self.grammar.starts {
            if self.grammar.symbols[self.grammar.productions[accepting].body[0]].shortest.is_none()
            {
                return Err(ErrorKind::EmptyLanguage(name.value).at(name.span));
            }
        }
        self.grammar.check_for_loops()?;
        let tokens = (ERROR + 1..self.grammar.token_count)
            .map(|it| (Head::Terminal(it), self.grammar.symbols[it].name));
        let rules =
            specification.rules.iter().map(|it| (Head::Rule(Library::Own, it.name.value), it.name));
        for (_, name) in tokens.chain(rules).filter(|(head, _)| !self.used.contains(head)) {
            let message = doc!("no start symbol leads to {}.", Doc::code(name.value.as_str()));
            self.warnings.push(warning(name.span, message));
        }
        Ok(())
    }
}
