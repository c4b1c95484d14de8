/// A stretch of a text with `%{name}` placeholders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phrase<'a> {
    Words(&'a str),
    Placeholder(&'a str),
}

impl<'a> Phrase<'a> {
    /// `text` with its placeholders filled; `None` if one of them has no value.
    pub fn fill(text: &'a str, value: impl Fn(&str) -> Option<String>) -> Option<String> {
        let filled = Self::split(text).map(|phrase| match phrase {
            Self::Words(words) => Some(words.to_owned()),
            Self::Placeholder(name) => value(name),
        });
        filled.collect()
    }

    /// The names of the placeholders in `text`, in order.
    pub fn placeholders(text: &'a str) -> impl Iterator<Item = &'a str> {
        Self::split(text).filter_map(|phrase| match phrase {
            Self::Placeholder(name) => Some(name),
            Self::Words(_) => None,
        })
    }

    /// The stretches of `text`, in order.
    pub fn split(mut text: &'a str) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let named = text.strip_prefix("%{").and_then(|rest| {
                let end = rest.find(['{', '}'])?;
                Some((&rest[..end], rest[end..].strip_prefix('}')?))
            });
            if let Some((name, rest)) = named {
                text = rest;
                return Some(Self::Placeholder(name));
            }
            let next = text.match_indices("%{").find(|(at, _)| *at > 0);
            let words;
            (words, text) = text.split_at(next.map_or(text.len(), |(at, _)| at));
            (!words.is_empty()).then_some(Self::Words(words))
        })
    }
}
