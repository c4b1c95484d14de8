//! A Tauri window that shows nothing: the baseline for the till's launch time and memory.

use tauri::http::Response;
use tauri::{WebviewUrl, WebviewWindowBuilder};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let app = tauri::Builder::default()
        .register_uri_scheme_protocol("empty", |_, _| {
            let page = Response::builder().header("content-type", "text/html");
            page.body(&b"<!doctype html><title>Empty</title>"[..])
                .unwrap_or_default()
        })
        .build(tauri::generate_context!())?;
    let page = WebviewUrl::CustomProtocol("empty://localhost".parse()?);
    WebviewWindowBuilder::new(&app, "empty", page)
        .inner_size(1280.0, 800.0)
        .build()?;
    app.run(|_, _| {});
    Ok(())
}
