//! The text of an `.mly` file, to its declarations and rules. The syntax is menhir's, of which
//! ocamlyacc's is a part.

use std::rc::Rc;

use super::action::Action;
use crate::generate::error::{ErrorKind, Result};
use crate::generate::scanner::{Comments, Scanner};
use crate::syntax::ast::Name;
use crate::text::{Source, Span, Spanned, Symbol};

#[derive(Default)]
pub struct Specification {
    pub headers: Vec<Span>,
    /// The inside of each `%parameter <X : S>`.
    pub parameters: Vec<Span>,
    pub tokens: Vec<Token>,
    /// From the loosest to the tightest.
    pub levels: Vec<(Associativity, Vec<Name>)>,
    pub types: Vec<(Actual, Span)>,
    pub starts: Vec<Name>,
    pub rules: Vec<Rule>,
    pub trailers: Vec<Span>,
    /// The first thing that ocamlyacc would not take, as a plural.
    pub menhir_only: Option<Spanned<&'static str>>,
}

pub struct Token {
    pub name: Name,
    pub ty: Option<Span>,
    /// With its quotes.
    pub alias: Option<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub is_inline: bool,
    pub branches: Vec<Rc<Branch>>,
}

pub struct Branch {
    pub producers: Vec<Producer>,
    /// What follows `%prec`.
    pub precedence: Option<Name>,
    pub action: Rc<Action>,
    /// Of the producers, or of the action if there are none.
    pub span: Span,
}

/// `binder = actual`
pub struct Producer {
    pub binder: Option<Name>,
    pub actual: Actual,
}

/// A token, a rule or a parameter, with its arguments.
#[derive(Clone)]
pub struct Actual {
    pub name: Name,
    pub arguments: Vec<Actual>,
}

impl Specification {
    /// Adds what `file` holds.
    pub fn read(&mut self, file: &Source) -> Result<()> {
        let scanner = Scanner::new(file, Comments::OCamlAndC);
        let mut reader = Reader { scanner, file, found: self, parameters: Vec::new() };
        while !reader.scanner.eat("%%") {
            reader.declaration()?;
        }
        while !reader.scanner.is_at_end() {
            if reader.scanner.eat("%%") {
                reader.found.trailers.push(reader.scanner.remainder());
                break;
            }
            reader.rule()?;
        }
        Ok(())
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    file: &'a Source,
    found: &'a mut Specification,
    /// Those of the rule being read.
    parameters: Vec<Name>,
}

impl Reader<'_> {
    fn declaration(&mut self) -> Result<()> {
        let start = self.scanner.here();
        if self.scanner.sees("%{") {
            self.found.headers.push(self.scanner.header()?);
        } else if self.scanner.eat_word("%token") {
            let ty = self.scanner.angled()?;
            while let Some(name) = self.scanner.name() {
                let alias = self.alias()?;
                self.found.tokens.push(Token { name, ty, alias });
                self.skip_separators()?;
            }
        } else if self.scanner.eat_word("%left") {
            self.level(Associativity::Left)?;
        } else if self.scanner.eat_word("%right") {
            self.level(Associativity::Right)?;
        } else if self.scanner.eat_word("%nonassoc") {
            self.level(Associativity::Neither)?;
        } else if self.scanner.eat_word("%start") {
            let ty = self.scanner.angled()?;
            ty.iter().for_each(|&ty| self.needs_menhir(ty, "Types after %start"));
            for actual in self.actuals()? {
                self.found.starts.push(actual.name);
                self.found.types.extend(ty.map(|ty| (actual, ty)));
            }
        } else if self.scanner.eat_word("%type") {
            let ty = self.type_in_angles()?;
            self.actuals()?.into_iter().for_each(|actual| self.found.types.push((actual, ty)));
        } else if self.scanner.eat_word("%parameter") {
            self.needs_menhir(start, "Parameters");
            let parameter = self.type_in_angles()?;
            self.found.parameters.push(parameter);
        } else if self.scanner.eat_word("%on_error_reduce") || self.scanner.eat_word("%attribute") {
            // These serve menhir's incremental interface, and change no parse.
            self.needs_menhir(start, "Such declarations");
            self.actuals()?;
        } else if self.scanner.sees("%[@") {
            self.scanner.eat("%");
            self.skip_attributes()?;
        } else if !self.scanner.eat(";") {
            return Err(self.scanner.expected("a declaration or \"%%\""));
        }
        Ok(())
    }

