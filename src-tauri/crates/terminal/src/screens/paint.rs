//! The window's side of the terminal: each call answers with the regions that changed.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, RandomState};

use serde::Serialize;
use serde_json::Value;
use tillwright_store::Fields;
use tillwright_template::Variables;

use super::device::Device;
use crate::error::refuse;
use crate::scene::Scene;
use crate::session::{Layer, Page};
use crate::{Error, Reply, Request, Result, Terminal};

/// These leave the home screen's tiles as they are, so a scan costs the cart's view alone.
const CART_ONLY: [&str; 4] = [
    "cart:scan",
    "cart:add_product",
    "cart:item:update",
    "cart:item:remove",
];
const MAX_VIEW_BYTES: usize = 16 << 10;

/// For the page, as JSON: the reply to a request, if there was one, and what to draw.
#[derive(Debug, Serialize)]
pub struct Answer {
    reply: Option<Reply>,
    paint: Paint,
}

#[derive(Debug, Serialize)]
struct Paint {
    layers: Vec<PaintedLayer>,
    /// Those that changed. An empty one is hidden.
    regions: BTreeMap<&'static str, String>,
    notice: Option<String>,
    device: Device,
    /// How long the window may go untouched before it locks.
    lock_after_ms: Option<u32>,
}

#[derive(Debug, Serialize)]
struct PaintedLayer {
    key: String,
    name: String,
    layer: Layer,
    shown: bool,
    /// `None` where the window has it already, or it is covered.
    html: Option<String>,
}

/// What the window was last sent.
#[derive(Default)]
pub(crate) struct Shown {
    hasher: RandomState,
    /// A hash of the markup of each region and page on show.
    hashes: HashMap<String, u64>,
    /// The cart line that was last added or changed.
    latest_item: Option<String>,
}

impl Shown {
    /// The same for as long as the page is the same one, whatever its view state.
    fn key(&self, place: usize, page: &Page) -> String {
        format!(
            "{place}:{}:{:x}",
            page.name,
            self.hasher.hash_one(&page.params)
        )
    }

    fn if_changed(&mut self, key: &str, html: String) -> Option<String> {
        let hash = self.hasher.hash_one(&html);
        (self.hashes.insert(key.into(), hash) != Some(hash)).then_some(html)
    }

    fn layers(&mut self, scene: &Scene, cart_only: bool) -> Vec<PaintedLayer> {
        let pages = scene.session.pages();
        let first_shown = pages.len() - scene.session.visible().1.len() - 1;
        let paint = |(place, page): (usize, &Page)| {
            let (key, shown) = (self.key(place, page), place >= first_shown);
            let is_steady = cart_only && page.name == "home" && self.hashes.contains_key(&key);
            let html = (shown && !is_steady)
                .then(|| super::render(scene, page).unwrap_or_else(|error| failure(scene, &error)));
            let html = html.and_then(|html| self.if_changed(&key, html));
            PaintedLayer {
                key,
                name: page.name.clone(),
                layer: page.layer,
                shown,
                html,
            }
        };
        pages.iter().enumerate().map(paint).collect()
    }

    fn regions(&mut self, scene: &Scene) -> BTreeMap<&'static str, String> {
        let (session, page) = (scene.session, scene.session.visible().0);
        let mut variables = Variables::new();
        variables.insert("screen", page.name.as_str());
        variables.insert("storage", super::backups::storage(scene));
        variables.insert("cart_open", session.cart_open);
        variables.insert("latest_item_id", self.latest_item.as_deref());
        let wanted = [
            ("sidebar", page.layer == Layer::Base),
            ("status", true),
            ("cart", page.name == "home" && session.cart_open),
        ];
        let paint = |(region, is_wanted): (&'static str, bool)| {
            let rendered = (is_wanted && session.user.is_some())
                .then(|| scene.render_view(&format!("shell/{region}"), &variables));
            let html = rendered.map(|rendered| {
                rendered.map_or_else(|error| failure(scene, &error), |view| view.output)
            });
            Some((region, self.if_changed(region, html.unwrap_or_default())?))
        };
        wanted.into_iter().filter_map(paint).collect()
    }

    fn paint(&mut self, scene: &Scene, cart_only: bool) -> Result<Paint> {
        let device = Device::load(scene.db)?;
        let layers = self.layers(scene, cart_only);
        let is_page = |key: &str| key.contains(':');
        self.hashes.retain(|key, _| {
            !is_page(key) || layers.iter().any(|layer| layer.shown && layer.key == *key)
        });
        Ok(Paint {
            layers,
            regions: self.regions(scene),
            notice: scene.session.notice.clone(),
            device,
            lock_after_ms: (scene.session.user.as_ref()).and(scene.shop.idle_lock_ms()),
        })
    }
}

/// Says why a view cannot be drawn, and offers the way back.
fn failure(scene: &Scene, error: &Error) -> String {
    let mut variables = Variables::new();
    variables.insert("message", error.message.as_str());
    scene
        .render_view("shell/failure", &variables)
        .map(|view| view.output)
        .unwrap_or_default()
}

impl Terminal {
    /// What has changed since the last paint, or `everything` for a page that has just loaded.
    pub fn paint(&mut self, everything: bool) -> Result<Answer> {
        if everything {
            self.shown.hashes.clear();
        }
        self.answer_with(None, false)
    }

    /// [`Self::interact`], and a paint of its outcome.
    pub fn respond(&mut self, request: Request) -> Result<Answer> {
        let cart_only = request
            .action
            .as_deref()
            .is_some_and(|action| CART_ONLY.contains(&action));
        // Answering a prompt lets the rest of a chain go on, and that may change anything.
        let is_home = matches!(self.session.pages(), [page] if page.name == "home");
        let reply = self.interact(request);
        if let Some(Value::String(item)) = reply.context.get("cart_item_sc_id") {
            self.shown.latest_item = Some(item.clone());
        }
        self.answer_with(Some(reply), cart_only && is_home)
    }

    /// Changes what the page with this key shows, such as its search text. Nothing is stored.
    pub fn set_view(&mut self, key: &str, values: Fields) -> Result<Answer> {
        if key
            == self
                .shown
                .key(self.session.pages().len() - 1, self.session.top())
        {
            let mut view = self.session.top().view.clone();
            // Anything but paging itself starts the list from its top again.
            view.remove("pages");
            view.extend(values);
            if serde_json::to_string(&view)?.len() > MAX_VIEW_BYTES {
                refuse!(LimitReached, "That is too long to search for.");
            }
            self.session.top_mut().view = view;
        }
        self.paint(false)
    }

    fn answer_with(&mut self, reply: Option<Reply>, cart_only: bool) -> Result<Answer> {
        let mut shown = std::mem::take(&mut self.shown);
        let paint = self.read(|scene| shown.paint(scene, cart_only));
        (self.shown, self.session.notice) = (shown, None);
        Ok(Answer {
            reply,
            paint: paint?,
        })
    }
}
