//! How far to indent a line, judged from the constructs that are open before it.

use crate::frontend::phrases::{closer_of, unterminated};
use crate::syntax::lexer::{Lexer, TokenKind};

const STEP: usize = 2;

/// The indentation of a line that follows `text`, and starts with `first` if that is known.
pub fn after(text: &str, first: Option<TokenKind>) -> usize {
    let mut reader = Reader::default();
    let mut read = 0;
    for token in Lexer::new(text.as_bytes()) {
        if unterminated(&token).is_some() {
            // Blanks added to a string would change it.
            return 0;
        }
        let gap = &text.as_bytes()[read..token.range.start];
        if let Some(newline) = gap.iter().rposition(|&byte| byte == b'\n') {
            let blanks = gap[newline + 1..].iter().map(|&byte| if byte == b'\t' { 8 } else { 1 });
            reader.start_line(blanks.sum(), token.kind);
        }
        read = token.range.end;
        if !token.kind.is_trivia() {
            reader.read(token.kind);
        }
    }
    first.and_then(|first| reader.aligned(first)).unwrap_or_else(|| reader.next_line())
}

/// The kind of `word`, if a line that starts with it lines up with an earlier one.
pub fn aligning(word: &str) -> Option<TokenKind> {
    use TokenKind::*;
    let token = Lexer::new(word.as_bytes()).next().filter(|token| token.range.end == word.len())?;
    let aligns = matches!(token.kind, In | And | Else | With | Bar | End | Done)
        || matches!(token.kind, RightParen | RightBracket | RightBrace);
    aligns.then_some(token.kind)
}

#[derive(Default)]
struct Reader {
    open: Vec<Construct>,
    /// The indentation of the current line.
    line: usize,
    line_starts_with_bar: bool,
    last: Option<TokenKind>,
    /// The indentation of the line that opened what `last` closed.
    closed: Option<usize>,
}

/// Something begun, on a line with this indentation.
#[derive(Clone, Copy)]
struct Construct {
    opener: TokenKind,
    line: usize,
}

impl Reader {
    fn start_line(&mut self, indentation: usize, first: TokenKind) {
        (self.line, self.line_starts_with_bar) = (indentation, first == TokenKind::Bar);
    }

    fn read(&mut self, kind: TokenKind) {
        use TokenKind::*;
        self.closed = None;
        match kind {
            DoubleSemicolon => *self = Reader::default(),
            Let | Type | Val | Module if self.last.is_some_and(ends_expression) => {
                let block = self.open.iter().rposition(|open| closer_of(open.opener).is_some());
                self.open.truncate(block.map_or(0, |block| block + 1));
            }
            _ => {
                if let Some(index) = self.partner(kind) {
                    self.closed = Some(self.open[index].line);
                    self.open.truncate(index + usize::from(matches!(kind, Bar | With | And)));
                }
            }
        }
        if closer_of(kind).is_some()
            || matches!(kind, Let | LetOperator | Type | If | Match | Try | Function)
        {
            self.open.push(Construct { opener: kind, line: self.line });
        }
        self.last = Some(kind);
    }

    /// The index of the construct that `kind` goes on with or closes, inside the same brackets.
    fn partner(&self, kind: TokenKind) -> Option<usize> {
        use TokenKind::*;
        let openers: &[TokenKind] = match kind {
            In => &[Let, LetOperator],
            And => &[Let, Type],
            Else => &[If],
            With => &[Match, Try],
            Bar => &[Match, Try, Function, Type],
            End | Done | RightParen | RightBracket | RightBrace | RightArray => &[],
            _ => return None,
        };
        let stops =
            |open: &Construct| openers.contains(&open.opener) || closer_of(open.opener).is_some();
        let index = self.open.iter().rposition(stops)?;
        let opener = self.open[index].opener;
        (openers.contains(&opener) || closer_of(opener) == Some(kind)).then_some(index)
    }

    fn aligned(&self, first: TokenKind) -> Option<usize> {
        let Construct { opener, line } = self.open[self.partner(first)?];
        let is_inside =
            first == TokenKind::Bar && matches!(opener, TokenKind::Function | TokenKind::Type);
        // The cases of `let f x = match x with` belong inside the `let`.
        let shares_line = first == TokenKind::Bar
            && self.open.iter().any(|open| open.line == line && open.opener == TokenKind::Let);
        Some(if is_inside || shares_line { line + STEP } else { line })
    }

    fn next_line(&self) -> usize {
        use TokenKind::*;
        let Some(last) = self.last else { return 0 };
        match last {
            In | End | Done => self.closed.unwrap_or(self.line),
            With | Function => self.aligned(Bar).unwrap_or(self.line + STEP),
            Arrow if self.line_starts_with_bar => self.line + 2 * STEP,
            Equal | Arrow | Then | Else | Try | Match | Colon | Of => self.line + STEP,
            _ if closer_of(last).is_some() => self.line + STEP,
            DoubleSemicolon => 0,
            _ => match self.open.last() {
                Some(open) if closer_of(open.opener).is_some() => self.line.max(open.line + STEP),
                _ => self.line,
            },
        }
    }
}

/// After one of these, `let` can only start the next definition.
fn ends_expression(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(
        kind,
        LowerName | UpperName | Integer | Float | Char | String | True | False | End | Done
    ) || matches!(kind, RightParen | RightBracket | RightBrace | RightArray)
}
