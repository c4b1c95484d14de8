//! The session as drawing sees it.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use tillwright_background::{Import, Task};
use tillwright_refusal::Message;

use crate::{Layer, Page};

static SIGN_IN: LazyLock<Page> = LazyLock::new(|| Page::new("sign_in", Layer::Standalone));

#[derive(Clone)]
pub struct Showing<'a> {
    /// The sc_id of the user who is signed in.
    pub user: Option<&'a str>,
    pub cart_open: bool,
    pub notice: Option<&'a Message>,
    pub import: Option<&'a Import>,
    pub org_task: Option<&'a Task>,
    pub runaways: Runaways,
    /// Bottom first, each with whether a chain of actions waits for it to be answered.
    pub pages: Vec<(&'a Page, bool)>,
    /// The place in `pages` of the topmost that is no modal.
    pub first_shown: usize,
}

impl<'a> Showing<'a> {
    pub fn signed_out() -> Self {
        Self {
            user: None,
            cart_open: true,
            notice: None,
            import: None,
            org_task: None,
            runaways: Runaways::default(),
            pages: vec![(&SIGN_IN, false)],
            first_shown: 0,
        }
    }

    pub fn screen(&self) -> &'a Page {
        self.pages[self.first_shown].0
    }

    /// Those over the screen, bottom first.
    pub fn modals(&self) -> impl Iterator<Item = &'a Page> {
        let over = self.pages.iter().skip(self.first_shown + 1);
        over.map(|(page, _)| *page)
    }
}

/// Pages whose templates ran away: why, and a digest of the store's views at the time.
#[derive(Clone, Debug, Default)]
pub struct Runaways(pub Arc<Mutex<HashMap<String, (String, u64)>>>);
