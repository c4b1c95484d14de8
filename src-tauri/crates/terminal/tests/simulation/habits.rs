//! What the vendors' documents leave open: a seed chooses, and sets the tills' mapping to match.

use fastrand::Rng;
use tillwright_standin::org::Settings;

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
