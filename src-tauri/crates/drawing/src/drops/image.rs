//! Pictures of products and stores. The till keeps one address for each, whatever size is asked.

use tillwright_refusal::Result;
use tillwright_store::{Record, object};
use tillwright_template::Data;
use tillwright_trading::catalogue;

use crate::scene::Scene;

const ADDRESSES: [&str; 5] = [
    "url",
    "thumbnail_url",
    "small_url",
    "medium_url",
    "large_url",
];

fn image(url: &str, alt: &str) -> Data {
    let addresses = ADDRESSES.map(|name| (name, url.into()));
    Data::map(addresses.into_iter().chain([("alt", alt.into())]))
}

/// The picture that `field` of `owner` refers to.
pub fn of_media(scene: &Scene, owner: &Record, field: &str) -> Result<Option<Data>> {
    let media = scene.db.parent(owner, field, object::MEDIA)?;
    Ok(media.and_then(|media| {
        let alt = media.text("s_c__alt_text__c").unwrap_or(media.name());
        Some(image(catalogue::picture_address(&media)?, alt))
    }))
}

/// A variant with no picture of its own has its master's.
pub(super) fn of_product(scene: &Scene, product: &Record) -> Result<Vec<Data>> {
    let images = own_images(scene, product)?;
    if !images.is_empty() {
        return Ok(images);
    }
    let master = catalogue::master_of(scene.db, product)?;
    master.map_or(Ok(images), |master| own_images(scene, &master))
}

fn own_images(scene: &Scene, product: &Record) -> Result<Vec<Data>> {
    let mut links = (scene.db).children(product, object::PRODUCT_MEDIA, "s_c__product_id__c")?;
    links.sort_by_key(|link| link.amount("s_c__position__c"));
    let mut images = Vec::new();
    for link in &links {
        images.extend(of_media(scene, link, "s_c__media_id__c")?);
    }
    let displayed = product.text("displayurl");
    images.extend(displayed.map(|url| image(url, product.display_name())));
    Ok(images)
}
