//! Drawing an entry, and what goes under it.
//!
//! rustyline owns the text and the cursor. At each redraw it erases the rows that it believes
//! the entry takes, prints what the highlighter gives it, and then moves up from the entry's last
//! row to the cursor. So a drawing may show anything, as long as it wraps the text as rustyline
//! would and ends on that last row. That is room enough for a bar under the entry, and for a
//! window onto an entry that is taller than the screen.

use std::env;

use crate::frontend::rich::{Cell, Palette, USUAL_WIDTH, width_of};

pub const TAB_STOP: u8 = 8;

/// Clears from the start of this row down. tmux takes a clear from the screen's very corner
/// for a clear of the screen, and copies it to the scrollback; hence the blank.
const CLEAR_DOWN: &str = "\r \x1b[J\r";

pub const CLEAR_AFTER_CURSOR: &str = "\x1b[J";
const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

/// What the screen shows of an entry that is being edited.
#[derive(Default)]
pub struct Canvas {
    columns: usize,
    /// The widths of the rows above the cursor, and then the cursor's column.
    up_to_cursor: Vec<usize>,
}

impl Size {
    pub fn now() -> Size {
        let size = terminal_size::terminal_size();
        let (columns, rows) = size
            .map_or((USUAL_WIDTH, usize::MAX), |(width, height)| (width.0.into(), height.0.into()));
        Size { columns, rows }
    }
}

impl Canvas {
    /// Draws `cells`, with the cursor before the one at index `cursor`, and `below` under them.
    pub fn draw(
        &mut self,
        cells: &[Cell],
        cursor: usize,
        below: &[Vec<Cell>],
        size: Size,
        palette: Palette,
    ) -> String {
        let layout = Layout::new(cells, cursor, size.columns);
        let below = if below.len() * 2 < size.rows { below } else { &[] };
        let room = size.rows - below.len();
        // rustyline's move up stops at the top of the screen, so that is where the cursor's row
        // must be if the last row is out of sight.
        let top = layout.cursor_row.min(layout.rows.len().saturating_sub(room));
        let shown = &layout.rows[top..layout.rows.len().min(top.saturating_add(room))];
        let rows = shown.iter().map(|row| &row.cells).chain(below);
        let rows: Vec<String> = rows.map(|row| palette.paint(row)).collect();
        let start = self.start(size.columns);
        let above = layout.rows[top..layout.cursor_row].iter().map(|row| width_of(&row.cells));
        self.up_to_cursor = above.chain([layout.cursor_column]).collect();
        let slack = (!below.is_empty() && rows.len() < size.rows && is_in_tmux())
            .then(|| slack_for_tmux(size.rows - rows.len()));
        let back = up(below.len() + usize::from(layout.spills()));
        start + &rows.join("\n") + &slack.unwrap_or_default() + &back
    }

    /// Draws all of `shown` for the last time, where rustyline expects `cells`.
    pub fn finish(
        &mut self,
        cells: &[Cell],
        shown: &[Cell],
        size: Size,
        palette: Palette,
    ) -> String {
        let start = self.start(size.columns);
        self.up_to_cursor.clear();
        let spills = Layout::new(cells, cells.len(), size.columns).spills();
        start + &Layout::new(shown, shown.len(), size.columns).flowing(palette) + &up(spills.into())
    }

    /// A terminal that has been narrowed may have folded rows that rustyline counts as one.
    fn start(&mut self, columns: usize) -> String {
        let is_narrower = columns < std::mem::replace(&mut self.columns, columns);
        let folds = match self.up_to_cursor.split_last() {
            Some((cursor, above)) if is_narrower && terminal_folds_rows() => {
                let folds = above.iter().map(|width| width.saturating_sub(1) / columns);
                folds.sum::<usize>() + cursor.saturating_sub(1) / columns
            }
            _ => 0,
        };
        up(folds) + CLEAR_DOWN
    }
}

/// Draws a finished entry again and comes back, unless it has scrolled out of reach.
pub fn draw_above(
    cells: &[Cell],
    rows_below: usize,
    size: Size,
    palette: Palette,
) -> Option<String> {
    let layout = Layout::new(cells, cells.len(), size.columns);
    let distance = layout.rows.len() - usize::from(layout.spills()) + rows_below;
    let back = "\n".repeat(rows_below + 1);
    (distance < size.rows).then(|| format!("{}\r{}{back}", up(distance), layout.flowing(palette)))
}

/// How many rows `cells` touch.
pub fn height(cells: &[Cell], size: Size) -> usize {
    Layout::new(cells, cells.len(), size.columns).rows.len()
}

