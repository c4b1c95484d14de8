//! Product labels, and the screen on which they are picked.

use rust_decimal::Decimal;
use tillwright_background::desk::LabelSheet;
use tillwright_background::{Form, Template};
use tillwright_drawing::{Page, Printout};
use tillwright_pricing::whole_number;
use tillwright_refusal::{Result, message, refusal, refuse};
use tillwright_store::object;
use tillwright_trading::catalogue;

use super::navigation::go_to;
use super::print::{TEMPLATE, chosen_template};
use super::{Action, Args, Ctx, Kind, Param, desk};

const MAX_LABELS: usize = 500;

pub(super) const ACTIONS: &[Action] = &[
    Action::new("nav:labels", "Go to the labels screen", |ctx, _| {
        go_to(ctx, Page::base("labels"))
    }),
    Action::new("print:labels", "Print product labels", print_listed)
        .params(&[
            Param::optional(
                "product_sfids",
                Kind::List,
                "The products; needed unless the action starts from one",
            ),
            Param::optional(
                "quantity",
                Kind::Number,
                "Labels for each product; by default 1",
            ),
            TEMPLATE,
        ])
        .alerts(),
    Action::new(
        "labels:add",
        "Add a label to those picked on the labels screen",
        add,
    )
    .params(&[
        Param::optional("product_id", Kind::Id, "The product"),
        Param::optional("code", Kind::Text, "Or its barcode or code"),
        Param::optional(
            "quantity",
            Kind::Number,
            "How many it is to have, in place of one more",
        ),
    ]),
    Action::new("labels:clear", "Forget the picked labels", |ctx, _| {
        LabelSheet::default().save(ctx.tx)
    }),
    Action::new("labels:print", "Print the picked labels", print_picked).alerts(),
];

fn count(quantity: Decimal, least: usize) -> Result<usize> {
    let count = whole_number(quantity).filter(|count| (least..=MAX_LABELS).contains(count));
    let wrong = || {
        refusal!(
            InvalidParam,
            "The number of labels is a whole number from %{least} to %{most}.",
            most = MAX_LABELS
        )
    };
    count.ok_or_else(wrong)
}

fn print_listed(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let each = args
        .number("quantity")
        .map_or(Ok(1), |quantity| count(quantity, 1))?;
    let mut ids = args.list("product_sfids").to_vec();
    ids.retain(|id| !id.is_empty());
    ids.extend(ctx.record.filter(|_| ids.is_empty()).map(str::to_owned));
    if ids.is_empty() {
        refuse!(InvalidParam, "“product_sfids” is needed.");
    }
    let template = chosen_template(ctx, args)?;
    let sheet = LabelSheet(ids.into_iter().map(|id| (id, each)).collect());
    print(ctx, &sheet, template.as_ref())
}

fn print_picked(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let mut sheet = LabelSheet::load(ctx.tx)?;
    // The screen does not show a product that has since been deleted.
    sheet
        .0
        .retain(|(id, _)| !matches!(ctx.tx.get(object::PRODUCT, id), Ok(None)));
    if sheet.0.is_empty() {
        refuse!(InvalidParam, "Scan or choose a product first.");
    }
    sheet.0.reverse();
    print(ctx, &sheet, None)?;
    LabelSheet::default().save(ctx.tx)
}

fn check_size(sheet: &LabelSheet) -> Result<()> {
    if sheet.total() > MAX_LABELS {
        refuse!(
            LimitReached,
            "At most %{most} labels print at once.",
            most = MAX_LABELS
        );
    }
    Ok(())
}

fn print(ctx: &mut Ctx, sheet: &LabelSheet, template: Option<&Template>) -> Result<()> {
    check_size(sheet)?;
    let mut printout = Printout::new(Form::LABEL, Default::default());
    printout.pages.clear();
    for (id, copies) in &sheet.0 {
        let product = ctx.find(object::PRODUCT, id, "product")?;
        let one = Printout::about(&ctx.scene(), Form::LABEL, "product", &product)?;
        printout.pages.extend(
            one.pages
                .into_iter()
                .map(|(variables, _)| (variables, *copies)),
        );
    }
    printout.title = match sheet.total() {
        1 => "1 label".into(),
        total => format!("{total} labels"),
    };
    ctx.session.notice = Some(message!("Printing: %{label}", label = printout.title));
    desk::print(ctx, &printout, template)
}

fn add(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let product = match args.text("product_id") {
        Some(id) => ctx.find(object::PRODUCT, id, "product")?,
        None => catalogue::one_by_scan(ctx.tx, ctx.shop, args.require("code")?)?.0,
    };
    let wanted = args
        .number("quantity")
        .map(|quantity| count(quantity, 0))
        .transpose()?;
    let mut sheet = LabelSheet::load(ctx.tx)?;
    sheet.change(&product.sc_id, |count| wanted.unwrap_or(count + 1));
    check_size(&sheet)?;
    sheet.save(ctx.tx)
}
