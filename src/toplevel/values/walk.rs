//! The walk over a value and its type.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::output::{Output, Subject};
use super::{ValuePrinter, literal};
use crate::control::{descend, interrupt};
use crate::notation::escape;
use crate::runtime::{Heap, Value, View};
use crate::text::Style;
use crate::types::{Builtin, Constructor, Shape, Type, Types};

/// For each name looked up, the extension constructor that it means and that one's identity.
pub type Extensions = FxHashMap<String, Option<(Rc<Constructor>, i64)>>;

pub struct Walked {
    pub out: Output,
    pub unknown_extensions: FxHashSet<String>,
}

pub struct Walk<'a> {
    pub printer: &'a ValuePrinter<'a>,
    pub types: &'a Types,
    pub heap: &'a Heap,
    pub extensions: &'a Extensions,
    pub unknown_extensions: FxHashSet<String>,
    pub out: Output,
    /// How many more parts may be shown, and how many levels below this one.
    steps: i64,
    depth: i64,
    /// The blocks on the way from the root.
    ancestors: FxHashSet<Value>,
}

/// The sole argument of a constructor needs parentheses if it is negative or applies one itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Free,
    Argument,
}

/// Even a string that is past the limit shows this many bytes.
const SHORTEST_PREFIX: i64 = 8;

impl<'a> Walk<'a> {
    pub fn run(
        printer: &'a ValuePrinter<'a>,
        heap: &'a Heap,
        extensions: &'a Extensions,
        value: Value,
        ty: Type,
        depth: i64,
    ) -> Walked {
        let mut walk = Walk {
            printer,
            types: printer.types,
            heap,
            extensions,
            unknown_extensions: FxHashSet::default(),
            out: Output::default(),
            steps: printer.limits.length,
            depth,
            ancestors: FxHashSet::default(),
        };
        walk.acyclic(value, ty, Place::Free);
        walk.out.resume();
        Walked { out: walk.out, unknown_extensions: walk.unknown_extensions }
    }

    pub fn part(&mut self, value: Value, ty: Type, place: Place) {
        self.deeper(|this| this.acyclic(value, ty, place));
    }

    fn acyclic(&mut self, value: Value, ty: Type, place: Place) {
        if !value.is_int() && !self.ancestors.insert(value) {
            return self.placeholder("<cycle>");
        }
        self.value(value, ty, place);
        self.ancestors.remove(&value);
    }

    pub fn value(&mut self, value: Value, ty: Type, place: Place) {
        if !self.step() || self.custom(Subject::Boxed(value), ty) {
            return;
        }
        descend(|| match self.types.shape(ty) {
            Shape::Var(_) | Shape::Universal(_) => self.placeholder("<poly>"),
            Shape::Package(_) => self.placeholder("<module>"),
            Shape::Arrow(_) => self.placeholder("<fun>"),
            Shape::Object(_) => self.placeholder("<obj>"),
            Shape::Poly(body, _) => self.deeper(|this| this.value(value, body, place)),
            Shape::Tuple(parts) => self.tuple(self.fields(value), &parts),
            Shape::Variant(row) => self.tagged(value, &row, place),
            Shape::Constr(path, arguments) => {
                if !self.builtin(value, ty, place) {
                    self.named(value, ty, path, &arguments, place);
                }
            }
        });
    }

    /// Counts one more part, and tells whether the limits allow it.
    fn step(&mut self) -> bool {
        interrupt::poll();
        self.steps = self.steps.saturating_sub(1);
        let is_allowed = self.steps >= 0 && self.depth >= 0;
        if !is_allowed {
            self.out.elide();
        }
        is_allowed
    }

    /// Leaves the value to an installed printer, if one takes its type.
    fn custom(&mut self, subject: Subject, ty: Type) -> bool {
        self.printer
            .find_installed(ty, self.depth)
            .map(|call| self.out.custom(call, subject))
            .is_some()
    }

    /// Tells whether the type is a predefined one that has a notation of its own.
    fn builtin(&mut self, value: Value, ty: Type, place: Place) -> bool {
        let Shape::Constr(path, arguments) = self.types.head(ty) else { return false };
        let Some(builtin) = path.builtin() else { return false };
        match (builtin, self.heap.view(value)) {
            (Builtin::Int, View::Int(number)) => self.number(&number.to_string(), place),
            (Builtin::Float, View::Float(number)) => self.float(number, place),
            (Builtin::Int32, View::BoxedInt(_, number)) => {
                self.number(&format!("{number}l"), place)
            }
            (Builtin::Int64, View::BoxedInt(_, number)) => {
                self.number(&format!("{number}L"), place)
            }
            (Builtin::NativeInt, View::BoxedInt(_, number)) => {
                self.number(&format!("{number}n"), place)
            }
            (Builtin::Char, View::Int(code)) => {
                self.out.styled(Style::String, escape::char_literal(code as u8));
            }
            (Builtin::String, View::String(text)) => {
                self.string(text, escape::readable_string_literal)
            }
            (Builtin::Bytes, View::String(text)) => {
                self.enclosed(place == Place::Argument, |this| {
                    this.out.text("Bytes.of_string ");
                    this.string(text, escape::string_literal);
                })
            }
            (Builtin::List, _) => self.list(value, arguments[0]),
            (Builtin::Array, _) => self.array(value, arguments[0]),
            (Builtin::Lazy, _) => self.lazy(value, arguments[0], place),
            _ => return false,
        }
        true
    }
}

