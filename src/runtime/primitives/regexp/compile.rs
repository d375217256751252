//! From the text of a regular expression to a program for a backtracking machine, as in Cox's
//! *Regular expression matching: the virtual machine approach* (2009). Back references rule out
//! an automaton.
//!
//! Jumps are relative, so a piece of code can be wrapped in a loop after it has been made.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Matters,
    Ignored,
}

pub struct Program {
    pub steps: Vec<Step>,
    pub case: Case,
    /// Two for each group, the whole match being group 0.
    pub group_marks: usize,
    /// Those that come after the groups', one for each loop whose body can match nothing.
    pub loop_marks: usize,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// Takes one byte of the set.
    Byte(ByteSet),
    /// Takes as many bytes of the set as it can, and gives them back one at a time.
    Bytes(ByteSet),
    LineStart,
    LineEnd,
    WordBoundary,
    /// Takes the text that this group has matched.
    Again(usize),
    /// Notes the position as the start or end of a group.
    MarkGroup(usize),
    MarkLoop(usize),
    /// Fails if nothing was taken since that `MarkLoop`, so that no loop is endless.
    CheckProgress(usize),
    /// Goes on with the next step, and comes back to jump this far if that fails.
    Fork(isize),
    Jump(isize),
}

#[derive(Clone, Copy, Default)]
pub struct ByteSet([u64; 4]);

/// The code of a part of the expression.
#[derive(Default)]
struct Piece {
    steps: Vec<Step>,
    /// Whether every match of it takes at least one byte.
    advances: bool,
}

/// A group whose `\)` is yet to come.
#[derive(Default)]
struct OpenGroup {
    number: usize,
    alternatives: Vec<Piece>,
    sequence: Piece,
}

struct Compiler<'a> {
    rest: &'a [u8],
    case: Case,
    groups: usize,
    loops: usize,
}

/// Fails in the words of OCaml's `Str`.
pub fn compile(text: &[u8], case: Case) -> Result<Program, &'static str> {
    let mut compiler = Compiler { rest: text, case, groups: 1, loops: 0 };
    let (mut current, mut outer) = (OpenGroup::default(), Vec::new());
    while !compiler.rest.is_empty() {
        let atom = if compiler.eat(b"\\|") {
            current.alternatives.push(std::mem::take(&mut current.sequence));
            continue;
        } else if compiler.eat(b"\\(") {
            let inner = OpenGroup { number: compiler.groups, ..OpenGroup::default() };
            compiler.groups += 1;
            outer.push(std::mem::replace(&mut current, inner));
            continue;
        } else if compiler.eat(b"\\)") {
            let around = outer.pop().ok_or("spurious \\) in regular expression")?;
            std::mem::replace(&mut current, around).close()
        } else {
            let step = compiler.atom()?;
            Piece { steps: vec![step], advances: matches!(step, Step::Byte(_)) }
        };
        let Piece { steps, advances } = compiler.repeated(atom);
        current.sequence.steps.extend(steps);
        current.sequence.advances |= advances;
    }
    if !outer.is_empty() {
        return Err("\\( group not closed by \\)");
    }
    let steps = current.close().steps;
    // A group that is only referred to never matches.
    let referred =
        steps.iter().map(|step| if let Step::Again(group) = step { group + 1 } else { 0 });
    let groups = referred.fold(compiler.groups, usize::max);
    Ok(Program { steps, case, group_marks: 2 * groups, loop_marks: compiler.loops })
}

impl OpenGroup {
    fn close(self) -> Piece {
        let advances = self.alternatives.iter().chain([&self.sequence]).all(|it| it.advances);
        let lengths = self.alternatives.iter().map(|it| it.steps.len() + 2);
        let end = 1 + lengths.sum::<usize>() + self.sequence.steps.len();
        let mut steps = vec![Step::MarkGroup(2 * self.number)];
        for alternative in self.alternatives {
            steps.push(Step::Fork(alternative.steps.len() as isize + 2));
            steps.extend(alternative.steps);
            steps.push(Step::Jump((end - steps.len()) as isize));
        }
        steps.extend(self.sequence.steps);
        steps.push(Step::MarkGroup(2 * self.number + 1));
        Piece { steps, advances }
    }
}

