//! Column widths and rows.

use super::composer::Composer;
use crate::line::{Align, Line, Span, Style};
use crate::rpml::{Table, Width};

/// The columns of a table, measured in cells.
pub(super) struct Grid {
    widths: Vec<usize>,
    margin: usize,
}

impl Grid {
    /// Follows the reference. Where that would fail, makes the table fit if anything can.
    pub fn new(table: &Table, paper: usize) -> Result<Self, String> {
        let listed = table.widths.as_deref().unwrap_or_default();
        let deduced = || {
            table
                .rows
                .iter()
                .map(Vec::len)
                .fold(listed.len().max(1), usize::max)
        };
        let count = table.columns.unwrap_or_else(deduced);
        if count > paper {
            return Err(format!(
                "a table of {count} columns cannot fit {paper} characters"
            ));
        }
        if listed
            .iter()
            .take(count)
            .any(|&width| width == Width::Invalid)
        {
            return Err("a table's width must be * or a number of characters from 1 up".into());
        }
        let margin = table.margin.min((paper - count) / (count - 1).max(1));
        let widths = as_written(table.widths.as_deref(), count, margin, paper)
            .unwrap_or_else(|| fitted(listed, count, paper - margin * (count - 1)));
        Ok(Self { widths, margin })
    }

    fn width(&self) -> usize {
        self.widths.iter().sum::<usize>() + self.margin * (self.widths.len() - 1)
    }

    /// The lines of one row, in the style and alignment of `page`.
    pub fn row(&self, cells: &[String], aligns: &[Align], page: &Composer) -> Vec<Line> {
        let style = page.style();
        let start = page.align().offset(self.width(), page.columns());
        let mut lines: Vec<Line> = Vec::new();
        let mut column = start;
        for (index, (text, &width)) in cells.iter().zip(&self.widths).enumerate() {
            let mut cell =
                Composer::new(width, aligns.get(index).copied().unwrap_or_default(), style);
            cell.text(text);
            cell.end_pending_line();
            if lines.len() < cell.lines.len() {
                lines.resize(
                    cell.lines.len(),
                    Line {
                        small: page.is_small(),
                        spans: Vec::new(),
                    },
                );
            }
            for (line, part) in lines.iter_mut().zip(cell.lines) {
                let moved = |span: Span| Span {
                    column: span.column + column,
                    ..span
                };
                line.spans.extend(part.spans.into_iter().map(moved));
            }
            column += width + self.margin;
        }
        if style.underline || style.invert {
            for line in &mut lines {
                fill_gaps(line, start, start + self.width(), style);
            }
        }
        lines
    }
}

/// Underline and inverse run through a row's padding too.
fn fill_gaps(line: &mut Line, start: usize, end: usize, style: Style) {
    let blank = |from: usize, to: usize| {
        let cells = to.checked_sub(from).filter(|&cells| cells > 0)?;
        Some(Span {
            column: from,
            cells,
            text: " ".repeat(cells),
            style,
            anchor: Align::Left,
        })
    };
    let mut at = start;
    for span in std::mem::take(&mut line.spans) {
        line.spans.extend(blank(at, span.column));
        at = span.column + span.cells;
        line.spans.push(span);
    }
    line.spans.extend(blank(at, end));
}

/// The reference's widths, or `None` where it fails.
fn as_written(
    listed: Option<&[Width]>,
    count: usize,
    margin: usize,
    paper: usize,
) -> Option<Vec<usize>> {
    let mut room = paper;
    let mut widths = Vec::with_capacity(count);
    for index in 0..count {
        let later_columns = count - index - 1;
        let gap = if later_columns == 0 { 0 } else { margin };
        let width = match listed.map(|listed| listed.get(index..).unwrap_or_default()) {
            None => (paper / count).checked_sub(gap)?,
            Some([]) => (room / (later_columns + 1)).checked_sub(gap)?,
            Some([Width::Rest, later @ ..]) => {
                let later: usize = later.iter().map(|&width| fixed(width)).sum::<Option<_>>()?;
                room.checked_sub(later + margin * later_columns)?
            }
            Some([width, ..]) => fixed(*width)?,
        };
        room = room.checked_sub(width + gap).filter(|_| width > 0)?;
        widths.push(width);
    }
    Some(widths)
}

fn fixed(width: Width) -> Option<usize> {
    match width {
        Width::Cells(cells) => Some(cells),
        Width::Rest | Width::Invalid => None,
    }
}

/// Open columns share what the fixed ones leave, and then the widest give way until all fit.
fn fitted(listed: &[Width], count: usize, room: usize) -> Vec<usize> {
    const NARROWEST_OPEN: usize = 8;
    let asked: Vec<_> = (0..count).map(|index| fixed(*listed.get(index)?)).collect();
    let open = asked.iter().filter(|width| width.is_none()).count();
    let spare = room.saturating_sub(asked.iter().flatten().sum());
    let share = spare
        .checked_div(open)
        .filter(|&share| share > 0)
        .unwrap_or(NARROWEST_OPEN);
    let mut widths: Vec<_> = asked
        .iter()
        .map(|width| width.unwrap_or(share).min(room))
        .collect();
    for _ in room..widths.iter().sum() {
        // Of equals the first gives way, since amounts stand on the right.
        if let Some(widest) = widths.iter_mut().rev().max() {
            *widest -= 1;
        }
    }
    widths
}
