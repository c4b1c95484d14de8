use tillwright_import::{CustomerRow, Kind, Rejected, Sheet};

use crate::{saved, us};

fn customers(text: &str) -> Vec<Result<CustomerRow, Rejected>> {
    let file = saved(text);
    let sheet = Sheet::open(&file, &us()).unwrap();
    assert_eq!(sheet.kind(), Kind::Customers);
    sheet.customers().unwrap().collect()
}

#[test]
fn each_programs_headers_give_the_same_customer() {
    let expected = CustomerRow {
        row: 2,
        code: "zoe@example.com".into(),
        first_name: Some("Zoë".into()),
        last_name: "Ng".into(),
        email: Some("Zoe@example.com".into()),
        phone: Some("+1 555 0100".into()),
        street: Some("1 Elm St".into()),
        postal_code: Some("02134".into()),
        ..CustomerRow::default()
    };
    for header in [
        "first_name,last_name,e-mail,tel,address,postcode",
        "First Name,Last Name,Email,Phone,Default Address Address1,Default Address Zip",
        "First Name,Surname,Email Address,Phone Number,Street Address 1,Postal Code",
        "FIRSTNAME,LASTNAME,EMAIL,PHONE,MAILINGSTREET,MAILINGPOSTALCODE",
    ] {
        let text = format!("{header}\nZoë,Ng,Zoe@example.com,'+1 555 0100,1 Elm St,'02134\n");
        assert_eq!(customers(&text), [Ok(expected.clone())]);
    }
}

#[test]
fn names_are_split_and_doubles_are_rejected() {
    let rows = customers(
        "name;email;phone;company\nMary Ann Lee;m@example.com;;\nLee, Bo;;555-0100;\nCher;;555-0100;\n\
         ;;;Acme Ltd\nM Lee;M@example.com;;\nBo Lee;;555 0100;\nAl;al at example;;\n;;555;\nJo;;4.47946E+11;\n",
    );
    let shown = rows.into_iter().map(|row| match row {
        Ok(c) => format!("{} / {}", c.first_name.unwrap_or_default(), c.last_name),
        Err(rejected) => rejected.reason.split(" by a ").next().unwrap().to_owned(),
    });
    assert_eq!(
        shown.collect::<Vec<_>>(),
        [
            "Mary Ann / Lee",
            "Bo / Lee",
            " / Cher",
            " / Acme Ltd",
            "It has the same email address as row 2.",
            "It has the same name and details as row 3.",
            "“al at example” is not an email address.",
            "It has no name, company or email address.",
            "The phone “4.47946E+11” was put in scientific notation",
        ]
    );
}
