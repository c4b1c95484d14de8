//! Pairing printers, their settings, and what to do with a job that did not go out.

use serde_json::json;
use tillwright_background::desk::{Asker, PrinterOptions};
use tillwright_background::importing::upload_path;
use tillwright_background::queue::{FOUND, LOGO, MAX_IMAGE_BYTES};
use tillwright_background::{Form, PrinterKind};
use tillwright_drawing::{Page, Printout};
use tillwright_pricing::whole_number;
use tillwright_printing::check_image;
use tillwright_refusal::{Result, refusal, refuse};

use super::desk::at_desk;
use super::{Access, Action, Args, Ctx, Kind, Param};

const PRINTER: Param = Param::required("printer_id", Kind::Id, "The printer's id or name");
const JOB: Param = Param::optional("job_id", Kind::Number, "By default every stuck job");
/// In a choice of template, the built-in one.
const BUILT_IN: &str = "built_in";

macro_rules! with_settings {
    ($($own:expr),*) => {
        &[
            $($own,)*
            Param::optional("name", Kind::Text, "What staff call it"),
            Param::optional("columns", Kind::Number, "32 for 58 mm paper; 42 or 48 (the default) for 80 mm"),
            Param::optional("drawer", Kind::Text, "The drawer's pin: `2` (the default), `5` or `none`"),
            Param::optional("paper", Kind::Text, "For documents: `a4` or `letter`"),
            Param::optional("draw_codes", Kind::Flag, "Send barcodes and QR codes as pictures"),
            Param::optional("draw_accents", Kind::Flag, "Send lines with accents as pictures"),
        ]
    };
}

pub(super) const ACTIONS: &[Action] = &[
    Action::new("printer:add", "Pair a printer", add)
        .params(with_settings![
            Param::required("address", Kind::Url, "`tcp://host:9100`, `usb:…`, `serial:…`, `spooler:NAME` or `file:PATH`"),
            Param::optional("kind", Kind::Text, "`receipt` (the default), `label` or `document`")
        ])
        .context(&["printer_id"])
        .access(Access::Manager),
    Action::new("printer:update", "Change a printer", update)
        .params(with_settings![PRINTER, Param::optional("address", Kind::Url, "Where it is now")])
        .access(Access::Manager),
    Action::new("printer:remove", "Remove a printer", remove).params(&[PRINTER]).access(Access::Manager),
    Action::new("printer:form", "Open the form that pairs a printer, or changes one", open_form)
        .params(&[Param::optional("printer_id", Kind::Id, "The printer to change")]),
    Action::new("printer:find", "Look for printers, to offer on the pairing form", find)
        .params(&[Param::optional("network", Kind::Flag, "Also ask the local network")])
        .access(Access::Manager),
    Action::new("printer:test", "Print a test page", test).params(&[PRINTER]).alerts(),
    Action::new("printer:test_drawer", "Test the cash drawer", test_drawer)
        .params(&[PRINTER])
        .access(Access::Manager)
        .alerts(),
    Action::new("printer:settings", "Change what prints where", settings)
        .params(&[
            Param::optional("role_<role>", Kind::Id, "The printer for `receipt`, `label` or `document`"),
            Param::optional("template_<form>", Kind::Id, "A print template, or `built_in`, for `receipt`, `refund`, `gift_receipt`, `cart`, `shift_report`, `label` or `invoice`"),
            Param::optional("automatic", Kind::Flag, "Print a receipt for every sale"),
            Param::optional("footer", Kind::Text, "The words at the foot of a receipt"),
        ])
        .access(Access::Manager),
    Action::new("printer:logo", "Change the logo on receipts", logo)
        .params(&[Param::optional("file_name", Kind::Text, "A PNG or JPEG that was just chosen; with none, the logo goes")])
        .access(Access::Manager),
    Action::new("print:retry", "Send a stuck print job or email again", retry)
        .params(&[JOB, Param::optional("printer_id", Kind::Id, "Another printer to send it to")]),
    Action::new("print:discard", "Discard a stuck print job or email", discard).params(&[JOB]),
];

fn whole<T: TryFrom<u64>>(args: &Args, name: &str) -> Result<Option<T>> {
    let wrong = || refusal!(InvalidParam, "“%{name}” is a whole number.");
    let read = |number| whole_number(number).ok_or_else(wrong);
    args.number(name).map(read).transpose()
}

fn options(args: &Args) -> Result<PrinterOptions> {
    let text = |name| args.text(name).map(str::to_owned);
    Ok(PrinterOptions {
        address: text("address"),
        name: text("name"),
        kind: args.text("kind").map(str::parse).transpose()?,
        columns: whole(args, "columns")?,
        drawer: text("drawer"),
        paper: text("paper"),
        draw_codes: args.get("draw_codes"),
        draw_accents: args.get("draw_accents"),
    })
}

