use std::collections::BTreeMap;

/// A kind of doubt about a row that was still imported.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    MissingCode,
    RepeatedCode,
    RestoredZero,
    Thousands,
    OtherCurrency,
}

impl Topic {
    /// How many rows are named one by one, and what the rest are counted as.
    fn summary(self) -> (usize, &'static str) {
        match self {
            Self::MissingCode => (1, "no code"),
            Self::RepeatedCode => (50, "a repeated code"),
            Self::RestoredZero => (5, "a leading zero put back"),
            Self::Thousands => (5, "a separator read as thousands"),
            Self::OtherCurrency => (1, "another currency's sign"),
        }
    }
}

/// Warnings about rows, kept short however long the file is.
#[derive(Debug, Default)]
pub(crate) struct Warnings(BTreeMap<Topic, (Vec<String>, usize)>);

impl Warnings {
    pub fn add(&mut self, topic: Topic, row: u32, message: &str) {
        let (listed, more) = self.0.entry(topic).or_default();
        if listed.len() < topic.summary().0 {
            listed.push(format!("Row {row}: {message}"));
        } else {
            *more += 1;
        }
    }

    pub fn messages(&self) -> impl Iterator<Item = String> {
        self.0.iter().flat_map(|(topic, (listed, more))| {
            let rest = match (more, topic.summary().1) {
                (0, _) => None,
                (1, what) => Some(format!("1 more row has {what}.")),
                (_, what) => Some(format!("{more} more rows have {what}.")),
            };
            listed.iter().cloned().chain(rest)
        })
    }
}
