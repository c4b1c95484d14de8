//! Rendering a template with the scene as its host.

use tillwright_refusal::Result;
use tillwright_store::Fields;
use tillwright_template::{Data, Mode, Rendered, Variables};

use super::of_record;
use crate::{Scene, View};

impl Scene<'_> {
    /// A chain's context as Liquid variables, with `record` where an id is given.
    pub fn variables(&self, context: &Fields, record: Option<&str>) -> Result<Variables> {
        let mut variables: Variables = context
            .iter()
            .map(|(name, value)| (name.clone(), Data::from(value.clone())))
            .collect();
        if let Some(id) = record {
            variables.insert("record", of_record(self, self.record(id)?)?);
        }
        Ok(variables)
    }

    pub fn render(
        &self,
        name: &str,
        source: &str,
        variables: &Variables,
        mode: Mode,
    ) -> Result<Rendered> {
        Ok(self.engine.render(name, source, variables, self, mode)?)
    }

    /// Renders a built-in view with built-in partials, whatever views the store has.
    pub(crate) fn render_built_in(&self, view: &View, variables: &Variables) -> Result<Rendered> {
        let partials = |name: &str| Ok(View::built_in(name).map(|view| view.source.into()));
        let (name, source) = (&view.name, &view.source);
        Ok((self.engine).render_with_partials(
            name,
            source,
            variables,
            self,
            Mode::Html,
            &partials,
        )?)
    }
}
