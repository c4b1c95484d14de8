//! What each tag asks for, with its defaults filled in.

use std::borrow::Cow;

use qrcodegen::QrCodeEcc;

use super::scan::Token;
use super::value::{self, Attributes};
use crate::barcode::{Caption, Symbology};
use crate::document::{Cut, Ending};
use crate::images::{Dither, ImageSpec};
use crate::line::Align;
use crate::stand_in::restore;

pub(crate) enum Command<'a> {
    Document(Ending),
    Text(Cow<'a, str>),
    Line(Cow<'a, str>),
    Newline(usize),
    Align(Align),
    Switch(Switch, bool),
    Small(bool),
    Size(usize),
    Rule {
        width: Option<usize>,
        solid: bool,
        double: bool,
    },
    Table(Table),
    Image(ImageSpec),
    Barcode {
        symbology: Symbology,
        data: Option<String>,
        height: u8,
        caption: Caption,
    },
    Qr {
        data: Option<String>,
        level: QrCodeEcc,
        size: usize,
    },
    Cut(Cut),
}

#[derive(Clone, Copy)]
pub(crate) enum Switch {
    Bold,
    Italic,
    Underline,
    Invert,
}

pub(crate) struct Table {
    pub columns: Option<usize>,
    pub margin: usize,
    pub widths: Option<Vec<Width>>,
    pub aligns: Vec<Align>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Width {
    Cells(usize),
    Rest,
    Invalid,
}

impl<'a> Command<'a> {
    /// `None` for an unknown tag.
    pub(super) fn from_token(token: Token<'a>) -> Option<Self> {
        let (name, body) = match token {
            Token::Plain(text) => return Some(Self::Line(restore(text))),
            Token::Tag { name, body } => (name.to_ascii_lowercase(), body),
        };
        Some(match name.as_str() {
            "document" => document(&Attributes::new(body)),
            "text" => Self::Text(value::string(body)),
            "line" => Self::Line(value::string(body)),
            "newline" => Self::Newline(match value::number(body) {
                Some(count) if count.abs() >= 1.0 => count as usize,
                _ => 1,
            }),
            "left" => Self::Align(Align::Left),
            "center" => Self::Align(Align::Center),
            "right" => Self::Align(Align::Right),
            "size" => Self::Size(whole_number(body, 6).unwrap_or(1)),
            "rule" => rule(&Attributes::new(body)),
            "table" => table(&Attributes::new(body)),
            "image" => image(&Attributes::new(body)),
            "barcode" => barcode(&Attributes::new(body)),
            "qrcode" => qr(&Attributes::new(body)),
            "cut" if value::string(body) == "partial" => Self::Cut(Cut::Partial),
            "cut" => Self::Cut(Cut::Full),
            name => return style(name),
        })
    }
}

fn style(name: &str) -> Option<Command<'static>> {
    let (name, on) = name
        .strip_prefix("end")
        .map_or((name, true), |name| (name, false));
    let switch = match name {
        "small" => return Some(Command::Small(on)),
        "bold" => Switch::Bold,
        "italic" => Switch::Italic,
        "underline" => Switch::Underline,
        "invert" => Switch::Invert,
        _ => return None,
    };
    Some(Command::Switch(switch, on))
}

fn whole_number(raw: &str, most: u8) -> Option<usize> {
    let number = value::number(raw)?;
    (1..=most)
        .find(|&allowed| f64::from(allowed) == number)
        .map(usize::from)
}

fn document(attributes: &Attributes) -> Command<'static> {
    let cuts = [
        ("full", Some(Cut::Full)),
        ("partial", Some(Cut::Partial)),
        ("none", None),
    ];
    let usual = Ending::default();
    Command::Document(Ending {
        margin: attributes.count("bottom-margin").unwrap_or(usual.margin),
        cut: attributes
            .keyword("cut", &cuts, Some(Some(Cut::Full)))
            .unwrap_or(usual.cut),
    })
}

