use std::io::Write;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use tillwright_import::read_text;
use tillwright_template::{Data, Engine, Host, Mode, NoHost, Variables};

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// A JSON object whose keys become variables
    #[arg(long, value_name = "JSON_FILE")]
    context: Option<PathBuf>,
    /// Where `render` finds NAME.liquid, before the till's own views
    #[arg(long, value_name = "DIR")]
    partials: Option<PathBuf>,
    #[arg(long = "as", value_name = "KIND", default_value = "text")]
    markup: Markup,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Markup {
    /// Standard Liquid, with no escaping
    Text,
    /// Values are escaped for a page
    Html,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let source = read_text(&args.file)?;
    let variables = args
        .context
        .as_deref()
        .map_or_else(|| Ok(Variables::new()), read_context)?;
    let mode = match args.markup {
        Markup::Text => Mode::Text,
        Markup::Html => Mode::Html,
    };
    let partial = |name: &str| read_partial(args.partials.as_deref(), name);
    let name = args.file.display().to_string();
    let render = |host: &dyn Host| {
        Engine::new().render_with_partials(&name, &source, &variables, host, mode, &partial)
    };
    let rendered = if till.exists() {
        till.open_read_only()?.as_host(render)?
    } else {
        render(&NoHost)
    };
    let mut out = std::io::stdout().lock();
    out.write_all(rendered?.output.as_bytes())?;
    Ok(out.flush()?)
}

fn read_context(path: &Path) -> Result<Variables> {
    let data = Data::from_json(&read_text(path)?).map_err(|cause| anyhow!(cause));
    match data.with_context(|| path.display().to_string())? {
        Data::Map(variables) => Ok(variables),
        _ => bail!("{} must hold a JSON object.", path.display()),
    }
}

fn read_partial(folder: Option<&Path>, name: &str) -> Result<Option<String>, String> {
    let stays_inside = Path::new(name)
        .components()
        .all(|part| matches!(part, Component::Normal(_)));
    let Some(folder) = folder.filter(|_| stays_inside) else {
        return Ok(None);
    };
    let path = [format!("{name}.liquid"), name.into()]
        .map(|file| folder.join(file))
        .into_iter()
        .find(|path| path.is_file());
    path.map(read_text)
        .transpose()
        .map_err(|error| error.to_string())
}
