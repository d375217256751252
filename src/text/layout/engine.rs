//! A streaming pretty-printer, after Derek Oppen's "Prettyprinting" (TOPLAS, 1980).
//!
//! Whether a break ends the line depends on the width of what follows it, so tokens wait in a
//! queue until their *size* is known: for a box, the width of its contents on one line, and for
//! a break, the width up to the next break of its box. A token stops waiting, as too wide, once
//! the queue holds more than the rest of the line. So the time is linear, and the lookahead is
//! one line.
//!
//! With 8 columns, `[ "let" _ "x" _ "= 42" ]` queues `[ "let" _ "x" _ "= 42"`, which overflows:
//! the box doesn't fit, the first break has size 2 and stays a space, and the second ends the line.

use std::collections::VecDeque;

/// The size of a token that left the queue before it could be measured.
const TOO_WIDE: i64 = 1_000_000_010;

/// What the breaks directly inside a box do when the box is too wide for the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxKind {
    /// `h`: none ends the line.
    Horizontal,
    /// `v`: all do, even if the box would fit.
    Vertical,
    /// `hv`: all do.
    Consistent,
    /// `hov`: those do after which the next item doesn't fit.
    Packing,
    /// `b`: as `hov`, and also those that would reduce the indentation.
    Structural,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// Lines are kept shorter than this.
    pub margin: i64,
    /// No line is indented further, and no box opens further right.
    pub max_indent: i64,
}

/// Blanks between two optional texts.
#[derive(Clone, Debug)]
pub struct Spacing<Text> {
    pub before: Option<Text>,
    pub blanks: i64,
    pub after: Option<Text>,
}

/// A place where a line may end. The blanks of `broken` are added to its box's indentation.
#[derive(Clone, Debug)]
pub struct Break<Text> {
    pub unbroken: Spacing<Text>,
    pub broken: Spacing<Text>,
}

/// One step of the output.
#[derive(Clone, Debug)]
pub enum Event<Text, Tag> {
    Text(Text),
    Spaces(i64),
    Newline,
    Indent(i64),
    Tag(Tag),
}

/// Tokens go in through the methods, and come out laid out from [`Engine::next_event`].
#[derive(Debug)]
pub struct Engine<Text, Tag> {
    geometry: Geometry,
    queue: VecDeque<Queued<Text, Tag>>,
    /// How many tokens have left the queue, which turns a token's serial number into its index.
    departed: usize,
    /// The boxes and breaks whose size is still growing, innermost last.
    unmeasured: Vec<Unmeasured>,
    /// The total width of the tokens that have entered the queue, and of those that have left it.
    width_in: i64,
    width_out: i64,
    /// The boxes that have entered the queue and aren't closed, the outermost implicit one included.
    depth: usize,
    /// The boxes around the point that the output has reached.
    boxes: Vec<OpenBox>,
    /// For each tabulation box there, its stops in increasing order.
    tab_stops: Vec<Vec<i64>>,
    room: i64,
    line_indent: i64,
    /// No text has been written since a break last ended a line. Restarting doesn't change it.
    pub line_is_blank: bool,
    events: VecDeque<Event<Text, Tag>>,
}

#[derive(Debug)]
enum Token<Text, Tag> {
    Text(Text),
    Tag(Tag),
    Open(BoxKind, i64),
    Close,
    Break(Break<Text>),
    Newline,
    IfNewline,
    OpenTabs,
    CloseTabs,
    SetTab,
    TabBreak { spaces: i64, offset: i64 },
}

#[derive(Debug)]
struct Queued<Text, Tag> {
    token: Token<Text, Tag>,
    /// The token's own width on an unbroken line.
    width: i64,
    size: Option<i64>,
}

#[derive(Debug)]
struct Unmeasured {
    serial: usize,
    sort: Sort,
    /// `width_in` just before and just after the token.
    start: i64,
    end: i64,
}

/// The two sorts of token that have a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sort {
    Box,
    Break,
}

#[derive(Clone, Copy, Debug)]
struct OpenBox {
    kind: BoxKind,
    /// The room on a line that is indented for this box.
    room: i64,
}

impl Geometry {
    /// Wide enough that only vertical boxes and forced newlines end a line.
    pub const UNBOUNDED: Geometry = Geometry::with_margin(TOO_WIDE - 1);

    pub const fn with_margin(margin: i64) -> Geometry {
        let max_indent = if margin > 20 { margin - 10 } else { margin / 2 };
        Geometry { margin, max_indent }
    }
}

impl Default for Geometry {
    fn default() -> Geometry {
        Geometry::with_margin(78)
    }
}

impl<Text> Break<Text> {
    pub fn plain(spaces: i64, offset: i64) -> Break<Text> {
        let bare = |blanks| Spacing { before: None, blanks, after: None };
        Break { unbroken: bare(spaces), broken: bare(offset) }
    }
}

