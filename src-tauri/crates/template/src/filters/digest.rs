//! Hashes and signatures, in lower-case hexadecimal.

use hmac::{Hmac, KeyInit, Mac};
use sha2::{Digest, Sha256};

use super::{Call, Filter};
use crate::error::Result;
use crate::runtime::value::Value;

pub(super) const FILTERS: &[Filter] = &[
    Filter::new("sha256", 0..=0, |call| {
        Ok(hex(&Sha256::digest(call.text().as_bytes())).into())
    }),
    Filter::new("hmac_sha256", 1..=1, sign),
];

fn sign(call: &Call) -> Result<Value> {
    // Nil is what a secret that the till withholds looks like, and anyone could sign with it.
    if call.argument(0).is_nil() {
        return Err("the key is nil, and templates cannot read the store's secrets".into());
    }
    Ok(hmac_sha256(&call.argument_text(0), &call.text()).into())
}

/// The signature of `message`, in lower-case hexadecimal.
pub fn hmac_sha256(key: &str, message: &str) -> String {
    // HMAC takes a key of any length.
    let mac = Hmac::<Sha256>::new_from_slice(key.as_bytes());
    mac.map(|mac| hex(&mac.chain_update(message).finalize().into_bytes()))
        .unwrap_or_default()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
