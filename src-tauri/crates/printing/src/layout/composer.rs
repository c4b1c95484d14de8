//! Fills lines with text: wrapping and alignment, for the paper and for one table cell alike.

use crate::line::{Align, Line, Span, Style};
use crate::text::{cells, is_blank, printable, split_at_cells};

/// More lines than the paper limit allows. Beyond it, lines are dropped on the way to that error.
const MAX_LINES: usize = 10_000;
/// A word too long for any line starts on this one if more characters than this fit.
const SHORTEST_HEAD: usize = 8;

pub(super) struct Composer {
    /// The width in the normal font.
    normal_columns: usize,
    small: bool,
    /// The font for the next line, since a line has only one.
    next_small: bool,
    align: Align,
    /// An alignment that holds for this line only if something else follows it there.
    next_align: Option<Align>,
    style: Style,
    spans: Vec<Span>,
    cursor: usize,
    ends_with_text: bool,
    pub lines: Vec<Line>,
}

impl Composer {
    pub fn new(columns: usize, align: Align, style: Style) -> Self {
        Self {
            normal_columns: columns,
            small: false,
            next_small: false,
            align,
            next_align: None,
            style,
            spans: Vec::new(),
            cursor: 0,
            ends_with_text: false,
            lines: Vec::new(),
        }
    }

    pub fn columns(&self) -> usize {
        if self.small {
            self.normal_columns * 4 / 3
        } else {
            self.normal_columns
        }
    }

    pub fn style(&self) -> Style {
        self.style
    }

    pub fn is_small(&self) -> bool {
        self.small
    }

    pub fn align(&self) -> Align {
        self.next_align.unwrap_or(self.align)
    }

    pub fn set_align(&mut self, align: Align) {
        self.settle();
        self.next_align = Some(align);
    }

    pub fn set_style(&mut self, style: Style) {
        if style != self.style {
            self.settle();
            self.style = style;
        }
    }

    pub fn set_small(&mut self, small: bool) {
        self.next_small = small;
        if self.spans.is_empty() {
            self.small = small;
        }
    }

    /// Something now follows whatever came last.
    fn settle(&mut self) {
        self.align = self.next_align.take().unwrap_or(self.align);
        self.ends_with_text = false;
    }

    pub fn text(&mut self, text: &str) {
        for (index, paragraph) in printable(text).split('\n').enumerate() {
            if index > 0 {
                self.end_line();
            }
            self.wrap(paragraph);
        }
    }

    fn wrap(&mut self, mut rest: &str) {
        while !rest.is_empty() && !self.is_full() {
            let (blanks, after) = rest.split_at(rest.find(|c| !is_blank(c)).unwrap_or(rest.len()));
            let (word, after) = after.split_at(word_length(after));
            if word.is_empty() || self.cursor == 0 {
                self.put(&blanks[..blanks.len().min(self.room() / self.style.size)]);
                self.word("", word);
            } else {
                self.word(blanks, word);
            }
            rest = after;
        }
    }

    fn room(&self) -> usize {
        self.columns().saturating_sub(self.cursor)
    }

    fn word(&mut self, blanks: &str, word: &str) {
        let size = self.style.size;
        let (gap, width) = (blanks.len() * size, cells(word) * size);
        if gap + width <= self.room() {
            self.put(blanks);
            self.put(word);
            return;
        }
        let mut rest = word;
        if width > self.columns() {
            let room = self.room().saturating_sub(gap);
            // The reference counts the fraction of a cell that the small font leaves over.
            let fraction = usize::from(self.small && !self.normal_columns.is_multiple_of(3));
            if room + fraction > SHORTEST_HEAD * size {
                let head;
                (head, rest) = split_at_cells(word, room / size);
                self.put(blanks);
                self.put(head);
            }
        }
        while !rest.is_empty() && !self.is_full() {
            self.end_pending_line();
            let piece;
            (piece, rest) = split_at_cells(rest, self.columns() / size);
            self.put(piece);
        }
    }

    fn put(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        self.settle();
        self.ends_with_text = true;
        let width = (cells(text) * self.style.size).min(self.room());
        if self
            .spans
            .last()
            .is_none_or(|span| span.style != self.style)
        {
            self.spans.push(Span {
                column: self.cursor,
                cells: 0,
                text: String::with_capacity(self.room()),
                style: self.style,
                anchor: self.align,
            });
        }
        if let Some(span) = self.spans.last_mut() {
            // Tabs and the like separate words, but a printer must not see them.
            span.text
                .extend(text.chars().map(|c| if c.is_control() { '?' } else { c }));
            span.cells += width;
        }
        self.cursor += width;
    }

    pub fn is_full(&self) -> bool {
        self.lines.len() >= MAX_LINES
    }

    pub fn end_pending_line(&mut self) {
        if !self.spans.is_empty() {
            self.end_line();
        }
    }

    pub fn end_line(&mut self) {
        if let Some(span) = self.spans.last_mut()
            && self.align == Align::Right
            && self.ends_with_text
            && span.text.ends_with(' ')
        {
            span.text.pop();
            span.cells = span.cells.saturating_sub(span.style.size);
            self.cursor = span.column + span.cells;
        }
        let offset = self.align.offset(self.cursor, self.columns());
        let mut spans = std::mem::take(&mut self.spans);
        for span in &mut spans {
            span.column += offset;
            span.anchor = self.align;
        }
        if !self.is_full() {
            self.lines.push(Line {
                small: self.small,
                spans,
            });
        }
        self.cursor = 0;
        self.small = self.next_small;
        self.settle();
    }
}

/// A word ends at a blank, or after its first hyphen if that joins it to another word.
fn word_length(text: &str) -> usize {
    let Some(stop) = text.find(|c| is_blank(c) || c == '-') else {
        return text.len();
    };
    match text.as_bytes()[stop..] {
        [b'-', next, ..] if stop > 0 && (next.is_ascii_alphanumeric() || next == b'_') => stop + 1,
        _ => text[stop..]
            .find(is_blank)
            .map_or(text.len(), |length| stop + length),
    }
}
