//! Whether an org's zone, a list of countries, states, cities and postcodes, holds an address.

use std::cell::OnceCell;

use tillwright_pricing::excerpt;
use tillwright_refusal::{Message, Refusal, Result, message, refusal, refuse};
use tillwright_store::fields::{Common, Field, Outlet, Region, Text, Zone, ZoneLink};
use tillwright_store::{Db, Record, Select, object};

use super::certainty::{all, any, named, unknown};
use crate::Shop;

/// An address, as zones see it. Each part is an error where it cannot be read.
pub(crate) struct Place<'a> {
    db: &'a Db<'a>,
    shop: &'a Shop,
    /// What a cause calls it.
    name: Message,
    /// A code of three letters.
    country: Result<Option<String>>,
    state: Result<Option<&'a str>>,
    city: Result<Option<&'a str>>,
    postcode: Result<Option<&'a str>>,
    is_state_known: OnceCell<Result<bool>>,
}

impl<'a> Place<'a> {
    pub fn of_outlet(db: &'a Db<'a>, shop: &'a Shop) -> Self {
        let part = |field: &Field<Text>| {
            shop.need(object::OUTLET, &[field])?;
            Ok(shop.outlet.get(field))
        };
        let country = named(db, shop, &shop.outlet, Outlet::COUNTRY_ID, object::COUNTRY);
        Self {
            db,
            shop,
            name: message!("The outlet's address"),
            country: country.and_then(|it| it.map(|it| country_code(shop, &it)).transpose()),
            state: part(Outlet::STATE),
            city: part(Outlet::CITY),
            postcode: part(Outlet::ZIP_CODE),
            is_state_known: OnceCell::new(),
        }
    }