fn asker(ctx: &Ctx) -> Asker {
    if ctx.interactive {
        Asker::Window
    } else {
        Asker::Shell
    }
}

fn add(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (id, options, asker) = (ctx.new_id(), options(args)?, asker(ctx));
    let is_from_form = ctx.session.dismiss(&["printer_form"]).is_some();
    let id = at_desk(ctx, |desk, scene| {
        let id = desk.pair(id, &options, asker, |name| scene.language().say(name))?;
        if is_from_form {
            desk.queue(Printout::test_page(scene, &desk.setup, &id)?)?;
        }
        Ok(id)
    })?;
    ctx.pass("printer_id", id);
    Ok(())
}

fn update(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (options, asker) = (options(args)?, asker(ctx));
    ctx.session.dismiss(&["printer_form"]);
    at_desk(ctx, |desk, _| {
        desk.adjust(args.require(PRINTER.name)?, &options, asker)
    })
}

fn remove(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.session.dismiss(&["printer_form"]);
    at_desk(ctx, |desk, _| desk.unpair(args.require(PRINTER.name)?))
}

fn open_form(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.tx.remove_meta(FOUND)?;
    ctx.session
        .push(Page::modal("printer_form").with("printer_id", args.text("printer_id")));
    Ok(())
}

fn find(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let network = args.flag("network");
    ctx.tx.set_meta(FOUND, &json!({"searching": true}))?;
    ctx.after_commit(move |terminal| terminal.spooler.look_for_printers(network));
    Ok(())
}

fn test(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let printer = args.require(PRINTER.name)?;
    at_desk(ctx, |desk, scene| {
        desk.queue(Printout::test_page(scene, &desk.setup, printer)?)
            .map(drop)
    })
}

fn test_drawer(ctx: &mut Ctx, args: &Args) -> Result<()> {
    at_desk(ctx, |desk, _| desk.kick(args.text(PRINTER.name)))?;
    ctx.journal("no_sale", json!({"reason": "Drawer test"}), &[])
}

fn settings(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let roles = PrinterKind::ALL.map(|role| (role, format!("role_{}", role.name())));
    let forms = Form::REPLACEABLE.map(|form| (form, format!("template_{}", form.name)));
    let mut known = vec!["automatic", "footer"];
    known.extend(
        roles
            .iter()
            .map(|(_, name)| &**name)
            .chain(forms.iter().map(|(_, name)| &**name)),
    );
    if !args.only(&known) {
        refuse!(
            InvalidParam,
            "The settings are: %{names}.",
            names = known.join(", ")
        );
    }
    ctx.after_commit(|terminal| terminal.spooler.refresh_images());
    at_desk(ctx, |desk, scene| {
        for (role, name) in &roles {
            args.text(name)
                .map_or(Ok(()), |printer| desk.assign_role(*role, printer))?;
        }
        for (form, name) in forms.iter().filter(|(_, name)| args.has(name)) {
            let template = args.text(name).filter(|id| *id != BUILT_IN);
            desk.assign_template(form.name, template, scene.engine)?;
        }
        if let Some(automatic) = args.get::<bool>("automatic") {
            desk.setup.on_request = !automatic;
        }
        if args.has("footer") {
            desk.setup.footer = args.text("footer").map(str::to_owned);
        }
        desk.setup.save(desk.tx)
    })
}

fn logo(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let Some(name) = args.text("file_name") else {
        return Ok(ctx.tx.set_image(LOGO, None)?);
    };
    let path = upload_path(ctx.tx.folder(), name);
    let Ok(bytes) = std::fs::read(&path) else {
        refuse!(NotFound, "The file did not arrive. Choose it again.");
    };
    if bytes.len() > MAX_IMAGE_BYTES {
        refuse!(
            InvalidFile,
            "A logo is at most 4 MB. Choose a smaller picture."
        );
    }
    check_image(&bytes)?;
    ctx.after_commit(|_| drop(std::fs::remove_file(path)));
    Ok(ctx.tx.set_image(LOGO, Some(&bytes))?)
}

fn retry(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let job = whole(args, JOB.name)?;
    super::past_shifts::admit_retry(ctx, job)?;
    at_desk(ctx, |desk, _| desk.retry(job, args.text("printer_id")))
}

fn discard(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let job = whole(args, JOB.name)?;
    at_desk(ctx, |desk, _| desk.discard(job))
}
