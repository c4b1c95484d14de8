//! The customer display: the sale as the person across the counter should see it.

use serde::Serialize;
use tillwright_background::Pictures;
use tillwright_refusal::Result;
use tillwright_template::Variables;

use super::device::Device;
use crate::canvas::frames;
use crate::{Canvas, Page, Scene, Showing, drops};

const VIEW: &str = "customer_display";

/// All that the second window is told.
#[derive(Debug, PartialEq, Serialize)]
pub struct CustomerDisplay {
    html: String,
    styles: String,
    theme: String,
    language: String,
}

impl CustomerDisplay {
    /// `latest_item` is the cart line that was last added or changed.
    pub fn of(till: &Scene, pictures: Pictures, latest_item: Option<&str>) -> Result<Self> {
        // The view is drawn as if nobody were signed in, so it has no `current_user`.
        let mut nobody = Showing::signed_out();
        nobody.runaways = till.showing.runaways.clone();
        let mut scene = Scene::new(till.db, till.shop, nobody, till.engine, till.now);
        if till.showing.user.is_none() {
            scene = scene.without_cart()?;
        }
        _ = scene.pictures.set(pictures);
        let mut variables = stage_of(till.showing.screen(), &scene)?;
        variables.insert("latest_item_id", latest_item);
        let drawing = Canvas::draw(&scene, VIEW, |canvas| canvas.inert(VIEW, &variables));
        Ok(Self {
            html: drawing.html,
            styles: frames::store_styles(scene.db)?,
            theme: Device::load(scene.db)?.theme,
            language: scene.language().tag.clone(),
        })
    }
}

/// `stage`, and what goes with it.
fn stage_of(page: &Page, scene: &Scene) -> Result<Variables> {
    let mut variables = Variables::new();
    let stage = match (page.name.as_str(), page.param("order_sc_id")) {
        ("sale_complete", Some(id)) => {
            if let Some(order) = scene.db.get_any(id)? {
                variables.insert("order", drops::of_record(scene, order)?);
            }
            variables.insert("change", page.param("change"));
            "thanks"
        }
        _ if scene.cart()?.cart.lines.is_empty() => "welcome",
        ("checkout", _) => {
            let cash_due = super::paying::cash_due(scene)?;
            variables.insert("cash_due", cash_due);
            "paying"
        }
        _ => "selling",
    };
    variables.insert("stage", stage);
    Ok(variables)
}
