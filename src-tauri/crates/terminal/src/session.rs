//! Who is signed in and what is on show. None of it is stored: each start is signed out.

use std::ops::Deref;

use tillwright_background::{Import, Task};
use tillwright_drawing::{Layer, Page, Runaways, Showing};
use tillwright_refusal::Message;

use crate::chain::Chain;

/// Past this the oldest page over the first is dropped, so that the stack cannot grow without end.
const MAX_PAGES: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Session {
    /// The sc_id of the user who is signed in.
    pub user: Option<String>,
    pub cart_open: bool,
    /// Shown once, at the next paint.
    pub notice: Option<Message>,
    pub import: Option<Import>,
    pub org_task: Option<Task>,
    pub runaways: Runaways,
    /// Never empty, and never starts with a modal.
    stack: Vec<Opened>,
}

/// A program that starts again, and so signed out, may ask what became of its last requests.
#[derive(Clone, Default)]
pub(crate) struct Resuming {
    /// Whose PIN its latest repeated sign-in had. That lets it read as them, and do nothing.
    pub reader: Option<String>,
}

/// A page in the stack.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub page: Page,
    /// Actions that go on once this prompt is answered.
    pub waiting: Option<Chain>,
    /// Whether what follows its opening has been done.
    arrived: bool,
}

impl From<Page> for Opened {
    fn from(page: Page) -> Self {
        Self {
            page,
            waiting: None,
            arrived: false,
        }
    }
}

impl Deref for Opened {
    type Target = Page;

    fn deref(&self) -> &Page {
        &self.page
    }
}

impl Session {
    pub fn signed_out(is_set_up: bool) -> Self {
        let page = Page::new(
            if is_set_up { "sign_in" } else { "setup" },
            Layer::Standalone,
        );
        Self {
            user: None,
            cart_open: true,
            notice: None,
            import: None,
            org_task: None,
            runaways: Runaways::default(),
            stack: vec![page.into()],
        }
    }

    pub fn showing(&self) -> Showing<'_> {
        let pages = self
            .stack
            .iter()
            .map(|its| (&its.page, its.waiting.is_some()));
        Showing {
            user: self.user.as_deref(),
            cart_open: self.cart_open,
            notice: self.notice.as_ref(),
            import: self.import.as_ref(),
            org_task: self.org_task.as_ref(),
            runaways: self.runaways.clone(),
            pages: pages.collect(),
            first_shown: self.first_shown(),
        }
    }

    /// Bottom first.
    pub fn pages(&self) -> &[Opened] {
        &self.stack
    }

    pub fn top(&self) -> &Opened {
        &self.stack[self.stack.len() - 1]
    }

    pub fn top_mut(&mut self) -> &mut Opened {
        let top = self.stack.len() - 1;
        &mut self.stack[top]
    }

    /// The page on show, under any modals.
    pub fn screen(&self) -> &Page {
        &self.stack[self.first_shown()]
    }

    fn first_shown(&self) -> usize {
        self.stack
            .iter()
            .rposition(|page| page.layer != Layer::Modal)
            .unwrap_or(0)
    }

    /// Closes everything and shows `page`, which is no modal.
    pub fn reset_to(&mut self, page: Page) {
        self.stack = vec![page.into()];
    }

    pub fn go_home(&mut self) {
        self.reset_to(Page::base("home"));
    }

    pub fn push(&mut self, page: impl Into<Opened>) {
        if self.stack.len() == MAX_PAGES {
            self.stack.remove(1);
        }
        self.stack.push(page.into());
    }

    /// Closes the top page, unless it is the only one.
    pub fn pop(&mut self) -> Option<Opened> {
        (self.stack.len() > 1).then(|| self.stack.pop()).flatten()
    }

    /// Closes the top page if it has one of these names.
    pub fn dismiss(&mut self, names: &[&str]) -> Option<Opened> {
        names
            .contains(&self.top().name.as_str())
            .then(|| self.pop())
            .flatten()
    }

    /// Closes pages from the top for as long as they pass `test`.
    pub fn close_while(&mut self, test: fn(&Page) -> bool) {
        while test(self.top()) && self.pop().is_some() {}
    }

    /// A page on show that has not been handed out here before.
    pub fn next_arrival(&mut self) -> Option<Page> {
        let first_shown = self.first_shown();
        let page = self.stack[first_shown..]
            .iter_mut()
            .find(|page| !page.arrived)?;
        page.arrived = true;
        Some(page.page.clone())
    }

    /// Closes `page`, and hands over those that were above it. `None` if it has closed already.
    pub fn lift_from(&mut self, page: &Page) -> Option<Vec<Opened>> {
        let is_it = |its: &Opened| (&its.name, &its.params) == (&page.name, &page.params);
        let place = self
            .stack
            .iter()
            .rposition(is_it)
            .filter(|place| *place > 0)?;
        Some(self.stack.drain(place..).skip(1).collect())
    }

    pub fn close_top_modal(&mut self) {
        if let Some(place) = self
            .stack
            .iter()
            .rposition(|page| page.layer == Layer::Modal)
        {
            self.stack.remove(place);
        }
    }
}