fn rule(attributes: &Attributes) -> Command<'static> {
    let solid = attributes.keyword("line", &[("solid", true), ("dashed", false)], Some(true));
    let double = attributes.keyword("style", &[("double", true), ("single", false)], Some(false));
    Command::Rule {
        width: attributes.count("width").filter(|&width| width > 0),
        solid: solid.unwrap_or(false),
        double: double.unwrap_or(false),
    }
}

fn list<T>(raw: &str, read: impl Fn(&str) -> T) -> Vec<T> {
    value::items(&value::unescape(raw))
        .into_iter()
        .map(read)
        .collect()
}

fn table(attributes: &Attributes) -> Command<'static> {
    let width = |item: &str| match &*value::unquote(item) {
        "*" => Width::Rest,
        item => match value::number(item) {
            Some(cells) if cells >= 1.0 => Width::Cells(usize::from(cells as u16)),
            _ => Width::Invalid,
        },
    };
    let align = |item: &str| {
        let aligns = [("right", Align::Right), ("center", Align::Center)];
        value::keyword(&value::unquote(item), &aligns).unwrap_or(Align::Left)
    };
    let last = |name| {
        attributes
            .all(name)
            .next_back()
            .filter(|raw| !raw.is_empty())
    };
    let cell = |item: &str| value::unquote(item).into_owned();
    Command::Table(Table {
        columns: attributes.count("cols").filter(|&columns| columns > 0),
        margin: attributes.count("margin").unwrap_or(0),
        widths: last("width").map(|raw| list(raw, width)),
        aligns: last("align")
            .map(|raw| list(raw, align))
            .unwrap_or_default(),
        rows: attributes.all("row").map(|raw| list(raw, cell)).collect(),
    })
}

fn image(attributes: &Attributes) -> Command<'static> {
    let dithers = [
        ("threshold", Dither::Threshold),
        ("bayer", Dither::Bayer),
        ("floydsteinberg", Dither::FloydSteinberg),
        ("atkinson", Dither::Atkinson),
    ];
    let measure = |name| attributes.count(name).filter(|&count| count > 0);
    Command::Image(ImageSpec {
        src: attributes.string("src").unwrap_or_default(),
        width: measure("width"),
        height: measure("height"),
        percent: measure("size"),
        dither: attributes
            .keyword("dither", &dithers, None)
            .unwrap_or(Dither::Threshold),
    })
}

fn barcode(attributes: &Attributes) -> Command<'static> {
    let types = [
        ("upca", Symbology::UpcA),
        ("ean13", Symbology::Ean13),
        ("ean8", Symbology::Ean8),
        ("code39", Symbology::Code39),
        ("code128", Symbology::Code128),
    ];
    let positions = [("none", 0), ("above", 1), ("below", 2), ("both", 3)];
    let position = attributes
        .keyword("position", &positions, None)
        .unwrap_or(0);
    let height = attributes
        .count("height")
        .filter(|&height| height > 0)
        .unwrap_or(50);
    Command::Barcode {
        symbology: attributes
            .keyword("type", &types, None)
            .unwrap_or(Symbology::Code128),
        data: attributes.string("data"),
        height: u8::try_from(height).unwrap_or(u8::MAX),
        caption: Caption {
            above: position & 1 != 0,
            below: position & 2 != 0,
        },
    }
}

fn qr(attributes: &Attributes) -> Command<'static> {
    let levels = [
        ("l", QrCodeEcc::Low),
        ("m", QrCodeEcc::Medium),
        ("q", QrCodeEcc::Quartile),
        ("h", QrCodeEcc::High),
    ];
    Command::Qr {
        data: attributes.string("data"),
        level: attributes
            .keyword("level", &levels, None)
            .unwrap_or(QrCodeEcc::Low),
        size: attributes
            .all("size")
            .rev()
            .find_map(|raw| whole_number(raw, 8))
            .unwrap_or(6),
    }
}
