//! First run.

use tillwright_background::importing::demo;
use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_store::object;
use tillwright_trading::office::setup::{Member, Position, Rounding, StoreFile, Tax};

use super::{Access, Action, Args, Ctx, Kind, Param};
use crate::session::Session;
use crate::terminal::set_up;

const LOCALE: Param = Param::optional(
    "locale",
    Kind::Text,
    "The language, and how numbers and dates are written; en-US by default",
);

pub(super) const ACTIONS: &[Action] = &[
    Action::new("setup:demo", "Set up the demo store", demo)
        .access(Access::Setup)
        .params(&[LOCALE]),
    Action::new("setup:store", "Set up a shop's own store", own_store)
        .access(Access::Setup)
        .params(&[
            Param::required("name", Kind::Text, "The store's name"),
            Param::required("currency", Kind::Text, "An ISO 4217 code, such as USD"),
            LOCALE,
            Param::required("timezone", Kind::Text, "Such as America/Chicago"),
            Param::optional("tax_name", Kind::Text, "What receipts call the tax"),
            Param::optional("tax_rate", Kind::Number, "A percentage; no tax without it"),
            Param::optional(
                "tax_inclusive",
                Kind::Flag,
                "Whether prices include the tax",
            ),
            Param::optional("tax_round", Kind::Text, "`line` (default) or `order`"),
            Param::optional("cash_rounding_unit", Kind::Number, "The smallest coin"),
            Param::optional(
                "cash_rounding_rule",
                Kind::Text,
                "`up`, `down`, `nearest_up` or `nearest_down`",
            ),
            Param::required("manager_name", Kind::Text, "The first manager"),
            Param::required("manager_pin", Kind::Text, "4 to 12 digits"),
        ]),
];

fn demo(ctx: &mut Ctx, args: &Args) -> Result<()> {
    demo::set_up(ctx.tx, ctx.services, args.text("locale"))?;
    *ctx.session = Session::signed_out(true);
    Ok(())
}

fn own_store(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let text = |name| args.text(name).map(str::to_owned);
    let required = |name| args.require::<&str>(name).map(str::to_owned);
    let file = StoreFile {
        name: required("name")?,
        currency: required("currency")?,
        locale: text("locale"),
        timezone: required("timezone")?,
        tax: args.number("tax_rate").map(|rate| Tax {
            name: text("tax_name").or_else(|| Some(ctx.scene().language().say("Tax"))),
            rate,
            inclusive: args.flag("tax_inclusive"),
            round: text("tax_round"),
        }),
        cash_rounding: (args.number("cash_rounding_unit")).map(|unit| Rounding {
            unit,
            rule: text("cash_rounding_rule"),
        }),
        staff: vec![Member {
            name: required("manager_name")?,
            pin: required("manager_pin")?,
            role: Position::Manager,
            max_discount_percent: None,
        }],
    };
    set_up(ctx.tx, ctx.ids, &file)?;
    *ctx.session = Session::signed_out(true);
    if ctx.interactive {
        // The manager has only just chosen the PIN, and a new store's next step is its products.
        ctx.session.user = ctx
            .tx
            .first(&object::USER.into())?
            .map(|manager| manager.sc_id);
        ctx.session.reset_to(Page::base("open_shift"));
        ctx.session.push(Page::base("import"));
    }
    Ok(())
}