/// The input side: measuring.
impl<Text: AsRef<[u8]>, Tag> Engine<Text, Tag> {
    pub fn new(geometry: Geometry) -> Self {
        let mut engine = Engine {
            geometry,
            queue: VecDeque::new(),
            departed: 0,
            unmeasured: Vec::new(),
            width_in: 0,
            width_out: 0,
            depth: 0,
            boxes: Vec::new(),
            tab_stops: Vec::new(),
            room: 0,
            line_indent: 0,
            line_is_blank: true,
            events: VecDeque::new(),
        };
        engine.restart(geometry);
        engine
    }

    /// Drops whatever is queued, and takes the output to be at the start of a line.
    pub fn restart(&mut self, geometry: Geometry) {
        self.geometry = geometry;
        self.queue.clear();
        self.unmeasured.clear();
        self.boxes.clear();
        self.tab_stops.clear();
        (self.width_in, self.width_out, self.depth) = (0, 0, 0);
        (self.room, self.line_indent) = (geometry.margin, 0);
        self.open(BoxKind::Packing, 0);
    }

    /// Changes the limits in the middle of a line, whose room stays what it was.
    pub fn resize(&mut self, geometry: Geometry) {
        self.geometry = geometry;
    }

    /// Closes every box, lays out all that is queued, and tells the column where that ends.
    pub fn flush(&mut self) -> i64 {
        while self.depth > 1 {
            self.close();
        }
        while let Some(queued) = self.dequeue() {
            self.lay_out(queued);
        }
        let column = self.column();
        self.restart(self.geometry);
        column
    }

    pub fn next_event(&mut self) -> Option<Event<Text, Tag>> {
        self.events.pop_front()
    }

    /// Text that counts for `width` columns.
    pub fn text(&mut self, text: Text, width: i64) {
        self.enqueue(Token::Text(text), width, Some(width));
        self.advance();
    }

    /// A mark that takes no room, and comes out at its place in the text.
    pub fn tag(&mut self, tag: Tag) {
        self.enqueue(Token::Tag(tag), 0, Some(0));
    }

    pub fn open(&mut self, kind: BoxKind, indent: i64) {
        self.depth += 1;
        self.enqueue_unmeasured(Token::Open(kind, indent), 0);
    }

    pub fn close(&mut self) {
        if self.depth > 1 {
            self.depth -= 1;
            self.enqueue(Token::Close, 0, Some(0));
            self.measure(Sort::Break);
            self.measure(Sort::Box);
        }
    }

    pub fn break_hint(&mut self, hint: Break<Text>) {
        let Spacing { before, blanks, after } = &hint.unbroken;
        let width = width_of(before) + blanks + width_of(after);
        self.enqueue_unmeasured(Token::Break(hint), width);
    }

    pub fn force_newline(&mut self) {
        self.command(Token::Newline);
    }

    /// Drops the next token, unless the line has just been broken.
    pub fn if_newline(&mut self) {
        self.command(Token::IfNewline);
    }

    pub fn open_tabs(&mut self) {
        self.depth += 1;
        self.command(Token::OpenTabs);
    }

    pub fn close_tabs(&mut self) {
        if self.depth > 1 {
            self.depth -= 1;
            self.command(Token::CloseTabs);
        }
    }

    pub fn set_tab(&mut self) {
        self.command(Token::SetTab);
    }

    /// Moves `spaces` past the next tab stop, or else `offset` past the first one on a new line.
    pub fn tab_break(&mut self, spaces: i64, offset: i64) {
        self.enqueue_unmeasured(Token::TabBreak { spaces, offset }, spaces);
    }

    fn command(&mut self, token: Token<Text, Tag>) {
        self.enqueue(token, 0, Some(0));
        self.advance();
    }

    fn enqueue(&mut self, token: Token<Text, Tag>, width: i64, size: Option<i64>) {
        self.width_in += width;
        self.queue.push_back(Queued { token, width, size });
    }

    fn enqueue_unmeasured(&mut self, token: Token<Text, Tag>, width: i64) {
        let sort = if matches!(token, Token::Open(..)) { Sort::Box } else { Sort::Break };
        let (serial, start) = (self.departed + self.queue.len(), self.width_in);
        self.enqueue(token, width, None);
        if sort == Sort::Break {
            // The size of a break includes the blanks of the next one.
            self.measure(Sort::Break);
        }
        self.unmeasured.push(Unmeasured { serial, sort, start, end: self.width_in });
    }

    /// Ends the extent of the innermost unmeasured token, if it is of the given sort.
    fn measure(&mut self, sort: Sort) {
        let Some(last) = self.unmeasured.last() else { return };
        if last.end < self.width_out {
            // The output has passed it, and so all those around it.
            self.unmeasured.clear();
        } else if last.sort == sort {
            let index = last.serial.checked_sub(self.departed);
            if let Some(queued) = index.and_then(|index| self.queue.get_mut(index)) {
                queued.size = Some(self.width_in - last.start).filter(|&size| size >= 0);
            }
            self.unmeasured.pop();
        }
    }

