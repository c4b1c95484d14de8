//! What a controller asks for. As with `action`, the engine only collects it.

use crate::{Data, Entity, Variables};

/// Which of a controller's blocks run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Before,
    /// The `before` block for a page that is open already, where `update` and `redirect` do nothing.
    Redraw,
    After,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Control {
    /// What `variables` and `params` set.
    pub variables: Variables,
    pub updates: Vec<Update>,
    pub ending: Option<Ending>,
    pub alert: Option<String>,
    pub notice: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Update {
    pub record: Entity,
    /// In lower case.
    pub field: String,
    pub value: Data,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Respond { html: String, has_layout: bool },
    Redirect { to: String },
}

impl Control {
    /// The value that `update` has asked for, so that the lines after it can use it.
    pub(crate) fn updated(&self, entity: &Entity, field: &str) -> Option<&Data> {
        let update = self.updates.iter().rfind(|update| {
            (&update.record.object, &update.record.id) == (&entity.object, &entity.id)
                && update.field.eq_ignore_ascii_case(field)
        });
        update.map(|update| &update.value)
    }
}
