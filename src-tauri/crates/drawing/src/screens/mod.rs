//! What the window shows. A page named `x` is drawn by the view `x`; docs/screens.md has the rest.

mod after_sale;
mod backups;
mod delivery;

pub mod device;
mod display;

mod home;
mod import;
mod office;
mod org;
pub mod paint;
mod paying;
mod pickers;
mod printing;
mod selling;
mod starting;

use tillwright_refusal::Result;
use tillwright_store::fields::Common;
use tillwright_store::{Record, object};
use tillwright_template::{ActionCall, Data, Ending, Variables};

pub use display::CustomerDisplay;

use crate::canvas::Drawing;
use crate::{Canvas, Layer, Page, Scene, controllers, drops, layouts, pages};

/// Pages that need more than their parameters, or that `screen:open` may open.
const SCREENS: &[Screen] = &[
    Screen::new("backups")
        .opens_as(Layer::Base)
        .prepare(backups::prepare),
    Screen::new("cart_customers").opens_as(Layer::Modal),
    Screen::new("cart_deposit")
        .opens_as(Layer::Modal)
        .prepare(selling::deposit),
    Screen::new("cart_discount")
        .opens_as(Layer::Modal)
        .prepare(selling::discount),
    Screen::new("cart_fulfillment")
        .opens_as(Layer::Modal)
        .prepare(selling::fulfillment),
    Screen::new("cart_item").opens_as(Layer::Modal),
    Screen::new("cart_menu").opens_as(Layer::Modal),
    Screen::new("cart_note").opens_as(Layer::Modal),
    Screen::new("cart_swap")
        .opens_as(Layer::Modal)
        .prepare(selling::swap),
    Screen::new("cart_void").opens_as(Layer::Modal),
    Screen::new("checkout").prepare(paying::checkout),
    Screen::new("connect_org").prepare(org::prepare),
    Screen::new("customer_form").opens_as(Layer::Modal),
    Screen::new("device_settings")
        .opens_as(Layer::Modal)
        .prepare(device::prepare),
    Screen::new("email_settings")
        .opens_as(Layer::Modal)
        .prepare(printing::email_settings),
    Screen::new("disconnect_register").prepare(org::prepare),
    Screen::new("find_sale")
        .opens_as(Layer::Modal)
        .prepare(after_sale::find_sale),
    Screen::new("fulfillment").opens_as(Layer::Modal),
    Screen::new("fulfillments").prepare(after_sale::fulfillment_list),
    Screen::new("home").prepare(home::prepare),
    Screen::new("import")
        .opens_as(Layer::Base)
        .prepare(import::prepare),
    Screen::new("labels").prepare(printing::labels),
    Screen::new("manage_data")
        .opens_as(Layer::Base)
        .prepare(org::prepare),
    Screen::new("org_check").prepare(org::prepare),
    Screen::new("org_trial").prepare(org::prepare),
    Screen::new("parked_change").prepare(org::parked_change),
    Screen::new("parked_carts").opens_as(Layer::Modal),
    Screen::new("pay_by_link").prepare(after_sale::pay_by_link),
    Screen::new("print_queue")
        .opens_as(Layer::Modal)
        .prepare(printing::queue),
    Screen::new("printer_form").prepare(printing::printer_form),
    Screen::new("printers")
        .opens_as(Layer::Base)
        .prepare(printing::printers),
    Screen::new("product_choice").prepare(pickers::products),
    Screen::new("product_options").prepare(selling::product_options),
    Screen::new("return").prepare(after_sale::choose_returns),
    Screen::new("sale_complete").prepare(printing::receipt_preview),
    Screen::new("setup").prepare(starting::setup),
    Screen::new("sign_in").prepare(starting::sign_in),
    Screen::new("take_balance").opens_as(Layer::Modal),
    Screen::new("voucher")
        .opens_as(Layer::Modal)
        .prepare(after_sale::voucher),
];

/// Adds what a page's view needs to the variables that every view has.
type Prepare = fn(&Scene, &Page, &mut Variables) -> Result<()>;

struct Screen {
    name: &'static str,
    layer: Option<Layer>,
    prepare: Prepare,
}

impl Screen {
    const fn new(name: &'static str) -> Self {
        Self {
            name,
            layer: None,
            prepare: |_, _, _| Ok(()),
        }
    }