/// Numbers and strings.
impl Walk<'_> {
    pub fn number(&mut self, text: &str, place: Place) {
        let is_negative = text.starts_with('-') || text == "neg_infinity";
        self.enclosed(is_negative && place == Place::Argument, |this| {
            this.out.styled(Style::Number, text)
        });
    }

    pub fn float(&mut self, number: f64, place: Place) {
        self.number(&literal::float(number), place);
    }

    pub fn flat_float(&mut self, number: f64, ty: Type, place: Place) {
        if !self.step() || self.custom(Subject::Float(number), ty) {
            return;
        }
        let shape = self.types.shape(self.types.representation(ty));
        match shape {
            Shape::Constr(path, _) if path == Builtin::Float.path() => self.float(number, place),
            Shape::Constr(path, arguments) => self.wrapped_float(number, path, &arguments, place),
            _ => self.placeholder("<abstr>"),
        }
    }

    pub fn string(&mut self, text: &[u8], quote: fn(&[u8]) -> Vec<u8>) {
        let shown = text.len().min(self.steps.max(SHORTEST_PREFIX) as usize);
        self.out.styled(Style::String, quote(&text[..shown]));
        if shown < text.len() {
            self.out.was_cut = true;
            self.placeholder(&format!("... (* string length {}; truncated *)", text.len()));
        }
    }
}

/// Collections.
impl Walk<'_> {
    fn tuple(&mut self, values: &[Value], types: &[Type]) {
        self.brackets("(", ")", |this| this.parts(values, types));
    }

    pub fn parts(&mut self, values: &[Value], types: &[Type]) {
        for (index, (&value, &ty)) in values.iter().zip(types).enumerate() {
            self.separator(index, ",");
            self.part(value, ty, Place::Free);
        }
    }

    fn list(&mut self, list: Value, element: Type) {
        let mut spine = Vec::new();
        self.brackets("[", "]", |this| {
            let mut rest = list;
            for index in 0.. {
                if this.is_exhausted_at(index) {
                    return;
                }
                let &[head, tail] = this.fields(rest) else { return };
                this.separator(index, ";");
                this.part(head, element, Place::Free);
                if !tail.is_int() && !this.ancestors.insert(tail) {
                    this.separator(index + 1, ";");
                    return this.placeholder("<cycle>");
                }
                spine.push(tail);
                rest = tail;
            }
        });
        for cell in spine {
            self.ancestors.remove(&cell);
        }
    }

    fn array(&mut self, array: Value, element: Type) {
        let (floats, values) = match self.heap.view(array) {
            View::FloatArray(floats) => (floats, &[][..]),
            _ => (&[][..], self.fields(array)),
        };
        self.brackets("[|", "|]", |this| {
            for index in 0.. {
                if this.is_exhausted_at(index) || index == floats.len() + values.len() {
                    return;
                }
                this.separator(index, ";");
                match floats.get(index) {
                    Some(&float) => {
                        this.deeper(|this| this.flat_float(float, element, Place::Free))
                    }
                    None => this.part(values[index], element, Place::Free),
                }
            }
        });
    }

    /// Once the steps have run out, a list or an array ends in `...` even if no element is left.
    fn is_exhausted_at(&mut self, index: usize) -> bool {
        if self.steps < 0 {
            self.separator(index, ";");
            self.out.elide();
        }
        self.steps < 0
    }

    fn lazy(&mut self, value: Value, contents: Type, place: Place) {
        let Some(result) = self.heap.forced(value) else { return self.placeholder("<lazy>") };
        self.application(place, 2, (Style::Keyword, "lazy"), |this| {
            // The collector may have put the result in place of the lazy value.
            let visit = if result == value { Self::value } else { Self::acyclic };
            visit(this, result, contents, Place::Argument);
        });
    }
}

/// Punctuation.
impl<'a> Walk<'a> {
    /// A box in brackets, at whose end printing resumes after an ellipsis.
    pub fn brackets(&mut self, opener: &str, closer: &str, inside: impl FnOnce(&mut Self)) {
        self.out.open(opener.len() as i32);
        self.out.text(opener);
        self.resuming(inside);
        self.out.text(closer);
        self.out.close();
    }

    pub fn resuming(&mut self, inside: impl FnOnce(&mut Self)) {
        let was_skipping = self.out.skipping;
        inside(self);
        if !was_skipping {
            self.out.resume();
        }
    }

    pub fn application(
        &mut self,
        place: Place,
        indent: i32,
        (style, head): (Style, &str),
        arguments: impl FnOnce(&mut Self),
    ) {
        let bare = |this: &mut Self| {
            this.out.open(indent);
            this.out.styled(style, head);
            this.out.space();
            arguments(this);
            this.out.close();
        };
        match place {
            Place::Free => bare(self),
            Place::Argument => self.brackets("(", ")", bare),
        }
    }

    /// Parentheses without a box.
    fn enclosed(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        let [opener, closer] = if is_needed { ["(", ")"] } else { ["", ""] };
        self.out.text(opener);
        inside(self);
        self.out.text(closer);
    }

    /// What goes before the item at `index`.
    pub fn separator(&mut self, index: usize, separator: &str) {
        if index > 0 {
            self.out.text(separator);
            self.out.space();
        }
    }

    pub fn placeholder(&mut self, text: &str) {
        self.out.styled(Style::Faint, text);
    }

    pub fn deeper(&mut self, inside: impl FnOnce(&mut Self)) {
        self.depth -= 1;
        inside(self);
        self.depth += 1;
    }

    /// None if the value is no block, which a program that defeats the types can bring about.
    pub fn fields(&self, value: Value) -> &'a [Value] {
        match self.heap.view(value) {
            View::Block(_, fields) => fields,
            _ => &[],
        }
    }
}
