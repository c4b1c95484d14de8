use std::io::{self, Write};

use anyhow::Result;
use tillwright_terminal::{Access, Action, actions};

const PREFACE: &str = "# Actions

Written by `tillctl actions --markdown > docs/actions.md`. [tillctl.md](tillctl.md#running-actions) says how to
send one. Parameters in **bold** are required, and every action also takes `approver` and `approver_pin`.
An action is for anyone who is signed in unless it says otherwise; some ask for a manager only past a limit.
An `amount` is money and never negative, a `net` is money that may be, an `id` is an sc_id or a Salesforce Id, and a `list`
is an array or values split by commas.
";

#[derive(clap::Args)]
pub struct Args {
    /// With their aliases and parameters, as JSON
    #[arg(long)]
    json: bool,
    /// As a reference page
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let mut out = io::stdout().lock();
    let mut actions: Vec<_> = actions().collect();
    actions.sort_by_key(|action| (family(action), action.name));
    if args.json {
        writeln!(out, "{}", serde_json::to_string(&actions)?)?;
    } else if args.markdown {
        write!(out, "{PREFACE}")?;
        for kin in actions.chunk_by(|one, next| family(one) == family(next)) {
            writeln!(out, "\n## {}", family(kin[0]))?;
            kin.iter()
                .try_for_each(|action| describe(&mut out, action))?;
        }
    } else {
        let width = actions.iter().map(|action| action.name.len()).max();
        let width = width.unwrap_or_default();
        for action in actions {
            writeln!(out, "{:width$}  {}", action.name, action.summary)?;
        }
    }
    Ok(())
}

fn family(action: &Action) -> &'static str {
    action.name.split(':').next().unwrap_or_default()
}

fn describe(out: &mut impl Write, action: &Action) -> io::Result<()> {
    write!(out, "\n### `{}`\n\n{}.", action.name, action.summary)?;
    match action.access {
        Access::Setup => write!(out, " Only before the till is set up.")?,
        Access::Anyone => write!(out, " Works signed out.")?,
        Access::Manager => write!(out, " Needs a manager.")?,
        _ => {}
    }
    for (lead, names) in [
        ("Also spelt", action.aliases),
        ("Passes on", action.context),
    ] {
        if !names.is_empty() {
            write!(out, " {lead} `{}`.", names.join("`, `"))?;
        }
    }
    writeln!(out)?;
    if !action.params.is_empty() || action.extra_params.is_some() {
        writeln!(out, "\n| Parameter | Type | Meaning |\n|---|---|---|")?;
    }
    for param in action.params {
        let bold = if param.required { "**" } else { "" };
        let kind = format!("{:?}", param.kind).to_lowercase();
        writeln!(
            out,
            "| {bold}`{}`{bold} | {kind} | {} |",
            param.name, param.summary
        )?;
    }
    match action.extra_params {
        Some(meaning) => writeln!(out, "| Any other | | {meaning} |"),
        None => Ok(()),
    }
}
