//! A context-free grammar whose symbols are numbers, the terminals first.

use std::rc::Rc;

use super::syntax::{Associativity, Branch};
use crate::control::interrupt;
use crate::generate::bits::Bits;
use crate::generate::error::{ErrorKind, Result};
use crate::syntax::ast::Name;
use crate::text::Span;

/// The terminal that follows a whole sentence. No lexer gives it.
pub const END: usize = 0;
/// The terminal `error`.
pub const ERROR: usize = 1;

#[derive(Default)]
pub struct Grammar {
    pub symbols: Vec<GrammarSymbol>,
    /// The terminals after this many have a precedence and no `%token`.
    pub token_count: usize,
    pub terminal_count: usize,
    /// In the order of the text, which settles a conflict between two. Then one for each start.
    pub productions: Vec<Production>,
    /// Each start symbol, with the production that accepts it.
    pub starts: Vec<(Name, usize)>,
}

pub struct GrammarSymbol {
    pub name: Name,
    pub ty: Option<Span>,
    pub precedence: Option<Precedence>,
    /// The rest is filled in by [`Grammar::analyse`].
    pub productions: Vec<usize>,
    pub is_nullable: bool,
    /// The terminals that it can start with.
    pub first: Bits,
    /// The length of its shortest sentence, if it has any, and the production that gives that.
    pub shortest: Option<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub struct Precedence {
    /// The higher binds tighter.
    pub level: usize,
    pub associativity: Associativity,
}

pub struct Production {
    /// [`END`] for one that accepts.
    pub head: usize,
    pub body: Vec<usize>,
    pub precedence: Option<Precedence>,
    pub span: Span,
    /// None for one that accepts.
    pub meaning: Option<Rc<Meaning>>,
}

/// How a production computes its value: by the action of a branch, from these.
pub struct Meaning {
    pub branch: Rc<Branch>,
    /// One for each producer of the branch.
    pub operands: Vec<Operand>,
    /// The declared type of the rule, if that is inlined.
    pub ty: Option<Span>,
}

#[derive(Clone)]
pub enum Operand {
    Symbol(usize),
    Inlined(Rc<Meaning>),
}

impl GrammarSymbol {
    pub fn new(name: Name, ty: Option<Span>) -> GrammarSymbol {
        let (precedence, productions, is_nullable, first, shortest) = Default::default();
        GrammarSymbol { name, ty, precedence, productions, is_nullable, first, shortest }
    }
}

impl Grammar {
    pub fn is_terminal(&self, symbol: usize) -> bool {
        symbol < self.terminal_count
    }

    pub fn name(&self, symbol: usize) -> &'static str {
        self.symbols[symbol].name.value.as_str()
    }

    /// The terminals that `symbols` can start with, and whether they can all match nothing.
    pub fn first(&self, symbols: &[usize]) -> (Bits, bool) {
        let mut first = Bits::default();
        let is_nullable = symbols.iter().all(|&symbol| {
            first.add(&self.symbols[symbol].first);
            self.symbols[symbol].is_nullable
        });
        (first, is_nullable)
    }

    /// Finds the least solution of the equations for each symbol's properties.
    pub fn analyse(&mut self) {
        for (number, terminal) in self.symbols[..self.terminal_count].iter_mut().enumerate() {
            terminal.first.insert(number);
            terminal.shortest = Some((1, 0));
        }
        let own = ..self.productions.len() - self.starts.len();
        for (number, production) in self.productions[own].iter().enumerate() {
            self.symbols[production.head].productions.push(number);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            interrupt::poll();
            for (number, Production { head, body, .. }) in
                self.productions[own].iter().enumerate().rev()
            {
                let (first, is_nullable) = self.first(body);
                let length = body.iter().try_fold(0, |sum: usize, &symbol| {
                    Some(sum.saturating_add(self.symbols[symbol].shortest?.0))
                });
                let head = &mut self.symbols[*head];
                has_changed |= head.first.add(&first) || is_nullable && !head.is_nullable;
                head.is_nullable |= is_nullable;
                if let Some(length) =
                    length.filter(|&it| head.shortest.is_none_or(|old| it < old.0))
                {
                    (head.shortest, has_changed) = (Some((length, number)), true);
                }
            }
        }
    }

    /// Rejects the grammars that could make a parser run for ever without reading.
    pub fn check_for_loops(&self) -> Result<()> {
        let is_nullable =
            |symbols: &[usize]| symbols.iter().all(|&it| self.symbols[it].is_nullable);
        for Production { head, body, span, .. } in &self.productions {
            interrupt::poll();
            let name = self.symbols[*head].name.value;
            for index in (0..body.len()).take_while(|&index| is_nullable(&body[..index])) {
                if is_nullable(&body[index + 1..]) && self.leads(body[index], *head, is_nullable) {
                    return Err(ErrorKind::Cyclic(name).at(*span));
                }
                if index > 0 && self.leads(body[index], *head, |_| true) {
                    return Err(ErrorKind::HiddenLeftRecursion(name).at(*span));
                }
            }
        }
        Ok(())
    }

    /// Whether `from` can expand to `to`, followed by symbols that `may_follow`.
    fn leads(&self, from: usize, to: usize, may_follow: impl Fn(&[usize]) -> bool) -> bool {
        let (mut seen, mut pending) = (Bits::from_iter([from]), vec![from]);
        while let Some(symbol) = pending.pop() {
            for &production in &self.symbols[symbol].productions {
                let body = &self.productions[production].body;
                for (index, &next) in body.iter().enumerate() {
                    if !seen.contains(next) && may_follow(&body[index + 1..]) {
                        seen.insert(next);
                        pending.push(next);
                    }
                    if !self.symbols[next].is_nullable {
                        break;
                    }
                }
            }
        }
        seen.contains(to)
    }
}
