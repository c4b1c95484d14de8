//! Editing the store's settings on a till that has no org.

use tillwright_refusal::Result;
use tillwright_trading::office::settings;

use super::refuse_if_org_is_in_charge;
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

pub(crate) const ACTIONS: &[Action] =
    &[
        Action::new("store:save", "Change the store's settings", save)
            .access(Access::Manager)
            .params(&[
                Param::optional("name", Kind::Text, "The store's name"),
                Param::optional("register_name", Kind::Text, "This register's name"),
                Param::optional("address1", Kind::Text, "The address on receipts"),
                Param::optional("address2", Kind::Text, "Its second line"),
                Param::optional("city", Kind::Text, "Its city"),
                Param::optional("state", Kind::Text, "Its state or region"),
                Param::optional("zip_code", Kind::Text, "Its postal code"),
                Param::optional("phone", Kind::Text, "The phone number on receipts"),
                Param::optional("tax_number", Kind::Text, "The tax number on receipts"),
                Param::optional(
                    "locale",
                    Kind::Text,
                    "The language, and how numbers and dates are written, such as `es-MX`",
                ),
                Param::optional(
                    "currency",
                    Kind::Text,
                    "Such as `EUR`; only before the first sale",
                ),
                Param::optional(
                    "minimum_deposit_percent",
                    Kind::Number,
                    "The least that a lay-by pays at once; empty for none",
                ),
                Param::optional("timezone", Kind::Text, "Such as `America/Chicago`"),
                Param::optional("tax_inclusive", Kind::Flag, "Whether prices include tax"),
                Param::optional(
                    "cash_rounding_unit",
                    Kind::Number,
                    "The smallest coin; empty for no rounding",
                ),
                Param::optional(
                    "cash_rounding_rule",
                    Kind::Text,
                    "`up`, `down`, `nearest_up` or `nearest_down`",
                ),
                Param::optional(
                    "voucher_expiry_length",
                    Kind::Number,
                    "How long a voucher lasts; empty for ever",
                ),
                Param::optional(
                    "voucher_expiry_unit",
                    Kind::Text,
                    "`day`, `week`, `month` or `year`",
                ),
            ])
            .extra_params(
                "Store variables by key, such as `pos.settings.tax.round`. An empty one is unset",
            ),
    ];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "the store's settings")?;
    let form = settings::Form {
        name: args.edit("name"),
        register_name: args.edit("register_name"),
        address1: args.edit("address1"),
        address2: args.edit("address2"),
        city: args.edit("city"),
        state: args.edit("state"),
        zip_code: args.edit("zip_code"),
        phone: args.edit("phone"),
        tax_number: args.edit("tax_number"),
        locale: args.edit("locale"),
        currency: args.edit("currency"),
        timezone: args.edit("timezone"),
        cash_rounding_rule: args.edit("cash_rounding_rule"),
        voucher_expiry_unit: args.edit("voucher_expiry_unit"),
        minimum_deposit_percent: args.edit("minimum_deposit_percent"),
        cash_rounding_unit: args.edit("cash_rounding_unit"),
        voucher_expiry_length: args.edit("voucher_expiry_length"),
        tax_inclusive: args.get("tax_inclusive"),
        variables: &args.extra,
    };
    ctx.session.notice = Some("Settings saved.".into());
    settings::save(ctx, &form)
}
