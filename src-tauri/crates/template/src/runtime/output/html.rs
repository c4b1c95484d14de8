//! Follows a page as a browser's tokenizer would, to know where the next value will land.
//! It reads the output, not the template, so branches and partials cannot mislead it.

use super::script::Script;

const URL_ATTRIBUTES: [&[u8]; 10] = [
    b"href",
    b"src",
    b"action",
    b"formaction",
    b"poster",
    b"data",
    b"cite",
    b"background",
    b"ping",
    b"xlink:href",
];

/// Elements whose content is not markup.
const RAW_ELEMENTS: [&str; 4] = ["script", "style", "textarea", "title"];

/// The quotes that an attribute can spell as entities, which a handler sees decoded.
const QUOTE_ENTITIES: [(&str, u8); 5] = [
    ("&quot;", b'"'),
    ("&#34;", b'"'),
    ("&apos;", b'\''),
    ("&#39;", b'\''),
    ("&#x27;", b'\''),
];

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Position {
    pub place: Place,
    /// Which of the raw elements the current tag opens.
    raw_element: Option<u8>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Place {
    #[default]
    Text,
    /// Just after `<`.
    TagOpen,
    TagName(Name),
    InTag,
    AttributeName(Name),
    AfterAttributeName(Content),
    BeforeValue(Content),
    Value {
        quote: Option<u8>,
        content: Content,
    },
    Comment {
        dashes: u8,
    },
    /// An end tag or a doctype.
    UntilClose,
    Script(Script),
    Style,
    RawText,
}

/// What an attribute's value is.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    Handler(Script),
    Document,
    /// An address that may still turn out to have a scheme, with what there is of it.
    UrlStart(Name),
    UrlPath,
    UrlQuery,
}

/// The start of a name in lower case: one byte more than the longest that matters.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Name {
    bytes: [u8; 11],
    len: u8,
}

impl Name {
    pub fn with(mut self, byte: u8) -> Self {
        if let Some(slot) = self.bytes.get_mut(usize::from(self.len)) {
            *slot = byte.to_ascii_lowercase();
            self.len += 1;
        }
        self
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }
}

impl Content {
    fn of_attribute(name: Name) -> Self {
        match name.as_bytes() {
            [b'o', b'n', ..] => Self::Handler(Script::default()),
            b"srcdoc" => Self::Document,
            name if URL_ATTRIBUTES.contains(&name) => Self::UrlStart(Name::default()),
            _ => Self::Text,
        }
    }

    fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (Self::Handler(script), _) => Self::Handler(script.after(byte)),
            (Self::UrlStart(_) | Self::UrlPath, b'?' | b'#') => Self::UrlQuery,
            (Self::UrlStart(scheme), b':') if scheme.as_bytes() == b"javascript" => {
                Self::Handler(Script::default())
            }
            (Self::UrlStart(_), b':' | b'/') => Self::UrlPath,
            (Self::UrlStart(scheme), b'!'..) => Self::UrlStart(scheme.with(byte)),
            _ => self,
        }
    }
}

