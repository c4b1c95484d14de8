mod layout;

use tillwright_printing::{Document, NoImages, Profile};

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
