//! Who is signed in and what is on show. None of it is stored: each start is signed out.

use serde::Serialize;
use serde_json::Value;
use tillwright_store::Fields;

use crate::dispatch::Chain;
use crate::screens::{Import, Runaways};

/// Past this the oldest page over the first is dropped, so that the stack cannot grow without end.
const MAX_PAGES: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Session {
    /// The sc_id of the user who is signed in.
    pub user: Option<String>,
    pub cart_open: bool,
    /// Shown once, at the next paint.
    pub notice: Option<String>,
    pub import: Option<Import>,
    pub org_task: Option<crate::org::task::Task>,
    pub runaways: Runaways,
    /// Never empty, and never starts with a modal.
    stack: Vec<Page>,
}

#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub name: String,
    pub layer: Layer,
    pub params: Fields,
    /// What is being looked at, such as search text. The window sets it, and no action reads it.
    pub view: Fields,
    /// Actions that go on once this prompt is answered.
    pub waiting: Option<Chain>,
    /// Whether what follows its opening has been done.
    arrived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Layer {
    /// Beside the sidebar.
    Base,
    /// Over the whole window.
    Standalone,
    Modal,
}

impl Page {
    pub fn new(name: &str, layer: Layer) -> Self {
        Self {
            name: name.into(),
            layer,
            params: Fields::new(),
            view: Fields::new(),
            waiting: None,
            arrived: false,
        }
    }

    pub fn base(name: &str) -> Self {
        Self::new(name, Layer::Base)
    }

    pub fn modal(name: &str) -> Self {
        Self::new(name, Layer::Modal)
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.params.insert(name.into(), value.into());
        self
    }

    pub fn param(&self, name: &str) -> Option<&str> {
        self.params.get(name)?.as_str()
    }

    /// A value of the view state, or empty text.
    pub fn viewing(&self, name: &str) -> &str {
        self.view
            .get(name)
            .and_then(Value::as_str)
            .unwrap_or_default()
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
            stack: vec![page],
        }
    }

    /// Bottom first.
    pub fn pages(&self) -> &[Page] {
        &self.stack
    }

    pub fn top(&self) -> &Page {
        &self.stack[self.stack.len() - 1]
    }

    pub fn top_mut(&mut self) -> &mut Page {
        let top = self.stack.len() - 1;
        &mut self.stack[top]
    }

    /// The page on show, and the modals over it.
    pub fn visible(&self) -> (&Page, &[Page]) {
        let screen = self
            .stack
            .iter()
            .rposition(|page| page.layer != Layer::Modal)
            .unwrap_or(0);
        (&self.stack[screen], &self.stack[screen + 1..])
    }

    /// Closes everything and shows `page`, which is no modal.
    pub fn reset_to(&mut self, page: Page) {
        self.stack = vec![page];
    }

    pub fn go_home(&mut self) {
        self.reset_to(Page::base("home"));
    }

    pub fn push(&mut self, page: Page) {
        if self.stack.len() == MAX_PAGES {
            self.stack.remove(1);
        }
        self.stack.push(page);
    }

    /// Closes the top page, unless it is the only one.
    pub fn pop(&mut self) -> Option<Page> {
        (self.stack.len() > 1).then(|| self.stack.pop()).flatten()
    }

    /// Closes the top page if it has one of these names.
    pub fn dismiss(&mut self, names: &[&str]) -> Option<Page> {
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
        let first_shown = self.stack.len() - self.visible().1.len() - 1;
        let page = self.stack[first_shown..]
            .iter_mut()
            .find(|page| !page.arrived)?;
        page.arrived = true;
        Some(page.clone())
    }

    /// Closes `page`, and hands over those that were above it. `None` if it has closed already.
    pub fn lift_from(&mut self, page: &Page) -> Option<Vec<Page>> {
        let is_it = |its: &Page| (&its.name, &its.params) == (&page.name, &page.params);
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
