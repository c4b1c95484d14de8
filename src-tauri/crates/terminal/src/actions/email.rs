//! Emailing receipts and payment links, and setting up the mail server.

use rust_decimal::Decimal;
use tillwright_background::Format;
use tillwright_background::queue::email::{self, Content, Email, Security, Server};
use tillwright_drawing::paper::{payment_link, templates};
use tillwright_drawing::{Page, Printout, drops};
use tillwright_pricing::whole_number;
use tillwright_refusal::{Refusal, Result, message, refusal, refuse};
use tillwright_store::Record;
use tillwright_store::fields::{Contact, Order};
use tillwright_template::{Mode, Variables};
use tillwright_trading::{Sale, customers, orders};

use super::order::{ORDER, named_order};
use super::print::{TEMPLATE, chosen_template};
use super::{Access, Action, Args, Ctx, Kind, Param};

const RECIPIENT: Param = Param::optional("email", Kind::Text, "By default the customer's address");

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "modal:open:email_receipt",
        "Ask where to email an order's receipt",
        open_modal,
    )
    .params(&[ORDER]),
    Action::new(
        "print:email_receipt",
        "Email an order's receipt",
        send_receipt,
    )
    .params(&[ORDER, RECIPIENT, TEMPLATE]),
    Action::new(
        "pay_by_link:email",
        "Email a link at which an order's balance can be paid",
        send_link,
    )
    .params(&[ORDER, RECIPIENT]),
    Action::new("email:settings", "Set the mail server", settings)
        .params(&[
            Param::optional(
                "host",
                Kind::Text,
                "Its name; with none, the server is forgotten",
            ),
            Param::optional(
                "port",
                Kind::Number,
                "By default 587, 465 or 25, as the security has it",
            ),
            Param::optional(
                "security",
                Kind::Text,
                "`starttls` (the default), `tls` or `none`",
            ),
            Param::optional("user", Kind::Text, "The user to sign in as, if any"),
            Param::optional(
                "password",
                Kind::Text,
                "Needed again when the server or user changes",
            ),
            Param::optional("from", Kind::Text, "The sender's address"),
            Param::optional(
                "test_to",
                Kind::Text,
                "An address to send a test message to",
            ),
        ])
        .access(Access::Manager),
];

fn customers_address(ctx: &Ctx, order: &Record) -> Result<Option<String>> {
    let contact = customers::buyer(ctx.tx, ctx.shop, order)?;
    let own = contact
        .as_ref()
        .and_then(|contact| contact.get(Contact::EMAIL));
    Ok(own.or(order.get(Order::CHECKOUT_EMAIL)).map(str::to_owned))
}

fn recipient(ctx: &Ctx, args: &Args, order: &Record) -> Result<Option<String>> {
    match args.text(RECIPIENT.name) {
        Some(typed) => Ok(Some(typed.into())),
        // A field that was left empty does not mean the customer's address.
        None if args.has(RECIPIENT.name) && ctx.interactive => Err(no_address()),
        None => customers_address(ctx, order),
    }
}

fn no_address() -> Refusal {
    refusal!(InvalidParam, "Enter an email address.")
}

fn open_modal(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    let page = Page::modal("email_receipt").with("email", customers_address(ctx, &order)?);
    ctx.session.push(page.with("order_sc_id", order.sc_id));
    Ok(())
}

/// Renders one of the built-in texts of an email. Its first line is the subject.
fn wording(ctx: &Ctx, name: &str, variables: &Variables) -> Result<(String, String)> {
    let text = templates::render_text(&ctx.scene(), name, variables)?;
    let (subject, body) = text.trim().split_once('\n').unwrap_or((text.trim(), ""));
    Ok((subject.into(), body.trim().into()))
}

fn about(ctx: &Ctx, order: &Record) -> Result<Variables> {
    Ok([("order", drops::of_record(&ctx.scene(), order.clone())?)]
        .into_iter()
        .collect())
}

/// Lets a mail program file the receipt as a purchase.
const ORDER_DATA: &str =
    r#"<script type="application/ld+json">{{ order | structured_data }}</script>"#;

fn send_receipt(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    let to = match recipient(ctx, args, &order)? {
        Some(to) => to,
        None if ctx.interactive => return open_modal(ctx, args),
        None => return Err(no_address()),
    };
    let (scene, profile) = (ctx.scene(), email::profile()?);
    let printout = Printout::receipt(&scene, &order)?;
    let rpml = printout.to_rpml(&scene, chosen_template(ctx, args)?.as_ref(), &profile)?;
    let about = about(ctx, &order)?;
    let head = scene
        .render("email", ORDER_DATA, &about, Mode::Html)?
        .output;
    let language = scene.language().tag.clone();
    drop(scene);
    let (subject, _) = wording(ctx, "email/receipt", &about)?;
    ctx.session.dismiss(&["email_receipt"]);
    queue(
        ctx,
        &printout.title,
        Email {
            to,
            subject,
            content: Content::Receipt {
                rpml,
                head,
                language,
            },
        },
    )
}

fn send_link(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let order = named_order(ctx, args)?;
    let to = recipient(ctx, args, &order)?.ok_or_else(no_address)?;
    let balance = Sale::load(ctx.tx, ctx.shop, order.clone())?.balance();
    if balance <= Decimal::ZERO {
        refuse!(NotAvailable, "Nothing is owing on this order.");
    }
    let mut variables = about(ctx, &order)?;
    variables.insert("link", payment_link(&ctx.scene(), &order, balance)?);
    let what = format!("Payment link for {}", orders::receipt_number(&order));
    send_page(ctx, &what, to, "email/payment_link", variables)
}

/// Sends the built-in text of this name, with the same words as a page.
fn send_page(
    ctx: &mut Ctx,
    what: &str,
    to: String,
    name: &str,
    mut variables: Variables,
) -> Result<()> {
    let (subject, text) = wording(ctx, name, &variables)?;
    variables.insert("text", text.as_str());
    let page = templates::built_in("email/page", Format::Html)?;
    let html = templates::render(&page, &ctx.scene(), &[(variables, 1)], &email::profile()?)?;
    queue(
        ctx,
        what,
        Email {
            to,
            subject,
            content: Content::Page { html, text },
        },
    )
}

fn queue(ctx: &mut Ctx, what: &str, email: Email) -> Result<()> {
    ctx.session.notice = Some(message!("Sending to %{address}", address = email.to));
    ctx.after_commit(|terminal| terminal.spooler.wake(&[]));
    email::queue(ctx.tx, ctx.now, what, email)
}

fn settings(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.session.dismiss(&["email_settings"]);
    let Some(host) = args.text("host") else {
        return Server::forget(ctx.tx);
    };
    let security = args
        .text("security")
        .map_or(Ok(Security::StartTls), Security::named)?;
    let port = match args.number("port") {
        Some(port) => whole_number(port).filter(|port| *port > 0),
        None => Some(security.usual_port()),
    };
    let server = Server {
        host: host.to_lowercase(),
        port: port.ok_or_else(|| refusal!(InvalidParam, "The port is from 1 to 65535."))?,
        security,
        user: args.text("user").map(str::to_owned),
        from: args.require::<&str>("from")?.into(),
        from_name: ctx.shop.store.name().into(),
    };
    // The password is kept outside the transaction, so nothing may be refused after it.
    args.text("test_to")
        .map_or(Ok(()), customers::check_email)?;
    server.save(ctx.tx, args.text("password"))?;
    match args.text("test_to") {
        Some(to) => send_page(
            ctx,
            "Test message",
            to.into(),
            "email/test",
            Variables::new(),
        ),
        None => Ok(()),
    }
}
