//! Running a [`Doc`] through the engine.

use std::fmt;

use super::doc::Command;
use super::{Break, Doc, Engine, Event, Geometry, Style};
use crate::control::interrupt;

/// A stretch of laid-out text, with the innermost style around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub text: Vec<u8>,
    pub style: Option<Style>,
}

enum Output<'a> {
    Text(&'a [u8]),
    Enter(Style),
    Leave(Style),
}

impl Doc {
    /// The text without colour, which puts code in quotes.
    pub fn render(&self, geometry: Geometry) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.lay_out(geometry, &mut |output| match output {
            Output::Text(text) => bytes.extend_from_slice(text),
            Output::Enter(Style::Code) | Output::Leave(Style::Code) => bytes.push(b'"'),
            Output::Enter(_) | Output::Leave(_) => {}
        });
        bytes
    }

    /// The same lines, for a front end to colour. Code has no quotes.
    pub fn pieces(&self, geometry: Geometry) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut styles = Vec::new();
        self.lay_out(geometry, &mut |output| match output {
            Output::Enter(style) => styles.push(style),
            Output::Leave(_) => drop(styles.pop()),
            Output::Text(text) => {
                let style = styles.last().copied();
                match pieces.last_mut() {
                    Some(last) if last.style == style => last.text.extend_from_slice(text),
                    _ => pieces.push(Piece { text: text.to_vec(), style }),
                }
            }
        });
        pieces
    }

    /// The text without colour, and with no line ended for lack of room.
    pub fn to_line(&self) -> String {
        let mut boxed = Doc::new();
        boxed.open(super::BoxKind::Packing, 0);
        boxed.push(self);
        String::from_utf8_lossy(&boxed.render(Geometry::UNBOUNDED)).into_owned()
    }

    fn lay_out(&self, geometry: Geometry, write: &mut dyn FnMut(Output<'_>)) {
        let mut styles = Vec::new();
        let mut engine = Engine::new(geometry);
        for (command, text) in self.0.iter() {
            interrupt::poll();
            match command {
                Command::Limits { margin, max_indent } => {
                    engine.flush();
                    engine
                        .restart(Geometry { margin: margin.into(), max_indent: max_indent.into() });
                }
                Command::Text { width, .. } => engine.text(text, width.into()),
                Command::Open(kind, indent) => engine.open(kind, indent.into()),
                Command::Close => engine.close(),
                Command::Break { spaces, offset } => {
                    engine.break_hint(Break::plain(spaces.into(), offset.into()));
                }
                Command::Newline => engine.force_newline(),
                Command::EndParagraph => {
                    engine.flush();
                    drain(&mut engine, write);
                    write(Output::Text(b"\n"));
                }
                Command::OpenStyle(style) => {
                    styles.push(style);
                    engine.tag(Output::Enter(style));
                }
                Command::CloseStyle => {
                    if let Some(style) = styles.pop() {
                        engine.tag(Output::Leave(style));
                    }
                }
            }
            drain(&mut engine, write);
        }
        engine.flush();
        drain(&mut engine, write);
    }
}

fn drain<'a>(engine: &mut Engine<&'a [u8], Output<'a>>, write: &mut dyn FnMut(Output<'_>)) {
    while let Some(event) = engine.next_event() {
        match event {
            Event::Text(text) => write(Output::Text(text)),
            Event::Newline => write(Output::Text(b"\n")),
            Event::Spaces(count) | Event::Indent(count) => {
                (0..count).for_each(|_| write(Output::Text(b" ")));
            }
            Event::Tag(output) => write(output),
        }
    }
}

/// Renders without colour, at the default margin.
impl fmt::Display for Doc {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&String::from_utf8_lossy(&self.render(Geometry::default())))
    }
}
