//! Pictures of products and stores. The till keeps one address for each, whatever size is asked.

use tillwright_refusal::Result;
use tillwright_store::Record;
use tillwright_store::fields::{Common, Field, Media, Product, ProductMedia, Reference};
use tillwright_template::Data;
use tillwright_trading::catalogue;

use crate::Scene;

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
pub(crate) fn of_media(
    scene: &Scene,
    owner: &Record,
    field: &Field<Reference>,
) -> Result<Option<Data>> {
    let media = scene.db.follow(owner, field)?;
    Ok(media.and_then(|media| {
        let alt = media.get(Media::ALT_TEXT).unwrap_or(media.name());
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
    let mut links = (scene.db).referring(product, ProductMedia::PRODUCT_ID)?;
    links.sort_by_key(|link| link.value(Common::POSITION));
    let mut images = Vec::new();
    for link in &links {
        images.extend(of_media(scene, link, ProductMedia::MEDIA_ID)?);
    }
    let displayed = product.get(Product::DISPLAY_URL);
    images.extend(displayed.map(|url| image(url, product.display_name())));
    Ok(images)
}
