//! Editing products on a till that has no org.

use tillwright_refusal::Result;
use tillwright_trading::office::products;

use super::{refuse_if_org_is_in_charge, saved};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("product:save", "Add or change a product", save)
        .access(Access::Manager)
        .params(&[
            Param::optional(
                "product_id",
                Kind::Id,
                "The product to change; what is left out stays",
            ),
            Param::optional("name", Kind::Text, "Needed for a new product"),
            Param::optional("code", Kind::Text, "Needed for a new product, and unique"),
            Param::optional("barcode", Kind::Text, "Unique"),
            Param::optional(
                "category",
                Kind::Text,
                "A category's name; a new one is made",
            ),
            Param::optional("price", Kind::Amount, "Needed for a new product"),
            Param::optional("sale_price", Kind::Amount, "Charged in place of the price"),
            Param::optional("minimum_price", Kind::Amount, "No discount goes below it"),
            Param::optional(
                "deposit",
                Kind::Amount,
                "The least that a lay-by pays for each",
            ),
            Param::optional("cost", Kind::Amount, "What one costs the store"),
            Param::optional("tax", Kind::Text, "`default`, `exempt`, or a tax rate's id"),
            Param::optional("unit", Kind::Text, "`kg` or `lb` to sell by weight"),
            Param::optional("track_stock", Kind::Flag, "Whether its stock is counted"),
            Param::optional(
                "reorder_level",
                Kind::Number,
                "It is running low at this count; empty for the store's",
            ),
        ])
        .context(&["product_id"]),
    Action::new(
        "product:archive",
        "Take a product off sale, or put it back",
        archive,
    )
    .access(Access::Manager)
    .params(&[
        Param::required(
            "product_id",
            Kind::Id,
            "The product; a master takes its variants along",
        ),
        Param::optional("archived", Kind::Flag, "`false` puts it back on sale"),
    ]),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "products")?;
    let form = products::Form {
        product_id: args.edit("product_id"),
        name: args.edit("name"),
        code: args.edit("code"),
        barcode: args.edit("barcode"),
        category: args.edit("category"),
        unit: args.edit("unit"),
        tax: args.edit("tax"),
        price: args.edit("price"),
        sale_price: args.edit("sale_price"),
        minimum_price: args.edit("minimum_price"),
        deposit: args.edit("deposit"),
        cost: args.edit("cost"),
        reorder_level: args.edit("reorder_level"),
        track_stock: args.get("track_stock"),
    };
    saved(
        ctx,
        "product_form",
        "product_id",
        products::save(ctx, &form)?,
    )
}

fn archive(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "products")?;
    ctx.session.dismiss(&["product_form"]);
    let archived = args.get("archived").unwrap_or(true);
    products::archive(ctx, args.require("product_id")?, archived)
}
