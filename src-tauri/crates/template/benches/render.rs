//! Renders 100 product cards as HTML, inline and through a partial, and prints the median times.

use std::hint::black_box;
use std::time::Instant;

use rust_decimal::Decimal;
use tillwright_template::{Data, Engine, Error, Host, Mode, Variables};

const RUNS: usize = 1001;
/// `benches/liquidjs.js` at the root renders the same card.
const CARD: &str = include_str!("card.liquid");

struct Cards;

impl Host for Cards {
    fn partial(&self, _: &str) -> Result<Option<String>, String> {
        Ok(Some(CARD.to_owned()))
    }
}

fn product(number: i64) -> Data {
    Data::map([
        ("id", format!("product-{number}").into()),
        ("name", format!("Salt & pepper mill, size {number}").into()),
        ("price", Decimal::new(995 + number * 125, 2).into()),
        ("stock", (number % 9).into()),
    ])
}

fn main() -> Result<(), Error> {
    let engine = Engine::new();
    let variables =
        Variables::from_iter([("products", Data::List((0..100).map(product).collect()))]);
    let inline = format!("{{% for product in products %}}{CARD}{{% endfor %}}");
    let by_partial =
        "{% for product in products %}{% render 'card', product: product %}{% endfor %}";
    for (name, source) in [("inline", inline.as_str()), ("through render", by_partial)] {
        let mut times = Vec::with_capacity(RUNS);
        for _ in 0..RUNS {
            let start = Instant::now();
            black_box(engine.render(name, source, &variables, &Cards, Mode::Html)?);
            times.push(start.elapsed());
        }
        times.sort();
        println!("100 product cards, {name}: {:?}", times[RUNS / 2]);
    }
    Ok(())
}
