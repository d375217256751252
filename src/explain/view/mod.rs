//! An explanation as data, and its renderings: text, LaTeX, JSON and HTML.
//!
//! A [`View`] is sections of paragraphs, tables and trees. It knows no type system: whoever builds
//! one has already put types and terms into words, and folded what is too long to read.

mod excerpt;
mod html;
mod json;
mod latex;
mod plain;
mod table;
mod text;
mod tree;

pub use excerpt::Excerpt;
pub use json::{Findings, Grading};
pub use table::{Row, Table};
pub use text::{
    LONGEST_FORMULA, Text, abridged, clipped, clipped_to, code, count, formula, prose,
    variable_name,
};
pub use tree::{Hierarchy, Line, Node};

use crate::text::Doc;

pub struct View {
    /// Heads an export. At the prompt the directive says as much.
    title: String,
    subject: Excerpt,
    sections: Vec<Section>,
    /// What a page can play as an animation, in place of the sections.
    pub picture: Option<serde_json::Value>,
    pub grading: Option<Grading>,
}

struct Section {
    heading: Option<String>,
    blocks: Vec<Block>,
}

pub enum Block {
    Paragraph(Text),
    /// Text that has a layout of its own.
    Lines(Doc),
    Table(Table),
    /// Premises above their conclusion, or an outline where that would be too wide.
    Proof(Node),
    /// Children indented below their parent.
    Outline(Node),
}

impl View {
    /// Every span in the view lies within `subject`, or is ignored.
    pub fn new(title: impl Into<String>, subject: Excerpt) -> View {
        let untitled = Section { heading: None, blocks: Vec::new() };
        View {
            title: title.into(),
            subject,
            sections: vec![untitled],
            picture: None,
            grading: None,
        }
    }

    /// Starts a section, to which the next blocks belong.
    pub fn section(&mut self, heading: impl Into<String>) {
        self.sections.push(Section { heading: Some(heading.into()), blocks: Vec::new() });
    }

    pub fn push(&mut self, block: impl Into<Block>) {
        if let Some(section) = self.sections.last_mut() {
            section.blocks.push(block.into());
        }
    }

    /// Puts a paragraph before all else.
    pub fn prepend(&mut self, paragraph: Text) {
        self.sections.insert(0, Section { heading: None, blocks: vec![paragraph.into()] });
    }

    fn sections(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| !section.blocks.is_empty())
    }
}

impl From<Text> for Block {
    fn from(text: Text) -> Block {
        Block::Paragraph(text)
    }
}

impl From<Table> for Block {
    fn from(table: Table) -> Block {
        Block::Table(table)
    }
}
