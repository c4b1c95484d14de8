//! Editing tax rates on a till that has no org.

use tillwright_refusal::Result;
use tillwright_trading::office::taxes;

use super::{refuse_if_org_is_in_charge, saved};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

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
    let (name, rate) = (args.require("name")?, args.require("rate")?);
    let id = taxes::save(ctx, args.text("tax_id"), name, rate, args.edit("default"))?;
    saved(ctx, "tax_form", "tax_id", id)
}

fn delete(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "tax rates")?;
    ctx.session.dismiss(&["tax_form"]);
    taxes::delete(ctx, args.require("tax_id")?)
}
