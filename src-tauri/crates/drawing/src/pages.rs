//! A page of the window, and what its name says of how it is drawn.

use serde::Serialize;
use serde_json::Value;
use tillwright_refusal::Message;
use tillwright_store::Fields;

/// Starts the name of a page that shows one of the store's views.
pub const VIEW_PREFIX: &str = "view:";
/// Starts the name of a page that shows a layout other than those in `SYSTEM`.
pub(crate) const LAYOUT_PREFIX: &str = "layout:";
/// Starts the name of a dialog that shows one group.
pub const MENU_PREFIX: &str = "menu:";
/// Only `shift:report` opens this page, so it stands for a manager's approval.
pub const X_REPORT: &str = "x_report";
/// Only `office:open` opens this page, so it stands for approval to see every past shift.
const PAST_SHIFTS: &str = "past_shifts";
/// The layouts that add fields to a built-in form.
pub const CUSTOMER_FORM: &str = "customer_form";
pub const END_SHIFT_FORM: &str = "end_shift_form";

/// Built-in pages that a layout draws, each with the identifiers that may stand for it.
const SYSTEM: &[(&str, &[&str])] = &[
    ("cart", &["cart_record"]),
    ("cart_customer", &["cart_contact_record"]),
    ("cart_customers", &["cart_contact_list"]),
    ("carts", &["cart_list"]),
    ("customer", &["contact_record", "customer_record"]),
    ("customers", &["contact_list", "customer_list"]),
    ("order", &["order_record"]),
    ("orders", &["order_list"]),
    ("parked_carts", &["cart_list"]),
    ("product", &["product_record"]),
    ("products", &["product_list"]),
];

#[derive(Clone, Debug)]
pub struct Page {
    pub name: String,
    pub layer: Layer,
    pub params: Fields,
    /// What is being looked at, such as search text. The window sets it, and no action reads it.
    pub view: Fields,
    /// What the core says in one of the parameters, for drawing it in any language.
    pub said: Option<Message>,
    /// Whether a manager approved its showing a past shift.
    pub is_approved: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    /// Beside the sidebar.
    Base,
    /// Over the whole window.
    Standalone,
    Modal,
}

impl Page {
    pub fn new(name: &str, layer: Layer) -> Self {
        Self {
            name: name.into(),
            layer,
            params: Fields::new(),
            view: Fields::new(),
            said: None,
            is_approved: false,
        }
    }

    pub fn base(name: &str) -> Self {
        Self::new(name, Layer::Base)
    }

    pub fn modal(name: &str) -> Self {
        Self::new(name, Layer::Modal)
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.params.insert(name.into(), value.into());
        self
    }

    /// Gives the parameter `name` the message's English.
    pub fn saying(self, name: &str, message: Message) -> Self {
        let mut page = self.with(name, message.to_string());
        page.said = Some(message);
        page
    }

    pub(crate) fn shows_past_shifts(&self) -> bool {
        self.is_approved || self.name == PAST_SHIFTS
    }

    pub fn param(&self, name: &str) -> Option<&str> {
        self.params.get(name)?.as_str()
    }

    /// A value of the view state, or empty text.
    pub(crate) fn viewing(&self, name: &str) -> &str {
        self.view
            .get(name)
            .and_then(Value::as_str)
            .unwrap_or_default()
    }
}

/// The identifiers of the layout that draws this page, best first. Most pages have none.
pub fn of_page(name: &str) -> Vec<&str> {
    let system = SYSTEM.iter().find(|(page, _)| *page == name);
    match system {
        Some((_, identifiers)) => identifiers.to_vec(),
        None => name.strip_prefix(LAYOUT_PREFIX).into_iter().collect(),
    }
}

pub fn is_system_page(name: &str) -> bool {
    SYSTEM.iter().any(|(page, _)| *page == name)
}

/// The name of the page that shows the layout of this identifier.
pub fn page_for(identifier: &str) -> String {
    let snake_case = identifier.replace('-', "_");
    let system = SYSTEM
        .iter()
        .find(|(_, identifiers)| identifiers.contains(&snake_case.as_str()));
    match (system, snake_case.as_str()) {
        (Some((page, _)), _) => (*page).into(),
        (None, CUSTOMER_FORM) => "customer_form".into(),
        (None, END_SHIFT_FORM) => "end_shift".into(),
        (None, _) => format!("{LAYOUT_PREFIX}{identifier}"),
    }
}

/// Whether the page is a dialog that holds nothing but a group's items.
pub fn is_menu(page: &Page) -> bool {
    page.name == "cart_menu" || page.name.starts_with(MENU_PREFIX)
}
