//! The engine behind code that the real `ocamllex` wrote, which installed packages are made of.
//!
//! Its tables are strings of 16-bit numbers. The rows of the transitions are laid over each other:
//! a state's row starts at its `base`, and owns the entries whose `check` names that state. Any
//! program can make such tables, so every index is checked.

use crate::runtime::{Fault, Heap, Value};

primitives! {
    "caml_lex_engine" => |runtime, tables, state, buffer| {
        Engine { heap: &mut runtime.heap, tables, buffer, cells: None }.run(state.as_int())
    },
    "caml_new_lex_engine" => |runtime, tables, state, buffer| {
        let cells = Some(runtime.heap.field(buffer, Field::Cells as usize));
        Engine { heap: &mut runtime.heap, tables, buffer, cells }.run(state.as_int())
    },
}

const END_OF_INPUT: i64 = 256;

/// In a program for the cells, this ends it, or stands for a value that is no other cell's.
const NO_CELL: u8 = 255;

/// The fields of `Lexing.lex_tables`. The last six are for the cells, which hold the places of `as`.
#[derive(Clone, Copy)]
enum Table {
    Base,
    Backtrack,
    Default,
    Transitions,
    Check,
    CodeBase,
    CodeBacktrack,
    CodeDefault,
    CodeTransitions,
    CodeCheck,
    Code,
}

/// The fields of `Lexing.lexbuf` that the engine uses.
#[derive(Clone, Copy)]
enum Field {
    Bytes = 1,
    Length = 2,
    Start = 4,
    Current = 5,
    LastEnd = 6,
    LastCase = 7,
    HasEnded = 8,
    Cells = 9,
}

struct Engine<'a> {
    heap: &'a mut Heap,
    tables: Value,
    buffer: Value,
    cells: Option<Value>,
}

impl Engine<'_> {
    /// Gives the case that matched, or `-1 - state` when the buffer must be refilled first. That
    /// number, given back, resumes.
    fn run(&mut self, first: i64) -> Result<Value, Fault> {
        use Table::*;
        if first >= 0 {
            let here = self.get(Field::Current);
            [(Field::Start, here), (Field::LastEnd, here), (Field::LastCase, -1)]
                .into_iter()
                .for_each(|(field, value)| self.set(field, value));
        }
        let mut state = if first >= 0 { first } else { -1 - first };
        loop {
            if let base @ ..0 = self.entry(Base, state)? {
                self.move_cells(|this| this.entry(CodeBase, state), -1)?;
                return Ok(Value::int(-1 - base));
            }
            let here = self.get(Field::Current);
            if let case @ 0.. = self.entry(Backtrack, state)? {
                self.move_cells(|this| this.entry(CodeBacktrack, state), -1)?;
                self.set(Field::LastEnd, here);
                self.set(Field::LastCase, case);
            }
            let byte = if here < self.get(Field::Length) {
                self.set(Field::Current, here + 1);
                at(self.heap.bytes(self.heap.field(self.buffer, Field::Bytes as usize)), here)?
                    .into()
            } else if self.get(Field::HasEnded) == 1 {
                END_OF_INPUT
            } else {
                return Ok(Value::int(-1 - state));
            };
            let next = self.overlaid([Base, Check, Transitions, Default], state, byte)?;
            if next < 0 {
                self.set(Field::Current, self.get(Field::LastEnd));
                let case = self.get(Field::LastCase);
                return if case < 0 {
                    Err(Fault::failure("lexing: empty token"))
                } else {
                    Ok(Value::int(case))
                };
            }
            let code = |this: &Self| {
                this.overlaid([CodeBase, CodeCheck, CodeTransitions, CodeDefault], state, byte)
            };
            self.move_cells(code, self.get(Field::Current))?;
            if byte == END_OF_INPUT {
                self.set(Field::HasEnded, 0);
            }
            state = next;
        }
    }

    /// Runs a program of pairs: a cell, and the cell to copy into it or else `fresh`.
    fn move_cells(
        &mut self,
        start: impl Fn(&Self) -> Result<i64, Fault>,
        fresh: i64,
    ) -> Result<(), Fault> {
        let Some(cells) = self.cells else { return Ok(()) };
        let mut offset = start(self)?;
        loop {
            let code = self.heap.bytes(self.heap.field(self.tables, Table::Code as usize));
            let target = at(code, offset)?;
            if target == NO_CELL {
                return Ok(());
            }
            let value = match at(code, offset + 1)? {
                NO_CELL => Value::int(fresh),
                source => at(self.heap.fields(cells), source.into())?,
            };
            at(self.heap.fields(cells), target.into())?;
            self.heap.set_field(cells, target.into(), value);
            offset += 2;
        }
    }

    fn overlaid(
        &self,
        [base, check, entries, default]: [Table; 4],
        state: i64,
        byte: i64,
    ) -> Result<i64, Fault> {
        let index = self.entry(base, state)? + byte;
        match self.entry(check, index) {
            Ok(owner) if owner == state => self.entry(entries, index),
            _ => self.entry(default, state),
        }
    }

    fn entry(&self, table: Table, index: i64) -> Result<i64, Fault> {
        let (pairs, _) = self.heap.bytes(self.heap.field(self.tables, table as usize)).as_chunks();
        Ok(i16::from_le_bytes(at(pairs, index)?).into())
    }

    fn get(&self, field: Field) -> i64 {
        self.heap.field(self.buffer, field as usize).as_int()
    }

    fn set(&mut self, field: Field, value: i64) {
        self.heap.set_field(self.buffer, field as usize, Value::int(value));
    }
}

fn at<T: Copy>(items: &[T], index: i64) -> Result<T, Fault> {
    usize::try_from(index)
        .ok()
        .and_then(|index| items.get(index))
        .copied()
        .ok_or_else(Fault::out_of_bounds)
}
