//! First run and sign-in.

use jiff::tz::{self, TimeZone};
use tillwright_pricing::Currency;
use tillwright_refusal::Result;
use tillwright_template::Variables;

use crate::{Page, Scene};

const REGIONS: [&str; 8] = [
    "Africa/",
    "America/",
    "Asia/",
    "Atlantic/",
    "Australia/",
    "Europe/",
    "Indian/",
    "Pacific/",
];

pub(super) fn setup(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    super::backups::prepare(scene, page, variables)?;
    if page.viewing("step") != "own" {
        return Ok(());
    }
    offer_zones(&TimeZone::system(), variables);
    offer_currencies(variables);
    Ok(())
}

pub(super) fn offer_currencies(variables: &mut Variables) {
    let codes: Vec<_> = Currency::all().map(Currency::code).collect();
    variables.insert("currencies", codes);
}

/// What `parts/locale_and_zone` offers.
pub(super) fn offer_zones(own: &TimeZone, variables: &mut Variables) {
    let own = own.iana_name().unwrap_or("UTC");
    let mut zones: Vec<_> = tz::db().available().map(|zone| zone.to_string()).collect();
    zones.retain(|zone| REGIONS.iter().any(|region| zone.starts_with(region)));
    zones.extend([own.into(), "UTC".into()]);
    zones.sort();
    zones.dedup();
    variables.insert("zones", zones);
    variables.insert("own_zone", own);
}

pub(super) fn sign_in(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    variables.insert(
        "demo",
        scene.db.identity()?.is_some_and(|identity| identity.demo),
    );
    super::org::if_locked_out(scene, page, variables)
}
