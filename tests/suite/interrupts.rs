//! Ctrl-C stops each pass within half a second, and costs one phrase and no more.
//!
//! Each test gives one pass far more work than it could finish in that time, and the passes before
//! it very little. So the test fails if that pass stops polling. Time is counted as the processor
//! time that mutop has used, which a loaded machine does not stretch.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fs, thread};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::large::{joined, nested_pairs};
use crate::run::{Folder, QUIET};

/// A phrase works for this long before Ctrl-C: enough to get through the earlier passes.
const HEAD_START: Duration = Duration::from_millis(200);
const PROMPTLY: Duration = Duration::from_millis(500);
/// A toplevel that works this long on an ordinary phrase is stuck.
const PATIENCE: Duration = Duration::from_secs(60);
/// The unit of the times in `/proc`.
const TICK: Duration = Duration::from_millis(10);

/// A toplevel that is given one phrase at a time.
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
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let mut driven = Driven { folder, child, lines };
        let answers = driven.answers(prelude);
        assert!(!answers.contains("Error"), "{answers}");
        driven
    }

    fn answers(&mut self, phrases: &str) -> String {
        self.send(&format!("{phrases}\n#next_answer;;"));
        self.read_until("Unknown directive \"next_answer\".", PATIENCE)
    }

    /// Presses Ctrl-C once `phrase` has worked for `delay`, and waits for it to stop.
    fn interrupt_after(&mut self, phrase: &str, delay: Duration) {
        self.begin(phrase);
        self.interrupt(delay);
    }

    fn begin(&mut self, phrase: &str) {
        // A file is read at once, where a long phrase in the pipe would use up the delay.
        self.folder.write("long.ml", phrase);
        self.answers("");
        self.send("#use \"long.ml\";;\n#next_answer;;");
    }

    fn interrupt(&mut self, delay: Duration) {
        let start = self.time_used();
        while self.time_used() < start + delay {
            if let Some(line) = self.next_line() {
                assert!(!line.contains("next_answer"), "the phrase ended by itself");
            }
        }
        kill(Pid::from_raw(self.child.id() as i32), Signal::SIGINT).expect("mutop is running");
        let said = self.read_until("Unknown directive \"next_answer\".", PROMPTLY);
        assert!(said.ends_with("Interrupted.\n"), "{said}");
    }

    fn send(&mut self, line: &str) {
        let input = self.child.stdin.as_mut().expect("its input is a pipe");
        writeln!(input, "{line}").expect("mutop is reading");
    }

    fn read_until(&mut self, last: &str, allowance: Duration) -> String {
        let (mut before, deadline) = (String::new(), self.time_used() + allowance);
        loop {
            match self.next_line() {
                Some(line) if line.ends_with(last) => return before,
                Some(line) if line.contains("next_answer") => panic!("{last} never came"),
                Some(line) => before += &(line + "\n"),
                None => assert!(self.time_used() <= deadline, "still at work after:\n{before}"),
            }
        }
    }

    fn next_line(&self) -> Option<String> {
        let line = self.lines.recv_timeout(TICK);
        assert_ne!(line, Err(RecvTimeoutError::Disconnected), "mutop has ended");
        line.ok()
    }

    /// The processor time of mutop so far, in its own code and in the kernel.
    fn time_used(&self) -> Duration {
        let status = fs::read_to_string(format!("/proc/{}/stat", self.child.id()));
        let status = status.expect("mutop is running");
        let (_, after_name) = status.rsplit_once(") ").expect("a name in brackets");
        let times = after_name.split(' ').skip(11).take(2);
        TICK * times.map(|ticks| ticks.parse::<u32>().expect("a number")).sum()
    }
}

