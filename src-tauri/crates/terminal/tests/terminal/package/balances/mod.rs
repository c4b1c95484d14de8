//! Vouchers and account credit.
