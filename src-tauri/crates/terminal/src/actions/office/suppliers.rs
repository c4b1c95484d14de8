//! Suppliers: accounts that are marked as such. They sync, as customers do.

use serde_json::json;
use tillwright_store::object;

use super::show;
use crate::Result;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::refuse;
use crate::session::Page;
use crate::stock::{self, SUPPLIER_FIELD};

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
    let name: &str = args.require("name")?;
    // Salesforce's own limits, which would otherwise show only at the next sync.
    for (param, most) in [("name", 255), ("phone", 40)] {
        if args
            .text(param)
            .is_some_and(|text| text.chars().count() > most)
        {
            refuse!(InvalidParam, "The {param} has at most {most} characters.");
        }
    }
    let mut supplier = ctx.find_or_new(object::ACCOUNT, args.text("supplier_id"), "supplier")?;
    let namesakes = ctx.tx.all(&stock::suppliers().equal("name", name))?;
    if supplier.name() != name && namesakes.iter().any(|other| other.sc_id != supplier.sc_id) {
        refuse!(InvalidParam, "{name} is a supplier already.");
    }
    args.copy_texts(&mut supplier, &[("name", "name"), ("phone", "phone")]);
    supplier.set(SUPPLIER_FIELD, true);
    ctx.save(&supplier)?;
    ctx.label = Some(format!("Supplier {name}"));
    ctx.session.dismiss(&["supplier_form"]);
    ctx.pass("supplier_id", supplier.sc_id);
    ctx.journal("supplier_saved", json!({"name": name}), &[])
}

fn remove(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let supplier = ctx.find(object::ACCOUNT, args.require("supplier_id")?, "supplier")?;
    ctx.journal("supplier_removed", json!({"name": supplier.name()}), &[])?;
    ctx.session.dismiss(&["supplier_form"]);
    ctx.save(&supplier.with(SUPPLIER_FIELD, false))
}
