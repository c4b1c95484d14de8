//! The till at one moment, read-only: what replies report and templates see.

use std::cell::OnceCell;
use std::sync::Arc;

use jiff::Timestamp;
use tillwright_store::{Db, Fields, Record};
use tillwright_template::{Data, Engine, Mode, Rendered, Variables};

use crate::cart::{Cart, PricedCart};
use crate::error::excerpt;
use crate::kit::pictures::Pictures;
use crate::language::Language;
use crate::schema::Schema;
use crate::session::Session;
use crate::shop::{DEFAULT_LOCALE, Shop};
use crate::staff::Staff;
use crate::views::View;
use crate::{Code, Error, Reply, Result, drops};

pub(crate) struct Scene<'a> {
    pub db: &'a Db<'a>,
    pub shop: &'a Shop,
    pub session: &'a Session,
    pub now: Timestamp,
    pub schema: Schema<'a>,
    pub engine: &'a Engine,
    /// Set while the window is painted. Paper and email keep a picture's own address.
    pub pictures: OnceCell<Pictures>,
    cart: OnceCell<Arc<PricedCart>>,
    language: OnceCell<Arc<Language>>,
}

impl<'a> Scene<'a> {
    pub fn new(
        db: &'a Db<'a>,
        shop: &'a Shop,
        session: &'a Session,
        engine: &'a Engine,
        now: Timestamp,
    ) -> Self {
        Self {
            db,
            shop,
            session,
            now,
            schema: Schema::new(db),
            engine,
            pictures: OnceCell::new(),
            cart: OnceCell::new(),
            language: OnceCell::new(),
        }
    }

    /// That of the store's locale. Until there is a store, it is chosen on the first screen.
    pub fn language(&self) -> &Language {
        self.language.get_or_init(|| {
            let first = self.session.pages().first();
            let chosen = first.map(|page| page.viewing("locale"));
            let chosen = chosen.filter(|tag| !self.shop.is_set_up && !tag.is_empty());
            let tag = chosen.or(self.shop.store.text("s_c__locale__c"));
            Language::of(self.db, tag.unwrap_or(DEFAULT_LOCALE))
        })
    }

    pub fn user(&self) -> Result<Option<Staff>> {
        self.session
            .user
            .as_ref()
            .map_or(Ok(None), |id| Staff::with_id(self.db, self.shop, id))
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
        let scene = Self::new(self.db, self.shop, self.session, self.engine, self.now);
        let _ = scene.cart.set(Arc::new(Cart::default().priced(self.shop)?));
        Ok(scene)
    }

    /// The record of any object that has this id.
    pub fn record(&self, id: &str) -> Result<Record> {
        let unknown = || format!("This till has no record “{}”.", excerpt(id));
        (self.db.get_any(id)?).ok_or_else(|| Code::NotFound.because(unknown()))
    }

    /// A chain's context as Liquid variables, with `record` where an id is given.
    pub fn variables(&self, context: &Fields, record: Option<&str>) -> Result<Variables> {
        let mut variables: Variables = context
            .iter()
            .map(|(name, value)| (name.clone(), Data::from(value.clone())))
            .collect();
        if let Some(id) = record {
            variables.insert("record", drops::of_record(self, self.record(id)?)?);
        }
        Ok(variables)
    }

    pub fn render(
        &self,
        name: &str,
        source: &str,
        variables: &Variables,
        mode: Mode,
    ) -> Result<Rendered> {
        Ok(self.engine.render(name, source, variables, self, mode)?)
    }

    /// Renders a built-in view with built-in partials, whatever views the store has.
    pub fn render_built_in(&self, view: &View, variables: &Variables) -> Result<Rendered> {
        let partials = |name: &str| Ok(View::built_in(name).map(|view| view.source.into()));
        let (name, source) = (&view.name, &view.source);
        Ok((self.engine).render_with_partials(
            name,
            source,
            variables,
            self,
            Mode::Html,
            &partials,
        )?)
    }

    pub fn reply(&self, context: Fields, error: Option<Error>) -> Result<Reply> {
        let (screen, modals) = self.session.visible();
        Ok(Reply {
            ok: error.is_none(),
            error,
            context,
            screen: screen.name.clone(),
            modals: modals.iter().map(|modal| modal.name.clone()).collect(),
            cart: self.cart()?.as_ref().into(),
            output: None,
        })
    }
}
