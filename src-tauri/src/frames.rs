//! The origin from which custom views are served, apart from the page and under a policy of their own.

use tauri::http::{Request, Response, StatusCode, header};
use tauri::{AppHandle, Manager, UriSchemeContext, UriSchemeResponder, Url, Wry};
use tillwright_terminal::VIEW_ORIGIN as ORIGIN;

use crate::commands::Till;

pub const SCHEME: &str = "view";

/// The parts of the page that a frame may load too.
const SHARED: [&str; 4] = ["/css/", "/fonts/", "/frame/", "/js/scanner.js"];

/// Scripts run, but reach no network, and the sandbox holds even if the document is opened alone.
fn policy() -> String {
    format!(
        "sandbox allow-scripts allow-forms; default-src 'none'; base-uri 'none'; \
         form-action 'none'; script-src 'unsafe-inline' 'unsafe-eval' {ORIGIN}; \
         style-src 'unsafe-inline' {ORIGIN}; img-src data: {ORIGIN}; font-src data: {ORIGIN}"
    )
}

/// Answers off the main thread, since the till may be busy.
pub fn serve(
    context: UriSchemeContext<Wry>,
    request: Request<Vec<u8>>,
    responder: UriSchemeResponder,
) {
    let app = context.app_handle().clone();
    tauri::async_runtime::spawn_blocking(move || {
        let (status, (kind, body)) = match find(&app, request.uri().path()) {
            Some(found) => (StatusCode::OK, found),
            None => (StatusCode::NOT_FOUND, ("text/plain".into(), Vec::new())),
        };
        let response = Response::builder()
            .status(status)
            .header(header::CONTENT_TYPE, kind)
            .header(header::CONTENT_SECURITY_POLICY, policy())
            .header(header::REFERRER_POLICY, "no-referrer")
            .header(header::CACHE_CONTROL, "no-store")
            // A sandboxed frame has no origin, so even its own fonts and modules are foreign to it.
            .header(header::ACCESS_CONTROL_ALLOW_ORIGIN, "*")
            .body(body);
        responder.respond(response.unwrap_or_default());
    });
}

/// The content type and bytes at a path.
fn find(app: &AppHandle, path: &str) -> Option<(String, Vec<u8>)> {
    if SHARED.iter().any(|shared| path.starts_with(shared)) {
        let asset = app.asset_resolver().get(path.into())?;
        // The resolver answers with the page itself for a file that it does not have.
        return (asset.mime_type != "text/html").then_some((asset.mime_type, asset.bytes));
    }
    let till = app.try_state::<Till>()?;
    if let Some((kind, bytes)) = till.with(|terminal| Ok(terminal.served(path))).ok()? {
        return Some((kind.into(), bytes));
    }
    let (kind, text) = match path.strip_prefix('/')? {
        "store.css" => ("text/css", till.with(|terminal| terminal.styles()).ok()?),
        key => (
            "text/html",
            till.with(|terminal| Ok(terminal.frame(key))).ok()??,
        ),
    };
    Some((format!("{kind}; charset=utf-8"), text.into()))
}

/// Whether a frame may go to `url`: to a view, to a site that the store embeds from, or to the web
/// while `modal:open:url` is on show.
pub fn may_load(app: &AppHandle, url: &Url) -> bool {
    let is_web = || {
        let till = app.try_state::<Till>();
        till.is_some_and(|till| {
            till.with(|terminal| Ok(terminal.shows_web_page() || terminal.may_embed(url)?))
                == Ok(true)
        })
    };
    let path = url.as_str().strip_prefix(ORIGIN);
    path.is_some_and(|path| path.starts_with('/'))
        || (["http", "https"].contains(&url.scheme()) && is_web())
}
