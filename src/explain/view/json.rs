//! A view as JSON: all of it for a page to draw, or its findings for a grader.
//!
//! `web/src/pictures/view.ts` has the types of the first.

use serde_json::{Value, json};

use super::text::Face;
use super::{Block, Node, Row, Table, Text, View};

/// What inference found. It is worked out only when it is asked for, since it is never abridged.
pub type Grading = Box<dyn Fn() -> Findings>;

#[derive(Clone)]
pub struct Findings {
    /// The type that the rules give the term before anything is solved, if they got that far.
    pub pretype: Option<String>,
    pub constraints: Vec<[String; 2]>,
    pub ty: Option<String>,
}

impl View {
    pub fn to_json(&self) -> Value {
        let sections = self.sections().map(|section| {
            let blocks: Vec<Value> = section.blocks.iter().map(|it| self.json_block(it)).collect();
            json!({"heading": section.heading, "blocks": blocks})
        });
        json!({
            "title": self.title,
            "source": self.subject.text(),
            "sections": sections.collect::<Vec<_>>(),
            "picture": self.picture,
        })
    }

    /// What `#export "f.json"` writes: the findings of inference, or else the whole view.
    pub fn to_json_file(&self) -> String {
        let Some(Findings { pretype, constraints, ty }) = self.grading.as_ref().map(|it| it())
        else {
            return format!("{}\n", self.to_json());
        };
        let pair = |[left, right]: &[String; 2]| format!("[{}, {}]", json!(left), json!(right));
        let constraints = constraints.iter().map(pair).collect::<Vec<_>>().join(", ");
        let (pretype, ty) = (json!(pretype), json!(ty));
        format!("{{\"pretype\": {pretype}, \"constraints\": [{constraints}], \"type\": {ty}}}\n")
    }

    fn json_block(&self, block: &Block) -> Value {
        match block {
            Block::Paragraph(text) => json!({"kind": "paragraph", "text": text.to_json()}),
            Block::Lines(lines) => json!({"kind": "lines", "text": lines.to_string()}),
            Block::Table(table) => self.json_table(table),
            Block::Proof(root) => json!({"kind": "proof", "root": self.json_node(root)}),
            Block::Outline(root) => json!({"kind": "outline", "root": self.json_node(root)}),
        }
    }

    fn json_table(&self, table: &Table) -> Value {
        let row = |(index, Row { span, cells }): (usize, &Row)| {
            json!({
                "cells": cells.iter().map(Text::to_json).collect::<Vec<_>>(),
                "range": self.subject.browser_range(*span),
                "foldBefore": table.fold_before(index),
            })
        };
        let rows: Vec<Value> = table.rows.iter().enumerate().map(row).collect();
        json!({"kind": "table", "headings": table.headings, "rows": rows})
    }

    fn json_node(&self, node: &Node) -> Value {
        json!({
            "text": node.line.text.to_json(),
            "rule": node.line.rule,
            "range": self.subject.browser_range(node.line.span),
            "isFold": node.is_fold,
            "children": node.children.iter().map(|it| self.json_node(it)).collect::<Vec<_>>(),
        })
    }
}

impl Text {
    pub fn to_json(&self) -> Value {
        let piece = |(face, piece): &(Face, String)| match face {
            Face::Prose => json!(["prose", piece]),
            Face::Code => json!(["code", piece]),
            Face::Formula => json!(["formula", piece]),
        };
        self.pieces.iter().map(piece).collect()
    }
}
