//! All that the page can ask for. Each runs off the main thread, so the window never freezes.

use std::sync::{Mutex, PoisonError};

use percent_encoding::percent_decode_str;
use serde_json::{Map, Value};
use tauri::State;
use tauri::ipc::{self, InvokeBody};
use tillwright_terminal::{Answer, Embed, Request, Terminal, contain_panic};

use crate::windows::Windows;

type Open = Box<dyn Fn() -> tillwright_terminal::Result<Terminal> + Send + Sync>;

/// The till. While it cannot be opened, each command tries again and answers with the reason.
pub struct Till {
    terminal: Mutex<Option<Terminal>>,
    open: Open,
    windows: Windows,
}

impl Till {
    pub fn new(opened: Option<Terminal>, open: Open, windows: Windows) -> Self {
        let terminal = Mutex::new(opened);
        Self {
            terminal,
            open,
            windows,
        }
    }

    pub fn with<T>(
        &self,
        work: impl FnOnce(&mut Terminal) -> tillwright_terminal::Result<T>,
    ) -> Result<T, String> {
        let mut slot = self.terminal.lock().unwrap_or_else(PoisonError::into_inner);
        // A command that panicked would never answer, and the page would wait for ever.
        let answer = contain_panic(|| match &mut *slot {
            Some(terminal) => work(terminal),
            None => work(slot.insert((self.open)()?)),
        });
        answer.map_err(|error| error.message)
    }

    /// As [`Self::with`], for work that the windows must keep up with.
    fn answer(
        &self,
        work: impl FnOnce(&mut Terminal) -> tillwright_terminal::Result<Answer>,
    ) -> Result<Answer, String> {
        self.with(work)
            .inspect(|answer| self.windows.follow(answer))
    }
}

#[tauri::command(async)]
pub fn interact(till: State<Till>, request: Request) -> Result<Answer, String> {
    till.answer(|terminal| terminal.respond(request))
}

#[tauri::command(async)]
pub fn paint(till: State<Till>, everything: bool) -> Result<Answer, String> {
    till.answer(|terminal| terminal.paint(everything))
}

#[tauri::command(async)]
pub fn set_view(
    till: State<Till>,
    key: String,
    values: Map<String, Value>,
) -> Result<Answer, String> {
    till.answer(|terminal| terminal.set_view(&key, values))
}

#[tauri::command(async)]
pub fn embed(
    till: State<Till>,
    component: String,
    page: Option<String>,
    claims: Map<String, Value>,
) -> Result<Embed, String> {
    till.with(|terminal| terminal.embed(&component, page.as_deref(), claims))
}

/// The body is a file that the user chose. The page never learns or gives a path.
#[tauri::command(async)]
pub fn upload(till: State<Till>, request: ipc::Request) -> Result<Answer, String> {
    let header = |name| {
        request
            .headers()
            .get(name)
            .and_then(|value| value.to_str().ok())
            .unwrap_or_default()
    };
    let InvokeBody::Raw(bytes) = request.body() else {
        return Err("The file did not arrive. Choose it again.".into());
    };
    let name = percent_decode_str(header("name")).decode_utf8_lossy();
    till.answer(|terminal| terminal.upload(header("action"), &name, bytes))
}
