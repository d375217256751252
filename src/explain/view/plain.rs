//! A view as lines of text.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Block, Node, Row, Table, View};
use crate::text::{Doc, Style, doc};

/// Between two columns of a table.
const GUTTER: usize = 2;
/// Between two premises of a rule.
const GAP: usize = 3;
/// An outline gives up its column of rules rather than leave a line less room than this.
const NARROWEST: usize = 24;

/// Where a cell or a judgement is best broken, from the most to the least preferred.
const SEPARATORS: [&str; 12] = [
    " -| ",
    " \\ ",
    " ==> ",
    " => ",
    " |- ",
    " = ([",
    " = {",
    " = [",
    " = forall",
    "; ",
    ", {",
    ", ",
];

impl View {
    /// The columns of a view where there is no terminal to ask.
    pub const USUAL_WIDTH: usize = 80;

    /// Lines of at most `width` columns where possible, with no newline after the last.
    pub fn to_text(&self, width: usize) -> Doc {
        let mut lines = Vec::new();
        for section in self.sections() {
            if !lines.is_empty() {
                lines.push(Doc::new());
            }
            let heading = section.heading.as_ref();
            lines.extend(heading.map(|heading| Doc::styled(Style::Location, heading)));
            let margin = if heading.is_some() { "  " } else { "" };
            for block in &section.blocks {
                if let Block::Lines(doc) = block {
                    lines.push(doc.clone());
                    continue;
                }
                let block = block_lines(block, width.saturating_sub(margin.len()));
                lines.extend(
                    block.iter().map(|line| Doc::text(format!("{margin}{line}").trim_end())),
                );
            }
        }
        Doc::join(lines, doc!("@."))
    }
}

fn block_lines(block: &Block, width: usize) -> Vec<String> {
    match block {
        Block::Paragraph(text) => wrap(&text.to_string(), width, 0),
        Block::Lines(doc) => doc.to_string().lines().map(String::from).collect(),
        Block::Table(table) => table_lines(table, width),
        Block::Outline(root) => outline_lines(root, width),
        Block::Proof(root) => match Figure::of(root) {
            figure if figure.width <= width => figure.rows.into_iter().rev().collect(),
            _ => outline_lines(root, width),
        },
    }
}

fn table_lines(table: &Table, width: usize) -> Vec<String> {
    let gutters = GUTTER * table.headings.len().saturating_sub(1);
    let widths = table.widths(width.saturating_sub(gutters));
    let is_cramped = widths.iter().sum::<usize>() + gutters > width;
    let row = |cells: Vec<String>| match is_cramped {
        true => run_on(cells, width),
        false => row_lines(&cells, &widths),
    };
    let mut lines = Vec::new();
    if table.has_headings() {
        lines.extend(row(table.headings.iter().map(ToString::to_string).collect()));
    }
    for (index, Row { cells, .. }) in table.rows.iter().enumerate() {
        lines.extend(table.fold_before(index).iter().flat_map(|fold| wrap(fold, width, 0)));
        lines.extend(row(cells.iter().map(ToString::to_string).collect()));
    }
    lines
}

/// The cells of a row one after the other, each on a new line unless it fits on the last.
fn run_on(cells: Vec<String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for cell in cells.iter().filter(|cell| !cell.is_empty()) {
        match lines.last_mut() {
            Some(last) if last.width() + GUTTER + cell.width() <= width => {
                *last += &(pad("", GUTTER) + cell);
            }
            Some(_) => lines.extend(indented(cell, GUTTER, width)),
            None => {
                lines = indented(cell.trim_start(), cell.len() - cell.trim_start().len(), width)
            }
        }
    }
    lines
}

/// `text` wrapped behind a margin, which takes no more than half of `width`.
fn indented(text: &str, margin: usize, width: usize) -> Vec<String> {
    let margin = margin.min(width / 2);
    wrap(text, width - margin, 2).iter().map(|line| pad("", margin) + line).collect()
}

fn row_lines(cells: &[String], widths: &[usize]) -> Vec<String> {
    let cells = cells.iter().zip(widths).filter(|&(_, &width)| width > 0);
    let cells: Vec<_> = cells.map(|(cell, &width)| (wrap(cell, width, 2), width)).collect();
    let height = cells.iter().map(|(lines, _)| lines.len()).max().unwrap_or(0);
    let line = |index: usize| -> String {
        let part = |(lines, width): &(Vec<String>, usize)| {
            pad(lines.get(index).map_or("", String::as_str), width + GUTTER)
        };
        cells.iter().map(part).collect()
    };
    (0..height).map(line).collect()
}

