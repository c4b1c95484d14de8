//! Listing and editing suppliers.

use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_trading::stock::suppliers;

use super::{saved, show};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("nav:suppliers", "Go to suppliers", |ctx, _| {
        show(ctx, Page::base("suppliers"))
    }),
    Action::new("supplier:save", "Add or change a supplier", save)
        .access(Access::Manager)
        .params(&[
            Param::optional("supplier_id", Kind::Id, "The supplier to change"),
            Param::required("name", Kind::Text, "Unique among suppliers"),
            Param::optional("phone", Kind::Text, "Their phone number"),
        ])
        .context(&["supplier_id"]),
    Action::new("supplier:remove", "Take a supplier off the list", remove)
        .access(Access::Manager)
        .params(&[Param::required(
            "supplier_id",
            Kind::Id,
            "The supplier; their account and deliveries stay",
        )]),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (id, name) = (args.text("supplier_id"), args.require("name")?);
    let id = suppliers::save(ctx, id, name, args.edit("phone"))?;
    saved(ctx, "supplier_form", "supplier_id", id)
}

fn remove(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.session.dismiss(&["supplier_form"]);
    suppliers::remove(ctx, args.require("supplier_id")?)
}
