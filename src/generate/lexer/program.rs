//! Regular expressions as a program for a machine that can be in several places at once (Thompson,
//! 1968). `('a' | 'b')+` becomes:
//!
//! ```text
//! 0: accept     1: fork 4, 0     2: read {a}, 1     3: read {b}, 1     4: fork 2, 3
//! ```

use rustc_hash::FxHashMap;

use super::bindings::{self, Variable};
use super::syntax::{Entry, Regex, RegexKind};
use crate::generate::bits::Bits;
use crate::generate::error::{ErrorKind, Result};

/// The end of the input is read as one more byte.
const END_OF_INPUT: usize = 256;
const LONGEST: usize = 1_000_000;

pub struct Program {
    pub instructions: Vec<Instruction>,
    /// For each case of each entry, its first instruction.
    pub starts: Vec<Vec<usize>>,
    /// For each byte, a number that it shares with those that no pattern tells from it.
    pub classes: Vec<usize>,
    pub class_count: usize,
}

/// Each but the last names the instruction that follows it.
pub enum Instruction {
    /// Takes one of these bytes. Once the program is whole, it holds their classes.
    Read(Bits, usize),
    /// Goes both ways, and prefers the first.
    Fork(usize, usize),
    /// Notes the start (`2n`) or the end (`2n + 1`) of variable `n`.
    Mark(usize, usize),
    /// The case of this number has matched.
    Accept(usize),
}

impl Program {
    pub fn new(entries: &[Entry]) -> Result<Program> {
        let (instructions, starts, classes) = (Vec::new(), Vec::new(), vec![0; END_OF_INPUT + 1]);
        let mut program = Program { instructions, starts, classes, class_count: 1 };
        for entry in entries {
            let mut starts = Vec::new();
            for (number, case) in entry.cases.iter().enumerate() {
                let accept = program.add(Instruction::Accept(number));
                starts.push(program.compile(
                    &case.pattern,
                    accept,
                    &bindings::variables(&case.pattern),
                ));
                if program.instructions.len() > LONGEST {
                    return Err(ErrorKind::TooLarge("lexer").at(case.span));
                }
            }
            program.starts.push(starts);
        }
        program.find_classes();
        Ok(program)
    }

    /// For `CamlinternalLexer.search`: three numbers for each instruction, and after them a row of
    /// zeros and ones for each set of classes.
    pub fn table(&self) -> Vec<usize> {
        let (mut table, mut sets) = (Vec::new(), Vec::new());
        let mut rows = FxHashMap::default();
        for instruction in &self.instructions {
            table.extend(match *instruction {
                Instruction::Read(ref set, next) => {
                    let row = rows.entry(set).or_insert_with(|| {
                        sets.extend((0..self.class_count).map(|it| usize::from(set.contains(it))));
                        3 * self.instructions.len() + sets.len() - self.class_count
                    });
                    [0, *row, next]
                }
                Instruction::Fork(first, second) => [1, first, second],
                Instruction::Mark(mark, next) => [2, mark, next],
                Instruction::Accept(_) => [3, 0, 0],
            });
        }
        [table, sets].concat()
    }

    /// Gives the first instruction of code that matches `regex`, and then goes to `next`.
    fn compile(&mut self, regex: &Regex, next: usize, variables: &[Variable]) -> usize {
        match &regex.kind {
            RegexKind::Bytes(set) => self.add(Instruction::Read(set.clone(), next)),
            RegexKind::EndOfInput => {
                self.add(Instruction::Read(Bits::from_iter([END_OF_INPUT]), next))
            }
            RegexKind::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next, variables))
            }
            RegexKind::Choice(parts) => {
                let starts =
                    Vec::from_iter(parts.iter().map(|it| self.compile(it, next, variables)));
                let fork = |second, first| self.add(Instruction::Fork(first, second));
                starts.into_iter().rev().reduce(fork).unwrap_or(next)
            }
            RegexKind::Repeat(body) => {
                let fork = self.add(Instruction::Fork(next, next));
                let start = self.compile(body, fork, variables);
                self.instructions[fork] = Instruction::Fork(start, next);
                start
            }
            RegexKind::Bind(inner, name) => {
                let number = variables.iter().take_while(|it| it.name.value != name.value).count();
                let end = self.add(Instruction::Mark(2 * number + 1, next));
                let start = self.compile(inner, end, variables);
                self.add(Instruction::Mark(2 * number, start))
            }
        }
    }

    fn add(&mut self, instruction: Instruction) -> usize {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Splits the classes by each set in turn, and then rewrites the sets as sets of classes.
    fn find_classes(&mut self) {
        let mut sets = FxHashMap::default();
        for instruction in &self.instructions {
            if let Instruction::Read(set, _) = instruction
                && sets.insert(set.clone(), Bits::default()).is_none()
            {
                let mut halves = FxHashMap::default();
                for (byte, class) in self.classes.iter_mut().enumerate() {
                    let fresh = halves.len();
                    *class = *halves.entry((*class, set.contains(byte))).or_insert(fresh);
                }
                self.class_count = halves.len();
            }
        }
        for (set, classes) in &mut sets {
            *classes = set.iter().map(|byte| self.classes[byte]).collect();
        }
        for instruction in &mut self.instructions {
            if let Instruction::Read(set, _) = instruction {
                *set = sets[set].clone();
            }
        }
    }
}
