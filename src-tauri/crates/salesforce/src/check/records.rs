//! The records that sales lean on: the walk-in contact and the reserved products.

use tillwright_store::fields::Outlet;
use tillwright_store::object;

use super::Finding;
use crate::Result;
use crate::plan::Plan;
use crate::rest::soql::{self, Query};
use crate::round::Round;

pub(super) fn check_records(round: &Round, plan: &Plan, findings: &mut Vec<Finding>) -> Result<()> {
    let mut probes = Vec::new();
    if let Some(query) = walk_in_query(round, plan)? {
        let problem = "has no anonymous checkout contact with an account";
        probes.push((
            query,
            true,
            "The outlet".to_owned(),
            problem,
            "Sales without a customer will be parked",
        ));
    }
    if let Some(entries) = plan.entity(object::PRICE_ENTRY) {
        let parked = "Sales with such a line will be parked";
        let misfiled = "Sold vouchers go on another reserved product. \
            Add it, not as a voucher, with a price in each book";
        let kinds = [
            ("cash_rounding", parked),
            ("shipping", parked),
            ("voucher", misfiled),
        ];
        let name = |(kind, effect)| Some((plan.mapping.reserved.get(kind)?, effect));
        for (name, effect) in kinds.into_iter().filter_map(name) {
            let query = Query::select("Id", &entries.name).and(format!(
                "Product2.Name = {} AND IsActive = true",
                soql::quote(name)
            ));
            let problem = "is missing or has no active price";
            probes.push((
                query,
                false,
                format!("The product “{name}”"),
                problem,
                effect,
            ));
        }
    }
    for (query, is_error, subject, problem, effect) in probes {
        if round
            .api
            .query_each(&[query.first()])?
            .pop()
            .is_none_or(|rows| rows.map_or(true, |rows| rows.is_empty()))
        {
            findings.push(Finding::new(is_error, subject, problem, effect));
        }
    }
    Ok(())
}

fn walk_in_query(round: &Round, plan: &Plan) -> Result<Option<Query>> {
    let outlet = round.store.read(crate::pull::own_outlet)?;
    let query = || {
        let entity = plan.entity(object::OUTLET)?;
        let contact = entity
            .column(Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID)?
            .field
            .relationship
            .as_ref()?;
        let id = soql::quote(&outlet?.sfid?);
        Some(
            Query::select("Id", &entity.name)
                .and(format!("Id = {id} AND {contact}.AccountId != null")),
        )
    };
    Ok(query())
}
