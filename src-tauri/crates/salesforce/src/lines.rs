//! Order lines in an org that works out a line's total itself, as quantity times unit price.
//!
//! Three at 10.00, or 0.575 kg, cannot be written that way. Such a line goes as the nearest one
//! that can, with what was really charged at the end of its description: `Tea [3 for 10.00]`.

use rust_decimal::Decimal;
use sha2::{Digest, Sha256};
use tillwright_store::fields::OrderItem;

use crate::values::round;

/// Starts the key of the line that makes up a sale's odd cents.
pub(crate) const BALANCE_PREFIX: &str = "twb-";

/// A key of 36 characters that is the same at every try.
pub(crate) fn derived_key(prefix: &str, source: &str) -> String {
    let digest = Sha256::digest(source);
    digest
        .iter()
        .take(16)
        .fold(prefix.into(), |key: String, byte| {
            key + &format!("{byte:02x}")
        })
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Charged {
    pub quantity: Decimal,
    pub total: Decimal,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Written {
    pub quantity: Decimal,
    pub unit_price: Decimal,
}

/// What the org can hold.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub quantity_scale: u32,
    pub price_scale: u32,
    pub negative_quantities: bool,
    /// Whether there is a product to put odd cents on.
    pub balance_line: bool,
}

impl Written {
    pub fn total(self) -> Decimal {
        self.quantity.saturating_mul(self.unit_price)
    }
}

impl Charged {
    pub fn unit_price(self, scale: u32) -> Decimal {
        round(
            self.total.checked_div(self.quantity).unwrap_or_default(),
            scale,
        )
    }

    /// Never a line whose total the org would have to round, since how it rounds is not known.
    pub fn written(self, room: Room) -> Written {
        let Self { quantity, total } = self;
        let mut line = Written {
            quantity,
            unit_price: self.unit_price(room.price_scale),
        };
        let fits = !quantity.is_zero() && round(quantity, room.quantity_scale) == quantity;
        if !(fits && (line.total() == total || (quantity.is_integer() && room.balance_line))) {
            let one = if quantity < Decimal::ZERO {
                Decimal::NEGATIVE_ONE
            } else {
                Decimal::ONE
            };
            line = Written {
                quantity: one,
                unit_price: total * one,
            };
        }
        if line.quantity < Decimal::ZERO && !room.negative_quantities {
            line = Written {
                quantity: -line.quantity,
                unit_price: -line.unit_price,
            };
        }
        line
    }

    /// The line's description, of at most `length` UTF-16 units.
    pub fn describe(self, name: &str, written: Written, length: usize) -> String {
        let is_exact = written.quantity == self.quantity && written.total() == self.total;
        // A name that looks like a note gets a true one after it.
        let note = if is_exact && Self::split(name).is_none() {
            String::new()
        } else {
            format!(" [{} for {}]", self.quantity.normalize(), self.total)
        };
        // Each `@` may grow by a character on its way out.
        let mut left = length.saturating_sub(note.len() + name.matches('@').count());
        let fits = |letter: &char| {
            left.checked_sub(letter.len_utf16())
                .map(|rest| left = rest)
                .is_some()
        };
        name.chars().take_while(fits).chain(note.chars()).collect()
    }

    /// The name and the charge in a description, unless the line was changed in the org since.
    pub fn read(description: &str, found: Written, room: Room) -> Option<(&str, Self)> {
        let (name, charged) = Self::split(description)?;
        let rooms = [(true, true), (true, false), (false, true), (false, false)];
        let mut ways = rooms
            .into_iter()
            .flat_map(|(negative_quantities, balance_line)| {
                let room = Room {
                    negative_quantities,
                    balance_line,
                    ..room
                };
                [room, room.whole()].map(|room| charged.written(room))
            });
        ways.any(|written| written == found)
            .then_some((name, charged))
    }

    fn split(description: &str) -> Option<(&str, Self)> {
        let (name, note) = description.strip_suffix(']')?.rsplit_once('[')?;
        let (quantity, total) = note.split_once(" for ")?;
        Some((
            name.trim_end(),
            Self {
                quantity: quantity.parse().ok()?,
                total: total.parse().ok()?,
            },
        ))
    }
}

impl Room {
    pub fn whole(self) -> Self {
        Self {
            quantity_scale: 0,
            ..self
        }
    }

    pub fn of(lines: &crate::plan::Entity) -> Self {
        let scale = |field| lines.column(field).map_or(2, |column| column.field.scale);
        Self {
            quantity_scale: scale(OrderItem::QUANTITY),
            price_scale: scale(OrderItem::UNIT_PRICE),
            negative_quantities: true,
            balance_line: true,
        }
    }
}
