//! A line of text on the character grid.

/// The height of a character of the normal font, in dots.
pub(crate) const GLYPH_HEIGHT: usize = 24;
/// The blank dots between two lines.
pub(crate) const LEADING: usize = 6;
pub(crate) const LINE_HEIGHT: usize = GLYPH_HEIGHT + LEADING;

#[derive(Debug, Clone, Default)]
pub(crate) struct Line {
    pub small: bool,
    pub spans: Vec<Span>,
}

impl Line {
    pub fn height(&self) -> usize {
        GLYPH_HEIGHT
            * self
                .spans
                .iter()
                .map(|span| span.style.size)
                .max()
                .unwrap_or(1)
            + LEADING
    }

    /// Each span with the number of empty cells before it.
    pub fn spans_with_gaps(&self) -> impl Iterator<Item = (usize, &Span)> {
        self.spans.iter().scan(0, |end, span| {
            let gap = span.column.saturating_sub(*end);
            *end = span.column + span.cells;
            Some((gap, span))
        })
    }
}

/// Text in one style, on the character grid.
#[derive(Debug, Clone)]
pub(crate) struct Span {
    pub column: usize,
    pub cells: usize,
    pub text: String,
    pub style: Style,
    /// Where shaped text stands in its cells when it turns out narrower than they are.
    pub anchor: Align,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Style {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub invert: bool,
    pub size: usize,
}

impl Style {
    pub const PLAIN: Self = Self {
        bold: false,
        italic: false,
        underline: false,
        invert: false,
        size: 1,
    };
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Align {
    #[default]
    Left,
    Center,
    Right,
}

impl Align {
    /// The room left before something `width` wide in a space `room` wide.
    pub fn offset(self, width: usize, room: usize) -> usize {
        let spare = room.saturating_sub(width);
        match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        }
    }

    /// The share of the spare room that goes before.
    pub fn fraction(self) -> f32 {
        self.offset(0, 2) as f32 / 2.0
    }
}
