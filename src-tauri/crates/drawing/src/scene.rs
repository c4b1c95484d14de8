//! The till at one moment, read-only: what replies report and templates see.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use jiff::Timestamp;
use tillwright_background::Pictures;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Message, Result, refusal};
use tillwright_store::fields::StoreRecord;
use tillwright_store::{Db, Record, Select};
use tillwright_template::Engine;
use tillwright_trading::schema::secrets;
use tillwright_trading::shift::sight::{self, Sight};
use tillwright_trading::shop::DEFAULT_LOCALE;
use tillwright_trading::{Cart, PricedCart, Schema, Shop, Staff, shift};

use crate::language::Language;
use crate::{Showing, pages};

pub struct Scene<'a> {
    pub db: &'a Db<'a>,
    pub shop: &'a Shop,
    pub showing: Showing<'a>,
    pub now: Timestamp,
    pub schema: Schema<'a>,
    pub engine: &'a Engine,
    /// Set while the window is painted. Paper and email keep a picture's own address.
    pub pictures: OnceCell<Pictures>,
    cart: OnceCell<Arc<PricedCart>>,
    language: OnceCell<Arc<Language>>,
    /// The messages that templates have been given in English.
    said: RefCell<Vec<Message>>,
}

impl<'a> Scene<'a> {
    pub fn new(
        db: &'a Db<'a>,
        shop: &'a Shop,
        showing: Showing<'a>,
        engine: &'a Engine,
        now: Timestamp,
    ) -> Self {
        Self {
            db,
            shop,
            showing,
            now,
            schema: Schema::new(db),
            engine,
            pictures: OnceCell::new(),
            cart: OnceCell::new(),
            language: OnceCell::new(),
            said: RefCell::default(),
        }
    }

    /// That of the store's locale. Until there is a store, it is chosen on the first screen.
    pub fn language(&self) -> &Language {
        self.language.get_or_init(|| {
            let first = self.showing.pages.first();
            let chosen = first.map(|(page, _)| page.viewing("locale"));
            let chosen = chosen.filter(|tag| !self.shop.is_set_up && !tag.is_empty());
            let tag = chosen.or(self.shop.store.get(StoreRecord::LOCALE));
            Language::of(self.db, tag.unwrap_or(DEFAULT_LOCALE))
        })
    }

    pub fn user(&self) -> Result<Option<Staff>> {
        Staff::signed_in(self.db, self.shop, self.showing.user)
    }

    pub fn cart(&self) -> Result<&Arc<PricedCart>> {
        if let Some(cart) = self.cart.get() {
            return Ok(cart);
        }
        let cart = Cart::current(self.db)?.priced(self.shop)?;
        Ok(self.cart.get_or_init(|| Arc::new(cart)))
    }

    /// The till as if its cart were empty, so that prices are those of no customer in particular.
    pub fn without_cart(&self) -> Result<Self> {
        let scene = Self::new(
            self.db,
            self.shop,
            self.showing.clone(),
            self.engine,
            self.now,
        );
        _ = scene.cart.set(Cart::default().priced(self.shop)?.into());
        Ok(scene)
    }

    /// Whether the shift's amounts must be kept from whoever is at the till.
    pub fn hides_takings(&self, shift: &Record) -> Result<bool> {
        let is_approved = (self.showing.pages.iter()).any(|(page, _)| page.name == pages::X_REPORT);
        Ok(!is_approved && shift::is_hidden_from(self.shop, shift, self.user()?))
    }

    /// The shifts whose records of `object` can be read by whoever is at the till.
    fn sight(&self, object: &str) -> Result<Sight> {
        let mut pages = self.showing.pages.iter();
        if !sight::governs(object) || pages.any(|(page, _)| page.shows_past_shifts()) {
            return Ok(Sight::Every);
        }
        Sight::of(self.db, self.user()?)
    }

    /// Whether the record holds figures of a past shift that they may not see.
    pub fn withholds(&self, record: &Record) -> Result<bool> {
        Ok(!self.sight(&record.object)?.takes_in(record))
    }

    /// The records of `object` that a query or a list may find.
    pub(crate) fn visible(&self, object: &str) -> Result<Select> {
        Ok(self.sight(object)?.narrow(secrets::visible(object), object))
    }

    /// A message's English, for a template. Its `t_message` then translates it by its key.
    pub fn in_english(&self, message: Message) -> String {
        let english = message.to_string();
        self.said.borrow_mut().push(message);
        english
    }

    /// English in the store's language: by its key if that is known, and else by its words.
    pub(crate) fn translate(&self, english: &str) -> Option<String> {
        let said = self.said.borrow();
        let of_pages = (self.showing.pages.iter()).filter_map(|(page, _)| page.said.as_ref());
        match (said.iter().chain(of_pages)).find(|message| message.to_string() == english) {
            Some(message) => self.language().translate(message),
            None => self.language().translate_english(english),
        }
    }

    /// The record of any object that has this id.
    pub fn record(&self, id: &str) -> Result<Record> {
        let unknown = || {
            refusal!(
                NotFound,
                "This till has no record “%{id}”.",
                id = excerpt(id)
            )
        };
        (self.db.get_any(id)?).ok_or_else(unknown)
    }
}
