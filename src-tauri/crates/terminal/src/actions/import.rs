//! Previewing a chosen file, and importing it.

use serde_json::json;
use tillwright_background::Import;
use tillwright_import::Field;
use tillwright_refusal::{Result, refusal};

use super::{Access, Action, Args, Ctx, Kind, Param};

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "import:preview",
        "Show how the chosen file's columns will be read",
        preview,
    )
    .params(&[
        Param::optional(
            "file_name",
            Kind::Text,
            "The name of a file that was just chosen",
        ),
        Param::optional(
            "column_<number>",
            Kind::Text,
            "The field that a column fills, or `none`; the first is 0",
        ),
    ]),
    Action::new("import:start", "Import the file", start).access(Access::Manager),
    Action::new("import:reset", "Forget the chosen file", reset),
];

fn previewed(ctx: &Ctx) -> Result<Import> {
    let import = ctx
        .session
        .import
        .clone()
        .filter(|import| import.stage()["stage"] == "preview");
    import.ok_or_else(|| refusal!(NotFound, "Choose a file to import first."))
}

fn preview(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut import = match args.text("file_name") {
        Some(name) => Import::of(name),
        None => previewed(ctx)?,
    };
    for (number, column) in import.columns.iter().enumerate() {
        let Some(choice) = args.text(&format!("column_{number}")) else {
            continue;
        };
        let field = (choice != "none")
            .then(|| choice.parse::<Field>())
            .transpose()?;
        if field != column.field {
            // A field comes from one column, so choosing it here takes it from any other.
            let chosen = &mut import.options.columns;
            chosen.retain(|(header, other)| {
                *header != column.header && (field.is_none() || *other != field)
            });
            chosen.push((column.header.clone(), field));
        }
    }
    ctx.after_commit(move |terminal| {
        import.survey(
            &terminal.importer(),
            &terminal.upload_path(&import.file_name),
        );
        terminal.session.import = Some(import);
    });
    Ok(())
}

fn start(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let import = previewed(ctx)?;
    ctx.journal("import", json!({"file": import.file_name}), &[])?;
    ctx.after_commit(move |terminal| {
        *import.stage() = json!({"stage": "running"});
        let (importer, path) = (terminal.importer(), terminal.upload_path(&import.file_name));
        std::thread::spawn(move || import.run(&importer, path));
    });
    Ok(())
}

fn reset(ctx: &mut Ctx, _: &Args) -> Result<()> {
    if let Some(import) = ctx.session.import.take() {
        ctx.after_commit(move |terminal| {
            _ = std::fs::remove_file(terminal.upload_path(&import.file_name))
        });
    }
    Ok(())
}
