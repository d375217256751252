//! Diagnostics in words, and their layout as a batch compiler prints them:
//!
//! ```text
//! Line 1, characters 6-8:
//! 1 | (1 + 2;;
//!           ^^
//! Error: Syntax error: ")" expected
//! ```

use std::ops::Range;

use super::{Doc, Location, Origin, Source, SourceMap, Span, Style, Symbol, doc};

#[derive(Clone, Debug)]
pub struct Report {
    pub severity: Severity,
    /// [`Span::NONE`] for a report about no place.
    pub span: Span,
    /// Laid out in a box that starts after `Error: `.
    pub message: Doc,
    /// Paragraphs after the message, at the left margin.
    pub hints: Vec<Doc>,
    /// After the hints, indented, each under its own place if it has one.
    pub notes: Vec<Note>,
    /// Further help for a person at a terminal, which [`Report::to_doc`] leaves out.
    pub advice: Vec<Doc>,
    pub error_style: ErrorStyle,
}

/// Whether the source is quoted under each place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ErrorStyle {
    #[default]
    Contextual,
    Short,
}

#[derive(Clone, Debug)]
pub struct Note {
    pub span: Span,
    pub message: Doc,
}

/// A warning or an alert is `fatal` when the user has asked to treat it as an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning { number: u8, name: &'static str, fatal: bool },
    Alert { name: Symbol, fatal: bool },
}

impl Report {
    pub fn error(span: Span, message: impl Into<Doc>) -> Report {
        Report::new(Severity::Error, span, message.into())
    }

    pub fn warning(span: Span, number: u8, name: &'static str, message: impl Into<Doc>) -> Report {
        Report::new(Severity::Warning { number, name, fatal: false }, span, message.into())
    }

    pub fn alert(span: Span, name: Symbol, message: impl Into<Doc>) -> Report {
        Report::new(Severity::Alert { name, fatal: false }, span, message.into())
    }

    /// The one answer to a part of the language that isn't built: `features` is a plural.
    pub fn unsupported(span: Span, features: &str) -> Report {
        Report::error(span, doc!("{} are not supported by mutop.", features))
    }

    /// Turns a warning or an alert into an error.
    pub fn fatal(mut self) -> Report {
        if let Severity::Warning { fatal, .. } | Severity::Alert { fatal, .. } = &mut self.severity
        {
            *fatal = true;
        }
        self
    }

    pub fn hint(mut self, hint: impl Into<Doc>) -> Report {
        self.hints.push(hint.into());
        self
    }

    /// Adds a hint that names the `candidates` closest to `written`, if any is close.
    pub fn did_you_mean<Name: AsRef<str>>(
        mut self,
        written: &str,
        candidates: impl IntoIterator<Item = Name>,
    ) -> Report {
        self.hints.extend(did_you_mean(&closest_names(written, candidates)));
        self
    }

    /// `span` may be [`Span::NONE`].
    pub fn note(mut self, span: Span, message: impl Into<Doc>) -> Report {
        self.notes.push(Note { span, message: message.into() });
        self
    }

    pub fn advise(mut self, advice: impl Into<Doc>) -> Report {
        self.advice.push(advice.into());
        self
    }

    pub fn is_error(&self) -> bool {
        match self.severity {
            Severity::Error => true,
            Severity::Warning { fatal, .. } | Severity::Alert { fatal, .. } => fatal,
        }
    }

    /// The whole report, with its places and their excerpts. It ends with a newline.
    pub fn to_doc(&self, sources: &SourceMap) -> Doc {
        let mut doc = self.place(self.span, sources);
        doc.push(self.headline());
        for note in &self.notes {
            doc.push(self.place(note.span, sources));
            doc.push(doc!("  @[{}@]@.", &note.message));
        }

        doc
    }

    /// The severity, the message and the hints. It ends with a newline.
    pub fn headline(&self) -> Doc {
        let word = |word: &str| Doc::styled(self.style(), word);
        let severity = match self.severity {
            Severity::Error => word("Error"),
            Severity::Warning { number, name, fatal } => {
                let identity = format!("{number} [{name}]");
                match fatal {
                    true => doc!("{} (warning {})", word("Error"), identity),
                    false => doc!("{} {}", word("Warning"), identity),
                }
            }
            Severity::Alert { name, fatal: true } => doc!("{} (alert {})", word("Error"), name),
            Severity::Alert { name, fatal: false } => doc!("{} {}", word("Alert"), name),
        };
        let mut doc = doc!("@[<v>{}: @[{}@]@]@.", severity, &self.message);
        self.hints.iter().for_each(|hint| doc.push(doc!("@[{}@]@.", hint)));
        doc
    }

    fn new(severity: Severity, span: Span, message: Doc) -> Report {
        let (hints, notes, advice, error_style) = Default::default();
        Report { severity, span, message, hints, notes, advice, error_style }
    }

