//! Printing receipts, carts, reports and a store's own templates, and opening the drawer.

use serde_json::json;
use tillwright_background::{Form, Template};
use tillwright_drawing::{Page, Printout, drops, pages};
use tillwright_refusal::{Result, message, refuse};
use tillwright_store::fields::{Order, Payment, Shift};
use tillwright_store::{Record, object};
use tillwright_trading::{Sale, shift};

use super::desk::{self, at_desk};
use super::order::{ORDER, named_order};
use super::{Access, Action, Args, Ctx, Kind, Param, navigation, past_shifts};

/// A page that is never drawn: it is open only while a printout is rendered.
const PRINTING: &str = "printing";

pub(super) const TEMPLATE: Param = Param::optional(
    "print_template_sfid",
    Kind::Id,
    "A print template to use in place of the one in settings",
);

pub(super) const ACTIONS: &[Action] = &[
    Action::new("print:receipt", "Print an order's receipt", receipt)
        .params(&[
            ORDER,
            TEMPLATE,
            Param::optional("gift", Kind::Flag, "A gift receipt, which shows no prices"),
        ])
        .alerts(),
    Action::new(
        "print:invoice",
        "Print an order's invoice on the document printer",
        invoice,
    )
    .params(&[ORDER, TEMPLATE])
    .alerts(),
    Action::new("print:cart", "Print what is in a cart", cart)
        .params(&[
            Param::optional("cart_sc_id", Kind::Id, "By default the active cart"),
            TEMPLATE,
        ])
        .alerts(),
    Action::new(
        "print:quest_receipt",
        "Print the card terminal's receipt that an order holds",
        card_slip,
    )
    .params(&[ORDER])
    .alerts(),
    Action::new(
        "print:shift_report",
        "Print an open shift's X report, or a closed one's Z report",
        shift_report,
    )
    .params(&[
        Param::optional("shift_sc_id", Kind::Id, "By default the open shift"),
        TEMPLATE,
    ])
    .alerts(),
    Action::new(
        "print:template",
        "Print any print template, on the printer that it is written for",
        template,
    )
    .params(&[Param::required(
        "print_template_sfid",
        Kind::Text,
        "The print template",
    )])
    .extra_params("Each becomes a variable of the template")
    .alerts(),
    Action::new("cash_drawer:open", "Open the cash drawer", no_sale)
        .params(&[Param::optional(
            "reason",
            Kind::Text,
            "Why, for the journal",
        )])
        .access(Access::Manager)
        .alerts(),
];

/// Queues `printout`, with the template that the action names if it names one.
fn print(ctx: &mut Ctx, args: &Args, printout: &Printout) -> Result<()> {
    let template = chosen_template(ctx, args)?;
    queue(ctx, printout, template.as_ref())
}

pub(super) fn chosen_template(ctx: &Ctx, args: &Args) -> Result<Option<Template>> {
    let id = args.text(TEMPLATE.name);
    id.map(|id| Template::of_store(ctx.tx, id)).transpose()
}

fn queue(ctx: &mut Ctx, printout: &Printout, template: Option<&Template>) -> Result<()> {
    ctx.session.notice = Some(message!("Printing: %{label}", label = printout.title));
    ctx.session.dismiss(&["cart_menu"]);
    desk::print(ctx, printout, template)
}

fn receipt(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    let printout = if args.flag("gift") {
        Printout::of_order(&ctx.scene(), Form::GIFT_RECEIPT, &order)?
    } else {
        Printout::receipt(&ctx.scene(), &order)?
    };
    if let (Some(original), true) = (&printout.original, is_from_another_register(ctx, &order)?) {
        ctx.tx.mark_original_out(original)?;
    }
    print(ctx, args, &printout)
}

fn is_from_another_register(ctx: &Ctx, order: &Record) -> Result<bool> {
    let shift = ctx.tx.follow(order, Order::REGISTER_SHIFT_ID)?;
    let is_ours =
        shift.is_some_and(|shift| shift.refers_to(Shift::REGISTER_ID, &ctx.shop.register));
    Ok(order.get(Order::REGISTER_SHIFT_ID).is_some() && !is_ours)
}

fn invoice(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    let printout = Printout {
        original: Some(format!("invoice:{}", order.sc_id)),
        ..Printout::of_order(&ctx.scene(), Form::INVOICE, &order)?
    };
    print(ctx, args, &printout)
}