impl Drop for Driven {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Ctrl-C stops `phrase`, and what was defined before `prelude` is still there.
fn assert_stops(prelude: &str, phrase: &str) {
    let mut toplevel = Driven::start(&format!("let kept = [1; 2];;\n{prelude}"));
    toplevel.interrupt_after(phrase, HEAD_START);
    assert_eq!(toplevel.answers("#calculus ocaml;;\nList.length kept;;"), "- : int = 2\n");
}

/// `let x1 = twice(x0) in let x2 = twice(x1) in …`, which shares all that it repeats.
fn doubling(count: usize, twice: impl Fn(&str) -> String) -> String {
    joined(count, " ", |i| format!("let x{} = {} in", i + 1, twice(&format!("x{i}"))))
}

#[test]
fn parsing_stops() {
    assert_stops("", &"let x = ((((((((y))))))));;\n".repeat(400_000));
}

#[test]
fn type_checking_stops_and_leaves_no_trace() {
    let mut toplevel = Driven::start("let cell = ref [];;");
    let pairs = nested_pairs(40);
    toplevel.interrupt_after(&format!("let late = cell := [1]; {pairs};;"), HEAD_START);
    toplevel.interrupt_after(&format!("#explain cell := [1]; {pairs};;"), HEAD_START);
    assert_eq!(toplevel.answers("cell := ['a']; !cell;;"), "- : char list = ['a']\n");
    assert!(toplevel.answers("late;;").contains("Unbound value \"late\""));
}

#[test]
fn the_check_for_missing_cases_stops() {
    // Each case is about column `i` and its partner in the second half. To see that the cases
    // cover everything, a search from the left has to try every first half.
    const HALF: usize = 26;
    let case = |i: usize, first: &str, second: &str| {
        let column = |j: usize| {
            if j == i {
                first
            } else if j == i + HALF {
                second
            } else {
                "_"
            }
        };
        format!("| {} -> ()", joined(2 * HALF, ",", |j| column(j).into()))
    };
    let cases = joined(HALF, "\n", |i| case(i, "true", "true") + &case(i, "false", "false"));
    let last = case(HALF - 1, "true", "false") + &case(HALF - 1, "false", "true");
    assert_stops("", &format!("let f = function {cases} {last};;"));
}

#[test]
fn compiling_stops() {
    // Each of many nested functions captures each of many variables.
    let all = format!("[| {} |]", joined(30_000, "; ", |i| format!("x{i}")));
    let functions = "fun () -> (); ".repeat(8000);
    let mut toplevel = Driven::start("");
    toplevel.begin(&format!("(fun {all} -> ignore ({functions} {all})) [||];;"));
    // Warnings come once a phrase has been checked, however long that took.
    toplevel.read_until("this pattern-matching is not exhaustive.", PATIENCE);
    toplevel.interrupt(HEAD_START);
}

#[test]
fn printing_a_type_stops() {
    assert_stops("", &format!("{};;", nested_pairs(5)));
}

#[test]
fn printing_a_value_stops() {
    let prelude = "type t = Leaf | Node of t * t;;
        #print_depth 1000000000;;\n#print_length 1000000000;;";
    let tree = doubling(40, |x| format!("Node ({x}, {x})"));
    assert_stops(prelude, &format!("let x0 = Leaf in {tree} x40;;"));
}

#[test]
fn a_running_program_stops() {
    assert_stops("", "while true do () done;;");
    assert_stops("", "let rec spin () = spin () in spin ();;");
}

#[test]
fn a_comparison_stops() {
    assert_stops("", "let rec l = 1 :: l and m = 1 :: m in l = m;;");
}

#[test]
fn an_interrupted_collection_loses_no_data() {
    let mut toplevel = Driven::start("let rows = Array.init 300_000 (fun i -> [i; 1]);;");
    let churn = "while true do
        Array.iteri (fun i row -> rows.(i) <- List.map Fun.id row) rows
        done;;";
    (2..10).for_each(|ticks| toplevel.interrupt_after(churn, ticks * TICK));
    assert_eq!(
        toplevel.answers("Array.fold_left (List.fold_left ( + )) 0 rows;;"),
        "- : int = 45000150000\n"
    );
}

#[test]
fn inference_in_a_calculus_stops() {
    let chain =
        joined(3000, " ", |i| format!("let x{} = if true then x{i} else {{a = x{i}}} in", i + 1));
    assert_stops("#calculus constrained;;", &format!("fun x0 -> {chain} x3000;;"));
}

#[test]
fn evaluation_in_a_calculus_stops() {
    assert_stops("#calculus equational;;", "let rec f x = f x in f 0;;");
}

#[test]
fn a_comparison_in_a_calculus_stops() {
    let record = doubling(40, |x| format!("{{a = {x}; b = {x}}}"));
    assert_stops("#calculus simple;;", &format!("let x0 = 0 in {record} x40 = x40;;"));
}