    /// With no country, it is in the outlet's.
    pub fn of_delivery(
        db: &'a Db<'a>,
        shop: &'a Shop,
        [city, state, postcode, country]: [Option<&'a str>; 4],
    ) -> Self {
        let outlet = Self::of_outlet(db, shop);
        Self {
            name: message!("The delivery's address"),
            country: country.map_or(outlet.country, |it| typed_country(db, shop, it).map(Some)),
            state: Ok(state),
            city: Ok(city),
            postcode: Ok(postcode),
            ..outlet
        }
    }

    /// Any one of its places is enough, but a strict zone needs one of each kind that it lists.
    pub fn is_in(&self, zone: &Record) -> Result<bool> {
        type Test<'a> = fn(&Place<'a>, &Record) -> Result<bool>;
        #[rustfmt::skip]
        let kinds: [(_, _, _, Test<'a>); 4] = [
            (object::ZONE_COUNTRY, ZoneLink::COUNTRY_ID, object::COUNTRY, Self::is_in_country),
            (object::ZONE_STATE, ZoneLink::STATE_ID, object::STATE, Self::is_in_state),
            (object::ZONE_CITY, ZoneLink::CITY_ID, object::CITY, Self::is_in_city),
            (object::ZONE_POSTCODE, ZoneLink::POSTCODE_ID, object::POSTCODE, Self::has_postcode),
        ];
        let answers = kinds.into_iter().filter_map(|(links, field, kind, test)| {
            let answer = || {
                self.shop.need(links, &[ZoneLink::ZONE_ID])?;
                let links = self.db.children(zone, links, ZoneLink::ZONE_ID)?;
                let holds = |link| {
                    let place = named(self.db, self.shop, link, field, kind)?;
                    place.map_or(Ok(false), |place| test(self, &place))
                };
                let is_listed = !links.is_empty();
                is_listed.then(|| any(links.iter().map(holds))).transpose()
            };
            answer().transpose()
        });
        self.shop.need(object::ZONE, &[Zone::MATCH])?;
        let mut answers = answers.peekable();
        match zone.value(Zone::MATCH).eq_ignore_ascii_case("strict") {
            true if answers.peek().is_some() => all(answers),
            _ => any(answers),
        }
    }

    fn is_in_country(&self, country: &Record) -> Result<bool> {
        let own = (self.country.clone()?).ok_or_else(|| self.lacks(message!("country")))?;
        Ok(own == country_code(self.shop, country)?)
    }

    fn is_in_state(&self, state: &Record) -> Result<bool> {
        self.is_there(state, || {
            (self.shop).need(object::STATE, &[Region::CODE, Common::NAME])?;
            let own = self.part(&self.state, message!("state"))?;
            if let Some(field) = spelling(state, own) {
                return Ok(Some(field));
            }
            // An org may list only the states that it taxes, but a misspelt name is no other state.
            let is_code = own.trim().len() == state.value(Region::CODE).len();
            let is_known = || {
                let states = self.db.all(&Select::from(object::STATE))?;
                Ok(states.iter().any(|state| spelling(state, own).is_some()))
            };
            if !is_code && !self.is_state_known.get_or_init(is_known).clone()? {
                refuse!(
                    NotConfigured,
                    "%{name} is in “%{value}”, which is no state in Salesforce.",
                    name = self.name,
                    value = excerpt(own)
                );
            }
            Ok(None)
        })
    }

    fn is_in_city(&self, city: &Record) -> Result<bool> {
        let is_named = self.is_there(city, || {
            self.shop.need(object::CITY, &[Common::NAME])?;
            let own = self.part(&self.city, message!("city"))?;
            Ok(is_alike(own, city.name()).then_some(Common::NAME))
        });
        all([is_named, self.is_in_state_of(city)])
    }

    fn has_postcode(&self, postcode: &Record) -> Result<bool> {
        let has_code = self.is_there(postcode, || {
            self.shop.need(object::POSTCODE, &[Region::CODE])?;
            let code = postcode.value(Region::CODE);
            if code.contains(['*', '%', '?']) {
                return Err(unknown(object::POSTCODE, code));
            }
            let own = self.part(&self.postcode, message!("postal code"))?;
            let zip = (own.trim().split_once('-'))
                .filter(|(zip, more)| [zip.len(), more.len()] == [5, 4]);
            let is_same = is_alike(own, code) || zip.is_some_and(|(zip, _)| is_alike(zip, code));
            Ok(is_same.then_some(Region::CODE))
        });
        // A postcode may straddle states, so its own only settles what the code cannot.
        has_code.or_else(|doubt| all([Err(doubt), self.is_in_state_of(postcode)]))
    }

    fn is_in_state_of(&self, region: &Record) -> Result<bool> {
        let state = named(self.db, self.shop, region, Region::STATE_ID, object::STATE)?;
        state.map_or(Ok(true), |state| self.is_in_state(&state))
    }

    /// Whether `matching` finds a field of `region` in the address, and the countries agree.
    fn is_there(
        &self,
        region: &Record,
        matching: impl FnOnce() -> Result<Option<&'static Field<Text>>>,
    ) -> Result<bool> {
        let Some(field) = matching().transpose() else {
            return Ok(false);
        };
        if self.country == Ok(None) {
            let field = field?;
            let namesakes = Select::from(&*region.object).equal(field, region.value(field));
            let is_abroad =
                |it: &Record| it.get(Region::COUNTRY_ID) != region.get(Region::COUNTRY_ID);
            return match self.db.all(&namesakes)?.iter().any(is_abroad) {
                true => Err(self.lacks(message!("country"))),
                false => Ok(true),
            };
        }
        let country = named(
            self.db,
            self.shop,
            region,
            Region::COUNTRY_ID,
            object::COUNTRY,
        );
        let agrees = country.and_then(|it| it.map_or(Ok(true), |it| self.is_in_country(&it)));
        all([field.map(|_| true), agrees])
    }

    fn part(&self, part: &Result<Option<&'a str>>, label: Message) -> Result<&'a str> {
        let text = part.clone()?.filter(|text| letters(text).next().is_some());
        text.ok_or_else(|| self.lacks(label))
    }

    fn lacks(&self, label: Message) -> Refusal {
        refusal!(
            NotConfigured,
            "%{name} has no %{label}, which a zone needs.",
            name = self.name
        )
    }
}

/// The field of a state or country that `text` spells.
fn spelling(region: &Record, text: &str) -> Option<&'static Field<Text>> {
    let fields = [Region::CODE, Common::NAME].into_iter();
    { fields }.find(|field| region.get(*field).is_some_and(|own| is_alike(own, text)))
}

fn country_code(shop: &Shop, country: &Record) -> Result<String> {
    shop.need(object::COUNTRY, &[Region::CODE])?;
    let code = country.get(Region::CODE).unwrap_or(country.name());
    Ok(code.to_uppercase())
}

/// By the org's name or code for it, or else by ISO 3166.
fn typed_country(db: &Db, shop: &Shop, text: &str) -> Result<String> {
    let held = db.all(&Select::from(object::COUNTRY))?;
    if let Some(country) = held.iter().find(|it| spelling(it, text).is_some()) {
        return country_code(shop, country);
    }
    let mut countries = iso_country::data::all().into_iter();
    let found = countries.find(|it| {
        [it.alpha2, it.alpha3, it.name]
            .iter()
            .any(|it| is_alike(it, text))
    });
    found.map(|it| it.alpha3.into()).ok_or_else(|| {
        refusal!(
            NotConfigured,
            "No country is called “%{name}”.",
            name = excerpt(text)
        )
    })
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    (text.chars().filter(|it| it.is_alphanumeric())).flat_map(char::to_lowercase)
}

/// Case, spaces and punctuation aside. A plain letter may stand for an accented Latin one.
fn is_alike(one: &str, other: &str) -> bool {
    let stands_for =
        |plain: char, it: char| plain.is_ascii_alphabetic() && ('à'..='ž').contains(&it);
    letters(one).count() == letters(other).count()
        && (letters(one).zip(letters(other)))
            .all(|(a, b)| a == b || stands_for(a, b) || stands_for(b, a))
}