fn cart(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let scene = ctx.scene();
    let active = &scene.cart()?.cart;
    let active = active.sc_id.as_deref().filter(|_| !active.lines.is_empty());
    let Some(id) = args.text("cart_sc_id").or(active) else {
        refuse!(
            EmptyCart,
            "The cart is empty, so there is nothing to print."
        );
    };
    let printout = Printout::about(
        &scene,
        Form::CART,
        "cart",
        &ctx.find(object::CART, id, "cart")?,
    )?;
    drop(scene);
    print(ctx, args, &printout)
}

fn card_slip(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let Sale {
        order, payments, ..
    } = Sale::load(ctx.tx, ctx.shop, named_order(ctx, args)?)?;
    if payments
        .iter()
        .all(|payment| payment.get(Payment::RESPONSE).is_none())
    {
        refuse!(
            NotFound,
            "No payment of this order holds a card terminal's receipt."
        );
    }
    let printout = Printout {
        original: Some(format!("card:{}", order.sc_id)),
        ..Printout::of_order(&ctx.scene(), Form::CARD_SLIP, &order)?
    };
    print(ctx, args, &printout)
}

fn shift_report(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let shift = match args.text("shift_sc_id") {
        Some(id) => ctx.find(object::SHIFT, id, "shift")?,
        None => shift::require_open(ctx.tx)?,
    };
    let mut printout = Printout::about(&ctx.scene(), Form::SHIFT_REPORT, "shift", &shift)?;
    let page = if shift::is_closed(&shift) {
        let number = shift
            .get(Shift::Z_NUMBER)
            .map(|number| format!(" {number}"));
        printout.title = format!("Z report{}", number.unwrap_or_default());
        printout.original = Some(past_shifts::original_of(&shift));
        Page::base(PRINTING)
    } else {
        printout.title = "X report".into();
        if ctx.scene().hides_takings(&shift)? {
            shift::approve_showing_takings(ctx)?;
        }
        Page::base(pages::X_REPORT)
    };
    let template = chosen_template(ctx, args)?;
    let page = page.with("record_id", shift.sc_id);
    queue_under(ctx, page, &printout, template.as_ref())
}

/// A shift's figures can be read only while a page that stands for their approval is open.
fn queue_under(
    ctx: &mut Ctx,
    page: Page,
    printout: &Printout,
    template: Option<&Template>,
) -> Result<()> {
    ctx.session.dismiss(&["cart_menu"]);
    navigation::push(ctx, page)?;
    queue(ctx, printout, template)?;
    ctx.session.pop();
    Ok(())
}

fn template(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let template = Template::of_store(ctx.tx, args.require("print_template_sfid")?)?;
    let mut given = ctx.context.clone();
    given.extend(args.extra.clone());
    let scene = ctx.scene();
    let mut variables = scene.variables(&given, ctx.record)?;
    // A template written for one of the forms finds its record under the usual name.
    for (name, object) in [
        ("order", object::ORDER),
        ("cart", object::CART),
        ("product", object::PRODUCT),
    ] {
        let id = ["id", "sc_id", "sfid"]
            .iter()
            .find_map(|suffix| given.get(&format!("{name}_{suffix}"))?.as_str());
        let record = id.or(ctx.record).map(|id| scene.db.get(object, id));
        if let Some(record) = record
            .transpose()?
            .flatten()
            .filter(|_| !given.contains_key(name))
        {
            variables.insert(name, drops::of_record(&scene, record)?);
        }
    }
    drop(scene);
    let role = template.format.kind();
    let printout = Printout {
        title: template.name.clone(),
        ..Printout::new(
            Form {
                role,
                ..Form::RECEIPT
            },
            variables,
        )
    };
    let page = Page::base(PRINTING).with("record_id", ctx.record);
    let page = page.with("shift_sc_id", given.get("shift_sc_id").cloned());
    queue_under(ctx, page, &printout, Some(&template))
}

fn no_sale(ctx: &mut Ctx, args: &Args) -> Result<()> {
    at_desk(ctx, |desk, _| desk.kick(None))?;
    ctx.session.dismiss(&["cart_menu"]);
    ctx.journal("no_sale", json!({"reason": args.text("reason")}), &[])
}
