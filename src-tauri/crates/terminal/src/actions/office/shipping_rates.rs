//! Editing delivery rates on a till that has no org.

use tillwright_refusal::Result;
use tillwright_trading::office::shipping_rates;

use super::{refuse_if_org_is_in_charge, saved};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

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
    let (name, price) = (args.require("name")?, args.require("price")?);
    let id = shipping_rates::save(ctx, args.text(ID), name, price)?;
    saved(ctx, "shipping_rate_form", ID, id)
}

fn delete(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "delivery rates")?;
    ctx.session.dismiss(&["shipping_rate_form"]);
    shipping_rates::delete(ctx, args.require(ID)?)
}
