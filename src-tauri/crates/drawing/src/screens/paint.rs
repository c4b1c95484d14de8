//! The regions and pages that have changed since the window was last painted.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use serde::Serialize;
use tillwright_refusal::Result;
use tillwright_template::Variables;

use super::device::Device;
use crate::canvas::frames::{self, Frame};
use crate::canvas::{self, Drawing};
use crate::language::PageTexts;
use crate::layouts::menus;
use crate::{Canvas, Layer, Page, Scene};

#[derive(Debug, Serialize)]
pub struct Paint {
    layers: Vec<PaintedLayer>,
    /// Those that changed. An empty one is hidden.
    regions: BTreeMap<&'static str, String>,
    notice: Option<String>,
    pub device: Device,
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
pub struct Shown {
    hasher: RandomState,
    /// A hash of the markup of each region and page on show.
    hashes: HashMap<String, u64>,
    /// The cart line that was last added or changed.
    pub latest_item: Option<String>,
    /// By the key of the page or region that they are in.
    frames: HashMap<String, Vec<Frame>>,
    faults: BTreeMap<String, String>,
    warned: HashSet<String>,
    warnings: Vec<String>,
}

/// What a paint may leave as it is.
#[derive(PartialEq)]
pub enum Spared {
    Nothing,
    AllButTheCart,
    /// A frame that was drawn again would lose what its script and its user have done.
    Frames,
    /// The page with this key, if it has a frame.
    FramesOf(String),
}

impl Shown {
    /// The same for as long as the page is the same one, whatever its view state.
    pub fn key(&self, place: usize, page: &Page) -> String {
        format!(
            "{place}:{}:{:x}",
            page.name,
            self.hasher.hash_one(&page.params)
        )
    }

    /// Has the next paint send everything, for a page that has just loaded.
    pub fn forget(&mut self) {
        self.hashes.clear();
    }

    /// The document of a frame that the window was told to show.
    pub fn frame(&self, key: &str) -> Option<String> {
        let mut frames = self.frames.values().flatten();
        Some(frames.find(|frame| frame.key == key)?.document.clone())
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
        let showing = &scene.showing;
        let paint = |(place, &(page, waiting)): (usize, &(&Page, bool))| {
            let (key, shown) = (self.key(place, page), place >= showing.first_shown);
            let is_drawn = shown && !self.spares(spared, &key, page);
            let html = is_drawn.then(|| self.take(&key, super::draw(scene, page)));
            PaintedLayer {
                key,
                name: page.name.clone(),
                layer: page.layer,
                shown,
                waiting,
                html: html.flatten(),
            }
        };
        showing.pages.iter().enumerate().map(paint).collect()
    }

    fn regions(
        &mut self,
        scene: &Scene,
        device: &Device,
        spared: &Spared,
    ) -> BTreeMap<&'static str, String> {
        let (showing, page) = (&scene.showing, scene.showing.screen());
        let mut variables = Variables::new();
        variables.insert("screen", page.name.as_str());
        variables.insert("storage", super::backups::storage(scene));
        variables.insert("cart_open", showing.cart_open);
        variables.insert("latest_item_id", self.latest_item.as_deref());
        let mut wanted = vec![
            ("status", true),
            ("cart", page.name == "home" && showing.cart_open),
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
                (is_wanted && showing.user.is_some()).then(|| Canvas::draw(scene, &name, draw));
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

    pub fn paint(&mut self, scene: &Scene, spared: &Spared) -> Result<Paint> {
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
            notice: (scene.showing.notice).map(|notice| scene.language().say(notice.clone())),
            device,
            language: (*spared != Spared::AllButTheCart).then(|| scene.language().for_the_page()),
            lock_after_ms: scene.showing.user.and(scene.shop.idle_lock_ms()),
            styles,
            warnings: std::mem::take(&mut self.warnings),
        })
    }
}
