//! HTML to a tree of styled elements.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::style::{Border, Sheet, Step, Style};
use crate::Error;

const MAX_HTML_BYTES: usize = 8 << 20;
const MAX_TEXT_BYTES: usize = 500_000;
const MAX_ELEMENTS: usize = 100_000;
const MAX_DEPTH: usize = 48;

const VOID: &[&str] = &["br", "col", "hr", "img", "input", "link", "meta", "wbr"];
const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "br", "code", "del", "em", "font", "i", "label", "mark", "s", "small",
    "span", "strong", "sub", "sup", "time", "u", "wbr",
];

#[derive(Default)]
pub(super) struct Page {
    pub title: String,
    pub body: Element,
}

pub(super) enum Node {
    Text(String),
    Element(Element),
}

#[derive(Default)]
pub(super) struct Element {
    name: Step,
    pub style: Style,
    pub src: Option<String>,
    pub colspan: usize,
    pub children: Vec<Node>,
}

impl Element {
    pub fn tag(&self) -> &str {
        &self.name.tag
    }

    pub fn is_inline(&self) -> bool {
        INLINE.contains(&self.tag())
    }

    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|child| match child {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }
}

pub(super) fn parse(html: &str) -> Result<Page, Error> {
    if html.len() > MAX_HTML_BYTES {
        return Err(Error::TooLarge("its HTML is over 8 MB"));
    }
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut tree = Tree::default();
    let (mut text_bytes, mut elements) = (0, 0);
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => {
                elements += 1;
                tree.start(&tag);
            }
            Token::EndTag(tag) => tree.end(&[&String::from_utf8_lossy(&tag.name)], &["table"]),
            Token::String(text) => {
                text_bytes += text.trim_ascii().len();
                tree.text(&String::from_utf8_lossy(&text));
            }
            _ => {}
        }
        if text_bytes > MAX_TEXT_BYTES || elements > MAX_ELEMENTS {
            return Err(Error::TooLarge(
                "it has over 500 kB of text or 100,000 elements",
            ));
        }
        if tree.open.len() > MAX_DEPTH {
            return Err(Error::TooLarge("its elements nest more than 48 deep"));
        }
    }
    tree.close_from(0);
    Ok(tree.page)
}

#[derive(Default)]
struct Tree {
    page: Page,
    sheet: Sheet,
    open: Vec<Element>,
}

impl Tree {
    fn current(&mut self) -> &mut Element {
        self.open.last_mut().unwrap_or(&mut self.page.body)
    }

    fn text(&mut self, text: &str) {
        match self.current().tag() {
            "style" => self.sheet.add(text),
            "title" => self.page.title = text.trim().to_owned(),
            _ => self.current().children.push(Node::Text(text.to_owned())),
        }
    }

    fn start(&mut self, tag: &StartTag<()>) {
        let name = String::from_utf8_lossy(&tag.name);
        // The end tags that HTML lets an author leave out.
        match &*name {
            "td" | "th" => self.end(&["td", "th"], &["table"]),
            "tr" => self.end(&["tr"], &["table"]),
            "tbody" | "tfoot" => self.end(&["thead", "tbody", "tfoot"], &["table"]),
            "li" => self.end(&["li"], &["ul", "ol", "table"]),
            name if !INLINE.contains(&name) && name != "img" => self.end(&["p"], &["table"]),
            _ => {}
        }
        let element = self.element(&name, tag);
        self.open.push(element);
        if VOID.contains(&&*name) || tag.self_closing {
            self.close_from(self.open.len() - 1);
        }
    }

    fn element(&mut self, name: &str, tag: &StartTag<()>) -> Element {
        let attribute = |key: &str| {
            let (_, value) = tag
                .attributes
                .iter()
                .find(|(name, _)| name.as_slice() == key.as_bytes())?;
            Some(String::from_utf8_lossy(value).trim().to_owned())
        };
        let classes = attribute("class").unwrap_or_default();
        let step = Step {
            tag: name.to_owned(),
            classes: classes.split_whitespace().map(String::from).collect(),
        };
        let inherited = self.current().style.text;
        let mut style = Style::of_tag(name, inherited);
        let align = if matches!(name, "table" | "img") {
            "float"
        } else {
            "text-align"
        };
        for (key, property) in [("align", align), ("width", "width"), ("height", "height")] {
            if let Some(value) = attribute(key) {
                style.set(property, &value.to_ascii_lowercase(), inherited.size);
            }
        }
        if name == "table" && attribute("border").is_some_and(|border| border != "0") {
            style.border = [Some(Border::THIN); 2];
        }
        style.page_break[0] = step.classes.iter().any(|class| class == "page-break");
        for declarations in self
            .sheet
            .matching(&step, self.open.iter().rev().map(|outer| &outer.name))
        {
            style.apply(declarations, inherited.size);
        }
        style.apply(&attribute("style").unwrap_or_default(), inherited.size);
        Element {
            name: step,
            style,
            src: attribute("src").filter(|_| name == "img"),
            colspan: attribute("colspan")
                .and_then(|span| span.parse().ok())
                .unwrap_or(1)
                .clamp(1, 100),
            children: Vec::new(),
        }
    }

    /// Closes the innermost open element of these names, unless one of `fences` is nearer.
    fn end(&mut self, names: &[&str], fences: &[&str]) {
        let is_stop =
            |element: &Element| names.contains(&element.tag()) || fences.contains(&element.tag());
        if let Some(depth) = self.open.iter().rposition(is_stop)
            && names.contains(&self.open[depth].tag())
        {
            self.close_from(depth);
        }
    }

    fn close_from(&mut self, depth: usize) {
        while self.open.len() > depth {
            if let Some(element) = self.open.pop().filter(|element| !element.style.is_hidden) {
                self.current().children.push(Node::Element(element));
            }
        }
    }
}
