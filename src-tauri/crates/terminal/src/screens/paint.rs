//! The window's side of the terminal: each call answers with the regions that changed.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use serde::Serialize;
use serde_json::Value;
use tillwright_store::Fields;
use tillwright_template::Variables;

use super::canvas::{self, Canvas, Drawing};
use super::device::{Device, WindowSettings};
use super::frames::{self, Frame};
use crate::error::refuse;
use crate::language::PageTexts;
use crate::layouts::menus;
use crate::scene::Scene;
use crate::session::{Layer, Page};
use crate::{Reply, Request, Result, Terminal};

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

impl Answer {
    pub fn window_settings(&self) -> WindowSettings {
        self.paint.device.windows
    }
}

#[derive(Debug, Serialize)]
struct Paint {
    layers: Vec<PaintedLayer>,
    /// Those that changed. An empty one is hidden.
    regions: BTreeMap<&'static str, String>,
    notice: Option<String>,
    device: Device,
    /// Where it may have changed.
    language: Option<PageTexts>,
    /// How long the window may go untouched before it locks.
    lock_after_ms: Option<u32>,
    /// The store's style blocks, where they changed.
    styles: Option<String>,
    /// For the console of whoever keeps the store's layouts. Each is sent once.
    warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
struct PaintedLayer {
    key: String,
    name: String,
    layer: Layer,
    shown: bool,
    /// Whether a chain of actions waits for this prompt.
    waiting: bool,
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
    pub(super) latest_item: Option<String>,
    /// By the key of the page or region that they are in.
    frames: HashMap<String, Vec<Frame>>,
    faults: BTreeMap<String, String>,
    warned: HashSet<String>,
    warnings: Vec<String>,
}

/// What a paint may leave as it is.
#[derive(PartialEq)]
enum Spared {
    Nothing,
    AllButTheCart,
    /// A frame that was drawn again would lose what its script and its user have done.
    Frames,
    /// The page with this key, if it has a frame.
    FramesOf(String),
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

    /// Keeps what goes with a drawing, and returns its markup if that is new.
    fn take(&mut self, key: &str, drawing: Drawing) -> Option<String> {
        self.frames.insert(key.into(), drawing.frames);
        self.faults.remove(key);
        self.faults
            .extend(drawing.fault.map(|fault| (key.into(), fault)));
        for warning in drawing.warnings {
            if self.warned.insert(warning.clone()) {
                tracing::warn!("{warning}");
                self.warnings.push(warning);
            }
        }
        self.if_changed(key, drawing.html)
    }

    fn spares(&self, spared: &Spared, key: &str, page: &Page) -> bool {
        let has_frames = || {
            self.frames
                .get(key)
                .is_some_and(|frames| !frames.is_empty())
        };
        self.hashes.contains_key(key)
            && match spared {
                Spared::Nothing => false,
                Spared::AllButTheCart => page.name == "home",
                Spared::Frames => has_frames(),
                Spared::FramesOf(asking) => asking == key && has_frames(),
            }
    }

    fn layers(&mut self, scene: &Scene, spared: &Spared) -> Vec<PaintedLayer> {
        let pages = scene.session.pages();
        let first_shown = pages.len() - scene.session.visible().1.len() - 1;
        let paint = |(place, page): (usize, &Page)| {
            let (key, shown) = (self.key(place, page), place >= first_shown);
            let is_drawn = shown && !self.spares(spared, &key, page);
            let html = is_drawn.then(|| self.take(&key, super::draw(scene, page)));
            PaintedLayer {
                key,
                name: page.name.clone(),
                layer: page.layer,
                shown,
                waiting: page.waiting.is_some(),
                html: html.flatten(),
            }
        };
        pages.iter().enumerate().map(paint).collect()
    }

    fn regions(
        &mut self,
        scene: &Scene,
        device: &Device,
        spared: &Spared,
    ) -> BTreeMap<&'static str, String> {
        let (session, page) = (scene.session, scene.session.visible().0);
        let mut variables = Variables::new();
        variables.insert("screen", page.name.as_str());
        variables.insert("storage", super::backups::storage(scene));
        variables.insert("cart_open", session.cart_open);
        variables.insert("latest_item_id", self.latest_item.as_deref());
        let mut wanted = vec![
            ("status", true),
            ("cart", page.name == "home" && session.cart_open),
        ];
        if *spared != Spared::AllButTheCart || page.name != "home" {
            wanted.push(("sidebar", page.layer == Layer::Base));
            wanted.push(("keyboard", device.keyboard));
        }
        let paint = |(region, is_wanted): (&'static str, bool)| {
            let name = format!("shell/{region}");
            let draw = |canvas: &Canvas| {
                let mut variables = variables.clone();
                menus::place(canvas, &name, &mut variables)?;
                canvas.view(&name, &variables)
            };
            let drawing =
                (is_wanted && session.user.is_some()).then(|| Canvas::draw(scene, &name, draw));
            Some((region, self.take(region, drawing.unwrap_or_default())?))
        };
        let mut regions: BTreeMap<_, _> = wanted.into_iter().filter_map(paint).collect();

