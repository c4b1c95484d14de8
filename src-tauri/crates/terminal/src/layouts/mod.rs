//! Layouts and action groups: the records from which lists, details, forms and menus are drawn.
//! docs/layouts.md describes them for whoever writes one.

mod cells;
mod draw;
mod filters;
pub(crate) mod forms;
mod layout;
mod listing;
pub(crate) mod menus;
pub(crate) mod records;

pub(crate) use draw::{draw, extend};
pub(crate) use layout::{Layout, LayoutKind};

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

/// Starts the name of a page that shows any other layout.
pub(crate) const PAGE_PREFIX: &str = "layout:";

/// The identifiers of the layout that draws this page, best first. Most pages have none.
pub(crate) fn of_page(name: &str) -> Vec<&str> {
    let system = SYSTEM.iter().find(|(page, _)| *page == name);
    match system {
        Some((_, identifiers)) => identifiers.to_vec(),
        None => name.strip_prefix(PAGE_PREFIX).into_iter().collect(),
    }
}

pub(crate) fn is_system_page(name: &str) -> bool {
    SYSTEM.iter().any(|(page, _)| *page == name)
}

/// The name of the page that shows the layout of this identifier.
pub(crate) fn page_for(identifier: &str) -> String {
    let snake_case = identifier.replace('-', "_");
    let system = SYSTEM
        .iter()
        .find(|(_, identifiers)| identifiers.contains(&snake_case.as_str()));
    match (system, snake_case.as_str()) {
        (Some((page, _)), _) => (*page).into(),
        (None, forms::CUSTOMER) => "customer_form".into(),
        (None, forms::END_SHIFT) => "end_shift".into(),
        (None, _) => format!("{PAGE_PREFIX}{identifier}"),
    }
}
