//! Tables: column widths from their contents, and rows that stay whole.

use std::ops::Range;
use std::rc::Rc;

use super::flow::{Flow, decorate};
use super::html::Element;
use super::inline::Extent;
use super::strip::Strip;
use super::style::{Border, Style};

/// Inside each cell, in points.
const PADDING_X: f32 = 4.0;
const PADDING_Y: f32 = 3.0;

pub(super) struct Table<'a> {
    style: &'a Style,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    style: &'a Style,
    /// Each cell with the columns that it spans.
    cells: Vec<(&'a Element, Range<usize>)>,
    is_header: bool,
}

impl<'a> Row<'a> {
    fn new(row: &'a Element, is_header: bool) -> Self {
        let cells = row.elements().scan(0, |column, cell| {
            *column += cell.colspan;
            Some((cell, *column - cell.colspan..*column))
        });
        Self {
            style: &row.style,
            cells: cells.collect(),
            is_header,
        }
    }
}

impl<'a> Table<'a> {
    pub fn new(table: &'a Element) -> Self {
        let mut rows = Vec::new();
        for child in table.elements() {
            match child.tag() {
                "tr" => rows.push(Row::new(child, false)),
                "thead" | "tbody" | "tfoot" => {
                    rows.extend(
                        child
                            .elements()
                            .map(|row| Row::new(row, child.tag() == "thead")),
                    );
                }
                _ => {}
            }
        }
        if let Some(first) = rows.first_mut() {
            first.is_header |= first.cells.iter().all(|(cell, _)| cell.tag() == "th");
        }
        Self {
            style: &table.style,
            rows,
        }
    }

    pub fn extent(&self, flow: &mut Flow, room: f32) -> Extent {
        total(&self.columns(flow, room))
    }

    fn columns(&self, flow: &mut Flow, width: f32) -> Vec<Extent> {
        let mut cells: Vec<_> = self.rows.iter().flat_map(|row| &row.cells).collect();
        let mut columns =
            vec![Extent::default(); cells.iter().map(|(_, span)| span.end).max().unwrap_or(0)];
        // A cell that spans columns adds only what those columns lack.
        cells.sort_by_key(|(_, span)| span.len());
        for (cell, span) in cells {
            let needed = flow.measure(cell, width);
            let have = total(&columns[span.clone()]);
            let lack = |needed: f32, have: f32| {
                (needed + 2.0 * PADDING_X - have).max(0.0) / span.len() as f32
            };
            for column in &mut columns[span.clone()] {
                column.least += lack(needed.least, have.least);
                column.most = column.least.max(column.most + lack(needed.most, have.most));
            }
        }
        columns
    }

    fn widths(&self, flow: &mut Flow, width: f32) -> Vec<f32> {
        let mut columns = self.columns(flow, width);
        let mut is_open = vec![true; columns.len()];
        for (cell, span) in self.rows.iter().flat_map(|row| &row.cells) {
            if let Some(asked) = cell.style.width.filter(|_| span.len() == 1) {
                let fixed = asked.of(width).max(columns[span.start].least);
                columns[span.start] = Extent {
                    least: fixed,
                    most: fixed,
                };
                is_open[span.start] = false;
            }
        }
        let Extent { least, most } = total(&columns);
        if least >= width {
            return capped(columns.iter().map(|column| column.least).collect(), width);
        }
        if most > width {
            let share = (width - least) / (most - least);
            return columns
                .iter()
                .map(|column| column.least + (column.most - column.least) * share)
                .collect();
        }
        let all_fixed = !is_open.contains(&true);
        let growth: Vec<f32> = (columns.iter().zip(is_open))
            .map(|(column, is_open)| {
                if is_open || all_fixed {
                    column.most
                } else {
                    0.0
                }
            })
            .collect();
        let share = (width - most) / growth.iter().sum::<f32>().max(1.0);
        columns
            .iter()
            .zip(growth)
            .map(|(column, growth)| column.most + growth * share)
            .collect()
    }

