//! Who sees a closed shift's figures.

use serde_json::json;
use tillwright_store::object;

use super::{APPROVED, sell};
use crate::paper::assert_lines;
use crate::till::Till;

const PRINT: &str = "shift_sc_id=<past>";

/// The cashier is in a new shift. The one before, `<past>`, took 37.00 and paid out 11.00.
fn morning_after() -> Till {
    let mut till = Till::with(&["A,Kettle,37.00"]);
    sell(&mut till, "A", "cash");
    till.run("shift:cash_out", "amount=11;reason=Milk");
    till.run("shift:close", "counted_cash=126");
    till.context["past"] = till.context["shift_sc_id"].clone();
    till.sign_in_cashier();
    till.run("shift:open", "amount=50");
    till
}

#[test]
fn a_page_or_a_printout_of_a_past_shift_needs_approval() {
    let mut till = morning_after();
    till.sign_in_manager();
    let printer = till.pair("");
    till.view("peek", "Took {{ record.sales_total }}");
    let layout = json!({"Type": "Record", "Object_Name": "s_c__Register_Shift__c"});
    till.layout("one", layout, &["sales_total"]);
    till.put_template("slip", "receipt", "Took {{ record.sales_total | money }}");
    till.sign_in_cashier();

    for (action, params) in [
        ("screen:open", "name=z_report"),
        ("nav:view", "view=peek"),
        ("open:view", "view=peek"),
        ("modal:open:view", "view_identifier=peek"),
        ("nav:layout", "layout=one"),
    ] {
        let params = format!("{params};record_id=<past>");
        assert_eq!(till.refusal(action, &params), "approval_needed");
        till.run(action, &format!("{params};{APPROVED}"));
        till.assert_shows("37");
        till.run("close", "");
    }

    assert_eq!(till.refusal("print:shift_report", PRINT), "approval_needed");
    till.run("print:shift_report", &format!("{PRINT};{APPROVED}"));
    let mut slip = json!({"action": "print:template", "record": till.context["past"]});
    slip["params"] = "print_template_sfid=slip".into();
    assert_eq!(till.send(slip.clone())["error"]["code"], "approval_needed");
    slip["params"] = format!("print_template_sfid=slip;{APPROVED}").into();
    till.send(slip);
    assert_lines(&till.printed(&printer), &["Takings $37.00", "Took $37"]);

    // The X report's approval is for the open shift alone, and the list's for all that it lists.
    till.tap("shift:report", APPROVED);
    assert_eq!(till.refusal("print:shift_report", PRINT), "approval_needed");
    till.run("office:open", &format!("name=past_shifts;{APPROVED}"));
    till.run("screen:open", "name=z_report;record_id=<past>");
    till.assert_shows("Takings $37.00");
    till.run("print:shift_report", PRINT);
    let alone = "name=z_report;record_id=<past>;replace=true";
    assert_eq!(till.refusal("screen:open", alone), "approval_needed");
}

#[test]
fn no_template_reads_filters_or_sorts_a_past_shift_for_a_cashier() {
    let mut till = morning_after();
    let finds = [
        "'s_c__Register_Shift__c' as all, s_c__end_balance__c: '>125'",
        "'s_c__Register_Shift_Total__c' as all, s_c__expected__c: 126",
        "'tw_cash_movement' as all, reason: 'Milk'",
        "'tw_sales_tally' as all, grouped_by: 'tender'",
    ]
    .map(|query| format!("{{% query {query} %}}{{{{ all.size }}}}"))
    .concat();
    let through_a_sale = "{% query 'Order' as all %}{% assign s = all.first.register_shift %}\
        {{ s.z_number }}|{{ s.sales_total }}|{{ s.end_balance }}|{{ s.tenders.first.expected }}|\
        {% assign plain = s | recordize %}{{ plain.s_c__end_balance__c }}|{{ s.tw_report }}";
    let total = till.records(object::SHIFT_TOTAL).remove(1).sc_id;
    let by_id = json!({"render": "{{ record.amount }}", "record": total});
    let list = json!({"Type": "List", "Object_Name": "s_c__Register_Shift_Total__c"});
    till.layout("totals", list, &["s_c__Amount__c"]);

    assert_eq!(till.render(&finds), "0000");
    assert_eq!(till.render(through_a_sale), "1|||||");
    assert_eq!(till.send(by_id.clone())["output"], "");
    assert_eq!(till.render("{{ current_shift.start_balance }}"), "50.0");
    till.run("nav:layout", "layout=totals");
    assert!(till.rows().is_empty());

    till.sign_in_manager();
    assert_eq!(till.render(&finds), "1111");
    assert_eq!(till.render(through_a_sale), "1|37.0|126.0|126.0|126.0|");
    assert_eq!(till.send(by_id)["output"], "126.0");
    till.run("nav:layout", "layout=totals");
    assert_eq!(till.rows().len(), 2);
}

#[test]
fn whoever_closed_a_shift_has_its_report_until_the_next_opens() {
    let mut till = morning_after();
    till.sign_in_manager();
    let printer = till.pair("");
    till.sign_in_cashier();
    till.run("shift:close", "counted_cash=48");
    till.context["own"] = till.context["shift_sc_id"].clone();
    till.assert_shows("$2.00 short");
    till.run("nav:home", "");
    till.run("print:shift_report", "shift_sc_id=<own>");
    assert_lines(&till.printed(&printer), &["Z REPORT 2", "Short $2.00"]);
    assert_eq!(till.refusal("print:shift_report", PRINT), "approval_needed");

    till.run("shift:open", "amount=50");
    let own = till.refusal("print:shift_report", "shift_sc_id=<own>");
    assert_eq!(own, "approval_needed");

    till.sign_in_manager();
    till.run("shift:close", "counted_cash=50");
    till.sign_in_cashier();
    let managers = till.refusal("print:shift_report", "shift_sc_id=<shift_sc_id>");
    assert_eq!(managers, "approval_needed");
}

#[test]
fn a_stuck_z_report_is_sent_again_only_by_someone_who_may_see_it() {
    let mut till = morning_after();
    till.sign_in_manager();
    drop(till.pair("name=Office"));
    till.run("print:shift_report", PRINT);
    let job = till.stuck()[0].id;
    let counter = till.pair("name=Counter");
    till.sign_in_cashier();
    let retry = format!("printer_id=Counter;job_id={job}");
    for params in [&retry, "printer_id=Counter"] {
        assert_eq!(till.refusal("print:retry", params), "approval_needed");
    }
    till.run("print:retry", &format!("{retry};{APPROVED}"));
    assert_lines(&till.printed(&counter), &["Z REPORT 1"]);
}
