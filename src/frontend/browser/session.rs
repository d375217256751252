//! The toplevel behind the page's prompt.

use std::ffi::OsString;

use serde_json::{Value, json};

use super::page::Page;
use super::{status_of, workspace};
use crate::frontend::completion::Context;
use crate::frontend::options::{self, Command};
use crate::frontend::phrases::Pending;
use crate::frontend::streams::{self, Input};
use crate::frontend::{self, start_up};
use crate::system::{Native, System};
use crate::toplevel::{Namespace, Outcome, Toplevel};

pub struct Session {
    toplevel: &'static mut Toplevel,
}

impl Session {
    /// Starts as `mutop` does at a terminal.
    pub fn start(arguments: Vec<OsString>, page: &mut Page) -> Result<(Session, Value), String> {
        let Command::Run(options) = options::parse(arguments)? else {
            return Err("these flags start no toplevel.".into());
        };
        let toplevel = frontend::start(options.settings_for_person(), Input::default().console())?;
        let outcome = start_up::run(&options, toplevel, page);
        let mut session = Session { toplevel };
        let result = session.conclude(outcome, page);
        Ok((session, result))
    }

    /// Runs each phrase on its own, so that one mistake in a paste doesn't cost the rest.
    pub fn enter<'a>(&mut self, text: &'a str, page: &mut Page<'a>) -> Value {
        let mut outcome = Outcome::Done;
        page.entry = text;
        for range in Pending::of(text).all_phrases() {
            page.phrase = range.clone();
            outcome = self.toplevel.enter(text[range].as_bytes(), page);
            if matches!(outcome, Outcome::Exit(_) | Outcome::Interrupted)
                || streams::take_interrupt()
            {
                break;
            }
        }
        self.conclude(outcome, page)
    }

    /// The names that could go on from the end of `text`, and what is typed of them.
    pub fn complete(&mut self, text: &str) -> Value {
        let context = Context::at_end_of(text);
        let candidates = context.candidates(self.toplevel).into_iter();
        let names =
            candidates.map(|name| json!({ "text": name.text, "sort": sort(name.namespace) }));
        json!({ "prefix": context.prefix, "names": Value::from_iter(names) })
    }

    /// The type and the doc line of each of `names`, which are among those that complete `text`.
    pub fn describe(&mut self, text: &str, names: &[&str]) -> Value {
        let context = Context::at_end_of(text);
        let candidates = context.candidates(self.toplevel);
        let describe = |name: &&str| {
            let candidate = candidates.iter().find(|candidate| candidate.text == *name)?;
            let description = context.describe(candidate, self.toplevel)?;
            let signature = description.signature.to_line();
            Some(json!({ "signature": signature, "summary": description.summary }))
        };
        names.iter().map(describe).collect()
    }

    fn conclude(&mut self, outcome: Outcome, page: &mut Page) -> Value {
        if let Outcome::Exit(_) = outcome {
            return status_of(frontend::finish(self.toplevel, outcome, page));
        }
        let folder = Native.current_folder().unwrap_or_default();
        let calculus = self.toplevel.calculus().map(|system| system.name());
        json!({ "calculus": calculus, "folder": workspace::name_on_page(&folder) })
    }
}

fn sort(namespace: Option<Namespace>) -> &'static str {
    match namespace {
        Some(Namespace::Keyword) => "keyword",
        Some(Namespace::Module | Namespace::ModuleType) => "module",
        Some(_) => "name",
        None => "other",
    }
}
