//! Staff PINs, kept only as salted Argon2id hashes.

use argon2::{Argon2, PasswordHasher, PasswordVerifier};

use crate::{Db, Error, Result, Tx};

/// Making or checking one takes tens of milliseconds on purpose: do it outside a transaction.
#[derive(Clone)]
pub struct PinHash(String);

impl PinHash {
    pub fn new(pin: &str) -> Result<Self> {
        if !(4..=12).contains(&pin.len()) || !pin.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::InvalidPin);
        }
        let hash = Argon2::default().hash_password(pin.as_bytes());
        Ok(Self(
            hash.map_err(|error| Error::Hashing(error.to_string()))?
                .to_string(),
        ))
    }

    pub fn matches(&self, pin: &str) -> bool {
        Argon2::default()
            .verify_password(pin.as_bytes(), self.0.as_str())
            .is_ok()
    }
}

fn own_key(user_sc_id: &str) -> String {
    format!("own_pin:{user_sc_id}")
}

impl Db<'_> {
    /// Whether one of an org's users was given their PIN at this till.
    pub fn has_own_pin(&self, user_sc_id: &str) -> Result<bool> {
        Ok(self.meta(&own_key(user_sc_id))?.unwrap_or(false))
    }

    pub fn pin(&self, user_sc_id: &str) -> Result<Option<PinHash>> {
        Ok(self
            .value("SELECT hash FROM pins WHERE user_id = ?1", [user_sc_id])?
            .map(PinHash))
    }
}

impl Tx<'_> {
    /// Gives one of an org's users a PIN that holds until the org has one for them.
    pub fn set_own_pin(&self, user_sc_id: &str, pin: &PinHash) -> Result<()> {
        self.set_pin(user_sc_id, Some(pin))?;
        self.set_meta(&own_key(user_sc_id), &true)
    }

    /// Sets a user's PIN, or with `None` takes it away.
    pub fn set_pin(&self, user_sc_id: &str, pin: Option<&PinHash>) -> Result<()> {
        self.remove_meta(&own_key(user_sc_id))?;
        match pin {
            Some(PinHash(hash)) => self.run(
                "INSERT OR REPLACE INTO pins VALUES (?1, ?2)",
                [user_sc_id, hash],
            ),
            None => self.run("DELETE FROM pins WHERE user_id = ?1", [user_sc_id]),
        }
        .map(drop)
    }
}
