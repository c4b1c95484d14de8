mod escpos;
mod layout;
mod pdf;
mod pictures;
mod properties;
#[cfg(target_os = "linux")]
mod serial;
mod transport;
mod zpl;

use std::process::Command;

use tillwright_printing::{Document, NoImages, Profile};
use tillwright_standin::printer::{Event, decode};

fn document(source: &str, columns: usize) -> Document {
    let profile = Profile::for_columns(columns).expect("a usual width");
    Document::from_rpml(source, &profile, &NoImages).expect("a valid document")
}

/// The lines on 58 mm paper.
fn lines(source: &str) -> Vec<String> {
    document(source, 32)
        .to_text()
        .lines()
        .map(String::from)
        .collect()
}

/// What a 58 mm printer makes of it, without the margin and the last cut.
fn printed(source: &str) -> Vec<Event> {
    decode(
        &document(
            &format!("{{document bottom-margin=0 cut=none}}{source}"),
            32,
        )
        .to_escpos(),
    )
}

/// What an outside program says about a file, whose path takes the place of `FILE`.
fn inspect(file: &[u8], command: &[&str]) -> String {
    let folder = tempfile::tempdir().expect("a temporary folder");
    std::fs::write(folder.path().join("FILE"), file).expect("a temporary file");
    let output = Command::new(command[0])
        .args(&command[1..])
        .current_dir(&folder)
        .output();
    let output = output.expect("zbar-tools and poppler-utils are installed");
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// A PNG of black with the given opacity at each point.
fn png(width: u32, height: u32, opacity: impl Fn(u32, u32) -> u8) -> Vec<u8> {
    let pixels: Vec<u8> = (0..width * height)
        .flat_map(|at| [0, opacity(at % width, at / width)])
        .collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .expect("a PNG");
    file
}
