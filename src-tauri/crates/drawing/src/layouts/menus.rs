//! Action groups and their items, as the views in ui/views/menus see them.

use rust_decimal::prelude::ToPrimitive;
use tillwright_refusal::Result;
use tillwright_store::fields::{ActionGroup, ActionItem, CategoryLink, Common};
use tillwright_store::{Db, Record, Select, object};
use tillwright_template::{Data, Variables};

use crate::{Canvas, Library, Page, drops, pages};

/// Each field has its name of today, and the one that it had in early v20.
pub(crate) const PARENT: &[&str] = &[
    ActionItem::PARENT_POS_ACTION_GROUP_ID.name(),
    ActionItem::PARENT_ACTION_GROUP_ID.name(),
];
const CHILD: [&str; 2] = [
    ActionItem::CHILD_POS_ACTION_GROUP_ID.name(),
    ActionItem::CHILD_ACTION_GROUP_ID.name(),
];
const LABELS: [&str; 3] = [
    Common::DISPLAY_NAME.name(),
    ActionItem::LABEL.name(),
    Common::NAME.name(),
];

const MAX_COLUMNS: usize = 12;
const MAX_ROWS: usize = 24;
const MAX_PRODUCTS: usize = 96;

/// The groups of each built-in page or region: the variable, then the identifiers that may fill it.
const PLACES: &[(&str, &str, &[&str])] = &[
    ("cart_menu", "menu", &["cart_menu"]),
    ("connect_org", "menu", &["register_actions"]),
    ("home", "menu", &["home"]),
    ("shell/sidebar", "fixed_menu", &["sidebar_fixed_menu"]),
    ("shell/sidebar", "menu", &["main_menu", "sidebar_main_menu"]),
    ("shell/status", "menu", &["topbar_main_menu"]),
    ("sign_in", "menu", &["session_start_actions"]),
];

/// StoreConnect's icon names that differ from Lucide's by more than their underscores.
const ICONS: &[(&str, &str)] = &[
    ("bag", "shopping-bag"),
    ("cart", "shopping-cart"),
    ("cog", "settings"),
    ("home", "house"),
    ("more", "ellipsis"),
    ("people", "users"),
    ("person", "user"),
    ("plus_circle", "circle-plus"),
    ("print", "printer"),
    ("sync", "refresh-cw"),
    ("trash", "trash-2"),
];

fn places(name: &str) -> Vec<(&'static str, Vec<&str>)> {
    let own = name
        .strip_prefix(pages::MENU_PREFIX)
        .map(|group| ("menu", vec![group]));
    let built_in = PLACES.iter().filter(|(place, ..)| *place == name);
    let built_in = built_in.map(|(_, variable, identifiers)| (*variable, identifiers.to_vec()));
    built_in.chain(own).collect()
}

/// The group that an item opens, where it opens one.
pub fn child_of(item: &Record) -> Option<&str> {
    let kind = item.get(Common::TYPE);
    let is_group = kind.is_some_and(|kind| kind.eq_ignore_ascii_case("group"));
    let child = CHILD.iter().find_map(|field| item.text(field));
    child.filter(|_| is_group || item.get(ActionItem::ACTION).is_none())
}

