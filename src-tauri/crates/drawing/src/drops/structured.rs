//! Products and orders in the terms of schema.org. They are read through their drops, so the
//! figures are those that a screen or a receipt shows.

use tillwright_refusal::{Refusal, Result, refuse};
use tillwright_template::{Data, Entity};

use super::{attribute, record};
use crate::{Scene, kinds};

const SCHEMA: &str = "https://schema.org";

/// The properties by which variants may differ, and the custom fields that hold them.
const VARIATIONS: [(&str, &[&str]); 3] = [
    ("color", &["color", "colour"]),
    ("size", &["size"]),
    ("material", &["material"]),
];

type Properties = Vec<(&'static str, Data)>;

pub(super) fn describe(scene: &Scene, entity: &Entity) -> Result<Data> {
    let name = kinds::of_object(&entity.object).map(|kind| kind.name);
    let Some(name @ ("Product" | "Order")) = name else {
        refuse!(Template, "only a product or an order has structured data");
    };
    let subject = Subject {
        scene,
        data: record::cast(scene, entity, name)?,
    };
    let mut properties = vec![("@context", SCHEMA.into())];
    properties.extend(match name {
        "Order" => order(&subject)?,
        _ => product_or_group(&subject)?,
    });
    Ok(node(properties))
}

struct Subject<'a> {
    scene: &'a Scene<'a>,
    data: Data,
}

impl Subject<'_> {
    /// What `subject.path` is in a template.
    fn get(&self, path: &str) -> Result<Data> {
        path.split('.')
            .try_fold(self.data.clone(), |data, name| match data {
                Data::Entity(entity) => attribute(self.scene, &entity, name),
                Data::Map(map) => Ok(map.get(name).cloned().unwrap_or_default()),
                _ => Ok(Data::Nil),
            })
    }

    fn first_of(&self, paths: &[&str]) -> Result<Data> {
        let mut values = paths.iter().map(|path| self.get(path));
        let found = values.find(|value| !value.as_ref().is_ok_and(is_empty));
        found.unwrap_or(Ok(Data::Nil))
    }

    fn each(&self, path: &str) -> Result<Vec<Self>> {
        let Data::List(items) = self.get(path)? else {
            return Ok(Vec::new());
        };
        let scene = self.scene;
        Ok(items.into_iter().map(|data| Self { scene, data }).collect())
    }

    /// An amount as text with the currency's places, which no reader takes for a float.
    fn amount(&self, path: &str) -> Result<Data> {
        Ok(match self.get(path)? {
            Data::Decimal(amount) => self.scene.shop.currency.round(amount).to_string().into(),
            _ => Data::Nil,
        })
    }

    /// A thing of this type that has only a name, if there is one.
    fn named(&self, kind: &str, path: &str) -> Result<Data> {
        Ok(match self.get(path)? {
            name if is_empty(&name) => Data::Nil,
            name => node(vec![("@type", kind.into()), ("name", name)]),
        })
    }
}

fn is_empty(value: &Data) -> bool {
    match value {
        Data::Text(text) => text.is_empty(),
        Data::List(items) => items.is_empty(),
        other => *other == Data::Nil,
    }
}

fn node(properties: Properties) -> Data {
    Data::map(properties.into_iter().filter(|(_, value)| !is_empty(value)))
}

fn term(name: &str) -> Data {
    format!("{SCHEMA}/{name}").into()
}

fn basics(product: &Subject, kind: &str) -> Result<Properties> {
    Ok(vec![
        ("@type", kind.into()),
        ("name", product.get("name")?),
        ("description", product.get("description")?),
        ("image", product.get("image.url")?),
        ("brand", product.named("Brand", "brand.name")?),
    ])
}

