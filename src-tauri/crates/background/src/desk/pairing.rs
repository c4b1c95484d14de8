//! Pairing, changing and removing printers.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_printing::pdf::Paper;
use tillwright_printing::{Address, DrawerPin, Profile};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::JobState;
use tillwright_template::Engine;

use super::Desk;
use crate::queue::jobs::NO_PRINTER;
use crate::{Form, Printer, PrinterKind, Template};

const MAX_PRINTERS: usize = 16;
const MAX_NAME_LENGTH: usize = 60;

/// How a printer is set up. What is `None` stays as it is, or takes its default.
#[derive(Clone, Debug, Default)]
pub struct PrinterOptions {
    pub address: Option<String>,
    pub name: Option<String>,
    pub kind: Option<PrinterKind>,
    pub columns: Option<usize>,
    /// `2`, `5` or `none`.
    pub drawer: Option<String>,
    /// `a4` or `letter`.
    pub paper: Option<String>,
    /// Send barcodes and QR codes as pictures.
    pub draw_codes: Option<bool>,
    /// Send lines with accents as pictures, for a printer whose code pages are unusual.
    pub draw_accents: Option<bool>,
}

/// Who names a printer's address.
#[derive(Clone, Copy)]
pub enum Asker {
    /// The window, where a store's own buttons and views can ask too.
    Window,
    /// The command line, whose user can write files anyway.
    Shell,
}

