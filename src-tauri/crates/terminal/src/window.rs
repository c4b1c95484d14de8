//! The window's side of the terminal: each call answers with the regions that changed.

use serde::Serialize;
use serde_json::{Value, json};
use tillwright_background::pictures;
use tillwright_drawing::Embed;
use tillwright_drawing::screens::CustomerDisplay;
use tillwright_drawing::screens::device::WindowSettings;
use tillwright_drawing::screens::paint::{Paint, Spared};
use tillwright_drawing::{assets, canvas};
use tillwright_refusal::{refusal, refuse};
use tillwright_store::Fields;
use tillwright_trading::Shop;
use url::Url;

use crate::Result;
use crate::dispatch::Answered;
use crate::request::{Reply, Request};
use crate::terminal::Terminal;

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

impl Terminal {
    /// What has changed since the last paint, or `everything` for a page that has just loaded.
    pub fn paint(&mut self, everything: bool) -> Result<Answer> {
        if everything {
            self.shown.forget();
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
        let (reply, refusal) = self.answer(&request, true);
        if let Some(Value::String(item)) = reply.context.get("cart_item_sc_id") {
            self.shown.latest_item = Some(item.clone());
        }
        self.answer_with(Some((reply, refusal)), &spared)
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
            self.session.top_mut().page.view = view;
        }
        self.answer_with(None, &Spared::Nothing)
    }

    /// The document of a frame that the window was told to show.
    pub fn frame(&self, key: &str) -> Option<String> {
        self.shown.frame(key)
    }

    /// The store's style blocks, for a frame.
    pub fn styles(&self) -> Result<String> {
        Ok(self.store.read(canvas::frames::store_styles)?)
    }

    /// Whether `modal:open:url` has a page on show, the only time that the window goes to the web.
    pub fn shows_web_page(&self) -> bool {
        self.session.top().name == "web_page"
    }

    /// Keeps a file that the user chose, then runs `action` with its `file_name`.
    pub fn upload(&mut self, action: &str, file_name: &str, bytes: &[u8]) -> Result<Answer> {
        if self.session.user.is_none() {
            refuse!(NotSignedIn, "Sign in first.");
        }
        if self
            .session
            .import
            .as_ref()
            .is_some_and(|import| import.stage()["stage"] == "running")
        {
            refuse!(
                NotAvailable,
                "Wait for the import that is running to finish."
            );
        }
        let unkept = |error: std::io::Error| {
            refusal!(
                Storage,
                "%{file} cannot be copied to the till: %{cause}.",
                file = file_name,
                cause = error
            )
        };
        std::fs::write(self.upload_path(file_name), bytes).map_err(unkept)?;
        self.respond(Request::action(action, json!({"file_name": file_name})))
    }

    /// The content type and bytes of a resource or a picture, by its path at [`VIEW_ORIGIN`].
    pub fn served(&self, path: &str) -> Option<(&'static str, Vec<u8>)> {
        match path.strip_prefix(pictures::PATH) {
            Some(name) => self.pictures.read(name),
            None => {
                let name = path.strip_prefix(assets::PATH)?;
                self.store.read(|db| assets::serve(db, name)).ok()?
            }
        }
    }

    pub fn customer_display(&self) -> Result<CustomerDisplay> {
        let latest = self.shown.latest_item.as_deref();
        Ok(self.read(|scene| CustomerDisplay::of(scene, self.pictures.clone(), latest))?)
    }

    /// The address that shows `component` on `page`, or else on the store's Experience site.
    pub fn embed(&self, component: &str, page: Option<&str>, claims: Fields) -> Result<Embed> {
        let token_id = || self.services.ids.next();
        Ok(self.read(|scene| Embed::sign(scene, component, page, claims, token_id))?)
    }

    /// Whether a frame may go to this address because the store embeds components from there.
    pub fn may_embed(&self, page: &Url) -> Result<bool> {
        Ok(Embed::may_load(&self.store.read(Shop::load)?, page))
    }

    fn answer_with(&mut self, mut reply: Option<Answered>, spared: &Spared) -> Result<Answer> {
        let mut shown = std::mem::take(&mut self.shown);
        self.pictures.keep_up();
        let paint = self.read(|scene| {
            _ = scene.pictures.set(self.pictures.clone());
            if let Some((
                Reply {
                    error: Some(error), ..
                },
                message,
            )) = &mut reply
            {
                // A repeated request has only the English of its stored reply.
                let message = message
                    .take()
                    .unwrap_or_else(|| error.message.clone().into());
                error.message = scene.language().say(message);
            }
            shown.paint(scene, spared)
        });
        (self.shown, self.session.notice) = (shown, None);
        Ok(Answer {
            reply: reply.map(|(reply, _)| reply),
            paint: paint?,
        })
    }
}
