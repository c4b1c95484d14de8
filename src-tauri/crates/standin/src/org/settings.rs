//! How an org starts, and what an admin or a test may switch.

use std::path::PathBuf;
use std::time::Duration;

use jiff::Timestamp;

use super::data::balances::BalanceHabits;
use super::data::stock::StockHabits;

/// How an org starts. The default holds no records but the standard price book.
#[derive(Clone, Debug)]
pub struct Config {
    /// A port on 127.0.0.1; 0 takes a free one.
    pub port: u16,
    /// Hold the demo store and the reserved products.
    pub demo: bool,
    /// Add this many products, priced in the standard book and the store's.
    pub generated_products: usize,
    /// Stop the clock at this time; otherwise it follows the system's.
    pub clock: Option<Timestamp>,
    pub org_id: String,
    pub client_id: String,
    pub client_secret: String,
    /// The app's callback URLs. While empty, any `http://localhost:PORT/…` counts as one.
    pub callbacks: Vec<String>,
    /// Append each SOQL query to this file as a JSON string on its own line.
    pub query_log: Option<PathBuf>,
    pub settings: Settings,
}

impl Config {
    pub fn demo() -> Self {
        Self {
            demo: true,
            ..Self::default()
        }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            port: 0,
            demo: false,
            generated_products: 0,
            clock: None,
            org_id: "00DTw0000000001MAA".into(),
            client_id: "demo".into(),
            client_secret: "demo".into(),
            callbacks: Vec::new(),
            query_log: None,
            settings: Settings::default(),
        }
    }
}

/// The org's settings, followed by behaviour that Salesforce's guides leave open.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Order lines may have a negative quantity, as refunds do.
    pub negative_quantities: bool,
    pub zero_quantities: bool,
    /// API calls in any 24 hours.
    pub allowance: usize,
    pub token_lifetime: Duration,
    pub rotate_refresh_tokens: bool,
    /// No page of a query is longer, whatever the client asks for.
    pub longest_page: usize,
    /// An alert rule on contacts that share an email address.
    pub duplicate_contact_rule: bool,
    /// How far long transactions hold `latestDateCovered` back.
    pub replication_lag: Duration,
    /// Reads are answered, and every write is refused.
    pub in_maintenance: bool,
    /// Every request is redirected to this address.
    pub moved_to: Option<String>,
    /// Every query that names this object times out.
    pub slow_object: Option<String>,

    /// Round numbers to the field's scale rather than keep every digit.
    pub round_to_scale: bool,
    /// Write ten million and up with an exponent.
    pub exponent_numbers: bool,
    /// Trim text, and store empty text as null.
    pub trim_text: bool,
    /// Refuse a value that a picklist does not list.
    pub restricted_picklists: bool,
    /// Refuse a create-only field in an update even when its value is the same.
    pub refuse_unchanged_create_only: bool,
    /// Refuse an upsert whose body repeats the key in its URL.
    pub refuse_key_in_body: bool,
    /// Refuse an order line on an inactive price book entry.
    pub refuse_inactive_entries: bool,
    /// An upsert whose only match is in the recycle bin creates a record, rather than fail.
    pub upsert_ignores_bin: bool,
    pub deletes_move_stamp: bool,
    /// Deleting a parent moves the stamp of each record whose lookup it clears.
    pub cleared_lookups_move_stamp: bool,
    pub locators_die_with_session: bool,
    /// Run a graph's nodes last first, as far as their `@{references}` allow.
    pub reorder_graph_nodes: bool,
    /// The HTTP status of `UNABLE_TO_LOCK_ROW`.
    pub row_lock_status: u16,
    /// A subrequest goes by the `Sforce-Duplicate-Rule-Header` of its call.
    pub subrequests_inherit_headers: bool,
    /// The package emails the customer of a `pos-complete` order, as it does for a web order.
    pub confirms_pos_orders: bool,
    pub stock: StockHabits,
    pub balances: BalanceHabits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            negative_quantities: true,
            zero_quantities: false,
            allowance: 115_000,
            token_lifetime: Duration::from_hours(2),
            rotate_refresh_tokens: true,
            longest_page: 2000,
            duplicate_contact_rule: false,
            replication_lag: Duration::ZERO,
            in_maintenance: false,
            moved_to: None,
            slow_object: None,
            round_to_scale: true,
            exponent_numbers: true,
            trim_text: true,
            restricted_picklists: true,
            refuse_unchanged_create_only: true,
            refuse_key_in_body: true,
            refuse_inactive_entries: true,
            upsert_ignores_bin: true,
            deletes_move_stamp: true,
            cleared_lookups_move_stamp: false,
            locators_die_with_session: true,
            reorder_graph_nodes: false,
            row_lock_status: 400,
            subrequests_inherit_headers: false,
            confirms_pos_orders: true,
            stock: StockHabits::default(),
            balances: BalanceHabits::default(),
        }
    }
}
