//! A parser as the text of a module:
//!
//! ```text
//! type token = INT of (int) | PLUS
//! include struct open struct
//!   the tables, the header,
//!   let _parse start lexer lexbuf = a column for each symbol, the actions, and the run
//!   let main lexer lexbuf = …
//!   the trailer
//! end
//! let main = main end
//! ```
//!
//! `open struct` keeps all but the entry points private, and `include struct` does so at a prompt.

use super::action::{Keyword, Part, Subject};
use super::grammar::{ERROR, Grammar, GrammarSymbol, Meaning, Operand};
use super::syntax::Specification;
use super::table::Table;
use super::{Generator, Strategy};
use crate::control::descend;
use crate::generate::error::{ErrorKind, Result};
use crate::generate::table;
use crate::text::{Span, Writer};

const RUNTIME: &str = "CamlinternalParser";
const LONGEST_MODULE: usize = 64 << 20;

pub fn module(
    writer: &mut Writer,
    specification: &Specification,
    grammar: &Grammar,
    table: &Table,
    generator: Generator,
) -> Result<()> {
    let here = grammar.starts[0].0.span;
    let mut emitter = Emitter { writer, grammar, generator, here };
    for (index, &parameter) in specification.parameters.iter().enumerate() {
        emitter.write(if index == 0 { "module Make " } else { "" });
        emitter.parenthesised(parameter);
    }
    let is_functor = !specification.parameters.is_empty();
    emitter.write(if is_functor { " = struct\n" } else { "" });
    emitter.token_type();
    emitter.write("include struct open struct\n");
    emitter.tables(table);
    for &header in &specification.headers {
        emitter.writer.copy(header);
        emitter.write("\n");
    }
    emitter.parse_function()?;
    emitter.entries(table);
    specification.trailers.iter().for_each(|&trailer| emitter.writer.copy(trailer));
    emitter.write("\nend\n");
    emitter.exports();
    emitter.write("end\n");
    emitter.write(if is_functor { "end\n" } else { "" });
    Ok(())
}

struct Emitter<'a> {
    writer: &'a mut Writer,
    grammar: &'a Grammar,
    generator: Generator,
    /// What the text being written stands for.
    here: Span,
}

/// The operands of an action, each with how many symbols of the production come before it.
struct Operands<'a> {
    placed: Vec<(&'a Operand, usize)>,
    /// How many symbols come before the first, and before the end of the last.
    first: usize,
    last: usize,
}

