//! What an outlet asks for travels in its transfer's description, a line for each product, since
//! a transfer's own lines take the origin's stock.

use rust_decimal::Decimal;
use tillwright_store::fields::{Product, StockTransfer, StockTransferItem};
use tillwright_store::{Db, Record, object};

use crate::Result;
use crate::lines::derived_key;
use crate::pull::apply::Arrival;
use crate::rest::soql;
use crate::round::Round;

/// Such as `6 x Camp Mug SKU123 [01t…]`.
pub(crate) fn request_line(db: &Db, item: &Record) -> Result<Option<String>> {
    let product = db.follow(item, StockTransferItem::PRODUCT_ID)?;
    Ok(product.map(|product| {
        let name = format!(
            "{} {}",
            product.name(),
            product.value(Product::PRODUCT_CODE)
        );
        format!(
            "{} x {} [{}]",
            item.value(StockTransferItem::QUANTITY).normalize(),
            name.trim().replace(char::is_control, " "),
            product.sfid.as_ref().unwrap_or(&product.sc_id)
        )
    }))
}

fn read_request_line(line: &str) -> Option<(Decimal, &str)> {
    let (quantity, rest) = line.split_once(" x ")?;
    let (_, product) = rest.trim_end().strip_suffix(']')?.rsplit_once('[')?;
    Some((quantity.parse().ok()?, product)).filter(|_| soql::is_id(product))
}

/// Turns those lines back into records, on a till that did not make the request.
pub(in crate::pull) fn restore_requests(round: &Round, transfers: &mut [Arrival]) -> Result<()> {
    let live = transfers.iter_mut().filter(|transfer| !transfer.is_deleted);
    round.in_slices(
        live,
        |tx,
         Arrival {
             record: transfer, ..
         }| {
            let words = transfer.value(StockTransfer::DESCRIPTION).to_owned();
            let asked: Vec<_> = words.lines().filter_map(read_request_line).collect();
            if asked.is_empty() {
                return Ok(());
            }
            let notes = words
                .lines()
                .filter(|line| read_request_line(line).is_none());
            transfer.assign(
                StockTransfer::DESCRIPTION,
                notes.collect::<Vec<_>>().join("\n"),
            );
            let (item, link) = (
                object::STOCK_TRANSFER_ITEM,
                StockTransferItem::STOCK_TRANSFER_ID,
            );
            if !tx.children(transfer, item, link)?.is_empty() {
                return Ok(());
            }
            for (quantity, product) in asked {
                let key = derived_key("twa-", &format!("{} {product}", transfer.sc_id));
                let item = (Record::new(item, key).having(link, &*transfer))
                    .having(StockTransferItem::PRODUCT_ID, product)
                    .having(StockTransferItem::QUANTITY, quantity);
                tx.put(&item)?;
            }
            Ok(())
        },
    )
}