    fn type_in_angles(&mut self) -> Result<Span> {
        self.scanner
            .angled()?
            .ok_or_else(|| self.scanner.expected("a type between \"<\" and \">\""))
    }

    fn level(&mut self, associativity: Associativity) -> Result<()> {
        let names = self.actuals()?.iter().map(|actual| actual.name).collect();
        self.found.levels.push((associativity, names));
        Ok(())
    }

    fn actuals(&mut self) -> Result<Vec<Actual>> {
        let mut actuals = Vec::new();
        while self.sees_actual() {
            actuals.push(self.actual()?);
            self.skip_separators()?;
        }
        Ok(actuals)
    }

    fn rule(&mut self) -> Result<()> {
        let (start, mut is_inline) = (self.scanner.here(), false);
        while let Some(flag @ ("%inline" | "%public")) = self.scanner.word() {
            self.needs_menhir(start, "%inline and %public");
            is_inline |= flag == "%inline";
            self.scanner.eat(flag);
        }
        let name = self.scanner.name().ok_or_else(|| self.scanner.expected("a rule"))?;
        if name.value == "let" {
            return Err(ErrorKind::Unsupported("Rules in menhir's let syntax").at(name.span));
        }
        self.skip_attributes()?;
        self.parameters.clear();
        if self.scanner.eat("(") {
            self.needs_menhir(name.span, "Rules with parameters");
            while self.parameters.is_empty() || self.scanner.eat(",") {
                let name =
                    self.scanner.name().ok_or_else(|| self.scanner.expected("a parameter"))?;
                self.parameters.push(name);
            }
            self.scanner.expect(")")?;
        }
        self.scanner.expect(":")?;
        self.scanner.eat("|");
        let first = self.production()?;
        let branches = self.branches(first)?;
        self.found.rules.push(Rule {
            name,
            parameters: self.parameters.clone(),
            is_inline,
            branches,
        });
        Ok(())
    }

    /// The rest of `a | b { … } | c { … }`, after its `first` production.
    fn branches(&mut self, first: Production) -> Result<Vec<Rc<Branch>>> {
        let (mut branches, mut group) = (Vec::new(), vec![first]);
        loop {
            while self.scanner.eat("|") {
                self.needs_menhir(group[0].span, "Productions that share an action");
                group.push(self.production()?);
            }
            let action = Rc::new(Action::new(self.file, self.scanner.code()?));
            action.menhir_keyword().iter().for_each(|&it| self.needs_menhir(it, "Such keywords"));
            let shared = self.precedence()?;
            branches.extend(group.drain(..).map(|Production { producers, precedence, span }| {
                let span = if producers.is_empty() { action.code.0 } else { span };
                let (precedence, action) = (precedence.or(shared), Rc::clone(&action));
                Rc::new(Branch { producers, precedence, action, span })
            }));
            self.skip_attributes()?;
            while self.scanner.eat(";") {}
            if !self.scanner.eat("|") {
                return Ok(branches);
            }
            group.push(self.production()?);
        }
    }

    fn production(&mut self) -> Result<Production> {
        let (start, mut producers) = (self.scanner.here(), Vec::new());
        let mut precedence = None;
        while self.sees_actual() {
            let binder = self.scanner.attempt(|it| it.name().filter(|_| it.eat("=")));
            binder.iter().for_each(|it| self.needs_menhir(it.span, "Named values"));
            producers.push(Producer { binder, actual: self.actual()? });
            while self.scanner.eat(";") {}
            // ocamlyacc lets it stand between the symbols.
            precedence = self.precedence()?.or(precedence);
        }
        let span = self.scanner.since(start);
        Ok(Production { producers, precedence: self.precedence()?.or(precedence), span })
    }

