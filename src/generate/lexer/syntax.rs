//! The text of an `.mll` file, to its rules.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::generate::bits::Bits;
use crate::generate::error::{ErrorKind, Result};
use crate::generate::scanner::{Code, Comments, Scanner};
use crate::syntax::ast::Name;
use crate::text::{Source, Span, Symbol};

const KEYWORDS: [&str; 8] = ["rule", "parse", "shortest", "and", "let", "as", "refill", "eof"];

/// Names let a short text stand for an expression of any size. These bound what it may come to.
const LARGEST: usize = 200_000;
const TALLEST: usize = 1_000;

pub struct Lexer {
    pub header: Option<Code>,
    pub refill: Option<Code>,
    pub entries: Vec<Entry>,
    pub trailer: Option<Code>,
}

/// `rule name parameters = parse cases`
pub struct Entry {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub is_shortest: bool,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub pattern: Rc<Regex>,
    /// Of the pattern.
    pub span: Span,
    pub action: Code,
}

pub struct Regex {
    pub kind: RegexKind,
    size: usize,
    height: usize,
}

pub enum RegexKind {
    Bytes(Bits),
    EndOfInput,
    Sequence(Vec<Rc<Regex>>),
    /// The earlier ones are preferred, which only `as` can tell.
    Choice(Vec<Rc<Regex>>),
    /// Once or more.
    Repeat(Rc<Regex>),
    Bind(Rc<Regex>, Name),
}

impl Regex {
    pub fn has_binding(&self) -> bool {
        matches!(self.kind, RegexKind::Bind(..))
            || self.kind.parts().iter().any(|it| it.has_binding())
    }
}

impl RegexKind {
    pub fn parts(&self) -> &[Rc<Regex>] {
        match self {
            RegexKind::Bytes(_) | RegexKind::EndOfInput => &[],
            RegexKind::Sequence(parts) | RegexKind::Choice(parts) => parts,
            RegexKind::Repeat(part) | RegexKind::Bind(part, _) => std::slice::from_ref(part),
        }
    }
}

pub fn read(file: &Source) -> Result<Lexer> {
    let scanner = Scanner::new(file, Comments::OCaml);
    Reader { scanner, named: FxHashMap::default() }.lexer()
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    named: FxHashMap<Symbol, Rc<Regex>>,
}

