//! Text that is not laid out yet.

use super::rope::Rope;
use super::{BoxKind, Geometry};
use crate::text::Symbol;

/// A flat sequence of layout commands. Its boxes need not balance until it is rendered.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Doc(pub(super) Rope);

/// What a stretch of text is. How that looks is the front end's choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Error,
    Warning,
    Hint,
    Location,
    /// Code quoted in a sentence. Without colour it gets quotes, which count for no columns.
    Code,
    Keyword,
    /// The name that an answer binds.
    Name,
    Type,
    Constructor,
    Number,
    String,
    /// What stands in for something not shown, like `<fun>` or `...`.
    Faint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Text { length: u32, width: i32 },
    Limits { margin: i32, max_indent: i32 },
    Open(BoxKind, i32),
    Close,
    Break { spaces: i32, offset: i32 },
    Newline,
    EndParagraph,
    OpenStyle(Style),
    CloseStyle,
}

impl Doc {
    pub fn new() -> Doc {
        Doc::default()
    }

    /// Literal text, which need not be UTF-8. It is as wide as it has bytes.
    pub fn text(text: impl AsRef<[u8]>) -> Doc {
        let mut doc = Doc::new();
        doc.push_text(text);
        doc
    }

    /// Code quoted in a sentence.
    pub fn code(code: impl Into<Doc>) -> Doc {
        Doc::styled(Style::Code, code)
    }

    pub fn styled(style: Style, contents: impl Into<Doc>) -> Doc {
        let mut doc = Doc::new();
        doc.0.push(Command::OpenStyle(style));
        doc.push(contents);
        doc.0.push(Command::CloseStyle);
        doc
    }

    pub fn join(items: impl IntoIterator<Item: Into<Doc>>, separator: impl Into<Doc>) -> Doc {
        let separator = separator.into();
        let mut doc = Doc::new();
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                doc.0.extend_from(&separator.0);
            }
            doc.push(item);
        }
        doc
    }

    /// Text that may break at any space.
    pub fn words(text: &str) -> Doc {
        Doc::join(text.split(' '), crate::text::doc!("@ "))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, other: impl Into<Doc>) {
        self.0.append(other.into().0);
    }

    pub fn push_text(&mut self, text: impl AsRef<[u8]>) {
        let text = text.as_ref();
        if !text.is_empty() {
            self.push_sized(text, text.len() as i32);
        }
    }

    /// Appends text that counts for `width` columns.
    pub fn push_sized(&mut self, text: &[u8], width: i32) {
        self.0.push_text(text, width);
    }

    /// Put before a document, overrides the geometry that it is rendered with.
    pub fn limits(geometry: Geometry) -> Doc {
        let (margin, max_indent) = (geometry.margin as i32, geometry.max_indent as i32);
        let mut doc = Doc::new();
        doc.0.push(Command::Limits { margin, max_indent });
        doc
    }

    /// Opens a box whose later lines start `indent` columns to the right of this point.
    pub fn open(&mut self, kind: BoxKind, indent: i32) {
        self.0.push(Command::Open(kind, indent));
    }

    pub fn close(&mut self) {
        self.0.push(Command::Close);
    }

    /// Either `spaces` blanks, or a new line indented by `offset` more than its box asks.
    pub fn break_hint(&mut self, spaces: i32, offset: i32) {
        self.0.push(Command::Break { spaces, offset });
    }

    /// Either one blank or a new line.
    pub fn space(&mut self) {
        self.break_hint(1, 0);
    }
}

impl From<&Doc> for Doc {
    fn from(doc: &Doc) -> Doc {
        doc.clone()
    }
}

impl<T: Into<Doc>> From<Option<T>> for Doc {
    fn from(optional: Option<T>) -> Doc {
        optional.map(Into::into).unwrap_or_default()
    }
}

impl<T: Into<Doc>> FromIterator<T> for Doc {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Doc {
        Doc::join(items, Doc::new())
    }
}

impl From<&str> for Doc {
    fn from(text: &str) -> Doc {
        Doc::text(text)
    }
}

macro_rules! from_displayed {
    ($($source:ty),*) => {$(
        impl From<$source> for Doc {
            fn from(value: $source) -> Doc {
                Doc::text(value.to_string())
            }
        }
    )*};
}

from_displayed!(String, &String, &&str, Symbol, &Symbol, char, usize, &usize, u32, i32, i64);
