//! Products' pictures: fetched beside the till and kept in its folder, so that they show offline.
//! They are no part of the database, so they cannot hold up a sale or swell a backup.

use std::collections::{HashMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use tillwright_printing::check_image;
use tillwright_refusal::Result;
use tillwright_store::fields::{Product, ProductMedia};
use tillwright_store::{Select, Store, Test, object};
use tillwright_trading::catalogue;
use tillwright_trading::ids::stable_id;
use url::{Host, Url};

use crate::Services;
use crate::queue::MAX_IMAGE_BYTES;
use crate::services::Reach;

/// Where frames, resources and pictures are served from. Windows has no custom schemes, so there
/// each is a host under `.localhost`.
pub const VIEW_ORIGIN: &str = if cfg!(windows) {
    "http://view.localhost"
} else {
    "view://localhost"
};

pub const PATH: &str = "/pictures/";
const FOLDER: &str = "pictures";
const PARTIAL_FILE: &str = "partial";
/// A full disk stops sales, so no picture is fetched while less than this is free.
const DISK_TO_LEAVE_BYTES: u64 = 1 << 30;
const MAX_WAITING: usize = 256;
const TRY_A_SITE_AGAIN: Duration = Duration::from_mins(1);
const TRY_A_PICTURE_AGAIN: Duration = Duration::from_hours(1);
const READ_THE_CATALOGUE_AGAIN: Duration = Duration::from_mins(30);
const BETWEEN_REPAINTS: Duration = Duration::from_millis(500);

impl Reach {
    fn includes(self, url: &Url) -> bool {
        let is_local = matches!(url.host(), Some(Host::Ipv4(host)) if host.is_loopback());
        match self {
            Self::Off => false,
            Self::Loopback => url.scheme() == "http" && is_local,
            Self::Web => url.scheme() == "https",
        }
    }
}

#[derive(Clone)]
pub struct Pictures(Arc<Shared>);

struct Shared {
    till_folder: PathBuf,
    services: Services,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// By file name. `None` until the folder has been read.
    kept: Option<HashMap<String, Kept>>,
    /// Pictures that a screen has asked for. They come first, and may push others out.
    wanted: VecDeque<Url>,
    /// The sites and the pictures that failed, and when to try them again.
    resting: HashMap<String, Instant>,
    catalogue_read_at: Option<Instant>,
    is_catalogue_due: bool,
    is_working: bool,
}

struct Kept {
    bytes: u64,
    shown_at: Option<Instant>,
}

fn file_name(url: &Url) -> String {
    stable_id("picture", url.as_str())
}

impl Pictures {
    pub fn new(till_folder: &Path, services: &Services) -> Self {
        Self(Arc::new(Shared {
            till_folder: till_folder.into(),
            services: services.clone(),
            state: Mutex::default(),
        }))
    }

    /// Where the window finds this picture. `None` until it has been fetched, which this starts.
    pub fn address(&self, written: &str) -> Option<String> {
        let is_remote =
            |url: &Url| url.scheme().starts_with("http") && !written.starts_with(VIEW_ORIGIN);
        let Some(url) = Url::parse(written).ok().filter(is_remote) else {
            return Some(written.into());
        };
        let (name, mut state) = (file_name(&url), self.0.state());
        if let Some(kept) = self.0.kept(&mut state).get_mut(&name) {
            kept.shown_at = Some(Instant::now());
            return Some(format!("{VIEW_ORIGIN}{PATH}{name}"));
        }
        if self.0.may_fetch(&state, &url) && !state.wanted.contains(&url) {
            if state.wanted.len() == MAX_WAITING {
                state.wanted.pop_front();
            }
            state.wanted.push_back(url);
            self.start(&mut state);
        }
        None
    }

    /// Now and then, fetches the pictures of products that no screen has shown yet.
    pub fn keep_up(&self) {
        let mut state = self.0.state();
        let is_fresh = |read_at: Instant| read_at.elapsed() < READ_THE_CATALOGUE_AGAIN;
        if self.0.services.pictures != Reach::Off && !state.catalogue_read_at.is_some_and(is_fresh)
        {
            (state.catalogue_read_at, state.is_catalogue_due) = (Some(Instant::now()), true);
            self.start(&mut state);
        }
    }

    pub fn read(&self, name: &str) -> Option<(&'static str, Vec<u8>)> {
        self.0.kept(&mut self.0.state()).get(name)?;
        let Ok(bytes) = fs::read(self.0.folder().join(name)) else {
            self.0.kept(&mut self.0.state()).remove(name);
            return None;
        };
        let is_png = bytes.starts_with(b"\x89PNG");
        Some((if is_png { "image/png" } else { "image/jpeg" }, bytes))
    }

    fn start(&self, state: &mut State) {
        if !state.is_working {
            let shared = Arc::downgrade(&self.0);
            let thread = std::thread::Builder::new().name("pictures".into());
            state.is_working = thread.spawn(move || work(&shared)).is_ok();
        }
    }
}

/// Ends when nothing is left to fetch, or the till has closed.
fn work(shared: &Weak<Shared>) {
    let (mut catalogue, mut unpainted_since) = (VecDeque::new(), None);
    while let Some(shared) = shared.upgrade() {
        if std::mem::take(&mut shared.state().is_catalogue_due) {
            catalogue = addresses(&shared.till_folder).unwrap_or_default();
        }
        let mut state = shared.state();
        let wanted = state.wanted.pop_front();
        let is_done = wanted.is_none() && catalogue.is_empty() && !state.is_catalogue_due;
        state.is_working = !is_done;
        drop(state);
        let is_repaint_due =
            |since: &mut Instant| wanted.is_none() || since.elapsed() > BETWEEN_REPAINTS;
        if unpainted_since.take_if(is_repaint_due).is_some() {
            (shared.services.repaint)();
        }
        if is_done {
            return;
        }
        if let Some(url) = wanted {
            if shared.is_due(&url) {
                shared.fetch(&url);
            }
            if shared.has(&url) {
                unpainted_since.get_or_insert_with(Instant::now);
            }
        } else if let Some(url) = catalogue.pop_front().filter(|url| shared.is_due(url)) {
            // A picture that nobody has asked for never pushes another out.
            match shared.has_room_for(MAX_IMAGE_BYTES as u64) {
                true => shared.fetch(&url),
                false => catalogue.clear(),
            }
        }
    }
}

/// Reads as a second process would, so that this thread never keeps the till open.
fn addresses(till_folder: &Path) -> Result<VecDeque<Url>> {
    Store::open_read_only(till_folder)?.read(|db| {
        let mut addresses = VecDeque::new();
        let mut add =
            |url: Option<&str>| addresses.extend(url.and_then(|url| Url::parse(url).ok()));
        // An org's media are also its website's, so only those of products are fetched unasked.
        db.for_each(&Select::from(object::PRODUCT_MEDIA), |link| -> Result<()> {
            let media = db.follow(&link, ProductMedia::MEDIA_ID)?;
            add(media.as_ref().and_then(catalogue::picture_address));
            Ok(())
        })?;
        let pictured =
            Select::from(object::PRODUCT).filter(Product::DISPLAY_URL, Test::Like("http%".into()));
        db.for_each(&pictured, |product| -> Result<()> {
            add(product.get(Product::DISPLAY_URL));
            Ok(())
        })?;
        Ok(addresses)
    })
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn folder(&self) -> PathBuf {
        self.till_folder.join(FOLDER)
    }

    fn kept<'a>(&self, state: &'a mut State) -> &'a mut HashMap<String, Kept> {
        state.kept.get_or_insert_with(|| {
            let files = fs::read_dir(self.folder()).into_iter().flatten().flatten();
            let kept = files
                .filter(|file| file.file_name() != PARTIAL_FILE)
                .filter_map(|file| {
                    let (bytes, shown_at) = (file.metadata().ok()?.len(), None);
                    Some((
                        file.file_name().into_string().ok()?,
                        Kept { bytes, shown_at },
                    ))
                });
            kept.collect()
        })
    }

    fn may_fetch(&self, state: &State, url: &Url) -> bool {
        let rests = |key: &str| {
            state
                .resting
                .get(key)
                .is_some_and(|until| Instant::now() < *until)
        };
        self.services.pictures.includes(url)
            && !rests(&file_name(url))
            && !rests(&url.origin().ascii_serialization())
    }

    fn has(&self, url: &Url) -> bool {
        self.kept(&mut self.state()).contains_key(&file_name(url))
    }

    fn is_due(&self, url: &Url) -> bool {
        let is_wanted = !self.has(url) && self.may_fetch(&self.state(), url);
        is_wanted
            && self
                .free_bytes()
                .is_none_or(|free| free > DISK_TO_LEAVE_BYTES)
    }

    fn free_bytes(&self) -> Option<u64> {
        let store = Store::open_read_only(&self.till_folder).ok()?;
        store.read(|db| Result::<_>::Ok(db.free_bytes())).ok()?
    }

    fn has_room_for(&self, bytes: u64) -> bool {
        let used: u64 = self
            .kept(&mut self.state())
            .values()
            .map(|kept| kept.bytes)
            .sum();
        used + bytes <= self.services.picture_bytes
    }

    fn fetch(&self, url: &Url) {
        let name = file_name(url);
        let is_picture =
            |bytes: &[u8]| bytes.len() <= MAX_IMAGE_BYTES && check_image(bytes).is_ok();
        let (key, rest) = match tillwright_salesforce::download(url.as_str()) {
            Err(error) if error.is_transient() => {
                (url.origin().ascii_serialization(), TRY_A_SITE_AGAIN)
            }
            Ok(bytes) if is_picture(&bytes) && self.keep(name.clone(), &bytes).is_ok() => return,
            _ => (name, TRY_A_PICTURE_AGAIN),
        };
        self.state().resting.insert(key, Instant::now() + rest);
    }

    fn keep(&self, name: String, picture: &[u8]) -> std::io::Result<()> {
        let (folder, bytes) = (self.folder(), picture.len() as u64);
        if !self.has_room_for(bytes) {
            for evicted in self.make_room(bytes)? {
                _ = fs::remove_file(folder.join(evicted));
            }
        }
        fs::create_dir_all(&folder)?;
        // Renamed only once it is on disk, so that a crash cannot leave half a picture for good.
        let mut file = fs::File::create(folder.join(PARTIAL_FILE))?;
        std::io::Write::write_all(&mut file, picture)?;
        file.sync_all()?;
        fs::rename(folder.join(PARTIAL_FILE), folder.join(&name))?;
        let shown_at = Some(Instant::now());
        self.kept(&mut self.state())
            .insert(name, Kept { bytes, shown_at });
        Ok(())
    }

    /// Forgets the pictures that have gone longest unshown, and returns their names.
    fn make_room(&self, bytes: u64) -> std::io::Result<Vec<String>> {
        let mut state = self.state();
        let kept = self.kept(&mut state);
        let mut used = bytes + kept.values().map(|kept| kept.bytes).sum::<u64>();
        let mut oldest_first: Vec<_> = kept.iter().collect();
        oldest_first.sort_by_key(|(_, kept)| kept.shown_at);
        let mut evicted = Vec::new();
        for (name, picture) in oldest_first {
            if used <= self.services.picture_bytes {
                break;
            }
            used -= picture.bytes;
            evicted.push(name.clone());
        }
        if used > self.services.picture_bytes {
            return Err(std::io::ErrorKind::StorageFull.into());
        }
        kept.retain(|name, _| !evicted.contains(name));
        // A screen with more pictures than fit would otherwise fetch them in turn for ever.
        let until = Instant::now() + TRY_A_SITE_AGAIN;
        state
            .resting
            .extend(evicted.iter().map(|name| (name.clone(), until)));
        Ok(evicted)
    }
}
