//! The screens of printers, their queue, labels and email.

use serde_json::{Value, json};
use tillwright_background::desk::LabelSheet;
use tillwright_background::queue::email::{self, Server};
use tillwright_background::queue::{FOUND, LOGO, jobs};
use tillwright_background::{Form, PrinterKind, Setup, Template, org};
use tillwright_refusal::Result;
use tillwright_store::fields::Common;
use tillwright_store::{Direction, Select, object};
use tillwright_template::{Data, Variables};

use super::drops_of;
use crate::canvas::paged;
use crate::{Page, Printout, Scene, drops};

const MOST_JOBS_LISTED: usize = 100;

/// Shows the receipt on screen where no printer will print it.
pub(super) fn receipt_preview(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let order = scene
        .db
        .get_optional(object::ORDER, page.param("order_sc_id"))?;
    if let (Some(order), None) = (
        order,
        Setup::load(scene.db)?.printer_for(PrinterKind::Receipt),
    ) {
        // The change must show even if the receipt cannot.
        let preview = Printout::receipt(scene, &order)
            .and_then(|receipt| receipt.preview(scene, &email::profile()?));
        variables.insert(
            "receipt",
            preview.ok().map(|paper| Data::Markup(paper.to_html())),
        );
    }
    Ok(())
}

pub(super) fn printers(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let (setup, jobs) = (Setup::load(scene.db)?, jobs::reports(scene.db)?);
    let printers = setup.printers.iter().map(|printer| {
        let own = || {
            jobs.iter()
                .filter(|job| job.printer.as_ref() == Some(&printer.name))
        };
        let mut described = json!(printer);
        described["roles"] = json!(setup.roles_of(printer));
        described["problem"] = json!(own().find_map(|job| job.problem.as_ref()));
        described["state"] = json!(own().next().map(|job| job.state));
        described
    });
    variables.insert("printers", printers.collect::<Value>());

    let roles = PrinterKind::ALL.map(|role| {
        let suitable = setup
            .printers
            .iter()
            .filter(|printer| printer.kind.can_be(role));
        let chosen = setup.printer_for(role).map(|printer| &printer.id);
        json!({"name": role, "chosen": chosen, "choices": suitable.collect::<Vec<_>>()})
    });
    variables.insert("roles", json!(roles));

    let own = Select::from(object::PRINT_TEMPLATE).order_by(Common::NAME, Direction::Ascending);
    let own = scene.db.all(&own)?;
    let forms = Form::REPLACEABLE.map(|form| {
        let chosen = setup.templates.get(form.name);
        let choices = own.iter().filter_map(|record| {
            let Template { name, format, .. } = Template::of_record(record);
            let is_chosen = chosen.is_some_and(|id| record.has_id(id));
            let choice = json!({"id": record.sc_id, "name": name, "chosen": is_chosen});
            format.kind().can_be(form.role).then_some(choice)
        });
        json!({"name": form.name, "label": form.label, "choices": choices.collect::<Value>()})
    });
    variables.insert("forms", (!own.is_empty()).then(|| json!(forms)));
    variables.insert("footer", setup.footer);
    variables.insert("has_logo", scene.db.has_image(LOGO)?);
    Ok(())
}

pub(super) fn printer_form(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let setup = Setup::load(scene.db)?;
    let printer = page.param("printer_id").and_then(|id| setup.find(id).ok());
    variables.insert("printer", json!(printer));
    variables.insert("search", scene.db.meta::<Value>(FOUND)?);
    Ok(())
}

pub(super) fn queue(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let mut jobs = jobs::reports(scene.db)?;
    jobs.truncate(MOST_JOBS_LISTED);
    variables.insert("jobs", json!(jobs));
    Ok(())
}

pub(super) fn labels(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let select = match page.viewing("search").trim() {
        "" => Select::from(object::PRODUCT),
        search => Select::from(object::PRODUCT).search(search),
    };
    let products = paged(scene, page, &select, variables)?;
    variables.insert("products", drops_of(scene, products)?);

    let (sheet, mut picked) = (LabelSheet::load(scene.db)?, Vec::new());
    for (id, count) in &sheet.0 {
        if let Some(product) = scene.db.get(object::PRODUCT, id)? {
            let product = drops::of_record(scene, product)?;
            picked.push(Data::map([
                ("product", product),
                ("count", (*count).into()),
            ]));
        }
    }
    variables.insert("picked", picked);
    variables.insert("total", sheet.total());
    Ok(())
}

pub(super) fn email_settings(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    variables.insert("server", json!(Server::load(scene.db)?));
    variables.insert("through_org", org::is_in_charge(scene.db)?);
    Ok(())
}
