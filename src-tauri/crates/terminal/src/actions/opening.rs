//! Showing a record, a layout, a view, a group or a web page: in the main stack, alone, or in a modal.

use serde_json::Value;
use tillwright_drawing::layouts::{LayoutKind, menus};
use tillwright_drawing::{Layer, Layout, Library, Page, View, pages};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::{Record, object};
use tillwright_trading::{Cart, catalogue, orders};

use super::navigation::{go_deeper, go_to, push};
use super::{Access, Action, Args, Ctx, Kind, Param};

const CUSTOMER: &[Param] = &[Param::required("customer_id", Kind::Id, "The customer")];
const RECORD: Param = Param::optional("record_id", Kind::Id, "What it shows as `record`");
const LAYOUT: &[Param] = &[
    Param::optional("layout", Kind::Text, "The layout's identifier"),
    Param::optional("layout_sc_id", Kind::Id, "In place of `layout`"),
    RECORD,
];
const VIEW: &[Param] = &[
    Param::optional("view", Kind::Text, "The view's identifier"),
    Param::optional("view_sc_id", Kind::Id, "In place of `view`"),
    RECORD,
    Param::optional("object_name", Kind::Text, "The record's object"),
];
const AS_VARIABLES: &str = "Variables for its Liquid";

pub(super) const ACTIONS: &[Action] = &[
    Action::new("nav:customers:record", "Show a customer", |ctx, args| {
        go_deeper(ctx, customer(ctx, args, Page::base("customer"))?)
    })
    .params(CUSTOMER),
    Action::new(
        "nav:customers:create",
        "Enter a new customer for the sale",
        |ctx, _| go_deeper(ctx, Page::base("customer_form")),
    ),
    Action::new("nav:customers:update", "Edit a customer", |ctx, args| {
        go_deeper(ctx, customer(ctx, args, Page::base("customer_form"))?)
    })
    .params(CUSTOMER),
    Action::new("nav:orders:record", "Show an order", |ctx, args| {
        let order = orders::find(ctx, args.require("order_id")?)?;
        go_deeper(ctx, showing(Page::base("order"), order))
    })
    .params(&[Param::required(
        "order_id",
        Kind::Id,
        "The order, or its receipt number",
    )]),
    Action::new("nav:carts:record", "Show a cart", |ctx, args| {
        let cart = ctx.find(object::CART, args.require("cart_id")?, "cart")?;
        go_deeper(ctx, showing(Page::base("cart"), cart))
    })
    .params(&[Param::required("cart_id", Kind::Id, "The cart")]),
    Action::new("nav:products:record", "Show a product", |ctx, args| {
        let product = ctx.find(object::PRODUCT, args.require("product_id")?, "product")?;
        go_deeper(ctx, showing(Page::base("product"), product))
    })
    .params(&[Param::required("product_id", Kind::Id, "The product")]),
    Action::new(
        "nav:scanned",
        "Show the order or product that has a code",
        scanned,
    )
    .params(&[Param::required(
        "code",
        Kind::Text,
        "A receipt number, barcode or product code",
    )]),
    Action::new("nav:layout", "Go to a layout", |ctx, args| {
        let page = layout(ctx, args, Layer::Base)?;
        navigate(ctx, page)
    })
    .params(LAYOUT),
    Action::new("nav:view", "Go to one of the store's views", |ctx, args| {
        let page = view(ctx, args, Layer::Base)?;
        navigate(ctx, page)
    })
    .params(VIEW),
    Action::new(
        "open:customers:create",
        "Enter a new customer, apart from the sale",
        |ctx, _| {
            push(
                ctx,
                Page::new("customer_form", Layer::Standalone).with("add_to_cart", false),
            )
        },
    ),
    Action::new(
        "open:customers:record",
        "Show a customer over the whole window",
        |ctx, args| {
            push(
                ctx,
                customer(ctx, args, Page::new("customer", Layer::Standalone))?,
            )
        },
    )
    .params(CUSTOMER),
    Action::new(
        "open:customers:update",
        "Edit a customer over the whole window",
        |ctx, args| {
            push(
                ctx,
                customer(ctx, args, Page::new("customer_form", Layer::Standalone))?,
            )
        },
    )
    .params(CUSTOMER),
    Action::new(
        "open:layout",
        "Show a layout over the whole window",
        |ctx, args| push(ctx, layout(ctx, args, Layer::Standalone)?),
    )
    .params(LAYOUT),
    Action::new(
        "open:view",
        "Show one of the store's views over the whole window",
        |ctx, args| push(ctx, view(ctx, args, Layer::Standalone)?),
    )
    .params(VIEW),
    Action::new(
        "modal:open:layout",
        "Show a layout in a modal",
        |ctx, args| push(ctx, layout(ctx, args, Layer::Modal)?),
    )
    .params(&[
        Param::required("layout_identifier", Kind::Text, "The layout"),
        RECORD,
    ])
    .extra_params(AS_VARIABLES),
    Action::new(
        "modal:open:view",
        "Show one of the store's views in a modal",
        |ctx, args| push(ctx, view(ctx, args, Layer::Modal)?),
    )
    .aliases(&["modal:open"])
    .params(&[
        Param::required("view_identifier", Kind::Text, "The view"),
        RECORD,
    ])
    .extra_params(AS_VARIABLES),
    Action::new("modal:open:alert", "Show a message", alert).params(&[Param::required(
        "alert",
        Kind::Text,
        "The message, or the identifier of one of the store's views",
    )]),
    Action::new(
        "modal:open:url",
        "Show a web page, which cannot reach the till",
        web_page,
    )
    .params(&[Param::required(
        "url",
        Kind::Url,
        "An http or https address",
    )]),
    Action::new("modal:open:group", "Show an action group's items", group)
        .access(Access::Anyone)
        .params(&[Param::required("group", Kind::Text, "Its identifier or id")]),
];

