//! Dialogs that offer something to choose: a product, a customer, a parked cart.

use serde_json::Value;
use tillwright_store::{Direction, Select, object};
use tillwright_template::Variables;

use super::{drops_of, paged};
use crate::cart::{PARKED, STATE_FIELD};
use crate::scene::Scene;
use crate::session::Page;
use crate::{Result, customers, drops};

pub(super) fn products(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    if let Some(id) = page.param("product_id") {
        let product = scene.db.get(object::PRODUCT, id)?;
        variables.insert(
            "product",
            product
                .map(|product| drops::of_record(scene, product))
                .transpose()?,
        );
        return Ok(());
    }
    let ids = page.params.get("product_ids").and_then(Value::as_array);
    let mut products = Vec::new();
    for id in ids.into_iter().flatten().filter_map(Value::as_str) {
        products.extend(scene.db.get(object::PRODUCT, id)?);
    }
    variables.insert("products", drops_of(scene, products)?);
    Ok(())
}

pub(super) fn customers(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let select = match page.viewing("search").trim() {
        "" => Select::from(object::CONTACT).order_by("name", Direction::Ascending),
        search => Select::from(object::CONTACT).search(search),
    };
    let mut contacts = paged(scene, page, &select, variables)?;
    contacts.retain(|contact| !customers::is_anonymous(scene.shop, contact));
    variables.insert("contacts", drops_of(scene, contacts)?);
    Ok(())
}

pub(super) fn parked_carts(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let parked = Select::from(object::CART).equal(STATE_FIELD, PARKED);
    let carts = paged(
        scene,
        page,
        &parked.order_by("tw_parked_at", Direction::Descending),
        variables,
    )?;
    variables.insert("carts", drops_of(scene, carts)?);
    Ok(())
}
