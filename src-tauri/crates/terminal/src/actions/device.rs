//! Changing the settings of this screen and its scanner.

use rust_decimal::prelude::ToPrimitive;
use tillwright_drawing::screens::device::{self, Device, THEMES};
use tillwright_refusal::{Result, refuse};

use super::{Action, Args, Ctx, Kind, Param};

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "settings:device",
        "Set this register's look and scanner",
        save,
    )
    .params(&[
        Param::optional("theme", Kind::Text, "`system`, `light` or `dark`"),
        Param::optional(
            "scan_gap_ms",
            Kind::Number,
            "The longest pause between two keys of a scan, from 20 to 1000",
        ),
        Param::optional(
            "full_screen",
            Kind::Flag,
            "Fill the screen, with no title bar",
        ),
        Param::optional(
            "customer_display",
            Kind::Flag,
            "Show the sale in a second window",
        ),
        Param::optional(
            "keyboard",
            Kind::Flag,
            "Show letter keys when a text field is tapped",
        ),
    ]),
    Action::new(
        "settings:full_screen",
        "Go into or out of full screen",
        toggle_full_screen,
    ),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut device = Device::load(ctx.tx)?;
    if let Some(theme) = args.text("theme") {
        if !THEMES.contains(&theme) {
            refuse!(InvalidParam, "The theme is system, light or dark.");
        }
        device.theme = theme.into();
    }
    if let Some(gap) = args.number("scan_gap_ms") {
        let Some(gap) = gap.to_u16().filter(|gap| (20..=1000).contains(gap)) else {
            refuse!(
                InvalidParam,
                "The scanner's pause is from 20 to 1000 milliseconds."
            );
        };
        device.scan_gap_ms = gap;
    }
    for (name, setting) in [
        ("keyboard", &mut device.keyboard),
        ("full_screen", &mut device.windows.full_screen),
        ("customer_display", &mut device.windows.customer_display),
    ] {
        *setting = args.get(name).unwrap_or(*setting);
    }
    ctx.session.dismiss(&["device_settings"]);
    Ok(ctx.tx.set_meta(device::KEY, &device)?)
}

fn toggle_full_screen(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let mut device = Device::load(ctx.tx)?;
    device.windows.full_screen = !device.windows.full_screen;
    Ok(ctx.tx.set_meta(device::KEY, &device)?)
}
