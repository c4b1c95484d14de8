//! The payment screen.

use tillwright_template::Variables;

use crate::scene::Scene;
use crate::session::Page;
use crate::{Result, tenders};

pub(super) fn checkout(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let due = scene.cart()?.due;
    let cash_due = scene
        .shop
        .cash_rounding()
        .map_or(Ok(due), |rounding| rounding.apply(due))?;
    let chosen = tenders::offered(scene.shop).find(|method| *method == page.viewing("method"));
    variables.insert(
        "method",
        chosen.or_else(|| tenders::offered(scene.shop).next()),
    );
    variables.insert("cash_due", cash_due);
    variables.insert("notes", scene.shop.currency.quick_tenders(cash_due));
    Ok(())
}