impl Reader<'_> {
    fn lexer(&mut self) -> Result<Lexer> {
        let (header, mut refill) = (self.optional_code()?, None);
        while !self.scanner.eat_word("rule") {
            if self.scanner.eat_word("let") {
                let name = self.name().ok_or_else(|| self.scanner.expected("a name"))?;
                self.scanner.expect("=")?;
                let regex = self.regex()?;
                self.named.insert(name.value, regex);
            } else if self.scanner.eat_word("refill") {
                refill = Some(self.scanner.code()?);
            } else {
                return Err(self.scanner.expected("\"let\" or \"rule\""));
            }
        }
        let mut entries = vec![self.entry()?];
        while self.scanner.eat_word("and") {
            entries.push(self.entry()?);
        }
        let trailer = self.optional_code()?;
        if !self.scanner.is_at_end() {
            return Err(self.scanner.expected("\"|\", \"and\" or the end of the file"));
        }
        Ok(Lexer { header, refill, entries, trailer })
    }

    fn optional_code(&mut self) -> Result<Option<Code>> {
        self.scanner.sees("{").then(|| self.scanner.code()).transpose()
    }

    fn entry(&mut self) -> Result<Entry> {
        let name = self.name().ok_or_else(|| self.scanner.expected("the name of a rule"))?;
        let parameters = std::iter::from_fn(|| self.name()).collect();
        self.scanner.expect("=")?;
        let is_shortest = self.scanner.eat_word("shortest");
        if !is_shortest && !self.scanner.eat_word("parse") {
            return Err(self.scanner.expected("\"parse\""));
        }
        self.scanner.eat("|");
        let mut cases = Vec::new();
        while cases.is_empty() || self.scanner.eat("|") {
            let start = self.scanner.here();
            let (pattern, span) = (self.regex()?, self.scanner.since(start));
            cases.push(Case { pattern, span, action: self.scanner.code()? });
        }
        Ok(Entry { name, parameters, is_shortest, cases })
    }

    /// `as` takes all that is to its left, and the result is then the start of what follows.
    fn regex(&mut self) -> Result<Rc<Regex>> {
        let mut first = self.atom()?;
        loop {
            let mut choices = vec![self.sequence(first)?];
            while self.scanner.eat("|") {
                let first = self.atom()?;
                choices.push(self.sequence(first)?);
            }
            let whole = self.joined(choices, RegexKind::Choice)?;
            if !self.scanner.eat_word("as") {
                return Ok(whole);
            }
            let name = self.name().ok_or_else(|| self.scanner.expected("a name"))?;
            first = self.node(RegexKind::Bind(whole, name))?;
        }
    }

    fn sequence(&mut self, first: Rc<Regex>) -> Result<Rc<Regex>> {
        let mut parts = vec![self.with_suffixes(first)?];
        while self.sees_atom() {
            let atom = self.atom()?;
            parts.push(self.with_suffixes(atom)?);
        }
        self.joined(parts, RegexKind::Sequence)
    }

    fn with_suffixes(&mut self, mut regex: Rc<Regex>) -> Result<Rc<Regex>> {
        loop {
            let sign = self.scanner.here();
            regex = if self.scanner.eat("+") {
                self.repeated(regex)?
            } else if self.scanner.eat("*") {
                self.optional(self.node(RegexKind::Repeat(regex))?)?
            } else if self.scanner.eat("?") {
                self.optional(regex)?
            } else if self.scanner.eat("#") {
                let sets = as_set(&regex).zip(as_set(&*self.atom()?));
                let (left, right) = sets.ok_or(ErrorKind::NotACharacterSet.at(sign))?;
                self.node(RegexKind::Bytes(
                    left.iter().filter(|&it| !right.contains(it)).collect(),
                ))?
            } else {
                return Ok(regex);
            };
        }
    }

    fn sees_atom(&self) -> bool {
        ["'", "\"", "[", "("].iter().any(|sign| self.scanner.sees(sign))
            || self.scanner.word().is_some_and(|word| word == "eof" || !KEYWORDS.contains(&word))
    }

    fn atom(&mut self) -> Result<Rc<Regex>> {
        let one = |byte: u8| RegexKind::Bytes(Bits::from_iter([byte.into()]));
        let kind = if self.scanner.eat_word("_") {
            RegexKind::Bytes((0..256).collect())
        } else if self.scanner.eat_word("eof") {
            RegexKind::EndOfInput
        } else if self.scanner.sees("'") {
            one(self.scanner.character()?)
        } else if self.scanner.sees("\"") {
            let bytes = self.scanner.string()?.value;
            let parts =
                bytes.into_iter().map(|byte| self.node(one(byte))).collect::<Result<_>>()?;
            return self.joined(parts, RegexKind::Sequence);
        } else if self.scanner.eat("[") {
            RegexKind::Bytes(self.set()?)
        } else if !self.scanner.sees("(*") && self.scanner.eat("(") {
            return self.parenthesised();
        } else {
            let name = self.name().ok_or_else(|| self.scanner.expected("a regular expression"))?;
            return self.named.get(&name.value).cloned().ok_or_else(|| {
                let known = self.named.keys().copied().collect();
                ErrorKind::Undefined("regular expression", name.value, known).at(name.span)
            });
        };
        self.node(kind)
    }

    fn parenthesised(&mut self) -> Result<Rc<Regex>> {
        self.scanner.enter()?;
        let regex = self.regex()?;
        self.scanner.leave(")")?;
        Ok(regex)
    }

    /// What follows a `[`.
    fn set(&mut self) -> Result<Bits> {
        let (is_negated, mut set) = (self.scanner.eat("^"), Bits::default());
        while set.is_empty() || !self.scanner.eat("]") {
            let first = self.scanner.character()?;
            let last = if self.scanner.eat("-") { self.scanner.character()? } else { first };
            (first.min(last)..=first.max(last)).for_each(|byte| set.insert(byte.into()));
        }
        Ok((0..256).filter(|&byte| set.contains(byte) != is_negated).collect())
    }

    fn name(&mut self) -> Option<Name> {
        self.scanner.word().filter(|word| !KEYWORDS.contains(word))?;
        self.scanner.name()
    }

    /// `r+`. As with ocamllex, only the last round binds variables.
    fn repeated(&self, regex: Rc<Regex>) -> Result<Rc<Regex>> {
        if !regex.has_binding() {
            return self.node(RegexKind::Repeat(regex));
        }
        let earlier = self.optional(self.node(RegexKind::Repeat(self.unbound(&regex)?))?)?;
        self.node(RegexKind::Sequence(vec![earlier, regex]))
    }

    /// The same expression without its `as`.
    fn unbound(&self, regex: &Rc<Regex>) -> Result<Rc<Regex>> {
        let each = |parts: &[Rc<Regex>]| -> Result<Vec<Rc<Regex>>> {
            parts.iter().map(|part| self.unbound(part)).collect()
        };
        match &regex.kind {
            RegexKind::Bytes(_) | RegexKind::EndOfInput => Ok(Rc::clone(regex)),
            RegexKind::Sequence(parts) => self.node(RegexKind::Sequence(each(parts)?)),
            RegexKind::Choice(parts) => self.node(RegexKind::Choice(each(parts)?)),
            RegexKind::Repeat(part) => self.node(RegexKind::Repeat(self.unbound(part)?)),
            RegexKind::Bind(part, _) => self.unbound(part),
        }
    }

    fn optional(&self, regex: Rc<Regex>) -> Result<Rc<Regex>> {
        self.node(RegexKind::Choice(vec![regex, self.node(RegexKind::Sequence(Vec::new()))?]))
    }

    fn joined(
        &self,
        parts: Vec<Rc<Regex>>,
        join: fn(Vec<Rc<Regex>>) -> RegexKind,
    ) -> Result<Rc<Regex>> {
        if let [only] = &parts[..] { Ok(Rc::clone(only)) } else { self.node(join(parts)) }
    }

    fn node(&self, kind: RegexKind) -> Result<Rc<Regex>> {
        let size = 1 + kind.parts().iter().map(|part| part.size).sum::<usize>();
        let height = 1 + kind.parts().iter().map(|part| part.height).max().unwrap_or(0);
        if size > LARGEST || height > TALLEST {
            return Err(ErrorKind::TooLarge("regular expression").at(self.scanner.here()));
        }
        Ok(Rc::new(Regex { kind, size, height }))
    }
}

fn as_set(regex: &Regex) -> Option<Bits> {
    match &regex.kind {
        RegexKind::Bytes(set) => Some(set.clone()),
        RegexKind::Choice(parts) => parts.iter().try_fold(Bits::default(), |mut union, part| {
            union.add(&as_set(part)?);
            Some(union)
        }),
        _ => None,
    }
}