impl Desk<'_> {
    /// Pairs a printer and returns its id. An address that is paired already is set up afresh.
    /// `translate` puts the name that a new one is given in the store's language.
    pub fn pair(
        &mut self,
        id: String,
        options: &PrinterOptions,
        asker: Asker,
        translate: impl Fn(&'static str) -> String,
    ) -> Result<String> {
        let address = read_address(options.address.as_deref().unwrap_or_default())?;
        let kind = options.kind.unwrap_or_default();
        let printers = &self.setup.printers;
        let is_same = |known: &&Printer| known.address == address && known.kind == kind;
        if let Some(known) = printers.iter().find(is_same).map(|known| known.id.clone()) {
            self.adjust(&known, options, asker)?;
            return Ok(known);
        }
        if printers.len() >= MAX_PRINTERS {
            refuse!(
                LimitReached,
                "A till has at most %{most} printers. Remove one first.",
                most = MAX_PRINTERS
            );
        }
        asker.may_use(&address, kind, self.tx.folder())?;
        let printer = Printer {
            id: id.clone(),
            name: self.free_name(kind, translate),
            // A system queue would keep a kick, and open the drawer whenever the printer came back.
            has_drawer: !matches!(address, Address::Spooler(_)),
            address,
            kind,
            profile: Profile::default(),
            paper: match self.shop.currency.code() {
                "USD" | "CAD" | "MXN" => Paper::Letter,
                _ => Paper::A4,
            },
        };
        self.journal("printer_paired", json!({"address": printer.address}))?;
        // A receipt printer only stands in for a label printer until there is one.
        if self.setup.printers.iter().all(|known| known.kind != kind) {
            self.setup.roles.remove(&kind);
        }
        self.setup.printers.push(printer);
        self.adjust(&id, options, asker)?;
        Ok(id)
    }

    fn free_name(&self, kind: PrinterKind, translate: impl Fn(&'static str) -> String) -> String {
        let stem = match kind {
            PrinterKind::Receipt => "Receipt printer",
            PrinterKind::Label => "Label printer",
            PrinterKind::Document => "Document printer",
        };
        let stem = translate(stem);
        let numbered = (2..=MAX_PRINTERS).map(|number| format!("{stem} {number}"));
        let mut names = std::iter::once(stem.clone()).chain(numbered);
        names
            .find(|name| self.setup.find(name).is_err())
            .unwrap_or_default()
    }

    pub fn adjust(&mut self, printer: &str, options: &PrinterOptions, asker: Asker) -> Result<()> {
        let mut printer = self.setup.find(printer)?.clone();
        if options.kind.is_some_and(|kind| kind != printer.kind) {
            refuse!(
                InvalidParam,
                "A printer keeps its kind. Remove it, and pair it again."
            );
        }
        let address = options.address.as_deref().map(read_address).transpose()?;
        if let Some(address) = address.filter(|address| *address != printer.address) {
            asker.may_use(&address, printer.kind, self.tx.folder())?;
            self.journal("printer_paired", json!({"address": address}))?;
            printer.address = address;
        }
        if let Some(name) = &options.name {
            printer.name = name.replace(char::is_control, " ").trim().to_owned();
            if !(1..=MAX_NAME_LENGTH).contains(&printer.name.chars().count()) {
                refuse!(
                    InvalidParam,
                    "A printer's name has 1 to %{most} characters.",
                    most = MAX_NAME_LENGTH
                );
            }
            if (self.setup.find(&printer.name)).is_ok_and(|other| other.id != printer.id) {
                refuse!(
                    InvalidParam,
                    "Another printer is called “%{name}”.",
                    name = printer.name
                );
            }
        }
        options.apply_to(&mut printer)?;
        for known in &mut self.setup.printers {
            if known.id == printer.id {
                known.clone_from(&printer);
            }
        }
        self.setup.save(self.tx)
    }

    /// What was waiting for the printer is held, for someone to send elsewhere or discard.
    pub fn unpair(&mut self, printer: &str) -> Result<()> {
        let Printer { id, address, .. } = self.setup.find(printer)?.clone();
        self.setup.printers.retain(|printer| printer.id != id);
        self.setup.roles.retain(|_, holder| *holder != id);
        for mut job in self.tx.jobs(JobState::Waiting)? {
            if job.lane == id {
                (job.state, job.problem) = (JobState::Held, Some(NO_PRINTER.into()));
                self.tx.save_job(&job)?;
            }
        }
        self.journal("printer_removed", json!({"address": address}))?;
        self.setup.save(self.tx)
    }

    pub fn assign_role(&mut self, role: PrinterKind, printer: &str) -> Result<()> {
        let printer = self.setup.find(printer)?.clone();
        if !printer.kind.can_be(role) {
            refuse!(
                InvalidParam,
                "%{printer} cannot print %{label}s.",
                printer = printer.name,
                label = role.name()
            );
        }
        self.setup.roles.insert(role, printer.id);
        self.setup.save(self.tx)
    }

    /// With no template, the form goes back to the built-in one.
    pub fn assign_template(
        &mut self,
        form: &str,
        template: Option<&str>,
        engine: &Engine,
    ) -> Result<()> {
        let form = Form::named(form)?;
        match template {
            None => drop(self.setup.templates.remove(form.name)),
            Some(id) => {
                let template = Template::of_store(self.tx, id)?;
                engine.check(&template.name, &template.source)?;
                if !template.format.kind().can_be(form.role) {
                    refuse!(
                        InvalidParam,
                        "“%{name}” is written for a %{label} printer.",
                        name = template.name,
                        label = template.format.kind().name()
                    );
                }
                self.setup.templates.insert(form.name.into(), id.into());
            }
        }
        self.setup.save(self.tx)
    }
}

impl PrinterOptions {
    fn apply_to(&self, printer: &mut Printer) -> Result<()> {
        let profile = &mut printer.profile;
        if let Some(columns) = self.columns {
            let sized = Profile::for_columns(columns)?;
            (profile.columns, profile.dots) = (sized.columns, sized.dots);
        }
        match self.drawer.as_deref() {
            None => {}
            Some("none") => printer.has_drawer = false,
            Some("2") => (printer.has_drawer, profile.drawer_pin) = (true, DrawerPin::Two),
            Some("5") => (printer.has_drawer, profile.drawer_pin) = (true, DrawerPin::Five),
            Some(other) => refuse!(
                InvalidParam,
                "The drawer is “2”, “5” or “none”, not “%{text}”.",
                text = excerpt(other)
            ),
        }
        printer.has_drawer &= printer.kind == PrinterKind::Receipt;
        profile.draw_codes = self.draw_codes.unwrap_or(profile.draw_codes);
        match self.draw_accents {
            None => {}
            Some(true) => profile.code_pages.clear(),
            Some(false) => profile.code_pages = Profile::default().code_pages,
        }
        if let Some(paper) = &self.paper {
            printer.paper = paper.parse()?;
        }
        Ok(())
    }
}

/// A path is made absolute, so that it means the same wherever the till is started from.
fn read_address(typed: &str) -> Result<Address> {
    Ok(match typed.parse()? {
        Address::File(path) if !is_printer_device(&path) => {
            let unusable = |error: std::io::Error| {
                refusal!(InvalidParam, "Check the path: %{cause}.", cause = error)
            };
            Address::File(std::path::absolute(path).map_err(unusable)?)
        }
        other => other,
    })
}

impl Asker {
    /// A template chooses a job's bytes, so a printer must never be a file that matters.
    fn may_use(self, address: &Address, kind: PrinterKind, folder: &Path) -> Result<()> {
        let Address::File(path) = address else {
            return Ok(());
        };
        // Each document becomes a new file there, so nothing that exists is touched.
        if is_printer_device(path) || (kind == PrinterKind::Document && path.is_dir()) {
            return Ok(());
        }
        match self {
            Self::Window => refuse!(
                Forbidden,
                "Here, file: can name only a printer's device, such as /dev/usb/lp0, or a folder \
                 that exists, for documents. To print to a file, use tillctl printer add."
            ),
            Self::Shell if is_the_tills(path, folder) || holds_other_data(path) => refuse!(
                Forbidden,
                "%{path} holds something other than print jobs. Name a new file.",
                path = path.display()
            ),
            Self::Shell => Ok(()),
        }
    }
}

fn is_printer_device(path: &Path) -> bool {
    let path = path.to_string_lossy();
    let stem = path.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_port = cfg!(windows) && stem.eq_ignore_ascii_case("lpt");
    stem.len() < path.len() && (is_port || ["/dev/usb/lp", "/dev/lp", "/dev/ulpt"].contains(&stem))
}

/// The database, its log and its lock, which can all be empty or absent.
fn is_the_tills(path: &Path, folder: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| PathBuf::from(path));
    let path = real(path);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("till.") && path.parent().map(real) == Some(real(folder))
}

fn holds_other_data(path: &Path) -> bool {
    let Ok(metadata) = path.metadata() else {
        return false;
    };
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_block_device(&metadata.file_type()) {
        return true;
    }
    if !metadata.is_file() {
        return metadata.is_dir();
    }
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(64).read_to_end(&mut start));
    let is_jobs = matches!(start.trim_ascii_start(), [] | [0x1b | b'^' | b'~', ..]);
    read.is_err() || !is_jobs
}
