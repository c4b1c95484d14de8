use std::io::Write;

use anyhow::{Result, ensure};
use tillwright_store::Error;

use crate::till::Till;

pub fn run(till: &Till) -> Result<()> {
    let found = till.open_read_only()?.store().read(|db| db.verify())?;
    if found.is_damaged {
        return Err(Error::Damaged(found.problems.join("\n")).into());
    }
    ensure!(
        found.problems.is_empty(),
        "The till does not verify.\n{}",
        found.problems.join("\n")
    );
    let (entries, records, head) = (found.entries, found.sealed_records, found.head);
    writeln!(
        std::io::stdout(),
        "The database is sound: {entries} journal entries vouch for {records} records."
    )?;
    if entries > 0 {
        writeln!(std::io::stdout(), "The last entry's hash is {head}.")?;
    }
    Ok(())
}