    /// Lays out the tokens that have nothing left to wait for.
    fn advance(&mut self) {
        while let Some(first) = self.queue.front()
            && (first.size.is_some() || self.width_in - self.width_out >= self.room)
            && let Some(queued) = self.dequeue()
        {
            self.lay_out(queued);
        }
    }

    fn dequeue(&mut self) -> Option<Queued<Text, Tag>> {
        let first = self.queue.pop_front()?;
        self.departed += 1;
        Some(first)
    }
}

/// The output side: deciding.
impl<Text: AsRef<[u8]>, Tag> Engine<Text, Tag> {
    fn lay_out(&mut self, Queued { token, width, size }: Queued<Text, Tag>) {
        let size = size.unwrap_or(TOO_WIDE);
        self.width_out += width;
        match token {
            Token::Text(text) => self.put_text(text, width),
            Token::Tag(tag) => self.events.push_back(Event::Tag(tag)),
            Token::Open(kind, indent) => self.enter_box(kind, indent, size),
            Token::Close => drop(self.boxes.pop()),
            Token::Break(hint) => self.put_break(hint, size),
            Token::Newline => match self.boxes.last() {
                Some(inner) => self.start_line(self.indent_of(*inner)),
                None => self.events.push_back(Event::Newline),
            },
            Token::IfNewline if self.column() == self.line_indent => {}
            Token::IfNewline => self.skip_token(),
            Token::OpenTabs => self.tab_stops.push(Vec::new()),
            Token::CloseTabs => drop(self.tab_stops.pop()),
            Token::SetTab => {
                let column = self.column();
                if let Some(stops) = self.tab_stops.last_mut() {
                    stops.insert(stops.partition_point(|&stop| stop <= column), column);
                }
            }
            Token::TabBreak { spaces, offset } => self.put_tab_break(spaces, offset),
        }
    }

    fn enter_box(&mut self, kind: BoxKind, indent: i64, size: i64) {
        if self.column() > self.geometry.max_indent {
            match self.boxes.last() {
                Some(&outer) if outer.kind != BoxKind::Horizontal && outer.room > self.room => {
                    self.start_line(self.indent_of(outer));
                }
                Some(_) => {}
                None => self.events.push_back(Event::Newline),
            }
        }
        let fits = size <= self.room && kind != BoxKind::Vertical;
        let kind = if fits { BoxKind::Horizontal } else { kind };
        self.boxes.push(OpenBox { kind, room: self.room - indent });
    }

    fn put_break(&mut self, Break { unbroken, broken }: Break<Text>, size: i64) {
        let Some(&inner) = self.boxes.last() else { return };
        let indent = self.indent_of(inner) + broken.blanks;
        let overflows = size + width_of(&broken.before) > self.room;
        let ends_line = match inner.kind {
            BoxKind::Horizontal => false,
            BoxKind::Vertical | BoxKind::Consistent => true,
            BoxKind::Packing => overflows,
            BoxKind::Structural => !self.line_is_blank && (overflows || self.line_indent > indent),
        };
        let Spacing { before, blanks, after } = if ends_line { broken } else { unbroken };
        self.put_affix(before);
        if ends_line {
            self.start_line(indent);
        } else {
            self.put_spaces(blanks);
        }
        self.put_affix(after);
    }

    fn put_tab_break(&mut self, spaces: i64, offset: i64) {
        let column = self.column();
        let Some(stops) = self.tab_stops.last() else { return };
        let next = stops.iter().find(|&&stop| stop >= column);
        let stop = *next.or(stops.first()).unwrap_or(&column);
        if stop >= column {
            self.put_spaces(stop - column + spaces);
        } else {
            self.start_line(stop + offset);
        }
    }

    fn skip_token(&mut self) {
        if let Some(Queued { width, size, .. }) = self.dequeue() {
            self.width_out -= width;
            self.room += size.unwrap_or(0);
        }
    }

    fn put_affix(&mut self, affix: Option<Text>) {
        let width = width_of(&affix);
        if let Some(text) = affix.filter(|_| width > 0) {
            self.put_text(text, width);
        }
    }

    fn put_text(&mut self, text: Text, width: i64) {
        self.room -= width;
        self.line_is_blank = false;
        self.events.push_back(Event::Text(text));
    }

    fn put_spaces(&mut self, count: i64) {
        self.room -= count;
        self.events.push_back(Event::Spaces(count));
    }

    fn start_line(&mut self, indent: i64) {
        self.line_indent = indent.min(self.geometry.max_indent);
        self.line_is_blank = true;
        self.room = self.geometry.margin - self.line_indent;
        self.events.extend([Event::Newline, Event::Indent(self.line_indent)]);
    }

    fn column(&self) -> i64 {
        self.geometry.margin - self.room
    }

    fn indent_of(&self, open: OpenBox) -> i64 {
        self.geometry.margin - open.room
    }
}

fn width_of(text: &Option<impl AsRef<[u8]>>) -> i64 {
    text.as_ref().map_or(0, |text| text.as_ref().len() as i64)
}
