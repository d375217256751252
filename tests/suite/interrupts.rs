//! Ctrl-C, wherever it lands, costs one phrase and no more.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::large::{joined, nested_pairs};
use crate::run::{Folder, QUIET};

/// A toplevel that is silent for this long is stuck.
const PATIENCE: Duration = Duration::from_secs(60);

/// A toplevel that is given one file at a time.
struct Driven {
    folder: Folder,
    child: Child,
    lines: Receiver<String>,
}

impl Driven {
    fn start(prelude: &str) -> Driven {
        let folder = Folder::with(&[]);
        let mut command = folder.command();
        command.args(QUIET).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().expect("mutop starts");
        let output = BufReader::new(child.stdout.take().expect("its output is a pipe"));
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|l| sender.send(l))
        });
        let mut driven = Driven { folder, child, lines };
        driven.answers(prelude);
        driven
    }

    fn answers(&mut self, phrases: &str) -> String {
        self.send(&format!("{phrases}\n#next_answer;;"));
        self.read_until("Unknown directive \"next_answer\".")
    }

    /// Presses Ctrl-C when the endless `phrases` have had `delay` milliseconds.
    fn interrupt(&mut self, phrases: &str, delay: u64) {
        self.folder.write("endless.ml", format!("print_endline \"begun\";;\n{phrases}"));
        self.send("#use \"endless.ml\";;");
        self.read_until("begun");
        thread::sleep(Duration::from_millis(delay));
        kill(Pid::from_raw(self.child.id() as i32), Signal::SIGINT).expect("mutop is running");
        self.read_until("Interrupted.");
    }

    fn send(&mut self, line: &str) {
        let input = self.child.stdin.as_mut().expect("its input is a pipe");
        writeln!(input, "{line}").expect("mutop is reading");
    }

    fn read_until(&mut self, last: &str) -> String {
        let mut before = String::new();
        while let Ok(line) = self.lines.recv_timeout(PATIENCE) {
            assert!(!line.contains("a bug in mutop"), "{before}");
            if line.ends_with(last) {
                return before;
            }
            before += &(line + "\n");
        }
        panic!("{last} never came after:\n{before}");
    }
}

impl Drop for Driven {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

const FOREVER: &str = "while true do () done;;";
const DELAYS: [u64; 5] = [0, 3, 10, 30, 90];

#[test]
fn an_interrupted_check_leaves_no_trace() {
    let mut toplevel = Driven::start("let cell = ref [];;");
    let pairs = nested_pairs(40);
    for delay in DELAYS {
        toplevel.interrupt(&format!("let late = cell := [1]; {pairs};; {FOREVER}"), delay);
        toplevel.interrupt(&format!("#explain cell := [1]; {pairs};; {FOREVER}"), delay);
    }
    assert_eq!(toplevel.answers("cell := ['a']; !cell;;"), "- : char list = ['a']\n");
    assert!(toplevel.answers("late;;").contains("Unbound value \"late\""));
}

#[test]
fn every_pass_can_be_interrupted() {
    let chain = joined(3000, "\n", |i| format!("let x = if x > {i} && x < 9 then x else x + 1 in"));
    let cases = joined(2000, "\n", |i| format!("| Some [{i}; x] -> x"));
    let mut toplevel = Driven::start("let kept = [1; 2];;");
    for phrases in [
        format!("let x = 0 in {chain} x;;"),
        format!("let f = function {cases} in f (Some [0; 0]);;"),
        format!("{};;", nested_pairs(5)),
        "let rec l = 1 :: l and m = 1 :: m in l = m;;".to_owned(),
        "module M = Map.Make (String);; Format.asprintf \"@[%d@]\" M.(cardinal empty);;".to_owned(),
    ] {
        let phrases = phrases + FOREVER;
        DELAYS.into_iter().for_each(|delay| toplevel.interrupt(&phrases, delay));
    }
    assert_eq!(
        toplevel.answers("Format.asprintf \"@[%d@]\" (List.length kept);;"),
        "- : string = \"2\"\n"
    );
}

#[test]
fn an_interrupted_collection_loses_no_data() {
    let mut toplevel = Driven::start("let rows = Array.init 300_000 (fun i -> [i; 1]);;");
    let churn = "while true do
        Array.iteri (fun i row -> rows.(i) <- List.map Fun.id row) rows
        done;;";
    for delay in (0..12).map(|step| step * 9) {
        toplevel.interrupt(churn, delay);
    }
    assert_eq!(
        toplevel.answers("Array.fold_left (List.fold_left ( + )) 0 rows;;"),
        "- : int = 45000150000\n"
    );
}

#[test]
fn a_calculus_can_be_interrupted() {
    let mut toplevel = Driven::start("#calculus equational;;\nlet kept = 7;;");
    toplevel.folder.write("loop.ml", "let rec f x = f x in f 0;;");
    toplevel.send("#calculus ocaml;;");
    toplevel.interrupt("#calculus equational;;\n#use \"loop.ml\";;", 30);
    assert!(toplevel.answers("#calculus equational;;\nkept;;").ends_with("= 7\n"));
}
