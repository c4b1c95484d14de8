use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use tillwright_import::read_text;
use tillwright_printing::{Document, NoImages, Profile};

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Characters on a line: 32 for 58 mm paper, 42 or 48 for 80 mm
    #[arg(long, value_name = "N", default_value_t = 48)]
    columns: usize,
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The lines of text, without pictures or codes
    Text,
    /// The bytes that a printer would get
    Escpos,
    /// The paper as a picture
    Png,
}

pub fn run(args: &Args) -> Result<()> {
    let (source, profile) = (read_text(&args.file)?, Profile::for_columns(args.columns)?);
    let document = Document::from_rpml(&source, &profile, &NoImages)
        .with_context(|| args.file.display().to_string())?;
    for warning in document.warnings() {
        eprintln!("tillctl: warning: {warning}");
    }
    let bytes = match args.format {
        Format::Text => document.to_text().into_bytes(),
        Format::Escpos => document.to_escpos(),
        Format::Png => document.to_png()?,
    };
    let mut out = std::io::stdout().lock();
    out.write_all(&bytes)?;
    Ok(out.flush()?)
}
