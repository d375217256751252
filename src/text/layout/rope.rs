//! How a [`Doc`](super::Doc) is stored.
//!
//! The document of a deep value or type is wrapped in another at each level. Copying it each time
//! would be quadratic, so its commands are kept in short runs that copies share.

use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use super::doc::Command;

/// The size in bytes at which a run is sealed: nothing is added to it again, so it can be shared.
const RUN: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(super) struct Rope {
    sealed: VecDeque<Rc<Run>>,
    last: Run,
}

#[derive(Clone, Debug, Default)]
struct Run {
    commands: Vec<Command>,
    /// The bytes of all the text commands, end to end.
    bytes: Vec<u8>,
}

impl Rope {
    pub fn is_empty(&self) -> bool {
        self.sealed.is_empty() && self.last.commands.is_empty()
    }

    pub fn push(&mut self, command: Command) {
        self.last.commands.push(command);
        self.seal_if_full();
    }

    pub fn push_text(&mut self, text: &[u8], width: i32) {
        self.last.bytes.extend_from_slice(text);
        self.push(Command::Text { length: text.len() as u32, width });
    }

    /// Moves the runs of the shorter of the two, so that deep nesting isn't quadratic.
    pub fn append(&mut self, other: Rope) {
        if self.is_empty() {
            *self = other;
        } else if other.sealed.len() <= self.sealed.len() {
            self.extend_from(&other);
        } else {
            self.seal();
            let prefix = mem::take(&mut mem::replace(self, other).sealed);
            prefix.into_iter().rev().for_each(|run| self.sealed.push_front(run));
        }
    }

    pub fn extend_from(&mut self, other: &Rope) {
        if !other.sealed.is_empty() {
            self.seal();
            self.sealed.extend(other.sealed.iter().cloned());
        }
        self.last.commands.extend_from_slice(&other.last.commands);
        self.last.bytes.extend_from_slice(&other.last.bytes);
        self.seal_if_full();
    }

    /// Each command with its text, which is empty for most.
    pub fn iter(&self) -> impl Iterator<Item = (Command, &[u8])> {
        self.sealed.iter().map(Rc::as_ref).chain([&self.last]).flat_map(|run| {
            run.commands.iter().scan(run.bytes.as_slice(), |unread, &command| match command {
                Command::Text { length, .. } => {
                    Some((command, unread.split_off(..length as usize)?))
                }
                _ => Some((command, &[][..])),
            })
        })
    }

    fn seal_if_full(&mut self) {
        if size_of_val(self.last.commands.as_slice()) + self.last.bytes.len() >= RUN {
            self.seal();
        }
    }

    fn seal(&mut self) {
        if !self.last.commands.is_empty() {
            self.sealed.push_back(Rc::new(self.last.clone()));
            self.last.commands.clear();
            self.last.bytes.clear();
        }
    }
}

impl PartialEq for Rope {
    fn eq(&self, other: &Rope) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Rope {}
