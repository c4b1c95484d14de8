//! Editing delivery rates on a till that has no org. A delivery already in a cart keeps its charge.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_store::object;

use super::refuse_if_org_is_in_charge;
use crate::Result;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};

const ID: &str = "shipping_rate_id";

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("shipping_rate:save", "Add or change a delivery rate", save)
        .access(Access::Manager)
        .params(&[
            Param::optional(ID, Kind::Id, "The rate to change"),
            Param::required("name", Kind::Text, "What receipts call it"),
            Param::required("price", Kind::Amount, "The charge for one delivery"),
        ])
        .context(&[ID]),
    Action::new("shipping_rate:delete", "Delete a delivery rate", delete)
        .access(Access::Manager)
        .params(&[Param::required(ID, Kind::Id, "The rate")]),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "delivery rates")?;
    let (name, price): (&str, Decimal) = (args.require("name")?, args.require("price")?);
    let rate = ctx
        .find_or_new(object::SHIPPING_RATE, args.text(ID), "delivery rate")?
        .with("name", name)
        .with("s_c__amount__c", price)
        .with("s_c__active__c", true);
    ctx.tx.put(&rate)?;
    ctx.session.dismiss(&["shipping_rate_form"]);
    ctx.pass(ID, rate.sc_id);
    let details = json!({"name": name, "amount": price});
    ctx.journal("shipping_rate_saved", details, &[])
}

fn delete(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "delivery rates")?;
    let rate = ctx.find(object::SHIPPING_RATE, args.require(ID)?, "delivery rate")?;
    ctx.tx.delete(&rate)?;
    ctx.session.dismiss(&["shipping_rate_form"]);
    ctx.journal("record_deleted", json!({"name": rate.name()}), &[])
}
