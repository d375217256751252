//! Collects instructions, drops those that can't be reached, and resolves jumps.

use crate::runtime::Place;
use crate::runtime::bytecode::{Bytecode, Instruction, Register, SMALL_FRAME, Target};

/// Until `finish`, an instruction's targets are labels: indices into `labels`.
#[derive(Default)]
pub struct Assembler {
    code: Vec<Instruction>,
    places: Vec<Place>,
    /// The place of the instructions that are pushed.
    pub origin: Place,
    labels: Vec<Label>,
    safe_points: Vec<(usize, Register)>,
    /// Where the latest label in use was placed. An instruction there can't merge with the one before.
    entrance: usize,
}

#[derive(Default)]
struct Label {
    position: usize,
    uses: u32,
}

impl Assembler {
    pub fn label(&mut self) -> Target {
        self.labels.push(Label::default());
        self.labels.len() as Target - 1
    }

    /// Places a label, all of whose jumps have been emitted.
    pub fn place(&mut self, label: Target) {
        if self.is_straight()
            && matches!(self.code.last(), Some(Instruction::Jump { target }) if *target == label)
        {
            self.code.pop();
            self.places.pop();
            self.labels[label as usize].uses -= 1;
        }
        let label = &mut self.labels[label as usize];
        label.position = self.code.len();
        if label.uses > 0 {
            self.entrance = self.code.len();
        }
    }

    /// Starts a function or a loop, whose registers end at `top`. Gives a label for jumps back to it.
    pub fn safe_point(&mut self, top: Register) -> Target {
        self.entrance = self.code.len();
        self.safe_points.push((self.entrance, top));
        self.labels.push(Label { position: self.entrance, uses: 0 });
        self.labels.len() as Target - 1
    }

    pub fn push(&mut self, mut instruction: Instruction) {
        if self.is_straight()
            && let Some(last) = self.code.last_mut()
        {
            if !last.falls_through() {
                return;
            }
            if let Some(both) = merge(last, &instruction) {
                *last = both;
                return;
            }
        }
        instruction.change_each_target(|label| self.labels[*label as usize].uses += 1);
        self.code.push(instruction);
        self.places.push(self.origin);
    }

    pub fn jump(&mut self, target: Target) {
        self.push(Instruction::Jump { target });
    }

    /// The code of a function that uses so many registers.
    pub fn finish(mut self, registers: Register) -> Bytecode {
        // A jump to a jump goes straight on, unless it would skip a safe point. Working
        // backwards settles a chain in one pass.
        let mut onward: Vec<usize> = (0..=self.code.len()).collect();
        for (index, instruction) in self.code.iter().enumerate().rev() {
            if let Instruction::Jump { target } = *instruction
                && let position = self.labels[target as usize].position
                && position > index
                && self.safe_points.binary_search_by_key(&index, |&(index, _)| index).is_err()
            {
                onward[index] = onward[position];
            }
        }
        let prologue = usize::from(registers > SMALL_FRAME);
        for instruction in &mut self.code {
            instruction.change_each_target(|label| {
                *label = (prologue + onward[self.labels[*label as usize].position]) as Target
            });
        }
        self.code.splice(..0, (0..prologue).map(|_| Instruction::Reserve { registers }));
        self.places.splice(..0, (0..prologue).map(|_| Place::default()));
        self.safe_points.iter_mut().for_each(|(index, _)| *index += prologue);
        Bytecode { instructions: self.code, places: self.places, safe_points: self.safe_points }
    }

    /// Whether the next instruction can only be reached from the last one.
    fn is_straight(&self) -> bool {
        self.entrance < self.code.len()
    }
}

/// One instruction that does the work of two, saving a dispatch.
fn merge(first: &Instruction, second: &Instruction) -> Option<Instruction> {
    use Instruction::*;
    Some(match (first, second) {
        (&Field { to, block, index }, &Field { to: to2, block: block2, index: index2 }) => {
            Field2 { to: [to, to2], block: [block, block2], index: [index, index2] }
        }
        _ => return None,
    })
}
