//! The kinds of file that a kit's resources may be.

use base64::prelude::{BASE64_STANDARD, Engine};

/// Endings and their content types. A record holds any other file in Base64.
const TEXT: [(&str, &str); 9] = [
    ("css", "text/css; charset=utf-8"),
    ("csv", "text/csv; charset=utf-8"),
    ("html", "text/html; charset=utf-8"),
    ("js", "text/javascript; charset=utf-8"),
    ("json", "application/json"),
    ("liquid", "text/plain; charset=utf-8"),
    ("mjs", "text/javascript; charset=utf-8"),
    ("svg", "image/svg+xml"),
    ("txt", "text/plain; charset=utf-8"),
];
const BINARY: [(&str, &str); 7] = [
    ("gif", "image/gif"),
    ("jpeg", "image/jpeg"),
    ("jpg", "image/jpeg"),
    ("png", "image/png"),
    ("webp", "image/webp"),
    ("woff", "font/woff"),
    ("woff2", "font/woff2"),
];
fn type_among(types: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    let ending = name.rsplit_once('.')?.1;
    let found = types
        .iter()
        .find(|(its, _)| its.eq_ignore_ascii_case(ending));
    found.map(|(_, kind)| *kind)
}

pub fn is_text(name: &str) -> bool {
    type_among(&TEXT, name).is_some()
}

/// The bytes of a file from what its record holds; `None` if that should be Base64 and is not.
pub fn bytes_of(name: &str, content: &str) -> Option<Vec<u8>> {
    match is_text(name) {
        true => Some(content.into()),
        false => BASE64_STANDARD.decode(content.trim()).ok(),
    }
}

pub fn content_type(name: &str) -> &'static str {
    (type_among(&TEXT, name).or(type_among(&BINARY, name))).unwrap_or("application/octet-stream")
}