fn starts_with_ignoring_case(bytes: &[u8], prefix: &str) -> bool {
    bytes
        .get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

impl Position {
    pub fn is_between_attributes(self) -> bool {
        use Place::{AfterAttributeName, AttributeName, InTag, TagName, TagOpen};
        matches!(
            self.place,
            TagOpen | TagName(_) | InTag | AttributeName(_) | AfterAttributeName(_)
        )
    }

    pub fn after(mut self, text: &str) -> Self {
        if self.place == Place::Text && !text.contains('<') {
            return self;
        }
        let mut rest = text.as_bytes();
        while let Some(&byte) = rest.first() {
            let length = self.read_sequence(rest).unwrap_or_else(|| {
                self.place = self.next(byte);
                1
            });
            rest = &rest[length..];
        }
        self
    }

    /// Reads what takes several bytes to recognise, and says how many it took.
    fn read_sequence(&mut self, rest: &[u8]) -> Option<usize> {
        match self.place {
            Place::TagOpen if rest.starts_with(b"!--") => {
                self.place = Place::Comment { dashes: 2 };
                Some(3)
            }
            Place::Script(_) | Place::Style | Place::RawText => {
                let element = RAW_ELEMENTS[usize::from(self.raw_element?)];
                let after_slash = rest.strip_prefix(b"</")?;
                let ends_name = after_slash
                    .get(element.len())
                    .is_none_or(|byte| !byte.is_ascii_alphanumeric());
                (starts_with_ignoring_case(after_slash, element) && ends_name).then(|| {
                    *self = Self {
                        place: Place::UntilClose,
                        raw_element: None,
                    };
                    2
                })
            }
            Place::Value {
                quote,
                content: content @ Content::Handler(_),
            } if rest.starts_with(b"&") => {
                let (entity, byte) = QUOTE_ENTITIES
                    .iter()
                    .find(|(entity, _)| starts_with_ignoring_case(rest, entity))?;
                self.place = Place::Value {
                    quote,
                    content: content.after(*byte),
                };
                Some(entity.len())
            }
            _ => None,
        }
    }

    fn next(&mut self, byte: u8) -> Place {
        let is_space = byte.is_ascii_whitespace();
        let ends_name = is_space || matches!(byte, b'/' | b'>');
        match (self.place, byte) {
            (Place::Text | Place::TagOpen, b'<') => Place::TagOpen,
            (Place::TagOpen, b'/' | b'!' | b'?') => Place::UntilClose,
            (Place::TagOpen, _) if byte.is_ascii_alphabetic() => {
                Place::TagName(Name::default().with(byte))
            }
            (Place::TagOpen, _) | (Place::UntilClose | Place::Comment { dashes: 2 }, b'>') => {
                Place::Text
            }
            (Place::Comment { dashes }, b'-') => Place::Comment {
                dashes: dashes.min(1) + 1,
            },
            (Place::Comment { .. }, _) => Place::Comment { dashes: 0 },
            (Place::Script(script), _) => Place::Script(script.after(byte)),
            (Place::Text | Place::UntilClose | Place::Style | Place::RawText, _) => self.place,

            (
                Place::Value {
                    quote: Some(quote), ..
                },
                _,
            ) if byte == quote => Place::InTag,
            (Place::Value { quote: None, .. }, _) if is_space => Place::InTag,
            (Place::Value { quote, content }, _) if quote.is_some() || byte != b'>' => {
                Place::Value {
                    quote,
                    content: content.after(byte),
                }
            }
            (Place::TagName(name), _) if !ends_name => Place::TagName(name.with(byte)),
            (Place::TagName(name), _) => {
                self.raw_element = (0..)
                    .zip(RAW_ELEMENTS)
                    .find(|(_, raw)| raw.as_bytes() == name.as_bytes())
                    .map(|(index, _)| index);
                if byte == b'>' {
                    self.element_content()
                } else {
                    Place::InTag
                }
            }
            (_, b'>') => self.element_content(),

            (Place::AttributeName(name), b'=') => Place::BeforeValue(Content::of_attribute(name)),
            (Place::AttributeName(name), _) if is_space => {
                Place::AfterAttributeName(Content::of_attribute(name))
            }
            (Place::AttributeName(name), _) if !ends_name => Place::AttributeName(name.with(byte)),
            (Place::AfterAttributeName(content), b'=') => Place::BeforeValue(content),
            (Place::AfterAttributeName(_) | Place::BeforeValue(_), _) if is_space => self.place,
            (Place::BeforeValue(content), b'"' | b'\'') => Place::Value {
                quote: Some(byte),
                content,
            },
            (Place::BeforeValue(content), _) => Place::Value {
                quote: None,
                content: content.after(byte),
            },
            _ if ends_name => Place::InTag,
            _ => Place::AttributeName(Name::default().with(byte)),
        }
    }

    fn element_content(self) -> Place {
        match self
            .raw_element
            .map(|index| RAW_ELEMENTS[usize::from(index)])
        {
            None => Place::Text,
            Some("script") => Place::Script(Script::default()),
            Some("style") => Place::Style,
            Some(_) => Place::RawText,
        }
    }
}
