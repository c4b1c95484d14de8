use std::io::{Write, stdout};
use std::time::Duration;

use anyhow::{Result, bail};
use serde_json::json;
use tillwright_terminal::{JobReport, PrinterKind, PrinterOptions, Printers, Services};

use crate::till::Till;

/// Longer than a printer's own time-outs.
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the paired printers
    List {
        #[arg(long)]
        json: bool,
    },
    /// List the USB printers, system queues and serial ports of this computer
    Find {
        /// Also ask the local network, by mDNS
        #[arg(long)]
        network: bool,
    },
    /// Pair a printer, and print its id
    Add {
        /// tcp://HOST:9100, usb:VENDOR:PRODUCT, serial:PORT, spooler:NAME or file:PATH
        address: String,
        /// receipt, label or document [default: receipt]
        #[arg(long)]
        kind: Option<PrinterKind>,
        #[command(flatten)]
        settings: Settings,
    },
    /// Change a printer, or give it a role
    Set {
        /// Its name or id
        printer: String,
        #[arg(long)]
        address: Option<String>,
        /// receipt, label or document; may be repeated
        #[arg(long)]
        role: Vec<PrinterKind>,
        #[command(flatten)]
        settings: Settings,
    },
    /// Choose the store's template for a form
    Template {
        /// receipt, refund, gift_receipt, cart, shift_report, label or invoice
        form: String,
        /// A print template's id [default: the built-in template]
        template: Option<String>,
    },
    /// Print a test page
    Test { printer: String },
    /// Open the cash drawer, which the journal records
    Drawer { printer: Option<String> },
    /// Remove a printer
    Remove { printer: String },
    /// List the queue, and what went out lately
    Jobs {
        #[arg(long)]
        json: bool,
    },
    /// Send a job again; with none, every stuck job that cannot have printed
    Retry {
        job: Option<i64>,
        /// Send it to another printer
        #[arg(long, value_name = "PRINTER")]
        to: Option<String>,
    },
    /// Discard a job; with none, every stuck job
    Discard { job: Option<i64> },
}

#[derive(clap::Args)]
struct Settings {
    #[arg(long)]
    name: Option<String>,
    /// 32 for 58 mm paper, 42 or 48 for 80 mm
    #[arg(long, value_name = "N")]
    columns: Option<usize>,
    /// The drawer's pin: 2, 5 or none
    #[arg(long, value_name = "PIN")]
    drawer: Option<String>,
    /// For documents: a4 or letter
    #[arg(long)]
    paper: Option<String>,
    /// Send barcodes and QR codes as pictures
    #[arg(long, value_name = "BOOL")]
    draw_codes: Option<bool>,
    /// Send lines with accents as pictures
    #[arg(long, value_name = "BOOL")]
    draw_accents: Option<bool>,
}

impl Settings {
    fn with(self, address: Option<String>, kind: Option<PrinterKind>) -> PrinterOptions {
        PrinterOptions {
            address,
            kind,
            name: self.name,
            columns: self.columns,
            drawer: self.drawer,
            paper: self.paper,
            draw_codes: self.draw_codes,
            draw_accents: self.draw_accents,
        }
    }
}

pub fn run(till: &Till, Args { command }: Args) -> Result<()> {
    let terminal = match command {
        Command::Find { network } => return find(network),
        Command::List { .. } | Command::Jobs { .. } => till.open_read_only()?,
        _ => till.open()?,
    };
    let printers = terminal.printers();
    match command {
        Command::Find { .. } => {}
        Command::List { json } => list(&printers, json)?,
        Command::Jobs { json } => jobs(&printers.jobs()?, json)?,
        Command::Add {
            address,
            kind,
            settings,
        } => {
            writeln!(
                stdout(),
                "{}",
                printers.add(&settings.with(Some(address), kind))?
            )?;
        }
        Command::Set {
            printer,
            address,
            role,
            settings,
        } => {
            printers.set(&printer, &settings.with(address, None), &role)?;
        }
        Command::Template { form, template } => {
            printers.set_template(&form, template.as_deref())?
        }
        Command::Remove { printer } => printers.remove(&printer)?,
        Command::Discard { job } => printers.discard(job)?,
        Command::Test { printer } => {
            let id = printers.test(&printer)?;
            // A test page that failed should not come out by surprise later.
            see_off(&printers, |job| job.id == id)
                .inspect_err(|_| drop(printers.discard(Some(id))))?;
        }
        Command::Drawer { printer } => {
            printers.open_drawer(printer.as_deref())?;
            see_off(&printers, |job| job.format == "drawer")?;
        }
        Command::Retry { job: None, .. }
            if printers.jobs()?.iter().all(|job| job.state == "done") =>
        {
            writeln!(stdout(), "Nothing is waiting.")?;
        }
        Command::Retry { job: id, to } => {
            printers.retry(id, to.as_deref())?;
            see_off(&printers, |job| id.is_none_or(|id| id == job.id))?;
        }
    }
    Ok(())
}

/// Waits for the queue, and fails with the cause if a job that matters is still in it.
fn see_off(printers: &Printers, matters: impl Fn(&JobReport) -> bool) -> Result<()> {
    printers.settle(PATIENCE);
    let mut jobs = printers.jobs()?.into_iter();
    match jobs.find(|job| job.state != "done" && matters(job)) {
        Some(job) => bail!(
            "{}: {}",
            job.title,
            job.problem.as_deref().unwrap_or("It is still waiting.")
        ),
        None => Ok(writeln!(stdout(), "Sent.")?),
    }
}

fn lines(lines: impl Iterator<Item = String>, when_empty: &str) -> Result<()> {
    let lines: Vec<_> = lines.collect();
    let text = if lines.is_empty() {
        when_empty.into()
    } else {
        lines.join("\n")
    };
    Ok(writeln!(stdout(), "{text}")?)
}

fn find(network: bool) -> Result<()> {
    let found = (Services::system().find_printers)(network).into_iter();
    lines(
        found.map(|(name, address)| format!("{address}\t{name}")),
        "No printer was found. Pair one by its address with `tillctl printer add`.",
    )
}

fn list(printers: &Printers, as_json: bool) -> Result<()> {
    let printers = printers.list()?.into_iter();
    if as_json {
        let described = printers.map(|(printer, roles)| {
            let mut described = json!(printer);
            described["roles"] = json!(roles);
            described
        });
        return Ok(writeln!(
            stdout(),
            "{}",
            json!(described.collect::<Vec<_>>())
        )?);
    }
    let described = printers.map(|(printer, roles)| {
        let roles: Vec<_> = roles.into_iter().map(PrinterKind::name).collect();
        format!(
            "{}\t{}\t{}\t{}",
            printer.id,
            printer.name,
            printer.address,
            roles.join(", ")
        )
    });
    lines(
        described,
        "No printer is paired. Pair one with `tillctl printer add`.",
    )
}

fn jobs(jobs: &[JobReport], as_json: bool) -> Result<()> {
    if as_json {
        return Ok(writeln!(stdout(), "{}", json!(jobs))?);
    }
    let described = jobs.iter().map(|job| {
        let doubt = (job.maybe_sent && job.problem.is_some()).then_some(" It may have gone out.");
        let [printer, problem] =
            [&job.printer, &job.problem].map(|text| text.as_deref().unwrap_or_default());
        format!(
            "{}\t{}\t{}\t{printer}\t{problem}{}",
            job.id,
            job.state,
            job.title,
            doubt.unwrap_or_default()
        )
    });
    lines(described, "The queue is empty.")
}
