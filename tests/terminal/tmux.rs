//! mutop in tmux, which folds rows in its own way. Where there is no tmux, this is skipped.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::pty::{PATIENCE, Setup};

/// A server of the test's own, on a socket in its home.
struct Tmux(Setup);

impl Tmux {
    fn run(&self, arguments: &[&str]) -> Option<String> {
        let mut command = Command::new("tmux");
        command.args(["-u", "-f", "/dev/null", "-S"]).arg(self.0.path("socket")).args(arguments);
        command.env("HOME", self.0.path("")).env_remove("XDG_STATE_HOME");
        Some(String::from_utf8_lossy(&command.output().ok()?.stdout).into())
    }

    /// The screen and the scrollback, once the bar for `List.ma` is whole at this width.
    fn text_at(&self, columns: usize) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let text = self.run(&["capture-pane", "-p", "-S", "-"]).expect("tmux runs");
            let is_bar = |row: &str| row.starts_with("│map│map2│") && row.ends_with(" │");
            if text.lines().any(|row| is_bar(row) && row.chars().count() == columns) {
                return text;
            }
            assert!(Instant::now() < deadline, "no bar of {columns} columns in:\n{text}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        self.run(&["kill-server"]);
    }
}

#[test]
fn narrowing_leaves_one_prompt_even_in_the_scrollback() {
    let tmux = Tmux(Setup::new());
    let mutop = env!("CARGO_BIN_EXE_mutop");
    if tmux.run(&["new-session", "-d", "-x", "150", "-y", "40", mutop, "-no-version"]).is_none() {
        return eprintln!("skipped: tmux is not installed");
    }
    while tmux
        .run(&["capture-pane", "-p"])
        .is_some_and(|text| !text.contains('└') && !text.is_empty())
    {
        std::thread::sleep(Duration::from_millis(20));
    }
    tmux.run(&["send-keys", "List.ma"]);
    tmux.text_at(150);
    for columns in [50, 35, 120, 60] {
        tmux.run(&["resize-window", "-x", &columns.to_string()]);
        let text = tmux.text_at(columns);
        let counts = ["command 0", "mutop #", "┌"].map(|part| text.matches(part).count());
        assert_eq!(counts, [1, 1, 1], "at {columns} columns:\n{text}");
    }
}