/// A page about one record opens over the list that led to it.
fn navigate(ctx: &mut Ctx, page: Page) -> Result<()> {
    match page.param("record_id") {
        Some(_) => go_deeper(ctx, page),
        None => go_to(ctx, page),
    }
}

fn showing(page: Page, record: Record) -> Page {
    page.with("record_id", record.sc_id)
}

fn customer(ctx: &Ctx, args: &Args, page: Page) -> Result<Page> {
    let contact = ctx.find(object::CONTACT, args.require("customer_id")?, "customer")?;
    Ok(showing(page, contact))
}

fn scanned(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let code = args.require("code")?;
    let page = match orders::with_receipt_number(ctx.tx, code)? {
        Some(order) => showing(Page::base("order"), order),
        None => match catalogue::by_scan(ctx.tx, ctx.shop, code)?
            .0
            .into_iter()
            .next()
        {
            Some(product) => showing(Page::base("product"), product),
            None if super::order_lookup::seek_scanned(ctx, code)? => return Ok(()),
            None => refuse!(
                NotFound,
                "No receipt or product has the code %{code}.",
                code = excerpt(code)
            ),
        },
    };
    ctx.session.dismiss(&["order", "product"]);
    go_deeper(ctx, page)
}

fn first_of<'a>(args: &'a Args, names: [&str; 3]) -> Result<&'a str> {
    let missing = || {
        refusal!(
            InvalidParam,
            "“%{one}” or “%{another}” is needed.",
            one = names[0],
            another = names[1]
        )
    };
    names
        .iter()
        .find_map(|name| args.text(name))
        .ok_or_else(missing)
}

/// A page whose Liquid sees the chain's context and any further parameters.
fn with_context(ctx: &Ctx, args: &Args, mut page: Page, record: Option<Record>) -> Page {
    page.params.extend(ctx.context.clone());
    page.params.extend(args.extra.clone());
    page.with("record_id", record.map(|record| record.sc_id))
}

