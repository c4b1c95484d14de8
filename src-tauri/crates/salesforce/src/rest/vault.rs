//! Where tokens are kept: the system's keychain, or else a file that only its owner can read.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tillwright_store::private_file;

use crate::{Error, Result};

const FILE: &str = "salesforce-sign-in.json";
const SERVICE: &str = "Tillwright";

// No `Debug`, so that it cannot reach a log.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Secrets {
    pub org_id: String,
    pub access_token: String,
    pub refresh_token: Option<String>,
    pub client_secret: Option<String>,
}

/// One secret of a till, kept out of its database and its backups.
pub struct Vault {
    file: PathBuf,
    /// The keychain entry, named after the till's folder.
    account: Option<String>,
}

impl Vault {
    pub(crate) fn new(folder: &Path, use_keychain: bool) -> Self {
        let folder = fs::canonicalize(folder).unwrap_or_else(|_| folder.into());
        Self {
            file: folder.join(FILE),
            account: use_keychain.then(|| folder.display().to_string()),
        }
    }

    /// A vault for another secret than the org's sign-in.
    pub fn named(name: &str, folder: &Path, use_keychain: bool) -> Self {
        let Self { file, account } = Self::new(folder, use_keychain);
        Self {
            file: file.with_file_name(format!("{name}.json")),
            account: account.map(|folder| format!("{folder}#{name}")),
        }
    }

    pub(crate) fn load(&self) -> Result<Option<Secrets>> {
        self.load_as()
    }

    pub fn load_as<T: DeserializeOwned>(&self) -> Result<Option<T>> {
        // The file exists only when the keychain refused the latest tokens, so it comes first.
        let json = match fs::read_to_string(&self.file) {
            Ok(json) => Some(json),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                self.account.as_deref().and_then(keychain::get)
            }
            Err(error) => return Err(self.failed(&error)),
        };
        Ok(json.and_then(|json| serde_json::from_str(&json).ok()))
    }

    pub fn save(&self, secrets: &impl Serialize) -> Result<()> {
        let json = serde_json::json!(secrets).to_string();
        if self
            .account
            .as_deref()
            .is_some_and(|account| keychain::set(account, &json))
        {
            return self.remove_file();
        }
        self.write_file(&json).map_err(|error| self.failed(&error))
    }

    pub fn clear(&self) -> Result<()> {
        if let Some(account) = &self.account {
            keychain::delete(account);
        }
        self.remove_file()
    }

    /// Whole or not at all: half a rotated token would end the sign-in.
    fn write_file(&self, json: &str) -> io::Result<()> {
        let draft = self.file.with_extension("new");
        let mut file = private_file().create(true).truncate(true).open(&draft)?;
        file.write_all(json.as_bytes())?;
        file.sync_all()?;
        fs::rename(&draft, &self.file)?;
        #[cfg(unix)]
        if let Some(folder) = self.file.parent() {
            fs::File::open(folder)?.sync_all()?;
        }
        Ok(())
    }

    fn remove_file(&self) -> Result<()> {
        match fs::remove_file(&self.file) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(self.failed(&error)),
            _ => Ok(()),
        }
    }

    fn failed(&self, error: &io::Error) -> Error {
        Error::Secrets(format!("{}: {error}", self.file.display()))
    }
}

#[cfg(any(target_os = "macos", windows))]
mod keychain {
    use keyring::Entry;

    use super::SERVICE;

    pub fn get(account: &str) -> Option<String> {
        Entry::new(SERVICE, account)
            .and_then(|entry| entry.get_password())
            .ok()
    }

    pub fn set(account: &str, secret: &str) -> bool {
        Entry::new(SERVICE, account)
            .and_then(|entry| entry.set_password(secret))
            .is_ok()
    }

    pub fn delete(account: &str) {
        let _ = Entry::new(SERVICE, account).and_then(|entry| entry.delete_credential());
    }
}

/// The Secret Service, through libsecret's own command, which spares the till a D-Bus stack.
#[cfg(not(any(target_os = "macos", windows)))]
mod keychain {
    use std::io::Write;
    use std::process::{Command, Stdio};
    use std::time::{Duration, Instant};

    use super::SERVICE;

    /// A locked keyring asks for its password, and nobody may be there to give it.
    const PATIENCE: Duration = Duration::from_secs(60);

    fn secret_tool(verb: &[&str], account: &str, input: &str) -> Option<String> {
        let mut tool = Command::new("secret-tool")
            .args(verb)
            .args(["service", SERVICE, "account", account])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        let written = tool.stdin.take()?.write_all(input.as_bytes());
        let started = Instant::now();
        while tool.try_wait().ok()?.is_none() {
            if started.elapsed() > PATIENCE {
                let _ = tool.kill();
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        let output = tool.wait_with_output().ok()?;
        let succeeded = written.is_ok() && output.status.success();
        succeeded.then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    }

    pub fn get(account: &str) -> Option<String> {
        secret_tool(&["lookup"], account, "")
    }

    pub fn set(account: &str, secret: &str) -> bool {
        secret_tool(&["store", "--label=A Tillwright sign-in"], account, secret).is_some()
    }

    pub fn delete(account: &str) {
        secret_tool(&["clear"], account, "");
    }
}
