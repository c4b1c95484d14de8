//! The commands, flags and arguments of `tillctl`, as its help gives them.

use crate::offer::Offer;
use crate::tillctl::Tillctl;

#[test]
fn commands_stay() {
    let mut offer = Offer::against("commands.txt");
    describe(&Tillctl::new(), "", &mut offer);
    offer.assert_nothing_went();
}

fn describe(tillctl: &Tillctl, command: &str, offer: &mut Offer) {
    let help = tillctl.ok(&format!("{command} -h"));
    let heading = |what: &str| format!("tillctl{command} {what}");
    let section = |title: &'static str| {
        let lines = help.lines().skip_while(move |line| *line != title).skip(1);
        lines.map(str::trim).take_while(|line| !line.is_empty())
    };

    // An argument goes by its place, as a caller never writes its name.
    for (place, line) in (1..).zip(section("Arguments:")) {
        let name = format!("#{place}");
        let (form, _) = line.split_once("  ").unwrap_or((line, ""));
        offer.add(&heading("takes"), [&name]);
        offer.add(&heading("repeats"), form.ends_with("...").then_some(&name));
        offer.add(&heading("needs"), form.starts_with('<').then_some(&name));
        add_notes(offer, &heading(&name), line);
    }
    for line in section("Options:") {
        let (form, _) = line.split_once("  ").unwrap_or((line, ""));
        let value = if form.contains('<') { "=" } else { "" };
        for flag in form.split([' ', ',']).filter(|word| word.starts_with('-')) {
            offer.add(&heading("takes"), [format!("{flag}{value}")]);
            // Every command has it.
            if flag != "--data" || command.is_empty() {
                add_notes(offer, &heading(flag), line);
            }
        }
    }
    offer.add(&heading("needs"), required_flags(&help));

    let names = section("Commands:").filter_map(|line| line.split(' ').next());
    for name in names.filter(|name| *name != "help") {
        offer.add(&heading("commands"), [name]);
        describe(tillctl, &format!("{command} {name}"), offer);
    }
}

/// Those on the usage line. A choice between several is `one-of`, so that it may widen.
fn required_flags(help: &str) -> Vec<&str> {
    let usage = help.lines().find(|line| line.starts_with("Usage:"));
    let words = usage.unwrap().split(' ');
    let flags = words.filter_map(|word| match word {
        "<COMMAND>" => Some("command"),
        _ if word.starts_with("<--") => Some("one-of"),
        _ => word.starts_with("--").then_some(word),
    });
    flags.collect()
}

fn add_notes(offer: &mut Offer, heading: &str, line: &str) {
    let note = |label: &str| Some(line.split_once(label)?.1.split_once(']')?.0);
    let values = note("[possible values: ").map(|values| values.split(", "));
    offer.add(&format!("{heading} accepts"), values.into_iter().flatten());
    let variable = note("[env: ").and_then(|setting| setting.split('=').next());
    offer.add(&format!("{heading} reads"), variable);
}
