//! What one template may cost. The manual repeats these figures.

use std::time::Duration;

const MIB: usize = 1 << 20;

pub const SOURCE_BYTES: usize = MIB;
/// Blocks within blocks, counted through partials; also brackets, and lists within lists.
pub const DEPTH: usize = 64;
/// Tags, outputs, filters and turns of a loop.
pub const STEPS: usize = 2_000_000;
pub const OUTPUT_BYTES: usize = 16 * MIB;
/// One value with everything that it holds.
pub const VALUE_BYTES: usize = 16 * MIB;
/// What a render's variables hold at once, plus the records and parameters that it has handled.
pub const MEMORY_BYTES: usize = 128 * MIB;
/// Items in a list made from a range or a query.
pub const LIST_ITEMS: usize = 100_000;
/// A regular expression, and the text that it is tried on.
pub const PATTERN_BYTES: usize = 1024;
pub const MATCHED_BYTES: usize = 64 << 10;
pub const ACTIONS: usize = 100;
/// Steps do not measure the host's work, so the clock backs them up.
pub const TIME: Duration = Duration::from_secs(5);

pub fn check_size(bytes: usize) -> crate::error::Result<()> {
    if bytes > VALUE_BYTES {
        return Err(format!("a value is larger than {VALUE_BYTES} bytes").into());
    }
    Ok(())
}

pub fn check_depth(depth: usize) -> crate::error::Result<()> {
    if depth > DEPTH {
        return Err(format!("nested more than {DEPTH} deep").into());
    }
    Ok(())
}
