//! `ocamllex`: regular expressions with actions, to a deterministic automaton.
//!
//! The file is read ([`syntax`]), its expressions become one program for a nondeterministic machine
//! by Thompson's construction ([`program`]), and the sets of places that this machine can be in become
//! the states of a table ([`automaton`]), which `CamlinternalLexer.scan` follows. That finds the
//! lexeme. The parts of it that `as` names are found afterwards ([`bindings`]).

mod automaton;
mod bindings;
mod program;
mod syntax;

use std::rc::Rc;

use self::automaton::Automaton;
use self::bindings::{Place, Variable};
use self::program::Program;
use self::syntax::{Case, Entry};
use super::error::Result;
use super::scanner::Code;
use super::table;
use crate::text::{Source, SourceMap, Writer};

pub fn generate(sources: &SourceMap, file: &Rc<Source>) -> Result<Rc<Source>> {
    let lexer = syntax::read(file)?;
    let program = Program::new(&lexer.entries)?;
    let automaton = Automaton::new(&program, &lexer.entries)?;
    let variables = |entry: &Entry| {
        Vec::from_iter(entry.cases.iter().map(|case| bindings::variables(&case.pattern)))
    };
    let variables = Vec::from_iter(lexer.entries.iter().map(variables));
    let needs_search = variables.iter().flatten().flatten().any(Variable::needs_search);

    let (mut writer, whole) = (Writer::new(sources, file), file.span_of(0..0));
    let searches = if needs_search { program.table() } else { Vec::new() };
    let [classes, rows, searches] =
        [&program.classes, &automaton.rows, &searches].map(|it| table::expression(it));
    let tables = format!("CamlinternalLexer.tables {classes} {rows} {searches}");
    writer.write(whole, format!("open struct let _tables = {tables} end\n;;\n"));
    lexer.header.iter().for_each(|header| writer.copy(header.inside()));
    if let Some(refill) = lexer.refill {
        writer.write(refill.0, "\nopen struct let _refill = ");
        refill.write(&mut writer);
        writer.write(refill.0, " end");
    }
    for (index, entry) in lexer.entries.iter().enumerate() {
        let keyword = if index == 0 { "let[@ocaml.warning \"-39\"] rec" } else { "and" };
        writer.write(entry.name.span, format!("\n{keyword} "));
        write_heading(&mut writer, entry, automaton.starts[index], lexer.refill);
        for (number, case) in entry.cases.iter().enumerate() {
            let label =
                if number + 1 == entry.cases.len() { "_".into() } else { number.to_string() };
            writer.write(case.span, format!("\n  | {label} -> "));
            write_action(
                &mut writer,
                case,
                &variables[index][number],
                program.starts[index][number],
            );
        }
        writer.write(entry.name.span, ")");
    }
    writer.write(whole, "\n;;\n");
    lexer.trailer.iter().for_each(|trailer| writer.copy(trailer.inside()));
    Ok(writer.finish())
}

/// `name a b lexbuf = (match … with`, for the number of the case that matches.
fn write_heading(writer: &mut Writer, entry: &Entry, state: usize, refill: Option<Code>) {
    let span = entry.name.span;
    for name in [&entry.name].into_iter().chain(&entry.parameters) {
        writer.copy(name.span);
        writer.write(span, " ");
    }
    writer.write(span, "lexbuf = ");
    // As with ocamllex, a parameter that no action uses costs no warning.
    entry.parameters.iter().for_each(|it| writer.write(span, format!("let _ = {} in ", it.value)));
    writer.write(
        span,
        match refill {
            None => format!("(match CamlinternalLexer.scan _tables {state} lexbuf with"),
            Some(_) => format!(
                "CamlinternalLexer.scan_with _refill _tables {state} lexbuf (fun lexbuf -> function"
            ),
        },
    );
}

/// `start` is the place of the case in the program.
fn write_action(writer: &mut Writer, case: &Case, variables: &[Variable], start: usize) {
    if variables.iter().any(Variable::needs_search) {
        let count = variables.len();
        let search = format!("CamlinternalLexer.search _tables {start} {count} lexbuf");
        writer.write(case.span, format!("let _marks = {search} in "));
    }
    for (index, variable) in variables.iter().enumerate() {
        let span = variable.name.span;
        writer.write(span, if index == 0 { "let " } else { "and " });
        writer.copy(span);
        let kind = if variable.is_char { "char" } else { "text" };
        let value = match variable.place {
            Place::Fixed(start, end) => format!("{kind} lexbuf ({start}) ({end})"),
            Place::Varying => format!("marked CamlinternalLexer.{kind} lexbuf _marks {index}"),
            Place::Optional => format!("marked_opt CamlinternalLexer.{kind} lexbuf _marks {index}"),
        };
        let end = if index + 1 == variables.len() { "in " } else { "" };
        writer.write(span, format!(" = CamlinternalLexer.{value} {end}"));
    }
    case.action.write(writer);
}