    fn style(&self) -> Style {
        if self.is_error() { Style::Error } else { Style::Warning }
    }

    fn place(&self, span: Span, sources: &SourceMap) -> Doc {
        let span = sources.written(span);
        let Some(source) = sources.source(span) else { return Doc::new() };
        let location = source.locate(span);
        if span == span.whole_source() {
            return doc!("@{<loc>{} 1@}:@.", location.start_of_line_number());
        }
        let mut doc = doc!("{}:@.", location.to_doc());
        let quoted = match source.origin() {
            Origin::Phrase => location.file.is_none(),
            Origin::File(_) => true,
            Origin::Library(_) => false,
        };
        if quoted && span.start < span.end && self.error_style == ErrorStyle::Contextual {
            doc.push(excerpt(&source, span, location.line, self.style()));
        }
        doc
    }
}

impl Location {
    /// `File "a.ml", line 1, characters 4-7`, or `Line 1, characters 4-7` in a typed phrase.
    pub fn to_doc(self) -> Doc {
        let Location { line, column, end_line, end_column, .. } = self;
        let start = self.start_of_line_number();
        let lines =
            if line == end_line { format!(" {line}") } else { format!("s {line}-{end_line}") };
        Doc::styled(Style::Location, format!("{start}{lines}, characters {column}-{end_column}"))
    }

    fn start_of_line_number(&self) -> String {
        self.file.map_or_else(|| "Line".into(), |file| format!("File \"{file}\", line"))
    }
}

/// How many edits away from `written` a name may be, and still be suggested in its place.
pub fn tolerated_edits(written: &str) -> usize {
    (written.len().saturating_sub(1) / 2).min(3)
}

/// The candidates at the least edit distance from `written`, in order, if that distance is small.
pub fn closest_names<Name: AsRef<str>>(
    written: &str,
    candidates: impl IntoIterator<Item = Name>,
) -> Vec<Name> {
    let mut tolerated = tolerated_edits(written);
    let mut closest = Vec::new();
    for candidate in candidates {
        if candidate.as_ref().len().abs_diff(written.len()) > tolerated {
            continue;
        }
        let distance = strsim::osa_distance(written, candidate.as_ref());
        if distance < tolerated {
            tolerated = distance;
            closest.clear();
        }
        if distance == tolerated {
            closest.push(candidate);
        }
    }
    closest.sort_by(|left, right| left.as_ref().cmp(right.as_ref()));
    closest.dedup_by(|left, right| left.as_ref() == right.as_ref());
    closest
}

/// `Hint: Did you mean "a", "b" or "c"?`
pub fn did_you_mean<Name: AsRef<str>>(choices: &[Name]) -> Option<Doc> {
    let (last, others) = choices.split_last()?;
    let code = |name: &Name| Doc::code(name.as_ref());
    let or = if others.is_empty() { "" } else { " or " };
    let others = Doc::join(others.iter().map(code), doc!(",@ "));
    Some(doc!("@{<hint>Hint@}: Did you mean {}{}{}?", others, or, code(last)))
}

const LINES_BEFORE_GAP: usize = 5;
const LINES_AFTER_GAP: usize = 4;

/// One line gets carets under the span; in several, dots replace what is outside it.
fn excerpt(source: &Source, span: Span, first_number: usize, style: Style) -> Doc {
    let marked = source.range_of(span);
    let lines: Vec<Range<usize>> = source.lines(span).collect();
    let shown = |line: &Range<usize>| -> Vec<u8> {
        source.bytes()[line.clone()].iter().copied().filter(|&byte| byte != b'\r').collect()
    };
    if let [line] = lines.as_slice() {
        let margin = format!("{first_number} | ");
        let before = &source.bytes()[line.start..marked.start];
        let mut indent = vec![b' '; margin.len()];
        indent.extend(before.iter().map(|&byte| if byte == b'\t' { byte } else { b' ' }));
        let carets = Doc::styled(style, "^".repeat(marked.len()));
        return doc!("{}{}@.{}{}@.", margin, Doc::text(shown(line)), Doc::text(indent), carets);
    }
    let width = (first_number + lines.len() - 1).to_string().len();
    let gap = LINES_BEFORE_GAP..lines.len().saturating_sub(LINES_AFTER_GAP);
    let mut doc = Doc::new();
    for (index, line) in lines.iter().enumerate() {
        if gap.len() > 1 && gap.contains(&index) {
            doc.push((index == gap.start).then(|| doc!("...@.")));
            continue;
        }
        let dotted = (line.start..).zip(shown(line));
        let dotted =
            dotted.map(|(offset, byte)| if marked.contains(&offset) { byte } else { b'.' });
        let number = format!("{:width$}", first_number + index);
        doc.push(doc!("{} | {}@.", number, Doc::text(dotted.collect::<Vec<u8>>())));
    }
    doc
}
