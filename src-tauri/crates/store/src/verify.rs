//! Checks the file, the journal's chain, and that sales are as the journal sealed them.

use crate::journal::{Body, chain_hash, digest};
use crate::object::{ORDER, ORDER_ITEM, PAYMENT};
use crate::{Db, Result};

#[derive(Debug, Default)]
pub struct Verification {
    pub entries: i64,
    pub sealed_records: i64,
    /// The last entry's hash, which stands for the whole journal so far.
    pub head: String,
    /// Whether the file itself is broken, rather than altered.
    pub is_damaged: bool,
    /// Empty when all is well.
    pub problems: Vec<String>,
}

impl Db<'_> {
    pub fn verify(&self) -> Result<Verification> {
        let mut found = Verification::default();
        let damage = self.rows("PRAGMA integrity_check", [], |row| {
            Ok(row.get::<_, String>(0)?)
        })?;
        found
            .problems
            .extend(damage.into_iter().filter(|line| line != "ok"));
        found.is_damaged = !found.problems.is_empty();
        self.verify_chain(&mut found)?;
        self.verify_nothing_inserted(&mut found)?;
        Ok(found)
    }

    fn verify_chain(&self, found: &mut Verification) -> Result<()> {
        let mut statement = self
            .sql
            .prepare("SELECT seq, body, hash FROM journal ORDER BY seq")?;
        let mut rows = statement.query([])?;
        let mut previous = String::new();
        while let Some(row) = rows.next()? {
            let (seq, body, hash): (i64, String, String) = (row.get(0)?, row.get(1)?, row.get(2)?);
            found.entries += 1;
            if chain_hash(&previous, &body) != hash {
                found
                    .problems
                    .push(format!("The journal's chain breaks at entry {seq}."));
            }
            previous = hash;
            match serde_json::from_str(&body) {
                Ok(body) => self.verify_seals(seq, &body, found)?,
                Err(_) => found
                    .problems
                    .push(format!("Journal entry {seq} cannot be read.")),
            }
        }
        found.head = previous;
        let written = self.value("SELECT seq FROM sqlite_sequence WHERE name = 'journal'", [])?;
        let (written, present): (i64, _) = (written.unwrap_or(0), found.entries);
        if written != present {
            found.problems.push(format!(
                "The journal has {present} of its {written} entries."
            ));
        }
        Ok(())
    }

    fn verify_seals(&self, seq: i64, body: &Body, found: &mut Verification) -> Result<()> {
        for seal in &body.seals {
            let fault = match self.stored(&seal.object, &seal.sc_id)? {
                None => "was removed",
                Some(stored) => {
                    found.sealed_records += i64::from(stored.record.sealed);
                    if stored.record.sealed && digest(&stored.record)? == seal.digest {
                        continue;
                    }
                    "was edited"
                }
            };
            let (object, sc_id, kind) = (&seal.object, &seal.sc_id, &body.entry.kind);
            found.problems.push(format!(
                "{object} {sc_id} {fault} (journal entry {seq}, {kind})."
            ));
        }
        Ok(())
    }

    fn verify_nothing_inserted(&self, found: &mut Verification) -> Result<()> {
        // A sale comes either from this till, sealed, or from the org, with its Id.
        let sql = "SELECT object || ' ' || sc_id FROM records \
                   WHERE object IN (?1, ?2, ?3) AND sealed_by IS NULL AND sfid IS NULL";
        for record in self.rows(sql, [ORDER, ORDER_ITEM, PAYMENT], |row| {
            Ok(row.get::<_, String>(0)?)
        })? {
            found.problems.push(format!(
                "{record} was inserted: the journal does not know it."
            ));
        }
        // An inserted sale can claim an Id, but not one of this till's receipt numbers.
        let sql = "SELECT fields ->> 'orderreferencenumber' AS number FROM records \
                   WHERE object = ?1 AND number IS NOT NULL \
                   GROUP BY number HAVING count(*) > 1 AND count(sealed_by) > 0";
        for number in self.rows(sql, [ORDER], |row| Ok(row.get::<_, String>(0)?))? {
            found
                .problems
                .push(format!("Several sales share the receipt number {number}."));
        }
        let marked = self
            .value("SELECT count(sealed_by) FROM records", [])?
            .unwrap_or(0_i64);
        if marked > found.sealed_records {
            let extra = marked - found.sealed_records;
            found.problems.push(format!(
                "{extra} sealed records were inserted behind the journal."
            ));
        }
        Ok(())
    }
}
