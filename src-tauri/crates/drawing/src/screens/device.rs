//! Settings of this screen and its scanner. They stay on the register.

use serde::{Deserialize, Serialize};
use tillwright_refusal::Result;
use tillwright_store::Db;
use tillwright_template::Variables;

use crate::{Page, Scene};

pub const KEY: &str = "device";
pub const THEMES: [&str; 3] = ["system", "light", "dark"];

/// What the shell does with its windows.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct WindowSettings {
    pub full_screen: bool,
    pub customer_display: bool,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct Device {
    pub theme: String,
    pub scan_gap_ms: u16,
    pub keyboard: bool,
    #[serde(flatten)]
    pub windows: WindowSettings,
}

impl Default for Device {
    fn default() -> Self {
        Self {
            theme: THEMES[0].into(),
            scan_gap_ms: 200,
            keyboard: false,
            windows: WindowSettings::default(),
        }
    }
}

impl Device {
    pub fn load(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }
}

pub(super) fn prepare(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    variables.insert("device", serde_json::to_value(Device::load(scene.db)?)?);
    Ok(())
}
