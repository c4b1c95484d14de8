//! The desktop window. It passes requests to the terminal and shows what that paints.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod commands;
mod frames;
mod kits;
#[cfg(debug_assertions)]
mod live_assets;
mod single;
mod windows;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;
use tauri::ipc::Invoke;
use tauri::webview::NewWindowResponse;
use tauri::{AppHandle, Manager, Url, WebviewUrl, WebviewWindowBuilder, WindowEvent};
use tillwright_terminal::{Code, Reach, Services, Terminal, default_folder, start_log};

use crate::commands::Till;
use crate::windows::Windows;

const WINDOW: &str = "till";
const PAGE: [&str; 3] = ["", "/", "/index.html"];

/// A till that never needs the network.
#[derive(Parser)]
#[command(version)]
struct Options {
    /// The till's folder [default: the platform's data folder]
    #[arg(long, env = "TILLWRIGHT_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    /// Fill the screen, whatever the register's settings say
    #[arg(long)]
    full_screen: bool,
    /// Where products' pictures may be fetched from [default: web]
    #[arg(long, env = "TILLWRIGHT_PICTURES", value_parser = ["web", "loopback", "off"])]
    pictures: Option<String>,
}

impl Options {
    fn reach(&self) -> Reach {
        // A test's sample products may name anyone's server.
        let is_driven = std::env::var_os("TAURI_WEBVIEW_AUTOMATION").is_some();
        match (self.pictures.as_deref(), is_driven) {
            (Some("web"), _) | (None, false) => Reach::Web,
            (Some("loopback") | None, _) => Reach::Loopback,
            _ => Reach::Off,
        }
    }
}

fn main() -> ExitCode {
    match run(Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("tillwright: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: Options) -> Result<(), Box<dyn Error>> {
    let reach = options.reach();
    let folder = options.data.map_or_else(default_folder, Ok)?;
    start_log(&folder);
    let context = tauri::generate_context!();
    #[cfg(debug_assertions)]
    let context = live_assets::prefer_the_checkout(context);
    let answer: fn(Invoke) -> bool = tauri::generate_handler![
        commands::interact,
        commands::embed,
        commands::paint,
        commands::set_view,
        commands::upload
    ];
    let app = tauri::Builder::default()
        .register_asynchronous_uri_scheme_protocol(frames::SCHEME, frames::serve)
        // The customer display has no commands.
        .invoke_handler(move |call| call.message.webview_ref().label() == WINDOW && answer(call))
        .on_window_event(|window, event| {
            if window.label() == WINDOW && matches!(event, WindowEvent::Destroyed) {
                window.app_handle().exit(0);
            }
        })
        .build(context)?;

    let opened = open_terminal(app.handle(), &folder, reach);
    if let Err(error) = &opened {
        if error.code == Code::InUse && single::raise_first_window(&folder) {
            return Ok(());
        }
        // It still gets its window, which says why.
        eprintln!("tillwright: {error}");
    }
    let (handle, till_folder) = (app.handle().clone(), folder.clone());
    let open = Box::new(move || open_terminal(&handle, &till_folder, reach));
    let windows = Windows::keep(app.handle().clone(), options.full_screen, |app| {
        (app.state::<Till>()).with(|terminal| terminal.customer_display())
    });
    app.manage(Till::new(opened.ok(), open, windows));
    kits::take_offers(app.handle().clone(), folder);
    let handle = app.handle().clone();
    WebviewWindowBuilder::new(&app, WINDOW, WebviewUrl::default())
        .title("Tillwright")
        .inner_size(1280.0, 800.0)
        .min_inner_size(960.0, 640.0)
        .fullscreen(options.full_screen)
        .disable_drag_drop_handler()
        .on_navigation(move |url| is_our_own(url, &PAGE) || frames::may_load(&handle, url))
        .on_page_load(|window, load| {
            // The check above cannot tell a frame from the page. Only the page's loads come here.
            if let Some(page) = own_page().filter(|_| !is_our_own(load.url(), &PAGE)) {
                _ = window.navigate(page);
            }
        })
        .on_new_window(|_, _| NewWindowResponse::Deny)
        .build()?;
    app.run(|_, _| {});
    Ok(())
}

fn open_terminal(
    handle: &AppHandle,
    folder: &Path,
    reach: Reach,
) -> tillwright_terminal::Result<Terminal> {
    let app = handle.clone();
    let mut services = Services::system();
    services.repaint = Arc::new(move || tell_the_page(&app, "till:repaint"));
    services.pictures = reach;
    let mut terminal = Terminal::open(folder, services)?;
    single::answer_later_launches(handle.clone(), folder);
    terminal.sync_in_background();
    Ok(terminal)
}

fn tell_the_page(app: &AppHandle, event: &str) {
    // With no window yet, or none any more, there is nothing to tell.
    if let Some(window) = app.get_webview_window(WINDOW) {
        _ = window.eval(format!("dispatchEvent(new Event('{event}'))"));
    }
}

/// The page's address, which Windows writes differently.
fn own_page() -> Option<Url> {
    let address = if cfg!(windows) {
        "http://tauri.localhost"
    } else {
        "tauri://localhost"
    };
    address.parse().ok()
}

fn is_our_own(url: &Url, paths: &[&str]) -> bool {
    own_page().is_some_and(|own| (url.scheme(), url.host()) == (own.scheme(), own.host()))
        && paths.contains(&url.path())
}
