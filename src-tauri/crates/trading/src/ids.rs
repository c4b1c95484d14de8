//! The keys and codes that new records get.

pub trait Ids: Send + Sync {
    /// A key for a new record, unique across every till.
    fn next(&self) -> String;
    /// Bits that nobody can guess, for voucher codes and receipt series.
    fn random(&self) -> u64;
}

/// Up to twelve random characters that are hard to misread: no I, L, O or U.
pub(crate) fn random_code(ids: &dyn Ids, length: usize) -> String {
    const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    let bits = ids.random();
    let letter = |place| char::from(ALPHABET[(bits >> (5 * place)) as usize % 32]);
    (0..12).take(length).map(letter).collect()
}

/// The same key for the same thing on every import, so that it is updated and never doubled.
pub fn stable_id(kind: &str, key: &str) -> String {
    uuid::Uuid::new_v5(
        &uuid::Uuid::NAMESPACE_OID,
        format!("tillwright:{kind}:{key}").as_bytes(),
    )
    .to_string()
}
