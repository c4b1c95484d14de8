//! Editing tax rates on a till that has no org. Lines already in a cart keep their rates.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::MAX_TAX_PERCENT;
use tillwright_store::{Select, object};

use super::refuse_if_org_is_in_charge;
use crate::Result;
use crate::catalogue::DEFAULT_RATE_FIELD;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::refuse;

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("tax:save", "Add or change a tax rate", save)
        .access(Access::Manager)
        .params(&[
            Param::optional("tax_id", Kind::Id, "The rate to change"),
            Param::required("name", Kind::Text, "What receipts call it"),
            Param::required("rate", Kind::Number, "A percentage"),
            Param::optional(
                "default",
                Kind::Flag,
                "Whether products with no rate of their own take it",
            ),
        ])
        .context(&["tax_id"]),
    Action::new(
        "tax:delete",
        "Delete a tax rate that no product names",
        delete,
    )
    .access(Access::Manager)
    .params(&[Param::required("tax_id", Kind::Id, "The rate")]),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "tax rates")?;
    let (name, rate): (&str, Decimal) = (args.require("name")?, args.require("rate")?);
    if !(Decimal::ZERO..=MAX_TAX_PERCENT).contains(&rate) {
        refuse!(
            InvalidParam,
            "The rate is a percentage from 0 to {MAX_TAX_PERCENT}."
        );
    }
    let mut tax = ctx
        .find_or_new(object::TAX, args.text("tax_id"), "tax rate")?
        .with("name", name)
        .with("s_c__display_name__c", "")
        .with("s_c__rate_percentage__c", rate);
    if args.has("default") || args.text("tax_id").is_none() {
        tax.set(DEFAULT_RATE_FIELD, args.flag("default"));
    }
    ctx.tx.put(&tax)?;
    ctx.session.dismiss(&["tax_form"]);
    ctx.pass("tax_id", tax.sc_id);
    ctx.journal("tax_saved", json!({"name": name, "rate": rate}), &[])
}

fn delete(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "tax rates")?;
    let tax = ctx.find(object::TAX, args.require("tax_id")?, "tax rate")?;
    let links = Select::from(object::PRODUCT_TAX).referring_to("s_c__tax_id__c", &tax);
    if let Some(link) = ctx.tx.first(&links)? {
        let product = ctx
            .tx
            .parent(&link, "s_c__product_id__c", object::PRODUCT)?;
        refuse!(
            InvalidParam,
            "{} has this rate. Give every such product another first.",
            product
                .as_ref()
                .map_or("A product", |product| product.display_name())
        );
    }
    ctx.tx.delete(&tax)?;
    ctx.session.dismiss(&["tax_form"]);
    ctx.journal("tax_deleted", json!({"name": tax.display_name()}), &[])
}