fn layout(ctx: &Ctx, args: &Args, layer: Layer) -> Result<Page> {
    let name = pages::page_for(first_of(
        args,
        ["layout", "layout_sc_id", "layout_identifier"],
    )?);
    let identifiers = pages::of_page(&name);
    let record = if identifiers.is_empty() {
        // A built-in form, which the store's layout only extends.
        ctx.find_optional(object::CONTACT, args.text("record_id"), "customer")?
    } else {
        subject(
            ctx,
            args,
            &Layout::require(Library::of(ctx.tx), &identifiers)?,
        )?
    };
    Ok(with_context(ctx, args, Page::new(&name, layer), record))
}

/// The record that a layout is about: the one named, or else one of its object that is at hand.
fn subject(ctx: &Ctx, args: &Args, layout: &Layout) -> Result<Option<Record>> {
    match (args.text("record_id"), layout.lists()) {
        (Some(id), true) => return ctx.scene().record(id).map(Some),
        (Some(id), false) => return ctx.find(&layout.object, id, "record").map(Some),
        (None, true) => return Ok(None),
        (None, false) => {}
    }
    let cart = Cart::current(ctx.tx)?;
    let current = [cart.sc_id.as_deref(), cart.contact.as_deref()];
    // A form with no record makes a new one, so it never takes the sale's.
    let current = current
        .into_iter()
        .flatten()
        .filter(|_| layout.kind == LayoutKind::Record);
    let passed = ctx.context.values().filter_map(Value::as_str);
    for id in passed.chain(ctx.record).chain(current) {
        if let Some(record) = ctx.tx.get(&layout.object, id)? {
            return Ok(Some(record));
        }
    }
    Ok(None)
}

fn view(ctx: &Ctx, args: &Args, layer: Layer) -> Result<Page> {
    let name = first_of(args, ["view", "view_sc_id", "view_identifier"])?;
    let Some(view) = View::own(ctx.tx, name)? else {
        refuse!(
            NotFound,
            "This till has no view “%{name}”.",
            name = excerpt(name)
        );
    };
    let record = match (args.text("record_id"), args.text("object_name")) {
        (Some(id), Some(object)) => Some(ctx.find(&object.to_lowercase(), id, "record")?),
        (Some(id), None) => Some(ctx.scene().record(id)?),
        (None, _) => ctx.record.map_or(Ok(None), |id| ctx.tx.get_any(id))?,
    };
    let page = Page::new(&format!("{}{}", pages::VIEW_PREFIX, view.name), layer);
    Ok(with_context(ctx, args, page, record))
}

fn alert(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let alert: &str = args.require("alert")?;
    let page = match View::own(ctx.tx, alert)? {
        Some(view) => {
            let page = Page::modal(&format!("{}{}", pages::VIEW_PREFIX, view.name));
            with_context(ctx, args, page, None)
        }
        None => Page::modal("alert").with("alert", alert),
    };
    push(ctx, page)
}

fn web_page(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let written = args.require("url")?;
    let url = url::Url::parse(written).ok();
    // On Windows the till's own page and frames have http addresses under `.localhost`.
    let is_ours = |url: &url::Url| {
        url.domain()
            .is_some_and(|host| host.ends_with(".localhost"))
    };
    let Some(url) = url.filter(|url| ["http", "https"].contains(&url.scheme()) && !is_ours(url))
    else {
        refuse!(
            InvalidParam,
            "“%{address}” is not an http or https address on the web.",
            address = excerpt(written)
        );
    };
    let page = Page::modal("web_page").with("host", url.host_str());
    push(ctx, page.with("url", url.as_str()))
}

fn group(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let name = args.require("group")?;
    let Some(group) = Library::of(ctx.tx).named(object::ACTION_GROUP, &[name])? else {
        refuse!(
            NotFound,
            "This till has no action group “%{name}”.",
            name = excerpt(name)
        );
    };
    // Labels are Liquid, which reads records, so before sign-in only what is on offer opens.
    if ctx.session.user.is_none() && !menus::offers(ctx.tx, ctx.session.top(), &group)? {
        refuse!(NotSignedIn, "Sign in first.");
    }
    let page = Page::modal(&format!("{}{name}", pages::MENU_PREFIX));
    push(ctx, page.with("record_id", ctx.record))
}
