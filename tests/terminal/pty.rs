//! mutop in a pseudo-terminal. Every step waits for the screen to show something, never for a time.

use std::fs;
use std::io::{Read, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;
use vt100::{Cell, Screen};

/// Only a test that fails waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// How to start mutop. Its clones share one folder, which is both home and the current one.
#[derive(Clone)]
pub struct Setup {
    home: Rc<TempDir>,
    command: CommandBuilder,
    size: PtySize,
}

pub struct Terminal {
    pub setup: Setup,
    /// Everything that mutop has written.
    pub received: Vec<u8>,
    parser: vt100::Parser,
    output: Receiver<Vec<u8>>,
    input: Box<dyn Write + Send>,
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    command: usize,
}

impl Setup {
    pub fn new() -> Setup {
        let home = Rc::new(TempDir::new().expect("a temporary folder"));
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_mutop"));
        command.env_clear();
        command.cwd(home.path());
        command.env("HOME", home.path());
        command.env("TERM", "xterm-256color");
        Setup { home, command, size: PtySize { rows: 50, cols: 80, ..PtySize::default() } }
    }

    pub fn arguments(mut self, arguments: &[&str]) -> Setup {
        self.command.args(arguments);
        self
    }

    /// Has a shell run `script`, with the path of mutop as `$0`.
    pub fn script(mut self, script: &str) -> Setup {
        self.command.get_argv_mut().splice(..0, ["/bin/sh", "-c", script].map(Into::into));
        self
    }

    pub fn variable(mut self, name: &str, value: &str) -> Setup {
        self.command.env(name, value);
        self
    }

    pub fn size(mut self, columns: u16, rows: u16) -> Setup {
        (self.size.cols, self.size.rows) = (columns, rows);
        self
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Setup {
        self.write(name, contents);
        self
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file is in a folder")).expect("a new folder");
        fs::write(path, contents).expect("a new file");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("a text file")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Starts mutop and waits for its first prompt.
    pub fn start(&self) -> Terminal {
        self.start_with_prompt("mutop # ")
    }

    pub fn start_with_prompt(&self, prompt: &str) -> Terminal {
        let pair = native_pty_system().openpty(self.size).expect("a pseudo-terminal");
        let child = pair.slave.spawn_command(self.command.clone()).expect("mutop starts");
        let mut reader = pair.master.try_clone_reader().expect("its output");
        let (sender, output) = channel();
        thread::spawn(move || {
            let mut block = [0; 1 << 14];
            while let Ok(count @ 1..) = reader.read(&mut block) {
                let _ = sender.send(block[..count].to_vec());
            }
        });
        let mut terminal = Terminal {
            setup: self.clone(),
            received: Vec::new(),
            parser: vt100::Parser::new(positive(self.size.rows), positive(self.size.cols), 0),
            output,
            input: pair.master.take_writer().expect("its input"),
            master: pair.master,
            child,
            command: 0,
        };
        terminal.expect_entry(prompt);
        terminal
    }
}

pub fn start() -> Terminal {
    Setup::new().start()
}

impl Terminal {
    pub fn send(&mut self, keys: &str) -> &mut Terminal {
        self.send_bytes(keys.as_bytes())
    }

    pub fn send_bytes(&mut self, keys: &[u8]) -> &mut Terminal {
        self.input.write_all(keys).expect("mutop reads its input");
        self
    }

    /// As a terminal does: between marks, with a carriage return for each newline.
    pub fn paste(&mut self, text: &str) -> &mut Terminal {
        self.send(&format!("\x1b[200~{}\x1b[201~", text.replace('\n', "\r")))
    }

    /// Enters `text`, and gives the screen once the next prompt is on it.
    pub fn enter(&mut self, text: &str) -> String {
        self.paste(text).accept()
    }

    /// Presses Enter, and gives the screen once the next prompt is on it.
    pub fn accept(&mut self) -> String {
        self.send("\r").next_prompt()
    }

    pub fn next_prompt(&mut self) -> String {
        self.command += 1;
        let number = format!(" {} >", self.command);
        self.wait("the next prompt", |screen| {
            let row = usize::from(screen.cursor_position().0);
            let rows = rows(screen);
            row > 0 && rows[row - 1].contains(&number) && rows[row] == "mutop #"
        });
        self.text()
    }

    pub fn expect(&mut self, text: &str) -> &mut Terminal {
        self.wait(text, |screen| rows(screen).join("\n").contains(text))
    }

    /// Waits until the cursor's row reads `text` up to the cursor.
    pub fn expect_entry(&mut self, text: &str) -> &mut Terminal {
        self.wait(text, |screen| {
            let (row, column) = screen.cursor_position();
            let cells = (0..column).filter_map(|column| screen.cell(row, column));
            let cells = cells.filter(|cell| !cell.is_wide_continuation());
            String::from_iter(
                cells.map(|cell| if cell.has_contents() { cell.contents() } else { " " }),
            ) == text
        })
    }

    /// Looks at the screen only between redraws.
    pub fn wait(&mut self, what: &str, holds: impl Fn(&Screen) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + PATIENCE;
        while self.is_redrawing() || !holds(self.parser.screen()) {
            let bytes =
                self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let bytes = bytes.unwrap_or_else(|_| panic!("never saw {what:?} in:\n{}", self.text()));
            self.parser.process(&bytes);
            self.received.extend(bytes);
        }
        self
    }

    pub fn text(&self) -> String {
        rows(self.parser.screen()).join("\n").trim_end().into()
    }

    /// The first cell of the first place where `text` is shown.
    pub fn cell_of(&self, text: &str) -> Cell {
        cell_of(self.parser.screen(), text)
            .unwrap_or_else(|| panic!("no {text:?} in:\n{}", self.text()))
    }

    pub fn resize(&mut self, columns: u16) {
        self.setup.size.cols = columns;
        self.parser.screen_mut().set_size(positive(self.setup.size.rows), positive(columns));
        self.master.resize(self.setup.size).expect("a new size");
    }

    pub fn status(mut self) -> u32 {
        self.child.wait().expect("mutop ends").exit_code()
    }

    /// A redraw stands between two marks, which ask a terminal to show it all at once.
    fn is_redrawing(&self) -> bool {
        let mark = self.received.windows(8).rfind(|bytes| bytes.starts_with(b"\x1b[?2026"));
        mark.is_some_and(|mark| mark.ends_with(b"h"))
    }
}

/// As when a terminal's window is closed.
impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}

fn positive(length: u16) -> NonZero<u16> {
    NonZero::new(length).expect("a screen has rows and columns")
}

pub fn rows(screen: &Screen) -> Vec<String> {
    screen.rows(0, screen.size().1.get()).map(|row| row.trim_end().into()).collect()
}

/// For rows with no wide character.
pub fn cell_of(screen: &Screen, text: &str) -> Option<Cell> {
    rows(screen).iter().zip(0..).find_map(|(line, row)| {
        screen.cell(row, line[..line.find(text)?].chars().count() as u16).cloned()
    })
}

#[track_caller]
pub fn assert_shows(screen: &str, text: &str) {
    assert!(screen.contains(text), "no {text:?} in:\n{screen}");
}

pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const LEFT: &str = "\x1b[D";
pub const CTRL_C: &str = "\x03";
