//! The little of CSS that a paged business document needs. Lengths are in points.

use crate::line::Align;

pub(super) type Color = [u8; 3];

pub(super) const RULE_COLOR: Color = [0x99; 3];
const PIXEL: f32 = 0.75;

/// What an element hands down to its contents.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct TextStyle {
    pub size: f32,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub color: Color,
    pub align: Align,
    pub wraps: bool,
    pub keeps_line_breaks: bool,
}

impl Default for TextStyle {
    fn default() -> Self {
        Self {
            size: 10.0,
            bold: false,
            italic: false,
            underline: false,
            color: [0; 3],
            align: Align::Left,
            wraps: true,
            keeps_line_breaks: false,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Length {
    Points(f32),
    Share(f32),
}

impl Length {
    pub fn of(self, whole: f32) -> f32 {
        match self {
            Self::Points(points) => points,
            Self::Share(share) => share * whole,
        }
    }

    fn parse(text: &str, em: f32) -> Option<Self> {
        let (number, unit) = text.split_at(
            text.find(|c: char| !c.is_ascii_digit() && c != '.')
                .unwrap_or(text.len()),
        );
        let number = number.parse::<f32>().ok()?.min(10_000.0);
        let points = match unit {
            "%" => return Some(Self::Share(number / 100.0)),
            "" | "px" => PIXEL,
            "pt" => 1.0,
            "mm" => 72.0 / 25.4,
            "cm" => 72.0 / 2.54,
            "in" => 72.0,
            "em" => em,
            "rem" => TextStyle::default().size,
            _ => return None,
        };
        Some(Self::Points(number * points))
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Border {
    pub thickness: f32,
    pub color: Color,
}

impl Border {
    pub const THIN: Self = Self {
        thickness: 0.5,
        color: RULE_COLOR,
    };

    fn parse(value: &str) -> Option<Self> {
        let words = || value.split_whitespace();
        let thickness = words()
            .find_map(|word| Length::parse(word, 0.0))
            .map_or(0.5, |length| length.of(0.0));
        let color = words().find_map(color).unwrap_or(RULE_COLOR);
        (thickness > 0.0 && value != "none").then_some(Self {
            thickness: thickness.min(6.0),
            color,
        })
    }
}

/// The two edges that a box has here: `[0]` is the top and `[1]` the bottom.
pub(super) type Edges<T> = [T; 2];

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Style {
    pub text: TextStyle,
    pub is_hidden: bool,
    pub width: Option<Length>,
    pub height: Option<Length>,
    /// Where a table narrower than the page stands.
    pub place: Align,
    pub margin: Edges<f32>,
    pub padding: Option<Edges<f32>>,
    pub border: Edges<Option<Border>>,
    pub page_break: Edges<bool>,
    pub background: Option<Color>,
}

impl Style {
    /// An element's look before any CSS.
    pub fn of_tag(tag: &str, inherited: TextStyle) -> Self {
        let mut style = Self {
            text: inherited,
            ..Self::default()
        };
        let defaults = match tag {
            "h1" => "font-size:20pt;font-weight:bold;margin:6pt",
            "h2" => "font-size:14pt;font-weight:bold;margin:10pt 0 4pt",
            "h3" | "h4" | "h5" | "h6" => "font-size:11pt;font-weight:bold;margin:8pt 0 2pt",
            "p" | "ul" | "ol" | "table" => "margin:6pt",
            "hr" => "margin:6pt;border-top:0.5pt",
            "b" | "strong" | "th" => "font-weight:bold",
            "i" | "em" => "font-style:italic",
            "u" => "text-decoration:underline",
            "small" => "font-size:85%",
            "center" => "text-align:center",
            "pre" => "white-space:pre-line",
            "script" | "style" | "title" | "template" | "svg" => "display:none",
            _ => "",
        };
        style.apply(defaults, inherited.size);
        style
    }

    /// Applies `name: value; …`. What is unknown is skipped, as in a browser.
    pub fn apply(&mut self, declarations: &str, parent_size: f32) {
        for (name, value) in declarations
            .split(';')
            .filter_map(|one| one.split_once(':'))
        {
            let value = value
                .trim()
                .trim_end_matches("!important")
                .trim()
                .to_ascii_lowercase();
            self.set(&name.trim().to_ascii_lowercase(), &value, parent_size);
        }
    }

    pub fn set(&mut self, name: &str, value: &str, parent_size: f32) {
        let em = self.text.size;
        let points =
            |text: &str| Length::parse(text, em).map_or(0.0, |length| length.of(0.0).min(300.0));
        let sides: Vec<&str> = value.split_whitespace().collect();
        let edges = || {
            [sides.first(), sides.get(2).or(sides.first())]
                .map(|side| side.map_or(0.0, |side| points(side)))
        };
        let edge = usize::from(name.ends_with("bottom") || name.ends_with("after"));
        match name {
            "font-size" => {
                let size = Length::parse(value, parent_size).map(|size| size.of(parent_size));
                self.text.size = size.unwrap_or(em).clamp(4.0, 96.0);
            }
            "font-weight" => {
                self.text.bold = matches!(value, "bold" | "bolder" | "600" | "700" | "800" | "900")
            }
            "font-style" => self.text.italic = value != "normal",
            "text-decoration" => self.text.underline = value.contains("underline"),
            "color" => self.text.color = color(value).unwrap_or(self.text.color),
            "text-align" => self.text.align = align(value),
            "white-space" => {
                self.text.wraps = value != "nowrap";
                self.text.keeps_line_breaks = value.starts_with("pre");
            }
            "display" => self.is_hidden = value == "none",
            "width" => self.width = Length::parse(value, em),
            "height" => self.height = Length::parse(value, em),
            "float" => self.place = align(value),
            "margin-left" if value == "auto" => self.place = Align::Right,
            "margin" => self.margin = edges(),
            "margin-top" | "margin-bottom" => self.margin[edge] = points(value),
            "padding" => self.padding = Some(edges()),
            "padding-top" | "padding-bottom" => {
                self.padding.get_or_insert_default()[edge] = points(value)
            }
            "border" => self.border = [Border::parse(value); 2],
            "border-top" | "border-bottom" => self.border[edge] = Border::parse(value),
            "page-break-before" | "page-break-after" | "break-before" | "break-after" => {
                self.page_break[edge] = matches!(value, "always" | "page");
            }
            "background" | "background-color" => self.background = color(value),
            _ => {}
        }
    }
}

fn align(value: &str) -> Align {
    match value {
        "right" | "end" => Align::Right,
        "center" => Align::Center,
        _ => Align::Left,
    }
}

fn color(value: &str) -> Option<Color> {
    let digits = match value {
        "black" => "000",
        "white" => "fff",
        "gray" | "grey" => "808080",
        "red" => "f00",
        _ => value.strip_prefix('#')?,
    };
    let digits: Vec<u8> = digits
        .chars()
        .map(|c| Some(c.to_digit(16)? as u8))
        .collect::<Option<_>>()?;
    match digits[..] {
        [red, green, blue] => Some([red, green, blue].map(|digit| digit * 17)),
        [_, _, _, _, _, _] => Some([0, 2, 4].map(|at| digits[at] * 16 + digits[at + 1])),
        _ => None,
    }
}

/// The rules of `<style>`, least specific first. A selector is a chain of `tag.class` steps.
#[derive(Default)]
pub(super) struct Sheet(Vec<(Vec<Step>, String)>);

/// An element as a selector sees it, or one step of a selector.
#[derive(Debug, Clone, Default)]
pub(super) struct Step {
    pub tag: String,
    pub classes: Vec<String>,
}

impl Step {
    fn selects(&self, element: &Self) -> bool {
        (self.tag.is_empty() || self.tag == element.tag)
            && self
                .classes
                .iter()
                .all(|class| element.classes.contains(class))
    }
}

impl Sheet {
    const MAX_RULES: usize = 500;

    pub fn add(&mut self, css: &str) {
        let mut pieces = css.split("/*");
        let first = pieces.next().into_iter();
        let css: String = first
            .chain(pieces.filter_map(|piece| Some(piece.split_once("*/")?.1)))
            .collect();
        for (selectors, declarations) in css.split('}').filter_map(|rule| rule.split_once('{')) {
            for selector in selectors.split(',').take(Self::MAX_RULES - self.0.len()) {
                let steps = selector
                    .split_whitespace()
                    .filter(|&step| step != ">")
                    .map(|step| {
                        let mut parts = step.split('.');
                        let tag = parts
                            .next()
                            .unwrap_or_default()
                            .trim_matches('*')
                            .to_ascii_lowercase();
                        Step {
                            tag,
                            classes: parts.map(String::from).collect(),
                        }
                    });
                self.0
                    .push((steps.collect(), format!("{declarations:.2000}")));
            }
        }
        let classes = |steps: &[Step]| steps.iter().map(|step| step.classes.len()).sum::<usize>();
        self.0
            .sort_by_key(|(steps, _)| (classes(steps), steps.len()));
    }

    /// The declarations for `element`, whose ancestors come innermost first.
    pub fn matching<'a>(
        &'a self,
        element: &Step,
        ancestors: impl Iterator<Item = &'a Step> + Clone,
    ) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter_map(move |(steps, declarations)| {
            let (last, outer) = steps.split_last()?;
            let mut ancestors = ancestors.clone();
            let mut is_within = |step: &Step| ancestors.any(|ancestor| step.selects(ancestor));
            (last.selects(element) && outer.iter().rev().all(&mut is_within))
                .then_some(declarations.as_str())
        })
    }
}
