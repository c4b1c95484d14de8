//! The values that the built-in scopes name, worked out from what the till holds.

use std::collections::{BTreeSet, HashSet};

use tillwright_store::fields::{
    CategoryLink, Outlet, OutletStockLocation, Scoping, Shipment, VariantLink, Voucher,
};
use tillwright_store::{Db, Record, Select, Store, object};
use tillwright_trading::fulfillments::OPEN_STATES;

use super::Entity;
use crate::mapping::Mapping;
use crate::names::Names;
use crate::rest::soql::{KEYS_PER_QUERY, quote};
use crate::{Error, Result};

/// The objects that these values come from, and that are therefore pulled first.
pub(crate) const SCOPING: [&str; 7] = [
    object::STORE,
    object::OUTLET,
    object::OUTLET_STOCK_LOCATION,
    object::TAXONOMY,
    object::CATEGORY,
    object::CATEGORY_LINK,
    object::VARIANT,
];
/// The checkout steps of an order that was not abandoned.
pub(crate) const COMPLETED: &str = "('pos-complete', 'complete')";
pub(super) const OTHERS_PRODUCTS: &str = "others_products";

const SHARED_KEY: &str = "sync:shared_products";
const UUID: &str = "'________-____-____-____-____________'";
/// Past this many, the other outlets' sales would fill pages of stock levels at every poll.
const MOST_FAR_LOCATIONS: usize = 10;

fn list(values: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let quoted: BTreeSet<_> = values.into_iter().map(|it| quote(it.as_ref())).collect();
    (!quoted.is_empty()).then(|| format!("({})", Vec::from_iter(quoted).join(",")))
}

/// Each by its name in a scope. One that is `None` leaves out the condition that names it.
pub(super) fn all(
    db: &Db,
    mapping: &Mapping,
    names: Names,
    entities: &[Entity],
) -> Result<Vec<(&'static str, Option<String>)>> {
    let own = db.identity()?;
    let store = db.get_optional(object::STORE, own.as_ref().map(|own| own.store.as_str()))?;
    let outlet = db.get_optional(object::OUTLET, own.as_ref().map(|own| own.outlet.as_str()))?;
    let of_outlet = |field| outlet.as_ref()?.text(field).map(quote);
    let (here, far) = locations(db, outlet.as_ref())?;
    let far = (far.len() > MOST_FAR_LOCATIONS).then(|| far.iter().take(KEYS_PER_QUERY));
    let store_id = store.as_ref().and_then(|store| store.sfid.as_deref());
    let catalogue = (db.meta::<Option<Vec<String>>>(SHARED_KEY)?.flatten()).zip(store_id);
    let others = |(shared, store): &(Vec<_>, &str)| others_products(mapping, names, store, shared);
    let days = mapping.settings.order_days;
    Ok(vec![
        ("key", Some(mapping.settings.key.clone())),
        ("uuid", Some(UUID.into())),
        ("completed", Some(COMPLETED.into())),
        ("window", Some(format!("LAST_N_DAYS:{days}"))),
        ("open_states", open_states(entities)),
        ("locations", list(here)),
        ("far_locations", far.and_then(list)),
        (
            "walk_in",
            of_outlet(Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID.name()),
        ),
        (
            "walk_in_account",
            of_outlet(Scoping::WALK_IN_ACCOUNT_ID.name()),
        ),
        ("customer_stores", customer_stores(db, store.as_ref())?),
        ("catalogue_store", catalogue.as_ref().map(|it| quote(it.1))),
        (OTHERS_PRODUCTS, catalogue.as_ref().and_then(others)),
    ])
}

fn open_states(entities: &[Entity]) -> Option<String> {
    let shipment = entities.iter().find(|it| it.local == object::SHIPMENT)?;
    let column = shipment.column(Shipment::STATE)?;
    list(OPEN_STATES.map(|state| {
        let mapped = column.values.get(state).map_or(state, String::as_str);
        (column.field.choice(mapped)).map_or(mapped, |choice| &choice.value)
    }))
}