        let faults: Vec<_> = self.faults.values().map(String::as_str).collect();
        let banner = (!faults.is_empty())
            .then(|| canvas::built_in(scene, "shell/faults", [("faults", faults.into())]));
        let banner = self.if_changed("faults", banner.unwrap_or_default());
        regions.extend(banner.map(|banner| ("faults", banner)));
        regions
    }

    fn paint(&mut self, scene: &Scene, spared: &Spared) -> Result<Paint> {
        let device = Device::load(scene.db)?;
        let layers = self.layers(scene, spared);
        let is_region = |key: &str| !key.contains(':');
        let layer = |key: &str| layers.iter().find(|layer| layer.key == key);
        let is_shown = |key: &str| is_region(key) || layer(key).is_some_and(|layer| layer.shown);
        self.hashes.retain(|key, _| is_shown(key));
        self.faults.retain(|key, _| is_shown(key));
        self.frames
            .retain(|key, _| is_region(key) || layer(key).is_some());
        let styles = match spared {
            Spared::AllButTheCart => None,
            _ => self.if_changed("styles", frames::store_styles(scene.db)?),
        };
        Ok(Paint {
            layers,
            regions: self.regions(scene, &device, spared),
            notice: scene.session.notice.clone(),
            device,
            language: (*spared != Spared::AllButTheCart).then(|| scene.language().for_the_page()),
            lock_after_ms: (scene.session.user.as_ref()).and(scene.shop.idle_lock_ms()),
            styles,
            warnings: std::mem::take(&mut self.warnings),
        })
    }
}

impl Terminal {
    /// What has changed since the last paint, or `everything` for a page that has just loaded.
    pub fn paint(&mut self, everything: bool) -> Result<Answer> {
        if everything {
            self.shown.hashes.clear();
        }
        self.answer_with(None, &Spared::Frames)
    }

    /// [`Self::interact`], and a paint of its outcome.
    pub fn respond(&mut self, request: Request) -> Result<Answer> {
        let cart_only = request
            .action
            .as_deref()
            .is_some_and(|action| CART_ONLY.contains(&action));
        // Answering a prompt lets the rest of a chain go on, and that may change anything.
        let is_home = matches!(self.session.pages(), [page] if page.name == "home");
        let pages = self.session.pages();
        let asking = pages.iter().rposition(|page| page.waiting.is_none());
        let is_for_a_script = request.from_script || self.session.top().waiting.is_some();
        let spared = match asking {
            _ if cart_only && is_home && !request.from_script => Spared::AllButTheCart,
            Some(place) if is_for_a_script && request.action.as_deref() != Some("view:refresh") => {
                Spared::FramesOf(self.shown.key(place, &pages[place]))
            }
            _ => Spared::Nothing,
        };
        let reply = self.interact(request);
        if let Some(Value::String(item)) = reply.context.get("cart_item_sc_id") {
            self.shown.latest_item = Some(item.clone());
        }
        self.answer_with(Some(reply), &spared)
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
        self.answer_with(None, &Spared::Nothing)
    }

    /// The document of a frame that the window was told to show.
    pub fn frame(&self, key: &str) -> Option<String> {
        let mut frames = self.shown.frames.values().flatten();
        Some(frames.find(|frame| frame.key == key)?.document.clone())
    }

    /// The store's style blocks, for a frame.
    pub fn styles(&self) -> Result<String> {
        self.store.read(frames::store_styles)
    }

    /// Whether `modal:open:url` has a page on show, the only time that the window goes to the web.
    pub fn shows_web_page(&self) -> bool {
        self.session.top().name == "web_page"
    }

    fn answer_with(&mut self, mut reply: Option<Reply>, spared: &Spared) -> Result<Answer> {
        let mut shown = std::mem::take(&mut self.shown);
        self.pictures.keep_up();
        let paint = self.read(|scene| {
            _ = scene.pictures.set(self.pictures.clone());
            let mut paint = shown.paint(scene, spared)?;
            let refusal = reply.as_mut().and_then(|reply| reply.error.as_mut());
            let refusal = refusal.map(|error| &mut error.message);
            for message in refusal.into_iter().chain(&mut paint.notice) {
                scene.language().translate_in_place(message);
            }
            Ok(paint)
        });
        (self.shown, self.session.notice) = (shown, None);
        Ok(Answer {
            reply,
            paint: paint?,
        })
    }
}
