//! What is kept of each function so that it can be compiled, inlined or specialised later.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::compile::ir::{Function, Global, Term, Variable};
use crate::runtime::{Heap, Machine, Needs, Procedure, Value};

#[derive(Default)]
pub struct Sources {
    by_procedure: FxHashMap<usize, Rc<Source>>,
    /// While a function is traced, every call goes through its closure, where it can be caught.
    pub are_opaque: bool,
}

pub struct Source {
    pub procedure: Rc<Procedure>,
    pub function: Rc<Function>,
    /// Where each of the function's free variables is found.
    pub environment: Vec<(Variable, Origin)>,
    /// Whether it belongs to a `let rec` that it mentions.
    pub is_recursive: bool,
    /// The number of copies that led to it, by specialising it or inlining a function around it.
    pub generation: u8,
    /// Its size, if it is fit to be inlined.
    pub inline_size: OnceCell<Option<usize>>,
}

#[derive(Clone)]
pub enum Origin {
    Integer(Value),
    Kept(Global),
    /// A field of the closure; and, if it is known to be a closure itself, its procedure.
    Captured(u32, Option<Rc<Procedure>>),
    /// The closure.
    Itself,
}

/// A chain of closures that capture each other can be as long as a list, so copying must stop.
pub const MAX_GENERATION: u8 = 6;

impl Sources {
    pub fn add(&mut self, source: Source) -> Rc<Source> {
        let source = Rc::new(source);
        self.by_procedure.insert(source.procedure.index(), Rc::clone(&source));
        source
    }

    pub fn get(&self, procedure: usize) -> Option<Rc<Source>> {
        self.by_procedure.get(&procedure).cloned()
    }

    /// The source of a closure that is a constant of code in `generation`.
    ///
    /// What such a closure captured is constant too, so it gets a procedure of its own that knows
    /// those values. This is what makes `Map.Make (Int)` call `Int.compare` directly, or inline it.
    pub fn specialise(
        &mut self,
        machine: &mut Machine,
        closure: Value,
        generation: u8,
    ) -> Option<Rc<Source>> {
        let (procedure, captures) = machine.open_closure(closure)?;
        let general = self.get(procedure.index())?;
        if !general.needs_closure() || generation >= MAX_GENERATION {
            return Some(general);
        }
        let captures = captures.to_vec();
        let heap = &mut machine.runtime.heap;
        let environment = general.environment.iter().map(|(variable, origin)| match origin {
            Origin::Captured(field, _) => {
                (*variable, Origin::constant(heap, captures[*field as usize - 1]))
            }
            Origin::Itself => (*variable, Origin::constant(heap, closure)),
            known => (*variable, known.clone()),
        });
        let special = Source {
            environment: environment.collect(),
            procedure: machine.declare(procedure.arity() as u32),
            function: Rc::clone(&general.function),
            is_recursive: general.is_recursive,
            generation: generation + 1,
            inline_size: general.inline_size.clone(),
        };
        machine.redirect(closure, &special.procedure);
        Some(self.add(special))
    }

    /// Has every function compiled anew at its next call.
    pub fn forget_code(&self, machine: &Machine) {
        self.by_procedure.values().for_each(|source| machine.undefine(&source.procedure));
    }
}

impl Source {
    /// Lists what compiling the function, or any inside it, will look at.
    pub fn add_needs(&self, needs: &mut Needs) {
        for (_, origin) in &self.environment {
            match origin {
                Origin::Kept(global) => needs.globals.push(*global),
                Origin::Captured(_, Some(procedure)) => needs.procedures.push(procedure.index()),
                _ => {}
            }
        }
        let mut pending = vec![&self.function.body];
        while let Some(term) = pending.pop() {
            match term {
                Term::Global(global) => needs.globals.push(*global),
                Term::Function(function) => pending.push(&function.body),
                _ => term.for_each_child(|child| pending.push(child)),
            }
        }
    }

    pub fn needs_closure(&self) -> bool {
        self.environment
            .iter()
            .any(|(_, origin)| matches!(origin, Origin::Captured(..) | Origin::Itself))
    }
}

impl Origin {
    pub fn constant(heap: &mut Heap, value: Value) -> Origin {
        if value.is_int() {
            return Origin::Integer(value);
        }
        let global = heap.keep(value);
        heap.weaken(global);
        Origin::Kept(global)
    }
}
