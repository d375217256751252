//! The backtracking machine.

use super::compile::{Case, Program, Step};
use crate::runtime::{Fault, Predefined, Runtime};

/// The choices that may be open at once, which is what a gigabyte holds.
const TRAIL_LIMIT: usize = 1 << 25;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// It is a match too if the text ends where the expression wants more.
    Prefix,
}

/// For each group, where it begins and ends.
type Marks = Vec<Option<usize>>;

pub struct Search<'a> {
    program: &'a Program,
    runtime: &'a Runtime,
    text: &'a [u8],
    extent: Extent,
    marks: Marks,
    /// What to undo or try next after a failure, latest last.
    trail: Vec<Trail>,
}

enum Trail {
    Restore(usize, Option<usize>),
    /// Go on from this step, at each position from `last` back to `first`.
    Retry {
        step: usize,
        first: usize,
        last: usize,
    },
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, runtime: &'a Runtime, text: &'a [u8], extent: Extent) -> Self {
        let marks = vec![None; program.group_marks + program.loop_marks];
        Search { program, runtime, text, extent, marks, trail: Vec::new() }
    }

    /// The groups of a match that starts here. A failure leaves the marks as they were.
    pub fn at(&mut self, start: usize) -> Result<Option<Marks>, Fault> {
        let Program { steps, group_marks, .. } = self.program;
        let (text, mut next, mut at) = (self.text, 0, start);
        while let Some(step) = steps.get(next) {
            let here = next;
            next += 1;
            let holds = match step {
                Step::Byte(_) if at == text.len() && self.extent == Extent::Prefix => break,
                Step::Byte(set) => {
                    at += 1;
                    text.get(at - 1).is_some_and(|&byte| set.contains(byte))
                }
                Step::Bytes(set) => {
                    let first = at;
                    at += text[at..].iter().take_while(|&&byte| set.contains(byte)).count();
                    if at == text.len() && self.extent == Extent::Prefix {
                        break;
                    }
                    if at > first {
                        self.trail.push(Trail::Retry { step: next, first, last: at - 1 });
                    }
                    true
                }
                Step::LineStart => at == 0 || text[at - 1] == b'\n',
                Step::LineEnd => text.get(at).is_none_or(|&byte| byte == b'\n'),
                Step::WordBoundary => self.is_word(at.wrapping_sub(1)) != self.is_word(at),
                Step::Again(group) => match self.group(*group) {
                    None => false,
                    Some(wanted) => {
                        let found = &text[at..text.len().min(at + wanted.len())];
                        let agrees = match self.program.case {
                            Case::Matters => *found == wanted[..found.len()],
                            Case::Ignored => found.eq_ignore_ascii_case(&wanted[..found.len()]),
                        };
                        at += found.len();
                        if agrees && found.len() < wanted.len() && self.extent == Extent::Prefix {
                            break;
                        }
                        agrees && found.len() == wanted.len()
                    }
                },
                Step::MarkGroup(mark) => self.mark(*mark, at),
                Step::MarkLoop(mark) => self.mark(group_marks + mark, at),
                Step::CheckProgress(mark) => self.marks[group_marks + mark] != Some(at),
                Step::Fork(offset) => {
                    let step = here.wrapping_add_signed(*offset);
                    self.trail.push(Trail::Retry { step, first: at, last: at });
                    true
                }
                Step::Jump(offset) => {
                    if self.trail.len() > TRAIL_LIMIT {
                        return Err(Fault::Predefined(Predefined::OutOfMemory));
                    }
                    next = here.wrapping_add_signed(*offset);
                    true
                }
            };
            if !holds {
                // Only Ctrl-C or a signal can end a search that takes exponential time.
                self.runtime.check_stop()?;
                let Some(choice) = self.backtrack() else { return Ok(None) };
                (next, at) = choice;
            }
        }
        self.marks[1] = Some(at);
        Ok(Some(self.marks[..*group_marks].to_vec()))
    }

    /// Always succeeds.
    fn mark(&mut self, mark: usize, at: usize) -> bool {
        self.trail.push(Trail::Restore(mark, self.marks[mark].replace(at)));
        true
    }

    /// The step and the position of the latest choice that is left.
    fn backtrack(&mut self) -> Option<(usize, usize)> {
        loop {
            match self.trail.pop()? {
                Trail::Restore(mark, before) => self.marks[mark] = before,
                Trail::Retry { step, first, last } => {
                    if last > first {
                        self.trail.push(Trail::Retry { step, first, last: last - 1 });
                    }
                    return Some((step, last));
                }
            }
        }
    }

    fn group(&self, number: usize) -> Option<&'a [u8]> {
        let (start, end) = (self.marks[2 * number]?, self.marks[2 * number + 1]?);
        Some(&self.text[start..end.max(start)])
    }

    /// The letters are those of Latin-1.
    fn is_word(&self, at: usize) -> bool {
        self.text.get(at).is_some_and(|&byte| {
            byte.is_ascii_alphanumeric()
                || matches!(byte, b'_' | 0xc0..=0xd6 | 0xd8..=0xf6 | 0xf8..)
        })
    }
}
