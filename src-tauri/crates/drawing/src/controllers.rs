//! The Liquid that runs around a store's view or a layout. `dispatch` acts on what it asks for.

use serde_json::{Value, json};
use tillwright_refusal::Result;
use tillwright_store::Db;
use tillwright_template::{Control, Data, Ending, Phase, Variables};

use crate::{Actions, Layer, Page, Scene, pages, resources};

const THEME: &str = "controllers/theme.liquid";

pub struct Controller {
    key: String,
    source: String,
}

/// The identifiers that this page's controller may go by. The selling screens have none.
fn identifiers(page: &Page) -> Vec<&str> {
    match page.name.strip_prefix(pages::VIEW_PREFIX) {
        Some(view) => vec![view],
        None => pages::of_page(&page.name),
    }
}

impl Controller {
    /// Those around the page, outermost first.
    pub fn around(db: &Db, page: &Page) -> Result<Vec<Self>> {
        let find = |key: String| -> Result<Option<Self>> {
            Ok(resources::text(db, &key)?.map(|source| Self { key, source }))
        };
        let keys = identifiers(page).into_iter();
        let keys: Vec<_> = keys
            .map(|name| format!("controllers/{name}.liquid"))
            .collect();
        if keys.is_empty() {
            return Ok(Vec::new());
        }
        let mut own = keys.into_iter().filter(|key| key != THEME).map(find);
        let own = own.find_map(Result::transpose).transpose()?;
        Ok(find(THEME.into())?.into_iter().chain(own).collect())
    }

    pub fn run(&self, scene: &Scene, variables: &Variables, phase: Phase) -> Result<Control> {
        Ok((scene.engine).control(&self.key, &self.source, variables, scene, phase)?)
    }
}

/// Gives a page that can have controllers its `params` and `current_request`.
pub(crate) fn describe_request(page: &Page, variables: &mut Variables) {
    if let Some(name) = identifiers(page).first() {
        let params = Data::from(Value::Object(page.params.clone()));
        let request = [("page", (*name).into()), ("params", params.clone())];
        variables.insert("current_request", Data::map(request));
        variables.insert("params", params);
    }
}

/// Adds what the controllers set for a page that is being drawn, and returns any response.
pub(crate) fn redraw(
    scene: &Scene,
    page: &Page,
    variables: &mut Variables,
) -> Result<Option<Ending>> {
    for controller in Controller::around(scene.db, page)? {
        let control = controller.run(scene, variables, Phase::Redraw)?;
        variables.extend(control.variables);
        if control.ending.is_some() {
            return Ok(control.ending);
        }
    }
    Ok(None)
}

/// The action and parameters that show what `redirect` names, in the layer of the page it leaves.
pub fn way_to(target: &str, layer: Layer, actions: Actions) -> (String, Value) {
    let opening = |kind: &str, name: &str| match layer {
        Layer::Base => (format!("nav:{kind}"), json!({kind: name})),
        Layer::Standalone => (format!("open:{kind}"), json!({kind: name})),
        Layer::Modal => (
            format!("modal:open:{kind}"),
            json!({format!("{kind}_identifier"): name}),
        ),
    };
    match target.trim().split_once(':') {
        Some((kind @ ("view" | "layout"), name)) => opening(kind, name),
        _ => {
            let screen = Some(target.trim().trim_start_matches('/'));
            let screen = screen.filter(|name| !name.is_empty()).unwrap_or("home");
            match actions(&format!("nav:{screen}")) {
                Ok(action) => (action.name().into(), json!({})),
                Err(_) => ("screen:open".into(), json!({"name": screen})),
            }
        }
    }
}
