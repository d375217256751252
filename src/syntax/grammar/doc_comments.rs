//! What each `(** doc comment *)` belongs to, as "Documentation comments" in OCaml's manual says.
//!
//! Comments lie in the gaps between tokens. The grammar notes what starts and ends at each gap, and
//! a blank line parts a comment from whatever is beyond it:
//!
//! ```text
//! type t = A (** of the constructor *)
//! (** of the type *)
//!
//! (** of nothing: a paragraph between items *)
//!
//! (** of the value *)
//! let x = (** warning 50 *) 1
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use super::reader::Reader;
use crate::syntax::error::SyntaxWarning;
use crate::syntax::lexer::{Lexer, Oddity, TokenKind};
use crate::text::Span;

#[derive(Default)]
pub struct DocComments {
    /// The gaps that have any, by the index of the token after them.
    gaps: BTreeMap<usize, Gap>,
    last_taken: Option<Span>,
}

/// Something that a doc comment can stand beside.
#[derive(Clone, Copy)]
pub enum Owner {
    /// An item of a structure, a signature or a class, or one of those that `and` joins. It takes a
    /// comment on each side.
    Item,
    /// An expression, a directive or a `[@@@attribute]` among items, which takes none.
    Statement,
    /// A constructor, a field, a tag, a method of an object type, or a parameter's type. It takes
    /// the comment after it, before any item can.
    Part,
    /// All the items of a structure, a signature or a class.
    Sequence,
}

#[derive(Default)]
struct Gap {
    comments: Vec<Span>,
    ends_item: bool,
    ends_part: bool,
    ends_sequence: bool,
    starts_item: bool,
    starts_statement: bool,
    starts_sequence: bool,
}

impl DocComments {
    pub fn push(&mut self, next_token: usize, comment: Span) {
        self.gaps.entry(next_token).or_default().comments.push(comment);
    }

    /// Drops those around these tokens, which no rule reads.
    pub fn forget(&mut self, tokens: &Range<usize>) {
        (tokens.start..=tokens.end).for_each(|gap| drop(self.gaps.remove(&gap)));
    }
}

impl Reader {
    /// Notes that `owner` was parsed at `span`.
    pub fn may_be_documented(&mut self, owner: Owner, span: Span) {
        if self.docs.gaps.is_empty() {
            return;
        }
        let [before, mut after] = self.gaps_around(span);
        let owner = match (owner, self.kinds[before]) {
            (Owner::Item, TokenKind::FloatingAttribute) => Owner::Statement,
            _ => owner,
        };
        if let Some(gap) = self.docs.gaps.get_mut(&before) {
            match owner {
                Owner::Item => gap.starts_item = true,
                Owner::Statement => gap.starts_statement = true,
                Owner::Sequence => gap.starts_sequence = true,
                Owner::Part => {}
            }
        }
        // A field's comment may come before its semicolon, if there is none after.
        if matches!(owner, Owner::Part)
            && self.kinds[..after].last() == Some(&TokenKind::Semicolon)
            && self.touching(after)[0].is_empty()
        {
            after -= 1;
        }
        if let Some(gap) = self.docs.gaps.get_mut(&after) {
            match owner {
                Owner::Item => gap.ends_item = true,
                Owner::Sequence => gap.ends_sequence = true,
                Owner::Part => gap.ends_part = true,
                Owner::Statement => {}
            }
        }
    }

    /// The comment of the item at `span`: the one before it, unless the previous item took that, or
    /// else the one after it.
    pub fn take_doc(&mut self, span: Span) -> Option<Span> {
        self.may_be_documented(Owner::Item, span);
        self.docs.gaps.first_key_value()?;
        let [before, after] = self.gaps_around(span);
        let before =
            self.touching(before)[1].last().filter(|&&it| Some(it) != self.docs.last_taken);
        self.docs.last_taken = Some(*before.or_else(|| self.touching(after)[0].first())?);
        self.docs.last_taken
    }

    /// Warning 50, for each comment that belongs to nothing, or to two items.
    pub(super) fn stray_doc_comments(&self) -> Vec<SyntaxWarning> {
        let mut warnings = Vec::new();
        for (&index, gap) in &self.docs.gaps {
            let [trailing, leading] = self.touching(index);
            let of_part = trailing.first().filter(|_| gap.ends_part);
            let is_free = |comment: &&Span| Some(*comment) != of_part;
            let of_previous = trailing.iter().find(is_free).filter(|_| gap.ends_item);
            let of_next = leading.iter().rfind(is_free).filter(|_| gap.starts_item);
            let ends_sequence = gap.ends_sequence || self.kinds[index] == TokenKind::EndOfInput;
            for comment in gap.comments.iter().filter(is_free) {
                let (trails, leads) = (trailing.contains(comment), leading.contains(comment));
                let is_paragraph = match (trails, leads) {
                    (true, true) => gap.starts_sequence && ends_sequence,
                    (true, false) => gap.starts_sequence,
                    (false, true) => ends_sequence,
                    (false, false) => {
                        gap.starts_item
                            || gap.starts_statement
                            || ends_sequence
                            || self.kinds[index] == TokenKind::DoubleSemicolon
                    }
                };
                let oddity = if is_paragraph {
                    continue;
                } else if ![of_previous, of_next].contains(&Some(comment)) {
                    Oddity::UnattachedDocComment
                } else if trails && leads && gap.ends_item && gap.starts_item {
                    Oddity::AmbiguousDocComment
                } else {
                    continue;
                };
                warnings.push(SyntaxWarning { oddity, span: *comment });
            }
        }
        warnings
    }

    fn gaps_around(&self, span: Span) -> [usize; 2] {
        [span.start, span.end].map(|offset| self.spans.partition_point(|it| it.start < offset))
    }

    /// The comments of a gap that touch the token before it, and those that touch the one after.
    /// `(**/**)`, which ends what is documented, touches nothing.
    fn touching(&self, index: usize) -> [&[Span]; 2] {
        let Some(Gap { comments, .. }) = self.docs.gaps.get(&index) else { return [&[], &[]] };
        let previous = index.checked_sub(1).map_or(self.start, |previous| self.spans[previous].end);
        let ends = [previous].into_iter().chain(comments.iter().map(|it| it.end));
        let starts = comments.iter().map(|it| it.start).chain([self.spans[index].start]);
        let is_parted: Vec<bool> =
            ends.zip(starts).map(|(from, to)| self.has_blank_line(from, to)).collect();
        let touches = |(comment, is_parted): &(&Span, &bool)| {
            !**is_parted && self.text(**comment) != b"(**/**)"
        };
        let trailing = comments.iter().zip(&is_parted).take_while(touches).count();
        let leading = comments.iter().rev().zip(is_parted.iter().rev()).take_while(touches).count();
        [&comments[..trailing], &comments[comments.len() - leading..]]
    }

    /// A line directive counts as one, and one inside an ordinary comment does not.
    fn has_blank_line(&self, from: u32, to: u32) -> bool {
        let (text, mut start) = (self.text(Span::new(from, to)), 0);
        let comments = Lexer::new(text).filter(|it| it.kind != TokenKind::LineDirective);
        let comments = comments.map(|token| token.range);
        comments.chain(std::iter::once(text.len()..text.len())).any(|comment| {
            let space = &text[std::mem::replace(&mut start, comment.end)..comment.start];
            space.iter().filter(|&&byte| byte == b'\n').count() > 1
        })
    }
}
