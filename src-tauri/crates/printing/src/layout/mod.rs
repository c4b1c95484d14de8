//! Runs RPML's commands to make a [`Document`].

mod composer;
mod table;

use std::collections::HashMap;
use std::sync::Arc;

use qrcodegen::QrCodeEcc;

use self::composer::Composer;
use crate::barcode::{Barcode, Caption, Symbology};
use crate::bitmap::Bitmap;
use crate::document::{Block, Ending, Figure};
use crate::images::{self, ImageSpec};
use crate::line::{Align, LINE_HEIGHT, Line, Style};
use crate::qr::Qr;
use crate::rpml::{self, Command, Switch, Table};
use crate::{Document, Error, Images, Profile};

/// 30 m at 8 dots a millimetre: most of a roll.
const MAX_PAPER_DOTS: usize = 240_000;
const MAX_WARNINGS: usize = 20;

impl Document {
    pub fn from_rpml(source: &str, profile: &Profile, images: &dyn Images) -> Result<Self, Error> {
        lay_out(source, profile, images)
    }

    /// Heads the receipt with COPY, and every part after a cut too. A second call does nothing.
    pub fn mark_copy(&mut self) {
        if std::mem::replace(&mut self.is_copy, true) {
            return;
        }
        let banner = Block::Text(banner("*** COPY ***", self.profile.columns));
        let mut is_due = true;
        for block in std::mem::take(&mut self.blocks) {
            match &block {
                Block::Cut(_) => is_due = true,
                Block::Text(line) if line.spans.is_empty() => {}
                _ if std::mem::take(&mut is_due) => self.blocks.push(banner.clone()),
                _ => {}
            }
            self.blocks.push(block);
        }
    }
}

fn lay_out(source: &str, profile: &Profile, images: &dyn Images) -> Result<Document, Error> {
    profile.check()?;
    let mut layout = Layout {
        profile,
        images,
        pictures: HashMap::new(),
        page: Composer::new(profile.columns, Align::Left, Style::PLAIN),
        blocks: Vec::new(),
        paper_dots: 0,
        ending: None,
        warnings: Vec::new(),
        source_line: 1,
    };
    rpml::parse(source, |command, line| {
        layout.source_line = line;
        layout.run(command)?;
        layout.take_lines()
    })?;
    layout.end_text()?;
    let ending = layout.ending.unwrap_or_default();
    layout.use_paper(ending.margin.saturating_mul(LINE_HEIGHT))?;
    let Layout {
        blocks, warnings, ..
    } = layout;
    Ok(Document {
        profile: profile.clone(),
        blocks,
        ending,
        warnings,
        is_copy: false,
    })
}

/// One centred line in large bold letters.
fn banner(text: &str, columns: usize) -> Line {
    let style = Style {
        bold: true,
        size: 2,
        ..Style::PLAIN
    };
    let mut composer = Composer::new(columns, Align::Center, style);
    composer.text(text);
    composer.end_line();
    composer.lines.pop().unwrap_or_default()
}

struct Layout<'a> {
    profile: &'a Profile,
    images: &'a dyn Images,
    pictures: HashMap<ImageSpec, Result<Arc<Bitmap>, Error>>,
    page: Composer,
    blocks: Vec<Block>,
    paper_dots: usize,
    ending: Option<Ending>,
    warnings: Vec<String>,
    source_line: usize,
}

