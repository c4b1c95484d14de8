//! In a debug build the page comes from the checkout, so a style can be tried without compiling.

use std::borrow::Cow;
use std::path::Path;

use tauri::utils::assets::{AssetKey, AssetsIter, CspHash};
use tauri::{Assets, Context, Wry};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../ui/page");

pub fn prefer_the_checkout(mut context: Context<Wry>) -> Context<Wry> {
    if Path::new(PAGE).is_dir() {
        context.set_assets(Box::new(Checkout));
    }
    context
}

struct Checkout;

impl Assets<Wry> for Checkout {
    fn get(&self, key: &AssetKey) -> Option<Cow<'_, [u8]>> {
        let path = Some(key.as_ref()).filter(|path| !path.contains(".."))?;
        std::fs::read(format!("{PAGE}{path}")).ok().map(Cow::from)
    }

    fn iter(&self) -> Box<AssetsIter<'_>> {
        Box::new(std::iter::empty())
    }

    fn csp_hashes(&self, _: &AssetKey) -> Box<dyn Iterator<Item = CspHash<'_>> + '_> {
        Box::new(std::iter::empty())
    }
}
