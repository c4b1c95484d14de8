// The baseline for the template crate's benchmark: the same 100 cards through LiquidJS.

import { readFileSync } from "node:fs";

import { Liquid } from "liquidjs";

import { percentile } from "./percentile.js";

const RUNS = 1001;
const WARM_UPS = 500;
const CARD = new URL("../src-tauri/crates/template/benches/card.liquid", import.meta.url);

// LiquidJS takes a filter's first argument after a colon only.
const card = readFileSync(CARD, "utf8").replace("money,", "money:");
const engine = new Liquid({ outputEscape: "escape", templates: { card }, cache: true });
engine.registerFilter("money", (/** @type {number} */ amount) => `$${amount.toFixed(2)}`);

const products = Array.from({ length: 100 }, (_, number) => ({
  id: `product-${number}`,
  name: `Salt & pepper mill, size ${number}`,
  price: (995 + number * 125) / 100,
  stock: number % 9,
}));

const bodies = { inline: card, "through render": "{% render 'card', product: product %}" };
for (const [name, body] of Object.entries(bodies)) {
  const template = engine.parse(`{% for product in products %}${body}{% endfor %}`);
  const times = Array.from({ length: WARM_UPS + RUNS }, () => {
    const started = performance.now();
    engine.renderSync(template, { products });
    return performance.now() - started;
  });
  const median = percentile(times.slice(WARM_UPS), 50);
  console.log(`100 product cards in LiquidJS, ${name}: ${(median * 1000).toFixed(0)}µs`);
}
