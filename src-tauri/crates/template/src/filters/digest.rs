//! Hashes and signatures, in lower-case hexadecimal.

use hmac::{Hmac, KeyInit, Mac};
use sha2::{Digest, Sha256};

use super::{Call, Filter};
use crate::error::Result;
use crate::value::Value;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("sha256", 0..=0, |call| {
        Ok(hex(&Sha256::digest(call.text().as_bytes())))
    }),
    Filter::new("hmac_sha256", 1..=1, hmac_sha256),
];

fn hmac_sha256(call: &Call) -> Result<Value> {
    // Nil is what a secret that the till withholds looks like, and anyone could sign with it.
    if call.argument(0).is_nil() {
        return Err("the key is nil, and templates cannot read the store's secrets".into());
    }
    let mut mac = Hmac::<Sha256>::new_from_slice(call.argument_text(0).as_bytes())
        .map_err(|error| error.to_string())?;
    mac.update(call.text().as_bytes());
    Ok(hex(&mac.finalize().into_bytes()))
}

fn hex(bytes: &[u8]) -> Value {
    let digits = bytes.iter().map(|byte| format!("{byte:02x}"));
    digits.collect::<String>().into()
}
