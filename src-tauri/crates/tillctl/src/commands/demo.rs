use std::io::Write;

use anyhow::{Context, Result};
use serde_json::Value;
use tillwright_terminal::{Request, Services, Terminal};

const COLUMNS: usize = 42;
const SALE: &[(&str, &str)] = &[
    ("setup:demo", ""),
    ("session:sign_in", "user=Cashier;pin=1357"),
    ("shift:open", "amount=100"),
    ("cart:add_product", "product_code=SKU123;quantity=2"),
    ("cart:add_product", "product_code=COF102"),
    ("cart:add_product", "product_code=DEL305;quantity=0.85"),
    ("payment:add", "method=cash;amount=60"),
];

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut terminal = Terminal::open(folder.path(), Services::system())?;
    let mut order = None;
    for (action, params) in SALE {
        let mut reply = terminal.handle(Request::action(action, *params));
        reply.error.map_or(Ok(()), Err).context(*action)?;
        order = reply.context.remove("order_sc_id");
    }
    let order = order.as_ref().and_then(Value::as_str);
    let order = order.context("The sale did not complete.")?;
    let receipt = terminal.printers().receipt_text(order, COLUMNS)?;
    Ok(writeln!(
        std::io::stdout(),
        "{receipt}\nThat sale was made in a temporary till. `tillctl init --demo` makes one to keep."
    )?)
}