/// Whether one of the page's own items opens this group.
pub fn offers(db: &Db, page: &Page, child: &Record) -> Result<bool> {
    let library = Library::of(db);
    for (_, identifiers) in places(&page.name) {
        let Some(group) = library.named(object::ACTION_GROUP, &identifiers)? else {
            continue;
        };
        let items = library.children(&group, object::ACTION_ITEM, PARENT)?;
        if items.iter().filter_map(child_of).any(|id| child.has_id(id)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Sets the groups that the page or region of this name shows.
pub fn place(canvas: &Canvas, name: &str, variables: &mut Variables) -> Result<()> {
    for (variable, identifiers) in places(name) {
        variables.insert(variable, group(canvas, &identifiers, variables)?);
    }
    Ok(())
}

/// On the home screen a nested group takes the grid's place. The view state holds the way to it.
pub(crate) fn descend(canvas: &Canvas, page: &Page, variables: &mut Variables) -> Result<()> {
    let trail = page.viewing("menu");
    if let Some((back, child)) = trail.rsplit_once('/') {
        variables.insert("menu", group(canvas, &[child], variables)?);
        variables.insert("menu_back", back);
    }
    Ok(())
}

/// Nil where there is no such group.
pub(super) fn group(canvas: &Canvas, identifiers: &[&str], variables: &Variables) -> Result<Data> {
    let library = canvas.library();
    let Some(group) = library.named(object::ACTION_GROUP, identifiers)? else {
        return Ok(Data::Nil);
    };
    canvas.note(&group);
    let records = library.children(&group, object::ACTION_ITEM, PARENT)?;
    let size = |field, most| {
        count(&group, field)
            .filter(|size| *size > 0)
            .map(|size| size.min(most))
    };
    let (columns, rows) = (
        size(ActionGroup::COLUMNS, MAX_COLUMNS),
        size(ActionGroup::ROWS, MAX_ROWS),
    );
    // The vendor does not say whether places count from 0 or 1, so the group's own items tell.
    let shift = |field| usize::from(records.iter().any(|item| count(item, field) == Some(0)));
    let (column_shift, row_shift) = (shift(ActionItem::COLUMN), shift(ActionItem::ROW));

    let mut items = Vec::new();
    for record in &records {
        let Some(mut item) = item(canvas, record, variables)? else {
            continue;
        };
        let at = |field, shift: usize, most| {
            let place = count(record, field).map(|place| place.saturating_add(shift));
            place.filter(|place| columns.is_some() && *place <= most)
        };
        item.insert(
            "column",
            at(ActionItem::COLUMN, column_shift, columns.unwrap_or(0)),
        );
        item.insert("row", at(ActionItem::ROW, row_shift, MAX_ROWS));
        let first_page = 1 - shift(ActionItem::PAGE);
        items.push((
            count(record, ActionItem::PAGE).unwrap_or(first_page),
            Data::from(item),
        ));
    }
    items.sort_by_key(|(page, _)| *page);
    let of =
        |items: &[(usize, Data)]| Data::List(items.iter().map(|(_, item)| item.clone()).collect());
    let pages: Vec<_> = items
        .chunk_by(|one, other| one.0 == other.0)
        .map(of)
        .collect();
    let kind = group.value(Common::TYPE);
    Ok(Data::map([
        ("name", group.name().into()),
        ("grid?", kind.eq_ignore_ascii_case("grid").into()),
        ("columns", columns.into()),
        ("rows", rows.into()),
        ("items", of(&items)),
        ("pages", pages.into()),
        ("products", products(canvas, &group)?),
    ]))
}

fn count(record: &Record, field: &str) -> Option<usize> {
    record.decimal(field)?.to_usize()
}

/// The products of the group's category, which follow its items.
fn products(canvas: &Canvas, group: &Record) -> Result<Data> {
    let db = canvas.scene.db;
    let mut products = Vec::new();
    if let Some(category) = db.follow(group, ActionGroup::PRODUCT_CATEGORY_ID)? {
        let links =
            Select::from(object::CATEGORY_LINK).referring_to(CategoryLink::CATEGORY_ID, &category);
        for link in db.page(&links, 0, MAX_PRODUCTS)? {
            if let Some(product) = db.follow(&link, CategoryLink::PRODUCT_ID)? {
                products.push(drops::of_record(canvas.scene, product)?);
            }
        }
    }
    Ok(Data::List(products))
}

/// The item that a layout's `field` refers to, or nil.
pub(super) fn linked_item(
    canvas: &Canvas,
    layout: &Record,
    field: &str,
    variables: &Variables,
) -> Result<Data> {
    let library = Library::of(canvas.scene.db);
    let record = layout
        .text(field)
        .map_or(Ok(None), |id| library.get(object::ACTION_ITEM, id))?;
    Ok(record
        .map_or(Ok(None), |record| item(canvas, &record, variables))?
        .into())
}

/// `None` where the item's own condition hides it.
fn item(canvas: &Canvas, record: &Record, variables: &Variables) -> Result<Option<Variables>> {
    if let Some(condition) = record.get(ActionItem::CONDITION) {
        let test = format!("{{% if {condition} %}}y{{% endif %}}");
        if canvas.text(record.name(), &test, variables)?.is_empty() {
            return Ok(None);
        }
    }
    let mut item = Variables::new();
    item.insert("id", record.sc_id.as_str());
    for field in LABELS {
        let label = canvas.text_of(record, field, variables)?;
        if !label.is_empty() {
            item.insert("label", label);
            break;
        }
    }
    item.insert("action", record.get(ActionItem::ACTION));
    item.insert("group", child_of(record));
    item.insert("icon", record.get(ActionItem::ICON).map(icon));
    item.insert(
        "image",
        drops::image::of_media(canvas.scene, record, ActionItem::IMAGE_ID)?,
    );
    item.insert("key", record.get(ActionItem::KEY));
    item.insert("hint", record.get(ActionItem::HINT));
    if let Some((color, ink)) = record.get(ActionItem::COLOR).and_then(colors) {
        item.insert("color", color);
        item.insert("ink", ink);
    }
    if let Some(view) = canvas.linked_view(record, Common::POS_VIEW_ID)? {
        item.insert("content", Data::Markup(canvas.row(&view, variables)?));
    }
    if let Some(Data::Text(screen)) = variables.get("screen") {
        let mut screens = record.value(ActionItem::SCREENS).split_whitespace();
        let own = record
            .get(ActionItem::ACTION)
            .and_then(|action| action.strip_prefix("nav:"));
        let is_current = |name: &str| match name.strip_suffix('*') {
            Some(start) => screen.starts_with(start),
            None => name == screen,
        };
        item.insert("current?", own == Some(screen) || screens.any(is_current));
    }
    Ok(Some(item))
}

fn icon(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let known = ICONS.iter().find(|(theirs, _)| *theirs == name);
    known.map_or_else(|| name.replace('_', "-"), |(_, ours)| (*ours).into())
}

/// A hex colour's six digits, and those of black or white, whichever contrasts more with it.
fn colors(written: &str) -> Option<(String, &'static str)> {
    let digits = written.trim().trim_start_matches('#');
    let digits = match digits.len() {
        3 => digits.chars().flat_map(|digit| [digit, digit]).collect(),
        _ => digits.to_owned(),
    };
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let [_, red, green, blue] = u32::from_str_radix(&digits, 16)
        .ok()
        .filter(|_| is_hex)?
        .to_be_bytes();
    // WCAG's relative luminance. Black and white contrast equally with 0.179.
    let linear = |channel: u8| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4);
    let luminance = 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
    Some((
        digits,
        if luminance > 0.179 {
            "000000"
        } else {
            "ffffff"
        },
    ))
}

/// The id of the item that follows this one. Early v20 had another name for the field.
pub fn next_item(item: &Record) -> Option<&str> {
    let next = item.get(ActionItem::NEXT_POS_ACTION_ITEM_ID);
    next.or(item.get(ActionItem::NEXT_ACTION_ITEM_ID))
}