/// The names of the rules form a column on the left, where long lines can't push them apart.
fn outline_lines(root: &Node, width: usize) -> Vec<String> {
    let mut entries = Vec::new();
    root.outline(0, &mut |depth, text, rule, _| entries.push((depth, text.to_string(), rule)));
    let longest_rule = entries.iter().map(|(_, _, rule)| rule.width()).max().unwrap_or(0);
    let rules = if longest_rule > 0 { longest_rule + GUTTER } else { 0 };
    let is_cramped = entries.iter().any(|(depth, ..)| rules + 2 * depth + NARROWEST > width);
    let mut lines = Vec::new();
    for (depth, text, rule) in entries {
        if is_cramped {
            lines.extend(indented(format!("{rule} {text}").trim_start(), depth, width));
            continue;
        }
        let margin = rules + 2 * depth;
        let wrapped = wrap(&text, width - margin, 4);
        let labels = std::iter::once(rule).chain(std::iter::repeat(""));
        lines.extend(labels.zip(wrapped).map(|(label, line)| pad(label, margin) + &line));
    }
    lines
}

/// A proof tree, drawn.
#[derive(Default)]
struct Figure {
    /// From the bottom up.
    rows: Vec<String>,
    width: usize,
    /// The columns of the bottom row that its conclusions cover.
    base: std::ops::Range<usize>,
}

impl Figure {
    fn of(node: &Node) -> Figure {
        let conclusion = node.line.text.to_string();
        let length = conclusion.width();
        if node.is_fold {
            return Figure { rows: vec![conclusion], width: length, base: 0..length };
        }
        let premises = node.children.iter().map(Figure::of).reduce(Figure::beside);
        let premises = premises.unwrap_or_default();
        // The shorter of the conclusion and the premises is centred on the longer.
        let bar = length.max(premises.base.len());
        let overhang = (bar - premises.base.len()) / 2;
        let shift = overhang.saturating_sub(premises.base.start);
        let bar_start = premises.base.start + shift - overhang;
        let start = bar_start + (bar - length) / 2;
        let mut rows = vec![
            pad("", start) + &conclusion,
            format!("{}{} {}", pad("", bar_start), "-".repeat(bar), node.line.rule),
        ];
        rows.extend(premises.rows.iter().map(|row| pad("", shift) + row));
        let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
        Figure { rows, width, base: start..start + length }
    }

    /// Slides `right` towards `self` until some row of the two would come too close.
    fn beside(mut self, right: Figure) -> Figure {
        let clearance = |(left, right): (&String, &String)| {
            let blanks = right.len() - right.trim_start().len();
            (left.width() + GAP).saturating_sub(blanks)
        };
        let offset = self.rows.iter().zip(&right.rows).map(clearance).max().unwrap_or(0);
        self.rows.resize(self.rows.len().max(right.rows.len()), String::new());
        for (left, right) in self.rows.iter_mut().zip(&right.rows) {
            let drawn = right.trim_start();
            *left = pad(left, offset + right.len() - drawn.len()) + drawn;
        }
        let width = self.width.max(offset + right.width);
        Figure { rows: self.rows, width, base: self.base.start..offset + right.base.end }
    }
}

fn pad(text: &str, width: usize) -> String {
    text.to_string() + &" ".repeat(width.saturating_sub(text.width()))
}

/// Lines of at most `width` columns; those after the first are indented by `hang`.
fn wrap(text: &str, width: usize, hang: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = text;
    loop {
        let indent = if lines.is_empty() { 0 } else { hang };
        let separators = if hang > 0 { &SEPARATORS[..] } else { &[] };
        let (line, after) =
            rest.split_at(break_point(rest, width.saturating_sub(indent), separators));
        lines.push(pad("", indent) + line.trim_end());
        rest = after.trim_start();
        if rest.is_empty() {
            return lines;
        }
    }
}

/// Where to end a line of `room` columns: at the blank of a separator if that fills a third of it,
/// or else between two words, or else within one.
fn break_point(text: &str, room: usize, separators: &[&str]) -> usize {
    let mut used = 0;
    let overflow = text.char_indices().find(|&(index, letter)| {
        used += letter.width().unwrap_or(0);
        used > room && index > 0
    });
    let Some((overflow, letter)) = overflow else { return text.len() };
    let fitting = &text[..overflow + letter.len_utf8()];
    let blank_of = |separator: &&str| Some(fitting.rfind(separator)? + separator.find(' ')?);
    let item_end = separators.iter().filter_map(blank_of).find(|&end| end > overflow / 3);
    item_end.or(fitting.rfind(' ').filter(|&blank| blank > 0)).unwrap_or(overflow)
}

/// The columns that the proof would take as text.
pub(super) fn proof_width(root: &Node) -> usize {
    Figure::of(root).width
}
