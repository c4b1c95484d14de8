//! What the vendors' documents leave open: a seed chooses, and sets the tills' mapping to match.

use fastrand::Rng;
use serde_json::Value;
use tillwright_standin::org::{Breakage, Org, Settings};

use crate::ledger::hundredths;

/// Each sets some of the org's switches, and returns the lines of `[settings]` that go with them.
const DRAWS: [fn(&mut Rng, &mut Settings) -> String; 2] = [platform, stock];

/// Returns the tills' `mapping.toml`.
pub fn draw(rng: &mut Rng, org: &mut Settings) -> String {
    let lines = DRAWS.map(|draw| draw(rng, org));
    format!("[settings]\n{}", lines.join("\n"))
}

fn platform(rng: &mut Rng, org: &mut Settings) -> String {
    org.negative_quantities = rng.u8(..4) > 0;
    org.reorder_graph_nodes = rng.bool();
    org.duplicate_contact_rule = rng.bool();
    org.subrequests_inherit_headers = rng.bool();
    org.confirms_pos_orders = rng.bool();
    String::new()
}

fn stock(rng: &mut Rng, org: &mut Settings) -> String {
    let stock = &mut org.stock;
    stock.pos_orders_move_stock = rng.u8(..3) > 0;
    stock.negative_lines_restock = rng.bool();
    stock.adjustments_move_stock = rng.bool();
    if rng.bool() {
        stock.shipped_statuses.push("Activated".into());
    }
    format!(
        "send_sale_stock = {}\nsend_return_stock = {}\nsend_adjustment_stock = {}\nclosed_order_statuses = {:?}",
        !stock.pos_orders_move_stock,
        !stock.negative_lines_restock,
        !stock.adjustments_move_stock,
        stock.shipped_statuses,
    )
}

/// On some days, one payment in five breaks its call until the org is mended.
pub fn break_some_payments(rng: &mut Rng, org: &Org) {
    use Breakage::*;
    if let Some(&breakage) = [WholeGraph, WholeCall, NoAnswer, RowLock].get(rng.usize(..10)) {
        let provokes = |payment: &Value| hundredths(&payment["s_c__Amount__c"]) % 5 == 3;
        org.break_on("s_c__Payment__c", breakage, provokes).unwrap();
    }
}
