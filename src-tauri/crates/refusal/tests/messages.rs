use tillwright_refusal::{Code, Error, Message, Value, message, refusal};

#[test]
fn a_refusal_keeps_its_key_and_values_and_renders_english() {
    let name = "Tea %{count}";
    let refusal = refusal!(NotReturnable, "Only %{count} of %{name}.", count = 1 + 1);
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
    let mut message = message!("Check “%{label}”. %{cause}", label = "pin");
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
