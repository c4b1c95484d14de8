//! Loads the kits that `tillctl kit import` hands to an open window.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use tauri::{AppHandle, Manager};
use tillwright_terminal::{Kit, Terminal};

use crate::commands::Till;

const POLL: Duration = Duration::from_millis(250);

pub fn take_offers(app: AppHandle, folder: PathBuf) {
    thread::spawn(move || {
        loop {
            thread::sleep(POLL);
            if Kit::is_offered(&folder)
                && app.state::<Till>().with(Terminal::take_offered_kit) == Ok(true)
            {
                crate::tell_the_page(&app, "till:reload");
            }
        }
    });
}
