//! The ways in which the ledger can disagree with the till.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    Discount,
    VoucherUnderpaid,
    ChargeWaived,
    GoodsUnpaid,
    Refund,
    NotRestocked,
    Payout,
    Destination,
    VoucherOnAccount,
    BelowLeastPrice,
    WrongTax,
    ArchivedSold,
    Rounding,
    /// A refund left as money, or bought goods, while its sale was still owed for.
    DebtLeftStanding,
    RefundedTooMuch,
    UnpaidVoucherSpent,
    /// A voucher or an account's credit gave more than was put on it.
    Overspent,
    /// A sale went on the account of someone who may not pay so.
    NoAccount,
    SerialNumber,
    NotJournalled,
    ReportShown,
    SalesTotal,
    Books,
    /// The till panicked, or its storage failed.
    Crash,
}

impl Loss {
    pub const GUARDED_BY_APPROVAL: [Self; 9] = [
        Self::Discount,
        Self::VoucherUnderpaid,
        Self::ChargeWaived,
        Self::GoodsUnpaid,
        Self::Refund,
        Self::NotRestocked,
        Self::Payout,
        Self::Destination,
        Self::VoucherOnAccount,
    ];

    /// The loss that an approval of this kind allows. An order's line keeps its own discount and
    /// the cart's as one sum, so those two are one here.
    pub fn allowed_by(kind: &str) -> Self {
        match kind {
            "price" | "cart_discount" => Self::Discount,
            "voucher" => Self::VoucherUnderpaid,
            "charge" => Self::ChargeWaived,
            "unpaid" => Self::GoodsUnpaid,
            "refund" => Self::Refund,
            "not_restocked" => Self::NotRestocked,
            "payout" => Self::Payout,
            "destination" => Self::Destination,
            "voucher_on_account" => Self::VoucherOnAccount,
            _ => panic!("the ledger knows no approval of the kind {kind}"),
        }
    }
}

pub struct Fault {
    pub loss: Loss,
    pub detail: String,
}