impl Emitter<'_> {
    fn write(&mut self, text: impl AsRef<str>) {
        self.writer.write(self.here, text);
    }

    fn parenthesised(&mut self, span: Span) {
        self.writer.write(span, "( ");
        self.writer.copy(span);
        self.writer.write(span, " )");
    }

    fn token_type(&mut self) {
        let mut tokens = Vec::from_iter(&self.grammar.symbols[ERROR + 1..self.grammar.token_count]);
        if self.generator.is_menhir() {
            tokens.sort_by_key(|token| std::cmp::Reverse(token.name.value.as_str()));
        }
        self.write(if tokens.is_empty() { "type token = |" } else { "type token =" });
        for &GrammarSymbol { name, ty, .. } in tokens {
            self.writer.write(name.span, "\n  | ");
            self.writer.copy(name.span);
            if let Some(ty) = ty {
                self.writer.write(ty, " of ");
                self.parenthesised(ty);
            }
        }
        self.write(if self.generator.is_menhir() { "\nexception Error\n" } else { "\n" });
    }

    /// This comes before the header, whose names could hide those of the tokens.
    fn tables(&mut self, table: &Table) {
        let grammar = self.grammar;
        let shapes =
            Vec::from_iter(grammar.productions.iter().flat_map(|it| [it.head, it.body.len()]));
        let names =
            Vec::from_iter((0..grammar.symbols.len()).map(|it| grammar.name(it))).join("\\n");
        let (rows, shapes) = (table::expression(&table.rows), table::expression(&shapes));
        self.write("open! struct\n[@@@ocaml.warning \"-a\"]\n");
        self.write(format!("let _tables = {RUNTIME}.tables ~rows:{rows} ~productions:{shapes}"));
        self.write(format!(" ~names:\"{names}\" (function"));
        let tokens = grammar.symbols.iter().enumerate().take(grammar.token_count).skip(ERROR + 1);
        for (number, token) in tokens.clone() {
            let argument = if token.ty.is_some() { " _" } else { "" };
            self.write(format!(" | {}{argument} -> {number}", token.name.value));
        }
        self.write(" | (_ : token) -> 0)\n");
        for (number, token) in tokens.filter(|(_, token)| token.ty.is_some()) {
            let name = token.name.value;
            self.write(format!(
                "let _payload_{number} = function {name} value -> value | _ -> assert false\n"
            ));
        }
        self.write(match self.generator {
            Generator::Menhir(_) => "let _error = Error\nend\n",
            _ => "end\nopen! Stdlib.Parsing\nlet _error = Parse_error\n",
        });
        self.write(";;\n");
    }

    /// The columns are made anew for each parse, so an action may call the parser again.
    fn parse_function(&mut self) -> Result<()> {
        let grammar = self.grammar;
        self.write(format!(
            ";;\nlet _parse _start _lexer _lexbuf =\n  let _tokens = {RUNTIME}.column () in\n"
        ));
        for (number, symbol) in grammar.symbols.iter().enumerate().skip(grammar.terminal_count) {
            self.write(format!("  let _column_{number}"));
            if let Some(ty) = symbol.ty {
                self.write(" : ");
                self.parenthesised(ty);
                self.write(format!(" {RUNTIME}.column"));
            }
            self.write(format!(" = {RUNTIME}.column () in\n"));
        }
        self.write("  let _reduce _stack = function\n");
        let outer = self.here;
        for (number, production) in grammar.productions.iter().enumerate() {
            let Some(meaning) = &production.meaning else { continue };
            self.here = production.span;
            self.write(format!(
                "  | {number} -> {RUNTIME}.set _stack _column_{} ",
                production.head
            ));
            self.value(meaning, 0)?;
            self.write("\n");
        }
        self.here = outer;
        let recovery = match self.generator {
            Generator::Menhir(Strategy::Legacy) => "Legacy",
            Generator::Menhir(Strategy::Simplified) => "Simplified",
            Generator::Ocamlyacc | Generator::Either => "Yacc parse_error",
        };
        let column = |&(_, accepting): &(_, usize)| {
            format!("_column_{}", grammar.productions[accepting].body[0])
        };
        let columns = Vec::from_iter(grammar.starts.iter().map(column)).join(", ");
        self.write(format!(
            "  | _ -> () in\n  {RUNTIME}.parse _tables ({RUNTIME}.{recovery}) _error _tokens _reduce \
             _start _lexer _lexbuf;\n  ({columns})\n"
        ));
        Ok(())
    }

    fn entries(&mut self, table: &Table) {
        let starts = &self.grammar.starts;
        for (index, (name, _)) in starts.iter().enumerate() {
            let columns =
                (0..starts.len()).map(|other| if other == index { "column" } else { "_" });
            let (columns, state) = (Vec::from_iter(columns).join(", "), index * table.width);
            self.writer.write(name.span, "let ");
            self.writer.copy(name.span);
            let body =
                format!("let {columns} = _parse {state} lexer lexbuf in {RUNTIME}.result column");
            self.writer.write(name.span, format!(" lexer lexbuf = {body}\n"));
        }
        self.write(";;\n");
    }

    /// ocamlyacc copies a start symbol's type to an interface, where the header's names are unknown.
    fn exports(&mut self) {
        for &(name, accepting) in &self.grammar.starts {
            self.here = name.span;
            self.write(format!("let {}", name.value));
            let ty = self.grammar.symbols[self.grammar.productions[accepting].body[0]].ty;
            if let Some(ty) = ty.filter(|_| self.generator == Generator::Ocamlyacc) {
                self.write(" : (Lexing.lexbuf -> token) -> Lexing.lexbuf -> ");
                self.parenthesised(ty);
            }
            self.write(format!(" = {}\n", name.value));
        }
        // Last, since an action written for ocamlyacc may mean another `Error`.
        if self.generator == Generator::Either {
            self.write("exception Error = Stdlib.Parsing.Parse_error\n");
        }
    }

    /// An action with all that it names bound around it. `first` symbols come before its own.
    fn value(&mut self, meaning: &Meaning, first: usize) -> Result<()> {
        let (branch, operands) = (&meaning.branch, Operands::of(meaning, first));
        let action = &branch.action;
        if self.writer.length() > LONGEST_MODULE {
            return Err(ErrorKind::TooLarge("grammar").at(branch.span));
        }
        self.writer.write(action.code.0, "(");
        // Inlined actions run even if their values are dropped, and see none of this one's names.
        for (index, &(operand, before)) in operands.placed.iter().enumerate() {
            if let Operand::Inlined(inner) = operand {
                self.write(format!("let _inlined_{index} = "));
                descend(|| self.value(inner, before))?;
                self.write(" in ");
            }
        }
        for (index, &(span, keyword)) in action.keywords.iter().enumerate() {
            match keyword {
                Keyword::Value(number) => {
                    self.check_value(meaning, number).map_err(|it| it.at(span))?
                }
                Keyword::Position(part, subject) => {
                    let place = operands
                        .place(meaning, part, subject)
                        .ok_or(ErrorKind::NoSuchSymbol.at(span))?;
                    self.writer.write(span, format!("let _place_{index} = {place} in "));
                }
                Keyword::Underscored(_) | Keyword::SyntaxError => {}
            }
        }
        self.bind_operands(meaning, &operands);
        action.code.enclose(self.writer, |writer| {
            let mut rest = action.code.inside();
            for (index, &(span, keyword)) in action.keywords.iter().enumerate() {
                writer.copy(Span::new(rest.start, span.start));
                rest.start = span.end;
                writer.write(
                    span,
                    match keyword {
                        Keyword::Value(number) => format!(" _{number}"),
                        Keyword::Underscored(number) => format!("_{number}"),
                        Keyword::Position(..) => format!(" _place_{index}"),
                        Keyword::SyntaxError => " (Stdlib.raise _error)".into(),
                    },
                );
            }
            writer.copy(rest);
        });
        if let Some(ty) = meaning.ty {
            self.write(" : ");
            self.parenthesised(ty);
        }
        self.writer.write(action.code.0, ")");
        Ok(())
    }

    /// By a `match`, so that a name that isn't used gets the same warning as with menhir.
    fn bind_operands(&mut self, meaning: &Meaning, operands: &Operands) {
        for (index, (producer, &(operand, before))) in
            meaning.branch.producers.iter().zip(&operands.placed).enumerate()
        {
            let is_mentioned = meaning.branch.action.keywords.iter().any(|&(_, keyword)| {
                matches!(keyword, Keyword::Value(number) | Keyword::Underscored(number) if number == index + 1)
            });
            if producer.binder.is_none() && !is_mentioned {
                continue;
            }
            let get = |column: String| format!("{RUNTIME}.get _stack {column} {}", before + 1);
            let value = match *operand {
                Operand::Inlined(_) => format!("_inlined_{index}"),
                Operand::Symbol(symbol) if !self.grammar.is_terminal(symbol) => {
                    get(format!("_column_{symbol}"))
                }
                Operand::Symbol(token) if self.grammar.symbols[token].ty.is_none() => "()".into(),
                Operand::Symbol(token) => format!("_payload_{token} ({})", get("_tokens".into())),
            };
            self.write(format!("match {value} with "));
            match producer.binder {
                Some(binder) => self.writer.copy(binder.span),
                None => self.write(format!("_{}", index + 1)),
            }
            self.write(" -> ");
            // menhir takes `$startpos(x)` for a use of `x`.
            let is_located = |name| {
                meaning.branch.action.keywords.iter().any(|&(_, keyword)| {
                matches!(keyword, Keyword::Position(_, Subject::Named(located)) if located == name)
            })
            };
            if let Some(binder) = producer.binder.filter(|binder| is_located(binder.value)) {
                self.write(format!("let _ = {} in ", binder.value));
            }
        }
    }

    fn check_value(&self, meaning: &Meaning, number: usize) -> std::result::Result<(), ErrorKind> {
        let producer = number.checked_sub(1).and_then(|index| meaning.branch.producers.get(index));
        match (producer.ok_or(ErrorKind::NoSuchSymbol)?.binder, &meaning.operands[number - 1]) {
            (Some(binder), _) => Err(ErrorKind::NamedValue(binder.value)),
            (None, &Operand::Symbol(symbol))
                if self.generator == Generator::Ocamlyacc
                    && self.grammar.is_terminal(symbol)
                    && self.grammar.symbols[symbol].ty.is_none() =>
            {
                Err(ErrorKind::TokenWithoutValue(self.grammar.symbols[symbol].name.value))
            }
            (None, _) => Ok(()),
        }
    }
}

