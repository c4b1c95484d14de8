//! The built-in print templates, and rendering any template for its kind of printer.

use std::borrow::Cow;

use include_dir::{Dir, include_dir};
use tillwright_background::{Format, Template};
use tillwright_printing::{Document, NoImages, Profile, rpml, zpl};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_template::{Mode, Variables};

use crate::Scene;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../../print-templates");

pub fn built_in(name: &str, format: Format) -> Result<Template> {
    let unknown = || refusal!(NotFound, "There is no built-in “%{name}”.");
    Ok(Template {
        name: name.into(),
        source: source_of(name, format.name()).ok_or_else(unknown)?,
        format,
    })
}

/// Renders built-in plain text, such as an email's.
pub fn render_text(scene: &Scene, name: &str, variables: &Variables) -> Result<String> {
    let source = source_of(name, "text").unwrap_or_default();
    Ok(scene.render(name, &source, variables, Mode::Text)?.output)
}

/// The output for each set of variables, as one job. It is known to lay out on `profile`.
pub fn render(
    template: &Template,
    scene: &Scene,
    pages: &[(Variables, usize)],
    profile: &Profile,
) -> Result<String> {
    let (name, format) = (&template.name, template.format);
    let partial = |name: &str| Ok(source_of(name, format.name()).map(Cow::into_owned));
    let mut outputs = Vec::new();
    for (variables, copies) in pages {
        let (engine, source) = (scene.engine, &template.source);
        let output = engine
            .render_with_partials(name, source, variables, scene, mode(format), &partial)?
            .output;
        if output.trim().is_empty() {
            refuse!(Template, "“%{name}” gave nothing to print.");
        }
        outputs.push((output, *copies));
    }
    let body = join(format, &outputs)?;
    if format == Format::Rpml {
        Document::from_rpml(&body, profile, &NoImages)?;
    }
    Ok(body)
}

fn mode(format: Format) -> Mode {
    match format {
        Format::Rpml => Mode::Escaped(rpml::escape),
        Format::Zpl => Mode::Escaped(zpl::escape),
        Format::Html => Mode::Html,
    }
}

fn join(format: Format, outputs: &[(String, usize)]) -> Result<String> {
    const MAX_JOB_BYTES: usize = 8 << 20;
    let bytes = outputs.iter().map(|(output, copies)| output.len() * copies);
    if bytes.sum::<usize>() > MAX_JOB_BYTES {
        refuse!(
            LimitReached,
            "That is too much to print at once. Print fewer."
        );
    }
    let pages = outputs
        .iter()
        .flat_map(|(output, copies)| std::iter::repeat_n(&**output, *copies));
    Ok(pages.collect::<Vec<_>>().join(match format {
        Format::Rpml => "\n{cut partial}\n",
        Format::Zpl => "\n",
        Format::Html => r#"<div class="page-break"></div>"#,
    }))
}

/// Whether a print template of some format can render a built-in one of this name.
pub(crate) fn has_partial(name: &str) -> bool {
    let mut formats = [Format::Rpml, Format::Zpl, Format::Html].into_iter();
    formats.any(|format| source_of(name, format.name()).is_some())
}

fn source_of(name: &str, language: &str) -> Option<Cow<'static, str>> {
    const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../print-templates");
    let path = format!("{name}.{language}.liquid");
    let embedded = BUILT_IN.get_file(&path)?.contents_utf8()?;
    // A debug build shows an edited template without compiling.
    let edited =
        cfg!(debug_assertions).then(|| std::fs::read_to_string(format!("{CHECKOUT}/{path}")));
    Some(
        edited
            .and_then(|read| read.ok())
            .map_or(embedded.into(), Cow::from),
    )
}
