//! The layout engines behind the library's `Format`.
//!
//! A formatter borrows an engine from a pool at its first command and gives it back at its next
//! flush, so formatters need no finaliser. The types `layout`, `command` and `event` of
//! `format.ml` are mirrored here.

use crate::runtime::{Global, Heap, Primitive, Value};
use crate::text::layout::{BoxKind, Break, Engine, Event, Geometry, Spacing};
use crate::text::{Doc, doc};

primitives! {
    "mutop_layout_run" => |runtime, layout, command| {
        Ok(runtime.world.formatters.run(&mut runtime.heap, layout, command))
    },
    "mutop_layout_depth" => |runtime, layout| {
        let lent = engine_number(&runtime.heap, layout);
        Ok(Value::int(lent.map_or(1, |number| runtime.world.formatters.pool[number].depth)))
    },
    "mutop_layout_adopt_standard" => |runtime, layout, drain| {
        let (layout, drain) = (runtime.heap.keep(layout), runtime.heap.keep(drain));
        runtime.world.formatters.standard = Some(Standard { layout, drain });
        Ok(Value::UNIT)
    },
}

/// Notes a number and a value at the current point of the recording, if there is one.
pub static DEFER: Primitive = Primitive {
    name: "mutop_layout_defer",
    arity: 2,
    run: |runtime, arguments| {
        if let Some(Recording { deferred, doc }) = &mut runtime.world.formatters.recording {
            let value = runtime.heap.keep(arguments[1]);
            deferred.push((std::mem::take(doc), arguments[0].as_int() as usize, value));
        }
        Ok(Value::UNIT)
    },
};

#[derive(Default)]
pub struct Formatters {
    pool: Vec<Printer>,
    idle: Vec<usize>,
    standard: Option<Standard>,
    /// Where the last flush of any formatter ended.
    pub flushed_column: i64,
    /// While this is set, it takes the commands meant for `Format.std_formatter`.
    pub recording: Option<Recording>,
}

#[derive(Default)]
pub struct Recording {
    /// Each use of [`DEFER`]: what was printed before it, and its two arguments.
    pub deferred: Vec<(Doc, usize, Global)>,
    /// What was printed after the last.
    pub doc: Doc,
}

/// `Format.std_formatter`
#[derive(Clone, Copy)]
struct Standard {
    layout: Global,
    drain: Global,
}

struct Printer {
    engine: Engine<Box<[u8]>, ()>,
    /// The open boxes, counting those too deep to be shown.
    depth: i64,
}

/// The fields of a `layout`.
mod field {
    pub const ENGINE: usize = 0;
    pub const LINE_IS_BLANK: usize = 1;
    pub const MARGIN: usize = 2;
    pub const MAX_INDENT: usize = 3;
    pub const MAX_BOXES: usize = 4;
    pub const ELLIPSIS: usize = 5;
}

enum Command<'heap> {
    Close,
    ForceNewline,
    IfNewline,
    OpenTabs,
    CloseTabs,
    SetTab,
    Mark,
    Flush { ends_line: bool },
    Restart,
    Resize,
    Text(&'heap [u8], i32),
    Open(BoxKind, i32),
    Break(Break<Box<[u8]>>),
    TabBreak(i32, i32),
}

impl Formatters {
    /// The limits of `Format.std_formatter`, and a function that flushes it to its channel, if the
    /// program has used it.
    pub fn standard(&self, heap: &Heap) -> Option<(Geometry, Value)> {
        let Standard { layout, drain } = self.standard?;
        Some((geometry(heap, heap.global(layout)?), heap.global(drain)?))
    }

    /// Gives the list of the events that the command lets out.
    fn run(&mut self, heap: &mut Heap, layout: Value, command: Value) -> Value {
        let command = Command::read(heap, command);
        if let Some(Recording { doc, .. }) = &mut self.recording
            && self.standard.is_some_and(|standard| heap.global(standard.layout) == Some(layout))
        {
            command.record(doc);
            return Value::UNIT;
        }
        let number = engine_number(heap, layout).unwrap_or_else(|| self.lend(heap, layout));
        let printer = &mut self.pool[number];
        let (mut owner, mut last) = (number as i64, None);
        if let Command::Flush { ends_line } = command {
            self.flushed_column = printer.engine.flush();
            self.idle.push(number);
            (owner, last) = (-1, ends_line.then_some(Event::Newline));
        } else {
            printer.obey(command, heap, layout);
        }
        heap.set_field(layout, field::ENGINE, Value::int(owner));
        heap.set_field(layout, field::LINE_IS_BLANK, Value::bool(printer.engine.line_is_blank));
        let events = std::iter::from_fn(|| printer.engine.next_event()).chain(last);
        let events: Vec<Value> = events.map(|event| event_value(heap, event)).collect();
        heap.new_list(&events)
    }

    fn lend(&mut self, heap: &Heap, layout: Value) -> usize {
        let geometry = geometry(heap, layout);
        let number = self.idle.pop().unwrap_or_else(|| {
            self.pool.push(Printer { engine: Engine::new(geometry), depth: 1 });
            self.pool.len() - 1
        });
        let printer = &mut self.pool[number];
        printer.obey(Command::Restart, heap, layout);
        printer.engine.line_is_blank = heap.field(layout, field::LINE_IS_BLANK).as_bool();
        number
    }
}