    fn precedence(&mut self) -> Result<Option<Name>> {
        self.scanner.eat_word("%prec").then(|| self.symbol()).transpose()
    }

    fn sees_actual(&self) -> bool {
        self.scanner.sees("\"") || self.scanner.word().is_some_and(|word| !word.starts_with('%'))
    }

    fn actual(&mut self) -> Result<Actual> {
        let mut actual = Actual { name: self.symbol()?, arguments: Vec::new() };
        if !self.scanner.sees("(*") && self.scanner.eat("(") {
            self.needs_menhir(actual.name.span, "Rules with parameters");
            self.scanner.enter()?;
            while actual.arguments.is_empty() || self.scanner.eat(",") {
                actual.arguments.push(self.argument()?);
            }
            self.scanner.leave(")")?;
        }
        let suffixes = [("?", "option"), ("*", "list"), ("+", "nonempty_list")];
        let mut count = 0;
        while let Some((_, rule)) = suffixes.iter().find(|(sign, _)| self.scanner.eat(sign)) {
            let name = Spanned::new(Symbol::new(rule), self.scanner.since(actual.name.span));
            self.needs_menhir(name.span, "The suffixes ?, * and +");
            actual = Actual { name, arguments: vec![actual] };
            count += 1;
            if count > MOST_SUFFIXES {
                return Err(ErrorKind::TooLarge("nesting").at(name.span));
            }
        }
        self.skip_attributes()?;
        Ok(actual)
    }

    /// An argument that has actions becomes an inlined rule, with the parameters of the one it is in.
    fn argument(&mut self) -> Result<Actual> {
        let start = self.scanner.here();
        self.scanner.eat("|");
        let first = self.production()?;
        if let [Producer { binder: None, actual }] = &first.producers[..]
            && (self.scanner.sees(",") || self.scanner.sees(")"))
        {
            return Ok(actual.clone());
        }
        let branches = self.branches(first)?;
        let name = Symbol::new(&format!("__anonymous_{}", self.found.rules.len()));
        let (name, parameters) =
            (Spanned::new(name, self.scanner.since(start)), self.parameters.clone());
        let arguments =
            parameters.iter().map(|&name| Actual { name, arguments: Vec::new() }).collect();
        self.found.rules.push(Rule { name, parameters, is_inline: true, branches });
        Ok(Actual { name, arguments })
    }

    fn symbol(&mut self) -> Result<Name> {
        let name = self.alias()?.or_else(|| self.scanner.name());
        name.ok_or_else(|| self.scanner.expected("a token or a rule"))
    }

    fn alias(&mut self) -> Result<Option<Name>> {
        if !self.scanner.sees("\"") {
            return Ok(None);
        }
        let span = self.scanner.string()?.span;
        self.needs_menhir(span, "Token aliases");
        Ok(Some(Spanned::new(Symbol::new(&String::from_utf8_lossy(self.file.slice(span))), span)))
    }

    fn skip_separators(&mut self) -> Result<()> {
        self.skip_attributes()?;
        self.scanner.eat(",");
        Ok(())
    }

    fn skip_attributes(&mut self) -> Result<()> {
        while self.scanner.sees("[@") {
            let span = self.scanner.attribute()?;
            self.needs_menhir(span, "Attributes");
        }
        Ok(())
    }

    fn needs_menhir(&mut self, span: Span, features: &'static str) {
        self.found.menhir_only.get_or_insert(Spanned::new(features, span));
    }
}

const MOST_SUFFIXES: usize = 4;

/// A branch that waits for its action.
struct Production {
    producers: Vec<Producer>,
    precedence: Option<Name>,
    span: Span,
}
