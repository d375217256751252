//! Times the prompt in a pseudo-terminal, from sending keys until the screen shows their effect.
//!
//! `cargo bench --bench prompt`. Each time includes that of the terminal emulator in this process.

#[expect(dead_code, reason = "the tests use the rest of their driver")]
#[path = "../tests/terminal/pty.rs"]
mod pty;

use std::time::{Duration, Instant};

use pty::{CTRL_C, Setup, Terminal};

const ROUNDS: usize = 21;

fn main() {
    let bindings: String = (0..10_000).map(|n| format!("let value_{n} = {n}\n")).collect();
    let mut terminal = Setup::new().file(".ocamlinit", bindings).start();
    println!("| at the prompt, with 10,000 bindings | median | slowest |\n|---|--:|--:|");
    report("a paste of 1,000 lines", (0..ROUNDS).map(|_| paste(&mut terminal)).collect());
    let rounds: Vec<Vec<Duration>> = (0..ROUNDS).map(|_| keystrokes(&mut terminal)).collect();
    report("a keystroke", rounds.concat());
    report("a keystroke that matches every binding", rounds.iter().map(|keys| keys[0]).collect());
}

fn paste(terminal: &mut Terminal) -> Duration {
    let line = |n: usize| format!("let twice_{n} x =\t(x, \"line {n}\") (* a comment *);;\n");
    let text: String = (1..1000).map(line).collect();
    let start = Instant::now();
    terminal.paste(&(text + "the_end")).expect_entry("the_end");
    let time = start.elapsed();
    drop_entry(terminal);
    time
}

fn keystrokes(terminal: &mut Terminal) -> Vec<Duration> {
    let entry = "value_123 + List.length [value_4]";
    let keystroke = |typed: usize| {
        let start = Instant::now();
        terminal.send(&entry[typed..=typed]).expect_entry(&format!("mutop # {}", &entry[..=typed]));
        start.elapsed()
    };
    let times = (0..entry.len()).map(keystroke).collect();
    drop_entry(terminal);
    times
}

fn drop_entry(terminal: &mut Terminal) {
    terminal.send(CTRL_C).expect_entry("mutop # ");
}

fn report(work: &str, mut times: Vec<Duration>) {
    times.sort();
    let milliseconds = |index: usize| times[index].as_secs_f64() * 1000.0;
    let (median, slowest) = (milliseconds(times.len() / 2), milliseconds(times.len() - 1));
    println!("| {work} | {median:.2} ms | {slowest:.2} ms |");
}
