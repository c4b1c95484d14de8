//! The examples that end each command's help. A test checks that the program accepts them.

use clap::Command;

const FIRST_STEPS: &[&str] = &["demo", "--data shop init --demo", "import --help"];

/// Each is shown under the command that it starts with.
const EXAMPLES: &[&str] = &[
    "actions",
    "actions --json",
    "backup monday.db",
    "check",
    "check stock_view.liquid --json",
    "completions bash > ~/.local/share/bash-completion/completions/tillctl",
    "demo",
    "export products > products.csv",
    "export sales --from 2026-03-01 --to 2026-03-31 --by product",
    "import products.csv --dry-run",
    "import prices.xlsx --column Ticket=price --column Notes=none",
    "import layouts.json",
    "init --demo",
    "init --store store.json --data shop",
    "kit export my-kit",
    "kit import my-kit --watch",
    "org connect --url https://example.my.salesforce.com --client-id KEY",
    "org check --report org.json",
    "print receipt.rpml --columns 42 --format png > receipt.png",
    "printer add tcp://192.168.1.50:9100 --name Counter",
    "printer test Counter",
    "render card.liquid --context product.json --as html",
    "restore monday.db",
    "run sale.jsonl",
    "status --json",
    "sync",
    "verify",
];

pub fn added_to(program: Command) -> Command {
    let program = program.after_help(listed(FIRST_STEPS.iter()));
    program.mut_subcommands(|command| {
        let is_its_own = |example: &&&str| example.split(' ').next() == Some(command.get_name());
        let examples = listed(EXAMPLES.iter().filter(is_its_own));
        command.after_help(examples)
    })
}

fn listed<'a>(examples: impl Iterator<Item = &'a &'a str>) -> String {
    examples.fold("Examples:".into(), |text, example| {
        format!("{text}\n  tillctl {example}")
    })
}