    const fn opens_as(self, layer: Layer) -> Self {
        Self {
            layer: Some(layer),
            ..self
        }
    }

    const fn prepare(self, prepare: Prepare) -> Self {
        Self { prepare, ..self }
    }

    fn named(name: &str) -> Option<&'static Self> {
        SCREENS
            .iter()
            .chain(office::SCREENS)
            .find(|screen| screen.name == name)
    }
}

/// Where `screen:open` shows this screen, if it may.
pub fn layer_of(name: &str) -> Option<Layer> {
    Screen::named(name)?.layer
}

pub(crate) fn can_open(name: &str) -> bool {
    layer_of(name).is_some()
}

fn draw(scene: &Scene, page: &Page) -> Drawing {
    Canvas::draw(scene, &page.name, |canvas| render(canvas, page))
}

/// What the `action` tags of the page's views ask for, if the page can be drawn.
pub fn asked_for(scene: &Scene, page: &Page) -> Vec<ActionCall> {
    draw(scene, page).actions
}

fn render(canvas: &Canvas, page: &Page) -> Result<String> {
    let mut variables = variables_of(canvas.scene, page)?;
    if let Some(Ending::Respond { html, has_layout }) = canvas.control(page, &mut variables)? {
        variables.insert("content", Data::Markup(canvas.contain(html)));
        variables.insert("title", title_of(canvas, page)?);
        return canvas.view(
            if has_layout {
                "layouts/view"
            } else {
                "layouts/bare"
            },
            &variables,
        );
    }
    let identifiers = pages::of_page(&page.name);
    if !identifiers.is_empty() {
        return layouts::draw(canvas, page, &identifiers, variables);
    }
    if let Some(identifier) = page.name.strip_prefix(pages::VIEW_PREFIX) {
        let own = canvas.own_view(identifier)?;
        variables.insert("content", Data::Markup(canvas.show(&own, &variables)?));
        variables.insert("title", title_of(canvas, page)?);
        return canvas.view("layouts/view", &variables);
    }
    layouts::menus::place(canvas, &page.name, &mut variables)?;
    layouts::menus::descend(canvas, page, &mut variables)?;
    layouts::extend(canvas, page, &mut variables)?;
    let is_group = page.name.starts_with(pages::MENU_PREFIX);
    let html = canvas.view(
        if is_group { "menus/dialog" } else { &page.name },
        &variables,
    )?;
    // A store's own home screen takes scans even if it does not say so.
    let is_deaf = page.name == "home" && !html.contains("data-scan");
    Ok(if is_deaf {
        html + r#"<i data-scan="cart:scan"></i>"#
    } else {
        html
    })
}

/// The name of the view or layout that a page shows.
fn title_of(canvas: &Canvas, page: &Page) -> Result<Option<String>> {
    let record = match page.name.strip_prefix(pages::VIEW_PREFIX) {
        Some(identifier) => canvas.own_view(identifier)?.record,
        None => (canvas.library()).named(object::LAYOUT, &pages::of_page(&page.name))?,
    };
    Ok(record.and_then(|record| record.get(Common::NAME).map(Into::into)))
}

/// The page's parameters, its `view` state, its `record` and what its screen adds.
pub fn variables_of(scene: &Scene, page: &Page) -> Result<Variables> {
    let mut variables = scene.variables(&page.params, page.param("record_id"))?;
    variables.insert(
        "view",
        Data::from(serde_json::Value::Object(page.view.clone())),
    );
    variables.insert("layer", serde_json::to_value(page.layer)?);
    variables.insert("page_name", page.name.as_str());
    controllers::describe_request(page, &mut variables);
    for (parameter, variable) in [("order_sc_id", "order"), ("shift_sc_id", "shift")] {
        if let Some(record) = page
            .param(parameter)
            .map_or(Ok(None), |id| scene.db.get_any(id))?
        {
            variables.insert(variable, drops::of_record(scene, record)?);
        }
    }
    if let Some(screen) = Screen::named(&page.name) {
        (screen.prepare)(scene, page, &mut variables)?;
    }
    Ok(variables)
}

fn drops_of(scene: &Scene, records: impl IntoIterator<Item = Record>) -> Result<Vec<Data>> {
    records
        .into_iter()
        .map(|record| drops::of_record(scene, record))
        .collect()
}