    pub fn strips(&self, flow: &mut Flow, room: f32) -> Vec<Strip> {
        let width = self
            .style
            .width
            .map_or(room, |width| width.of(room).min(room));
        let widths = self.widths(flow, width);
        let mut edges = vec![0.0];
        widths
            .iter()
            .for_each(|width| edges.push(edges[edges.len() - 1] + width));
        let header_rows = self.rows.iter().take_while(|row| row.is_header).count();
        let mut header = Vec::new();
        let mut body = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let mut style = Style {
                padding: None,
                ..*row.style
            };
            let has_own_rule = row
                .cells
                .iter()
                .any(|(cell, _)| cell.style.border[1].is_some());
            let header_rule = (index + 1 == header_rows).then_some(Border::THIN);
            style.border[1] = style.border[1].or(self.style.border[1]
                .or(header_rule)
                .filter(|_| !has_own_rule));
            style.border[0] = style.border[0].or(self.style.border[0].filter(|_| index == 0));
            style.background = style.background.or(self.style.background);
            let mut strips = row_strips(row, &style, &edges, flow);
            strips
                .iter_mut()
                .for_each(|strip| strip.indent((room - width) * self.style.place.fraction()));
            if let Some(first) = strips.first_mut() {
                first.starts_page = row.style.page_break[0];
            }
            if index < header_rows {
                &mut header
            } else {
                &mut body
            }
            .extend(strips);
        }
        let repeated = Some(Rc::new(Strip::stack(header.clone())))
            .filter(|header| header.height < flow.page_height / 3.0);
        header
            .iter_mut()
            .for_each(|strip| strip.keeps_with_next = true);
        body.iter_mut()
            .for_each(|strip| strip.header.clone_from(&repeated));
        header.extend(body);
        header
    }
}

fn total(columns: &[Extent]) -> Extent {
    Extent {
        least: columns.iter().map(|column| column.least).sum(),
        most: columns.iter().map(|column| column.most).sum(),
    }
}

/// Narrows only the widest columns, so that one long word does not break the amounts.
fn capped(widths: Vec<f32>, mut room: f32) -> Vec<f32> {
    let mut sorted = widths.clone();
    sorted.sort_by(f32::total_cmp);
    let mut cap = f32::MAX;
    for (index, width) in sorted.iter().enumerate() {
        cap = room / (sorted.len() - index) as f32;
        if *width > cap {
            break;
        }
        room -= width;
    }
    widths.into_iter().map(|width| width.min(cap)).collect()
}

/// One strip, unless the row is so tall that it must be allowed to cross pages.
fn row_strips(row: &Row, style: &Style, edges: &[f32], flow: &mut Flow) -> Vec<Strip> {
    let width = edges[edges.len() - 1];
    let bounds = |span: &Range<usize>| (edges[span.start], edges[span.end] - edges[span.start]);
    let mut cells = Vec::new();
    for (cell, span) in &row.cells {
        let mut strips = flow.contents(cell, bounds(span).1 - 2.0 * PADDING_X);
        strips.pop_if(|strip| strip.is_margin);
        let [top, bottom] = cell
            .style
            .padding
            .unwrap_or([PADDING_Y; 2])
            .map(Strip::blank);
        let inner = strips.into_iter().skip_while(|strip| strip.is_margin);
        cells.push(
            [top]
                .into_iter()
                .chain(inner)
                .chain([bottom])
                .collect::<Vec<_>>(),
        );
    }
    let height = |strips: &Vec<Strip>| strips.iter().map(|strip| strip.height).sum::<f32>();
    let is_whole = cells
        .iter()
        .all(|cell| height(cell) < flow.page_height / 2.0);
    if is_whole {
        cells = cells
            .into_iter()
            .map(|cell| vec![Strip::stack(cell)])
            .collect();
    }
    let count = cells.iter().map(Vec::len).max().unwrap_or(0);
    let mut cells: Vec<_> = cells.into_iter().map(Vec::into_iter).collect();
    let bands = (0..count).map(|index| {
        let parts: Vec<Strip> = cells
            .iter_mut()
            .map(|cell| cell.next().unwrap_or_default())
            .collect();
        let height = parts.iter().map(|part| part.height).fold(0.0, f32::max);
        let mut band = Strip::blank(height);
        for (part, (cell, span)) in parts.into_iter().zip(&row.cells) {
            let (left, width) = bounds(span);
            let [top, bottom] = cell.style.border;
            let border = [
                top.filter(|_| index == 0),
                bottom.filter(|_| index + 1 == count),
            ];
            let frame = decorate(
                vec![Strip::blank(height)],
                &Style {
                    border,
                    padding: None,
                    ..cell.style
                },
                width,
            );
            band.overlay(Strip::stack(frame), left, 0.0);
            band.overlay(part, left + PADDING_X, 0.0);
        }
        band
    });
    let strips = decorate(bands.collect(), style, width);
    if is_whole {
        vec![Strip::stack(strips)]
    } else {
        strips
    }
}
