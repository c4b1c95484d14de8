//! `org trial`: rings up marked sales in a sandbox, and reads back what the package did with them.
//!
//! They go through a scratch till, so they take the same way as real ones and stay out of the books.

mod balances;
mod bench;
mod records;
mod sales;
mod stock;

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;
use tillwright_background::Services;
use tillwright_refusal::{Refusal, Result, contain_panic};
use tillwright_salesforce::Loan;

use self::bench::{Bench, Miss, Seen};
use crate::terminal::Terminal;

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trial {
    pub items: Vec<TrialItem>,
    /// What belongs in `mapping.toml` for this org. Empty if nothing does.
    pub settings: String,
}

impl Trial {
    pub const USUAL_WAIT_SECONDS: u64 = 3;
    pub const LONGEST_WAIT_SECONDS: u64 = 600;
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TrialItem {
    pub title: &'static str,
    pub verdict: Verdict,
    /// What was seen, or what is to be done.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    Passed,
    /// It failed, and passed with one of the settings that the trial offers.
    NeedsSetting,
    Failed,
    /// The org has nothing to try it with.
    Skipped,
    ByHand,
}

type Setting = (&'static str, bool);
type Step = (&'static str, fn(&mut Bench) -> Seen, &'static [Setting]);

/// Each step has the settings to try, one at a time, if it fails.
const CHECKLIST: &[Step] = &[
    ("The org has what the till needs", records::check, &[]),
    ("A new customer, twice", records::customers, &[]),
    ("A taxed sale", sales::taxed, &[]),
    ("Three at an odd total", sales::odd_total, &[]),
    ("A sale by weight", sales::weighed, &[]),
    (
        "A sale's stock",
        stock::sale,
        &[("send_sale_stock", true), ("send_sale_stock", false)],
    ),
    ("Stock once the order ships", stock::shipped, &[]),
    ("A refund", sales::refund, &[]),
    (
        "A return's stock",
        stock::refund,
        &[("send_return_stock", true), ("send_return_stock", false)],
    ),
    (
        "A stock adjustment",
        stock::adjustment,
        &[
            ("send_adjustment_stock", false),
            ("send_adjustment_stock", true),
        ],
    ),
    ("A deposit, then the balance in cash", sales::lay_by, &[]),
    ("A delivery", sales::delivery, &[]),
    ("A voucher, sold and spent", balances::voucher, &[]),
    (
        "Account credit",
        balances::credit,
        &[
            ("positive_debits", true),
            ("positive_debits", false),
            ("send_credit_debits", false),
            ("send_credit_debits", true),
        ],
    ),
    ("A sale that is sent twice", sales::sent_twice, &[]),
    (
        "A price that was deactivated meanwhile",
        records::inactive_price,
        &[],
    ),
    ("A deleted product", records::deleted_product, &[]),
    ("A closed shift", records::shift, &[]),
];

const BY_HAND: [(&str, &str); 2] = [
    (
        "A sign-in by browser lasts",
        "Leave the till overnight, and see that it still syncs",
    ),
    (
        "An emailed receipt",
        "Email one, and see that it arrives: Salesforce can drop mail from an unverified domain silently",
    ),
];

/// The loan keeps a second trial out, which would share this one's folder and read its stock.
pub(crate) fn run(loan: Loan, services: &Services, wait: Duration) -> Result<Trial> {
    contain_panic(|| Bench::new(&loan, services, wait).map(take_all))
}

fn take_all(mut bench: Bench) -> Trial {
    let mut settings = BTreeMap::new();
    let mut items: Vec<_> = (CHECKLIST.iter())
        .map(|step| take(&mut bench, step, &mut settings))
        .collect();
    items.extend(BY_HAND.map(|(title, detail)| TrialItem {
        title,
        verdict: Verdict::ByHand,
        detail: detail.into(),
    }));
    Trial {
        items,
        settings: as_toml(&settings),
    }
}

fn take(
    bench: &mut Bench,
    (title, step, remedies): &Step,
    settings: &mut BTreeMap<&'static str, bool>,
) -> TrialItem {
    let item = |verdict, detail| TrialItem {
        title,
        verdict,
        detail,
    };
    let problem = match bench.afresh(*step) {
        Ok(seen) => return item(Verdict::Passed, seen),
        Err(Miss::Lacks(what)) => return item(Verdict::Skipped, what),
        Err(Miss::Wrong(problem)) => problem,
    };
    for (name, value) in *remedies {
        let mut tried = settings.clone();
        tried.insert(name, *value);
        bench.org.try_mapping(&as_toml(&tried));
        if bench.afresh(*step).is_ok() {
            *settings = tried;
            return item(
                Verdict::NeedsSetting,
                format!("{problem}. It is right with {name} = {value}"),
            );
        }
    }
    bench.org.try_mapping(&as_toml(settings));
    item(Verdict::Failed, problem)
}

fn as_toml(settings: &BTreeMap<&str, bool>) -> String {
    let lines: String = (settings.iter())
        .map(|(name, value)| format!("{name} = {value}\n"))
        .collect();
    if lines.is_empty() {
        lines
    } else {
        format!("[settings]\n{lines}")
    }
}

impl Terminal {
    /// Tries the first-sandbox checklist on the till's org, which must be a sandbox. `wait` is how
    /// long the package gets for work that it does after a record is saved.
    pub fn try_org(&self, wait: Duration) -> crate::Result<Trial> {
        let loan = self.salesforce().lend().map_err(Refusal::from)?;
        Ok(run(loan, &self.services, wait)?)
    }
}
