//! The banner and the prompt.

use crate::calculi::System;
use crate::frontend::options::terminal_is_dumb;
use crate::frontend::rich::{Cell, Ink, clip, fill, inked, width_of};
use crate::frontend::welcome;
use crate::text::Style;
use crate::toplevel::PromptStyle;

pub fn banner(columns: usize) -> Vec<Cell> {
    let advice = "\nType #utop_help;; for help, and Ctrl-D to quit.\n\n";
    let advice = fill(&Vec::from_iter(inked(advice, Ink::Plain)), columns);
    let mut title = [welcome(), format!("mutop {}", env!("CARGO_PKG_VERSION"))].into_iter();
    let Some(title) = title.find(|title| title.len() + 4 <= columns) else { return advice };
    if terminal_is_dumb() {
        return inked(&title, Ink::Plain).chain(advice).collect();
    }
    let left = (columns - title.len() - 4) / 2;
    let right = columns - title.len() - 4 - left;
    let (line, indent) = (|length: usize| "─".repeat(length), " ".repeat(left));
    let edge = line(title.len() + 2);
    let before = format!("{}┬{edge}┬{}\n{indent}│ ", line(left), line(right));
    let after = format!(" │\n{indent}└{edge}┘\n");
    let title = inked(&title, Ink::Prompt);
    inked(&before, Ink::Frame).chain(title).chain(inked(&after, Ink::Frame)).chain(advice).collect()
}

#[derive(Clone)]
pub struct Prompt {
    style: PromptStyle,
    command: usize,
    time: String,
    calculus: Option<System>,
}

impl Prompt {
    pub fn new(style: PromptStyle, command: usize, calculus: Option<System>) -> Prompt {
        Prompt { style, command, time: chrono::Local::now().time().to_string(), calculus }
    }

    /// What stands on the entry's first line.
    pub fn text(&self) -> String {
        match self.style {
            PromptStyle::Dummy => "# ".into(),
            PromptStyle::Simple => format!("mutop [{}]: ", self.command),
            PromptStyle::FancyDark | PromptStyle::FancyLight => "mutop # ".into(),
        }
    }

    /// A text that takes the same rows and ends in the same column, at any width.
    pub fn outline(&self) -> String {
        format!("{}{}", if self.has_rule() { "\n" } else { "" }, self.text())
    }

    pub fn cells(&self, columns: usize) -> Vec<Cell> {
        let rule = if self.has_rule() { self.rule(columns) } else { Vec::new() };
        rule.into_iter().chain(inked(&self.outline(), Ink::Prompt)).collect()
    }

    fn has_rule(&self) -> bool {
        matches!(self.style, PromptStyle::FancyDark | PromptStyle::FancyLight)
    }

    fn rule(&self, columns: usize) -> Vec<Cell> {
        let titled = |command: String| -> Vec<Cell> {
            let time = self.time.split('.').next().unwrap_or_default();
            let parts = [
                ("─( ", Ink::Frame),
                (time, Ink::Note),
                (" )─< ", Ink::Frame),
                (&command, Ink::Styled(Style::Number)),
                (" >", Ink::Frame),
            ];
            parts.into_iter().flat_map(|(text, ink)| inked(text, ink)).collect()
        };
        let mut rule = titled(format!("command {}", self.command));
        if width_of(&rule) > columns {
            rule = clip(titled(self.command.to_string()), columns);
        }
        let room = columns.saturating_sub(width_of(&rule));
        let calculus = self.calculus.map(|system| format!("{{ {} }}", system.name()));
        let label = calculus.filter(|label| label.len() + 2 <= room).unwrap_or_default();
        let after = room.min(1);
        rule.extend(inked(&"─".repeat(room - label.len() - after), Ink::Frame));
        rule.extend(inked(&label, Ink::Note).chain(inked(&"─".repeat(after), Ink::Frame)));
        rule
    }
}
