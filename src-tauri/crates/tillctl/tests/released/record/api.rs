//! Written by `scripts/record-release`. A line that fails to compile names a released item that
//! has gone or changed.

use tillwright_import as import;
use tillwright_pricing as pricing;
use tillwright_printing as printing;
use tillwright_salesforce as salesforce;
use tillwright_standin as standin;
use tillwright_store as store;
use tillwright_template as template;
use tillwright_terminal as terminal;

mod in_import { use super::*;
    mod of_Column { use super::*; use import::Column as _;
        fn field_header(this: import::Column) { let _: String = this.header; }
        fn field_field(this: import::Column) { let _: Option<import::Field> = this.field; }
        fn field_sample(this: import::Column) { let _: String = this.sample; }
        fn literal(this: import::Column) -> import::Column { import::Column { ..this } }
        fn traits(this: import::Column) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_CustomerRow { use super::*; use import::CustomerRow as _;
        fn field_row(this: import::CustomerRow) { let _: u32 = this.row; }
        fn field_code(this: import::CustomerRow) { let _: String = this.code; }
        fn field_first_name(this: import::CustomerRow) { let _: Option<String> = this.first_name; }
        fn field_last_name(this: import::CustomerRow) { let _: String = this.last_name; }
        fn field_email(this: import::CustomerRow) { let _: Option<String> = this.email; }
        fn field_phone(this: import::CustomerRow) { let _: Option<String> = this.phone; }
        fn field_mobile(this: import::CustomerRow) { let _: Option<String> = this.mobile; }
        fn field_company(this: import::CustomerRow) { let _: Option<String> = this.company; }
        fn field_street(this: import::CustomerRow) { let _: Option<String> = this.street; }
        fn field_city(this: import::CustomerRow) { let _: Option<String> = this.city; }
        fn field_state(this: import::CustomerRow) { let _: Option<String> = this.state; }
        fn field_postal_code(this: import::CustomerRow) { let _: Option<String> = this.postal_code; }
        fn field_country(this: import::CustomerRow) { let _: Option<String> = this.country; }
        fn literal(this: import::CustomerRow) -> import::CustomerRow { import::CustomerRow { ..this } }
        fn traits(this: import::CustomerRow) -> impl Clone + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Dialect { use super::*; use import::Dialect as _;
        fn Plain_() -> import::Dialect { import::Dialect::Plain }
        fn Shopify_() -> import::Dialect { import::Dialect::Shopify }
        fn Square_() -> import::Dialect { import::Dialect::Square }
        fn Salesforce_() -> import::Dialect { import::Dialect::Salesforce }
        fn traits(this: import::Dialect) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Error { use super::*; use import::Error as _;
        fn Open_(this: import::Error) { if let import::Error::Open { path, cause, .. } = this { let _: std::path::PathBuf = path; let _: std::io::Error = cause; } }
        fn Io_(this: import::Error) { if let import::Error::Io(part0) = this { let _: std::io::Error = part0; } }
        fn Empty_() -> import::Error { import::Error::Empty }
        fn Changed_() -> import::Error { import::Error::Changed }
        fn Unsupported_(this: import::Error) { if let import::Error::Unsupported(part0) = this { let _: &'static str = part0; } }
        fn Workbook_(this: import::Error) { if let import::Error::Workbook(part0) = this { let _: String = part0; } }
        fn UnknownEncoding_(this: import::Error) { if let import::Error::UnknownEncoding(part0) = this { let _: String = part0; } }
        fn Undecodable_(this: import::Error) { if let import::Error::Undecodable { line, encoding, .. } = this { let _: usize = line; let _: &'static str = encoding; } }
        fn TooLarge_(this: import::Error) { if let import::Error::TooLarge { limit, .. } = this { let _: u64 = limit; } }
        fn TooManyRows_() -> import::Error { import::Error::TooManyRows }
        fn TooManyColumns_(this: import::Error) { if let import::Error::TooManyColumns(part0) = this { let _: u32 = part0; } }
        fn RowTooLong_(this: import::Error) { if let import::Error::RowTooLong(part0) = this { let _: u32 = part0; } }
        fn UnclosedQuote_(this: import::Error) { if let import::Error::UnclosedQuote(part0) = this { let _: u32 = part0; } }
        fn UnknownField_(this: import::Error) { if let import::Error::UnknownField(part0) = this { let _: String = part0; } }
        fn UnknownColumn_(this: import::Error) { if let import::Error::UnknownColumn(part0) = this { let _: String = part0; } }
        fn MissingColumn_(this: import::Error) { if let import::Error::MissingColumn { wanted, row, found, .. } = this { let _: &'static str = wanted; let _: u32 = row; let _: String = found; } }
        fn WrongKind_(this: import::Error) { if let import::Error::WrongKind { found, wanted, .. } = this { let _: import::Kind = found; let _: import::Kind = wanted; } }
        fn traits(this: import::Error) -> impl Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
        fn trait_1(this: import::Error) -> impl From<std::io::Error> { this }
    }
    mod of_Field { use super::*; use import::Field as _;
        fn Code_() -> import::Field { import::Field::Code }
        fn Name_() -> import::Field { import::Field::Name }
        fn Price_() -> import::Field { import::Field::Price }
        fn Barcode_() -> import::Field { import::Field::Barcode }
        fn Category_() -> import::Field { import::Field::Category }
        fn Stock_() -> import::Field { import::Field::Stock }
        fn Unit_() -> import::Field { import::Field::Unit }
        fn Taxable_() -> import::Field { import::Field::Taxable }
        fn TaxRate_() -> import::Field { import::Field::TaxRate }
        fn Cost_() -> import::Field { import::Field::Cost }
        fn Brand_() -> import::Field { import::Field::Brand }
        fn Description_() -> import::Field { import::Field::Description }
        fn VariantOf_() -> import::Field { import::Field::VariantOf }
        fn VariantOfName_() -> import::Field { import::Field::VariantOfName }
        fn Variant_() -> import::Field { import::Field::Variant }
        fn Option2_() -> import::Field { import::Field::Option2 }
        fn Option3_() -> import::Field { import::Field::Option3 }
        fn FirstName_() -> import::Field { import::Field::FirstName }
        fn LastName_() -> import::Field { import::Field::LastName }
        fn Email_() -> import::Field { import::Field::Email }
        fn Phone_() -> import::Field { import::Field::Phone }
        fn Mobile_() -> import::Field { import::Field::Mobile }
        fn Company_() -> import::Field { import::Field::Company }
        fn Street_() -> import::Field { import::Field::Street }
        fn Street2_() -> import::Field { import::Field::Street2 }
        fn City_() -> import::Field { import::Field::City }
        fn State_() -> import::Field { import::Field::State }
        fn PostalCode_() -> import::Field { import::Field::PostalCode }
        fn Country_() -> import::Field { import::Field::Country }
        fn label(this: import::Field) -> &'static str { import::Field::label(this) }
        fn traits(this: import::Field) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1(this: import::Field) -> impl std::str::FromStr<Err = import::Error> { this }
        fn trait_2<'de>(this: import::Field) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Kind { use super::*; use import::Kind as _;
        fn Products_() -> import::Kind { import::Kind::Products }
        fn Customers_() -> import::Kind { import::Kind::Customers }
        fn fields(this: import::Kind) -> impl Iterator<Item = import::Field> { import::Kind::fields(this) }
        fn traits(this: import::Kind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug + std::fmt::Display { this }
        fn trait_1<'de>(this: import::Kind) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Options { use super::*; use import::Options as _;
        fn field_locale(this: import::Options) { let _: pricing::Locale = this.locale; }
        fn field_currency(this: import::Options) { let _: pricing::Currency = this.currency; }
        fn field_encoding(this: import::Options) { let _: Option<String> = this.encoding; }
        fn field_columns(this: import::Options) { let _: Vec<(String, Option<import::Field>)> = this.columns; }
        fn field_kind(this: import::Options) { let _: Option<import::Kind> = this.kind; }
        fn literal(this: import::Options) -> import::Options { import::Options { ..this } }
        fn new(locale: pricing::Locale, currency: pricing::Currency) -> import::Options { import::Options::new(locale, currency) }
        fn traits(this: import::Options) -> impl Clone + Send + Sync + std::fmt::Debug { this }
    }
    mod of_ProductRow { use super::*; use import::ProductRow as _;
        fn field_row(this: import::ProductRow) { let _: u32 = this.row; }
        fn field_code(this: import::ProductRow) { let _: String = this.code; }
        fn field_name(this: import::ProductRow) { let _: String = this.name; }
        fn field_price(this: import::ProductRow) { let _: rust_decimal::Decimal = this.price; }
        fn field_barcode(this: import::ProductRow) { let _: Option<String> = this.barcode; }
        fn field_category(this: import::ProductRow) { let _: Option<String> = this.category; }
        fn field_stock(this: import::ProductRow) { let _: Option<rust_decimal::Decimal> = this.stock; }
        fn field_unit(this: import::ProductRow) { let _: Option<String> = this.unit; }
        fn field_taxable(this: import::ProductRow) { let _: Option<bool> = this.taxable; }
        fn field_tax_rate(this: import::ProductRow) { let _: Option<String> = this.tax_rate; }
        fn field_cost(this: import::ProductRow) { let _: Option<rust_decimal::Decimal> = this.cost; }
        fn field_description(this: import::ProductRow) { let _: Option<String> = this.description; }
        fn field_brand(this: import::ProductRow) { let _: Option<String> = this.brand; }
        fn field_variant(this: import::ProductRow) { let _: Option<import::Variant> = this.variant; }
        fn literal(this: import::ProductRow) -> import::ProductRow { import::ProductRow { ..this } }
        fn traits(this: import::ProductRow) -> impl Clone + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Progress { use super::*; use import::Progress as _;
        fn field_done(this: import::Progress) { let _: usize = this.done; }
        fn field_total(this: import::Progress) { let _: usize = this.total; }
        fn literal(this: import::Progress) -> import::Progress { import::Progress { ..this } }
        fn traits(this: import::Progress) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Rejected { use super::*; use import::Rejected as _;
        fn field_row(this: import::Rejected) { let _: u32 = this.row; }
        fn field_reason(this: import::Rejected) { let _: String = this.reason; }
        fn literal(this: import::Rejected) -> import::Rejected { import::Rejected { ..this } }
        fn traits(this: import::Rejected) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    }
    fn Result_<T, E>(this: import::Result<T, E>) -> Result<T, E> { this }
    mod of_Sheet { use super::*; use import::Sheet as _;
        fn open(path: impl AsRef<std::path::Path>, options: &import::Options) -> import::Result<import::Sheet> { import::Sheet::open(path, options) }
        fn kind(this: &import::Sheet) -> import::Kind { import::Sheet::kind(this) }
        fn dialect(this: &import::Sheet) -> import::Dialect { import::Sheet::dialect(this) }
        fn mapping<'this>(this: &'this import::Sheet) -> &'this [import::Column] { import::Sheet::mapping(this) }
        fn check(this: &import::Sheet) -> import::Result<()> { import::Sheet::check(this) }
        fn warnings(this: &import::Sheet) -> Vec<String> { import::Sheet::warnings(this) }
        fn progress(this: &import::Sheet) -> import::Progress { import::Sheet::progress(this) }
        fn products(this: &import::Sheet) -> import::Result<impl Iterator<Item = import::Result<import::ProductRow, import::Rejected>>> { import::Sheet::products(this) }
        fn customers(this: &import::Sheet) -> import::Result<impl Iterator<Item = import::Result<import::CustomerRow, import::Rejected>>> { import::Sheet::customers(this) }
        fn traits(this: import::Sheet) -> impl Send + std::fmt::Debug { this }
    }
    mod of_Variant { use super::*; use import::Variant as _;
        fn field_group_key(this: import::Variant) { let _: String = this.group_key; }
        fn field_group_name(this: import::Variant) { let _: String = this.group_name; }
        fn field_label(this: import::Variant) { let _: String = this.label; }
        fn literal(this: import::Variant) -> import::Variant { import::Variant { ..this } }
        fn traits(this: import::Variant) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    fn read_text(path: impl AsRef<std::path::Path>) -> import::Result<String> { import::read_text(path) }
    fn safe_cell(text: &str) -> std::borrow::Cow<'_, str> { import::safe_cell(text) }
    fn write_products(rows: impl IntoIterator<Item = impl std::borrow::Borrow<import::ProductRow>>, writer: impl std::io::Write) -> std::io::Result<()> { import::write_products(rows, writer) }
    fn write_table(header: &[&str], rows: impl Iterator<Item = Vec<String>>, writer: impl std::io::Write) -> std::io::Result<()> { import::write_table(header, rows, writer) }
}

mod in_import_limits { use super::*;
    fn MAX_COLUMNS() { let _: usize = import::limits::MAX_COLUMNS; }
    fn MAX_DESCRIPTION_CHARS() { let _: usize = import::limits::MAX_DESCRIPTION_CHARS; }
    fn MAX_FILE_BYTES() { let _: u64 = import::limits::MAX_FILE_BYTES; }
    fn MAX_HEADER_ROW() { let _: usize = import::limits::MAX_HEADER_ROW; }
    fn MAX_ROWS() { let _: usize = import::limits::MAX_ROWS; }
    fn MAX_ROW_BYTES() { let _: u64 = import::limits::MAX_ROW_BYTES; }
    fn MAX_TEXT_BYTES() { let _: u64 = import::limits::MAX_TEXT_BYTES; }
    fn MAX_VALUE_CHARS() { let _: usize = import::limits::MAX_VALUE_CHARS; }
    fn MAX_WORKBOOK_BYTES() { let _: u64 = import::limits::MAX_WORKBOOK_BYTES; }
}

mod in_pricing { use super::*;
    mod of_Basket { use super::*; use pricing::Basket as _;
        fn field_currency(this: pricing::Basket) { let _: pricing::Currency = this.currency; }
        fn field_tax_rounding(this: pricing::Basket) { let _: pricing::TaxRounding = this.tax_rounding; }
        fn field_discount(this: pricing::Basket) { let _: Option<pricing::Discount> = this.discount; }
        fn field_lines(this: pricing::Basket) { let _: Vec<pricing::Line> = this.lines; }
        fn literal(this: pricing::Basket) -> pricing::Basket { pricing::Basket { ..this } }
        fn traits(this: pricing::Basket) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_CashRounding { use super::*; use pricing::CashRounding as _;
        fn field_unit(this: pricing::CashRounding) { let _: rust_decimal::Decimal = this.unit; }
        fn field_rule(this: pricing::CashRounding) { let _: pricing::RoundingRule = this.rule; }
        fn literal(this: pricing::CashRounding) -> pricing::CashRounding { pricing::CashRounding { ..this } }
        fn apply(this: pricing::CashRounding, due: rust_decimal::Decimal) -> pricing::Result<rust_decimal::Decimal> { pricing::CashRounding::apply(this, due) }
        fn traits(this: pricing::CashRounding) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::CashRounding) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Charged { use super::*; use pricing::Charged as _;
        fn field_subtotal(this: pricing::Charged) { let _: rust_decimal::Decimal = this.subtotal; }
        fn field_discount(this: pricing::Charged) { let _: rust_decimal::Decimal = this.discount; }
        fn field_tax(this: pricing::Charged) { let _: rust_decimal::Decimal = this.tax; }
        fn field_total(this: pricing::Charged) { let _: rust_decimal::Decimal = this.total; }
        fn field_taxes(this: pricing::Charged) { let _: Vec<pricing::TaxAmount> = this.taxes; }
        fn literal(this: pricing::Charged) -> pricing::Charged { pricing::Charged { ..this } }
        fn negated(this: &pricing::Charged) -> pricing::Charged { pricing::Charged::negated(this) }
        fn sum<'a>(lines: impl IntoIterator<Item = &'a pricing::Charged>, currency: pricing::Currency) -> pricing::Result<pricing::Charged> { pricing::Charged::sum(lines, currency) }
        fn traits(this: pricing::Charged) -> impl Clone + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::Charged) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Currency { use super::*; use pricing::Currency as _;
        fn from_code(code: &str) -> pricing::Result<pricing::Currency> { pricing::Currency::from_code(code) }
        fn all() -> impl Iterator<Item = pricing::Currency> { pricing::Currency::all() }
        fn code(this: pricing::Currency) -> &'static str { pricing::Currency::code(this) }
        fn places(this: pricing::Currency) -> u32 { pricing::Currency::places(this) }
        fn symbol(this: pricing::Currency) -> &'static str { pricing::Currency::symbol(this) }
        fn round(this: pricing::Currency, amount: rust_decimal::Decimal) -> rust_decimal::Decimal { pricing::Currency::round(this, amount) }
        fn quick_tenders(this: pricing::Currency, due: rust_decimal::Decimal) -> Vec<rust_decimal::Decimal> { pricing::Currency::quick_tenders(this, due) }
        fn traits(this: pricing::Currency) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display + std::hash::Hash { this }
    }
    mod of_Deposit { use super::*; use pricing::Deposit as _;
        fn All_() -> pricing::Deposit { pricing::Deposit::All }
        fn None_() -> pricing::Deposit { pricing::Deposit::None }
        fn PerUnit_(this: pricing::Deposit) { if let pricing::Deposit::PerUnit(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn Line_(this: pricing::Deposit) { if let pricing::Deposit::Line(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn Percent_(this: pricing::Deposit) { if let pricing::Deposit::Percent(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn traits(this: pricing::Deposit) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::Deposit) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Discount { use super::*; use pricing::Discount as _;
        fn Amount_(this: pricing::Discount) { if let pricing::Discount::Amount(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn Percent_(this: pricing::Discount) { if let pricing::Discount::Percent(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn traits(this: pricing::Discount) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::Discount) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Error { use super::*; use pricing::Error as _;
        fn UnknownCurrency_(this: pricing::Error) { if let pricing::Error::UnknownCurrency(part0) = this { let _: String = part0; } }
        fn UnknownLocale_(this: pricing::Error) { if let pricing::Error::UnknownLocale(part0) = this { let _: String = part0; } }
        fn UnknownRoundingRule_(this: pricing::Error) { if let pricing::Error::UnknownRoundingRule(part0) = this { let _: String = part0; } }
        fn Blank_() -> pricing::Error { pricing::Error::Blank }
        fn NotANumber_(this: pricing::Error) { if let pricing::Error::NotANumber(part0) = this { let _: String = part0; } }
        fn Ambiguous_(this: pricing::Error) { if let pricing::Error::Ambiguous { text, whole, fraction, .. } = this { let _: String = text; let _: String = whole; let _: String = fraction; } }
        fn TooManyPlaces_(this: pricing::Error) { if let pricing::Error::TooManyPlaces { text, currency, places, .. } = this { let _: String = text; let _: &'static str = currency; let _: u32 = places; } }
        fn TooLarge_(this: pricing::Error) { if let pricing::Error::TooLarge { what, limit, .. } = this { let _: &'static str = what; let _: rust_decimal::Decimal = limit; } }
        fn Negative_(this: pricing::Error) { if let pricing::Error::Negative(part0) = this { let _: &'static str = part0; } }
        fn NotPositive_(this: pricing::Error) { if let pricing::Error::NotPositive(part0) = this { let _: &'static str = part0; } }
        fn NothingToSpreadOver_(this: pricing::Error) { if let pricing::Error::NothingToSpreadOver(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn OverReturn_(this: pricing::Error) { if let pricing::Error::OverReturn { left, .. } = this { let _: rust_decimal::Decimal = left; } }
        fn OverRefund_(this: pricing::Error) { if let pricing::Error::OverRefund { most, .. } = this { let _: rust_decimal::Decimal = most; } }
        fn OverTender_(this: pricing::Error) { if let pricing::Error::OverTender { due, .. } = this { let _: rust_decimal::Decimal = due; } }
        fn traits(this: pricing::Error) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Figure { use super::*; use pricing::Figure as _;
        fn number<'a>(text: &'a str) -> pricing::Result<pricing::Figure<'a>> { pricing::Figure::number(text) }
        fn amount<'a>(text: &'a str, currency: pricing::Currency) -> pricing::Result<pricing::Figure<'a>> { pricing::Figure::amount(text, currency) }
        fn currency_sign<'a>(this: &pricing::Figure<'a>) -> &'a str { pricing::Figure::currency_sign(this) }
        fn decimal_mark<'a>(this: &pricing::Figure<'a>) -> Option<char> { pricing::Figure::decimal_mark(this) }
        fn doubtful_mark<'a>(this: &pricing::Figure<'a>) -> Option<char> { pricing::Figure::doubtful_mark(this) }
        fn value<'a>(this: &pricing::Figure<'a>, decimal_mark: Option<char>) -> pricing::Result<rust_decimal::Decimal> { pricing::Figure::value(this, decimal_mark) }
        fn traits<'a>(this: pricing::Figure<'a>) -> impl Clone + Copy + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Line { use super::*; use pricing::Line as _;
        fn Sale_(this: pricing::Line) { if let pricing::Line::Sale(part0) = this { let _: pricing::SaleLine = part0; } }
        fn Fixed_(this: pricing::Line) { if let pricing::Line::Fixed(part0) = this { let _: pricing::Charged = part0; } }
        fn traits(this: pricing::Line) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Locale { use super::*; use pricing::Locale as _;
        fn from_tag(tag: &str) -> pricing::Result<pricing::Locale> { pricing::Locale::from_tag(tag) }
        fn decimal_separator(this: pricing::Locale) -> char { pricing::Locale::decimal_separator(this) }
        fn group_separator(this: pricing::Locale) -> char { pricing::Locale::group_separator(this) }
        fn format_money(this: pricing::Locale, amount: rust_decimal::Decimal, currency: pricing::Currency) -> String { pricing::Locale::format_money(this, amount, currency) }
        fn format_money_with(this: pricing::Locale, amount: rust_decimal::Decimal, currency: pricing::Currency, style: pricing::MoneyStyle<'_>) -> String { pricing::Locale::format_money_with(this, amount, currency, style) }
        fn format_number(this: pricing::Locale, number: rust_decimal::Decimal) -> String { pricing::Locale::format_number(this, number) }
        fn parse_amount(this: pricing::Locale, text: &str, currency: pricing::Currency) -> pricing::Result<rust_decimal::Decimal> { pricing::Locale::parse_amount(this, text, currency) }
        fn parse_number(this: pricing::Locale, text: &str) -> pricing::Result<rust_decimal::Decimal> { pricing::Locale::parse_number(this, text) }
        fn traits(this: pricing::Locale) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn MAX_AMOUNT() { let _: rust_decimal::Decimal = pricing::MAX_AMOUNT; }
    fn MAX_QUANTITY() { let _: rust_decimal::Decimal = pricing::MAX_QUANTITY; }
    fn MAX_TAX_PERCENT() { let _: rust_decimal::Decimal = pricing::MAX_TAX_PERCENT; }
    mod of_MoneyStyle { use super::*; use pricing::MoneyStyle as _;
        fn field_compact<'a>(this: pricing::MoneyStyle<'a>) { let _: Option<bool> = this.compact; }
        fn field_unit<'a>(this: pricing::MoneyStyle<'a>) { let _: Option<&'a str> = this.unit; }
        fn literal<'a>(this: pricing::MoneyStyle<'a>) -> pricing::MoneyStyle<'a> { pricing::MoneyStyle { ..this } }
        fn traits<'a>(this: pricing::MoneyStyle<'a>) -> impl Clone + Copy + Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Portion { use super::*; use pricing::Portion as _;
        fn Full_() -> pricing::Portion { pricing::Portion::Full }
        fn Percent_(this: pricing::Portion) { if let pricing::Portion::Percent(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn Amount_(this: pricing::Portion) { if let pricing::Portion::Amount(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn traits(this: pricing::Portion) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::Portion) -> impl serde::Deserialize<'de> { this }
    }
    mod of_PricedLine { use super::*; use pricing::PricedLine as _;
        fn field_charged(this: pricing::PricedLine) { let _: pricing::Charged = this.charged; }
        fn field_pay_now(this: pricing::PricedLine) { let _: rust_decimal::Decimal = this.pay_now; }
        fn field_fixed(this: pricing::PricedLine) { let _: bool = this.fixed; }
        fn literal(this: pricing::PricedLine) -> pricing::PricedLine { pricing::PricedLine { ..this } }
        fn traits(this: pricing::PricedLine) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn Result_<T, E>(this: pricing::Result<T, E>) -> Result<T, E> { this }
    mod of_Returnable { use super::*; use pricing::Returnable as _;
        fn field_quantity(this: pricing::Returnable) { let _: rust_decimal::Decimal = this.quantity; }
        fn field_charged(this: pricing::Returnable) { let _: pricing::Charged = this.charged; }
        fn literal(this: pricing::Returnable) -> pricing::Returnable { pricing::Returnable { ..this } }
        fn traits(this: pricing::Returnable) -> impl Clone + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::Returnable) -> impl serde::Deserialize<'de> { this }
    }
    mod of_RoundingRule { use super::*; use pricing::RoundingRule as _;
        fn Up_() -> pricing::RoundingRule { pricing::RoundingRule::Up }
        fn Down_() -> pricing::RoundingRule { pricing::RoundingRule::Down }
        fn NearestUp_() -> pricing::RoundingRule { pricing::RoundingRule::NearestUp }
        fn NearestDown_() -> pricing::RoundingRule { pricing::RoundingRule::NearestDown }
        fn traits(this: pricing::RoundingRule) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1(this: pricing::RoundingRule) -> impl std::str::FromStr<Err = pricing::Error> { this }
        fn trait_2<'de>(this: pricing::RoundingRule) -> impl serde::Deserialize<'de> { this }
    }
    mod of_SaleLine { use super::*; use pricing::SaleLine as _;
        fn field_quantity(this: pricing::SaleLine) { let _: rust_decimal::Decimal = this.quantity; }
        fn field_unit_price(this: pricing::SaleLine) { let _: rust_decimal::Decimal = this.unit_price; }
        fn field_unit_discount(this: pricing::SaleLine) { let _: rust_decimal::Decimal = this.unit_discount; }
        fn field_rates(this: pricing::SaleLine) { let _: Vec<pricing::TaxRate> = this.rates; }
        fn field_tax_inclusive(this: pricing::SaleLine) { let _: bool = this.tax_inclusive; }
        fn field_discountable(this: pricing::SaleLine) { let _: bool = this.discountable; }
        fn field_deposit(this: pricing::SaleLine) { let _: pricing::Deposit = this.deposit; }
        fn field_minimum_deposit(this: pricing::SaleLine) { let _: rust_decimal::Decimal = this.minimum_deposit; }
        fn literal(this: pricing::SaleLine) -> pricing::SaleLine { pricing::SaleLine { ..this } }
        fn new(quantity: rust_decimal::Decimal, unit_price: rust_decimal::Decimal) -> pricing::SaleLine { pricing::SaleLine::new(quantity, unit_price) }
        fn traits(this: pricing::SaleLine) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_TaxAmount { use super::*; use pricing::TaxAmount as _;
        fn field_name(this: pricing::TaxAmount) { let _: String = this.name; }
        fn field_percent(this: pricing::TaxAmount) { let _: rust_decimal::Decimal = this.percent; }
        fn field_amount(this: pricing::TaxAmount) { let _: rust_decimal::Decimal = this.amount; }
        fn literal(this: pricing::TaxAmount) -> pricing::TaxAmount { pricing::TaxAmount { ..this } }
        fn traits(this: pricing::TaxAmount) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::TaxAmount) -> impl serde::Deserialize<'de> { this }
    }
    mod of_TaxRate { use super::*; use pricing::TaxRate as _;
        fn field_name(this: pricing::TaxRate) { let _: String = this.name; }
        fn field_percent(this: pricing::TaxRate) { let _: rust_decimal::Decimal = this.percent; }
        fn literal(this: pricing::TaxRate) -> pricing::TaxRate { pricing::TaxRate { ..this } }
        fn traits(this: pricing::TaxRate) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::TaxRate) -> impl serde::Deserialize<'de> { this }
    }
    mod of_TaxRounding { use super::*; use pricing::TaxRounding as _;
        fn Line_() -> pricing::TaxRounding { pricing::TaxRounding::Line }
        fn Order_() -> pricing::TaxRounding { pricing::TaxRounding::Order }
        fn traits(this: pricing::TaxRounding) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::TaxRounding) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Tender { use super::*; use pricing::Tender as _;
        fn field_amount(this: pricing::Tender) { let _: rust_decimal::Decimal = this.amount; }
        fn field_tendered(this: pricing::Tender) { let _: rust_decimal::Decimal = this.tendered; }
        fn field_change(this: pricing::Tender) { let _: rust_decimal::Decimal = this.change; }
        fn field_rounding(this: pricing::Tender) { let _: rust_decimal::Decimal = this.rounding; }
        fn field_settles(this: pricing::Tender) { let _: bool = this.settles; }
        fn literal(this: pricing::Tender) -> pricing::Tender { pricing::Tender { ..this } }
        fn traits(this: pricing::Tender) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::Tender) -> impl serde::Deserialize<'de> { this }
    }
    mod of_TenderKind { use super::*; use pricing::TenderKind as _;
        fn Cash_(this: pricing::TenderKind) { if let pricing::TenderKind::Cash(part0) = this { let _: Option<pricing::CashRounding> = part0; } }
        fn Exact_() -> pricing::TenderKind { pricing::TenderKind::Exact }
        fn traits(this: pricing::TenderKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Totals { use super::*; use pricing::Totals as _;
        fn field_lines(this: pricing::Totals) { let _: Vec<pricing::PricedLine> = this.lines; }
        fn field_subtotal(this: pricing::Totals) { let _: rust_decimal::Decimal = this.subtotal; }
        fn field_discount(this: pricing::Totals) { let _: rust_decimal::Decimal = this.discount; }
        fn field_tax(this: pricing::Totals) { let _: rust_decimal::Decimal = this.tax; }
        fn field_total(this: pricing::Totals) { let _: rust_decimal::Decimal = this.total; }
        fn field_pay_now(this: pricing::Totals) { let _: rust_decimal::Decimal = this.pay_now; }
        fn field_taxes(this: pricing::Totals) { let _: Vec<pricing::TaxAmount> = this.taxes; }
        fn literal(this: pricing::Totals) -> pricing::Totals { pricing::Totals { ..this } }
        fn traits(this: pricing::Totals) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn allocate(amount: rust_decimal::Decimal, weights: &[rust_decimal::Decimal], currency: pricing::Currency) -> pricing::Result<Vec<rust_decimal::Decimal>> { pricing::allocate(amount, weights, currency) }
    fn excerpt(text: &str) -> String { pricing::excerpt(text) }
    fn is_percentage(number: rust_decimal::Decimal) -> bool { pricing::is_percentage(number) }
    fn price(basket: &pricing::Basket) -> pricing::Result<pricing::Totals> { pricing::price(basket) }
    fn refund(sold: &pricing::Returnable, already: &pricing::Returnable, quantity: rust_decimal::Decimal, portion: pricing::Portion, currency: pricing::Currency) -> pricing::Result<pricing::Charged> { pricing::refund(sold, already, quantity, portion, currency) }
    fn saturating_sum(amounts: impl IntoIterator<Item = rust_decimal::Decimal>) -> rust_decimal::Decimal { pricing::saturating_sum(amounts) }
    fn spread_deposit(amount: rust_decimal::Decimal, totals: &pricing::Totals, minimums: &[rust_decimal::Decimal], currency: pricing::Currency) -> pricing::Result<Vec<rust_decimal::Decimal>> { pricing::spread_deposit(amount, totals, minimums, currency) }
    fn tender(due: rust_decimal::Decimal, tendered: Option<rust_decimal::Decimal>, kind: pricing::TenderKind) -> pricing::Result<pricing::Tender> { pricing::tender(due, tendered, kind) }
    fn whole_number<T: TryFrom<u64>>(number: rust_decimal::Decimal) -> Option<T> { pricing::whole_number(number) }
}

mod in_pricing_barcode { use super::*;
    mod of_Measure { use super::*; use pricing::barcode::Measure as _;
        fn Weight_(this: pricing::barcode::Measure) { if let pricing::barcode::Measure::Weight(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn Price_(this: pricing::barcode::Measure) { if let pricing::barcode::Measure::Price(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn traits(this: pricing::barcode::Measure) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_ScaleLabel { use super::*; use pricing::barcode::ScaleLabel as _;
        fn field_product_barcode(this: pricing::barcode::ScaleLabel) { let _: String = this.product_barcode; }
        fn field_measure(this: pricing::barcode::ScaleLabel) { let _: pricing::barcode::Measure = this.measure; }
        fn literal(this: pricing::barcode::ScaleLabel) -> pricing::barcode::ScaleLabel { pricing::barcode::ScaleLabel { ..this } }
        fn traits(this: pricing::barcode::ScaleLabel) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_ScaleLabels { use super::*; use pricing::barcode::ScaleLabels as _;
        fn field_weight_prefixes(this: pricing::barcode::ScaleLabels) { let _: Vec<String> = this.weight_prefixes; }
        fn field_price_prefixes(this: pricing::barcode::ScaleLabels) { let _: Vec<String> = this.price_prefixes; }
        fn literal(this: pricing::barcode::ScaleLabels) -> pricing::barcode::ScaleLabels { pricing::barcode::ScaleLabels { ..this } }
        fn read(this: &pricing::barcode::ScaleLabels, code: &str, currency: pricing::Currency) -> Option<pricing::barcode::ScaleLabel> { pricing::barcode::ScaleLabels::read(this, code, currency) }
        fn traits(this: pricing::barcode::ScaleLabels) -> impl Clone + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: pricing::barcode::ScaleLabels) -> impl serde::Deserialize<'de> { this }
    }
    fn is_gtin(code: &str) -> bool { pricing::barcode::is_gtin(code) }
    fn key(code: &str) -> String { pricing::barcode::key(code) }
}

mod in_printing { use super::*;
    mod of_Address { use super::*; use printing::Address as _;
        fn Tcp_(this: printing::Address) { if let printing::Address::Tcp { host, port, .. } = this { let _: String = host; let _: u16 = port; } }
        fn Usb_(this: printing::Address) { if let printing::Address::Usb { vendor, product, serial, .. } = this { let _: u16 = vendor; let _: u16 = product; let _: Option<String> = serial; } }
        fn Serial_(this: printing::Address) { if let printing::Address::Serial { path, baud, flow, .. } = this { let _: String = path; let _: u32 = baud; let _: printing::FlowControl = flow; } }
        fn Spooler_(this: printing::Address) { if let printing::Address::Spooler(part0) = this { let _: String = part0; } }
        fn File_(this: printing::Address) { if let printing::Address::File(part0) = this { let _: std::path::PathBuf = part0; } }
        fn traits(this: printing::Address) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { this }
        fn trait_1(this: String) -> impl From<printing::Address> { this }
        fn trait_2(this: printing::Address) -> impl TryFrom<String, Error = printing::Error> { this }
        fn trait_3(this: printing::Address) -> impl std::str::FromStr<Err = printing::Error> { this }
        fn trait_4<'de>(this: printing::Address) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Charset { use super::*; use printing::Charset as _;
        fn Cp437_() -> printing::Charset { printing::Charset::Cp437 }
        fn Cp737_() -> printing::Charset { printing::Charset::Cp737 }
        fn Cp850_() -> printing::Charset { printing::Charset::Cp850 }
        fn Cp852_() -> printing::Charset { printing::Charset::Cp852 }
        fn Cp857_() -> printing::Charset { printing::Charset::Cp857 }
        fn Cp858_() -> printing::Charset { printing::Charset::Cp858 }
        fn Cp866_() -> printing::Charset { printing::Charset::Cp866 }
        fn Windows1250_() -> printing::Charset { printing::Charset::Windows1250 }
        fn Windows1251_() -> printing::Charset { printing::Charset::Windows1251 }
        fn Windows1252_() -> printing::Charset { printing::Charset::Windows1252 }
        fn Windows1253_() -> printing::Charset { printing::Charset::Windows1253 }
        fn Windows1254_() -> printing::Charset { printing::Charset::Windows1254 }
        fn Windows1257_() -> printing::Charset { printing::Charset::Windows1257 }
        fn traits(this: printing::Charset) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: printing::Charset) -> impl serde::Deserialize<'de> { this }
    }
    mod of_CodePage { use super::*; use printing::CodePage as _;
        fn field_charset(this: printing::CodePage) { let _: printing::Charset = this.charset; }
        fn field_number(this: printing::CodePage) { let _: u8 = this.number; }
        fn literal(this: printing::CodePage) -> printing::CodePage { printing::CodePage { ..this } }
        fn traits(this: printing::CodePage) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: printing::CodePage) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Document { use super::*; use printing::Document as _;
        fn from_rpml(source: &str, profile: &printing::Profile, images: &dyn printing::Images) -> Result<printing::Document, printing::Error> { printing::Document::from_rpml(source, profile, images) }
        fn warnings<'this>(this: &'this printing::Document) -> &'this [String] { printing::Document::warnings(this) }
        fn mark_copy(this: &mut printing::Document) { printing::Document::mark_copy(this); }
        fn to_text(this: &printing::Document) -> String { printing::Document::to_text(this) }
        fn to_escpos(this: &printing::Document) -> Vec<u8> { printing::Document::to_escpos(this) }
        fn to_png(this: &printing::Document) -> Result<Vec<u8>, printing::Error> { printing::Document::to_png(this) }
        fn to_html(this: &printing::Document) -> String { printing::Document::to_html(this) }
        fn to_email_html(this: &printing::Document, title: &str) -> Result<String, printing::Error> { printing::Document::to_email_html(this, title) }
        fn traits(this: printing::Document) -> impl Clone + Send + Sync + std::fmt::Debug { this }
    }
    mod of_DrawerPin { use super::*; use printing::DrawerPin as _;
        fn Two_() -> printing::DrawerPin { printing::DrawerPin::Two }
        fn Five_() -> printing::DrawerPin { printing::DrawerPin::Five }
        fn traits(this: printing::DrawerPin) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1(this: printing::DrawerPin) -> impl TryFrom<u8, Error = printing::Error> { this }
        fn trait_2(this: u8) -> impl From<printing::DrawerPin> { this }
        fn trait_3<'de>(this: printing::DrawerPin) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Error { use super::*; use printing::Error as _;
        fn Profile_(this: printing::Error) { if let printing::Error::Profile(part0) = this { let _: String = part0; } }
        fn Markup_(this: printing::Error) { if let printing::Error::Markup { line, reason, .. } = this { let _: usize = line; let _: String = reason; } }
        fn TooLarge_(this: printing::Error) { if let printing::Error::TooLarge(part0) = this { let _: &'static str = part0; } }
        fn Image_(this: printing::Error) { if let printing::Error::Image(part0) = this { let _: String = part0; } }
        fn NoFont_() -> printing::Error { printing::Error::NoFont }
        fn Address_(this: printing::Error) { if let printing::Error::Address(part0) = this { let _: String = part0; } }
        fn traits(this: printing::Error) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Fault { use super::*; use printing::Fault as _;
        fn Unreachable_() -> printing::Fault { printing::Fault::Unreachable }
        fn NotAllowed_() -> printing::Fault { printing::Fault::NotAllowed }
        fn Busy_() -> printing::Fault { printing::Fault::Busy }
        fn PaperOut_() -> printing::Fault { printing::Fault::PaperOut }
        fn CoverOpen_() -> printing::Fault { printing::Fault::CoverOpen }
        fn Paused_() -> printing::Fault { printing::Fault::Paused }
        fn Jammed_() -> printing::Fault { printing::Fault::Jammed }
        fn TimedOut_() -> printing::Fault { printing::Fault::TimedOut }
        fn ConnectionLost_() -> printing::Fault { printing::Fault::ConnectionLost }
        fn Refused_() -> printing::Fault { printing::Fault::Refused }
        fn code(this: printing::Fault) -> &'static str { printing::Fault::code(this) }
        fn sentence(this: printing::Fault) -> &'static str { printing::Fault::sentence(this) }
        fn traits(this: printing::Fault) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_FlowControl { use super::*; use printing::FlowControl as _;
        fn None_() -> printing::FlowControl { printing::FlowControl::None }
        fn Hardware_() -> printing::FlowControl { printing::FlowControl::Hardware }
        fn Software_() -> printing::FlowControl { printing::FlowControl::Software }
        fn traits(this: printing::FlowControl) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash { this }
    }
    mod of_Images { use super::*; use printing::Images as _;
        struct Full;
        impl printing::Images for Full {
            fn get(self: &Self, src: &str) -> Option<Vec<u8>> { loop {} }
        }
        struct Least;
        impl printing::Images for Least {
            fn get(self: &Self, src: &str) -> Option<Vec<u8>> { loop {} }
        }
    }
    mod of_NoImages { use super::*; use printing::NoImages as _;
        fn literal(this: printing::NoImages) -> printing::NoImages { printing::NoImages }
        fn traits(this: printing::NoImages) -> impl Clone + Copy + Default + Send + Sync + printing::Images + std::fmt::Debug { this }
    }
    mod of_Profile { use super::*; use printing::Profile as _;
        fn field_columns(this: printing::Profile) { let _: usize = this.columns; }
        fn field_dots(this: printing::Profile) { let _: usize = this.dots; }
        fn field_drawer_pin(this: printing::Profile) { let _: printing::DrawerPin = this.drawer_pin; }
        fn field_code_pages(this: printing::Profile) { let _: Vec<printing::CodePage> = this.code_pages; }
        fn field_draw_codes(this: printing::Profile) { let _: bool = this.draw_codes; }
        fn literal(this: printing::Profile) -> printing::Profile { printing::Profile { ..this } }
        fn mm58() -> printing::Profile { printing::Profile::mm58() }
        fn mm80() -> printing::Profile { printing::Profile::mm80() }
        fn for_columns(columns: usize) -> Result<printing::Profile, printing::Error> { printing::Profile::for_columns(columns) }
        fn check(this: &printing::Profile) -> Result<(), printing::Error> { printing::Profile::check(this) }
        fn traits(this: printing::Profile) -> impl Clone + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: printing::Profile) -> impl serde::Deserialize<'de> where printing::Profile: Default { this }
    }
    mod of_SendError { use super::*; use printing::SendError as _;
        fn field_fault(this: printing::SendError) { let _: printing::Fault = this.fault; }
        fn field_may_have_printed(this: printing::SendError) { let _: bool = this.may_have_printed; }
        fn field_detail(this: printing::SendError) { let _: String = this.detail; }
        fn traits(this: printing::SendError) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Status { use super::*; use printing::Status as _;
        fn field_answered(this: printing::Status) { let _: bool = this.answered; }
        fn field_paper_out(this: printing::Status) { let _: bool = this.paper_out; }
        fn field_paper_low(this: printing::Status) { let _: bool = this.paper_low; }
        fn field_cover_open(this: printing::Status) { let _: bool = this.cover_open; }
        fn field_paused(this: printing::Status) { let _: bool = this.paused; }
        fn field_error(this: printing::Status) { let _: bool = this.error; }
        fn fault(this: &printing::Status) -> Option<printing::Fault> { printing::Status::fault(this) }
        fn traits(this: printing::Status) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Timeouts { use super::*; use printing::Timeouts as _;
        fn field_connect(this: printing::Timeouts) { let _: std::time::Duration = this.connect; }
        fn field_write(this: printing::Timeouts) { let _: std::time::Duration = this.write; }
        fn field_status(this: printing::Timeouts) { let _: std::time::Duration = this.status; }
        fn literal(this: printing::Timeouts) -> printing::Timeouts { printing::Timeouts { ..this } }
        fn traits(this: printing::Timeouts) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn check_image(bytes: &[u8]) -> Result<(), printing::Error> { printing::check_image(bytes) }
    fn drawer_kick(profile: &printing::Profile) -> Vec<u8> { printing::drawer_kick(profile) }
    fn image_sources(source: &str) -> Vec<String> { printing::image_sources(source) }
    fn label_status(address: &printing::Address) -> Result<printing::Status, printing::SendError> { printing::label_status(address) }
    fn open_drawer(address: &printing::Address, profile: &printing::Profile, timeouts: &printing::Timeouts) -> Result<(), printing::SendError> { printing::open_drawer(address, profile, timeouts) }
    fn qr_svg(data: &str) -> Result<String, printing::Error> { printing::qr_svg(data) }
    fn send(address: &printing::Address, bytes: &[u8], timeouts: &printing::Timeouts) -> Result<(), printing::SendError> { printing::send(address, bytes, timeouts) }
    fn status(address: &printing::Address) -> Result<printing::Status, printing::SendError> { printing::status(address) }
}

mod in_printing_discover { use super::*;
    mod of_Found { use super::*; use printing::discover::Found as _;
        fn field_name(this: printing::discover::Found) { let _: String = this.name; }
        fn field_address(this: printing::discover::Found) { let _: printing::Address = this.address; }
        fn traits(this: printing::discover::Found) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    fn network(wait: std::time::Duration) -> std::io::Result<Vec<printing::discover::Found>> { printing::discover::network(wait) }
    fn serial() -> Vec<printing::discover::Found> { printing::discover::serial() }
    fn spooler() -> Vec<printing::discover::Found> { printing::discover::spooler() }
    fn usb() -> Vec<printing::discover::Found> { printing::discover::usb() }
}

mod in_printing_pdf { use super::*;
    mod of_Paper { use super::*; use printing::pdf::Paper as _;
        fn A4_() -> printing::pdf::Paper { printing::pdf::Paper::A4 }
        fn Letter_() -> printing::pdf::Paper { printing::pdf::Paper::Letter }
        fn traits(this: printing::pdf::Paper) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1(this: printing::pdf::Paper) -> impl std::str::FromStr<Err = printing::Error> { this }
        fn trait_2<'de>(this: printing::pdf::Paper) -> impl serde::Deserialize<'de> { this }
    }
    fn from_html(html: &str, paper: printing::pdf::Paper, images: &dyn printing::Images) -> Result<Vec<u8>, printing::Error> { printing::pdf::from_html(html, paper, images) }
    fn image_sources(html: &str) -> Vec<String> { printing::pdf::image_sources(html) }
}

mod in_printing_rpml { use super::*;
    fn escape(value: &str) -> std::borrow::Cow<'_, str> { printing::rpml::escape(value) }
    fn image_sources(source: &str) -> Vec<String> { printing::rpml::image_sources(source) }
}

mod in_printing_zpl { use super::*;
    fn escape(value: &str) -> std::borrow::Cow<'_, str> { printing::zpl::escape(value) }
    fn finish(rendered: &str) -> Vec<u8> { printing::zpl::finish(rendered) }
}

mod in_salesforce { use super::*;
    mod of_BrowserSignIn { use super::*; use salesforce::BrowserSignIn as _;
        fn url<'this>(this: &'this salesforce::BrowserSignIn) -> &'this str { salesforce::BrowserSignIn::url(this) }
        fn wait(this: salesforce::BrowserSignIn, is_cancelled: impl Fn() -> bool) -> salesforce::Result<salesforce::SignIn> { salesforce::BrowserSignIn::wait(this, is_cancelled) }
        fn traits(this: salesforce::BrowserSignIn) -> impl Send + Sync { this }
    }
    mod of_Connection { use super::*; use salesforce::Connection as _;
        fn Standalone_() -> salesforce::Connection { salesforce::Connection::Standalone }
        fn Disconnected_() -> salesforce::Connection { salesforce::Connection::Disconnected }
        fn Online_() -> salesforce::Connection { salesforce::Connection::Online }
        fn Offline_() -> salesforce::Connection { salesforce::Connection::Offline }
        fn SignedOut_() -> salesforce::Connection { salesforce::Connection::SignedOut }
        fn Failing_() -> salesforce::Connection { salesforce::Connection::Failing }
        fn traits(this: salesforce::Connection) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: salesforce::Connection) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Email { use super::*; use salesforce::Email as _;
        fn field_to<'a>(this: salesforce::Email<'a>) { let _: &'a str = this.to; }
        fn field_subject<'a>(this: salesforce::Email<'a>) { let _: &'a str = this.subject; }
        fn field_body<'a>(this: salesforce::Email<'a>) { let _: &'a str = this.body; }
        fn field_is_html<'a>(this: salesforce::Email<'a>) { let _: bool = this.is_html; }
        fn literal<'a>(this: salesforce::Email<'a>) -> salesforce::Email<'a> { salesforce::Email { ..this } }
        fn traits<'a>(this: salesforce::Email<'a>) -> impl Clone + Copy + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Error { use super::*; use salesforce::Error as _;
        fn NotConnected_() -> salesforce::Error { salesforce::Error::NotConnected }
        fn Offline_(this: salesforce::Error) { if let salesforce::Error::Offline(part0) = this { let _: String = part0; } }
        fn Busy_(this: salesforce::Error) { if let salesforce::Error::Busy(part0) = this { let _: String = part0; } }
        fn SignedOut_(this: salesforce::Error) { if let salesforce::Error::SignedOut(part0) = this { let _: String = part0; } }
        fn Refused_(this: salesforce::Error) { if let salesforce::Error::Refused(part0) = this { let _: salesforce::Refusal = part0; } }
        fn WouldReplace_(this: salesforce::Error) { if let salesforce::Error::WouldReplace(part0) = this { let _: String = part0; } }
        fn Invalid_(this: salesforce::Error) { if let salesforce::Error::Invalid(part0) = this { let _: String = part0; } }
        fn Mapping_(this: salesforce::Error) { if let salesforce::Error::Mapping(part0) = this { let _: String = part0; } }
        fn Secrets_(this: salesforce::Error) { if let salesforce::Error::Secrets(part0) = this { let _: String = part0; } }
        fn Stopped_() -> salesforce::Error { salesforce::Error::Stopped }
        fn Internal_() -> salesforce::Error { salesforce::Error::Internal }
        fn Store_(this: salesforce::Error) { if let salesforce::Error::Store(part0) = this { let _: store::Error = part0; } }
        fn is_transient(this: &salesforce::Error) -> bool { salesforce::Error::is_transient(this) }
        fn traits(this: salesforce::Error) -> impl Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
        fn trait_1(this: salesforce::Error) -> impl From<salesforce::Refusal> { this }
        fn trait_2(this: salesforce::Error) -> impl From<store::Error> { this }
    }
    mod of_Finding { use super::*; use salesforce::Finding as _;
        fn field_is_error(this: salesforce::Finding) { let _: bool = this.is_error; }
        fn field_subject(this: salesforce::Finding) { let _: String = this.subject; }
        fn field_problem(this: salesforce::Finding) { let _: String = this.problem; }
        fn field_effect(this: salesforce::Finding) { let _: String = this.effect; }
        fn traits(this: salesforce::Finding) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Joining { use super::*; use salesforce::Joining as _;
        fn Keeps_() -> salesforce::Joining { salesforce::Joining::Keeps }
        fn ReplacesDemo_() -> salesforce::Joining { salesforce::Joining::ReplacesDemo }
        fn Replaces_(this: salesforce::Joining) { if let salesforce::Joining::Replaces(part0) = this { let _: String = part0; } }
        fn traits(this: salesforce::Joining) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Link { use super::*; use salesforce::Link as _;
        fn field_url(this: salesforce::Link) { let _: String = this.url; }
        fn field_client_id(this: salesforce::Link) { let _: String = this.client_id; }
        fn field_org_id(this: salesforce::Link) { let _: String = this.org_id; }
        fn field_is_connected(this: salesforce::Link) { let _: bool = this.is_connected; }
        fn read(db: &store::Db<'_>) -> salesforce::Result<Option<salesforce::Link>> { salesforce::Link::read(db) }
        fn sever(tx: &store::Tx<'_>) -> salesforce::Result<salesforce::Link> { salesforce::Link::sever(tx) }
        fn traits(this: salesforce::Link) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: salesforce::Link) -> impl serde::Deserialize<'de> { this }
    }
    fn MAPPING_FILE() { let _: &'static str = salesforce::MAPPING_FILE; }
    mod of_Mendable { use super::*; use salesforce::Mendable as _;
        fn field_object(this: salesforce::Mendable) { let _: String = this.object; }
        fn field_sc_id(this: salesforce::Mendable) { let _: String = this.sc_id; }
        fn field_field(this: salesforce::Mendable) { let _: String = this.field; }
        fn field_label(this: salesforce::Mendable) { let _: String = this.label; }
        fn field_value(this: salesforce::Mendable) { let _: String = this.value; }
        fn field_is_link(this: salesforce::Mendable) { let _: bool = this.is_link; }
        fn traits(this: salesforce::Mendable) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_ObjectState { use super::*; use salesforce::ObjectState as _;
        fn Waiting_() -> salesforce::ObjectState { salesforce::ObjectState::Waiting }
        fn Syncing_() -> salesforce::ObjectState { salesforce::ObjectState::Syncing }
        fn Paused_() -> salesforce::ObjectState { salesforce::ObjectState::Paused }
        fn Synced_() -> salesforce::ObjectState { salesforce::ObjectState::Synced }
        fn Failed_() -> salesforce::ObjectState { salesforce::ObjectState::Failed }
        fn traits(this: salesforce::ObjectState) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_ObjectStatus { use super::*; use salesforce::ObjectStatus as _;
        fn field_name(this: salesforce::ObjectStatus) { let _: String = this.name; }
        fn field_label(this: salesforce::ObjectStatus) { let _: String = this.label; }
        fn field_state(this: salesforce::ObjectStatus) { let _: salesforce::ObjectState = this.state; }
        fn field_count(this: salesforce::ObjectStatus) { let _: usize = this.count; }
        fn field_done(this: salesforce::ObjectStatus) { let _: Option<u64> = this.done; }
        fn field_total(this: salesforce::ObjectStatus) { let _: Option<u64> = this.total; }
        fn field_last_sync(this: salesforce::ObjectStatus) { let _: Option<jiff::Timestamp> = this.last_sync; }
        fn field_problem(this: salesforce::ObjectStatus) { let _: Option<String> = this.problem; }
        fn all(db: &store::Db<'_>) -> salesforce::Result<Vec<salesforce::ObjectStatus>> { salesforce::ObjectStatus::all(db) }
        fn traits(this: salesforce::ObjectStatus) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Options { use super::*; use salesforce::Options as _;
        fn field_clock(this: salesforce::Options) { let _: std::sync::Arc<dyn Fn() -> jiff::Timestamp + Send + Sync> = this.clock; }
        fn field_jitter(this: salesforce::Options) { let _: std::sync::Arc<dyn Fn() -> u64 + Send + Sync> = this.jitter; }
        fn field_on_change(this: salesforce::Options) { let _: std::sync::Arc<dyn Fn() + Send + Sync> = this.on_change; }
        fn field_on_arrival(this: salesforce::Options) { let _: fn(&store::Tx<'_>, &store::Record) -> store::Result<()> = this.on_arrival; }
        fn literal(this: salesforce::Options) -> salesforce::Options { salesforce::Options { ..this } }
        fn traits(this: salesforce::Options) -> impl Clone + Send + Sync { this }
    }
    mod of_Overwritten { use super::*; use salesforce::Overwritten as _;
        fn field_at(this: salesforce::Overwritten) { let _: jiff::Timestamp = this.at; }
        fn field_object(this: salesforce::Overwritten) { let _: String = this.object; }
        fn field_record(this: salesforce::Overwritten) { let _: String = this.record; }
        fn field_field(this: salesforce::Overwritten) { let _: String = this.field; }
        fn field_lost(this: salesforce::Overwritten) { let _: String = this.lost; }
        fn field_kept(this: salesforce::Overwritten) { let _: String = this.kept; }
        fn all(db: &store::Db<'_>) -> salesforce::Result<Vec<salesforce::Overwritten>> { salesforce::Overwritten::all(db) }
        fn clear(tx: &store::Tx<'_>) -> salesforce::Result<()> { salesforce::Overwritten::clear(tx) }
        fn traits(this: salesforce::Overwritten) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: salesforce::Overwritten) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Parked { use super::*; use salesforce::Parked as _;
        fn get(db: &store::Db<'_>, row: i64) -> salesforce::Result<salesforce::Parked> { salesforce::Parked::get(db, row) }
        fn item<'this>(this: &'this salesforce::Parked) -> &'this store::OutboxItem { salesforce::Parked::item(this) }
        fn can_discard(this: &salesforce::Parked) -> bool { salesforce::Parked::can_discard(this) }
        fn mendable(this: &salesforce::Parked, db: &store::Db<'_>) -> salesforce::Result<Vec<salesforce::Mendable>> { salesforce::Parked::mendable(this, db) }
        fn mend(this: &mut salesforce::Parked, tx: &store::Tx<'_>, target: &salesforce::Mendable, text: &str) -> salesforce::Result<()> { salesforce::Parked::mend(this, tx, target, text) }
        fn retry(this: salesforce::Parked, tx: &store::Tx<'_>) -> salesforce::Result<()> { salesforce::Parked::retry(this, tx) }
        fn retry_all(tx: &store::Tx<'_>) -> salesforce::Result<usize> { salesforce::Parked::retry_all(tx) }
        fn discard(this: salesforce::Parked, tx: &store::Tx<'_>) -> salesforce::Result<()> { salesforce::Parked::discard(this, tx) }
        fn traits(this: salesforce::Parked) -> impl Send + Sync { this }
    }
    mod of_Refusal { use super::*; use salesforce::Refusal as _;
        fn field_code(this: salesforce::Refusal) { let _: String = this.code; }
        fn field_message(this: salesforce::Refusal) { let _: String = this.message; }
        fn traits(this: salesforce::Refusal) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
        fn trait_1(this: salesforce::Error) -> impl From<salesforce::Refusal> { this }
    }
    mod of_Register { use super::*; use salesforce::Register as _;
        fn id<'this>(this: &'this salesforce::Register) -> &'this str { salesforce::Register::id(this) }
        fn name<'this>(this: &'this salesforce::Register) -> &'this str { salesforce::Register::name(this) }
        fn outlet<'this>(this: &'this salesforce::Register) -> &'this str { salesforce::Register::outlet(this) }
        fn is(this: &salesforce::Register, record: &store::Record) -> bool { salesforce::Register::is(this, record) }
        fn full_name(this: &salesforce::Register) -> String { salesforce::Register::full_name(this) }
        fn traits(this: salesforce::Register) -> impl Clone + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Remote { use super::*; use salesforce::Remote as _;
        fn follow_schedule(this: &salesforce::Remote) { salesforce::Remote::follow_schedule(this); }
        fn wake(this: &salesforce::Remote) { salesforce::Remote::wake(this); }
        fn sync_now(this: &salesforce::Remote) { salesforce::Remote::sync_now(this); }
        fn wait(this: &salesforce::Remote) { salesforce::Remote::wait(this); }
        fn traits(this: salesforce::Remote) -> impl Clone + Send + Sync { this }
    }
    mod of_Rescued { use super::*; use salesforce::Rescued as _;
        fn field_kept(this: salesforce::Rescued) { let _: u32 = this.kept; }
        fn field_left(this: salesforce::Rescued) { let _: u32 = this.left; }
        fn traits(this: salesforce::Rescued) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn Result_<T, E>(this: salesforce::Result<T, E>) -> Result<T, E> { this }
    mod of_Salesforce { use super::*; use salesforce::Salesforce as _;
        fn new(store: store::Store, options: salesforce::Options) -> salesforce::Salesforce { salesforce::Salesforce::new(store, options) }
        fn sign_in(this: &salesforce::Salesforce, url: &str, client_id: &str, client_secret: &str) -> salesforce::Result<salesforce::SignIn> { salesforce::Salesforce::sign_in(this, url, client_id, client_secret) }
        fn sign_in_with_browser(this: &salesforce::Salesforce, url: &str, client_id: &str) -> salesforce::Result<salesforce::BrowserSignIn> { salesforce::Salesforce::sign_in_with_browser(this, url, client_id) }
        fn connect(this: &salesforce::Salesforce, sign_in: &salesforce::SignIn, register: &salesforce::Register, may_replace: bool) -> salesforce::Result<Option<std::path::PathBuf>> { salesforce::Salesforce::connect(this, sign_in, register, may_replace) }
        fn disconnect(this: &salesforce::Salesforce) -> salesforce::Result<()> { salesforce::Salesforce::disconnect(this) }
        fn check(this: &salesforce::Salesforce) -> salesforce::Result<Vec<salesforce::Finding>> { salesforce::Salesforce::check(this) }
        fn sync(this: &salesforce::Salesforce) -> salesforce::Result<salesforce::Synced> { salesforce::Salesforce::sync(this) }
        fn sync_if_due(this: &salesforce::Salesforce) -> Option<salesforce::Result<salesforce::Synced>> { salesforce::Salesforce::sync_if_due(this) }
        fn send_email(this: &salesforce::Salesforce, email: &salesforce::Email<'_>) -> salesforce::Result<()> { salesforce::Salesforce::send_email(this, email) }
        fn traits(this: salesforce::Salesforce) -> impl Clone + Send + Sync { this }
    }
    mod of_SignIn { use super::*; use salesforce::SignIn as _;
        fn registers<'this>(this: &'this salesforce::SignIn) -> &'this [salesforce::Register] { salesforce::SignIn::registers(this) }
        fn register<'this>(this: &'this salesforce::SignIn, name: Option<&str>) -> salesforce::Result<&'this salesforce::Register> { salesforce::SignIn::register(this, name) }
        fn joining(this: &salesforce::SignIn, db: &store::Db<'_>) -> salesforce::Result<salesforce::Joining> { salesforce::SignIn::joining(this, db) }
        fn traits(this: salesforce::SignIn) -> impl Send + Sync { this }
    }
    mod of_Status { use super::*; use salesforce::Status as _;
        fn field_connection(this: salesforce::Status) { let _: salesforce::Connection = this.connection; }
        fn field_problem(this: salesforce::Status) { let _: Option<String> = this.problem; }
        fn field_in_first_sync(this: salesforce::Status) { let _: bool = this.in_first_sync; }
        fn field_unsent(this: salesforce::Status) { let _: u32 = this.unsent; }
        fn field_unsent_sales(this: salesforce::Status) { let _: u32 = this.unsent_sales; }
        fn field_parked(this: salesforce::Status) { let _: u32 = this.parked; }
        fn field_last_sync(this: salesforce::Status) { let _: Option<jiff::Timestamp> = this.last_sync; }
        fn field_api_usage_percent(this: salesforce::Status) { let _: Option<u32> = this.api_usage_percent; }
        fn read(db: &store::Db<'_>) -> salesforce::Result<salesforce::Status> { salesforce::Status::read(db) }
        fn traits(this: salesforce::Status) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Synced { use super::*; use salesforce::Synced as _;
        fn field_sent(this: salesforce::Synced) { let _: usize = this.sent; }
        fn field_received(this: salesforce::Synced) { let _: usize = this.received; }
        fn traits(this: salesforce::Synced) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Vault { use super::*; use salesforce::Vault as _;
        fn named(name: &str, folder: &std::path::Path, use_keychain: bool) -> salesforce::Vault { salesforce::Vault::named(name, folder, use_keychain) }
        fn load_as<T: serde::de::DeserializeOwned>(this: &salesforce::Vault) -> salesforce::Result<Option<T>> { salesforce::Vault::load_as(this) }
        fn save(this: &salesforce::Vault, secrets: &impl serde::Serialize) -> salesforce::Result<()> { salesforce::Vault::save(this, secrets) }
        fn clear(this: &salesforce::Vault) -> salesforce::Result<()> { salesforce::Vault::clear(this) }
        fn traits(this: salesforce::Vault) -> impl Send + Sync { this }
    }
    mod of_Worker { use super::*; use salesforce::Worker as _;
        fn start(salesforce: &salesforce::Salesforce) -> std::io::Result<salesforce::Worker> { salesforce::Worker::start(salesforce) }
        fn remote<'this>(this: &'this salesforce::Worker) -> &'this salesforce::Remote { salesforce::Worker::remote(this) }
        fn traits(this: salesforce::Worker) -> impl Send + Sync { this }
    }
    fn download(address: &str) -> salesforce::Result<Vec<u8>> { salesforce::download(address) }
    fn is_still_arriving(db: &store::Db<'_>, order: &store::Record) -> salesforce::Result<bool> { salesforce::is_still_arriving(db, order) }
    fn pause(tx: &store::Tx<'_>, object: Option<&str>) -> salesforce::Result<()> { salesforce::pause(tx, object) }
    fn pull_first(tx: &store::Tx<'_>) -> salesforce::Result<()> { salesforce::pull_first(tx) }
    fn reload(tx: &store::Tx<'_>, object: Option<&str>) -> salesforce::Result<()> { salesforce::reload(tx, object) }
    fn rescue_unsent(tx: &store::Tx<'_>, folder: &std::path::Path) -> salesforce::Result<salesforce::Rescued> { salesforce::rescue_unsent(tx, folder) }
    fn resume(tx: &store::Tx<'_>, object: Option<&str>) -> salesforce::Result<()> { salesforce::resume(tx, object) }
}

mod in_standin_org { use super::*;
    mod of_Config { use super::*; use standin::org::Config as _;
        fn field_port(this: standin::org::Config) { let _: u16 = this.port; }
        fn field_demo(this: standin::org::Config) { let _: bool = this.demo; }
        fn field_generated_products(this: standin::org::Config) { let _: usize = this.generated_products; }
        fn field_clock(this: standin::org::Config) { let _: Option<jiff::Timestamp> = this.clock; }
        fn field_org_id(this: standin::org::Config) { let _: String = this.org_id; }
        fn field_client_id(this: standin::org::Config) { let _: String = this.client_id; }
        fn field_client_secret(this: standin::org::Config) { let _: String = this.client_secret; }
        fn field_callbacks(this: standin::org::Config) { let _: Vec<String> = this.callbacks; }
        fn field_query_log(this: standin::org::Config) { let _: Option<std::path::PathBuf> = this.query_log; }
        fn field_settings(this: standin::org::Config) { let _: standin::org::Settings = this.settings; }
        fn literal(this: standin::org::Config) -> standin::org::Config { standin::org::Config { ..this } }
        fn demo() -> standin::org::Config { standin::org::Config::demo() }
        fn traits(this: standin::org::Config) -> impl Clone + Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Email { use super::*; use standin::org::Email as _;
        fn field_to(this: standin::org::Email) { let _: Vec<String> = this.to; }
        fn field_subject(this: standin::org::Email) { let _: String = this.subject; }
        fn field_body(this: standin::org::Email) { let _: String = this.body; }
        fn field_rich(this: standin::org::Email) { let _: bool = this.rich; }
        fn literal(this: standin::org::Email) -> standin::org::Email { standin::org::Email { ..this } }
        fn traits(this: standin::org::Email) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Fault { use super::*; use standin::org::Fault as _;
        fn DroppedRequest_() -> standin::org::Fault { standin::org::Fault::DroppedRequest }
        fn Unavailable_() -> standin::org::Fault { standin::org::Fault::Unavailable }
        fn HtmlPage_() -> standin::org::Fault { standin::org::Fault::HtmlPage }
        fn LostReply_() -> standin::org::Fault { standin::org::Fault::LostReply }
        fn GatewayTimeout_() -> standin::org::Fault { standin::org::Fault::GatewayTimeout }
        fn Straggler_() -> standin::org::Fault { standin::org::Fault::Straggler }
        fn RowLock_() -> standin::org::Fault { standin::org::Fault::RowLock }
        fn LateCommit_(this: standin::org::Fault) { if let standin::org::Fault::LateCommit(part0) = this { let _: std::time::Duration = part0; } }
        fn ShortPage_() -> standin::org::Fault { standin::org::Fault::ShortPage }
        fn traits(this: standin::org::Fault) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Org { use super::*; use standin::org::Org as _;
        fn insert(this: &standin::org::Org, object: &str, fields: serde_json::Value) -> Result<String, standin::org::OrgError> { standin::org::Org::insert(this, object, fields) }
        fn load(this: &standin::org::Org, records: &serde_json::Value) -> Result<(), standin::org::OrgError> { standin::org::Org::load(this, records) }
        fn update(this: &standin::org::Org, object: &str, name: &str, fields: serde_json::Value) -> Result<(), standin::org::OrgError> { standin::org::Org::update(this, object, name, fields) }
        fn delete(this: &standin::org::Org, object: &str, name: &str) -> Result<(), standin::org::OrgError> { standin::org::Org::delete(this, object, name) }
        fn hard_delete(this: &standin::org::Org, object: &str, name: &str) -> Result<(), standin::org::OrgError> { standin::org::Org::hard_delete(this, object, name) }
        fn undelete(this: &standin::org::Org, object: &str, id: &str) -> Result<(), standin::org::OrgError> { standin::org::Org::undelete(this, object, id) }
        fn commit_late<T>(this: &standin::org::Org, by: std::time::Duration, work: impl FnOnce() -> T) -> T { standin::org::Org::commit_late(this, by, work) }
        fn get(this: &standin::org::Org, object: &str, name: &str) -> Result<serde_json::Value, standin::org::OrgError> { standin::org::Org::get(this, object, name) }
        fn records(this: &standin::org::Org, object: &str) -> Result<Vec<serde_json::Value>, standin::org::OrgError> { standin::org::Org::records(this, object) }
        fn query(this: &standin::org::Org, text: &str) -> Result<Vec<serde_json::Value>, standin::org::OrgError> { standin::org::Org::query(this, text) }
        fn add_object(this: &standin::org::Org, object: &str, fields: &[&str]) -> Result<(), standin::org::OrgError> { standin::org::Org::add_object(this, object, fields) }
        fn add_field(this: &standin::org::Org, object: &str, field: &str) -> Result<(), standin::org::OrgError> { standin::org::Org::add_field(this, object, field) }
        fn permit(this: &standin::org::Org, name: &str, permission: standin::org::Permission) -> Result<(), standin::org::OrgError> { standin::org::Org::permit(this, name, permission) }
        fn add_rule(this: &standin::org::Org, object: &str, message: &str, rejects: impl Fn(&serde_json::Value) -> bool + Send + 'static) -> Result<(), standin::org::OrgError> { standin::org::Org::add_rule(this, object, message, rejects) }
        fn clear_rules(this: &standin::org::Org) { standin::org::Org::clear_rules(this); }
        fn now(this: &standin::org::Org) -> jiff::Timestamp { standin::org::Org::now(this) }
        fn set_clock(this: &standin::org::Org, to: jiff::Timestamp) { standin::org::Org::set_clock(this, to); }
        fn advance_clock(this: &standin::org::Org, by: std::time::Duration) { standin::org::Org::advance_clock(this, by); }
        fn configure(this: &standin::org::Org, change: impl FnOnce(&mut standin::org::Settings)) { standin::org::Org::configure(this, change); }
        fn access_token(this: &standin::org::Org) -> String { standin::org::Org::access_token(this) }
        fn expire_tokens(this: &standin::org::Org) { standin::org::Org::expire_tokens(this); }
        fn revoke_tokens(this: &standin::org::Org) { standin::org::Org::revoke_tokens(this); }
        fn spend_allowance(this: &standin::org::Org, calls: usize) { standin::org::Org::spend_allowance(this, calls); }
        fn api_calls(this: &standin::org::Org) -> usize { standin::org::Org::api_calls(this) }
        fn call_log(this: &standin::org::Org) -> Vec<String> { standin::org::Org::call_log(this) }
        fn queries(this: &standin::org::Org) -> Vec<String> { standin::org::Org::queries(this) }
        fn emails(this: &standin::org::Org) -> Vec<standin::org::Email> { standin::org::Org::emails(this) }
        fn inject(this: &standin::org::Org, fault: standin::org::Fault) { standin::org::Org::inject(this, fault); }
        fn inject_at(this: &standin::org::Org, url_part: &str, fault: standin::org::Fault) { standin::org::Org::inject_at(this, url_part, fault); }
        fn inject_randomly(this: &standin::org::Org, seed: u64, rates: &[(standin::org::Fault, f64)]) { standin::org::Org::inject_randomly(this, seed, rates); }
        fn partition(this: &standin::org::Org, partitioned: bool) { standin::org::Org::partition(this, partitioned); }
        fn heal(this: &standin::org::Org) { standin::org::Org::heal(this); }
        fn faults_fired(this: &standin::org::Org) -> Vec<standin::org::Fault> { standin::org::Org::faults_fired(this) }
        fn start(config: standin::org::Config) -> std::io::Result<standin::org::Org> { standin::org::Org::start(config) }
        fn url<'this>(this: &'this standin::org::Org) -> &'this str { standin::org::Org::url(this) }
        fn traits(this: standin::org::Org) -> impl Send + Sync { this }
    }
    mod of_OrgError { use super::*; use standin::org::OrgError as _;
        fn field_code(this: standin::org::OrgError) { let _: &'static str = this.code; }
        fn field_message(this: standin::org::OrgError) { let _: String = this.message; }
        fn field_fields(this: standin::org::OrgError) { let _: Vec<String> = this.fields; }
        fn traits(this: standin::org::OrgError) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Permission { use super::*; use standin::org::Permission as _;
        fn Edit_() -> standin::org::Permission { standin::org::Permission::Edit }
        fn ReadOnly_() -> standin::org::Permission { standin::org::Permission::ReadOnly }
        fn Hidden_() -> standin::org::Permission { standin::org::Permission::Hidden }
        fn traits(this: standin::org::Permission) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Settings { use super::*; use standin::org::Settings as _;
        fn field_negative_quantities(this: standin::org::Settings) { let _: bool = this.negative_quantities; }
        fn field_zero_quantities(this: standin::org::Settings) { let _: bool = this.zero_quantities; }
        fn field_allowance(this: standin::org::Settings) { let _: usize = this.allowance; }
        fn field_token_lifetime(this: standin::org::Settings) { let _: std::time::Duration = this.token_lifetime; }
        fn field_rotate_refresh_tokens(this: standin::org::Settings) { let _: bool = this.rotate_refresh_tokens; }
        fn field_longest_page(this: standin::org::Settings) { let _: usize = this.longest_page; }
        fn field_duplicate_contact_rule(this: standin::org::Settings) { let _: bool = this.duplicate_contact_rule; }
        fn field_replication_lag(this: standin::org::Settings) { let _: std::time::Duration = this.replication_lag; }
        fn field_round_to_scale(this: standin::org::Settings) { let _: bool = this.round_to_scale; }
        fn field_exponent_numbers(this: standin::org::Settings) { let _: bool = this.exponent_numbers; }
        fn field_trim_text(this: standin::org::Settings) { let _: bool = this.trim_text; }
        fn field_restricted_picklists(this: standin::org::Settings) { let _: bool = this.restricted_picklists; }
        fn field_refuse_unchanged_create_only(this: standin::org::Settings) { let _: bool = this.refuse_unchanged_create_only; }
        fn field_refuse_key_in_body(this: standin::org::Settings) { let _: bool = this.refuse_key_in_body; }
        fn field_refuse_inactive_entries(this: standin::org::Settings) { let _: bool = this.refuse_inactive_entries; }
        fn field_upsert_ignores_bin(this: standin::org::Settings) { let _: bool = this.upsert_ignores_bin; }
        fn field_deletes_move_stamp(this: standin::org::Settings) { let _: bool = this.deletes_move_stamp; }
        fn field_cleared_lookups_move_stamp(this: standin::org::Settings) { let _: bool = this.cleared_lookups_move_stamp; }
        fn field_locators_die_with_session(this: standin::org::Settings) { let _: bool = this.locators_die_with_session; }
        fn field_reorder_graph_nodes(this: standin::org::Settings) { let _: bool = this.reorder_graph_nodes; }
        fn field_row_lock_status(this: standin::org::Settings) { let _: u16 = this.row_lock_status; }
        fn literal(this: standin::org::Settings) -> standin::org::Settings { standin::org::Settings { ..this } }
        fn traits(this: standin::org::Settings) -> impl Clone + Default + Send + Sync + std::fmt::Debug { this }
    }
}

mod in_standin_org_cli { use super::*;
    mod of_Args { use super::*; use standin::org::cli::Args as _;
        fn traits(this: standin::org::cli::Args) -> impl Send + Sync { this }
    }
    fn run(args: standin::org::cli::Args) -> std::io::Result<()> { standin::org::cli::run(args) }
}

mod in_standin_printer { use super::*;
    mod of_Event { use super::*; use standin::printer::Event as _;
        fn Line_(this: standin::printer::Event) { if let standin::printer::Event::Line(part0) = this { let _: String = part0; } }
        fn Cut_(this: standin::printer::Event) { if let standin::printer::Event::Cut { partial, .. } = this { let _: bool = partial; } }
        fn DrawerKick_(this: standin::printer::Event) { if let standin::printer::Event::DrawerKick { pin, .. } = this { let _: u8 = pin; } }
        fn Barcode_(this: standin::printer::Event) { if let standin::printer::Event::Barcode { kind, data, .. } = this { let _: &'static str = kind; let _: String = data; } }
        fn Qr_(this: standin::printer::Event) { if let standin::printer::Event::Qr(part0) = this { let _: String = part0; } }
        fn Raster_(this: standin::printer::Event) { if let standin::printer::Event::Raster { width, height, bits, .. } = this { let _: usize = width; let _: usize = height; let _: Vec<u8> = bits; } }
        fn Label_(this: standin::printer::Event) { if let standin::printer::Event::Label(part0) = this { let _: String = part0; } }
        fn Unknown_(this: standin::printer::Event) { if let standin::printer::Event::Unknown(part0) = this { let _: Vec<u8> = part0; } }
        fn traits(this: standin::printer::Event) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Printed { use super::*; use standin::printer::Printed as _;
        fn field_events(this: standin::printer::Printed) { let _: Vec<standin::printer::Event> = this.events; }
        fn field_raw(this: standin::printer::Printed) { let _: Vec<u8> = this.raw; }
        fn literal(this: standin::printer::Printed) -> standin::printer::Printed { standin::printer::Printed { ..this } }
        fn text(this: &standin::printer::Printed) -> String { standin::printer::Printed::text(this) }
        fn cuts(this: &standin::printer::Printed) -> usize { standin::printer::Printed::cuts(this) }
        fn drawer_kicks(this: &standin::printer::Printed) -> usize { standin::printer::Printed::drawer_kicks(this) }
        fn traits(this: standin::printer::Printed) -> impl Clone + Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_VirtualPrinter { use super::*; use standin::printer::VirtualPrinter as _;
        fn start() -> std::io::Result<standin::printer::VirtualPrinter> { standin::printer::VirtualPrinter::start() }
        fn on_port(port: u16) -> std::io::Result<standin::printer::VirtualPrinter> { standin::printer::VirtualPrinter::on_port(port) }
        fn address(this: &standin::printer::VirtualPrinter) -> String { standin::printer::VirtualPrinter::address(this) }
        fn port(this: &standin::printer::VirtualPrinter) -> u16 { standin::printer::VirtualPrinter::port(this) }
        fn printed(this: &standin::printer::VirtualPrinter) -> standin::printer::Printed { standin::printer::VirtualPrinter::printed(this) }
        fn wait_for(this: &standin::printer::VirtualPrinter, is_done: impl Fn(&standin::printer::Printed) -> bool) -> standin::printer::Printed { standin::printer::VirtualPrinter::wait_for(this, is_done) }
        fn set_paper_out(this: &standin::printer::VirtualPrinter, is_out: bool) { standin::printer::VirtualPrinter::set_paper_out(this, is_out); }
        fn set_paper_low(this: &standin::printer::VirtualPrinter, is_low: bool) { standin::printer::VirtualPrinter::set_paper_low(this, is_low); }
        fn set_cover_open(this: &standin::printer::VirtualPrinter, is_open: bool) { standin::printer::VirtualPrinter::set_cover_open(this, is_open); }
        fn set_silent(this: &standin::printer::VirtualPrinter, is_silent: bool) { standin::printer::VirtualPrinter::set_silent(this, is_silent); }
        fn set_stalled(this: &standin::printer::VirtualPrinter, is_stalled: bool) { standin::printer::VirtualPrinter::set_stalled(this, is_stalled); }
        fn run_out_of_paper_after(this: &standin::printer::VirtualPrinter, lines: usize) { standin::printer::VirtualPrinter::run_out_of_paper_after(this, lines); }
        fn drop_connection_after(this: &standin::printer::VirtualPrinter, lines: usize) { standin::printer::VirtualPrinter::drop_connection_after(this, lines); }
        fn traits(this: standin::printer::VirtualPrinter) -> impl Send + Sync { this }
    }
    fn decode(job: &[u8]) -> Vec<standin::printer::Event> { standin::printer::decode(job) }
}

mod in_standin_printer_cli { use super::*;
    mod of_Args { use super::*; use standin::printer::cli::Args as _;
        fn traits(this: standin::printer::cli::Args) -> impl Send + Sync + std::fmt::Debug { this }
    }
    fn run(args: standin::printer::cli::Args) -> std::io::Result<()> { standin::printer::cli::run(args) }
}

mod in_store { use super::*;
    mod of_Backup { use super::*; use store::Backup as _;
        fn field_path(this: store::Backup) { let _: std::path::PathBuf = this.path; }
        fn field_at(this: store::Backup) { let _: jiff::Timestamp = this.at; }
        fn field_occasion(this: store::Backup) { let _: store::Occasion = this.occasion; }
        fn field_bytes(this: store::Backup) { let _: u64 = this.bytes; }
        fn literal(this: store::Backup) -> store::Backup { store::Backup { ..this } }
        fn traits(this: store::Backup) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Backups { use super::*; use store::Backups as _;
        fn of_till(folder: &std::path::Path) -> store::Backups { store::Backups::of_till(folder) }
        fn in_folder(folder: std::path::PathBuf) -> store::Backups { store::Backups::in_folder(folder) }
        fn list(this: &store::Backups) -> Vec<store::Backup> { store::Backups::list(this) }
        fn add(this: &store::Backups, store: &store::Store, occasion: store::Occasion, now: jiff::Timestamp) -> store::Result<std::path::PathBuf> { store::Backups::add(this, store, occasion, now) }
        fn add_copy(this: &store::Backups, file: &std::path::Path, occasion: store::Occasion, now: jiff::Timestamp) -> store::Result<std::path::PathBuf> { store::Backups::add_copy(this, file, occasion, now) }
        fn traits(this: store::Backups) -> impl Send + Sync { this }
    }
    mod of_Change { use super::*; use store::Change as _;
        fn field_kind(this: store::Change) { let _: store::ChangeKind = this.kind; }
        fn field_object(this: store::Change) { let _: String = this.object; }
        fn field_sc_id(this: store::Change) { let _: String = this.sc_id; }
        fn field_sfid(this: store::Change) { let _: Option<String> = this.sfid; }
        fn field_fields(this: store::Change) { let _: store::Fields = this.fields; }
        fn field_before(this: store::Change) { let _: store::Fields = this.before; }
        fn literal(this: store::Change) -> store::Change { store::Change { ..this } }
        fn creating(record: &store::Record) -> store::Change { store::Change::creating(record) }
        fn to_record(this: &store::Change) -> store::Record { store::Change::to_record(this) }
        fn creates(this: &store::Change, object: &str) -> bool { store::Change::creates(this, object) }
        fn traits(this: store::Change) -> impl Clone + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: store::Change) -> impl serde::Deserialize<'de> { this }
    }
    mod of_ChangeKind { use super::*; use store::ChangeKind as _;
        fn Create_() -> store::ChangeKind { store::ChangeKind::Create }
        fn Update_() -> store::ChangeKind { store::ChangeKind::Update }
        fn Delete_() -> store::ChangeKind { store::ChangeKind::Delete }
        fn traits(this: store::ChangeKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: store::ChangeKind) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Comparison { use super::*; use store::Comparison as _;
        fn Less_() -> store::Comparison { store::Comparison::Less }
        fn AtMost_() -> store::Comparison { store::Comparison::AtMost }
        fn AtLeast_() -> store::Comparison { store::Comparison::AtLeast }
        fn Greater_() -> store::Comparison { store::Comparison::Greater }
        fn traits(this: store::Comparison) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn DATABASE_FILE() { let _: &'static str = store::DATABASE_FILE; }
    mod of_Damage { use super::*; use store::Damage as _;
        fn field_cause(this: store::Damage) { let _: String = this.cause; }
        fn field_set_aside(this: store::Damage) { let _: std::path::PathBuf = this.set_aside; }
        fn literal(this: store::Damage) -> store::Damage { store::Damage { ..this } }
        fn load(db: &store::Db<'_>) -> store::Result<Option<terminal::Damage>> { store::Damage::load(db) }
        fn save(this: &terminal::Damage, tx: &store::Tx<'_>) -> store::Result<()> { store::Damage::save(this, tx) }
        fn trait_1(this: terminal::Damage) -> impl Clone { this }
        fn trait_2(this: terminal::Damage) -> impl Send { this }
        fn trait_3(this: terminal::Damage) -> impl Sync { this }
        fn trait_4(this: terminal::Damage) -> impl serde::Serialize { this }
        fn trait_5(this: terminal::Damage) -> impl std::fmt::Debug { this }
        fn trait_6<'de>(this: terminal::Damage) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Db { use super::*; use store::Db as _;
        fn products_by_code<'any>(this: &store::Db<'any>, code: &str) -> store::Result<Vec<store::Record>> { store::Db::products_by_code(this, code) }
        fn products_by_barcode<'any>(this: &store::Db<'any>, code: &str) -> store::Result<Vec<store::Record>> { store::Db::products_by_barcode(this, code) }
        fn is_shared_barcode<'any>(this: &store::Db<'any>, code: &str) -> store::Result<bool> { store::Db::is_shared_barcode(this, code) }
        fn products_by_sku<'any>(this: &store::Db<'any>, code: &str) -> store::Result<Vec<store::Record>> { store::Db::products_by_sku(this, code) }
        fn folder<'this, 'any>(this: &'this store::Db<'any>) -> &'this std::path::Path { store::Db::folder(this) }
        fn free_bytes<'any>(this: &store::Db<'any>) -> Option<u64> { store::Db::free_bytes(this) }
        fn identity<'any>(this: &store::Db<'any>) -> store::Result<Option<store::Identity>> { store::Db::identity(this) }
        fn job<'any>(this: &store::Db<'any>, id: i64) -> store::Result<Option<store::Job>> { store::Db::job(this, id) }
        fn jobs<'any>(this: &store::Db<'any>, state: store::JobState) -> store::Result<Vec<store::Job>> { store::Db::jobs(this, state) }
        fn next_job<'any>(this: &store::Db<'any>, lane: &str) -> store::Result<Option<store::Job>> { store::Db::next_job(this, lane) }
        fn job_body<'any>(this: &store::Db<'any>, id: i64) -> store::Result<String> { store::Db::job_body(this, id) }
        fn lanes_with_work<'any>(this: &store::Db<'any>) -> store::Result<Vec<String>> { store::Db::lanes_with_work(this) }
        fn lanes_in_trouble<'any>(this: &store::Db<'any>) -> store::Result<Vec<(String, u32)>> { store::Db::lanes_in_trouble(this) }
        fn is_original_out<'any>(this: &store::Db<'any>, name: &str) -> store::Result<bool> { store::Db::is_original_out(this, name) }
        fn image<'any>(this: &store::Db<'any>, src: &str) -> store::Result<Option<Vec<u8>>> { store::Db::image(this, src) }
        fn has_image<'any>(this: &store::Db<'any>, src: &str) -> store::Result<bool> { store::Db::has_image(this, src) }
        fn journal<'any>(this: &store::Db<'any>, limit: u32) -> store::Result<Vec<store::JournalEntry>> { store::Db::journal(this, limit) }
        fn search_journal<'any>(this: &store::Db<'any>, search: &store::JournalSearch<'_>, limit: u32) -> store::Result<Vec<store::JournalEntry>> { store::Db::search_journal(this, search, limit) }
        fn resources_revision<'any>(this: &store::Db<'any>) -> store::Result<Option<String>> { store::Db::resources_revision(this) }
        fn meta<'any, T: serde::de::DeserializeOwned>(this: &store::Db<'any>, key: &str) -> store::Result<Option<T>> { store::Db::meta(this, key) }
        fn outbox<'any>(this: &store::Db<'any>, after: i64, limit: u32) -> store::Result<Vec<store::OutboxItem>> { store::Db::outbox(this, after, limit) }
        fn parked<'any>(this: &store::Db<'any>, after: i64, limit: u32) -> store::Result<Vec<store::OutboxItem>> { store::Db::parked(this, after, limit) }
        fn newest_outbox_row<'any>(this: &store::Db<'any>) -> store::Result<Option<i64>> { store::Db::newest_outbox_row(this) }
        fn outbox_counts<'any>(this: &store::Db<'any>) -> store::Result<store::OutboxCounts> { store::Db::outbox_counts(this) }
        fn unsent_edits<'any>(this: &store::Db<'any>, object: &str, sc_id: &str) -> store::Result<Vec<store::Change>> { store::Db::unsent_edits(this, object, sc_id) }
        fn unsent_stock<'any>(this: &store::Db<'any>, level: &store::Record) -> store::Result<rust_decimal::Decimal> { store::Db::unsent_stock(this, level) }
        fn pin<'any>(this: &store::Db<'any>, user_sc_id: &str) -> store::Result<Option<store::PinHash>> { store::Db::pin(this, user_sc_id) }
        fn get<'any>(this: &store::Db<'any>, object: &str, id: &str) -> store::Result<Option<store::Record>> { store::Db::get(this, object, id) }
        fn get_optional<'any>(this: &store::Db<'any>, object: &str, id: Option<&str>) -> store::Result<Option<store::Record>> { store::Db::get_optional(this, object, id) }
        fn get_any<'any>(this: &store::Db<'any>, id: &str) -> store::Result<Option<store::Record>> { store::Db::get_any(this, id) }
        fn parent<'any>(this: &store::Db<'any>, record: &store::Record, field: &str, object: &str) -> store::Result<Option<store::Record>> { store::Db::parent(this, record, field, object) }
        fn children<'any>(this: &store::Db<'any>, parent: &store::Record, object: &str, field: &str) -> store::Result<Vec<store::Record>> { store::Db::children(this, parent, object, field) }
        fn sfids<'any>(this: &store::Db<'any>, object: &str) -> store::Result<Vec<String>> { store::Db::sfids(this, object) }
        fn reply_to<'any>(this: &store::Db<'any>, request_id: &str) -> store::Result<Option<String>> { store::Db::reply_to(this, request_id) }
        fn page<'any>(this: &store::Db<'any>, select: &store::Select, offset: usize, limit: usize) -> store::Result<Vec<store::Record>> { store::Db::page(this, select, offset, limit) }
        fn all<'any>(this: &store::Db<'any>, select: &store::Select) -> store::Result<Vec<store::Record>> { store::Db::all(this, select) }
        fn first<'any>(this: &store::Db<'any>, select: &store::Select) -> store::Result<Option<store::Record>> { store::Db::first(this, select) }
        fn count<'any>(this: &store::Db<'any>, select: &store::Select) -> store::Result<usize> { store::Db::count(this, select) }
        fn distinct<'any>(this: &store::Db<'any>, select: &store::Select, field: &str, limit: usize) -> store::Result<Vec<String>> { store::Db::distinct(this, select, field, limit) }
        fn for_each<'any, E: From<store::Error>>(this: &store::Db<'any>, select: &store::Select, visit: impl FnMut(store::Record) -> store::Result<(), E>) -> store::Result<(), E> { store::Db::for_each(this, select, visit) }
        fn stream<'any, 'a>(this: &'a store::Db<'any>, object: &'a str) -> impl Iterator<Item = store::Result<store::Record>> + 'a { store::Db::stream(this, object) }
        fn explain<'any>(this: &store::Db<'any>, select: &store::Select) -> store::Result<String> { store::Db::explain(this, select) }
        fn verify<'any>(this: &store::Db<'any>) -> store::Result<store::Verification> { store::Db::verify(this) }
    }
    mod of_Direction { use super::*; use store::Direction as _;
        fn Ascending_() -> store::Direction { store::Direction::Ascending }
        fn Descending_() -> store::Direction { store::Direction::Descending }
        fn traits(this: store::Direction) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Distance { use super::*; use store::Distance as _;
        fn field_latitude_field(this: store::Distance) { let _: String = this.latitude_field; }
        fn field_longitude_field(this: store::Distance) { let _: String = this.longitude_field; }
        fn field_latitude(this: store::Distance) { let _: f64 = this.latitude; }
        fn field_longitude(this: store::Distance) { let _: f64 = this.longitude; }
        fn field_earth_radius(this: store::Distance) { let _: f64 = this.earth_radius; }
        fn literal(this: store::Distance) -> store::Distance { store::Distance { ..this } }
        fn to(this: &store::Distance, record: &store::Record) -> Option<f64> { store::Distance::to(this, record) }
        fn traits(this: store::Distance) -> impl Clone + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Error { use super::*; use store::Error as _;
        fn NoTill_(this: store::Error) { if let store::Error::NoTill(part0) = this { let _: std::path::PathBuf = part0; } }
        fn InUse_(this: store::Error) { if let store::Error::InUse(part0) = this { let _: std::path::PathBuf = part0; } }
        fn TooNew_(this: store::Error) { if let store::Error::TooNew { path, found, known, .. } = this { let _: std::path::PathBuf = path; let _: usize = found; let _: usize = known; } }
        fn DiskFull_() -> store::Error { store::Error::DiskFull }
        fn ReadOnly_() -> store::Error { store::Error::ReadOnly }
        fn DiskFailed_() -> store::Error { store::Error::DiskFailed }
        fn NoRoom_(this: store::Error) { if let store::Error::NoRoom { folder, megabytes, .. } = this { let _: std::path::PathBuf = folder; let _: u64 = megabytes; } }
        fn Busy_() -> store::Error { store::Error::Busy }
        fn WouldOverwrite_(this: store::Error) { if let store::Error::WouldOverwrite(part0) = this { let _: std::path::PathBuf = part0; } }
        fn NotABackup_(this: store::Error) { if let store::Error::NotABackup { path, cause, .. } = this { let _: std::path::PathBuf = path; let _: String = cause; } }
        fn Migration_(this: store::Error) { if let store::Error::Migration(part0) = this { let _: String = part0; } }
        fn Damaged_(this: store::Error) { if let store::Error::Damaged(part0) = this { let _: String = part0; } }
        fn Sealed_(this: store::Error) { if let store::Error::Sealed(part0) = this { let _: String = part0; } }
        fn InvalidName_(this: store::Error) { if let store::Error::InvalidName(part0) = this { let _: String = part0; } }
        fn InvalidPin_() -> store::Error { store::Error::InvalidPin }
        fn Hashing_(this: store::Error) { if let store::Error::Hashing(part0) = this { let _: String = part0; } }
        fn Io_(this: store::Error) { if let store::Error::Io { path, source, .. } = this { let _: std::path::PathBuf = path; let _: std::io::Error = source; } }
        fn Sqlite_(this: store::Error) { if let store::Error::Sqlite(part0) = this { let _: rusqlite::Error = part0; } }
        fn traits(this: store::Error) -> impl Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
        fn trait_1(this: store::Error) -> impl From<rusqlite::Error> { this }
        fn trait_2(this: store::Error) -> impl From<serde_json::Error> { this }
    }
    fn FORMAT() { let _: usize = store::FORMAT; }
    mod of_FieldValue { use super::*; use store::FieldValue as _;
        struct Full;
        impl store::FieldValue for Full {
            fn into_json(self: Self) -> serde_json::Value { loop {} }
        }
        struct Least;
        impl store::FieldValue for Least {
            fn into_json(self: Self) -> serde_json::Value { loop {} }
        }
    }
    fn Fields_(this: store::Fields) -> serde_json::Map<String, serde_json::Value> { this }
    mod of_Identity { use super::*; use store::Identity as _;
        fn field_store(this: store::Identity) { let _: String = this.store; }
        fn field_outlet(this: store::Identity) { let _: String = this.outlet; }
        fn field_register(this: store::Identity) { let _: String = this.register; }
        fn field_demo(this: store::Identity) { let _: bool = this.demo; }
        fn literal(this: store::Identity) -> store::Identity { store::Identity { ..this } }
        fn traits(this: store::Identity) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: store::Identity) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Job { use super::*; use store::Job as _;
        fn field_id(this: store::Job) { let _: i64 = this.id; }
        fn field_lane(this: store::Job) { let _: String = this.lane; }
        fn field_state(this: store::Job) { let _: store::JobState = this.state; }
        fn field_title(this: store::Job) { let _: String = this.title; }
        fn field_format(this: store::Job) { let _: String = this.format; }
        fn field_original(this: store::Job) { let _: Option<String> = this.original; }
        fn field_queued_at(this: store::Job) { let _: jiff::Timestamp = this.queued_at; }
        fn field_problem(this: store::Job) { let _: Option<String> = this.problem; }
        fn field_maybe_sent(this: store::Job) { let _: bool = this.maybe_sent; }
        fn literal(this: store::Job) -> store::Job { store::Job { ..this } }
        fn traits(this: store::Job) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_JobState { use super::*; use store::JobState as _;
        fn Waiting_() -> store::JobState { store::JobState::Waiting }
        fn Sending_() -> store::JobState { store::JobState::Sending }
        fn Held_() -> store::JobState { store::JobState::Held }
        fn Done_() -> store::JobState { store::JobState::Done }
        fn name(this: store::JobState) -> &'static str { store::JobState::name(this) }
        fn traits(this: store::JobState) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_JournalEntry { use super::*; use store::JournalEntry as _;
        fn field_at(this: store::JournalEntry) { let _: jiff::Timestamp = this.at; }
        fn field_kind(this: store::JournalEntry) { let _: String = this.kind; }
        fn field_user(this: store::JournalEntry) { let _: Option<String> = this.user; }
        fn field_approver(this: store::JournalEntry) { let _: Option<String> = this.approver; }
        fn field_details(this: store::JournalEntry) { let _: serde_json::Value = this.details; }
        fn literal(this: store::JournalEntry) -> store::JournalEntry { store::JournalEntry { ..this } }
        fn traits(this: store::JournalEntry) -> impl Clone + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: store::JournalEntry) -> impl serde::Deserialize<'de> { this }
    }
    mod of_JournalSearch { use super::*; use store::JournalSearch as _;
        fn field_kinds<'a>(this: store::JournalSearch<'a>) { let _: &'a [&'a str] = this.kinds; }
        fn field_person<'a>(this: store::JournalSearch<'a>) { let _: Option<&'a str> = this.person; }
        fn field_before<'a>(this: store::JournalSearch<'a>) { let _: Option<jiff::Timestamp> = this.before; }
        fn literal<'a>(this: store::JournalSearch<'a>) -> store::JournalSearch<'a> { store::JournalSearch { ..this } }
        fn traits<'a>(this: store::JournalSearch<'a>) -> impl Clone + Copy + Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Occasion { use super::*; use store::Occasion as _;
        fn Shift_() -> store::Occasion { store::Occasion::Shift }
        fn Manual_() -> store::Occasion { store::Occasion::Manual }
        fn Upgrade_() -> store::Occasion { store::Occasion::Upgrade }
        fn traits(this: store::Occasion) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_OutboxCounts { use super::*; use store::OutboxCounts as _;
        fn field_unsent(this: store::OutboxCounts) { let _: u32 = this.unsent; }
        fn field_parked(this: store::OutboxCounts) { let _: u32 = this.parked; }
        fn field_sales(this: store::OutboxCounts) { let _: u32 = this.sales; }
        fn literal(this: store::OutboxCounts) -> store::OutboxCounts { store::OutboxCounts { ..this } }
        fn traits(this: store::OutboxCounts) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_OutboxItem { use super::*; use store::OutboxItem as _;
        fn field_id(this: store::OutboxItem) { let _: i64 = this.id; }
        fn field_created_at(this: store::OutboxItem) { let _: String = this.created_at; }
        fn field_label(this: store::OutboxItem) { let _: String = this.label; }
        fn field_changes(this: store::OutboxItem) { let _: Vec<store::Change> = this.changes; }
        fn field_parked(this: store::OutboxItem) { let _: Option<String> = this.parked; }
        fn field_attempt(this: store::OutboxItem) { let _: Option<String> = this.attempt; }
        fn literal(this: store::OutboxItem) -> store::OutboxItem { store::OutboxItem { ..this } }
        fn traits(this: store::OutboxItem) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_PinHash { use super::*; use store::PinHash as _;
        fn new(pin: &str) -> store::Result<store::PinHash> { store::PinHash::new(pin) }
        fn matches(this: &store::PinHash, pin: &str) -> bool { store::PinHash::matches(this, pin) }
        fn traits(this: store::PinHash) -> impl Clone + Send + Sync { this }
    }
    mod of_Record { use super::*; use store::Record as _;
        fn field_object(this: store::Record) { let _: String = this.object; }
        fn field_sc_id(this: store::Record) { let _: String = this.sc_id; }
        fn field_sfid(this: store::Record) { let _: Option<String> = this.sfid; }
        fn field_fields(this: store::Record) { let _: store::Fields = this.fields; }
        fn new(object: &str, sc_id: impl Into<String>) -> store::Record { store::Record::new(object, sc_id) }
        fn is_sealed(this: &store::Record) -> bool { store::Record::is_sealed(this) }
        fn is_open_field(field: &str) -> bool { store::Record::is_open_field(field) }
        fn ids<'this>(this: &'this store::Record) -> impl Iterator<Item = &'this str> { store::Record::ids(this) }
        fn has_id(this: &store::Record, id: &str) -> bool { store::Record::has_id(this, id) }
        fn refers_to(this: &store::Record, field: &str, target: &store::Record) -> bool { store::Record::refers_to(this, field, target) }
        fn set(this: &mut store::Record, field: &str, value: impl store::FieldValue) { store::Record::set(this, field, value); }
        fn with(this: store::Record, field: &str, value: impl store::FieldValue) -> store::Record { store::Record::with(this, field, value) }
        fn text<'this>(this: &'this store::Record, field: &str) -> Option<&'this str> { store::Record::text(this, field) }
        fn name<'this>(this: &'this store::Record) -> &'this str { store::Record::name(this) }
        fn display_name<'this>(this: &'this store::Record) -> &'this str { store::Record::display_name(this) }
        fn decimal(this: &store::Record, field: &str) -> Option<rust_decimal::Decimal> { store::Record::decimal(this, field) }
        fn amount(this: &store::Record, field: &str) -> rust_decimal::Decimal { store::Record::amount(this, field) }
        fn checkbox(this: &store::Record, field: &str) -> Option<bool> { store::Record::checkbox(this, field) }
        fn flag(this: &store::Record, field: &str) -> bool { store::Record::flag(this, field) }
        fn is_active(this: &store::Record) -> bool { store::Record::is_active(this) }
        fn timestamp(this: &store::Record, field: &str) -> Option<jiff::Timestamp> { store::Record::timestamp(this, field) }
        fn traits(this: store::Record) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
        fn trait_1(this: &store::Record) -> impl store::FieldValue { this }
    }
    mod of_Restoration { use super::*; use store::Restoration as _;
        fn prepare(backup: &std::path::Path, folder: &std::path::Path) -> store::Result<store::Restoration> { store::Restoration::prepare(backup, folder) }
        fn write<T, E: From<store::Error>>(this: &mut store::Restoration, work: impl FnOnce(&store::Tx<'_>) -> store::Result<T, E>) -> store::Result<T, E> { store::Restoration::write(this, work) }
        fn take_outbox_of(this: &mut store::Restoration, later: &std::path::Path) -> store::Result<bool> { store::Restoration::take_outbox_of(this, later) }
        fn traits(this: store::Restoration) -> impl Send { this }
    }
    fn Result_<T, E>(this: store::Result<T, E>) -> Result<T, E> { this }
    fn SC_ID_FIELD() { let _: &'static str = store::SC_ID_FIELD; }
    mod of_Select { use super::*; use store::Select as _;
        fn filter(this: store::Select, field: &str, test: store::Test) -> store::Select { store::Select::filter(this, field, test) }
        fn equal(this: store::Select, field: &str, value: impl store::FieldValue) -> store::Select { store::Select::equal(this, field, value) }
        fn compare(this: store::Select, field: &str, comparison: store::Comparison, value: impl store::FieldValue) -> store::Select { store::Select::compare(this, field, comparison, value) }
        fn referring_to(this: store::Select, field: &str, target: &store::Record) -> store::Select { store::Select::referring_to(this, field, target) }
        fn search(this: store::Select, words: &str) -> store::Select { store::Select::search(this, words) }
        fn order_by(this: store::Select, field: &str, direction: store::Direction) -> store::Select { store::Select::order_by(this, field, direction) }
        fn newest_first(this: store::Select) -> store::Select { store::Select::newest_first(this) }
        fn measuring(this: store::Select, name: &str, distance: store::Distance) -> store::Select { store::Select::measuring(this, name, distance) }
        fn traits(this: store::Select) -> impl Clone + Send + Sync + std::fmt::Debug { this }
        fn trait_1(this: store::Select) -> impl From<&'static str> { this }
    }
    mod of_Store { use super::*; use store::Store as _;
        fn back_up_to(this: &store::Store, path: &std::path::Path) -> store::Result<()> { store::Store::back_up_to(this, path) }
        fn suspect_damage(this: &store::Store) { store::Store::suspect_damage(this); }
        fn is_suspect(folder: &std::path::Path) -> bool { store::Store::is_suspect(folder) }
        fn set_damaged_aside(folder: &std::path::Path, now: jiff::Timestamp) -> store::Result<std::path::PathBuf> { store::Store::set_damaged_aside(folder, now) }
        fn restore(this: &store::Store, restoration: &store::Restoration, now: jiff::Timestamp) -> store::Result<Option<std::path::PathBuf>> { store::Store::restore(this, restoration, now) }
        fn open(folder: &std::path::Path) -> store::Result<store::Store> { store::Store::open(folder) }
        fn open_read_only(folder: &std::path::Path) -> store::Result<store::Store> { store::Store::open_read_only(folder) }
        fn exists(folder: &std::path::Path) -> bool { store::Store::exists(folder) }
        fn folder<'this>(this: &'this store::Store) -> &'this std::path::Path { store::Store::folder(this) }
        fn read<T, E: From<store::Error>>(this: &store::Store, work: impl FnOnce(&store::Db<'_>) -> store::Result<T, E>) -> store::Result<T, E> { store::Store::read(this, work) }
        fn write<T, E: From<store::Error>>(this: &store::Store, work: impl FnOnce(&store::Tx<'_>) -> store::Result<T, E>) -> store::Result<T, E> { store::Store::write(this, work) }
        fn traits(this: store::Store) -> impl Clone + Send + Sync { this }
    }
    mod of_Test { use super::*; use store::Test as _;
        fn OneOf_(this: store::Test) { if let store::Test::OneOf(part0) = this { let _: Vec<serde_json::Value> = part0; } }
        fn Compare_(this: store::Test) { if let store::Test::Compare(part0, part1) = this { let _: store::Comparison = part0; let _: serde_json::Value = part1; } }
        fn Like_(this: store::Test) { if let store::Test::Like(part0) = this { let _: String = part0; } }
        fn Blank_() -> store::Test { store::Test::Blank }
        fn Not_(this: store::Test) { if let store::Test::Not(part0) = this { let _: Box<store::Test> = part0; } }
        fn AnyOf_(this: store::Test) { if let store::Test::AnyOf(part0) = this { let _: Vec<store::Test> = part0; } }
        fn AllOf_(this: store::Test) { if let store::Test::AllOf(part0) = this { let _: Vec<store::Test> = part0; } }
        fn ticked() -> store::Test { store::Test::ticked() }
        fn traits(this: store::Test) -> impl Clone + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Tx { use super::*; use store::Tx as _;
        fn set_identity<'any>(this: &store::Tx<'any>, identity: &store::Identity) -> store::Result<()> { store::Tx::set_identity(this, identity) }
        fn index_field<'any>(this: &store::Tx<'any>, object: &str, field: &str) -> store::Result<()> { store::Tx::index_field(this, object, field) }
        fn add_job<'any>(this: &store::Tx<'any>, job: &store::Job, body: &str) -> store::Result<i64> { store::Tx::add_job(this, job, body) }
        fn save_job<'any>(this: &store::Tx<'any>, job: &store::Job) -> store::Result<()> { store::Tx::save_job(this, job) }
        fn mark_original_out<'any>(this: &store::Tx<'any>, name: &str) -> store::Result<()> { store::Tx::mark_original_out(this, name) }
        fn block_lane<'any>(this: &store::Tx<'any>, lane: &str, problem: &str) -> store::Result<bool> { store::Tx::block_lane(this, lane, problem) }
        fn remove_job<'any>(this: &store::Tx<'any>, id: i64) -> store::Result<()> { store::Tx::remove_job(this, id) }
        fn remove_jobs_in<'any>(this: &store::Tx<'any>, format: &str) -> store::Result<()> { store::Tx::remove_jobs_in(this, format) }
        fn set_image<'any>(this: &store::Tx<'any>, src: &str, bytes: Option<&[u8]>) -> store::Result<()> { store::Tx::set_image(this, src, bytes) }
        fn append_journal<'any>(this: &store::Tx<'any>, entry: store::JournalEntry, records: &[store::Record]) -> store::Result<()> { store::Tx::append_journal(this, entry, records) }
        fn set_meta<'any>(this: &store::Tx<'any>, key: &str, value: &impl serde::Serialize) -> store::Result<()> { store::Tx::set_meta(this, key, value) }
        fn remove_meta<'any>(this: &store::Tx<'any>, key: &str) -> store::Result<()> { store::Tx::remove_meta(this, key) }
        fn next_number<'any>(this: &store::Tx<'any>, counter: &str) -> store::Result<u64> { store::Tx::next_number(this, counter) }
        fn enqueue<'any>(this: &store::Tx<'any>, label: &str, changes: &[store::Change], now: jiff::Timestamp) -> store::Result<()> { store::Tx::enqueue(this, label, changes, now) }
        fn requeue<'any>(this: &store::Tx<'any>, item: &store::OutboxItem) -> store::Result<()> { store::Tx::requeue(this, item) }
        fn rewrite_outbox<'any>(this: &store::Tx<'any>, row: i64, changes: &[store::Change]) -> store::Result<()> { store::Tx::rewrite_outbox(this, row, changes) }
        fn set_attempt<'any>(this: &store::Tx<'any>, row: i64, attempt: Option<&str>) -> store::Result<()> { store::Tx::set_attempt(this, row, attempt) }
        fn set_parked<'any>(this: &store::Tx<'any>, row: i64, reason: Option<&str>) -> store::Result<()> { store::Tx::set_parked(this, row, reason) }
        fn set_pin<'any>(this: &store::Tx<'any>, user_sc_id: &str, pin: Option<&store::PinHash>) -> store::Result<()> { store::Tx::set_pin(this, user_sc_id, pin) }
        fn put<'any>(this: &store::Tx<'any>, record: &store::Record) -> store::Result<Option<store::Change>> { store::Tx::put(this, record) }
        fn insert_all<'any>(this: &store::Tx<'any>, records: &[store::Record]) -> store::Result<()> { store::Tx::insert_all(this, records) }
        fn delete<'any>(this: &store::Tx<'any>, record: &store::Record) -> store::Result<Option<store::Change>> { store::Tx::delete(this, record) }
        fn set_sfid<'any>(this: &store::Tx<'any>, object: &str, sc_id: &str, sfid: &str) -> store::Result<()> { store::Tx::set_sfid(this, object, sc_id, sfid) }
        fn keep_reply<'any>(this: &store::Tx<'any>, request_id: &str, reply: &str, now: jiff::Timestamp) -> store::Result<()> { store::Tx::keep_reply(this, request_id, reply, now) }
        fn forget_replies<'any>(this: &store::Tx<'any>, cutoff: jiff::Timestamp, spared: u32) -> store::Result<()> { store::Tx::forget_replies(this, cutoff, spared) }
        fn set_aside<'any>(this: &store::Tx<'any>, now: jiff::Timestamp) -> store::Result<std::path::PathBuf> { store::Tx::set_aside(this, now) }
        fn attempt<'any, T, E>(this: &store::Tx<'any>, work: impl FnOnce() -> store::Result<T, E>) -> store::Result<store::Result<T, E>> { store::Tx::attempt(this, work) }
        fn trait_1<'a>(this: store::Tx<'a>) -> impl std::ops::Deref<Target = store::Db<'a>> { this }
    }
    mod of_Verification { use super::*; use store::Verification as _;
        fn field_entries(this: store::Verification) { let _: i64 = this.entries; }
        fn field_sealed_records(this: store::Verification) { let _: i64 = this.sealed_records; }
        fn field_head(this: store::Verification) { let _: String = this.head; }
        fn field_is_damaged(this: store::Verification) { let _: bool = this.is_damaged; }
        fn field_problems(this: store::Verification) { let _: Vec<String> = this.problems; }
        fn literal(this: store::Verification) -> store::Verification { store::Verification { ..this } }
        fn traits(this: store::Verification) -> impl Default + Send + Sync + std::fmt::Debug { this }
    }
    fn create_private_folder(folder: &std::path::Path) -> store::Result<()> { store::create_private_folder(folder) }
    fn is_api_name(name: &str) -> bool { store::is_api_name(name) }
    fn private_file() -> std::fs::OpenOptions { store::private_file() }
    fn read_decimal(value: &serde_json::Value) -> Option<rust_decimal::Decimal> { store::read_decimal(value) }
}

mod in_store_object { use super::*;
    fn ACCOUNT() { let _: &'static str = store::object::ACCOUNT; }
    fn ACCOUNT_CREDIT() { let _: &'static str = store::object::ACCOUNT_CREDIT; }
    fn ACTION_GROUP() { let _: &'static str = store::object::ACTION_GROUP; }
    fn ACTION_ITEM() { let _: &'static str = store::object::ACTION_ITEM; }
    fn ASSET() { let _: &'static str = store::object::ASSET; }
    fn CART() { let _: &'static str = store::object::CART; }
    fn CART_ITEM() { let _: &'static str = store::object::CART_ITEM; }
    fn CASH_MOVEMENT() { let _: &'static str = store::object::CASH_MOVEMENT; }
    fn CATEGORY() { let _: &'static str = store::object::CATEGORY; }
    fn CATEGORY_LINK() { let _: &'static str = store::object::CATEGORY_LINK; }
    fn CONTACT() { let _: &'static str = store::object::CONTACT; }
    fn COUNTRY() { let _: &'static str = store::object::COUNTRY; }
    fn DATA_MAPPING() { let _: &'static str = store::object::DATA_MAPPING; }
    fn LAYOUT() { let _: &'static str = store::object::LAYOUT; }
    fn LAYOUT_FIELD() { let _: &'static str = store::object::LAYOUT_FIELD; }
    fn LAYOUT_FILTER() { let _: &'static str = store::object::LAYOUT_FILTER; }
    fn MEDIA() { let _: &'static str = store::object::MEDIA; }
    fn MEMBERSHIP() { let _: &'static str = store::object::MEMBERSHIP; }
    fn ORDER() { let _: &'static str = store::object::ORDER; }
    fn ORDER_ITEM() { let _: &'static str = store::object::ORDER_ITEM; }
    fn OUTLET() { let _: &'static str = store::object::OUTLET; }
    fn OUTLET_STOCK_LOCATION() { let _: &'static str = store::object::OUTLET_STOCK_LOCATION; }
    fn OUTLET_USER() { let _: &'static str = store::object::OUTLET_USER; }
    fn OUTLET_USER_TYPE() { let _: &'static str = store::object::OUTLET_USER_TYPE; }
    fn PAYMENT() { let _: &'static str = store::object::PAYMENT; }
    fn PRICE_BOOK() { let _: &'static str = store::object::PRICE_BOOK; }
    fn PRICE_ENTRY() { let _: &'static str = store::object::PRICE_ENTRY; }
    fn PRINT_TEMPLATE() { let _: &'static str = store::object::PRINT_TEMPLATE; }
    fn PRODUCT() { let _: &'static str = store::object::PRODUCT; }
    fn PRODUCT_MEDIA() { let _: &'static str = store::object::PRODUCT_MEDIA; }
    fn PRODUCT_TAX() { let _: &'static str = store::object::PRODUCT_TAX; }
    fn REGISTER() { let _: &'static str = store::object::REGISTER; }
    fn RESOURCE() { let _: &'static str = store::object::RESOURCE; }
    fn SALES_TALLY() { let _: &'static str = store::object::SALES_TALLY; }
    fn SHIFT() { let _: &'static str = store::object::SHIFT; }
    fn SHIFT_TOTAL() { let _: &'static str = store::object::SHIFT_TOTAL; }
    fn SHIPMENT() { let _: &'static str = store::object::SHIPMENT; }
    fn SHIPPING_RATE() { let _: &'static str = store::object::SHIPPING_RATE; }
    fn STOCK_ADJUSTMENT() { let _: &'static str = store::object::STOCK_ADJUSTMENT; }
    fn STOCK_ADJUSTMENT_ITEM() { let _: &'static str = store::object::STOCK_ADJUSTMENT_ITEM; }
    fn STOCK_LEVEL() { let _: &'static str = store::object::STOCK_LEVEL; }
    fn STOCK_LOCATION() { let _: &'static str = store::object::STOCK_LOCATION; }
    fn STOCK_MOVEMENT() { let _: &'static str = store::object::STOCK_MOVEMENT; }
    fn STOCK_SHEET_LINE() { let _: &'static str = store::object::STOCK_SHEET_LINE; }
    fn STOCK_TRANSFER() { let _: &'static str = store::object::STOCK_TRANSFER; }
    fn STOCK_TRANSFER_ITEM() { let _: &'static str = store::object::STOCK_TRANSFER_ITEM; }
    fn STORE() { let _: &'static str = store::object::STORE; }
    fn STORE_VARIABLE() { let _: &'static str = store::object::STORE_VARIABLE; }
    fn STYLE_BLOCK() { let _: &'static str = store::object::STYLE_BLOCK; }
    fn SUPPLIER_REQUEST() { let _: &'static str = store::object::SUPPLIER_REQUEST; }
    fn SUPPLIER_REQUEST_ITEM() { let _: &'static str = store::object::SUPPLIER_REQUEST_ITEM; }
    fn TAX() { let _: &'static str = store::object::TAX; }
    fn USER() { let _: &'static str = store::object::USER; }
    fn VARIANT() { let _: &'static str = store::object::VARIANT; }
    fn VIEW() { let _: &'static str = store::object::VIEW; }
    fn VOUCHER() { let _: &'static str = store::object::VOUCHER; }
    fn VOUCHER_PAYMENT() { let _: &'static str = store::object::VOUCHER_PAYMENT; }
}

mod in_template { use super::*;
    mod of_ActionCall { use super::*; use template::ActionCall as _;
        fn field_name(this: template::ActionCall) { let _: String = this.name; }
        fn field_params(this: template::ActionCall) { let _: template::Map = this.params; }
        fn literal(this: template::ActionCall) -> template::ActionCall { template::ActionCall { ..this } }
        fn traits(this: template::ActionCall) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_ActionUse { use super::*; use template::ActionUse as _;
        fn field_name(this: template::ActionUse) { let _: String = this.name; }
        fn field_params(this: template::ActionUse) { let _: Vec<String> = this.params; }
        fn field_line(this: template::ActionUse) { let _: usize = this.line; }
        fn literal(this: template::ActionUse) -> template::ActionUse { template::ActionUse { ..this } }
        fn traits(this: template::ActionUse) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Asset { use super::*; use template::Asset as _;
        fn field_url(this: template::Asset) { let _: String = this.url; }
        fn field_text(this: template::Asset) { let _: Option<String> = this.text; }
        fn literal(this: template::Asset) -> template::Asset { template::Asset { ..this } }
        fn traits(this: template::Asset) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_AttributeUse { use super::*; use template::AttributeUse as _;
        fn field_variable(this: template::AttributeUse) { let _: String = this.variable; }
        fn field_name(this: template::AttributeUse) { let _: String = this.name; }
        fn field_line(this: template::AttributeUse) { let _: usize = this.line; }
        fn literal(this: template::AttributeUse) -> template::AttributeUse { template::AttributeUse { ..this } }
        fn traits(this: template::AttributeUse) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Condition { use super::*; use template::Condition as _;
        fn field_field(this: template::Condition) { let _: String = this.field; }
        fn field_value(this: template::Condition) { let _: template::Operand = this.value; }
        fn literal(this: template::Condition) -> template::Condition { template::Condition { ..this } }
        fn traits(this: template::Condition) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Control { use super::*; use template::Control as _;
        fn field_variables(this: template::Control) { let _: template::Variables = this.variables; }
        fn field_updates(this: template::Control) { let _: Vec<template::Update> = this.updates; }
        fn field_ending(this: template::Control) { let _: Option<template::Ending> = this.ending; }
        fn field_alert(this: template::Control) { let _: Option<String> = this.alert; }
        fn field_notice(this: template::Control) { let _: Option<String> = this.notice; }
        fn literal(this: template::Control) -> template::Control { template::Control { ..this } }
        fn traits(this: template::Control) -> impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Data { use super::*; use template::Data as _;
        fn Nil_() -> template::Data { template::Data::Nil }
        fn Bool_(this: template::Data) { if let template::Data::Bool(part0) = this { let _: bool = part0; } }
        fn Integer_(this: template::Data) { if let template::Data::Integer(part0) = this { let _: i64 = part0; } }
        fn Decimal_(this: template::Data) { if let template::Data::Decimal(part0) = this { let _: rust_decimal::Decimal = part0; } }
        fn Text_(this: template::Data) { if let template::Data::Text(part0) = this { let _: String = part0; } }
        fn Markup_(this: template::Data) { if let template::Data::Markup(part0) = this { let _: String = part0; } }
        fn List_(this: template::Data) { if let template::Data::List(part0) = this { let _: Vec<template::Data> = part0; } }
        fn Map_(this: template::Data) { if let template::Data::Map(part0) = this { let _: template::Map = part0; } }
        fn Entity_(this: template::Data) { if let template::Data::Entity(part0) = this { let _: template::Entity = part0; } }
        fn map<K: Into<String>>(entries: impl IntoIterator<Item = (K, template::Data)>) -> template::Data { template::Data::map(entries) }
        fn from_json(text: &str) -> Result<template::Data, String> { template::Data::from_json(text) }
        fn to_json(this: &template::Data) -> serde_json::Value { template::Data::to_json(this) }
        fn traits(this: template::Data) -> impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug { this }
        fn trait_1(this: template::Data) -> impl From<&'static str> { this }
        fn trait_2(this: template::Data) -> impl From<String> { this }
        fn trait_3(this: template::Data) -> impl From<bool> { this }
        fn trait_4(this: template::Data) -> impl From<i64> { this }
        fn trait_5(this: template::Data) -> impl From<rust_decimal::Decimal> { this }
        fn trait_6(this: template::Data) -> impl From<serde_json::Value> { this }
        fn trait_7(this: template::Data) -> impl From<template::Entity> { this }
        fn trait_8(this: template::Data) -> impl From<template::Map> { this }
        fn trait_9(this: template::Data) -> impl From<usize> { this }
        fn trait_10<T: Into<template::Data>>(this: template::Data) -> impl From<Option<T>> { this }
        fn trait_11<T: Into<template::Data>>(this: template::Data) -> impl From<Vec<T>> { this }
    }
    mod of_Distance { use super::*; use template::Distance as _;
        fn field_lat_field(this: template::Distance) { let _: String = this.lat_field; }
        fn field_lng_field(this: template::Distance) { let _: String = this.lng_field; }
        fn field_lat_value(this: template::Distance) { let _: rust_decimal::Decimal = this.lat_value; }
        fn field_lng_value(this: template::Distance) { let _: rust_decimal::Decimal = this.lng_value; }
        fn field_units(this: template::Distance) { let _: template::DistanceUnit = this.units; }
        fn field_gt(this: template::Distance) { let _: Option<rust_decimal::Decimal> = this.gt; }
        fn field_gte(this: template::Distance) { let _: Option<rust_decimal::Decimal> = this.gte; }
        fn field_lt(this: template::Distance) { let _: Option<rust_decimal::Decimal> = this.lt; }
        fn field_lte(this: template::Distance) { let _: Option<rust_decimal::Decimal> = this.lte; }
        fn literal(this: template::Distance) -> template::Distance { template::Distance { ..this } }
        fn traits(this: template::Distance) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_DistanceUnit { use super::*; use template::DistanceUnit as _;
        fn Kilometres_() -> template::DistanceUnit { template::DistanceUnit::Kilometres }
        fn Miles_() -> template::DistanceUnit { template::DistanceUnit::Miles }
        fn traits(this: template::DistanceUnit) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Ending { use super::*; use template::Ending as _;
        fn Respond_(this: template::Ending) { if let template::Ending::Respond { html, has_layout, .. } = this { let _: String = html; let _: bool = has_layout; } }
        fn Redirect_(this: template::Ending) { if let template::Ending::Redirect { to, .. } = this { let _: String = to; } }
        fn traits(this: template::Ending) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Engine { use super::*; use template::Engine as _;
        fn new() -> template::Engine { template::Engine::new() }
        fn render(this: &template::Engine, name: &str, source: &str, variables: &template::Variables, host: &dyn template::Host, mode: template::Mode) -> Result<template::Rendered, template::Error> { template::Engine::render(this, name, source, variables, host, mode) }
        fn render_with_partials(this: &template::Engine, name: &str, source: &str, variables: &template::Variables, host: &dyn template::Host, mode: template::Mode, partials: template::Partials<'_>) -> Result<template::Rendered, template::Error> { template::Engine::render_with_partials(this, name, source, variables, host, mode, partials) }
        fn control(this: &template::Engine, name: &str, source: &str, variables: &template::Variables, host: &dyn template::Host, phase: template::Phase) -> Result<template::Control, template::Error> { template::Engine::control(this, name, source, variables, host, phase) }
        fn check(this: &template::Engine, name: &str, source: &str) -> Result<template::Outline, template::Error> { template::Engine::check(this, name, source) }
        fn traits(this: template::Engine) -> impl Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Entity { use super::*; use template::Entity as _;
        fn field_kind(this: template::Entity) { let _: &'static str = this.kind; }
        fn field_object(this: template::Entity) { let _: String = this.object; }
        fn field_id(this: template::Entity) { let _: String = this.id; }
        fn field_payload(this: template::Entity) { let _: std::sync::Arc<dyn std::any::Any + Send + Sync> = this.payload; }
        fn literal(this: template::Entity) -> template::Entity { template::Entity { ..this } }
        fn traits(this: template::Entity) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
        fn trait_1(this: template::Data) -> impl From<template::Entity> { this }
    }
    mod of_Error { use super::*; use template::Error as _;
        fn field_template(this: template::Error) { let _: String = this.template; }
        fn field_line(this: template::Error) { let _: usize = this.line; }
        fn field_cause(this: template::Error) { let _: String = this.cause; }
        fn literal(this: template::Error) -> template::Error { template::Error { ..this } }
        fn traits(this: template::Error) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Host { use super::*; use template::Host as _;
        struct Full;
        impl template::Host for Full {
            fn global(self: &Self, _name: &str) -> Result<template::Data, String> { loop {} }
            fn attribute(self: &Self, _entity: &template::Entity, _name: &str) -> Result<template::Data, String> { loop {} }
            fn attribute_names(self: &Self, _entity: &template::Entity) -> Result<Vec<String>, String> { loop {} }
            fn partial(self: &Self, _name: &str) -> Result<Option<String>, String> { loop {} }
            fn asset(self: &Self, name: &str) -> Result<template::Asset, String> { loop {} }
            fn section(self: &Self, name: &str) -> Result<template::Section, String> { loop {} }
            fn image_url(self: &Self, address: &str) -> Option<String> { loop {} }
            fn check_update(self: &Self, _entity: &template::Entity, _field: &str) -> Result<(), String> { loop {} }
            fn check_query(self: &Self, _query: &template::Query) -> Result<(), String> { loop {} }
            fn count(self: &Self, _query: &template::Query) -> Result<usize, String> { loop {} }
            fn fetch(self: &Self, _query: &template::Query, _offset: usize, _limit: usize) -> Result<Vec<template::Data>, String> { loop {} }
            fn cast(self: &Self, _entity: &template::Entity, drop_name: &str) -> Result<template::Data, String> { loop {} }
            fn recordize(self: &Self, entity: &template::Entity) -> Result<template::Data, String> { loop {} }
            fn structured_data(self: &Self, entity: &template::Entity) -> Result<template::Data, String> { loop {} }
            fn format_money(self: &Self, amount: rust_decimal::Decimal, options: template::MoneyOptions) -> String { loop {} }
            fn separators(self: &Self) -> template::Separators { loop {} }
            fn translate(self: &Self, _key: &str, _count: Option<rust_decimal::Decimal>) -> Option<&str> { loop {} }
            fn translate_message(self: &Self, _english: &str) -> Option<String> { loop {} }
            fn time_zone(self: &Self) -> jiff::tz::TimeZone { loop {} }
            fn now(self: &Self) -> jiff::Timestamp { loop {} }
        }
        struct Least;
        impl template::Host for Least {
        }
    }
    mod of_Map { use super::*; use template::Map as _;
        fn new() -> template::Map { template::Map::new() }
        fn insert(this: &mut template::Map, name: impl Into<String>, value: impl Into<template::Data>) { template::Map::insert(this, name, value); }
        fn get<'this>(this: &'this template::Map, name: &str) -> Option<&'this template::Data> { template::Map::get(this, name) }
        fn iter<'this>(this: &'this template::Map) -> impl ExactSizeIterator<Item = (&'this str, &'this template::Data)> { template::Map::iter(this) }
        fn to_json(this: &template::Map) -> serde_json::Value { template::Map::to_json(this) }
        fn traits(this: template::Map) -> impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug { this }
        fn trait_1(this: template::Data) -> impl From<template::Map> { this }
        fn trait_2(this: template::Map) -> impl IntoIterator<Item = (String, template::Data)> { this }
        fn trait_3<K: Into<String>>(this: template::Map) -> impl Extend<(K, template::Data)> { this }
        fn trait_4<K: Into<String>>(this: template::Map) -> impl FromIterator<(K, template::Data)> { this }
    }
    mod of_Mention { use super::*; use template::Mention as _;
        fn field_name(this: template::Mention) { let _: String = this.name; }
        fn field_line(this: template::Mention) { let _: usize = this.line; }
        fn literal(this: template::Mention) -> template::Mention { template::Mention { ..this } }
        fn traits(this: template::Mention) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Mode { use super::*; use template::Mode as _;
        fn Text_() -> template::Mode { template::Mode::Text }
        fn Html_() -> template::Mode { template::Mode::Html }
        fn Escaped_(this: template::Mode) { if let template::Mode::Escaped(part0) = this { let _: fn(&str) -> std::borrow::Cow<'_, str> = part0; } }
        fn traits(this: template::Mode) -> impl Clone + Copy + Send + Sync + std::fmt::Debug { this }
    }
    mod of_MoneyOptions { use super::*; use template::MoneyOptions as _;
        fn field_compact(this: template::MoneyOptions) { let _: Option<bool> = this.compact; }
        fn field_unit(this: template::MoneyOptions) { let _: Option<String> = this.unit; }
        fn literal(this: template::MoneyOptions) -> template::MoneyOptions { template::MoneyOptions { ..this } }
        fn traits(this: template::MoneyOptions) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_NoHost { use super::*; use template::NoHost as _;
        fn literal(this: template::NoHost) -> template::NoHost { template::NoHost }
        fn traits(this: template::NoHost) -> impl Clone + Copy + Default + Send + Sync + std::fmt::Debug + template::Host { this }
    }
    mod of_Operand { use super::*; use template::Operand as _;
        fn Data_(this: template::Operand) { if let template::Operand::Data(part0) = this { let _: template::Data = part0; } }
        fn Distance_(this: template::Operand) { if let template::Operand::Distance(part0) = this { let _: template::Distance = part0; } }
        fn traits(this: template::Operand) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_OrderBy { use super::*; use template::OrderBy as _;
        fn field_field(this: template::OrderBy) { let _: String = this.field; }
        fn field_descending(this: template::OrderBy) { let _: bool = this.descending; }
        fn literal(this: template::OrderBy) -> template::OrderBy { template::OrderBy { ..this } }
        fn parse_clause(clause: &str) -> Result<Vec<template::OrderBy>, String> { template::OrderBy::parse_clause(clause) }
        fn traits(this: template::OrderBy) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Outline { use super::*; use template::Outline as _;
        fn field_partials(this: template::Outline) { let _: Vec<template::Mention> = this.partials; }
        fn field_assets(this: template::Outline) { let _: Vec<template::Mention> = this.assets; }
        fn field_sections(this: template::Outline) { let _: Vec<template::Mention> = this.sections; }
        fn field_redirects(this: template::Outline) { let _: Vec<template::Mention> = this.redirects; }
        fn field_schema(this: template::Outline) { let _: Option<String> = this.schema; }
        fn field_actions(this: template::Outline) { let _: Vec<template::ActionUse> = this.actions; }
        fn field_queries(this: template::Outline) { let _: Vec<template::QueryUse> = this.queries; }
        fn field_attributes(this: template::Outline) { let _: Vec<template::AttributeUse> = this.attributes; }
        fn field_unknown_filters(this: template::Outline) { let _: Vec<template::Mention> = this.unknown_filters; }
        fn field_translations(this: template::Outline) { let _: Vec<template::Mention> = this.translations; }
        fn literal(this: template::Outline) -> template::Outline { template::Outline { ..this } }
        fn traits(this: template::Outline) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn Partials_<'a>(this: template::Partials<'a>) -> &'a dyn Fn(&str) -> Result<Option<String>, String> { this }
    mod of_Phase { use super::*; use template::Phase as _;
        fn Before_() -> template::Phase { template::Phase::Before }
        fn Redraw_() -> template::Phase { template::Phase::Redraw }
        fn After_() -> template::Phase { template::Phase::After }
        fn traits(this: template::Phase) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Phrase { use super::*; use template::Phrase as _;
        fn Words_<'a>(this: template::Phrase<'a>) { if let template::Phrase::Words(part0) = this { let _: &'a str = part0; } }
        fn Placeholder_<'a>(this: template::Phrase<'a>) { if let template::Phrase::Placeholder(part0) = this { let _: &'a str = part0; } }
        fn split<'a>(text: &'a str) -> impl Iterator<Item = template::Phrase<'a>> { template::Phrase::split(text) }
        fn traits<'a>(this: template::Phrase<'a>) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Query { use super::*; use template::Query as _;
        fn field_object(this: template::Query) { let _: String = this.object; }
        fn field_conditions(this: template::Query) { let _: Vec<template::Condition> = this.conditions; }
        fn field_order_by(this: template::Query) { let _: Vec<template::OrderBy> = this.order_by; }
        fn literal(this: template::Query) -> template::Query { template::Query { ..this } }
        fn traits(this: template::Query) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_QueryUse { use super::*; use template::QueryUse as _;
        fn field_object(this: template::QueryUse) { let _: String = this.object; }
        fn field_fields(this: template::QueryUse) { let _: Vec<String> = this.fields; }
        fn field_line(this: template::QueryUse) { let _: usize = this.line; }
        fn literal(this: template::QueryUse) -> template::QueryUse { template::QueryUse { ..this } }
        fn traits(this: template::QueryUse) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Rendered { use super::*; use template::Rendered as _;
        fn field_output(this: template::Rendered) { let _: String = this.output; }
        fn field_actions(this: template::Rendered) { let _: Vec<template::ActionCall> = this.actions; }
        fn field_included(this: template::Rendered) { let _: Vec<String> = this.included; }
        fn literal(this: template::Rendered) -> template::Rendered { template::Rendered { ..this } }
        fn traits(this: template::Rendered) -> impl Clone + Default + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Section { use super::*; use template::Section as _;
        fn field_source(this: template::Section) { let _: String = this.source; }
        fn field_drop(this: template::Section) { let _: template::Data = this.drop; }
        fn field_tag(this: template::Section) { let _: &'static str = this.tag; }
        fn field_class(this: template::Section) { let _: String = this.class; }
        fn literal(this: template::Section) -> template::Section { template::Section { ..this } }
        fn traits(this: template::Section) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Separators { use super::*; use template::Separators as _;
        fn field_thousands(this: template::Separators) { let _: String = this.thousands; }
        fn field_decimal(this: template::Separators) { let _: String = this.decimal; }
        fn literal(this: template::Separators) -> template::Separators { template::Separators { ..this } }
        fn traits(this: template::Separators) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Update { use super::*; use template::Update as _;
        fn field_record(this: template::Update) { let _: template::Entity = this.record; }
        fn field_field(this: template::Update) { let _: String = this.field; }
        fn field_value(this: template::Update) { let _: template::Data = this.value; }
        fn literal(this: template::Update) -> template::Update { template::Update { ..this } }
        fn traits(this: template::Update) -> impl Clone + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    fn Variables_(this: template::Variables) -> template::Map { this }
    fn hmac_sha256(key: &str, message: &str) -> String { template::hmac_sha256(key, message) }
}

mod in_terminal { use super::*;
    mod of_Access { use super::*; use terminal::Access as _;
        fn Setup_() -> terminal::Access { terminal::Access::Setup }
        fn Anyone_() -> terminal::Access { terminal::Access::Anyone }
        fn Staff_() -> terminal::Access { terminal::Access::Staff }
        fn Manager_() -> terminal::Access { terminal::Access::Manager }
        fn traits(this: terminal::Access) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Action { use super::*; use terminal::Action as _;
        fn field_name(this: terminal::Action) { let _: &'static str = this.name; }
        fn field_aliases(this: terminal::Action) { let _: &'static [&'static str] = this.aliases; }
        fn field_summary(this: terminal::Action) { let _: &'static str = this.summary; }
        fn field_params(this: terminal::Action) { let _: &'static [terminal::Param] = this.params; }
        fn field_extra_params(this: terminal::Action) { let _: Option<&'static str> = this.extra_params; }
        fn field_context(this: terminal::Action) { let _: &'static [&'static str] = this.context; }
        fn field_access(this: terminal::Action) { let _: terminal::Access = this.access; }
        fn param(this: &terminal::Action, name: &str) -> Option<&'static terminal::Param> { terminal::Action::param(this, name) }
        fn traits(this: terminal::Action) -> impl Send + Sync + serde::Serialize { this }
    }
    mod of_Answer { use super::*; use terminal::Answer as _;
        fn window_settings(this: &terminal::Answer) -> terminal::WindowSettings { terminal::Answer::window_settings(this) }
        fn traits(this: terminal::Answer) -> impl Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_CartReply { use super::*; use terminal::CartReply as _;
        fn field_sc_id(this: terminal::CartReply) { let _: Option<String> = this.sc_id; }
        fn field_contact_sc_id(this: terminal::CartReply) { let _: Option<String> = this.contact_sc_id; }
        fn field_items(this: terminal::CartReply) { let _: Vec<terminal::ItemReply> = this.items; }
        fn field_subtotal(this: terminal::CartReply) { let _: String = this.subtotal; }
        fn field_discount(this: terminal::CartReply) { let _: String = this.discount; }
        fn field_tax(this: terminal::CartReply) { let _: String = this.tax; }
        fn field_total(this: terminal::CartReply) { let _: String = this.total; }
        fn field_due(this: terminal::CartReply) { let _: String = this.due; }
        fn traits(this: terminal::CartReply) -> impl Clone + Default + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::CartReply) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Clock { use super::*; use terminal::Clock as _;
        struct Full;
        impl terminal::Clock for Full {
            fn now(self: &Self) -> jiff::Timestamp { loop {} }
        }
        struct Least;
        impl terminal::Clock for Least {
            fn now(self: &Self) -> jiff::Timestamp { loop {} }
        }
    }
    mod of_Code { use super::*; use terminal::Code as _;
        fn AlreadySetUp_() -> terminal::Code { terminal::Code::AlreadySetUp }
        fn ApprovalNeeded_() -> terminal::Code { terminal::Code::ApprovalNeeded }
        fn BalanceOwing_() -> terminal::Code { terminal::Code::BalanceOwing }
        fn BelowMinimumPrice_() -> terminal::Code { terminal::Code::BelowMinimumPrice }
        fn ChainCycle_() -> terminal::Code { terminal::Code::ChainCycle }
        fn CustomerRequired_() -> terminal::Code { terminal::Code::CustomerRequired }
        fn CustomerRequiredSerialItem_() -> terminal::Code { terminal::Code::CustomerRequiredSerialItem }
        fn CustomerRequiredSubscription_() -> terminal::Code { terminal::Code::CustomerRequiredSubscription }
        fn Damaged_() -> terminal::Code { terminal::Code::Damaged }
        fn DiskFull_() -> terminal::Code { terminal::Code::DiskFull }
        fn EmptyCart_() -> terminal::Code { terminal::Code::EmptyCart }
        fn ExpiredItems_() -> terminal::Code { terminal::Code::ExpiredItems }
        fn Forbidden_() -> terminal::Code { terminal::Code::Forbidden }
        fn FulfillmentNeedsAttention_() -> terminal::Code { terminal::Code::FulfillmentNeedsAttention }
        fn InUse_() -> terminal::Code { terminal::Code::InUse }
        fn Internal_() -> terminal::Code { terminal::Code::Internal }
        fn InvalidFile_() -> terminal::Code { terminal::Code::InvalidFile }
        fn InvalidParam_() -> terminal::Code { terminal::Code::InvalidParam }
        fn InvalidRequest_() -> terminal::Code { terminal::Code::InvalidRequest }
        fn LimitReached_() -> terminal::Code { terminal::Code::LimitReached }
        fn NoShift_() -> terminal::Code { terminal::Code::NoShift }
        fn NotAvailable_() -> terminal::Code { terminal::Code::NotAvailable }
        fn NotConfigured_() -> terminal::Code { terminal::Code::NotConfigured }
        fn NotFound_() -> terminal::Code { terminal::Code::NotFound }
        fn NotReturnable_() -> terminal::Code { terminal::Code::NotReturnable }
        fn NotSetUp_() -> terminal::Code { terminal::Code::NotSetUp }
        fn NotSignedIn_() -> terminal::Code { terminal::Code::NotSignedIn }
        fn PaymentTaken_() -> terminal::Code { terminal::Code::PaymentTaken }
        fn PendingItems_() -> terminal::Code { terminal::Code::PendingItems }
        fn SerialNumbersNeeded_() -> terminal::Code { terminal::Code::SerialNumbersNeeded }
        fn ShiftOpen_() -> terminal::Code { terminal::Code::ShiftOpen }
        fn Storage_() -> terminal::Code { terminal::Code::Storage }
        fn Syncing_() -> terminal::Code { terminal::Code::Syncing }
        fn Template_() -> terminal::Code { terminal::Code::Template }
        fn TenderRefused_() -> terminal::Code { terminal::Code::TenderRefused }
        fn TooManyTries_() -> terminal::Code { terminal::Code::TooManyTries }
        fn UnknownAction_() -> terminal::Code { terminal::Code::UnknownAction }
        fn WrongPin_() -> terminal::Code { terminal::Code::WrongPin }
        fn because(this: terminal::Code, message: impl Into<String>) -> terminal::Error { terminal::Code::because(this, message) }
        fn traits(this: terminal::Code) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::Code) -> impl serde::Deserialize<'de> { this }
    }
    mod of_CustomerDisplay { use super::*; use terminal::CustomerDisplay as _;
        fn traits(this: terminal::CustomerDisplay) -> impl PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Damage { use super::*; use terminal::Damage as _;
        fn field_cause(this: terminal::Damage) { let _: String = this.cause; }
        fn field_set_aside(this: terminal::Damage) { let _: std::path::PathBuf = this.set_aside; }
        fn literal(this: terminal::Damage) -> terminal::Damage { terminal::Damage { ..this } }
        fn load(db: &store::Db<'_>) -> store::Result<Option<terminal::Damage>> { terminal::Damage::load(db) }
        fn save(this: &terminal::Damage, tx: &store::Tx<'_>) -> store::Result<()> { terminal::Damage::save(this, tx) }
        fn traits(this: terminal::Damage) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::Damage) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Embed { use super::*; use terminal::Embed as _;
        fn field_address(this: terminal::Embed) { let _: String = this.address; }
        fn field_origin(this: terminal::Embed) { let _: String = this.origin; }
        fn literal(this: terminal::Embed) -> terminal::Embed { terminal::Embed { ..this } }
        fn traits(this: terminal::Embed) -> impl Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Error { use super::*; use terminal::Error as _;
        fn field_code(this: terminal::Error) { let _: terminal::Code = this.code; }
        fn field_message(this: terminal::Error) { let _: String = this.message; }
        fn literal(this: terminal::Error) -> terminal::Error { terminal::Error { code: this.code, message: this.message } }
        fn traits(this: terminal::Error) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
        fn trait_1(this: terminal::Error) -> impl From<import::Error> { this }
        fn trait_2(this: terminal::Error) -> impl From<pricing::Error> { this }
        fn trait_3(this: terminal::Error) -> impl From<printing::Error> { this }
        fn trait_4(this: terminal::Error) -> impl From<salesforce::Error> { this }
        fn trait_5(this: terminal::Error) -> impl From<serde_json::Error> { this }
        fn trait_6(this: terminal::Error) -> impl From<store::Error> { this }
        fn trait_7(this: terminal::Error) -> impl From<template::Error> { this }
        fn trait_8<'de>(this: terminal::Error) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Finding { use super::*; use terminal::Finding as _;
        fn field_severity(this: terminal::Finding) { let _: terminal::Severity = this.severity; }
        fn field_kind(this: terminal::Finding) { let _: &'static str = this.kind; }
        fn field_name(this: terminal::Finding) { let _: String = this.name; }
        fn field_sc_id(this: terminal::Finding) { let _: Option<String> = this.sc_id; }
        fn field_field(this: terminal::Finding) { let _: Option<&'static str> = this.field; }
        fn field_line(this: terminal::Finding) { let _: Option<usize> = this.line; }
        fn field_message(this: terminal::Finding) { let _: String = this.message; }
        fn literal(this: terminal::Finding) -> terminal::Finding { terminal::Finding { ..this } }
        fn traits(this: terminal::Finding) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug + std::fmt::Display { this }
    }
    mod of_Ids { use super::*; use terminal::Ids as _;
        struct Full;
        impl terminal::Ids for Full {
            fn next(self: &Self) -> String { loop {} }
            fn random(self: &Self) -> u64 { loop {} }
        }
        struct Least;
        impl terminal::Ids for Least {
            fn next(self: &Self) -> String { loop {} }
            fn random(self: &Self) -> u64 { loop {} }
        }
    }
    mod of_ImportOptions { use super::*; use terminal::ImportOptions as _;
        fn field_dry_run(this: terminal::ImportOptions) { let _: bool = this.dry_run; }
        fn field_encoding(this: terminal::ImportOptions) { let _: Option<String> = this.encoding; }
        fn field_columns(this: terminal::ImportOptions) { let _: Vec<(String, Option<import::Field>)> = this.columns; }
        fn traits(this: terminal::ImportOptions) -> impl Clone + Default + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::ImportOptions) -> impl serde::Deserialize<'de> { this }
    }
    mod of_ImportReport { use super::*; use terminal::ImportReport as _;
        fn field_created(this: terminal::ImportReport) { let _: usize = this.created; }
        fn field_updated(this: terminal::ImportReport) { let _: usize = this.updated; }
        fn field_rejected(this: terminal::ImportReport) { let _: Vec<terminal::RejectedRow> = this.rejected; }
        fn field_warnings(this: terminal::ImportReport) { let _: Vec<String> = this.warnings; }
        fn traits(this: terminal::ImportReport) -> impl Clone + Default + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Importer { use super::*; use terminal::Importer as _;
        fn import_while_selling(this: &terminal::Importer, path: &std::path::Path, options: &terminal::ImportOptions, progress: impl FnMut(import::Progress)) -> terminal::Result<terminal::ImportReport> { terminal::Importer::import_while_selling(this, path, options, progress) }
        fn open(this: &terminal::Importer, path: &std::path::Path, options: &terminal::ImportOptions) -> terminal::Result<import::Sheet> { terminal::Importer::open(this, path, options) }
        fn import(this: &terminal::Importer, path: &std::path::Path, options: &terminal::ImportOptions, progress: impl FnMut(import::Progress)) -> terminal::Result<terminal::ImportReport> { terminal::Importer::import(this, path, options, progress) }
        fn export_products(this: &terminal::Importer, out: impl std::io::Write) -> terminal::Result<()> { terminal::Importer::export_products(this, out) }
        fn traits(this: terminal::Importer) -> impl Clone + Send + Sync { this }
    }
    mod of_ItemReply { use super::*; use terminal::ItemReply as _;
        fn field_sc_id(this: terminal::ItemReply) { let _: String = this.sc_id; }
        fn field_product_code(this: terminal::ItemReply) { let _: String = this.product_code; }
        fn field_name(this: terminal::ItemReply) { let _: String = this.name; }
        fn field_quantity(this: terminal::ItemReply) { let _: String = this.quantity; }
        fn field_unit_price(this: terminal::ItemReply) { let _: String = this.unit_price; }
        fn field_total(this: terminal::ItemReply) { let _: String = this.total; }
        fn traits(this: terminal::ItemReply) -> impl Clone + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::ItemReply) -> impl serde::Deserialize<'de> { this }
    }
    mod of_JobReport { use super::*; use terminal::JobReport as _;
        fn field_id(this: terminal::JobReport) { let _: i64 = this.id; }
        fn field_title(this: terminal::JobReport) { let _: String = this.title; }
        fn field_state(this: terminal::JobReport) { let _: &'static str = this.state; }
        fn field_format(this: terminal::JobReport) { let _: String = this.format; }
        fn field_printer(this: terminal::JobReport) { let _: Option<String> = this.printer; }
        fn field_queued_at(this: terminal::JobReport) { let _: jiff::Timestamp = this.queued_at; }
        fn field_problem(this: terminal::JobReport) { let _: Option<String> = this.problem; }
        fn field_maybe_sent(this: terminal::JobReport) { let _: bool = this.maybe_sent; }
        fn field_elsewhere(this: terminal::JobReport) { let _: Vec<(String, String)> = this.elsewhere; }
        fn traits(this: terminal::JobReport) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Kind { use super::*; use terminal::Kind as _;
        fn Text_() -> terminal::Kind { terminal::Kind::Text }
        fn Id_() -> terminal::Kind { terminal::Kind::Id }
        fn Amount_() -> terminal::Kind { terminal::Kind::Amount }
        fn Net_() -> terminal::Kind { terminal::Kind::Net }
        fn Number_() -> terminal::Kind { terminal::Kind::Number }
        fn Flag_() -> terminal::Kind { terminal::Kind::Flag }
        fn List_() -> terminal::Kind { terminal::Kind::List }
        fn Url_() -> terminal::Kind { terminal::Kind::Url }
        fn traits(this: terminal::Kind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Kit { use super::*; use terminal::Kit as _;
        fn read(folder: &std::path::Path) -> terminal::Result<terminal::Kit> { terminal::Kit::read(folder) }
        fn stamp(folder: &std::path::Path) -> u64 { terminal::Kit::stamp(folder) }
        fn file_count(this: &terminal::Kit) -> usize { terminal::Kit::file_count(this) }
        fn write(this: &terminal::Kit, folder: &std::path::Path, replace: bool) -> terminal::Result<()> { terminal::Kit::write(this, folder, replace) }
        fn hand_over(this: &terminal::Kit, till_folder: &std::path::Path) -> terminal::Result<terminal::KitReport> { terminal::Kit::hand_over(this, till_folder) }
        fn is_offered(till_folder: &std::path::Path) -> bool { terminal::Kit::is_offered(till_folder) }
        fn traits(this: terminal::Kit) -> impl Clone + Default + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::Kit) -> impl serde::Deserialize<'de> { this }
    }
    mod of_KitReport { use super::*; use terminal::KitReport as _;
        fn field_records(this: terminal::KitReport) { let _: usize = this.records; }
        fn field_removed(this: terminal::KitReport) { let _: usize = this.removed; }
        fn field_warnings(this: terminal::KitReport) { let _: Vec<String> = this.warnings; }
        fn literal(this: terminal::KitReport) -> terminal::KitReport { terminal::KitReport { ..this } }
        fn traits(this: terminal::KitReport) -> impl Clone + Default + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::KitReport) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Markup { use super::*; use terminal::Markup as _;
        fn Text_() -> terminal::Markup { terminal::Markup::Text }
        fn Html_() -> terminal::Markup { terminal::Markup::Html }
        fn traits(this: terminal::Markup) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
        fn trait_1(this: template::Mode) -> impl From<terminal::Markup> { this }
        fn trait_2<'de>(this: terminal::Markup) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Param { use super::*; use terminal::Param as _;
        fn field_name(this: terminal::Param) { let _: &'static str = this.name; }
        fn field_kind(this: terminal::Param) { let _: terminal::Kind = this.kind; }
        fn field_required(this: terminal::Param) { let _: bool = this.required; }
        fn field_summary(this: terminal::Param) { let _: &'static str = this.summary; }
        fn literal(this: terminal::Param) -> terminal::Param { terminal::Param { ..this } }
        fn traits(this: terminal::Param) -> impl Send + Sync + serde::Serialize { this }
    }
    mod of_Printer { use super::*; use terminal::Printer as _;
        fn field_id(this: terminal::Printer) { let _: String = this.id; }
        fn field_name(this: terminal::Printer) { let _: String = this.name; }
        fn field_address(this: terminal::Printer) { let _: printing::Address = this.address; }
        fn field_kind(this: terminal::Printer) { let _: terminal::PrinterKind = this.kind; }
        fn field_profile(this: terminal::Printer) { let _: printing::Profile = this.profile; }
        fn field_has_drawer(this: terminal::Printer) { let _: bool = this.has_drawer; }
        fn field_paper(this: terminal::Printer) { let _: printing::pdf::Paper = this.paper; }
        fn traits(this: terminal::Printer) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::Printer) -> impl serde::Deserialize<'de> { this }
    }
    mod of_PrinterKind { use super::*; use terminal::PrinterKind as _;
        fn Receipt_() -> terminal::PrinterKind { terminal::PrinterKind::Receipt }
        fn Label_() -> terminal::PrinterKind { terminal::PrinterKind::Label }
        fn Document_() -> terminal::PrinterKind { terminal::PrinterKind::Document }
        fn ALL() { let _: [terminal::PrinterKind; 3] = terminal::PrinterKind::ALL; }
        fn name(this: terminal::PrinterKind) -> &'static str { terminal::PrinterKind::name(this) }
        fn traits(this: terminal::PrinterKind) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1(this: terminal::PrinterKind) -> impl std::str::FromStr<Err = terminal::Error> { this }
        fn trait_2<'de>(this: terminal::PrinterKind) -> impl serde::Deserialize<'de> { this }
    }
    mod of_PrinterOptions { use super::*; use terminal::PrinterOptions as _;
        fn field_address(this: terminal::PrinterOptions) { let _: Option<String> = this.address; }
        fn field_name(this: terminal::PrinterOptions) { let _: Option<String> = this.name; }
        fn field_kind(this: terminal::PrinterOptions) { let _: Option<terminal::PrinterKind> = this.kind; }
        fn field_columns(this: terminal::PrinterOptions) { let _: Option<usize> = this.columns; }
        fn field_drawer(this: terminal::PrinterOptions) { let _: Option<String> = this.drawer; }
        fn field_paper(this: terminal::PrinterOptions) { let _: Option<String> = this.paper; }
        fn field_draw_codes(this: terminal::PrinterOptions) { let _: Option<bool> = this.draw_codes; }
        fn field_draw_accents(this: terminal::PrinterOptions) { let _: Option<bool> = this.draw_accents; }
        fn literal(this: terminal::PrinterOptions) -> terminal::PrinterOptions { terminal::PrinterOptions { ..this } }
        fn traits(this: terminal::PrinterOptions) -> impl Clone + Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Printers { use super::*; use terminal::Printers as _;
        fn list<'any>(this: &terminal::Printers<'any>) -> terminal::Result<Vec<(terminal::Printer, Vec<terminal::PrinterKind>)>> { terminal::Printers::list(this) }
        fn add<'any>(this: &terminal::Printers<'any>, options: &terminal::PrinterOptions) -> terminal::Result<String> { terminal::Printers::add(this, options) }
        fn set<'any>(this: &terminal::Printers<'any>, printer: &str, options: &terminal::PrinterOptions, roles: &[terminal::PrinterKind]) -> terminal::Result<()> { terminal::Printers::set(this, printer, options, roles) }
        fn set_template<'any>(this: &terminal::Printers<'any>, form: &str, template: Option<&str>) -> terminal::Result<()> { terminal::Printers::set_template(this, form, template) }
        fn remove<'any>(this: &terminal::Printers<'any>, printer: &str) -> terminal::Result<()> { terminal::Printers::remove(this, printer) }
        fn test<'any>(this: &terminal::Printers<'any>, printer: &str) -> terminal::Result<i64> { terminal::Printers::test(this, printer) }
        fn open_drawer<'any>(this: &terminal::Printers<'any>, printer: Option<&str>) -> terminal::Result<()> { terminal::Printers::open_drawer(this, printer) }
        fn jobs<'any>(this: &terminal::Printers<'any>) -> terminal::Result<Vec<terminal::JobReport>> { terminal::Printers::jobs(this) }
        fn retry<'any>(this: &terminal::Printers<'any>, job: Option<i64>, printer: Option<&str>) -> terminal::Result<()> { terminal::Printers::retry(this, job, printer) }
        fn discard<'any>(this: &terminal::Printers<'any>, job: Option<i64>) -> terminal::Result<()> { terminal::Printers::discard(this, job) }
        fn settle<'any>(this: &terminal::Printers<'any>, limit: std::time::Duration) { terminal::Printers::settle(this, limit); }
        fn receipt_text<'any>(this: &terminal::Printers<'any>, order: &str, columns: usize) -> terminal::Result<String> { terminal::Printers::receipt_text(this, order, columns) }
        fn traits<'a>(this: terminal::Printers<'a>) -> impl Send + Sync { this }
    }
    mod of_Reach { use super::*; use terminal::Reach as _;
        fn Off_() -> terminal::Reach { terminal::Reach::Off }
        fn Loopback_() -> terminal::Reach { terminal::Reach::Loopback }
        fn Web_() -> terminal::Reach { terminal::Reach::Web }
        fn traits(this: terminal::Reach) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { this }
    }
    mod of_RejectedRow { use super::*; use terminal::RejectedRow as _;
        fn field_row(this: terminal::RejectedRow) { let _: u32 = this.row; }
        fn field_reason(this: terminal::RejectedRow) { let _: String = this.reason; }
        fn literal(this: terminal::RejectedRow) -> terminal::RejectedRow { terminal::RejectedRow { ..this } }
        fn traits(this: terminal::RejectedRow) -> impl Clone + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_Reply { use super::*; use terminal::Reply as _;
        fn field_ok(this: terminal::Reply) { let _: bool = this.ok; }
        fn field_error(this: terminal::Reply) { let _: Option<terminal::Error> = this.error; }
        fn field_context(this: terminal::Reply) { let _: store::Fields = this.context; }
        fn field_screen(this: terminal::Reply) { let _: String = this.screen; }
        fn field_modals(this: terminal::Reply) { let _: Vec<String> = this.modals; }
        fn field_cart(this: terminal::Reply) { let _: terminal::CartReply = this.cart; }
        fn field_output(this: terminal::Reply) { let _: Option<String> = this.output; }
        fn traits(this: terminal::Reply) -> impl Clone + Default + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::Reply) -> impl serde::Deserialize<'de> { this }
    }
    mod of_Request { use super::*; use terminal::Request as _;
        fn field_id(this: terminal::Request) { let _: serde_json::Value = this.id; }
        fn field_action(this: terminal::Request) { let _: Option<String> = this.action; }
        fn field_params(this: terminal::Request) { let _: serde_json::Value = this.params; }
        fn field_action_item(this: terminal::Request) { let _: Option<String> = this.action_item; }
        fn field_record(this: terminal::Request) { let _: Option<String> = this.record; }
        fn field_render(this: terminal::Request) { let _: Option<String> = this.render; }
        fn field_markup(this: terminal::Request) { let _: terminal::Markup = this.markup; }
        fn field_from_script(this: terminal::Request) { let _: bool = this.from_script; }
        fn action(name: &str, params: impl Into<serde_json::Value>) -> terminal::Request { terminal::Request::action(name, params) }
        fn from_json(json: &str) -> terminal::Result<terminal::Request> { terminal::Request::from_json(json) }
        fn traits(this: terminal::Request) -> impl Clone + Default + Send + Sync + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::Request) -> impl serde::Deserialize<'de> where terminal::Request: Default { this }
    }
    mod of_Restored { use super::*; use terminal::Restored as _;
        fn field_set_aside(this: terminal::Restored) { let _: Option<std::path::PathBuf> = this.set_aside; }
        fn field_later_sales(this: terminal::Restored) { let _: u64 = this.later_sales; }
        fn field_kept_unsent(this: terminal::Restored) { let _: bool = this.kept_unsent; }
        fn field_left_unsent(this: terminal::Restored) { let _: u32 = this.left_unsent; }
        fn warning(this: &terminal::Restored) -> Option<String> { terminal::Restored::warning(this) }
        fn traits(this: terminal::Restored) -> impl Send + Sync + std::fmt::Debug { this }
    }
    fn Result_<T, E>(this: terminal::Result<T, E>) -> Result<T, E> { this }
    mod of_SalesQuery { use super::*; use terminal::SalesQuery as _;
        fn field_from<'a>(this: terminal::SalesQuery<'a>) { let _: Option<&'a str> = this.from; }
        fn field_to<'a>(this: terminal::SalesQuery<'a>) { let _: Option<&'a str> = this.to; }
        fn field_by<'a>(this: terminal::SalesQuery<'a>) { let _: Option<&'a str> = this.by; }
        fn field_business_days<'a>(this: terminal::SalesQuery<'a>) { let _: bool = this.business_days; }
        fn literal<'a>(this: terminal::SalesQuery<'a>) -> terminal::SalesQuery<'a> { terminal::SalesQuery { ..this } }
        fn traits<'a>(this: terminal::SalesQuery<'a>) -> impl Clone + Copy + Default + Send + Sync + std::fmt::Debug { this }
    }
    mod of_Services { use super::*; use terminal::Services as _;
        fn field_clock(this: terminal::Services) { let _: std::sync::Arc<dyn terminal::Clock> = this.clock; }
        fn field_ids(this: terminal::Services) { let _: std::sync::Arc<dyn terminal::Ids> = this.ids; }
        fn field_downloads(this: terminal::Services) { let _: std::path::PathBuf = this.downloads; }
        fn field_repaint(this: terminal::Services) { let _: std::sync::Arc<dyn Fn() + Send + Sync> = this.repaint; }
        fn field_find_printers(this: terminal::Services) { let _: fn(bool) -> Vec<(String, String)> = this.find_printers; }
        fn field_open_url(this: terminal::Services) { let _: std::sync::Arc<dyn Fn(&str) + Send + Sync> = this.open_url; }
        fn field_pictures(this: terminal::Services) { let _: terminal::Reach = this.pictures; }
        fn field_picture_bytes(this: terminal::Services) { let _: u64 = this.picture_bytes; }
        fn system() -> terminal::Services { terminal::Services::system() }
        fn traits(this: terminal::Services) -> impl Clone + Send + Sync { this }
    }
    mod of_Severity { use super::*; use terminal::Severity as _;
        fn Error_() -> terminal::Severity { terminal::Severity::Error }
        fn Warning_() -> terminal::Severity { terminal::Severity::Warning }
        fn traits(this: terminal::Severity) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + std::fmt::Debug { this }
    }
    mod of_SourceFile { use super::*; use terminal::SourceFile as _;
        fn field_name(this: terminal::SourceFile) { let _: String = this.name; }
        fn field_text(this: terminal::SourceFile) { let _: String = this.text; }
        fn literal(this: terminal::SourceFile) -> terminal::SourceFile { terminal::SourceFile { ..this } }
        fn holds_records(this: &terminal::SourceFile) -> bool { terminal::SourceFile::holds_records(this) }
        fn traits(this: terminal::SourceFile) -> impl Send + Sync { this }
    }
    mod of_Terminal { use super::*; use terminal::Terminal as _;
        fn embed(this: &terminal::Terminal, component: &str, page: Option<&str>, claims: store::Fields) -> terminal::Result<terminal::Embed> { terminal::Terminal::embed(this, component, page, claims) }
        fn may_embed(this: &terminal::Terminal, page: &url::Url) -> terminal::Result<bool> { terminal::Terminal::may_embed(this, page) }
        fn export_kit(this: &terminal::Terminal) -> terminal::Result<terminal::Kit> { terminal::Terminal::export_kit(this) }
        fn take_offered_kit(this: &mut terminal::Terminal) -> terminal::Result<bool> { terminal::Terminal::take_offered_kit(this) }
        fn import_kit(this: &mut terminal::Terminal, kit: &terminal::Kit) -> terminal::Result<terminal::KitReport> { terminal::Terminal::import_kit(this, kit) }
        fn served(this: &terminal::Terminal, path: &str) -> Option<(&'static str, Vec<u8>)> { terminal::Terminal::served(this, path) }
        fn check(this: &terminal::Terminal, files: &[terminal::SourceFile]) -> terminal::Result<Vec<terminal::Finding>> { terminal::Terminal::check(this, files) }
        fn sync_status(this: &terminal::Terminal) -> terminal::Result<serde_json::Value> { terminal::Terminal::sync_status(this) }
        fn salesforce<'this>(this: &'this terminal::Terminal) -> &'this salesforce::Salesforce { terminal::Terminal::salesforce(this) }
        fn sync_in_background(this: &mut terminal::Terminal) { terminal::Terminal::sync_in_background(this); }
        fn wait_for_sync(this: &mut terminal::Terminal) { terminal::Terminal::wait_for_sync(this); }
        fn connect(this: &terminal::Terminal, sign_in: &salesforce::SignIn, register: &salesforce::Register, may_replace: bool) -> terminal::Result<Option<std::path::PathBuf>> { terminal::Terminal::connect(this, sign_in, register, may_replace) }
        fn printers<'this>(this: &'this terminal::Terminal) -> terminal::Printers<'this> { terminal::Terminal::printers(this) }
        fn damage(this: &terminal::Terminal) -> terminal::Result<Option<terminal::Damage>> { terminal::Terminal::damage(this) }
        fn restore(this: &mut terminal::Terminal, backup: &std::path::Path) -> terminal::Result<terminal::Restored> { terminal::Terminal::restore(this, backup) }
        fn export_sales(this: &terminal::Terminal, query: terminal::SalesQuery<'_>, out: impl std::io::Write) -> terminal::Result<()> { terminal::Terminal::export_sales(this, query, out) }
        fn customer_display(this: &terminal::Terminal) -> terminal::Result<terminal::CustomerDisplay> { terminal::Terminal::customer_display(this) }
        fn upload(this: &mut terminal::Terminal, action: &str, file_name: &str, bytes: &[u8]) -> terminal::Result<terminal::Answer> { terminal::Terminal::upload(this, action, file_name, bytes) }
        fn paint(this: &mut terminal::Terminal, everything: bool) -> terminal::Result<terminal::Answer> { terminal::Terminal::paint(this, everything) }
        fn respond(this: &mut terminal::Terminal, request: terminal::Request) -> terminal::Result<terminal::Answer> { terminal::Terminal::respond(this, request) }
        fn set_view(this: &mut terminal::Terminal, key: &str, values: store::Fields) -> terminal::Result<terminal::Answer> { terminal::Terminal::set_view(this, key, values) }
        fn frame(this: &terminal::Terminal, key: &str) -> Option<String> { terminal::Terminal::frame(this, key) }
        fn styles(this: &terminal::Terminal) -> terminal::Result<String> { terminal::Terminal::styles(this) }
        fn shows_web_page(this: &terminal::Terminal) -> bool { terminal::Terminal::shows_web_page(this) }
        fn open(folder: &std::path::Path, services: terminal::Services) -> terminal::Result<terminal::Terminal> { terminal::Terminal::open(folder, services) }
        fn open_read_only(folder: &std::path::Path, services: terminal::Services) -> terminal::Result<terminal::Terminal> { terminal::Terminal::open_read_only(folder, services) }
        fn store<'this>(this: &'this terminal::Terminal) -> &'this store::Store { terminal::Terminal::store(this) }
        fn is_set_up(this: &terminal::Terminal) -> terminal::Result<bool> { terminal::Terminal::is_set_up(this) }
        fn set_up(this: &mut terminal::Terminal, store_file: &str) -> terminal::Result<()> { terminal::Terminal::set_up(this, store_file) }
        fn importer(this: &terminal::Terminal) -> terminal::Importer { terminal::Terminal::importer(this) }
        fn as_host<T>(this: &terminal::Terminal, work: impl FnOnce(&dyn template::Host) -> T) -> terminal::Result<T> { terminal::Terminal::as_host(this, work) }
        fn handle(this: &mut terminal::Terminal, request: terminal::Request) -> terminal::Reply { terminal::Terminal::handle(this, request) }
        fn interact(this: &mut terminal::Terminal, request: terminal::Request) -> terminal::Reply { terminal::Terminal::interact(this, request) }
        fn refusal(this: &terminal::Terminal, error: terminal::Error) -> terminal::Reply { terminal::Terminal::refusal(this, error) }
        fn traits(this: terminal::Terminal) -> impl Send + Sync { this }
    }
    fn VIEW_ORIGIN() { let _: &'static str = terminal::VIEW_ORIGIN; }
    mod of_WindowSettings { use super::*; use terminal::WindowSettings as _;
        fn field_full_screen(this: terminal::WindowSettings) { let _: bool = this.full_screen; }
        fn field_customer_display(this: terminal::WindowSettings) { let _: bool = this.customer_display; }
        fn literal(this: terminal::WindowSettings) -> terminal::WindowSettings { terminal::WindowSettings { ..this } }
        fn traits(this: terminal::WindowSettings) -> impl Clone + Copy + Default + Send + Sync + serde::Serialize + std::fmt::Debug { this }
        fn trait_1<'de>(this: terminal::WindowSettings) -> impl serde::Deserialize<'de> where terminal::WindowSettings: Default { this }
    }
    fn actions() -> impl Iterator<Item = &'static terminal::Action> { terminal::actions() }
    fn check(db: &store::Db<'_>, templates: &[&terminal::SourceFile]) -> terminal::Result<Vec<terminal::Finding>> { terminal::check(db, templates) }
    fn contain_panic<T>(work: impl FnOnce() -> terminal::Result<T>) -> terminal::Result<T> { terminal::contain_panic(work) }
    fn default_folder() -> terminal::Result<std::path::PathBuf> { terminal::default_folder() }
    fn start_log(folder: &std::path::Path) { terminal::start_log(folder); }
}
