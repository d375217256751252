//! The candidates at the cursor, the one that is selected, and the bar that shows them.

use std::ops::Range;
use std::rc::Rc;

use crate::frontend::completion::{Candidate, Context, common_prefix};
use crate::frontend::rich::{Cell, Ink, Palette, clip, highlight, inked, width_of};
use crate::toplevel::Toplevel;

pub struct Menu {
    /// The text before the cursor. The menu lasts as long as only it changes that.
    pub text: String,
    /// Where the name starts.
    start: usize,
    context: Context,
    /// The candidates are a stretch of those of the widened context.
    wider: Rc<[Candidate]>,
    matching: Range<usize>,
    selected: usize,
    is_cycling: bool,
}

impl Menu {
    pub fn new(text: &str, context: Context, wider: Rc<[Candidate]>) -> Menu {
        let start = text.len() - context.prefix.len();
        let prefix = context.prefix.as_str();
        let first = wider.partition_point(|name| &*name.text < prefix);
        let matching =
            first..first + wider[first..].partition_point(|name| name.text.starts_with(prefix));
        Menu { text: text.into(), start, context, wider, matching, selected: 0, is_cycling: false }
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn select(&mut self, step: isize) {
        let count = self.candidates().len().max(1) as isize;
        self.selected = (self.selected as isize + step).rem_euclid(count) as usize;
    }

    pub fn selection(&self) -> Option<String> {
        Some(self.candidates().get(self.selected)?.text.to_string())
    }

    /// What should replace the name: more of what all candidates share, or else the next one.
    pub fn cycle(&mut self, step: isize) -> Option<String> {
        let (name, shared) = (&self.text[self.start..], common_prefix(self.candidates()));
        if !self.is_cycling && self.selected == 0 && shared.len() > name.len() {
            return Some(shared.into());
        }
        if self.is_cycling || step < 0 || self.selection()? == name {
            self.select(step);
        }
        let selection = self.selection()?;
        self.is_cycling = true;
        self.text.replace_range(self.start.., &selection);
        Some(selection)
    }

    /// Three rows: the names in their boxes, scrolled to the selected one.
    pub fn bar(&self, columns: usize, palette: Palette) -> Vec<Vec<Cell>> {
        let room = columns.saturating_sub(2);
        let name = |index: usize| {
            let (text, is_selected) = (&self.candidates()[index].text, index == self.selected);
            let ink = if is_selected { Ink::Selected } else { Ink::Plain };
            let mark = if is_selected && index > 0 && palette == Palette::None { ">" } else { "" };
            clip(inked(mark, ink).chain(inked(text, ink)).collect(), room)
        };
        let up_to_selected = (0..self.candidates().len().min(self.selected + 1)).rev();
        let first =
            (self.selected + 1).saturating_sub(side_by_side(up_to_selected.map(name), room).len());
        let mut boxes = side_by_side((first..self.candidates().len()).map(name), room);
        let used: usize = boxes.iter().map(|name| width_of(name) + 1).sum();
        if used <= room {
            boxes.push(inked(&" ".repeat(room - used), Ink::Plain).collect());
        }
        let edge = |left: &str, between: &str, right: &str| {
            let lines: Vec<String> = boxes.iter().map(|name| "─".repeat(width_of(name))).collect();
            inked(&format!("{left}{}{right}", lines.join(between)), Ink::Frame).collect()
        };
        let wall = || inked("│", Ink::Frame);
        let names = boxes.iter().flat_map(|name| wall().chain(name.iter().copied())).chain(wall());
        vec![edge("┌", "┬", "┐"), names.collect(), edge("└", "┴", "┘")]
    }

    /// A row for the selected name's type and one for its doc line, once it has been asked for.
    pub fn description(&self, toplevel: &mut Toplevel, columns: usize) -> Vec<Vec<Cell>> {
        let is_wanted =
            self.selected > 0 || self.text.len() > self.start || !self.context.path.is_empty();
        let candidate = self.candidates().get(self.selected).filter(|_| is_wanted);
        let description = candidate.and_then(|name| self.context.describe(name, toplevel));
        let Some(description) = description else { return Vec::new() };
        let one_line = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
        let signature = highlight(&one_line(&description.signature.to_line()), &[], None);
        let summary =
            description.summary.map(|text| inked(&one_line(&text), Ink::Comment).collect());
        [signature].into_iter().chain(summary).map(|row| clip(row, columns)).collect()
    }

    fn candidates(&self) -> &[Candidate] {
        &self.wider[self.matching.clone()]
    }
}

/// As many of `names` as fit in `room`, with a wall between each two.
fn side_by_side(names: impl Iterator<Item = Vec<Cell>>, room: usize) -> Vec<Vec<Cell>> {
    let mut used = 0;
    let fits = |name: &Vec<Cell>| {
        used += width_of(name) + 1;
        used <= room + 1
    };
    names.take_while(fits).collect()
}