/// Goes to the start of a row, keeping any unfinished line that a program has printed. A row of
/// blanks wraps unless it starts at the margin.
pub fn fresh_row(size: Size) -> String {
    " ".repeat(size.columns) + CLEAR_DOWN
}

/// Writes `line` on the next row, scrolling if there is none, and comes back.
pub fn under_cursor(line: &str) -> String {
    const DOWN_IN_SAME_COLUMN: &str = "\x0b";
    let make_room = format!("{CLEAR_AFTER_CURSOR}{DOWN_IN_SAME_COLUMN}{}", up(1));
    format!("{make_room}{SAVE_CURSOR}\n{line}{RESTORE_CURSOR}")
}

/// Lets tmux use the blank rows under the cursor, of which there are at most `rows`.
///
/// When a narrower window folds the bar, tmux makes room by pushing the top of the screen into the
/// scrollback, however many rows are blank, and a prompt that lands there can't be erased. But it
/// does join rows that have wrapped. So each blank row is made to wrap, by a wide blank that
/// doesn't fit its last column. The scrolling region is out of the way, so nothing scrolls.
fn slack_for_tmux(rows: usize) -> String {
    let (scroll_top_only, scroll_all) = ("\x1b[1;2r", "\x1b[r");
    let wraps = "\x1b[9999C\u{3000}\r  ".repeat(rows - 1);
    format!("\n{SAVE_CURSOR}{scroll_top_only}{RESTORE_CURSOR}{wraps}{scroll_all}{RESTORE_CURSOR}")
        + &up(1)
}

struct Layout {
    rows: Vec<Row>,
    cursor_row: usize,
    cursor_column: usize,
}

#[derive(Default)]
struct Row {
    cells: Vec<Cell>,
    /// The row before ran out of room, and had no newline.
    continues: bool,
}

impl Layout {
    fn new(cells: &[Cell], cursor: usize, columns: usize) -> Layout {
        let mut layout = Layout { rows: vec![Row::default()], cursor_row: 0, cursor_column: 0 };
        layout.cursor_column = layout.add(&cells[..cursor], 0, columns);
        layout.cursor_row = layout.rows.len() - 1;
        layout.add(&cells[cursor..], layout.cursor_column, columns);
        layout
    }

    /// Goes on from `column`, and gives the column where `cells` end.
    fn add(&mut self, cells: &[Cell], mut column: usize, columns: usize) -> usize {
        let continuation = || Row { cells: Vec::new(), continues: true };
        let tab_stop = usize::from(TAB_STOP);
        for &cell in cells {
            if cell.character == '\n' {
                self.rows.push(Row::default());
                column = 0;
                continue;
            }
            let (cell, count) = match cell.character {
                '\t' => (Cell { character: ' ', ..cell }, tab_stop - column % tab_stop),
                _ => (cell, 1),
            };
            column += cell.width() * count;
            if column > columns {
                self.rows.push(continuation());
                column = cell.width() * count;
            }
            let last = self.rows.len() - 1;
            self.rows[last].cells.extend(std::iter::repeat_n(cell, count));
        }
        if column == columns {
            self.rows.push(continuation());
            column = 0;
        }
        column
    }

    /// Whether the text just fills its last row. rustyline then starts the next one itself.
    fn spills(&self) -> bool {
        self.rows.last().is_some_and(|row| row.continues && row.cells.is_empty())
    }

    /// Leaves wrapping to the terminal, so that a long line can be copied as one.
    fn flowing(&self, palette: Palette) -> String {
        let mut text = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            if index > 0 && !row.continues {
                text.push('\n');
            }
            text.push_str(&palette.paint(&row.cells));
        }
        text
    }
}

pub fn up(rows: usize) -> String {
    if rows == 0 { String::new() } else { format!("\x1b[{rows}A") }
}

fn is_in_tmux() -> bool {
    env::var_os("TMUX").is_some() || env::var("TERM").is_ok_and(|term| term.starts_with("tmux"))
}

/// Whether rows too wide for a narrowed window are folded, and not cut. No terminal tells, so
/// this knows the common ones. A wrong no leaves a stale row; a wrong yes would erase an answer.
fn terminal_folds_rows() -> bool {
    let marks = ["TMUX", "STY", "TERM_PROGRAM", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION"];
    let names = ["tmux", "screen", "alacritty", "foot", "xterm-kitty", "xterm-ghostty"];
    marks.iter().any(|mark| env::var_os(mark).is_some())
        || env::var("TERM").is_ok_and(|term| names.iter().any(|name| term.starts_with(name)))
}
