//! Logos: fetched beside the till and kept in its database, so that they print offline.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use tillwright_printing::{Images, check_image, image_sources, pdf};
use tillwright_refusal::Result;
use tillwright_store::Db;
use tillwright_trading::Shop;
use tillwright_trading::shop::LOGO_VARIABLE;

use super::spooler::{Shared, Spooler, log_failure};
use crate::{Setup, Template};

/// The `src` of the logo that a manager uploaded.
pub const LOGO: &str = "logo";
pub const MAX_IMAGE_BYTES: usize = 4 << 20;
const FETCH_AGAIN_AFTER: Duration = Duration::from_hours(1);
/// How long a job waits for an image that the till has never had.
const FIRST_FETCH_WAIT: Duration = Duration::from_secs(2);
const MAX_IMAGES: usize = 32;

pub struct StoredImages<'a>(pub &'a Db<'a>);

impl Images for StoredImages<'_> {
    fn get(&self, src: &str) -> Option<Vec<u8>> {
        self.0.image(src).ok().flatten()
    }
}

/// When each address was last tried.
#[derive(Default)]
pub(super) struct Downloads(Mutex<HashMap<String, Instant>>);

impl Downloads {
    fn take_due(&self, sources: &[String]) -> Vec<String> {
        let mut tried = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        tried.retain(|_, at| at.elapsed() < FETCH_AGAIN_AFTER);
        let mut due = sources.to_vec();
        due.retain(|src| src.starts_with("http") && !tried.contains_key(src));
        tried.extend(due.iter().map(|src| (src.clone(), Instant::now())));
        due
    }
}

impl Shared {
    /// The images that a job names, as far as the till has them.
    pub fn images(self: &Arc<Self>, mut sources: Vec<String>) -> Result<HashMap<String, Vec<u8>>> {
        sources.truncate(MAX_IMAGES);
        let stored = || {
            self.read(|db| {
                let kept = |src: &String| Some((src.clone(), StoredImages(db).get(src)?));
                Ok(sources.iter().filter_map(kept).collect::<HashMap<_, _>>())
            })
        };
        let (images, fetched) = (stored()?, self.fetch(&sources));
        if images.len() == sources.len() {
            return Ok(images);
        }
        let _ = fetched.recv_timeout(FIRST_FETCH_WAIT);
        stored()
    }

    /// Fetches on a thread of its own, whose end closes the channel.
    fn fetch(self: &Arc<Self>, sources: &[String]) -> mpsc::Receiver<()> {
        let (working, ended) = mpsc::channel();
        let (shared, due) = (Arc::clone(self), self.downloads.take_due(sources));
        if due.is_empty() {
            return ended;
        }
        let work = move || {
            for src in due {
                let bytes = tillwright_salesforce::download(&src).ok();
                match bytes
                    .filter(|bytes| bytes.len() <= MAX_IMAGE_BYTES && check_image(bytes).is_ok())
                {
                    Some(bytes) => drop(log_failure(
                        shared.write(|tx| Ok(tx.set_image(&src, Some(&bytes))?)),
                    )),
                    None => tracing::info!("a print template's image could not be fetched"),
                }
            }
            drop(working);
        };
        let _ = std::thread::Builder::new().name("logos".into()).spawn(work);
        ended
    }
}

impl Spooler {
    /// Fetches the images of the templates in use before anything needs them.
    pub fn refresh_images(&self) {
        let sources = self.0.read(|db| {
            let logo = Shop::load(db)?.variable(LOGO_VARIABLE).map(str::to_owned);
            let mut sources = Vec::from_iter(logo);
            for id in Setup::load(db)?.templates.values() {
                if let Ok(Template { source, .. }) = Template::of_store(db, id) {
                    sources.extend([image_sources(&source), pdf::image_sources(&source)].concat());
                }
            }
            sources.retain(|src| !src.contains('{'));
            Ok(sources)
        });
        self.0.fetch(&log_failure(sources).unwrap_or_default());
    }
}
