//! A section's settings and blocks: its schema's defaults, under the values that the store keeps.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;
use tillwright_store::{Fields, object};
use tillwright_template::{Data, Section};

use crate::error::{excerpt, refuse};
use crate::language::without_preamble;
use crate::scene::Scene;
use crate::{Code, Result, catalogue, drops, resources};

pub(crate) const SETTINGS: &str = "config/settings_data.json";
const WRAPPERS: [&str; 6] = ["div", "article", "aside", "footer", "header", "section"];
const MAX_BLOCKS: usize = 50;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Schema {
    tag: Option<String>,
    class: String,
    settings: Vec<Setting>,
    blocks: Vec<BlockSchema>,
    max_blocks: Option<usize>,
    default: Values,
}

#[derive(Deserialize)]
struct Setting {
    r#type: String,
    /// A heading among the settings has none.
    id: Option<String>,
    #[serde(default)]
    default: Value,
}

#[derive(Deserialize)]
struct BlockSchema {
    r#type: String,
    #[serde(default)]
    settings: Vec<Setting>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Values {
    settings: Fields,
    blocks: Option<Blocks>,
    block_order: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a list or a map of blocks, each with a type")]
enum Blocks {
    Listed(Vec<Block>),
    Keyed(BTreeMap<String, Block>),
}

#[derive(Deserialize)]
struct Block {
    r#type: String,
    #[serde(default)]
    settings: Fields,
    #[serde(default)]
    disabled: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct SettingsData {
    current: Current,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Current {
    sections: BTreeMap<String, Values>,
}

/// The stored values, by section.
pub(crate) fn read_settings(json: &str) -> serde_json::Result<BTreeMap<String, Values>> {
    let data: SettingsData = serde_json::from_str(&without_preamble(json))?;
    Ok(data.current.sections)
}

pub(crate) fn key(name: &str) -> String {
    format!("sections/{name}.liquid")
}

pub(crate) fn find(scene: &Scene, name: &str) -> Result<Section> {
    let Some(source) = resources::text(scene.db, &key(name))? else {
        refuse!(NotFound, "there is no section named '{}'", excerpt(name));
    };
    let faulty = |what: &str, cause| Code::Template.because(format!("{what}: {cause}"));
    let schema = scene.engine.check(&key(name), &source)?.schema;
    let mut schema: Schema = serde_json::from_str(schema.as_deref().unwrap_or("{}"))
        .map_err(|cause| faulty("schema", cause))?;
    let stored = resources::text(scene.db, SETTINGS)?.unwrap_or_else(|| "{}".into());
    let mut stored = read_settings(&stored).map_err(|cause| faulty(SETTINGS, cause))?;
    let (stored, mut values) = (stored.remove(name), std::mem::take(&mut schema.default));
    if let Some(stored) = stored {
        values.settings.extend(stored.settings);
        if stored.blocks.is_some() {
            (values.blocks, values.block_order) = (stored.blocks, stored.block_order);
        }
    }

    let tag = schema.tag.as_deref().unwrap_or(WRAPPERS[0]);
    let Some(tag) = WRAPPERS.into_iter().find(|known| *known == tag) else {
        refuse!(Template, "schema: 'tag' is one of {}", WRAPPERS.join(", "));
    };
    let drop = Data::map([
        ("id", name.into()),
        (
            "settings",
            settings(scene, &schema.settings, &values.settings)?,
        ),
        ("blocks", blocks(scene, &schema, values)?),
    ]);
    let class = format!("section {}", schema.class).trim_end().into();
    Ok(Section {
        source,
        drop,
        tag,
        class,
    })
}

fn blocks(scene: &Scene, schema: &Schema, values: Values) -> Result<Data> {
    let mut blocks: Vec<_> = match (values.blocks, values.block_order) {
        (None, _) => Vec::new(),
        (Some(Blocks::Listed(listed)), _) => (1..).map(|id| id.to_string()).zip(listed).collect(),
        (Some(Blocks::Keyed(keyed)), None) => keyed.into_iter().collect(),
        (Some(Blocks::Keyed(mut keyed)), Some(order)) => {
            let take = |id: &String| {
                let unknown = format!("'block_order' names no block with '{}'", excerpt(id));
                keyed
                    .remove_entry(id)
                    .ok_or(Code::Template.because(unknown))
            };
            order.iter().map(take).collect::<Result<_>>()?
        }
    };
    blocks.retain(|(_, block)| !block.disabled);
    let most = schema.max_blocks.unwrap_or(MAX_BLOCKS).min(MAX_BLOCKS);
    if blocks.len() > most {
        refuse!(Template, "the section takes at most {most} blocks");
    }
    let drop = |(id, block): (String, Block)| {
        let Some(declared) = schema.blocks.iter().find(|its| its.r#type == block.r#type) else {
            refuse!(
                Template,
                "the schema has no block of type '{}'",
                excerpt(&block.r#type)
            );
        };
        let settings = settings(scene, &declared.settings, &block.settings)?;
        Ok(Data::map([
            ("id", id.into()),
            ("type", block.r#type.into()),
            ("settings", settings),
        ]))
    };
    blocks
        .into_iter()
        .map(drop)
        .collect::<Result<_>>()
        .map(Data::List)
}

fn settings(scene: &Scene, declared: &[Setting], given: &Fields) -> Result<Data> {
    let is_declared = |id: &&String| declared.iter().any(|its| its.id.as_ref() == Some(id));
    if let Some(id) = given.keys().find(|id| !is_declared(id)) {
        refuse!(Template, "the schema has no setting '{}'", excerpt(id));
    }
    let mut settings = Vec::new();
    for setting in declared {
        if let Some(id) = &setting.id {
            let value = given.get(id).unwrap_or(&setting.default);
            settings.push((id, typed(scene, &setting.r#type, value)?));
        }
    }
    Ok(Data::map(settings))
}

fn typed(scene: &Scene, kind: &str, value: &Value) -> Result<Data> {
    Ok(match (kind, value) {
        ("checkbox", Value::Null) => false.into(),
        ("html" | "richtext" | "inline_richtext", Value::String(html)) => {
            Data::Markup(html.clone())
        }
        ("product", Value::String(code)) => {
            let by_code = catalogue::by_code(scene.db, code)?.into_iter().next();
            match by_code.or(scene.db.get(object::PRODUCT, code)?) {
                Some(product) => drops::of_record(scene, product)?,
                None => Data::Nil,
            }
        }
        _ => value.clone().into(),
    })
}
