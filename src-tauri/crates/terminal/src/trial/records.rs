//! Customers, prices, products and shifts, on their way to the org and back.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_salesforce::Error;
use tillwright_store::fields::{Common, PriceEntry, ShiftTotal};
use tillwright_store::{Record, object};
use tillwright_trading::shift;

use super::bench::{Bench, MARK, Miss, Seen, blank, expect, sfid};

pub(super) fn check(bench: &mut Bench) -> Seen {
    let findings = bench.till.check_org()?;
    let errors = findings.iter().filter(|finding| finding.is_error);
    let errors: Vec<_> = errors
        .map(|it| format!("{} {}", it.subject, it.problem))
        .collect();
    expect(errors.is_empty(), || errors.join("; "))?;
    Ok("The check finds no error".into())
}

/// The second would meet any duplicate rule.
pub(super) fn customers(bench: &mut Bench) -> Seen {
    bench.customer()?;
    bench.customer()?;
    Ok("Both arrived, with the outlet's state as theirs".into())
}

/// Only the org's refusal shows that. An outage does not.
fn cannot(deed: &'static str) -> impl Fn(Error) -> Miss {
    move |error| match error {
        Error::Refused(_) | Error::Invalid(_) => {
            let cause = error.to_string();
            Miss::Lacks(format!(
                "This user cannot {deed}. {}",
                cause.trim_end_matches('.')
            ))
        }
        error => error.into(),
    }
}

pub(super) fn inactive_price(bench: &mut Bench) -> Seen {
    let product = bench.any_goods()?;
    let mut entries = bench.read(|db, _| Ok(db.referring(&product, PriceEntry::PRODUCT_ID)?))?;
    entries.retain(Record::is_active);
    let set_active = |bench: &Bench, is_active: bool| {
        let change = |entry| blank(entry).having(Common::IS_ACTIVE, is_active);
        let saved: Vec<_> = entries
            .iter()
            .map(|entry| bench.org.save(&change(entry)))
            .collect();
        saved.into_iter().try_for_each(|saved| saved.map(drop))
    };
    bench.add(&product, Decimal::ONE)?;
    bench.pay(json!({"method": "card"}))?;
    let is_allowed = set_active(bench, false);
    let arrived = bench.send();
    let restored = set_active(bench, true).or_else(|_| set_active(bench, true));
    if let Err(error) = restored.as_ref()
        && !matches!(is_allowed, Err(Error::Refused(_) | Error::Invalid(_)))
    {
        let (name, cause) = (product.name(), error.to_string());
        return Err(Miss::Wrong(format!(
            "The prices of {name} may have been left inactive. Activate them in the sandbox. {}",
            cause.trim_end_matches('.')
        )));
    }
    is_allowed.map_err(cannot("deactivate a price"))?;
    bench.send()?;
    Ok(match arrived {
        Ok(()) => "The sale arrived".into(),
        Err(_) => "The sale was parked, and arrived once the price was active again".into(),
    })
}

pub(super) fn deleted_product(bench: &mut Bench) -> Seen {
    let mut product = Record::new(object::PRODUCT, "").having(Common::NAME, MARK);
    let made = bench.org.save(&product);
    let cannot = cannot("add and delete a product");
    product.sfid = Some(made.map_err(&cannot)?);
    let is_held = |bench: &mut Bench| -> Seen<bool> {
        bench.send()?;
        bench.read(|db, _| Ok(db.get(object::PRODUCT, sfid(&product))?.is_some()))
    };
    let came = is_held(bench);
    bench.org.delete(&product).map_err(cannot)?;
    expect(came?, || "A new product did not reach the till".into())?;
    expect(!is_held(bench)?, || "It stayed on the till".into())?;
    Ok("It came to the till, and left it".into())
}

pub(super) fn shift(bench: &mut Bench) -> Seen {
    let open = bench.read(|db, _| shift::require_open(db))?;
    bench.run("shift:close", json!({"counted_cash": 0, "notes": MARK}))?;
    bench.send()?;
    let own = bench.read(|db, _| Ok(db.referring(&open, ShiftTotal::REGISTER_SHIFT_ID)?))?;
    let shift = bench.only(object::SHIFT, Common::SC_ID, &open.sc_id)?;
    let in_org = bench.org.find(
        object::SHIFT_TOTAL,
        ShiftTotal::REGISTER_SHIFT_ID,
        sfid(&shift),
    )?;
    let [own, in_org] = [own, in_org].map(|totals| {
        tillwright_pricing::saturating_sum(totals.iter().map(|it| it.value(ShiftTotal::EXPECTED)))
    });
    expect(own == in_org, || {
        format!("Its totals expect {in_org} in the org, and {own} on the till")
    })?;
    Ok(format!("Its totals expect {own}, as on the till"))
}
