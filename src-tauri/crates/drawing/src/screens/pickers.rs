//! Dialogs that offer something to choose: a product, or how to add it.

use serde_json::Value;
use tillwright_refusal::Result;
use tillwright_store::object;
use tillwright_template::Variables;

use super::drops_of;
use crate::{Page, Scene, drops};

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
