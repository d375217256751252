//! The engine of the page in `web/`: mutop as WebAssembly, answering a worker's requests.
//!
//! An engine either holds the [`Session`] behind the prompt, or obeys one command line as the
//! binary would and is thrown away. This module is also the platform of the other front ends:
//! their standard streams lead to the worker.

mod page;
mod session;
#[expect(unsafe_code, reason = "it passes addresses to the page's worker")]
mod worker;
mod workspace;

use std::cell::RefCell;
use std::ffi::OsString;
use std::io;
use std::path::Path;

use serde_json::{Value, json};

use self::page::Page;
use self::session::Session;
use self::workspace::Workspace;
use super::options::{self, Command, Mode, Options};
pub use super::pipe::run as converse;
use super::streams::{self, Output, STOP};
use super::{FAILURE, script, tasks};
use crate::system::{HOME, Native, System};

#[derive(Default)]
struct Engine {
    workspace: Workspace,
    session: Option<Session>,
}

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::new({
        std::panic::set_hook(Box::new(|panic| {
            worker::send(&json!({ "kind": "panicked", "message": panic.to_string() }), &[]);
        }));
        streams::catch_interrupts();
        Engine::default()
    });
}

/// Answers `request` with any number of events, of which the last holds its result.
fn serve(request: &Value, body: &[u8]) {
    streams::take_interrupt();
    let result = ENGINE.with_borrow_mut(|engine| engine.obey(request, body));
    let result = result.unwrap_or_else(|complaint| {
        Output::Errors.print(format!("mutop: {complaint}\n"));
        status_of(FAILURE)
    });
    worker::send(&json!({ "kind": "done", "result": result }), &[]);
}

impl Engine {
    /// Fails with a complaint about the request or its command line.
    fn obey(&mut self, request: &Value, body: &[u8]) -> Result<Value, String> {
        let field = |name: &str| request[name].as_str().unwrap_or_default();
        let list = |name: &str| request[name].as_array().into_iter().flatten();
        let words = |name: &str| Vec::from_iter(list(name).filter_map(Value::as_str));
        let arguments = ["mutop"].into_iter().chain(words("arguments")).map(OsString::from);
        let mut page = Page::new(request["columns"].as_u64().unwrap_or(80) as usize);
        if let Some(folder) = request["folder"].as_str() {
            let _ = Native.set_current_folder(&Path::new(HOME).join(folder));
        }
        let result = match (field("kind"), &mut self.session) {
            ("write", _) => {
                self.workspace.write(field("path"), body);
                return Ok(Value::Null);
            }
            ("remove", _) => {
                self.workspace.remove(field("path"));
                return Ok(Value::Null);
            }
            ("complete", Some(session)) => return Ok(session.complete(field("text"))),
            ("describe", Some(session)) => {
                return Ok(session.describe(field("text"), &words("names")));
            }
            ("enter", Some(session)) => session.enter(field("text"), &mut page),
            ("start", None) => {
                let (session, result) = Session::start(arguments.collect(), &mut page)?;
                self.session = Some(session);
                result
            }
            ("command", None) => status_of(command(arguments.collect(), &mut page)?),
            ("process", None) => status_of(super::run(arguments.collect())),
            (kind, _) => return Err(format!("the request {kind} is out of place.")),
        };
        self.workspace.send_changes();
        Ok(result)
    }
}

/// Obeys a command line that needs no prompt, with its answers shown as the page shows them.
fn command(arguments: Vec<OsString>, page: &mut Page) -> Result<i32, String> {
    let nothing_to_run = || Err("this command line names nothing to run.".into());
    let Command::Run(options) = options::parse(arguments)? else { return nothing_to_run() };
    match &options.mode {
        Mode::Script(script) => script::run_with(script, &options, page),
        Mode::Project(task) => tasks::run_with(task, &options, &mut Vec::new(), page),
        Mode::Interactive | Mode::Emacs => nothing_to_run(),
    }
}

fn status_of(status: i32) -> Value {
    json!({ "status": status })
}

/// Waits for standard input, and reads some. Gives `None` if Stop comes first.
pub fn read_input(buffer: &mut [u8]) -> io::Result<Option<usize>> {
    let count = worker::read(buffer);
    if count.is_none() {
        STOP.interrupt();
    }
    Ok(count)
}

pub fn write(output: Output, bytes: &[u8]) -> io::Result<usize> {
    worker::write(if output == Output::Standard { 1 } else { 2 }, bytes);
    Ok(bytes.len())
}

pub fn serve_emacs(_: &Options) -> Result<i32, String> {
    Err("option '-emacs' is not supported in a browser.".into())
}
