//! Directives. The one [`table`] both dispatches them and is what `#help` prints.

mod history;
mod options;
mod printers;
mod show;
mod table;
mod trace;

pub use history::History;
pub use options::ILL_FORMED_WARNINGS;
pub use trace::{Traced, Tracer};

use super::phrase::{Halt, Step};
use super::{Answer, Description, Host, Toplevel, values};
use crate::notation::number;
use crate::syntax::ast::{Directive, DirectiveArgument, LongName, Number};
use crate::text::{Doc, Report, Span, Spanned, Style, closest_names, did_you_mean, doc};

pub struct Section {
    title: &'static str,
    rows: &'static [Row],
}

pub struct Row {
    name: &'static str,
    help: &'static str,
    action: Action,
}

type Handler<Argument> = fn(&mut Toplevel, Argument, &mut dyn Host) -> Step;

/// What a directive does, by the argument that it takes.
#[derive(Clone, Copy)]
pub enum Action {
    Plain(fn(&mut Toplevel, &mut dyn Host) -> Step),
    String(fn(&mut Toplevel, &str, &mut dyn Host) -> Step),
    Integer(Handler<i64>),
    Bool(Handler<bool>),
    /// The name's span stands for its source as a whole, which is all that OCaml says of it.
    Name(fn(&mut Toplevel, &Spanned<LongName>, &mut dyn Host) -> Step),
    /// The text up to the `;;`, which may be empty. The string shows its form in the help.
    Source(&'static str, Handler<Span>),
    /// The string names the feature, in the plural.
    Unsupported(&'static str),
}

pub fn takes_source(name: &str) -> bool {
    find(name).is_some_and(|row| matches!(row.action, Action::Source(..)))
}

pub fn is_supported(name: &str) -> bool {
    find(name).is_some_and(|row| !matches!(row.action, Action::Unsupported(_)))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    rows().map(|row| row.name).filter(|name| is_supported(name))
}

pub fn describe(name: &str) -> Option<Description> {
    find(name).map(|row| Description { signature: row.usage(), summary: Some(row.help.into()) })
}

impl Toplevel {
    pub(super) fn obey(&mut self, directive: &Directive, host: &mut dyn Host) -> Step {
        use DirectiveArgument as Given;
        let name = directive.name.value.as_str();
        let Some(row) = find(name) else {
            let hint =
                did_you_mean(&closest_names(name, names())).map(|hint| doc!("@.@[{}@]", hint));
            return Err(self.misused(host, doc!("Unknown directive {}.{}", Doc::code(name), hint)));
        };
        let given = directive.argument.as_ref();
        match (row.action, given.map(|argument| &argument.value)) {
            (Action::Plain(run), None) => run(self, host),
            (Action::String(run), Some(Given::String(text))) => {
                run(self, &String::from_utf8_lossy(text), host)
            }
            (Action::Integer(run), Some(Given::Integer(number))) => match integer(*number) {
                Ok(integer) => run(self, integer, host),
                Err(fault) => {
                    Err(self.misused(host, doc!("{} for directive {}.", fault, Doc::code(name))))
                }
            },
            (Action::Bool(run), Some(Given::Bool(choice))) => run(self, *choice, host),
            (Action::Name(run), Some(Given::Name(path))) => {
                run(self, &Spanned::new(path.clone(), directive.span.whole_source()), host)
            }
            (Action::Source(_, run), _) => {
                let end = directive.span.end;
                run(self, given.map_or(Span::new(end, end), |argument| argument.span), host)
            }
            (Action::Unsupported(features), _) => {
                Err(self.reject(host, Report::unsupported(directive.name.span, features)))
            }
            (action, given) => {
                let (wanted, given) = (action.argument_in_words(), given_in_words(given));
                let complaint =
                    doc!("Directive {} expects {}, got {}.", Doc::code(name), wanted, given);
                let halt = self.misused(host, complaint);
                let fix = directive.argument.as_ref().and_then(|it| self.fix_for_text(it.span));
                fix.into_iter().for_each(|fix| self.say(host, fix));
                Err(halt)
            }
        }
    }

    fn help(&mut self, host: &mut dyn Host) -> Step {
        let row = |row: &Row| doc!("{}@.  @[<hov>{}@]@.", row.usage(), Doc::words(row.help));
        let section = |section: &Section| {
            let rows: Doc = section.rows.iter().map(row).collect();
            doc!("{}@.{}", Doc::styled(Style::Location, section.title), rows)
        };
        self.show(host, Doc::join(table::SECTIONS.iter().map(section), doc!("@.")))
    }

    /// Gives the answer of a directive that has done its job.
    pub(super) fn show(&mut self, host: &mut dyn Host, answer: Doc) -> Step {
        let start = values::settle_standard_formatter(&mut self.runner);
        self.say(host, Answer::Shown(doc!("{}{}", start, answer)));
        Ok(())
    }

    fn misused(&mut self, host: &mut dyn Host, complaint: Doc) -> Halt {
        self.refuse(host, complaint);
        Halt::Failed
    }
}

impl Row {
    fn usage(&self) -> Doc {
        let argument = match self.action {
            Action::Plain(_) | Action::Unsupported(_) => "",
            Action::String(_) => "<str>",
            Action::Integer(_) => "<int>",
            Action::Bool(_) => "<bool>",
            Action::Name(_) => "<ident>",
            Action::Source(form, _) => form,
        };
        let name = Doc::styled(Style::Keyword, format!("#{}", self.name));
        doc!("{}{}{}", name, if argument.is_empty() { "" } else { " " }, argument)
    }
}

impl Action {
    fn argument_in_words(self) -> Doc {
        match self {
            Action::String(_) => literal("a", "string"),
            Action::Integer(_) => integer_literal(),
            Action::Bool(_) => literal("a", "bool"),
            Action::Name(_) => doc!("an identifier"),
            Action::Plain(_) | Action::Source(..) | Action::Unsupported(_) => doc!("no argument"),
        }
    }
}

fn given_in_words(given: Option<&DirectiveArgument>) -> Doc {
    match given {
        Some(DirectiveArgument::String(_)) => literal("a", "string"),
        Some(DirectiveArgument::Integer(_)) => integer_literal(),
        Some(DirectiveArgument::Bool(_)) => literal("a", "bool"),
        Some(DirectiveArgument::Name(_)) => doc!("an identifier"),
        Some(DirectiveArgument::Source) | None => doc!("no argument"),
    }
}

/// OCaml 5.3 really does call an integer `an "string" literal`, and a pipe gets its bytes.
fn integer_literal() -> Doc {
    literal("an", "string")
}

fn literal(article: &str, ty: &str) -> Doc {
    doc!("{} {} literal", article, Doc::code(ty))
}

fn integer(number: Number) -> Result<i64, &'static str> {
    if number.suffix.is_some() {
        return Err("Wrong integer literal");
    }
    number::parse_integer(number.text.as_bytes(), 63)
        .ok_or("Integer literal exceeds the range of representable integers")
}

fn rows() -> impl Iterator<Item = &'static Row> {
    table::SECTIONS.iter().flat_map(|section| section.rows)
}

fn find(name: &str) -> Option<&'static Row> {
    rows().find(|row| row.name == name)
}
