//! What the window shows. A page named `x` is drawn by the view `x`; docs/screens.md has the rest.

mod after_sale;
mod backups;
mod device;
mod home;
mod import;
mod office;
mod org;
mod paint;
mod paying;
mod pickers;
mod printing;
mod selling;
mod starting;

use tillwright_store::{Record, Select};
use tillwright_template::{Data, Variables};

pub(crate) use backups::ACTIONS as BACKUP_ACTIONS;
pub(crate) use import::upload_path;
pub use paint::Answer;
pub(crate) use {
    device::ACTIONS as DEVICE_ACTIONS, import::ACTIONS as IMPORT_ACTIONS, import::Import,
    paint::Shown,
};

use crate::dispatch::{Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::scene::Scene;
use crate::session::{Layer, Page};
use crate::{Result, drops};

const PAGE_SIZE: usize = 48;
/// Past this many pages, a list is quicker searched than scrolled.
const MAX_PAGES: usize = 20;

/// Pages that need more than their parameters, or that `screen:open` may open.
const SCREENS: &[Screen] = &[
    Screen::new("backups")
        .opens_as(Layer::Base)
        .prepare(backups::prepare),
    Screen::new("cart_customers")
        .opens_as(Layer::Modal)
        .prepare(pickers::customers),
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
    Screen::new("parked_change").prepare(org::parked_change),
    Screen::new("parked_carts")
        .opens_as(Layer::Modal)
        .prepare(pickers::parked_carts),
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

pub(crate) const ACTIONS: &[Action] =
    &[
        Action::new("screen:open", "Open a built-in screen over this one", open).params(&[
            Param::required("name", Kind::Text, "Such as `parked_carts`"),
            Param::optional("record_id", Kind::Id, "What its view sees as `record`"),
        ]),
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

fn open(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let name = args.require("name")?;
    let Some(layer) = Screen::named(name).and_then(|screen| screen.layer) else {
        refuse!(NotFound, "There is no screen “{}” to open.", excerpt(name));
    };
    ctx.session.dismiss(&[name, "cart_menu"]);
    ctx.session
        .push(Page::new(name, layer).with("record_id", args.text("record_id")));
    Ok(())
}

/// The page's view, with its parameters, its `view` state, its `record` and what its screen adds.
fn render(scene: &Scene, page: &Page) -> Result<String> {
    let mut variables = scene.variables(&page.params, page.param("record_id"))?;
    variables.insert(
        "view",
        Data::from(serde_json::Value::Object(page.view.clone())),
    );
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
    Ok(scene.render_view(&page.name, &variables)?.output)
}

/// As much of `select` as has been scrolled to. Sets what `parts/more` needs to ask for more.
fn paged(
    scene: &Scene,
    page: &Page,
    select: &Select,
    variables: &mut Variables,
) -> Result<Vec<Record>> {
    let pages = page
        .viewing("pages")
        .parse()
        .unwrap_or(1)
        .clamp(1, MAX_PAGES);
    let mut records = scene.db.page(select, 0, pages * PAGE_SIZE + 1)?;
    if records.len() > pages * PAGE_SIZE {
        records.pop();
        variables.insert("next_page", (pages < MAX_PAGES).then_some(pages + 1));
        variables.insert("cut_short", pages == MAX_PAGES);
    }
    Ok(records)
}

fn drops_of(scene: &Scene, records: impl IntoIterator<Item = Record>) -> Result<Vec<Data>> {
    records
        .into_iter()
        .map(|record| drops::of_record(scene, record))
        .collect()
}
