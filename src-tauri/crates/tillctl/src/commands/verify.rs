use std::io::Write;

use anyhow::{Result, ensure};

use crate::till::Till;

pub fn run(till: &Till) -> Result<()> {
    let found = till.open_read_only()?.store().read(|db| db.verify())?;
    ensure!(
        found.problems.is_empty(),
        "The till does not verify.\n{}",
        found.problems.join("\n")
    );
    let (entries, records) = (found.entries, found.sealed_records);
    Ok(writeln!(
        std::io::stdout(),
        "The database is sound: {entries} journal entries vouch for {records} records."
    )?)
}
