//! Keeps the windows as the register's settings ask: full screen, and the customer display.

use std::iter;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use tauri::webview::{NewWindowResponse, PageLoadEvent};
use tauri::{AppHandle, Manager, Monitor, WebviewUrl, WebviewWindow, WebviewWindowBuilder};
use tillwright_terminal::{Answer, CustomerDisplay, WindowSettings};

use crate::{WINDOW, is_our_own};

const DISPLAY: &str = "display";
const DISPLAY_PAGE: &str = "/display.html";

/// Asks the till what its customer display shows.
type Draw = fn(&AppHandle) -> Result<CustomerDisplay, String>;

enum News {
    Answered(WindowSettings),
    DisplayLoaded,
}

/// The work is done on a thread of its own, so the cashier's answer never waits for it.
#[derive(Clone)]
pub struct Windows(Sender<News>);

impl Windows {
    pub fn keep(app: AppHandle, is_always_full: bool, draw: Draw) -> Self {
        let (sender, news) = mpsc::channel();
        let keeper = Keeper {
            app,
            windows: Self(sender.clone()),
            is_always_full,
            draw,
            settings: WindowSettings::default(),
            shown: None,
        };
        thread::spawn(move || keeper.run(&news));
        Self(sender)
    }

    pub fn follow(&self, answer: &Answer) {
        _ = self.0.send(News::Answered(answer.window_settings()));
    }
}

struct Keeper {
    app: AppHandle,
    windows: Windows,
    is_always_full: bool,
    draw: Draw,
    settings: WindowSettings,
    shown: Option<CustomerDisplay>,
}

impl Keeper {
    fn run(mut self, news: &Receiver<News>) {
        while let Ok(first) = news.recv() {
            let mut wanted = self.settings;
            // A burst of scans is drawn once.
            for item in iter::once(first).chain(news.try_iter()) {
                match item {
                    News::Answered(settings) => wanted = settings,
                    News::DisplayLoaded => self.shown = None,
                }
            }
            if let Err(error) = self.apply(wanted) {
                eprintln!("tillwright: {error}");
            }
        }
    }

    fn apply(&mut self, wanted: WindowSettings) -> Result<(), Box<dyn std::error::Error>> {
        let before = std::mem::replace(&mut self.settings, wanted);
        let Some(till) = self.app.get_webview_window(WINDOW) else {
            return Ok(());
        };
        if wanted.full_screen != before.full_screen && !self.is_always_full {
            till.set_fullscreen(wanted.full_screen)?;
        }
        match (
            wanted.customer_display,
            self.app.get_webview_window(DISPLAY),
        ) {
            (true, Some(display)) => self.draw(&display)?,
            (true, None) => self.open_display(&till)?,
            (false, Some(display)) => display.destroy()?,
            (false, None) => {}
        }
        Ok(())
    }

    fn draw(&mut self, display: &WebviewWindow) -> Result<(), Box<dyn std::error::Error>> {
        let drawn = (self.draw)(&self.app)?;
        if self.shown.as_ref() != Some(&drawn) {
            // Left in a variable, since the page's script may not be listening yet.
            let json = serde_json::to_string(&drawn)?;
            display.eval(format!(
                "window.drawn = {json}; dispatchEvent(new Event('till:display'))"
            ))?;
            self.shown = Some(drawn);
        }
        Ok(())
    }

    fn open_display(&self, till: &WebviewWindow) -> tauri::Result<()> {
        let (page, windows) = (WebviewUrl::App(DISPLAY_PAGE.into()), self.windows.clone());
        let mut builder = WebviewWindowBuilder::new(&self.app, DISPLAY, page)
            .title("Tillwright customer display")
            .inner_size(800.0, 600.0)
            // A scanner types into whichever window has the keys.
            .focused(false)
            .focusable(false)
            .closable(false)
            .disable_drag_drop_handler()
            .on_navigation(|url| is_our_own(url, &[DISPLAY_PAGE]))
            .on_new_window(|_, _| NewWindowResponse::Deny)
            .on_page_load(move |_, load| {
                if load.event() == PageLoadEvent::Finished {
                    _ = windows.0.send(News::DisplayLoaded);
                }
            });
        let monitor = other_monitor(till)?;
        if let Some(monitor) = &monitor {
            let corner = monitor.position().to_logical(monitor.scale_factor());
            builder = builder.position(corner.x, corner.y);
        }
        let display = builder.build()?;
        // Only now is it on the monitor that it should fill.
        display.set_fullscreen(monitor.is_some())
    }
}

/// A monitor that neither holds the till's window nor mirrors it.
fn other_monitor(till: &WebviewWindow) -> tauri::Result<Option<Monitor>> {
    let Some(own) = till.current_monitor()? else {
        return Ok(None);
    };
    let mut monitors = till.available_monitors()?.into_iter();
    Ok(monitors.find(|monitor| monitor.position() != own.position()))
}
