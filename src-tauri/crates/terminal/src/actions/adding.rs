//! Asking for whatever a product needs before it goes in the cart.

use serde_json::Value;
use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_store::Record;
use tillwright_trading::Addition;
use tillwright_trading::cart::{Added, Need, parse_deposit};

use super::{Args, Ctx};

/// `product_choice` offers several products; `product_options` asks for one thing about one.
const PROMPTS: &[&str] = &["product_choice", "product_options"];

pub(super) fn read(ctx: &Ctx, args: &Args) -> Result<Addition> {
    let serials = args
        .list("serial_numbers")
        .iter()
        .filter(|serial| !serial.is_empty());
    Ok(Addition {
        quantity: args.get("quantity"),
        unit_price: args.get("unit_price"),
        label_price: None,
        unit_discount: args.get("unit_discount"),
        name: args.text("name").map(str::to_owned),
        serial_numbers: args
            .has("serial_numbers")
            .then(|| serials.cloned().collect()),
        pending: args.get("pending"),
        deposit: args
            .text("pay_now")
            .map(|text| parse_deposit(text, ctx.shop))
            .transpose()?,
        days: args.get("days"),
    })
}

/// Adds the product, or offers a choice where `products` are several.
pub(super) fn add(ctx: &mut Ctx, addition: Addition, products: &[Record]) -> Result<()> {
    let [product] = products else {
        ctx.session.dismiss(PROMPTS);
        return ask(ctx, &addition, Page::modal("product_choice"), products);
    };
    let (addition, interactive) = (addition.or(take_earlier(ctx, product)?), ctx.interactive);
    let need = match addition.add(ctx, product, interactive)? {
        Added::Needs(need) => need,
        Added::Line(line) => {
            ctx.pass(
                "product_id",
                product.sfid.as_deref().unwrap_or(&product.sc_id),
            );
            ctx.pass("cart_item_sc_id", line);
            if ctx.session.top().name == "sale_complete" {
                ctx.session.go_home();
            }
            return Ok(());
        }
    };
    let (question, choices) = match &need {
        Need::Variant(variants) => ("variant", &variants[..]),
        Need::RentalDays => ("rental", products),
        Need::Price => ("price", products),
        Need::SerialNumber => ("serial", products),
        Need::Weight => ("weight", products),
    };
    let page = Page::modal("product_options").with("product_id", &*product.sc_id);
    ask(ctx, &addition, page.with("ask", question), choices)
}

fn ask(ctx: &mut Ctx, asked: &Addition, page: Page, products: &[Record]) -> Result<()> {
    let ids: Vec<_> = products.iter().map(|product| &*product.sc_id).collect();
    let page = page.with("product_ids", ids);
    ctx.prompt(page.with("asked", serde_json::to_value(asked)?));
    Ok(())
}

/// What was asked before the prompt that `product` answers. Any other product prompt is given up.
fn take_earlier(ctx: &mut Ctx, product: &Record) -> Result<Addition> {
    let offered = ctx
        .session
        .top()
        .params
        .get("product_ids")
        .and_then(Value::as_array);
    if !offered.is_some_and(|ids| ids.iter().any(|id| *id == *product.sc_id)) {
        ctx.session.dismiss(PROMPTS);
    }
    let asked = ctx
        .answer_prompt(PROMPTS)
        .and_then(|mut params| params.remove("asked"));
    Ok(asked
        .map(serde_json::from_value)
        .transpose()?
        .unwrap_or_default())
}
