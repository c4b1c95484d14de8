use tillwright_refusal::{Code, Error, Message, Value, has_placeholders, message, refusal};

#[test]
fn a_refusal_keeps_its_key_and_values_and_renders_english() {
    let name = "Tea %{count}";
    let refusal = refusal!(
        NotReturnable,
        "Only %{count} of %{name}.",
        count = 1 + 1,
        name
    );
    assert_eq!(refusal.message.key, "Only %{count} of %{name}.");
    assert_eq!(
        refusal.message.values,
        [
            ("count", Value::Text("2".into())),
            ("name", Value::Text(name.into()))
        ]
    );
    assert_eq!(
        Error::from(refusal),
        Code::NotReturnable.because("Only 2 of Tea %{count}.")
    );
}

#[test]
fn a_cause_stays_a_message() {
    let cause = refusal!(InvalidParam, "“%{text}” is not a number.", text = "2468x");
    let mut message = message!("Check “%{label}”. %{cause}", label = "pin", cause);
    assert_eq!(message.values[1].1, Value::Message(cause.message));
    message.edit_texts(&|text| *text = text.replace("2468", "••••"));
    assert_eq!(message.to_string(), "Check “pin”. “••••x” is not a number.");
}

#[test]
fn finished_words_come_out_as_they_went_in() {
    for words in ["", "%{cause}", "50%{ off", "%{a} %{b}"] {
        assert_eq!(Message::from(words).to_string(), words);
        assert_eq!(Message::from(words.to_owned()).to_string(), words);
    }
}

#[test]
fn values_must_be_the_placeholders_in_order() {
    let key = "%{count}% of %{name}";
    assert!(has_placeholders(key, &["count", "name"]));
    for wrong in [
        &["count"][..],
        &["name", "count"],
        &["count", "nam"],
        &["count", "names"],
        &["count", "name", "more"],
    ] {
        assert!(!has_placeholders(key, wrong), "{wrong:?}");
    }
}