fn product_or_group(master: &Subject) -> Result<Properties> {
    let variants = master.each("variants")?;
    if variants.is_empty() {
        return product(master);
    }
    let variants: Vec<_> = variants.iter().map(product).collect::<Result<_>>()?;
    let varies = |property: &&str| {
        let mut values = (variants.iter()).map(|all| all.iter().find(|(key, _)| key == property));
        let first = values.next();
        values.any(|value| Some(value) != first)
    };
    let varies_by = VARIATIONS.map(|(property, _)| property).into_iter();
    let varies_by: Vec<_> = varies_by.filter(varies).map(term).collect();

    let mut group = basics(master, "ProductGroup")?;
    group.extend([
        ("productGroupID", master.first_of(&["product_code", "id"])?),
        ("variesBy", varies_by.into()),
        (
            "hasVariant",
            Data::List(variants.into_iter().map(node).collect()),
        ),
    ]);
    Ok(group)
}

fn product(product: &Subject) -> Result<Properties> {
    let mut properties = basics(product, "Product")?;
    properties.push((
        "sku",
        product.first_of(&["stockkeepingunit", "product_code"])?,
    ));
    properties.push(("gtin", gtin(product.first_of(&["barcode", "upc"])?)));
    for (property, fields) in VARIATIONS {
        properties.push((property, product.first_of(fields)?));
    }
    properties.push(("offers", offer(product)?));
    Ok(properties)
}

/// A shop's own label is a barcode too, but no GTIN.
fn gtin(barcode: Data) -> Data {
    match &barcode {
        Data::Text(digits) if tillwright_pricing::barcode::is_gtin(digits) => barcode,
        _ => Data::Nil,
    }
}

fn offer(product: &Subject) -> Result<Data> {
    let price = product.amount("pricing.price")?;
    if is_empty(&price) {
        return Ok(Data::Nil);
    }
    let is_out = product.get("out_of_stock?")? == Data::Bool(true);
    Ok(node(vec![
        ("@type", "Offer".into()),
        ("priceCurrency", product.scene.shop.currency.code().into()),
        ("price", price),
        (
            "availability",
            term(if is_out { "OutOfStock" } else { "InStock" }),
        ),
        ("itemCondition", term("NewCondition")),
    ]))
}

fn order(order: &Subject) -> Result<Properties> {
    let currency = order.get("currency_code")?;
    let lines = order.each("items")?;
    let offers = lines.iter().map(|line| accepted_offer(line, &currency));
    let offers = offers.collect::<Result<Vec<_>>>()?;
    Ok(vec![
        ("@type", "Order".into()),
        ("orderNumber", order.get("order_number")?),
        ("orderDate", order.get("ordered_at")?),
        ("orderStatus", term(status(order, &lines)?)),
        ("seller", order.named("Organization", "store.name")?),
        // Mail programs still read these two, which schema.org has since renamed or moved.
        ("merchant", order.named("Organization", "store.name")?),
        ("price", order.amount("total")?),
        ("priceCurrency", currency),
        ("customer", order.named("Person", "contact.name")?),
        ("acceptedOffer", offers.into()),
    ])
}

fn status(order: &Subject, lines: &[Subject]) -> Result<&'static str> {
    let holds = |subject: &Subject, path| Ok::<_, Refusal>(subject.get(path)? == true.into());
    for (path, status) in [
        ("refund?", "OrderReturned"),
        ("deposit_owing?", "OrderPaymentDue"),
    ] {
        if holds(order, path)? {
            return Ok(status);
        }
    }
    for line in lines {
        if holds(line, "awaited?")? {
            return Ok("OrderProcessing");
        }
    }
    Ok("OrderDelivered")
}

fn accepted_offer(line: &Subject, currency: &Data) -> Result<Data> {
    let goods = vec![
        ("@type", "Product".into()),
        ("name", line.get("name")?),
        ("sku", line.get("product_code")?),
    ];
    let quantity = vec![
        ("@type", "QuantitativeValue".into()),
        ("value", line.get("quantity")?),
        ("unitText", line.get("unit")?),
    ];
    Ok(node(vec![
        ("@type", "Offer".into()),
        ("itemOffered", node(goods)),
        ("price", line.amount("unit_price_incl_tax")?),
        ("priceCurrency", currency.clone()),
        ("eligibleQuantity", node(quantity)),
    ]))
}
