//! A section's settings and blocks: its schema's defaults, under the values that the store keeps.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Refusal, Result, refusal, refuse};
use tillwright_store::{Fields, object};
use tillwright_template::{Data, Section};
use tillwright_trading::catalogue;

use crate::language::without_preamble;
use crate::{Scene, drops, resources};

pub(crate) const SETTINGS: &str = "config/settings_data.json";
pub(crate) const SETTINGS_SCHEMA: &str = "config/settings_schema.json";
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
pub struct Values {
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
    /// The values, or the name of the preset that holds them.
    current: Value,
    presets: Fields,
}

#[derive(Default)]
pub struct Stored {
    pub sections: BTreeMap<String, Values>,
    /// The whole kit's settings.
    own: Fields,
}

#[derive(Deserialize)]
pub struct SettingsGroup {
    #[serde(default)]
    settings: Vec<Setting>,
}

pub(crate) fn read_settings(json: &str) -> serde_json::Result<Stored> {
    let mut data: SettingsData = serde_json::from_str(&without_preamble(json))?;
    let current = match data.current {
        Value::String(name) => data.presets.remove(&name).ok_or_else(|| {
            serde::de::Error::custom(format!("there is no preset '{}'", excerpt(&name)))
        })?,
        values => values,
    };
    let mut own = serde_json::from_value::<Option<Fields>>(current)?.unwrap_or_default();
    let sections = own.remove("sections").map(serde_json::from_value);
    let sections = sections.transpose()?.unwrap_or_default();
    Ok(Stored { sections, own })
}

pub(crate) fn read_settings_schema(json: &str) -> serde_json::Result<Vec<SettingsGroup>> {
    serde_json::from_str(&without_preamble(json))
}

fn faulty(what: &str, cause: serde_json::Error) -> Refusal {
    refusal!(Template, "%{what}: %{cause}")
}

fn stored(scene: &Scene) -> Result<Stored> {
    let json = resources::text(scene.db, SETTINGS)?.unwrap_or_else(|| "{}".into());
    read_settings(&json).map_err(|cause| faulty(SETTINGS, cause))
}

/// The global `settings`. Shopify stores other things beside them, which are passed over.
pub(crate) fn global_settings(scene: &Scene) -> Result<Data> {
    let Some(json) = resources::text(scene.db, SETTINGS_SCHEMA)? else {
        return Ok(Data::Nil);
    };
    let groups = read_settings_schema(&json).map_err(|cause| faulty(SETTINGS_SCHEMA, cause))?;
    let declared: Vec<_> = (groups.into_iter().flat_map(|group| group.settings)).collect();
    filled(scene, &declared, &stored(scene)?.own)
}

pub fn key(name: &str) -> String {
    format!("sections/{name}.liquid")
}

pub fn find(scene: &Scene, name: &str) -> Result<Section> {
    let Some(source) = resources::text(scene.db, &key(name))? else {
        refuse!(
            NotFound,
            "there is no section named '%{name}'",
            name = excerpt(name)
        );
    };
    let schema = scene.engine.check(&key(name), &source)?.schema;
    let mut schema: Schema = serde_json::from_str(schema.as_deref().unwrap_or("{}"))
        .map_err(|cause| faulty("schema", cause))?;
    let mut values = std::mem::take(&mut schema.default);
    if let Some(stored) = stored(scene)?.sections.remove(name) {
        values.settings.extend(stored.settings);
        if stored.blocks.is_some() {
            (values.blocks, values.block_order) = (stored.blocks, stored.block_order);
        }
    }

    let tag = schema.tag.as_deref().unwrap_or(WRAPPERS[0]);
    let Some(tag) = WRAPPERS.into_iter().find(|known| *known == tag) else {
        refuse!(
            Template,
            "schema: 'tag' is one of %{wrappers}",
            wrappers = WRAPPERS.join(", ")
        );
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
                    .ok_or(Code::Template.refusal(unknown))
            };
            order.iter().map(take).collect::<Result<_>>()?
        }
    };
    blocks.retain(|(_, block)| !block.disabled);
    let most = schema.max_blocks.unwrap_or(MAX_BLOCKS).min(MAX_BLOCKS);
    if blocks.len() > most {
        refuse!(Template, "the section takes at most %{most} blocks");
    }
    let drop = |(id, block): (String, Block)| {
        let Some(declared) = schema.blocks.iter().find(|its| its.r#type == block.r#type) else {
            refuse!(
                Template,
                "the schema has no block of type '%{kind}'",
                kind = excerpt(&block.r#type)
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
        refuse!(
            Template,
            "the schema has no setting '%{id}'",
            id = excerpt(id)
        );
    }
    filled(scene, declared, given)
}

fn filled(scene: &Scene, declared: &[Setting], given: &Fields) -> Result<Data> {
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