/// The outlet's stock locations, and those that belong only to other outlets.
fn locations(db: &Db, outlet: Option<&Record>) -> Result<(BTreeSet<String>, BTreeSet<String>)> {
    let (mut here, mut far) = (BTreeSet::new(), BTreeSet::new());
    for link in db.all(&Select::from(object::OUTLET_STOCK_LOCATION))? {
        let is_ours = outlet.is_some_and(|it| link.refers_to(OutletStockLocation::OUTLET_ID, it));
        let location = link.get(OutletStockLocation::STOCK_LOCATION_ID);
        let location = location.filter(|_| link.sfid.is_some()).map(str::to_owned);
        if is_ours { &mut here } else { &mut far }.extend(location);
    }
    // A till with no location of its own sells from any.
    far.retain(|location| !here.is_empty() && !here.contains(location));
    Ok((here, far))
}

/// The store and the rest of its group, unless the org has no other.
fn customer_stores(db: &Db, store: Option<&Record>) -> Result<Option<String>> {
    let Some(store) = store else { return Ok(None) };
    let group = store.get(Voucher::STORE_GROUP_ID);
    let all = db.all(&Select::from(object::STORE))?;
    let (ours, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| {
        it.sc_id == store.sc_id || (group.is_some() && it.get(Voucher::STORE_GROUP_ID) == group)
    });
    Ok(list(ours.iter().filter_map(|it| it.sfid.as_ref())).filter(|_| !others.is_empty()))
}

/// SOQL has no `OR` between semi-joins, so the products that this store lists too go by their Ids.
fn others_products(
    mapping: &Mapping,
    names: Names,
    store: &str,
    shared: &[String],
) -> Option<String> {
    let field = |path: &str| Some(names.field(object::CATEGORY_LINK, path).ok()?.name);
    let (product, category) = (
        CategoryLink::PRODUCT_ID.name(),
        CategoryLink::CATEGORY_ID.name(),
    );
    let to_store = mapping
        .object(object::CATEGORY)?
        .through
        .get(Scoping::STORE_ID.name())?;
    let (owner, name) = (
        field(&format!("{category}.{to_store}"))?,
        field(&format!("{product}.name"))?,
    );
    let (product, links) = (field(product)?, names.org_name(object::CATEGORY_LINK));
    let unless = |field: &str, list: Option<String>| {
        list.map_or(String::new(), |list| format!(" AND {field} NOT IN {list}"))
    };
    Some(format!(
        "(SELECT {product} FROM {links} WHERE {owner} != null AND {owner} != {}{}{})",
        quote(store),
        unless(&name, list(mapping.reserved.values())),
        unless(&product, list(shared)),
    ))
}

/// Works out again which products another store lists as well. It reads every listing.
pub(crate) fn note_shared_products(store: &Store) -> Result<()> {
    let shared = store.read(shared_products)?;
    if store
        .read(|db| db.meta::<Option<Vec<String>>>(SHARED_KEY))?
        .flatten()
        != shared
    {
        store.write(|tx| tx.set_meta(SHARED_KEY, &shared))?;
    }
    Ok(())
}

/// `None` where the till is to hold every product: this store lists none, or too many are shared.
fn shared_products(db: &Db) -> Result<Option<Vec<String>>> {
    let own = db.identity()?;
    let store = db.get_optional(object::STORE, own.as_ref().map(|own| own.store.as_str()))?;
    let has_others = db.count(&Select::from(object::STORE))? > 1;
    let Some(store) = store.filter(|_| has_others) else {
        return Ok(None);
    };
    let (mut ours, mut theirs, mut lists_any) = (HashSet::new(), BTreeSet::new(), false);
    db.for_each(&Select::from(object::CATEGORY_LINK), |link| {
        let product = link.value(CategoryLink::PRODUCT_ID).to_owned();
        let category = db.follow(&link, CategoryLink::CATEGORY_ID)?;
        match category.as_ref().map(|it| it.text(Scoping::STORE_ID)) {
            Some(Some(owner)) if store.has_id(owner) => {
                lists_any = true;
                ours.insert(product)
            }
            Some(None) => ours.insert(product),
            _ => theirs.insert(product),
        };
        Ok::<_, Error>(())
    })?;
    for variant in db.all(&Select::from(object::VARIANT))? {
        if ours.contains(variant.value(VariantLink::MASTER_PRODUCT_ID)) {
            ours.insert(variant.value(VariantLink::VARIANT_PRODUCT_ID).to_owned());
        }
    }
    theirs.retain(|product| ours.contains(product) && crate::rest::soql::is_id(product));
    Ok((lists_any && theirs.len() <= KEYS_PER_QUERY).then(|| theirs.into_iter().collect()))
}
