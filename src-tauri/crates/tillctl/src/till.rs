//! The till that a command works on.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use tillwright_store::Store;
use tillwright_terminal::{Code, Damage, Services, Terminal};

pub struct Till {
    chosen: Option<PathBuf>,
}

impl Till {
    pub fn at(chosen: Option<PathBuf>) -> Self {
        Self { chosen }
    }

    pub fn folder(&self) -> Result<PathBuf> {
        Ok(self
            .chosen
            .clone()
            .map_or_else(tillwright_terminal::default_folder, Ok)?)
    }

    pub fn exists(&self) -> bool {
        self.folder().is_ok_and(|folder| Store::exists(&folder))
    }

    /// Opens the folder to write, whether or not it holds a till yet.
    pub fn create(&self) -> Result<Terminal> {
        tillwright_terminal::start_log(&self.folder()?);
        Ok(Terminal::open(&self.folder()?, Services::system())?)
    }

    pub fn open(&self) -> Result<Terminal> {
        self.require()?;
        refuse_if_damaged(self.create()?)
    }

    /// Works while the window is open.
    pub fn open_read_only(&self) -> Result<Terminal> {
        self.require()?;
        let terminal = Terminal::open_read_only(&self.folder()?, Services::system())?;
        refuse_if_damaged(terminal)
    }

    pub fn require(&self) -> Result<()> {
        let folder = self.folder()?;
        ensure!(
            self.exists(),
            "There is no till in {}. Make one with `tillctl init`.",
            folder.display()
        );
        Ok(())
    }
}

/// A till whose database was set aside is of no use until it is restored or set up again.
fn refuse_if_damaged(terminal: Terminal) -> Result<Terminal> {
    let Some(Damage { cause, set_aside }) = terminal.damage()? else {
        return Ok(terminal);
    };
    let message = format!(
        "The till's database was damaged ({cause}), and has been set aside in {}.",
        set_aside.display()
    );
    Err(Code::Damaged.because(message).into())
}
