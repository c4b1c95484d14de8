//! Asking another location or a supplier for stock, and taking it in.

use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_trading::stock::requests;

use super::stock::{NOTES, REFERENCE, remarks};
use super::{saved, show};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

const REQUEST: Param = Param::required("request_sc_id", Kind::Id, "The request");

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("nav:stock_requests", "Go to stock requests", |ctx, _| {
        show(ctx, Page::base("stock_requests"))
    }),
    Action::new(
        "stock:request",
        "Ask for what is on the request sheet",
        request,
    )
    .params(&[
        Param::required(
            "origin_id",
            Kind::Id,
            "Another stock location, or a supplier",
        ),
        REFERENCE,
        NOTES,
    ])
    .context(&["request_sc_id"]),
    Action::new("stock:receive", "Take requested stock in", receive)
        .access(Access::Manager)
        .params(&[
            REQUEST,
            Param::optional(
                "received_<product_id>",
                Kind::Number,
                "What came of one product; by default all that was asked for",
            ),
        ])
        .context(&["adjustment_sc_id"]),
    Action::new(
        "stock:cancel_request",
        "Withdraw a stock request that is not yet on its way",
        cancel,
    )
    .params(&[REQUEST]),
];

fn request(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let asked = requests::ask(ctx, args.require("origin_id")?, remarks(args))?;
    saved(ctx, "stock_sheet", REQUEST.name, asked)
}

fn receive(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let came: Vec<_> = args.numbers_under("received_").collect();
    let booked = requests::receive(ctx, args.require(REQUEST.name)?, &came)?;
    saved(ctx, "stock_request", "adjustment_sc_id", booked)
}

fn cancel(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.session.dismiss(&["stock_request"]);
    requests::cancel(ctx, args.require(REQUEST.name)?)
}
