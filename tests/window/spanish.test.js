import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { openTill } from "./support/till.js";

const SPANISH = JSON.parse(readFileSync(new URL("../../ui/locales/es.json", import.meta.url)));
/** The demo's staff are called after their roles. */
const NAMES = ["Manager", "Cashier"];

/** Fails on built-in English, and on a label that is wider than its control. */
async function inspect(till, name) {
  await till.screenshot(`es-${name}`);
  const { texts, cramped } = await till.run(() => {
    const all = [...document.querySelectorAll("body *")];
    const shown = all.filter((element) => !element.closest("[data-covered]") && element.clientWidth);
    const own = (element) => [...element.childNodes].filter((node) => node instanceof Text);
    const isCramped = (element) =>
      element.matches(".button, .chip, .nav-item, .badge, h1, h2, .cart-header small") &&
      !element.matches(".visually-hidden") &&
      element.innerText &&
      (element.scrollWidth > element.clientWidth + 1 ||
        element.getBoundingClientRect().right >
          element.parentElement.getBoundingClientRect().right + 1);
    return {
      texts: all.flatMap((element) => [
        ...own(element).map((node) => node.data.trim()),
        element.ariaLabel,
        element.placeholder,
      ]),
      cramped: shown.filter(isCramped).map((element) => element.innerText),
    };
  });
  const isEnglish = (text) => Object.hasOwn(SPANISH, text) && SPANISH[text] !== text;
  const english = texts.filter((text) => isEnglish(text) && !NAMES.includes(text));
  return [...english, ...cramped].map((text) => `${name}: ${text}`);
}

test("a shop sets up, sells and closes its shift in Spanish", async (t) => {
  const till = await openTill(t);
  const faults = [];
  const look = async (name) => faults.push(...(await inspect(till, name)));

  await till.tap("Español");
  await till.expectText("¿Cómo quieres empezar?");
  assert.equal(await till.run(() => document.documentElement.lang), "es-ES");
  await look("welcome");
  await till.tap("Configurar mi tienda");
  assert.equal(await till.value("Idioma y formatos"), "es-ES");
  await look("own-store");
  await till.tap("Atrás");
  await till.tap("Probar la tienda de demostración");

  await till.tap("Manager");
  await till.fill("PIN", "1111");
  await till.tap("Iniciar sesión");
  await till.expectText("Ese no es el PIN de Manager.", "[data-error]");
  await look("sign-in");
  await till.fill("PIN", "2468");
  await till.tap("Iniciar sesión");
  await till.fill("Fondo de caja", "1.000,50");
  await till.tap("Empezar a vender");

  await till.act("cart:add_product", { product_code: "SKU123", quantity: 2, unit_price: "10" });
  await till.expectText("2 artículos", "#cart");
  // 20.00 and 8.25% of tax.
  await till.expectText("21,65 $", "#total");
  await look("home");
  await till.tap("Cobrar");
  await till.fill("Importe", "30,5");
  await look("checkout");
  await till.tap("Cobrar en efectivo");
  await till.expectText("8,85 $", "#change");
  await look("sale-complete");
  await till.tap("Nueva venta");
  await till.scan("NADA99");
  await till.expectText(/Ningún .*NADA99/, "#notices");

  await till.act("cart:add_product", { product_code: "SKU123" });
  const tour = {
    "screen:open": `cart_menu cart_discount cart_deposit cart_fulfillment find_sale shift office
      stock_levels printers device_settings backups`,
    "office:open": `journal sales_report stock_report balances_report exceptions_report
      edit_store edit_staff`,
  };
  for (const [action, names] of Object.entries(tour)) {
    for (const name of names.split(/\s+/)) {
      await till.act(action, { name });
      await look(name);
      await till.act("close");
    }
  }
  await till.act("cart:park");
  await till.tap("Ajustes");
  await look("settings");
  await till.tap("Pedidos");
  await look("orders");
  await till.tap("[part=record-table-row]");
  await look("order");

  await till.tap("Turno");
  await till.tap("Contar y cerrar");
  await till.tap("Efectivo en el cajón");
  await till.type("1.022,15");
  await look("end-shift");
  await till.tap("Cerrar turno");
  await till.tap("Confirmar y cerrar");
  await till.expectText("Efectivo 1.022,15 $ 1.022,15 $ Cuadra");
  await look("shift-closed");
  assert.deepEqual(faults, []);
});
