//! A layout as markup. The views in ui/views/layouts decide how it looks.

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, PosLayout};
use tillwright_store::object;
use tillwright_template::{Data, Host, Variables};

use super::cells::Cells;
use super::layout::sentence_case;
use super::{Layout, LayoutKind, forms, listing, menus};
use crate::{Canvas, Library, Page, drops, pages};

/// Built-in pages that show layouts beside their own content, by the start of the page's name.
const EXTENDED: &[(&str, &[&str])] = &[
    ("cart_fulfillment", &["delivery_address", "delivery_rates"]),
    ("customer_form", &[pages::CUSTOMER_FORM]),
    ("end_shift", &[pages::END_SHIFT_FORM]),
];

/// The whole page of the layout that has one of these identifiers.
pub(crate) fn draw(
    canvas: &Canvas,
    page: &Page,
    identifiers: &[&str],
    mut variables: Variables,
) -> Result<String> {
    // With no built-in layout to fall back on, the store's own is drawn without its views.
    let layout = match Layout::find(canvas.library(), identifiers)? {
        Some(layout) => layout,
        None => Layout::require(Library::of(canvas.scene.db), identifiers)?,
    };
    canvas.note(&layout.record);
    describe(canvas, &layout, &mut variables)?;
    if layout.lists() {
        rows(canvas, &layout, page, &mut variables)?;
    } else {
        detail(canvas, &layout, &mut variables)?;
    }
    canvas.view("layouts/page", &variables)
}

/// Sets `extensions.<identifier>` to the markup that the store's layouts add to a built-in page.
pub fn extend(canvas: &Canvas, page: &Page, variables: &mut Variables) -> Result<()> {
    let Some((_, identifiers)) = EXTENDED.iter().find(|(name, _)| *name == page.name) else {
        return Ok(());
    };
    let mut extensions = Variables::new();
    for &identifier in *identifiers {
        let Some(layout) = Layout::find(canvas.library(), &[identifier])? else {
            continue;
        };
        canvas.note(&layout.record);
        let mut own = variables.clone();
        let current = match layout.object.as_str() {
            object::CART => canvas.scene.global("current_cart").ok(),
            object::SHIFT => canvas.scene.global("current_shift").ok(),
            _ => None,
        };
        own.extend(current.map(|current| ("record", current)));
        describe(canvas, &layout, &mut own)?;
        detail(canvas, &layout, &mut own)?;
        let markup = canvas.view("layouts/extension", &own)?;
        extensions.insert(identifier, Data::Markup(markup));
    }
    variables.insert("extensions", extensions);
    Ok(())
}

/// Sets `layout`: its title, type and buttons.
fn describe(canvas: &Canvas, layout: &Layout, variables: &mut Variables) -> Result<()> {
    let record = &layout.record;
    let mut title = canvas.text_of(record, Common::DISPLAY_NAME, variables)?;
    if title.is_empty() {
        title = record
            .get(Common::NAME)
            .map_or_else(|| sentence_case(layout.identifier()), Into::into);
    }
    let kind = match layout.kind {
        LayoutKind::List => "list",
        LayoutKind::Grid => "grid",
        LayoutKind::Record => "record",
        LayoutKind::Form => "form",
    };
    let mut about = Variables::new();
    about.insert("title", title);
    about.insert("type", kind);
    about.insert("object", layout.object.as_str());
    let system = layout.built_in.as_ref();
    about.insert("built_in?", system.is_some());
    for (name, field) in [
        ("icon", PosLayout::ICON),
        ("search", PosLayout::SEARCH),
        ("empty_title", PosLayout::EMPTY_TITLE),
        ("empty_text", PosLayout::EMPTY_TEXT),
        ("scan", PosLayout::SCAN),
    ] {
        about.insert(name, system.and_then(|system| system.get(field)));
    }
    for (name, field) in [
        ("primary", PosLayout::PRIMARY_POS_ACTION_ITEM_ID),
        ("secondary", PosLayout::SECONDARY_POS_ACTION_ITEM_ID),
    ] {
        about.insert(name, menus::linked_item(canvas, record, field, variables)?);
    }
    about.insert(
        "record_item",
        record.get(PosLayout::RECORD_POS_ACTION_ITEM_ID),
    );
    let identifier = system.and_then(|system| system.get(Common::IDENTIFIER));
    let group = format!("{}_actions", identifier.unwrap_or(layout.identifier()));
    about.insert("actions", menus::group(canvas, &[&group], variables)?);
    variables.insert("layout", about);
    Ok(())
}

/// Sets `content` where the layout has a view, and `cells` for its fields.
fn detail(canvas: &Canvas, layout: &Layout, variables: &mut Variables) -> Result<()> {
    let view = canvas.linked_view(&layout.record, Common::POS_VIEW_ID)?;
    if let Some(view) = &view {
        variables.insert("content", Data::Markup(canvas.show(view, variables)?));
    } else if layout.kind == LayoutKind::Form {
        variables.insert("cells", forms::inputs(canvas, layout, variables)?);
    } else {
        variables.insert("cells", Cells::of(canvas, layout)?.row(variables)?);
    }
    Ok(())
}

/// Sets `records`, and either `content` or the `headings` and `rows` that the page draws.
fn rows(canvas: &Canvas, layout: &Layout, page: &Page, variables: &mut Variables) -> Result<()> {
    let mut of_row = variables.clone();
    let records = listing::records(canvas, layout, page, variables)?.into_iter();
    let records = records.map(|record| drops::of_record(canvas.scene, record));
    let records = records.collect::<Result<Vec<_>>>()?;
    variables.insert("records", records.clone());

    let view = canvas.linked_view(&layout.record, Common::POS_VIEW_ID)?;
    if let (Some(view), LayoutKind::List) = (&view, layout.kind) {
        variables.insert("content", Data::Markup(canvas.show(view, variables)?));
        return Ok(());
    }
    let cells = Cells::of(canvas, layout)?;
    variables.insert("headings", cells.headings(&of_row)?);
    let mut rows = Vec::new();
    for record in records {
        of_row.insert("record", record.clone());
        let content = match &view {
            Some(view) => ("card", Data::Markup(canvas.row(view, &of_row)?)),
            None => ("cells", cells.row(&of_row)?),
        };
        rows.push(Data::map([("record", record), content]));
    }
    variables.insert("rows", rows);
    if view.is_some() {
        // The cards share one frame, so that a script runs without a frame for each.
        let cards = canvas.view("layouts/cards", variables)?;
        variables.insert("content", Data::Markup(canvas.contain(cards)));
    }
    Ok(())
}
