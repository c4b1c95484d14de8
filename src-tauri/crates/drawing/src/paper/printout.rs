//! What is to be printed, and which template renders it.

use tillwright_background::queue::{LOGO, StoredImages, jobs};
use tillwright_background::{Form, Format, Printer, Setup, Template};
use tillwright_printing::{Document, Profile};
use tillwright_refusal::{Message, Result, message, refuse};
use tillwright_store::{Job, Record};
use tillwright_template::Variables;
use tillwright_trading::shop::{FOOTER_VARIABLE, LOGO_VARIABLE};
use tillwright_trading::{Sale, orders};

use super::templates;
use crate::{Scene, drops};

pub struct Printout {
    pub form: Form,
    /// What the queue calls it.
    pub title: String,
    /// Set where a second print is a copy.
    pub original: Option<String>,
    /// Each rendering's variables, and how many times it prints.
    pub pages: Vec<(Variables, usize)>,
}

impl Printout {
    pub fn new(form: Form, variables: Variables) -> Self {
        Self {
            form,
            title: form.label.into(),
            original: None,
            pages: vec![(variables, 1)],
        }
    }

    /// A form about one record, which its template sees as `name` and as `record`.
    pub fn about(scene: &Scene, form: Form, name: &str, record: &Record) -> Result<Self> {
        let drop = drops::of_record(scene, record.clone())?;
        let variables = [(name, drop.clone()), ("record", drop)];
        Ok(Self::new(form, variables.into_iter().collect()))
    }

    pub fn of_order(scene: &Scene, form: Form, order: &Record) -> Result<Self> {
        Ok(Self {
            title: format!("{} {}", form.label, orders::receipt_number(order)),
            ..Self::about(scene, form, "order", order)?
        })
    }

    /// A sale's receipt, or a refund's. Each later payment on an order makes a new original.
    pub fn receipt(scene: &Scene, order: &Record) -> Result<Self> {
        let sale = Sale::load(scene.db, scene.shop, order.clone())?;
        let is_refund = sale.charged.total < rust_decimal::Decimal::ZERO;
        let form = if is_refund {
            Form::REFUND
        } else {
            Form::RECEIPT
        };
        Ok(Self {
            original: Some(format!("{}:{}", order.sc_id, sale.payments.len())),
            ..Self::of_order(scene, form, order)?
        })
    }

    /// Renders with `template`, adding the variables that every print template has.
    fn render(
        &self,
        scene: &Scene,
        setup: &Setup,
        template: &Template,
        profile: &Profile,
    ) -> Result<String> {
        let uploaded = scene.db.has_image(LOGO)?.then_some(LOGO);
        let footer = setup.footer.as_deref();
        let mut common = Variables::new();
        common.insert("columns", profile.columns);
        common.insert("logo", uploaded.or(scene.shop.variable(LOGO_VARIABLE)));
        common.insert("footer", footer.or(scene.shop.variable(FOOTER_VARIABLE)));
        common.insert("printed_at", scene.now.to_string());
        let with_common = |(own, copies): &(Variables, usize)| {
            let mut variables = common.clone();
            variables.extend(own.clone());
            (variables, *copies)
        };
        let pages: Vec<_> = self.pages.iter().map(with_common).collect();
        templates::render(template, scene, &pages, profile)
    }

    /// The template that settings give this form. A refund follows the store's receipt.
    fn configured(&self, scene: &Scene, setup: &Setup) -> Option<Result<Template>> {
        let of_receipts = setup.templates.get(Form::RECEIPT.name);
        let id = (setup.templates.get(self.form.name))
            .or(of_receipts.filter(|_| self.form == Form::REFUND))?;
        Some(Template::of_store(scene.db, id))
    }

    /// Runs `work` with the configured template, and with the built-in one if that fails, which
    /// `notice` then explains.
    fn with_usual_template<T>(
        &self,
        scene: &Scene,
        setup: &Setup,
        format: Format,
        notice: &mut Option<Message>,
        work: impl Fn(&Template) -> Result<T>,
    ) -> Result<T> {
        match self.configured(scene, setup).map(|found| work(&found?)) {
            Some(Ok(done)) => return Ok(done),
            Some(Err(error)) => {
                *notice = Some(message!(
                    "The built-in template was used, as the store's failed. %{cause}",
                    cause = error
                ));
            }
            None => {}
        }
        work(&templates::built_in(self.form.name, format)?)
    }

    /// The job for the printer that suits `template`, or else the usual template, and its body.
    /// `notice` is told of anything that went wrong but did not stop the printing.
    pub fn job(
        &self,
        scene: &Scene,
        setup: &Setup,
        template: Option<&Template>,
        notice: &mut Option<Message>,
    ) -> Result<(Job, String)> {
        let job = |template: &Template| {
            let printer = setup.printer_reading(template.format, self.form.role)?;
            self.job_for(scene, setup, template, printer)
        };
        if let Some(template) = template {
            return job(template);
        }
        let format = setup.require(self.form.role)?.kind.format();
        self.with_usual_template(scene, setup, format, notice, job)
    }

    pub fn test_page(scene: &Scene, setup: &Setup, printer: &str) -> Result<(Job, String)> {
        let printer = setup.find(printer)?;
        let mut variables = Variables::new();
        variables.insert("printer", serde_json::to_value(printer)?);
        let template = templates::built_in(Form::TEST_PAGE.name, printer.kind.format())?;
        Self::new(Form::TEST_PAGE, variables).job_for(scene, setup, &template, printer)
    }

    fn job_for(
        &self,
        scene: &Scene,
        setup: &Setup,
        template: &Template,
        printer: &Printer,
    ) -> Result<(Job, String)> {
        let body = self.render(scene, setup, template, &printer.profile)?;
        let mut job = jobs::new_job(&printer.id, template.format.name(), &self.title, scene.now);
        job.original.clone_from(&self.original);
        Ok((job, body))
    }

    /// The RPML for a screen or an email, from `template` or else the usual one.
    pub fn to_rpml(
        &self,
        scene: &Scene,
        template: Option<&Template>,
        profile: &Profile,
    ) -> Result<String> {
        let setup = Setup::load(scene.db)?;
        let render = |template: &Template| match template.format {
            Format::Rpml => self.render(scene, &setup, template, profile),
            _ => refuse!(
                InvalidParam,
                "“%{name}” is not written for a receipt.",
                name = template.name
            ),
        };
        match template {
            Some(template) => render(template),
            None => self.with_usual_template(scene, &setup, Format::Rpml, &mut None, render),
        }
    }

    /// The paper as a screen shows it.
    pub fn preview(&self, scene: &Scene, profile: &Profile) -> Result<Document> {
        let rpml = self.to_rpml(scene, None, profile)?;
        Ok(Document::from_rpml(
            &rpml,
            profile,
            &StoredImages(scene.db),
        )?)
    }
}