impl Printer {
    fn obey(&mut self, command: Command<'_>, heap: &Heap, layout: Value) {
        let Printer { engine, depth } = self;
        let max_boxes = heap.field(layout, field::MAX_BOXES).as_int();
        *depth += i64::from(matches!(command, Command::Open(..) | Command::OpenTabs));
        let shown = *depth < max_boxes;
        match command {
            Command::Restart => {
                *depth = 1;
                engine.restart(geometry(heap, layout));
            }
            Command::Resize => engine.resize(geometry(heap, layout)),
            Command::Mark => engine.tag(()),
            Command::Open(..) if *depth == max_boxes => {
                let ellipsis = heap.bytes(heap.field(layout, field::ELLIPSIS));
                engine.text(ellipsis.into(), ellipsis.len() as i64);
            }
            Command::Close if !shown => *depth -= 1,
            Command::Close if *depth > 1 => {
                *depth -= 1;
                engine.close();
            }
            Command::CloseTabs if shown && *depth > 1 => {
                *depth -= 1;
                engine.close_tabs();
            }
            Command::Text(text, width) if shown => engine.text(text.into(), width.into()),
            Command::Open(kind, indent) if shown => engine.open(kind, indent.into()),
            Command::Break(hint) if shown => engine.break_hint(hint),
            Command::ForceNewline if shown => engine.force_newline(),
            Command::IfNewline if shown => engine.if_newline(),
            Command::OpenTabs if shown => engine.open_tabs(),
            Command::SetTab if shown => engine.set_tab(),
            Command::TabBreak(spaces, offset) if shown => {
                engine.tab_break(spaces.into(), offset.into());
            }
            _ => {}
        }
    }
}

impl Command<'_> {
    fn read(heap: &Heap, command: Value) -> Command<'_> {
        if command.is_int() {
            return match command.as_int() {
                0 => Command::Close,
                1 => Command::ForceNewline,
                2 => Command::IfNewline,
                3 => Command::OpenTabs,
                4 => Command::CloseTabs,
                5 => Command::SetTab,
                6 => Command::Mark,
                7 => Command::Flush { ends_line: false },
                8 => Command::Flush { ends_line: true },
                9 => Command::Restart,
                _ => Command::Resize,
            };
        }
        use BoxKind::{Consistent, Horizontal, Packing, Structural, Vertical};
        let kinds = [Horizontal, Vertical, Consistent, Packing, Structural];
        let (first, second) = (heap.field(command, 0), heap.field(command, 1));
        let spacing = |triple| Spacing {
            before: Some(heap.bytes(heap.field(triple, 0)).into()),
            blanks: columns(heap.field(triple, 1)).into(),
            after: Some(heap.bytes(heap.field(triple, 2)).into()),
        };
        match heap.tag(command) {
            0 => Command::Text(heap.bytes(first), columns(second)),
            1 => Command::Open(kinds[first.as_int() as usize], columns(second)),
            2 => Command::Break(Break::plain(columns(first).into(), columns(second).into())),
            3 => Command::Break(Break { unbroken: spacing(first), broken: spacing(second) }),
            _ => Command::TabBreak(columns(first), columns(second)),
        }
    }

    /// A document has no tab stops, marks or text in its breaks, so those are approximated.
    fn record(self, doc: &mut Doc) {
        match self {
            Command::Text(text, width) => doc.push_sized(text, width),
            Command::Open(kind, indent) => doc.open(kind, indent),
            Command::Close => doc.close(),
            Command::Break(Break { unbroken, broken }) => {
                doc.push_text(unbroken.before.unwrap_or_default());
                doc.break_hint(unbroken.blanks as i32, broken.blanks as i32);
                doc.push_text(unbroken.after.unwrap_or_default());
            }
            Command::TabBreak(spaces, offset) => doc.break_hint(spaces, offset),
            Command::ForceNewline => doc.push(doc!("@\n")),
            Command::Flush { ends_line: true } => doc.push(doc!("@.")),
            _ => {}
        }
    }
}

fn engine_number(heap: &Heap, layout: Value) -> Option<usize> {
    usize::try_from(heap.field(layout, field::ENGINE).as_int()).ok()
}

fn geometry(heap: &Heap, layout: Value) -> Geometry {
    let read = |field| heap.field(layout, field).as_int();
    Geometry { margin: read(field::MARGIN), max_indent: read(field::MAX_INDENT) }
}

/// Clamped, so that the engine's sums cannot overflow.
fn columns(count: Value) -> i32 {
    count.as_int().clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

fn event_value(heap: &mut Heap, event: Event<Box<[u8]>, ()>) -> Value {
    let (tag, argument) = match event {
        Event::Newline => return Value::int(0),
        Event::Tag(()) => return Value::int(1),
        Event::Text(text) => (0, heap.new_string(&text)),
        Event::Spaces(count) => (1, Value::int(count)),
        Event::Indent(count) => (2, Value::int(count)),
    };
    heap.new_block(tag, &[argument])
}