impl Layout<'_> {
    fn run(&mut self, command: Command) -> Result<(), Error> {
        match command {
            Command::Document(ending) => _ = self.ending.get_or_insert(ending),
            Command::Text(text) => self.page.text(&text),
            Command::Line(text) => {
                self.page.text(&text);
                self.page.end_line();
            }
            Command::Newline(count) => {
                (0..count.min(MAX_PAPER_DOTS)).for_each(|_| self.page.end_line());
            }
            Command::Align(align) => self.page.set_align(align),
            Command::Switch(switch, on) => self.switch(switch, on),
            Command::Small(on) => self.page.set_small(on),
            Command::Size(size) => self.set_size(size),
            Command::Rule {
                width,
                solid,
                double,
            } => self.rule(width, solid, double),
            Command::Table(table) => self.table(&table)?,
            Command::Image(spec) => self.image(spec)?,
            Command::Barcode {
                symbology,
                data,
                height,
                caption,
            } => {
                if let Some(data) = self.code_data("barcode", data)? {
                    self.barcode(symbology, data, height, caption)?;
                }
            }
            Command::Qr { data, level, size } => {
                if let Some(data) = self.code_data("qrcode", data)? {
                    self.qr(data, level, size)?;
                }
            }
            Command::Cut(cut) => {
                self.end_text()?;
                self.push(Block::Cut(cut))?;
            }
        }
        Ok(())
    }

    fn switch(&mut self, switch: Switch, on: bool) {
        let mut style = self.page.style();
        match switch {
            Switch::Bold => style.bold = on,
            Switch::Italic => style.italic = on,
            Switch::Underline => style.underline = on,
            Switch::Invert => style.invert = on,
        }
        self.page.set_style(style);
    }

    fn set_size(&mut self, size: usize) {
        self.page.set_style(Style {
            size,
            ..self.page.style()
        });
    }

    fn rule(&mut self, width: Option<usize>, solid: bool, double: bool) {
        self.set_size(1);
        if solid {
            self.page.end_pending_line();
        }
        let stroke = match (solid, double) {
            (false, false) => "-",
            (false, true) => "=",
            (true, false) => "─",
            (true, true) => "═",
        };
        let width = width.unwrap_or(self.page.columns());
        self.page
            .text(&stroke.repeat(width.min(MAX_PAPER_DOTS * 4)));
        self.page.end_line();
    }

    fn table(&mut self, table: &Table) -> Result<(), Error> {
        self.set_size(1);
        self.end_text()?;
        if table.rows.is_empty() {
            return Ok(());
        }
        let grid = table::Grid::new(table, self.page.columns()).map_err(|why| self.fault(why))?;
        for row in &table.rows {
            for line in grid.row(row, &table.aligns, &self.page) {
                self.push(Block::Text(line))?;
            }
        }
        Ok(())
    }

    fn image(&mut self, spec: ImageSpec) -> Result<(), Error> {
        self.set_size(1);
        if self.pictures.len() == images::MAX_IMAGES && !self.pictures.contains_key(&spec) {
            return Err(images::TOO_MANY);
        }
        let picture = self.pictures.entry(spec).or_insert_with_key(|spec| {
            images::for_receipt(spec, self.images, self.profile.dots).map(Arc::new)
        });
        match picture.clone() {
            Ok(bitmap) => self.figure(Figure::Picture(bitmap))?,
            Err(error) => self.warn(error.to_string()),
        }
        Ok(())
    }

    /// Empty data is a blank field in a record, which should not stop a receipt.
    fn code_data(&mut self, tag: &str, data: Option<String>) -> Result<Option<String>, Error> {
        self.set_size(1);
        let data = data.ok_or_else(|| self.fault(format!("{{{tag}}} needs data=\"…\"")))?;
        if data.is_empty() {
            self.warn(format!(
                "A {{{tag}}} was left out because its data is empty."
            ));
            return Ok(None);
        }
        Ok(Some(data))
    }

    /// A code that a scanner can read matters more than the kind that was asked for.
    fn barcode(
        &mut self,
        symbology: Symbology,
        data: String,
        height: u8,
        caption: Caption,
    ) -> Result<(), Error> {
        let dots = self.profile.dots;
        let attempt = |symbology| Barcode::new(symbology, &data, height, caption, dots);
        if let Some(barcode) = attempt(symbology) {
            return self.figure(Figure::Barcode(barcode));
        }
        let instead = |kind| {
            format!("“{data:.40}” does not suit {symbology} on this paper, so it is {kind}.")
        };
        if let Some(barcode) = attempt(Symbology::Code128) {
            self.warn(instead("in Code 128"));
            return self.figure(Figure::Barcode(barcode));
        }
        self.warn(instead("a QR code"));
        self.qr(data.clone(), QrCodeEcc::Medium, 5)?;
        if caption.above || caption.below {
            self.page.text(&data);
        }
        self.end_text()
    }

    fn qr(&mut self, data: String, level: QrCodeEcc, size: usize) -> Result<(), Error> {
        let length = data.len();
        let too_long = || self.fault(format!("{length} bytes do not fit a QR code on this paper"));
        let qr = Qr::new(data, level, size, self.profile.dots).ok_or_else(too_long)?;
        self.figure(Figure::Qr(qr))
    }

    fn figure(&mut self, figure: Figure) -> Result<(), Error> {
        self.end_text()?;
        self.push(Block::Figure(figure, self.page.align()))
    }

    fn end_text(&mut self) -> Result<(), Error> {
        self.page.end_pending_line();
        self.take_lines()
    }

    fn take_lines(&mut self) -> Result<(), Error> {
        let mut lines = std::mem::take(&mut self.page.lines);
        lines
            .drain(..)
            .try_for_each(|line| self.push(Block::Text(line)))?;
        self.page.lines = lines;
        Ok(())
    }

    fn push(&mut self, block: Block) -> Result<(), Error> {
        self.use_paper(block.height())?;
        self.blocks.push(block);
        Ok(())
    }

    fn use_paper(&mut self, dots: usize) -> Result<(), Error> {
        self.paper_dots = self.paper_dots.saturating_add(dots);
        if self.paper_dots > MAX_PAPER_DOTS {
            return Err(Error::TooLarge("it would take more than 30 m of paper"));
        }
        Ok(())
    }

    fn warn(&mut self, warning: String) {
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn fault(&self, reason: String) -> Error {
        Error::Markup {
            line: self.source_line,
            reason,
        }
    }
}