impl Compiler<'_> {
    fn eat(&mut self, text: &[u8]) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Where an atom is due, `*`, `+` and `?` stand for themselves.
    fn atom(&mut self) -> Result<Step, &'static str> {
        let (step, rest) = match self.rest {
            [b'.', rest @ ..] => (Step::Byte(self.set([b'\n']).complement()), rest),
            [b'^', rest @ ..] => (Step::LineStart, rest),
            [b'$', rest @ ..] => (Step::LineEnd, rest),
            [b'[', rest @ ..] => {
                self.rest = rest;
                return self.class().map(Step::Byte);
            }
            [b'\\', b'b', rest @ ..] => (Step::WordBoundary, rest),
            [b'\\', digit @ b'1'..=b'9', rest @ ..] => (Step::Again((digit - b'0').into()), rest),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (Step::Byte(self.set([*byte])), rest),
            [] => unreachable!("there is text left"),
        };
        self.rest = rest;
        Ok(step)
    }

    fn class(&mut self) -> Result<ByteSet, &'static str> {
        let is_complement = self.eat(b"^");
        let (mut members, start) = (Vec::new(), self.rest.len());
        while self.rest.len() == start || !self.eat(b"]") {
            let (first, last, rest) = match self.rest {
                [first, b'-', last, rest @ ..] if *last != b']' => (first, last, rest),
                [only, rest @ ..] => (only, only, rest),
                [] => return Err("[ class not closed by ]"),
            };
            members.extend(*first..=*last);
            self.rest = rest;
        }
        let set = self.set(members);
        Ok(if is_complement { set.complement() } else { set })
    }

    fn set(&self, members: impl IntoIterator<Item = u8>) -> ByteSet {
        let mut set = ByteSet::default();
        for byte in members {
            let forms = match self.case {
                Case::Matters => [byte; 2],
                Case::Ignored => [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()],
            };
            forms.into_iter().for_each(|it| set.0[usize::from(it / 64)] |= 1 << (it % 64));
        }
        set
    }

    /// `piece` under the postfix operators that follow it.
    fn repeated(&mut self, mut piece: Piece) -> Piece {
        use Step::{Byte, Bytes, CheckProgress, Fork, Jump, MarkLoop};
        while let [operator @ (b'*' | b'+' | b'?'), rest @ ..] = self.rest {
            self.rest = rest;
            let (body, length, mark) = (&piece.steps[..], piece.steps.len() as isize, self.loops);
            let steps = match (operator, body) {
                (b'?', _) => [&[Fork(length + 1)], body].concat(),
                (b'*', &[Byte(set)]) => vec![Bytes(set)],
                (_, &[Byte(set)]) => vec![Byte(set), Bytes(set)],
                (b'*', _) if piece.advances => {
                    [&[Fork(length + 2)], body, &[Jump(-length - 1)]].concat()
                }
                (_, _) if piece.advances => [body, &[Fork(2), Jump(-length - 1)]].concat(),
                (b'*', _) => {
                    self.loops += 1;
                    let end = [CheckProgress(mark), Jump(-length - 3)];
                    [&[Fork(length + 4), MarkLoop(mark)], body, &end].concat()
                }
                (_, _) => {
                    self.loops += 1;
                    let end = [Fork(4), CheckProgress(mark), MarkLoop(mark), Jump(-length - 3)];
                    [body, &end].concat()
                }
            };
            piece = Piece { steps, advances: piece.advances && *operator == b'+' };
        }
        piece
    }
}

impl ByteSet {
    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    fn complement(self) -> ByteSet {
        ByteSet(self.0.map(|bits| !bits))
    }
}
