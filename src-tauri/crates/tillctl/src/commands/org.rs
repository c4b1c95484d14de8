use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use tillwright_salesforce::{MAPPING_FILE, Salesforce, SignIn, Status};
use tillwright_terminal::{Code, Services, Trial, Verdict};

use crate::till::Till;

/// Never an argument, which other users of the computer could read.
const SECRET_VARIABLE: &str = "TILLWRIGHT_CLIENT_SECRET";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Sign in by browser, or by client credentials when TILLWRIGHT_CLIENT_SECRET is set
    Connect(Connect),
    /// Compare the org with the mapping, changing nothing in it
    Check {
        /// Print the findings as JSON
        #[arg(long)]
        json: bool,
        /// Also write the org's schema and the findings to this file, with no records or secrets
        #[arg(long, value_name = "FILE")]
        report: Option<PathBuf>,
    },
    /// Ring up marked test sales in a sandbox, and read back what the package did with them
    Trial {
        /// How long the package gets for its own work before each reading
        #[arg(long, value_name = "SECONDS", default_value_t = Trial::USUAL_WAIT_SECONDS)]
        #[arg(value_parser = clap::value_parser!(u64).range(..=Trial::LONGEST_WAIT_SECONDS))]
        wait: u64,
        /// Print the report as JSON
        #[arg(long)]
        json: bool,
    },
    /// Add staff to a till that cannot read them from its org. The PIN is read from standard input
    Enrol {
        /// Someone new, or one of the org's staff who has no PIN
        name: String,
        /// [default: manager for the first, then cashier]
        #[arg(long, value_parser = ["manager", "cashier"])]
        role: Option<String>,
    },
    /// Forget the sign-in. The till goes on selling, and keeps what is unsent
    Disconnect,
}

#[derive(clap::Args)]
pub struct Connect {
    /// The org's My Domain address
    #[arg(long)]
    url: String,
    /// The app's consumer key
    #[arg(long, value_name = "ID")]
    client_id: String,
    /// Such as "Register 1" or "Mill Street / Register 1" [default: the org's only one]
    #[arg(long, value_name = "NAME")]
    register: Option<String>,
    /// Agree to set aside the records of the till's own store, or of another org
    #[arg(long)]
    replace: bool,
    /// Only print the sign-in page's address
    #[arg(long)]
    no_browser: bool,
}

pub fn run(till: &Till, command: Command) -> Result<()> {
    match command {
        Command::Connect(args) => connect(till, &args),
        Command::Check { json, report } => check(till, json, report.as_deref()),
        Command::Trial { wait, json } => trial(till, Duration::from_secs(wait), json),
        Command::Enrol { name, role } => enrol(till, &name, role.as_deref()),
        Command::Disconnect => disconnect(till),
    }
}

fn sign_in(salesforce: &Salesforce, args: &Connect) -> Result<SignIn> {
    if let Some(secret) = std::env::var(SECRET_VARIABLE)
        .ok()
        .filter(|secret| !secret.is_empty())
    {
        return Ok(salesforce.sign_in(&args.url, &args.client_id, &secret)?);
    }
    let waiting = salesforce.sign_in_with_browser(&args.url, &args.client_id)?;
    writeln!(std::io::stdout(), "Sign in at {}", waiting.url())?;
    if !args.no_browser {
        (Services::system().open_url)(waiting.url());
    }
    Ok(waiting.wait(|| false)?)
}

fn connect(till: &Till, args: &Connect) -> Result<()> {
    let terminal = till.create()?;
    let sign_in = sign_in(terminal.salesforce(), args)?;
    let register = sign_in.register(args.register.as_deref())?;
    let set_aside = match terminal.connect(&sign_in, register, args.replace) {
        Err(error) if error.code == Code::AlreadySetUp => {
            bail!("{error} Pass --replace to go ahead.")
        }
        outcome => outcome?,
    };
    let mut out = std::io::stdout().lock();
    if let Some(folder) = set_aside {
        writeln!(
            out,
            "The till's former records are in {}.",
            folder.display()
        )?;
    }
    let name = register.full_name();
    Ok(writeln!(
        out,
        "Connected as {name}. Next, run `tillctl org check` and `tillctl sync`."
    )?)
}

fn trial(till: &Till, wait: Duration, json: bool) -> Result<()> {
    let trial = till.open()?.try_org(wait)?;
    let mut out = std::io::stdout().lock();
    if json {
        writeln!(out, "{}", serde_json::to_string(&trial)?)?;
    } else {
        for item in &trial.items {
            let verdict = match item.verdict {
                Verdict::Passed => "passed",
                Verdict::NeedsSetting => "setting",
                Verdict::Skipped => "skipped",
                Verdict::ByHand => "by hand",
                _ => "FAILED",
            };
            writeln!(out, "{verdict:<8} {}: {}.", item.title, item.detail)?;
        }
        if !trial.settings.is_empty() {
            write!(
                out,
                "\nPut this in {MAPPING_FILE}, in the folder of each till:\n\n{}",
                trial.settings
            )?;
        }
    }
    let is_amiss = |verdict| [Verdict::Failed, Verdict::NeedsSetting].contains(&verdict);
    let amiss = trial.items.iter().filter(|item| is_amiss(item.verdict));
    let titles: Vec<_> = amiss.map(|item| item.title).collect();
    ensure!(
        titles.is_empty(),
        "Mend these before trading: {}.",
        titles.join("; ")
    );
    Ok(())
}

fn enrol(till: &Till, name: &str, role: Option<&str>) -> Result<()> {
    let (terminal, mut pin) = (till.open()?, String::new());
    if std::io::stdin().is_terminal() {
        write!(std::io::stderr(), "PIN for {name}: ")?;
    }
    std::io::stdin()
        .read_line(&mut pin)
        .context("The PIN cannot be read")?;
    terminal.enrol(name, pin.trim(), role)?;
    Ok(writeln!(
        std::io::stdout(),
        "{name} can sign in at this till."
    )?)
}

fn check(till: &Till, json: bool, report: Option<&Path>) -> Result<()> {
    let terminal = till.open()?;
    let findings = terminal.check_org()?;
    if let Some(path) = report {
        let text = serde_json::to_string_pretty(&terminal.org_report(&findings)?)?;
        std::fs::write(path, text + "\n")
            .with_context(|| format!("{} cannot be written", path.display()))?;
    }
    let mut out = std::io::stdout().lock();
    if json {
        writeln!(out, "{}", serde_json::to_string(&findings)?)?;
    } else if findings.is_empty() {
        writeln!(out, "The org has everything that the mapping names.")?;
    } else {
        findings
            .iter()
            .try_for_each(|finding| writeln!(out, "{finding}"))?;
    }
    let errors = findings.iter().filter(|finding| finding.is_error);
    let subjects: Vec<_> = errors.map(|finding| finding.subject.as_str()).collect();
    ensure!(
        subjects.is_empty(),
        "Mend these before trading: {}.",
        subjects.join(", ")
    );
    Ok(())
}

fn disconnect(till: &Till) -> Result<()> {
    let terminal = till.open()?;
    terminal.salesforce().disconnect()?;
    let unsent = terminal.store().read(Status::read)?.unsent;
    Ok(writeln!(
        std::io::stdout(),
        "Disconnected. Changes kept until this org is connected again: {unsent}."
    )?)
}
