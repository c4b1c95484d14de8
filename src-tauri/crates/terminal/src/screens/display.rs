//! The customer display: the sale as the person across the counter should see it.

use serde::Serialize;
use tillwright_template::Variables;

use super::canvas::Canvas;
use super::device::Device;
use super::frames;
use crate::scene::Scene;
use crate::session::Session;
use crate::{Result, Terminal, drops};

const VIEW: &str = "customer_display";

/// All that the second window is told.
#[derive(Debug, PartialEq, Serialize)]
pub struct CustomerDisplay {
    html: String,
    styles: String,
    theme: String,
    language: String,
}

impl Terminal {
    pub fn customer_display(&self) -> Result<CustomerDisplay> {
        self.read(|till| {
            // The view is drawn as if nobody were signed in, so it has no `current_user`.
            let mut nobody = Session::signed_out(true);
            nobody.runaways = till.session.runaways.clone();
            let mut scene = Scene::new(till.db, till.shop, &nobody, till.engine, till.now);
            if till.session.user.is_none() {
                scene = scene.without_cart()?;
            }
            _ = scene.pictures.set(self.pictures.clone());

            let mut variables = stage_of(till.session, &scene)?;
            variables.insert("latest_item_id", self.shown.latest_item.as_deref());
            let drawing = Canvas::draw(&scene, VIEW, |canvas| canvas.inert(VIEW, &variables));
            Ok(CustomerDisplay {
                html: drawing.html,
                styles: frames::store_styles(scene.db)?,
                theme: Device::load(scene.db)?.theme,
                language: scene.language().tag.clone(),
            })
        })
    }
}

/// `stage`, and what goes with it.
fn stage_of(session: &Session, scene: &Scene) -> Result<Variables> {
    let (page, mut variables) = (session.visible().0, Variables::new());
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