impl<'a> Operands<'a> {
    fn of(meaning: &'a Meaning, first: usize) -> Operands<'a> {
        let (mut placed, mut last) = (Vec::new(), first);
        for operand in &meaning.operands {
            placed.push((operand, last));
            last = match operand {
                Operand::Symbol(_) => last + 1,
                Operand::Inlined(inner) => descend(|| Operands::of(inner, last).last),
            };
        }
        Operands { placed, first, last }
    }

    /// The code for a keyword such as `$endpos(x)`, unless it names no operand.
    fn place(&self, meaning: &Meaning, part: Part, subject: Subject) -> Option<String> {
        let is_named = |name| {
            meaning
                .branch
                .producers
                .iter()
                .position(|it| it.binder.is_some_and(|it| it.value == name))
        };
        let (start, end) = match subject {
            Subject::Production => self.range(),
            Subject::Text => {
                let ranges = (0..self.placed.len()).filter_map(|index| self.range_of(index));
                let ranges = Vec::from_iter(ranges.map(|(start, end)| format!("{start}, {end}")));
                (
                    format!(
                        "({RUNTIME}.first_start [{}] {})",
                        ranges.join("; "),
                        end_of(self.last)
                    ),
                    end_of(self.last),
                )
            }
            Subject::Numbered(0) => (end_of(self.first), end_of(self.first)),
            Subject::Numbered(number) => self.range_of(number - 1)?,
            Subject::Named(name) => self.range_of(is_named(name)?)?,
        };
        Some(match part {
            Part::Start => start,
            Part::End => end,
            Part::StartOffset => format!("{RUNTIME}.offset {start}"),
            Part::EndOffset => format!("{RUNTIME}.offset {end}"),
            Part::Both => format!("({start}, {end})"),
        })
    }

    /// What matches nothing starts and ends where the symbol before it ends.
    fn range(&self) -> (String, String) {
        (self.range_of(0).map_or_else(|| end_of(self.first), |first| first.0), end_of(self.last))
    }

    fn range_of(&self, index: usize) -> Option<(String, String)> {
        Some(match *self.placed.get(index)? {
            (Operand::Symbol(_), before) => {
                (format!("({RUNTIME}.start_of _stack {})", before + 1), end_of(before + 1))
            }
            (Operand::Inlined(inner), before) => descend(|| Operands::of(inner, before).range()),
        })
    }
}

fn end_of(symbol: usize) -> String {
    format!("({RUNTIME}.end_of _stack {symbol})")
}
