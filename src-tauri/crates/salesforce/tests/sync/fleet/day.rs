//! The calls of one till's day, among 200 registers in 50 outlets.

use rust_decimal::dec;
use serde_json::json;
use tillwright_salesforce::ObjectStatus;
use tillwright_standin::org::Org;
use tillwright_store::object;

use super::chain::*;
use crate::till::*;

const OBJECTS: usize = 70;
const OFTEN_ADDED: usize = 2;
/// 300 sales in 12 hours.
const BETWEEN_SALES: i64 = 144;
/// Seconds between looks at whether something is due, while the till trades and afterwards.
const AS_THE_WINDOW: [usize; 2] = [2, 2];
const QUICKLY: [usize; 2] = [72, 300];

#[derive(Debug)]
struct Cost {
    first_sync: usize,
    trading: usize,
    whole_day: usize,
    orders_held: usize,
}

/// Adds empty objects until the till pulls `OBJECTS`, and changes no setting.
fn pad(org: &Org, till: &Till) {
    let pulled = Till::synced(org).read(ObjectStatus::all).len();
    let mapping = (0..OBJECTS.saturating_sub(pulled)).map(|place| {
        org.add_object(&format!("Extra{place}__c"), &[]).unwrap();
        format!(
            "[objects.extra{place}__c]\noften = {}\n",
            place < OFTEN_ADDED
        )
    });
    till.map(&mapping.collect::<String>());
}

/// What this till and the rest do at the time of its sale `number`.
fn trade(org: &Org, till: &Till, number: i64) {
    let id = format!("own-{number}");
    match number % 30 {
        0 => {
            till.add_customer(&format!("{id}-customer"), "New");
            till.sell_to(&id, Some(&format!("{id}-customer")), beans(dec!(10)));
        }
        10 => {
            let refund = line(BEANS, dec!(-1), dec!(-10));
            let sold = format!("own-{}-0", number - 9);
            till.sell(&id, vec![refund.with("s_c__linked_order_item_id__c", sold)]);
        }
        20 => {
            till.edit(object::CONTACT, "contact-ada", "phone", &id);
            till.sell(&id, beans(dec!(10)));
        }
        _ => till.sell(&id, beans(dec!(10))),
    }
    let elsewhere = format!("shift-{}", 1 + number % 49);
    let shifts = [HERE, HERE, HERE, &elsewhere].into_iter().enumerate();
    let sales = shifts.flat_map(|(place, shift)| {
        sale(
            &format!("live-{number}-{place}"),
            Some(shift),
            org.now(),
            30,
        )
    });
    let mut records: Vec<_> = sales.collect();
    records.push(record(
        "Contact",
        &format!("met-{number}"),
        json!({"LastName": "Met"}),
    ));
    if number % 30 == 5 {
        let web = format!("web-{number}");
        records.extend(sale(&web, None, org.now(), 30));
        let pickup = json!({"s_c__Order_Id__c": web, "s_c__Stock_Location_Id__c": "location-shop", "s_c__State__c": "pending"});
        records.push(record("s_c__Shipment__c", &format!("{web}-pickup"), pickup));
    }
    org.load(&records.into()).unwrap();
    if number % 30 == 15 {
        let other = format!("live-{number}-3");
        assert!(till.salesforce.fetch_order(&other).unwrap().is_some());
    }
}

/// With `days` of history, and on each this many orders at this outlet and as many at the others.
fn a_day(days: i64, orders_a_day: usize, steps: [usize; 2]) -> Cost {
    let org = chain(50);
    for day in (1..=days).rev() {
        days_ago(&org, day, |at| {
            let orders = (0..orders_a_day).flat_map(|place| {
                let elsewhere = format!("shift-{}", 1 + place % 49);
                let here = sale(&format!("here-{day}-{place}"), Some(HERE), at, 30);
                [
                    here,
                    sale(&format!("there-{day}-{place}"), Some(&elsewhere), at, 30),
                ]
            });
            orders.flatten().collect()
        });
    }
    let till = Till::connected(&org);
    pad(&org, &till);
    let start = org.api_calls();
    till.sync();
    let first_sync = org.api_calls() - start;
    // The day that is counted starts after a night switched off, and has a midnight in it.
    pass(&org, &till, DAY);
    let (start, mut trading) = (org.api_calls(), 0);
    let looks = (0..12 * HOUR).step_by(steps[0]).map(|at| (at, steps[0]));
    let night = (12 * HOUR..DAY).step_by(steps[1]).map(|at| (at, steps[1]));
    for (second, step) in looks.chain(night) {
        if second < 12 * HOUR && second % BETWEEN_SALES == 0 {
            trade(&org, &till, second / BETWEEN_SALES);
        }
        till.salesforce.sync_if_due().transpose().unwrap();
        if second <= 12 * HOUR {
            trading = org.api_calls() - start;
        }
        pass(&org, &till, step as i64);
    }
    assert_eq!((till.reasons(), till.status().unsent), (vec![], 0));
    assert!(till.find(object::ORDER, "live-299-0").is_some());
    Cost {
        first_sync,
        trading,
        whole_day: org.api_calls() - start,
        orders_held: till.object(object::ORDER).count,
    }
}

#[test]
fn a_till_among_200_makes_under_500_calls_in_24_hours() {
    let cost = a_day(400, 1, QUICKLY);
    println!("{cost:?}");
    assert!(cost.whole_day < 500, "{cost:?}");
}

#[test]
#[ignore = "a measurement, which takes minutes"]
fn the_calls_of_a_day_do_not_grow_with_history() {
    let most = std::env::var("TILLWRIGHT_ORDERS_A_DAY").map_or(100, |text| text.parse().unwrap());
    println!("| Days | Orders in the org | Held | First sync | 12 hours | 24 hours |");
    let days = [(40, 1), (400, 1), (400, most)].map(|(days, orders)| {
        let Cost {
            first_sync,
            trading,
            whole_day,
            orders_held,
        } = a_day(days, orders, AS_THE_WINDOW);
        let in_org = days as usize * orders * 2;
        println!("| {days} | {in_org} | {orders_held} | {first_sync} | {trading} | {whole_day} |");
        whole_day
    });
    assert!(days.iter().all(|calls| *calls <= days[0] + 5), "{days:?}");
}
