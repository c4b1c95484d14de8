//! The home screen's tiles: categories, and a page of products to browse or as searched for.

use tillwright_refusal::Result;
use tillwright_store::fields::{CategoryLink, Common, Product};
use tillwright_store::{Direction, Record, Select, Test, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::catalogue;

use crate::canvas::paged;
use crate::{Page, Scene, drops};

const MAX_CATEGORIES: usize = 200;

pub(super) fn prepare(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let by_name = Select::from(object::CATEGORY).order_by(Common::NAME, Direction::Ascending);
    let categories = scene.db.page(&by_name, 0, MAX_CATEGORIES)?;
    let chosen = categories
        .iter()
        .find(|category| category.sc_id == page.viewing("category"));
    let mut products = match (page.viewing("search").trim(), chosen) {
        ("", Some(category)) => in_category(scene, page, category, variables)?,
        ("", None) => {
            let masters = Select::from(object::PRODUCT).filter(Product::VARIANT_TITLE, Test::Blank);
            paged(
                scene,
                page,
                &masters.order_by(Common::NAME, Direction::Ascending),
                variables,
            )?
        }
        (search, _) => found(scene, page, search, variables)?,
    };
    products.retain(Record::is_active);

    let tiles = products.into_iter().map(|product| {
        let own = catalogue::categories(scene.db, &product)?;
        let place = categories
            .iter()
            .position(|category| own.iter().any(|own| own.sc_id == category.sc_id));
        Ok(Data::map([
            ("product", drops::of_record(scene, product)?),
            ("hue", place.map(hue).into()),
        ]))
    });
    variables.insert("tiles", tiles.collect::<Result<Vec<_>>>()?);
    variables.insert("category_name", chosen.map(Record::name));
    let tile = |(place, category): (usize, &Record)| {
        Data::map([
            ("id", category.sc_id.as_str().into()),
            ("name", category.name().into()),
            ("hue", hue(place).into()),
        ])
    };
    variables.insert(
        "categories",
        categories.iter().enumerate().map(tile).collect::<Vec<_>>(),
    );
    Ok(())
}

/// Steps of the golden angle keep neighbours far apart on the colour wheel.
fn hue(place: usize) -> usize {
    (32 + place * 137) % 360
}

fn in_category(
    scene: &Scene,
    page: &Page,
    category: &Record,
    variables: &mut Variables,
) -> Result<Vec<Record>> {
    let links =
        Select::from(object::CATEGORY_LINK).referring_to(CategoryLink::CATEGORY_ID, category);
    let mut products = Vec::new();
    for link in paged(scene, page, &links, variables)? {
        products.extend(scene.db.follow(&link, CategoryLink::PRODUCT_ID)?);
    }
    without_repeats(scene, Vec::new(), products)
}

/// A product whose code was typed in full comes first, so that Enter adds it.
fn found(
    scene: &Scene,
    page: &Page,
    search: &str,
    variables: &mut Variables,
) -> Result<Vec<Record>> {
    let (exact, label) = catalogue::by_scan(scene.db, scene.shop, search)?;
    let matching = paged(
        scene,
        page,
        &Select::from(object::PRODUCT).search(search),
        variables,
    )?;
    without_repeats(
        scene,
        if label.is_none() { exact } else { Vec::new() },
        matching,
    )
}

/// Adds `more` to `listed`, but for what is there already and variants whose master is among them.
fn without_repeats(
    scene: &Scene,
    mut listed: Vec<Record>,
    more: Vec<Record>,
) -> Result<Vec<Record>> {
    let ids: Vec<_> = more.iter().map(|product| product.sc_id.clone()).collect();
    for product in more {
        let master = catalogue::master_of(scene.db, &product)?;
        let is_covered = master.is_some_and(|master| ids.contains(&master.sc_id));
        if !is_covered && listed.iter().all(|other| other.sc_id != product.sc_id) {
            listed.push(product);
        }
    }
    Ok(listed)
}
