//! The scene as the host of a template.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rust_decimal::Decimal;
use tillwright_background::org::report;
use tillwright_pricing::MoneyStyle;
use tillwright_refusal::{Refusal, Result};
use tillwright_template::{Asset, Data, Entity, Host, MoneyOptions, Query, Section, Separators};
use tillwright_trading::{customers, editing, shift};

use super::{attribute, attribute_names, held, of_cart, record, sections, shop, structured};
use crate::{Scene, assets, query, views};

fn global(scene: &Scene, name: &str) -> Result<Data> {
    let contact = || Ok::<_, Refusal>(scene.cart()?.cart.contact.as_deref());
    Ok(match name {
        "current_store" => held(scene.shop.store.clone()),
        "current_outlet" => held(scene.shop.outlet.clone()),
        "current_register" => held(scene.shop.register.clone()),
        "current_cart" | "cart" => of_cart(scene.cart()?.clone()),
        "current_user" => scene.user()?.map(|member| held(member.user)).into(),
        "current_shift" => shift::current(scene.db)?.map(held).into(),
        "current_contact" | "current_customer" => {
            customers::contact(scene.db, contact()?)?.map(held).into()
        }
        "current_account" => customers::account_of(scene.db, contact()?)?
            .map(held)
            .into(),
        "store_variables" => shop::variables(scene)?,
        "settings" => sections::global_settings(scene)?,
        "printing" => shop::printing_status(scene.db)?,
        "sync_status" => report::brief(scene.db)?.into(),
        _ => Data::Nil,
    })
}

impl Host for Scene<'_> {
    fn global(&self, name: &str) -> Result<Data, String> {
        global(self, name).map_err(|error| error.to_string())
    }

    fn attribute(&self, entity: &Entity, name: &str) -> Result<Data, String> {
        attribute(self, entity, name).map_err(|error| error.to_string())
    }

    fn attribute_names(&self, entity: &Entity) -> Result<Vec<String>, String> {
        attribute_names(self, entity).map_err(|error| error.to_string())
    }

    fn check_query(&self, query: &Query) -> Result<(), String> {
        let select = query::select(self, query);
        select.map(drop).map_err(|error| error.to_string())
    }

    fn count(&self, query: &Query) -> Result<usize, String> {
        let count = query::select(self, query).and_then(|select| Ok(self.db.count(&select)?));
        count.map_err(|error| error.to_string())
    }

    fn fetch(&self, query: &Query, offset: usize, limit: usize) -> Result<Vec<Data>, String> {
        let records = query::page(self, query, offset, limit).map_err(|error| error.to_string())?;
        Ok(records.into_iter().map(record::plain).collect())
    }

    fn cast(&self, entity: &Entity, drop_name: &str) -> Result<Data, String> {
        record::cast(self, entity, drop_name).map_err(|error| error.to_string())
    }

    fn recordize(&self, entity: &Entity) -> Result<Data, String> {
        let stored = record::behind(self, entity).map_err(|error| error.to_string())?;
        Ok(stored.map(record::plain).into())
    }

    fn structured_data(&self, entity: &Entity) -> Result<Data, String> {
        structured::describe(self, entity).map_err(|error| error.to_string())
    }

    fn partial(&self, name: &str) -> Result<Option<String>, String> {
        Ok(views::source(self.db, name)
            .map_err(|error| error.to_string())?
            .map(Into::into))
    }

    fn asset(&self, name: &str) -> Result<Asset, String> {
        assets::find(self.db, name).map_err(|error| error.to_string())
    }

    fn section(&self, name: &str) -> Result<Section, String> {
        sections::find(self, name).map_err(|error| error.to_string())
    }

    fn image_url(&self, address: &str) -> Option<String> {
        let pictures = self.pictures.get();
        pictures.map_or_else(|| Some(address.into()), |kept| kept.address(address))
    }

    fn check_update(&self, entity: &Entity, field: &str) -> Result<(), String> {
        editing::check_update(self.db, &entity.object, field).map_err(|error| error.to_string())
    }

    fn format_money(&self, amount: Decimal, options: MoneyOptions) -> String {
        let style = MoneyStyle {
            compact: options.compact,
            unit: options.unit.as_deref(),
        };
        self.shop
            .locale
            .format_money_with(amount, self.shop.currency, style)
    }

    fn separators(&self) -> Separators {
        let locale = self.shop.locale;
        Separators {
            thousands: locale.group_separator().into(),
            decimal: locale.decimal_separator().into(),
        }
    }

    fn translate(&self, key: &str, count: Option<Decimal>) -> Option<&str> {
        self.language().text(key, count)
    }

    fn translate_message(&self, english: &str) -> Option<String> {
        Scene::translate(self, english)
    }

    fn time_zone(&self) -> TimeZone {
        self.shop.zone.clone()
    }

    fn now(&self) -> Timestamp {
        self.now
    }
}
