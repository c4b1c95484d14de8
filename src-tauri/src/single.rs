//! One window to a till. A second launch leaves a file in the till's folder, and the window that
//! has the till takes the file away and comes to the front. No port or socket is opened.

use std::fs;
use std::path::Path;
use std::thread;
use std::time::Duration;

use tauri::{AppHandle, Manager};

use crate::WINDOW;

const KNOCK_FILE: &str = "till.raise";
const POLL: Duration = Duration::from_millis(250);
const POLLS_AWAITED: usize = 20;

/// Whether a window answered. None does when it is `tillctl` that has the till.
pub fn raise_first_window(folder: &Path) -> bool {
    let knock = folder.join(KNOCK_FILE);
    if fs::write(&knock, "").is_err() {
        return false;
    }
    let is_answered = (0..POLLS_AWAITED).any(|_| {
        thread::sleep(POLL);
        !knock.exists()
    });
    is_answered || fs::remove_file(knock).is_err()
}

pub fn answer_later_launches(app: AppHandle, folder: &Path) {
    let knock = folder.join(KNOCK_FILE);
    thread::spawn(move || {
        loop {
            thread::sleep(POLL);
            if fs::remove_file(&knock).is_ok()
                && let Some(window) = app.get_webview_window(WINDOW)
            {
                // A desktop may decline either, and flash the window instead.
                _ = window.unminimize();
                _ = window.set_focus();
            }
        }
    });
}
